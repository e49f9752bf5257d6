//! Suppliers, usage, lead times by period, safety costs and best effort, against a search of all orders.

use crate::reference::dice::{Dice, for_all};
use crate::reference::item::{plan_of, solved};
use crate::reference::supply::{NEAR, Score, Supply};
use crate::reference::{assert_close, solver};
use gridflow::Field::*;
use gridflow::{CancelToken, Exception, Method, Solver, Status};
use std::time::Duration;

fn tiny_supply(dice: &mut Dice) -> Supply {
    let (stages, most_suppliers, most_periods, most) =
        dice.pick(&[(1, 2, 6, 4), (2, 1, 4, 2), (2, 0, 3, 3), (3, 0, 2, 2)]);
    let suppliers = dice.size(0, most_suppliers);
    let periods = dice.size(1, most_periods);
    Supply::random(dice, stages, suppliers, periods, most)
}

/// The exceptions are the runs of periods that miss a limit, each with its largest miss.
fn assert_exceptions_describe(supply: &Supply, stock: &[f64], exceptions: &[Exception]) {
    let periods = supply.rows.periods;
    let mut expected = Vec::new();
    for (stage, kind) in (0..3 * supply.stages).map(|limit| (limit / 3, limit % 3)) {
        let miss = |period: usize| {
            let ([late, short, over], _) = supply.judge(stage, period, stock[stage * periods + period]);
            (period, [late, short - late, over][kind])
        };
        let misses: Vec<_> = (0..periods).map(miss).filter(|&(_, miss)| miss > NEAR).collect();
        for run in misses.chunk_by(|one, next| one.0 + 1 == next.0) {
            let largest = run.iter().map(|&(_, miss)| miss).fold(0.0, f64::max);
            expected.push(((stage, kind, run[0].0, run[run.len() - 1].0), largest));
        }
    }

    assert_eq!(exceptions.len(), expected.len(), "{exceptions:?} are not {expected:?}");
    for (found, (place, amount)) in exceptions.iter().zip(expected) {
        assert_eq!((found.stage, found.kind as usize, found.first_period, found.last_period), place);
        assert!((found.amount - amount).abs() < NEAR, "{found} is not by {amount}");
    }
}

/// Solves, and checks the stock, the cost and the exceptions by playing the orders out and by pricing them.
fn checked_score(supply: &Supply, solver: &mut Solver) -> (Status, Option<Score>) {
    let plan = supply.plan();
    let (outcome, orders, stock) = solved(&plan, solver);
    let Some(objective) = outcome.objective else { return (outcome.status, None) };

    let (score, mut played_stock) = supply.play(&orders).expect("the orders keep their rules");
    played_stock.resize(stock.len(), 0.0);
    assert!(stock.iter().zip(&played_stock).all(|(a, b)| (a - b).abs() < NEAR), "{stock:?} is not {played_stock:?}");
    assert!((objective - score.cost()).abs() < 10.0 * NEAR, "{objective} is not {score:?}");
    assert!(outcome.bound <= objective && (supply.is_best_effort || score.misses_nothing()));
    assert_exceptions_describe(supply, &stock, solver.exceptions());

    let mut priced_stock = vec![-1.0; stock.len()];
    assert_close(solver.price_plan(&plan, &orders, &mut priced_stock).unwrap().total(), objective);
    assert_eq!((priced_stock, solver.priced_exceptions()), (stock, solver.exceptions()));
    (outcome.status, Some(score))
}

/// The solver's orders are played out, so they can only be wrong by scoring worse than some others.
fn is_no_worse_than(supply: &Supply, best: Score) {
    match checked_score(supply, &mut solver(Method::Automatic)) {
        (Status::Optimal, Some(score)) => assert!(score.compare(&best).is_le(), "{score:?} is beaten by {best:?}"),
        (status, _) => assert!(status == Status::Infeasible && !supply.is_best_effort && !best.misses_nothing()),
    }
}

#[test]
fn no_orders_of_a_tiny_plan_miss_less_or_else_cost_less() {
    for_all(600, tiny_supply, |supply| is_no_worse_than(supply, supply.best([20, 8, 6][supply.stages - 1], 40)));
}

#[test]
fn no_orders_make_better_use_of_safety_stocks_that_have_a_price() {
    let with_prices = |dice: &mut Dice| {
        let mut supply = tiny_supply(dice);
        (0..supply.stages).for_each(|stage| supply.give_safety_stock_a_price(dice, stage, 4));
        supply
    };
    for_all(400, with_prices, |supply| is_no_worse_than(supply, supply.best([20, 10, 8][supply.stages - 1], 40)));
}

