//! Counts the labels of one list that lie below a value, in constant time.
//!
//! Merging two lists would do, but each of its steps waits for the last. These look-ups are independent.

use crate::math::Interval;
use crate::runtime::{Buffer, Step, Watch};

/// The list's span is cut into up to this many cells for each label.
const CELLS_PER_LABEL: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct LabelIndex {
    /// One below the first label's start.
    origin: i64,
    span: i64,
    shift: u32,
    /// For each cell, the number of labels that start in an earlier one.
    before: Buffer<u32>,
}

impl LabelIndex {
    /// `labels` must not be empty.
    pub fn build(&mut self, labels: &[Interval], watch: &Watch) -> Step {
        self.origin = labels[0].lo - 1;
        self.span = labels[labels.len() - 1].lo - self.origin;
        self.shift = (2 * (self.span as u64 / (CELLS_PER_LABEL * labels.len()) as u64)).checked_ilog2().unwrap_or(0);
        self.before.reset((self.span >> self.shift) as usize + 2, 0, watch)?;
        for (count, label) in (1..).zip(labels) {
            self.before[((label.lo - self.origin) >> self.shift) as usize + 1] = count;
        }
        let mut most = 0;
        for count in self.before.iter_mut() {
            most = most.max(*count);
            *count = most;
        }
        watch.spend(4 * labels.len())
    }

    /// The number of labels whose lowest value is at most `value`.
    #[inline(always)]
    pub fn starting_by(&self, labels: &[Interval], value: i64) -> u32 {
        let cell = ((value - self.origin).max(0).min(self.span) >> self.shift) as usize;
        let (first, end) = (self.before[cell], self.before[cell + 1]);
        if self.shift == 0 {
            return end;
        } else if end - first > 1 {
            return first + labels[first as usize..end as usize].partition_point(|label| label.lo <= value) as u32;
        }
        // An empty cell's `first` is a label of a later cell, so it does not count either.
        first + u32::from(labels[first as usize].lo <= value)
    }

    /// The number of labels whose highest value is at most `value`.
    #[inline(always)]
    pub fn ending_by(&self, labels: &[Interval], value: i64) -> u32 {
        let count = self.starting_by(labels, value);
        count - u32::from((count > 0) & (labels[count.saturating_sub(1) as usize].hi > value))
    }
}
