//! What an order costs.

use crate::math::count_leading;
use crate::plan::model::{Field, PriceBreaks, Stage, Tier};
use crate::plan::quantity::Counting;

/// What a plan's orders cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlanCosts {
    /// The setup cost of each order.
    pub setups: f64,
    /// Unit costs and price breaks.
    pub purchases: f64,
    /// The vehicles started.
    pub vehicles: f64,
    /// Stock at the periods' ends.
    pub holding: f64,
    /// Stock below the floor at the periods' ends.
    pub backlog: f64,
}

impl PlanCosts {
    /// The sum of the five parts.
    pub fn total(&self) -> f64 {
        self.setups + self.purchases + self.vehicles + self.holding + self.backlog
    }
}

/// The cost of one row's orders. Orders are in units, and the counting is the row's own.
#[derive(Clone, Copy)]
pub(crate) struct OrderCost<'a> {
    stage: &'a Stage,
    counting: Counting,
    /// By so many units an order may miss an all-units discount, or overfill a vehicle, and not pay for it.
    leeway: i64,
    /// An order pays a dearer all-units price from so many units under its break.
    margin: i64,
}

impl<'a> OrderCost<'a> {
    /// For orders that are final, and may miss a break by `leeway`.
    #[inline]
    pub fn with_leeway(stage: &'a Stage, counting: Counting, leeway: i64) -> Self {
        Self { stage, counting, leeway, margin: 0 }
    }

    /// For orders that are yet to be snapped. They stay `margin` clear of a dearer price, so that no slack lets
    /// them avoid it.
    #[inline]
    pub fn with_margin(stage: &'a Stage, counting: Counting, margin: i64) -> Self {
        Self { stage, counting, leeway: 0, margin }
    }

    /// Adds the cost of a positive order to `costs`, and returns its marginal price, for a quantity of 1.
    pub fn add(&self, period: usize, order: i64, costs: &mut PlanCosts) -> f64 {
        let Self { stage, counting, .. } = *self;
        costs.setups += stage.at(Field::SetupCost, period);

        let vehicle_cost = stage.at(Field::VehicleCost, period);
        if vehicle_cost > 0.0 {
            let vehicles = counting.vehicles(stage.at(Field::VehicleSize, period));
            costs.vehicles += vehicle_cost * vehicles.needed_for((order - self.leeway).max(1)) as f64;
        }

        let all_units = self.tiers_reached(PriceBreaks::AllUnits, order);
        let flat_price = stage.at(Field::UnitCost, period) + last_price(all_units);
        costs.purchases += flat_price * counting.unit.quantity(order);

        let incremental = self.tiers_reached(PriceBreaks::Incremental, order);
        let mut unpriced = order;
        for tier in incremental.iter().rev() {
            let start = counting.count_rule(tier.start);
            costs.purchases += tier.price * counting.unit.quantity(unpriced - start);
            unpriced = start;
        }
        flat_price + last_price(incremental)
    }

    /// The least order that gets the price of this tier.
    pub fn tier_start(&self, kind: PriceBreaks, tier: usize) -> i64 {
        let list = self.stage.price_list(kind);
        let start = list[tier].start;
        let is_dearer = || tier > 0 && list[tier].price > list[tier - 1].price;
        match kind {
            PriceBreaks::Incremental => self.counting.count_rule(start),
            PriceBreaks::AllUnits if is_dearer() => self.counting.count_down(start) - self.margin,
            PriceBreaks::AllUnits => self.counting.count_down(start) - self.leeway,
        }
    }

    #[inline(always)]
    fn tiers_reached(&self, kind: PriceBreaks, order: i64) -> &'a [Tier] {
        let list = self.stage.price_list(kind);
        &list[..count_leading(list.len(), |tier| self.tier_start(kind, tier) <= order)]
    }
}

fn last_price(tiers: &[Tier]) -> f64 {
    tiers.last().map_or(0.0, |tier| tier.price)
}
