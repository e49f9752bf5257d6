//! Arithmetic on short dense vectors. Each sum has a fixed order, so the results are the same on every processor.

use crate::math::floor;

/// The number of partial sums in a dot product, which lets the compiler use vector instructions.
const LANES: usize = 4;

#[inline]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_blocks, a_rest) = a.as_chunks::<LANES>();
    let (b_blocks, b_rest) = b.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    a_rest.iter().zip(b_rest).fold(sums.iter().sum(), |sum, (a, b)| sum + a * b)
}

/// Adds `factor` times `source` to `target`.
#[inline]
pub(super) fn add_scaled(target: &mut [f64], source: &[f64], factor: f64) {
    if factor != 0.0 {
        target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * source);
    }
}

/// The whole number that is nearest to `number`, or the nearest whose size is at most 2^60.
#[inline]
pub(super) fn nearest_whole(number: f64) -> i64 {
    (floor(number + 0.5) as i64).clamp(-(1 << 60), 1 << 60)
}
