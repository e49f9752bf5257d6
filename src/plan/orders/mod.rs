//! Orders in the units of the search, and their way into the caller's quantities.
//!
//! With exact counts, an order is just its number of units. In a fine unit it carries traces of the slack, which
//! `refine` takes out. Either way, the simulation decides whether the orders are legal and what they cost. The part
//! `breakpoints` finds the limit or price break that a quantity lies near, for `refine` and for writing an order
//! without its rounding.

mod breakpoints;
mod refine;
#[cfg(test)]
mod tests;

pub(super) use refine::OrderRefiner;

use super::counting::CountedPlan;
use super::model::Plan;
use super::quantity::Counting;
use super::quantity::decimal::power_of_ten;
use super::simulation::{Reading, Simulated, Simulation};
use crate::Error;
use crate::runtime::{Buffer, Monitor, Step};

/// A plan's orders, and the stock that they lead to. Both are in units: orders by row and period, and stock by cell.
#[derive(Debug, Default)]
pub(super) struct OrderSchedule {
    pub orders: Buffer<i64>,
    stock: Buffer<i64>,
    refiner: OrderRefiner,
}

impl OrderSchedule {
    /// Takes all the memory that the schedule's other methods need, so that no limit can stop them.
    #[inline]
    pub fn make_room(&mut self, plan: &Plan, counting: Counting, monitor: &Monitor) -> Step {
        self.orders.resize(plan.buffer_length(), 0, monitor)?;
        self.stock.resize(plan.cells(), 0, monitor)?;
        if counting.is_exact() { Ok(()) } else { self.refiner.make_room(plan, monitor) }
    }

    /// Works out the stock as the grid counts it, less the slack.
    pub fn work_out_stock(&mut self, counted: &CountedPlan) {
        let plan = counted.plan;
        for (stage, stock) in self.stock.chunks_mut(plan.periods()).enumerate() {
            // Until the walk below reaches a period, its stock holds what arrives in it.
            stock.fill(0);
            for feeder in plan.feeders(stage) {
                for (release, &order) in plan.row_of(&self.orders, feeder).iter().enumerate() {
                    if let Some(arrived) = stock.get_mut(plan.rows[feeder].arrival(release)) {
                        *arrived = arrived.saturating_add(order);
                    }
                }
            }

            let drawn = (stage + 1 < plan.stages()).then(|| plan.row_of(&self.orders, stage + 1));
            let mut net_inflow = 0_i64;
            for (period, (stock, cell)) in stock.iter_mut().zip(counted.stage_cells(stage)).enumerate() {
                net_inflow = net_inflow.saturating_add(*stock - drawn.map_or(0, |orders| orders[period]));
                *stock = cell.projected.saturating_add(net_inflow);
            }
        }
    }

    /// The stock that was worked out last.
    pub fn stock(&self) -> &[i64] {
        &self.stock
    }

    /// Gives the orders to a simulation as quantities, and runs it.
    #[inline]
    pub fn simulate(&mut self, counted: &CountedPlan, simulation: &mut Simulation) -> Result<Simulated, Error> {
        let CountedPlan { plan, counting, .. } = *counted;
        if let Some(places) = plan.decimal_places().filter(|&places| counting.unit.parts == power_of_ten(places)) {
            for (quantity, &order) in simulation.orders.iter_mut().zip(self.orders.iter()) {
                *quantity = counting.unit.quantity(order);
            }
            return simulation.run(plan, Reading::Decimals { places });
        }

        self.write_quantities(counted, &mut simulation.orders);
        if !counting.is_exact() {
            let order_slack = counting.unit.quantity(counting.order_slack(plan.stages()));
            self.refiner.refine(plan, &mut simulation.orders, |stage| order_slack / plan.rows[stage].scale);
        }
        simulation.run(plan, Reading::FullPrecision)
    }

    /// Turns each order from units into a quantity in its row's own unit, without the traces of rounding.
    fn write_quantities(&self, &CountedPlan { plan, counting, .. }: &CountedPlan, quantities: &mut [f64]) {
        let by_row = self.orders.chunks(plan.periods()).zip(quantities.chunks_mut(plan.periods()));
        for (row, (orders, quantities)) in plan.rows.iter().zip(by_row) {
            quantities.fill(0.0);
            for (period, &order) in orders.iter().enumerate().filter(|&(_, &order)| order > 0) {
                let quantity = row.order_counting(counting, period).unit.quantity(order);
                quantities[period] = breakpoints::tidied(row, period, quantity, 0.0);
            }
        }
    }
}

/// Turns each order from a quantity into the nearest number of units, up to one more than any grid can hold.
pub(super) fn count_orders(plan: &Plan, counting: Counting, quantities: &[f64], orders: &mut [i64]) {
    let by_row = quantities.chunks(plan.periods()).zip(orders.chunks_mut(plan.periods()));
    for (row, (quantities, orders)) in plan.rows.iter().zip(by_row) {
        for (period, (&quantity, order)) in quantities.iter().zip(orders).enumerate() {
            let count = || row.order_counting(counting, period).count_order(quantity);
            *order = if quantity > 0.0 { count().min(counting.largest_supply + 1) } else { 0 };
        }
    }
}
