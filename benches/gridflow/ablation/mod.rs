//! Switches each mechanism off in turn, and shows what is lost.
//!
//! A row stands for one mechanism on one workload. An instance whose solve never uses the mechanism is not run again,
//! and counts as unchanged. `GRIDFLOW_MECHANISMS=Zones,Fusion` limits the run to the mechanisms that it names.

mod workloads;

use crate::heading;
use gridflow::{Mechanism, Outcome, Solver, Status};
use std::time::{Duration, Instant};
use workloads::{Instance, Workload};

/// An instance is solved in turn with each mechanism off, again and again, until that has taken this long.
const TIME_FOR_REPEATS: Duration = Duration::from_millis(300);
const MOST_REPEATS: usize = 5;
/// A solve this short is run twice in a row, so that it does not pay for the memory of the solve before it.
const LONGEST_WARM_UP_SECONDS: f64 = 0.02;

pub fn families() {
    print_table(workloads::families());
}

pub fn tail() {
    print_table(workloads::tail());
}

pub fn hard_grids() {
    print_table(workloads::hard_grids());
}

pub fn subproblems() {
    print_table(workloads::subproblems());
}

/// The quickest of the solves of one instance with one setting of the switches.
#[derive(Clone, Copy)]
struct Run {
    seconds: f64,
    outcome: Outcome,
}

impl Run {
    /// Returns the solver too, which knows the mechanisms that it used.
    fn of(instance: &mut Instance, limit: Duration, switched_off: Option<Mechanism>) -> (Self, Solver) {
        let mut solver = Solver::new();
        solver.set_time_limit(Some(limit));
        if let Some(mechanism) = switched_off {
            solver.switch_off(mechanism);
        }
        let start = Instant::now();
        let outcome = instance(&mut solver);
        (Self { seconds: start.elapsed().as_secs_f64(), outcome }, solver)
    }

    fn is_proved(&self) -> bool {
        matches!(self.outcome.status, Status::Optimal | Status::Infeasible | Status::Cutoff)
    }

    /// The gap in percent, which is 100 for a solve that has no flow.
    fn gap(&self) -> f64 {
        match self.outcome.objective {
            _ if self.is_proved() => 0.0,
            Some(cost) => 100.0 * (1.0 - self.outcome.bound.max(0.0) / cost),
            None => 100.0,
        }
    }
}

/// The runs of one instance.
struct Comparison {
    all_on: Run,
    /// A run without each mechanism that the instance uses.
    without: Vec<(Mechanism, Run)>,
}

impl Comparison {
    fn of(instance: &mut Instance, limit: Duration, wanted: &[Mechanism]) -> Self {
        let (first, solver) = Run::of(instance, limit, None);
        let used = wanted.iter().copied().filter(|&mechanism| solver.has_used(mechanism));
        let not_run = Run { seconds: f64::INFINITY, ..first };
        let mut comparison = Self { all_on: not_run, without: used.map(|mechanism| (mechanism, not_run)).collect() };

        let start = Instant::now();
        for _ in (0..MOST_REPEATS).take_while(|&repeat| repeat == 0 || start.elapsed() < TIME_FOR_REPEATS) {
            let others = comparison.without.iter_mut().map(|(mechanism, run)| (Some(*mechanism), run));
            for (switched_off, quickest) in [(None, &mut comparison.all_on)].into_iter().chain(others) {
                let (mut run, _) = Run::of(instance, limit, switched_off);
                if run.seconds < LONGEST_WARM_UP_SECONDS {
                    (run, _) = Run::of(instance, limit, switched_off);
                }
                check_same_optimum(&first, &run);
                if run.seconds < quickest.seconds {
                    *quickest = run;
                }
            }
        }
        comparison
    }

    fn run_without(&self, mechanism: Mechanism) -> Option<Run> {
        self.without.iter().find(|(other, _)| *other == mechanism).map(|&(_, run)| run)
    }
}

/// A switch may cost time, but never the optimum.
fn check_same_optimum(first: &Run, other: &Run) {
    if first.is_proved() && other.is_proved() {
        let [first, other] = [first, other].map(|run| run.outcome.objective.unwrap_or(0.0));
        assert!((first - other).abs() <= 2e-9 * first.abs(), "the optimum is both {first} and {other}");
    }
}

fn wanted_mechanisms() -> Vec<Mechanism> {
    let names = std::env::var("GRIDFLOW_MECHANISMS").ok();
    let is_wanted = |mechanism: &Mechanism| {
        names.as_ref().is_none_or(|names| names.split(',').any(|name| name == format!("{mechanism:?}")))
    };
    Mechanism::ALL.iter().copied().filter(is_wanted).collect()
}

fn print_table(workloads: Vec<Workload>) {
    let wanted = wanted_mechanisms();
    let compare = |Workload { name, limit, mut instances }| {
        let comparisons = instances.iter_mut().map(|instance| Comparison::of(instance, limit, &wanted));
        (name, comparisons.collect::<Vec<_>>())
    };
    let results: Vec<_> = workloads.into_iter().map(compare).collect();

    heading(&["switched off", "workload", "time", "worst instance", "proved", "mean gap", "mean cost"]);
    for &mechanism in &wanted {
        for (name, comparisons) in &results {
            if comparisons.iter().any(|comparison| comparison.run_without(mechanism).is_some()) {
                println!("| {mechanism:?} | {name} | {} |", describe_loss(mechanism, comparisons));
            }
        }
    }
}

/// The cells of one row. Times and costs are geometric means of the ratios, off to on.
fn describe_loss(mechanism: Mechanism, comparisons: &[Comparison]) -> String {
    let pair = |comparison: &Comparison| [Some(comparison.all_on), comparison.run_without(mechanism)];
    let pairs: Vec<[Run; 2]> = comparisons.iter().map(|it| pair(it).map(|run| run.unwrap_or(it.all_on))).collect();
    let mean = |figure: &dyn Fn(&[Run; 2]) -> f64| pairs.iter().map(figure).sum::<f64>() / pairs.len() as f64;

    let time_ratio = |[on, off]: &[Run; 2]| off.seconds / on.seconds;
    let time = mean(&|pair| time_ratio(pair).ln()).exp();
    let worst = pairs.iter().map(time_ratio).fold(0.0, f64::max);
    let [proved_on, proved_off] = [0, 1].map(|side| pairs.iter().filter(|pair| pair[side].is_proved()).count());
    let [gap_on, gap_off] = [0, 1].map(|side| mean(&|pair| pair[side].gap()));
    let log_cost_ratio = |[on, off]: &[Run; 2]| match (on.outcome.objective, off.outcome.objective) {
        (Some(on), Some(off)) if on > 0.0 => (off / on).ln(),
        _ => 0.0,
    };
    let cost = 100.0 * (mean(&log_cost_ratio).exp() - 1.0);
    format!("{time:.2}× | {worst:.1}× | {proved_on} → {proved_off} | {gap_on:.2}% → {gap_off:.2}% | {cost:+.2}%")
}
