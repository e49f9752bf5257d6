//! What a solver that calls the library again and again gains: by a cutoff, by a start, and by keeping its solver.

use crate::chains::Capacity::{self, Each, First, Varying};
use crate::chains::Feature::{Backlog, Storage};
use crate::chains::{Chain, Orientation, Shape, shape};
use crate::grids::{FAMILIES, Job, over_seeds};
use crate::items::item;
use crate::{Dice, heading, race};
use gridflow::{ArcId, ArcKind, Field, Grid, Plan, Solver, Status, UNLIMITED};
use std::time::Duration;

const PLAN_SEEDS: u64 = 40;
const COST_SETS: usize = 64;
/// A lower bound on an order, which covers a few periods of demand.
const LOWER_BOUND: i64 = 250;

/// Gives the orders new setups and prices, each up to so many percent from its own.
pub fn reprice(chain: &Chain, percent: i64, dice: &mut Dice) -> Chain {
    let mut chain = chain.clone();
    for route in chain.routes.iter_mut().filter(|route| route.arc.kind == ArcKind::Down) {
        route.setup *= dice.cents(100 - percent, 100 + percent);
        route.unit *= dice.cents(100 - percent, 100 + percent);
    }
    chain
}

pub fn cutoff_and_start() {
    heading(&["family", "plain (ms)", "cutoff 2% under", "0.2% under", "2% over", "start"]);
    for (name, shape) in FAMILIES {
        let [plain, others @ ..] = over_seeds::<5>(|seed| {
            let chain = Chain::new(shape, seed, 1);
            let mut job = Job::of(chain.grid(Orientation::Upright));
            let optimum = job.optimum().objective.unwrap();
            let mut last_round = Job::of(reprice(&chain, 2, &mut Dice(seed)).grid(Orientation::Upright));
            last_round.optimum();

            race(|entrant| {
                let outcome = job.solve(|solver| match entrant {
                    0 => {}
                    4 => solver.set_start(&last_round.flow).unwrap(),
                    _ => solver.set_cutoff(optimum * [0.98, 0.998, 1.02][entrant - 1]).unwrap(),
                });
                assert_eq!(outcome.status, if matches!(entrant, 1 | 2) { Status::Cutoff } else { Status::Optimal });
            })
        });
        println!("| {name} | {plain:.3} | {} |", others.map(|time| format!("{:.1}×", plain / time)).join(" | "));
    }
}

/// The orders and their cost, if the plan is proved optimal in good time.
fn best_orders(plan: &Plan, set_up: impl FnOnce(&mut Solver)) -> Option<(Vec<f64>, f64)> {
    let mut orders = vec![0.0; plan.rows() * plan.periods()];
    let mut stock = orders.clone();
    let mut solver = Solver::new();
    solver.set_time_limit(Some(Duration::from_secs(1)));
    set_up(&mut solver);
    let outcome = solver.solve_plan(plan, &mut orders, &mut stock).unwrap();
    outcome.objective.filter(|_| outcome.status == Status::Optimal).map(|cost| (orders, cost))
}

/// The plan with setups that were a tenth dearer.
fn yesterday(plan: &Plan) -> Plan {
    let mut yesterday = plan.clone();
    for stage in 0..plan.stages() {
        let setups: Vec<f64> = plan.get(stage, Field::SetupCost).unwrap().map(|setup| 1.1 * setup).collect();
        yesterday.set(stage, Field::SetupCost, &setups).unwrap();
    }
    yesterday
}

pub fn replanning() {
    heading(&["plans", "plain (ms)", "cutoff 2% under", "starting orders"]);
    for (stages, periods) in [(1, 52), (1, 365), (2, 52), (3, 52)] {
        let time = |seed| {
            let plan = item(stages, periods, seed);
            let (_, optimum) = best_orders(&plan, |_| {})?;
            let (start, _) = best_orders(&yesterday(&plan), |_| {})?;
            Some(race::<3>(|entrant| {
                best_orders(&plan, |solver| match entrant {
                    0 => {}
                    1 => solver.set_cutoff(0.98 * optimum).unwrap(),
                    _ => solver.set_start_orders(&start).unwrap(),
                });
            }))
        };
        let times: Vec<_> = (1..=PLAN_SEEDS).filter_map(time).collect();
        let mean =
            |entrant: usize| (times.iter().map(|time| time[entrant].ln()).sum::<f64>() / times.len() as f64).exp();
        let [plain, cut_off, started] = [0, 1, 2].map(mean);
        println!("| {stages} × {periods} | {:.2} | {:.1}× | {:.1}× |", 1e3 * plain, plain / cut_off, plain / started);
    }
}

