//! What a plan refuses, and that it says where.

use gridflow::ErrorKind::{self, *};
use gridflow::{Error, Field, Plan, PriceBreaks, Solver};

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, kind: ErrorKind, place: &str) {
    let refusal = result.unwrap_err();
    assert_eq!(refusal.kind(), kind, "{refusal}");
    assert!(refusal.to_string().starts_with(place), "{refusal}");
}

#[test]
fn a_bad_value_is_refused_by_stage_field_and_period_and_changes_nothing() {
    let cases: [(usize, Field, &[f64], ErrorKind, &str); 10] = [
        (1, Field::Demand, &[1.0, 2.0, -3.0], Value, "stage 1, demand, period 2: "),
        (0, Field::Capacity, &[1.0, f64::NAN, 3.0], Value, "stage 0, capacity, period 1: "),
        (1, Field::SetupCost, &[f64::INFINITY], Value, "stage 1, setup cost, every period: "),
        (0, Field::HoldingCost, &[-1.0, 1.0, 1.0], Value, "stage 0, holding cost, period 0: "),
        (0, Field::LeadTime, &[1.5], Value, "stage 0, lead time: "),
        (0, Field::BacklogCost, &[2.0], Value, "stage 0, backlog cost, every period: "),
        (1, Field::VehicleSize, &[4.0, 0.0, 4.0], Value, "stage 1, vehicle size, period 1: "),
        (1, Field::Receipts, &[0.0, 1e17, 0.0], TooLarge, "stage 1, receipts, period 1: "),
        (1, Field::Demand, &[1.0, 2.0], Length, "stage 1, demand: "),
        (0, Field::OpeningStock, &[1.0, 2.0, 3.0], Length, "stage 0, opening stock: "),
    ];
    let mut plan = Plan::new(2, 3).unwrap();
    let new = Plan::new(2, 3).unwrap();
    for (stage, field, values, kind, place) in cases {
        assert_refused(plan.set(stage, field, values), kind, place);
        assert!(plan.get(stage, field).unwrap().eq(new.get(stage, field).unwrap()));
    }
    assert_refused(plan.set(2, Field::Demand, &[1.0]), Outside, "stage 2 ");
}

#[test]
fn bad_usage_lead_times_and_supplier_fields_are_refused_by_place() {
    let cases: [(usize, Field, &[f64], ErrorKind, &str); 9] = [
        (1, Field::Usage, &[0.0], Value, "stage 1, usage: the value is 0, but must be positive"),
        (1, Field::Usage, &[-4.0], Value, "stage 1, usage: "),
        (1, Field::Usage, &[f64::INFINITY], Value, "stage 1, usage: "),
        (1, Field::Usage, &[1.0, 2.0, 3.0], Length, "stage 1, usage: "),
        (0, Field::Usage, &[4.0], Value, "stage 0, usage: "),
        (1, Field::LeadTime, &[1.0, 3.0, 1.0], Value, "stage 1, lead time, period 2: "),
        (2, Field::LeadTime, &[2.0, 0.0, 0.0], Value, "supplier in row 2, lead time, period 1: "),
        (2, Field::Capacity, &[1.0, -1.0, 1.0], Value, "supplier in row 2, capacity, period 1: "),
        (3, Field::Capacity, &[1.0], Outside, "row 3 is outside"),
    ];
    let mut plan = Plan::new(2, 3).unwrap();
    plan.add_supplier().unwrap();
    let before = format!("{plan:?}");
    for (row, field, values, kind, place) in cases {
        assert_refused(plan.set(row, field, values), kind, place);
    }

    use Field::*;
    for field in [Demand, Receipts, OpeningStock, SafetyStock, MaximumStock, HoldingCost, BacklogCost, Usage] {
        assert_refused(plan.set(2, field, &[1.0]), Value, &format!("supplier in row 2, {field}: "));
    }
    assert_eq!(format!("{plan:?}"), before);
}

#[test]
fn units_or_multiples_too_far_apart_are_refused() {
    let solve = |plan: &Plan| Solver::new().solve_plan(plan, &mut [0.0; 6], &mut [0.0; 6]);
    let mut plan = Plan::new(3, 2).unwrap();
    plan.set(1, Field::Usage, &[1e10]).unwrap();
    plan.set(2, Field::Usage, &[1e10]).unwrap();
    assert_refused(solve(&plan), TooLarge, "stage 2, usage: ");

    let mut plan = Plan::new(3, 2).unwrap();
    plan.set(2, Field::OrderMultiple, &[9e15, 1e-7]).unwrap();
    assert_refused(solve(&plan), TooLarge, "the plan may need ");
}

#[test]
fn a_bad_price_list_is_refused_by_stage_and_tier() {
    let mut plan = Plan::new(2, 3).unwrap();
    let mut set = |starts: &[f64], prices: &[f64]| plan.set_price_breaks(1, PriceBreaks::AllUnits, starts, prices);
    assert_refused(set(&[0.0, 50.0, 20.0], &[3.0, 2.0, 1.0]), Value, "stage 1, price breaks, tier 2: ");
    assert_refused(set(&[-5.0], &[3.0]), Value, "stage 1, price breaks, tier 0: ");
    assert_refused(set(&[0.0, 5.0], &[3.0, -1.0]), Value, "stage 1, price breaks, tier 1: ");
    assert_refused(set(&[0.0, 5.0], &[3.0]), Length, "stage 1, price breaks: ");
}

#[test]
fn own_orders_are_refused_by_stage_period_and_rule() {
    let mut plan = Plan::new(1, 2).unwrap();
    plan.set(0, Field::Demand, &[5.0]).unwrap();
    plan.set(0, Field::OrderMultiple, &[5.0]).unwrap();
    let price = |orders: &[f64]| Solver::new().price_plan(&plan, orders, &mut [0.0; 2]);
    assert_refused(price(&[5.0, 7.0]), Violation, "stage 0, period 1: an order of 7 is against the order multiple");
    assert_refused(price(&[5.0, 0.0]), Violation, "stage 0, period 1: a stock of -5 is below the floor");
    assert_refused(price(&[f64::NAN, 5.0]), Value, "stage 0, period 0: ");
    assert_refused(price(&[10.0]), Length, "a buffer has 1 values");
}
