//! The numbers that steer the solves of plans and catalogues.

/// Where an order's vehicles are large, up to this many of them get a tariff each, which charges for them exactly.
/// Further vehicles are charged by the unit, and their empty room as dead freight.
pub const LISTED_VEHICLES: i64 = 10;
/// A vehicle counts as large only if this many of them cost at least as much as the order's setup.
pub const LARGE_VEHICLES_PER_SETUP: f64 = 8.0;
/// A vehicle counts as large only if this many of them hold the plan's mean need in a period.
pub const LARGE_VEHICLES_PER_PERIOD: f64 = 4.0;

/// A bound on a plan's surplus is loose if it exceeds the net need plus the usual surplus by this factor. A trial solve
/// then finds some orders first, whose cost gives a tighter bound.
pub const LOOSE_SURPLUS_RATIO: i64 = 16;
/// The relative gap at which a trial solve stops. Bounding the surplus needs only a cost of about the right size.
pub const TRIAL_GAP: f64 = 0.9;
/// When a trial solve finds no orders, the next trial's surplus is larger by this factor.
pub const TRIAL_GROWTH: i64 = 16;

/// The most pack sizes that a fine unit is chosen to divide nearly, beside the smallest, which it divides exactly.
pub const APPROXIMATED_PACKS: usize = 5;
/// Each round of the lattice search for a fine unit divides the weight of the denominator by this factor, and so admits
/// larger denominators.
pub const APPROXIMATION_WEIGHT_RATIO: f64 = 8.0;
/// The lattice reduction swaps two neighbouring basis vectors if that shrinks the squared length of the first one's
/// orthogonal part to less than this share.
pub const LOVASZ_FACTOR: f64 = 0.9;
/// The most steps of one lattice reduction. Without a limit, rounding could keep the reduction from ending.
pub const MOST_REDUCTION_STEPS: usize = 1000;

/// The most times that a plan is solved again with tighter limits, because the slack hid a miss from the search.
pub const TIGHTENING_ROUNDS: u32 = 16;
/// Each round of tightening moves a limit further than the round before by this factor, for a miss of the same size.
pub const TIGHTENING_GROWTH: f64 = 2.0;

/// The number of sweeps, down the stages and up again, by which best effort bounds each period's stock.
pub const PROPAGATION_ROUNDS: usize = 2;
/// When best effort minimises a goal's miss at a penalty of 1 a unit, the last traded goal before it starts with this
/// penalty. The value is a power of two, so that penalties add up with no rounding.
pub const PENALTY_RATIO: f64 = 2.0;
/// In best effort's solve with costs, the last traded goal's penalty starts at this share of what a unit costs: its
/// price, its holding over the whole horizon, and its part of the setups. The value is a power of two.
pub const FIRST_PENALTY_SHARE: f64 = 0.25;
/// A penalty that has proved too low grows by this factor, up to `HIGHEST_PENALTY`. The value is a power of two.
pub const PENALTY_GROWTH: f64 = 8.0;
/// The highest penalty on one unit of miss in one period. A plan that needs a higher one is refused.
pub const HIGHEST_PENALTY: f64 = 1e80;
/// The widest relative gap that a solve with traded goals may use. With a gap near 1, no penalty would be high enough
/// to change the orders.
pub const WIDEST_TRADED_GAP: f64 = 0.5;
/// Under a time limit, best effort's search for one goal's least miss gets this share of the time that is left.
pub const LOOSENING_TIME_SHARE: f64 = 0.5;
/// Over the further periods of a lookahead, setup and holding costs fall by this share in all. The share is large
/// enough to break ties that a proof of optimality can tell apart, and too small to matter otherwise.
pub const LOOKAHEAD_DISCOUNT: f64 = 1e-3;

/// Under a time limit, the search for the orders that complete a start gets this share of the time that is left.
pub const COMPLETION_TIME_SHARE: f64 = 0.25;
/// The search for the orders that complete a start may use this share of the caller's gap. What it leaves unsaved
/// counts against the start.
pub const COMPLETION_GAP_SHARE: f64 = 0.125;
/// How long after a plan's time limit the rule of thumb may run, so that the caller gets some orders.
pub const GRACE_FOR_RULE_OF_THUMB: std::time::Duration = std::time::Duration::from_millis(5);

/// Under a catalogue's time budget, a try at a plan is raised to this time if its fair share is less. Only a first try
/// whose share is under `TIME_FOR_RULE_OF_THUMB`, or a try at the end of the budget, gets less.
pub const SHORTEST_TRY: std::time::Duration = std::time::Duration::from_millis(1);
/// Under a catalogue's time budget, the first try at a plan gets at most this time, so that every plan has one soon.
pub const LONGEST_FIRST_TRY: std::time::Duration = std::time::Duration::from_millis(20);
/// About how long a try at a plan takes if it is given no time: it runs to its first look at the clock, and then
/// through the rule of thumb. A plan whose fair share of the time budget is less gets just such a try.
pub const TIME_FOR_RULE_OF_THUMB: std::time::Duration = std::time::Duration::from_micros(300);
/// A further try at a plan asks for at least this many times the time of the last try. The search starts afresh, so a
/// shorter try would get little further.
pub const RETRY_GROWTH: u32 = 2;

/// The most items of a catalogue that a thread takes at once. A simple plan is solved in the time that the threads
/// would spend queueing for single items.
pub const LARGEST_BATCH: usize = 16;
/// Batches shrink toward the end of a catalogue, so that at least this many are left for each thread, and the threads
/// finish together.
pub const BATCHES_PER_THREAD: usize = 32;
/// How long a thread of a catalogue sleeps between two attempts to lock a workspace.
pub const WORKSPACE_RETRY_INTERVAL: std::time::Duration = std::time::Duration::from_micros(100);
