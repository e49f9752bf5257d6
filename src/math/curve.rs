//! Piecewise linear functions of a whole number. Every cost in the search is such a function.
//!
//! A *curve* is a slice of [`Piece`]s in rising order that do not overlap. A number that no piece covers is not
//! allowed, and its cost counts as infinite. A *stretch* is a run of pieces with no gap, over which the curve is
//! concave.

use super::{Interval, Lattice, lesser};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::CURVE_ROUNDING;
use std::hint::select_unpredictable;

/// A linear function on the whole numbers `lo..=hi`.
///
/// A piece is stored by its value at the cheaper end. Any other value is then `least` plus something positive, so the
/// large values of a steep piece cannot round away its small ones.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Piece {
    pub lo: i64,
    pub hi: i64,
    /// The value at the cheaper end, which is `hi` if the slope is negative and `lo` otherwise.
    pub least: f64,
    pub slope: f64,
}

impl Piece {
    /// The piece that allows only `x`, at this value.
    #[inline]
    pub fn point(x: i64, value: f64) -> Self {
        Self { lo: x, hi: x, least: value, slope: 0.0 }
    }

    /// The piece with this slope on `range`. `value` is called once, for the piece's value at its cheaper end.
    #[inline]
    pub fn line(range: Interval, slope: f64, value: impl FnOnce(i64) -> f64) -> Self {
        let cheaper_end = select_unpredictable(slope < 0.0, range.hi, range.lo);
        Self { lo: range.lo, hi: range.hi, least: value(cheaper_end), slope }
    }

    #[inline]
    pub fn range(&self) -> Interval {
        Interval::new(self.lo, self.hi)
    }

    #[inline]
    pub fn cheaper_end(&self) -> i64 {
        select_unpredictable(self.slope < 0.0, self.hi, self.lo)
    }

    /// The value of the piece's line at `x`, which may lie outside the piece.
    #[inline]
    pub fn at(&self, x: i64) -> f64 {
        self.least + self.slope * (x - self.cheaper_end()) as f64
    }

    /// This piece's line, cut or extended to `range`.
    #[inline]
    pub fn on(&self, range: Interval) -> Self {
        Self::line(range, self.slope, |x| self.at(x))
    }

    /// The sum of two pieces' lines on `range`.
    #[inline]
    pub fn plus(&self, other: &Self, range: Interval) -> Self {
        Self::line(range, self.slope + other.slope, |x| self.at(x) + other.at(x))
    }

    /// The piece of `x ↦ self(x - shift) + lift`.
    #[inline]
    pub fn moved(&self, shift: i64, lift: f64) -> Self {
        Self { lo: self.lo + shift, hi: self.hi + shift, least: self.least + lift, slope: self.slope }
    }

    /// The piece of `x ↦ self(-x)`.
    #[inline]
    pub fn mirrored(&self) -> Self {
        Self { lo: -self.hi, hi: -self.lo, least: self.least, slope: -self.slope }
    }

    /// The piece of `x ↦ self(x) + slope * (x - pivot)`.
    #[inline]
    pub fn tilted(&self, slope: f64, pivot: i64) -> Self {
        Self::line(self.range(), self.slope + slope, |x| self.at(x) + slope * (x - pivot) as f64)
    }

    /// The part of the piece's range where its value is at most `ceiling`. Rounding errs toward a wider part.
    #[inline]
    pub fn range_under(&self, ceiling: f64) -> Interval {
        if self.least > ceiling {
            return Interval::new(self.hi + 1, self.hi);
        }

        let reach = (ceiling - self.least) / self.slope.abs() * (1.0 + CURVE_ROUNDING);
        let reach = if reach < self.range().width() as f64 { reach as i64 } else { self.range().width() };
        if self.slope < 0.0 { Interval::new(self.hi - reach, self.hi) } else { Interval::new(self.lo, self.lo + reach) }
    }
}

/// The interval from the first number that a curve allows to the last.
pub(crate) fn hull(curve: &[Piece]) -> Interval {
    match (curve.first(), curve.last()) {
        (Some(first), Some(last)) => Interval::new(first.lo, last.hi),
        _ => Interval::EMPTY,
    }
}

/// The pieces of a curve that reach into `range`, uncut.
#[inline]
pub(crate) fn touching(curve: &[Piece], range: Interval) -> &[Piece] {
    let rest = &curve[leading(curve, |piece| piece.hi < range.lo)..];
    let count = if range.is_empty() { 0 } else { leading(rest, |piece| piece.lo <= range.hi) };
    &rest[..count]
}

/// The number of pieces at the start of a curve for which `holds` is true. Most curves have one or two pieces, where a
/// binary search would be slower than testing each.
#[inline(always)]
fn leading(curve: &[Piece], holds: impl Fn(&Piece) -> bool) -> usize {
    match curve {
        [only] => usize::from(holds(only)),
        [first, second] => usize::from(holds(first)) + usize::from(holds(second)),
        _ => curve.partition_point(holds),
    }
}

