//! The lower envelope of lines that are added in any order of slope, and evaluated at demands that never fall.

use super::lines::OrderLine;
use crate::runtime::{Buffer, Monitor, Step};
use std::hint::select_unpredictable;

/// A lower envelope, whose lines are `lines[first..end]`, from steep to flat. The buffer has free places on both sides,
/// so that a new line shifts only the shorter side.
pub(super) struct LineEnvelope<'a> {
    lines: &'a mut Buffer<OrderLine>,
    first: usize,
    end: usize,
}

impl<'a> LineEnvelope<'a> {
    /// An empty envelope that keeps its lines in this buffer.
    #[inline]
    pub fn new(lines: &'a mut Buffer<OrderLine>) -> Self {
        Self { lines, first: 0, end: 0 }
    }

    #[inline]
    pub fn lines(&self) -> &[OrderLine] {
        &self.lines[self.first..self.end]
    }

    /// Centres the envelope in its buffer, with free places for `more` lines on either side.
    #[inline]
    pub fn reserve(&mut self, more: usize, monitor: &Monitor) -> Step {
        let count = self.end - self.first;
        self.lines.grow_to(count + 2 * more, monitor)?;
        self.lines.copy_within(self.first..self.end, more);
        self.first = more;
        self.end = more + count;
        Ok(())
    }

    /// Replaces every line by its `changed` form, which must keep the order of the slopes, and drops the lines that
    /// rounding has now put above the envelope.
    pub fn redraw(&mut self, changed: impl Fn(OrderLine) -> OrderLine) {
        let old = self.first..self.end;
        self.end = self.first;
        for index in old {
            let line = changed(self.lines[index]);
            if let [.., last] = self.lines()
                && last.slope == line.slope
            {
                if last.base < line.base {
                    continue;
                }
                self.end -= 1;
            }
            while let [.., steeper, last] = self.lines()
                && last.is_dominated_by(steeper, &line)
            {
                self.end -= 1;
            }

            self.lines[self.end] = line;
            self.end += 1;
        }
    }

    /// The lowest line at `demand`, or `None` if there are no lines. The demand never falls, so all steeper lines are
    /// dropped for good.
    #[inline]
    pub fn lowest_from(&mut self, demand: f64) -> Option<OrderLine> {
        while let [steep, next, ..] = self.lines()
            && steep.is_passed_by(next, demand)
        {
            self.first += 1;
        }
        self.lines().first().copied()
    }

    /// The lowest line at any `demand`, or `None` if there are no lines.
    #[inline]
    pub fn lowest_at(&self, demand: f64) -> Option<&OrderLine> {
        let mut lines = self.lines();
        while lines.len() > 1 {
            let half = lines.len() / 2;
            let is_passed = lines[half - 1].is_passed_by(&lines[half], demand);
            lines = &lines[select_unpredictable(is_passed, half, 0)..][..lines.len() - half];
        }
        lines.first()
    }

    /// Drops every line.
    #[inline]
    pub fn clear(&mut self) {
        self.first = self.end;
    }

    /// Adds a line unless the envelope dominates it, and drops the lines that the new one dominates. [`Self::reserve`]
    /// must have left a place for the line.
    #[inline(always)]
    pub fn add(&mut self, line: OrderLine) {
        let lines = self.lines();
        let place = match lines.last() {
            Some(last) if last.slope <= line.slope => lines.partition_point(|other| other.slope > line.slope),
            _ => lines.len(),
        };

        // The new line dominates the lines in `left..right`.
        let mut left = place;
        let mut right = place;
        if let Some(flatter) = lines.get(place) {
            if line.base >= flatter.base || (place > 0 && line.is_dominated_by(&lines[place - 1], flatter)) {
                return;
            }
            right += usize::from(flatter.slope == line.slope);
        }
        while right + 1 < lines.len() && lines[right].is_dominated_by(&line, &lines[right + 1]) {
            right += 1;
        }
        while left > 1 && lines[left - 1].is_dominated_by(&lines[left - 2], &line) {
            left -= 1;
        }
        self.replace(self.first + left, self.first + right, line);
    }

    /// Puts a line in place of `left..right` of the buffer, by shifting the shorter side of the envelope.
    #[inline(always)]
    fn replace(&mut self, left: usize, right: usize, line: OrderLine) {
        let steeper = left - self.first;
        let flatter = self.end - right;
        if flatter == 0 {
            self.lines[left] = line;
            self.end = left + 1;
        } else if steeper < flatter {
            let first = right - 1 - steeper;
            self.lines.copy_within(self.first..left, first);
            self.lines[right - 1] = line;
            self.first = first;
        } else {
            self.lines.copy_within(right..self.end, left + 1);
            self.lines[left] = line;
            self.end = left + 1 + flatter;
        }
    }
}
