//! One stage with setups, unit prices and no limits: Wagner and Whitin's problem, in O(T log T).
//!
//! An order covers the demand of a run of whole periods. Seen from the period that it is placed in, its
//! cost is a line in the total demand covered so far. The cheapest way to reach a period is then the
//! lower envelope of the earlier periods' lines (Wagelmans, van Hoesel and Kolen).

use crate::math::{greater, lesser};
use crate::runtime::{Buffer, Step, Watch};
use std::hint::select_unpredictable;

/// Up to this many periods, trying every line without a branch is faster than keeping the envelope.
const SHORT_HORIZON: usize = 80;
/// So many lines share one pass over the later periods.
const GROUP: usize = 4;
/// Sums restart at least this many periods apart, so that a long horizon loses no digits.
const REBASE_INTERVAL: usize = 256;
/// Comparing three lines multiplies two costs, which underflows where they differ by less than this.
const UNDERFLOW: f64 = 1e-130;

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

    /// Whether a flatter line has caught up by `demand`. Like `is_hidden_by`, it works on differences: the values
    /// of two lines that are all but the same would compare by chance, and could block the way to a lower one.
    #[inline]
    fn is_passed_by(&self, flatter: &Self, demand: f64) -> bool {
        flatter.base - self.base <= (self.slope - flatter.slope) * demand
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
    /// The size of the sums that the prices were rounded from, where those are more than the prices themselves.
    pub hidden_size: f64,
    /// For each period: the period of the order that serves it in the cheapest plan that ends there.
    served_by: Buffer<u32>,
    /// The envelope is `lines[first..end]`, from steep to flat. There is room on both sides.
    lines: Buffer<Line>,
    /// On a short horizon: the demand up to each period.
    covered: Buffer<f64>,
}

/// The least cost, and how much rounding may have changed it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Least {
    pub cost: f64,
    pub doubt: f64,
}

/// What the lines of a stretch of periods are measured from.
#[derive(Default)]
struct Sums {
    covered: f64,
    held: f64,
    /// The holding that every line pays alike, and so leaves out.
    shared: f64,
    held_size: f64,
    /// The size of the steepest price.
    price_size: f64,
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
        self.price_size = greater(self.price_size, data.price.abs());
        line
    }

    /// How much rounding may have cost over so many periods. A line's value is what is left of two products of
    /// its slope and the demand, so a line that is never chosen can still mislead.
    fn doubt(&self, periods: usize, hidden_size: f64) -> f64 {
        let size = (self.held_size + self.price_size + hidden_size) * self.covered;
        size * (periods + 4) as f64 * f64::EPSILON + size.min(UNDERFLOW)
    }
}

impl Envelope {
    /// Solves `periods`. Returns `None` where no plan exists.
    #[inline]
    pub fn solve(&mut self, watch: &Watch) -> Step<Option<Least>> {
        let least = if self.is_short() { self.try_every_line(watch)? } else { self.follow_envelope(watch)? };
        Ok((least.cost < f64::INFINITY).then_some(least))
    }

    /// Calls `order(period, quantity, setup)` for the last solve, from the last order to the first.
    #[inline]
    pub fn list_orders(&self, mut order: impl FnMut(usize, i64, f64)) {
        let mut end = self.periods.len();
        while let Some(last) = self.periods[..end].iter().rposition(|data| data.demand > 0) {
            end = match self.is_short() {
                true => lowest(&self.lines[..=last], self.covered[last]),
                false => self.served_by[last] as usize,
            };
            order(end, self.periods[end..=last].iter().map(|data| data.demand).sum(), self.periods[end].setup);
        }
    }

    /// Closes each period whose price alone is far above what one unit costs from an earlier one, setup and all.
    /// That is how callers mark a closed day, and such prices would swamp the sums.
    pub fn close_dear_periods(&mut self) {
        let mut delivered = f64::INFINITY;
        let mut delivered_size = f64::INFINITY;
        for data in self.periods.iter_mut() {
            if data.setup == f64::INFINITY || data.price > delivered + delivered_size + self.hidden_size {
                data.setup = f64::INFINITY;
                data.price = 0.0;
            } else if data.setup + data.price < delivered {
                delivered = data.setup + data.price;
                delivered_size = data.setup + data.price.abs();
            }
            delivered += data.holding;
            delivered_size += data.holding.abs();
        }
    }

    fn is_short(&self) -> bool {
        self.periods.len() <= SHORT_HORIZON
    }

    /// Keeps every line, and lets each lower the cost of all later periods.
    fn try_every_line(&mut self, watch: &Watch) -> Step<Least> {
        let count = self.periods.len();
        let mut sums = Sums::default();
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
        Ok(Least { cost: best + sums.shared, doubt: sums.doubt(count, self.hidden_size) })
    }

    /// Keeps only the lines of the lower envelope.
    fn follow_envelope(&mut self, watch: &Watch) -> Step<Least> {
        self.served_by.resize(self.periods.len(), 0, watch)?;
        let mut hull = Hull { lines: &mut self.lines, first: 0, end: 0 };
        let mut start = 0;
        let mut least = Least::default();
        let mut carried_size = 0.0;
        while start < self.periods.len() {
            let end = self.periods.len().min(start + REBASE_INTERVAL.max(hull.end - hull.first));
            hull.make_room(end - start, watch)?;
            let mut sums = Sums { price_size: carried_size, ..Sums::default() };
            let mut best = 0.0;
            for (period, data) in (start..end).zip(&self.periods[start..end]) {
                let line = sums.add(period, data);
                if data.setup < f64::INFINITY {
                    hull.add(Line { base: line.base + best, ..line });
                }
                if data.demand > 0 {
                    let Some(line) = hull.lowest_from(sums.covered) else {
                        return Ok(Least { cost: f64::INFINITY, doubt: 0.0 });
                    };
                    (best, self.served_by[period]) = (line.at(sums.covered), line.period as u32);
                }
            }
            hull.redraw(|line| Line { base: line.at(sums.covered) - best, slope: line.slope + sums.held, ..line });
            // A line that is carried on keeps the rounding of this stretch's sums in its slope.
            let slopes = hull.lines[hull.first..hull.end].iter().map(|line| line.slope.abs());
            carried_size = slopes.fold(sums.held_size, greater);
            least.cost += best + sums.shared;
            least.doubt += sums.doubt(end - start, self.hidden_size);
            watch.spend(20 * (end - start))?;
            start = end;
        }
        Ok(least)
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

    /// Changes every line, and drops those that rounding has now put above the envelope.
    fn redraw(&mut self, changed: impl Fn(Line) -> Line) {
        let old = self.first..self.end;
        self.end = self.first;
        for index in old {
            let line = changed(self.lines[index]);
            if let [.., last] = &self.lines[self.first..self.end]
                && last.slope == line.slope
            {
                if last.base < line.base {
                    continue;
                }
                self.end -= 1;
            }
            while let [.., steeper, last] = &self.lines[self.first..self.end]
                && last.is_hidden_by(steeper, &line)
            {
                self.end -= 1;
            }
            self.lines[self.end] = line;
            self.end += 1;
        }
    }

    /// The lowest line at `demand`, which never falls, so that the steeper lines can go.
    #[inline]
    fn lowest_from(&mut self, demand: f64) -> Option<Line> {
        while let [steep, next, ..] = &self.lines[self.first..self.end]
            && steep.is_passed_by(next, demand)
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
