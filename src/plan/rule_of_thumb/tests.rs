//! Runs the rule of thumb on small plans, against orders that were worked out by hand.

use super::RuleOfThumb;
use crate::plan::fixtures::{plan_of, with_counted};
use crate::plan::model::{Field, Plan};

fn orders_for(plan: &Plan) -> Vec<i64> {
    let mut orders = vec![-1; plan.buffer_length()];
    with_counted(plan, |scoped, monitor| RuleOfThumb::default().order(scoped, &mut orders, monitor)).unwrap();
    orders
}

#[test]
fn a_lot_covers_the_economic_cycle_as_far_as_there_is_room() {
    // The economic order quantity is the root of 2 * 45 * 10 / 1, which is 30.
    let mut plan = plan_of(1, 6, &[(0, Field::Demand, &[10.0]), (0, Field::SetupCost, &[45.0])]);
    assert_eq!(orders_for(&plan), [30, 0, 0, 30, 0, 0]);
    plan.set(0, Field::MaximumStock, &[10.0]).unwrap();
    assert_eq!(orders_for(&plan), [20, 0, 20, 0, 20, 0]);
}

#[test]
fn a_lot_is_rounded_up_to_the_minimum_and_the_pack() {
    let values: &[(_, _, &[f64])] =
        &[(0, Field::Demand, &[5.0]), (0, Field::MinimumOrder, &[10.0]), (0, Field::OrderMultiple, &[4.0])];
    assert_eq!(orders_for(&plan_of(1, 4, values)), [12, 0, 12, 0]);
}

#[test]
fn what_a_capacity_leaves_over_is_ordered_earlier() {
    let plan = plan_of(1, 3, &[(0, Field::Demand, &[0.0, 0.0, 25.0]), (0, Field::Capacity, &[10.0])]);
    assert_eq!(orders_for(&plan), [5, 10, 10]);
}

#[test]
fn the_cheap_supplier_takes_over_once_it_can_deliver() {
    let values: &[(_, _, &[f64])] = &[
        (0, Field::Demand, &[30.0]),
        (0, Field::UnitCost, &[7.0]),
        (1, Field::UnitCost, &[4.0]),
        (1, Field::LeadTime, &[2.0]),
    ];
    assert_eq!(orders_for(&plan_of(1, 4, values)), [[30, 30, 0, 0], [30, 30, 0, 0]].concat());
}

#[test]
fn an_order_waits_for_the_stock_that_it_draws_on() {
    let plan = plan_of(2, 3, &[(0, Field::LeadTime, &[1.0]), (1, Field::Demand, &[10.0])]);
    assert_eq!(orders_for(&plan), [[20, 10, 0], [0, 20, 10]].concat());
}
