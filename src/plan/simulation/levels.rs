//! The stock that orders lead to in each period, and the limits on it.

use super::precision::StagePrecision;
use crate::math::{Sum, greater};
use crate::plan::model::{Field, Plan};

/// One stage's stock at the end of one period, as the stage's precision reads it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Level {
    pub stock: f64,
    /// The safety stock, or 0 where that does not apply yet or has a price.
    pub floor: f64,
    /// The stock under which the safety cost is paid: the safety stock if it has a price, and otherwise 0.
    pub priced_safety_stock: f64,
    /// The maximum stock, or the stock that is there with no orders at all if that is more.
    pub ceiling: f64,
    /// Whether stock may fall below the floor, at the backlog cost.
    pub allows_backlog: bool,
}

/// What the stages before and after a stage mean for its levels.
#[derive(Clone, Copy)]
pub(super) struct Neighbours<'a> {
    /// The usage and the orders by period that draw on the stage's stock, if any do.
    pub next: Option<(f64, &'a [f64])>,
    /// The first period in which a purchase can reach the stage.
    pub first_reached: usize,
}

/// Works out one stage's levels, by period, from the orders of all rows.
#[inline]
pub(crate) fn fill_levels(plan: &Plan, orders: &[f64], stage: usize, precision: StagePrecision, levels: &mut [Level]) {
    let next = plan.stage_rows().get(stage + 1).map(|next| (next.usage(), plan.row_of(orders, stage + 1)));
    let neighbours = Neighbours { next, first_reached: plan.first_purchase_arrival(stage) };
    fill_levels_between(neighbours, plan, orders, stage, precision, levels);
}

/// Works out one stage's levels, by period, from the orders that arrive at it and from what its neighbours do.
#[inline(always)]
pub(super) fn fill_levels_between(
    Neighbours { next, first_reached }: Neighbours,
    plan: &Plan,
    orders: &[f64],
    stage: usize,
    precision: StagePrecision,
    levels: &mut [Level],
) {
    // Until the walk below reaches a period, its stock holds what arrives in it.
    levels.iter_mut().for_each(|level| level.stock = 0.0);
    for feeder in plan.feeders(stage) {
        let placed = plan.row_of(orders, feeder).iter().enumerate().filter(|&(_, &order)| order > 0.0);
        for (release, &order) in placed {
            if let Some(level) = levels.get_mut(plan.rows[feeder].arrival(release)) {
                level.stock += precision.read(order);
            }
        }
    }

    let row = &plan.rows[stage];
    let read = |field| row.series(field).counts(move |quantity| precision.read(quantity));
    let demand = read(Field::Demand);
    let receipts = read(Field::Receipts);
    let safety_stock = read(Field::SafetyStock);
    let maximum_stock = read(Field::MaximumStock);
    let backlog_cost = row.series(Field::BacklogCost);
    let safety_cost = row.series(Field::SafetyCost);
    let has_maximum_stock = row.has_maximum_stock();
    let safety_from = if plan.is_best_effort() { 0 } else { first_reached };

    let mut stock = Sum::of(precision.read(row.opening_stock()));
    let mut without_orders = stock;
    for (period, level) in levels.iter_mut().enumerate() {
        let inflow = receipts(period);
        let outflow = demand(period);
        stock.add(inflow);
        stock.add(-outflow);
        stock.add(level.stock);
        if let Some((usage, orders)) = next {
            stock.add(-usage * precision.read(orders[period]));
        }
        if has_maximum_stock {
            without_orders.add(inflow);
            without_orders.add(-outflow);
        }

        let has_price = safety_cost.at(period) < f64::INFINITY;
        *level = Level {
            stock: stock.value(),
            floor: if period >= safety_from && !has_price { safety_stock(period) } else { 0.0 },
            priced_safety_stock: if has_price { safety_stock(period) } else { 0.0 },
            ceiling: greater(maximum_stock(period), without_orders.value()),
            allows_backlog: backlog_cost.at(period) < f64::INFINITY && period + 1 < plan.periods_with_lookahead(),
        };
    }
}
