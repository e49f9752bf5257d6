//! A catalogue with whole results, a budget and stops, against solving its plans one by one.

use crate::reference::dice::Dice;
use crate::reference::item::hard_plan;
use crate::reference::item::solved;
use crate::reference::supply::Supply;
use gridflow::Field::*;
use gridflow::{Error, ErrorKind, Explanation, Plan, PlanReport, Solver, Status};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

struct Run {
    results: Vec<Result<PlanReport, Error>>,
    /// By plan.
    orders: Vec<Vec<f64>>,
}

impl Run {
    fn of(
        plans: &[Plan],
        solver: &mut Solver,
        budget: Option<Duration>,
        progress: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Self {
        let length = |plan: &Plan| plan.rows() * plan.periods();
        let [mut orders, mut stock] = [(); 2].map(|()| vec![0.0; plans.iter().map(length).sum()]);
        let results = solver.run_catalogue(plans, &mut orders, &mut stock, budget, progress).unwrap();
        let mut orders = orders.into_iter();
        Self { results, orders: plans.iter().map(|plan| orders.by_ref().take(length(plan)).collect()).collect() }
    }

    fn status(&self, number: usize) -> Status {
        self.results[number].as_ref().unwrap().outcome.status
    }

    /// The orders in the buffer are those that the report speaks of.
    fn assert_orders_fit(&self, plans: &[Plan]) {
        for ((plan, result), orders) in plans.iter().zip(&self.results).zip(&self.orders) {
            let PlanReport { outcome, exceptions, .. } = result.as_ref().unwrap();
            if let Some(objective) = outcome.objective {
                let mut solver = Solver::new();
                assert_eq!(solver.price_plan(plan, orders, &mut orders.clone()).ok(), outcome.plan_costs);
                assert_eq!(solver.priced_exceptions(), exceptions);
                assert!(outcome.bound <= objective);
            }
        }
    }
}

fn easy_plans(count: usize) -> Vec<Plan> {
    let dice = &mut Dice::seeded(11);
    (0..count).map(|k| Supply::random(dice, 1 + k % 2, k % 3, 3 + k % 4, 5).plan()).collect()
}

#[test]
fn each_report_is_what_a_single_solve_tells() {
    let mut plans = easy_plans(300);
    plans[10].set(0, Demand, &[8e15]).unwrap();
    for (threads, budget) in [(1, None), (3, None), (2, Some(Duration::from_secs(600)))] {
        let mut solver = Solver::new();
        solver.set_threads(threads).unwrap();
        let mut counts = Vec::new();
        let run = Run::of(&plans, &mut solver, budget, |done| {
            counts.push(done);
            ControlFlow::Continue(())
        });
        assert!(counts.is_sorted() && counts.last() == Some(&300), "{counts:?}");
        assert_eq!(run.results[10].as_ref().unwrap_err().kind(), ErrorKind::TooLarge);

        for number in (0..300).filter(|&number| number != 10) {
            let report = run.results[number].as_ref().unwrap();
            let mut alone = Solver::new();
            let (outcome, orders, _) = solved(&plans[number], &mut alone);
            let conflict =
                if let Some(&Explanation::Plan(conflict)) = alone.explanation() { Some(conflict) } else { None };
            assert_eq!((report.outcome.status, report.outcome.plan_costs), (outcome.status, outcome.plan_costs));
            assert_eq!((report.conflict, &report.exceptions[..]), (conflict, alone.exceptions()));
            assert_eq!(run.orders[number], orders);
            assert!(budget.is_some() || report.outcome.bound == outcome.bound);
        }
        let reports = || run.results.iter().flatten();
        assert!(
            reports().any(|report| report.conflict.is_some()) && reports().any(|report| !report.exceptions.is_empty())
        );
    }
}

#[test]
fn a_budget_goes_to_the_open_plans_and_starves_no_easy_one() {
    let mut plans = vec![hard_plan(); 3];
    plans.extend(easy_plans(40));
    let started = Instant::now();
    let run = Run::of(&plans, &mut Solver::new(), Some(Duration::from_secs(2)), |_| ControlFlow::Continue(()));
    assert!((1.0..4.0).contains(&started.elapsed().as_secs_f64()), "{:?}", started.elapsed());

    for number in 0..3 {
        let outcome = run.results[number].as_ref().unwrap().outcome;
        assert!(outcome.status == Status::TimeLimit && outcome.objective.is_some() && outcome.bound > 0.0);
    }
    assert!((3..43).all(|number| matches!(run.status(number), Status::Optimal | Status::Infeasible)));
    run.assert_orders_fit(&plans);
}

#[test]
fn a_budget_of_nothing_plans_nothing() {
    let run = Run::of(&easy_plans(5), &mut Solver::new(), Some(Duration::ZERO), |_| ControlFlow::Continue(()));
    assert!((0..5).all(|number| run.status(number) == Status::TimeLimit));
}

#[test]
fn a_stop_keeps_the_plans_that_are_done() {
    let mut plans = easy_plans(1);
    plans.extend([hard_plan(), hard_plan()]);
    for budget in [None, Some(Duration::from_secs(600))] {
        let started = Instant::now();
        let stop_soon =
            |_| if started.elapsed().as_millis() > 500 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let run = Run::of(&plans, &mut Solver::new(), budget, stop_soon);
        assert_eq!([0, 1, 2].map(|number| run.status(number)), [Status::Optimal, Status::Cancelled, Status::Cancelled]);
        run.assert_orders_fit(&plans);
    }
}
