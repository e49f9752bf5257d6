//! What it costs to state as a network what a plan could state.

use crate::{Dice, heading, race};
use gridflow::{Field, Network, Plan, Solver, Status};

const WEEKS: usize = 52;
const SEEDS: u64 = 20;

pub fn run() {
    heading(&["part", "as a plan (µs)", "as a network (µs)", "ratio"]);
    for (name, stages) in [("a lone item", 1), ("a chain of 3 items", 3)] {
        let pairs: Vec<_> = (1..=SEEDS).map(|seed| chain(stages, seed)).collect();
        let mut solver = Solver::new();
        let mut orders = vec![0.0; stages * WEEKS];
        let mut stock = orders.clone();
        let mut costs = [0.0; 2];
        let seconds = race(|entrant| {
            costs[entrant] = 0.0;
            for (plan, network) in &pairs {
                let outcome = match entrant {
                    0 => solver.solve_plan(plan, &mut orders, &mut stock).unwrap(),
                    _ => solver.solve_network(network, &mut orders, &mut stock).unwrap(),
                };
                assert_eq!(outcome.status, Status::Optimal);
                costs[entrant] += outcome.objective.unwrap();
            }
        });
        assert!((costs[0] - costs[1]).abs() <= 1e-9 * costs[0], "the optima differ: {costs:?}");
        let [as_plan, as_network] = seconds.map(|seconds| 1e6 * seconds / SEEDS as f64);
        println!("| {name} | {as_plan:.1} | {as_network:.1} | {:.2} |", as_network / as_plan);
    }
}

/// States one chain twice: as a plan, and as a network with an item for each stage.
fn chain(stages: usize, seed: u64) -> (Plan, Network) {
    let mut dice = Dice(seed);
    let mut plan = Plan::new(stages, WEEKS).unwrap();
    let mut network = Network::new(WEEKS).unwrap();
    for stage in 0..stages {
        let mut fields = vec![
            (Field::SetupCost, vec![dice.between(300, 900) as f64]),
            (Field::HoldingCost, vec![0.3 * stage as f64 + dice.cents(20, 50)]),
        ];
        if stage + 1 == stages {
            fields.push((Field::Demand, (0..WEEKS).map(|_| dice.between(0, 200) as f64).collect()));
        }

        let mut item = Plan::new(1, WEEKS).unwrap();
        for (field, values) in fields {
            plan.set(stage, field, &values).unwrap();
            item.set(0, field, &values).unwrap();
        }
        network.add_item(&item).unwrap();
        if stage > 0 {
            network.set_usage(stage, 0, stage - 1, 1.0).unwrap();
        }
    }
    (plan, network)
}
