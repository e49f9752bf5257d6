//! One stage with setups, unit prices and no limits: Wagner and Whitin's problem, in O(T log T).
//!
//! An order covers the demand of a run of whole periods. Seen from the period that it is placed in, its
//! cost is a line in the total demand covered so far. The cheapest way to reach a period is then the
//! lower envelope of the earlier periods' lines (Wagelmans, van Hoesel and Kolen).
//!
//! `read` takes the `horizon` straight from the grid, and the `recursion` solves it on an `envelope` of `lines`.

mod envelope;
mod horizon;
mod lines;
mod read;
mod recursion;

use super::answer::{Attempt, Suitability};
use super::probe::Probe;
use crate::faces::ArcCosts;
use crate::model::{Grid, Layout};
use crate::runtime::{Halt, Watch};
use horizon::Horizon;
use read::{ArcRows, read_horizon};
use recursion::Recursion;

#[derive(Debug, Default)]
pub(super) struct OneStage {
    horizon: Horizon,
    recursion: Recursion,
}

impl OneStage {
    /// Writes the optimum of a grid of two rows to `flow`, which holds zeros. The answer's cost is that above no flow.
    pub fn solve(
        &mut self,
        layout: &Layout,
        costs: &mut ArcCosts,
        probe: &mut Probe,
        flow: &mut [i64],
        watch: &Watch,
    ) -> Result<Attempt, Halt> {
        let Some(arcs) = ArcRows::of(costs.grid, layout) else { return Ok(Attempt::Declined) };
        if read_horizon(&mut self.horizon, layout, &arcs, costs, probe, watch)? == Suitability::Unsuitable {
            return Ok(Attempt::Declined);
        }

        let Some(mut least) = self.recursion.least_cost(&self.horizon, watch)? else { return Ok(Attempt::Declined) };
        if !least.proves_optimum() {
            self.horizon.close_dear_periods();
            least = self.recursion.least_cost(&self.horizon, watch)?.unwrap_or(least);
        }

        let cost = self.write_flow(costs.grid, layout, &arcs, flow);
        Ok(Attempt::Answered(least.with_cost(cost)))
    }

    /// Writes the recursion's orders and the stocks that follow from them, and returns what they cost.
    #[inline]
    fn write_flow(&self, grid: &Grid, layout: &Layout, arcs: &ArcRows, flow: &mut [i64]) -> f64 {
        let periods = &self.horizon.periods[..];
        let mut cost = 0.0;
        self.recursion.for_each_order(periods, |period, quantity| {
            flow[arcs.orders.flow_index(grid, period)] = quantity;
            cost += periods[period].setup;
        });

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
            cost += data.price * quantity as f64 + data.holding * stock as f64;
        }
        cost
    }
}
