//! A cutoff or starting orders change what is handed out, and never what the best orders score.

use crate::reference::dice::{Dice, for_all};
use crate::reference::item::{plan_of, solved};
use crate::reference::supply::{Score, Supply};
use crate::reference::{assert_at_most, assert_close, cancelled_solver, solver};
use gridflow::Field::*;
use gridflow::{Method, Plan, Solver, Status};
use std::cmp::Ordering;
use std::ops::ControlFlow;
use std::time::Duration;

/// A supply, stated in units so many times finer. Some factors leave no common measure, so that it counts with a slack.
#[derive(Debug)]
struct Case {
    supply: Supply,
    factor: f64,
    /// A limit far out of reach changes nothing, but it can spoil the common measure.
    far: f64,
}

impl Case {
    fn random(dice: &mut Dice) -> Self {
        let (stages, suppliers, periods, most) =
            dice.pick(&[(1, 0, 6, 4), (1, 0, 30, 20), (1, 1, 20, 12), (2, 1, 4, 3), (2, 0, 10, 6), (3, 0, 5, 3)]);
        Self {
            supply: Supply::random(dice, stages, suppliers, periods, most),
            factor: dice.pick(&[1.0, 1.0, 0.1, std::f64::consts::PI]),
            far: dice.pick(&[f64::INFINITY, f64::INFINITY, 1e4 * std::f64::consts::E]),
        }
    }

    fn plan(&self) -> Plan {
        let mut twin = self.supply.in_other_units(&vec![self.factor; self.supply.stages]);
        if twin.rows.stages[0].fields.iter().all(|set| set.0 != Capacity) {
            twin.set(0, Capacity, &[self.far * self.factor]);
        }
        twin.plan()
    }

    /// The best orders at other setup costs.
    fn yesterdays_orders(&self) -> Vec<f64> {
        let mut plan = self.plan();
        for stage in 0..plan.stages() {
            plan.set(stage, SetupCost, &[[0.0, 40.0][(stage + plan.periods()) % 2]]).unwrap();
        }
        solved(&plan, &mut solver(Method::Automatic)).1
    }

    /// `None` if the plan does not allow these orders.
    fn score(&self, orders: &[f64]) -> Option<Score> {
        let (score, _) = self.supply.play(&orders.iter().map(|order| order / self.factor).collect::<Vec<_>>())?;
        (self.supply.is_best_effort || score.misses_nothing()).then_some(score)
    }

    fn compare(&self, orders: &[f64], others: &[f64]) -> Ordering {
        self.score(orders).unwrap().compare(&self.score(others).unwrap())
    }
}

#[test]
fn the_best_orders_are_found_under_the_cutoff_and_else_cut_off() {
    for_all(250, Case::random, |case| {
        let plan = case.plan();
        let solver = &mut solver(Method::Automatic);
        let (plain, best, _) = solved(&plan, solver);
        let Some(optimum) = plain.objective else { return };

        for share in [1e-7, 0.02, 5.0, 1e200] {
            let cutoff = optimum + share * (optimum + 1.0);
            solver.set_cutoff(cutoff).unwrap();
            let (outcome, orders, _) = solved(&plan, solver);
            assert_eq!(outcome.status, Status::Optimal, "at {cutoff}, of {optimum}");
            assert!(case.compare(&orders, &best).is_eq());

            // Starting orders that miss more may well cost less.
            let cutoff = optimum - share * (optimum + 1.0);
            solver.set_cutoff(cutoff).unwrap();
            solver.set_start_orders(&vec![0.0; best.len()]).unwrap();
            let mut buffers = [vec![-7.0; best.len()], vec![-7.0; best.len()]];
            let [orders, stock] = &mut buffers;
            let outcome = solver.solve_plan(&plan, orders, stock).unwrap();
            assert_eq!((outcome.status, outcome.objective), (Status::Cutoff, None), "at {cutoff}, of {optimum}");
            assert!(outcome.bound >= cutoff && solver.exceptions().is_empty());
            assert_at_most(outcome.bound, optimum);
            assert!(buffers.concat().iter().all(|&value| value == -7.0));
        }
    });
}

#[test]
fn a_gap_never_excuses_orders_that_are_ruled_out() {
    for_all(200, Case::random, |case| {
        let plan = case.plan();
        let solver = &mut solver(Method::Automatic);
        let Some(optimum) = solved(&plan, solver).0.objective else { return };
        solver.set_gap(0.3).unwrap();
        let cutoff = solved(&plan, solver).0.objective.unwrap().max(optimum + 1e-3);

        solver.set_cutoff(cutoff).unwrap();
        let outcome = solved(&plan, solver).0;
        assert!(outcome.objective.is_some_and(|objective| objective < cutoff), "{outcome:?} at {cutoff}");
    });
}

