//! One stage with setups and unit prices. With no limits, this is Wagner and Whitin's problem, and takes O(T log T)
//! comparisons for T periods.
//!
//! An order covers the demand of a run of whole periods. The cost of an order in a given period is a line in the total
//! demand covered so far. The cheapest way to reach a period is then the lower envelope of the earlier periods' lines
//! (Wagelmans, van Hoesel and Kolen).
//!
//! [`read`] takes the [`horizon`] straight from the grid, and the [`recursion`] solves it on an [`envelope`] of
//! [`lines`]. Where those orders break the [`limits`], a short horizon goes to the [`capacitated`] program, whose step
//! from one period to the next is in [`pieces`].

mod capacitated;
mod envelope;
mod horizon;
mod limits;
mod lines;
mod pieces;
mod read;
mod recursion;
#[cfg(test)]
mod tests;

use super::answer::{Answer, SpecialCaseOutcome, Suitability};
use super::probe::Probe;
use crate::faces::ArcCosts;
use crate::mechanism::Mechanism;
use crate::model::{Grid, Layout};
use crate::runtime::{Buffer, Halt, Monitor, Step};
use capacitated::CapacitatedProgram;
use horizon::Horizon;
use limits::StageLimits;
use read::{ArcRows, read_horizon};
use recursion::WagnerWhitin;
use std::hint::select_unpredictable;

/// The memory of the one-stage case, which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct OneStage {
    horizon: Horizon,
    recursion: WagnerWhitin,
    limits: StageLimits,
    capacitated: CapacitatedProgram,
    /// The order of each period, where the orders must be checked against limits before they are written.
    orders: Buffer<i64>,
}

impl OneStage {
    /// Writes the optimum of a grid of two rows to `flow`, which must hold zeros. The answer's cost leaves out what an
    /// oracle charges for no flow.
    pub fn solve(
        &mut self,
        layout: &Layout,
        costs: &mut ArcCosts,
        probe: &mut Probe,
        flow: &mut [i64],
        monitor: &Monitor,
    ) -> Result<SpecialCaseOutcome, Halt> {
        let Some(arcs) = ArcRows::of(costs.grid, layout) else { return Ok(SpecialCaseOutcome::HandedOver) };
        if read_horizon(&mut self.horizon, layout, &arcs, costs, probe, monitor)? == Suitability::Unsuitable {
            return Ok(SpecialCaseOutcome::HandedOver);
        }

        let answer = if layout.has_limits {
            self.solve_within_limits(costs.grid, &arcs, layout.total_supply, flow, monitor)?
        } else {
            self.solve_unlimited(costs.grid, &arcs, flow, monitor)?
        };
        let Some(answer) = answer else { return Ok(SpecialCaseOutcome::HandedOver) };
        let cost = self.write_stocks(costs.grid, layout, &arcs, flow);
        Ok(SpecialCaseOutcome::Solved(answer.with_cost(cost)))
    }

    /// Writes the optimal orders of a stage with no limits to `flow`. Returns `None` if the demand cannot be met.
    #[inline]
    fn solve_unlimited(
        &mut self,
        grid: &Grid,
        arcs: &ArcRows,
        flow: &mut [i64],
        monitor: &Monitor,
    ) -> Step<Option<Answer>> {
        let Some(mut least) = self.recursion.least_cost(&self.horizon, monitor)? else { return Ok(None) };
        if !least.proves_optimum() {
            self.horizon.close_dear_periods();
            least = self.recursion.least_cost(&self.horizon, monitor)?.unwrap_or(least);
        }
        let write = |period, quantity| flow[arcs.orders.flow_index(grid, period)] = quantity;
        self.recursion.for_each_order(&self.horizon.periods, write);
        Ok(Some(least))
    }

    /// Writes the optimal orders of a stage with limits to `flow`, or returns `None` to hand over. The optimum without
    /// the limits is tried first, because it often keeps to them.
    #[inline(never)]
    fn solve_within_limits(
        &mut self,
        grid: &Grid,
        arcs: &ArcRows,
        total: i64,
        flow: &mut [i64],
        monitor: &Monitor,
    ) -> Step<Option<Answer>> {
        let Self { horizon, recursion, limits, capacitated, orders } = self;
        let count = horizon.periods.len();
        if limits.read(grid, arcs, &horizon.periods, monitor)? == Suitability::Unsuitable {
            return Ok(None);
        }
        // The memory is reserved even if it is not used now, so that a later solve whose costs make the limits bind
        // allocates nothing.
        let suitability = capacitated.reserve(count, total, monitor)?;
        orders.reset(count, 0, monitor)?;

        let Some(mut least) = recursion.least_cost(horizon, monitor)? else { return Ok(None) };
        recursion.for_each_order(&horizon.periods, |period, quantity| orders[period] = quantity);
        if !limits.allow(orders) {
            if suitability == Suitability::Unsuitable || !monitor.may_use(Mechanism::CapacitatedStage) {
                return Ok(None);
            }
            let Some(within) = capacitated.least_cost(horizon, limits, monitor)? else { return Ok(None) };
            capacitated.write_orders(limits, orders);
            limits.move_to_extreme_point(orders);
            least = within;
        }

        for (period, &quantity) in orders.iter().enumerate() {
            flow[arcs.orders.flow_index(grid, period)] = quantity;
        }
        Ok(Some(least))
    }

    /// Writes the stocks that follow from the orders in `flow`, and returns the cost of the whole flow.
    #[inline]
    fn write_stocks(&self, grid: &Grid, layout: &Layout, arcs: &ArcRows, flow: &mut [i64]) -> f64 {
        let periods = &self.horizon.periods[..];
        let mut setups = 0.0;
        let mut cost = 0.0;
        let mut unordered = layout.total_supply;
        let mut stock = 0;
        for (period, data) in periods.iter().enumerate() {
            let quantity = flow[arcs.orders.flow_index(grid, period)];
            unordered -= quantity;
            stock += quantity - data.demand;
            if period + 1 < periods.len() {
                flow[arcs.supplier_stock.flow_index(grid, period)] = unordered;
                flow[arcs.stock.flow_index(grid, period)] = stock;
            }
            setups += select_unpredictable(quantity > 0, data.setup, 0.0);
            cost += data.price * quantity as f64 + data.holding * stock as f64;
        }
        setups + cost
    }
}
