//! Chooses a plan's unit, so that whole numbers of it behave as the numbers that the caller meant.
//!
//! Nearly every plan has a common measure: a hundredth, a twenty-first, a pound in kilos. Its grid is then that
//! of its twin in whole numbers. Any other plan gets a unit near the precision of a double, and a slack on its
//! stock that covers every rounding.

use super::fine_unit::FineUnits;
use super::quantities::Quantities;
use crate::ErrorKind;
use crate::plan::model::Plan;
use crate::plan::quantity::fraction::{common_measure, largest_multiple};
use crate::plan::quantity::{Counting, Unit};
use crate::runtime::Halt;

/// Runs `job` in the best unit, and in the next best for as long as it fails with `ErrorKind::TooLarge`. A result
/// that is no error is always that of its last run.
#[inline]
pub(crate) fn in_best_unit<T>(plan: &Plan, mut job: impl FnMut(Counting) -> Result<T, Halt>) -> Result<T, Halt> {
    plan.check_scales()?;
    let quantities = Quantities { plan };
    match plan.decimal_places() {
        Some(0) => job(Counting::exact(Unit::ONE)),
        Some(places) => in_decimal_unit(quantities, places, job),
        None => {
            if let Some(unit) = exact_measure(quantities) {
                let result = job(Counting::exact(unit));
                if !is_too_large(&result) {
                    return result;
                }
            }
            in_fine_unit(quantities, job)
        }
    }
}

/// Runs `job` for a plan whose quantities are all decimals of at most `places` places.
fn in_decimal_unit<T>(
    quantities: Quantities,
    places: u8,
    mut job: impl FnMut(Counting) -> Result<T, Halt>,
) -> Result<T, Halt> {
    let result = job(Counting::exact(decimal_unit(quantities, places)));

    // Large thirds have so few digits left that they can pass for decimals.
    if is_too_large(&result)
        && let Some(unit) = exact_measure(quantities)
    {
        return job(Counting::exact(unit));
    }
    result
}

/// Runs `job` in the finest fine unit, and in ever coarser ones while its counts are too large.
fn in_fine_unit<T>(quantities: Quantities, mut job: impl FnMut(Counting) -> Result<T, Halt>) -> Result<T, Halt> {
    let mut units = FineUnits::finest(quantities);
    let in_finest = units.counting().and_then(&mut job);
    while is_too_large(&in_finest)
        && let Some(coarser) = units.coarser()
    {
        units = coarser;
        let result = units.counting().and_then(&mut job);
        if !is_too_large(&result) {
            return result;
        }
    }
    // Where every unit fails, the first error names the cause, and the later ones only what a coarse unit led to.
    in_finest
}

/// Whether a job failed because its counts were too large, which another unit may mend.
pub(crate) fn is_too_large<T>(result: &Result<T, Halt>) -> bool {
    matches!(result, Err(Halt::Failed(error)) if error.kind() == ErrorKind::TooLarge)
}

/// The unit for a plan of decimals: the greatest common divisor of its quantities, or the last place if a price rises.
fn decimal_unit(quantities: Quantities, places: u8) -> Unit {
    let last_place = Unit::last_place(places);
    // To stay under a dearer price, an order stops one last place short of it.
    if quantities.plan.has_rising_price() { last_place } else { largest_multiple(last_place, quantities.all()) }
}

/// The greatest common divisor of a plan's quantities as fractions, if they have one that also measures the best
/// orders.
fn exact_measure(quantities: Quantities) -> Option<Unit> {
    // An order that stops just short of a dearer price is no whole number of any common measure.
    if quantities.plan.has_rising_price() { None } else { common_measure(quantities.all()) }
}
