//! Chooses a plan's unit, so that whole numbers of it behave as the numbers that the caller meant.
//!
//! Nearly every plan has a common measure: a hundredth, a twenty-first, a pound in kilos. Its grid is then that
//! of its twin in whole numbers. Any other plan gets a unit near the precision of a double, and a slack on its
//! stock that covers every rounding.

use crate::ErrorKind;
use crate::error::require;
use crate::math::greater;
use crate::model::MAX_QUANTITY;
use crate::plan::model::{Field, Plan, Stage};
use crate::plan::quantity::decimal::{cleaned, decimal_places};
use crate::plan::quantity::fraction::{common_measure, largest_multiple};
use crate::plan::quantity::tolerance::{
    COARSENING, COARSEST_UNIT, COUNTING_ERROR, FINEST_UNIT_SHARE, LAST_BITS, MOST_SLACK, MOST_SUM_NOISE, RESIDUE,
    RULE_NOISE, SUM_NOISE,
};
use crate::plan::quantity::{Counting, Unit};
use crate::runtime::Halt;

const STOCK_FIELDS: [Field; 4] = [Field::Demand, Field::Receipts, Field::OpeningStock, Field::SafetyStock];
const RULE_FIELDS: [Field; 4] = [Field::OrderMultiple, Field::VehicleSize, Field::MinimumOrder, Field::Capacity];

/// Runs `job` in the best unit whose counts stay within the limits. The result is always that of its last run.
#[inline]
pub(crate) fn in_best_unit<T>(
    quantities: Quantities,
    mut job: impl FnMut(Counting) -> Result<T, Halt>,
) -> Result<T, Halt> {
    quantities.plan.check_scales()?;
    match quantities.decimal_places() {
        Some(0) => job(Counting::exact(Unit::ONE)),
        Some(places) => in_decimal_unit(quantities, places, job),
        None => {
            if let Some(unit) = quantities.common_measure() {
                let result = job(Counting::exact(unit));
                if !is_too_large(&result) {
                    return result;
                }
            }
            in_fine_unit(quantities, job)
        }
    }
}

fn in_decimal_unit<T>(
    quantities: Quantities,
    places: u8,
    mut job: impl FnMut(Counting) -> Result<T, Halt>,
) -> Result<T, Halt> {
    let result = job(Counting::exact(quantities.decimal_unit(places)));

    // Large thirds have so few digits left that they can pass for decimals.
    if is_too_large(&result)
        && let Some(unit) = quantities.common_measure()
    {
        return job(Counting::exact(unit));
    }
    result
}

fn in_fine_unit<T>(quantities: Quantities, mut job: impl FnMut(Counting) -> Result<T, Halt>) -> Result<T, Halt> {
    let turnover = quantities.turnover();
    let volume = turnover + quantities.likely_surplus();
    let mut step = (FINEST_UNIT_SHARE * volume).min(COARSEST_UNIT);
    loop {
        let result = quantities.fine_counting(step, turnover, volume).and_then(&mut job);
        if !is_too_large(&result) || step == COARSEST_UNIT {
            return result;
        }
        step = (COARSENING * step).min(COARSEST_UNIT);
    }
}

fn is_too_large<T>(result: &Result<T, Halt>) -> bool {
    matches!(result, Err(Halt::Failed(error)) if error.kind() == ErrorKind::TooLarge)
}

/// What a unit has to measure: a plan's quantities, and any orders that are to be priced. All are scaled to the
/// finest unit of any stage.
#[derive(Clone, Copy)]
pub(crate) struct Quantities<'a> {
    plan: &'a Plan,
    orders: &'a [f64],
}

/// The quantity that a fine unit is to divide, and the errors that this leaves in the rules on orders.
struct RuleMeasure {
    size: f64,
    /// The share by which a rule may be off.
    rule_error: f64,
    /// The share by which a sum of many multiples may be off.
    drift: f64,
}

impl<'a> Quantities<'a> {
    pub fn of(plan: &'a Plan) -> Self {
        Self { plan, orders: &[] }
    }

    pub fn with_orders(plan: &'a Plan, orders: &'a [f64]) -> Self {
        Self { plan, orders }
    }

    /// The most places of any quantity, if all are decimals.
    #[inline]
    pub fn decimal_places(self) -> Option<u8> {
        Some(self.plan.decimal_places()?.max(decimal_places(self.orders.iter().copied())?))
    }

    /// The sum of all that goes into and out of stock, whatever is ordered, and of the orders to be priced.
    pub fn turnover(self) -> f64 {
        let mut turnover = self.scaled_orders().sum::<f64>();
        for stage in self.plan.stage_rows() {
            let total = |field| {
                let values = stage.series(field).stored();
                values.iter().sum::<f64>() * (self.plan.periods() / values.len()) as f64
            };
            turnover += stage.scale * (total(Field::Demand) + total(Field::Receipts) + stage.opening_stock().abs());

            let safety = stage.series(Field::SafetyStock).stored();
            let changes = safety.windows(2).map(|pair| (pair[1] - pair[0]).abs());
            turnover += stage.scale * (safety[0] + changes.sum::<f64>());
        }
        turnover.max(RESIDUE)
    }

