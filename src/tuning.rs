//! The numbers that steer the solver. Each was chosen by measuring.
//!
//! They change how long a solve takes, and which of several equally cheap flows it finds. None can make an answer
//! wrong: the numbers that could are in [`tolerance`](crate::tolerance).

/// The engine, its special cases, and the sampling of costs.
pub(crate) mod engine {
    use std::time::Duration;

    /// After a stop, the last flow found may take this long to be priced.
    pub const GRACE_AFTER_STOP: Duration = Duration::from_millis(15);
    /// The exact proof tilts a part's terms again while that brings its room down to this share. Otherwise it splits.
    pub const WORTHWHILE_ROOM_SHARE: f64 = 0.5;

    /// Up to this many periods of one stage, trying every line without a branch is faster than keeping the envelope.
    pub const SHORT_HORIZON: usize = 80;
    /// On such a horizon, so many lines share one pass over the later periods.
    pub const LINES_PER_PASS: usize = 4;
    /// The envelope's sums restart at least this many periods apart, so that a long horizon loses no digits.
    pub const ENVELOPE_BLOCK: usize = 256;
    /// Up to this many periods of one stage with capacities, all pieces are quicker to make than to prune.
    pub const LONGEST_CAPACITATED_HORIZON: usize = 60;
    /// That ends where they come to so many for each period,
    pub const CAPACITATED_PIECES_PER_PERIOD: usize = 300;
    /// or so many in one.
    pub const LONGEST_CAPACITATED_LIST: usize = 800;
    /// Up to so many sinks, the serial recursion's bands would hold nearly all, so they are not narrowed.
    pub const LONGEST_UNBANDED_HORIZON: usize = 40;
    /// Its lead over the general method ends where a typical band holds so many sinks,
    pub const MEAN_BAND_LIMIT: f64 = 52.0;
    /// which is taken to be so once one band holds more than these.
    pub const WIDEST_BAND: usize = 160;
    /// It has no flow to show until it ends, so its tables take at most so much, which is about a second's work.
    pub const MOST_SERIAL_TABLE_BYTES: usize = 512 << 20;
    /// The serial recursion takes one pass for each of up to so many tariffs. With more, it looks each flow up.
    pub const MOST_TARIFFS_AS_LINES: usize = 8;

    /// The dual ascent's work grows as the square of the horizon. Up to this one, it is small beside a solve.
    pub const LONGEST_ASCENT: usize = 128;

    /// A look for a negative cycle costs about as much as a pass of the windows' shortest paths, and most end sooner.
    pub const PASSES_PER_CYCLE_CHECK: usize = 4;
    /// A concave stretch is sampled this often before the first search, unless fewer samples settle it.
    pub const FIRST_SAMPLES: usize = 16;
    /// The oracle is asked about so many arcs at once. A survey stops after the first batch that has a curve in it.
    pub const ARCS_PER_SURVEY: usize = 48;
    /// An arc starts with room for so many samples: the four of a setup and a price, and two flows to be priced.
    pub const FIRST_SAMPLE_CAPACITY: usize = 6;
}

/// The search.
pub(crate) mod search {
    // The dynamic program for a chain.

