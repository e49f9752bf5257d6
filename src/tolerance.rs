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

// (search)

// Curves and tariffs.

// (math and model)

// A plan's cost.

// (plans)
