//! One period of the dynamic program for capacities: from the least cost of each total before its order to that after.
//!
//! The best way to a total places no order, a full one, or one that starts from the end of a piece. So two fingers run
//! along the old pieces, one at the total and one a full order behind it, and the ends between them are the *offers*.
//! Totals are whole numbers up to 2^52, so that they and their sums are exact as doubles.

use crate::math::lesser;
use std::hint::select_unpredictable;

/// A line on the totals after the piece before it, up to `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct CapacitatedPiece {
    pub end: f64,
    base: f64,
    slope: f64,
    /// The total before the order is the nearest one to this from which an order can reach.
    pub origin: f64,
}

const NO_ORDER: f64 = f64::INFINITY;
const FULL_ORDER: f64 = f64::NEG_INFINITY;

impl CapacitatedPiece {
    pub const NOTHING_ORDERED: [Self; 3] = [
        Self::unreachable(-1.0),
        Self { end: 0.0, base: 0.0, slope: 0.0, origin: NO_ORDER },
        Self::unreachable(f64::INFINITY),
    ];

    /// Totals that cannot be reached.
    const fn unreachable(end: f64) -> Self {
        Self { end, base: f64::INFINITY, slope: 0.0, origin: NO_ORDER }
    }

    #[inline]
    pub fn at(&self, total: f64) -> f64 {
        self.base + self.slope * total
    }
}

#[derive(Clone, Copy)]
pub(super) struct PeriodOrder {
    /// Infinite where the capacity is 0.
    pub setup: f64,
    pub price: f64,
    pub capacity: f64,
}

/// The line of an order that starts from one total. Its slope is the price.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct OriginLine {
    base: f64,
    origin: f64,
}

impl OriginLine {
    const NONE: Self = Self { base: f64::INFINITY, origin: 0.0 };

    #[inline]
    fn from(piece: &CapacitatedPiece, origin: f64, order: PeriodOrder) -> Self {
        Self { base: order.setup + piece.base + (piece.slope - order.price) * origin, origin }
    }

    #[inline]
    fn min(self, other: Self) -> Self {
        let is_lower = other.base < self.base;
        let origin = select_unpredictable(is_lower, other.origin, self.origin);
        Self { base: select_unpredictable(is_lower, other.base, self.base), origin }
    }
}

/// The most pieces that a sweep makes of so many. Each move of a finger has three lines.
pub(super) fn most_pieces_after(count: usize) -> usize {
    6 * count
}

/// Writes the pieces on the totals `first..=last` to `out`, between walls, and returns their number. The totals must be
/// within reach. `offers` is overwritten, and has a place for each of `before`.
pub(super) fn pieces_after_order(
    before: &[CapacitatedPiece],
    order: PeriodOrder,
    [first, last]: [f64; 2],
    origin_lines: &mut [OriginLine],
    out: &mut [CapacitatedPiece],
) -> usize {
    // Offer `k` is the better of the two totals where piece `k` meets the one before it.
    for (line, pair) in origin_lines[1..].iter_mut().zip(before.windows(2)) {
        *line =
            OriginLine::from(&pair[0], pair[0].end, order).min(OriginLine::from(&pair[1], pair[0].end + 1.0, order));
    }

    let mut here = before.partition_point(|piece| piece.end < first);
    let mut behind = before.partition_point(|piece| piece.end < first - order.capacity);
    let mut window = SlidingMinimum { origin_lines, split: 0, least_after_split: OriginLine::NONE };
    let mut writer = PieceWriter { out, count: 0, last: CapacitatedPiece::unreachable(first - 1.0) };
    loop {
        let line = window.least(behind, here);
        let partial = CapacitatedPiece { end: last, base: line.base, slope: order.price, origin: line.origin };
        let none = CapacitatedPiece { origin: NO_ORDER, ..before[here] };
        let CapacitatedPiece { end, base, slope, .. } = before[behind];
        let base = order.setup + base + (order.price - slope) * order.capacity;
        let full = CapacitatedPiece { end: end + order.capacity, base, slope, origin: FULL_ORDER };

        let end = lesser(lesser(none.end, full.end), last);
        writer.put_lowest([none, full, partial], end);
        if end == last {
            return writer.finish();
        }
        here += usize::from(none.end == end);
        behind += usize::from(full.end == end);
    }
}

/// The least of the offers between two fingers that move ahead by one at most.
struct SlidingMinimum<'a> {
    /// Up to the split, each has become the least from there to the split.
    origin_lines: &'a mut [OriginLine],
    split: usize,
    least_after_split: OriginLine,
}

impl SlidingMinimum<'_> {
    /// Among the offers after `behind`, up to `here`.
    #[inline]
    fn least(&mut self, behind: usize, here: usize) -> OriginLine {
        if behind < self.split {
            self.least_after_split = self.least_after_split.min(self.origin_lines[here]);
            return self.origin_lines[behind + 1].min(self.least_after_split);
        }

        let mut least = OriginLine::NONE;
        for line in self.origin_lines[behind + 1..=here].iter_mut().rev() {
            least = line.min(least);
            *line = least;
        }
        self.split = here;
        self.least_after_split = OriginLine::NONE;
        least
    }
}

struct PieceWriter<'a> {
    out: &'a mut [CapacitatedPiece],
    /// The number of pieces before the last, which may still grow.
    count: usize,
    last: CapacitatedPiece,
}

impl PieceWriter<'_> {
    /// Adds the lowest of three lines, up to `end`.
    #[inline]
    fn put_lowest(&mut self, lines: [CapacitatedPiece; 3], end: f64) {
        let lowest_at = |total: f64| {
            let [a, b, c] = lines.map(|line| line.at(total));
            select_unpredictable(c < lesser(a, b), 2, usize::from(b < a))
        };
        let first = lowest_at(self.last.end + 1.0);
        if first == lowest_at(end) {
            self.put(CapacitatedPiece { end, ..lines[first] });
        } else {
            self.put_crossing(&lines, lines[first], end);
        }
    }

    /// Follows ever flatter lines, from the one that is lowest at first.
    fn put_crossing(&mut self, lines: &[CapacitatedPiece; 3], mut line: CapacitatedPiece, end: f64) {
        loop {
            let overtakers = lines.iter().filter(|other| other.slope < line.slope && other.at(end) < line.at(end));
            let crossings = overtakers.map(|other| ((other.base - line.base) / (line.slope - other.slope), other));
            let Some((crossing, &next)) = crossings.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                return self.put(CapacitatedPiece { end, ..line });
            };

            let last_total = lesser(crossing as i64 as f64, end - 1.0);
            if last_total > self.last.end {
                self.put(CapacitatedPiece { end: last_total, ..line });
            }
            line = next;
        }
    }

    #[inline]
    fn put(&mut self, piece: CapacitatedPiece) {
        let last = self.last;
        self.out[self.count] = last;
        self.count +=
            usize::from((piece.base != last.base) | (piece.slope != last.slope) | (piece.origin != last.origin));
        self.last = piece;
    }

    fn finish(mut self) -> usize {
        self.put(CapacitatedPiece::unreachable(f64::INFINITY));
        self.out[self.count] = self.last;
        self.count + 1
    }
}