    /// Pruning costs more than it saves while the curves have about so few pieces.
    pub const UNPRUNED_PIECES: usize = 40;
    /// Under the caller's cutoff or start, curves of up to so many pieces show that a beam would not lower it by much.
    pub const GUIDED_PIECES: usize = 128;
    /// A search for a good answer, rather than the best, keeps so many pieces for each face.
    pub const BEAM_WIDTH: usize = 6;
    /// It credits stock with this share of the setups that it seems to save. With all, its own mistakes would feed back.
    pub const BEAM_CREDIT: f64 = 0.8;
    /// At first one setup falls on few units, so it gives only half of that after so many faces.
    pub const FACES_TO_HALF_CREDIT: f64 = 20.0;
    /// The cost-to-go is thinned to so many corners, so that a step takes constant time.
    pub const COST_TO_GO_CORNERS: usize = 20;
    /// What thinning loses adds up along a chain, so a longer one gets a corner for so many faces,
    pub const FACES_PER_CORNER: usize = 5;
    /// up to so many.
    pub const MOST_COST_TO_GO_CORNERS: usize = 60;
    /// Up to so many faces, the ceiling prunes well enough, and curves get no tails.
    pub const LONGEST_CHAIN_WITHOUT_TAILS: usize = 500;
    /// The core of a curve first has so many pieces each time that the chain's length doubles.
    pub const CORE_PIECES_PER_DOUBLING: usize = 5;
    /// After an answer through a tail, it gets so many times more.
    pub const CORE_GROWTH: usize = 4;
    /// Each tail has one corner for so many pieces of the core.
    pub const CORE_PIECES_PER_TAIL_CORNER: usize = 8;
    /// Beyond so many pairs of a curve's piece and an edge's, the zones do better: their outlook knows the setups.
    pub const MOST_PIECE_PAIRS: usize = 6000;
    /// A quick solve gives up beyond so many pieces for each face, where labels do better,
    pub const QUICK_PIECES_PER_FACE: usize = 400;
    /// plus so many, because a short chain is cheap even with long curves.
    pub const QUICK_PIECES_PER_CHAIN: usize = 20_000;
    /// The curves may take one part in so many of the memory limit, which leaves their buffer room to double.
    pub const CHAIN_MEMORY_PARTS: usize = 3;

    // The program for a chain with different packs.

    /// Its outlook guesses that the packs cost at most this share of what convex hulls hide.
    pub const OUTLOOK_HEADROOM: f64 = 0.25;
    /// The first pass keeps the values within a leeway of the best, which is at least this share of the bound.
    pub const FIRST_LEEWAY_SHARE: f64 = 1e-6;
    /// In a later one, it is this share of the gap. A proof's work grows as about the square of the gap.
    pub const SECOND_LEEWAY_SHARE: f64 = 0.1;
    /// Where that leaves none, the leeway grows so many times, up to so often.
    pub const LEEWAY_GROWTH: f64 = 4.0;
    pub const MOST_LEEWAY_GROWTHS: usize = 24;
    /// It shrinks to this share at each face.
    pub const LEEWAY_DECAY: f64 = 0.95;
    /// Pieces that are so many packs apart are crossed one run at a time, which skips the multiples between them.
    pub const PACKS_BETWEEN_RUNS: i64 = 4;
    /// It gives up at a curve with more pieces than this.
    pub const MOST_PACKED_PIECES: usize = 200_000;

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
    pub const GLANCE_BUCKETS_PER_FACE: usize = 16;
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
    pub const STALLED_IN_GLANCE: f64 = 0.3;
    /// Dropping deleted labels takes as long as several rounds, so it waits until only this share is alive.
    pub const COMPACTING_SHARE: f64 = 0.45;

    // Heuristics.

    /// The root first looks for a flow after this round, when the messages have begun to say something.
    pub const FIRST_LOOK_ROUND: usize = 3;
    /// From so many labels for each face, a round takes longer than a look, so the first round gets one too.
    pub const LONG_LISTS: usize = 100;
    /// Later rounds change less, so the next look waits for one round in so many of those so far.
    pub const LOOK_SPACING: usize = 4;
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
    /// The faces in a band: few enough for a small tree to solve.
    pub const BAND_FACES: usize = 36;
    /// A band's tree ends after so many nodes, because it only has to find a flow, not to prove it.
    pub const NODES_PER_BAND: u64 = 8;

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
    /// Every node with exact labels gets a short sweep, of one step for so many labels
    pub const LABELS_PER_SWEEP_STEP: usize = 4;
    /// and so many for each face. That closes a node with little gap left, and costs less than its children.
    pub const SWEEP_STEPS_PER_FACE: usize = 50;
    /// The root is swept again once the tree has spent so much on each of the root's labels. Most trees end sooner.
    pub const FIRST_SWEEP_EFFORT_PER_LABEL: u64 = 500;
    /// It is then swept whenever the tree's effort has grown so many times, so failed sweeps add up to little.
    pub const SWEEP_EFFORT_GROWTH: u64 = 4;
    /// That sweep gets one step for so much of the tree's effort. It seldom wins, but any fixed share bounds the tree.
    pub const EFFORT_PER_SWEEP_STEP: u64 = 200;
    /// And it may first list one exact label for so many of its steps.
    pub const SWEEP_STEPS_PER_EXACT_LABEL: usize = 8;
}

