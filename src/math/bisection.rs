//! Bisection over a range of whole numbers.

use std::convert::Infallible;

/// Counts, by bisection, the numbers in `0..end` that pass a test. Every number that passes must be lower than every
/// number that does not.
#[inline]
pub(crate) fn count_leading(end: usize, mut passes: impl FnMut(usize) -> bool) -> usize {
    let Ok(count) = try_count_leading(end, |number| Ok::<_, Infallible>(passes(number)));
    count
}

/// Counts as [`count_leading`] does, with a test that can return an error. The first error ends the bisection.
#[inline]
pub(crate) fn try_count_leading<E>(end: usize, mut passes: impl FnMut(usize) -> Result<bool, E>) -> Result<usize, E> {
    let mut open = 0..end;
    while !open.is_empty() {
        let middle = open.start.midpoint(open.end);
        if passes(middle)? {
            open.start = middle + 1;
        } else {
            open.end = middle;
        }
    }
    Ok(open.start)
}
