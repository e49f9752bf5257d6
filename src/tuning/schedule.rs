//! How `search/schedule.rs` shares the work among the zones, the tree and the sweep.
//!
//! *Work* is counted in about the nanoseconds that it takes. *Effort* is counted in labels that a round of messages
//! has visited. A *try* of the zones is their beam searches, followed by their proofs.

// The zones' tries.

/// The beam searches of the zones' first try keep this many zones in each layer.
pub const FIRST_BEAM_WIDTH: usize = 6;
/// Each try doubles the width of the beams, up to this many times.
pub const MOST_BEAM_DOUBLINGS: usize = 10;
/// This many first tries have only a coarse cost-to-go, so they run one beam, or none beside a trusted start.
pub const CHEAP_TRIES: usize = 2;
/// A proof that aims straight at the cutoff may take this multiple of all the work before it.
pub const PROOF_WORK_RATIO: usize = 6;
/// The proofs of this many first tries aim straight at the cutoff, and later tries use iterative deepening. Each of
/// these first tries gets finer buckets than the last, even where the buckets seem to hide little.
pub const TRIES_BEFORE_DEEPENING: usize = 3;
/// The iterative deepening of each later try goes on until the work on the root has grown by this factor.
pub const DEEPENING_WORK_GROWTH: usize = 2;

// The shares of the strict passes and the integer search.

/// The strict passes that end a proof with stairs may take this multiple of all the work on the root so far.
pub const STAIRS_WORK_RATIO: usize = 128;
/// On a problem that suits the integer search, the strict passes may take only this multiple.
pub const SHARED_STAIRS_WORK_RATIO: usize = 2;
/// The integer search may take this multiple of the work of all messages and zones on the root.
pub const INTEGER_WORK_RATIO: usize = 2;

// The shares of the zones and the tree.

/// While no flow is known, the zones may take this multiple of the tree's work.
pub const ZONES_WORK_RATIO: usize = 2;
/// Once a flow is known, the zones are *leading*: they nearly always end before the tree, and may take this multiple of
/// its work.
pub const LEADING_ZONES_WORK_RATIO: usize = 16;
/// Leading zones get this much work before the tree starts, because one batch of nodes can take as long as their proof.
pub const LEADING_ZONES_HEAD_START: usize = 2_000_000_000;

// The share of the root's sweep.

/// The root is first swept once the tree's effort is this multiple of the root's labels. Most trees end sooner.
pub const FIRST_SWEEP_EFFORT_PER_LABEL: u64 = 500;
/// The root is swept again each time that the tree's effort has grown by this factor, so failed sweeps cost little.
pub const SWEEP_EFFORT_GROWTH: u64 = 4;
/// A sweep of the root gets one step for this much of the tree's effort. Any fixed share keeps the search polynomial.
pub const EFFORT_PER_SWEEP_STEP: u64 = 200;
