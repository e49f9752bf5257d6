//! The numbers that steer the bound and the search of a coupled network. They change how good the orders and the bound
//! are, and cannot make either untrue.

/// An item's echelon holding cost is taken to be at least this share of its own holding cost.
pub const LEAST_ECHELON_SHARE: f64 = 0.3;
/// An order's cost has a piece of its own for up to this many numbers of vehicles in each tier.
pub const MOST_VEHICLE_PIECES: usize = 12;
/// An item's dynamic program keeps at most this many labels at a time.
pub const MOST_LABELS: usize = 48;
/// In the bound, an order pays for its own overtime if this many of the item's usual lots would fill the machine.
pub const OWN_OVERTIME_LOTS: f64 = 2.5;
/// A component's stock is pegged if at least this many parents take it.
pub const FEWEST_PEGGED_PARENTS: usize = 4;
/// A network has at most this many pegs for each of its items, so that the bound's memory stays linear in the items.
pub const MOST_PEGS_PER_ITEM: usize = 3;
/// The bound uses a further thread for every so many items times periods.
pub const FEWEST_CELLS_PER_THREAD: usize = 4000;

/// The rounds of a coupled part, and their phases. Each share is of what the phases before have left of the round.
pub mod rounds {
    /// The first round takes this much work for each row and period.
    pub const FIRST_WORK_PER_CELL: u64 = 10_000;
    /// A smaller part gets the work of one with this many rows times periods.
    pub const FEWEST_CELLS: usize = 50;
    /// A part ends after this many rounds in a row without better orders, if the next would be over
    /// [`LONGEST_FRUITLESS_ROUND`].
    pub const MOST_FRUITLESS_ROUNDS: u32 = 2;
    /// A round counts as fruitless unless its orders miss less, or save this share of the cost.
    pub const LEAST_FRUITFUL_SHARE: f64 = 1e-4;
    /// A round of up to this much work is run even after fruitless rounds.
    pub const LONGEST_FRUITLESS_ROUND: u64 = 100_000_000;
    /// A round of up to this much work is run after fruitless rounds while there are no orders or they might miss less.
    pub const LONGEST_ROUND_FOR_MISSES: u64 = 200_000_000;
    /// A round of more than this work is run only if it is one of the [`FEWEST_ROUNDS`].
    pub const LONGEST_ROUND: u64 = 4_000_000_000;
    /// A part that is not proved gets at least this many rounds, however large it is.
    pub const FEWEST_ROUNDS: u32 = 4;

    /// The annealings that complete the caller's start get this share. With less than the free orders get, a start
    /// would be dropped only because its completion was searched less.
    pub const COMPLETION_SHARE: f64 = 0.5;
    /// A start is given up if this many rounds have found no legal completion of it.
    pub const ROUNDS_FOR_A_COMPLETION: u32 = 2;
    /// While there are no legal orders, an annealing that looks for any gets this share.
    pub const LEGALITY_SHARE: f64 = 0.75;
    /// The annealing that looks for legal orders begins at this temperature.
    pub const LEGALITY_TEMPERATURE: f64 = 0.03;
    /// The ascent of the bound gets at most this share.
    pub const BOUND_SHARE: f64 = 0.35;
    /// The ascent takes at most this many steps in the first round, and twice as many in each later one.
    pub const FIRST_ASCENT_STEPS: u32 = 250;
    /// The steps of an ascent are doubled at most this often.
    pub const MOST_STEP_DOUBLINGS: u32 = 4;
    /// The annealing of the first goal that is open gets this share.
    pub const FIRST_GOAL_SHARE: f64 = 0.55;
    /// The annealing of each later goal that is open gets this share.
    pub const LATER_GOAL_SHARE: f64 = 0.3;
    /// The annealing of the cost gets this share.
    pub const ANNEALING_SHARE: f64 = 0.94;
    /// An annealing gets at most this much work, times the square of the items times periods. A longer phase holds
    /// several annealings.
    pub const ANNEALING_WORK_PER_SQUARED_CELL: u64 = 6000;
    /// Every second annealing of a phase begins this many times hotter.
    pub const HOTTER_START: f64 = 6.0;
    /// The last phase gets this share, which leaves time for the last check before a time limit.
    pub const LAST_PHASE_SHARE: f64 = 0.85;
    /// An annealing tries further roundings to begin from until they have taken this share of its work.
    pub const ROUNDING_SHARE: f64 = 0.05;
    /// New orders are checked each time that the search has done this much work for each item and period.
    pub const WORK_PER_CHECKED_CELL: u64 = 2000;

