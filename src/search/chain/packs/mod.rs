//! The dynamic program for chains whose edges have different multiples, as where two suppliers have their own packs.
//!
//! Its cost so far falls apart into a piece for nearly every value, so it must be pruned before those are made. The
//! [`outlook`] is short only by what the packs cost, and a [`crossing`] makes just the pieces that it leaves under a
//! ceiling. Beam searches with its [`recurrence`] find a good answer, and a last one proves or beats it. All count dead freight too.

mod crossing;
mod outlook;
mod recurrence;
mod terms;

use super::cost_to_go::rounding_share;
use super::forward_pass::{ChainOutcome, ForwardPass};
use super::most_pieces;
use super::solved::SolvedChains;
use crate::faces::Problem;
use crate::math::Lattice;
use crate::mechanism::Mechanism;
use crate::runtime::{Monitor, Step};
use crate::search::incumbent::Incumbent;
use crate::tuning::chain::{FIRST_LEEWAY_SHARE, SECOND_LEEWAY_SHARE};
use outlook::Outlook;
use recurrence::{Ceiling, PackRecurrence, PackWorkspace};
use terms::Terms;

/// Solves one chain at a time, and keeps its memory for the next.
#[derive(Debug, Default)]
pub(super) struct PackSolver {
    terms: Terms,
    outlook: Outlook,
    pass: ForwardPass,
    workspace: PackWorkspace,
}

/// The chain that is being solved, and where its answers go.
struct ChainInProgress<'a> {
    problem: &'a Problem,
    chain: usize,
    solved: &'a mut SolvedChains,
    best: &'a mut Incumbent,
    /// The cost of the chain's best answer so far.
    cost: f64,
}

impl PackSolver {
    /// Whether a problem has the multiples that this program is for.
    pub fn suits(problem: &Problem) -> bool {
        problem.terms.iter().any(|term| term.is_edge() && term.lattice != Lattice::ALL)
    }

    /// The number of pieces that solves have kept since this was last called.
    pub fn take_piece_count(&mut self) -> usize {
        std::mem::take(&mut self.pass.piece_count)
    }

    /// Writes the best answer of one chain into the values of `solved`.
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
        let present = &mut ChainInProgress { problem, chain, solved, best, cost: f64::INFINITY };

        let mut relaxed = self.outlook.build(&self.terms.relaxed, monitor)?;
        loop {
            let ChainOutcome::Solved(bound) = relaxed else { return Ok(relaxed) };
            present.solved.note_bound(problem, bound, monitor);
            if bound > ceiling {
                return Ok(ChainOutcome::NoAnswer);
            }
            self.run_beam(present, bound, FIRST_LEEWAY_SHARE * bound.max(self.terms.least_slope()), monitor)?;
            if present.cost < f64::INFINITY && present.cost > 0.0 && monitor.may_use(Mechanism::SecondPackBeam) {
                self.run_beam(present, bound, SECOND_LEEWAY_SHARE * (present.cost - bound).max(0.0), monitor)?;
            }

            // The proof needs a cost-to-go for all values that could beat the best answer.
            if present.cost.min(ceiling) <= self.outlook.ceiling {
                break;
            }
            relaxed = self.outlook.rebuild(present.cost.min(ceiling), monitor)?;
        }
        if present.cost == 0.0 {
            return Ok(ChainOutcome::Solved(0.0));
        }

        // Only narrow windows leave no answer so far, and they have few enough values to do without a ceiling.
        let with_rounding = present.cost.min(ceiling) * (1.0 + rounding_share(faces.len()));
        let outcome = self.run_pass(problem, Ceiling::Fixed(with_rounding), monitor)?;
        if let ChainOutcome::Solved(_) = outcome {
            self.terms.store(faces, &self.pass.values, &mut present.solved.values);
        }
        Ok(if present.cost <= ceiling { outcome.given_answer_under(present.cost) } else { outcome })
    }

    /// Runs a beam search that starts `leeway` above the chain's `bound`, and keeps its answer if that is the best yet.
    fn run_beam(&mut self, present: &mut ChainInProgress, bound: f64, leeway: f64, monitor: &Monitor) -> Step {
        let problem = present.problem;
        let ceiling = Ceiling::Following { best: bound, leeway, least_leeway: leeway };
        if let ChainOutcome::Solved(cost) = self.run_pass(problem, ceiling, monitor)?
            && cost < present.cost
        {
            present.cost = cost;
            self.terms.store(&problem.chains[present.chain], &self.pass.values, &mut present.solved.values);
            present.solved.offer_if_whole(problem, present.chain, present.best);
        }
        Ok(())
    }

    fn run_pass(&mut self, problem: &Problem, ceiling: Ceiling, monitor: &Monitor) -> Step<ChainOutcome> {
        let Self { terms, outlook, pass, workspace } = self;
        let recurrence = &mut PackRecurrence { problem, terms, outlook, ceiling, workspace };
        pass.run(recurrence, 0, most_pieces(monitor), monitor)
    }
}
