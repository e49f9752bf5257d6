//! Every allowance for rounding in costs. The allowances for a plan's quantities are in `plan/quantity/tolerance.rs`.
//!
//! Unlike the numbers in [`tuning`](crate::tuning), these can make an answer wrong. A *share* is a relative amount: a
//! share of 1e-9 of a cost is 1e-9 times that cost. A flow's *gross cost* is its cost with every part taken as
//! positive, and so exceeds the size of the objective where costs cancel. `docs/method/words.md` has the other words.
//!
//! # How the allowances add up to 1e-9
//!
//! The library promises that no flow beats an optimal one by more than 1e-9 of its cost. A flow's cost is summed
//! exactly, so the whole 1e-9 can go to the gap between the cost and a true lower bound. Each step lowers its own bound
//! by what its rounding may have hidden, and the engine then makes one test: the gap that is left must be within
//! [`OPTIMAL_GAP`].
//!
//! | what widens the gap | share of the objective | constants |
//! |---|--:|---|
//! | the search ignores tiny gains, and stops branching | 1e-10 | [`CUTOFF_MARGIN`], [`BRANCHING_GAP`] |
//! | or else it ends with a pass of zones whose rounding is more than that | 4e-10 | [`ROUNDED_GAP`] |
//! | the search's bound is a rounded sum of terms | 1.1e-12 | [`TERM_SUM_ROUNDING`], [`LONG_SUM_ROUNDING`] |
//! | a special case's sums, a pass of zones, chords, and costs that cancel | as measured | [`ZONE_ROUNDING`] |
//! | **the engine accepts, for all of the above** | **5e-10** | [`OPTIMAL_GAP`] |
//! | a plan's grid also charges for its slack | 1e-10 | [`SLACK_COST_SHARE`] |
//! | **in all** | **6e-10** | |
//!
//! The other 4e-10 is spare. Ties between lines ([`CURVE_ROUNDING`], [`ON_CHORD`]) and the arithmetic of messages are
//! not measured: their errors are a few last bits of costs that [`RESTART_RATIO`] keeps near the incumbent's.
//! [`BOUND_MARGIN`] allows for those errors in the bound that the caller gets.
//!
//! A gap that fails the engine's test is not let through. A special case hands over to the general method, chords get
//! another sample, and costs that cancel go to the exact proof. There is one exception, which `docs/embedding.md`
//! states: where costs cancel, a gap within [`CANCELLED_SHARE`] of the gross cost may stand.
//!
//! [`concavity`], [`PLAN_COST_RESIDUE`], [`CYCLE_PRICE_ROUNDING`] and [`PATH_PRICE_ROUNDING`] are no part of the sum,
//! because they only decide how the input is read.

// What "optimal" means.

/// A flow counts as optimal once the lower bound is within this share of the flow's cost.
pub(crate) const OPTIMAL_GAP: f64 = 5e-10;
/// The bound that the caller gets lies at least this share of the objective below the objective, so that rounding
/// cannot put the bound above the true optimum.
pub(crate) const BOUND_MARGIN: f64 = 2e-12;

// The engine, and costs that cancel.

/// The search is given the caller's relative gap less this amount. The search stops right at its gap, and the bound
/// must still be within the caller's gap once [`BOUND_MARGIN`] has lowered it.
pub(crate) const GAP_RESERVE: f64 = 2.0 * BOUND_MARGIN;
/// The search is given this share of an absolute gap, which leaves the rest for the margins that later lower its bound.
pub(crate) const ABSOLUTE_GAP_SHARE: f64 = 0.9;
/// A sampled cost, which is a power cost or the oracle's, is taken to be accurate to this share. Once any cost has been
/// sampled, the caller's bound lies a further such share of the gross cost below the objective.
pub(crate) const SAMPLE_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A gap within this share of the flow's gross cost counts as mere rounding. Where costs cancel, that rounding can be
/// larger than the objective itself.
pub(crate) const CANCELLED_SHARE: f64 = 1e-12;
/// A gap within [`CANCELLED_SHARE`] is negligible, and needs no exact proof, if it is also within this share of the
/// least that any arc charges for its first unit. No arc's cost can hide in so small a gap.
pub(crate) const NEGLIGIBLE_SHARE: f64 = 1e-6;
/// On a grid of up to this many vertices, no gap counts as negligible unless the oracle has been called, because the
/// whole exact proof takes only a millisecond or two there.
pub(crate) const FULL_PROOF_VERTICES: usize = 24;
/// Once the subproblems of the exact proof have had more than this many terms in all, the proof accepts a gap within
/// [`CANCELLED_SHARE`]. The limit is needed because ties can make the subproblems very many.
pub(crate) const FULL_PROOF_TERMS: usize = 50_000;

