//! Every allowance for rounding in quantities. Those for costs are in [`crate::tolerance`].
//!
//! A double stands for a short decimal or a simple fraction if it is within *residue* (absolute) plus *noise*
//! (relative) of one. Where all of a plan's quantities do, they are counted exactly, with no slack.
//!
//! A plan whose quantities have no such common measure is counted in a fine unit. Its grid lets stock miss a limit by a
//! *slack*, so that the grid holds all legal orders. The grid's orders are then refined into exact quantities. An
//! *order slack* is the most that the slack of all stages can add up to in one order.
//!
//! The simulation, which checks all orders at the end, has an *allowance* of its own. The allowance does not depend on
//! the slack.

// Reading a double as a decimal or a fraction.

/// The largest residue: the quantity that sums and differences of everyday numbers can leave behind, as `0.3 - 0.1 -
/// 0.2` does.
pub(crate) const RESIDUE: f64 = 5e-10;
/// A residue is at most this share of the last place, so that only about one number in a million is mistaken for a
/// decimal.
pub(crate) const RESIDUE_SHARE: f64 = 1e-6;
/// The largest noise: the error that a few products and quotients can add, as a share of the number.
pub(crate) const NOISE: f64 = 16.0 * f64::EPSILON;
/// Noise is at most this share of the last place, or a large third would pass for a decimal.
pub(crate) const NOISE_SHARE: f64 = 1e-3;
/// Residue and noise are at most this share of a common measure, so that each quantity has one clear count.
pub(crate) const MEASURE_ERROR_SHARE: f64 = 0.25;
/// In a plan of decimals, a caller's order of at most this is the noise of another solver, and is no order.
pub(crate) const HALF_LAST_PLACE: f64 = 5e-7;

// The fine unit.

/// The finest unit is this share of a plan's turnover and surplus, which leaves a little room under 2^53.
pub(crate) const FINEST_UNIT_SHARE: f64 = 1.0 / (1_u64 << 51) as f64;
/// Where a plan's counts in one fine unit pass their limit, the next unit is larger by this factor.
pub(crate) const COARSENING: f64 = 16.0;
/// No fine unit is larger than this quantity of the coarsest stage's unit. A plan that needs a larger one is refused.
pub(crate) const COARSEST_UNIT: f64 = 1e-6;
/// A rule that the unit does not divide may be off by this share: its own noise, and that of the order.
pub(crate) const RULE_NOISE: f64 = 2.0 * NOISE;

// The slack.

/// The slack allows for the caller's own sums to be off by this share of a plan's turnover.
pub(crate) const SUM_NOISE: f64 = 64.0 * f64::EPSILON;
/// The slack allows at most this quantity for the caller's own sums, or the turnover's last bits if those are more.
pub(crate) const MOST_SUM_NOISE: f64 = 1e-7;
/// The last bits of a number, as a share of it.
pub(crate) const LAST_BITS: f64 = 2.0 * f64::EPSILON;
/// A plan whose slack would be more units than this, nearly a hundredth of its turnover, is refused.
pub(crate) const MOST_SLACK: i64 = 1 << 44;
/// Counting rounds a stock, a floor, and the orders into and out of a stage. Together they are off by at most this many
/// units.
pub(crate) const COUNTING_ERROR: i64 = 3;

/// A common measure of the rules is used as if it were exact only if no pack is off by more than this share.
pub(crate) const EXACT_PACK_ERROR: f64 = 0.5 * NOISE;
/// An order of the grid stays this many order slacks under a dearer price, so that refining cannot take it there.
pub(crate) const MARGIN_IN_ORDER_SLACKS: i64 = 4;
/// Orders are proved optimal to within what an error of this quantity in each order and stock would cost.
pub(crate) const PROMISED_PRECISION: f64 = 1e-6;

// The simulation's allowance.

