//! The faces in the slots, and the lattices that their values lie on.
//!
//! A slot counts from its face's *origin*, the lowest value of its window. That lies on the face's lattice, so the
//! slot holds multiples of the lattice's step.

use super::difference_bounds::{Difference, DifferenceBounds, ZERO};
use crate::faces::{FaceId, Problem};
use crate::math::gcd;
use crate::runtime::Id;
use crate::search::ids::Slot;
use crate::search::zones::elimination_order::MOST_SLOTS;
use crate::tuning::zones::MOST_LATTICE_ROUNDINGS;

#[derive(Clone, Copy, Debug)]
pub(in crate::search::zones) struct Frontier<const N: usize> {
    /// By slot. A free one holds the outer face.
    pub faces: [FaceId; N],
    /// By slot. The outer face's is 0, which is a multiple of every step.
    steps: [i64; N],
    /// The differences that the steps confine to multiples, each with its step.
    stepped: [SteppedDifference; MOST_STEPPED],
    stepped_count: usize,
}

/// A difference that is a multiple of `step`.
#[derive(Clone, Copy, Debug, Default)]
struct SteppedDifference {
    difference: Difference,
    step: f64,
    inverse: f64,
}

impl SteppedDifference {
    fn new(difference: Difference, step: i64) -> Self {
        Self { difference, step: step as f64, inverse: 1.0 / step as f64 }
    }

    /// The greatest multiple up to a value. It needs no division, which is slow.
    #[inline]
    fn round_down(&self, value: f64) -> f64 {
        // A sum with this has no digits after the point.
        const WHOLE: f64 = 3.0 * (1_u64 << 51) as f64;
        let nearest = (value * self.inverse + WHOLE - WHOLE) * self.step;
        let under = if nearest > value { nearest - self.step } else { nearest };
        if under + self.step <= value { under + self.step } else { under }
    }
}

/// Each two slots of the widest frontier, with one more face entering.
const MOST_STEPPED: usize = MOST_SLOTS * (MOST_SLOTS + 1) / 2;

impl<const N: usize> Default for Frontier<N> {
    fn default() -> Self {
        Self {
            faces: [FaceId::OUTER; N],
            steps: [0; N],
            stepped: [SteppedDifference::default(); MOST_STEPPED],
            stepped_count: 0,
        }
    }
}

impl<const N: usize> Frontier<N> {
    pub fn new(problem: &Problem, faces: [FaceId; N]) -> Self {
        let steps = faces.map(|face| if face == FaceId::OUTER { 0 } else { problem.lattice_of(face).step });
        let mut frontier = Self { faces, steps, ..Self::default() };

        for to in Slot::range(1..N).filter(|&to| steps[to] > 1) {
            for from in Slot::range(0..to.index()).filter(|&from| from == ZERO || steps[from] > 1) {
                let difference = Difference { from, to };
                if frontier.step(difference) > 1 {
                    frontier.stepped[frontier.stepped_count] =
                        SteppedDifference::new(difference, frontier.step(difference));
                    frontier.stepped_count += 1;
                }
            }
        }
        frontier
    }

    pub fn slot_of(&self, face: FaceId) -> Option<Slot> {
        self.faces.iter().position(|&other| other == face).map(Slot::new)
    }

    /// Whether a slot holds a face, or is the outer face's own.
    #[inline]
    pub fn is_in_use(&self, slot: Slot) -> bool {
        slot == ZERO || self.faces[slot] != FaceId::OUTER
    }

    /// The difference is a multiple of this.
    #[inline]
    pub fn step(&self, difference: Difference) -> i64 {
        gcd(self.steps[difference.to], self.steps[difference.from])
    }

    /// Moves a region's limits inward to the differences that the lattices allow.
    /// Unlike lattices can push each other on for long, so some limits may stay between two such differences.
    #[inline]
    #[must_use]
    pub fn round(&self, bounds: &mut DifferenceBounds<N>) -> Option<()> {
        if self.stepped_count == 0 { Some(()) } else { self.round_stepped(bounds) }
    }

    fn round_stepped(&self, bounds: &mut DifferenceBounds<N>) -> Option<()> {
        for _ in 0..MOST_LATTICE_ROUNDINGS {
            let mut has_changed = false;
            for stepped in &self.stepped[..self.stepped_count] {
                for difference in [stepped.difference, stepped.difference.reversed()] {
                    let rounded = stepped.round_down(bounds.most(difference));
                    if rounded < bounds.most(difference) {
                        bounds.keep_at_most(difference, rounded)?;
                        has_changed = self.stepped_count > 1;
                    }
                }
            }
            if !has_changed {
                break;
            }
        }
        Some(())
    }
}
