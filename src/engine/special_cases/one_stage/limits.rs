//! The capacities and the limits on stock of one stage. They are stated on the *total*: all that has been ordered so far.

use super::horizon::Period;
use super::read::ArcRows;
use crate::engine::special_cases::answer::Suitability;
use crate::math::Interval;
use crate::model::Grid;
use crate::runtime::{Buffer, Step, Watch};

#[derive(Clone, Copy, Debug)]
pub(super) struct PeriodLimits {
    /// The largest order.
    pub capacity: i64,
    /// The totals that keep the stock, and the supplier's, within their bounds. At either end, one is at a bound.
    pub totals: Interval,
}

#[derive(Debug, Default)]
pub(super) struct Limits {
    pub periods: Buffer<PeriodLimits>,
}

impl Limits {
    /// A grid suits unless an order has a lower bound.
    pub fn read(&mut self, grid: &Grid, arcs: &ArcRows, periods: &[Period], watch: &Watch) -> Step<Suitability> {
        let all: i64 = periods.iter().map(|data| data.demand).sum();
        let up_to_all = |bounds: Interval| Interval::new(bounds.lo, bounds.hi.min(all));
        self.periods.clear();
        self.periods.reserve(periods.len(), watch)?;

        let mut demand = 0;
        for (period, data) in periods.iter().enumerate() {
            let order = grid.arc_bounds(arcs.orders.arc(period));
            if order.lo > 0 {
                return Ok(Suitability::Unsuitable);
            }

            demand += data.demand;
            let mut totals = Interval::point(all);
            if period + 1 < periods.len() {
                let stock = up_to_all(grid.arc_bounds(arcs.stock.arc(period)));
                let unordered = up_to_all(grid.arc_bounds(arcs.supplier_stock.arc(period)));
                totals = stock.shifted(demand).meet(unordered.negated().shifted(all));
            }
            self.periods.put(PeriodLimits { capacity: order.hi.min(all), totals });
        }
        watch.spend(10 * periods.len())?;
        Ok(Suitability::Suitable)
    }

    /// Whether an order for each period keeps to them.
    pub fn allow(&self, orders: &[i64]) -> bool {
        let mut total = 0;
        self.periods.iter().zip(orders).all(|(limits, &order)| {
            total += order;
            order <= limits.capacity && limits.totals.contains(total)
        })
    }

    /// Whether such orders are an extreme point: between any two that are neither empty nor full, a stock is at a bound.
    pub fn is_extreme(&self, orders: &[i64]) -> bool {
        let mut total = 0;
        let mut partial_orders = 0;
        self.periods.iter().zip(orders).all(|(limits, &order)| {
            total += order;
            partial_orders += usize::from(0 < order && order < limits.capacity);
            let has_at_most_one = partial_orders <= 1;
            if total == limits.totals.lo || total == limits.totals.hi {
                partial_orders = 0;
            }
            has_at_most_one
        })
    }
}
