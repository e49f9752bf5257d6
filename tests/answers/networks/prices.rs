//! The gap and the orders of networks whose goods cost far more than their setups.

use crate::reference::item::plan_of;
use crate::reference::network::solved;
use gridflow::Field::{self, *};
use gridflow::{Network, Outcome, Plan, Solver, Status};

const PERIODS: usize = 12;

/// An item that has whole orders, a small setup cost and these fields.
fn item(fields: &[(Field, &[f64])]) -> Plan {
    let usual: [(Field, &[f64]); 4] =
        [(Receipts, &[0.0; PERIODS]), (OrderMultiple, &[1.0]), (SetupCost, &[20.0]), (HoldingCost, &[0.2])];
    plan_of(&[&[&usual, fields].concat()])
}

/// Products with these fields, which each take a frame. A frame is bought for 130, or made of two tubes that cost 50
/// each.
fn made_or_bought(products: usize, fields: &[(Field, &[f64])]) -> Network {
    let mut network = Network::new(PERIODS).unwrap();
    let mut frame = item(&[]);
    let bought = frame.add_supplier().unwrap();
    frame.set(bought, UnitCost, &[130.0]).unwrap();
    let frame = network.add_item(&frame).unwrap();
    let tube = network.add_item(&item(&[(UnitCost, &[50.0]), (HoldingCost, &[0.05])])).unwrap();
    network.set_usage(frame, 0, tube, 2.0).unwrap();
    for product in 0..products {
        let demand = [10.0 + product as f64];
        let product = network.add_item(&item(&[&[(Demand, &demand[..])], fields].concat())).unwrap();
        network.set_usage(product, 0, frame, 1.0).unwrap();
    }
    network
}

/// Solves a network until its gap is at most 2%, or the search ends.
fn solved_to_gap(network: &Network) -> Outcome {
    let mut solver = Solver::new();
    solver.set_gap(0.02).unwrap();
    solved(network, &mut solver).0
}

#[test]
fn the_gap_is_narrow_where_an_item_is_made_or_bought() {
    let outcome = solved_to_gap(&made_or_bought(3, &[]));
    assert_eq!(outcome.status, Status::WithinGap, "{outcome:?}");
}

#[test]
fn the_gap_is_narrow_where_safety_stocks_have_a_price() {
    let outcome = solved_to_gap(&made_or_bought(3, &[(SafetyStock, &[40.0]), (SafetyCost, &[15.0])]));
    assert_eq!(outcome.status, Status::WithinGap, "{outcome:?}");
}

#[test]
fn a_scarce_component_leaves_the_least_demand_late_and_a_narrow_gap() {
    // Until period 3 there are only the 60 bolts on hand. They cover the demand of the product that takes one each.
    let mut network = Network::new(PERIODS).unwrap();
    network.set_best_effort(true);
    let bolt = item(&[(UnitCost, &[40.0]), (LeadTime, &[3.0]), (OpeningStock, &[60.0])]);
    let bolt = network.add_item(&bolt).unwrap();
    for usage in [5.0, 1.0, 4.0] {
        let product = network.add_item(&item(&[(Demand, &[20.0])])).unwrap();
        network.set_usage(product, 0, bolt, usage).unwrap();
    }

    let (outcome, _, stock) = solved(&network, &mut Solver::new());
    let late: f64 = stock.iter().map(|level| (-level).max(0.0)).sum();
    assert_eq!(late, 2.0 * (20.0 + 40.0 + 60.0));
    assert!(outcome.bound >= 0.98 * outcome.objective.unwrap(), "{outcome:?}");
}
