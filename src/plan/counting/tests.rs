//! Chooses units and counts small plans, against values that were worked out by hand or by enumeration.

use super::{CountedRules, OrderCost, in_best_unit};
use crate::error::error;
use crate::plan::fixtures::{plan_of, warehouse_and_shop, with_counted};
use crate::plan::model::{Field, Plan, PlanCosts, PriceBreaks};
use crate::plan::quantity::{Counting, Unit};
use std::f64::consts::{E, PI, SQRT_2};

fn counting_of(plan: &Plan) -> Counting {
    in_best_unit(plan, Ok).unwrap()
}

fn with_demand(demand: &[f64]) -> Plan {
    plan_of(1, demand.len(), &[(0, Field::Demand, demand)])
}

#[test]
fn quantities_with_a_common_measure_are_counted_exactly() {
    for (demand, unit) in [([20.0, 30.0], 1.0), ([0.75, 2.5], 0.25), ([200.0 / 3.0, 100.0], 100.0 / 3.0)] {
        let counting = counting_of(&with_demand(&demand));
        assert_eq!((counting.unit.quantity(1), counting.slack), (unit, 0), "{demand:?}");
    }
}

#[test]
fn a_rising_price_keeps_the_last_place_as_the_unit() {
    let mut plan = with_demand(&[0.75, 2.5]);
    plan.set_price_breaks(0, PriceBreaks::AllUnits, &[0.0, 1.0], &[3.0, 4.0]).unwrap();
    assert_eq!(counting_of(&plan).unit, Unit::last_place(2));
}

#[test]
fn a_usage_puts_all_stages_in_the_finest_unit() {
    let plan = plan_of(2, 1, &[(0, Field::Demand, &[3.0]), (1, Field::Demand, &[2.0]), (1, Field::Usage, &[4.0])]);
    let projected = |stage| with_counted(&plan, |scoped, _| scoped.cells_of(stage).next().unwrap().projected);
    assert_eq!([projected(0), projected(1)], [-3, -8]);
}

#[test]
fn quantities_with_no_common_measure_get_a_fine_unit_that_divides_the_pack() {
    let plan = plan_of(1, 2, &[(0, Field::Demand, &[PI, E]), (0, Field::OrderMultiple, &[SQRT_2])]);
    let counting = counting_of(&plan);
    assert!(counting.slack > 0);

    // The turnover and one pack make from 2^50 to 2^51 units.
    assert!((1 << 50..=1 << 51).contains(&counting.unit.count(PI + E + SQRT_2)));
    assert_eq!(counting.count_rule(3.0 * SQRT_2), 3 * counting.count_rule(SQRT_2));
    assert_eq!(counting.drift(), 0);
}

#[test]
fn a_fine_unit_that_is_too_small_gives_way_to_a_coarser_one() {
    let mut units = Vec::new();
    let result = in_best_unit(&with_demand(&[PI, E]), |counting| {
        units.push(counting.unit.quantity(1));
        if units.len() < 3 { Err(error!(TooLarge, "too many units").into()) } else { Ok(()) }
    });
    assert!(result.is_ok());
    assert_eq!([(units[1] / units[0]).round(), (units[2] / units[1]).round()], [16.0, 16.0]);
}

#[test]
fn safety_stock_waits_for_the_first_purchase_unless_best_effort_is_on() {
    let stock_and_floors = |plan: &Plan| -> Vec<_> {
        with_counted(plan, |scoped, _| scoped.cells_of(1).map(|cell| (cell.projected, cell.floor)).collect())
    };
    let mut plan = warehouse_and_shop();
    assert_eq!(stock_and_floors(&plan), [(5, 0), (-15, 5), (-45, 5)]);
    plan.set_best_effort(true);
    assert_eq!(stock_and_floors(&plan), [(5, 5), (-15, 5), (-45, 5)]);
}

#[test]
fn rounding_up_gives_the_next_legal_order_or_else_the_largest() {
    for (minimum, multiple) in (0..8).flat_map(|minimum| (1..6).map(move |multiple| (minimum, multiple))) {
        for capacity in 0..14 {
            let rules = CountedRules { minimum, multiple, capacity };
            let legal = || (minimum.max(1)..=capacity).filter(|size| size % multiple == 0);
            let largest = legal().max().unwrap_or(0);
            assert_eq!(rules.largest(), largest, "{rules:?}");
            for size in 1..16 {
                let next = legal().find(|&order| order >= size);
                assert_eq!(rules.rounded_up(size), next.unwrap_or(largest), "{size} under {rules:?}");
            }
        }
    }
}

#[test]
fn price_breaks_apply_to_each_tier_or_to_all_units() {
    for (kind, purchases) in [(PriceBreaks::Incremental, 1160.0), (PriceBreaks::AllUnits, 960.0)] {
        let mut plan = plan_of(1, 1, &[(0, Field::VehicleSize, &[50.0]), (0, Field::VehicleCost, &[7.0])]);
        plan.set_price_breaks(0, kind, &[0.0, 100.0], &[10.0, 8.0]).unwrap();
        let mut costs = PlanCosts::default();
        let next_unit = OrderCost::of(&plan, 0, 0, Counting::default()).add(120, &mut costs);
        assert_eq!((costs.purchases, costs.vehicles, next_unit), (purchases, 21.0, 8.0));
    }
}
