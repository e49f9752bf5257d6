//! The counts of a solve's work.

/// The work of the last solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The most labels in use at once. With two rows, the linear pieces of the dynamic program.
    pub labels: u64,
    /// The nodes that branching solved, not counting the root.
    pub nodes: u64,
    /// The calls of the oracle.
    pub oracle_calls: u64,
    /// The most memory that the solver held at once.
    pub peak_bytes: u64,
    /// Whether the solve was given a start that it could not use.
    pub start_ignored: bool,
}

impl Statistics {
    pub(super) fn note_labels(&mut self, labels: usize) {
        self.labels = self.labels.max(labels as u64);
    }
}
