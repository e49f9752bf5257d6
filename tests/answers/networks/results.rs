//! Exceptions and conflicts name items and resources by their numbers in the whole network.

use super::{item_of, network_of};
use crate::reference::network::solved;
use gridflow::Field::*;
use gridflow::{ExceptionKind, Explanation, Network, ResourceField, Rule, Solver, Status};

#[test]
fn an_exception_names_its_item_and_its_cause() {
    let mut network = network_of(&[&[], &[(Demand, &[3.0, 9.0, 0.0]), (Capacity, &[5.0])]]);
    network.set_best_effort(true);
    let mut solver = Solver::new();
    assert_eq!(solved(&network, &mut solver).0.status, Status::Optimal);

    let [exception] = solver.exceptions() else { panic!("{:?}", solver.exceptions()) };
    assert_eq!((exception.stage, exception.kind, exception.amount), (1, ExceptionKind::LateDemand, 2.0));
    let cause = "every order that can reach item 1 in time is as large as its capacity allows";
    assert_eq!(exception.to_string(), format!("item 1, period 1: demand is late by 2; {cause}"));
}

#[test]
fn the_conflict_of_a_chain_names_its_items_and_their_rows() {
    let mut component = item_of(&[(Capacity, &[0.0])]);
    let supplier = component.add_supplier().unwrap();
    component.set(supplier, MinimumOrder, &[9.0]).unwrap();
    component.set(supplier, Capacity, &[8.0]).unwrap();
    let mut network = network_of(&[&[], &[(Demand, &[0.0, 4.0, 0.0])]]);
    let component = network.add_item(&component).unwrap();
    network.set_usage(1, 0, component, 1.0).unwrap();

    let mut solver = Solver::new();
    let outcome = solved(&network, &mut solver).0;
    assert_eq!((outcome.status, outcome.bound), (Status::Infeasible, f64::INFINITY));
    let Some(Explanation::Network(conflict)) = solver.explanation() else { panic!("{:?}", solver.explanation()) };
    assert_eq!(
        (conflict.item, conflict.resource, conflict.period, conflict.rule),
        (Some(1), None, 1, Rule::OrderRules)
    );
    let cause =
        "no order size is legal at item 2, row 1 in period 1: the minimum order of 9 is above the capacity of 8";
    assert_eq!(conflict.to_string(), format!("item 1, period 1: an order is needed, but {cause}"));
}

#[test]
fn the_lookahead_and_the_best_effort_of_an_item_play_no_part() {
    let mut plan = item_of(&[(Demand, &[2.0]), (LeadTime, &[1.0])]);
    plan.set_best_effort(true);
    plan.set_lookahead(5).unwrap();
    let mut network = Network::new(3).unwrap();
    network.add_item(&plan).unwrap();
    assert_eq!(network.item(0).unwrap().lookahead(), 0);
    assert_eq!(solved(&network, &mut Solver::new()).0.status, Status::Infeasible);
}

#[test]
fn a_report_lasts_until_the_next_solve_or_pricing_of_its_kind() {
    let network = network_of(&[&[(Demand, &[2.0]), (SetupCost, &[10.0])]]);
    let mut solver = Solver::new();
    solved(&network, &mut solver);
    solver.price_network(&network, &[2.0; 3], &mut [0.0; 3]).unwrap();
    assert_eq!(solver.network_report().unwrap().item_costs()[0].setups, 10.0);
    assert_eq!(solver.priced_network_report().unwrap().item_costs()[0].setups, 30.0);

    let plan = network.item(0).unwrap();
    solver.solve_plan(plan, &mut [0.0; 3], &mut [0.0; 3]).unwrap();
    assert!(solver.network_report().is_none() && solver.priced_network_report().is_some());
    solver.price_plan(plan, &[2.0; 3], &mut [0.0; 3]).unwrap();
    assert!(solver.priced_network_report().is_none());
}

#[test]
fn best_effort_saves_no_cost_by_misses_that_pass_for_rounding() {
    let mut network = network_of(&[
        &[(Demand, &[1.0, 1.0, 2.0]), (SetupCost, &[1.0])],
        &[(Demand, &[1.0, 2.0, 1.0]), (SetupCost, &[9.0, 4.0, 8.0]), (HoldingCost, &[4.0]), (SafetyStock, &[1.0])],
        &[(SetupCost, &[9.0])],
    ]);
    let machine = network.add_resource().unwrap();
    network.set_resource(machine, ResourceField::Capacity, &[2.0, 3.0, 2.0]).unwrap();
    for (item, usage) in [(0, 1.0), (1, 0.5)] {
        network.set_usage(item, 0, 2, usage).unwrap();
        network.set_load(item, 0, machine, 0.0, 1.0).unwrap();
    }
    network.set_best_effort(true);

    let mut solver = Solver::new();
    assert_eq!(solved(&network, &mut solver).0.objective, Some(31.0));
    assert!(solver.exceptions().iter().all(|exception| exception.amount >= 1.0), "{:?}", solver.exceptions());
}
