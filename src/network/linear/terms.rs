//! The costs and the limits of the linear program's orders and stock.

use super::point::Point;
use crate::math::{greater, lesser};
use crate::network::problem::{GOALS, ItemId, Problem, Shortage, StockRules};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::network::linear::{GOAL_PRICE_RATIO, LEAST_UNRESERVED_SHARE, MISS_PRICE_PER_UNIT_PRICE};

/// The cost and the limit of one row's order in one period. Both are 0 where the row has no slot.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct OrderTerm {
    pub price: f64,
    pub most: f64,
    /// The cell in which the order arrives.
    pub arrival: usize,
}

/// The cost and the limits of one cell's stock. The cost is convex.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StockTerm {
    holding_cost: f64,
    /// The prices of stock under 0, under the floor and under the safety stock, with the highest level first.
    shortages: [Shortage; 3],
    lowest: f64,
    ceiling: f64,
    /// The price of each unit over the ceiling, which is infinite if the ceiling must be kept.
    excess_price: f64,
}

impl StockTerm {
    /// The term of a stock that must lie from `lowest` to `ceiling`, and whose misses of each kind have these prices.
    pub fn new(rules: &StockRules, lowest: f64, ceiling: f64, [late, short]: [f64; 2]) -> Self {
        let mut shortages = rules.shortages();
        if !rules.allows_backlog {
            let [under_zero, under_floor, _] = &mut shortages;
            under_zero.price += late;
            under_floor.price += short;
        }
        shortages.sort_unstable_by(|a, b| b.level.total_cmp(&a.level));
        Self { holding_cost: rules.holding_cost, shortages, lowest, ceiling, excess_price: f64::INFINITY }
    }

    /// The level that is best for this term's cost, times `step_size`, plus half its squared distance from `level`.
    #[inline]
    pub(super) fn step_from(&self, level: f64, step_size: f64) -> f64 {
        let mut level = level - step_size * self.holding_cost;
        if level > self.ceiling {
            level = greater(level - step_size * self.excess_price, self.ceiling);
        }
        for shortage in &self.shortages {
            level = greater(level, lesser(level + step_size * shortage.price, shortage.level));
        }
        greater(level, self.lowest)
    }
}

/// The terms of one problem.
#[derive(Debug, Default)]
pub(super) struct Terms {
    /// The terms by row and release.
    pub orders: Buffer<OrderTerm>,
    /// The terms by item and period.
    pub stock: Buffer<StockTerm>,
    /// The capacity that is left for the orders' units, by resource and period.
    pub capacities: Buffer<f64>,
}

impl Terms {
    /// The terms by which each goal's misses cost far more than those of the next, and the last more than any order.
    pub fn of(problem: &Problem, monitor: &Monitor) -> Step<Self> {
        let mut terms = Self::default();
        terms.orders.reset(problem.rows.len() * problem.periods, OrderTerm::default(), monitor)?;
        for (id, slot) in problem.slots.enumerated() {
            monitor.spend(10 + 5 * problem.loads[slot.row].len())?;
            let freight = problem.loads[slot.row].iter().map(|load| {
                load.unit * problem.resource_rules[problem.cell(load.resource, slot.release())].freight_per_unit()
            });
            terms.orders[problem.cell(slot.row, slot.release())] = OrderTerm {
                price: problem.least_unit_cost(id) + freight.sum::<f64>(),
                most: problem.order_rules(id).most,
                arrival: problem.cell(slot.item, slot.arrival()),
            };
        }

        terms.reserve_capacities(problem, monitor)?;

        let miss_prices = miss_prices(problem, monitor)?;
        terms.stock.reserve(problem.cells.len(), monitor)?;
        for item in problem.items.ids() {
            monitor.spend(30 * problem.periods)?;
            terms.add_stock(problem, item, miss_prices);
        }
        Ok(terms)
    }

    /// What a point's orders and the holding of its stock cost.
    pub fn cost_of(&self, point: &Point) -> f64 {
        let of_orders = self.orders.iter().zip(point.orders.iter()).map(|(term, order)| term.price * order);
        let of_stock = self.stock.iter().zip(point.stock.iter()).map(|(term, level)| term.holding_cost * level.abs());
        of_orders.chain(of_stock).sum()
    }

    /// Sets the capacities, less what the orders will take once each has its setup and is rounded up.
    fn reserve_capacities(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.capacities.extend(problem.resource_rules.iter().map(|rules| rules.capacity), monitor)?;
        for (id, slot) in problem.slots.enumerated() {
            monitor.spend(2 + 5 * problem.loads[slot.row].len())?;
            for load in &problem.loads[slot.row] {
                let cell = problem.cell(load.resource, slot.release());
                let left = self.capacities[cell] - load.setup - load.unit * problem.order_rules(id).multiple;
                self.capacities[cell] = greater(left, LEAST_UNRESERVED_SHARE * problem.resource_rules[cell].capacity);
            }
        }
        Ok(())
    }

    fn add_stock(&mut self, problem: &Problem, item: ItemId, miss_prices: [f64; GOALS]) {
        let mut lowest = problem.items[item].opening_stock;
        for cell in problem.cells_of(item) {
            let rules = problem.stock_rules(cell);
            // Parents can take a stock down to 0, but only the item's own demand takes it lower.
            lowest = greater(lesser(lowest - problem.cells[cell].outflow, 0.0), rules.hard_floor);
            self.stock.put(match rules.first_goal {
                None => StockTerm::new(rules, lowest, rules.ceiling, [0.0; 2]),
                Some(late) => StockTerm {
                    excess_price: miss_prices[late + 2],
                    ..StockTerm::new(rules, lowest, rules.ceiling, [miss_prices[late], miss_prices[late + 1]])
                },
            });
        }
    }
}

/// A price of a unit of a miss that is above what the miss would save of any item's cost.
pub(crate) fn least_miss_price(problem: &Problem) -> f64 {
    let prices = problem.items.ids().map(|item| super::step_sizes::usual_price(problem, item));
    MISS_PRICE_PER_UNIT_PRICE * prices.fold(0.0, greater)
}

/// The price of each goal's misses. A goal has none if no cell can miss it, or only by being late.
fn miss_prices(problem: &Problem, monitor: &Monitor) -> Step<[f64; GOALS]> {
    let mut can_be_missed = [false; GOALS];
    for rules in (0..problem.cells.len()).map(|cell| problem.stock_rules(cell)) {
        if let Some(late) = rules.first_goal {
            can_be_missed[late] = true;
            can_be_missed[late + 1] |= rules.backlog.level > 0.0;
            can_be_missed[late + 2] |= rules.ceiling < f64::INFINITY;
        }
    }
    monitor.spend(4 * problem.cells.len())?;

    let mut prices = [0.0; GOALS];
    let mut price = least_miss_price(problem);
    for goal in (0..GOALS).rev().filter(|&goal| can_be_missed[goal]) {
        prices[goal] = price;
        price *= GOAL_PRICE_RATIO;
    }
    Ok(prices)
}
