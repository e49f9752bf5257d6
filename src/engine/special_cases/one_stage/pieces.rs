//! One period of the dynamic program for capacities. A *total* is all that has been ordered so far. From the least cost
//! of each total before the period's order, this step finds the least cost of each total after it. Both costs are lists
//! of linear pieces.
//!
//! The best way to a total places no order, a full order, or a partial order whose *origin*, the total before the
//! order, is the end of a piece. So two cursors run along the old pieces, one at the total and one a full order behind
//! it, and the ends between the cursors are the possible origins.
//!
//! Totals are whole numbers of either sign, up to 2^52, so that they and their sums are exact as doubles.

use crate::math::lesser;
use std::hint::select_unpredictable;

/// One linear piece of the least cost by total. The piece covers the totals after the end of the piece before it, up to
/// and including `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct CapacitatedPiece {
    pub end: f64,
    /// The value of the piece's line at a total of 0.
    base: f64,
    slope: f64,
    /// The total before the period's order. Where no order can start from this value, the origin is the nearest total
    /// from which one can, which is how [`NO_ORDER`] and [`FULL_ORDER`] work.
    pub origin: f64,
}

/// The origin of a piece that orders nothing. The nearest possible origin is the total itself.
const NO_ORDER: f64 = f64::INFINITY;
/// The origin of a piece that orders the whole capacity. The nearest possible origin is a full order below the total.
const FULL_ORDER: f64 = f64::NEG_INFINITY;

impl CapacitatedPiece {
    /// The list before the first period, in which only a total of 0 can be reached, at no cost.
    pub const NOTHING_ORDERED: [Self; 3] = [
        Self::unreachable(-1.0),
        Self { end: 0.0, base: 0.0, slope: 0.0, origin: NO_ORDER },
        Self::unreachable(f64::INFINITY),
    ];

    /// A piece of infinite cost, for totals that cannot be reached. Every list starts and ends with such a piece.
    pub const fn unreachable(end: f64) -> Self {
        Self { end, base: f64::INFINITY, slope: 0.0, origin: NO_ORDER }
    }

    #[inline]
    pub fn at(&self, total: f64) -> f64 {
        self.base + self.slope * total
    }

    pub fn slope(&self) -> f64 {
        self.slope
    }

    /// The piece with its totals counted from `total` and its costs from `cost`, and with `holding` more for each unit.
    pub fn measured_from(&self, total: f64, cost: f64, holding: f64) -> Self {
        let base = self.at(total) - cost;
        Self { end: self.end - total, base, slope: self.slope + holding, origin: self.origin - total }
    }
}

/// The costs and the capacity of one period's order.
#[derive(Clone, Copy)]
pub(super) struct PeriodOrder {
    /// The setup cost, which is infinite where the capacity is 0.
    pub setup: f64,
    pub price: f64,
    pub capacity: f64,
}

/// The cost by total of a partial order from one origin. The line's slope is the period's price, so of two such lines,
/// the one with the lower base is lower everywhere.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct OriginLine {
    base: f64,
    origin: f64,
}

impl OriginLine {
    const NONE: Self = Self { base: f64::INFINITY, origin: 0.0 };

    /// The line of an order from `origin`, which is a total in `piece`.
    #[inline]
    fn from(piece: &CapacitatedPiece, origin: f64, order: PeriodOrder) -> Self {
        Self { base: order.setup + piece.base + (piece.slope - order.price) * origin, origin }
    }

    /// The lower of two lines, or `self` in a tie.
    #[inline]
    fn min(self, other: Self) -> Self {
        let is_lower = other.base < self.base;
        let origin = select_unpredictable(is_lower, other.origin, self.origin);
        Self { base: select_unpredictable(is_lower, other.base, self.base), origin }
    }
}

/// The most pieces that one period makes from `count` pieces. In [`pieces_after_order`], each of the two cursors moves
/// up to `count` times, and each move adds up to three pieces. [`charge_backlog`] may add one more.
pub(super) fn most_pieces_after(count: usize) -> usize {
    6 * count + 1
}