/// A double may be a last place away from a decimal that has more last places than this.
pub(crate) const LARGEST_CLEAR_COUNT: f64 = (1_u64 << 51) as f64;
/// Writing orders as doubles moves a stock by up to this share of all that passes through it.
pub(crate) const STOCK_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// Refining leaves a stock where it is if it is within this share of `STOCK_ROUNDING` from its breakpoint.
pub(crate) const NEGLIGIBLE_ROUNDING_SHARE: f64 = 0.25;
/// A stock may miss a limit by this share of the plan's turnover, for the rounding in the caller's own sums.
pub(crate) const TURNOVER_NOISE: f64 = 256.0 * f64::EPSILON;
/// Residues and the caller's sums together excuse at most this quantity, in a stage's own unit.
pub(crate) const MOST_ALLOWANCE: f64 = 5e-7;
/// Where numbers are not all decimals, orders that the caller wants priced may miss a limit by this quantity.
pub(crate) const CALLER_ALLOWANCE: f64 = 1e-6;
/// `CALLER_ALLOWANCE` is cut to this share of the plan's turnover, so that a tiny plan still has limits.
pub(crate) const CALLER_ALLOWANCE_SHARE: f64 = 1e-7;
/// A stock is written as a round number only if round numbers are this many times further apart than its rounding.
pub(crate) const ROUND_NUMBER_SPACING: f64 = 1e4;

// The check of a network's orders.

/// In a network, an order, a stock or a load may miss a limit or a breakpoint by this quantity.
pub(crate) const NETWORK_ALLOWANCE: f64 = 1e-6;
/// An item's orders and stock may miss by this further share of all that passes through its stock.
pub(crate) const ITEM_ALLOWANCE_SHARE: f64 = 4e-12;
/// A resource's load may miss by this further share of itself.
pub(crate) const LOAD_ALLOWANCE_SHARE: f64 = 1e-10;

// The search for a network's orders, which stays well within the allowances of the check.

/// In the search, a quantity of everyday size may miss a limit by this much.
pub(crate) const SEARCH_TOLERANCE: f64 = 0.1 * NETWORK_ALLOWANCE;
/// In the search, a resource's load may miss by this further share of itself.
pub(crate) const SEARCH_LOAD_SHARE: f64 = 0.01 * LOAD_ALLOWANCE_SHARE;
/// The search writes an order as a decimal if it is within this share of the item's tolerance from one.
pub(crate) const DECIMAL_ORDER_SHARE: f64 = 0.01;
/// A network counts as proved infeasible only if a limit is missed by this many tolerances, which no rounding explains.
pub(crate) const TOLERANCES_IN_PROOF: f64 = 20.0;
/// An order that is to avoid a dearer price stays this many tolerances under the price break.
pub(crate) const TOLERANCES_UNDER_BREAK: f64 = 1000.0;

/// By how much the search lets an item's quantities miss a limit, if `turnover` passes through the item's stock. The
/// tolerance shrinks for tiny quantities, and grows with the rounding of vast ones, but stays far under a whole unit.
/// An item with no turnover may still be ordered to fill a minimum load, so it gets the everyday tolerance.
pub(crate) fn search_tolerance(turnover: f64) -> f64 {
    let least = if turnover > 0.0 { SEARCH_TOLERANCE.min(1e-9 * turnover) } else { SEARCH_TOLERANCE };
    (least + SUM_NOISE * turnover).min(0.01)
}

/// How far the rounding in an item's sums can go past its [`search_tolerance`]. It is 0 unless the turnover is vast.
pub(crate) fn rounding_past_tolerance(turnover: f64) -> f64 {
    (SUM_NOISE * turnover - search_tolerance(turnover)).max(0.0)
}

// Best effort.

/// A limit that is loosened goes further by up to this many order slacks, and refining then reaches that much further.
pub(crate) const LOOSENING_MARGINS: i64 = 16;
/// In a fine unit, two sums of misses are the same if they differ by at most this many order slacks in each period.
pub(crate) const TRADED_MISS_SLACKS: i64 = 4;
/// In a fine unit, two sums of misses that count as the same may differ by this share, on top of their order slacks.
pub(crate) const TRADED_MISS_SHARE: f64 = 1e-10;
/// After a stop, one sum of misses beats another only by more than this share, which no rounding reaches.
pub(crate) const CLEARLY_LESS_MISS: f64 = 1e-6;
