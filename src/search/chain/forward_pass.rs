//! The loop of a chain's dynamic program: forward with the least cost of each value, and then the traceback.
//!
//! A [`Recurrence`] supplies the step from one face to the next, so the plain program and the one for different packs
//! share this loop. The work depends on the number of linear pieces in the costs, not on the size of the quantities.

use crate::math::{Piece, curve};
use crate::runtime::{Buffer, Jagged, Monitor, Step};

/// What a pass along a chain has found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ChainOutcome {
    /// The pass has an answer, which costs this much.
    Solved(f64),
    /// The pass has found no answer. Without pruning the chain has none, and with a ceiling it has none under that
    /// ceiling. A beam search may have missed one.
    NoAnswer,
    /// The curves would need more pieces than were allowed.
    TooManyPieces,
}

impl ChainOutcome {
    /// Corrects the outcome of a pass under a ceiling that some answer is known to meet, if the ceiling is finite.
    /// Only rounding can have lost that answer, so the chain is then left to another method.
    pub(super) fn given_answer_under(self, ceiling: f64) -> Self {
        if self == Self::NoAnswer && ceiling < f64::INFINITY { Self::TooManyPieces } else { self }
    }
}

/// One step of the dynamic program, with its pruning. In both calls, `before` is the least cost up to the face that
/// comes before `face`, by that earlier face's value.
pub(super) trait Recurrence {
    /// The number of faces in the chain.
    fn faces(&self) -> usize;

    /// The least cost up to `face`, by its value, after pruning. `None` means that it would need too many pieces.
    fn advance(&mut self, face: usize, before: &[Piece], monitor: &Monitor) -> Step<Option<&[Piece]>>;

    /// The value of the earlier face from which this `value` of `face` is reached most cheaply.
    fn best_value_before(&mut self, face: usize, before: &[Piece], value: i64, monitor: &Monitor) -> Step<i64>;
}

/// The table of a dynamic program, and its last answer.
#[derive(Debug, Default)]
pub(super) struct ForwardPass {
    /// The last answer, which has a value for each face of the chain.
    pub values: Buffer<i64>,
    /// The number of pieces that all passes have kept, for the statistics.
    pub piece_count: usize,
    /// List `k` is the least cost of the first `k` faces, by the value of the last of them.
    cost_so_far: Jagged<Piece>,
}

impl ForwardPass {
    /// Runs the program from `first_face` on, with the last pass's costs for the faces before that one. The pass gives
    /// up if its table would hold more than `most_pieces`.
    #[inline]
    pub fn run(
        &mut self,
        recurrence: &mut impl Recurrence,
        first_face: usize,
        most_pieces: usize,
        monitor: &Monitor,
    ) -> Step<ChainOutcome> {
        if first_face == 0 {
            self.cost_so_far.clear();
            self.cost_so_far.push(&[Piece::point(0, 0.0)], monitor)?;
        }
        self.cost_so_far.truncate(first_face + 1);

        for face in first_face..recurrence.faces() {
            let Some(kept) = recurrence.advance(face, &self.cost_so_far[face], monitor)? else {
                return Ok(ChainOutcome::TooManyPieces);
            };
            self.piece_count += kept.len();
            if kept.is_empty() {
                return Ok(ChainOutcome::NoAnswer);
            }
            if self.cost_so_far.items.len() + kept.len() > most_pieces {
                return Ok(ChainOutcome::TooManyPieces);
            }
            self.cost_so_far.push(kept, monitor)?;
        }
        self.trace_back(recurrence, monitor).map(ChainOutcome::Solved)
    }

    /// The least cost up to a face that the last pass reached, by the face's value.
    pub fn cost_up_to(&self, face: usize) -> &[Piece] {
        &self.cost_so_far[face + 1]
    }

    /// The last face that the last pass reached, with the least cost up to that face.
    pub fn last_face(&self) -> Option<(usize, &[Piece])> {
        let face = self.cost_so_far.len().checked_sub(2)?;
        Some((face, self.cost_up_to(face)))
    }

    /// Fills `values` from the last face to the first, and returns their cost.
    fn trace_back(&mut self, recurrence: &mut impl Recurrence, monitor: &Monitor) -> Step<f64> {
        let faces = recurrence.faces();
        let at_end = &self.cost_so_far[faces];
        self.values.reset(faces, curve::cheapest(at_end), monitor)?;
        for face in (1..faces).rev() {
            let before = &self.cost_so_far[face];
            self.values[face - 1] = recurrence.best_value_before(face, before, self.values[face], monitor)?;
        }
        Ok(curve::least(at_end.iter().copied()))
    }
}
