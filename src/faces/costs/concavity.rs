//! Checks the oracle's samples for concavity, and tells a cost that is not concave from one that is only rounded.
//!
//! The *violation* of three samples is how far the middle one lies under the chord of the other two.

use super::samples::Sample;
use crate::Error;
use crate::error::require;
use crate::math::Interval;
use crate::model::ArcId;
use crate::tolerance::concavity::{
    COARSEST_BIT_PER_UNIT, LAST_BITS, PER_UNIT, REDUCED_COST_PER_UNIT, REDUCED_COST_SHARE, SHARE,
};

/// Checks every three consecutive samples that lie in `stretch` and include the new sample at index `place`.
#[inline]
pub(super) fn check_around(arc: ArcId, samples: &[Sample], place: usize, stretch: Interval) -> Result<(), Error> {
    let nearby = &samples[place.saturating_sub(2)..samples.len().min(place + 3)];
    for three in nearby.windows(3) {
        if stretch.contains(three[0].flow) && stretch.contains(three[2].flow) {
            check(arc, three[0], three[1], three[2])?;
        }
    }
    Ok(())
}

fn check(arc: ArcId, left: Sample, middle: Sample, right: Sample) -> Result<(), Error> {
    require!(
        is_concave_but_for_rounding(left, middle, right),
        NotConcave,
        "{arc}: the cost is not concave: flows of {}, {} and {} cost {}, {} and {}",
        left.flow,
        middle.flow,
        right.flow,
        left.cost,
        middle.cost,
        right.cost
    );
    Ok(())
}

/// Whether the violation of three samples is within any of the allowances in [`crate::tolerance::concavity`].
fn is_concave_but_for_rounding(left: Sample, middle: Sample, right: Sample) -> bool {
    let height = middle.height_over(left, right);
    let violation = -height.above;
    let flow = middle.flow as f64;

    let plain_rounding = SHARE * height.scale + PER_UNIT * flow;
    let reduced_cost_rounding = || (REDUCED_COST_SHARE * height.scale).min(REDUCED_COST_PER_UNIT * flow);
    let last_bits = || {
        let coarsest = [left, middle, right].map(|sample| last_bit(sample.cost)).into_iter().fold(0.0, f64::max);
        LAST_BITS * coarsest.min(COARSEST_BIT_PER_UNIT * flow)
    };
    violation <= plain_rounding || violation <= reduced_cost_rounding() || violation <= last_bits()
}

/// The value of the lowest bit that is set in a number.
fn last_bit(number: f64) -> f64 {
    const FRACTION_MASK: u64 = (1 << (f64::MANTISSA_DIGITS - 1)) - 1;

    let bits = number.abs().to_bits();
    let is_power_of_two = bits & FRACTION_MASK == 0;
    if is_power_of_two { number.abs() } else { number.abs() - f64::from_bits(bits & (bits - 1)) }
}