    /// The annealing of the cost begins at the gap times this temperature, between the two limits below.
    pub const TEMPERATURE_PER_GAP: f64 = 10.0;
    /// The annealing of the cost begins at no less than this temperature.
    pub const LEAST_FIRST_TEMPERATURE: f64 = 0.08;
    /// The annealing of the cost begins at no more than this temperature.
    pub const MOST_FIRST_TEMPERATURE: f64 = 0.25;
    /// The last annealing of a round, which polishes the incumbent, begins at this temperature.
    pub const POLISHING_TEMPERATURE: f64 = 0.005;
    /// The annealing of a goal begins at this temperature.
    pub const GOAL_TEMPERATURE: f64 = 0.12;
}

/// The linear program, and the round that solves it. Each share of that round is of what the phases before have left.
pub mod linear {
    /// A part gets the round if the goods for its demand cost more than this many times its usual setups.
    pub const LEAST_GOODS_PER_SETUP: f64 = 1.0;
    /// Any other part gets the round only if it might miss less, and has at least this many items times periods.
    pub const FEWEST_CELLS_FOR_MISSES: usize = 2000;
    /// The round takes the work of this many runs of iterations.
    pub const ROUND_RUNS: u64 = 120;
    /// The solve for orders gets at most this share.
    pub const ORDERS_SHARE: f64 = 0.5;
    /// Each solve for the bound's multipliers gets at most this share.
    pub const PRICES_SHARE: f64 = 0.5;

    /// The bound tries at most this many prices of misses.
    pub const MOST_MISS_PRICES: u32 = 6;
    /// Each price of misses that the bound tries is this share of the one before.
    pub const MISS_PRICE_FALL: f64 = 0.4;
    /// No lower price of misses is tried once it could add no more than this share to the bound.
    pub const NEGLIGIBLE_LOSS: f64 = 0.002;
    /// A component keeps its holding cost where the program orders less than this many lots more than its need.
    pub const NEAR_NEED_LOTS: f64 = 0.1;

    /// The solve for orders reserves capacity for setups, but leaves at least this share for the orders' units.
    pub const LEAST_UNRESERVED_SHARE: f64 = 0.6;

    /// A run has this many iterations, with the same anchor and the same sizes of steps.
    pub const ITERATIONS_PER_RUN: u32 = 50;
    /// A solve takes at most this many runs.
    pub const MOST_RUNS: u32 = 60;
    /// A solve ends once a run has moved the solution by no more than this share of its cost.
    pub const SETTLED_MOVEMENT: f64 = 1e-4;

    /// An item's usual price includes the costs of its stock for this share of the horizon.
    pub const HELD_SHARE: f64 = 0.1;
    /// The scale of a price is at least this share of the usual price.
    pub const PRICE_SCALE_SHARE: f64 = 0.5;
    /// The scale of a price grows by this many times the premium that scarcity has put on it.
    pub const PREMIUM_SCALE: f64 = 5.0;
    /// The scale of a stock grows by this share of its level.
    pub const STOCK_SCALE_SHARE: f64 = 0.1;
    /// A unit of the last goal's misses costs this many times the highest usual price of any item.
    pub const MISS_PRICE_PER_UNIT_PRICE: f64 = 2.0;
    /// A unit of any other goal's misses costs this many times as much as one of the next goal's.
    pub const GOAL_PRICE_RATIO: f64 = 100.0;
}

