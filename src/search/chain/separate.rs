//! Solves a problem whose chains share no edge, as that of two rows is.

use super::packs::PackedChain;
use super::program::{Focus, Verdict};
use super::row::Row;
use super::solver::{ChainSolver, Quick};
use crate::faces::Problem;
use crate::math::Piece;
use crate::runtime::{Buffer, Step, Stop, Watch};
use crate::search::incumbent::Incumbent;
use crate::search::node::NodeState;
use crate::search::statistics::Statistics;
use crate::tolerance::REPORTED_BOUND_ROUNDING;
use crate::tuning::search::{
    CHAIN_MEMORY_PARTS, CORE_GROWTH, CORE_PIECES_PER_DOUBLING, LONGEST_CHAIN_WITHOUT_TAILS, MOST_PIECE_PAIRS,
};

#[derive(Debug, Default)]
pub(crate) struct SeparateChains {
    row: Row,
    solver: ChainSolver,
    packed: PackedChain,
    /// By face of the problem: the incumbent's values, with those of each solved chain put in.
    values: Buffer<i64>,
    /// What those chains cost. The plain program leaves out their dead freight.
    solved_cost: f64,
}

impl SeparateChains {
    /// Makes `best` the optimum. The problem stays open if its curves grow too long, or its answer has dead freight.
    pub fn solve(
        &mut self,
        problem: &Problem,
        best: &mut Incumbent,
        statistics: &mut Statistics,
        watch: &Watch,
    ) -> Step<NodeState> {
        let outcome = match self.solve_each_packed(problem, best, watch) {
            Ok(NodeState::Open) => self.solve_each(problem, best, watch),
            outcome => outcome,
        };
        match outcome {
            Ok(NodeState::Open) | Err(Stop::Memory) => {
                *self = Self::default();
                return Ok(NodeState::Open);
            }
            Ok(NodeState::Closed) => best.allow_no_gap(),
            Err(Stop::Time | Stop::Cancelled) => {}
        }
        statistics.note_labels(self.solver.take_piece_count() + std::mem::take(&mut self.packed.piece_count));
        outcome
    }

    fn solve_each_packed(&mut self, problem: &Problem, best: &mut Incumbent, watch: &Watch) -> Step<NodeState> {
        if !PackedChain::suits(problem) {
            return Ok(NodeState::Open);
        }

        self.values.assign(&best.values, watch)?;
        self.solved_cost = 0.0;
        for chain in 0..problem.chains.len() {
            match self.solve_one_packed(problem, chain, best, watch)? {
                Verdict::Solved(cost) => self.solved_cost += cost,
                Verdict::Infeasible => return Ok(NodeState::Closed),
                Verdict::TooBig => return Ok(NodeState::Open),
            }
            self.packed.store(&problem.chains[chain], &mut self.values);
        }
        best.offer(problem, &self.values);
        Ok(NodeState::Closed)
    }

    fn solve_one_packed(
        &mut self,
        problem: &Problem,
        chain: usize,
        best: &mut Incumbent,
        watch: &Watch,
    ) -> Step<Verdict> {
        let faces = &problem.chains[chain];
        let bound = match self.packed.relax(problem, faces, most_pieces(watch), watch)? {
            Verdict::Solved(bound) => bound,
            verdict => return Ok(verdict),
        };
        self.note_bound(problem, bound, watch);

        match self.packed.find_good_answer(problem, bound, watch)? {
            Verdict::Solved(0.0) => Ok(Verdict::Solved(0.0)),
            Verdict::Solved(cost) => {
                // A stop during the proof then still has this flow to show.
                self.packed.store(faces, &mut self.values);
                if chain + 1 == problem.chains.len() {
                    best.offer(problem, &self.values);
                }
                // The answer that set the ceiling is under it, so only rounding can lose it.
                let verdict = self.packed.solve_under(problem, cost, watch)?;
                Ok(if verdict == Verdict::Infeasible { Verdict::TooBig } else { verdict })
            }
            // Only narrow windows make a dead end, and they leave few enough values to try them all.
            Verdict::Infeasible => self.packed.solve_under(problem, f64::INFINITY, watch),
            Verdict::TooBig => Ok(Verdict::TooBig),
        }
    }

