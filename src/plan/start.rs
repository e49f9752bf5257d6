//! Orders that the caller already has. The search begins from them, and the answer is never worse.

use super::best_effort::compare_misses;
use super::counting::{Cells, PlanCosts};
use super::model::Plan;
use super::orders::{GivenOrders, Schedule};
use super::quantity::Counting;
use super::solution::PlanSolution;
use crate::engine::Status;
use crate::runtime::{Buffer, Step, Watch};
use std::cmp::Ordering;

/// The orders in a unit of their own, since they may be finer than any quantity of the plan.
#[derive(Debug, Default)]
pub(super) struct StartingOrders {
    cells: Cells,
    schedule: Schedule,
    /// The nearest orders in the unit of the search.
    rounded: Buffer<i64>,
}

impl StartingOrders {
    /// Returns their costs, unless they are too few or break the plan's rules. Only memory can stop that.
    pub fn price(&mut self, plan: &Plan, orders: &[f64], watch: &Watch) -> Option<PlanCosts> {
        let orders = orders.get(..plan.buffer_length())?;
        Watch::untimed(watch.ledger(), |watch| super::price(plan, orders, &mut self.cells, &mut self.schedule, watch))
            .ok()
    }

    /// The orders that have been priced, for a search that counts like this. Its grid checks them again.
    pub fn rounded(&mut self, plan: &Plan, orders: &[f64], counting: Counting, watch: &Watch) -> Step<Option<&[i64]>> {
        self.rounded.resize(plan.buffer_length(), 0, watch)?;
        let given = GivenOrders::new(plan, &orders[..plan.buffer_length()]);
        let counted = given.and_then(|given| given.count(counting, &mut self.rounded));
        Ok(counted.is_ok().then_some(&self.rounded))
    }

    /// Whether the orders that have been priced at `costs` are to take the place of a search's. They win a tie, so
    /// that replanning changes nothing without a gain.
    pub fn beat(
        &self,
        costs: PlanCosts,
        searched: &PlanSolution,
        plan: &Plan,
        cells: &Cells,
        found: &Schedule,
    ) -> bool {
        if matches!(searched.status, Status::Infeasible | Status::Cutoff) {
            return false;
        }
        let Some(found_costs) = searched.costs else { return true };
        match compare_misses([(&self.schedule, self.cells.of(plan)), (found, cells.of(plan))]) {
            // They can only seem to miss less than the optimum, by leaning on a backlog.
            Ordering::Less => searched.status != Status::Optimal,
            Ordering::Equal => costs.total() <= found_costs.total(),
            Ordering::Greater => false,
        }
    }

    /// Puts them in the place of these.
    pub fn swap(&mut self, cells: &mut Cells, schedule: &mut Schedule) {
        std::mem::swap(cells, &mut self.cells);
        std::mem::swap(schedule, &mut self.schedule);
    }
}
