//! Plans in numbers that are no short decimals get the orders of the numbers that were meant.

use crate::reference::dice::{Dice, for_all};
use crate::reference::item::{Item, assert_plan_costs, plan_of, solved};
use crate::reference::solver;
use gridflow::Field::{self, *};
use gridflow::{ErrorKind, Method, Solver, Status};
use std::f64::consts::{E, PI, SQRT_2};

#[test]
fn three_thirds_make_one() {
    for total in [200.0, 100.0, 2e9, 2e10, 0.002, PI, 100.1 - 100.0] {
        let plan = plan_of(&[&[(Demand, &[total / 3.0; 3]), (OpeningStock, &[total]), (MinimumOrder, &[500.0])]]);
        assert_eq!(assert_plan_costs(&plan, total), [0.0; 3]);
    }
}

#[test]
fn twelve_twelfths_make_a_pack() {
    let plan = plan_of(&[&[(Demand, &[1.0]), (OrderMultiple, &[1.0 / 12.0])]]);
    assert_eq!(assert_plan_costs(&plan, 0.0), [1.0]);
}

#[test]
fn a_residue_is_nothing() {
    for residue in [0.3 - 0.1 - 0.2, 0.1 + 0.2 - 0.3, 1_000_000.3 - 1_000_000.1 - 0.2] {
        let plan = plan_of(&[&[(Demand, &[residue, 4.0]), (SetupCost, &[9.0]), (LeadTime, &[1.0 + residue])]]);
        assert_eq!(assert_plan_costs(&plan, 9.0), [4.0, 0.0]);
    }
}

#[test]
fn a_small_shortage_is_no_residue() {
    for shortage in [1e-6, 1e-7, PI * 1e-7] {
        let plan =
            plan_of(&[&[(Demand, &[200.0 / 3.0 + shortage]), (OpeningStock, &[200.0 / 3.0]), (SetupCost, &[9.0])]]);
        assert!((assert_plan_costs(&plan, 9.0)[0] - shortage).abs() < 1e-10);
    }
}

#[test]
fn a_capacity_that_just_suffices_does() {
    let demand: Vec<_> = (1..=365).map(|day| 1000.0 * f64::from(day).sqrt().fract() + E).collect();
    let orders = assert_plan_costs(&plan_of(&[&[(Demand, &demand), (Capacity, &demand), (SetupCost, &[2.0])]]), 730.0);
    assert_eq!(orders, demand);
}

#[test]
fn a_stock_that_is_on_both_its_limits_but_for_rounding_misses_neither() {
    let stock: &[(Field, &[f64])] =
        &[(OpeningStock, &[5.0 / 3.0 - 2e-16]), (Demand, &[2.0 / 3.0]), (SafetyStock, &[1.0]), (MaximumStock, &[0.0])];
    let mut plan = plan_of(&[stock]);
    assert_eq!(assert_plan_costs(&plan, 1.0), [0.0]);

    plan.set_best_effort(true);
    let mut solver = Solver::new();
    solved(&plan, &mut solver);
    assert_eq!(solver.exceptions(), []);
}

#[test]
fn a_conflict_is_explained_where_its_search_needs_a_coarser_unit() {
    let passing = SQRT_2 / 3.0;
    let mut demand = [passing; 8];
    demand[0] += 1.0 / 3.0;
    let plan = plan_of(&[
        &[
            (Demand, &[0.0, 5.0 / 3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]),
            (OpeningStock, &[1.0]),
            (LeadTime, &[2.0]),
            (MaximumStock, &[0.0]),
            (OrderMultiple, &[1.0 / 3.0]),
        ],
        &[
            (Demand, &demand),
            (Receipts, &[passing]),
            (OrderMultiple, &[4.0 / 3.0, 0.0, 0.0, 7.0 / 3.0, 0.0, 0.0, 0.0, 0.0]),
        ],
    ]);
    let mut solver = Solver::new();
    assert_eq!(solved(&plan, &mut solver).0.status, Status::Infeasible);
    assert!(solver.explanation().unwrap().to_string().starts_with("stage 1, period 0: "));
}

#[test]
fn orders_kept_to_six_places_are_priced() {
    let plan = plan_of(&[&[(Demand, &[100.0 / 3.0; 2]), (SetupCost, &[5.0])]]);
    let price = |orders: &[f64]| Solver::new().price_plan(&plan, orders, &mut [0.0; 2]);
    assert_eq!(price(&[33.333_333; 2]).unwrap().total(), 10.0);
    assert_eq!(price(&[33.333_3; 2]).unwrap_err().kind(), ErrorKind::Violation);
}

#[test]
fn orders_with_the_noise_of_another_solver_are_priced() {
    let plan = plan_of(&[&[(Demand, &[25.0; 2]), (SetupCost, &[5.0]), (MinimumOrder, &[50.0])]]);
    let costs = Solver::new().price_plan(&plan, &[49.999_999_98, 2e-8], &mut [0.0; 2]).unwrap();
    assert_eq!(costs.setups, 5.0);
}

/// An item in whole numbers, and the same one as another system might hold it.
#[derive(Debug)]
struct Twins {
    whole: Item,
    other: Item,
    /// What the quantities were multiplied by.
    factor: f64,
}

/// Removes a field, and returns its value in each period.
fn take_series(fields: &mut Vec<(Field, Vec<f64>)>, field: Field, periods: usize) -> Option<Vec<f64>> {
    let place = fields.iter().position(|set| set.0 == field)?;
    Some(fields.remove(place).1.into_iter().cycle().take(periods).collect())
}

