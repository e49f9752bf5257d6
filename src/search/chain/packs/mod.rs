//! The dynamic program for chains whose edges have different multiples, as where two suppliers have their own packs.
//!
//! The cost so far of such a chain has a piece for nearly every value, so values must be pruned before their pieces are
//! made. One or two beam searches find a good answer, and a pass under that answer's cost then proves it or beats it.
//! Unlike the plain program, every pass counts dead freight.
//!
//! - [`terms`] loads the chain, and keeps each term's curve apart from its multiples and dead freight.
//! - [`relaxed_cost_to_go`] solves the curves alone backward, which gives a bound that lacks only what the packs cost.
//! - [`recurrence`] is the step from one face to the next, for the loop in [`forward_pass`](super::forward_pass).
//! - [`crossing`] carries the cost so far over one edge, and makes only the pieces that stay under the ceiling.

mod crossing;
mod recurrence;
mod relaxed_cost_to_go;
mod terms;

use super::cost_to_go::rounding_share;
use super::forward_pass::{ChainOutcome, ForwardPass};
use super::most_pieces;
use super::solved::SolvedChains;
use crate::faces::Problem;
use crate::mechanism::Mechanism;
use crate::runtime::{Monitor, Step};
use crate::search::incumbent::Incumbent;
use crate::tuning::chain::{FIRST_MARGIN_SHARE, SECOND_MARGIN_SHARE};
use recurrence::{Ceiling, PackRecurrence, PackWorkspace};
use relaxed_cost_to_go::RelaxedCostToGo;
use terms::PackTerms;

/// Solves one chain with different multiples at a time, and keeps its memory for the next chain.
#[derive(Debug, Default)]
pub(super) struct PackSolver {
    terms: PackTerms,
    cost_to_go: RelaxedCostToGo,
    pass: ForwardPass,
    workspace: PackWorkspace,
}

/// The chain that is being solved, and where its answers go.
struct ChainInProgress<'a> {
    problem: &'a Problem,
    chain: usize,
    solved: &'a mut SolvedChains,
    best: &'a mut Incumbent,
    /// The cost of the chain's best answer so far. The cost is infinite until a beam search finds an answer.
    cost: f64,
}

impl PackSolver {
    /// Lets all solves from now on merge this many pieces together. A solve that needs more gives up.
    pub fn allow_merges(&mut self, count: usize) {
        self.workspace.crossing.allow_merges(count);
    }

    /// Returns the number of pieces that solves have kept since the last call, for the statistics.
    pub fn take_piece_count(&mut self) -> usize {
        std::mem::take(&mut self.pass.piece_count)
    }

    /// Solves one chain of a problem, and writes its best answer into the values of `solved`.
    pub fn solve(
        &mut self,
        problem: &Problem,
        chain: usize,
        solved: &mut SolvedChains,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<ChainOutcome> {
        let faces = &problem.chains[chain];
        self.terms.load(problem, faces, monitor)?;
        let ceiling = solved.ceiling(best);
        let current = &mut ChainInProgress { problem, chain, solved, best, cost: f64::INFINITY };

        let mut relaxed = self.cost_to_go.build(&self.terms.relaxed, monitor)?;
        loop {
            let ChainOutcome::Solved(bound) = relaxed else { return Ok(relaxed) };
            current.solved.note_bound(problem, bound, monitor);
            if bound > ceiling {
                return Ok(ChainOutcome::NoAnswer);
            }
            let first_margin = FIRST_MARGIN_SHARE * bound.max(self.terms.least_slope());
            self.run_beam(current, bound, first_margin, monitor)?;
            if current.cost < f64::INFINITY && current.cost > 0.0 && monitor.may_use(Mechanism::SecondPackBeam) {
                let second_margin = SECOND_MARGIN_SHARE * (current.cost - bound).max(0.0);
                self.run_beam(current, bound, second_margin, monitor)?;
            }

            // The proof needs a cost-to-go for all values that could beat the best answer. If the cost-to-go was built
            // under too low a ceiling, build it again and repeat the beam searches.
            if current.cost.min(ceiling) <= self.cost_to_go.ceiling {
                break;
            }
            relaxed = self.cost_to_go.rebuild(current.cost.min(ceiling), monitor)?;
        }
        if current.cost == 0.0 {
            return Ok(ChainOutcome::Solved(0.0));
        }

        // The ceiling is still infinite if the beam searches found no answer and the caller gave no cost to beat. Only
        // narrow windows cause that, and they have few enough values to do without a ceiling.
        let with_rounding = current.cost.min(ceiling) * (1.0 + rounding_share(faces.len()));
        let outcome = self.run_pass(problem, Ceiling::Fixed(with_rounding), monitor)?;
        if let ChainOutcome::Solved(_) = outcome {
            self.terms.store(faces, &self.pass.values, &mut current.solved.values);
        }
        Ok(if current.cost <= ceiling { outcome.given_answer_under(current.cost) } else { outcome })
    }

    /// Runs a beam search whose ceiling starts `margin` above the chain's lower `bound`, and keeps the answer if that
    /// is the best so far.
    fn run_beam(&mut self, current: &mut ChainInProgress, bound: f64, margin: f64, monitor: &Monitor) -> Step {
        let problem = current.problem;
        let ceiling = Ceiling::Following { best: bound, margin, least_margin: margin };
        if let ChainOutcome::Solved(cost) = self.run_pass(problem, ceiling, monitor)?
            && cost < current.cost
        {
            current.cost = cost;
            self.terms.store(&problem.chains[current.chain], &self.pass.values, &mut current.solved.values);
            current.solved.offer_if_whole(problem, current.chain, current.best);
        }
        Ok(())
    }

    fn run_pass(&mut self, problem: &Problem, ceiling: Ceiling, monitor: &Monitor) -> Step<ChainOutcome> {
        let Self { terms, cost_to_go, pass, workspace } = self;
        let recurrence = &mut PackRecurrence { problem, terms, cost_to_go, ceiling, workspace };
        pass.run(recurrence, 0, most_pieces(monitor), monitor)
    }
}
