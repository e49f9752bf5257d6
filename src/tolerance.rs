//! Every allowance for rounding in costs. Those for a plan's quantities are in `plan/quantity/tolerance.rs`.
//!
//! # How they add up to 1e-9
//!
//! The promise is that no flow beats an optimal one by more than 1e-9 of its cost. A flow's cost is summed exactly, so
//! all of that can go to the gap between the cost and a true bound. Each step lowers its own bound by what its rounding
//! may have hidden, and the engine then makes one test: the gap that is left must be within [`OPTIMAL_GAP`].
//!
//! | what widens the gap | share of the objective | constants |
//! |---|--:|---|
//! | a search ignores smaller gains, and a tree stops branching | 1e-10 | [`CUTOFF_MARGIN`], [`BRANCHING_GAP`] |
//! | its bound is a rounded sum of terms | 1.1e-12 | [`TERM_SUM_ROUNDING`], [`LONG_SUM_ROUNDING`] |
//! | a special case's sums, a pass of zones, chords under a cost, and costs that cancel | as measured | [`ZONE_ROUNDING`] |
//! | **the engine accepts, for all of the above** | **5e-10** | [`OPTIMAL_GAP`] |
//! | a plan's grid also charges for its slack | 1e-10 | [`SLACK_COST_SHARE`] |
//! | **in all** | **6e-10** | |
//!
//! The other 4e-10 is spare. Ties between lines ([`CURVE_ROUNDING`], [`ON_CHORD`]) and the arithmetic of messages are
//! not measured: they are a few last bits of costs that [`RESTART_RATIO`] keeps near the incumbent's. [`BOUND_MARGIN`]
//! allows for them in the bound that the caller gets.
//!
//! A gap that fails the test is not let through. A special case hands over to the general method, chords get another
//! sample, and costs that cancel go to the exact proof. There is one exception, which `docs/embedding.md` states: where
//! costs cancel, a gap within [`CANCELLED_SHARE`] of the gross cost may stand.
//!
//! [`concavity`], [`PLAN_COST_RESIDUE`] and the cycle prices are no part of the sum. They decide how input is read.

// What "optimal" means.

/// A flow whose bound is within this share of its cost is optimal.
pub(crate) const OPTIMAL_GAP: f64 = 5e-10;
/// A bound lies at least this share below the cost, so that rounding cannot put it above the optimum.
pub(crate) const BOUND_MARGIN: f64 = 2e-12;

// The engine, and costs that cancel.

/// The search stops right at its gap, so it gets this much less than the caller's, which leaves room for the margin.
pub(crate) const GAP_RESERVE: f64 = 2.0 * BOUND_MARGIN;
/// Likewise it gets this share of an absolute gap.
pub(crate) const ABSOLUTE_GAP_SHARE: f64 = 0.9;
/// A power, or an oracle's cost, is taken to be right to this share. A bound lies that much of the gross cost lower.
pub(crate) const SAMPLE_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Where costs cancel, the objective can be less than their own rounding: this share of the flow's gross cost.
pub(crate) const CANCELLED_SHARE: f64 = 1e-12;
/// Such a gap needs no exact proof if it is also under this share of the least that any arc charges for its first unit.
pub(crate) const NEGLIGIBLE_SHARE: f64 = 1e-6;
/// Up to so many vertices the full proof takes a millisecond or two, so without an oracle no gap is negligible.
pub(crate) const FULL_PROOF_VERTICES: usize = 24;
/// Ties can make the exact proof's parts very many. Once they have had so many terms in all, the cancelled share will do.
pub(crate) const FULL_PROOF_TERMS: usize = 50_000;

/// The exact proof closes a part at this share of the allowed gap. The rest is for rounding its bound down.
pub(crate) const PART_GAP_SHARE: f64 = 1.0 - 1e-3;
/// A part's search may give up this share of the caller's gap. The rest is for that search's rounding.
pub(crate) const PART_SEARCH_GAP_SHARE: f64 = 0.5;
/// A part's bound takes a few roundings, of numbers the size of itself and of the best cost.
pub(crate) const PART_BOUND_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A part keeps the values that cost up to this share more than its room, so that rounding drops none that fits.
pub(crate) const ROOM_MARGIN: f64 = OPTIMAL_GAP;

