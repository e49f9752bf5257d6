//! Plans with few periods or simple rules whose orders can have millions of sizes. Each is proved in little memory.

use crate::reference::coverage::Coverage;
use crate::reference::dice::{Dice, for_all};
use crate::reference::item::{Item, plan_of, solved, stage_of};
use crate::reference::{assert_close, solver};
use gridflow::Field::*;
use gridflow::{EndedBy, Field, Mechanism, Method, Plan, PriceBreaks, Status};

const MOST_BYTES: u64 = 50 << 20;

/// Returns the optimum, which has to be proved within `MOST_BYTES`.
fn small_optimum(plan: &Plan) -> f64 {
    let (outcome, ..) = solved(plan, &mut solver(Method::Automatic));
    assert_eq!(outcome.status, Status::Optimal);
    assert!(outcome.statistics.peak_bytes <= MOST_BYTES, "{outcome:?}");
    outcome.objective.unwrap()
}

fn add_supplier(plan: &mut Plan, fields: &[(Field, f64)]) {
    let row = plan.add_supplier().unwrap();
    fields.iter().for_each(|&(field, value)| plan.set(row, field, &[value]).unwrap());
}

/// The optimum is the one that HiGHS proves.
#[test]
fn packs_two_stages_before_small_vehicles() {
    let mut plan = plan_of(&[
        &[(SetupCost, &[50.0]), (OrderMultiple, &[48.0]), (HoldingCost, &[0.1]), (MaximumStock, &[196_085.0])],
        &[(SetupCost, &[50.0]), (UnitCost, &[1.02]), (OpeningStock, &[149_063.0])],
        &[
            (Capacity, &[78_391.0]),
            (VehicleSize, &[33.0]),
            (VehicleCost, &[400.0]),
            (Demand, &[47_791.0, 17_826.0, 14_436.0, 71_498.0]),
        ],
    ]);
    plan.set_price_breaks(0, PriceBreaks::AllUnits, &[0.0, 113_971.0], &[2.0, 1.9]).unwrap();
    assert_close(small_optimum(&plan), 2_098_558.56);
}

/// The maximum stock calls for two orders, which round the demand of 264,429 up to whole packs.
#[test]
fn a_supplier_with_small_vehicles_that_is_never_used() {
    let mut plan = plan_of(&[&[
        (Demand, &[70_827.0, 51_087.0, 31_546.0, 34_760.0, 59_398.0, 16_811.0]),
        (SetupCost, &[5000.0]),
        (OrderMultiple, &[6.0]),
        (HoldingCost, &[0.0]),
        (MaximumStock, &[136_971.0]),
        (UnitCost, &[2.0]),
    ]]);
    add_supplier(&mut plan, &[(UnitCost, 3.0), (VehicleSize, 33.0), (VehicleCost, 20.0)]);
    assert_close(small_optimum(&plan), 2.0 * 5000.0 + 2.0 * 264_432.0);
}

#[test]
fn pounds_from_one_supplier_and_dozens_of_kilograms_from_another() {
    // All quantities of the listing are in units of 1e-8 kilograms.
    const POUND: i64 = 45_359_237;
    const DOZEN: i64 = 1_200_000_000;
    const DEMAND: i64 = 100_000_000_000_000;
    let near_covers = |need: i64| {
        let cover = move |dozens: i64| {
            let pounds = ((need - dozens * DOZEN).max(0) + POUND - 1) / POUND;
            (dozens, pounds, dozens * DOZEN + pounds * POUND - need)
        };
        (0..=need / DOZEN + 1).map(cover).filter(|&(.., stock)| stock < 10_000)
    };
    let later: Vec<_> = near_covers(2 * DEMAND).collect();
    let pairs = near_covers(DEMAND).flat_map(|first| later.iter().map(move |&second| (first, second)));
    let possible = pairs.filter(|(first, second)| first.0 <= second.0 && first.1 <= second.1);
    let least_stock = possible.map(|(first, second)| first.2 + second.2).min().unwrap();
    assert!(least_stock < 10_000);

    let mut plan = plan_of(&[&[(Demand, &[1e6, 1e6]), (OrderMultiple, &[0.453_592_37])]]);
    add_supplier(&mut plan, &[(OrderMultiple, 12.0)]);
    // A pound has eight decimals, so the stock is right only to within 1e-6.
    assert!((small_optimum(&plan) - least_stock as f64 * 1e-8).abs() < 1e-6);
}

