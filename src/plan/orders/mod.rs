//! Orders in units, and what becomes of them: they are snapped, simulated, and written as quantities.
//!
//! The solver's orders and the caller's go through the same simulation, which knows nothing of the grid.

mod exceptions;
mod given;
mod simulate;
mod snap;

pub use exceptions::{Exception, ExceptionKind};
pub(super) use given::GivenOrders;

use super::counting::{CountedPlan, PlanCosts};
use super::model::Plan;
use super::quantity::Unit;
use super::quantity::tolerance::NOISE;
use crate::Error;
use crate::runtime::{Buffer, Step, Watch};

/// A plan's orders, and the stock that they lead to. Both are in units: orders by row and period, and stock by cell.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    pub orders: Buffer<i64>,
    stock: Buffer<i64>,
}

impl Schedule {
    #[inline]
    pub fn make_room(&mut self, plan: &Plan, watch: &Watch) -> Step {
        self.orders.resize(plan.buffer_length(), 0, watch)?;
        self.stock.resize(plan.cells(), 0, watch)
    }

    /// Takes the traces of the slack out of the orders.
    pub fn snap(&mut self, counted: &CountedPlan) {
        snap::snap_orders(counted.plan, counted.counting, &mut self.orders);
    }

    /// Works out the stock, checks every rule to within `leeway` units, and returns the costs.
    #[inline]
    pub fn simulate(&mut self, counted: &CountedPlan, leeway: i64) -> Result<PlanCosts, Error> {
        simulate::simulate(counted, leeway, &self.orders, &mut self.stock)
    }

    /// The stock of the last simulation.
    pub fn stock(&self) -> &[i64] {
        &self.stock
    }

    /// Writes the orders as quantities. One that meets a rule is written as that rule's own double, so that the
    /// caller's comparisons agree with ours.
    pub fn write_orders(&self, counted: &CountedPlan, quantities: &mut [f64]) {
        let CountedPlan { plan, counting, .. } = *counted;
        if plan.is_decimal() {
            return write_exactly(counting.unit, &self.orders, quantities);
        }

        let by_row = self.orders.chunks(plan.periods()).zip(quantities.chunks_mut(plan.periods()));
        for (row, (orders, quantities)) in plan.rows.iter().zip(by_row) {
            let unit = row.counting(counting).unit;
            let order_slack = unit.quantity(counting.order_slack(plan.stages()));
            for (period, (&order, written)) in orders.iter().zip(quantities).enumerate() {
                let quantity = unit.quantity(order);
                let reach = order_slack + NOISE * quantity;
                let target = if order > 0 { snap::target_near(row, period, quantity, reach) } else { None };
                *written = target.unwrap_or(quantity);
            }
        }
    }

    /// Writes the stock of the last simulation as quantities. A further supplier's is 0.
    pub fn write_stock(&self, counted: &CountedPlan, quantities: &mut [f64]) {
        let plan = counted.plan;
        quantities[plan.cells()..plan.buffer_length()].fill(0.0);
        if counted.counting.is_exact() && !plan.has_usage() {
            return write_exactly(counted.counting.unit, &self.stock, quantities);
        }

        let by_stage = self.stock.chunks(plan.periods()).zip(quantities.chunks_mut(plan.periods()));
        for (stage, (stock, quantities)) in by_stage.enumerate() {
            let quantity = stock_quantity(counted, stage);
            quantities.iter_mut().zip(stock).for_each(|(written, &count)| *written = quantity(count));
        }
    }
}

/// A function from a count of a stage's stock to its quantity, without the traces of the slack or of the usage.
fn stock_quantity(&CountedPlan { plan, counting, .. }: &CountedPlan, stage: usize) -> impl Fn(i64) -> f64 + use<> {
    let unit = plan.rows[stage].counting(counting).unit;
    let slack = unit.quantity(counting.order_slack(plan.stages()));
    move |count| {
        let quantity = unit.quantity(count);
        snap::round_number_near(quantity, slack + NOISE * quantity.abs()).unwrap_or(quantity)
    }
}

fn write_exactly(unit: Unit, counts: &[i64], quantities: &mut [f64]) {
    for (quantity, &count) in quantities.iter_mut().zip(counts) {
        *quantity = unit.quantity(count);
    }
}
