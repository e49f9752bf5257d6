//! Problems as plain data, and slow, obvious ways to solve them.

pub mod chains;
pub mod constructions;
pub mod coverage;
pub mod cumulative;
pub mod dice;
pub mod enumeration;
pub mod exact;
pub mod instance;
pub mod item;
mod longer;
pub mod network;
mod network_optimum;
pub mod random_grids;
pub mod rational_chain;
pub mod runs;
pub mod spanning_trees;
pub mod stages;
pub mod supply;
pub mod twins;

use gridflow::{CancelToken, Method, Solver};
use std::time::Duration;

/// Its time limit turns a search that would never end into a failure.
pub fn solver(method: Method) -> Solver {
    let mut solver = Solver::new();
    solver.set_method(method);
    solver.set_time_limit(Some(Duration::from_secs(20)));
    solver
}

/// A solver that stops at once, and so has only its start to give.
pub fn cancelled_solver() -> Solver {
    let token = CancelToken::new();
    token.cancel();
    let mut solver = Solver::new();
    solver.set_cancel_token(Some(token));
    solver
}

/// Costs agree within the solver's stated tolerance. The absolute part serves optima of 0.
#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= tolerance(expected), "found {found}, expected {expected}");
}

#[track_caller]
pub fn assert_at_most(found: f64, limit: f64) {
    assert!(found <= limit + tolerance(limit), "found {found}, expected at most {limit}");
}

fn tolerance(cost: f64) -> f64 {
    1e-9 * cost.abs() + 1e-11
}
