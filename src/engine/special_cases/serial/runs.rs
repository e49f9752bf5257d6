//! *Runs* of consecutive sinks, and their order in a table.
//!
//! A *table* has a value for each run within a column's [`Band`] of sinks. The table starts with the run that starts at
//! the band's last sink. The runs that start at the sink before come next, and so on, each group from short to long.

use crate::runtime::{Buffer, Monitor, Step};
use std::ops::Range;

/// The sinks from `first` up to and including `last`. Sinks are numbered from the left.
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
    /// The sink after the band's last. The end never falls from one column to the next.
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

/// The vertices of the last row that have demand, from left to right.
#[derive(Debug, Default)]
pub(super) struct Sinks {
    /// The column of each sink.
    pub columns: Buffer<usize>,
    /// For each sink, the total demand of the sinks before it, and then the total demand of all sinks.
    demand_before: Buffer<i64>,
}

impl Sinks {
    /// Lists the sinks among this many columns, given the demand of each column.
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

    /// The run from sink `first` to the last sink, or `None` if `first` lies past the last sink.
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
                let demands = self.demand_before[first + 1..=band.end].iter().map(|after| (after - before) as f64);
                table.extend(demands, monitor)?;
            }
        }
        Ok(())
    }
}

/// The number of runs among this many consecutive sinks, which is the length of a table for a band of that size.
#[inline]
pub(super) fn runs_among(sinks: usize) -> usize {
    sinks * (sinks + 1) / 2
}

/// The places in a table of the runs that start this many sinks before the band's end.
#[inline]
pub(super) fn starting_from_end(sinks: usize) -> Range<usize> {
    let start = runs_among(sinks - 1);
    start..start + sinks
}
