//! Bisection over a range of whole numbers.

use std::convert::Infallible;

/// How many of the numbers under `end` pass a test that the lowest ones pass.
#[inline]
pub(crate) fn count_leading(end: usize, mut passes: impl FnMut(usize) -> bool) -> usize {
    let Ok(count) = try_count_leading(end, |number| Ok::<_, Infallible>(passes(number)));
    count
}

/// The same, for a test that can fail.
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
