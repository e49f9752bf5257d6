//! Costs and quantities of very different sizes, each case with an optimum that can be worked out by hand.

use crate::reference::item::{assert_plan_costs, plan_of, solved};
use crate::reference::{assert_at_most, assert_close};
use gridflow::ArcKind::{Down, Forward};
use gridflow::Field::*;
use gridflow::{ArcId, CancelToken, Grid, Solver, Status};

/// A price that marks a closed day.
const CLOSED: f64 = 1e15;

#[test]
fn closed_days_before_a_long_lull_are_not_ordered_on() {
    let demand = [&[560.0, 0.0, 0.0, 20.0][..], &[0.0; 76], &[1.0]].concat();
    let prices = [&[2.0, CLOSED, CLOSED][..], &[2.0; 78]].concat();
    let plan = plan_of(&[&[(Demand, &demand), (UnitCost, &prices), (SetupCost, &[100.0]), (HoldingCost, &[0.1])]]);
    assert_plan_costs(&plan, 1276.0);
}

#[test]
fn closed_weekends_do_not_hide_the_optimum() {
    let demand: Vec<_> = (0..84).map(|day| if day % 7 == 5 { 0.0 } else { 25.0 }).collect();
    let prices: Vec<_> = (0..84).map(|day| if day % 7 >= 5 { CLOSED } else { 2.0 }).collect();
    let plan = plan_of(&[&[(Demand, &demand), (UnitCost, &prices), (SetupCost, &[50.0]), (HoldingCost, &[0.2])]]);
    assert_plan_costs(&plan, 5160.0);
}

#[test]
fn small_differences_count_after_a_huge_demand() {
    let mut grid = Grid::new(2, 3).unwrap();
    grid.set_supplies(&[1_000_000_000_002, 0, 0, -1_000_000_000_000, -1, -1]).unwrap();
    for (period, price) in [0.0, -5.9, -5.9002].into_iter().enumerate() {
        grid.set_linear_cost(ArcId::new(Down, 0, period), 0.0, price).unwrap();
    }
    assert_close(Solver::new().solve(&grid, &mut [0; 12]).unwrap().objective.unwrap(), -11.8002);
}

#[test]
fn the_scale_of_the_costs_does_not_change_the_optimum() {
    let demand: Vec<_> = (0..81).map(|period| f64::from(period * 37 % 53)).collect();
    let optimum = |scale: f64| {
        let prices: Vec<_> = (0..81).map(|period| scale * f64::from(20 + period * 5 % 7)).collect();
        let costs: [(_, &[f64]); 3] = [(UnitCost, &prices), (SetupCost, &[scale * 170.0]), (HoldingCost, &[scale])];
        let plan = plan_of(&[&[&costs[..], &[(Demand, &demand)]].concat()]);
        solved(&plan, &mut Solver::new()).0.objective.unwrap() / scale
    };
    for scale in [1e-300, 1e-200, 1e-160, 1e-100, 1e90] {
        assert_close(optimum(scale), optimum(1.0));
    }
}

#[test]
fn a_prohibitive_holding_cost_does_not_blur_a_backlog() {
    let plan = plan_of(&[&[
        (Demand, &[2.0, 0.0]),
        (SafetyStock, &[10.0]),
        (BacklogCost, &[1.0]),
        (HoldingCost, &[1e15, 0.1]),
        (SetupCost, &[1.0]),
        (UnitCost, &[1.0]),
    ]]);
    assert_plan_costs(&plan, 25.0);
}

#[test]
fn a_gap_holds_for_the_cost_of_the_plan() {
    let shop: [(_, &[f64]); 6] = [
        (Demand, &[70.0, 10.0, 50.0]),
        (SafetyStock, &[1000.0, 1000.0, 0.0]),
        (BacklogCost, &[0.1]),
        (HoldingCost, &[5.0]),
        (SetupCost, &[100.0]),
        (Capacity, &[100.0]),
    ];
    let mut solver = Solver::new();
    solver.set_gap(0.01).unwrap();
    let (outcome, ..) = solved(&plan_of(&[&[(SetupCost, &[100.0])], &shop]), &mut solver);
    assert!(outcome.bound >= 0.99 * outcome.objective.unwrap(), "{outcome:?}");
}

