//! Rough logarithms and powers, for schedules and random choices.
//!
//! The standard library's results differ in their last bits from one system to another, which would change a search.
//! These use only a double's bits and plain arithmetic, and are exact at the powers of 2 and within 7% between them.

/// The bits of a double count this many steps from one power of 2 to the next.
const STEPS_PER_DOUBLING: f64 = (1_u64 << 52) as f64;

/// About the logarithm to base 2 of a positive number.
#[inline]
pub(crate) fn rough_log2(number: f64) -> f64 {
    (number.to_bits() as i64 - 1.0_f64.to_bits() as i64) as f64 / STEPS_PER_DOUBLING
}

/// The inverse of [`rough_log2`], for an exponent whose power is a normal double.
#[inline]
fn rough_exp2(exponent: f64) -> f64 {
    f64::from_bits((1.0_f64.to_bits() as i64 + (exponent * STEPS_PER_DOUBLING) as i64) as u64)
}

/// A number that goes about geometrically from `first` to `last`, both positive, as `progress` goes from 0 to 1.
pub(crate) fn geometric_between(first: f64, last: f64, progress: f64) -> f64 {
    first * rough_exp2(progress * rough_log2(last / first))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_geometric_schedule_has_its_ends_and_stays_near_the_true_power() {
        for (first, last) in [(0.3, 0.003), (2.0, 50.0), (1.0, 1.0)] {
            assert_eq!(geometric_between(first, last, 0.0), first);
            assert!((geometric_between(first, last, 1.0) / last - 1.0).abs() < 1e-12);
            for progress in [0.1, 0.37, 0.5, 0.9] {
                let exact: f64 = first * f64::powf(last / first, progress);
                assert!((geometric_between(first, last, progress) / exact - 1.0).abs() < 0.07);
            }
        }
    }
}