/// Each period rounds the one-stage recursion's sums by this share of their size.
pub(crate) const ENVELOPE_STEP_ROUNDING: f64 = f64::EPSILON;
/// Making, evaluating and comparing its lines rounds as much as so many more periods.
pub(crate) const ENVELOPE_EXTRA_STEPS: usize = 4;
/// Comparing three lines multiplies two costs, which underflows where they differ by less than this.
pub(crate) const ENVELOPE_UNDERFLOW: f64 = 1e-130;
/// With capacities, a period draws and compares lines of up to twice that size, and so rounds so many times as much.
pub(crate) const SWEEP_STEP_ROUNDINGS: f64 = 16.0;
/// Each arc of a path rounds the serial recursion's cost a few times, by this share of the gross cost in all.
pub(crate) const SERIAL_STEP_ROUNDING: f64 = 4.0 * f64::EPSILON;

// Sampled costs and terms.

/// What rounding may add to any sum of terms, as a share of their sizes.
pub(crate) const TERM_SUM_ROUNDING: f64 = 1e-13;
/// Each term of the sum adds a last bit to that share.
pub(crate) const ROUNDING_PER_TERM: f64 = f64::EPSILON;
/// The last bits of a long sum do not all go the same way, so together they count for at most this share.
pub(crate) const LONG_SUM_ROUNDING: f64 = 1e-12;
/// Terms are summed in blocks of this many, which keeps the rounding of a long horizon within that share.
pub(crate) const TERM_SUM_BLOCK: usize = 4096;

/// A sample this close to a chord, as a share of the costs around it, lies on it.
pub(crate) const ON_CHORD: f64 = 2e-14;
/// After a stop, a cost is deduced from other samples only if they fix it to within this share.
pub(crate) const DEDUCED_COST_ERROR: f64 = 1e-11;
/// For that, each end of a chord is uncertain by this share, which grows as the chord is extended.
pub(crate) const CHORD_EXTENSION_ROUNDING: f64 = f64::EPSILON;

/// Next to a huge flow one unit's cost is lost in rounding, so an oracle's last price is taken over one part in so many.
pub(crate) const FAR_PRICE_STRIDES: i64 = 1 << 30;
/// Last prices around a cycle that cancel to within this share of their size count as summing to 0.
pub(crate) const CYCLE_PRICE_ROUNDING: f64 = 1e-12;
/// In the search for such a cycle, a path is cheaper than another only by more than this share.
pub(crate) const PATH_PRICE_ROUNDING: f64 = f64::EPSILON;

/// How far an oracle's cost may lie under a chord, and still count as concave. Any one of three allowances will do.
pub(crate) mod concavity {
    /// The first is this share of the costs around it, plus `PER_UNIT` for each unit of flow.
    pub(crate) const SHARE: f64 = 1e-9;
    pub(crate) const PER_UNIT: f64 = 1e-14;

    /// A reduced cost carries the rounding of the larger prices that cancelled in it. So the second is the lesser of
    /// this share and `REDUCED_COST_PER_UNIT` for each unit of flow.
    pub(crate) const REDUCED_COST_SHARE: f64 = 1e-4;
    pub(crate) const REDUCED_COST_PER_UNIT: f64 = 1e-9;

    /// Prices that cancel leave costs with few bits. The third is so many of their last bits.
    pub(crate) const LAST_BITS: f64 = 4.0;
    /// A last bit counts for at most this much for each unit of flow, since costs in whole numbers have few bits too.
    pub(crate) const COARSEST_BIT_PER_UNIT: f64 = 1e-7;
}

// The search.

