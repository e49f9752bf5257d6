//! What an order costs.

use crate::math::count_leading;
use crate::plan::model::{Field, Plan, PlanCosts, PriceBreaks, Stage, Tier};
use crate::plan::quantity::Counting;

/// The cost of one row's order in one period, by its number of units.
#[derive(Clone, Copy)]
pub(crate) struct OrderCost<'a> {
    stage: &'a Stage,
    period: usize,
    /// How this order and its rules are counted, which in a fine unit depends on its pack.
    counting: Counting,
    /// An order pays a dearer all-units price from this many units under its break, so that the slack cannot help it to
    /// avoid that price.
    margin: i64,
}

impl<'a> OrderCost<'a> {
    #[inline]
    pub fn of(plan: &'a Plan, row: usize, period: usize, of_plan: Counting) -> Self {
        let stage = &plan.rows[row];
        let counting = stage.order_counting(of_plan, period);
        Self { stage, period, counting, margin: counting.price_margin(plan.stages()) }
    }

    /// Adds the cost of a positive order to `costs`, and returns the price of one more unit.
    pub fn add(&self, order: i64, costs: &mut PlanCosts) -> f64 {
        let Self { stage, period, counting, .. } = *self;
        costs.setups += stage.at(Field::SetupCost, period);

        let vehicle_cost = stage.at(Field::VehicleCost, period);
        if vehicle_cost > 0.0 {
            let vehicles = counting.vehicles(stage.at(Field::VehicleSize, period));
            costs.vehicles += vehicle_cost * vehicles.needed_for(order) as f64;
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
        counting.unit.rate(flat_price + last_price(incremental))
    }

    /// The least order that gets the price of this tier.
    pub fn tier_start(&self, kind: PriceBreaks, tier: usize) -> i64 {
        let list = self.stage.price_list(kind);
        let start = list[tier].start;
        let is_dearer = || tier > 0 && list[tier].price > list[tier - 1].price;
        match kind {
            PriceBreaks::Incremental => self.counting.count_rule(start),
            PriceBreaks::AllUnits if is_dearer() => self.counting.count_down(start) - self.margin,
            PriceBreaks::AllUnits => self.counting.count_down(start),
        }
    }

    /// The tiers of one price list whose start an order of this size reaches.
    #[inline(always)]
    fn tiers_reached(&self, kind: PriceBreaks, order: i64) -> &'a [Tier] {
        let list = self.stage.price_list(kind);
        &list[..count_leading(list.len(), |tier| self.tier_start(kind, tier) <= order)]
    }
}

fn last_price(tiers: &[Tier]) -> f64 {
    tiers.last().map_or(0.0, |tier| tier.price)
}
