//! A *zone*: a set of the frontier's states, with a linear cost of reaching them.
//!
//! A [`Zone`] joins [`difference_bounds`], which give the set, and a [`linear`] cost. Both speak only of *slots*. The
//! [`frontier`] says which face each slot holds, and rounds difference bounds to the faces' lattices. [`overlaps`]
//! finds the zones of a list that may share a state with a given one.
//!
//! Throughout, `N` is the number of slots, the outer face's included. `WIDE` is `N + 1`, because the entering face
//! needs one more slot during a transition.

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

/// Each state within `bounds` can be reached for `cost`.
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

    /// Projects the zone onto some of its slots, listed in their new order. The cost must not depend on the others.
    #[inline]
    pub fn of_slots<const FEW: usize>(&self, slots: &[Slot; FEW]) -> Zone<FEW> {
        let slopes = slots.map(|slot| self.cost.slopes[slot]);
        Zone { bounds: self.bounds.of_slots(slots), cost: Linear { base: self.cost.base, slopes } }
    }
}

/// Leads from a zone to its parent, and to the value of the face that left in the transition between them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BackPointer {
    /// The position, in the layer before, of the zone whose successor this zone is.
    pub parent: u32,
    /// The face that left has the value of this face plus `offset`, with each value counted from its origin.
    pub anchor: FaceId,
    pub offset: i64,
}

/// A zone of a layer, or a candidate for one.
#[derive(Clone, Copy, Debug)]
pub(super) struct ScoredZone<const N: usize> {
    pub zone: Zone<N>,
    /// A lower bound on the cost of every flow that the zone stands for, as a sum of reduced costs.
    pub score: f64,
    pub back_pointer: BackPointer,
}

impl<const N: usize> ScoredZone<N> {
    /// The only zone before the first transition, when the frontier holds just the outer face.
    pub const START: Self = Self {
        zone: Zone { bounds: DifferenceBounds::ORIGIN, cost: Linear::FREE },
        score: f64::NEG_INFINITY,
        back_pointer: BackPointer { parent: 0, anchor: FaceId::OUTER, offset: 0 },
    };
}
