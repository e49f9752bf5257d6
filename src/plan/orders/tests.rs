//! Refines orders that are slightly off, against the exact ones that were worked out by hand.

use super::OrderRefiner;
use crate::plan::fixtures::{plan_of, with_monitor};
use crate::plan::model::{Field, Plan};
use std::f64::consts::{E, PI, SQRT_2};

/// How far the orders of these tests may be from the exact ones before they are refined.
const REACH: f64 = 1e-7;

fn refined(plan: &Plan, orders: &[f64]) -> Vec<f64> {
    let mut orders = orders.to_vec();
    let mut refiner = OrderRefiner::default();
    with_monitor(|monitor| refiner.make_room(plan, monitor)).unwrap();
    refiner.refine(plan, &mut orders, |_| REACH);
    orders
}

/// Checks that orders which are off by `errors` are refined to the last bits of `exact`, and then stay as they are.
fn check_refined(plan: &Plan, exact: &[f64], errors: &[f64]) {
    let near: Vec<_> = exact.iter().zip(errors).map(|(order, error)| order + error).collect();
    let found = refined(plan, &near);
    let is_exact = |(found, exact): (&f64, &f64)| (found - exact).abs() <= 16.0 * f64::EPSILON * exact;
    assert!(found.iter().zip(exact).all(is_exact), "{found:?} is not {exact:?}");
    assert_eq!(refined(plan, &found), found);
}

#[test]
fn an_order_covers_just_the_demand_up_to_the_next() {
    let plan = plan_of(1, 3, &[(0, Field::Demand, &[PI, E, SQRT_2])]);
    check_refined(&plan, &[PI + E, 0.0, SQRT_2], &[2e-8, 0.0, -5e-8]);
}

#[test]
fn an_order_at_its_capacity_passes_the_difference_to_an_earlier_one() {
    let plan = plan_of(1, 2, &[(0, Field::Demand, &[0.0, 4.0]), (0, Field::Capacity, &[E])]);
    check_refined(&plan, &[4.0 - E, E], &[3e-8, -1e-8]);
    assert_eq!(refined(&plan, &[4.0 - E, E + 1e-8])[1], E);
}

#[test]
fn an_order_in_packs_becomes_a_whole_number_of_them() {
    let plan = plan_of(1, 1, &[(0, Field::Demand, &[PI]), (0, Field::OrderMultiple, &[SQRT_2])]);
    check_refined(&plan, &[3.0 * SQRT_2], &[4e-8]);
}

#[test]
fn a_stage_buys_just_what_the_next_one_uses() {
    let plan = plan_of(2, 2, &[(1, Field::Demand, &[PI, E]), (1, Field::Usage, &[3.0])]);
    check_refined(&plan, &[3.0 * (PI + E), 0.0, PI, E], &[-2e-8, 0.0, 1e-8, -2e-8]);
}

#[test]
fn an_order_that_only_rounding_has_left_is_dropped() {
    let plan = plan_of(1, 2, &[(0, Field::Demand, &[PI, E])]);
    check_refined(&plan, &[PI + E, 0.0], &[-1e-8, 1e-8]);
}

#[test]
fn an_order_that_is_near_no_breakpoint_stays() {
    let plan = plan_of(1, 1, &[(0, Field::Demand, &[E])]);
    assert_eq!(refined(&plan, &[PI]), [PI]);
}
