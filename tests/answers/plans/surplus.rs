//! Packs that share no divisor, so that a whole number of all of them is far more than a plan needs.

use crate::reference::assert_at_most;
use crate::reference::dice::{Dice, for_all};
use crate::reference::item::{Item, assert_plan_costs, plan_of, solved};
use gridflow::Field::*;
use gridflow::{Solver, Status};

#[test]
fn three_pack_sizes_with_vehicles_are_planned() {
    let shop: [(_, &[f64]); 4] =
        [(Demand, &[100.0; 26]), (OrderMultiple, &[35.0]), (VehicleSize, &[140.0]), (VehicleCost, &[30.0])];
    assert_plan_costs(&plan_of(&[&[(OrderMultiple, &[1000.0])], &[(OrderMultiple, &[144.0])], &shop]), 17470.0);
}

#[test]
fn so_are_they_where_some_stage_holds_stock_for_nothing() {
    for holdings in [[1.0, 1.0, 0.0], [0.0, 1.0, 0.5], [0.0; 3]] {
        let mut plan = plan_of(&[
            &[(OrderMultiple, &[1000.0])],
            &[(OrderMultiple, &[144.0])],
            &[(Demand, &[100.0; 4]), (OrderMultiple, &[35.0]), (VehicleSize, &[14.0]), (VehicleCost, &[30.0])],
        ]);
        (0..3).for_each(|stage| plan.set(stage, HoldingCost, &[holdings[stage]]).unwrap());
        assert_eq!(solved(&plan, &mut Solver::new()).0.status, Status::Optimal);
    }
}

#[test]
fn no_larger_surplus_is_cheaper() {
    let generate = |dice: &mut Dice| {
        let periods = dice.size(1, 3);
        let mut item = Item::random_whole(dice, 2, periods, 2).without(&[OrderMultiple, Capacity]);
        for stage in &mut item.stages {
            let multiples = (0..dice.pick(&[1, periods])).map(|_| dice.pick(&[7.0, 11.0, 13.0, 16.0]));
            stage.fields.push((OrderMultiple, multiples.collect()));
        }
        item.costs().for_each(|cost| *cost *= dice.pick(&[0.0, 0.01, 1.0, 100.0]));
        item
    };
    // The solver's orders are played out, so they may beat those that the reference can reach.
    for_all(100, generate, |item| {
        let (outcome, orders, _) = solved(&item.plan(), &mut Solver::new());
        let played = outcome.objective.map(|_| item.play(&orders).unwrap().0.iter().sum());
        assert_at_most(played.unwrap_or(f64::INFINITY), item.optimum(300).unwrap_or(f64::INFINITY));
    });
}

#[test]
fn sacks_in_pounds_fill_bags_in_kilos() {
    for (holding, cost) in [(1.0, 62.873_896), (2.0, 62.873_896), (0.5, 37.873_896)] {
        let shop: [(_, &[f64]); 3] = [(Demand, &[100.0; 2]), (OrderMultiple, &[25.0]), (HoldingCost, &[holding])];
        assert_plan_costs(&plan_of(&[&[(OrderMultiple, &[45.359_237])], &shop]), cost);
    }
}

#[test]
fn a_common_multiple_past_the_limit_is_refused_with_its_cause() {
    let shop: [(_, &[f64]); 3] = [(Demand, &[100.0; 2]), (OrderMultiple, &[25.0]), (HoldingCost, &[0.0])];
    let plan = plan_of(&[&[(OrderMultiple, &[45.359_237])], &shop]);
    let refusal = Solver::new().solve_plan(&plan, &mut [0.0; 4], &mut [0.0; 4]).unwrap_err();
    assert!(refusal.to_string().ends_with("give it a higher holding cost"), "{refusal}");
}

#[test]
fn a_pack_size_for_each_period_is_planned() {
    let multiples: Vec<_> = (10..36).map(f64::from).collect();
    for (holding, cost) in [(1.0, 273.0), (0.0, 0.0)] {
        let plan = plan_of(&[&[(OrderMultiple, &multiples)], &[(Demand, &[10.0]), (HoldingCost, &[holding])]]);
        assert_plan_costs(&plan, cost);
    }
}

#[test]
fn a_common_multiple_is_bought_where_that_is_cheapest() {
    for limit in [(HoldingCost, &[1e4][..]), (MaximumStock, &[0.0])] {
        let shop: [(_, &[f64]); 3] = [(Demand, &[1.0]), (OrderMultiple, &[97.0]), (HoldingCost, &[0.5])];
        let orders = assert_plan_costs(&plan_of(&[&[(OrderMultiple, &[101.0]), limit], &shop]), 4898.0);
        assert_eq!(orders, [9797.0; 2]);
    }
}

#[test]
fn a_plan_that_no_surplus_helps_is_infeasible() {
    let shop: [(_, &[f64]); 3] = [(Demand, &[10.0; 4]), (OrderMultiple, &[25.0]), (MaximumStock, &[5.0])];
    let plan = plan_of(&[&[(OrderMultiple, &[45.359_237]), (HoldingCost, &[3.0])], &shop]);
    assert_eq!(solved(&plan, &mut Solver::new()).0.status, Status::Infeasible);
}
