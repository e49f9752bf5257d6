//! Many plans in one call, against solving them one by one.

use crate::reference::dice::Dice;
use crate::reference::item::{Item, solved};
use gridflow::{CancelToken, Error, ErrorKind, Field, Outcome, Plan, Solver, Status};
use std::ops::ControlFlow;

#[derive(Clone)]
struct Entry {
    plan: Plan,
    orders: Vec<f64>,
    stock: Vec<f64>,
    result: Option<Result<(Status, Option<f64>), ErrorKind>>,
}

impl Entry {
    fn solve(&mut self, solve: impl FnOnce(&Plan, &mut [f64], &mut [f64]) -> Result<Outcome, Error>) {
        let result = solve(&self.plan, &mut self.orders, &mut self.stock);
        self.result = Some(result.map(|outcome| (outcome.status, outcome.objective)).map_err(|refusal| refusal.kind()));
    }

    fn is_cancelled(&self) -> bool {
        self.result == Some(Ok((Status::Cancelled, None)))
    }
}

fn entries(count: usize) -> Vec<Entry> {
    let dice = &mut Dice::seeded(7);
    let entry = |k: usize| {
        let (stages, periods) = (1 + k % 2, 3 + k % 7);
        let zeros = vec![0.0; stages * periods];
        Entry { plan: Item::random(dice, stages, periods, 5).plan(), orders: zeros.clone(), stock: zeros, result: None }
    };
    (0..count).map(entry).collect()
}

#[test]
fn a_catalogue_gives_what_single_solves_give_and_outlives_a_bad_item() {
    let mut unsolved = entries(400);
    unsolved[10].plan.set(0, Field::Demand, &[8e15]).unwrap();
    let mut expected = unsolved.clone();
    expected
        .iter_mut()
        .for_each(|entry| entry.solve(|plan, orders, stock| Solver::new().solve_plan(plan, orders, stock)));
    assert_eq!(expected[10].result, Some(Err(ErrorKind::TooLarge)));
    for threads in [1, 2, 5] {
        let mut found = unsolved.clone();
        let mut solver = Solver::new();
        let mut reports = Vec::new();
        solver.set_threads(threads).unwrap();
        let report = |done| {
            reports.push(done);
            ControlFlow::Continue(())
        };
        solver.solve_catalogue(
            found.iter_mut(),
            |entry, planner| entry.solve(|plan, orders, stock| planner.solve(plan, orders, stock)),
            report,
        );
        assert!(reports.is_sorted() && reports.last() == Some(&400), "{reports:?}");
        for (found, expected) in found.iter().zip(&expected) {
            assert_eq!(
                (found.result, &found.orders, &found.stock),
                (expected.result, &expected.orders, &expected.stock)
            );
        }
    }
}

/// Solves 60 entries on one thread, and calls `before` with the index of each.
fn run(solver: &mut Solver, before: impl Fn(usize) + Sync, verdict: ControlFlow<()>) -> Vec<Entry> {
    let mut entries = entries(60);
    solver.solve_catalogue(
        entries.iter_mut().enumerate(),
        |(index, entry), planner| {
            before(index);
            entry.solve(|plan, orders, stock| planner.solve(plan, orders, stock));
        },
        |_| verdict,
    );
    entries
}

#[test]
fn a_token_cancels_the_items_that_remain() {
    let mut solver = Solver::new();
    let token = CancelToken::new();
    solver.set_cancel_token(Some(token.clone()));
    let cancel = |index| {
        if index == 25 {
            token.cancel();
        }
    };
    let entries = run(&mut solver, cancel, ControlFlow::Continue(()));
    assert!(entries.iter().enumerate().all(|(index, entry)| entry.is_cancelled() == (index >= 25)));
}

#[test]
fn the_progress_callback_cancels_the_items_that_remain() {
    // The pauses add up to several times the interval between reports.
    let entries =
        run(&mut Solver::new(), |_| std::thread::sleep(std::time::Duration::from_millis(3)), ControlFlow::Break(()));
    assert!(entries.last().unwrap().is_cancelled());
    assert!(entries.iter().map(Entry::is_cancelled).is_sorted());
}

#[test]
fn threads_that_share_a_tight_memory_limit_finish_what_one_would() {
    let mut plan = Plan::new(2, 2000).unwrap();
    plan.set(1, Field::Demand, &[7.0]).unwrap();
    let mut solver = Solver::new();
    let (alone, ..) = solved(&plan, &mut solver);
    solver.set_memory_limit(Some(alone.statistics.peak_bytes as usize * 5 / 4));
    solver.set_threads(4).unwrap();
    let mut entries = vec![Entry { plan, orders: vec![0.0; 4000], stock: vec![0.0; 4000], result: None }; 60];
    solver.solve_catalogue(
        entries.iter_mut(),
        |entry, planner| entry.solve(|plan, orders, stock| planner.solve(plan, orders, stock)),
        |_| ControlFlow::Continue(()),
    );
    assert!(entries.iter().all(|entry| entry.result == Some(Ok((Status::Optimal, alone.objective)))));
}
