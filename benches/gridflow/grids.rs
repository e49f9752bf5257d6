//! Whole solves, each on a new solver.

use crate::chains::Capacity::{Alternating, Each, First, None, Varying};
use crate::chains::Feature::{Backlog, Deliveries, InnerDemands, Storage, Tiers};
use crate::chains::{Chain, Orientation, Shape, shape};
use crate::{heading, race};
use gridflow::{ArcId, Grid, Instructions, Outcome, Solver, Status};
use std::hint::black_box;
use std::time::Duration;

const SEEDS: u64 = 5;
const MIB: f64 = (1 << 20) as f64;
const HARD: &[crate::chains::Feature] = &[Storage, InnerDemands];

pub const FAMILIES: [(&str, Shape); 14] = [
    ("single", shape(1, 365, None, &[])),
    ("single-capacity", shape(1, 104, First, &[])),
    ("single-varying", shape(1, 104, Varying, &[])),
    ("single-storage", shape(1, 104, First, &[Storage])),
    ("single-backlog", shape(1, 104, First, &[Backlog])),
    ("single-tiers", shape(1, 52, First, &[Tiers])),
    ("serial", shape(5, 52, None, &[])),
    ("serial-deliveries", shape(3, 52, None, &[Deliveries])),
    ("serial-demands", shape(3, 52, None, &[InnerDemands])),
    ("serial-backlog", shape(3, 52, None, &[Backlog])),
    ("serial-tiers", shape(3, 24, None, &[Tiers])),
    ("serial-plant-capacity", shape(3, 52, First, &[])),
    ("serial-capacities", shape(3, 36, Each, &[])),
    ("serial-hard", shape(3, 24, Varying, HARD)),
];

fn family(name: &str) -> Shape {
    FAMILIES.iter().find(|family| family.0 == name).unwrap().1
}

/// A grid with a buffer for its flow.
pub struct Job {
    pub grid: Grid,
    pub flow: Vec<i64>,
}

impl Job {
    fn new(shape: Shape, seed: u64, scale: i64, orientation: Orientation) -> Self {
        Self::of(Chain::new(shape, seed, scale).grid(orientation))
    }

    pub fn of(grid: Grid) -> Self {
        let flow = vec![0; grid.flow_length()];
        Self { grid, flow }
    }

    pub fn solve(&mut self, set_up: impl FnOnce(&mut Solver)) -> Outcome {
        let mut solver = Solver::new();
        set_up(&mut solver);
        solver.solve(&self.grid, &mut self.flow).unwrap()
    }

    pub fn optimum(&mut self) -> Outcome {
        let outcome = self.solve(|_| {});
        assert_eq!(outcome.status, Status::Optimal);
        outcome
    }
}

/// The geometric mean over the seeds of each time, in milliseconds.
pub fn over_seeds<const N: usize>(mut times: impl FnMut(u64) -> [f64; N]) -> [f64; N] {
    let logs = (1..=SEEDS).fold([0.0; N], |sums, seed| {
        let times = times(seed);
        std::array::from_fn(|k| sums[k] + times[k].ln())
    });
    logs.map(|sum| 1e3 * (sum / SEEDS as f64).exp())
}

fn compare<const N: usize>(mut jobs: impl FnMut(u64) -> [Job; N]) -> [f64; N] {
    over_seeds(|seed| {
        let mut jobs = jobs(seed);
        race(|k| _ = jobs[k].optimum())
    })
}

/// An oracle as a C caller would write it.
extern "C" fn look_up(costs: &[(f64, f64); 1], flow: i64, cost: &mut f64) -> i32 {
    *cost = if flow == 0 { 0.0 } else { costs[0].0 + costs[0].1 * flow as f64 };
    0
}

