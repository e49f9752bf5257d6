//! Solves that end early. Whatever stops them, the flow is feasible and the bound is true.

use crate::reference::chains::{over_all_stocks, tight_chain};
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::{Instance, PLAIN_ORACLE};
use crate::reference::random_grids::{Variety, random_cost, random_grid};
use crate::reference::{assert_at_most, assert_close, solver};
use gridflow::{CancelToken, Method, Outcome, Solver, Status};
use std::ops::ControlFlow;
use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

/// An instance that takes some search, and its optimum.
fn known(dice: &mut Dice) -> (Instance, f64) {
    let (stages, periods, most) = dice.pick(&[(1, 60, 30), (2, 14, 12), (3, 10, 4)]);
    let mut chain = tight_chain(dice, stages, periods, most);
    if dice.chance(30) {
        chain.orders().for_each(|order| order.cost = random_cost(dice, -3, most, Variety::Concave));
    }
    let optimum = over_all_stocks(&chain).unwrap();
    let chain = chain.scaled(dice.pick(&[1, 1_000_003]));
    (if dice.chance(30) { chain.priced_by(PLAIN_ORACLE) } else { chain }, optimum)
}

/// No solve of this one comes near its end.
fn hard() -> Instance {
    tight_chain(&mut Dice::seeded(1), 6, 100, 100_000_000)
}

#[track_caller]
fn assert_brackets(outcome: Outcome, optimum: f64, stop: Status) {
    assert_at_most(outcome.bound, optimum);
    assert_at_most(optimum, outcome.objective.unwrap_or(f64::INFINITY));
    if outcome.status != stop {
        assert_eq!(outcome.status, Status::Optimal);
        assert_close(outcome.objective.unwrap(), optimum);
    }
}

#[test]
fn a_gap_is_kept_with_a_true_bound() {
    for_all(60, known, |(instance, optimum)| {
        for gap in [1e-4, 0.02, 0.3, 1.0] {
            let mut solver = solver(Method::Automatic);
            solver.set_gap(gap).unwrap();
            let outcome = instance.solve_on(&mut solver).outcome;
            assert_brackets(outcome, *optimum, Status::WithinGap);
            let objective = outcome.objective.unwrap();
            assert_at_most(objective - gap * objective.abs(), outcome.bound);
        }
    });
}

#[test]
fn a_gap_ends_a_hard_solve() {
    let mut solver = Solver::new();
    solver.set_time_limit(Some(Duration::from_secs(60)));
    solver.set_gap(0.5).unwrap();
    assert_eq!(hard().solve_on(&mut solver).outcome.status, Status::WithinGap);
}

#[test]
fn any_time_limit_leaves_a_true_bound() {
    for_all(40, known, |(instance, optimum)| {
        for microseconds in [0, 30, 100, 300, 1000, 3000] {
            let mut solver = Solver::new();
            solver.set_time_limit(Some(Duration::from_micros(microseconds)));
            assert_brackets(instance.solve_on(&mut solver).outcome, *optimum, Status::TimeLimit);
        }
    });
}

#[test]
fn any_memory_limit_is_kept_and_leaves_a_true_bound() {
    for_all(30, known, |(instance, optimum)| {
        for bytes in [1, 10_000, 40_000, 100_000, 300_000, 1_000_000] {
            let mut solver = Solver::new();
            solver.set_time_limit(Some(Duration::from_millis(50)));
            solver.set_memory_limit(Some(bytes));
            let outcome = instance.solve_on(&mut solver).outcome;
            let stop = if outcome.status == Status::TimeLimit { Status::TimeLimit } else { Status::MemoryLimit };
            assert_brackets(outcome, *optimum, stop);
            assert!(outcome.statistics.peak_bytes <= bytes as u64, "{outcome:?} under {bytes} bytes");
        }
    });
}

#[test]
fn a_hard_solve_stops_in_time_with_a_flow_and_its_statistics() {
    let instance = hard();
    let mut solver = Solver::new();
    let start = Instant::now();
    solver.set_time_limit(Some(Duration::from_millis(400)));
    let outcome = instance.solve_on(&mut solver).outcome;
    assert!(start.elapsed() < Duration::from_secs(3));
    assert_eq!(outcome.status, Status::TimeLimit);
    assert!(outcome.objective.is_some() && outcome.bound > 0.0, "{outcome:?}");
    assert!(outcome.statistics.labels > 0 && outcome.statistics.peak_bytes > 0, "{outcome:?}");
}

