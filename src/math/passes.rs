//! The order of a pass over a list.

/// The indices up to `count`: rising in an even pass, and falling in an odd one. What one end of a long
/// horizon has learnt then reaches the other in a pass or two.
#[inline]
pub(crate) fn alternating(pass: usize, count: usize) -> impl Iterator<Item = usize> {
    (0..count).map(move |step| if pass.is_multiple_of(2) { step } else { count - 1 - step })
}
