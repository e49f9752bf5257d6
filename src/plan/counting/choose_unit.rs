//! Chooses a plan's unit, so that whole numbers of it behave as the numbers that the caller meant.
//!
//! Nearly every plan has a common measure: a hundredth, a twenty-first, a pound in kilos. Its grid is then that
//! of its twin in whole numbers. Any other plan gets a unit near the precision of a double, and a slack on its
//! stock that covers every rounding.

use super::decimal::{MOST_PLACES, NOISE, NOISE_SHARE, RESIDUE, RESIDUE_SHARE, most_places, nearest, power_of_ten};
use super::field::{Field, PriceBreaks};
use super::model::{Plan, Stage};
use super::units::Unit;
use crate::math::{gcd, greater};
use crate::model::MAX_QUANTITY;

/// The finest unit is this share of a plan's turnover and surplus, which leaves a little room under 2^53.
const FINEST_SHARE: f64 = 1.0 / (1_u64 << 51) as f64;
/// Where that room is too little, the next unit is so many times larger.
const COARSENING: f64 = 16.0;
/// No unit is larger. A plan that would need it to be is refused.
const COARSEST: f64 = 1e-6;
/// The caller's own sums may be off by this share of a plan's turnover.
const SUM_NOISE: f64 = 64.0 * f64::EPSILON;
/// Where that is more than this quantity, the slack covers only the last bits.
const MOST_SUM_NOISE: f64 = 1e-7;
/// Counting rounds a stock, a floor, and the orders into and out of a stage.
const COUNTING_ERROR: i64 = 3;

const FLOWS: [Field; 4] = [Field::Demand, Field::Receipts, Field::OpeningStock, Field::SafetyStock];
const RULES: [Field; 4] = [Field::OrderMultiple, Field::VehicleSize, Field::MinimumOrder, Field::Capacity];

/// A plan's quantities, with any orders that are to be priced.
#[derive(Clone, Copy)]
pub(super) struct Quantities<'a> {
    pub plan: &'a Plan,
    pub orders: &'a [f64],
}

impl Quantities<'_> {
    /// Runs `job` in the best unit whose counts stay within the limits.
    #[inline]
    pub fn in_best_unit<R>(self, is_too_large: impl Fn(&R) -> bool, mut job: impl FnMut(Unit) -> R) -> R {
        let places = self.decimal_places();
        let mut result = match places {
            Some(0) => return job(Unit::ONE),
            Some(places) => Some(job(self.decimal_unit(places))),
            None => None,
        };
        // Large thirds have so few digits left that they can pass for decimals.
        if result.as_ref().is_none_or(&is_too_large)
            && !self.plan.has_rising_price()
            && let Some(unit) = common_measure(self.all())
        {
            result = Some(job(unit));
        }
        if let Some(result) = result.filter(|result| places.is_some() || !is_too_large(result)) {
            return result;
        }
        let turnover = self.turnover();
        let volume = turnover + self.surplus();
        let mut step = (FINEST_SHARE * volume).min(COARSEST);
        loop {
            let result = job(self.fine_unit(step, turnover, volume));
            if !is_too_large(&result) || step == COARSEST {
                return result;
            }
            step = (COARSENING * step).min(COARSEST);
        }
    }

    /// The most places of any quantity, if all are decimals.
    #[inline]
    pub fn decimal_places(self) -> Option<u8> {
        Some(self.plan.decimal_places()?.max(most_places(self.orders.iter().copied())?))
    }

    /// The sum of all that goes into and out of stock, whatever is ordered, and of the orders to be priced.
    pub fn turnover(self) -> f64 {
        let mut turnover = self.orders.iter().sum::<f64>();
        for stage in &self.plan.stages {
            let total = |field| {
                let values = stage.series(field).stored();
                values.iter().sum::<f64>() * (self.plan.periods() / values.len()) as f64
            };
            let safety = stage.series(Field::SafetyStock).stored();
            turnover += total(Field::Demand) + total(Field::Receipts) + stage.at(Field::OpeningStock, 0).abs();
            turnover += safety[0] + safety.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum::<f64>();
        }
        turnover.max(RESIDUE)
    }

    /// About how much the orders may exceed the needs, short of a surplus of several packs.
    fn surplus(self) -> f64 {
        let of_stage = |stage: &Stage| {
            let last_break = stage.breaks[PriceBreaks::AllUnits as usize].last().map_or(0.0, |tier| tier.0);
            let of_period = |period| {
                let at = |field| stage.at(field, period);
                (last_break.max(at(Field::MinimumOrder)) + at(Field::OrderMultiple)).min(at(Field::Capacity))
            };
            (0..self.plan.periods()).map(of_period).fold(0.0, greater)
        };
        self.plan.stages.iter().filter(|stage| stage.has_sticking_orders()).map(of_stage).sum()
    }

    /// The greatest common divisor of decimals.
    fn decimal_unit(self, places: u8) -> Unit {
        let last_place = Unit::exact(1.0, power_of_ten(places));
        // To stay under a dearer price, an order stops one last place short of it.
        if self.plan.has_rising_price() {
            return last_place;
        }
        largest_multiple(last_place, self.all())
    }

    /// A unit of about `step` that divides the rules on orders, or as many of them as it can.
    fn fine_unit(self, step: f64, turnover: f64, volume: f64) -> Unit {
        let measure = |unit: Option<Unit>| unit.map(|unit| unit.quantity(1)).filter(|&size| size >= step);
        let multiples = self.of(&[Field::OrderMultiple]);
        let (size, blur, drift) = if let Some(size) = measure(common_measure(self.rules())) {
            (size, 0.0, 0.0)
        } else if let Some(size) = measure(common_measure(multiples.clone())) {
            (size, 2.0 * NOISE, 0.0)
        } else {
            // An order holds a multiple many times over, and its rounding with it.
            let smallest = multiples.fold(f64::INFINITY, f64::min).max(step);
            (smallest, 2.0 * NOISE + step / smallest, step / smallest)
        };
        // A size that is near the volume keeps its parts within 2^53.
        let size = size / (size / volume).log2().ceil().max(0.0).exp2();
        let unit = Unit::exact(size, (size / step).floor().max(1.0));
        let noise = (SUM_NOISE * turnover).min(MOST_SUM_NOISE.max(2.0 * f64::EPSILON * turnover));
        Unit { slack: unit.count(noise + drift * volume) + COUNTING_ERROR, blur, ..unit }
    }

    fn all(self) -> impl Iterator<Item = f64> + Clone {
        let orders = self.orders.iter().copied().filter(|&order| order > RESIDUE);
        self.of(&FLOWS).chain(self.rules()).chain(self.of(&[Field::MaximumStock])).chain(orders)
    }

    fn rules(self) -> impl Iterator<Item = f64> + Clone {
        let tiers = self.plan.stages.iter().flat_map(|stage| stage.breaks.iter().flatten());
        self.of(&RULES).chain(tiers.map(|tier| tier.0).filter(|&start| is_sized(start)))
    }

    /// The sizes of these fields' values, where they have one.
    fn of(self, fields: &'static [Field]) -> impl Iterator<Item = f64> + Clone {
        let series = self.plan.stages.iter().flat_map(move |stage| fields.iter().map(|&field| stage.series(field)));
        series.flat_map(|series| series.stored()).map(|value| value.abs()).filter(|&size| is_sized(size))
    }
}

