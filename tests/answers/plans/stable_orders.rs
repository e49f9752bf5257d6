//! With a start and a gap, the starting orders stay unless new ones save more than the gap.

use crate::reference::dice::{Dice, for_all};
use crate::reference::item::{plan_of, solved};
use crate::reference::supply::{NEAR, Supply};
use crate::reference::{assert_at_most, assert_close};
use gridflow::Field::*;
use gridflow::{Outcome, Plan, Solver, Status};

fn solved_from(plan: &Plan, start: &[f64], gap: f64) -> (Outcome, Vec<f64>) {
    let mut solver = Solver::new();
    solver.set_gap(gap).unwrap();
    solver.set_start_orders(start).unwrap();
    let (outcome, orders, _) = solved(plan, &mut solver);
    (outcome, orders)
}

#[test]
fn a_start_stays_just_when_the_optimum_saves_no_more_than_the_gap() {
    let supply = |dice: &mut Dice| {
        let (stages, suppliers, periods, most) =
            dice.pick(&[(1, 0, 20, 20), (1, 1, 20, 12), (2, 0, 10, 6), (3, 0, 6, 3)]);
        Supply::random(dice, stages, suppliers, periods, most)
    };
    for_all(400, supply, |supply| {
        let plan = supply.plan();
        let Some(optimum) = solved(&plan, &mut Solver::new()).0.objective else { return };
        let mut last_week = plan.clone();
        (0..plan.rows()).for_each(|row| last_week.set(row, SetupCost, &[25.0]).unwrap());
        let start = solved(&last_week, &mut Solver::new()).1;
        let cost = supply.play(&start).unwrap().0.cost();
        if cost - optimum < 100.0 * NEAR {
            return;
        }

        let saving = 1.0 - optimum / cost;
        for gap in [0.5 * saving, 0.999 * saving, (1.001 * saving).min(1.0), 1.0] {
            let (outcome, orders) = solved_from(&plan, &start, gap);
            let objective = outcome.objective.unwrap();
            assert_eq!(orders == start, gap >= saving, "a gap of {gap}, and a saving of {saving}");
            assert!(matches!(outcome.status, Status::WithinGap) || (objective - optimum).abs() < NEAR);
            assert_at_most(outcome.bound, optimum);
            assert!(objective - outcome.bound <= gap * objective + NEAR, "{outcome:?} at a gap of {gap}");
        }
    });
}

/// The cheapest orders are two lots of 30, which cost 160.
fn six_weeks() -> Plan {
    plan_of(&[&[(Demand, &[10.0; 6]), (SetupCost, &[50.0])]])
}

#[test]
fn a_start_that_runs_out_gets_new_orders_after_its_last_one() {
    let start = [20.0, 0.0, 20.0, 0.0, 0.0, 0.0];
    let (outcome, orders) = solved_from(&six_weeks(), &start, 0.12);
    assert_eq!(orders, [20.0, 0.0, 20.0, 0.0, 20.0, 0.0]);
    assert_eq!((outcome.status, outcome.objective), (Status::WithinGap, Some(180.0)));
    assert_close(outcome.bound, 160.0);
    assert!(!outcome.statistics.start_ignored);

    for gap in [0.0, 0.11] {
        let (outcome, orders) = solved_from(&six_weeks(), &start, gap);
        assert_eq!((orders, outcome.statistics.start_ignored), (vec![30.0, 0.0, 0.0, 30.0, 0.0, 0.0], true));
    }
}

#[test]
fn no_gap_keeps_a_start_that_misses_more() {
    let mut plan = six_weeks();
    plan.set_best_effort(true);
    let (outcome, orders) = solved_from(&plan, &[10.0, 0.0, 50.0, 0.0, 0.0, 0.0], 0.9);
    assert!(orders[0] + orders[1] >= 20.0 && !outcome.statistics.start_ignored, "{orders:?}");
}

#[test]
fn no_gap_keeps_a_start_that_the_cutoff_rules_out() {
    let mut solver = Solver::new();
    solver.set_gap(0.5).unwrap();
    solver.set_cutoff(170.0).unwrap();
    solver.set_start_orders(&[20.0, 0.0, 20.0, 0.0, 20.0, 0.0]).unwrap();
    assert_eq!(solved(&six_weeks(), &mut solver).0.objective, Some(160.0));
}

#[test]
fn with_a_lookahead_the_gap_is_a_share_of_the_longer_plans_cost() {
    let mut plan = six_weeks();
    plan.set_lookahead(6).unwrap();
    // The longer plan costs about 320 at best, and 340 after this start.
    let start = [20.0, 0.0, 20.0, 0.0, 20.0, 0.0];
    let (outcome, orders) = solved_from(&plan, &start, 0.06);
    assert_eq!((&orders[..], outcome.status, outcome.objective), (&start[..], Status::WithinGap, Some(180.0)));
    assert!((outcome.bound - 160.0).abs() < 1e-6);
    assert_eq!(solved_from(&plan, &start, 0.058).1, [30.0, 0.0, 0.0, 30.0, 0.0, 0.0]);
}

#[test]
fn with_a_lookahead_a_chain_keeps_its_orders_as_the_horizon_moves_on() {
    let demand: Vec<f64> = (0..40).map(|week| f64::from(20 + week * 7 % 31)).collect();
    let plan_of_week = |week: usize, stock: [f64; 2]| {
        let warehouse: &[(_, &[f64])] = &[(SetupCost, &[300.0]), (HoldingCost, &[0.5]), (OpeningStock, &stock[..1])];
        let shop: &[(_, &[f64])] =
            &[(Demand, &demand[week..week + 10]), (SetupCost, &[90.0]), (OpeningStock, &stock[1..])];
        let mut plan = plan_of(&[warehouse, shop]);
        plan.set_lookahead(20).unwrap();
        plan
    };

    let mut stock = [0.0; 2];
    let mut start = vec![0.0; 20];
    for (week, sales) in demand[..30].iter().enumerate() {
        let (_, orders) = solved_from(&plan_of_week(week, stock), &start, 0.5);
        let kept = (0..10).rfind(|&period| start[period] + start[10 + period] > 0.0).map_or(0, |last| last + 1);
        assert_eq!((&orders[..kept], &orders[10..10 + kept]), (&start[..kept], &start[10..10 + kept]), "week {week}");
        stock = [stock[0] + orders[0] - orders[10], stock[1] + orders[10] - sales];
        start = [&orders[1..10], &[0.0], &orders[11..], &[0.0]].concat();
    }
}
