//! The limits of a solve hold for the whole network, and leave no part without orders.

use crate::reference::item::hard_plan;
use crate::reference::network::solved;
use gridflow::Field::*;
use gridflow::{Network, Plan, Progress, Solver, Status};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// The cost of the optimum of each easy item.
const EASY_COST: f64 = 60.0;

/// Two chains that no test has the time to prove, and then 50 easy items.
fn hard_chains_and_easy_items() -> Network {
    let chain = hard_plan();
    let mut network = Network::new(chain.periods()).unwrap();
    for stage in (0..2).flat_map(|_| 0..chain.stages()) {
        let mut plan = Plan::new(1, chain.periods()).unwrap();
        for field in [Demand, SetupCost, Capacity, MinimumOrder, HoldingCost] {
            plan.set(0, field, &chain.get(stage, field).unwrap().collect::<Vec<_>>()).unwrap();
        }
        let item = network.add_item(&plan).unwrap();
        if stage > 0 {
            network.set_usage(item, 0, item - 1, 1.0).unwrap();
        }
    }

    let mut easy = Plan::new(1, chain.periods()).unwrap();
    easy.set(0, Demand, &[5.0]).unwrap();
    easy.set(0, SetupCost, &[1.0]).unwrap();
    for _ in 0..50 {
        network.add_item(&easy).unwrap();
    }
    network
}

/// The status of the part that holds an item.
fn status_of(solver: &Solver, item: usize) -> Status {
    solver.network_report().unwrap().part_result(item).unwrap().status
}

#[test]
fn hard_chains_share_the_time_and_leave_the_other_parts_their_optima() {
    let network = hard_chains_and_easy_items();
    for threads in [1, 2] {
        let mut solver = Solver::new();
        solver.set_threads(threads).unwrap();
        solver.set_time_limit(Some(Duration::from_millis(500)));
        let began = Instant::now();
        let outcome = solved(&network, &mut solver).0;
        assert!(began.elapsed() < Duration::from_secs(3));

        assert_eq!(outcome.status, Status::TimeLimit);
        assert!(outcome.bound > 50.0 * EASY_COST && outcome.bound < outcome.objective.unwrap());
        assert!(solver.network_report().unwrap().item_costs()[16..].iter().all(|costs| costs.total() == EASY_COST));
        assert_eq!(
            [0, 8, 16].map(|item| status_of(&solver, item)),
            [Status::TimeLimit, Status::TimeLimit, Status::Optimal]
        );
    }
}

#[test]
fn the_callback_sees_the_whole_network_and_may_stop_it_with_orders() {
    let seen = Arc::new(Mutex::new(Vec::<Progress>::new()));
    let record = Arc::clone(&seen);
    let mut solver = Solver::new();
    solver.set_progress(move |progress| {
        record.lock().unwrap().push(progress);
        if progress.best.is_finite() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let outcome = solved(&hard_chains_and_easy_items(), &mut solver).0;

    let seen = seen.lock().unwrap();
    let last = seen.last().unwrap();
    assert_eq!(outcome.status, Status::Cancelled);
    assert_eq!(
        [0, 8, 16].map(|item| status_of(&solver, item)),
        [Status::Cancelled, Status::Cancelled, Status::Optimal]
    );
    assert!(outcome.objective.unwrap() <= last.best * (1.0 + 1e-9), "{outcome:?} after {last:?}");
    assert!(last.bound >= 49.0 * EASY_COST && seen.is_sorted_by(|earlier, later| earlier.bound <= later.bound));
}

#[test]
fn the_memory_limit_is_kept() {
    let network = hard_chains_and_easy_items();
    for limit in [1, 100_000, 1_000_000] {
        let mut solver = Solver::new();
        solver.set_memory_limit(Some(limit));
        solver.set_time_limit(Some(Duration::from_secs(20)));
        let outcome = solved(&network, &mut solver).0;
        assert_eq!(outcome.status, Status::MemoryLimit);
        assert!(outcome.statistics.peak_bytes <= limit as u64);
    }
}
