//! Plans of 52 periods, many at a time.

use crate::{Dice, heading, race};
use gridflow::{Field, Plan, Solver, Status};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const PERIODS: usize = 52;
const PACKS: [i64; 6] = [5, 6, 10, 12, 24, 25];

#[derive(Clone, Copy, PartialEq)]
enum Orders {
    Free,
    WithRules,
    /// With best effort, and too little opening stock for the wait.
    FromTwoSuppliers,
}

const CATALOGUES: [(&str, Orders, usize); 3] = [
    ("stock, receipts, lead time, safety stock", Orders::Free, 20_000),
    ("and a minimum, a multiple, a capacity", Orders::WithRules, 500),
    ("two suppliers with different packs, best effort", Orders::FromTwoSuppliers, 500),
];

fn item(dice: &mut Dice, orders: Orders) -> Plan {
    let mut plan = Plan::new(1, PERIODS).unwrap();
    let lead = dice.between(0, 4);
    let demand: Vec<f64> = (0..PERIODS).map(|_| dice.between(0, 200) as f64).collect();
    let receipts: Vec<f64> = (0..PERIODS)
        .map(|period| if period < 8 { (dice.between(0, 200) * (dice.between(0, 3) / 3)) as f64 } else { 0.0 })
        .collect();
    plan.set(0, Field::Demand, &demand).unwrap();
    plan.set(0, Field::Receipts, &receipts).unwrap();
    plan.set(0, Field::HoldingCost, &[dice.cents(20, 80)]).unwrap();

    let mut fields = vec![
        (Field::SetupCost, dice.between(300, 900)),
        (Field::LeadTime, lead),
        (Field::OpeningStock, 200 * lead + dice.between(100, 300)),
        (Field::SafetyStock, dice.between(0, 100)),
    ];
    if orders == Orders::WithRules {
        let pack = PACKS[dice.between(0, 5) as usize];
        fields.extend([
            (Field::MinimumOrder, dice.between(100, 250)),
            (Field::OrderMultiple, pack),
            (Field::Capacity, dice.between(300, 500)),
        ]);
    }
    fields.into_iter().for_each(|(field, value)| plan.set(0, field, &[value as f64]).unwrap());
    if orders == Orders::FromTwoSuppliers {
        add_express_supplier(&mut plan, dice);
    }
    plan
}

/// It is sooner and dearer than the plan's own supplier, and each has its own pack.
fn add_express_supplier(plan: &mut Plan, dice: &mut Dice) {
    let express = plan.add_supplier().unwrap();
    let own_pack = dice.between(0, 5) as usize;
    let other_pack = (own_pack + dice.between(1, 5) as usize) % PACKS.len();
    let fields = [
        (0, Field::OrderMultiple, PACKS[own_pack] as f64),
        (0, Field::UnitCost, 10.0),
        (0, Field::LeadTime, dice.between(2, 6) as f64),
        (0, Field::OpeningStock, dice.between(0, 400) as f64),
        (express, Field::OrderMultiple, PACKS[other_pack] as f64),
        (express, Field::UnitCost, dice.cents(1050, 1300)),
        (express, Field::LeadTime, dice.between(0, 2) as f64),
        (express, Field::SetupCost, dice.between(20, 300) as f64),
    ];
    fields.into_iter().for_each(|(row, field, value)| plan.set(row, field, &[value]).unwrap());
    plan.set_best_effort(true);
}

/// The time with best effort over that without it, for plans that meet every limit.
pub fn best_effort() {
    heading(&["items", "time with best effort, over that without"]);
    for (name, orders, count) in &CATALOGUES[..2] {
        let mut dice = Dice(1);
        let strict: Vec<_> = (0..*count).map(|_| item(&mut dice, *orders)).collect();
        let mut lenient = strict.clone();
        lenient.iter_mut().for_each(|plan| plan.set_best_effort(true));

        let mut solver = Solver::new();
        let [without, with] = race(|k| {
            for plan in [&strict, &lenient][k] {
                solver.solve_plan(plan, &mut [0.0; PERIODS], &mut [0.0; PERIODS]).unwrap();
                assert!(solver.exceptions().is_empty());
            }
        });
        println!("| {name} | {:.2} |", with / without);
    }
}

pub fn run() {
    heading(&[
        "items",
        "a second, 1 thread",
        "2 threads",
        "speed-up",
        "solver's peak (KiB)",
        "with a tenth of the items",
    ]);
    for (name, orders, count) in CATALOGUES {
        let mut dice = Dice(1);
        let mut items: Vec<_> = (0..count).map(|_| (item(&mut dice, orders), [[0.0; 2 * PERIODS]; 2])).collect();
        let mut solve = |count: usize, threads: usize| {
            let mut solver = Solver::new();
            let peak = AtomicU64::new(0);
            solver.set_threads(threads).unwrap();
            let work = |(plan, [orders, stock]): &mut (Plan, [[f64; 2 * PERIODS]; 2]),
                        planner: &mut gridflow::Planner| {
                let outcome = planner.solve(plan, orders, stock).unwrap();
                assert_eq!(outcome.status, Status::Optimal);
                if outcome.statistics.peak_bytes > peak.load(Relaxed) {
                    peak.fetch_max(outcome.statistics.peak_bytes, Relaxed);
                }
            };
            solver.solve_catalogue(items[..count].iter_mut(), work, |_| ControlFlow::Continue(()));
            peak.into_inner() >> 10
        };

        let [one, two] = race(|k| _ = solve(count, k + 1)).map(|seconds| count as f64 / seconds);
        println!(
            "| {name} | {one:.0} | {two:.0} | {:.2} | {} | {} |",
            two / one,
            solve(count, 1),
            solve(count / 10, 1)
        );
    }
}
