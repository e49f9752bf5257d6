//! Sums of doubles times whole numbers, with no rounding at all (Kulisch's accumulator).
//!
//! The accumulator has a fixed size and lives on the stack, because a big-number library would abort where memory is
//! refused.

/// The bits in one digit of the accumulator. Each digit is kept in an `i64`, whose other bits hold pending carries.
const DIGIT_BITS: usize = 32;
const DIGIT_MASK: i64 = (1 << DIGIT_BITS) - 1;
/// The number of digits in the accumulator. The largest double is under 2^2098 times the smallest, and its product with
/// an `i64` still leaves a digit for carries.
const DIGITS: usize = 71;
/// The smallest positive double is 2 to this power.
const LEAST_EXPONENT: i32 = -1074;

// These constants describe the bits of an IEEE 754 double.
const FRACTION_BITS: u32 = 52;
const EXPONENT_MASK: usize = 0x7ff;
const EXPONENT_BIAS: i32 = 1023;

/// An exact sum, held as a whole multiple of the smallest positive double. A sum can take 2^30 terms, because carries
/// between its digits wait until the value is read.
#[derive(Clone, Debug)]
pub(crate) struct Exact {
    /// The digits in base 2^32, least significant first. Pending carries can make a digit negative or too large.
    digits: [i64; DIGITS],
}

impl Default for Exact {
    fn default() -> Self {
        Self { digits: [0; DIGITS] }
    }
}

impl Exact {
    /// Adds a finite number.
    #[inline]
    pub fn add(&mut self, term: f64) {
        self.add_product(term, 1);
    }

    /// Adds `term * times`, where `term` is finite.
    #[inline]
    pub fn add_product(&mut self, term: f64, times: i64) {
        if term == 0.0 || times == 0 {
            return;
        }

        // The term is `significand << position` times the smallest double.
        let biased_exponent = (term.to_bits() >> FRACTION_BITS) as usize & EXPONENT_MASK;
        let leading_bit = u64::from(biased_exponent > 0) << FRACTION_BITS;
        let significand = (term.to_bits() & ((1 << FRACTION_BITS) - 1)) | leading_bit;
        let position = biased_exponent.max(1) - 1;

        let sign = if (term < 0.0) == (times < 0) { 1 } else { -1 };
        let mut rest = u128::from(significand) * u128::from(times.unsigned_abs());
        let mut digit = position / DIGIT_BITS;
        while rest > 0 {
            let part = (rest as i64 & DIGIT_MASK) << (position % DIGIT_BITS);
            self.digits[digit] += sign * (part & DIGIT_MASK);
            self.digits[digit + 1] += sign * (part >> DIGIT_BITS);
            rest >>= DIGIT_BITS;
            digit += 1;
        }
    }

    /// Adds another exact sum to this one.
    pub fn add_all(&mut self, other: &Self) {
        self.digits.iter_mut().zip(&other.digits).for_each(|(digit, other)| *digit += other);
    }

    /// The double that is nearest to `self - other`.
    pub fn above(&self, other: &Self) -> f64 {
        Self { digits: std::array::from_fn(|digit| self.digits[digit] - other.digits[digit]) }.value()
    }

    /// The double that is nearest to the sum.
    pub fn value(&self) -> f64 {
        let Some(first) = self.digits.iter().position(|&digit| digit != 0) else { return 0.0 };
        let last = self.digits.iter().rposition(|&digit| digit != 0).unwrap_or(first);
        // One digit beyond the last in use takes the carries.
        let end = DIGITS.min(last + 2);

        // The last carry tells the sign, and a second pass leaves the digits of the magnitude.
        let mut digits = [0; DIGITS];
        let digits = &mut digits[first..end];
        let mut carried = |sign: i64| {
            let mut carry = 0;
            for (digit, &raw) in digits.iter_mut().zip(&self.digits[first..end]) {
                carry += sign * raw;
                *digit = carry & DIGIT_MASK;
                carry >>= DIGIT_BITS;
            }
            carry
        };
        let sign = if carried(1) < 0 { -1 } else { 1 };
        carried(sign);

        // Three digits hold more bits than a double. Any bit below them only breaks a tie.
        let Some(top) = digits.iter().rposition(|&digit| digit != 0) else { return 0.0 };
        let (below, leading) = digits[..=top].split_at(top.saturating_sub(2));
        let leading = leading.iter().rev().fold(0, |bits, &digit| (bits << DIGIT_BITS) | digit as u128);
        let has_more = below.iter().any(|&digit| digit != 0);
        let exponent = LEAST_EXPONENT + ((first + below.len()) * DIGIT_BITS) as i32;

        // The power of two is applied in two halves, because each half is a normal double even where the whole is not.
        let power_of_two = |exponent: i32| f64::from_bits(((exponent + EXPONENT_BIAS) as u64) << FRACTION_BITS);
        let size = (leading | u128::from(has_more)) as f64;
        sign as f64 * size * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_is_rounded_once_at_any_scale() {
        let mut state = 1_u64;
        let mut random = |bits: u32| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            state as i64 >> (64 - bits)
        };
        for scale in (-1000..800).step_by(7).map(|exponent| 2.0_f64.powi(exponent)) {
            let mut sum = Exact::default();
            let mut expected = 0_i128;
            for _ in 0..20 {
                let term = random(53);
                let times = random(62);
                sum.add_product(term as f64 * scale, times);
                expected += i128::from(term) * i128::from(times);
                assert_eq!(sum.value(), expected as f64 * scale);
            }
        }
    }

    #[test]
    fn the_smallest_double_outlasts_the_largest() {
        let mut sum = Exact::default();
        sum.add_product(f64::MAX, i64::MAX);
        sum.add(-5e-324);
        sum.add_product(f64::MAX, -i64::MAX);
        assert_eq!(sum.value(), -5e-324);
    }
}