fn with_price_list(demands: &[f64], setup: f64, holding: f64, starts: Vec<f64>, prices: Vec<f64>) -> Item {
    let mut stage = stage_of(&[(Demand, demands), (SetupCost, &[setup]), (HoldingCost, &[holding])]);
    stage.breaks.push((PriceBreaks::AllUnits, starts, prices));
    Item { periods: demands.len(), tick: 1_000_000, stages: vec![stage] }
}

/// The optimum is that of a plain dynamic program over every stock up to 3,000.
#[test]
fn a_year_of_days_with_a_hundred_prices() {
    let demands: Vec<f64> = (0..365).map(|day| f64::from(20 + day * 7 % 31)).collect();
    let starts = (0..100).map(|place| f64::from(10 * place)).collect();
    let prices = (0..100).map(|place| 10.0 - 0.01 * f64::from(place)).collect();
    assert_close(small_optimum(&with_price_list(&demands, 200.0, 0.05, starts, prices).plan()), 126_418.75);
}

#[test]
fn long_price_lists_agree_with_a_search_of_all_orders() {
    let generate = |dice: &mut Dice| {
        let demands: Vec<f64> = (0..20).map(|_| dice.between(0, 20) as f64).collect();
        let step = dice.between(2, 5);
        let mut price = 10.0;
        let next_price = |_| {
            price -= dice.tenths(0, 2) / 10.0;
            price
        };
        let prices = (0..20).map(next_price).collect();
        let starts = (0..20).map(|place| (step * place) as f64).collect();
        with_price_list(&demands, dice.pick(&[0.0, 10.0, 60.0]), dice.tenths(0, 1), starts, prices)
    };
    let coverage = Coverage::default();
    for_all(40, generate, |item| {
        let solver = &mut solver(Method::Automatic);
        let (outcome, ..) = solved(&item.plan(), solver);
        assert_close(outcome.objective.unwrap(), item.optimum(500).unwrap());
        coverage.count(solver, outcome.statistics.ended_by);
    });
    coverage.assert_used(Mechanism::UsefulSources, 90);
}

/// Three stages whose packs and vehicles differ, with stock that is nearly free, so that many orders nearly tie.
fn plan_with_near_ties(dice: &mut Dice) -> Plan {
    let mut plan = Plan::new(3, 4).unwrap();
    for stage in 0..3 {
        let fields = [
            (SetupCost, dice.pick(&[10.0, 50.0])),
            (HoldingCost, dice.pick(&[0.001, 0.01])),
            (OrderMultiple, dice.pick(&[6.0, 10.0, 25.0, 48.0])),
            (VehicleSize, dice.pick(&[33.0, 70.0])),
            (VehicleCost, dice.pick(&[0.0, 20.0])),
        ];
        fields.into_iter().for_each(|(field, value)| plan.set(stage, field, &[value]).unwrap());
    }
    plan.set(2, Demand, &[(); 4].map(|()| dice.between(0, 5000) as f64)).unwrap();
    plan
}

/// These plans have too many stocks for the search of all orders. The zones share no arithmetic with the integer
/// search, so they serve as the reference.
#[test]
fn the_integer_search_agrees_with_the_zones() {
    let coverage = Coverage::default();
    for_all(40, plan_with_near_ties, |plan| {
        let [mut with_search, mut without] = [(); 2].map(|()| solver(Method::Automatic));
        without.switch_off(Mechanism::IntegerSearch);
        let [found, expected] = [&mut with_search, &mut without].map(|solver| solved(plan, solver).0);
        assert_eq!([found.status, expected.status], [Status::Optimal; 2]);
        assert_close(found.objective.unwrap(), expected.objective.unwrap());
        coverage.count(&with_search, found.statistics.ended_by);
    });
    coverage.assert_used(Mechanism::IntegerSearch, 30);
    coverage.assert_ended_by(EndedBy::Branching, 10);
}
