//! A bound on what a face and all after it will cost, which knows every setup and leaves out only multiples and dead
//! freight. It is the plain program, run backward on the curves alone.

use crate::math::{Piece, curve};
use crate::runtime::{Jagged, Monitor, Step};
use crate::search::chain::ChainCosts;
use crate::search::chain::cost_to_go::rounding_share;
use crate::search::chain::forward_pass::ChainOutcome;
use crate::search::chain::solver::{ChainSolver, QuickOutcome};
use crate::tuning::chain::RELAXED_CEILING_MARGIN_SHARE;

#[derive(Debug, Default)]
pub(super) struct RelaxedCostToGo {
    /// It leaves out values through which the whole chain would cost more than this.
    pub ceiling: f64,
    /// The chain from its last face to its first. Values are negated too, so that each edge keeps its curve.
    reversed: ChainCosts,
    solver: ChainSolver,
    /// By face.
    bounds: Jagged<Piece>,
}

impl RelaxedCostToGo {
    /// Guesses a ceiling, and returns the outcome on the curves alone. Its cost is a bound on the chain.
    pub fn build(&mut self, chain: &ChainCosts, monitor: &Monitor) -> Step<ChainOutcome> {
        self.reverse(chain, monitor)?;
        self.ceiling = f64::INFINITY;
        match self.solver.solve_quickly(&self.reversed, monitor)? {
            QuickOutcome::Exact(outcome) => self.take_bounds(outcome, monitor),
            QuickOutcome::Beam(ChainOutcome::Solved(cost)) => {
                self.rebuild(cost + RELAXED_CEILING_MARGIN_SHARE * (cost - self.solver.first_bound()).max(0.0), monitor)
            }
            QuickOutcome::Beam(ChainOutcome::NoAnswer | ChainOutcome::TooManyPieces) => {
                self.rebuild(f64::INFINITY, monitor)
            }
        }
    }

    /// Builds it under another ceiling. The first one must have been finite.
    pub fn rebuild(&mut self, ceiling: f64, monitor: &Monitor) -> Step<ChainOutcome> {
        self.ceiling = ceiling;
        let outcome = self.solver.solve_under(&self.reversed, ceiling, |_| {}, monitor)?.given_answer_under(ceiling);
        self.take_bounds(outcome, monitor)
    }

    /// By the face's value.
    pub fn starting_at(&self, face: usize) -> &[Piece] {
        &self.bounds[face]
    }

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