/// A limit past 2^53 is as good as none.
fn is_sized(size: f64) -> bool {
    size > 0.0 && size <= MAX_QUANTITY as f64
}

/// The largest unit that all these positive quantities are whole numbers of, but for rounding.
fn common_measure(quantities: impl Iterator<Item = f64> + Clone) -> Option<Unit> {
    // Fractions of 1 come first, because they are written back as the nearest doubles.
    let unit = divide(Unit::ONE, quantities.clone())
        .or_else(|| divide(Unit::exact(quantities.clone().fold(f64::INFINITY, f64::min), 1.0), quantities.clone()))
        .or_else(|| divide(Unit::exact(1.0, power_of_ten(MOST_PLACES)), quantities.clone()))?;
    Some(largest_multiple(unit, quantities))
}

/// The largest multiple of a unit that these quantities, each a whole number of it, are whole numbers of.
fn largest_multiple(unit: Unit, mut quantities: impl Iterator<Item = f64>) -> Unit {
    let divisor = quantities.try_fold(0, |divisor, quantity| {
        let count = Some(unit.count(quantity)).filter(|&count| count <= MAX_QUANTITY)?;
        Some(gcd(count, divisor)).filter(|&divisor| divisor != 1)
    });
    Unit::exact(unit.size * divisor.unwrap_or(1).max(1) as f64, unit.parts)
}

/// Divides a unit into as few parts as make every quantity a whole number of them.
fn divide(unit: Unit, mut quantities: impl Iterator<Item = f64>) -> Option<Unit> {
    let per_size = 1.0 / unit.size;
    let mut largest = 0.0_f64;
    let parts = quantities.try_fold(unit.parts, |parts, quantity| {
        largest = greater(largest, quantity);
        Some(parts * denominator(quantity * parts * per_size, RESIDUE * parts * per_size)?)
    })?;
    // The counts of the first quantities have grown since, and their errors with them.
    let error = NOISE * largest + RESIDUE.min(RESIDUE_SHARE * unit.size);
    (error * parts * per_size <= 0.25).then_some(Unit::exact(unit.size, parts))
}

/// The denominator of the simple fraction that `number` is but for rounding, found by its continued fraction.
/// Any number is near some fraction, so the longer that is, the nearer it has to be.
#[inline]
fn denominator(number: f64, residue: f64) -> Option<f64> {
    let noise = NOISE * number;
    let mut rest = number;
    let mut earlier = 0.0;
    let mut denominator = 1.0;
    while noise * denominator * denominator <= NOISE_SHARE {
        let scaled = number * denominator;
        let excess = (scaled - nearest(scaled) as f64).abs() - noise * denominator;
        if excess <= residue * denominator && excess * denominator <= RESIDUE_SHARE && scaled >= 0.5 {
            return Some(denominator);
        }
        rest = 1.0 / (rest - rest as i64 as f64);
        let next = rest as i64 as f64 * denominator + earlier;
        earlier = denominator;
        denominator = next;
    }
    None
}
