//! A zone: a region of the frontier's values, with a linear cost of reaching them.

mod difference_bounds;
mod frontier;
mod linear;
mod overlaps;
#[cfg(test)]
mod tests;

pub(super) use difference_bounds::{Difference, DifferenceBounds, ZERO};
pub(super) use frontier::Frontier;
pub(super) use linear::Linear;
pub(super) use overlaps::OverlapIndex;

use crate::faces::FaceId;
use crate::search::ids::Slot;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Zone<const N: usize> {
    pub bounds: DifferenceBounds<N>,
    pub cost: Linear<N>,
}

impl<const N: usize> Zone<N> {
    /// Adds a last slot, whose value runs from 0 to `width` at no cost.
    #[inline]
    pub fn widened<const WIDE: usize>(&self, width: f64) -> Zone<WIDE> {
        let mut slopes = [0.0; WIDE];
        slopes[..N].copy_from_slice(&self.cost.slopes);
        Zone { bounds: self.bounds.widened(width), cost: Linear { base: self.cost.base, slopes } }
    }

    /// The zone on some of its slots. The cost must not depend on the others.
    #[inline]
    pub fn of_slots<const FEW: usize>(&self, slots: &[Slot; FEW]) -> Zone<FEW> {
        let slopes = slots.map(|slot| self.cost.slopes[slot]);
        Zone { bounds: self.bounds.of_slots(slots), cost: Linear { base: self.cost.base, slopes } }
    }
}

/// The way back from a zone: to its parent in the layer before, and to the value of the face that left in between.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BackPointer {
    pub parent: u32,
    /// The face that left has the value of this one, plus `offset`.
    pub anchor: FaceId,
    pub offset: i64,
}

/// A zone of a layer.
#[derive(Clone, Copy, Debug)]
pub(super) struct ScoredZone<const N: usize> {
    pub zone: Zone<N>,
    /// No flow through it costs less.
    pub score: f64,
    pub back_pointer: BackPointer,
}

impl<const N: usize> ScoredZone<N> {
    /// Before the first turn.
    pub const START: Self = Self {
        zone: Zone { bounds: DifferenceBounds::ORIGIN, cost: Linear::FREE },
        score: f64::NEG_INFINITY,
        back_pointer: BackPointer { parent: 0, anchor: FaceId::OUTER, offset: 0 },
    };
}