/// The pieces of a curve, cut to `range`.
#[inline]
pub(crate) fn within(curve: &[Piece], range: Interval) -> impl DoubleEndedIterator<Item = Piece> + ExactSizeIterator {
    touching(curve, range).iter().map(move |piece| piece.on(piece.range().meet(range)))
}

/// A curve's value at `x`, which is infinite where no piece lies.
#[inline]
pub(crate) fn value(curve: &[Piece], x: i64) -> f64 {
    match curve.get(leading(curve, |piece| piece.hi < x)) {
        Some(piece) if piece.lo <= x => piece.at(x),
        _ => f64::INFINITY,
    }
}

/// The least value of any of the pieces, or infinity if there are none.
pub(crate) fn least(pieces: impl IntoIterator<Item = Piece>) -> f64 {
    pieces.into_iter().fold(f64::INFINITY, |least, piece| least.min(piece.least))
}

/// An `x` at which a curve is least: the cheaper end of the first cheapest piece, or 0 for an empty curve.
pub(crate) fn cheapest(curve: &[Piece]) -> i64 {
    curve.iter().min_by(|a, b| a.least.total_cmp(&b.least)).map_or(0, Piece::cheaper_end)
}

/// Turns a curve into that of `x ↦ curve(-x)`, in place.
pub(crate) fn mirror(curve: &mut [Piece]) {
    curve.reverse();
    curve.iter_mut().for_each(|piece| *piece = piece.mirrored());
}

/// Splits a curve into its longest stretches that are gapless and concave.
pub(crate) fn concave_stretches(curve: &[Piece]) -> impl Iterator<Item = &[Piece]> {
    let mut rest = curve;
    std::iter::from_fn(move || {
        let mut end = StretchEnd::of(*rest.first()?);
        let mut length = 1;
        while let Some(longer) = rest.get(length).and_then(|piece| end.extended(piece)) {
            end = longer;
            length += 1;
        }

        let (stretch, later) = rest.split_at(length);
        rest = later;
        Some(stretch)
    })
}

/// Sets `lines` to pieces, which may overlap, whose pointwise minimum is the curve on `range`.
///
/// A concave stretch is the minimum of its lines, so each of its pieces is extended over the whole stretch. A piece
/// that is a single point stays one.
pub(crate) fn list_lines(curve: &[Piece], range: Interval, lines: &mut Buffer<Piece>, monitor: &Monitor) -> Step {
    let pieces = touching(curve, range);
    lines.clear();
    lines.reserve(pieces.len(), monitor)?;
    for stretch in concave_stretches(pieces) {
        let shared = hull(stretch).meet(range);
        stretch.iter().for_each(|piece| lines.put(if piece.lo < piece.hi { piece.on(shared) } else { *piece }));
    }
    Ok(())
}

/// The right end of a concave stretch, which decides whether the stretch can take another piece.
#[derive(Clone, Copy)]
struct StretchEnd {
    /// The last piece of the stretch.
    piece: Piece,
    /// The rise between the stretch's last two whole numbers, or infinity if the stretch is a single point.
    last_step: f64,
    /// The slope of the stretch's last piece that is more than a point, or infinity if there is no such piece.
    last_slope: f64,
}

impl StretchEnd {
    #[inline]
    fn of(piece: Piece) -> Self {
        let slope = if piece.lo == piece.hi { f64::INFINITY } else { piece.slope };
        Self { piece, last_step: slope, last_slope: slope }
    }

    /// The end of the stretch with `next` added, or `None` if the stretch would then have a gap or not be concave.
    #[inline]
    fn extended(self, next: &Piece) -> Option<Self> {
        // Slopes are compared as well as steps. Far from 0, one step is lost in the rounding of the values, but a rise
        // in the slope still adds up over a long piece.
        let is_line = next.lo < next.hi;
        if is_line && next.slope > self.last_slope {
            return None;
        }

        let end = self.piece.at(self.piece.hi);
        let start = next.at(next.lo);
        let rise = start - end;
        let rounding = CURVE_ROUNDING * (end.abs() + start.abs());
        let last_step = if is_line { next.slope } else { rise };
        let last_slope = if is_line { next.slope } else { self.last_slope };

        let is_adjacent = self.piece.hi + 1 == next.lo;
        let is_concave = rise <= self.last_step + rounding && last_step <= rise + rounding;
        (is_adjacent && is_concave).then_some(Self { piece: *next, last_step, last_slope })
    }
}

/// Adds a piece at the right end of a curve whose buffer has room for it. A piece that continues the line of the last
/// piece is merged with that piece.
#[inline(always)]
pub(crate) fn put(curve: &mut Buffer<Piece>, piece: Piece) {
    if let Some(last) = curve.last_mut()
        && last.slope == piece.slope
        && last.hi + 1 == piece.lo
    {
        let (cheaper, dearer) = if piece.slope < 0.0 { (piece, *last) } else { (*last, piece) };
        if (cheaper.at(dearer.cheaper_end()) - dearer.least).abs() <= CURVE_ROUNDING * dearer.least.abs() {
            last.hi = piece.hi;
            last.least = cheaper.least;
            return;
        }
    }
    curve.put(piece);
}

