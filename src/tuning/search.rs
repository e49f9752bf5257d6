//! The search.

// Propagation and the relaxation.

/// Gaps in a cost and order multiples can narrow a range a little at a time, so only so many passes heed them.
pub const CAREFUL_PASSES: usize = 4;
/// Rounding can make degenerate pivots circle, so there is a limit, far above what is needed.
pub const MOST_PIVOTS_PER_FACE: usize = 100;

// Labels.

/// A node starts with exact labels if there are at most so many for each face.
pub const FIRST_EXACT_LABELS_PER_FACE: usize = 320;
/// Otherwise it starts with so many buckets, on which a round is quick and deletes much.
pub const FIRST_BUCKETS_PER_FACE: usize = 32;
/// A glance at whether the caller's cutoff rules out all flows takes so many.
pub const COARSE_BUCKETS_PER_FACE: usize = 16;
/// Near the relaxation's answer, one in so many of those spans its mean order. Further out, as many span their own
/// distance from it.
pub const BUCKET_SHARE_PER_ORDER: usize = 8;
/// Minimum orders may break a window into so many runs of values. More are taken as one.
pub const MOST_RUNS_PER_FACE: usize = 128;
/// So many exact labels are worth one bucket: they are cheaper to work on, and hide nothing.
pub const EXACT_LABELS_PER_BUCKET: usize = 4;
/// Some values that reach a face are known or deleted, so they may be so many times its budget of labels.
pub const OFFERS_PER_LABEL: usize = 4;
/// Up to so many faces, labels move one edge a round. That keeps paths as short as they need be.
pub const SHORT_PATH_FACES: usize = 48;
/// Buckets are split, rather than branched on, while they seem to hide more than this share of the gap.
pub const TOLERATED_BUCKET_ERROR: f64 = 0.1;
/// A child takes its buckets to hide at least this share of that,
pub const LEAST_BUCKET_ERROR: f64 = 0.2;
/// and so many times what its parent's did. Every few levels of the tree, finer buckets then get a try.
pub const BUCKET_ERROR_GROWTH: f64 = 1.5;
/// A refinement counts as narrowing the best buckets by at least this share, since others may take their place.
pub const LEAST_NARROWING: f64 = 0.25;
/// A refinement is not worth its rounds if the memory lets the labels grow by less than this share.
pub const LEAST_LABEL_GROWTH: f64 = 0.25;
/// A generous figure for all that one label takes while it is worked on.
pub const BYTES_PER_LABEL: usize = 256;
/// One node's labels may take one part in so many of the memory limit. The rest is for the tree and the sweep.
pub const LABEL_MEMORY_PARTS: usize = 4;

// Messages.

/// The weight of an edge across the rows, beside 1 for an edge along one. Rows are long and tightly coupled.
pub const WEIGHT_ACROSS_ROWS: f64 = 0.25;
/// Momentum builds up toward this while the bound keeps rising.
pub const MOST_MOMENTUM: f64 = 0.93;
/// An edge with an order multiple is split into its single values once it has no more than these.
pub const FEW_MULTIPLES: usize = 24;
/// Dead freight counts on a line that spans no more vehicles than these.
pub const FEW_VEHICLES: usize = 4;
/// Lines that share their ranks lie next to each other, so only so many recent lists are compared.
pub const RECENT_RANK_LISTS: usize = 8;
/// With up to so many cells for each label, few cells of an index hold more than one.
pub const INDEX_CELLS_PER_LABEL: usize = 4;
/// Messages have stalled when a round gains less than this share of the gap, and branching is then quicker.
pub const STALLED_IN_TREE: f64 = 0.012;
/// The root goes on for longer, because every node inherits its gain.
pub const STALLED_AT_ROOT: f64 = 0.004;
/// Buckets stop sooner, because finer ones gain more than further rounds.
pub const STALLED_ON_BUCKETS: f64 = 0.04;
/// A root that has come to so many buckets for each face is a hard one,
pub const FINE_BUCKETS_PER_FACE: usize = 80;
/// so its rounds go on down to this share.
pub const STALLED_ON_FINE_BUCKETS: f64 = 0.005;
/// A glance ends sooner still, since its buckets are dropped.
pub const STALLED_IN_COARSE_BOUND: f64 = 0.3;
/// Dropping deleted labels takes as long as several rounds, so it waits until only this share is alive.
pub const COMPACTING_SHARE: f64 = 0.45;

// Heuristics.

/// The root first looks for a flow after this round, when the messages have begun to say something.
pub const FIRST_HEURISTICS_ROUND: usize = 3;
/// From so many labels for each face, a round takes longer than a look, so the first round gets one too.
pub const LONG_ROUND_LABELS_PER_FACE: usize = 100;
/// Later rounds change less, so the next look waits for one round in so many of those so far.
pub const HEURISTICS_SPACING: usize = 4;
/// The caller's start is trusted to be near the optimum until a flow beats it by this share.
pub const TRUSTED_GAIN: f64 = 1e-3;
/// A decoded flow is improved row by row if its gap is under so many times the incumbent's.
pub const PROMISING_GAP_RATIO: f64 = 1.5;
/// In a repair, leaving a line costs so many times the steepest slope of any, so it is a last resort.
pub const REPAIR_PENALTY: f64 = 64.0;
/// A row that gains less than this share of its cost has not changed, so that ties cannot circle.
pub const LEAST_ROW_GAIN: f64 = 1e-10;
/// Rows can improve each other a little at a time, so they get at most so many rounds.
pub const MOST_ROW_ROUNDS: usize = 8;

// Branching.

/// Labels whose beliefs lie within this share of the gap stand for the fractional answer.
pub const NEAR_BEST_SHARE: f64 = 0.015;
/// A setup counts as undecided when at least this share of that answer lies on each side.
pub const LEAST_FRACTIONALITY: f64 = 0.1;
/// A split that gained less than this share of the gap was of the wrong kind.
pub const STAGNANT_SHARE: f64 = 0.008;
/// A batch has one more node for each so many that were solved before it, so a small tree wastes none.
pub const NODES_PER_BATCH_GROWTH: u64 = 8;
/// A larger batch would solve more nodes that a flow found within it makes needless.
pub const LARGEST_BATCH: usize = 16;
/// Open nodes keep their messages, which saves them rounds, in up to so much memory,
pub const OPEN_NODE_BYTES: usize = 96 << 20;
/// and in at most one part in so many of the memory limit.
pub const OPEN_NODE_MEMORY_PARTS: usize = 3;

// The shares of the work. Effort is counted in labels that a round of messages has visited.

/// A face takes as long as so many labels, however few it has.
pub const EFFORT_PER_FACE: u64 = 20;
/// Preparing the messages takes as long as so many rounds.
pub const EFFORT_TO_PREPARE_A_LABEL: u64 = 4;
/// And it may first list one exact label for so many of its steps.
pub const SWEEP_STEPS_PER_EXACT_LABEL: usize = 8;
