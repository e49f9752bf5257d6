//! Chooses how the plain dynamic program prunes a chain: not at all, by a beam search, or under a ceiling.
//!
//! A *quick solve* is exact if the curves stay short, and otherwise ends with a beam search. A pass under a ceiling can
//! then turn the beam's answer into a proven optimum.

use super::cost_to_go::ConvexCostToGo;
use super::forward_pass::ChainOutcome;
use super::program::{CeilingLimits, PlainProgram, Pruning};
use super::ranking::StockCredit;
use super::{ChainCosts, most_pieces, quick_pieces};
use crate::math::{Piece, curve};
use crate::mechanism::Mechanism;
use crate::runtime::{Monitor, Step};
use crate::tuning::chain::{
    CORE_GROWTH, CORE_PIECES_PER_DOUBLING, GUIDED_PIECES, LONGEST_CHAIN_WITHOUT_TAILS, MOST_MERGED_AT_A_FACE,
    UNPRUNED_PIECES, UNPRUNED_PIECES_PER_LINE,
};

/// What a quick solve found.
#[derive(Clone, Copy, Debug)]
pub(crate) enum QuickOutcome {
    /// The curves stayed short without a beam search, so the outcome is proven.
    Exact(ChainOutcome),
    /// The outcome comes from a beam search, which may have missed the best answer or the only one.
    Beam(ChainOutcome),
}

impl QuickOutcome {
    pub fn outcome(self) -> ChainOutcome {
        let (Self::Exact(outcome) | Self::Beam(outcome)) = self;
        outcome
    }
}

/// Solves one chain at a time by the plain program, and keeps its memory for the next chain.
#[derive(Debug, Default)]
pub(crate) struct ChainSolver {
    program: PlainProgram,
    cost_to_go: ConvexCostToGo,
}

impl ChainSolver {
    /// The last answer, which has a value for each face of the chain.
    pub fn values(&self) -> &[i64] {
        &self.program.pass.values
    }

    /// Returns the number of pieces that solves have kept since the last call, for the statistics.
    pub fn take_piece_count(&mut self) -> usize {
        std::mem::take(&mut self.program.pass.piece_count)
    }

    /// The lower bound that the convex hulls give on the whole chain. A beam search must just have run on that chain.
    pub(super) fn first_bound(&self) -> f64 {
        self.cost_to_go.least_in_all()
    }

    /// A lower bound on the cost up to a face, by the face's value, from the last pass. The curve may leave out the
    /// values that a ceiling has ruled out.
    pub(super) fn cost_up_to(&self, face: usize) -> &[Piece] {
        self.program.pass.cost_up_to(face)
    }

    /// Solves a chain exactly if that is cheap, and otherwise by a beam search.
    pub fn solve_quickly(&mut self, chain: &ChainCosts, monitor: &Monitor) -> Step<QuickOutcome> {
        self.solve_quickly_under(chain, f64::INFINITY, monitor)
    }

    /// Solves a chain exactly if that is cheap, and otherwise by a beam search. A finite `ceiling` is likely to be near
    /// the optimum, so pruning under it is tried before the beam search. An exact `NoAnswer` then says only that no
    /// answer is under the ceiling.
    pub(super) fn solve_quickly_under(
        &mut self,
        chain: &ChainCosts,
        ceiling: f64,
        monitor: &Monitor,
    ) -> Step<QuickOutcome> {
        let most_pieces = quick_pieces(chain.faces());
        let longest_curve = UNPRUNED_PIECES.max(UNPRUNED_PIECES_PER_LINE * chain.pieces_per_edge());
        let unpruned = Pruning::None { longest_curve };
        let outcome = self.program.solve(chain, unpruned, most_pieces, monitor)?;
        if outcome != ChainOutcome::TooManyPieces {
            return Ok(QuickOutcome::Exact(outcome));
        }

        self.cost_to_go.build(chain, monitor)?;
        if ceiling < f64::INFINITY && monitor.may_use(Mechanism::ChainGuidance) {
            let limits = CeilingLimits { ceiling, core: GUIDED_PIECES, longest_curve: GUIDED_PIECES };
            let pruning = Pruning::UnderCeiling(&self.cost_to_go, limits);
            let outcome = self.program.solve_again(chain, pruning, most_pieces, monitor)?;
            if outcome != ChainOutcome::TooManyPieces {
                return Ok(QuickOutcome::Exact(outcome));
            }
        }

        let credit = StockCredit::new(curve::cheapest(&chain.own[0]), self.first_bound());
        let beam = Pruning::Beam(&self.cost_to_go, credit);
        self.program.solve_again(chain, beam, most_pieces, monitor).map(QuickOutcome::Beam)
    }

    /// Finds the best answer under a ceiling, or returns `NoAnswer` if there is none. A beam search must have run on
    /// the same chain, because its cost-to-go is reused.
    ///
    /// While the answer runs through a tail, the pass is repeated with wider cores. `note_bound` is told the lower
    /// bound that each pass has shown, even if that pass was stopped.
    pub(super) fn solve_under(
        &mut self,
        chain: &ChainCosts,
        ceiling: f64,
        note_bound: impl Fn(f64),
        monitor: &Monitor,
    ) -> Step<ChainOutcome> {
        let longest_curve = MOST_MERGED_AT_A_FACE;
        let first_core = CORE_PIECES_PER_DOUBLING * chain.faces().ilog2() as usize;
        let has_tails = chain.faces() > LONGEST_CHAIN_WITHOUT_TAILS && monitor.may_use(Mechanism::ChainTails);
        let core = if has_tails { first_core } else { longest_curve };

        let mut limits = CeilingLimits { ceiling, core, longest_curve };
        loop {
            let pruning = Pruning::UnderCeiling(&self.cost_to_go, limits);
            let outcome = self.program.solve_again(chain, pruning, most_pieces(monitor), monitor);
            note_bound(self.bound_so_far());
            match outcome? {
                ChainOutcome::Solved(_) if self.has_used_a_tail() => limits.core *= CORE_GROWTH,
                outcome => return Ok(outcome),
            }
        }
    }

    /// Whether the last answer runs through a tail, so that it may cost more than its outcome says.
    fn has_used_a_tail(&self) -> bool {
        !self.program.tails.are_avoided_by(&self.program.pass.values)
    }

    /// A lower bound on the whole chain, from the last face that the last pass reached.
    fn bound_so_far(&self) -> f64 {
        self.program.pass.last_face().map_or(0.0, |(face, so_far)| self.cost_to_go.least_through(face, so_far))
    }
}
