//! The numbers that steer the search's relaxation, labels, messages, heuristics and branching.
//!
//! The *gap* is the distance from a node's bound up to the cutoff. A *round* is a pass of the messages over the faces
//! in each direction, unless a comment says otherwise. *Effort* is counted in labels that a round has visited. Buckets
//! *hide* the cost by which exact labels would raise the bound.

// Propagation and the relaxation.

/// Only this many first passes of a propagation narrow ranges by the gaps in costs and by order multiples. Those can
/// narrow a range a little at a time, so heeding them in every pass could take very long.
pub const CAREFUL_PASSES: usize = 4;
/// The simplex method stops after this many pivots for each face, which is far more than it needs. The limit exists
/// because rounding can make degenerate pivots cycle.
pub const MOST_PIVOTS_PER_FACE: usize = 100;

// Labels.

/// A new node starts with exact labels if there are at most this many for each face, on average.
pub const FIRST_EXACT_LABELS_PER_FACE: usize = 320;
/// This number takes the place of [`FIRST_EXACT_LABELS_PER_FACE`] on a grid with capacities or lower bounds. The exact
/// labels of such a grid are either very few or far too many, and a listing that fails is wasted.
pub const FIRST_EXACT_LABELS_UNDER_LIMITS: usize = 64;
/// A new node with too many exact labels starts with about this many buckets for each face. On so few buckets, a round
/// is quick and still deletes many values.
pub const FIRST_BUCKETS_PER_FACE: usize = 32;
/// The coarse bound, which tests quickly whether the caller's cutoff rules out every flow, uses about this many buckets
/// for each face.
pub const COARSE_BUCKETS_PER_FACE: usize = 16;
/// A face's number of first buckets, divided by this number, is how many buckets span one mean order near the
/// relaxation's solution. Further out, as many buckets span their own distance from that solution.
pub const BUCKET_SHARE_PER_ORDER: usize = 8;
/// Minimum orders may break a face's window into at most this many runs of reachable values. A face with more runs
/// keeps its whole window.
pub const MOST_RUNS_PER_FACE: usize = 128;
/// Exact labels replace a node's buckets if there are at most about this many of them for each bucket. They may be more
/// than the buckets because they are cheaper to work on, and hide no cost.
pub const EXACT_LABELS_PER_BUCKET: usize = 4;
/// A listing of exact labels gives up once the offers that are merged across one edge exceed this multiple of the whole
/// budget of labels. The multiple is above 1 because some offers are already known, or lie in deleted labels.
pub const OFFERS_PER_LABEL: usize = 4;
/// On a problem with up to this many faces, a listing of exact labels extends its paths by only one edge in each round.
/// Moving so keeps the paths as short as they need be, and so the labels few.
pub const SHORT_PATH_FACES: usize = 48;
/// A node's buckets are split, instead of the node itself, while they seem to hide more than this share of the gap.
pub const TOLERATED_BUCKET_ERROR: f64 = 0.1;
/// The buckets that a child inherits are taken to hide at least this share of the cost that [`TOLERATED_BUCKET_ERROR`]
/// allows, so that the estimate has something to grow from.
pub const LEAST_BUCKET_ERROR: f64 = 0.2;
/// The buckets that a child inherits are taken to hide this multiple of its parent's estimate, for each unit of their
/// width. Finer buckets therefore get a try every few levels of the tree.
pub const BUCKET_ERROR_GROWTH: f64 = 1.5;
/// In the estimate of what buckets hide, a refinement counts as narrowing the best buckets by at least this share.
/// Their measured width may not fall at all, because other, wide buckets can become the best.
pub const LEAST_NARROWING: f64 = 0.25;
/// Buckets are not split if the memory lets the number of labels grow by less than this share, because so small a
/// refinement is not worth its rounds.
pub const LEAST_LABEL_GROWTH: f64 = 0.25;
/// One label is taken to need this many bytes while its node is worked on. The figure is generous, and includes the
/// label's messages and ranks.
pub const BYTES_PER_LABEL: usize = 256;
/// One node's labels may take the memory limit divided by this number. The rest is for the tree and the sweep.
pub const LABEL_MEMORY_PARTS: usize = 4;

// Messages.