/// Calls `visit` with each range where a piece of `a` overlaps a piece of `b`, and with those two pieces.
#[inline]
pub(crate) fn overlaps(a: &[Piece], b: &[Piece], mut visit: impl FnMut(Interval, &Piece, &Piece)) {
    let mut i = 0;
    let mut j = 0;
    while let (Some(p), Some(q)) = (a.get(i), b.get(j)) {
        let both = p.range().meet(q.range());
        if !both.is_empty() {
            visit(both, p, q);
        }
        i += usize::from(p.hi <= q.hi);
        j += usize::from(q.hi <= p.hi);
    }
}

/// The least value of the curve `a + b`, or infinity if no number is allowed by both.
pub(crate) fn least_sum(a: &[Piece], b: &[Piece]) -> f64 {
    let mut least = f64::INFINITY;
    overlaps(a, b, |both, p, q| least = lesser(least, p.plus(q, both).least));
    least
}

/// Sets `out` to the curve `a + b`, which allows the numbers that both curves allow.
pub(crate) fn sum(a: &[Piece], b: &[Piece], out: &mut Buffer<Piece>, monitor: &Monitor) -> Step {
    out.clear();
    out.reserve(a.len() + b.len(), monitor)?;
    overlaps(a, b, |both, p, q| out.put(p.plus(q, both)));
    monitor.spend(4 * (a.len() + b.len()))
}

/// Sets `out` to the pointwise minimum of the curves `a` and `b`.
pub(crate) fn lower(
    a: &[Piece],
    mut b: impl ExactSizeIterator<Item = Piece>,
    out: &mut Buffer<Piece>,
    monitor: &Monitor,
) -> Step {
    let count = a.len() + b.len();
    out.clear();
    out.reserve(3 * count, monitor)?;

    let mut a = a.iter().copied();
    let mut first = a.next();
    let mut second = b.next();
    // The result has been written for every number below `done`.
    let mut done = i64::MIN;
    while let (Some(p), Some(q)) = (&first, &second) {
        let p_lo = p.lo.max(done);
        let q_lo = q.lo.max(done);
        let hi = if p_lo < q_lo {
            let hi = p.hi.min(q_lo - 1);
            put(out, p.on(Interval::new(p_lo, hi)));
            hi
        } else if q_lo < p_lo {
            let hi = q.hi.min(p_lo - 1);
            put(out, q.on(Interval::new(q_lo, hi)));
            hi
        } else {
            let both = Interval::new(p_lo, p.hi.min(q.hi));
            put_lower(p, q, both, out);
            both.hi
        };

        done = hi + 1;
        let p_ends = p.hi == hi;
        let q_ends = q.hi == hi;
        if p_ends {
            first = a.next();
        }
        if q_ends {
            second = b.next();
        }
    }

    // At most one curve has pieces left, and only the first of them may be partly written.
    if let Some(piece) = first.or(second) {
        put(out, piece.on(Interval::new(piece.lo.max(done), piece.hi)));
    }
    a.chain(b).for_each(|piece| out.put(piece));
    monitor.spend(8 * count)
}

/// Adds the pointwise minimum of two lines on the range `both` to `out`: one piece, or two if the lines cross.
#[inline(always)]
fn put_lower(p: &Piece, q: &Piece, both: Interval, out: &mut Buffer<Piece>) {
    // `left` and `right` say how far `p` lies above `q` at the two ends of the range.
    let left = p.at(both.lo) - q.at(both.lo);
    let right = p.at(both.hi) - q.at(both.hi);

    // Ties within rounding go to `p`, so that equal lines do not cut each other into many pieces.
    let rounding = CURVE_ROUNDING * q.least.abs();
    if left <= rounding && right <= rounding {
        put(out, p.on(both));
    } else if left >= -rounding && right >= -rounding {
        put(out, q.on(both));
    } else {
        // The crossing is measured from the end where the lines are closer, which is the accurate one.
        let apart = (p.slope - q.slope).abs();
        let steps = |difference: f64| ((difference.abs() / apart) as i64).min(both.width() - 1);
        let last = if left.abs() <= right.abs() { both.lo + steps(left) } else { both.hi - 1 - steps(right) };

        let (before, after) = if left < 0.0 { (p, q) } else { (q, p) };
        put(out, before.on(Interval::new(both.lo, last)));
        put(out, after.on(Interval::new(last + 1, both.hi)));
    }
}

/// Adds the curve's values on `lattice` to `out`, as single points.
pub(crate) fn add_points(curve: &[Piece], lattice: Lattice, out: &mut Buffer<Piece>, monitor: &Monitor) -> Step {
    for piece in curve {
        let values = lattice.values(piece.range());
        out.reserve(values.len(), monitor)?;
        for x in values {
            out.put(Piece::point(x, piece.at(x)));
            monitor.spend(8)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests;
