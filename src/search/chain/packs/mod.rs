//! The dynamic program for chains whose edges have different multiples, as where two suppliers have their own packs.
//!
//! Its cost so far falls apart into a piece for nearly every value, so it must be pruned before those are made. The
//! [`outlook`] is short only by what the packs cost, and a [`crossing`] makes just the pieces that it leaves under a
//! ceiling. Narrow [`passes`] find a good answer, and a last one proves or beats it. All count dead freight too.

mod crossing;
mod outlook;
mod passes;
mod terms;

use super::program::Verdict;
use super::solved::SolvedChains;
use crate::faces::Problem;
use crate::math::Lattice;
use crate::mechanism::Mechanism;
use crate::runtime::{Monitor, Step};
use crate::search::incumbent::Incumbent;
use crate::search::node::NodeState;
use crate::tuning::search::{FIRST_LEEWAY_SHARE, SECOND_LEEWAY_SHARE};
use passes::Passes;

#[derive(Debug, Default)]
pub(super) struct PackedChains {
    passes: Passes,
    solved: SolvedChains,
}

/// The chain that is being solved.
struct Attempt<'a> {
    problem: &'a Problem,
    chain: usize,
    best: &'a mut Incumbent,
    /// That of its best answer so far.
    cost: f64,
}

impl PackedChains {
    /// Whether a problem has the multiples that this program is for.
    pub fn suit(problem: &Problem) -> bool {
        problem.terms.iter().any(|term| term.is_edge() && term.lattice != Lattice::ALL)
    }

    /// The pieces that solves have kept since this was last called.
    pub fn take_piece_count(&mut self) -> usize {
        std::mem::take(&mut self.passes.piece_count)
    }

    /// Makes `best` the optimum of chains that share no edge. The problem stays open if its curves grow too long.
    pub fn solve(&mut self, problem: &Problem, best: &mut Incumbent, monitor: &Monitor) -> Step<NodeState> {
        self.solved.begin(best, monitor)?;
        for chain in 0..problem.chains.len() {
            match self.solve_one(&mut Attempt { problem, chain, best, cost: f64::INFINITY }, monitor)? {
                Verdict::Solved(cost) => self.solved.cost += cost,
                Verdict::Infeasible => return Ok(NodeState::Closed),
                Verdict::TooBig => return Ok(NodeState::Open),
            }
        }
        best.offer(problem, &self.solved.values);
        Ok(NodeState::Closed)
    }

    /// Leaves the chain's best answer among the solved values.
    fn solve_one(&mut self, attempt: &mut Attempt, monitor: &Monitor) -> Step<Verdict> {
        let problem = attempt.problem;
        let faces = &problem.chains[attempt.chain];
        self.passes.terms.load(problem, faces, monitor)?;

        let ceiling = self.solved.ceiling(attempt.best);
        let mut relaxed = self.passes.outlook.build(&self.passes.terms.relaxed, monitor)?;
        loop {
            let Verdict::Solved(bound) = relaxed else { return Ok(relaxed) };
            self.solved.note_bound(problem, bound, monitor);
            if bound > ceiling {
                return Ok(Verdict::Infeasible);
            }
            self.improve(attempt, bound, FIRST_LEEWAY_SHARE * bound.max(self.passes.terms.least_slope()), monitor)?;
            if attempt.cost < f64::INFINITY && attempt.cost > 0.0 && monitor.may_use(Mechanism::SecondPackBeam) {
                self.improve(attempt, bound, SECOND_LEEWAY_SHARE * (attempt.cost - bound).max(0.0), monitor)?;
            }

            // The proof needs an outlook on all values that could beat the best answer.
            if attempt.cost.min(ceiling) <= self.passes.outlook.ceiling {
                break;
            }
            relaxed = self.passes.outlook.rebuild(attempt.cost.min(ceiling), monitor)?;
        }
        if attempt.cost == 0.0 {
            return Ok(Verdict::Solved(0.0));
        }

        // Only narrow windows leave no answer so far, and they have few enough values to do without a ceiling.
        let verdict = self.passes.solve_under(problem, attempt.cost.min(ceiling), monitor)?;
        if let Verdict::Solved(_) = verdict {
            self.passes.store(faces, &mut self.solved.values);
        }
        Ok(if attempt.cost <= ceiling { verdict.given_answer_under(attempt.cost) } else { verdict })
    }

    /// Runs a narrow pass, and keeps its answer if that is the best so far.
    fn improve(&mut self, attempt: &mut Attempt, bound: f64, leeway: f64, monitor: &Monitor) -> Step {
        let problem = attempt.problem;
        if let Verdict::Solved(cost) = self.passes.solve_narrowly(problem, bound, leeway, monitor)?
            && cost < attempt.cost
        {
            attempt.cost = cost;
            self.passes.store(&problem.chains[attempt.chain], &mut self.solved.values);
            self.solved.offer_if_whole(problem, attempt.chain, attempt.best);
        }
        Ok(())
    }
}
