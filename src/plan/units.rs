//! Decimal quantities as whole numbers of the plan's smallest unit.

const POWERS: [f64; 7] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];

/// A power of ten, from 1 down to a millionth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unit {
    decimals: u8,
}

impl Unit {
    /// The quantity rounded to six decimals, and the largest unit that it is then a whole number of.
    #[inline]
    pub fn round(quantity: f64) -> (f64, Self) {
        let fitting = |quantity: f64| {
            (0..7).map(|decimals| Self { decimals }).find(|unit| unit.quantity(unit.count(quantity)) == quantity)
        };
        if quantity.abs() >= (1_u64 << 53) as f64 || quantity as i64 as f64 == quantity {
            return (quantity + 0.0, Self::default());
        } else if let Some(unit) = fitting(quantity) {
            return (quantity, unit);
        }
        let rounded = (quantity * 1e6).round_ties_even() / 1e6 + 0.0;
        (rounded, fitting(rounded).unwrap_or(Self { decimals: 6 }))
    }

    /// How many units make 1.
    #[inline]
    pub fn per_one(self) -> f64 {
        POWERS[usize::from(self.decimals)]
    }

    /// A rounded quantity as a number of units. It saturates, so infinity is `UNLIMITED`.
    #[inline]
    pub fn count(self, quantity: f64) -> i64 {
        if self.decimals == 0 {
            return quantity as i64;
        }
        let scaled = quantity * self.per_one();
        let whole = scaled as i64;
        whole.saturating_add(((scaled - whole as f64) * 2.0).clamp(-1.0, 1.0) as i64)
    }

    /// The `f64` nearest to so many units.
    #[inline]
    pub fn quantity(self, count: i64) -> f64 {
        if self.decimals == 0 { count as f64 } else { count as f64 / self.per_one() }
    }
}
