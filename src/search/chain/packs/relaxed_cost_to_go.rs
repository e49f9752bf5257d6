//! The relaxed cost-to-go: a lower bound on what a face and all later faces will cost, in the program for packs.
//!
//! The bound comes from the plain program, run backward on the true curves. So it counts every setup, and leaves out
//! only the multiples and the dead freight. Unlike the convex cost-to-go, it includes the face's own curve.

use crate::math::{Piece, curve};
use crate::runtime::{Jagged, Monitor, Step};
use crate::search::chain::ChainCosts;
use crate::search::chain::cost_to_go::rounding_share;
use crate::search::chain::forward_pass::ChainOutcome;
use crate::search::chain::solver::{ChainSolver, QuickOutcome};
use crate::tuning::chain::RELAXED_CEILING_MARGIN_SHARE;

/// For each face of a chain, a lower bound on the cost of that face and all later ones.
#[derive(Debug, Default)]
pub(super) struct RelaxedCostToGo {
    /// The bounds may leave out the values through which the whole chain would cost more than this ceiling.
    pub ceiling: f64,
    /// The chain from its last face to its first. The faces' values are negated too, so that each edge keeps its curve.
    reversed: ChainCosts,
    solver: ChainSolver,
    /// List `k` is the bound for face `k`, by that face's value.
    bounds: Jagged<Piece>,
}

impl RelaxedCostToGo {
    /// Builds the bounds for a chain, under a guessed ceiling if they need pruning. Returns the outcome on the curves
    /// alone, whose cost is a lower bound on the chain with its packs.
    pub fn build(&mut self, chain: &ChainCosts, monitor: &Monitor) -> Step<ChainOutcome> {
        self.reverse(chain, monitor)?;
        self.ceiling = f64::INFINITY;
        match self.solver.solve_quickly(&self.reversed, monitor)? {
            QuickOutcome::Exact(outcome) => self.take_bounds(outcome, monitor),
            QuickOutcome::Beam(ChainOutcome::Solved(cost)) => {
                let hidden_by_hulls = (cost - self.solver.first_bound()).max(0.0);
                self.rebuild(cost + RELAXED_CEILING_MARGIN_SHARE * hidden_by_hulls, monitor)
            }
            QuickOutcome::Beam(ChainOutcome::NoAnswer | ChainOutcome::TooManyPieces) => {
                self.rebuild(f64::INFINITY, monitor)
            }
        }
    }

    /// Builds the bounds under another ceiling. The last `build` must have run a beam search, as it has whenever it
    /// left a finite ceiling.
    pub fn rebuild(&mut self, ceiling: f64, monitor: &Monitor) -> Step<ChainOutcome> {
        self.ceiling = ceiling;
        let outcome = self.solver.solve_under(&self.reversed, ceiling, |_| {}, monitor)?;
        self.take_bounds(outcome.given_answer_under(ceiling), monitor)
    }

    /// A lower bound on the cost of `face` and all later faces, by the value of `face`.
    pub fn starting_at(&self, face: usize) -> &[Piece] {
        &self.bounds[face]
    }

    /// Copies the bounds out of the solver's last pass, and lowers the cost in its `outcome` to allow for rounding.
    fn take_bounds(&mut self, outcome: ChainOutcome, monitor: &Monitor) -> Step<ChainOutcome> {
        let ChainOutcome::Solved(cost) = outcome else { return Ok(outcome) };
        let faces = self.reversed.faces();
        self.bounds.clear();
        for face in (0..faces).rev() {
            self.bounds.items.extend(self.solver.cost_up_to(face).iter().rev().map(Piece::mirrored), monitor)?;
            self.bounds.close(monitor)?;
        }
        Ok(ChainOutcome::Solved(cost * (1.0 - rounding_share(faces))))
    }

    /// Sets `reversed` to `chain` taken from its last face to its first.
    fn reverse(&mut self, chain: &ChainCosts, monitor: &Monitor) -> Step {
        let ChainCosts { own, edges, lattices } = &mut self.reversed;
        own.clear();
        edges.clear();
        lattices.assign(&chain.lattices, monitor)?;
        for face in (0..chain.faces()).rev() {
            own.items.extend(chain.own[face].iter().rev().map(Piece::mirrored), monitor)?;
            own.close(monitor)?;
            if face + 1 < chain.faces() {
                edges.push(&chain.edges[face + 1], monitor)?;
            } else {
                edges.push(&[Piece::line(curve::hull(&own[0]), 0.0, |_| 0.0)], monitor)?;
            }
        }
        Ok(())
    }
}