/// The search looks only for flows that are cheaper by this share of the objective.
pub(crate) const CUTOFF_MARGIN: f64 = 1e-12;
/// A search keeps the flows up to this share above the caller's cutoff, so that its rounding cannot leave the bound
/// under that. It is well above all that widens a gap.
pub(crate) const CUTOFF_LEEWAY: f64 = 2.0 * OPTIMAL_GAP;
/// Where the terms are larger than the objective, this share of their sum is the least that rounding can tell apart.
pub(crate) const TERM_RESOLUTION: f64 = 1e-13;
/// A tree ends once its bound is within this share of the objective, because rounding may keep it from the cutoff.
pub(crate) const BRANCHING_GAP: f64 = 1e-10;
/// A bound that is reported during a search is lowered by this share of the costs that the search began with.
pub(crate) const REPORTED_BOUND_ROUNDING: f64 = 1e-13;
/// A search starts again once the incumbent is so many times cheaper than those costs, which set its rounding.
pub(crate) const RESTART_RATIO: f64 = 1e3;
/// A line that spans more than so many times those costs would lose their digits in the vector kernel.
pub(crate) const STEEP_LINE: f64 = 1e3;
/// The rounding error that one step of the cost-to-go may add, as a share of the values.
pub(crate) const COST_TO_GO_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// Pruning allows for so many steps more than the chain has, which covers the rounding of the ceiling itself.
pub(crate) const COST_TO_GO_SPARE_STEPS: usize = 1000;
/// What is left of the cost to beat for one chain errs upward by this share of that cost.
pub(crate) const CEILING_ROUNDING: f64 = 1e-12;
/// Two zones whose costs differ by less than this share of the numbers in them are tied.
pub(crate) const ZONE_TIE: f64 = 4.0 * f64::EPSILON;
/// A turn moves the cost of a zone by at most this share of those numbers: a tie, and a few roundings.
pub(crate) const ZONE_ROUNDING: f64 = 2.0 * ZONE_TIE;
/// Zones are kept up to this share above the cutoff, so that their bound less its rounding still reaches it.
pub(crate) const ZONE_CUTOFF_MARGIN: f64 = BRANCHING_GAP;
/// In the simplex method, a slope fits its corner if it misses by less than this share of the slopes involved.
pub(crate) const SIMPLEX_FIT: f64 = 1e-13;

// Curves and tariffs.

/// Two values of a curve that differ by less than this share are the same: each is a few roundings from its line.
pub(crate) const CURVE_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A piecewise cost counts as concave where a step exceeds the one before by less than this share of its two ends.
/// The caller has rounded the coefficients, so lines that are meant to meet may miss by as much.
pub(crate) const TARIFF_ROUNDING: f64 = 8.0 * f64::EPSILON;

// A plan's cost.

/// A plan's cost field that is negative by at most this is what a sum left of 0, and is read as 0.
pub(crate) const PLAN_COST_RESIDUE: f64 = 1e-12;
/// The constant of a plan's grid is a sum over its cells, each of which rounds it by this share.
pub(crate) const ROUNDING_PER_CELL: f64 = f64::EPSILON;
/// Adding best effort's penalties to the prices of stock rounds a flow's cost by this share of those penalties.
pub(crate) const PENALTY_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// Misses and their penalties are whole numbers, so a search for the least may leave this much open.
pub(crate) const WHOLE_MISS_GAP: f64 = 0.99;
/// Where penalties or a slack lower the grid's bound, orders are optimal only if what is left is within this share.
pub(crate) const WIDEST_OPTIMAL_GAP: f64 = 9e-10;
/// Holding the slack of a plan's grid may cost this share of the plan's cost. It adds to `OPTIMAL_GAP`.
pub(crate) const SLACK_COST_SHARE: f64 = 1e-10;
/// Where it costs more, the next grid aims at this share, which still passes if the plan's cost then falls by half.
pub(crate) const SLACK_COST_TARGET: f64 = 0.5 * SLACK_COST_SHARE;
/// Bounds on a plan's surplus that come from its costs err on the safe side by this share.
pub(crate) const SURPLUS_COST_ROUNDING: f64 = 1e-9;
/// Starting orders tie with those of the search if they cost no more than this share more, which is the sums' rounding.
pub(crate) const START_TIE: f64 = 1e-13;
/// The costs of a plan's orders and of their flow may differ by this share of their sum. More is a fault.
pub(crate) const PLAN_COST_MISMATCH: f64 = 1e-9;
/// They may also differ by this amount, because a price this small can vanish when it is divided among the units.
pub(crate) const PLAN_COST_UNDERFLOW: f64 = 1e-280;
