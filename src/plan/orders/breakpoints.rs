//! Breakpoints: the quantities at which the rules or the cost of an order, or of a stock, change.
//!
//! An argument named `reach` is the largest distance at which a quantity still counts as near a breakpoint.

use crate::plan::model::{Field, PriceBreaks, Stage};
use crate::plan::quantity::decimal::{cleaned, to_whole};
use crate::plan::quantity::tolerance::RULE_NOISE;
use crate::plan::simulation::Level;

/// A breakpoint that an order or a stock is near.
#[derive(Clone, Copy, Debug)]
pub(super) struct NearBreakpoint {
    /// The quantity that puts the order or the stock on the breakpoint.
    pub quantity: f64,
    /// The distance of the order or the stock from the breakpoint. It is positive on the legal or cheaper side, and
    /// negative on the other.
    pub room: f64,
}

impl NearBreakpoint {
    /// The breakpoint of a lower limit on a quantity.
    fn at_least(limit: f64, quantity: f64) -> Self {
        Self { quantity: limit, room: quantity - limit }
    }

    /// The breakpoint of an upper limit on a quantity.
    fn at_most(limit: f64, quantity: f64) -> Self {
        Self { quantity: limit, room: limit - quantity }
    }

    /// The tightest breakpoint within `reach` of a stock.
    pub fn of_stock(level: &Level, reach: f64) -> Option<Self> {
        let floors = [level.floor, level.priced_safety_stock, 0.0].map(|floor| Self::at_least(floor, level.stock));
        tightest(floors.into_iter().chain([Self::at_most(level.ceiling, level.stock)]), reach)
    }

    /// The tightest breakpoint within `reach` of an order that need not be in packs.
    pub fn of_order(row: &Stage, period: usize, order: f64, reach: f64) -> Option<Self> {
        let full_loads = nearest_multiple(row.at(Field::VehicleSize, period), order);
        let rules = [
            Self::at_most(row.at(Field::Capacity, period), order),
            Self::at_least(row.at(Field::MinimumOrder, period), order),
        ];
        let loads = full_loads.map(|load| Self::at_most(load, order));

        let breaks = PriceBreaks::ALL.into_iter().filter_map(|kind| {
            let list = row.price_list(kind);
            let tier = list.partition_point(|tier| tier.start <= order + reach).checked_sub(1)?;
            let start = list[tier].start;
            // An order that stops short of a dearer price is on its breakpoint where it is.
            let is_dearer = kind == PriceBreaks::AllUnits && tier > 0 && list[tier].price > list[tier - 1].price;
            let is_short = is_dearer && order < start;
            Some(if is_short { Self { quantity: order, room: 0.0 } } else { Self::at_least(start, order) })
        });
        tightest(rules.into_iter().chain(loads).chain(breaks), reach)
    }
}

/// The first of the breakpoints within reach that leaves the least room.
fn tightest(breakpoints: impl Iterator<Item = NearBreakpoint>, reach: f64) -> Option<NearBreakpoint> {
    breakpoints.filter(|breakpoint| breakpoint.room.abs() <= reach).min_by(|a, b| a.room.total_cmp(&b.room))
}

/// The nearest positive multiple of a pack or a vehicle, if the row has one and the order holds about one or more.
pub(super) fn nearest_multiple(size: f64, order: f64) -> Option<f64> {
    let size = cleaned(size);
    let times = to_whole(order / size);
    (size > 0.0 && times > 0.0).then_some(times * size)
}

/// An order without the traces of its rounding. An order on one of its rules gets that rule's own double, so that the
/// caller's comparisons agree with ours. So does one that is on the wrong side of a rule by no more than `allowance`.
pub(super) fn tidied(row: &Stage, period: usize, order: f64, allowance: f64) -> f64 {
    let noise = RULE_NOISE * order;
    let is_near = |quantity: &f64| (quantity - order).abs() <= noise;
    let limits = [Field::Capacity, Field::MinimumOrder].map(|field| row.at(field, period));
    if let Some(limit) = limits.into_iter().find(is_near) {
        return limit;
    }

    let in_packs = nearest_multiple(row.at(Field::OrderMultiple, period), order).filter(is_near);
    let decimal = cleaned(in_packs.unwrap_or(order));
    if let Some(in_packs) = in_packs {
        return Some(decimal).filter(is_near).unwrap_or(in_packs);
    }

    let reach = noise + allowance + 2.0 * (decimal - order).abs();
    match NearBreakpoint::of_order(row, period, order, reach) {
        Some(breakpoint) if breakpoint.room <= noise => breakpoint.quantity,
        _ => decimal,
    }
}
