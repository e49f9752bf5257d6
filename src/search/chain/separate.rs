//! Solves a problem whose chains share no edge, as that of two rows is.

use super::packs::PackedChains;
use super::program::Verdict;
use super::row::Row;
use super::solved::SolvedChains;
use super::solver::{ChainSolver, Quick};
use crate::faces::Problem;
use crate::runtime::{Monitor, Step, Stop};
use crate::search::incumbent::Incumbent;
use crate::search::node::NodeState;
use crate::search::statistics::Statistics;

/// One of the two dynamic programs for chains.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ChainProgram {
    /// The program on the terms' curves, which leaves out dead freight.
    Plain,
    /// The program for edges with different multiples.
    Packs,
}

impl ChainProgram {
    /// Whether this program is meant for a problem.
    pub fn suits(self, problem: &Problem) -> bool {
        problem.is_chains_alone()
            && match self {
                Self::Plain => true,
                Self::Packs => PackedChains::suit(problem),
            }
    }
}

#[derive(Debug, Default)]
pub(crate) struct SeparateChains {
    row: Row,
    solver: ChainSolver,
    /// Their cost leaves out dead freight.
    solved: SolvedChains,
    packed: PackedChains,
}

impl SeparateChains {
    /// Makes `best` the optimum, unless the caller's cutoff rules that out.
    ///
    /// The problem stays open if its curves grow too long, or its answer has dead freight.
    pub fn solve(
        &mut self,
        program: ChainProgram,
        problem: &Problem,
        best: &mut Incumbent,
        statistics: &mut Statistics,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        let outcome = match program {
            ChainProgram::Plain => self.solve_each(problem, best, monitor),
            ChainProgram::Packs => self.packed.solve(problem, best, monitor),
        };
        match outcome {
            Ok(NodeState::Open) | Err(Stop::Memory) => {
                *self = Self::default();
                return Ok(NodeState::Open);
            }
            Ok(NodeState::Closed) => best.allow_no_gap(),
            Err(Stop::Time | Stop::Cancelled) => {}
        }
        statistics.note_labels(self.solver.take_piece_count() + self.packed.take_piece_count());
        outcome
    }

    fn solve_each(&mut self, problem: &Problem, best: &mut Incumbent, monitor: &Monitor) -> Step<NodeState> {
        self.solved.begin(best, monitor)?;
        for chain in 0..problem.chains.len() {
            match self.solve_one(problem, chain, best, monitor)? {
                Verdict::Solved(cost) => self.solved.cost += cost,
                Verdict::Infeasible => return Ok(NodeState::Closed),
                Verdict::TooBig => return Ok(NodeState::Open),
            }
            self.row.store(&problem.chains[chain], self.solver.values(), &mut self.solved.values);
        }
        best.offer(problem, &self.solved.values);

        if !self.has_dead_freight(problem) {
            return Ok(NodeState::Closed);
        }
        self.solved.note_bound(problem, 0.0, monitor);
        Ok(NodeState::Open)
    }

    fn solve_one(&mut self, problem: &Problem, chain: usize, best: &mut Incumbent, monitor: &Monitor) -> Step<Verdict> {
        let faces = &problem.chains[chain];
        if self.row.load(problem, &problem.ranges, faces, |_| None, monitor)?.is_exceeded() {
            return Ok(Verdict::TooBig);
        }

        let ceiling = self.solved.ceiling(best);
        match self.solver.solve_quickly_under(self.row.chain(), ceiling, monitor)? {
            Quick::Exact(verdict) => Ok(verdict),
            // The cost-to-go is then a poor guide, and the zones have a better one.
            Quick::Beam(Verdict::Infeasible | Verdict::TooBig) => Ok(Verdict::TooBig),
            Quick::Beam(Verdict::Solved(cost)) => {
                self.row.store(faces, self.solver.values(), &mut self.solved.values);
                self.solved.offer_if_whole(problem, chain, best);
                self.solved.note_bound(problem, self.solver.first_bound(), monitor);
                // The best answer would then most likely have some too, and prove nothing.
                if self.has_dead_freight(problem) {
                    Ok(Verdict::TooBig)
                } else {
                    self.improve_on(problem, cost, ceiling, monitor)
                }
            }
        }
    }

    /// Finds the best answer of a chain in which a beam has found one of this cost, unless it lies above the ceiling.
    fn improve_on(&mut self, problem: &Problem, cost: f64, ceiling: f64, monitor: &Monitor) -> Step<Verdict> {
        let note_bound = |bound| self.solved.note_bound(problem, bound, monitor);
        let verdict = self.solver.solve_under(self.row.chain(), cost.min(ceiling), note_bound, monitor)?;
        Ok(if cost <= ceiling { verdict.given_answer_under(cost) } else { verdict })
    }

    fn has_dead_freight(&self, problem: &Problem) -> bool {
        problem.freight.iter().any(|charge| charge.at(problem.terms[charge.term].value(&self.solved.values)) > 0.0)
    }
}
