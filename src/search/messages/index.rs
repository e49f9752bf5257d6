//! Counts the labels of one face that lie below a value, usually in constant time, by a table of equal bins.
//!
//! Merging two sorted lists would give the same counts, but each step of a merge waits for the one before. These
//! look-ups are independent, so the processor can overlap them.

use crate::math::Interval;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::search::INDEX_BINS_PER_LABEL;

#[derive(Debug, Default)]
pub(super) struct LabelIndex {
    /// The value at which the first bin starts, which is one below the first label's lowest value.
    origin: i64,
    /// The distance from `origin` to the last label's lowest value.
    span: i64,
    /// The span is cut into bins whose width is 2 to this power.
    bin_bits: u32,
    /// For each bin, the number of labels that start in an earlier one.
    before: Buffer<u32>,
}

impl LabelIndex {
    /// Indexes `labels`, which must be in rising order and not empty.
    pub fn build(&mut self, labels: &[Interval], monitor: &Monitor) -> Step {
        self.origin = labels[0].lo - 1;
        self.span = labels[labels.len() - 1].lo - self.origin;
        let least_width = self.span as u64 / (INDEX_BINS_PER_LABEL * labels.len()) as u64;
        self.bin_bits = (2 * least_width).checked_ilog2().unwrap_or(0);

        self.before.reset((self.span >> self.bin_bits) as usize + 2, 0, monitor)?;
        for (count, label) in (1..).zip(labels) {
            self.before[((label.lo - self.origin) >> self.bin_bits) as usize + 1] = count;
        }
        // A bin in which no label starts passes on the count of the bin before it.
        let mut most = 0;
        for count in self.before.iter_mut() {
            most = most.max(*count);
            *count = most;
        }
        monitor.spend(4 * labels.len())
    }

    /// The number of labels whose lowest value is at most `value`.
    #[inline(always)]
    pub fn starting_by(&self, labels: &[Interval], value: i64) -> u32 {
        let bin = ((value - self.origin).max(0).min(self.span) >> self.bin_bits) as usize;
        let first = self.before[bin];
        let end = self.before[bin + 1];
        if self.bin_bits == 0 {
            return end;
        }
        if end - first > 1 {
            return first + labels[first as usize..end as usize].partition_point(|label| label.lo <= value) as u32;
        }
        // If no label starts in this bin, label `first` starts in a later bin, and the comparison rightly adds
        // nothing.
        first + u32::from(labels[first as usize].lo <= value)
    }

    /// The number of labels whose highest value is at most `value`.
    #[inline(always)]
    pub fn ending_by(&self, labels: &[Interval], value: i64) -> u32 {
        let count = self.starting_by(labels, value);
        count - u32::from((count > 0) & (labels[count.saturating_sub(1) as usize].hi > value))
    }
}
