//! The three ways to run the dynamic program: unpruned, as a beam, and under a ceiling.

use super::cost_to_go::CostToGo;
use super::program::{Focus, Program, Pruning, Verdict};
use super::ranking::Credit;
use super::{Chain, quick_pieces};
use crate::math::curve;
use crate::runtime::{Step, Watch};
use crate::tuning::search::UNPRUNED_PIECES;

/// What a quick solve found.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Quick {
    /// The curves stayed short, so nothing was pruned.
    Exact(Verdict),
    /// A beam's answer, which may have missed the best or the only one.
    Beam(Verdict),
}

impl Quick {
    pub fn verdict(self) -> Verdict {
        let (Self::Exact(verdict) | Self::Beam(verdict)) = self;
        verdict
    }
}

#[derive(Debug, Default)]
pub(crate) struct ChainSolver {
    program: Program,
    cost_to_go: CostToGo,
}

impl ChainSolver {
    /// The last answer: a value for each face.
    pub fn values(&self) -> &[i64] {
        &self.program.values
    }

    /// The pieces that solves have kept since this was last called.
    pub fn take_piece_count(&mut self) -> usize {
        std::mem::take(&mut self.program.piece_count)
    }

    /// A bound on the chain that a beam has just solved.
    pub(super) fn first_bound(&self) -> f64 {
        self.cost_to_go.least_in_all()
    }

    /// A bound on the chain, from as far as `solve_under` has come.
    pub(super) fn bound_so_far(&self) -> f64 {
        self.program.last_face().map_or(0.0, |(face, so_far)| self.cost_to_go.least_through(face, so_far))
    }

    /// Whether the last answer runs through a tail, so that it may cost more than its verdict says.
    pub(super) fn has_used_a_tail(&self) -> bool {
        !self.program.tails.are_avoided_by(&self.program.values)
    }

    /// Solves the chain exactly if that is cheap, and otherwise by a beam.
    pub fn solve_quickly(&mut self, chain: &Chain, watch: &Watch) -> Step<Quick> {
        let most_pieces = quick_pieces(chain.faces());
        let unpruned = Pruning::None { longest_curve: UNPRUNED_PIECES };
        let verdict = self.program.solve(chain, unpruned, most_pieces, watch)?;
        if verdict != Verdict::TooBig {
            return Ok(Quick::Exact(verdict));
        }

        self.cost_to_go.build(chain, watch)?;
        let credit = Credit::new(curve::cheapest(&chain.own[0]), self.first_bound());
        let beam = Pruning::Beam(&self.cost_to_go, credit);
        self.program.solve_again(chain, beam, most_pieces, watch).map(Quick::Beam)
    }

    /// Finds the best answer under a ceiling. It must follow a beam's solve of the same chain.
    pub(super) fn solve_under(
        &mut self,
        chain: &Chain,
        focus: Focus,
        most_pieces: usize,
        watch: &Watch,
    ) -> Step<Verdict> {
        self.program.solve_again(chain, Pruning::Focus(&self.cost_to_go, focus), most_pieces, watch)
    }
}
