//! One stage with setups and unit prices. With no limits, this is Wagner and Whitin's problem, and takes O(T log T)
//! comparisons for T periods.
//!
//! An order covers the demand of a run of whole periods. The cost of an order in a given period is a line in the total
//! demand covered so far. The cheapest way to reach a period is then the lower envelope of the earlier periods' lines
//! (Wagelmans, van Hoesel and Kolen).
//!
//! [`read`] takes the [`horizon`] straight from the grid's [`arcs`], and the [`recursion`] solves a *plain* stage on an
//! [`envelope`] of [`lines`]. Any other stage is [`netted`]: [`netting`] takes out its lower bounds and receipts, and
//! the same recursion or that for [`backlog`] solves what is left. Where those orders break the [`limits`], the stage
//! goes to the [`capacitated`] program, which makes [`pieces`] for each period, and prunes them by [`dominance`].

mod arcs;
mod backlog;
mod capacitated;
mod dominance;
mod envelope;
mod horizon;
mod limits;
mod lines;
mod netted;
mod netting;
mod pieces;
mod read;
mod recursion;
#[cfg(test)]
mod tests;

use super::answer::{Answer, SpecialCaseOutcome, Suitability};
use super::probe::Probe;
use crate::faces::ArcCosts;
use crate::model::{Grid, Layout};
use crate::runtime::{Halt, Monitor, Step};
use arcs::StageArcs;
use horizon::Horizon;
use netted::NettedStage;
use read::read_horizon;
use recursion::WagnerWhitin;
use std::hint::select_unpredictable;

/// The memory of the one-stage case, which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct OneStage {
    horizon: Horizon,
    recursion: WagnerWhitin,
    netted: NettedStage,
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
        let Some(arcs) = StageArcs::of(costs.grid, layout) else { return Ok(SpecialCaseOutcome::HandedOver) };
        if read_horizon(&mut self.horizon, layout, &arcs, costs, probe, monitor)? == Suitability::Unsuitable {
            return Ok(SpecialCaseOutcome::HandedOver);
        }

        let has_limits = layout.has_limits || self.horizon.has_closed_stock;
        let is_plain = !has_limits && arcs.backlog.is_none() && arcs.supply == layout.total_supply;
        if !is_plain {
            let answer = self.netted.solve(&mut self.horizon, costs.grid, &arcs, flow, monitor)?;
            return Ok(answer.map_or(SpecialCaseOutcome::HandedOver, SpecialCaseOutcome::Solved));
        }
        let answer = self.solve_unlimited(costs.grid, &arcs, flow, monitor)?;
        let Some(answer) = answer else { return Ok(SpecialCaseOutcome::HandedOver) };
        let cost = self.write_stocks(costs.grid, layout, &arcs, flow);
        Ok(SpecialCaseOutcome::Solved(answer.with_cost(cost)))
    }

    /// Writes the optimal orders of a plain stage to `flow`. Returns `None` if the demand cannot be met.
    #[inline]
    fn solve_unlimited(
        &mut self,
        grid: &Grid,
        arcs: &StageArcs,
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

    /// Writes the stocks that follow from the orders in `flow`, and returns the cost of the whole flow.
    #[inline]
    fn write_stocks(&self, grid: &Grid, layout: &Layout, arcs: &StageArcs, flow: &mut [i64]) -> f64 {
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
