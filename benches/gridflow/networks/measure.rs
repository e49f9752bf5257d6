//! Solves of a network, and the figures that the tables take from them.

use gridflow::{Network, Outcome, Solver};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

pub const NO_FIGURE: &str = "\u{2013}";

pub fn solver_with_limit(seconds: f64, threads: usize) -> Solver {
    let mut solver = Solver::new();
    solver.set_time_limit(Some(Duration::from_secs_f64(seconds)));
    solver.set_threads(threads).unwrap();
    solver
}

pub fn solve(solver: &mut Solver, network: &Network) -> Outcome {
    solve_with_stock(solver, network).0
}

pub fn solve_with_stock(solver: &mut Solver, network: &Network) -> (Outcome, Vec<f64>) {
    let mut orders = vec![0.0; network.rows() * network.periods()];
    let mut stock = orders.clone();
    let outcome = solver.solve_network(network, &mut orders, &mut stock).unwrap();
    (outcome, stock)
}

/// Returns the share of the cost that the bound leaves unproved, which is infinite if there are no orders.
pub fn gap(outcome: &Outcome) -> f64 {
    outcome.objective.map_or(f64::INFINITY, |cost| (cost - outcome.bound) / cost)
}

/// Returns the seconds of a solve that ends with its first orders, or infinity if it finds none.
pub fn seconds_to_first_orders(mut solver: Solver, network: &Network) -> f64 {
    // Progress is reported only every few milliseconds, so the widest gap ends most solves sooner. With best effort, no
    // gap ends a solve while its misses are unproved.
    solver.set_gap(1.0).unwrap();
    solver.set_progress(
        |progress| if progress.best.is_finite() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) },
    );
    let start = Instant::now();
    let outcome = solve(&mut solver, network);
    outcome.objective.map_or(f64::INFINITY, |_| start.elapsed().as_secs_f64())
}
