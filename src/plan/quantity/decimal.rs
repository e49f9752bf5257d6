//! Reads a double as the short decimal that it stands for.

use super::tolerance::{NOISE, NOISE_SHARE, RESIDUE, RESIDUE_SHARE, ROUND_NUMBER_SPACING};
use crate::model::MAX_QUANTITY;

/// The most places that a quantity may have and still count as a decimal.
pub(crate) const MOST_PLACES: u8 = 6;
const POWERS_OF_TEN: [f64; MOST_PLACES as usize + 1] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];
/// The places that a round number may have: it is a whole number of millionths, thousandths or ones.
const ROUND_PLACES: [u8; 3] = [MOST_PLACES, 3, 0];
/// A message shows a quantity above this size as it is, since a double then has hardly more than six places.
const LARGEST_SHORTENED: f64 = 1e9;

/// A decimal that a double stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Decimal {
    /// The double that is nearest to the decimal.
    value: f64,
    places: u8,
}

impl Decimal {
    /// The shortest decimal that `quantity` is but for rounding, if there is one. Infinity counts as whole.
    fn read(quantity: f64) -> Option<Self> {
        if is_whole(quantity) {
            // The sum turns -0 into 0.
            return Some(Self { value: quantity + 0.0, places: 0 });
        }
        // A quantity that is far from the nearest decimal of the most places is as far from any shorter one.
        let last_places = quantity * power_of_ten(MOST_PLACES);
        let widest_error = 2.0 * (RESIDUE * power_of_ten(MOST_PLACES) + NOISE * last_places.abs());
        if (last_places - to_whole(last_places)).abs() > widest_error {
            return None;
        }

        (0..=MOST_PLACES).find_map(|places| {
            let value = rounded(quantity, places);
            let per_one = power_of_ten(places);
            let residue = (RESIDUE * per_one).min(RESIDUE_SHARE);
            let noise = (NOISE * quantity.abs() * per_one).min(NOISE_SHARE);
            let is_near = (quantity - value).abs() * per_one <= residue + noise;
            is_near.then_some(Self { value, places })
        })
    }
}

/// The most places of any of these quantities, if all are decimals.
#[inline]
pub(crate) fn decimal_places(mut quantities: impl Iterator<Item = f64>) -> Option<u8> {
    quantities.try_fold(0, |most, quantity| {
        // Most quantities are just the double that is nearest to a decimal of the places so far.
        if is_whole(quantity) || rounded(quantity, most) == quantity {
            return Some(most);
        }
        Some(Decimal::read(quantity)?.places.max(most))
    })
}

/// The quantity without its rounding if it is a decimal, and otherwise as it is.
pub(crate) fn cleaned(quantity: f64) -> f64 {
    Decimal::read(quantity).map_or(quantity, |decimal| decimal.value)
}

/// The quantity for a message: to six places, unless that leaves nothing of it.
pub(crate) fn shortened(quantity: f64) -> f64 {
    let short = rounded(quantity, MOST_PLACES);
    if short == 0.0 || quantity.abs() > LARGEST_SHORTENED { quantity } else { short }
}

/// The round number within `reach` of a quantity, if there is one with so few places that its nearness is hardly
/// chance.
pub(crate) fn round_number_near(quantity: f64, reach: f64) -> Option<f64> {
    let is_sparse = |&places: &u8| ROUND_NUMBER_SPACING * reach * power_of_ten(places) <= 1.0;
    let round = rounded(quantity, ROUND_PLACES.into_iter().find(is_sparse)?);
    ((round - quantity).abs() <= reach).then_some(round)
}

/// The nearest decimal with `places` places.
#[inline]
pub(crate) fn rounded(quantity: f64, places: u8) -> f64 {
    let per_one = power_of_ten(places);
    nearest(quantity * per_one) as f64 / per_one
}

#[inline]
pub(crate) fn power_of_ten(places: u8) -> f64 {
    POWERS_OF_TEN[usize::from(places)]
}

/// The nearest whole number. It saturates, and unlike `f64::round` it is no library call.
#[inline]
pub(crate) fn nearest(number: f64) -> i64 {
    // Adding a full half would itself round some numbers up that lie just under a half.
    (number + 0.5_f64.next_down().copysign(number)) as i64
}

/// The nearest whole number as a double, of any size.
#[inline]
pub(crate) fn to_whole(number: f64) -> f64 {
    if number.abs() < MAX_QUANTITY as f64 { nearest(number) as f64 } else { number }
}

#[inline]
pub(crate) fn is_whole(quantity: f64) -> bool {
    quantity as i64 as f64 == quantity || quantity.abs() >= MAX_QUANTITY as f64
}
