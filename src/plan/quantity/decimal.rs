//! Reads a double as the short decimal that it stands for.

/// A decimal has at most so many places.
pub(super) const MOST_PLACES: u8 = 6;
const POWERS_OF_TEN: [f64; 7] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];
/// What sums and differences of everyday quantities can leave behind, as `0.3 - 0.1 - 0.2` does.
pub(super) const RESIDUE: f64 = 5e-10;
/// A residue is at most this share of the last place. So one number in a million is mistaken for a decimal.
pub(super) const RESIDUE_SHARE: f64 = 1e-6;
/// What a few products and quotients can add, as a share of the number.
pub(super) const NOISE: f64 = 16.0 * f64::EPSILON;
/// Noise is at most this share of the last place, or a large third would pass for a decimal.
pub(super) const NOISE_SHARE: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Decimal {
    /// The double that is nearest to the decimal.
    pub value: f64,
    pub places: u8,
}

impl Decimal {
    /// The shortest decimal that `quantity` is but for rounding, if there is one. Infinity counts as whole.
    pub fn read(quantity: f64) -> Option<Self> {
        if is_whole(quantity) {
            return Some(Self { value: quantity + 0.0, places: 0 });
        }
        (0..=MOST_PLACES).find_map(|places| {
            let per_one = power_of_ten(places);
            let value = nearest(quantity * per_one) as f64 / per_one;
            let residue = (RESIDUE * per_one).min(RESIDUE_SHARE);
            let noise = (NOISE * quantity.abs() * per_one).min(NOISE_SHARE);
            ((quantity - value).abs() * per_one <= residue + noise).then_some(Self { value, places })
        })
    }
}

/// The most places of any of these quantities, if all are decimals.
#[inline]
pub(super) fn most_places(mut quantities: impl Iterator<Item = f64>) -> Option<u8> {
    quantities.try_fold(0, |most, quantity| {
        // Most quantities are just the double that is nearest to a decimal of the places so far.
        let per_one = power_of_ten(most);
        let fits = is_whole(quantity) || nearest(quantity * per_one) as f64 / per_one == quantity;
        Some(if fits { most } else { Decimal::read(quantity)?.places.max(most) })
    })
}

#[inline]
fn is_whole(quantity: f64) -> bool {
    quantity as i64 as f64 == quantity || quantity.abs() >= (1_u64 << 53) as f64
}

/// The quantity without its rounding if it is a decimal, and otherwise as it is.
pub(super) fn cleaned(quantity: f64) -> f64 {
    Decimal::read(quantity).map_or(quantity, |decimal| decimal.value)
}

/// The quantity for a message: to six places, unless that leaves nothing of it.
pub(super) fn short(quantity: f64) -> f64 {
    let rounded = nearest(quantity * 1e6) as f64 / 1e6;
    if rounded == 0.0 || quantity.abs() > 1e9 { quantity } else { rounded }
}

#[inline]
pub(super) fn power_of_ten(places: u8) -> f64 {
    POWERS_OF_TEN[usize::from(places)]
}

/// The nearest whole number. It saturates, and unlike `f64::round` it is no library call.
#[inline]
pub(super) fn nearest(number: f64) -> i64 {
    // With a full half, the sum itself would round some numbers up.
    (number + 0.5_f64.next_down().copysign(number)) as i64
}
