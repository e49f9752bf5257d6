//! The instances on which each mechanism is switched off in turn.

use crate::chains::Capacity::{Each, First, None, Varying};
use crate::chains::Feature::{Backlog, Deliveries, InnerDemands, Storage};
use crate::chains::{Chain, Orientation, Shape, shape};
use crate::grids::{FAMILIES, Job};
use crate::items::{item, with_clashing_limits, with_large_numbers, with_long_price_list, with_second_supplier};
use crate::partitions;
use crate::subproblems::{reprice, set_costs};
use gridflow::{Grid, Outcome, Plan, Solver, Status};
use std::ops::RangeInclusive;
use std::time::Duration;

const FAMILY_SEEDS: u64 = 3;
const PLAN_SEEDS: u64 = 30;
const HARD_SEEDS: u64 = 4;
const USUAL_LIMIT: Duration = Duration::from_secs(1);
const SHORT_LIMIT: Duration = Duration::from_millis(20);

/// Solves one instance on the solver that it is given.
pub type Instance = Box<dyn FnMut(&mut Solver) -> Outcome>;

/// Instances of one kind, and the time limit of each solve.
pub struct Workload {
    pub name: String,
    pub limit: Duration,
    pub instances: Vec<Instance>,
}

impl Workload {
    fn new(name: impl Into<String>, instances: impl Iterator<Item = Instance>) -> Self {
        Self { name: name.into(), limit: USUAL_LIMIT, instances: instances.collect() }
    }
}

/// The first `count` seeds, or `GRIDFLOW_CASE_FACTOR` times as many.
fn seeds(count: u64) -> RangeInclusive<u64> {
    let factor = std::env::var("GRIDFLOW_CASE_FACTOR").map_or(1, |factor| factor.parse().unwrap());
    1..=count * factor
}

fn of_grid(grid: Grid) -> Instance {
    let mut job = Job::of(grid);
    Box::new(move |solver| solver.solve(&job.grid, &mut job.flow).unwrap())
}

fn of_plan(plan: Plan) -> Instance {
    let mut orders = vec![0.0; plan.rows() * plan.periods()];
    let mut stock = orders.clone();
    Box::new(move |solver| solver.solve_plan(&plan, &mut orders, &mut stock).unwrap())
}

fn chains(name: &str, shape: Shape, seed_count: u64, scale: i64) -> Workload {
    Workload::new(
        name,
        seeds(seed_count).map(|seed| of_grid(Chain::new(shape, seed, scale).grid(Orientation::Upright))),
    )
}

/// The families that are raced against HiGHS, and three that reach the remaining special paths.
pub fn families() -> Vec<Workload> {
    let others = [("1 stage × 30, a capacity", shape(1, 30, First, &[])), ("5 stages × 365", shape(5, 365, None, &[]))];
    let long_chain = |seed| of_grid(Chain::new(shape(1, 5000, First, &[]), seed, 1).general_grid());
    let shaped = FAMILIES.into_iter().chain(others).map(|(name, shape)| chains(name, shape, FAMILY_SEEDS, 1));
    shaped.chain([Workload::new("1 stage × 5,000, a capacity", seeds(FAMILY_SEEDS).map(long_chain))]).collect()
}

/// Plans of real size, among which a few are far slower than the others.
pub fn tail() -> Vec<Workload> {
    let plans = |kind: &str, make: fn(usize, usize, u64) -> Plan, stages: usize, periods: usize| {
        let instances = seeds(PLAN_SEEDS).map(|seed| of_plan(make(stages, periods, seed)));
        Workload::new(format!("plans {stages} × {periods}{kind}"), instances)
    };
    vec![
        plans("", item, 1, 52),
        plans("", item, 1, 365),
        plans("", item, 2, 52),
        plans("", item, 3, 52),
        plans("", item, 5, 52),
        plans(", large numbers", with_large_numbers, 3, 6),
        plans(", a long price list", with_long_price_list, 1, 365),
        Workload { limit: SHORT_LIMIT, ..plans(", stopped at 20 ms", item, 3, 52) },
        plans(", two suppliers", with_second_supplier, 1, 52),
        plans(", two suppliers", with_second_supplier, 1, 365),
        plans(", two suppliers", with_second_supplier, 2, 26),
        plans(", clashing limits", with_clashing_limits, 3, 26),
    ]
}

