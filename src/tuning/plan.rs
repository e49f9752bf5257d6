//! Plans and catalogues.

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
pub const PROPAGATION_ROUNDS: usize = 2;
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
