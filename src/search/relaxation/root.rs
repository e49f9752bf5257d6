//! The linear relaxation of a whole problem, without the values that alone cost more than a better flow could.

use super::Relaxation;
use crate::faces::{ByFace, ByTerm, ListsByTerm, Problem};
use crate::math::{Interval, Piece};
use crate::runtime::{Monitor, Step};
use crate::search::propagation::{propagate, remove_values_above};

/// Solves the root's relaxation, and holds the ranges and the reduced costs that the rest of the search works on.
#[derive(Debug, Default)]
pub(crate) struct RootRelaxation {
    ranges: ByTerm<Interval>,
    /// The problem's costs, without the values that cost more than the ceiling.
    kept_costs: ListsByTerm<Piece>,
    relaxation: Relaxation,
}

impl RootRelaxation {
    /// Returns a lower bound on the flows in which no term costs more than `ceiling`. An infinite bound means that
    /// there is no such flow, and the other results must then not be read.
    pub fn solve(&mut self, problem: &Problem, ceiling: f64, monitor: &Monitor) -> Step<f64> {
        self.ranges.assign(&problem.ranges, monitor)?;
        remove_values_above(&problem.costs, &self.ranges, ceiling, &mut self.kept_costs, monitor)?;
        if propagate(problem, &self.kept_costs, &mut self.ranges, monitor)?.is_closed() {
            return Ok(f64::INFINITY);
        }
        self.relaxation.solve(problem, &self.kept_costs, &self.ranges, monitor)
    }

    /// A propagated range for each term. The ranges hold every flow in which no term costs more than the ceiling.
    pub fn ranges(&self) -> &ByTerm<Interval> {
        &self.ranges
    }

    /// The value of each face in the relaxation's answer, which may break the order rules.
    pub fn values(&self) -> &ByFace<i64> {
        self.relaxation.values()
    }

    /// The reduced cost of each term, which is never negative. A flow within the ceiling costs the bound plus their
    /// sum.
    pub fn reduced_costs(&self) -> &ListsByTerm<Piece> {
        self.relaxation.reduced_costs()
    }

    /// For each term, the slope that was added to its cost to give its reduced cost.
    pub fn tilts(&self) -> &ByTerm<f64> {
        &self.relaxation.tilts
    }
}
