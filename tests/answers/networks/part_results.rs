//! Each part's status, cost and bound, against the part as a network of its own.

use super::{families, network_of, shared_order};
use crate::reference::dice::{Dice, for_all};
use crate::reference::network::{Link, PlainNetwork, RowLoad, solved};
use crate::reference::{assert_at_most, assert_close, cancelled_solver};
use gridflow::Field::*;
use gridflow::{Network, PartResult, Solver, Status};
use std::cell::Cell;

fn result_of(solver: &Solver, item: usize) -> PartResult {
    solver.network_report().unwrap().part_result(item).unwrap()
}

#[track_caller]
fn assert_result(solver: &Solver, item: usize, status: Status, cost: f64, bound: f64) {
    let result = result_of(solver, item);
    assert_eq!((result.status, result.cost), (status, cost));
    assert_close(result.bound, bound);
}

/// The number of each item's part.
fn parts_of(network: &Network) -> Vec<usize> {
    let mut parts = vec![0; network.items()];
    network.parts(&mut parts).unwrap();
    parts
}

/// Three tiny networks of the same periods and the same setting of best effort, each of which is one part.
fn three_parts(dice: &mut Dice) -> Vec<PlainNetwork> {
    let is_best_effort = dice.chance(70);
    let mut parts = Vec::new();
    while parts.len() < 3 {
        let plain = match dice.size(0, 2) {
            0 => PlainNetwork::random(dice, 1, 3, 2),
            1 => PlainNetwork::random(dice, 2, 3, 2),
            _ => families::avoidable_misses(dice),
        };
        if parts_of(&plain.network()).iter().all(|&part| part == 0) {
            parts.push(PlainNetwork { is_best_effort, ..plain });
        }
    }
    parts
}

/// One network with the items and resources of all these, one network after another.
fn side_by_side(parts: &[PlainNetwork]) -> PlainNetwork {
    let mut whole = parts[0].clone();
    for part in &parts[1..] {
        let items = whole.items.len();
        let resources = whole.resources.len();
        let moved_link = |link: &Link| Link { item: items + link.item, component: items + link.component, ..*link };
        let moved_load =
            |load: &RowLoad| RowLoad { item: items + load.item, resource: resources + load.resource, ..*load };
        whole.links.extend(part.links.iter().map(moved_link));
        whole.loads.extend(part.loads.iter().map(moved_load));
        whole.items.extend_from_slice(&part.items);
        whole.resources.extend_from_slice(&part.resources);
    }
    whole
}

/// Checks the result of a part with these orders against the best of all its whole orders.
fn compare_with_enumeration(part: &PlainNetwork, orders: &[f64], result: PartResult) {
    let found = part.play(orders).expect("the orders are legal").score;
    assert!((result.cost - found.cost()).abs() < 1e-3, "{result:?} for {found:?}");
    assert!((0.0..=result.cost).contains(&result.bound), "{result:?}");
    let Some(best) = part.best_whole_score(Some(&found)) else { return };
    assert_at_most(result.bound, best.cost());
    assert!(result.status != Status::Optimal || found.compare(&best).is_le(), "{result:?}, but {best:?} is better");
}

#[test]
fn the_result_of_each_part_agrees_with_the_enumeration_of_that_part() {
    let proofs_in_unproved_networks = Cell::new(0);
    for_all(15, three_parts, |parts| {
        let whole = side_by_side(parts);
        let mut solver = Solver::new();
        let (outcome, orders, _) = solved(&whole.network(), &mut solver);
        if outcome.objective.is_none() {
            return assert!(solver.network_report().is_none());
        }

        let mut first_item = 0;
        for part in parts {
            let result = result_of(&solver, first_item);
            compare_with_enumeration(part, &orders[whole.index(first_item, 0, 0)..][..part.length()], result);
            assert_eq!(result_of(&solver, first_item + part.items.len() - 1), result);
            if result.status == Status::Optimal && outcome.status == Status::Unproved {
                proofs_in_unproved_networks.update(|count| count + 1);
                assert_close(result.bound, result.cost);
            }
            first_item += part.items.len();
        }
    });
    assert!(proofs_in_unproved_networks.get() > 0);
}

/// Two items that share an order, and a lone item whose optimum costs 16.
fn shared_order_and_lone_item() -> Network {
    let mut network = shared_order();
    network.add_item(network_of(&[&[(Demand, &[2.0]), (SetupCost, &[10.0])]]).item(0).unwrap()).unwrap();
    network
}

#[test]
fn with_a_lookahead_the_cost_and_the_bound_cover_the_further_periods() {
    // Over six periods, the shared order is best placed three times, and the lone item's order twice.
    let mut network = shared_order_and_lone_item();
    network.set_lookahead(3).unwrap();
    let mut solver = Solver::new();
    solved(&network, &mut solver);

    for (item, optimum) in [(0, 42.0), (2, 32.0)] {
        // The costs of the further periods fall by up to 0.1%.
        let result = result_of(&solver, item);
        assert!((0.999 * optimum..=optimum).contains(&result.cost), "{result:?}");
        assert!((0.9 * optimum..=result.cost).contains(&result.bound), "{result:?}");
    }
    assert_eq!(result_of(&solver, 2).status, Status::Optimal);
}

#[test]
fn a_solve_that_is_stopped_before_its_searches_gives_each_part_the_cost_of_its_start() {
    for lookahead in [0, 3] {
        let mut network = shared_order_and_lone_item();
        network.set_lookahead(lookahead).unwrap();
        // This solver has results of an earlier solve, which must not show.
        let mut without_memory = Solver::new();
        solved(&shared_order(), &mut without_memory);
        without_memory.set_memory_limit(Some(1));

        for (mut solver, status) in [(without_memory, Status::MemoryLimit), (cancelled_solver(), Status::Cancelled)] {
            solver.set_start_orders(&[4.0, 0.0, 2.0, 4.0, 0.0, 2.0, 2.0, 2.0, 2.0]).unwrap();
            solved(&network, &mut solver);
            for (item, cost) in [24.0, 24.0, 30.0].into_iter().enumerate() {
                assert_result(&solver, item, status, cost, 0.0);
            }
        }
    }
}

#[test]
fn a_part_whose_start_is_put_back_is_no_longer_optimal() {
    // The start costs 22 and 106. The first item alone could save 27%, but the network only 4.7%.
    let network = network_of(&[&[(Demand, &[2.0]), (SetupCost, &[10.0])], &[(Demand, &[2.0]), (SetupCost, &[100.0])]]);
    let mut solver = Solver::new();
    solver.set_gap(0.05).unwrap();
    solver.set_start_orders(&[4.0, 0.0, 2.0, 6.0, 0.0, 0.0]).unwrap();
    solved(&network, &mut solver);
    assert_result(&solver, 0, Status::Unproved, 22.0, 16.0);
    assert_result(&solver, 1, Status::Optimal, 106.0, 106.0);
}

#[test]
fn priced_orders_and_unknown_items_have_no_part_result() {
    let mut solver = Solver::new();
    let orders = solved(&shared_order(), &mut solver).1;
    solver.price_network(&shared_order(), &orders, &mut [0.0; 6]).unwrap();
    assert_eq!(solver.priced_network_report().unwrap().part_result(0), None);
    assert_eq!(result_of(&solver, 1).cost, 22.0);
    assert_eq!(solver.network_report().unwrap().part_result(2), None);
}
