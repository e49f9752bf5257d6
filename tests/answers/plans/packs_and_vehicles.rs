//! Orders of many packs and many vehicles.

use crate::reference::coverage::Coverage;
use crate::reference::dice::{Dice, for_all};
use crate::reference::item::{Item, Stage, assert_plan_costs, plan_of, solved, stage_of};
use crate::reference::{assert_close, solver};
use gridflow::Field::*;
use gridflow::{EndedBy, Mechanism, Method, Plan, PriceBreaks, Status};

/// Each stage may have packs, vehicles that are small or large beside its orders, a minimum and a capacity.
fn loaded_item(dice: &mut Dice, stages: usize, periods: usize, most: i64) -> Item {
    let mut stage = |index: usize| {
        let setup = dice.pick(&[0.0, 3.0, 10.0, 30.0]) * most as f64;
        let mut fields = vec![(SetupCost, vec![setup]), (HoldingCost, vec![index as f64 + dice.tenths(1, 2)])];
        let rules = [
            (60, OrderMultiple, 2, 7),
            (70, VehicleSize, 2, 9),
            (25, MinimumOrder, 2, 2 * most),
            (25, Capacity, 2 * most, 4 * most),
        ];
        for (percent, field, least, greatest) in rules {
            if dice.chance(percent) {
                let count = if dice.chance(15) { periods } else { 1 };
                fields.push((field, (0..count).map(|_| dice.between(least, greatest) as f64).collect()));
            }
        }
        fields.push((VehicleCost, vec![dice.pick(&[0.5, 4.0, 25.0])]));
        Stage { fields, breaks: Vec::new() }
    };
    let mut item = Item { periods, tick: 1_000_000, stages: (0..stages).map(&mut stage).collect() };

    let shop = &mut item.stages[stages - 1];
    shop.fields.push((Demand, (0..periods).map(|_| dice.between(0, most) as f64).collect()));
    if dice.chance(25) {
        shop.fields.push((BacklogCost, vec![dice.tenths(2, 9)]));
    }
    item
}

fn optimum_of(item: &Item, method: Method) -> Option<f64> {
    let (outcome, orders, _) = solved(&item.plan(), &mut solver(method));
    assert_eq!(outcome.status, if outcome.objective.is_some() { Status::Optimal } else { Status::Infeasible });
    outcome.objective.inspect(|&cost| assert_close(item.play(&orders).unwrap().0.iter().sum(), cost))
}

#[track_caller]
fn assert_same(found: Option<f64>, expected: Option<f64>) {
    assert_eq!(found.is_some(), expected.is_some());
    assert_close(found.unwrap_or(0.0), expected.unwrap_or(0.0));
}

#[test]
fn loaded_plans_agree_with_a_search_of_all_orders() {
    for (cases, stages, periods, most, limit) in [(100, 1, 16, 40, 800), (40, 2, 8, 12, 140), (12, 3, 5, 5, 50)] {
        for_all(
            cases,
            |dice| loaded_item(dice, stages, periods, most),
            |item| assert_same(optimum_of(item, Method::Automatic), item.optimum(limit)),
        );
    }
}

/// These plans have too many stocks for the search of all orders. Branching shares no pruning with the zones, apart from
/// the messages' own, so it serves as the reference.
#[test]
fn the_zones_agree_with_branching_on_longer_plans() {
    let coverage = Coverage::default();
    for_all(
        40,
        |dice| loaded_item(dice, 3, 12, 30),
        |item| {
            let [mut with_zones, mut without] = [(); 2].map(|()| solver(Method::Automatic));
            without.switch_off(Mechanism::Zones);
            let [found, expected] = [&mut with_zones, &mut without].map(|solver| solved(&item.plan(), solver).0);
            assert_eq!(found.status, expected.status);
            assert_same(found.objective, expected.objective);
            coverage.count(&with_zones, found.statistics.ended_by);
        },
    );
    coverage.assert_ended_by(EndedBy::Zones, 50);
}

