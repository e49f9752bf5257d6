//! The capacities and the limits on stock of one stage. The limits on stock are stated on the *total*, which is all
//! that has been ordered up to and including a period.

use super::horizon::Period;
use super::read::ArcRows;
use crate::engine::special_cases::answer::Suitability;
use crate::math::Interval;
use crate::model::Grid;
use crate::runtime::{Buffer, Monitor, Step};

#[derive(Clone, Copy, Debug)]
pub(super) struct PeriodLimits {
    /// The largest order that the period allows.
    pub capacity: i64,
    /// The totals that keep both the stage's stock and the supplier's within their bounds. At either end of this
    /// interval, one of the two stocks is at a bound.
    pub totals: Interval,
}

#[derive(Debug, Default)]
pub(super) struct StageLimits {
    pub periods: Buffer<PeriodLimits>,
}

impl StageLimits {
    /// Reads each period's limits from the grid. The grid suits unless an order has a lower bound.
    pub fn read(&mut self, grid: &Grid, arcs: &ArcRows, periods: &[Period], monitor: &Monitor) -> Step<Suitability> {
        let all: i64 = periods.iter().map(|data| data.demand).sum();
        let up_to_all = |bounds: Interval| Interval::new(bounds.lo, bounds.hi.min(all));
        self.periods.clear();
        self.periods.reserve(periods.len(), monitor)?;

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
        monitor.spend(10 * periods.len())?;
        Ok(Suitability::Suitable)
    }

    /// Whether these orders, one for each period, keep to the capacities and the limits on stock.
    pub fn allow(&self, orders: &[i64]) -> bool {
        let mut total = 0;
        self.periods.iter().zip(orders).all(|(limits, &order)| {
            total += order;
            order <= limits.capacity && limits.totals.contains(total)
        })
    }

    /// Moves optimal orders to an extreme point, at the same cost. In an optimum, two partial orders with no stock at a
    /// bound between them can only be a tie. So units move from the earlier order to the later one until an order or a
    /// stock is at a bound.
    pub fn move_to_extreme_point(&self, orders: &mut [i64]) {
        while let Some(Tie { earlier, later, spare_stock }) = self.first_tie(orders) {
            let moved = spare_stock.min(orders[earlier]).min(self.periods[later].capacity - orders[later]);
            orders[earlier] -= moved;
            orders[later] += moved;
        }
    }

    /// The first two partial orders that have no stock at a bound between them, if there are any.
    fn first_tie(&self, orders: &[i64]) -> Option<Tie> {
        let mut total = 0;
        let mut last_partial = None;
        let mut spare_stock = 0;
        for (period, (limits, &order)) in self.periods.iter().zip(orders).enumerate() {
            if 0 < order && order < limits.capacity {
                if let Some(earlier) = last_partial {
                    return Some(Tie { earlier, later: period, spare_stock });
                }
                last_partial = Some(period);
                spare_stock = i64::MAX;
            }

            total += order;
            spare_stock = spare_stock.min(total - limits.totals.lo);
            if total == limits.totals.lo || total == limits.totals.hi {
                last_partial = None;
            }
        }
        None
    }
}

/// The periods of two partial orders, which are neither empty nor full, with no stock at a bound between them.
struct Tie {
    earlier: usize,
    later: usize,
    /// The most units by which the stock between the two orders can fall.
    spare_stock: i64,
}
