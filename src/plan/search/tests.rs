//! Bounds the surplus of small plans, against values that were worked out by hand and against enumeration.

use super::surplus::{Surplus, SurplusCost, net_need};
use crate::plan::fixtures::{all_orders, legal_cost, plan_of, warehouse_and_shop, with_counted};
use crate::plan::model::{Field, Plan, PriceBreaks};

/// A plan's net need, its usual surplus, and the surplus that is always enough.
fn bounds_of(plan: &Plan) -> [i64; 3] {
    with_counted(plan, |scoped, monitor| {
        let surplus = Surplus::of(scoped, monitor).unwrap();
        [net_need(scoped, monitor).unwrap(), surplus.usual, surplus.most]
    })
}

/// Two stages with these packs and holding costs, a purchase price of 1, and a demand of 1 in one period.
fn two_packs(packs: [f64; 2], holding: [f64; 2]) -> Plan {
    let values: &[(_, _, &[f64])] = &[
        (0, Field::OrderMultiple, &[packs[0]]),
        (0, Field::HoldingCost, &[holding[0]]),
        (0, Field::UnitCost, &[1.0]),
        (1, Field::OrderMultiple, &[packs[1]]),
        (1, Field::HoldingCost, &[holding[1]]),
        (1, Field::Demand, &[1.0]),
    ];
    plan_of(2, 1, values)
}

#[test]
fn a_plan_with_no_order_rules_needs_no_surplus() {
    let plan = plan_of(1, 3, &[(0, Field::Demand, &[4.0, 5.0, 6.0]), (0, Field::Receipts, &[0.0, 0.0, 20.0])]);
    assert_eq!(bounds_of(&plan), [9, 0, 0]);
}

#[test]
fn the_last_order_leaves_less_than_its_critical_size_and_a_pack() {
    assert_eq!(bounds_of(&warehouse_and_shop()), [50, 20, 20]);

    let mut plan = plan_of(1, 1, &[(0, Field::MinimumOrder, &[30.0]), (0, Field::OrderMultiple, &[4.0])]);
    assert_eq!(bounds_of(&plan), [0, 34, 34]);
    plan.set_price_breaks(0, PriceBreaks::AllUnits, &[0.0, 100.0], &[2.0, 1.0]).unwrap();
    assert_eq!(bounds_of(&plan), [0, 104, 104]);
}

#[test]
fn cheap_holding_at_a_later_stage_allows_for_a_common_multiple_of_the_packs() {
    assert_eq!(bounds_of(&two_packs([5.0, 3.0], [1.0, 1.0])), [1, 8, 8]);
    // Each of two orders and two stocks may be 14 short of the common multiple, 15.
    assert_eq!(bounds_of(&two_packs([5.0, 3.0], [20.0, 0.0])), [1, 8, 56]);
}

#[test]
fn some_cheapest_orders_keep_within_every_bound_on_the_surplus() {
    let mut beyond_usual = 0;
    for packs in (1..=6).flat_map(|first| (1..=6).map(move |second| [first, second].map(f64::from))) {
        for holding in [[1.0, 1.0], [3.0, 2.0], [20.0, 0.0]] {
            let plan = two_packs(packs, holding);
            let priced = |orders: Vec<i64>| Some((legal_cost(&plan, &orders)?, orders[0]));
            let all_priced = all_orders(&plan, 40).into_iter().filter_map(priced);
            let (cost, bought) = all_priced.min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap();

            let [need, usual, most] = bounds_of(&plan);
            let surplus_cost = with_counted(&plan, |scoped, _| SurplusCost::of(scoped, need, usual));
            assert!(bought - need <= most.min(surplus_cost.affordable_surplus(cost)), "{packs:?}, {holding:?}");
            if bought - need > usual {
                assert!(surplus_cost.least_cost_beyond(bought - need - 1) <= cost, "{packs:?}, {holding:?}");
                beyond_usual += 1;
            }
        }
    }
    assert!(beyond_usual > 0);
}