/// The messages charge some dead freight, so a zone's score may hold freight that its relaxed cost leaves out. The
/// freight that no flow can avoid may only be added to the least cost, and not to that of the zone with the best score.
#[test]
fn unavoidable_freight_is_not_counted_twice() {
    let capacities = [
        stage_of(&[(SetupCost, &[2.0]), (HoldingCost, &[0.0]), (UnitCost, &[0.0, 1.0, 0.0]), (Capacity, &[151.0])]),
        stage_of(&[
            (HoldingCost, &[0.5]),
            (UnitCost, &[2.0, 0.0, 0.0]),
            (VehicleSize, &[4.0]),
            (VehicleCost, &[14.0]),
            (Capacity, &[72.0]),
            (Demand, &[49.0, 3.0, 43.0]),
        ]),
    ];
    let two_fleets = [
        stage_of(&[
            (SetupCost, &[5.0]),
            (HoldingCost, &[0.0]),
            (UnitCost, &[1.0, 3.0, 0.0]),
            (VehicleSize, &[3.0]),
            (VehicleCost, &[6.0]),
        ]),
        stage_of(&[(HoldingCost, &[0.5]), (VehicleSize, &[4.0]), (VehicleCost, &[9.0]), (Demand, &[25.0, 5.0, 32.0])]),
    ];
    for (stages, cost) in [(capacities, 442.5), (two_fleets, 310.5)] {
        let item = Item { periods: 3, tick: 1_000_000, stages: stages.into() };
        assert_same(item.optimum(100), Some(cost));
        assert_plan_costs(&item.plan(), cost);
    }
}

/// Seven stages are too many for the zones.
#[test]
fn so_do_branching_and_the_papers_method() {
    for_all(
        30,
        |dice| loaded_item(dice, 2, 6, 12),
        |item| {
            let expected = optimum_of(item, Method::Automatic);
            assert_same(optimum_of(item, Method::Paper), expected);

            let mut deep = item.clone();
            let idle = stage_of(&[(HoldingCost, &[50.0])]);
            deep.stages.splice(0..0, vec![idle; 5]);
            assert_same(optimum_of(&deep, Method::Automatic), expected);
        },
    );
}

fn boxed_plan(scale: f64, box_size: f64) -> Plan {
    let demand = |t: usize| scale * (20_000 + (t as i64 * 37 % 11 - 5) * 2000) as f64 + (t % 7) as f64;
    let demands: Vec<f64> = (0..12).map(demand).collect();
    let box_cost = box_size / 4.0;
    plan_of(&[&[
        (Demand, &demands),
        (SetupCost, &[300.0]),
        (HoldingCost, &[0.05]),
        (VehicleSize, &[box_size]),
        (VehicleCost, &[box_cost]),
    ]])
}

#[test]
fn a_thousand_boxes_a_period_are_planned() {
    assert_plan_costs(&boxed_plan(1.0, 24.0), 61_113.9);
}

/// Whole boxes that are added to each period's demand change nothing but the freight.
#[test]
fn so_are_a_billion_in_no_more_memory() {
    let [few, many] =
        [4.0, 1_000_000.0].map(|scale| solved(&boxed_plan(scale, 24.0), &mut solver(Method::Automatic)).0);
    let more_units = (1_000_000.0 - 4.0) * 230_000.0;
    assert_eq!([few.status, many.status], [Status::Optimal; 2]);
    assert_close(many.objective.unwrap(), few.objective.unwrap() + more_units / 4.0);
    assert!(many.statistics.peak_bytes <= 2 * few.statistics.peak_bytes, "{many:?}");
}