/// The exact proof closes a part, which is one of its subproblems, once the part's gap is within this share of the
/// allowed gap. The rest of the allowed gap is kept for rounding the bound down.
pub(crate) const PART_GAP_SHARE: f64 = 1.0 - 1e-3;
/// The search within one part of the exact proof is given this share of the caller's gap. The rest of the gap is kept
/// for that search's rounding.
pub(crate) const PART_SEARCH_GAP_SHARE: f64 = 0.5;
/// The exact proof lowers its final bound by this share of `|bound| + |best cost|`, because a part's bound takes a few
/// roundings of numbers of those sizes.
pub(crate) const PART_BOUND_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// The exact proof removes the values that cost more than the *excess*, which is the best cost less the sum of the
/// terms' least values. The excess is first widened by this share, so that rounding removes no value that fits.
pub(crate) const EXCESS_MARGIN: f64 = OPTIMAL_GAP;

/// In the one-stage special case, which keeps a lower envelope of lines, each period adds a rounding error of at most
/// this share of the size of the running sums.
pub(crate) const ENVELOPE_STEP_ROUNDING: f64 = f64::EPSILON;
/// The one-stage error bound counts this many more periods than there are, to cover the rounding in making, evaluating
/// and comparing the envelope's lines.
pub(crate) const ENVELOPE_EXTRA_STEPS: usize = 4;
/// The one-stage error bound includes up to this absolute cost. Comparing three lines multiplies two differences, and
/// the product can underflow where costs differ by less than this.
pub(crate) const ENVELOPE_UNDERFLOW: f64 = 1e-130;
/// The error bound of one stage with capacities is this many times that of one stage without, because each period then
/// draws and compares lines of up to twice the size of the running sums.
pub(crate) const CAPACITATED_STEP_ROUNDINGS: f64 = 16.0;
/// The error bound of one stage with backlog is this many times that of one stage without, because an order's cost then
/// passes through a second envelope of lines, which has running sums of its own.
pub(crate) const BACKLOG_STEP_ROUNDINGS: f64 = 4.0;
/// In a sum of costs along a path, each arc adds a rounding error of at most this share of the path's gross cost. The
/// serial special case and the ascent build their error bounds from this share.
pub(crate) const SERIAL_STEP_ROUNDING: f64 = 4.0 * f64::EPSILON;

// Sampled costs and terms.

/// Any sum of terms, however short, is taken to have a rounding error of this share of the terms' sizes.
pub(crate) const TERM_SUM_ROUNDING: f64 = 1e-13;
/// Each term of a sum adds this share, one last bit, to the error of [`TERM_SUM_ROUNDING`].
pub(crate) const ROUNDING_PER_TERM: f64 = f64::EPSILON;
/// The shares of [`ROUNDING_PER_TERM`] in one sum count for at most this much together, because the roundings of a long
/// sum do not all go the same way.
pub(crate) const LONG_SUM_ROUNDING: f64 = 1e-12;
/// Terms are summed in blocks of this many, which keeps the error of a long horizon within [`LONG_SUM_ROUNDING`].
pub(crate) const TERM_SUM_BLOCK: usize = 4096;

/// A sample of a cost counts as lying on a chord if it misses the chord by at most this share of the costs at the
/// sample and at the chord's ends.
pub(crate) const ON_CHORD: f64 = 2e-14;
/// After a limit has stopped the solve, an arc's cost at a new flow is deduced from the samples around that flow, but
/// only if concavity then fixes the cost to within this share.
pub(crate) const DEDUCED_COST_ERROR: f64 = 1e-11;
/// When a chord is extended beyond its ends to bound a cost from above, the cost at each end is taken to be uncertain
/// by this share. The uncertainty grows with the length of the extension.
pub(crate) const CHORD_EXTENSION_ROUNDING: f64 = f64::EPSILON;

/// The oracle's *last price* on an arc, which is the slope of its cost at the capacity, is measured over the capacity
/// divided by this number. Next to a huge flow, the cost of a single unit would be lost in rounding.
pub(crate) const LAST_PRICE_STRIDES: i64 = 1 << 30;
/// The last prices around a cycle of unlimited arcs count as summing to 0 if they cancel to within this share of their
/// sizes. Such a cycle does not make the grid unbounded.
pub(crate) const CYCLE_PRICE_ROUNDING: f64 = 1e-12;
/// In the search for a cycle of negative price, one path counts as cheaper than another only if it is cheaper by more
/// than this share of its price.
pub(crate) const PATH_PRICE_ROUNDING: f64 = f64::EPSILON;

