//! Convex piecewise linear functions, as lists of corners from left to right.

use super::{Interval, Piece};
use crate::runtime::{Buffer, Monitor, Step};

/// A breakpoint of a convex function, whose value at `x` is `y`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Corner {
    pub x: i64,
    pub y: f64,
}

impl Corner {
    #[inline]
    pub fn slope_to(self, other: Self) -> f64 {
        (other.y - self.y) / (other.x - self.x) as f64
    }
}

/// Adds a point at the right end of a convex function whose buffer has room for it, and drops the corners that are then
/// no longer on the lower convex hull.
#[inline]
pub(crate) fn put(corners: &mut Buffer<Corner>, next: Corner) {
    while let [.., a, b] = corners[..]
        && (b.y - a.y) * (next.x - b.x) as f64 >= (next.y - b.y) * (b.x - a.x) as f64
    {
        corners.pop();
    }
    corners.put(next);
}

/// Sets `corners` to the greatest convex function under a curve.
pub(crate) fn hull(
    curve: impl ExactSizeIterator<Item = Piece>,
    corners: &mut Buffer<Corner>,
    monitor: &Monitor,
) -> Step {
    corners.clear();
    corners.reserve(2 * curve.len(), monitor)?;
    monitor.spend(10 * curve.len())?;

    for piece in curve {
        put(corners, Corner { x: piece.lo, y: piece.at(piece.lo) });
        if piece.lo < piece.hi {
            put(corners, Corner { x: piece.hi, y: piece.at(piece.hi) });
        }
    }
    Ok(())
}

/// Sets `out` to the infimal convolution `x ↦ min over y of a(y) + b(x - y)`, which consists of the segments of both
/// functions in order of slope.
pub(crate) fn convolve(mut a: &[Corner], mut b: &[Corner], out: &mut Buffer<Corner>, monitor: &Monitor) -> Step {
    out.clear();
    out.reserve(a.len() + b.len(), monitor)?;

    let slope = |corners: &[Corner]| corners.get(1).map_or(f64::INFINITY, |&next| corners[0].slope_to(next));
    while let (Some(p), Some(q)) = (a.first(), b.first()) {
        out.put(Corner { x: p.x + q.x, y: p.y + q.y });
        if slope(a) < slope(b) { a = &a[1..] } else { b = &b[1..] }
    }
    monitor.spend(10 * out.len())
}

/// The pieces of a convex function as a curve. Each piece ends at a corner, and only the first piece also holds the
/// corner that it starts at.
pub(crate) fn pieces(corners: &[Corner]) -> impl ExactSizeIterator<Item = Piece> {
    // The first corner ends a piece only if it is the only corner.
    let first_end = corners.len().min(2).saturating_sub(1);
    (first_end..corners.len()).map(|k| {
        let left = corners[k.saturating_sub(1)];
        let right = corners[k];
        let range = Interval::new(left.x + i64::from(k > 1), right.x);

        let slope = if k == 0 { 0.0 } else { left.slope_to(right) };
        let cheaper = if slope < 0.0 { right } else { left };
        Piece::line(range, slope, |x| cheaper.y + slope * (x - cheaper.x) as f64)
    })
}

#[cfg(test)]
mod tests;
