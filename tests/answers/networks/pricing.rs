//! The check of a caller's own orders.

use super::{network_of, shared_order};
use crate::reference::dice::{Dice, for_all};
use crate::reference::network::PlainNetwork;
use crate::reference::supply::NEAR;
use crate::reference::{assert_close, solver};
use gridflow::Field::*;
use gridflow::{ErrorKind, Method, Network, ResourceField, ResourceUse, Solver};
use std::cell::Cell;

#[test]
fn pricing_agrees_with_the_plain_rules() {
    let [legal, illegal] = [Cell::new(0), Cell::new(0)];
    let generate = |dice: &mut Dice| {
        let (items, periods) = (dice.size(1, 4), dice.size(1, 5));
        let network = PlainNetwork::random(dice, items, periods, 4);
        (network.guess_orders(dice), network)
    };
    for_all(3000, generate, |(orders, plain)| {
        let mut solver = solver(Method::Automatic);
        let mut stock = vec![0.0; orders.len()];
        let priced = solver.price_network(&plain.network(), orders, &mut stock);
        let Some(played) = plain.play(orders) else {
            illegal.set(illegal.get() + 1);
            return assert_eq!(priced.unwrap_err().kind(), ErrorKind::Violation);
        };
        legal.set(legal.get() + 1);
        assert_close(priced.unwrap(), played.score.cost());
        assert_eq!(stock, played.stock);
        assert_eq!(solver.priced_exceptions().is_empty(), played.score.0[..3].iter().all(|&miss| miss < NEAR));

        let report = solver.priced_network_report().unwrap();
        let mut total: f64 = report.item_costs().iter().map(|costs| costs.total()).sum();
        for (resource, loads) in played.loads.iter().enumerate() {
            let uses = report.resource_use(resource).unwrap();
            assert!(uses.iter().map(|used| used.load).eq(loads.iter().copied()));
            total += uses.iter().map(ResourceUse::cost).sum::<f64>();
        }
        assert_close(total, played.score.cost());
    });
    assert!(legal.get() > 500 && illegal.get() > 500, "{legal:?} were legal, and {illegal:?} were not");
}

/// The message with which orders are refused. Their stock must stay unwritten.
fn refusal(network: &Network, orders: &[f64]) -> String {
    let mut solver = Solver::new();
    let mut stock = vec![7.0; orders.len()];
    let error = solver.price_network(network, orders, &mut stock).unwrap_err();
    assert!(stock.iter().all(|&value| value == 7.0) && solver.priced_network_report().is_none());
    error.to_string()
}

#[test]
fn the_first_broken_rule_is_named_with_its_place() {
    let mut network = network_of(&[&[(MinimumOrder, &[2.0])], &[(OpeningStock, &[5.0])]]);
    network.set_usage(0, 0, 1, 2.0).unwrap();
    let machine = network.add_resource().unwrap();
    network.set_resource(machine, ResourceField::Capacity, &[8.0]).unwrap();
    network.set_resource(machine, ResourceField::MinimumOrder, &[3.0]).unwrap();
    network.set_load(1, 0, machine, 1.0, 1.0).unwrap();

    for (orders, message) in [
        ([0.0, 1.0, 0.0, 0.0, 0.0, 0.0], "item 0, period 1: an order of 1 is against the minimum order of 2"),
        ([0.0, 3.0, 0.0, 0.0, 0.0, 0.0], "item 1, period 1: a stock of -1 is below the floor of 0"),
        ([0.0, 0.0, 0.0, 0.0, 0.0, 8.0], "resource 0, period 2: a load of 9 is above the capacity of 8"),
        ([0.0, 0.0, 0.0, 1.0, 0.0, 0.0], "resource 0, period 0: a load of 2 is below the minimum order of 3"),
        ([0.0, 0.0, 0.0, 0.0, f64::NAN, 0.0], "item 1, period 1: the order is NaN, but must be 0 or more"),
    ] {
        assert_eq!(refusal(&network, &orders), message);
    }

    network.set_best_effort(true);
    let message = refusal(&network, &[0.0, 3.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(message, "item 1, period 1: orders take 6 of it, and leave a stock of -1");
}

#[test]
fn a_load_of_nothing_still_pays_the_shared_cost_once() {
    let cost = Solver::new().price_network(&shared_order(), &[4.0, 0.0, 2.0, 6.0, 0.0, 0.0], &mut [0.0; 6]);
    assert_eq!(cost, Ok(2.0 * 10.0 + 2.0 + 6.0));
}

#[test]
fn an_order_may_arrive_in_the_lookahead() {
    let mut network = network_of(&[&[(LeadTime, &[2.0]), (UnitCost, &[3.0])]]);
    let orders = [0.0, 0.0, 5.0];
    assert_eq!(refusal(&network, &orders), "item 0, period 2: an order of 5 would arrive after the horizon");
    network.set_lookahead(2).unwrap();
    assert_eq!(Solver::new().price_network(&network, &orders, &mut [0.0; 3]), Ok(15.0));
}