#[test]
fn with_free_stock_only_the_last_box_has_room() {
    let mut plan = boxed_plan(100.0, 24.0);
    plan.set(0, SetupCost, &[0.0]).unwrap();
    plan.set(0, HoldingCost, &[0.0]).unwrap();
    for capacity in [f64::INFINITY, 2_400_101.0] {
        plan.set(0, Capacity, &[capacity]).unwrap();
        assert_plan_costs(&plan, 6.0 * f64::from(23_000_031_u32.div_ceil(24)));
    }
}

/// Setups are dear, so most orders are at the capacity or at the full load under it.
#[test]
fn a_capacity_may_cut_the_last_vehicle_short() {
    let item = |dice: &mut Dice| {
        let fields = vec![
            (Demand, (0..12).map(|_| dice.between(10, 40) as f64).collect()),
            (SetupCost, vec![300.0]),
            (HoldingCost, vec![dice.tenths(1, 3)]),
            (Capacity, vec![dice.between(40, 70) as f64]),
            (VehicleSize, vec![dice.between(2, 6) as f64]),
            (VehicleCost, vec![dice.pick(&[4.0, 25.0, 60.0])]),
        ];
        Item { periods: 12, tick: 1_000_000, stages: vec![Stage { fields, breaks: Vec::new() }] }
    };
    for_all(60, item, |item| assert_same(optimum_of(item, Method::Automatic), item.optimum(600)));
}

#[test]
fn vehicles_of_one_unit_are_a_price() {
    assert_plan_costs(&boxed_plan(1000.0, 1.0), 12.0 * 300.0 + 230_000_031.0 / 4.0);
}

/// With no other limit, packs only round up the need so far. That need is a plan with no rules.
#[test]
fn small_packs_under_level_demand_are_planned() {
    let need = |periods: u32| f64::from((5000 * periods).next_multiple_of(12));
    let demands: Vec<f64> = (0..52).map(|period| need(period + 1) - need(period)).collect();
    let rounding: f64 = (1..=52).map(|periods| need(periods) - f64::from(5000 * periods)).sum();
    let depot: [(_, &[f64]); 2] = [(SetupCost, &[4000.0]), (HoldingCost, &[0.05])];
    let cost = 114_518.0;
    assert_plan_costs(
        &plan_of(&[&depot, &[(Demand, &demands), (SetupCost, &[2000.0]), (HoldingCost, &[0.1])]]),
        cost - 0.1 * rounding,
    );

    let shop: [(_, &[f64]); 4] =
        [(Demand, &[5000.0; 52]), (SetupCost, &[2000.0]), (HoldingCost, &[0.1]), (OrderMultiple, &[12.0])];
    assert_plan_costs(&plan_of(&[&depot, &shop]), cost);
}

#[test]
fn discounts_behind_a_capacity_are_planned() {
    let demands = [3991, 7520, 5017, 31, 447, 5005, 4535, 5948, 877, 7201, 3006, 1372].map(f64::from);
    let mut plan = plan_of(&[
        &[(SetupCost, &[200.0]), (HoldingCost, &[0.5]), (Capacity, &[16_000.0])],
        &[(SetupCost, &[200.0]), (HoldingCost, &[0.0]), (SafetyStock, &[2000.0]), (Demand, &demands)],
    ]);
    plan.set_price_breaks(1, PriceBreaks::AllUnits, &[0.0, 8000.0, 20_000.0], &[10.0, 9.5, 9.0]).unwrap();
    assert_plan_costs(&plan, 434_420.5);
}

#[test]
fn packs_before_free_stock_are_planned() {
    let demands = [7801, 6686, 1926, 4110, 1278, 2545, 5021, 6896, 2544, 3729, 5871, 1683].map(f64::from);
    let plan = plan_of(&[
        &[(SetupCost, &[500.0]), (HoldingCost, &[0.5]), (OrderMultiple, &[24.0])],
        &[(SetupCost, &[500.0]), (HoldingCost, &[0.0]), (Capacity, &[16_000.0]), (Demand, &demands)],
    ]);
    assert_plan_costs(&plan, 4000.0);
}
