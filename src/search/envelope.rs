//! One stage with setups, unit prices and no limits: Wagner and Whitin's problem, in O(T log T).
//!
//! An order covers the demand of a run of whole periods. Seen from the period that it is placed in, its
//! cost is a line in the total demand covered so far. The cheapest way to reach a period is then the
//! lower envelope of the earlier periods' lines (Wagelmans, van Hoesel and Kolen).

use crate::runtime::{Buffer, Step, Watch};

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
}

impl Envelope {
    /// Solves `periods`, calls `order(period, quantity)` from the last order to the first, and returns true.
    /// Returns false where no plan exists, or the costs differ too much in size for these sums.
    pub fn solve(&mut self, watch: &Watch, mut order: impl FnMut(usize, i64)) -> Step<bool> {
        self.served_by.resize(self.periods.len(), 0, watch)?;
        let mut hull = Hull { lines: &mut self.lines, first: 0, end: 0 };
        // `best` is the least cost so far, without `shared`: the holding that every line pays alike.
        let (mut best, mut settled, mut doubt) = (0.0, 0.0, 0.0);
        let mut start = 0;
        while start < self.periods.len() {
            let end = self.periods.len().min(start + REBASE_INTERVAL.max(hull.end - hull.first));
            hull.make_room(end - start, watch)?;
            let (mut covered, mut held, mut shared, mut held_size) = (0.0, 0.0, 0.0, 0.0);
            for ((period, data), served_by) in
                (start..end).zip(&self.periods[start..end]).zip(&mut self.served_by[start..end])
            {
                if data.setup < f64::INFINITY {
                    let slope = data.price - held;
                    hull.add(Line { base: best + data.setup - slope * covered, slope, period });
                }
                if data.demand > 0 {
                    covered += data.demand as f64;
                    shared += held * data.demand as f64;
                    let Some(line) = hull.lowest_from(covered) else { return Ok(false) };
                    (best, *served_by) = (line.at(covered), line.period as u32);
                }
                held += data.holding;
                held_size += data.holding.abs();
            }
            for line in &mut hull.lines[hull.first..hull.end] {
                (line.base, line.slope) = (line.at(covered) - best, line.slope + held);
            }
            (settled, best) = (settled + (best + shared), 0.0);
            doubt += held_size * covered * ((end - start) as f64).sqrt() * f64::EPSILON;
            watch.spend(20 * (end - start))?;
            start = end;
        }
        if doubt > TRUSTED_ERROR * f64::abs(settled) {
            return Ok(false);
        }
        let (mut quantity, mut placed) = (0, usize::MAX);
        for (period, (data, &served_by)) in self.periods.iter().zip(&*self.served_by).enumerate().rev() {
            if quantity == 0 && data.demand > 0 {
                placed = served_by as usize;
            }
            quantity += data.demand;
            if period == placed {
                order(period, std::mem::take(&mut quantity));
            }
        }
        Ok(true)
    }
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
