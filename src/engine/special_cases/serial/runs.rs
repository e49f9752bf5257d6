//! Runs of consecutive sinks, and their order in a table.
//!
//! A table has a value for each run: first the run that starts at the last sink, then those that start at the one
//! before, and so on, each group from short to long. The runs that a column can still serve are therefore a prefix.

use crate::runtime::{Buffer, Step, Watch};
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

#[derive(Debug, Default)]
pub(super) struct Runs {
    /// The column of each sink.
    pub sinks: Buffer<usize>,
    /// A table of each run's demand.
    pub demands: Buffer<f64>,
}

impl Runs {
    pub fn list(&mut self, columns: usize, demand: impl Fn(usize) -> i64, watch: &Watch) -> Step {
        self.sinks.clear();
        for column in (0..columns).filter(|&column| demand(column) > 0) {
            self.sinks.push(column, watch)?;
        }

        self.demands.clear();
        for first in (0..self.sinks.len()).rev() {
            let mut total = 0;
            let totals = self.sinks[first..].iter().map(|&column| {
                total += demand(column);
                total as f64
            });
            self.demands.extend(totals, watch)?;
        }
        Ok(())
    }

    /// The run of all sinks.
    pub fn all(&self) -> Run {
        Run { first: 0, last: self.sinks.len() - 1 }
    }

    /// A run's place in a table.
    #[inline]
    pub fn place(&self, run: Run) -> usize {
        runs_among(self.sinks.len() - run.first - 1) + run.last - run.first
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
