//! Very large beside very small costs, and quantities at the limit.

use crate::reference::chains::{chain, over_all_stocks};
use crate::reference::dice::{Dice, for_all};
use crate::reference::enumeration::{cheapest_flow, on_cycles};
use crate::reference::instance::{Cost, Instance, PLAIN_ORACLE};
use crate::reference::item::{assert_plan_costs, plan_of, solved};
use crate::reference::random_grids::{Variety, random_grid};
use crate::reference::stages::{over_all_totals, varied_stage, with_capacities};
use gridflow::Field::{Capacity, Demand, MinimumOrder, SafetyStock, Usage};
use gridflow::{ErrorKind, Grid, MAX_QUANTITY, Solver};

/// Setups and unit prices that no optimum would pay if it could help it.
const PROHIBITIVE: [(f64, f64); 3] = [(1e15, 0.0), (0.0, 1e12), (1e12, 1e-3)];

/// Makes the costs a thousand times smaller, and then some of them prohibitive.
fn spread_costs(dice: &mut Dice, instance: &mut Instance, is_spared: impl Fn(usize) -> bool) {
    let (dear_setup, dear_unit) = dice.pick(&PROHIBITIVE);
    let share = dice.pick(&[10, 30]);
    for arc in instance.arcs.iter_mut().filter(|arc| !is_spared(arc.head.0)) {
        let Cost::Linear { setup, unit } = arc.cost else { unreachable!() };
        if dice.chance(share) {
            arc.costing(dear_setup, dear_unit);
        } else {
            arc.costing(setup * 1e-3, unit.abs() * 1e-3);
        }
    }
}

fn keeps_the_optimum_of_a_chain(stages: usize, periods: usize, most: i64) {
    let generate = |dice: &mut Dice| {
        let mut chain = chain(dice, stages, periods, most);
        chain.complicate(dice, most, Variety::Linear);
        // The reference takes the supplier's row to be free.
        spread_costs(dice, &mut chain, |row| row == 0);
        chain
    };
    for_all(100, generate, |chain| {
        let expected = over_all_stocks(chain);
        chain.solve().assert_optimum(expected);
        chain.priced_by(PLAIN_ORACLE).solve().assert_optimum(expected);
    });
}

#[test]
fn prohibitive_costs_do_not_hide_the_optimum_of_one_stage() {
    keeps_the_optimum_of_a_chain(1, 24, 12);
}

#[test]
fn prohibitive_costs_do_not_hide_the_optimum_of_one_stage_with_lower_bounds_and_receipts() {
    let generate = |dice: &mut Dice| {
        let stage = varied_stage(dice, 2..=80, 4);
        let mut stage = if dice.chance(50) { with_capacities(dice, stage, 4) } else { stage };
        spread_costs(dice, &mut stage, |row| row == 0);
        stage
    };
    for_all(150, generate, |stage| stage.solve().assert_optimum(over_all_totals(stage)));
}

#[test]
fn vast_quantities_keep_the_optimum_of_one_stage_with_lower_bounds_and_receipts() {
    let generate = |dice: &mut Dice| {
        let stage = varied_stage(dice, 2..=80, 4);
        if dice.chance(50) { with_capacities(dice, stage, 4) } else { stage }
    };
    for_all(150, generate, |stage| {
        let solved = stage.scaled(3_000_000_000_001).solve();
        let offset = solved.rounding_offset;
        match over_all_totals(stage) {
            Some(optimum) => crate::reference::assert_close(solved.optimum().unwrap() + offset, optimum + offset),
            None => solved.assert_optimum(None),
        }
    });
}

#[test]
fn prohibitive_costs_do_not_hide_the_optimum_of_two_stages() {
    keeps_the_optimum_of_a_chain(2, 10, 8);
}

#[test]
fn prohibitive_costs_do_not_hide_the_optimum_of_three_stages() {
    keeps_the_optimum_of_a_chain(3, 7, 4);
}

#[test]
fn prohibitive_costs_do_not_hide_the_optimum_of_any_tiny_grid() {
    let generate = |dice: &mut Dice| {
        let shape = dice.pick(&[(2, 4), (3, 3), (3, 4)]);
        let mut instance = random_grid(dice, shape, 2, Variety::Linear);
        spread_costs(dice, &mut instance, |_| false);
        // Without lower bounds or negative prices, nothing needs to circle.
        instance.arcs.iter_mut().for_each(|arc| arc.lower = 0);
        instance
    };
    for_all(500, generate, |instance| instance.solve().assert_optimum(cheapest_flow(instance, 8)));
}

#[test]
fn quantities_up_to_the_limit_keep_the_optimum() {
    let generate = |dice: &mut Dice| {
        let shape = dice.pick(&[(2, 2), (2, 5), (3, 3), (3, 4)]);
        let mut instance = random_grid(dice, shape, 3, Variety::Linear);
        let cycles = on_cycles(&instance);
        for (arc, _) in instance.arcs.iter_mut().zip(cycles).filter(|(_, on_cycle)| *on_cycle) {
            arc.costing(dice.tenths(0, 9), dice.tenths(0, 3));
        }
        instance.arcs.iter_mut().for_each(|arc| arc.lower = 0);
        instance
    };
    for_all(300, generate, |instance| {
        let supply: i64 = instance.supplies.concat().iter().filter(|&&supply| supply > 0).sum();
        instance.scaled(MAX_QUANTITY / supply.max(1)).solve().assert_optimum(cheapest_flow(instance, supply));
    });
}

#[test]
fn one_unit_counts_beside_two_to_the_53rd() {
    for stages in 1..=3 {
        let mut chain = chain(&mut Dice::seeded(0), stages, 2, 1);
        chain.supplies.iter_mut().for_each(|row| row.fill(0));
        chain.send((0, 0), (stages, 1), MAX_QUANTITY);
        chain.arcs.iter_mut().for_each(|arc| _ = arc.costing(0.0, 0.0));
        for order in chain.orders().filter(|order| order.tail.0 == 0) {
            order.costing([3.0, 5.0][order.tail.1], 0.0).capacity = MAX_QUANTITY - 1;
        }
        chain.solve().assert_optimum(Some(8.0));
        chain.orders().for_each(|order| order.capacity = MAX_QUANTITY);
        chain.solve().assert_optimum(Some(3.0));
    }
}

#[test]
fn a_supply_past_the_limit_is_refused() {
    let refusal = Grid::new(1, 2).unwrap().set_supplies(&[MAX_QUANTITY + 1, -MAX_QUANTITY - 1]).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::TooLarge);
}

#[test]
fn a_vast_usage_needs_no_pack_to_be_counted_by() {
    let plan = plan_of(&[&[(MinimumOrder, &[4.25])], &[(Usage, &[1e12]), (Demand, &[2.5, 9.0, 3.25, 1e4])]]);
    let orders = assert_plan_costs(&plan, 0.0);
    assert_eq!(orders, [2.5e12, 9e12, 3.25e12, 1e16, 2.5, 9.0, 3.25, 1e4]);
}

#[test]
fn a_tiny_safety_stock_under_a_vast_shortage_is_missed_by_its_own_size() {
    let mut plan = plan_of(&[&[(Demand, &[1e9]), (SafetyStock, &[1e-7]), (Capacity, &[0.0])]]);
    plan.set_best_effort(true);
    let mut solver = Solver::new();
    solved(&plan, &mut solver);
    let amounts: Vec<_> = solver.exceptions().iter().map(|exception| exception.amount).collect();
    assert_eq!(amounts, [1e9, 1e-7]);
}
