//! Takes the traces of counting out of orders.
//!
//! Where counts are not exact, the grid has a little slack, and the solver uses it: an order can be just short of a
//! round number, or just above nothing.

use crate::plan::model::{Field, Plan, Stage};
use crate::plan::quantity::Counting;
use crate::plan::quantity::decimal::{MOST_PLACES, nearest, power_of_ten, rounded};
use crate::plan::quantity::tolerance::ROUND_NUMBER_SPACING;

/// A round number is a whole number of millionths, thousandths or ones.
const ROUND_PLACES: [u8; 3] = [MOST_PLACES, 3, 0];

/// Moves each order to 0, a rule or a round number, if one is within the order slack. The next order makes up for it.
pub(super) fn snap_orders(plan: &Plan, counting: Counting, orders: &mut [i64]) {
    let order_slack = counting.order_slack(plan.stages());
    for (stage, orders) in plan.rows.iter().zip(orders.chunks_mut(plan.periods())) {
        let unit = stage.counting(counting).unit;
        let mut owed = 0;
        for (period, order) in orders.iter_mut().enumerate().filter(|(_, order)| **order > 0) {
            let wanted = *order + owed;
            *order = if wanted <= order_slack {
                0
            } else {
                let target = target_near(stage, period, unit.quantity(wanted), unit.quantity(order_slack));
                target.map_or(wanted, |target| unit.count(target))
            };
            owed = wanted - *order;
        }
    }
}

/// A quantity within `reach` of this order at which its rules or its price change, or else a round one.
pub(super) fn target_near(stage: &Stage, period: usize, order: f64, reach: f64) -> Option<f64> {
    let limits = [Field::Capacity, Field::MinimumOrder].map(|field| stage.at(field, period));
    let breaks = stage.price_lists().iter().filter_map(|list| {
        let reached = list.partition_point(|tier| tier.start <= order + reach);
        list[..reached].last().map(|tier| tier.start)
    });
    let multiples = [Field::OrderMultiple, Field::VehicleSize].map(|field| {
        let size = stage.at(field, period);
        size * nearest(order / size) as f64
    });

    let mut targets = limits.into_iter().chain(breaks).chain(multiples);
    targets.find(|target| (target - order).abs() <= reach).or_else(|| round_number_near(order, reach))
}

/// The decimal within `reach` of a quantity, with so few places that this is hardly chance.
pub(super) fn round_number_near(quantity: f64, reach: f64) -> Option<f64> {
    let is_sparse = |&places: &u8| ROUND_NUMBER_SPACING * reach * power_of_ten(places) <= 1.0;
    let round = rounded(quantity, ROUND_PLACES.into_iter().find(is_sparse)?);
    ((round - quantity).abs() <= reach).then_some(round)
}
