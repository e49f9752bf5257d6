//! Simulates given orders, against stock, costs and exceptions that were worked out by hand.

use super::ExceptionKind::{LateDemand, OverMaximum, UnderSafetyStock};
use super::cause::{CauseFinder, ExceptionCause};
use super::precision::Reading;
use crate::plan::fixtures::{plan_of, simulate, warehouse_and_shop};
use crate::plan::model::{Field, Plan, PlanCosts, RowName, Span};
use std::f64::consts::PI;

/// The message with which a plan refuses these orders, if it does.
fn refusal(plan: &Plan, orders: &[f64]) -> Option<String> {
    let costs = simulate(plan, orders).and_then(|(_, simulated)| simulated.legal_costs());
    costs.err().map(|error| error.to_string())
}

#[test]
fn an_order_leaves_one_stage_at_its_release_and_reaches_the_next_after_its_lead_time() {
    let plan = warehouse_and_shop();
    let (simulation, simulated) = simulate(&plan, &[60.0, 0.0, 0.0, 20.0, 30.0, 0.0]).unwrap();
    let mut stock = [0.0; 6];
    simulation.write_stock(&plan, &mut stock);
    assert_eq!(stock, [40.0, 10.0, 10.0, 5.0, 5.0, 5.0]);
    let costs = PlanCosts { setups: 90.0, purchases: 50.0, holding: 90.0, ..PlanCosts::default() };
    assert_eq!(simulated.legal_costs().unwrap(), costs);
}

#[test]
fn a_refusal_names_the_first_rule_that_is_broken() {
    let cases = [
        ([50.0, 0.0, 0.0, 20.0, 30.0, 0.0], "stage 0, period 0: an order of 50 is against the order multiple of 20"),
        ([40.0, 0.0, 0.0, 20.0, 30.0, 0.0], "stage 0, period 1: a stock of -10 is below the floor of 0"),
        ([60.0, 0.0, 0.0, 19.0, 31.0, 0.0], "stage 1, period 1: a stock of 4 is below the floor of 5"),
        ([60.0, 0.0, 0.0, 20.0, 30.0, 1.0], "stage 1, period 2: an order of 1 would arrive after the horizon"),
    ];
    for (orders, message) in cases {
        assert_eq!(refusal(&warehouse_and_shop(), &orders).as_deref(), Some(message));
    }
}

#[test]
fn a_backlog_is_charged_but_must_be_gone_by_the_last_period() {
    let plan = plan_of(1, 2, &[(0, Field::Demand, &[4.0, 1.0]), (0, Field::BacklogCost, &[3.0])]);
    assert_eq!(simulate(&plan, &[0.0, 5.0]).unwrap().1.legal_costs().unwrap().backlog, 12.0);
    assert!(refusal(&plan, &[0.0, 4.0]).is_some());
}

#[test]
fn decimals_must_keep_a_limit_exactly() {
    let plan = plan_of(1, 2, &[(0, Field::Demand, &[0.1, 0.2])]);
    assert_eq!(refusal(&plan, &[0.3, 0.0]), None);
    assert!(refusal(&plan, &[0.299_999, 0.0]).is_some());
}

#[test]
fn the_solvers_own_orders_get_less_allowance_than_the_callers() {
    let plan = plan_of(1, 1, &[(0, Field::Demand, &[100.0 * PI])]);
    assert!(refusal(&plan, &[314.159_26]).is_some());

    let (mut simulation, as_given) = simulate(&plan, &[314.159_265]).unwrap();
    assert!(as_given.violation.is_none());
    assert!(simulation.run(&plan, Reading::FullPrecision).unwrap().violation.is_some());
}

#[test]
fn each_run_of_periods_that_misses_a_limit_is_one_exception() {
    let values: &[(_, _, &[f64])] =
        &[(0, Field::Demand, &[10.0]), (0, Field::SafetyStock, &[8.0]), (0, Field::MaximumStock, &[12.0])];
    let mut plan = plan_of(1, 5, values);
    plan.set_best_effort(true);
    // The stock is 5, -5, -15, 15 and 5.
    let (simulation, _) = simulate(&plan, &[15.0, 0.0, 0.0, 40.0, 0.0]).unwrap();

    let mut list = Vec::new();
    simulation.list_exceptions(&plan, &mut list).unwrap();
    let found: Vec<_> = list.iter().map(|it| (it.kind, it.first_period..=it.last_period, it.amount)).collect();
    let expected = [
        (LateDemand, 1..=2, 15.0),
        (UnderSafetyStock, 0..=2, 8.0),
        (UnderSafetyStock, 4..=4, 3.0),
        (OverMaximum, 3..=3, 3.0),
    ];
    assert_eq!(found, expected);
    assert_eq!(simulation.miss(&plan, 0, UnderSafetyStock, Span::Own), 3.0 + 8.0 + 8.0 + 3.0);
}

#[test]
fn a_shortage_is_followed_up_to_the_stage_whose_capacity_is_used_in_full() {
    let mut plan = plan_of(2, 1, &[(0, Field::Capacity, &[6.0]), (1, Field::Demand, &[10.0])]);
    plan.set_best_effort(true);
    let cause = |orders: &[f64]| {
        let (simulation, _) = simulate(&plan, orders).unwrap();
        CauseFinder::new(&plan, &simulation).unwrap().of(LateDemand, 1, 0..=0)
    };
    assert_eq!(cause(&[6.0, 6.0]), Some(ExceptionCause::Capacity { stage: RowName::Stage(0) }));
    assert_eq!(cause(&[5.0, 5.0]), None);
}
