//! The most that can arrive of each item by each period, if the item had its components and resources to itself.

use crate::math::{greater, lesser};
use crate::network::problem::{GOALS, ItemId, Problem, RowId, multiple_below};
use crate::runtime::{Buffer, Monitor, Step};

/// Upper bounds that hold for all legal orders.
#[derive(Debug, Default)]
pub(crate) struct Availability {
    /// The most cumulative arrivals, by item and period.
    pub(super) arrivals: Buffer<f64>,
    /// The most that parents can have taken up to each period, by item and period.
    pub(super) takings: Buffer<f64>,
    /// The least sum of misses that any orders have, for each goal.
    pub unavoidable_misses: [f64; GOALS],
}

impl Availability {
    pub fn of(problem: &Problem, monitor: &Monitor) -> Step<Self> {
        let mut availability = Self::default();
        availability.arrivals.reset(problem.cells.len(), 0.0, monitor)?;
        availability.takings.reset(problem.cells.len(), 0.0, monitor)?;
        for item in problem.items.ids().rev() {
            for row in problem.rows_of(item) {
                monitor.spend(problem.periods * (10 + 3 * problem.draws[row].len()))?;
                availability.add_row(problem, item, row);
            }
            availability.accumulate(problem, item);
        }
        Ok(availability)
    }

    /// The most that a row can have released up to a period, for want of its components.
    pub(super) fn most_from_components(&self, problem: &Problem, row: RowId, period: usize) -> f64 {
        let by_component = problem.draws[row].iter();
        by_component
            .map(|draw| self.takings[problem.cell(draw.component, period)] / draw.quantity)
            .fold(f64::INFINITY, lesser)
    }

    /// Adds the most that each of a row's orders can deliver to the arrivals, which are not yet cumulative.
    fn add_row(&mut self, problem: &Problem, item: ItemId, row: RowId) {
        let mut released = 0.0;
        for slot in (0..problem.periods).filter_map(|release| problem.slot_at(row, release)) {
            let rules = problem.order_rules(slot);
            let slot = problem.slots[slot];
            let from_components = self.most_from_components(problem, row, slot.release());
            if from_components + rules.tolerance >= rules.least && released < f64::INFINITY {
                let order = greater(lesser(rules.most, from_components - released), 0.0);
                self.arrivals[problem.cell(item, slot.arrival())] += order;
                released += order;
            }
        }
    }

    /// Makes an item's arrivals cumulative, and derives what can be taken of it and what it must miss.
    fn accumulate(&mut self, problem: &Problem, item: ItemId) {
        let multiple = problem.items[item].common_multiple;
        let tolerance = problem.items[item].tolerance;
        let mut arrived = 0.0;
        let mut taken = 0.0;
        for (cell, unordered) in problem.cells_of(item).zip(problem.unordered_stock(item)) {
            arrived += self.arrivals[cell];
            self.arrivals[cell] = multiple_below(arrived, multiple, tolerance);

            let rules = problem.stock_rules(cell);
            let most_stock = unordered + self.arrivals[cell];
            taken = greater(taken, most_stock - greater(rules.hard_floor, 0.0));
            self.takings[cell] = taken;
            if let Some(first_goal) = rules.first_goal {
                for (goal, level) in (first_goal..).zip(rules.missed_levels()) {
                    self.unavoidable_misses[goal] += greater(level - most_stock, 0.0);
                }
            }
        }
    }
}
