//! Situations in an ERP, with the orders that a planner expects. `docs/planning.md` shows the recipes.

use crate::reference::item::{assert_plan_costs, plan_of, solved};
use gridflow::Field::{self, *};
use gridflow::{Plan, Solver};

fn add_supplier(plan: &mut Plan, fields: &[(Field, &[f64])]) {
    let row = plan.add_supplier().unwrap();
    fields.iter().for_each(|(field, values)| plan.set(row, *field, values).unwrap());
}

/// The orders, and the exceptions as sentences.
fn with_best_effort(mut plan: Plan) -> (Vec<f64>, Vec<String>) {
    plan.set_best_effort(true);
    let mut solver = Solver::new();
    let (_, orders, _) = solved(&plan, &mut solver);
    (orders, solver.exceptions().iter().map(ToString::to_string).collect())
}

#[test]
fn a_fast_supplier_bridges_the_wait_for_a_cheap_one() {
    let mut plan =
        plan_of(&[&[(Demand, &[30.0; 4]), (LeadTime, &[2.0]), (UnitCost, &[4.0]), (OrderMultiple, &[60.0])]]);
    add_supplier(&mut plan, &[(UnitCost, &[7.0])]);
    assert_eq!(assert_plan_costs(&plan, 690.0), [60.0, 0.0, 0.0, 0.0, 30.0, 30.0, 0.0, 0.0]);
}

#[test]
fn lost_sales_are_a_supplier_that_can_give_just_the_demand() {
    let demand = [10.0, 40.0, 10.0];
    let mut plan = plan_of(&[&[(Demand, &demand), (Capacity, &[15.0]), (UnitCost, &[4.0])]]);
    add_supplier(&mut plan, &[(Capacity, &demand), (UnitCost, &[9.0])]);
    assert_eq!(assert_plan_costs(&plan, 345.0), [15.0, 15.0, 10.0, 0.0, 20.0, 0.0]);
}

#[test]
fn a_safety_stock_with_a_price_is_sold_before_a_sale_is_given_up() {
    let mut plan = plan_of(&[&[
        (Demand, &[10.0; 3]),
        (OpeningStock, &[30.0]),
        (SafetyStock, &[20.0]),
        (LeadTime, &[3.0]),
        (HoldingCost, &[0.01]),
    ]]);
    add_supplier(&mut plan, &[(Capacity, &[10.0]), (UnitCost, &[50.0])]);
    assert_eq!(assert_plan_costs(&plan, 1000.6)[3..], [0.0, 10.0, 10.0]);
    plan.set(0, SafetyCost, &[0.1]).unwrap();
    assert_eq!(assert_plan_costs(&plan, 3.3), [0.0; 6]);
}

#[test]
fn frozen_orders_are_receipts_in_periods_with_no_capacity() {
    let warehouse: &[(_, &[f64])] = &[(SetupCost, &[50.0]), (OpeningStock, &[25.0]), (HoldingCost, &[0.5])];
    let shop: &[(_, &[f64])] = &[(Demand, &[0.0, 10.0, 10.0, 10.0]), (LeadTime, &[1.0]), (SetupCost, &[5.0])];
    let mut plan = plan_of(&[warehouse, shop]);
    // The shop's order of 25 in period 0 is firm, and periods 0 and 1 are frozen.
    plan.set(1, Receipts, &[0.0, 25.0, 0.0, 0.0]).unwrap();
    plan.set(0, Demand, &[25.0, 0.0, 0.0, 0.0]).unwrap();
    (0..2).for_each(|stage| plan.set(stage, Capacity, &[0.0, 0.0, f64::INFINITY, f64::INFINITY]).unwrap());
    assert_eq!(assert_plan_costs(&plan, 75.0), [0.0, 0.0, 5.0, 0.0, 0.0, 0.0, 5.0, 0.0]);
}

#[test]
fn a_dated_discount_is_a_supplier_that_is_open_on_those_dates() {
    let mut plan = plan_of(&[&[(Demand, &[20.0; 5]), (UnitCost, &[10.0])]]);
    let offer: &[f64] = &[0.0, f64::INFINITY, 0.0, 0.0, 0.0];
    add_supplier(&mut plan, &[(Capacity, offer), (MinimumOrder, &[50.0]), (UnitCost, &[7.5])]);
    assert_eq!(assert_plan_costs(&plan, 910.0), [20.0, 0.0, 0.0, 0.0, 20.0, 0.0, 60.0, 0.0, 0.0, 0.0]);
}

#[test]
fn shelf_life_is_a_maximum_stock_of_the_demand_to_come() {
    let demand = [10.0, 20.0, 30.0, 10.0, 20.0];
    let keeps_for = 2;
    let to_come: Vec<f64> = (1..=5).map(|next| demand[next..].iter().take(keeps_for).sum()).collect();
    assert_eq!(to_come, [50.0, 40.0, 30.0, 20.0, 0.0]);
    let plan = plan_of(&[&[(Demand, &demand), (SetupCost, &[500.0]), (MaximumStock, &to_come)]]);
    assert_eq!(assert_plan_costs(&plan, 1070.0), [30.0, 0.0, 60.0, 0.0, 0.0]);
}

#[test]
fn receipts_that_would_expire_are_taken_off_first() {
    // Goods keep for one period after they arrive, so half of the 40 can be sold.
    let with_receipts =
        |usable| plan_of(&[&[(Demand, &[10.0; 4]), (MaximumStock, &[10.0]), (Receipts, &[usable, 0.0, 0.0, 0.0])]]);
    let (_, orders, stock) = solved(&with_receipts(20.0), &mut Solver::new());
    assert_eq!((orders, stock), (vec![0.0, 0.0, 10.0, 10.0], vec![10.0, 0.0, 0.0, 0.0]));

    // The maximum does not limit receipts, so all 40 would be counted on.
    let (_, orders, stock) = solved(&with_receipts(40.0), &mut Solver::new());
    assert_eq!((orders, stock), (vec![0.0; 4], vec![30.0, 20.0, 10.0, 0.0]));
}