/// The subgradient ascent. A weight below is a factor on the change that would about undo a violation.
pub mod ascent {
    /// An ascent begins with steps of this length.
    pub const FIRST_STEP: f64 = 0.9;
    /// An ascent ends with steps of this length.
    pub const LAST_STEP: f64 = 0.06;
    /// At first, the latest violation gets this share in the running mean.
    pub const FIRST_RENEWAL: f64 = 0.4;
    /// At last, the latest violation gets this share in the running mean.
    pub const LAST_RENEWAL: f64 = 0.06;
    /// A step follows the running mean, and this share of the latest violation, which damps its swings.
    pub const LATEST_VIOLATION_SHARE: f64 = 0.25;
    /// The latest solution gets this share in the frequency of each order.
    pub const FREQUENCY_RENEWAL: f64 = 0.03;
    /// A multiplier that grows past this size starts again from 0, long before its products could overflow.
    pub const LARGEST_MULTIPLIER: f64 = 1e100;
    /// The price of misses begins at this many times the echelon holding cost of the items that are no components.
    pub const FIRST_MISS_PRICE: f64 = 50.0;
    /// At the first price of misses, the limit on misses is worth at most this share of all the usual setups.
    pub const MISS_LIMIT_SHARE: f64 = 0.7;
    /// Pegs begin with this share of their component's setup and holding costs.
    pub const FIRST_PEGGED_SHARE: f64 = 0.38;

    /// The weight of the prices on an item's floor and ceiling.
    pub const STOCK_WEIGHT: f64 = 0.7;
    /// The price on the last period's floor also moves by this share of the item's unit value, for each lot of violation.
    pub const UNIT_VALUE_WEIGHT: f64 = 0.1;
    /// The weight of the holding cost that pegs pay.
    pub const PEGGED_HOLDING_WEIGHT: f64 = 1.0;
    /// The weight of the price on a peg's floor.
    pub const PEG_FLOOR_WEIGHT: f64 = 1.2;
    /// The weight of a peg's share in a setup cost.
    pub const PEG_SETUP_WEIGHT: f64 = 0.3;
    /// The weight of the price of free supply.
    pub const FREE_SUPPLY_WEIGHT: f64 = 4.0;
    /// The weight of the price of a machine's load.
    pub const MACHINE_LOAD_WEIGHT: f64 = 1.0;
    /// The weight of the price of a shared order's load.
    pub const SHARED_LOAD_WEIGHT: f64 = 0.9;
    /// The weight of a row's share in a shared order.
    pub const ORDER_SHARE_WEIGHT: f64 = 0.3;
    /// The weight of the price of a component's arrears.
    pub const ARREARS_WEIGHT: f64 = 0.5;
    /// A step of length 1 changes the price of misses by at most this share.
    pub const MISS_STEP: f64 = 0.15;
}

/// The annealing. A temperature is a share of what is at stake in one order.
pub mod annealing {
    use std::ops::Range;

    /// Few setups still change under this temperature.
    pub const SETTLED_TEMPERATURE: f64 = 0.012;
    /// An annealing reaches [`SETTLED_TEMPERATURE`] at this progress.
    pub const SETTLED_PROGRESS: f64 = 0.85;
    /// Every annealing ends at this temperature.
    pub const LAST_TEMPERATURE: f64 = 0.001;
    /// An annealing of a small network has up to this many epochs.
    pub const EPOCHS: u64 = 1000;
    /// An epoch takes at least this much work for each item and period, so that adapting the weights costs little.
    pub const LEAST_EPOCH_WORK_PER_CELL: u64 = 30;
    /// An annealing has this many stages. Each begins by working out the totals afresh, and with the moves at hubs.
    pub const STAGES: f64 = 20.0;
    /// An item has this many turns for each period, on average.
    pub const TURNS_PER_PERIOD: f64 = 0.05;
    /// From this many items times periods on, moves are first tried together, so that threads can share them.
    pub const FEWEST_SHARED_CELLS: usize = 10_000;
    /// A further thread is started only for this many turns.
    pub const FEWEST_TURNS_PER_THREAD: usize = 256;
    /// A thread takes this many turns at a time.
    pub const TURNS_PER_TASK: usize = 32;
    /// A pass that plans each item again ends after this much work for each item and period.
    pub const MOST_PASS_WORK_PER_CELL: u64 = 3000;
    /// The frequencies of orders are rounded from these offsets, in this order.
    pub const ROUNDING_OFFSETS: [f64; 8] = [0.5, 0.25, 0.75, 0.37, 0.62, 0.12, 0.87, 0.97];

