//! How the time and the memory grow with a factory's items.

use super::generators::{Overload, Quantities, factory};
use super::measure::{NO_FIGURE, gap, seconds_to_first_orders, solve, solver_with_limit};
use crate::heading;
use gridflow::Network;
use std::time::Instant;

const WEEKS: usize = 52;
const FACTORIES: [(&str, usize, Quantities); 3] =
    [("200", 200, Quantities::Any), ("2,000", 2000, Quantities::Any), ("200, in whole units", 200, Quantities::Whole)];
const GAPS: [f64; 3] = [0.4, 0.3, 0.25];
const LIMIT_SECONDS: f64 = 20.0;

pub fn run() {
    let mut columns = vec![format!("items, over {WEEKS} weeks"), "threads".into(), "first orders (s)".into()];
    columns.extend(GAPS.map(|gap| format!("gap of {:.0}% (s)", 100.0 * gap)));
    columns.push("peak (MiB)".into());
    heading(&columns.iter().map(String::as_str).collect::<Vec<_>>());

    for (name, items, quantities) in FACTORIES {
        let network = factory(items, WEEKS, Overload::Overtime, quantities, 1);
        for threads in [1, 2] {
            let first = seconds_to_first_orders(solver_with_limit(LIMIT_SECONDS, threads), &network);
            let (cells, peak_bytes) = solve_to_each_gap(&network, threads);
            let mebibytes = peak_bytes as f64 / f64::from(1 << 20);
            println!("| {name} | {threads} | {first:.3} | {} | {mebibytes:.1} |", cells.join(" | "));
        }
    }
}

/// Returns a cell for each gap, and the peak bytes. The first solve that ends short of its gap shows the gap that it
/// reached, and the narrower gaps are not tried.
fn solve_to_each_gap(network: &Network, threads: usize) -> ([String; GAPS.len()], u64) {
    let mut cells = GAPS.map(|_| NO_FIGURE.to_owned());
    let mut peak_bytes = 0;
    for (cell, wanted_gap) in cells.iter_mut().zip(GAPS) {
        let mut solver = solver_with_limit(LIMIT_SECONDS, threads);
        solver.set_gap(wanted_gap).unwrap();
        let start = Instant::now();
        let outcome = solve(&mut solver, network);
        let seconds = start.elapsed().as_secs_f64();
        peak_bytes = peak_bytes.max(outcome.statistics.peak_bytes);
        if gap(&outcome) > wanted_gap {
            *cell = format!("only {:.1}% after {seconds:.0}", 100.0 * gap(&outcome));
            break;
        }
        *cell = format!("{seconds:.2}");
    }
    (cells, peak_bytes)
}