fn twins(dice: &mut Dice) -> Twins {
    let (stages, periods, most) = dice.pick(&[(1, 3, 3), (1, 8, 6), (1, 30, 40), (2, 4, 3), (2, 8, 9), (3, 4, 3)]);
    let mut whole = Item::random_whole(dice, stages, periods, most);
    // Where optima tie, any amount between them would be right.
    for fields in whole.stages.iter_mut().map(|stage| &mut stage.fields) {
        for (field, default) in [(UnitCost, 0.0), (HoldingCost, 1.0)] {
            let values = take_series(fields, field, periods).unwrap_or(vec![default; periods]);
            fields.push((field, values));
        }
    }
    whole.costs().for_each(|cost| *cost += dice.between(1, 999) as f64 * 1e-5);
    let prohibitive = if stages * periods < 16 { dice.pick(&[0, 0, 15]) } else { 0 };
    whole.costs().filter(|_| dice.chance(prohibitive)).for_each(|cost| *cost = 1e15);
    let factor =
        dice.pick(&[1.0 / 3.0, 10.0 / 7.0, 0.453_592_37, 1.0 / 0.453_592_37, 0.25, 1.0, PI, 1e4 * E, 1e-3 / 3.0]);
    let mut other = whole.clone();
    for stage in &mut other.stages {
        for (field, values) in &mut stage.fields {
            values.iter_mut().for_each(|value| match field {
                LeadTime | SetupCost | VehicleCost => {}
                UnitCost | HoldingCost | BacklogCost => *value /= factor,
                _ => *value = *value * 0.1 * factor * 10.0,
            });
        }
        for (_, starts, prices) in &mut stage.breaks {
            starts.iter_mut().for_each(|start| *start *= factor);
            prices.iter_mut().for_each(|price| *price /= factor);
        }
    }
    Twins { whole, other, factor }
}

/// Adds numbers that change nothing, but leave the plan, its rules or its packs without a common measure.
fn spoil_measure(dice: &mut Dice, twins: &mut Twins) {
    let periods = twins.other.periods;
    let fields = &mut twins.other.stages.last_mut().unwrap().fields;
    let is_set = |fields: &[(Field, Vec<f64>)], field| fields.iter().any(|set| set.0 == field);
    let passing: Vec<_> = (0..periods).map(|_| twins.factor * (dice.between(2, 999) as f64).sqrt()).collect();
    for field in [Demand, Receipts] {
        let old = take_series(fields, field, periods).unwrap_or(vec![0.0; periods]);
        fields.push((field, passing.iter().zip(old).map(|(more, old)| old + more).collect()));
    }
    if dice.chance(40) && !is_set(fields, Capacity) {
        fields.push((Capacity, vec![1e4 * SQRT_2 * twins.factor]));
    }
    // A pack for a period that is closed.
    let closed = fields.iter().find(|set| set.0 == Capacity).and_then(|set| set.1.iter().position(|&most| most == 0.0));
    let multiples = fields.iter_mut().find(|set| set.0 == OrderMultiple).filter(|_| twins.factor < 10.0);
    if let Some((closed, (_, multiples))) = closed.zip(multiples) {
        *multiples = multiples.iter().copied().cycle().take(periods).collect();
        multiples[closed] = 0.7 * SQRT_2 * twins.factor;
    }
}

fn assert_same_plan(Twins { whole, other, factor }: &Twins) {
    let mut solver = solver(Method::Automatic);
    let (expected, ..) = solved(&whole.plan(), &mut solver);
    let (outcome, orders, stock) = solved(&other.plan(), &mut solver);
    assert_eq!(outcome.status, expected.status);
    if outcome.status == Status::Infeasible {
        return assert!(solver.explanation().is_some());
    }
    let assert_optimal = |cost: f64| {
        let optimum = expected.objective.unwrap();
        assert!((cost - optimum).abs() <= 1e-8 * optimum + 1e-8, "{cost} is not {optimum}, with {orders:?}");
    };
    assert_optimal(outcome.objective.unwrap());
    assert_optimal(solver.price_plan(&other.plan(), &orders, &mut vec![0.0; orders.len()]).unwrap().total());

    // Beside a prohibitive cost that has to be paid, all other choices tie.
    if expected.objective > Some(1e12) {
        return;
    }
    let in_whole_numbers: Vec<_> = orders.iter().map(|order| (order / factor).round()).collect();
    let (parts, whole_stock) = whole.play(&in_whole_numbers).expect("the orders keep the rules");
    assert_optimal(parts.iter().sum());
    for (found, meant) in orders.iter().chain(&stock).zip(in_whole_numbers.iter().chain(&whole_stock)) {
        assert!((found - meant * factor).abs() <= 1e-6, "{found} is not {meant} times {factor}");
    }
    assert!(orders.iter().zip(&in_whole_numbers).all(|(&found, &meant)| meant > 0.0 || found == 0.0), "{orders:?}");
}

#[test]
fn a_plan_in_any_unit_costs_what_its_twin_in_whole_numbers_does() {
    for_all(1000, twins, assert_same_plan);
}

#[test]
fn so_does_a_plan_without_a_common_measure() {
    let generate = |dice: &mut Dice| {
        let mut twins = twins(dice);
        spoil_measure(dice, &mut twins);
        twins
    };
    for_all(1000, generate, assert_same_plan);
}
