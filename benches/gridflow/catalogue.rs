//! Plans of 52 periods, many at a time.

use crate::{Dice, heading, race};
use gridflow::{Field, Plan, Solver, Status};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const PERIODS: usize = 52;

#[derive(Clone, Copy, PartialEq)]
enum Orders {
    Free,
    WithRules,
}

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
        let pack = [5, 6, 10, 12, 24, 25][dice.between(0, 5) as usize];
        fields.extend([
            (Field::MinimumOrder, dice.between(100, 250)),
            (Field::OrderMultiple, pack),
            (Field::Capacity, dice.between(300, 500)),
        ]);
    }
    fields.into_iter().for_each(|(field, value)| plan.set(0, field, &[value as f64]).unwrap());
    plan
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
    for (name, orders, count) in [
        ("stock, receipts, lead time, safety stock", Orders::Free, 20_000),
        ("and a minimum, a multiple, a capacity", Orders::WithRules, 500),
    ] {
        let mut dice = Dice(1);
        let mut items: Vec<_> = (0..count).map(|_| (item(&mut dice, orders), [[0.0; PERIODS]; 2])).collect();
        let mut solve = |count: usize, threads: usize| {
            let mut solver = Solver::new();
            let peak = AtomicU64::new(0);
            solver.set_threads(threads).unwrap();
            let work = |(plan, [orders, stock]): &mut (Plan, [[f64; PERIODS]; 2]), planner: &mut gridflow::Planner| {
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
