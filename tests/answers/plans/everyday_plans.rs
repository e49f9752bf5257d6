//! Situations that a planning run meets every day, each small enough to work out by hand.

use crate::reference::assert_close;
use crate::reference::item::plan_of;
use gridflow::Field::{self, *};
use gridflow::{Outcome, Plan, PriceBreaks, Solver, Status};

fn one_stage(demand: &[f64], fields: &[(Field, &[f64])]) -> Plan {
    plan_of(&[&[&[(Demand, demand)], fields].concat()])
}

#[track_caller]
fn assert_orders(plan: &Plan, expected: &[f64], cost: f64) -> (Outcome, Vec<f64>) {
    let [mut orders, mut stock] = [(); 2].map(|()| vec![0.0; expected.len()]);
    let outcome = Solver::new().solve_plan(plan, &mut orders, &mut stock).unwrap();
    assert_eq!((outcome.status, &orders[..]), (Status::Optimal, expected));
    assert_close(outcome.objective.unwrap(), cost);
    (outcome, stock)
}

#[test]
fn no_setup_is_paid_before_the_first_demand_needs_it() {
    let plan = one_stage(&[0.0, 0.0, 0.0, 6.0], &[(SetupCost, &[40.0, 31.0, 35.0, 60.0])]);
    assert_orders(&plan, &[0.0, 0.0, 6.0, 0.0], 41.0);
}

#[test]
fn opening_stock_counts_once() {
    assert_orders(&one_stage(&[12.0, 3.0], &[(OpeningStock, &[12.0])]), &[0.0, 3.0], 0.0);
}

#[test]
fn safety_stock_is_bought_once() {
    assert_orders(&one_stage(&[70.0, 200.0], &[(SafetyStock, &[25.0])]), &[95.0, 200.0], 50.0);
}

#[test]
fn one_minimum_order_covers_later_needs() {
    assert_orders(&one_stage(&[10.0; 3], &[(MinimumOrder, &[48.0])]), &[48.0, 0.0, 0.0], 84.0);
}

#[test]
fn orders_are_dated_by_release() {
    assert_orders(&one_stage(&[0.0, 0.0, 0.0, 11.0], &[(LeadTime, &[2.0])]), &[0.0, 11.0, 0.0, 0.0], 0.0);
}

#[test]
fn a_firm_receipt_restores_safety_stock() {
    let plan = one_stage(&[9.0], &[(OpeningStock, &[33.0]), (SafetyStock, &[30.0]), (Receipts, &[6.0])]);
    assert_orders(&plan, &[0.0], 30.0);
}

#[test]
fn a_late_receipt_serves_no_earlier_demand() {
    assert_orders(&one_stage(&[0.0, 4.0, 0.0], &[(Receipts, &[0.0, 0.0, 4.0])]), &[0.0, 4.0, 0.0], 4.0);
}

#[test]
fn a_setup_merges_small_orders() {
    assert_orders(&one_stage(&[3.0, 2.0, 7.0], &[(SetupCost, &[30.0])]), &[12.0, 0.0, 0.0], 46.0);
}

#[test]
fn fractions_add_up_exactly() {
    let plan = one_stage(&[0.4, 0.2, 0.1 + 0.2], &[(OpeningStock, &[0.6]), (SetupCost, &[5.0])]);
    assert_eq!(assert_orders(&plan, &[0.0, 0.0, 0.3], 5.2).1, [0.2, 0.0, 0.0]);
}

#[test]
fn planning_again_orders_nothing() {
    let plan = one_stage(&[10.0; 3], &[(MinimumOrder, &[48.0]), (Receipts, &[48.0, 0.0, 0.0])]);
    assert_orders(&plan, &[0.0; 3], 84.0);
}

#[test]
fn a_multiple_stays_under_the_maximum() {
    let limits: [(_, &[f64]); 4] =
        [(OpeningStock, &[38.0]), (SafetyStock, &[40.0]), (MaximumStock, &[60.0]), (OrderMultiple, &[20.0])];
    assert_orders(&one_stage(&[0.0], &limits), &[20.0], 58.0);
}

#[test]
fn stock_already_over_the_maximum_is_left_to_run_down() {
    let plan = one_stage(&[10.0, 45.0, 30.0], &[(OpeningStock, &[70.0]), (MaximumStock, &[25.0])]);
    assert_orders(&plan, &[0.0, 0.0, 15.0], 75.0);
}

#[test]
fn safety_stock_out_of_reach_at_first_is_restored_when_it_can_be() {
    let plan = one_stage(&[2.0; 3], &[(OpeningStock, &[7.0]), (SafetyStock, &[15.0]), (LeadTime, &[2.0])]);
    assert_orders(&plan, &[14.0, 0.0, 0.0], 23.0);
}

#[test]
fn buying_more_reaches_a_cheaper_break() {
    let mut plan = one_stage(&[46.0], &[]);
    plan.set_price_breaks(0, PriceBreaks::AllUnits, &[0.0, 50.0], &[6.0, 5.0]).unwrap();
    assert_orders(&plan, &[50.0], 254.0);
}

#[test]
fn one_unit_counts_beside_a_billion() {
    let plan = one_stage(&[1.0, 1e9], &[(SetupCost, &[300.0]), (HoldingCost, &[0.002])]);
    assert_orders(&plan, &[1.0, 1e9], 600.0);
}

#[test]
fn the_cost_comes_in_five_parts() {
    let fields: [(_, &[f64]); 6] = [
        (Capacity, &[0.0, 100.0, 0.0]),
        (SetupCost, &[20.0]),
        (UnitCost, &[2.0]),
        (VehicleSize, &[5.0]),
        (VehicleCost, &[7.0]),
        (BacklogCost, &[3.0]),
    ];
    let (outcome, stock) = assert_orders(&one_stage(&[2.0, 5.0, 4.0], &fields), &[0.0, 11.0, 0.0], 73.0);
    let costs = outcome.plan_costs.unwrap();
    assert_eq!(
        [costs.setups, costs.purchases, costs.vehicles, costs.holding, costs.backlog],
        [20.0, 22.0, 21.0, 4.0, 6.0]
    );
    assert_eq!(stock, [-2.0, 4.0, 0.0]);
}

#[test]
fn millionths_are_planned_exactly_beside_millions() {
    let plan = one_stage(&[0.000_001, 2_000_000.000_002, 0.0], &[(OrderMultiple, &[0.000_002])]);
    assert_eq!(assert_orders(&plan, &[0.000_002, 2_000_000.000_002, 0.0], 3e-6).1, [0.000_001; 3]);
}

#[test]
fn a_price_list_may_start_at_the_minimum_order() {
    for (kind, cost) in [(PriceBreaks::AllUnits, 600.0), (PriceBreaks::Incremental, 700.0)] {
        let mut plan = one_stage(&[120.0], &[(MinimumOrder, &[50.0])]);
        plan.set_price_breaks(0, kind, &[50.0, 100.0], &[6.0, 5.0]).unwrap();
        assert_orders(&plan, &[120.0], cost);
    }
}
