//! Tells a cost that is not concave from one that only carries rounding.

use super::samples::Knot;
use crate::Error;
use crate::error::require;
use crate::model::ArcId;

/// A dent is rounding if it is under this share of the costs around it, plus so much for each unit of flow.
const DENT: Allowance = Allowance { share: 1e-9, per_unit: 1e-14 };
/// A reduced cost carries the rounding of the larger prices that cancelled in it. So a dent also passes if it
/// is under both of these.
const REDUCED_COST_DENT: Allowance = Allowance { share: 1e-4, per_unit: 1e-9 };
/// Prices that cancel leave costs with few bits. A dent of so many of their last bits passes too,
const LAST_BITS: f64 = 4.0;
/// unless those are above this for each unit of flow, as are the bits of costs in whole numbers.
const COARSEST_BIT_PER_UNIT: f64 = 1e-7;

struct Allowance {
    share: f64,
    per_unit: f64,
}

/// Refuses three knots whose middle one lies under the chord of the others by more than rounding.
pub(super) fn check_concave(arc: ArcId, left: Knot, middle: Knot, right: Knot) -> Result<(), Error> {
    let (excess, size) = middle.above_chord(left, right);
    let dent = -excess;
    let flow = middle.flow as f64;
    let is_last_bits = || {
        let last_bit = [left, middle, right].map(|knot| last_bit(knot.cost)).into_iter().fold(0.0, f64::max);
        dent <= LAST_BITS * last_bit.min(COARSEST_BIT_PER_UNIT * flow)
    };
    require!(
        dent <= DENT.share * size + DENT.per_unit * flow
            || dent <= (REDUCED_COST_DENT.share * size).min(REDUCED_COST_DENT.per_unit * flow)
            || is_last_bits(),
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

/// The value of the lowest bit that is set in a number.
fn last_bit(number: f64) -> f64 {
    let bits = number.abs().to_bits();
    let is_power_of_two = bits << 12 == 0;
    if is_power_of_two { number.abs() } else { number.abs() - f64::from_bits(bits & (bits - 1)) }
}
