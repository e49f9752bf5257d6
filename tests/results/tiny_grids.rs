//! Tiny grids of every kind, against the enumeration of their flows.

use crate::reference::dice::for_all;
use crate::reference::enumeration::{cheapest_flow, is_on_endless_cycle, on_cycles};
use crate::reference::instance::Instance;
use crate::reference::random_grids::{Variety, tiny_grid};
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
    // Unpruned, four rows with cycles have too many states.
    let is_small = !has_cycles || instance.rows().min(instance.columns()) < 4;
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