/// A discount sets in at 30 units, which samples between 1 and 1e13 cannot show.
fn hidden_discount() -> (Grid, impl Fn(ArcId, i64) -> f64) {
    let mut grid = Grid::new(2, 3).unwrap();
    grid.set_supplies(&[10_000_000_000_000, 0, 0, 0, -100, 100 - 10_000_000_000_000]).unwrap();
    let oracle = |arc: ArcId, flow: i64| match (arc.kind, arc.column, flow as f64) {
        (Down, 0, x) => (10.0 * x).min(9.9 * x + 3.0),
        (Down, 1, x) => 9.92 * x,
        _ => 0.0,
    };
    (grid, oracle)
}

#[test]
fn a_huge_source_does_not_hide_a_bend_in_the_oracle() {
    let (grid, oracle) = hidden_discount();
    let outcome = Solver::new().solve_with(&grid, oracle, &mut [0; 12]).unwrap();
    assert_eq!(outcome.status, Status::Optimal);
    assert_close(outcome.objective.unwrap(), 992.0);
}

#[test]
fn the_objective_is_true_wherever_such_a_solve_is_stopped() {
    let (mut grid, oracle) = hidden_discount();
    grid.set_bounds(ArcId::new(Forward, 1, 1), 0, 1 << 50).unwrap();
    for last_call in 1..40 {
        let token = CancelToken::new();
        let mut solver = Solver::new();
        solver.set_cancel_token(Some(token.clone()));
        let mut calls = 0;
        let counted = |arc, flow| {
            calls += 1;
            if calls == last_call {
                token.cancel();
            }
            oracle(arc, flow)
        };
        let mut flow = [0; 12];
        let outcome = solver.solve_with(&grid, counted, &mut flow).unwrap();
        assert_at_most(outcome.bound, 992.0);
        if let Some(objective) = outcome.objective {
            assert_close(objective, Solver::new().price_with(&grid, &oracle, &flow).unwrap());
        }
    }
}

#[test]
fn selling_a_huge_surplus_at_cost_does_not_blur_the_rest() {
    let mut grid = Grid::new(2, 3).unwrap();
    grid.set_supplies(&[1_000_000_000_002, 0, 0, -1, -1, -1_000_000_000_000]).unwrap();
    grid.set_linear_cost(ArcId::new(Down, 0, 0), 0.0, 5.9).unwrap();
    grid.set_linear_cost(ArcId::new(Down, 0, 1), 0.0001, 5.8998).unwrap();
    grid.set_bounds(ArcId::new(Down, 0, 1), 0, 1).unwrap();
    grid.set_linear_cost(ArcId::new(Forward, 1, 1), 0.0, -5.9).unwrap();
    let outcome = Solver::new().solve(&grid, &mut [0; 12]).unwrap();
    assert_close(outcome.objective.unwrap(), 11.7999);
    assert_close(outcome.bound, 11.7999);
}

#[test]
fn a_price_that_rises_after_a_huge_quantity_is_not_taken_for_concave() {
    let kink = 1_i64 << 51;
    for rows in [2, 3] {
        let mut grid = Grid::new(rows, 2).unwrap();
        let mut supplies = vec![0; 2 * rows];
        supplies[0] = 2 * kink;
        supplies[2 * rows - 1] = -2 * kink;
        grid.set_supplies(&supplies).unwrap();
        for period in 0..2 {
            let fixed = [0.0, -0.125 * kink as f64];
            grid.set_piecewise_cost(ArcId::new(Down, 0, period), &[0, kink], &fixed, &[1.0, 1.125]).unwrap();
        }
        let outcome = Solver::new().solve(&grid, &mut [0; 12]).unwrap();
        assert_close(outcome.objective.unwrap(), 2.0 * kink as f64);
    }
}
