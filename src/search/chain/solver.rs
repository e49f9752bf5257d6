//! The three ways to run the dynamic program: unpruned, as a beam, and under a ceiling.

use super::cost_to_go::CostToGo;
use super::program::{Program, Pruning, Verdict};
use super::{Chain, quick_pieces};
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

    /// Solves the chain exactly if that is cheap, and otherwise by a beam.
    pub fn solve_quickly(&mut self, chain: &Chain, watch: &Watch) -> Step<Quick> {
        let most_pieces = quick_pieces(chain.faces());
        let unpruned = Pruning::None { longest_curve: UNPRUNED_PIECES };
        let verdict = self.program.solve(chain, unpruned, most_pieces, watch)?;
        if verdict != Verdict::TooBig {
            return Ok(Quick::Exact(verdict));
        }

        self.cost_to_go.build(chain, watch)?;
        let beam = Pruning::Beam(&mut self.cost_to_go);
        self.program.solve(chain, beam, most_pieces, watch).map(Quick::Beam)
    }

    /// Finds the best answer that costs `ceiling` or less. It must follow a beam's solve of the same chain.
    pub(super) fn solve_under(
        &mut self,
        chain: &Chain,
        ceiling: f64,
        most_pieces: usize,
        watch: &Watch,
    ) -> Step<Verdict> {
        self.program.solve(chain, Pruning::Ceiling(&self.cost_to_go, ceiling), most_pieces, watch)
    }
}