fn oracle_of(chain: &Chain) -> impl Fn(ArcId, i64) -> f64 + use<> {
    let grid = chain.unpriced_grid();
    let mut costs = vec![[(0.0, 0.0)]; grid.flow_length()];
    for route in &chain.routes {
        costs[grid.flow_index(route.arc)] = [(route.setup, route.unit)];
    }
    move |arc, flow| {
        let mut cost = f64::NAN;
        black_box(look_up as extern "C" fn(_, _, &mut _) -> _)(&costs[grid.flow_index(arc)], flow, &mut cost);
        cost
    }
}

pub fn oracle() {
    heading(&["solver", "built-in (µs)", "C oracle (µs)", "ratio"]);
    for (name, time_limit) in
        [("the same", Option::None), ("the same, with a time limit", Some(Duration::from_secs(60)))]
    {
        let [built_in, by_oracle] = over_seeds(|seed| {
            let chain = Chain::new(family("single"), seed, 1);
            let oracle = oracle_of(&chain);
            let [mut priced, mut unpriced] = [chain.grid(Orientation::Upright), chain.unpriced_grid()].map(Job::of);
            let mut solver = Solver::new();
            solver.set_time_limit(time_limit);
            race(|entrant| match entrant {
                0 => _ = solver.solve(&priced.grid, &mut priced.flow).unwrap(),
                _ => _ = solver.solve_with(&unpriced.grid, &oracle, &mut unpriced.flow).unwrap(),
            })
        });
        println!("| {name} | {:.1} | {:.1} | {:.1}× |", 1e3 * built_in, 1e3 * by_oracle, by_oracle / built_in);
    }
}

pub fn families() {
    heading(&["family", "built-in (ms)", "portable kernel", "C oracle", "peak (MiB)"]);
    for (name, shape) in FAMILIES {
        let mut peak = 0;
        let [built_in, portable, by_oracle] = over_seeds(|seed| {
            let chain = Chain::new(shape, seed, 1);
            let mut priced = Job::of(chain.grid(Orientation::Upright));
            let mut unpriced = Job::of(chain.unpriced_grid());

            let oracle = oracle_of(&chain);

            race(|entrant| match entrant {
                0 => peak = peak.max(priced.optimum().statistics.peak_bytes),
                1 => _ = priced.solve(|solver| solver.limit_instructions(Instructions::Portable)),
                _ => _ = Solver::new().solve_with(&unpriced.grid, &oracle, &mut unpriced.flow).unwrap(),
            })
        });
        let by_oracle =
            if shape.features.contains(&Tiers) { "–".into() } else { format!("{:.2}×", by_oracle / built_in) };
        println!("| {name} | {built_in:.3} | {:.2}× | {by_oracle} | {:.1} |", portable / built_in, peak as f64 / MIB);
    }
}

pub fn models() {
    heading(&["model, 52 periods", "time (ms)"]);
    for (name, shape) in [
        ("Wagner–Whitin", shape(1, 52, None, &[])),
        ("backlogging", shape(1, 52, None, &[Backlog])),
        ("constant capacity", shape(1, 52, First, &[])),
        ("storage limits", shape(1, 52, None, &[Storage])),
        ("varying capacities", shape(1, 52, Varying, &[])),
        ("three serial stages", shape(3, 52, None, &[])),
        ("intermediate demands", shape(3, 52, None, &[InnerDemands])),
        ("capacity at the first stage", shape(3, 52, First, &[])),
        ("two stages, capacities at both", shape(2, 52, Each, &[])),
        ("two stages, storage limits at both", shape(2, 52, None, &[Storage])),
        ("two stages, one capacity, intermediate demands", shape(2, 52, First, &[InnerDemands])),
        ("nine stages, one capacity", shape(9, 52, First, &[])),
    ] {
        println!("| {name} | {:.3} |", compare(|seed| [Job::new(shape, seed, 1, Orientation::Upright)])[0]);
    }
}