    fn solve_each(&mut self, problem: &Problem, best: &mut Incumbent, watch: &Watch) -> Step<NodeState> {
        self.values.assign(&best.values, watch)?;
        self.solved_cost = 0.0;
        for chain in 0..problem.chains.len() {
            match self.solve_one(problem, chain, best, watch)? {
                Verdict::Solved(cost) => self.solved_cost += cost,
                Verdict::Infeasible => return Ok(NodeState::Closed),
                Verdict::TooBig => return Ok(NodeState::Open),
            }
            self.row.store(&problem.chains[chain], self.solver.values(), &mut self.values);
        }
        best.offer(problem, &self.values);

        if !self.has_dead_freight(problem) {
            return Ok(NodeState::Closed);
        }
        self.note_bound(problem, 0.0, watch);
        Ok(NodeState::Open)
    }

    fn solve_one(&mut self, problem: &Problem, chain: usize, best: &mut Incumbent, watch: &Watch) -> Step<Verdict> {
        let faces = &problem.chains[chain];
        if self.row.load(problem, &problem.ranges, faces, |_| None, watch)?.is_exceeded() {
            return Ok(Verdict::TooBig);
        }

        match self.solver.solve_quickly(self.row.chain(), watch)? {
            Quick::Exact(verdict) => Ok(verdict),
            // The cost-to-go is then a poor guide, and the zones have a better one.
            Quick::Beam(Verdict::Infeasible | Verdict::TooBig) => Ok(Verdict::TooBig),
            Quick::Beam(Verdict::Solved(cost)) => {
                // A stop during the proof then still has the beam's flow to show.
                self.row.store(faces, self.solver.values(), &mut self.values);
                if chain + 1 == problem.chains.len() {
                    best.offer(problem, &self.values);
                }
                self.note_bound(problem, self.solver.first_bound(), watch);
                // The best answer would then most likely have some too, and prove nothing.
                if self.has_dead_freight(problem) { Ok(Verdict::TooBig) } else { self.improve_on(problem, cost, watch) }
            }
        }
    }

    /// Finds the best answer of a chain in which a beam has found one of this cost.
    fn improve_on(&mut self, problem: &Problem, ceiling: f64, watch: &Watch) -> Step<Verdict> {
        let chain = self.row.chain();
        let longest_curve = MOST_PIECE_PAIRS / (chain.pieces_per_edge() + 1);
        let first_core = CORE_PIECES_PER_DOUBLING * chain.faces().ilog2() as usize;
        let core = if chain.faces() > LONGEST_CHAIN_WITHOUT_TAILS { first_core } else { longest_curve };

        let mut focus = Focus { ceiling, core, longest_curve };
        loop {
            let verdict = self.solver.solve_under(chain, focus, most_pieces(watch), watch);
            self.note_bound(problem, self.solver.bound_so_far(), watch);
            match verdict? {
                Verdict::Solved(_) if self.solver.has_used_a_tail() => focus.core *= CORE_GROWTH,
                Verdict::Solved(cost) => return Ok(Verdict::Solved(cost)),
                // The answer that set the ceiling is under it, so only rounding can have lost it.
                Verdict::Infeasible | Verdict::TooBig => return Ok(Verdict::TooBig),
            }
        }
    }

    fn has_dead_freight(&self, problem: &Problem) -> bool {
        problem.freight.iter().any(|charge| charge.at(problem.terms[charge.term].value(&self.values)) > 0.0)
    }

    /// Tells the watch of the chains that are solved, and of a bound on the others.
    fn note_bound(&self, problem: &Problem, on_others: f64, watch: &Watch) {
        watch.note_bound(problem.bound_from((self.solved_cost + on_others) * (1.0 - REPORTED_BOUND_ROUNDING)));
    }
}

/// The pieces that one program's curves may take in all.
fn most_pieces(watch: &Watch) -> usize {
    watch.ledger().limit() / CHAIN_MEMORY_PARTS / size_of::<Piece>()
}