/// Plans and catalogues.
pub(crate) mod plan {
    /// An order's first vehicles get a tariff each, up to so many, if they are large. The others have dead freight.
    pub const LISTED_VEHICLES: i64 = 10;
    /// A vehicle is large if so many cost as much as a setup,
    pub const LARGE_VEHICLES_PER_SETUP: f64 = 8.0;
    /// and so many hold a period's need.
    pub const LARGE_VEHICLES_PER_PERIOD: f64 = 4.0;

    /// A bound on the surplus that is so many times the usual purchase is worth a trial for a better one.
    pub const LOOSE_SURPLUS_RATIO: i64 = 16;
    /// A trial needs only orders whose cost is of the right size, so it stops at this gap.
    pub const TRIAL_GAP: f64 = 0.9;
    /// Each trial that finds no orders makes the next one's surplus so many times larger.
    pub const TRIAL_GROWTH: i64 = 16;

    /// A fine unit is chosen to divide up to so many packs nearly, beside the smallest, which it divides exactly.
    pub const APPROXIMATED_PACKS: usize = 5;
    /// Each round of the search for that unit lowers the weight of the denominator by this factor.
    pub const APPROXIMATION_WEIGHT_RATIO: f64 = 8.0;
    /// The lattice reduction swaps two vectors if that shrinks the squared length of the first to this share.
    pub const LOVASZ_FACTOR: f64 = 0.9;
    /// The lattice reduction ends after so many steps, because rounding could keep it from ending by itself.
    pub const MOST_REDUCTION_STEPS: usize = 1000;

    /// A plan whose orders lean on the slack is solved again, with tighter limits, up to so many times.
    pub const TIGHTENING_ROUNDS: u32 = 16;
    /// Each of those rounds moves a limit so many times further, for a miss of the same size.
    pub const TIGHTENING_GROWTH: f64 = 2.0;

    /// Best effort bounds each period's stock by so many sweeps down the stages and up again.
    pub const REACH_ROUNDS: usize = 2;
    /// A goal's penalty starts at so many times that of the next goal. These three are powers of two.
    pub const PENALTY_RATIO: f64 = 2.0;
    /// The last one's starts at this share of a unit's price, its holding for the whole horizon, and its setups.
    pub const FIRST_PENALTY_SHARE: f64 = 0.25;
    /// A penalty that has proved too low grows so many times, up to the highest.
    pub const PENALTY_GROWTH: f64 = 8.0;
    pub const HIGHEST_PENALTY: f64 = 1e80;
    /// With a gap near 1, no penalty would be high enough to be heeded.
    pub const WIDEST_TRADED_GAP: f64 = 0.5;
    /// The search for one goal's least miss gets this share of the time that is left.
    pub const LOOSENING_TIME_SHARE: f64 = 0.5;
    /// After the time limit, a rule of thumb may take this long to find orders.
    pub const GRACE_FOR_RULE_OF_THUMB: std::time::Duration = std::time::Duration::from_millis(5);

