//! Drops the pieces at either end of a period's list whose totals no optimum has. A total is *dominated* if another one
//! costs less so far by more than that other could lose in the later periods. `docs/method/special-cases.md` has the
//! two arguments.

use super::horizon::Horizon;
use super::limits::StageLimits;
use super::lines::RunningSums;
use super::pieces::CapacitatedPiece;
use crate::math::{Interval, greater, lesser};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::CAPACITATED_STEP_ROUNDINGS;
use crate::tuning::engine::DOMINANCE_PERIODS_PER_PIECE;
use std::ops::Range;

/// What it costs at most to make up for a lower total, in a period or later. Such orders are placed only where the safe
/// total rises.
#[derive(Clone, Copy, Debug, Default)]
struct CatchUp {
    /// The period's *safe total*: the least from which the capacities can meet every need from here on in time.
    safe_total: i64,
    /// The greatest cost of a unit of a full order with its setup, less the holding from this period until that order.
    rate: f64,
    /// The greatest setup.
    setup: f64,
}

/// The least cost by total after a period.
#[derive(Clone, Copy)]
pub(super) struct PeriodCosts<'a> {
    pub period: usize,
    /// The pieces, between two unreachable ones.
    pub pieces: &'a [CapacitatedPiece],
    /// The total from which the pieces count.
    pub offset: i64,
    /// The cost of holding one unit from the start of the block until the next period, which the slopes leave out.
    pub holding: f64,
}

impl PeriodCosts<'_> {
    /// Whether both ends of a piece are above a line.
    #[inline]
    fn is_above(&self, index: usize, line: impl Fn(f64) -> f64) -> bool {
        let piece = &self.pieces[index];
        [self.pieces[index - 1].end + 1.0, piece.end].into_iter().all(|total| piece.at(total) > line(total))
    }
}

/// The bounds on the later periods by which totals are compared.
#[derive(Debug, Default)]
pub(super) struct Dominance {
    catch_ups: Buffer<CatchUp>,
    /// A total must be dearer by this much to be dropped, which is more than all rounding.
    margin: f64,
}

impl Dominance {
    pub fn reserve(&mut self, periods: usize, monitor: &Monitor) -> Step {
        self.catch_ups.resize(periods, CatchUp::default(), monitor)
    }

    /// Finds the bounds for a horizon whose periods have these windows of totals.
    pub fn prepare(&mut self, horizon: &Horizon, limits: &StageLimits, windows: &[Interval]) {
        let mut sums = RunningSums::default();
        let mut later = CatchUp { safe_total: horizon.last_total(), rate: f64::NEG_INFINITY, setup: 0.0 };
        for (period, data) in horizon.periods.iter().enumerate().skip(1).rev() {
            let capacity = limits.periods[period].capacity;
            let before = horizon.nearest_total(period - 1).max(windows[period - 1].lo).max(later.safe_total - capacity);
            later.rate -= data.holding;
            if before < later.safe_total {
                later.rate = greater(later.rate, data.price + data.setup / capacity as f64);
                later.setup = greater(later.setup, data.setup);
            }
            self.catch_ups[period] = later;
            later.safe_total = before;
            sums.add(period, data);
            sums.holding_size += horizon.backlog_size(period - 1);
        }
        self.catch_ups[0] = later;

        sums.add(0, &horizon.periods[0]);
        self.margin = CAPACITATED_STEP_ROUNDINGS * sums.error_bound(windows.len(), horizon.supplier_holding_size);
    }

    /// The indices of the pieces that are left without the dominated ones at either end. A period must follow.
    #[inline]
    pub fn undominated(&self, horizon: &Horizon, costs: PeriodCosts) -> Range<usize> {
        let first = if horizon.has_backlog() { self.first_undominated(horizon, costs) } else { 1 };
        first..self.last_undominated(horizon, costs).max(first) + 1
    }

    /// A low total still has to buy each unit that it lacks to a higher one, at the outlook's least price or more.
    fn first_undominated(&self, horizon: &Horizon, costs: PeriodCosts) -> usize {
        let outlook = horizon.outlooks[costs.period + 1];
        let price = outlook.least_price - costs.holding;
        if price == f64::INFINITY {
            return 1;
        }

        let needed = (outlook.least_need - costs.offset) as f64;
        let owing = costs.pieces[1..].iter().take_while(|piece| piece.end <= needed);
        let base = owing.map(|piece| piece.at(piece.end) - price * piece.end).fold(f64::INFINITY, lesser) + self.margin;
        let last = costs.pieces.len() - 2;
        (1..last).find(|&index| !costs.is_above(index, |total| base + price * total)).unwrap_or(last)
    }

    /// A safe total can catch up with a higher one by full orders and one more, each placed as late as it can be.
    fn last_undominated(&self, horizon: &Horizon, costs: PeriodCosts) -> usize {
        let PeriodCosts { period, pieces, offset, mut holding } = costs;
        let last = pieces.len() - 2;
        let top = pieces[last].end;

        // Of the lines from the later periods' safe totals, the one that is lowest at the top is taken.
        let mut lowest = CatchUpLine { from: top, at_top: f64::INFINITY, rate: 0.0 };
        let mut from = pieces[0].end + 1.0;
        let mut index = 1;
        let later = self.catch_ups[period..].windows(2).zip(&horizon.periods[period + 1..]);
        for (pair, data) in later.take(DOMINANCE_PERIODS_PER_PIECE * last) {
            from = greater(from, (pair[0].safe_total - offset) as f64);
            if from >= top {
                break;
            }
            while pieces[index].end < from {
                index += 1;
            }

            let rate = pair[1].rate - holding;
            let at_top = pieces[index].at(from) + pair[1].setup + rate * (top - from);
            if at_top < lowest.at_top {
                lowest = CatchUpLine { from, at_top, rate };
            }
            holding += data.holding;
        }

        let line = |total: f64| lowest.at_top + self.margin - lowest.rate * (top - total);
        let is_kept = |&index: &usize| pieces[index - 1].end < lowest.from || !costs.is_above(index, line);
        (1..=last).rfind(is_kept).unwrap_or(1)
    }
}

/// The cost above which a total is dominated by the lower total `from`.
struct CatchUpLine {
    from: f64,
    /// The line's value at the greatest total of the list.
    at_top: f64,
    rate: f64,
}