/// How far the oracle's cost may lie under a chord, and still count as concave.
///
/// A sample passes if it is within any one of three allowances: for plain rounding, for reduced costs, and for costs
/// that have few significant bits.
pub(crate) mod concavity {
    /// The allowance for plain rounding includes this share of the costs at the sample and at the chord's ends.
    pub(crate) const SHARE: f64 = 1e-9;
    /// The allowance for plain rounding also includes this absolute cost for each unit of the sample's flow.
    pub(crate) const PER_UNIT: f64 = 1e-14;

    /// The allowance for reduced costs is at most this share of the costs at the sample and at the chord's ends. A
    /// reduced cost needs a wide allowance, because it carries the rounding of the larger prices that cancelled in it.
    pub(crate) const REDUCED_COST_SHARE: f64 = 1e-4;
    /// The allowance for reduced costs is also at most this absolute cost for each unit of the sample's flow.
    pub(crate) const REDUCED_COST_PER_UNIT: f64 = 1e-9;

    /// The allowance for costs with few significant bits, which are what cancelling prices leave, is this many times
    /// the value of the lowest set bit. Of the three costs that are compared, the coarsest such bit counts.
    pub(crate) const LAST_BITS: f64 = 4.0;
    /// For [`LAST_BITS`], the lowest set bit counts as at most this absolute cost for each unit of flow, because exact
    /// costs in whole numbers have few significant bits too.
    pub(crate) const COARSEST_BIT_PER_UNIT: f64 = 1e-7;
}

// The search.

/// The search looks only for flows that beat the incumbent by at least this share of the objective.
pub(crate) const CUTOFF_MARGIN: f64 = 1e-12;
/// The search keeps the flows that cost up to this share more than the caller's cutoff, so that rounding cannot leave
/// the final bound under the cutoff. The share is well above the sum of all that widens a gap.
pub(crate) const CUTOFF_LEEWAY: f64 = 2.0 * OPTIMAL_GAP;
/// The search also ignores gains under this share of the sum of the terms, which rounding cannot tell apart. This share
/// matters only where that sum is much larger than the objective.
pub(crate) const TERM_RESOLUTION: f64 = 1e-13;
/// Branch and bound ends once its bound is within this share of the objective, because rounding may keep the bound from
/// ever reaching the cutoff.
pub(crate) const BRANCHING_GAP: f64 = 1e-10;
/// A pass of zones that falls short of the cutoff only by its own rounding ends the search if its bound is within this
/// share of the objective. The share leaves room under [`OPTIMAL_GAP`] for the rounding of the sum of the terms.
pub(crate) const ROUNDED_GAP: f64 = 4e-10;
/// A bound that is reported while a search runs is lowered, to allow for rounding, by this share of the cost that the
/// search set out to beat. The search of a chain takes the share of the bound itself.
pub(crate) const REPORTED_BOUND_ROUNDING: f64 = 1e-13;
/// A search starts again once the incumbent is cheaper, by this factor, than the cost that the search set out to beat.
/// That first cost sets the size of the search's rounding errors.
pub(crate) const RESTART_RATIO: f64 = 1e3;
/// In a message, a line of a cost is too steep for the vector kernel if its rise across the labels exceeds this many
/// times the size of the costs that the search must tell apart. The kernel would lose the digits of those costs.
pub(crate) const STEEP_LINE: f64 = 1e3;
/// Each face of a chain adds a rounding error of at most this share of the values to the cost-to-go.
pub(crate) const COST_TO_GO_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// Pruning by the cost-to-go allows for the rounding of this many more faces than the chain has. The spare faces cover
/// the rounding of the ceiling that the costs are compared with.
pub(crate) const COST_TO_GO_SPARE_STEPS: usize = 1000;
/// A chain's ceiling is the cost to beat, less the cost of the chains that are already solved. The cost to beat is
/// first raised by this share, so that the subtraction errs upward.
pub(crate) const CEILING_ROUNDING: f64 = 1e-12;
/// In the test for dominance, two zones are tied where their costs differ by less than this share of the largest
/// numbers in those costs.
pub(crate) const ZONE_TIE: f64 = 4.0 * f64::EPSILON;
/// One transition moves the cost of a zone by at most this share of the largest numbers in the zones' costs. The share
/// covers one tie of [`ZONE_TIE`] and a few roundings.
pub(crate) const ZONE_ROUNDING: f64 = 2.0 * ZONE_TIE;
/// A pass keeps the zones up to this share of the cost to beat above the cutoff, so that the pass's bound still reaches
/// the cutoff once its rounding has been taken off.
pub(crate) const ZONE_CUTOFF_MARGIN: f64 = BRANCHING_GAP;
/// The simplex method tests that each tree term's slope lies between the slopes on the two sides of the term's corner.
/// A slope still passes if it misses that range by less than this share of the slopes involved.
pub(crate) const SIMPLEX_FIT: f64 = 1e-13;
/// In the bound of the integer search, each product and each sum is taken to be accurate to this share of the sizes of
/// its parts.
pub(crate) const INTEGER_BOUND_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// The integer search multiplies by this factor each limit that it derives from the rounded inverse of a basis. Such a
/// limit stays true unless the inverse has lost nearly all of its digits, and it is then far too wide to close a node.
pub(crate) const INTEGER_CORRECTION_SAFETY: f64 = 2.0;

