//! An exception's sentence ends with its cause, where the plan's rules show one.

use crate::reference::item::{plan_of, solved};
use gridflow::Field::{self, *};
use gridflow::Solver;

/// Each exception of a best-effort plan: the sentence up to its cause, and the cause.
fn exceptions_of(stages: &[&[(Field, &[f64])]]) -> Vec<(String, Option<String>)> {
    let mut plan = plan_of(stages);
    plan.set_best_effort(true);
    let mut solver = Solver::new();
    solved(&plan, &mut solver);

    let in_parts = |sentence: String| match sentence.split_once("; ") {
        Some((miss, cause)) => (miss.to_owned(), Some(cause.to_owned())),
        None => (sentence, None),
    };
    solver.exceptions().iter().map(ToString::to_string).map(in_parts).collect()
}

#[track_caller]
fn assert_only_exception(stages: &[&[(Field, &[f64])]], miss: &str, cause: &str) {
    assert_eq!(exceptions_of(stages), [(miss.to_owned(), Some(cause.to_owned()))]);
}

#[test]
fn a_minimum_above_the_capacity_is_named() {
    assert_only_exception(
        &[&[(Demand, &[10.0; 3]), (MinimumOrder, &[100.0]), (Capacity, &[50.0])]],
        "stage 0, periods 0 to 2: demand is late by up to 30",
        "no order size is legal at stage 0 in period 0: the minimum order of 100 is above the capacity of 50",
    );
}

#[test]
fn a_pack_above_the_capacity_is_named_at_the_stage_that_has_it() {
    assert_only_exception(
        &[&[(OrderMultiple, &[60.0]), (Capacity, &[50.0])], &[(Demand, &[10.0])]],
        "stage 1, period 0: demand is late by 10",
        "no order size is legal at stage 0 in period 0: the order multiple of 60 is above the capacity of 50",
    );
}

#[test]
fn a_full_capacity_is_named() {
    assert_only_exception(
        &[&[(Demand, &[60.0; 3]), (Capacity, &[50.0])]],
        "stage 0, periods 0 to 2: demand is late by up to 30",
        "every order that can reach stage 0 in time is as large as its capacity allows",
    );
}

#[test]
fn closed_periods_are_named() {
    assert_only_exception(
        &[&[(Demand, &[0.0, 5.0, 0.0]), (Capacity, &[0.0, 0.0, 9.0])]],
        "stage 0, period 1: demand is late by 5",
        "no period with any capacity is early enough to supply stage 0",
    );
}

#[test]
fn a_full_capacity_beside_a_period_with_no_legal_size_names_both() {
    assert_only_exception(
        &[&[(Demand, &[50.0, 10.0]), (MinimumOrder, &[40.0]), (Capacity, &[50.0, 30.0])]],
        "stage 0, period 1: demand is late by 10",
        "the orders are as large as their capacities allow, and no order size is legal at stage 0 in period 1: \
         the minimum order of 40 is above the capacity of 30",
    );
}

#[test]
fn too_little_material_for_the_minimum_is_named() {
    assert_only_exception(
        &[&[(OpeningStock, &[30.0]), (LeadTime, &[5.0])], &[(Demand, &[10.0]), (MinimumOrder, &[40.0])]],
        "stage 1, period 0: demand is late by 10",
        "stage 0 cannot supply enough in time for an order of the allowed minimum and multiple",
    );
}

#[test]
fn a_safety_stock_that_passes_the_maximum_is_named() {
    assert_only_exception(
        &[&[(Demand, &[5.0]), (SafetyStock, &[20.0]), (MaximumStock, &[15.0])]],
        "stage 0, period 0: stock is 5 over the maximum",
        "the safety stock is above the maximum",
    );
    assert_only_exception(
        &[&[(Demand, &[5.0, 1.0]), (SafetyStock, &[20.0, 0.0]), (MaximumStock, &[20.0, 15.0])]],
        "stage 0, period 1: stock is 4 over the maximum",
        "the safety stock of the period before leaves that much",
    );
}

#[test]
fn receipts_that_come_too_late_to_replace_an_order_are_named() {
    assert_only_exception(
        &[&[(Demand, &[10.0, 0.0]), (Receipts, &[0.0, 20.0]), (MaximumStock, &[15.0])]],
        "stage 0, period 1: stock is 5 over the maximum",
        "receipts come on top of earlier orders",
    );
}

#[test]
fn a_capacity_that_is_not_in_the_way_is_not_blamed() {
    let exceptions = exceptions_of(&[&[(Demand, &[10.0; 3]), (LeadTime, &[1.0]), (Capacity, &[20.0])]]);
    assert_eq!(exceptions, [("stage 0, period 0: demand is late by 10".to_owned(), None)]);
}