    /// A component is a hub if at least this many rows take it that use no machine.
    pub const FEWEST_HUB_PARENTS: usize = 3;
    /// Hubs get moves of their own if they have at least this share of all items' order costs.
    pub const LEAST_HUB_SHARE: f64 = 0.2;
    /// Moves at hubs get this share of the work of each stage in [`HUB_PROGRESS`].
    pub const HUB_WORK_SHARE: f64 = 0.6;
    /// Hubs get moves in this part of an annealing.
    pub const HUB_PROGRESS: Range<f64> = 0.0..0.8;
    /// A move at a hub is judged at this multiple of the temperature.
    pub const HUB_TEMPERATURE: f64 = 1.0;
}

/// The weights of the search's objective. Each is a factor on the weight at which a fault is worth about an order.
pub mod penalties {
    /// The penalty on a machine's load begins with this weight.
    pub const FIRST_MACHINE_WEIGHT: f64 = 0.4;
    /// The penalty on a shared order's load begins with this weight.
    pub const FIRST_SHARED_ORDER_WEIGHT: f64 = 2.0;
    /// The penalty on stock that breaks a rule begins with this weight.
    pub const FIRST_STOCK_WEIGHT: f64 = 100.0;
    /// The penalty on misses beyond their limit begins with this weight.
    pub const FIRST_MISS_WEIGHT: f64 = 30.0;
    /// A unit of a miss beyond its limit weighs at least this many times the cost of a unit of the dearest item.
    pub const GOODS_WEIGHT: f64 = 3.0;
    /// In an annealing that is to stay among legal orders, the penalties on loads and misses begin with this weight.
    pub const CONFINED_WEIGHT: f64 = 1000.0;
    /// A load's weight rises twice as fast where it breaks its rule by this many times the load of a period's quantity.
    pub const SEVERE_EXCESS: f64 = 1.0;
    /// A load's weight rises at most this many times as fast.
    pub const MOST_SEVERITY: f64 = 4.0;
    /// The weight of stock that breaks a rule rises this many times as fast.
    pub const STOCK_SEVERITY: f64 = 3.0;
    /// No load's weight falls under this share of the mean of its resource.
    pub const LEAST_SHARE_OF_MEAN: f64 = 0.3;
    /// At first, the penalty on a load sets in this many times the load of a period's quantity under the capacity.
    pub const FIRST_MARGIN: f64 = 1.5;
    /// The margin under a capacity is gone at this progress of an annealing.
    pub const MARGIN_END: f64 = 0.9;
    /// Across the margin, the slope of the penalty rises from 0 to this share of its weight.
    pub const MARGIN_SLOPE: f64 = 0.7;
    /// While too many rules are broken, all weights rise together, by relative changes that could add up to this sum.
    pub const COMMON_ADAPTATION: f64 = 4.0;
    /// The penalty on a load begins higher by this many times the bound's price of its capacity.
    pub const PRICE_WEIGHT: f64 = 3.0;
    /// Where there is a fault, a move begins by mending one with this chance.
    pub const MENDING_CHANCE: f64 = 0.07;
    /// Where there are too many faults, a move begins by mending one with this chance.
    pub const URGENT_MENDING_CHANCE: f64 = 0.25;
    /// No weight falls below this one.
    pub const LEAST_WEIGHT: f64 = 0.05;
    /// No weight rises above this one.
    pub const MOST_WEIGHT: f64 = 1e7;
    /// While a goal is annealed, each later goal, and the cost, counts by this share.
    pub const LATER_GOAL_WEIGHT: f64 = 0.005;
    /// While a goal is annealed, this many periods' demand is at stake in an order.
    pub const GOAL_STAKE: f64 = 0.2;
    /// Over a whole annealing, the relative changes of a weight could add up to this sum.
    pub const ADAPTATION: f64 = 17.0;
    /// One epoch changes a weight by at most this share.
    pub const MOST_ADAPTATION: f64 = 0.6;
    /// When an annealing begins, each rule on loads may be broken for this share of the time.
    pub const FIRST_BROKEN_SHARE: f64 = 0.45;
    /// From this progress of an annealing on, weights only rise.
    pub const BREACHES_END: f64 = 0.9;
}

