//! Starting orders, the gap and the cutoff.

use super::{network_of, shared_order};
use crate::reference::cancelled_solver;
use crate::reference::network::solved;
use gridflow::Field::*;
use gridflow::{Network, Solver, Status};

/// Two lone items. The optimum orders 6 of each at once, and costs 16 and 106.
fn two_items() -> Network {
    network_of(&[&[(Demand, &[2.0]), (SetupCost, &[10.0])], &[(Demand, &[2.0]), (SetupCost, &[100.0])]])
}

#[test]
fn an_illegal_or_short_start_is_ignored_and_serves_one_solve() {
    for start in [&[1.0; 6][..], &[2.0; 5]] {
        let mut solver = Solver::new();
        solver.set_start_orders(start).unwrap();
        let outcome = solved(&two_items(), &mut solver).0;
        assert_eq!((outcome.objective, outcome.statistics.start_ignored), (Some(122.0), true));
        assert!(!solved(&two_items(), &mut solver).0.statistics.start_ignored);
    }
}

#[test]
fn a_start_stays_unless_the_whole_network_saves_more_than_the_gap() {
    // The start costs 22 and 106, so the first item alone could save 27%, and the network 4.7%.
    let start = [4.0, 0.0, 2.0, 6.0, 0.0, 0.0];
    for (gap, expected) in [(0.05, (Status::WithinGap, Some(128.0))), (0.04, (Status::Optimal, Some(122.0)))] {
        let mut solver = Solver::new();
        solver.set_gap(gap).unwrap();
        solver.set_start_orders(&start).unwrap();
        let outcome = solved(&two_items(), &mut solver).0;
        assert_eq!((outcome.status, outcome.objective), expected);
    }
}

#[test]
fn a_start_of_a_coupled_part_stays_within_the_gap() {
    let start = [4.0, 0.0, 2.0, 4.0, 0.0, 2.0];
    let mut solver = Solver::new();
    solver.set_gap(0.1).unwrap();
    solver.set_start_orders(&start).unwrap();
    let (outcome, orders, _) = solved(&shared_order(), &mut solver);
    assert_eq!((outcome.objective, &orders[..]), (Some(24.0), &start[..]));
    assert!(outcome.bound <= 22.0);
}

#[test]
fn a_stopped_solve_with_a_lookahead_hands_back_its_start() {
    let mut network = shared_order();
    network.set_lookahead(4).unwrap();
    let mut solver = cancelled_solver();
    solver.set_memory_limit(Some(1));
    solver.set_start_orders(&[2.0; 6]).unwrap();
    let (outcome, orders, _) = solved(&network, &mut solver);
    assert_eq!((outcome.objective, outcome.bound, orders), (Some(30.0), 0.0, vec![2.0; 6]));
    assert_eq!(solver.network_report().unwrap().resource_use(0).unwrap()[2].setup_cost, 10.0);
}

#[test]
fn the_cutoff_holds_for_the_sum_of_the_parts() {
    for (cutoff, gap) in [50.0, 110.0, 122.0, 122.5].into_iter().flat_map(|cutoff| [(cutoff, 0.0), (cutoff, 0.5)]) {
        let mut solver = Solver::new();
        solver.set_cutoff(cutoff).unwrap();
        solver.set_gap(gap).unwrap();
        solver.set_start_orders(&[2.0; 6]).unwrap();
        let (outcome, orders, _) = solved(&two_items(), &mut solver);
        if cutoff > 122.0 {
            assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(122.0)));
        } else {
            assert_eq!((outcome.status, outcome.objective, orders), (Status::Cutoff, None, vec![0.0; 6]));
            assert!(outcome.bound >= cutoff && solver.network_report().is_none());
        }
    }
}

/// Solves with a start and a gap, and returns the orders and whether the start was ignored.
fn replanned(network: &Network, start: &[f64], gap: f64) -> (Vec<f64>, bool) {
    let mut solver = Solver::new();
    solver.set_gap(gap).unwrap();
    solver.set_start_orders(start).unwrap();
    let (outcome, orders, _) = solved(network, &mut solver);
    (orders, outcome.statistics.start_ignored)
}

#[test]
fn a_start_that_runs_out_gets_orders_after_its_last_if_there_is_a_gap() {
    // The completions cost 24 and 128, against optima of 22 and 122.
    let start = [4.0, 0.0, 0.0, 4.0, 0.0, 0.0];
    assert_eq!(replanned(&shared_order(), &start, 0.1), (vec![4.0, 0.0, 2.0, 4.0, 0.0, 2.0], false));
    assert_eq!(replanned(&shared_order(), &start, 0.05), (vec![6.0, 0.0, 0.0, 6.0, 0.0, 0.0], true));
    assert_eq!(replanned(&shared_order(), &start, 0.0), (vec![6.0, 0.0, 0.0, 6.0, 0.0, 0.0], true));
    assert_eq!(replanned(&two_items(), &start, 0.3), (vec![4.0, 0.0, 2.0, 6.0, 0.0, 0.0], false));
}

#[test]
fn a_start_with_no_quantities_is_not_completed() {
    for order in [f64::NAN, -1.0, f64::INFINITY] {
        let (orders, is_ignored) = replanned(&shared_order(), &[4.0, 0.0, 0.0, order, 0.0, 0.0], 0.1);
        assert_eq!((orders, is_ignored), (vec![6.0, 0.0, 0.0, 6.0, 0.0, 0.0], true));
    }
}

#[test]
fn with_a_lookahead_a_start_of_a_coupled_part_stays_within_the_gap() {
    // Over six periods, the start and one further order cost 52, and the optimum costs 42.
    let mut network = shared_order();
    network.set_lookahead(3).unwrap();
    let start = [2.0; 6];
    assert_eq!(replanned(&network, &start, 0.25).0, start);
    assert_ne!(replanned(&network, &start, 0.1).0, start);
}