    /// Under a budget, a plan's first try gets its fair part, but within these times.
    pub const SHORTEST_TRY: std::time::Duration = std::time::Duration::from_millis(1);
    pub const LONGEST_FIRST_TRY: std::time::Duration = std::time::Duration::from_millis(20);
    /// About what a try with no time takes, to its first look at the clock and through the rule of thumb.
    pub const TIME_FOR_RULE_OF_THUMB: std::time::Duration = std::time::Duration::from_micros(300);
    /// A try starts from nothing, so it is worth making only with so many times the last one's time.
    pub const RETRY_GROWTH: u32 = 2;

    /// A workspace is kept for the next solve only if the memory limit holds so many times what is in use.
    pub const KEPT_WORKSPACE_HEADROOM: usize = 4;

    /// Threads take up to so many items at once, because a simple one is over in the time that they would queue.
    pub const LARGEST_BATCH: usize = 16;
    /// Batches shrink toward the end of a catalogue, so that each thread has at least this many left.
    pub const BATCHES_PER_THREAD: usize = 32;
    /// How long a thread of a catalogue sleeps between two tries for a workspace.
    pub const WORKSPACE_RETRY_INTERVAL: std::time::Duration = std::time::Duration::from_micros(100);
}

/// Memory, threads and the clock.
pub(crate) mod runtime {
    use std::time::Duration;

    /// Units of work between two checks of the limits. A unit takes about a nanosecond.
    pub const WORK_BETWEEN_CHECKS: isize = 100_000;
    /// The time between two reports of progress: often enough for a display, and too seldom to slow a solve.
    pub const REPORT_INTERVAL: Duration = Duration::from_millis(20);
    /// How long the calling thread sleeps between two checks of the limits, while it waits for workers.
    pub const WORKER_POLL_INTERVAL: Duration = Duration::from_micros(50);

    /// Every machine affords this much, so smaller solves never ask the system for its size.
    pub const ALWAYS_AFFORDABLE_BYTES: usize = 16 << 20;
    /// A buffer starts with this much room, which saves most of the steps that it would grow by.
    pub const FIRST_BUFFER_BYTES: usize = 384;
    /// A buffer that cannot double within the memory limit grows by one part in this many.
    pub const SLOW_GROWTH_DIVISOR: usize = 8;
    /// Long writes are cut into parts of this many items, so that the limits are checked between them.
    pub const ITEMS_PER_WRITE: usize = 1 << 16;
    /// A flow's balance is checked for this many vertices at a time, which fit on the stack.
    pub const VERTICES_PER_BALANCE_CHECK: usize = 128;
}

/// The dynamic program on zones.
pub(crate) mod zones {
    // Tries.

    /// The first beam keeps so many zones.
    pub const FIRST_BEAM_WIDTH: usize = 6;
    /// Each try doubles that, up to so many times.
    pub const MOST_BEAM_DOUBLINGS: usize = 10;
    /// So many first tries have a coarse outlook, so they get only one beam, and none beside a trusted start.
    pub const CHEAP_TRIES: usize = 2;
    /// Each of so many tries gets finer buckets than the last, even where those seem to hide little.
    pub const TRIES_ON_FINER_BUCKETS: usize = 4;
    /// The proofs of the first tries may take so many times all the work before them.
    pub const FIRST_PROOF_WORK_RATIOS: [usize; 3] = [6, 6, 16];
    /// A later try climbs until that work has grown so many times.
    pub const CLIMB_WORK_RATIO: usize = 2;
    /// The passes with stairs that follow a proof may take so many times that work.
    pub const STAIRS_WORK_RATIO: usize = 128;
    /// A proof that comes before any beam may take so much work for each face.
    pub const SHORT_PROOF_WORK_PER_FACE: usize = 10_000;
    /// The zones get so many times the tree's work,
    pub const WORK_RATIO: usize = 2;
    /// or so many times where they nearly always end before it,
    pub const LEADING_WORK_RATIO: usize = 16;
    /// which is with up to so many slots.
    pub const MOST_SLOTS_TO_LEAD: usize = 5;
    /// They then get so much work first, because one batch of the tree can take as long as all that they need.
    pub const HEAD_START: usize = 2_000_000_000;

