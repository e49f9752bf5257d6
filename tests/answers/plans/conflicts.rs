//! What a plan that cannot be met says, for each cause.

use crate::reference::item::plan_of;
use gridflow::Field::*;
use gridflow::{Explanation, Plan, Rule, Solver, Status};

const NONE: f64 = f64::INFINITY;

#[track_caller]
fn assert_conflict(plan: &Plan, rule: Rule, sentence: &str) {
    let mut solver = Solver::new();
    let cells = plan.stages() * plan.periods();
    let outcome = solver.solve_plan(plan, &mut vec![0.0; cells], &mut vec![0.0; cells]).unwrap();
    let Some(Explanation::Plan(conflict)) = solver.explanation() else { panic!("{outcome:?} has no conflict") };
    assert_eq!((outcome.status, conflict.rule, &*conflict.to_string()), (Status::Infeasible, rule, sentence));
}

#[test]
fn demand_inside_the_lead_time() {
    let sentence = "stage 0, period 2: 8 short; with a lead time of 3, the first order arrives in period 3";
    assert_conflict(&plan_of(&[&[(Demand, &[0.0, 0.0, 8.0, 0.0]), (LeadTime, &[3.0])]]), Rule::LeadTime, sentence);
}

#[test]
fn too_little_capacity() {
    let sentence = "stage 0, period 1: 2.5 short; the capacity up to this period is too low";
    assert_conflict(&plan_of(&[&[(Demand, &[4.0, 18.5]), (Capacity, &[10.0])]]), Rule::Capacity, sentence);
}

#[test]
fn a_shortage_that_is_no_decimal() {
    let plan = plan_of(&[&[(Demand, &[std::f64::consts::PI, 2.0_f64.sqrt()]), (Capacity, &[3.0])]]);
    assert_conflict(
        &plan,
        Rule::Capacity,
        "stage 0, period 0: 0.141593 short; the capacity up to this period is too low",
    );
}

#[test]
fn a_shortage_in_the_last_period_despite_a_backlog_cost() {
    let plan = plan_of(&[&[(Demand, &[30.0, 5.0]), (Capacity, &[10.0]), (BacklogCost, &[2.0])]]);
    let sentence = "stage 0, period 1: 15 short; the capacity up to this period is too low; the last period's floor \
        is hard, even with a backlog cost";
    assert_conflict(&plan, Rule::Capacity, sentence);
}

#[test]
fn a_receipt_on_top_of_an_earlier_order() {
    let plan =
        plan_of(&[&[(Demand, &[30.0, 0.0, 0.0, 60.0]), (Receipts, &[0.0, 0.0, 100.0, 0.0]), (MaximumStock, &[80.0])]]);
    let sentence =
        "stage 0, period 2: 20 over the maximum stock; receipts come on top of what earlier demand had to order";
    assert_conflict(&plan, Rule::MaximumStock, sentence);
}

#[test]
fn an_earlier_safety_stock_above_the_maximum() {
    let plan = plan_of(&[&[(SafetyStock, &[10.0, 0.0]), (MaximumStock, &[NONE, 4.0])]]);
    let sentence = "stage 0, period 1: 6 over the maximum stock; an earlier safety stock leaves that much";
    assert_conflict(&plan, Rule::MaximumStock, sentence);
}

#[test]
fn a_safety_stock_above_the_maximum_of_its_own_period() {
    let plan = plan_of(&[&[(SafetyStock, &[10.0, 100.0]), (MaximumStock, &[NONE, 5.0])]]);
    let sentence = "stage 0, period 1: 95 over the maximum stock; this period's safety stock is that much above it";
    assert_conflict(&plan, Rule::MaximumStock, sentence);
}

#[test]
fn a_minimum_order_against_a_maximum_stock() {
    let plan = plan_of(&[&[(Demand, &[0.0, 30.0]), (MinimumOrder, &[100.0]), (MaximumStock, &[20.0])]]);
    let sentence = "stage 0, period 1: by this period, no orders of the allowed minimum and multiple keep the stock \
        within its limits";
    assert_conflict(&plan, Rule::OrderRules, sentence);
}

#[test]
fn no_legal_order_size() {
    let cases = [
        (110.0, 50.0, "no multiple of 50 lies between the minimum of 110 and the capacity of 140"),
        (150.0, 0.0, "the minimum order of 150 is above the capacity of 140"),
        (0.0, 144.0, "the order multiple of 144 is above the capacity of 140"),
    ];
    for (minimum, multiple, reason) in cases {
        let rules: [(_, &[f64]); 3] = [(MinimumOrder, &[minimum]), (OrderMultiple, &[multiple]), (Capacity, &[140.0])];
        let plan = plan_of(&[&rules, &[(Demand, &[0.0, 30.0]), (LeadTime, &[1.0])]]);
        let sentence = format!(
            "stage 1, period 1: an order is needed, but no order size is legal at stage 0 in period 0: {reason}"
        );
        assert_conflict(&plan, Rule::OrderRules, &sentence);
    }
}

#[test]
fn a_capacity_that_whole_packs_cannot_fill() {
    let plan = plan_of(&[&[(Demand, &[120.0]), (OrderMultiple, &[50.0]), (Capacity, &[140.0])]]);
    let sentence =
        "stage 0, period 0: the largest orders of the allowed minimum and multiple within the capacity are too small";
    assert_conflict(&plan, Rule::OrderRules, sentence);
}

#[test]
fn too_little_at_the_stage_before_for_a_minimum_order() {
    let plan =
        plan_of(&[&[(OpeningStock, &[30.0]), (LeadTime, &[1.0])], &[(Demand, &[20.0]), (MinimumOrder, &[50.0])]]);
    let sentence = "stage 1, period 0: the stage before cannot supply enough in time for orders of the allowed \
        minimum and multiple";
    assert_conflict(&plan, Rule::OrderRules, sentence);
}
