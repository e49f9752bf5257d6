//! The capacities and the limits on stock and backlog of one stage, after netting. The limits on stock and backlog are
//! stated on the *total*, which is all that has been ordered up to and including a period.

use super::arcs::StageArcs;
use super::horizon::Horizon;
use crate::math::Interval;
use crate::model::{Grid, MAX_QUANTITY};
use crate::runtime::{Buffer, Monitor, Step};

/// No need is this far from a total, so an arc with this much room limits nothing.
const AMPLE_ROOM: i64 = 8 * MAX_QUANTITY;

#[derive(Clone, Copy, Debug)]
pub(super) struct PeriodLimits {
    /// The largest order that the period allows.
    pub capacity: i64,
    /// The totals that keep the stage's stock, its backlog and the supplier's stock within their bounds. At either end
    /// of this interval, one of the three is at a bound.
    pub totals: Interval,
    /// The total at which both the stock and the backlog are at their lower bounds.
    pub need: i64,
}

#[derive(Debug, Default)]
pub(super) struct StageLimits {
    pub periods: Buffer<PeriodLimits>,
}

impl StageLimits {
    /// Reads each period's limits from the grid.
    pub fn read(&mut self, grid: &Grid, arcs: &StageArcs, horizon: &Horizon, monitor: &Monitor) -> Step {
        let count = horizon.periods.len();
        let all = horizon.last_total();
        self.periods.clear();
        self.periods.reserve(count, monitor)?;

        // `unordered` is the supplier's stock at a total of 0.
        let mut unordered = arcs.supply;
        for (period, &need) in horizon.needs.iter().enumerate() {
            unordered -= arcs.orders.lower(grid, period);
            let mut totals = Interval::point(all);
            if period + 1 < count {
                let held = arcs.stock.room(grid, period).min(AMPLE_ROOM);
                let open_backlog = arcs.backlog.filter(|_| horizon.backlog_price(period) < f64::INFINITY);
                let owed = open_backlog.map_or(0, |backlog| backlog.room(grid, period).min(AMPLE_ROOM));
                let greatest = unordered - arcs.supplier_stock.lower(grid, period);
                let least = greatest - arcs.supplier_stock.room(grid, period).min(AMPLE_ROOM);
                totals = Interval::new(least.max(need - owed).max(0), greatest.min(need + held).min(all));
            }
            self.periods.put(PeriodLimits { capacity: arcs.orders.room(grid, period).min(all), totals, need });
        }
        monitor.spend(10 * count)
    }

    /// Whether these orders, one for each period, keep to the capacities and the limits on stock.
    pub fn allow(&self, orders: &[i64]) -> bool {
        let mut total = 0;
        self.periods.iter().zip(orders).all(|(limits, &order)| {
            total += order;
            order <= limits.capacity && limits.totals.contains(total)
        })
    }

    /// Whether the limits could forbid any orders that the costs alone allow.
    pub fn may_bind(&self, horizon: &Horizon) -> bool {
        let all = horizon.last_total();
        self.periods.iter().zip(horizon.periods.iter()).enumerate().any(|(period, (limits, data))| {
            let least = if horizon.backlog_price(period) < f64::INFINITY { 0 } else { limits.need.max(0) };
            (limits.capacity < all && data.setup < f64::INFINITY) || limits.totals != Interval::new(least, all)
        })
    }

    /// Moves optimal orders to an extreme point, at the same cost. In an optimum, two partial orders with no stock at a
    /// bound between them can only be a tie. So units move from the earlier order to the later one until an order or a
    /// stock is at a bound.
    pub fn move_to_extreme_point(&self, orders: &mut [i64], monitor: &Monitor) -> Step {
        let mut from = Place::default();
        while let Some(Tie { earlier, later, spare_stock }) = self.first_tie(orders, from) {
            let moved = spare_stock.min(orders[earlier.period]).min(self.periods[later].capacity - orders[later]);
            orders[earlier.period] -= moved;
            orders[later] += moved;
            monitor.spend(3 * (later - from.period))?;
            from = earlier;
        }
        Ok(())
    }

    /// The first two partial orders from a place on that have no stock at a bound between them, if there are any.
    fn first_tie(&self, orders: &[i64], from: Place) -> Option<Tie> {
        let mut total = from.total_before;
        let mut last_partial = None;
        let mut spare_stock = 0;
        for (period, (limits, &order)) in self.periods.iter().zip(orders).enumerate().skip(from.period) {
            if 0 < order && order < limits.capacity {
                if let Some(earlier) = last_partial {
                    return Some(Tie { earlier, later: period, spare_stock });
                }
                last_partial = Some(Place { period, total_before: total });
                spare_stock = i64::MAX;
            }

            total += order;
            let next_bound = if total >= limits.need { limits.need.max(limits.totals.lo) } else { limits.totals.lo };
            spare_stock = spare_stock.min(total - next_bound);
            if total == next_bound || total == limits.totals.hi {
                last_partial = None;
            }
        }
        None
    }
}

/// A period, with the total before its order.
#[derive(Clone, Copy, Default)]
struct Place {
    period: usize,
    total_before: i64,
}

/// The periods of two partial orders, which are neither empty nor full, with no stock at a bound between them.
struct Tie {
    earlier: Place,
    later: usize,
    /// The most units by which the stock between the two orders can fall.
    spare_stock: i64,
}
