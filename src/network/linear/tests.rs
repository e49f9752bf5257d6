//! The linear program, on networks whose solutions can be worked out by hand.

use super::LinearProgram;
use crate::network::fixtures::{add_resource, item, monitored, network_of};
use crate::network::model::{Network, ResourceField};
use crate::network::problem::{Costs, Problem};
use crate::network::random_networks::problem_of;
use crate::plan::Field::*;

/// A network's problem, with its solved program.
struct Solved {
    problem: Problem,
    program: LinearProgram,
}

impl Solved {
    fn of(network: &Network) -> Self {
        monitored(|monitor| {
            let problem = problem_of(network, Costs::AsStated, monitor);
            let mut program = LinearProgram::of(&problem, monitor).unwrap();
            while !program.has_ended() {
                program.run(&problem, monitor).unwrap();
            }
            Self { problem, program }
        })
    }

    /// The cell of the item that has this number in the network.
    fn cell(&self, number: usize, period: usize) -> usize {
        let (item, _) = self.problem.items.enumerated().find(|(_, item)| item.number == number).unwrap();
        self.problem.cell(item, period)
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 0.02 * expected.abs().max(1.0), "found {found}, expected {expected}");
}

#[test]
fn a_full_machine_is_worth_what_buying_costs_more_than_making() {
    let mut product = item(1, &[(Demand, &[10.0]), (UnitCost, &[5.0])]);
    let bought = product.add_supplier().unwrap();
    product.set(bought, UnitCost, &[80.0]).unwrap();
    let mut network = network_of(&[product, item(1, &[(UnitCost, &[50.0])])], &[[0, 1]]);
    add_resource(&mut network, &[(ResourceField::Capacity, &[6.0]), (ResourceField::OvertimeCost, &[90.0])], &[0]);

    let solved = Solved::of(&network);
    assert_near(solved.program.unit_price(solved.cell(0, 0)), 80.0);
    assert_near(solved.program.unit_price(solved.cell(1, 0)), 50.0);
    assert_near(solved.program.capacity_price(0), 25.0);
    for (slot, expected) in solved.problem.slots.ids().zip([6.0, 4.0, 6.0]) {
        assert_near(solved.program.order(&solved.problem, slot), expected);
    }
}

#[test]
fn the_orders_leave_room_for_their_setup_times() {
    let mut network = network_of(&[item(2, &[(Demand, &[0.0, 12.0])]), item(2, &[])], &[]);
    add_resource(&mut network, &[(ResourceField::Capacity, &[10.0])], &[]);
    network.set_load(0, 0, 0, 2.0, 1.0).unwrap();
    network.set_load(1, 0, 0, 1.0, 1.0).unwrap();

    let solved = Solved::of(&network);
    assert_near(solved.program.stock(solved.cell(0, 0)), 5.0);
}

#[test]
fn a_scarce_component_goes_to_the_parent_that_takes_least_of_it() {
    let parent = |unit_cost| item(1, &[(Demand, &[10.0]), (UnitCost, &[unit_cost])]);
    let component = item(1, &[(OpeningStock, &[18.0]), (LeadTime, &[1.0])]);
    let mut network = network_of(&[parent(1.0), parent(900.0), component], &[[1, 2]]);
    network.set_usage(0, 0, 2, 4.0).unwrap();
    network.set_best_effort(true);

    let solved = Solved::of(&network);
    assert_near(solved.program.stock(solved.cell(0, 0)), -8.0);
    assert_near(solved.program.stock(solved.cell(1, 0)), 0.0);
}

#[test]
fn a_safety_stock_is_kept_only_where_later_demand_uses_its_goods() {
    let product = item(3, &[(Demand, &[2.0]), (SafetyStock, &[3.0]), (SafetyCost, &[5.0])]);
    let network = network_of(&[product, item(3, &[(UnitCost, &[100.0])])], &[[0, 1]]);

    let solved = Solved::of(&network);
    for (period, expected) in [3.0, 2.0, 0.0].into_iter().enumerate() {
        assert_near(solved.program.stock(solved.cell(0, period)), expected);
    }
}
