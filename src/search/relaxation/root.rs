//! The relaxation of a whole problem, without the values that a better flow cannot afford.

use super::Relaxation;
use crate::faces::{ByFace, ByTerm, ListsByTerm, Problem};
use crate::math::{Interval, Piece};
use crate::runtime::{Monitor, Step};
use crate::search::propagation::{keep_affordable, propagate};

#[derive(Debug, Default)]
pub(crate) struct RootRelaxation {
    ranges: ByTerm<Interval>,
    kept_costs: ListsByTerm<Piece>,
    relaxation: Relaxation,
}

impl RootRelaxation {
    /// Returns a lower bound on the flows in which no term costs more than `ceiling`.
    /// If it is infinite there are none, and nothing else to read.
    pub fn solve(&mut self, problem: &Problem, ceiling: f64, monitor: &Monitor) -> Step<f64> {
        self.ranges.assign(&problem.ranges, monitor)?;
        keep_affordable(&problem.costs, &self.ranges, ceiling, &mut self.kept_costs, monitor)?;
        if propagate(problem, &self.kept_costs, &mut self.ranges, monitor)?.is_closed() {
            return Ok(f64::INFINITY);
        }
        self.relaxation.solve(problem, &self.kept_costs, &self.ranges, monitor)
    }

    /// By term: propagated ranges that hold all of those flows.
    pub fn ranges(&self) -> &ByTerm<Interval> {
        &self.ranges
    }

    pub fn values(&self) -> &ByFace<i64> {
        self.relaxation.values()
    }

    pub fn reduced_costs(&self) -> &ListsByTerm<Piece> {
        self.relaxation.reduced_costs()
    }

    /// By term: the slope that its reduced cost has gained.
    pub fn tilts(&self) -> &ByTerm<f64> {
        &self.relaxation.tilts
    }
}
