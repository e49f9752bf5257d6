//! What the solve of a plan answers.

use super::model::PlanCosts;
use crate::Error;
use crate::engine::{Solution, Status};
use crate::runtime::Halt;
use crate::search::Statistics;
use crate::tolerance::{BOUND_MARGIN, OPTIMAL_GAP};

/// How the solve of a plan ended. The orders themselves stay in the workspace.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlanSolution {
    pub status: Status,
    /// What the orders cost in their simulation, if there are any.
    pub costs: Option<PlanCosts>,
    /// A lower bound on the cost of all orders.
    pub bound: f64,
    pub statistics: Statistics,
    /// What the further periods of a lookahead cost. It has been taken off both the costs and the bound.
    pub further_cost: f64,
}

impl PlanSolution {
    /// The solution of a solve that a limit ended before it had orders. Its bound is 0, since no cost is negative.
    pub fn stopped(status: Status) -> Self {
        Self { status, costs: None, bound: 0.0, statistics: Statistics::default(), further_cost: 0.0 }
    }

    /// Turns a halt into a solution with no orders, if a limit was reached or the system refused memory. Any other
    /// failure stays an error.
    pub(super) fn after_halt(halt: Halt) -> Result<Self, Error> {
        Ok(Self::stopped(halt.into_stop()?.into()))
    }

    /// The solution for a grid on which the engine found no flow.
    pub(super) fn without_orders(on_grid: Solution) -> Self {
        Self { bound: on_grid.bound, statistics: on_grid.statistics, ..Self::stopped(on_grid.status) }
    }

    /// Takes the costs of the simulation in place of the grid's, and fits the bound to them.
    pub(super) fn with_costs(on_grid: Solution, costs: PlanCosts) -> Self {
        let total = costs.total();
        let lowest = if on_grid.status == Status::Optimal { total * (1.0 - OPTIMAL_GAP) } else { 0.0 };
        let bound = on_grid.bound.clamp(lowest, total * (1.0 - BOUND_MARGIN));
        Self { costs: Some(costs), bound, ..Self::without_orders(on_grid) }
    }

    /// Replaces the costs of the search's orders with those of other orders, and keeps the bound under them.
    pub(super) fn with_other_orders(self, costs: PlanCosts) -> Self {
        Self { costs: Some(costs), bound: self.bound.min(costs.total() * (1.0 - BOUND_MARGIN)), ..self }
    }

    /// Raises the bound to that of another search of the same plan, but keeps it under the cost of any orders.
    pub(super) fn with_bound_of_at_least(self, bound: f64) -> Self {
        let raised = Self { bound: self.bound.max(bound), ..self };
        self.costs.map_or(raised, |costs| raised.with_other_orders(costs))
    }

    /// Turns the solution of a longer plan into that of the plan's own periods, in which any orders cost `own_costs`.
    /// The bound keeps its distance from the cost. A finished search whose own periods cost `cutoff` or more counts as
    /// cut off.
    pub(super) fn for_own_periods(self, own_costs: Option<PlanCosts>, cutoff: f64) -> Self {
        let Some((whole, own)) = self.costs.zip(own_costs) else {
            // With no orders, nothing tells how much of the bound belongs to the plan's own periods.
            return if self.status == Status::Infeasible { self } else { Self { bound: 0.0, ..self } };
        };
        let is_cut_off = self.status == Status::WithinGap && own.total() >= cutoff;
        Self {
            status: if is_cut_off { Status::Cutoff } else { self.status },
            costs: own_costs,
            bound: own.total() - (whole.total() - self.bound),
            further_cost: whole.total() - own.total(),
            ..self
        }
    }

    /// Drops orders that cost `cutoff` or more, as [`Solution::cut_off_at`] does.
    #[inline]
    pub(super) fn cut_off_at(self, cutoff: f64) -> Self {
        let whole = Solution::new(self.status, self.costs.map(|costs| costs.total()), self.bound).cut_off_at(cutoff);
        Self { status: whole.status, costs: whole.objective.and(self.costs), bound: whole.bound, ..self }
    }

    pub fn has_orders(&self) -> bool {
        self.costs.is_some()
    }
}
