//! The faces in the slots, and the lattices that their values lie on.
//!
//! A slot counts from its face's *origin*, the lowest value of the face's window. The origin lies on the face's
//! lattice, so the slot holds multiples of the lattice's step.

use super::difference_bounds::{Difference, DifferenceBounds, ZERO};
use crate::faces::{FaceId, Problem};
use crate::math::gcd;
use crate::runtime::Id;
use crate::search::ids::Slot;
use crate::search::zones::elimination_order::MOST_SLOTS;
use crate::tuning::zones::MOST_LATTICE_ROUNDINGS;

/// The faces whose values make up a state.
#[derive(Clone, Copy, Debug)]
pub(in crate::search::zones) struct Frontier<const N: usize> {
    /// The face in each slot. A free slot holds the outer face.
    pub faces: [FaceId; N],
    /// The step of each slot's lattice. The outer face's step is 0, which is a multiple of every step.
    steps: [i64; N],
    /// The differences whose step is more than 1. Only the first `stepped_count` entries are in use.
    stepped: [SteppedDifference; MOST_STEPPED],
    stepped_count: usize,
}

/// A difference that the lattices confine to multiples of `step`.
#[derive(Clone, Copy, Debug, Default)]
struct SteppedDifference {
    difference: Difference,
    step: f64,
    /// The reciprocal of `step`.
    inverse: f64,
}

impl SteppedDifference {
    fn new(difference: Difference, step: i64) -> Self {
        Self { difference, step: step as f64, inverse: 1.0 / step as f64 }
    }

    /// The greatest multiple of the step up to `value`. The method avoids division, which is slow.
    #[inline]
    fn round_down(&self, value: f64) -> f64 {
        // A sum with this constant has no digits after the point, so adding and subtracting it rounds a number.
        const WHOLE: f64 = 3.0 * (1_u64 << 51) as f64;
        let nearest = (value * self.inverse + WHOLE - WHOLE) * self.step;
        let under = if nearest > value { nearest - self.step } else { nearest };
        if under + self.step <= value { under + self.step } else { under }
    }
}

/// The number of pairs of slots in the widest frontier, while one more face is entering.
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

    /// The step of a difference: the lattices allow only its multiples.
    #[inline]
    pub fn step(&self, difference: Difference) -> i64 {
        gcd(self.steps[difference.to], self.steps[difference.from])
    }

    /// Moves the limits of `bounds` inward to differences that the lattices allow, or returns `None` if that leaves no
    /// state. Unlike lattices can push each other on for long, so some limits may stay between two such differences.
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
                        // Rounding one difference can move the limits of the others off their multiples.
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
