//! Tiny grids of every kind, against the enumeration of their flows.

use crate::reference::dice::{Dice, for_all};
use crate::reference::enumeration::{cheapest_flow, is_on_endless_cycle, on_cycles};
use crate::reference::instance::{Cost, Instance, Pricing};
use crate::reference::random_grids::{Variety, random_grid, tiny_grid};
use crate::reference::spanning_trees::cheapest_extreme_point;
use crate::reference::{assert_at_most, solver};
use gridflow::{Explanation, Method, Status};

/// Enumeration lets this much circle, beyond what the supplies and lower bounds force.
const CIRCLING: i64 = 3;

fn agrees_with_enumeration(instance: &Instance) {
    let has_cycles = on_cycles(instance).contains(&true);
    let supply: i64 = instance.supplies.concat().iter().filter(|&&supply| supply > 0).sum();
    let forced: Vec<_> = instance.arcs.iter().map(|arc| arc.lower).collect();
    let ceiling = if has_cycles { forced.iter().copied().fold(supply, i64::max) + CIRCLING } else { supply };
    let cheapest = cheapest_flow(instance, ceiling);
    let endless: Vec<_> = instance.arcs.iter().filter(|arc| is_on_endless_cycle(instance, arc)).collect();
    // Unpruned, a grid of over 3 x 3 with cycles has too many states.
    let is_small = !has_cycles || instance.rows().min(instance.columns()) < 3 || instance.vertices().count() <= 9;
    for method in [Method::Automatic].into_iter().chain(is_small.then_some(Method::Paper)) {
        let mut solver = solver(method);
        let solved = instance.solve_on(&mut solver);
        if let Some(&Explanation::Cycle(named)) = solver.explanation() {
            assert_eq!((solved.outcome.status, solved.outcome.bound), (Status::Unbounded, f64::NEG_INFINITY));
            assert!(endless.iter().any(|arc| arc.id() == named), "{named} is on no endless cycle");
            let has_flow = cheapest.or_else(|| cheapest_flow(instance, supply + forced.iter().sum::<i64>())).is_some();
            assert!(has_flow, "an infeasible grid is called unbounded");
        } else if solved.flows.iter().any(|&flow| flow > ceiling) {
            // The flow is checked, so it can only be wrong by costing too much.
            assert_at_most(solved.optimum().unwrap(), cheapest.unwrap_or(f64::INFINITY));
        } else {
            solved.assert_optimum(cheapest);
        }
        assert!(endless.is_empty() || solved.outcome.objective.is_none(), "an endless cycle was missed");
    }
}

#[test]
fn setups_and_unit_prices_agree_with_enumeration() {
    for_all(500, |dice| tiny_grid(dice, Variety::Linear), agrees_with_enumeration);
}

#[test]
fn concave_costs_agree_with_enumeration() {
    for_all(500, |dice| tiny_grid(dice, Variety::Concave), agrees_with_enumeration);
}

#[test]
fn costs_of_any_shape_agree_with_enumeration() {
    for_all(500, |dice| tiny_grid(dice, Variety::Piecewise), agrees_with_enumeration);
}

#[test]
fn order_rules_agree_with_enumeration() {
    for_all(500, |dice| tiny_grid(dice, Variety::OrderRules), agrees_with_enumeration);
}

/// Quantities share no divisor, setups grow with them, and no price is negative.
fn with_large_quantities(dice: &mut Dice, variety: Variety) -> Instance {
    let shape = dice.pick(&[(2, 3), (2, 5), (3, 3), (3, 4)]);
    let amount = dice.pick(&[1000, 1_000_000, 1_000_000_000_000]);
    let most_arcs = shape.0 * shape.1 + if variety > Variety::Concave { 3 } else { 5 };
    let mut instance = random_grid(dice, shape, amount, variety);
    while instance.arcs.len() > most_arcs {
        instance = random_grid(dice, shape, amount, variety);
    }
    let raise = |prices: &mut [f64]| prices.iter_mut().for_each(|price| *price += 3.0);
    for arc in &mut instance.arcs {
        arc.multiple = 1;
        arc.pricing = if arc.pricing == Pricing::Shapeless { Pricing::BuiltIn } else { arc.pricing };
        match &mut arc.cost {
            Cost::Linear { setup, unit } | Cost::Power { setup, unit, .. } => {
                *setup *= amount as f64;
                *unit = unit.abs();
            }
            Cost::Tiered { prices, .. } => raise(prices),
            Cost::Piecewise { fixed, prices, .. } => {
                fixed.iter_mut().for_each(|fixed| *fixed = fixed.abs() * amount as f64);
                raise(prices);
            }
        }
    }
    instance
}

#[test]
fn large_quantities_agree_with_the_list_of_extreme_points() {
    for variety in [Variety::Concave, Variety::OrderRules] {
        for_all(
            200,
            |dice| with_large_quantities(dice, variety),
            |instance| {
                instance.solve().assert_optimum(cheapest_extreme_point(instance));
            },
        );
    }
}