    /// About how much the orders may exceed the needs, short of a surplus of several packs.
    fn likely_surplus(self) -> f64 {
        let of_stage = |stage: &Stage| {
            let last_break = stage.last_all_units_break();
            let of_period = |period| {
                let threshold = last_break.max(stage.at(Field::MinimumOrder, period));
                (threshold + stage.at(Field::OrderMultiple, period)).min(stage.at(Field::Capacity, period))
            };
            stage.scale * (0..self.plan.periods()).map(of_period).fold(0.0, greater)
        };
        self.plan.rows.iter().filter(|stage| stage.may_force_surplus()).map(of_stage).sum()
    }

    /// The greatest common divisor of decimals.
    fn decimal_unit(self, places: u8) -> Unit {
        let last_place = Unit::last_place(places);
        // To stay under a dearer price, an order stops one last place short of it.
        if self.plan.has_rising_price() { last_place } else { largest_multiple(last_place, self.all()) }
    }

    /// The greatest common divisor of fractions, if there is one that the best orders are whole numbers of.
    fn common_measure(self) -> Option<Unit> {
        // An order that stops just short of a dearer price is no such number.
        if self.plan.has_rising_price() { None } else { common_measure(self.all()) }
    }

    /// Counts in a unit of about `step`. `volume` is the turnover with the likely surplus.
    fn fine_counting(self, step: f64, turnover: f64, volume: f64) -> Result<Counting, Halt> {
        let RuleMeasure { size, rule_error, drift } = self.rule_measure(step);

        // A size that is halved down to the volume keeps its parts within 2^53.
        let halvings = (size / volume).log2().ceil().max(0.0);
        let size = size / halvings.exp2();
        let unit = Unit::new(size, (size / step).floor().max(1.0));

        let sum_noise = (SUM_NOISE * turnover).min(MOST_SUM_NOISE.max(LAST_BITS * turnover));
        let slack = unit.count(sum_noise + drift * volume);
        require!(
            slack <= MOST_SLACK,
            TooLarge,
            "the plan may need {volume:e}, which is too much to count in its smallest order multiple"
        );
        Ok(Counting { unit, slack: slack + COUNTING_ERROR, rule_error })
    }

    /// A measure of at least `step`: of all rules on orders, or else of the multiples, or else of the smallest one.
    fn rule_measure(self, step: f64) -> RuleMeasure {
        let usable_size = |unit: Unit| Some(unit.quantity(1)).filter(|&size| size >= step);
        if let Some(size) = common_measure(self.rules()).and_then(usable_size) {
            return RuleMeasure { size, rule_error: 0.0, drift: 0.0 };
        }

        let multiples = self.sizes_of(&[Field::OrderMultiple]);
        if let Some(size) = common_measure(multiples.clone()).and_then(usable_size) {
            return RuleMeasure { size, rule_error: RULE_NOISE, drift: 0.0 };
        }

        // An order holds a multiple many times over, and its rounding with it.
        let size = multiples.fold(f64::INFINITY, f64::min).max(step);
        let drift = step / size;
        RuleMeasure { size, rule_error: RULE_NOISE + drift, drift }
    }

    fn all(self) -> impl Iterator<Item = f64> + Clone {
        let of_plan = self.sizes_of(&STOCK_FIELDS).chain(self.rules()).chain(self.sizes_of(&[Field::MaximumStock]));
        of_plan.chain(self.scaled_orders())
    }

    fn scaled_orders(self) -> impl Iterator<Item = f64> + Clone {
        let by_row = self.orders.chunks(self.plan.periods()).zip(&self.plan.rows);
        by_row.flat_map(|(orders, row)| orders.iter().filter(|&&order| order > RESIDUE).map(|order| order * row.scale))
    }

    fn rules(self) -> impl Iterator<Item = f64> + Clone {
        let rows = self.plan.rows.iter();
        let starts = rows.flat_map(|row| row.price_lists().iter().flatten().map(|tier| scaled(tier.start, row)));
        self.sizes_of(&RULE_FIELDS).chain(starts.filter(|&start| needs_measuring(start)))
    }

    /// The sizes of these fields' values, where they have one.
    fn sizes_of(self, fields: &'static [Field]) -> impl Iterator<Item = f64> + Clone {
        let of_row = move |row: &'a Stage| {
            fields.iter().flat_map(|&field| row.series(field).stored()).map(|value| scaled(value.abs(), row))
        };
        self.plan.rows.iter().flat_map(of_row).filter(|&size| needs_measuring(size))
    }
}

/// A row's quantity in the finest unit of any stage. A residue goes first, because the scale would enlarge it.
#[inline]
fn scaled(quantity: f64, row: &Stage) -> f64 {
    if row.scale == 1.0 { quantity } else { cleaned(quantity) * row.scale }
}

/// A limit past 2^53 is as good as none.
fn needs_measuring(size: f64) -> bool {
    size > 0.0 && size <= MAX_QUANTITY as f64
}
