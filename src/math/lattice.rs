//! Lattices: sets of evenly spaced whole numbers, such as the flows that an order multiple allows.

use super::Interval;

/// The step that stands in for any larger one. The step is wider than any face's window, so a lattice with this step
/// has at most one value that matters.
const WIDEST_STEP: i64 = 1 << 61;

pub(crate) fn gcd(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.abs()
}

/// The greatest common divisor of two positive numbers, and a factor with `factor * a ≡ divisor` modulo `b`.
fn extended_gcd(mut a: i128, mut b: i128) -> (i128, i128) {
    let mut factor = 1;
    let mut next_factor = 0;
    while b != 0 {
        let quotient = a / b;
        (a, b) = (b, a - quotient * b);
        (factor, next_factor) = (next_factor, factor - quotient * next_factor);
    }
    (a, factor)
}

/// The whole numbers that leave `residue` when divided by `step`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lattice {
    pub step: i64,
    pub residue: i64,
}

impl Default for Lattice {
    fn default() -> Self {
        Self::ALL
    }
}

impl Lattice {
    /// The lattice of all whole numbers.
    pub const ALL: Self = Self { step: 1, residue: 0 };

    /// The lattice with this step that contains `value`.
    #[inline]
    pub fn through(value: i64, step: i64) -> Self {
        if step == 1 { Self::ALL } else { Self { step, residue: value.rem_euclid(step) } }
    }

    #[inline]
    pub fn contains(self, x: i64) -> bool {
        self.step == 1 || x.rem_euclid(self.step) == self.residue
    }

    pub fn shifted(self, by: i64) -> Self {
        Self::through(self.residue + by, self.step)
    }

    pub fn negated(self) -> Self {
        Self::through(-self.residue, self.step)
    }

    /// The lattice of all sums of a value of `self` and a value of `other`.
    pub fn plus(self, other: Self) -> Self {
        Self::through(self.residue + other.residue, gcd(self.step, other.step))
    }

    /// The lattice of the `z` for which `scale.residue + scale.step * z` is on this lattice, or `None` if there is no
    /// such `z`.
    pub fn in_steps_of(self, scale: Self) -> Option<Self> {
        let common = self.meet(Self::through(scale.residue, scale.step))?;
        Some(Self::through((common.residue - scale.residue) / scale.step, common.step / scale.step))
    }

    /// Moves the ends of `range` inward onto the lattice. The result is empty if the range holds no lattice value.
    #[inline]
    pub fn narrow(self, range: Interval) -> Interval {
        if self.step == 1 {
            return range;
        }
        let up = (self.residue - range.lo).rem_euclid(self.step);
        let down = (range.hi - self.residue).rem_euclid(self.step);
        Interval::new(range.lo + up, range.hi - down)
    }

    /// The lattice's values within `range`, in rising order.
    pub fn values(self, range: Interval) -> impl ExactSizeIterator<Item = i64> {
        let range = self.narrow(range);
        let count = if range.is_empty() { 0 } else { range.width() / self.step + 1 };
        (0..usize::try_from(count).unwrap_or(usize::MAX)).map(move |k| range.lo + k as i64 * self.step)
    }

    /// The intersection of two lattices, by the Chinese remainder theorem, or `None` if they share no value that could
    /// lie in a window.
    pub fn meet(self, other: Self) -> Option<Self> {
        if other.step == 1 || self == other {
            return Some(self);
        }

        let (divisor, factor) = extended_gcd(self.step.into(), other.step.into());
        let apart = i128::from(other.residue - self.residue);
        if apart % divisor != 0 {
            return None;
        }

        let period = i128::from(other.step) / divisor;
        let step = i128::from(self.step) * period;
        let value = i128::from(self.residue) + (apart / divisor * factor).rem_euclid(period) * i128::from(self.step);
        if step <= i128::from(WIDEST_STEP) {
            return Some(Self::through(value as i64, step as i64));
        }

        // The common values are so far apart that only the one nearest to 0 can lie in a face's window.
        let nearest = if 2 * value < step { value } else { value - step };
        (nearest.abs() < i128::from(WIDEST_STEP / 2)).then(|| Self::through(nearest as i64, WIDEST_STEP))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_meet_holds_exactly_the_common_values() {
        let lattices = || (1..9).flat_map(|step| (0..step).map(move |residue| Lattice { step, residue }));
        for (a, b) in lattices().flat_map(|a| lattices().map(move |b| (a, b))) {
            for x in -70..70 {
                assert_eq!(a.meet(b).is_some_and(|both| both.contains(x)), a.contains(x) && b.contains(x));
            }
        }
    }

    #[test]
    fn a_meet_of_huge_steps_keeps_its_one_small_value() {
        let a = Lattice::through(-5, (1 << 53) - 1);
        let b = Lattice::through(-5, 1 << 53);
        assert!(a.meet(b).unwrap().values(Interval::new(-1 << 59, 1 << 59)).eq([-5]));
    }
}
