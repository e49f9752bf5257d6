//! One stage with setups, unit prices and no limits: Wagner and Whitin's problem, in O(T log T).
//!
//! An order covers the demand of a run of whole periods. Seen from the period that it is placed in, its
//! cost is a line in the total demand covered so far. The cheapest way to reach a period is then the
//! lower envelope of the earlier periods' lines (Wagelmans, van Hoesel and Kolen).

use crate::math::lesser;
use crate::runtime::{Buffer, Step, Watch};
use std::hint::select_unpredictable;

/// Up to this many periods, trying every line without a branch is faster than keeping the envelope.
const SHORT_HORIZON: usize = 80;
/// So many lines share one pass over the later periods.
const GROUP: usize = 4;
/// Sums restart at least this many periods apart, so that a long horizon loses no digits.
const REBASE_INTERVAL: usize = 256;
/// Rounding may have cost at most this share of the objective.
const TRUSTED_ERROR: f64 = 1e-11;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Period {
    pub demand: i64,
    /// Infinite where no order can be placed.
    pub setup: f64,
    pub price: f64,
    /// The cost of keeping a unit until the next period.
    pub holding: f64,
}

/// The cost so far if the last order was in `period`, by demand covered, less the holding that all lines share.
#[derive(Clone, Copy, Debug, Default)]
struct Line {
    base: f64,
    slope: f64,
    period: usize,
}

impl Line {
    #[inline]
    fn at(&self, demand: f64) -> f64 {
        self.base + self.slope * demand
    }

    /// Whether this line is nowhere below both a steeper and a flatter one.
    #[inline]
    fn is_hidden_by(&self, steeper: &Self, flatter: &Self) -> bool {
        (self.base - steeper.base) * (self.slope - flatter.slope)
            >= (flatter.base - self.base) * (steeper.slope - self.slope)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Envelope {
    pub periods: Buffer<Period>,
    /// For each period: the period of the order that serves it in the cheapest plan that ends there.
    served_by: Buffer<u32>,
    /// The envelope is `lines[first..end]`, from steep to flat. There is room on both sides.
    lines: Buffer<Line>,
    /// On a short horizon: the demand up to each period.
    covered: Buffer<f64>,
}

/// What the lines of a stretch of periods are measured from.
#[derive(Default)]
struct Sums {
    covered: f64,
    held: f64,
    /// The holding that every line pays alike, and so leaves out.
    shared: f64,
    held_size: f64,
}

impl Sums {
    /// Adds a period, and returns the line of an order in it, less the least cost before it.
    #[inline]
    fn add(&mut self, period: usize, data: &Period) -> Line {
        let slope = data.price - self.held;
        let line = Line { base: data.setup - slope * self.covered, slope, period };
        self.covered += data.demand as f64;
        self.shared += self.held * data.demand as f64;
        self.held += data.holding;
        self.held_size += data.holding.abs();
        line
    }

    /// How much rounding may have cost over so many periods.
    fn doubt(&self, periods: usize) -> f64 {
        self.held_size * self.covered * (periods as f64).sqrt() * f64::EPSILON
    }
}

impl Envelope {
    /// Solves `periods`, calls `order(period, quantity, setup)` from the last order to the first, and returns true.
    /// Returns false where no plan exists, or the costs differ too much in size for these sums.
    pub fn solve(&mut self, watch: &Watch, mut order: impl FnMut(usize, i64, f64)) -> Step<bool> {
        let is_short = self.periods.len() <= SHORT_HORIZON;
        let (cost, doubt) = if is_short { self.try_every_line(watch)? } else { self.follow_envelope(watch)? };
        if cost == f64::INFINITY || doubt > TRUSTED_ERROR * cost.abs() {
            return Ok(false);
        }
        let mut end = self.periods.len();
        while let Some(last) = self.periods[..end].iter().rposition(|data| data.demand > 0) {
            end =
                if is_short { lowest(&self.lines[..=last], self.covered[last]) } else { self.served_by[last] as usize };
            order(end, self.periods[end..=last].iter().map(|data| data.demand).sum(), self.periods[end].setup);
        }
        Ok(true)
    }

    /// Keeps every line, and lets each lower the cost of all later periods. Returns the cost, and its doubt.
    fn try_every_line(&mut self, watch: &Watch) -> Step<(f64, f64)> {
        let (count, mut sums) = (self.periods.len(), Sums::default());
        self.lines.resize(count.next_multiple_of(GROUP), Line::default(), watch)?;
        self.covered.resize(count, 0.0, watch)?;
        for (period, (line, covered)) in self.lines.iter_mut().zip(self.covered.iter_mut()).enumerate() {
            *line = sums.add(period, &self.periods[period]);
            *covered = sums.covered;
        }
        let (mut least, mut best) = ([f64::INFINITY; SHORT_HORIZON], 0.0);
        for (start, lines) in (0..).step_by(GROUP).zip(self.lines.as_chunks_mut::<GROUP>().0) {
            for (k, period) in (start..count).take(GROUP).enumerate() {
                lines[k].base += best;
                let here =
                    lines[..=k].iter().fold(least[period], |least, line| lesser(least, line.at(self.covered[period])));
                best = select_unpredictable(self.periods[period].demand > 0, here, best);
            }
            let (lines, later) = (*lines, count.min(start + GROUP));
            for (least, &covered) in least[later..].iter_mut().zip(&self.covered[later..]) {
                *least = lines.iter().fold(*least, |least, line| lesser(least, line.at(covered)));
            }
        }
        Ok((best + sums.shared, sums.doubt(count)))
    }

    /// Keeps only the lines of the lower envelope. Returns the cost, and its doubt.
    fn follow_envelope(&mut self, watch: &Watch) -> Step<(f64, f64)> {
        self.served_by.resize(self.periods.len(), 0, watch)?;
        let mut hull = Hull { lines: &mut self.lines, first: 0, end: 0 };
        let (mut start, mut cost, mut doubt) = (0, 0.0, 0.0);
        while start < self.periods.len() {
            let end = self.periods.len().min(start + REBASE_INTERVAL.max(hull.end - hull.first));
            hull.make_room(end - start, watch)?;
            let (mut sums, mut best) = (Sums::default(), 0.0);
            for (period, data) in (start..end).zip(&self.periods[start..end]) {
                let line = sums.add(period, data);
                if data.setup < f64::INFINITY {
                    hull.add(Line { base: line.base + best, ..line });
                }
                if data.demand > 0 {
                    let Some(line) = hull.lowest_from(sums.covered) else { return Ok((f64::INFINITY, 0.0)) };
                    (best, self.served_by[period]) = (line.at(sums.covered), line.period as u32);
                }
            }
            for line in &mut hull.lines[hull.first..hull.end] {
                (line.base, line.slope) = (line.at(sums.covered) - best, line.slope + sums.held);
            }
            (cost, doubt) = (cost + (best + sums.shared), doubt + sums.doubt(end - start));
            watch.spend(20 * (end - start))?;
            start = end;
        }
        Ok((cost, doubt))
    }
}

/// The period of the last line that is lowest at `demand`.
#[inline]
fn lowest(lines: &[Line], demand: f64) -> usize {
    let mut best = (f64::INFINITY, 0);
    for line in lines {
        best = (lesser(line.at(demand), best.0), select_unpredictable(line.at(demand) <= best.0, line.period, best.1));
    }
    best.1
}

struct Hull<'a> {
    lines: &'a mut Buffer<Line>,
    first: usize,
    end: usize,
}

impl Hull<'_> {
    /// Centres the envelope, with room for `more` lines on either side.
    fn make_room(&mut self, more: usize, watch: &Watch) -> Step {
        let count = self.end - self.first;
        self.lines.grow_to(count + 2 * more, watch)?;
        self.lines.copy_within(self.first..self.end, more);
        (self.first, self.end) = (more, more + count);
        Ok(())
    }

