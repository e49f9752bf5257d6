//! Runs of consecutive sinks, and their order in a table.
//!
//! A table has a value for each run within a column's *band* of sinks: first the run that starts at the band's last
//! sink, then those that start at the one before, and so on, each group from short to long.

use crate::runtime::{Buffer, Monitor, Step};
use std::ops::Range;

/// The sinks from `first` to `last`, numbered from the left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub first: usize,
    pub last: usize,
}

impl Run {
    /// The sinks before `split`, and those from there on. One of the two parts may have none.
    #[inline]
    pub fn split_at(self, split: usize) -> [Option<Self>; 2] {
        let earlier = (split > self.first).then(|| Self { first: self.first, last: split - 1 });
        let later = (split <= self.last).then_some(Self { first: split, last: self.last });
        [earlier, later]
    }
}

/// The sinks that a column's vertices under the top row may serve.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Band {
    /// The first sink in the column or after it.
    pub first: usize,
    /// The one after the last. It never falls from one column to the next.
    pub end: usize,
}

impl Band {
    #[inline]
    pub fn len(self) -> usize {
        self.end - self.first
    }

    /// A run's place in a table, if it lies in the band.
    #[inline]
    pub fn place(self, run: Run) -> Option<usize> {
        (self.first <= run.first && run.last < self.end)
            .then(|| runs_among(self.end - run.first - 1) + run.last - run.first)
    }
}

#[derive(Debug, Default)]
pub(super) struct Sinks {
    /// By sink.
    pub columns: Buffer<usize>,
    /// The demand of the sinks before each, and then of all.
    demand_before: Buffer<i64>,
}

impl Sinks {
    pub fn list(&mut self, columns: usize, demand: impl Fn(usize) -> i64, monitor: &Monitor) -> Step {
        self.columns.clear();
        self.demand_before.assign(&[0], monitor)?;
        let mut total = 0;
        for column in (0..columns).filter(|&column| demand(column) > 0) {
            total += demand(column);
            self.columns.push(column, monitor)?;
            self.demand_before.push(total, monitor)?;
        }
        monitor.spend(4 * columns)
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.columns.len()
    }

    /// The run from a sink to the last one. There is none after that.
    #[inline]
    pub fn from(&self, first: usize) -> Option<Run> {
        (first < self.count()).then(|| Run { first, last: self.count() - 1 })
    }

    #[inline]
    pub fn demand(&self, run: Run) -> i64 {
        self.demand_before[run.last + 1] - self.demand_before[run.first]
    }

    /// Extends a table of each run's demand to a band. The table must be empty, or that of a band with the same end.
    pub fn extend_demands(&self, band: Band, table: &mut Buffer<f64>, monitor: &Monitor) -> Step {
        for first in (band.first..band.end).rev() {
            if table.len() < runs_among(band.end - first) {
                let before = self.demand_before[first];
                table.extend(
                    self.demand_before[first + 1..=band.end].iter().map(|after| (after - before) as f64),
                    monitor,
                )?;
            }
        }
        Ok(())
    }
}

/// The number of runs among the last so many sinks: the length of their part of a table.
#[inline]
pub(super) fn runs_among(sinks: usize) -> usize {
    sinks * (sinks + 1) / 2
}

/// The places in a table of the runs that start so many sinks from the end.
#[inline]
pub(super) fn starting_from_end(sinks: usize) -> Range<usize> {
    let start = runs_among(sinks - 1);
    start..start + sinks
}
