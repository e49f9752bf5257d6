//! Solves a problem in which no edge joins two chains, one chain after another. A grid of two rows is such a problem.

use super::forward_pass::ChainOutcome;
use super::packs::PackSolver;
use super::row::RowChain;
use super::solved::SolvedChains;
use super::solver::{ChainSolver, QuickOutcome};
use crate::faces::Problem;
use crate::runtime::{Monitor, Step, Stop};
use crate::search::incumbent::Incumbent;
use crate::search::node::NodeState;
use crate::search::statistics::Statistics;

/// One of the two dynamic programs for chains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChainProgram {
    /// The program on the terms' curves, which leaves out dead freight.
    Plain,
    /// The program for edges with different multiples, which gives up once it has merged this many pieces.
    Packs { most_merges: usize },
}

/// Solves a problem whose chains are independent, and keeps the memory of both programs for the next solve.
#[derive(Debug, Default)]
pub(crate) struct SeparateChains {
    row: RowChain,
    solver: ChainSolver,
    /// The chains that are solved so far. Under the plain program, their cost leaves out dead freight.
    solved: SolvedChains,
    packs: PackSolver,
}

impl SeparateChains {
    /// Makes `best` the optimum, unless the caller's cutoff rules the optimum out.
    ///
    /// The problem stays open if its curves grow too long, if memory runs out, or if the plain program's answer has
    /// dead freight.
    pub fn solve(
        &mut self,
        program: ChainProgram,
        problem: &Problem,
        best: &mut Incumbent,
        statistics: &mut Statistics,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        let outcome = self.solve_each(program, problem, best, monitor);
        match outcome {
            Ok(NodeState::Open) | Err(Stop::Memory) => {
                *self = Self::default();
                return Ok(NodeState::Open);
            }
            Ok(NodeState::Closed) => best.allow_no_gap(),
            Err(Stop::Time | Stop::Cancelled) => {}
        }
        statistics.note_labels(self.solver.take_piece_count() + self.packs.take_piece_count());
        outcome
    }

    /// Solves the chains in turn, and offers their joint answer to the incumbent.
    fn solve_each(
        &mut self,
        program: ChainProgram,
        problem: &Problem,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        self.solved.begin(best, monitor)?;
        if let ChainProgram::Packs { most_merges } = program {
            self.packs.allow_merges(most_merges);
        }
        for chain in 0..problem.chains.len() {
            let outcome = match program {
                ChainProgram::Plain => self.solve_plain(problem, chain, best, monitor)?,
                ChainProgram::Packs { .. } => self.packs.solve(problem, chain, &mut self.solved, best, monitor)?,
            };
            match outcome {
                ChainOutcome::Solved(cost) => self.solved.cost += cost,
                ChainOutcome::NoAnswer => return Ok(NodeState::Closed),
                ChainOutcome::TooManyPieces => return Ok(NodeState::Open),
            }
        }
        best.offer(problem, &self.solved.values);

        if program != ChainProgram::Plain || !self.has_dead_freight(problem) {
            return Ok(NodeState::Closed);
        }
        self.solved.note_bound(problem, 0.0, monitor);
        Ok(NodeState::Open)
    }

    /// Solves one chain by the plain program, and writes its best answer into the solved values. The outcome is
    /// `TooManyPieces` whenever the chain is better left to the general search.
    fn solve_plain(
        &mut self,
        problem: &Problem,
        chain: usize,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<ChainOutcome> {
        let faces = &problem.chains[chain];
        if self.row.load(problem, &problem.ranges, faces, |_| None, monitor)?.is_exceeded() {
            return Ok(ChainOutcome::TooManyPieces);
        }

        let ceiling = self.solved.ceiling(best);
        let outcome = match self.solver.solve_quickly_under(self.row.chain(), ceiling, monitor)? {
            QuickOutcome::Exact(outcome) => outcome,
            // A beam search that fails shows that the convex cost-to-go is a poor guide. The zones have a better one.
            QuickOutcome::Beam(ChainOutcome::NoAnswer | ChainOutcome::TooManyPieces) => ChainOutcome::TooManyPieces,
            QuickOutcome::Beam(ChainOutcome::Solved(cost)) => {
                self.row.store(faces, self.solver.values(), &mut self.solved.values);
                self.solved.offer_if_whole(problem, chain, best);
                self.solved.note_bound(problem, self.solver.first_bound(), monitor);
                // If the beam's answer has dead freight, the best answer most likely has some too, and proves nothing.
                if self.has_dead_freight(problem) {
                    ChainOutcome::TooManyPieces
                } else {
                    self.improve_on(problem, cost, ceiling, monitor)?
                }
            }
        };
        if let ChainOutcome::Solved(_) = outcome {
            self.row.store(faces, self.solver.values(), &mut self.solved.values);
        }
        Ok(outcome)
    }

    /// Finds the best answer of the loaded chain, unless that answer lies above `ceiling`. A beam search has just found
    /// an answer that costs `cost`.
    fn improve_on(&mut self, problem: &Problem, cost: f64, ceiling: f64, monitor: &Monitor) -> Step<ChainOutcome> {
        let note_bound = |bound| self.solved.note_bound(problem, bound, monitor);
        let outcome = self.solver.solve_under(self.row.chain(), cost.min(ceiling), note_bound, monitor)?;
        Ok(if cost <= ceiling { outcome.given_answer_under(cost) } else { outcome })
    }

    /// Whether the solved values pay any dead freight, which the plain program has not counted.
    fn has_dead_freight(&self, problem: &Problem) -> bool {
        problem.freight.iter().any(|charge| charge.at(problem.terms[charge.term].value(&self.solved.values)) > 0.0)
    }
}
