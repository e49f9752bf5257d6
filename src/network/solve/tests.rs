use super::parts::{Parts, Shape};
use super::progress::{Contribution, WholeProgress};
use super::standing::Standing;
use crate::engine::Status;
use crate::network::conflict::{NetworkConflict, Shortage};
use crate::network::fixtures::{add_resource, item, monitored, network_of};
use crate::network::model::{ItemOrder, Network, ResourceField};
use crate::runtime::{Monitor, Progress};
use std::ops::ControlFlow;

/// The shape, the items and the resources of each part.
fn split(network: &Network) -> Vec<(Shape, Vec<usize>, Vec<usize>)> {
    let mut order = ItemOrder::default();
    let mut parts = Parts::default();
    monitored(|monitor| {
        order.find(network, monitor).unwrap();
        parts.split(network, &order, monitor).unwrap();
    });
    (0..parts.count()).map(|part| (parts.shape(part), parts.items(part).into(), parts.resources(part).into())).collect()
}

#[test]
fn usages_and_resources_with_a_cost_or_a_limit_join_items() {
    let mut network = network_of(&vec![item(1, &[]); 9], &[[0, 4], [4, 2], [5, 7], [6, 7]]);
    add_resource(&mut network, &[(ResourceField::Capacity, &[5.0]), (ResourceField::OvertimeCost, &[0.0])], &[0, 1, 8]);
    add_resource(&mut network, &[(ResourceField::SetupCost, &[5.0])], &[1, 3]);
    add_resource(&mut network, &[(ResourceField::Capacity, &[5.0])], &[]);
    let expected = [
        (Shape::Plan, vec![2, 4, 0], vec![]),
        (Shape::Coupled, vec![1, 3], vec![1]),
        (Shape::Coupled, vec![5, 6, 7], vec![]),
        (Shape::Plan, vec![8], vec![]),
    ];
    assert_eq!(split(&network), expected);
}

#[test]
fn only_the_first_item_of_a_chain_may_have_further_suppliers() {
    let mut with_supplier = item(1, &[]);
    with_supplier.add_supplier().unwrap();
    let items = [with_supplier, item(1, &[])];
    assert_eq!(split(&network_of(&items, &[[1, 0]]))[0].0, Shape::Plan);

    let mut network = network_of(&items, &[[0, 1]]);
    add_resource(&mut network, &[], &[]);
    assert_eq!(split(&network), [(Shape::Coupled, vec![0, 1], vec![0])]);
}

fn standing(status: Status, cost: f64, bound: f64) -> Standing {
    Standing { status, cost: Some(cost), bound, are_misses_least: true }
}

#[test]
fn the_whole_gap_may_close_while_that_of_a_part_is_open() {
    let parts = [standing(Status::Optimal, 90.0, 90.0), standing(Status::TimeLimit, 10.0, 5.0)];
    let whole = Standing::of_all(parts.into_iter());
    assert_eq!([0.04, 0.06].map(|gap| whole.with_proof(gap).status), [Status::TimeLimit, Status::WithinGap]);
    assert_eq!(Standing { are_misses_least: false, ..whole }.with_proof(0.06).status, Status::TimeLimit);
}

#[test]
fn a_start_that_is_going_to_stay_narrows_the_gap() {
    let gap_beside = |start_cost| standing(Status::Unproved, 80.0, 0.0).gap_to_close(0.25, start_cost);
    assert_eq!([None, Some(80.0), Some(100.0), Some(120.0)].map(gap_beside), [0.25, 0.25, 0.0625, 0.25]);
}

#[test]
fn progress_has_no_cost_until_every_part_has_orders() {
    let mut seen = Vec::new();
    let mut callback = |progress: Progress| {
        seen.push((progress.best, progress.bound.round()));
        ControlFlow::Continue(())
    };
    monitored(|silent| {
        let monitor = Monitor::new(silent.limits(), Some(&mut callback));
        let progress = WholeProgress::new(&Network::new(1).unwrap(), 2);
        let [mut first, mut second] = [Contribution::default(); 2];
        progress.update(&mut first, Some(50.0), 10.0, &monitor);
        progress.update(&mut first, Some(30.0), 20.0, &monitor);
        progress.follow(&mut second, None, &monitor, |of_part| {
            of_part.note_bound(4.0);
            of_part.note_cost(7.0);
        });
    });
    assert_eq!(seen[0], (37.0, 24.0));
}

#[test]
fn the_conflict_of_a_part_is_told_in_the_numbers_of_the_whole_network() {
    let sentence = |conflict: NetworkConflict| conflict.renumbered(&[4, 7], &[3]).to_string();
    assert_eq!(
        sentence(NetworkConflict::shortage(0, 2, 5.0, Shortage::LateComponent(1))),
        "item 4, period 2: 5 short of what it and its parents need; its component, item 7, cannot arrive in time"
    );
    assert_eq!(
        sentence(NetworkConflict::overload(0, 1, 2, 5.0)),
        "resource 3, period 2: the least load up to this period is 5 over the capacity up to then; item 7 loads it most"
    );
}
