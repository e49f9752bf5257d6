//! How much more than it needs the cheapest plan may buy. The grid's source has to hold that much.
//!
//! An order *sticks* at its minimum and at its last all-units break: above those, it can shrink by a multiple at
//! no extra cost. `docs/method.md` has the arguments.

use super::field::{Field, PriceBreaks};
use super::model::Stage;
use super::scope::Source;
use crate::math::gcd;
use crate::runtime::{Step, Watch};

/// A bound that is so many times the usual purchase is worth a search for a better one.
const LOOSE: i64 = 16;
/// Bounds from costs err on the safe side by this share.
const ROUNDING: f64 = 1e-9;

/// Amounts are in units.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Surplus {
    /// Enough unless it helps to pass stock on just to be rid of it.
    pub usual: i64,
    /// Always enough.
    pub most: i64,
    /// Whether `usual` is enough to find orders, if there are any.
    pub is_usual_decisive: bool,
}

impl Surplus {
    #[inline]
    pub fn of(source: Source, watch: &Watch) -> Step<Self> {
        let Source { plan, unit, scope, .. } = source;
        let mut usual = 0_i64;
        let mut all_sticking = 0_i64;
        // Any orders that one unit passes through have a common multiple of at most the lesser of these.
        let mut common_multiple = 1_i64;
        let mut product_of_multiples = 1_i64;
        for stage in plan.stages.iter().filter(|stage| stage.has_sticking_orders()) {
            let last_break =
                stage.breaks[PriceBreaks::AllUnits as usize].last().map_or(0, |tier| unit.count_up(tier.0));
            let mut largest_order = 0;
            let mut largest_multiple = 1;
            for period in 0..plan.periods() {
                let rules = stage.order_rules(unit, period);
                let capacity = if scope.capacities { rules.capacity } else { i64::MAX };
                if rules.minimum.max(rules.multiple) <= capacity {
                    let sticking = last_break.min(capacity).max(rules.minimum);
                    all_sticking = all_sticking.saturating_add(sticking);
                    largest_order = largest_order.max(sticking.saturating_add(rules.multiple));
                    largest_multiple = largest_multiple.max(rules.multiple);
                    common_multiple = least_common_multiple(common_multiple, rules.multiple);
                }
                watch.spend(20)?;
            }
            usual = usual.saturating_add(largest_order);
            product_of_multiples = product_of_multiples.saturating_mul(largest_multiple);
        }
        if usual == 0 || plan.stages() == 1 {
            return Ok(Self { usual, most: usual, is_usual_decisive: true });
        }
        let thickness = common_multiple.min(product_of_multiples);
        let most = all_sticking.saturating_add((thickness - 1).saturating_mul(2 * plan.cells() as i64));
        let may_need_room = (1..plan.stages()).any(|stage| may_make_room(source, stage));
        let may_help = (1..plan.stages()).any(|stage| may_help_to_pass_on(source, stage));
        let usual = usual.min(most);
        Ok(Self { usual, most: if may_help { most } else { usual }, is_usual_decisive: !may_need_room })
    }

    /// Whether a source of `most` would dwarf a plan that needs to buy `need`.
    pub fn is_loose(&self, need: i64) -> bool {
        self.most / LOOSE > self.usual.saturating_add(need)
    }
}

/// The least that orders cost for what they buy and leave over.
#[derive(Clone, Copy, Debug)]
pub(super) struct SurplusCost {
    /// The cost of buying what is needed.
    base: f64,
    /// This much may be left over at stages that gain nothing by it.
    usual: i64,
    /// The cost of each further unit: its way to a stage that does gain, and its holding in the last period.
    rate: f64,
}

impl SurplusCost {
    pub fn of(source: Source, need: i64, usual: i64) -> Self {
        let Source { plan, unit, .. } = source;
        let mut way = 0.0;
        let mut rate = f64::INFINITY;
        for (index, stage) in plan.stages.iter().enumerate() {
            way += least_price(stage);
            if index > 0 && may_help_to_pass_on(source, index) {
                rate = rate.min(way + stage.at(Field::HoldingCost, plan.periods() - 1));
            }
        }
        Self { base: unit.rate(least_price(&plan.stages[0])) * need as f64, usual, rate: unit.rate(rate) }
    }

    /// If the cheapest orders need a larger surplus, they cost at least this.
    pub fn beyond(self, surplus: i64) -> f64 {
        (self.base + self.rate * (surplus - self.usual) as f64) * (1.0 - ROUNDING)
    }

    /// A surplus that is enough for the cheapest orders, if some cost `cost`.
    pub fn affordable(self, cost: f64) -> i64 {
        let further = if cost == 0.0 { 0.0 } else { (cost * (1.0 + ROUNDING) - self.base) / self.rate };
        self.usual.saturating_add(further as i64).saturating_add(1)
    }
}

/// The least that any unit of an order costs, with its share of a full vehicle.
fn least_price(stage: &Stage) -> f64 {
    let listed = stage.breaks.iter().filter_map(|list| list.iter().map(|tier| tier.1).reduce(f64::min));
    let freight = stage.series(Field::VehicleCost).least() / stage.series(Field::VehicleSize).most();
    stage.series(Field::UnitCost).least() + listed.sum::<f64>() + freight
}

fn may_make_room(source: Source, stage: usize) -> bool {
    source.scope.ceilings && source.plan.stages[stage - 1].has_maximum_stock()
}

/// Whether a unit that is never needed might be better off at this stage than at the one before.
fn may_help_to_pass_on(source: Source, stage: usize) -> bool {
    let Source { plan, scope, .. } = source;
    let [before, after] = [stage - 1, stage].map(|stage| plan.stages[stage].series(Field::HoldingCost));
    let in_stock: f64 = (0..plan.periods()).map(|period| (before.at(period) - after.at(period)).max(0.0)).sum();
    let in_transit = before.most() * plan.stages[stage].lead_time() as f64;
    let may_save = in_stock + in_transit > plan.stages[stage].series(Field::UnitCost).least();
    may_make_room(source, stage) || (scope.costs && may_save)
}

/// It saturates.
fn least_common_multiple(a: i64, b: i64) -> i64 {
    if a == i64::MAX || a % b == 0 { a } else { (a / gcd(a, b)).saturating_mul(b) }
}
