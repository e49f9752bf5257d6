//! Rounds a quantity to a multiple. A quantity that is within the tolerance of a multiple counts as that multiple.

use crate::math::{ceiling, floor};

/// The first multiple from `quantity` on, or `quantity` itself if `multiple` is 0.
#[inline]
pub(crate) fn multiple_above(quantity: f64, multiple: f64, tolerance: f64) -> f64 {
    if multiple == 0.0 {
        return quantity;
    }
    multiple * ceiling((quantity - tolerance) / multiple)
}

/// The last multiple up to `quantity`, or `quantity` itself if `multiple` is 0.
#[inline]
pub(crate) fn multiple_below(quantity: f64, multiple: f64, tolerance: f64) -> f64 {
    if multiple == 0.0 {
        return quantity;
    }
    multiple * floor((quantity + tolerance) / multiple)
}
