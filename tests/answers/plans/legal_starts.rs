//! Starting orders change nothing about what is legal, and legal ones survive any memory limit.

use crate::reference::cancelled_solver;
use crate::reference::item::{plan_of, solved};
use gridflow::Field::*;
use gridflow::{Outcome, Plan, PriceBreaks, Solver, Status};
use std::ops::ControlFlow;

/// The outcome and the orders of a solve from a start.
fn solved_from(start: &[f64], plan: &Plan, mut solver: Solver) -> (Outcome, Vec<f64>) {
    solver.set_start_orders(start).unwrap();
    let (outcome, orders, _) = solved(plan, &mut solver);
    (outcome, orders)
}

#[test]
fn halves_do_not_get_a_whole_plan_under_a_dearer_price() {
    let mut plan = plan_of(&[&[(Demand, &[0.0, 19.0]), (HoldingCost, &[0.0])]]);
    plan.set_price_breaks(0, PriceBreaks::AllUnits, &[0.0, 10.0], &[1.0, 5.0]).unwrap();
    let (outcome, _) = solved_from(&[9.5, 9.5], &plan, Solver::new());
    assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(59.0)));

    for solver in [Solver::new(), cancelled_solver()] {
        assert!(solved_from(&[9.5, 9.5], &plan, solver).0.statistics.start_ignored);
    }
}

#[test]
fn a_start_with_the_noise_of_another_solver_comes_back_exact() {
    let whole = plan_of(&[&[(Demand, &[100.0, 0.0, 0.0]), (UnitCost, &[1.0])]]);
    let thirds = plan_of(&[&[(Demand, &[100.0 / 3.0; 3]), (UnitCost, &[1.0]), (HoldingCost, &[0.0])]]);
    for plan in [whole, thirds] {
        for start in [[99.999_999_6, 0.0, 0.0], [100.000_000_4, 2e-10, 0.0]] {
            for solver in [Solver::new(), cancelled_solver()] {
                let (outcome, orders) = solved_from(&start, &plan, solver);
                assert_eq!((outcome.objective, orders), (Some(100.0), vec![100.0, 0.0, 0.0]), "from {start:?}");
            }
        }
    }
}

#[test]
fn a_start_that_falls_just_short_does_not_make_an_impossible_plan_possible() {
    let plan = plan_of(&[&[(Demand, &[100.0 / 3.0]), (Capacity, &[33.333_333])]]);
    assert_eq!(solved(&plan, &mut Solver::new()).0.status, Status::Infeasible);
    let (outcome, _) = solved_from(&[33.333_333], &plan, Solver::new());
    assert_eq!((outcome.status, outcome.statistics.start_ignored), (Status::Infeasible, true));
}

#[test]
fn a_start_and_its_exceptions_come_back_under_any_memory_limit() {
    let demand: Vec<_> = (0..365).map(|period| f64::from(period * 37 % 50)).collect();
    let mut plan = plan_of(&[&[
        (Demand, &demand),
        (Capacity, &[30.0]),
        (OrderMultiple, &[7.0]),
        (SetupCost, &[90.0]),
        (SafetyStock, &[10.0]),
        (MaximumStock, &[20.0]),
    ]]);
    plan.set_best_effort(true);
    let mut unlimited = Solver::new();
    let (best, start, best_stock) = solved(&plan, &mut unlimited);
    assert!(!unlimited.exceptions().is_empty());

    for limit in [1, 1000, 20_000, 100_000, 370_000, 380_000, 390_000] {
        let mut solver = Solver::new();
        solver.set_memory_limit(Some(limit));
        solver.set_start_orders(&start).unwrap();
        let (outcome, orders, stock) = solved(&plan, &mut solver);
        assert_eq!((outcome.objective, &orders, &stock), (best.objective, &start, &best_stock), "at {limit}");
        assert_eq!(solver.exceptions(), unlimited.exceptions());

        solver.set_start_orders(&start.repeat(2)).unwrap();
        let [mut orders, mut stock] = [[0.0; 730]; 2];
        let plans = [plan.clone(), plan.clone()];
        solver.run_catalogue(&plans, &mut orders, &mut stock, None, |_| ControlFlow::Continue(())).unwrap();
        assert_eq!(orders[..], start.repeat(2), "at {limit}");
    }
}
