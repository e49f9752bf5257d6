//! The project's benchmarks. `cargo bench` runs all, and `cargo bench -- NAME` those whose name starts with NAME.
//!
//! Each prints a Markdown table. Things that are compared are timed in turn within one run, and the medians reported.

mod ablation;
mod catalogue;
mod chains;
mod grids;
mod inner_loop;
mod items;
mod kernels;
mod networks;
mod partitions;
mod plans;
mod replanning;
mod subproblems;

use std::time::Instant;

const BENCHMARKS: [(&str, fn()); 32] = [
    ("kernel", kernels::run),
    ("inner-loop", inner_loop::run),
    ("subproblems/new-costs", subproblems::new_costs),
    ("subproblems/classic", subproblems::classic),
    ("subproblems/horizon", subproblems::capacitated_horizon),
    ("subproblems/cutoff-and-start", subproblems::cutoff_and_start),
    ("subproblems/replanning", subproblems::replanning),
    ("families", grids::families),
    ("oracle", grids::oracle),
    ("models", grids::models),
    ("partitions", partitions::run),
    ("growth", grids::growth),
    ("quantities", grids::quantities),
    ("twins", grids::twins),
    ("threads", grids::threads),
    ("hard", grids::hard),
    ("catalogue", catalogue::run),
    ("best-effort", catalogue::best_effort),
    ("plans/real-size", plans::real_size),
    ("plans/second-supplier", plans::second_supplier),
    ("plans/clashing-limits", plans::clashing_limits),
    ("plans/large-numbers", plans::large_numbers),
    ("plans/progress", plans::progress),
    ("plans/large-orders", plans::large_orders),
    ("replanning", replanning::run),
    ("networks/families", networks::families::run),
    ("networks/growth", networks::growth::run),
    ("networks/parts", networks::parts::run),
    ("ablation/families", ablation::families),
    ("ablation/subproblems", ablation::subproblems),
    ("ablation/tail", ablation::tail),
    ("ablation/hard-grids", ablation::hard_grids),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, run) in BENCHMARKS {
        if wanted.is_empty() || wanted.iter().any(|prefix| name.starts_with(prefix)) {
            println!("\n## {name}\n");
            run();
        }
    }
}

fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// The median seconds of `job(0)` to `job(N - 1)`. They take turns, so that noise falls on all alike.
fn race<const N: usize>(mut job: impl FnMut(usize)) -> [f64; N] {
    let start = Instant::now();
    let mut times = [const { Vec::new() }; N];
    while times[0].is_empty() || (times[0].len() < 101 && start.elapsed().as_secs_f64() < 0.1 * N as f64) {
        for (entrant, times) in times.iter_mut().enumerate() {
            let start = Instant::now();
            job(entrant);
            times.push(start.elapsed().as_secs_f64());
        }
    }
    times.map(median)
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// SplitMix64, so that the instances never change.
struct Dice(u64);

impl Dice {
    fn between(&mut self, low: i64, high: i64) -> i64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB)]
            .iter()
            .fold(self.0, |z, (shift, odd)| (z ^ (z >> shift)).wrapping_mul(*odd));
        low + ((mixed ^ (mixed >> 31)) % (high - low + 1) as u64) as i64
    }

    fn chance(&mut self, percent: i64) -> bool {
        self.between(1, 100) <= percent
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.between(0, choices.len() as i64 - 1) as usize]
    }

    /// A number with two decimals.
    fn cents(&mut self, low: i64, high: i64) -> f64 {
        self.between(low, high) as f64 / 100.0
    }
}