    /// The lowest line at `demand`, which never falls, so that the steeper lines can go.
    #[inline]
    fn lowest_from(&mut self, demand: f64) -> Option<Line> {
        while let [steep, next, ..] = &self.lines[self.first..self.end]
            && next.at(demand) <= steep.at(demand)
        {
            self.first += 1;
        }
        self.lines[self.first..self.end].first().copied()
    }

    #[inline]
    fn add(&mut self, line: Line) {
        let lines = &self.lines[self.first..self.end];
        let place = match lines.last() {
            Some(last) if last.slope <= line.slope => lines.partition_point(|other| other.slope > line.slope),
            _ => lines.len(),
        };
        let (mut left, mut right) = (place, place);
        if let Some(flatter) = lines.get(place) {
            if line.base >= flatter.base || (place > 0 && line.is_hidden_by(&lines[place - 1], flatter)) {
                return;
            }
            right += usize::from(flatter.slope == line.slope);
        }
        while right + 1 < lines.len() && lines[right].is_hidden_by(&line, &lines[right + 1]) {
            right += 1;
        }
        while left > 1 && lines[left - 1].is_hidden_by(&lines[left - 2], &line) {
            left -= 1;
        }
        // The new line replaces `left..right`. The shorter side makes way.
        let (left, right) = (self.first + left, self.first + right);
        if right == self.end {
            (self.lines[left], self.end) = (line, left + 1);
        } else if left - self.first < self.end - right {
            let first = right - 1 - (left - self.first);
            self.lines.copy_within(self.first..left, first);
            (self.lines[right - 1], self.first) = (line, first);
        } else {
            self.lines.copy_within(right..self.end, left + 1);
            (self.lines[left], self.end) = (line, left + 1 + self.end - right);
        }
    }
}
