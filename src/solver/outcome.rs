//! What a solve ends with.

use crate::engine::{NoOptimum, Solution, Status};
use crate::faces::Cut;
use crate::model::{ArcId, SetupFixing};
use crate::network::NetworkConflict;
use crate::plan::{Conflict, PlanCosts, PlanSolution};
use crate::runtime::MemoryBudget;
use crate::search::Statistics;
use std::fmt;

/// The result of a solve that was not refused.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// How the solve ended.
    pub status: Status,
    /// The true cost of the flow that was written, or `None` if none was.
    pub objective: Option<f64>,
    /// A lower bound on the cost of every flow: infinity if there is no flow, and minus infinity if nothing is known.
    pub bound: f64,
    /// For a plan, the parts of the objective. A network's are in its [report](crate::Solver::network_report).
    pub plan_costs: Option<PlanCosts>,
    /// The work that the solve took.
    pub statistics: Statistics,
    /// For a plan with a lookahead, what the further periods cost. The objective and the bound both leave it out.
    pub(super) further_cost: f64,
}

impl Outcome {
    #[inline]
    pub(super) fn of_solution(Solution { status, objective, bound, statistics }: Solution) -> Self {
        Self { status, objective, bound, plan_costs: None, statistics, further_cost: 0.0 }
    }

    #[inline]
    pub(super) fn of_plan(PlanSolution { status, costs, bound, statistics, further_cost }: PlanSolution) -> Self {
        Self { status, objective: costs.map(|costs| costs.total()), bound, plan_costs: costs, statistics, further_cost }
    }

    /// The objective, with the cost of any further periods.
    pub(super) fn objective_with_lookahead(&self) -> Option<f64> {
        self.objective.map(|objective| objective + self.further_cost)
    }

    /// The bound on the cost of the plan's own periods and any further ones together.
    pub(super) fn bound_with_lookahead(&self) -> f64 {
        self.bound + self.further_cost
    }

    /// Records the most memory that was in use since the solve began.
    #[inline]
    pub(super) fn with_peak_bytes(mut self, memory_budget: &MemoryBudget) -> Self {
        self.statistics.peak_bytes = memory_budget.peak() as u64;
        self
    }
}

/// Why there is no optimum. It prints as a sentence.
#[derive(Debug)]
#[non_exhaustive]
pub enum Explanation {
    /// The vertices of the cut need more than can reach them.
    Cut(Cut),
    /// This arc's order rules allow no flow within its bounds.
    ArcRules(ArcId),
    /// The bounds alone allow a flow, but the order rules do not.
    OrderRules,
    /// This arc lies on a cycle that lowers the cost without end.
    Cycle(ArcId),
    /// A plan cannot be met.
    Plan(Conflict),
    /// A network cannot be met.
    Network(NetworkConflict),
    /// This fixing of this arc's setup leaves the arc no flow.
    Fixing(ArcId, SetupFixing),
}

impl From<NoOptimum> for Explanation {
    fn from(reason: NoOptimum) -> Self {
        match reason {
            NoOptimum::Cut(cut) => Self::Cut(cut),
            NoOptimum::ArcRules(arc) => Self::ArcRules(arc),
            NoOptimum::Fixing(arc, fixing) => Self::Fixing(arc, fixing),
            NoOptimum::OrderRules => Self::OrderRules,
            NoOptimum::Cycle(arc) => Self::Cycle(arc),
        }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Cut(cut) => cut.fmt(f),
            Self::ArcRules(arc) => write!(f, "the order rules of {arc} allow no flow within its bounds"),
            Self::Fixing(arc, SetupFixing::Closed) => {
                write!(f, "the setup of {arc} is fixed closed, but its lower bound is above 0")
            }
            Self::Fixing(arc, _) => {
                write!(f, "the setup of {arc} is fixed open, but its order rules allow no order within its bounds")
            }
            Self::OrderRules => f.write_str("the bounds allow a flow, but none meets the minimum orders and multiples"),
            Self::Cycle(arc) => write!(f, "{arc} lies on an unlimited cycle that lowers the cost without end"),
            Self::Plan(conflict) => conflict.fmt(f),
            Self::Network(conflict) => conflict.fmt(f),
        }
    }
}