/// Sets the orders' costs row by row, as a caller's inner loop would.
pub fn set_costs(grid: &mut Grid, [setups, prices]: &[Vec<f64>; 2]) {
    grid.set_row_linear_costs(ArcKind::Down, 0..grid.rows() - 1, setups, prices).unwrap();
}

/// The setups and prices of many rounds, each within 20% of the chain's own.
fn cost_sets(chain: &Chain, seed: u64) -> Vec<[Vec<f64>; 2]> {
    let dice = &mut Dice(seed);
    (0..COST_SETS).map(|_| reprice(chain, 20, dice).order_costs()).collect()
}

fn solve_again(job: &mut Job, costs: &[Vec<f64>; 2], solver: &mut Solver) {
    set_costs(&mut job.grid, costs);
    assert_eq!(solver.solve(&job.grid, &mut job.flow).unwrap().status, Status::Optimal);
}

/// The microseconds of a round of new costs on each of these grids, each with a solver of its own.
fn warm_rounds<const N: usize>(grids: impl Fn(u64) -> [(Chain, Grid); N]) -> [f64; N] {
    let times = over_seeds::<N>(|seed| {
        let mut entrants = grids(seed).map(|(chain, grid)| (cost_sets(&chain, seed), Job::of(grid), Solver::new()));
        race(|entrant| {
            let (cost_sets, job, solver) = &mut entrants[entrant];
            cost_sets.iter().for_each(|costs| solve_again(job, costs, solver));
        })
    });
    times.map(|time| 1e3 * time / COST_SETS as f64)
}

fn with_grid(shape: Shape, seed: u64) -> (Chain, Grid) {
    let chain = Chain::new(shape, seed, 1);
    let grid = chain.grid(Orientation::Upright);
    (chain, grid)
}

/// One stage with backlog, a lower bound on one order, or both, beside the plain stage.
pub fn classic() {
    heading(&["periods", "plain (µs)", "backlog", "a lower bound", "both"]);
    for periods in [12, 52, 104, 365, 5000] {
        let [plain, others @ ..] = warm_rounds(|seed| {
            let features: [&[_]; 4] = [&[], &[Backlog], &[], &[Backlog]];
            let mut grids = features.map(|features| with_grid(shape(1, periods, Capacity::None, features), seed));
            for (_, grid) in &mut grids[2..] {
                grid.set_bounds(ArcId::new(ArcKind::Down, 0, periods / 3), LOWER_BOUND, UNLIMITED).unwrap();
            }
            grids
        });
        println!("| {periods} | {plain:.1} | {} |", others.map(|time| format!("{:.1}×", time / plain)).join(" | "));
    }
}

/// The time for each period of one stage with capacities, as the horizon grows.
pub fn capacitated_horizon() {
    heading(&["periods", "a capacity (µs a period)", "varying capacities", "a capacity and backlog"]);
    for periods in [30, 40, 52, 60, 61, 70, 80, 104, 150, 200, 365] {
        let shapes =
            [shape(1, periods, First, &[]), shape(1, periods, Varying, &[]), shape(1, periods, First, &[Backlog])];
        let times = warm_rounds(|seed| shapes.map(|shape| with_grid(shape, seed)));
        println!("| {periods} | {} |", times.map(|time| format!("{:.2}", time / periods as f64)).join(" | "));
    }
}

pub fn new_costs() {
    heading(&["shape", "new solver (µs)", "same solver (µs)", "general method (µs)"]);
    for (name, shape) in [
        ("1 stage × 15, a capacity", shape(1, 15, First, &[])),
        ("1 stage × 30, a capacity", shape(1, 30, First, &[])),
        ("1 stage × 30, varying capacities", shape(1, 30, Varying, &[])),
        ("1 stage × 30, a capacity and storage limits", shape(1, 30, First, &[Storage])),
        ("1 stage × 30, a capacity and backlog", shape(1, 30, First, &[Backlog])),
        ("1 stage × 52, a capacity", shape(1, 52, First, &[])),
        ("2 stages × 12, a capacity at each", shape(2, 12, Each, &[])),
    ] {
        let times = over_seeds::<3>(|seed| {
            let chain = Chain::new(shape, seed, 1);
            let cost_sets = cost_sets(&chain, seed);
            let mut jobs =
                [chain.grid(Orientation::Upright), chain.grid(Orientation::Upright), chain.general_grid()].map(Job::of);
            let mut solvers = [(); 3].map(|()| Solver::new());

            race(|entrant| {
                for costs in &cost_sets {
                    if entrant == 0 {
                        solvers[0] = Solver::new();
                    }
                    solve_again(&mut jobs[entrant], costs, &mut solvers[entrant]);
                }
            })
        });
        println!("| {name} | {} |", times.map(|time| format!("{:.1}", 1e3 * time / COST_SETS as f64)).join(" | "));
    }
}