#[test]
fn stock_in_transit_is_charged_through_the_unit_cost() {
    let mut plan = plan_of(&[&[(Demand, &[0.0, 0.0, 10.0]), (LeadTime, &[2.0]), (HoldingCost, &[0.5])]]);
    assert_eq!(assert_plan_costs(&plan, 0.0), [10.0, 0.0, 0.0]);
    plan.set(0, UnitCost, &[2.0 * 0.5]).unwrap();
    assert_eq!(assert_plan_costs(&plan, 10.0), [10.0, 0.0, 0.0]);
}

#[test]
fn a_maximum_or_fixed_lot_size_is_a_vehicle() {
    let mut plan = plan_of(&[&[(Demand, &[250.0]), (VehicleSize, &[100.0]), (VehicleCost, &[40.0])]]);
    assert_eq!(assert_plan_costs(&plan, 120.0), [250.0]);
    plan.set(0, OrderMultiple, &[100.0]).unwrap();
    assert_eq!(assert_plan_costs(&plan, 170.0), [300.0]);
}

#[test]
fn each_stage_speaks_in_its_own_unit() {
    let wheels: &[(Field, &[f64])] = &[(OrderMultiple, &[10.0]), (UnitCost, &[50.0])];
    let plan = plan_of(&[wheels, &[(Demand, &[3.0]), (Usage, &[4.0]), (HoldingCost, &[20.0])]]);
    let (outcome, orders, stock) = solved(&plan, &mut Solver::new());
    assert_eq!((orders, stock, outcome.objective), (vec![20.0, 3.0], vec![8.0, 0.0], Some(1008.0)));

    let bags = plan_of(&[&[], &[(Demand, &[8.0]), (Usage, &[25.0])]]);
    assert_eq!(assert_plan_costs(&bags, 0.0), [200.0, 8.0]);

    let with_yield = plan_of(&[&[], &[(Demand, &[90.0]), (Usage, &[1.0 / 0.9])]]);
    assert_eq!(assert_plan_costs(&with_yield, 0.0), [100.0, 90.0]);
}

#[test]
fn fridays_order_arrives_on_monday() {
    let monday_first: &[(Field, &[f64])] = &[
        (Demand, &[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 12.0]),
        (LeadTime, &[1.0, 1.0, 1.0, 1.0, 3.0, 2.0, 1.0, 1.0]),
        (Capacity, &[99.0, 99.0, 99.0, 99.0, 99.0, 0.0, 0.0, 99.0]),
    ];
    assert_eq!(assert_plan_costs(&plan_of(&[monday_first]), 0.0), [0.0, 0.0, 0.0, 0.0, 12.0, 0.0, 0.0, 0.0]);
}

#[test]
fn best_effort_orders_what_it_can_and_says_what_is_missed() {
    let item: &[(Field, &[f64])] =
        &[(Demand, &[10.0; 5]), (OpeningStock, &[15.0]), (SafetyStock, &[8.0]), (LeadTime, &[3.0])];
    let (orders, exceptions) = with_best_effort(plan_of(&[item]));
    assert_eq!(orders, [33.0, 10.0, 0.0, 0.0, 0.0]);
    assert_eq!(
        exceptions,
        [
            "stage 0, periods 1 to 2: demand is late by up to 15",
            "stage 0, periods 0 to 2: stock is up to 8 under the safety stock"
        ]
    );
}

#[test]
fn a_limit_is_missed_by_the_least_sum_however_dear_that_is() {
    // One order of 90 passes the maximum by 55 twice. Two of 80 pass it by 45 twice, and then by 60.
    let item: &[(Field, &[f64])] = &[(Demand, &[25.0, 0.0, 65.0]), (MinimumOrder, &[80.0]), (MaximumStock, &[10.0])];
    let mut plan = plan_of(&[item]);
    assert_eq!(with_best_effort(plan.clone()).0, [90.0, 0.0, 0.0]);

    // With room at the end, two orders miss less, and no setup outweighs that.
    plan.set(0, MaximumStock, &[10.0, 10.0, 51.0]).unwrap();
    plan.set(0, SetupCost, &[1e6]).unwrap();
    assert_eq!(with_best_effort(plan).0, [80.0, 0.0, 80.0]);
}

#[test]
fn a_conflict_counts_in_its_stages_unit_and_names_a_supplier() {
    let explained = |plan: &Plan| {
        let mut solver = Solver::new();
        solved(plan, &mut solver);
        solver.explanation().unwrap().to_string()
    };
    let cars = plan_of(&[&[(Capacity, &[8.0])], &[(Demand, &[3.0]), (Usage, &[4.0])]]);
    assert_eq!(explained(&cars), "stage 1, period 0: 1 short; the capacity up to this period is too low");

    let mut bought = plan_of(&[&[(Demand, &[0.0, 5.0, 0.0]), (LeadTime, &[4.0])]]);
    add_supplier(&mut bought, &[(LeadTime, &[2.0, 1.0, 0.0])]);
    assert!(explained(&bought).ends_with("5 short; with a lead time of 2, the first order arrives in period 2"));
    add_supplier(&mut bought, &[(MinimumOrder, &[20.0]), (Capacity, &[10.0])]);
    assert!(explained(&bought).contains("no order size is legal from the supplier in row 2 in period 1"));
}