/// When a face deposits its remainders, an edge across the rows has this weight, and an edge along a row has weight 1.
/// Rows get more because they are long and tightly coupled.
pub const WEIGHT_ACROSS_ROWS: f64 = 0.25;
/// Momentum adds at most this share of a message's last change to the message. The share builds up toward this limit
/// for as long as the bound keeps rising.
pub const MOST_MOMENTUM: f64 = 0.93;
/// A message heeds an edge's order multiple, by taking each allowed value alone, if the edge's range holds at most this
/// many such values.
pub const FEW_MULTIPLES: usize = 24;
/// A message charges dead freight on a line of an edge's cost only if the line spans at most this many stairs, one for
/// each vehicle.
pub const FEW_VEHICLES: usize = 4;
/// A line looks for a list of ranks to reuse among only this many of its message's latest lists. Lines that can share
/// their ranks come one after another, so older lists seldom match.
pub const RECENT_RANK_LISTS: usize = 8;
/// The index of a face's labels has up to about this many bins for each label, so that few bins hold more than one.
pub const INDEX_BINS_PER_LABEL: usize = 4;
/// Below the root, the rounds on exact labels stop once one gains at most this share of the gap. Branching is then
/// quicker than more rounds.
pub const STALLED_IN_TREE: f64 = 0.012;
/// At the root, the rounds on exact labels stop once one gains at most this share of the gap. The root goes on for
/// longer than other nodes, because all of them inherit its gain.
pub const STALLED_AT_ROOT: f64 = 0.004;
/// The rounds on buckets stop once one gains at most this share of the gap. They stop sooner than those on exact
/// labels, because finer buckets gain more than further rounds.
pub const STALLED_ON_BUCKETS: f64 = 0.04;
/// A root with more than this many buckets for each face has been refined, and its rounds go on down to
/// [`STALLED_ON_FINE_BUCKETS`].
pub const FINE_BUCKETS_PER_FACE: usize = 40;
/// At a root with more buckets than [`FINE_BUCKETS_PER_FACE`], the rounds stop once one gains at most this share of the
/// gap. A proof by zones comes next, and a stronger bound shortens it by more than the rounds take.
pub const STALLED_ON_FINE_BUCKETS: f64 = 0.01;
/// Once a proof by zones has given up, a round that gains one share of the gap is taken to save this many such shares
/// of the proof's estimated work. The factor is well above the power by which that work grows with the gap, because a
/// proof that gives up early underestimates its work.
pub const PROOF_SAVING_POWER: f64 = 20.0;
/// However long a proof looks, the rounds stop once one gains at most this share of the gap.
pub const LEAST_STALLED_SHARE: f64 = 3e-4;
/// The coarse bound gives up once a round gains less than this share of the gap. The share is large because the coarse
/// buckets are dropped afterwards, so rounds that do not close the root are wasted.
pub const STALLED_IN_COARSE_BOUND: f64 = 0.3;
/// Between rounds, deleted labels are removed from a node once less than this share of its labels is alive. Removing
/// them takes as long as several rounds, so it is not done sooner.
pub const COMPACTING_SHARE: f64 = 0.45;

// Heuristics.

/// The caller's start is trusted to be near the optimum until one flow lowers the incumbent's cost by more than this
/// share of the objective.
pub const TRUSTED_GAIN: f64 = 1e-3;
/// A decoded flow is improved row by row if its distance above the node's bound is less than this multiple of the
/// incumbent's.
pub const PROMISING_GAP_RATIO: f64 = 1.5;
/// In a repair, a term that leaves the line of its cost that the labels chose pays this multiple of the steepest chosen
/// slope for each unit. Leaving a line is therefore a last resort.
pub const REPAIR_PENALTY: f64 = 64.0;
/// Row improvement keeps a row's new values only if they save more than this share of the row's cost, so that it cannot
/// cycle among ties.
pub const LEAST_ROW_GAIN: f64 = 1e-10;
/// Row improvement re-solves each row at most this many times, because rows can go on improving each other a little at
/// a time.
pub const MOST_ROW_ROUNDS: usize = 8;

// Branching.

/// A label has a share in the fractional solution, which guides branching, if its remainder is less than this share of
/// the gap.
pub const NEAR_BEST_SHARE: f64 = 0.015;
/// A setup counts as undecided, and may be branched on, if more than this share of the fractional solution pays it and
/// more than this share does not.
pub const LEAST_FRACTIONALITY: f64 = 0.1;
/// If a node's bound exceeds its parent's by less than this share of the gap, the parent's split is taken to have been
/// of the wrong kind. The node is then split by its linear relaxation where possible.
pub const STAGNANT_SHARE: f64 = 0.008;
/// A batch of the tree gets one more node each time that this many nodes have been solved. Batches start with one node,
/// so that a small tree wastes no work.
pub const NODES_PER_BATCH_GROWTH: u64 = 8;
/// A batch of the tree has at most this many nodes. A larger batch would solve more nodes that a flow found within the
/// same batch makes needless.
pub const LARGEST_BATCH: usize = 16;
/// The tree's open nodes keep their labels and messages, which saves them rounds, in at most this many bytes in all.
pub const OPEN_NODE_BYTES: usize = 96 << 20;
/// The tree's open nodes keep their labels and messages in at most the memory limit divided by this number.
pub const OPEN_NODE_MEMORY_PARTS: usize = 3;

// The counts of work.

/// Each face adds this much effort to a round, on top of its labels, because a visit takes time however few they are.
pub const EFFORT_PER_FACE: u64 = 20;
/// Preparing the messages counts as this much effort for each label, because it takes as long as this many rounds.
pub const EFFORT_TO_PREPARE_A_LABEL: u64 = 4;
/// Before a root with buckets is swept, it may list one exact label for this many steps of the sweep's budget. If the
/// exact labels are more, the sweep is skipped.
pub const SWEEP_STEPS_PER_EXACT_LABEL: usize = 8;
