//! Every allowance for rounding in costs.

// What "optimal" means.

/// A flow whose bound is within this share of its cost is optimal.
pub(crate) const OPTIMAL_GAP: f64 = 5e-10;
/// A bound lies at least this share below the cost, so that rounding cannot put it above the optimum.
pub(crate) const BOUND_MARGIN: f64 = 2e-12;

// The engine, and costs that cancel.

// (engine)

// Sampled costs and terms.

// (faces)

// The search.

/// The search looks only for flows that are cheaper by this share of the objective.
pub(crate) const CUTOFF_MARGIN: f64 = 1e-12;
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
/// Holding the slack of a plan's grid may cost this share of the plan's cost. It adds to `OPTIMAL_GAP`.
pub(crate) const SLACK_COST_SHARE: f64 = 1e-10;
/// Where it costs more, the next grid aims at this share, which still passes if the plan's cost then falls by half.
pub(crate) const SLACK_COST_TARGET: f64 = 0.5 * SLACK_COST_SHARE;
/// Bounds on a plan's surplus that come from its costs err on the safe side by this share.
pub(crate) const SURPLUS_COST_ROUNDING: f64 = 1e-9;
/// The costs of a plan's orders and of their flow may differ by this share of their sum. More is a fault.
pub(crate) const PLAN_COST_MISMATCH: f64 = 1e-9;
/// They may also differ by this amount, because a price this small can vanish when it is divided among the units.
pub(crate) const PLAN_COST_UNDERFLOW: f64 = 1e-280;