/// The moves of the search.
pub mod moves {
    /// Of about 100 moves, this many place an order.
    pub const PLACING_MOVES: usize = 32;
    /// Of about 100 moves, this many drop an order.
    pub const DROPPING_MOVES: usize = 10;
    /// Of about 100 moves, this many shift an order.
    pub const SHIFTING_MOVES: usize = 20;
    /// Of about 100 moves, this many resize an order.
    pub const RESIZING_MOVES: usize = 26;
    /// Of about 100 moves, this many place an order whose size does not follow from the need.
    pub const ANY_SIZE_MOVES: usize = 8;
    /// Of about 100 moves, this many give a part of an order to an earlier slot.
    pub const TRANSFER_MOVES: usize = 4;
    /// Of about 100 moves, this many plan an item again.
    pub const REPLANNING_MOVES: usize = 4;

    /// A cluster grows by each aligned order of a parent with one of these chances.
    pub const PARENT_REACHES: [f64; 4] = [0.0, 0.0, 0.7, 1.0];
    /// A cluster grows by each aligned order of a component with one of these chances.
    pub const COMPONENT_REACHES: [f64; 4] = [0.0, 0.5, 1.0, 1.0];
    /// The chances of a cluster of new orders are lower by this factor.
    pub const PLACING_REACH: f64 = 0.7;
    /// A cluster of dropped orders grows by components less often, by this factor, since netting drops most of those.
    pub const DROPPING_REACH: f64 = 0.5;
    /// A shared order moves as a whole this often, while each of its lines moves once.
    pub const SHARED_ORDER_MOVES: f64 = 1.6;
    /// An order is shifted by one of these numbers of periods.
    pub const SHIFTS: [isize; 8] = [-1, 1, -1, 1, -1, 1, -2, 2];
    /// A shift takes along each further order of the item with this chance.
    pub const RUN_CHANCE: f64 = 0.18;
    /// A shift takes at most this many orders of one item.
    pub const LONGEST_RUN: usize = 8;
    /// Placing or dropping an order shifts a neighbouring one with this chance.
    pub const NEIGHBOUR_CHANCE: f64 = 0.25;
    /// An item with several rows gives an order to a nearby slot of any row with this chance, in place of a shift.
    pub const OTHER_ROW_CHANCE: f64 = 0.3;
    /// A transfer passes over each later order with this chance.
    pub const FURTHER_ORDER_CHANCE: f64 = 0.4;
    /// Netting puts off the orders that arrive before they are needed in this share of the moves.
    pub const POSTPONING_CHANCE: f64 = 0.5;
    /// Netting compares an order with this many of the price breaks above it.
    pub const PRICE_BREAKS_TRIED: usize = 3;

    /// An item is planned again for this many periods on either side of a slot.
    pub const REPLANNING_MARGIN: usize = 5;
    /// A pass that plans each item again takes this many periods at a time, with a margin on either side.
    pub const PASS_PERIODS: usize = 10;
    /// A hub's parents are planned again for this many periods on either side of its changes.
    pub const HUB_MARGIN: usize = 3;
    /// A landed price includes the components down to this many further levels.
    pub const LANDED_PRICE_DEPTH: usize = 3;
    /// A landed price includes at most this many orders.
    pub const LANDED_PRICE_ORDERS: usize = 16;
}

/// The ejection chains that mend faults.
pub mod mending {
    /// A move is followed by at most this many steps that mend.
    pub const LONGEST_CHAIN: usize = 6;
    /// A chain ends after more than this many steps that have not lowered its energy.
    pub const MOST_SETBACKS: usize = 1;
    /// A step compares the remedies of this many orders.
    pub const ORDERS_COMPARED: usize = 6;
    /// A step looks at no more than this many of a resource's users for those orders.
    pub const MOST_USERS_SEEN: usize = 64;
    /// A remedy looks at this many earlier slots.
    pub const SLOTS_BACK: usize = 5;
    /// A remedy looks at this many levels of parents.
    pub const LEVELS_UP: usize = 4;
    /// Faults and remedies are compared by their sizes times a random factor from this one to 1 more.
    pub const LEAST_NOISE: f64 = 0.25;
    /// Room that is freed on a full resource counts as this share of a fault of the same size.
    pub const FREED_ROOM_SHARE: f64 = 0.12;
    /// A remedy is charged this share of the penalty of a fault that it causes.
    pub const NEW_FAULT_SHARE: f64 = 0.65;
    /// A remedy at a parent is credited with this share of the penalty that it saves.
    pub const PARENT_GAIN_SHARE: f64 = 0.5;
}