pub fn growth() {
    heading(&["family", "periods", "time (ms)", "periods", "time (ms)", "ratio", "peak (MiB)"]);
    for (name, horizons) in [
        ("single", [10_000, 100_000]),
        ("single", [100_000, 1_000_000]),
        ("single-capacity", [104, 1040]),
        ("single-capacity", [1040, 10_400]),
        ("serial", [104, 1040]),
        ("serial-plant-capacity", [52, 208]),
    ] {
        let shape = family(name);
        let jobs = |seed| horizons.map(|periods| Job::new(Shape { periods, ..shape }, seed, 1, Orientation::Upright));
        let [short, long] = compare(jobs);
        let peak = jobs(1)[1].optimum().statistics.peak_bytes as f64 / MIB;
        let [few, many] = horizons;
        println!("| {name} | {few} | {short:.2} | {many} | {long:.1} | {:.0} | {peak:.0} |", long / short);
    }
}

pub fn quantities() {
    heading(&["case", "near 1e2 (ms)", "near 1e12 (ms)", "ratio"]);
    for (name, shape) in [
        ("2 stages × 24, a capacity at each", shape(2, 24, Each, &[])),
        ("3 stages × 24, a capacity at each", shape(3, 24, Each, &[])),
        ("1 stage × 104, two capacities, storage limits", shape(1, 104, Alternating, &[Storage])),
        ("3 stages × 24, many sources, sinks in every row", shape(3, 24, None, &[Deliveries, InnerDemands])),
        ("3 stages × 52, one source, sinks in every row", shape(3, 52, None, &[InnerDemands])),
    ] {
        let [small, large] =
            compare(|seed| [1, 10_000_000_000].map(|scale| Job::new(shape, seed, scale, Orientation::Upright)));
        println!("| {name} | {small:.2} | {large:.2} | {:.2} |", large / small);
    }
}

pub fn twins() {
    heading(&["family", "tall", "mirrored", "upside down", "padded"]);
    for name in ["single", "single-capacity", "serial", "serial-demands", "serial-backlog", "serial-plant-capacity"] {
        let shape = family(name);
        let orientations = [
            Orientation::Upright,
            Orientation::Tall,
            Orientation::Mirrored,
            Orientation::UpsideDown,
            Orientation::Padded,
        ];
        let times = compare(|seed| orientations.map(|orientation| Job::new(shape, seed, 1, orientation)));
        println!(
            "| {name} | {} |",
            times[1..].iter().map(|time| format!("{:.2}×", time / times[0])).collect::<Vec<_>>().join(" | ")
        );
    }
}

/// Times one thread and two, on the slower seeds of each shape.
pub fn threads() {
    heading(&["instance", "nodes", "1 thread (s)", "2 threads (s)", "speed-up"]);
    for (name, shape, seeds) in [
        ("4 stages × 36, hard", shape(4, 36, Varying, HARD), [4, 8]),
        ("3 stages × 200, capacities", shape(3, 200, Each, &[]), [7, 15]),
        ("7 stages × 24, capacities", shape(7, 24, Each, &[]), [12, 17]),
    ] {
        for seed in seeds {
            let mut jobs = [0; 2].map(|_| Job::new(shape, seed, 1, Orientation::Upright));
            let mut nodes = 0;
            let [one, two] =
                race(|k| nodes = jobs[k].solve(|solver| solver.set_threads(k + 1).unwrap()).statistics.nodes);
            assert_eq!(jobs[0].flow, jobs[1].flow);
            println!("| {name}, seed {seed} | {nodes} | {one:.2} | {two:.2} | {:.2} |", one / two);
        }
    }
}

/// Four stages, 52 periods, every limit, and quantities near 1e8: two seconds in 256 MiB.
pub fn hard() {
    heading(&["seed", "gap", "peak (MiB)"]);
    for seed in 1..=SEEDS {
        let outcome = Job::new(shape(4, 52, Varying, HARD), seed, 1_000_000, Orientation::Upright).solve(|solver| {
            solver.set_time_limit(Some(Duration::from_secs(2)));
            solver.set_memory_limit(Some(256 << 20));
        });
        let gap = 100.0 * (1.0 - outcome.bound / outcome.objective.unwrap());
        println!("| {seed} | {gap:.2}% | {:.0} |", outcome.statistics.peak_bytes as f64 / MIB);
    }
}
