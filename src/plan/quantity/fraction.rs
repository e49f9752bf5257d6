//! Reads doubles as the simple fractions that they stand for, to find a unit that measures them all.

use super::decimal::{MOST_PLACES, nearest};
use super::tolerance::{MEASURE_ERROR_SHARE, NOISE, NOISE_SHARE, RESIDUE, RESIDUE_SHARE};
use super::unit::Unit;
use crate::math::{gcd, greater};
use crate::model::MAX_QUANTITY;

/// The largest unit that all these positive quantities are whole numbers of, but for rounding.
pub(crate) fn common_measure(quantities: impl Iterator<Item = f64> + Clone) -> Option<Unit> {
    let smallest = || Unit::new(quantities.clone().fold(f64::INFINITY, f64::min), 1.0);

    // Fractions of 1 come first, because they are written back as the nearest doubles.
    let unit = subdivide(Unit::ONE, quantities.clone())
        .or_else(|| subdivide(smallest(), quantities.clone()))
        .or_else(|| subdivide(Unit::last_place(MOST_PLACES), quantities.clone()))?;
    Some(largest_multiple(unit, quantities))
}

/// The largest multiple of a unit that these quantities, each a whole number of it, are whole numbers of.
pub(crate) fn largest_multiple(unit: Unit, mut quantities: impl Iterator<Item = f64>) -> Unit {
    // The fold ends early once the unit has to stay as it is.
    let divisor = quantities.try_fold(0, |divisor, quantity| {
        let count = unit.count(quantity);
        if count > MAX_QUANTITY {
            return None;
        }
        let divisor = gcd(count, divisor);
        (divisor != 1).then_some(divisor)
    });
    Unit::new(unit.size * divisor.unwrap_or(1).max(1) as f64, unit.parts)
}

/// Divides a unit into as few parts as make every quantity a whole number of them.
fn subdivide(unit: Unit, mut quantities: impl Iterator<Item = f64>) -> Option<Unit> {
    let per_size = 1.0 / unit.size;
    let mut largest = 0.0_f64;
    let parts = quantities.try_fold(unit.parts, |parts, quantity| {
        largest = greater(largest, quantity);
        Some(parts * denominator(quantity * parts * per_size, RESIDUE * parts * per_size)?)
    })?;

    // Later quantities have multiplied the counts of the first ones, and the errors of those counts with them.
    let error = NOISE * largest + RESIDUE.min(RESIDUE_SHARE * unit.size);
    (error * parts * per_size <= MEASURE_ERROR_SHARE).then_some(Unit::new(unit.size, parts))
}

/// The denominator of the simple fraction that `number` is but for rounding, found by its continued fraction. Any
/// number is near some fraction, so the larger the denominator, the nearer the number has to be.
#[inline]
fn denominator(number: f64, residue: f64) -> Option<f64> {
    let noise = NOISE * number;
    let mut rest = number;
    let mut earlier = 0.0;
    let mut denominator = 1.0;
    while noise * denominator * denominator <= NOISE_SHARE {
        let numerator = number * denominator;
        let excess = (numerator - nearest(numerator) as f64).abs() - noise * denominator;
        let is_near = excess <= residue * denominator && excess * denominator <= RESIDUE_SHARE;
        let rounds_to_zero = numerator < 0.5;
        if is_near && !rounds_to_zero {
            return Some(denominator);
        }

        rest = 1.0 / (rest - whole_part(rest));
        let next = whole_part(rest) * denominator + earlier;
        earlier = denominator;
        denominator = next;
    }
    None
}

/// A number without its fractional part. The result saturates, and unlike `f64::trunc` this is no library call.
#[inline]
fn whole_part(number: f64) -> f64 {
    number as i64 as f64
}
