//! The size of each quantity's and each price's steps.
//!
//! Each quantity and each price has a positive *scale*. A quantity's step is its scale, divided by the scales of the
//! prices that it pays. A price's step is its scale, divided by the scales of the quantities that pay it. The iteration
//! converges with any scales, and does so soonest where each is about the distance that its number has to go. So the
//! scales grow with the solution: a cheap component that holds up a dear product has to reach that product's price.

use super::LinearProgram;
use crate::network::problem::{ItemId, Problem, ResourceId};
use crate::runtime::{Monitor, Step};
use crate::tuning::network::linear::*;

impl LinearProgram {
    /// Fits the sizes of the steps to the solution so far.
    pub(super) fn fit_step_sizes(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.find_scales(problem, monitor)?;
        let Self { terms, step_sizes: sizes, present: scales, .. } = self;
        sizes.copy_from(scales, monitor)?;

        // Until the last loops, the size of a price holds the sum of the scales of the quantities that pay it.
        sizes.capacity_prices.fill(0.0);
        for item in problem.items.ids() {
            monitor.spend(6 * problem.periods)?;
            let cells = problem.cells_of(item);
            for cell in cells.clone() {
                let earlier_stock = if cell > cells.start { scales.stock[cell - 1] } else { 0.0 };
                let later_price = if cell + 1 < cells.end { scales.unit_prices[cell + 1] } else { 0.0 };
                sizes.unit_prices[cell] = scales.stock[cell] + earlier_stock;
                sizes.stock[cell] /= scales.unit_prices[cell] + later_price;
            }
        }
        for slot in problem.slots.iter() {
            let order = problem.cell(slot.row, slot.release());
            let arrival = terms.orders[order].arrival;
            let mut paid = scales.unit_prices[arrival];
            sizes.unit_prices[arrival] += scales.orders[order];
            for draw in &problem.draws[slot.row] {
                let cell = problem.cell(draw.component, slot.release());
                paid += draw.quantity * scales.unit_prices[cell];
                sizes.unit_prices[cell] += draw.quantity * scales.orders[order];
            }
            for load in &problem.loads[slot.row] {
                let cell = problem.cell(load.resource, slot.release());
                paid += load.unit * scales.capacity_prices[cell];
                sizes.capacity_prices[cell] += load.unit * scales.orders[order];
            }
            sizes.orders[order] /= paid;
            monitor.spend(8 + 4 * (problem.draws[slot.row].len() + problem.loads[slot.row].len()))?;
        }

        let of_units = sizes.unit_prices.iter_mut().zip(scales.unit_prices.iter());
        let of_capacities = sizes.capacity_prices.iter_mut().zip(scales.capacity_prices.iter());
        for (size, scale) in of_units.chain(of_capacities) {
            *size = if *size > 0.0 { scale / *size } else { 0.0 };
        }
        Ok(())
    }

    /// Writes the scales to the present point, which is free between two runs.
    fn find_scales(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        let scales = &mut self.present;
        scales.copy_from(&self.solution, monitor)?;
        for (item, scale) in problem.scales.enumerated() {
            let rows = problem.items[item].rows.len();
            monitor.spend(3 * problem.periods * (1 + rows))?;
            for order in problem.rows_of(item).flat_map(|row| problem.cells_of(row)) {
                scales.orders[order] += scale.rate / rows as f64;
            }
            let usual_price = usual_price(problem, item);
            for cell in problem.cells_of(item) {
                let premium = (scales.unit_prices[cell] - scale.unit_value).abs();
                scales.stock[cell] = scale.rate + STOCK_SCALE_SHARE * scales.stock[cell].abs();
                scales.unit_prices[cell] = PRICE_SCALE_SHARE * usual_price + PREMIUM_SCALE * premium;
            }
        }

        for resource in problem.is_shared_order.ids() {
            monitor.spend(3 * problem.periods + 10 * problem.users[resource].len())?;
            let usual_price = usual_capacity_price(problem, resource);
            for cell in problem.cells_of(resource) {
                let is_limited = problem.resource_rules[cell].capacity < f64::INFINITY;
                let scale = PRICE_SCALE_SHARE * usual_price + PREMIUM_SCALE * scales.capacity_prices[cell];
                scales.capacity_prices[cell] = if is_limited { scale } else { 0.0 };
            }
        }
        Ok(())
    }
}

/// About the most that a unit of an item is worth where it is not scarce: its value, and what having it in stock costs
/// or saves for a part of the horizon. The price is positive.
pub(super) fn usual_price(problem: &Problem, item: ItemId) -> f64 {
    let scale = &problem.scales[item];
    let shortages = problem.stock_rules(problem.cell(item, problem.periods / 2)).shortages();
    let by_period = scale.echelon_holding_cost + shortages.iter().map(|shortage| shortage.price).sum::<f64>();
    scale.unit_value + HELD_SHARE * problem.periods as f64 * by_period
}

/// What it costs to use a unit of a resource's capacity earlier by a part of the horizon.
fn usual_capacity_price(problem: &Problem, resource: ResourceId) -> f64 {
    let loads = problem.users[resource].iter().map(|user| user.unit * problem.scales[problem.rows[user.row].item].rate);
    let load: f64 = loads.sum();
    if load > 0.0 { HELD_SHARE * problem.periods as f64 * problem.holding_rates[resource] / load } else { 0.0 }
}
