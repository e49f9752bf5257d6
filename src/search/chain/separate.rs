//! Solves a problem whose chains share no edge, as that of two rows is.

use super::program::Verdict;
use super::row::Row;
use super::solver::{ChainSolver, Quick};
use crate::faces::Problem;
use crate::math::Piece;
use crate::runtime::{Buffer, Step, Stop, Watch};
use crate::search::incumbent::Incumbent;
use crate::search::node::NodeState;
use crate::search::statistics::Statistics;
use crate::tuning::search::CHAIN_MEMORY_PARTS;

#[derive(Debug, Default)]
pub(crate) struct SeparateChains {
    row: Row,
    solver: ChainSolver,
    /// By face of the problem: the incumbent's values, with those of each solved chain put in.
    values: Buffer<i64>,
}

impl SeparateChains {
    /// Makes `best` the optimum. The problem stays open if its curves grow too long for the memory.
    pub fn solve(
        &mut self,
        problem: &Problem,
        best: &mut Incumbent,
        statistics: &mut Statistics,
        watch: &Watch,
    ) -> Step<NodeState> {
        let outcome = self.solve_each(problem, best, watch);
        match outcome {
            Ok(NodeState::Open) | Err(Stop::Memory) => {
                *self = Self::default();
                return Ok(NodeState::Open);
            }
            Ok(NodeState::Closed) => best.allow_no_gap(),
            Err(Stop::Time | Stop::Cancelled) => {}
        }
        statistics.note_labels(self.solver.take_piece_count());
        outcome
    }

    fn solve_each(&mut self, problem: &Problem, best: &mut Incumbent, watch: &Watch) -> Step<NodeState> {
        self.values.assign(&best.values, watch)?;
        for chain in 0..problem.chains.len() {
            match self.solve_one(problem, chain, best, watch)? {
                Verdict::Solved(_) => self.row.store(&problem.chains[chain], self.solver.values(), &mut self.values),
                Verdict::Infeasible => return Ok(NodeState::Closed),
                Verdict::TooBig => return Ok(NodeState::Open),
            }
        }
        best.offer(problem, &self.values);
        Ok(NodeState::Closed)
    }

    fn solve_one(&mut self, problem: &Problem, chain: usize, best: &mut Incumbent, watch: &Watch) -> Step<Verdict> {
        let faces = &problem.chains[chain];
        if self.row.load(problem, &problem.ranges, faces, |_| None, watch)?.is_exceeded() {
            return Ok(Verdict::TooBig);
        }

        let ceiling = match self.solver.solve_quickly(self.row.chain(), watch)? {
            Quick::Exact(verdict) => return Ok(verdict),
            Quick::Beam(Verdict::Infeasible | Verdict::TooBig) => f64::INFINITY,
            Quick::Beam(Verdict::Solved(cost)) => {
                // A stop during the proof then still has the beam's flow to show.
                self.row.store(faces, self.solver.values(), &mut self.values);
                if chain + 1 == problem.chains.len() {
                    best.offer(problem, &self.values);
                }
                cost
            }
        };

        let most_pieces = watch.ledger().limit() / CHAIN_MEMORY_PARTS / size_of::<Piece>();
        Ok(match self.solver.solve_under(self.row.chain(), ceiling, most_pieces, watch)? {
            // The answer that set the ceiling is under it, so only rounding can have lost it. Labels take over.
            Verdict::Infeasible if ceiling < f64::INFINITY => Verdict::TooBig,
            verdict => verdict,
        })
    }
}
