//! The result of a solve: its status, objective and bound, or the reason why there is no optimum.

use crate::faces::Cut;
use crate::model::{ArcId, SetupFixing};
use crate::runtime::Stop;
use crate::search::Statistics;

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The bound meets the objective, within 1e-9 relative, or within the rounding of costs that cancel.
    Optimal = 1,
    /// No flow meets the supplies, bounds and rules.
    Infeasible = 2,
    /// The bound is within the gap that the caller allowed. A plan can also end with this status when no gap was set,
    /// where rounding leaves its proof short. Its orders are then still legal, and the bound says how much cheaper any
    /// others could be (see "Numbers" in `docs/planning.md`).
    WithinGap = 3,
    /// The time limit stopped the solve, with the best flow and bound so far.
    TimeLimit = 4,
    /// The memory limit stopped the solve, with the best flow and bound so far.
    MemoryLimit = 5,
    /// The cancel token or the progress callback stopped the solve, with the best flow and bound so far.
    Cancelled = 6,
    /// An unlimited cycle lowers the cost without end.
    Unbounded = 7,
    /// No flow is cheaper than the caller's cutoff.
    Cutoff = 8,
    /// Networks only: the search ended by itself, with the best orders that it found and a true bound. There may be no
    /// orders, if it found none and could not prove that there are none.
    Unproved = 9,
}

impl Status {
    /// Whether a search with orders ran to its end, and no limit stopped it.
    pub(crate) fn is_finished(self) -> bool {
        matches!(self, Self::Optimal | Self::WithinGap)
    }
}

impl From<Stop> for Status {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Time => Self::TimeLimit,
            Stop::Memory => Self::MemoryLimit,
            Stop::Cancelled => Self::Cancelled,
        }
    }
}

/// How a solve of a grid ended. The flow itself stays in the engine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Solution {
    pub status: Status,
    /// The true cost of the flow, if there is one.
    pub objective: Option<f64>,
    /// A lower bound on the cost of every flow.
    pub bound: f64,
    pub statistics: Statistics,
}

impl Solution {
    pub fn new(status: Status, objective: Option<f64>, bound: f64) -> Self {
        Self { status, objective, bound, statistics: Statistics::default() }
    }

    pub fn infeasible() -> Self {
        Self::new(Status::Infeasible, None, f64::INFINITY)
    }

    /// Applies the caller's cutoff, by dropping a flow that costs `cutoff` or more. The status becomes
    /// [`Status::Cutoff`] if that flow was optimal or the bound has reached the cutoff, because no flow is cheaper
    /// then.
    #[inline]
    pub fn cut_off_at(self, cutoff: f64) -> Self {
        let is_answer = self.status != Status::Cutoff && self.objective.is_some_and(|objective| objective < cutoff);
        match self.status {
            _ if is_answer || cutoff == f64::INFINITY => self,
            Status::Infeasible | Status::Unbounded => self,
            status if matches!(status, Status::Optimal | Status::Cutoff) || self.bound >= cutoff => {
                Self { status: Status::Cutoff, objective: None, bound: self.bound.max(cutoff), ..self }
            }
            _ => Self { objective: None, ..self },
        }
    }

    pub(super) fn without_optimum(reason: &NoOptimum) -> Self {
        match reason {
            NoOptimum::Cycle(_) => Self::new(Status::Unbounded, None, f64::NEG_INFINITY),
            NoOptimum::Cut(_) | NoOptimum::ArcRules(_) | NoOptimum::Fixing(..) | NoOptimum::OrderRules => {
                Self::infeasible()
            }
        }
    }
}

/// How a solve ends when no limit stops it.
pub(super) enum Ending {
    /// The solve has a flow that is optimal or within the caller's gap, or else a bound at the caller's cutoff.
    Solved(Solution),
    /// The grid is infeasible or unbounded.
    NoOptimum(NoOptimum),
}

/// Why a grid has no optimum.
#[derive(Debug)]
pub(crate) enum NoOptimum {
    /// The vertices on one side of this cut need more than can reach them.
    Cut(Cut),
    /// This arc's order rules allow no flow within its bounds.
    ArcRules(ArcId),
    /// This fixing of this arc's setup leaves the arc no flow.
    Fixing(ArcId, SetupFixing),
    /// The bounds alone allow a flow, but the order rules do not.
    OrderRules,
    /// This arc lies on a cycle that lowers the cost without end.
    Cycle(ArcId),
}

#[cfg(test)]
mod tests;