#[test]
fn any_starting_orders_lead_to_the_best() {
    for_all(250, Case::random, |case| {
        let plan = case.plan();
        let solver = &mut solver(Method::Automatic);
        let (plain, best, _) = solved(&plan, solver);

        for start in [case.yesterdays_orders(), best.clone(), vec![0.0; best.len()]] {
            solver.set_start_orders(&start).unwrap();
            let (outcome, orders, _) = solved(&plan, solver);
            assert_eq!(outcome.status, plain.status);
            assert_eq!(outcome.statistics.start_ignored, case.score(&start).is_none(), "{start:?}");
            if plain.objective.is_some() {
                assert!(case.compare(&orders, &best).is_eq(), "{orders:?} from {start:?}");
            }
        }
    });
}

#[test]
fn whatever_stops_a_solve_it_returns_nothing_worse_than_its_start() {
    for_all(300, Case::random, |case| {
        let plan = case.plan();
        let Some(optimum) = solved(&plan, &mut solver(Method::Automatic)).0.objective else { return };
        let start = case.yesterdays_orders();
        let mut hasty = Solver::new();
        hasty.set_time_limit(Some(Duration::ZERO));

        for mut solver in [hasty, cancelled_solver()] {
            solver.set_start_orders(&start).unwrap();
            let (outcome, orders, stock) = solved(&plan, &mut solver);
            assert!(case.compare(&orders, &start).is_le(), "{orders:?} from {start:?}");
            assert!((outcome.objective.unwrap() - case.score(&orders).unwrap().cost()).abs() < 1e-6);

            let mut priced_stock = vec![0.0; stock.len()];
            solver.price_plan(&plan, &orders, &mut priced_stock).unwrap();
            assert!(stock.iter().zip(priced_stock).all(|(stock, priced)| (stock - priced).abs() < 1e-6));
            assert_at_most(outcome.bound, optimum);
        }
    });
}

/// Every way to order costs the same here.
fn plan_with_ties() -> Plan {
    plan_of(&[&[(Demand, &[4.0, 5.0, 6.0]), (UnitCost, &[2.0]), (HoldingCost, &[0.0])]])
}

#[test]
fn starting_orders_that_are_still_best_stay() {
    for start in [[15.0, 0.0, 0.0], [4.0, 5.0, 6.0], [5.0, 7.0, 3.0]] {
        for mut solver in [Solver::new(), cancelled_solver()] {
            solver.set_start_orders(&start).unwrap();
            let (outcome, orders, _) = solved(&plan_with_ties(), &mut solver);
            assert_eq!((outcome.objective, &orders[..]), (Some(30.0), &start[..]));
        }
    }
}

#[test]
fn starting_orders_that_are_no_orders_are_ignored_and_serve_one_solve() {
    let mut solver = Solver::new();
    for start in [&[15.0, 0.0][..], &[f64::NAN, 5.0, 6.0], &[16.0, -1.0, 0.0], &[1e300, 0.0, 0.0], &[3.0, 6.0, 6.0]] {
        solver.set_start_orders(start).unwrap();
        for is_first in [true, false] {
            let outcome = solved(&plan_with_ties(), &mut solver).0;
            assert_eq!((outcome.objective, outcome.statistics.start_ignored), (Some(30.0), is_first));
        }
    }
}

#[test]
fn each_plan_of_a_catalogue_has_its_own_start_and_the_same_cutoff() {
    let dear = plan_of(&[&[(Demand, &[20.0]), (UnitCost, &[2.0])]]);
    let plans = [plan_with_ties(), dear, plan_with_ties(), plan_with_ties(), plan_with_ties()];
    let mut solver = Solver::new();
    solver.set_cutoff(40.0).unwrap();
    solver.set_start_orders(&[5.0, 5.0, 5.0, 20.0, 7.0, 7.0, 1.0, 0.0, 0.0, 0.0, 15.0]).unwrap();

    let [mut orders, mut stock] = [[-7.0; 13]; 2];
    let reports = solver.run_catalogue(&plans, &mut orders, &mut stock, None, |_| ControlFlow::Continue(())).unwrap();
    let outcomes: Vec<_> = reports.into_iter().map(|report| report.unwrap().outcome).collect();
    assert_eq!(orders[..7], [5.0, 5.0, 5.0, -7.0, 7.0, 7.0, 1.0]);
    assert_eq!(outcomes[1].status, Status::Cutoff);
    assert_close(outcomes[1].bound, 40.0);

    let ignored: Vec<_> = outcomes.iter().map(|outcome| outcome.statistics.start_ignored).collect();
    assert_eq!(ignored, [false, false, false, true, true]);
    assert!(!solved(&plans[0], &mut solver).0.statistics.start_ignored);
}

#[test]
fn a_catalogue_that_is_stopped_at_once_hands_back_every_start() {
    let plans = vec![plan_with_ties(); 50];
    let start = [5.0; 150];
    for (mut solver, budget) in [(cancelled_solver(), None), (Solver::new(), Some(Duration::ZERO))] {
        solver.set_threads(2).unwrap();
        solver.set_start_orders(&start).unwrap();
        let [mut orders, mut stock] = [[-7.0; 150]; 2];
        let reports = solver.run_catalogue(&plans, &mut orders, &mut stock, budget, |_| ControlFlow::Continue(()));
        assert!(reports.unwrap().into_iter().all(|report| report.unwrap().outcome.objective == Some(30.0)));
        assert_eq!(orders, start);
    }
}
