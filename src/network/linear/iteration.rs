//! One iteration of the primal-dual hybrid gradient method.
//!
//! Each order and each stock moves toward what pays at the present prices. Each price then moves by what the quantities
//! would lack if they went as far again. Looking ahead in that way keeps the two from circling each other.

use super::LinearProgram;
use crate::math::{greater, lesser};
use crate::network::problem::{ItemId, Problem, RowId};
use crate::runtime::{Monitor, Step};

/// The work of one iteration, in units of about a nanosecond.
pub(super) fn work(problem: &Problem) -> usize {
    let links = problem.draws.items.len() + problem.loads.items.len();
    let by_period = 3 * problem.rows.len() + 6 * problem.items.len() + 3 * problem.is_shared_order.len() + links;
    by_period * (problem.periods + 4)
}

impl LinearProgram {
    /// Writes to the solution where one iteration leads from the present point.
    pub(super) fn iterate(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        // Until the prices move, each holds the amount that is lacking: of an item, or of a resource's capacity.
        self.solution.capacity_prices.fill(0.0);
        self.solution.unit_prices.fill(0.0);
        self.by_release.resize(problem.periods, 0.0, monitor)?;
        for item in problem.items.ids() {
            for row in problem.rows_of(item) {
                self.move_orders(problem, row);
                monitor.spend(problem.periods * (3 + problem.draws[row].len() + problem.loads[row].len()))?;
            }
            // The item's parents come before it, so all that is taken of it is known.
            self.move_stock_and_unit_prices(problem, item);
            monitor.spend(6 * problem.periods)?;
        }
        self.move_capacity_prices(problem);
        monitor.spend(3 * problem.resource_rules.len())
    }

    /// Moves a row's orders, and notes what they bring, take and load.
    fn move_orders(&mut self, problem: &Problem, row: RowId) {
        let Self { terms, step_sizes, present, solution, by_release, .. } = self;
        let link_prices = &mut by_release[..];
        link_prices.fill(0.0);
        for draw in &problem.draws[row] {
            add_times(link_prices, draw.quantity, &present.unit_prices[problem.cells_of(draw.component)]);
        }
        for load in &problem.loads[row] {
            add_times(link_prices, load.unit, &present.capacity_prices[problem.cells_of(load.resource)]);
        }

        // The quantity that looks ahead takes the place of the price of the order's links.
        let orders = problem.cells_of(row);
        let before = present.orders[orders.clone()].iter().zip(&step_sizes.orders[orders.clone()]);
        let after = solution.orders[orders.clone()].iter_mut().zip(link_prices.iter_mut());
        for ((term, (order, step_size)), (moved, by_release)) in terms.orders[orders].iter().zip(before).zip(after) {
            let loss = term.price + *by_release - present.unit_prices[term.arrival];
            *moved = lesser(greater(order - step_size * loss, 0.0), term.most);
            *by_release = 2.0 * *moved - order;
            solution.unit_prices[term.arrival] -= *by_release;
        }

        for draw in &problem.draws[row] {
            add_times(&mut solution.unit_prices[problem.cells_of(draw.component)], draw.quantity, by_release);
        }
        for load in &problem.loads[row] {
            add_times(&mut solution.capacity_prices[problem.cells_of(load.resource)], load.unit, by_release);
        }
    }

    /// Moves an item's stock, and then its prices by what each period lacks for that stock.
    fn move_stock_and_unit_prices(&mut self, problem: &Problem, item: ItemId) {
        let Self { terms, step_sizes, present, solution, .. } = self;
        let cells = problem.cells_of(item);
        let mut earlier_stock = problem.items[item].opening_stock;
        for cell in cells.clone() {
            let price = present.unit_prices[cell];
            let later_price = if cell + 1 < cells.end { present.unit_prices[cell + 1] } else { 0.0 };
            let step_size = step_sizes.stock[cell];
            let moved = terms.stock[cell].step_from(present.stock[cell] + step_size * (later_price - price), step_size);
            solution.stock[cell] = moved;

            let stock = 2.0 * moved - present.stock[cell];
            let lacking = solution.unit_prices[cell] + problem.cells[cell].outflow + stock - earlier_stock;
            solution.unit_prices[cell] = price + step_sizes.unit_prices[cell] * lacking;
            earlier_stock = stock;
        }
    }

    /// Moves the price of each capacity, which stays from 0 to the cost of overtime.
    fn move_capacity_prices(&mut self, problem: &Problem) {
        for (cell, rules) in problem.resource_rules.iter().enumerate() {
            let mut price = 0.0;
            if rules.capacity < f64::INFINITY {
                let lacking = self.solution.capacity_prices[cell] - self.terms.capacities[cell];
                price = self.present.capacity_prices[cell] + self.step_sizes.capacity_prices[cell] * lacking;
            }
            self.solution.capacity_prices[cell] = lesser(greater(price, 0.0), rules.overtime_cost);
        }
    }
}

/// Adds a multiple of each value to a sum.
#[inline]
fn add_times(sums: &mut [f64], factor: f64, values: &[f64]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}
