//! Coupled networks with extreme numbers, or with nothing to decide.

use super::{families, network_of};
use crate::reference::dice::{Dice, for_all};
use crate::reference::network::{PlainNetwork, solved};
use gridflow::Field::*;
use gridflow::{Network, Plan, ResourceField, Solver, Status};

/// The same network in other units: quantities are `quantity` times as large, and all costs `cost` times.
fn in_other_units(plain: &PlainNetwork, quantity: f64, cost: f64) -> PlainNetwork {
    let scale = |values: &mut Vec<f64>, factor: f64| values.iter_mut().for_each(|value| *value *= factor);
    let mut plain = plain.clone();
    for stage in plain.items.iter_mut().flat_map(|item| &mut item.stages) {
        for (field, values) in &mut stage.fields {
            match field {
                LeadTime => {}
                SetupCost | VehicleCost => scale(values, cost),
                UnitCost | HoldingCost | BacklogCost | SafetyCost => scale(values, cost / quantity),
                _ => scale(values, quantity),
            }
        }
    }
    for (field, values) in plain.resources.iter_mut().flatten() {
        match field {
            ResourceField::SetupCost | ResourceField::VehicleCost => scale(values, cost),
            ResourceField::OvertimeCost => scale(values, cost / quantity),
            _ => scale(values, quantity),
        }
    }
    plain.loads.iter_mut().for_each(|load| load.setup *= quantity);
    plain
}

#[test]
fn other_units_change_neither_the_truth_of_the_bound_nor_whether_there_are_orders() {
    let generate = |dice: &mut Dice| {
        let family = dice.pick(&[families::pegs, families::shared_orders, families::surplus, families::ceilings]);
        let plain = PlainNetwork { is_best_effort: false, ..family(dice) };
        (plain, dice.pick(&[1e-4, 1.0 / 3.0, 1e9 / 7.0, 1e14]), dice.pick(&[1e-9, 1.0, 1e90]))
    };
    for_all(20, generate, |(plain, quantity, cost)| {
        let usual = solved(&plain.network(), &mut Solver::new()).0;
        let scaled = solved(&in_other_units(plain, *quantity, *cost).network(), &mut Solver::new()).0;
        assert_eq!(scaled.objective.is_some(), usual.objective.is_some(), "{scaled:?}");
        if let Some((objective, scaled_objective)) = usual.objective.zip(scaled.objective) {
            assert!(scaled.bound / cost <= objective * (1.0 + 1e-6), "{scaled:?} and {usual:?}");
            assert!(usual.bound <= scaled_objective / cost * (1.0 + 1e-6), "{scaled:?} and {usual:?}");
            assert!(scaled_objective / cost <= 1.1 * objective, "{scaled:?} and {usual:?}");
        }
    });
}

/// Items 0 and 1 take item 2, which takes item 3, which takes item 4. Each order costs `setup_cost`.
fn levels(demand: f64, setup_cost: f64, usages: [f64; 3]) -> Network {
    let order = (SetupCost, &[setup_cost][..]);
    let parent: &[_] = &[order, (Demand, &[demand])];
    let mut network = network_of(&[parent, parent, &[order], &[order], &[order]]);
    for (parent, component) in [(0, 2), (1, 2), (2, 3), (3, 4)] {
        network.set_usage(parent, 0, component, usages[component - 2]).unwrap();
    }
    network
}

#[test]
fn extreme_quantities_and_usages_get_orders() {
    let cases = [
        (1e-6, 10.0, [1.0; 3]),
        (1e14, 1e100, [1.0; 3]),
        (1e-6, 1e-9, [1e6; 3]),
        (1e14, 10.0, [1e-6; 3]),
        (3.0, 10.0, [1e-6, 1e6, 1e6]),
        (3.0, 10.0, [1e6, 1e-6, 1e-6]),
        (3.0, 10.0, [1e-6; 3]),
        (3.0, 10.0, [1e6, 1e6, 1.0]),
    ];
    let lacking = cases.into_iter().filter(|&(demand, setup_cost, usages)| {
        let outcome = solved(&levels(demand, setup_cost, usages), &mut Solver::new()).0;
        // Ordering each period's need in that period costs 15 setups.
        outcome.objective.is_none_or(|cost| cost > 15.001 * setup_cost)
    });
    assert_eq!(lacking.collect::<Vec<_>>(), []);
}

#[test]
fn a_network_with_no_costs_no_demand_or_no_slots_is_proved_at_no_cost() {
    let free: &[_] = &[(Demand, &[2.0][..]), (HoldingCost, &[0.0])];
    for fields in [free, &[(SetupCost, &[5.0])], &[(LeadTime, &[3.0])], &[(Capacity, &[0.0])]] {
        let mut network = network_of(&[fields; 3]);
        (0..2).for_each(|item| network.set_usage(item, 0, 2, 1.0).unwrap());
        let outcome = solved(&network, &mut Solver::new()).0;
        assert_eq!((outcome.status, outcome.objective, outcome.bound), (Status::Optimal, Some(0.0), 0.0));
    }
}

#[test]
fn the_rounding_of_vast_sums_proves_no_shortage() {
    for (demand, usage) in [(1e14, 0.7), (1e14 / 3.0, 0.9), (3e14, 0.3)] {
        let mut network = Network::new(12).unwrap();
        for (field, value) in [(Demand, demand), (Demand, demand), (Capacity, 2.0 * demand * usage)] {
            let mut plan = Plan::new(1, 12).unwrap();
            plan.set(0, field, &[value]).unwrap();
            network.add_item(&plan).unwrap();
        }
        (0..2).for_each(|item| network.set_usage(item, 0, 2, usage).unwrap());

        let lot_for_lot = [[demand; 12], [demand; 12], [2.0 * demand * usage; 12]].concat();
        assert!(Solver::new().price_network(&network, &lot_for_lot, &mut [0.0; 36]).is_ok());
        assert_ne!(solved(&network, &mut Solver::new()).0.status, Status::Infeasible);
    }
}
