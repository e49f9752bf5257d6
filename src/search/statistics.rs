//! What a solve tells of its own work: the method that ended it, and a few counts.

/// The method that ended a solve: the one that finished the proof, or that was running when a limit was reached.
///
/// `docs/method.md` links to a chapter on each method. Which one ends a given solve may change from version to version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EndedBy {
    /// No search was needed or had begun, as when the bounds alone allow no flow.
    #[default]
    NoSearch = 0,
    /// The dual ascent, whose bound reached the cutoff.
    DualAscent = 1,
    /// The special case for one stage with setups and unit prices, whatever its bounds and backlog.
    OneStage = 2,
    /// The special case for serial stages with no limits.
    SerialRecursion = 3,
    /// The dynamic program for any grid of two rows.
    TwoRows = 4,
    /// The linear relaxation.
    Relaxation = 5,
    /// The bound from message passing.
    MessagePassing = 6,
    /// The dynamic program on zones, for a few stages.
    Zones = 7,
    /// The sweep, which is the paper's Algorithm 1.
    Sweep = 8,
    /// Branch and bound.
    Branching = 9,
    /// The proof in exact arithmetic, for costs that cancel.
    ExactProof = 10,
}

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
    /// The most memory that the solver held at once, in bytes.
    pub peak_bytes: u64,
    /// Whether the solve was given a start that it could not use.
    pub start_ignored: bool,
    /// The method that ended the solve. For a plan, this is the method that ended the search for its orders.
    pub ended_by: EndedBy,
}

impl Statistics {
    pub(super) fn note_labels(&mut self, labels: usize) {
        self.labels = self.labels.max(labels as u64);
    }
}
