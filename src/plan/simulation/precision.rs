//! How a simulation reads numbers, and by how much their rounding may miss a limit.
//!
//! Decimals are counted in their last place, and must keep every limit exactly. Other numbers get an allowance in each
//! stage's own unit, which depends only on the plan and the orders.

use crate::math::greater;
use crate::model::MAX_QUANTITY;
use crate::plan::model::{Field, Plan};
use crate::plan::quantity::decimal::{cleaned, decimal_places, is_whole, power_of_ten, round_number_near, to_whole};
use crate::plan::quantity::tolerance::{
    CALLER_ALLOWANCE, CALLER_ALLOWANCE_SHARE, ITEM_ALLOWANCE_SHARE, LARGEST_CLEAR_COUNT, MOST_ALLOWANCE,
    NETWORK_ALLOWANCE, RESIDUE, RESIDUE_SHARE, RULE_NOISE, STOCK_ROUNDING, TURNOVER_NOISE,
};

/// What the numbers of a plan and its orders are taken to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// Decimals with at most `places` places.
    Decimals { places: u8 },
    /// Any numbers, which are as precise as doubles can be. The solver's own orders are held to this.
    FullPrecision,
    /// Any numbers, of which the orders may have been kept to six places.
    RoundedOrders,
}

impl Reading {
    /// The reading of orders that the caller wants priced.
    pub fn of_given(plan: &Plan, orders: &[f64]) -> Self {
        let places = plan.decimal_places().zip(decimal_places(orders.iter().copied()));
        let decimals = places.and_then(|(of_plan, of_orders)| Self::of_decimals(plan, orders, of_plan.max(of_orders)));
        decimals.unwrap_or(Self::RoundedOrders)
    }

    /// The reading of decimals, unless they are so large that fractions such as thirds pass for them.
    pub fn of_decimals(plan: &Plan, orders: &[f64], places: u8) -> Option<Self> {
        let is_countable = places == 0 || turnover(plan, orders) * power_of_ten(places) <= 2.0 * MAX_QUANTITY as f64;
        is_countable.then_some(Self::Decimals { places })
    }
}

/// A reading of one plan and its orders, with what the allowances of all its stages share.
pub(crate) struct Precision<'a> {
    plan: &'a Plan,
    reading: Reading,
    /// The sum of all flows into and out of stock, in the finest unit of any stage. Decimals do not need it.
    turnover: f64,
    /// The size of the coarsest unit of any stage, as a number of the finest.
    largest_scale: f64,
}

impl<'a> Precision<'a> {
    #[inline]
    pub fn new(plan: &'a Plan, orders: &[f64], reading: Reading) -> Self {
        let turnover = if matches!(reading, Reading::Decimals { .. }) { 0.0 } else { turnover(plan, orders) };
        Self { plan, reading, turnover, largest_scale: plan.largest_scale() }
    }

    /// How one stage's numbers are read, and their allowance.
    #[inline]
    pub fn of_stage(&self, orders: &[f64], stage: usize) -> StagePrecision {
        let throughput = || throughput(self.plan, orders, stage);
        match self.reading {
            Reading::Decimals { places: 0 } => StagePrecision::of_decimals(1.0, 0.0),
            Reading::Decimals { places } => {
                let last_places = power_of_ten(places);
                let if_unclear = |flow: f64| if flow * last_places > LARGEST_CLEAR_COUNT { flow } else { 0.0 };
                StagePrecision::of_decimals(last_places, sum_over_flows(self.plan, orders, stage, if_unclear))
            }
            Reading::FullPrecision => self.of_full_precision(stage, throughput()),
            Reading::RoundedOrders => self.of_rounded_orders(stage, throughput()),
        }
    }

    /// The precision of a stage whose flows add up to `throughput`, for orders that are as precise as doubles can be.
    fn of_full_precision(&self, stage: usize, throughput: f64) -> StagePrecision {
        let scale = self.plan.rows[stage].scale;
        let rounding = STOCK_ROUNDING * throughput;

        // The demand, the receipts and the order of each period can each carry a residue, from any stage.
        let residues = RESIDUE * (3 * self.plan.periods() + 2) as f64 * self.largest_scale / scale;
        let of_caller = residues.min(RESIDUE_SHARE * throughput) + TURNOVER_NOISE * self.turnover / scale;
        StagePrecision { allowance: of_caller.min(MOST_ALLOWANCE).max(rounding), rounding, ..StagePrecision::UNROUNDED }
    }

    /// The precision of a stage whose flows add up to `throughput`, for orders that may have been kept to six places.
    fn of_rounded_orders(&self, stage: usize, throughput: f64) -> StagePrecision {
        let turnover = self.turnover / self.plan.rows[stage].scale;
        let allowance = rounding_of_given_orders(self.plan, stage).min(CALLER_ALLOWANCE_SHARE * turnover);

        let full = self.of_full_precision(stage, throughput);
        StagePrecision { allowance: allowance.max(full.allowance), ..full }
    }
}