    // Rungs.

    /// The first rungs have this share of the gap as their height.
    pub const FIRST_RUNG: f64 = 0.2;
    /// Each later one should take so many times all the work before it,
    pub const RUNG_WORK_RATIO: f64 = 3.0;
    /// and gives up at so many times that.
    pub const RUNG_OVERRUN: f64 = 6.0;
    /// It is at most so many times as high as the last in its direction.
    pub const MOST_RUNG_RISE: f64 = 2.0;
    /// One that would pass this share of the gap stops there,
    pub const LAST_RUNG: f64 = 0.8;
    /// unless the one before had this share. It then goes all the way.
    pub const HIGH_RUNG: f64 = 0.6;
    /// The work grows as about this power of the height. What two rungs say of it is believed within the other two.
    pub const USUAL_RUNG_POWER: f64 = 3.0;
    pub const LEAST_RUNG_POWER: f64 = 2.0;
    pub const MOST_RUNG_POWER: f64 = 6.0;

    // Passes.

    /// Lattices can narrow a region a little at a time, so it is rounded to them at most so often.
    pub const ROUNDING_PASSES: usize = 4;
    /// The messages of a face are coarsened to at most so many cells.
    pub const CELLS: usize = 128;
    /// After so many scraps of one candidate, the others are taken to be useful.
    pub const MOST_CUTS: usize = 1000;
    /// So many stairs are tried one by one. More are halved first.
    pub const FEW_STAIRS: i64 = 3;
    /// One zone's stairs are given up after so many parts for each candidate that there is room for.
    pub const PARTS_PER_CANDIDATE: usize = 8;
    /// Most candidates are beaten by others, so a layer is chosen from so many times its width.
    pub const CANDIDATES_PER_ZONE: usize = 4;

    /// A proof's layer may have one zone for so much of the work that it is allowed, since many more layers follow.
    pub const LEAST_WORK_PER_ZONE: usize = 10_000;
    /// The work on the turns ahead is estimated from about so many recent ones.
    pub const RECENT_TURNS: f64 = 6.0;
    /// In a full beam, a candidate has to beat the others by this share of the gap that falls to one turn.
    pub const BEAM_LENIENCY: f64 = 0.5;
    /// With an outlook that is exact but for the stairs, so few zones nearly always find the best flow.
    pub const FIRST_EXACT_WIDTH: usize = 6;
    /// Each further pass with stairs is so many times wider.
    pub const EXACT_WIDTH_GROWTH: usize = 6;

    /// Up to so many regions are compared one by one, with no index.
    pub const SHORT_LIST: usize = 16;

    // The unit tests' grids are small enough to list all flows, so they come to batches and threads sooner.

    /// From so many zones, a layer takes its candidates in batches,
    pub const LEAST_ZONES_TO_SCREEN: usize = if cfg!(test) { 2 } else { 128 };
    /// with one candidate for so many zones. Larger batches would keep more that are beaten.
    pub const ZONES_PER_SCREENED_CANDIDATE: usize = if cfg!(test) { 1 } else { 4 };
    /// A batch gets a thread for each so much work. With less, starting it takes longer than it saves.
    pub const LEAST_WORK_PER_THREAD: usize = if cfg!(test) { 1 } else { 15_000 };
    /// The threads take so many candidates at a time.
    pub const CANDIDATES_PER_JOB: usize = 4;

    // Work is counted in about the nanoseconds that it takes.

    /// For a label that a round of messages visits.
    pub const WORK_PER_EFFORT: usize = 20;
    pub const WORK_PER_TURN: usize = 2000;
    pub const WORK_PER_CHILD: usize = 200;
    pub const WORK_PER_CELL: usize = 10;
    pub const WORK_PER_BLOCK: usize = 5;
    pub const WORK_PER_COMPARISON: usize = 50;
}