/// Adds `price` for each unit under `need` to the list that is the first `count` of `pieces`, and returns the list's
/// new length. The piece that goes on past the need is split there.
pub(super) fn charge_backlog(pieces: &mut [CapacitatedPiece], count: usize, need: f64, price: f64) -> usize {
    let charged = |piece: CapacitatedPiece| CapacitatedPiece {
        base: piece.base + price * need,
        slope: piece.slope - price,
        ..piece
    };
    let mut index = 1;
    while pieces[index].end <= need {
        pieces[index] = charged(pieces[index]);
        index += 1;
    }
    if index == count - 1 || pieces[index - 1].end + 1.0 >= need {
        return count;
    }
    pieces.copy_within(index..count, index + 1);
    pieces[index] = CapacitatedPiece { end: need, ..charged(pieces[index]) };
    count + 1
}

/// Writes the least cost after the order of each total in `first..=last` to `out`, between two unreachable pieces, and
/// returns the number of pieces. An order must be able to reach all of those totals from `before`. `origin_lines` is
/// scratch memory, with a place for each piece of `before`.
pub(super) fn pieces_after_order(
    before: &[CapacitatedPiece],
    order: PeriodOrder,
    [first, last]: [f64; 2],
    origin_lines: &mut [OriginLine],
    out: &mut [CapacitatedPiece],
) -> usize {
    // Origin line `k` starts from the better of the two totals where piece `k` meets the piece before it.
    for (line, pair) in origin_lines[1..].iter_mut().zip(before.windows(2)) {
        let from_left = OriginLine::from(&pair[0], pair[0].end, order);
        let from_right = OriginLine::from(&pair[1], pair[0].end + 1.0, order);
        *line = from_left.min(from_right);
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

/// The lowest of the origin lines between two cursors, each of which moves ahead by at most one line at a time.
struct SlidingMinimum<'a> {
    /// The origin lines. Each line between the rear cursor and `split` has been replaced by the lowest from there to
    /// `split`.
    origin_lines: &'a mut [OriginLine],
    /// The place of the front cursor when the lines were last replaced.
    split: usize,
    /// The lowest of the lines after `split`, up to the front cursor.
    least_after_split: OriginLine,
}

impl SlidingMinimum<'_> {
    /// The lowest of the lines after `behind`, up to and including `here`.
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

/// Writes a list of pieces from the lowest total up, and joins neighbours that have the same line and origin.
struct PieceWriter<'a> {
    out: &'a mut [CapacitatedPiece],
    /// The number of finished pieces in `out`.
    count: usize,
    /// The latest piece, which is not finished, because the next may extend it.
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

    /// Adds the lower envelope of three lines that cross before `end`. The envelope starts with `line`, and goes on
    /// along ever flatter lines.
    fn put_crossing(&mut self, lines: &[CapacitatedPiece; 3], mut line: CapacitatedPiece, end: f64) {
        loop {
            let overtakers = lines.iter().filter(|other| other.slope < line.slope && other.at(end) < line.at(end));
            let crossings = overtakers.map(|other| ((other.base - line.base) / (line.slope - other.slope), other));
            let Some((crossing, &next)) = crossings.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                return self.put(CapacitatedPiece { end, ..line });
            };

            // A total may be negative, and the cast then rounds up.
            let whole = crossing as i64 as f64;
            let last_total = lesser(whole - f64::from(whole > crossing), end - 1.0);
            if last_total > self.last.end {
                self.put(CapacitatedPiece { end: last_total, ..line });
            }
            line = next;
        }
    }

    /// Adds a piece, or extends the last piece if the two have the same line and origin.
    #[inline]
    fn put(&mut self, piece: CapacitatedPiece) {
        let last = self.last;
        self.out[self.count] = last;
        let differs = (piece.base != last.base) | (piece.slope != last.slope) | (piece.origin != last.origin);
        self.count += usize::from(differs);
        self.last = piece;
    }

    /// Ends the list with an unreachable piece, and returns the number of pieces.
    fn finish(mut self) -> usize {
        self.put(CapacitatedPiece::unreachable(f64::INFINITY));
        self.out[self.count] = self.last;
        self.count + 1
    }
}