/// How one stage's quantities become the numbers of a simulation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StagePrecision {
    /// For decimals, the number of last places in a quantity of 1.
    last_places: Option<f64>,
    /// A number that misses a limit by no more than this is taken to meet it.
    pub allowance: f64,
    /// By how much the rounding of the stage's own sums can move its stock.
    pub rounding: f64,
    /// An order that falls short of a dearer price by no more than this pays that price.
    dearer_price_allowance: f64,
}

impl StagePrecision {
    /// The precision that takes every quantity just as it is, with no allowance.
    pub const UNROUNDED: Self = Self { last_places: None, allowance: 0.0, rounding: 0.0, dearer_price_allowance: 0.0 };

    /// The precision of a stage whose numbers are decimals. `unclear` is the sum of the stage's flows that have more
    /// digits than a double holds, and only those flows get an allowance.
    #[inline]
    fn of_decimals(last_places: f64, unclear: f64) -> Self {
        Self { last_places: Some(last_places), allowance: f64::EPSILON * unclear * last_places, ..Self::UNROUNDED }
    }

    /// The precision of a network's item, of whose stock the orders of other items have `drawn` so much in each period.
    pub fn of_item(plan: &Plan, orders: &[f64], drawn: &[f64]) -> Self {
        let throughput = throughput(plan, orders, 0) + drawn.iter().sum::<f64>();
        let rounding = STOCK_ROUNDING * throughput;
        // Whole numbers carry no noise, and a share of a vast throughput would excuse whole units.
        let are_whole = plan.decimal_places() == Some(0) && orders.iter().chain(drawn).all(|&flow| is_whole(flow));
        let noise = if are_whole { rounding } else { ITEM_ALLOWANCE_SHARE * throughput };
        let allowance = NETWORK_ALLOWANCE + noise;
        Self { last_places: None, allowance, rounding, dearer_price_allowance: allowance }
    }

    /// The number that stands for a quantity: a count of last places for a decimal, and otherwise the quantity itself.
    #[inline(always)]
    pub fn read(self, quantity: f64) -> f64 {
        self.last_places.map_or(quantity, |last_places| to_whole(quantity * last_places))
    }

    /// Reads a quantity whose residue would matter, such as a multiple, which an order holds many times over.
    #[inline]
    pub fn read_cleaned(self, quantity: f64) -> f64 {
        if self.last_places.is_some() { self.read(quantity) } else { cleaned(quantity) }
    }

    /// The quantity that a number stands for. For a decimal, that is the nearest double.
    #[inline(always)]
    pub fn quantity(self, number: f64) -> f64 {
        match self.last_places {
            Some(last_places) if last_places != 1.0 => number / last_places,
            _ => number,
        }
    }

    /// A sum or a difference without the traces of its rounding, where it is a round number.
    #[inline]
    pub fn tidied(self, number: f64) -> f64 {
        if self.last_places.is_some() { number } else { round_number_near(number, self.rounding).unwrap_or(number) }
    }

    /// By how much an order of this size may miss one of its rules.
    #[inline]
    pub fn order_allowance(self, order: f64) -> f64 {
        if self.last_places.is_some() { self.allowance } else { greater(self.allowance, RULE_NOISE * order) }
    }

    /// By how much an order may fall short of a dearer price, and still pay that price.
    #[inline]
    pub fn order_rounding(self, order: f64) -> f64 {
        if self.last_places.is_some() { 0.0 } else { greater(self.dearer_price_allowance, STOCK_ROUNDING * order) }
    }
}

/// How far orders that were kept to six places may put a stage's stock off. A usage above 1 multiplies that.
pub(crate) fn rounding_of_given_orders(plan: &Plan, stage: usize) -> f64 {
    CALLER_ALLOWANCE * plan.stage_rows().get(stage + 1).map_or(1.0, |next| next.usage().max(1.0))
}

/// The sum of all flows into and out of stock, in the finest unit of any stage.
fn turnover(plan: &Plan, orders: &[f64]) -> f64 {
    (0..plan.stages()).map(|stage| plan.rows[stage].scale * throughput(plan, orders, stage)).sum()
}

/// The sum of the flows into and out of a stage's stock.
fn throughput(plan: &Plan, orders: &[f64], stage: usize) -> f64 {
    sum_over_flows(plan, orders, stage, |flow| flow)
}

/// Adds up `term` of every quantity that goes into or out of a stage's stock.
#[inline]
fn sum_over_flows(plan: &Plan, orders: &[f64], stage: usize, term: impl Fn(f64) -> f64) -> f64 {
    let sum_over = |values: &[f64], factor: f64| values.iter().map(|value| term(value * factor)).sum::<f64>();
    let row = &plan.rows[stage];
    let mut sum = term(row.opening_stock().abs());
    for field in [Field::Demand, Field::Receipts] {
        // A field holds one value for all periods, or one for each.
        let values = row.series(field).stored();
        sum += sum_over(values, 1.0) * (plan.periods() / values.len()) as f64;
    }
    for feeder in plan.feeders(stage) {
        sum += sum_over(plan.row_of(orders, feeder), 1.0);
    }
    if let Some(next) = plan.stage_rows().get(stage + 1) {
        sum += sum_over(plan.row_of(orders, stage + 1), next.usage());
    }
    sum
}