/// Grids that take long or stay open. Those with more than six stages are beyond the zones, and have to branch.
pub fn hard_grids() -> Vec<Workload> {
    let hard = |name, shape| chains(name, shape, HARD_SEEDS, 1);
    vec![
        chains("4 stages × 52, every limit", shape(4, 52, Varying, &[Storage, InnerDemands]), HARD_SEEDS, 1_000_000),
        hard("3 stages × 120, capacities", shape(3, 120, Each, &[])),
        hard("5 stages × 24, capacities", shape(5, 24, Each, &[])),
        hard("7 stages × 16, capacities", shape(7, 16, Each, &[])),
        chains("7 stages × 12, large quantities", shape(7, 12, Varying, &[Storage]), HARD_SEEDS, 1_000_000),
        hard("7 stages × 52, capacities", shape(7, 52, Each, &[])),
        hard("9 stages × 52, one capacity", shape(9, 52, First, &[])),
        hard("8 stages × 10, every limit", shape(8, 10, Varying, &[Storage, InnerDemands])),
        hard("8 stages × 16, sources and sinks", shape(8, 16, None, &[Deliveries, InnerDemands])),
        hard("8 stages × 24, storage limits", shape(8, 24, None, &[Storage])),
        Workload::new("plans 7 × 30", seeds(2 * HARD_SEEDS).map(|seed| of_plan(item(7, 30, seed)))),
        Workload::new("partitions", partitions::constructions().into_iter().map(|(_, grid)| of_grid(grid))),
    ]
}

/// Solves inside another solver: under a cutoff, from a start, and again with new costs.
pub fn subproblems() -> Vec<Workload> {
    let guided = |name: &str, shape: Shape, make: fn(Job, f64) -> Instance| {
        let instance = |seed| {
            // A single stage is kept from its special case, which needs no guidance.
            let chain = Chain::new(shape, seed, 1);
            let mut job =
                Job::of(if shape.stages == 1 { chain.general_grid() } else { chain.grid(Orientation::Upright) });
            let optimum = job.optimum().objective.unwrap();
            make(job, optimum)
        };
        Workload::new(name, seeds(FAMILY_SEEDS).map(instance))
    };
    let backlog = shape(1, 30, First, &[Backlog]);
    vec![
        guided("serial-deliveries, a cutoff", shape(3, 52, None, &[Deliveries]), under_a_cutoff),
        guided("serial-capacities, a cutoff", shape(3, 36, Each, &[]), under_a_cutoff),
        guided("single-capacity, a cutoff", shape(1, 104, First, &[]), under_a_cutoff),
        guided("single-capacity, a start", shape(1, 104, First, &[]), from_the_optimum),
        Workload::new("1 stage × 30, new costs", seeds(FAMILY_SEEDS).map(|seed| with_new_costs(backlog, seed))),
    ]
}

fn under_a_cutoff(mut job: Job, optimum: f64) -> Instance {
    Box::new(move |solver| {
        solver.set_cutoff(0.98 * optimum).unwrap();
        solver.solve(&job.grid, &mut job.flow).unwrap()
    })
}

/// The job's flow has to be its optimum.
fn from_the_optimum(mut job: Job, _optimum: f64) -> Instance {
    let start = job.flow.clone();
    Box::new(move |solver| {
        solver.set_start(&start).unwrap();
        solver.solve(&job.grid, &mut job.flow).unwrap()
    })
}

/// Solves one grid at twenty sets of costs, and returns the last outcome.
fn with_new_costs(shape: Shape, seed: u64) -> Instance {
    let chain = Chain::new(shape, seed, 1);
    let dice = &mut crate::Dice(seed);
    let cost_sets: Vec<_> = (0..20).map(|_| reprice(&chain, 20, dice).order_costs()).collect();
    let mut job = Job::of(chain.general_grid());
    Box::new(move |solver| {
        let outcomes = cost_sets.iter().map(|costs| {
            set_costs(&mut job.grid, costs);
            solver.solve(&job.grid, &mut job.flow).unwrap()
        });
        outcomes.inspect(|outcome| assert_eq!(outcome.status, Status::Optimal)).last().unwrap()
    })
}
