//! The three ways to run the dynamic program: unpruned, as a beam, and under a ceiling.

use super::cost_to_go::ConvexCostToGo;
use super::forward_pass::ChainOutcome;
use super::program::{CeilingLimits, PlainProgram, Pruning};
use super::ranking::StockCredit;
use super::{ChainCosts, most_pieces, quick_pieces};
use crate::math::{Piece, curve};
use crate::mechanism::Mechanism;
use crate::runtime::{Monitor, Step};
use crate::tuning::chain::{
    CORE_GROWTH, CORE_PIECES_PER_DOUBLING, GUIDED_PIECES, LONGEST_CHAIN_WITHOUT_TAILS, MOST_PIECE_PAIRS,
    UNPRUNED_PIECES,
};

/// What a quick solve found.
#[derive(Clone, Copy, Debug)]
pub(crate) enum QuickOutcome {
    /// The curves stayed short without a beam.
    Exact(ChainOutcome),
    /// A beam's answer, which may have missed the best or the only one.
    Beam(ChainOutcome),
}

impl QuickOutcome {
    pub fn outcome(self) -> ChainOutcome {
        let (Self::Exact(outcome) | Self::Beam(outcome)) = self;
        outcome
    }
}

#[derive(Debug, Default)]
pub(crate) struct ChainSolver {
    program: PlainProgram,
    cost_to_go: ConvexCostToGo,
}

impl ChainSolver {
    /// The last answer: a value for each face.
    pub fn values(&self) -> &[i64] {
        &self.program.pass.values
    }

    /// The pieces that solves have kept since this was last called.
    pub fn take_piece_count(&mut self) -> usize {
        std::mem::take(&mut self.program.pass.piece_count)
    }

    /// A bound on the chain that a beam has just solved.
    pub(super) fn first_bound(&self) -> f64 {
        self.cost_to_go.least_in_all()
    }

    /// A bound on the cost up to a face, by its value. It may leave out the values that a ceiling has ruled out.
    pub(super) fn cost_up_to(&self, face: usize) -> &[Piece] {
        self.program.pass.cost_up_to(face)
    }

    /// Solves the chain exactly if that is cheap, and otherwise by a beam.
    pub fn solve_quickly(&mut self, chain: &ChainCosts, monitor: &Monitor) -> Step<QuickOutcome> {
        self.solve_quickly_under(chain, f64::INFINITY, monitor)
    }

    /// The same, where a finite ceiling is likely to be near the optimum. An exact outcome is then one on the answers
    /// under it.
    pub(super) fn solve_quickly_under(
        &mut self,
        chain: &ChainCosts,
        ceiling: f64,
        monitor: &Monitor,
    ) -> Step<QuickOutcome> {
        let most_pieces = quick_pieces(chain.faces());
        let unpruned = Pruning::None { longest_curve: UNPRUNED_PIECES };
        let outcome = self.program.solve(chain, unpruned, most_pieces, monitor)?;
        if outcome != ChainOutcome::TooManyPieces {
            return Ok(QuickOutcome::Exact(outcome));
        }

        self.cost_to_go.build(chain, monitor)?;
        if ceiling < f64::INFINITY && monitor.may_use(Mechanism::ChainGuidance) {
            let limits = CeilingLimits { ceiling, core: GUIDED_PIECES, longest_curve: GUIDED_PIECES };
            let outcome = self.program.solve_again(
                chain,
                Pruning::UnderCeiling(&self.cost_to_go, limits),
                most_pieces,
                monitor,
            )?;
            if outcome != ChainOutcome::TooManyPieces {
                return Ok(QuickOutcome::Exact(outcome));
            }
        }

        let credit = StockCredit::new(curve::cheapest(&chain.own[0]), self.first_bound());
        let beam = Pruning::Beam(&self.cost_to_go, credit);
        self.program.solve_again(chain, beam, most_pieces, monitor).map(QuickOutcome::Beam)
    }

    /// Finds the best answer under a ceiling, and tells `note_bound` what each try has shown, even one that is stopped.
    /// It must follow a beam's solve of the same chain, and finds it infeasible if no answer is under the ceiling.
    pub(super) fn solve_under(
        &mut self,
        chain: &ChainCosts,
        ceiling: f64,
        note_bound: impl Fn(f64),
        monitor: &Monitor,
    ) -> Step<ChainOutcome> {
        let longest_curve = MOST_PIECE_PAIRS / (chain.pieces_per_edge() + 1);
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

    /// A bound on the chain, from as far as the last try has come.
    fn bound_so_far(&self) -> f64 {
        self.program.pass.last_face().map_or(0.0, |(face, so_far)| self.cost_to_go.least_through(face, so_far))
    }
}