#[test]
fn no_whole_orders_of_a_tiny_plan_with_usage_are_better() {
    let with_usage = |dice: &mut Dice| {
        let periods = dice.size(1, 3);
        let mut supply = Supply::random(dice, 2, 0, periods, 2);
        supply.set(1, Usage, &[dice.pick(&[2.0, 4.0])]);
        supply
    };
    for_all(150, with_usage, |supply| is_no_worse_than(supply, supply.best(16, 40)));
}

#[test]
fn no_orders_from_suppliers_with_their_own_packs_are_better() {
    let season = |dice: &mut Dice| {
        let suppliers = dice.size(1, 2);
        let mut supply = Supply::random(dice, 1, suppliers, 26, 12);
        for row in 0..=suppliers {
            supply.set(row, OrderMultiple, &[dice.pick(&[5.0, 7.0, 4.0, 6.0, 12.0, 0.0])]);
        }
        supply
    };
    for_all(60, season, |supply| is_no_worse_than(supply, supply.best(70, 240)));
}

/// Such factors have a common measure or none, so both ways of counting are tried.
#[test]
fn the_stages_units_do_not_matter() {
    let with_factors = |dice: &mut Dice| {
        let supply = tiny_supply(dice);
        let choices = [1.0, 4.0, 0.9, 1.0 / 3.0, 1000.0, 0.45359237, std::f64::consts::PI];
        let factors: Vec<f64> = (0..supply.stages).map(|_| dice.pick(&choices)).collect();
        // A limit far out of reach changes nothing, but it can spoil the common measure.
        (supply, factors, dice.pick(&[f64::INFINITY, 1e4 * std::f64::consts::E]))
    };
    for_all(1500, with_factors, |(supply, factors, far)| {
        let mut twin = supply.in_other_units(factors);
        if supply.rows.stages[0].fields.iter().all(|set| set.0 != Capacity) {
            twin.set(0, Capacity, &[far * factors[0]]);
        }
        let (status, score) = checked_score(supply, &mut solver(Method::Automatic));

        let mut twin_solver = solver(Method::Automatic);
        let (outcome, orders, stock) = solved(&twin.plan(), &mut twin_solver);
        assert_eq!(outcome.status, status);
        let Some(score) = score else { return };
        assert_exceptions_describe(&twin, &stock, twin_solver.exceptions());

        let factor = |index: usize| factors.get(index / supply.rows.periods).unwrap_or(&factors[0]);
        let back: Vec<f64> = orders.iter().enumerate().map(|(index, order)| order / factor(index)).collect();
        let (twin_score, _) = supply.play(&back).expect("the twin's orders keep their rules");
        assert!(twin_score.compare(&score).is_eq(), "{twin_score:?} is not {score:?}");
        assert!((outcome.objective.unwrap() - score.cost()).abs() < 1e-7);
    });
}

#[test]
fn best_effort_has_legal_orders_even_with_no_time() {
    let mut hasty = Solver::new();
    hasty.set_time_limit(Some(Duration::ZERO));
    let dice = &mut Dice::seeded(3);
    let mut stopped = 0;
    for case in 0..150 {
        let mut supply = Supply::random(dice, 1 + case % 3, case % 2, 40, 30);
        supply.is_best_effort = true;
        // The rule of thumb has a few milliseconds, which a busy machine can take from it now and then.
        let has_orders = |(status, score): (Status, Option<Score>)| score.map(|_| status);
        let status = (0..20).find_map(|_| has_orders(checked_score(&supply, &mut hasty))).expect("there are orders");
        stopped += usize::from(status == Status::TimeLimit);
    }
    assert!(stopped > 50, "only {stopped} were stopped");
}

/// Holding the whole safety stock would cost more than the best that can be done.
#[test]
fn a_stop_leaves_no_bound_from_limits_that_cannot_be_met() {
    let mut plan = plan_of(&[&[(Demand, &[0.0; 6]), (SafetyStock, &[100.0]), (Capacity, &[1.0])]]);
    plan.set_best_effort(true);
    assert_eq!(solved(&plan, &mut Solver::new()).0.objective, Some(21.0));

    let token = CancelToken::new();
    token.cancel();
    let mut cancelled = Solver::new();
    cancelled.set_cancel_token(Some(token));
    assert!(solved(&plan, &mut cancelled).0.bound <= 21.0);
}