// Curves and tariffs.

/// Two values of a curve count as equal if they differ by less than this share of their size, because each value is a
/// few roundings away from its true line.
pub(crate) const CURVE_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A piecewise cost still counts as concave where the cost of one more unit exceeds that of the unit before by less
/// than this share of the costs at the two flows. The caller has rounded the coefficients, so lines that are meant to
/// meet may miss each other by that much.
pub(crate) const TARIFF_ROUNDING: f64 = 8.0 * f64::EPSILON;

// A plan's cost.

/// A value of a plan's cost field that is negative by at most this absolute amount is read as 0. Such a value is taken
/// for the rounding error of a sum that should have been 0.
pub(crate) const PLAN_COST_RESIDUE: f64 = 1e-12;
/// The constant cost of a plan's grid is a sum over the plan's cells, and each cell adds a rounding error of at most
/// this share of the constant.
pub(crate) const ROUNDING_PER_CELL: f64 = f64::EPSILON;
/// Best effort adds its penalties to the prices of stock, which rounds a flow's cost by at most this share of those
/// penalties.
pub(crate) const PENALTY_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// Best effort's search for the least miss of a limit may stop at this absolute gap. Misses and their penalties are
/// whole numbers, so a gap under 1 is a proof.
pub(crate) const WHOLE_MISS_GAP: f64 = 0.99;
/// Where penalties or a slack have lowered the bound of a plan's grid, the orders count as optimal only if the gap that
/// is left is within this share of their cost.
pub(crate) const WIDEST_OPTIMAL_GAP: f64 = 9e-10;
/// The cost of holding the slack in a plan's grid is ignored if it is within this share of the plan's cost. This share
/// widens the gap on top of [`OPTIMAL_GAP`].
pub(crate) const SLACK_COST_SHARE: f64 = 1e-10;
/// Where holding the slack costs more than [`SLACK_COST_SHARE`], the next grid charges at most this share of the plan's
/// cost for it. That grid then passes the test even if the plan's cost falls by half.
pub(crate) const SLACK_COST_TARGET: f64 = 0.5 * SLACK_COST_SHARE;
/// The bounds that link a plan's surplus to its cost are loosened by this share of the cost, so that rounding cannot
/// make them too tight.
pub(crate) const SURPLUS_COST_ROUNDING: f64 = 1e-9;
/// The caller's starting orders tie with the search's orders if they are dearer by at most this share, which is the
/// rounding of the two sums.
pub(crate) const START_TIE: f64 = 1e-13;
/// The simulated cost of a plan's orders and the cost of their flow on the grid may differ by this share of the sum of
/// the two. A larger difference is a fault in the library.
pub(crate) const PLAN_COST_MISMATCH: f64 = 1e-9;
/// The two costs that [`PLAN_COST_MISMATCH`] compares may also differ by this absolute amount, because so small a price
/// can underflow when it is divided among the grid's units.
pub(crate) const PLAN_COST_UNDERFLOW: f64 = 1e-280;

// Networks.

/// Two costs in one item's subproblem are tied if they differ by at most this share, which is their own rounding.
pub(crate) const PIECE_ROUNDING: f64 = 2.0 * f64::EPSILON;

/// A network's orders replace others that miss the same only if they cost less by this share.
pub(crate) const BETTER_ORDERS_SHARE: f64 = 0.1 * OPTIMAL_GAP;

/// The share of the magnitude of its terms by which a network's bound is lowered, for the rounding of sums over so many
/// periods, and for a tie at [`PIECE_ROUNDING`] in each.
pub(crate) fn network_bound_rounding(periods: usize) -> f64 {
    (periods + 8) as f64 * 2.0 * PIECE_ROUNDING
}
