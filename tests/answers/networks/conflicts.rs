//! An example of each sentence in which a coupled network says why it cannot be met.

use super::network_of;
use crate::reference::network::solved;
use gridflow::Field::{self, *};
use gridflow::{Explanation, Network, ResourceField, Solver, Status};

type Fields<'a> = &'a [(Field, &'a [f64])];

#[track_caller]
fn assert_conflict(network: &Network, sentence: &str) {
    let mut solver = Solver::new();
    assert_eq!(solved(network, &mut solver).0.status, Status::Infeasible);
    let Some(Explanation::Network(conflict)) = solver.explanation() else { panic!("{:?}", solver.explanation()) };
    assert_eq!(conflict.to_string(), sentence);
}

/// Item 0 is on its own, and items 1 and 2 each take a unit of item 3.
fn two_parents(parent: Fields, component: Fields) -> Network {
    let mut network = network_of(&[&[], parent, parent, component]);
    (1..3).for_each(|item| network.set_usage(item, 0, 3, 1.0).unwrap());
    network
}

/// Each unit of items 0 and 1 puts a load of 1 on resource 1.
fn two_users(items: [Fields; 2], fields: &[(ResourceField, &[f64])]) -> Network {
    let mut network = network_of(&items);
    network.add_resource().unwrap();
    let resource = network.add_resource().unwrap();
    fields.iter().for_each(|&(field, values)| network.set_resource(resource, field, values).unwrap());
    (0..2).for_each(|item| network.set_load(item, 0, resource, 0.0, 1.0).unwrap());
    network
}

#[test]
fn a_shortage_names_the_lead_time_or_the_capacity_that_causes_it() {
    let short = "short of what it and its parents need";
    let demand = (Demand, &[2.0][..]);
    let network = two_parents(&[demand], &[(LeadTime, &[1.0]), (OpeningStock, &[3.0])]);
    assert_conflict(&network, &format!("item 3, period 0: 1 {short}; its lead times let no order arrive in time"));
    let network = two_parents(&[demand], &[(Capacity, &[4.0, 3.0, 9.0])]);
    assert_conflict(&network, &format!("item 3, period 1: 1 {short}; the capacity up to this period is too low"));
}

#[test]
fn a_shortage_names_the_component_that_causes_it() {
    let short = "short of what it and its parents need";
    let mut network = two_parents(&[], &[(LeadTime, &[1.0])]);
    let parent = network.add_item(&super::item_of(&[(Demand, &[2.0])])).unwrap();
    network.set_usage(parent, 0, 3, 1.0).unwrap();
    assert_conflict(&network, &format!("item 4, period 0: 2 {short}; its component, item 3, cannot arrive in time"));

    let scarce = network.add_item(&super::item_of(&[(Capacity, &[1.0])])).unwrap();
    network.set_usage(parent, 0, 3, 0.0).unwrap();
    [1, parent].into_iter().for_each(|item| network.set_usage(item, 0, scarce, 1.0).unwrap());
    let cause = "the capacity of its component, item 5, is too low";
    assert_conflict(&network, &format!("item 4, period 0: 1 {short}; {cause}"));
}

#[test]
fn a_floor_above_a_ceiling_is_named() {
    let network = two_parents(&[], &[(SafetyStock, &[0.0, 5.0, 0.0]), (MaximumStock, &[3.0])]);
    let cause = "the stock that must be there is that much above it";
    assert_conflict(&network, &format!("item 3, period 1: 2 over the maximum stock; {cause}"));
}

#[test]
fn an_overload_names_the_resource_and_its_heaviest_user() {
    let items: [Fields; 2] = [&[(Demand, &[2.0])], &[(Demand, &[1.0, 6.0, 0.0])]];
    let network = two_users(items, &[(ResourceField::Capacity, &[5.0])]);
    let cause = "the least load up to this period is 1 over the capacity up to then; item 1 loads it most";
    assert_conflict(&network, &format!("resource 1, period 1: {cause}"));
}

#[test]
fn the_bound_proves_what_the_needs_alone_do_not_show() {
    let cause = "no orders keep all the rules, and those here weigh most in the proof";
    // The machine has time enough before the last period, but the items have no room for what it could make then.
    let item: Fields = &[(Demand, &[0.0, 0.0, 4.0]), (MaximumStock, &[1.0])];
    let network = two_users([item; 2], &[(ResourceField::Capacity, &[5.0])]);
    assert_conflict(&network, &format!("resource 1, period 2: {cause}"));

    // The item's own capacity would do likewise, if it had room.
    let mut network = network_of(&[&[item, &[(Capacity, &[2.0])]].concat(), &[], &[]]);
    (0..2).for_each(|item| network.set_usage(item, 0, 2, 1.0).unwrap());
    assert_conflict(&network, &format!("item 0, period 1: {cause}"));
}
