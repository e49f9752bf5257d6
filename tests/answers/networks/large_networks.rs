//! The promises to the host, on coupled networks that are large or oddly shaped.

use crate::reference::dice::Dice;
use crate::reference::network::solved;
use crate::reference::{assert_at_most, assert_close};
use gridflow::Field::*;
use gridflow::{CancelToken, Network, Outcome, Plan, Progress, ResourceField, Solver, Status};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// A busy machine may run a test this much past a limit.
const MARGIN: Duration = Duration::from_secs(3);

/// Items with random costs, in which the first item of each pair takes the second. The others have demand.
fn network_with(items: usize, periods: usize, usages: impl IntoIterator<Item = (usize, usize)>) -> Network {
    let dice = &mut Dice::seeded(7);
    let usages: Vec<_> = usages.into_iter().collect();
    let mut is_component = vec![false; items];
    usages.iter().for_each(|&(_, component)| is_component[component] = true);

    let mut network = Network::new(periods).unwrap();
    for is_component in is_component {
        let mut plan = Plan::new(1, periods).unwrap();
        plan.set(0, SetupCost, &[dice.between(20, 200) as f64]).unwrap();
        if !is_component {
            plan.set(0, Demand, &(0..periods).map(|_| dice.between(0, 20) as f64).collect::<Vec<_>>()).unwrap();
            plan.set(0, HoldingCost, &[3.0]).unwrap();
        }
        network.add_item(&plan).unwrap();
    }
    usages.iter().for_each(|&(parent, component)| network.set_usage(parent, 0, component, 1.0).unwrap());
    network
}

/// Four fifths of the items each take two of the others, and share a machine that has overtime.
fn factory(items: usize, periods: usize) -> Network {
    let components = items / 5;
    let usages = (components..items).flat_map(|item| [item, item / 4].map(|pick| (item, pick % components)));
    let mut network = network_with(items, periods, usages);
    let machine = network.add_resource().unwrap();
    network.set_resource(machine, ResourceField::Capacity, &[10.0 * items as f64]).unwrap();
    network.set_resource(machine, ResourceField::OvertimeCost, &[5.0]).unwrap();
    (components..items).for_each(|item| network.set_load(item, 0, machine, 2.0, 1.0).unwrap());
    network
}

/// Solves a network, and checks that any orders are legal and cost what the outcome says.
#[track_caller]
fn checked(network: &Network, solver: &mut Solver) -> Outcome {
    let (outcome, orders, mut stock) = solved(network, solver);
    if let Some(objective) = outcome.objective {
        assert_close(Solver::new().price_network(network, &orders, &mut stock).unwrap(), objective);
        assert_at_most(outcome.bound, objective);
    }
    outcome
}

/// Solves a network under a time limit, which has to be honoured.
#[track_caller]
fn within_limit(network: &Network, limit: Duration) -> Outcome {
    let mut solver = Solver::new();
    solver.set_time_limit(Some(limit));
    let began = Instant::now();
    let outcome = checked(network, &mut solver);
    assert!(began.elapsed() < limit + MARGIN, "{:?} for {outcome:?}", began.elapsed());
    outcome
}

#[test]
fn a_network_whose_moves_are_shared_gets_the_same_orders_on_any_threads() {
    let network = factory(420, 25);
    let mut solver = Solver::new();
    solver.set_gap(0.08).unwrap();
    let answers = [1, 2, 5].map(|threads| {
        solver.set_threads(threads).unwrap();
        let (outcome, orders, _) = solved(&network, &mut solver);
        (outcome.status, outcome.objective, outcome.bound, orders)
    });
    assert_eq!(answers[0].0, Status::WithinGap);
    assert!(answers.iter().all(|answer| *answer == answers[0]));
}

#[test]
fn the_time_limit_and_the_token_stop_a_large_network() {
    let network = factory(2000, 52);
    for milliseconds in [0, 30, 400] {
        assert_eq!(within_limit(&network, Duration::from_millis(milliseconds)).status, Status::TimeLimit);
    }

    let token = CancelToken::new();
    let mut solver = Solver::new();
    solver.set_threads(2).unwrap();
    solver.set_cancel_token(Some(token.clone()));
    std::thread::scope(|scope| {
        let canceller = scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(400));
            token.cancel();
            Instant::now()
        });
        assert_eq!(checked(&network, &mut solver).status, Status::Cancelled);
        assert!(canceller.join().unwrap().elapsed() < MARGIN);
    });
}

#[test]
fn the_memory_limit_stops_a_large_network() {
    let network = factory(2000, 52);
    for limit in [1 << 20, 12 << 20, 30 << 20] {
        let mut solver = Solver::new();
        solver.set_memory_limit(Some(limit));
        solver.set_time_limit(Some(Duration::from_secs(20)));
        let outcome = checked(&network, &mut solver);
        assert_eq!(outcome.status, Status::MemoryLimit);
        assert!(outcome.statistics.peak_bytes <= limit as u64);
    }
}

#[test]
fn progress_only_improves_and_its_bounds_stay_true() {
    let seen = Arc::new(Mutex::new(Vec::<Progress>::new()));
    let record = Arc::clone(&seen);
    let mut solver = Solver::new();
    solver.set_progress(move |progress| {
        let mut seen = record.lock().unwrap();
        seen.push(progress);
        let with_orders = seen.iter().filter(|progress| progress.best.is_finite()).count();
        if with_orders < 8 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let outcome = checked(&factory(100, 20), &mut solver);

    let seen = seen.lock().unwrap();
    assert!(seen.is_sorted_by(|earlier, later| earlier.bound <= later.bound && earlier.best >= later.best));
    let last = seen.last().unwrap();
    assert_at_most(last.bound, outcome.bound);
    assert_at_most(outcome.objective.unwrap(), last.best);
}

#[test]
fn odd_shapes_keep_the_time_limit_on_a_small_stack() {
    const MANY: usize = 20_000;
    let shapes = [
        network_with(MANY, 3, (1..MANY).map(|item| (item - 1, item))),
        network_with(MANY, 3, (1..MANY).map(|item| (item, 0))),
        network_with(MANY, 3, (1..MANY).map(|item| (0, item))),
        network_with(300, 6, (0..150).flat_map(|parent| (150..300).map(move |component| (parent, component)))),
        network_with(3, 5000, [(0, 2), (1, 2)]),
        factory(50, 1),
    ];
    let solve_all = move || {
        for network in shapes {
            within_limit(&network, Duration::from_millis(400));
            let mut solver = Solver::new();
            solver.set_gap(1.0).unwrap();
            assert!(checked(&network, &mut solver).objective.is_some());
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(solve_all).unwrap().join().unwrap();
}
