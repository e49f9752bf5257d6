//! Which items form a part, and that parts which a plan could state get the plan's answer.

use super::{item_of, network_of};
use crate::reference::assert_close;
use crate::reference::dice::{Dice, for_all};
use crate::reference::item;
use crate::reference::network::{PlainNetwork, solved};
use crate::reference::supply::Supply;
use gridflow::Field::*;
use gridflow::{ErrorKind, Explanation, Network, PriceBreaks, ResourceField, Solver, Status};

/// A few chains of the same periods and the same setting of best effort, and a lookahead.
fn chains(dice: &mut Dice) -> (Vec<Supply>, usize) {
    let (count, periods, is_best_effort) = (dice.size(1, 3), dice.size(1, 5), dice.chance(40));
    let chain = |dice: &mut Dice| {
        let (stages, suppliers) = (dice.size(1, 3), dice.size(0, 2));
        let mut chain = Supply { is_best_effort, ..Supply::random(dice, stages, suppliers, periods, 4) };
        if dice.chance(70) {
            chain.rows = chain.rows.without(&[LeadTime, Capacity, MaximumStock]);
        }
        (1..stages).for_each(|stage| chain.set(stage, Usage, &[dice.pick(&[1.0, 2.0, 0.5])]));
        chain
    };
    ((0..count).map(|_| chain(dice)).collect(), dice.pick(&[0, 0, 3]))
}

#[test]
fn lone_items_and_chains_get_the_proved_optima_of_their_plans() {
    for_all(600, chains, |(chains, lookahead)| {
        let Supply { is_best_effort, ref rows, .. } = chains[0];
        let mut plain = PlainNetwork { periods: rows.periods, is_best_effort, ..PlainNetwork::default() };
        let mut optimum = Some(0.0);
        for chain in chains {
            plain.add_chain(chain);
            let mut plan = chain.plan();
            plan.set_lookahead(*lookahead).unwrap();
            let mut solver = Solver::new();
            let outcome = item::solved(&plan, &mut solver).0;
            let has_other_goals = chain.stages > 1 || plan.get(0, BacklogCost).unwrap().any(f64::is_finite);
            if outcome.status == Status::WithinGap || (has_other_goals && !solver.exceptions().is_empty()) {
                return;
            }
            optimum = optimum.zip(outcome.objective).map(|(sum, cost)| sum + cost);
        }

        let mut network = plain.network();
        network.set_lookahead(*lookahead).unwrap();
        let mut solver = Solver::new();
        let (outcome, orders, _) = solved(&network, &mut solver);
        let Some(optimum) = optimum else {
            assert_eq!(outcome.status, Status::Infeasible);
            return assert!(matches!(solver.explanation(), Some(Explanation::Network(_))));
        };
        assert_eq!(outcome.status, Status::Optimal);
        assert_close(outcome.objective.unwrap(), optimum);
        assert!((outcome.bound - optimum).abs() < 1e-6, "{outcome:?}");
        assert!(*lookahead > 0 || plain.play(&orders).is_some());
    });
}

#[test]
fn a_resource_with_no_cost_and_no_limit_joins_nothing_and_still_has_its_load() {
    let fields: &[(_, &[f64])] = &[(Demand, &[2.0]), (SetupCost, &[10.0])];
    let mut network = network_of(&[fields, fields]);
    let meter = network.add_resource().unwrap();
    (0..2).for_each(|item| network.set_load(item, 0, meter, 1.0, 1.0).unwrap());

    let mut solver = Solver::new();
    let outcome = solved(&network, &mut solver).0;
    assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(32.0)));
    assert_eq!(solver.network_report().unwrap().resource_use(meter).unwrap()[0].load, 14.0);
}

#[test]
fn the_proof_of_a_plan_is_not_claimed_where_the_network_allows_better_orders() {
    // A plan orders 9 and 1, but orders of 9.5 and 0.5 hold less.
    let mut plan = item_of(&[(Demand, &[0.0, 0.0, 10.0])]);
    plan.set_price_breaks(0, PriceBreaks::AllUnits, &[0.0, 10.0], &[0.0, 50.0]).unwrap();
    let mut network = Network::new(3).unwrap();
    network.add_item(&plan).unwrap();

    let outcome = solved(&network, &mut Solver::new()).0;
    assert_eq!(Solver::new().price_network(&network, &[0.0, 0.5, 9.5], &mut [0.0; 3]), Ok(0.5));
    assert!(outcome.objective.unwrap() <= 1.0 && outcome.bound <= 0.5, "{outcome:?}");
}

#[test]
fn a_chain_that_is_too_long_for_a_plan_is_still_solved() {
    let mut network = network_of(&[&[(OpeningStock, &[1.0][..])][..]; 1500]);
    (1..1500).for_each(|item| network.set_usage(item, 0, item - 1, 1.0).unwrap());
    let mut solver = Solver::new();
    solver.set_gap(1.0).unwrap();
    assert_eq!(solved(&network, &mut solver).0.objective, Some(4500.0));
}

#[test]
fn a_network_with_no_items_costs_nothing() {
    let outcome = solved(&Network::new(3).unwrap(), &mut Solver::new()).0;
    assert_eq!((outcome.status, outcome.objective, outcome.bound), (Status::Optimal, Some(0.0), 0.0));
}

#[test]
fn parts_are_numbered_by_their_lowest_items_even_with_a_cycle() {
    let mut network = network_of(&[&[][..]; 7]);
    for (parent, component) in [(5, 0), (0, 5), (6, 3)] {
        network.set_usage(parent, 0, component, 1.0).unwrap();
    }
    let meter = network.add_resource().unwrap();
    let machine = network.add_resource().unwrap();
    network.set_resource(machine, ResourceField::Capacity, &[9.0]).unwrap();
    for (item, resource) in [(0, meter), (2, meter), (1, machine), (6, machine)] {
        network.set_load(item, 0, resource, 0.0, 1.0).unwrap();
    }

    let mut parts = [9; 8];
    assert_eq!(network.parts(&mut parts[..6]).unwrap_err().kind(), ErrorKind::Length);
    assert_eq!(parts, [9; 8]);
    assert_eq!(network.parts(&mut parts), Ok(4));
    assert_eq!(parts, [0, 1, 2, 1, 3, 0, 1, 9]);
    assert_eq!(Network::new(3).unwrap().parts(&mut []), Ok(0));
}
