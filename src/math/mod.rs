//! The mathematics that every layer shares: sets of whole numbers (intervals and lattices), piecewise linear
//! functions of a whole number (curves and convex functions), and sums that lose little or nothing to rounding.

mod bisection;
pub(crate) mod convex;
pub(crate) mod curve;
mod exact;
mod interval;
mod lattice;
mod passes;
#[cfg(test)]
pub(crate) mod random_curves;
mod rough;
pub(crate) mod sets;
mod sum;

pub(crate) use bisection::{count_leading, try_count_leading};
pub(crate) use curve::Piece;
pub(crate) use exact::Exact;
pub(crate) use interval::Interval;
pub(crate) use lattice::{Lattice, gcd};
pub(crate) use passes::alternating;
pub(crate) use rough::{geometric_between, rough_log2};
pub(crate) use sum::Sum;

/// The minimum of two numbers that are not NaN. Unlike `f64::min`, it is one instruction.
#[inline(always)]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The maximum of two numbers that are not NaN. Unlike `f64::max`, it is one instruction.
#[inline(always)]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The largest whole number that is at most `number`. Unlike `f64::floor`, it is no library call on any processor.
#[inline(always)]
pub(crate) fn floor(number: f64) -> f64 {
    // From 2^52 on, every double is whole.
    if number.abs() >= 1.0 / f64::EPSILON {
        return number;
    }
    let truncated = number as i64 as f64;
    if truncated > number { truncated - 1.0 } else { truncated }
}

/// The least whole number that is at least `number`. Unlike `f64::ceil`, it is no library call on any processor.
#[inline(always)]
pub(crate) fn ceiling(number: f64) -> f64 {
    // The subtraction from 0 gives no negative zero.
    0.0 - floor(-number)
}
