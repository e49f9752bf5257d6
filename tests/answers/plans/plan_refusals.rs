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