#[test]
fn a_stop_at_the_first_report_leaves_a_true_bound() {
    for_all(60, known, |(instance, optimum)| {
        let mut solver = solver(Method::Automatic);
        let optimum = *optimum;
        solver.set_progress(move |progress| {
            assert_at_most(progress.bound, optimum);
            assert_at_most(optimum, progress.best);
            ControlFlow::Break(())
        });
        assert_brackets(instance.solve_on(&mut solver).outcome, optimum, Status::Cancelled);
    });
}

#[test]
fn progress_only_improves_and_can_stop_the_solve() {
    let mut solver = Solver::new();
    let (sender, receiver) = channel();
    let mut left = 10;
    solver.set_progress(move |progress| {
        sender.send(progress).unwrap();
        left -= 1;
        if left == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let outcome = hard().solve_on(&mut solver).outcome;
    let reports: Vec<_> = receiver.try_iter().collect();
    assert_eq!((outcome.status, reports.len()), (Status::Cancelled, 10));
    for pair in reports.windows(2) {
        assert!(pair[0].elapsed <= pair[1].elapsed && pair[0].bound <= pair[1].bound, "{pair:?}");
        assert_at_most(pair[1].best, pair[0].best);
    }
    assert_at_most(outcome.objective.unwrap(), reports[9].best);
    assert_at_most(reports[9].bound, outcome.bound);
}

#[test]
fn a_token_stops_solves_from_another_thread_until_it_is_reset() {
    let mut solver = Solver::new();
    let token = CancelToken::new();
    let (sender, receiver) = channel();
    solver.set_cancel_token(Some(token.clone()));
    solver.set_progress(move |_| {
        let _ = sender.send(());
        ControlFlow::Continue(())
    });
    let shared = token.clone();
    let canceller = std::thread::spawn(move || receiver.recv().map(|()| shared.cancel()));
    assert_eq!(hard().solve_on(&mut solver).outcome.status, Status::Cancelled);
    canceller.join().unwrap().unwrap();

    let (instance, optimum) = known(&mut Dice::seeded(2));
    assert_eq!(instance.solve_on(&mut solver).outcome.status, Status::Cancelled);
    token.reset();
    instance.solve_on(&mut solver).assert_optimum(Some(optimum));
}

#[test]
fn a_stop_between_any_two_oracle_calls_leaves_a_true_bound() {
    let generate = |dice: &mut Dice| {
        (random_grid(dice, (3, 4), 200, Variety::Concave).priced_by(PLAIN_ORACLE), dice.between(0, 100))
    };
    for_all(300, generate, |(instance, percent)| {
        let whole = instance.solve().outcome;
        let Some(optimum) = whole.objective else { return };
        let grid = instance.grid();
        let token = CancelToken::new();
        let mut solver = Solver::new();
        let mut calls_left = whole.statistics.oracle_calls as i64 * percent / 100;
        solver.set_cancel_token(Some(token.clone()));
        let oracle = |id, flow| {
            calls_left -= 1;
            if calls_left <= 0 {
                token.cancel();
            }
            instance.arcs.iter().find(|arc| arc.id() == id).unwrap().cost_at(flow)
        };
        let outcome = solver.solve_with(&grid, oracle, &mut vec![0; grid.flow_length()]).unwrap();
        assert_brackets(outcome, optimum, Status::Cancelled);
    });
}

#[test]
fn more_threads_prove_what_one_does_under_any_memory_limit() {
    let mut branched = 0;
    for seed in 0..12 {
        let idle_stages = 4 * (seed as usize % 2);
        let instance = tight_chain(&mut Dice::seeded(seed), 3, 14, 60).with_idle_stages(idle_stages);
        let solve = |threads, bytes| {
            let mut solver = solver(Method::Automatic);
            solver.set_threads(threads).unwrap();
            solver.set_memory_limit(bytes);
            instance.solve_on(&mut solver)
        };
        let roomy = solve(1, None).outcome.statistics;
        for percent in [80, 100, 115, 140] {
            let bytes = Some(roomy.peak_bytes as usize * percent / 100);
            let alone = solve(1, bytes);
            if alone.outcome.status == Status::Optimal {
                branched += usize::from(alone.outcome.statistics.nodes > 0);
                assert_eq!(solve(2, bytes).flows, alone.flows);
                assert_eq!(solve(8, bytes).outcome.status, Status::Optimal);
            }
        }
    }
    assert!(branched > 0);
}
