//! The order in which repeated passes visit the items of a list.

/// The indices `0..count`, rising if `pass` is even and falling if it is odd. With alternating directions, a change at
/// either end of a long horizon reaches the other end in a pass or two.
#[inline]
pub(crate) fn alternating(pass: usize, count: usize) -> impl Iterator<Item = usize> {
    (0..count).map(move |step| if pass.is_multiple_of(2) { step } else { count - 1 - step })
}
