//! Plans that look past their horizon, against a search of all orders of the longer plan.

use crate::reference::dice::{Dice, for_all};
use crate::reference::item::{Item, plan_of, solved, stage_of};
use crate::reference::supply::{NEAR, Score, Supply};
use crate::reference::{assert_close, cancelled_solver, solver};
use gridflow::Field::{self, *};
use gridflow::{ErrorKind, Method, Plan, Solver, Status};
use std::ops::ControlFlow;
use std::time::Duration;

#[derive(Debug)]
struct Case {
    supply: Supply,
    lookahead: usize,
}

impl Case {
    fn tiny(dice: &mut Dice) -> Self {
        let (stages, most_suppliers, most_periods, most) = dice.pick(&[(1, 0, 6, 4), (1, 2, 5, 4), (2, 0, 2, 2)]);
        let suppliers = dice.size(0, most_suppliers);
        let periods = dice.size(1, most_periods);
        let mut supply = Supply::random(dice, stages, suppliers, periods, most);
        supply.is_best_effort = dice.chance(50);
        Self { supply, lookahead: dice.size(1, most_periods) }
    }

    fn larger(dice: &mut Dice) -> Self {
        let (stages, suppliers, periods, most) = dice.pick(&[(1, 1, 12, 12), (2, 1, 4, 3), (2, 0, 6, 6), (3, 0, 4, 3)]);
        let mut supply = Supply::random(dice, stages, suppliers, periods, most);
        supply.is_best_effort = dice.chance(50);
        Self { supply, lookahead: dice.size(1, periods) }
    }

    fn plan(&self) -> Plan {
        looking_ahead(self.supply.plan(), self.lookahead)
    }

    /// The best score of the longer plan, whose own periods have these orders if any are given.
    fn best(&self, orders: Option<&[f64]>) -> Score {
        let periods = self.supply.rows.periods;
        let firm =
            |row, release| orders.filter(|_| release < periods).map(|orders| orders[row * periods + release] as i16);
        let largest = if self.supply.stages == 1 { 50 } else { 12 };
        self.supply.longer(self.lookahead).best_with_firm_orders(largest, 100, firm)
    }
}

fn looking_ahead(mut plan: Plan, lookahead: usize) -> Plan {
    plan.set_lookahead(lookahead).unwrap();
    plan
}

/// The orders of a one-stage plan with these fields.
fn orders_with(lookahead: usize, fields: &[(Field, &[f64])]) -> Vec<f64> {
    let (outcome, orders, _) = solved(&looking_ahead(plan_of(&[fields]), lookahead), &mut Solver::new());
    assert_eq!(outcome.status, Status::Optimal);
    orders
}

#[test]
fn the_orders_begin_the_best_orders_of_the_longer_plan() {
    for_all(500, Case::tiny, |case| {
        let (outcome, orders, _) = solved(&case.plan(), &mut solver(Method::Automatic));
        let best = case.best(None);
        if outcome.status == Status::Infeasible {
            assert!(!case.supply.is_best_effort && !best.misses_nothing());
            return;
        }
        assert_eq!(outcome.status, Status::Optimal);
        let score = case.best(Some(&orders));
        assert!(score.compare(&best).is_le(), "{orders:?} score {score:?}, not {best:?}");
        assert!(case.supply.is_best_effort || score.misses_nothing());
    });
}

#[test]
fn the_stock_the_costs_and_the_exceptions_are_those_of_the_own_periods() {
    for_all(400, Case::larger, |case| {
        let plan = case.plan();
        let solver = &mut solver(Method::Automatic);
        let (outcome, orders, stock) = solved(&plan, solver);
        let Some(costs) = outcome.plan_costs else { return };
        assert!(outcome.bound <= costs.total() && costs.total() - outcome.bound < NEAR);

        let mut priced_stock = vec![-1.0; stock.len()];
        assert_eq!(solver.price_plan(&plan, &orders, &mut priced_stock), Ok(costs));
        assert_eq!((&priced_stock, solver.priced_exceptions()), (&stock, solver.exceptions()));

        let periods = case.supply.rows.periods;
        let order_cost = |(index, order): (usize, &f64)| {
            case.supply.rows.order_cost(index / periods, index % periods, (order * 1e6) as i64).unwrap()
        };
        let stock_cost = |cell: usize| case.supply.judge(cell / periods, cell % periods, stock[cell]).1;
        let of_orders: f64 = orders.iter().enumerate().map(order_cost).sum();
        assert_close(costs.total(), of_orders + (0..case.supply.stages * periods).map(stock_cost).sum::<f64>());
    });
}

/// Some factors leave the quantities no common measure, so that the plan is counted with a slack.
#[test]
fn the_further_periods_add_no_infeasibility_and_no_miss_in_any_units() {
    let with_factors = |dice: &mut Dice| {
        let case = Case::larger(dice);
        let choices = [1.0, 1.0, 0.1, 1.0 / 3.0, 0.45359237, std::f64::consts::PI];
        let factors: Vec<f64> = (0..case.supply.stages).map(|_| dice.pick(&choices)).collect();
        (case, factors)
    };
    for_all(400, with_factors, |(case, factors)| {
        let (plain, plain_orders, _) = solved(&case.supply.plan(), &mut Solver::new());
        let twin = looking_ahead(case.supply.in_other_units(factors).plan(), case.lookahead);
        let mut twin_solver = Solver::new();
        let (outcome, orders, _) = solved(&twin, &mut twin_solver);
        let periods = case.supply.rows.periods;
        if outcome.status == Status::Infeasible {
            assert_eq!(plain.status, Status::Infeasible);
            let Some(gridflow::Explanation::Plan(conflict)) = twin_solver.explanation() else { panic!("no conflict") };
            assert!(conflict.period < periods, "{conflict}");
            return;
        }

        assert_eq!(outcome.status, Status::Optimal);
        let longer = case.supply.longer(case.lookahead);
        let own_misses = |orders: &[f64], factors: &[f64]| {
            let rows = orders.chunks(periods).enumerate().flat_map(|(row, orders)| {
                let factor = factors.get(row).unwrap_or(&factors[0]);
                orders.iter().map(move |order| order / factor).chain(vec![0.0; case.lookahead])
            });
            let (score, _) = longer.play(&rows.collect::<Vec<_>>()).expect("the orders keep their rules");
            Score(score.own_misses().to_vec())
        };
        let misses = own_misses(&orders, factors);
        if case.supply.is_best_effort {
            assert!(misses.compare(&own_misses(&plain_orders, &[1.0])).is_le(), "{orders:?} miss {misses:?}");
        } else {
            assert!(misses.0.iter().all(|&miss| miss < NEAR), "{orders:?} miss {misses:?}");
        }
    });
}

#[test]
fn an_optimum_comes_back_unchanged_as_a_start_whatever_stops_the_solve() {
    for_all(200, Case::larger, |case| {
        let plan = case.plan();
        let (first, start, stock) = solved(&plan, &mut Solver::new());
        if first.objective.is_none() {
            return;
        }
        let mut cramped = Solver::new();
        cramped.set_memory_limit(Some(1));
        for mut solver in [Solver::new(), cancelled_solver(), cramped] {
            solver.set_start_orders(&start).unwrap();
            let (outcome, orders, again) = solved(&plan, &mut solver);
            assert_eq!((&orders, &again, outcome.plan_costs), (&start, &stock, first.plan_costs));
            assert!(!outcome.statistics.start_ignored);
        }
    });
}

#[test]
fn a_catalogue_gives_each_plan_the_result_that_it_gets_alone() {
    let dice = &mut Dice::seeded(5);
    let plans: Vec<_> = (0..40).map(|_| Case::tiny(dice).plan()).collect();
    let length = plans.iter().map(|plan| plan.rows() * plan.periods()).sum();
    let [mut orders, mut stock] = [(); 2].map(|()| vec![0.0; length]);
    let budget = Some(Duration::from_secs(600));
    let reports = Solver::new().run_catalogue(&plans, &mut orders, &mut stock, budget, |_| ControlFlow::Continue(()));

    let mut expected = Vec::new();
    for (plan, report) in plans.iter().zip(reports.unwrap()) {
        let (alone, orders, _) = solved(plan, &mut Solver::new());
        let outcome = report.unwrap().outcome;
        assert_eq!((outcome.status, outcome.objective), (alone.status, alone.objective));
        assert!(outcome.bound == alone.bound || (outcome.bound - alone.bound).abs() < NEAR);
        expected.extend(orders);
    }
    assert_eq!(orders, expected);
}

/// The plan is that of `examples-erp/expected.txt`, counted in tens.
#[test]
fn the_orders_of_the_examples_for_c_sharp_and_java_are_the_best() {
    let overseas = stage_of(&[
        (Demand, &[3.0, 4.0, 2.0, 5.0, 3.0, 4.0]),
        (OpeningStock, &[2.0]),
        (SafetyStock, &[1.0]),
        (HoldingCost, &[5.0]),
        (LeadTime, &[3.0]),
        (OrderMultiple, &[5.0]),
        (SetupCost, &[60.0]),
        (UnitCost, &[40.0]),
    ]);
    let express = stage_of(&[(LeadTime, &[1.0]), (SetupCost, &[20.0]), (UnitCost, &[70.0])]);
    let rows = Item { periods: 6, tick: 1_000_000, stages: vec![overseas, express] };
    let case = Case { supply: Supply { rows, stages: 1, is_best_effort: true, further_periods: 0 }, lookahead: 12 };
    let orders = [10.0, 0.0, 10.0, 0.0, 0.0, 10.0, 8.0, 0.0, 0.0, 0.0, 0.0, 0.0];
    assert!(case.best(Some(&orders)).compare(&case.best(None)).is_eq());
}

#[test]
fn steady_demand_gets_its_economic_lot_from_any_horizon() {
    // Lots of 40 cost 80 + 60 for four periods, which is less for each period than any other lots.
    for periods in 1..=13 {
        let orders = orders_with(52, &[(Demand, &vec![10.0; periods]), (SetupCost, &[80.0])]);
        let expected: Vec<_> = (0..periods).map(|period| if period % 4 == 0 { 40.0 } else { 0.0 }).collect();
        assert_eq!(orders, expected);
    }
}

#[test]
fn an_item_whose_lead_time_passes_the_horizon_is_ordered_in_time() {
    let fields: &[(_, &[f64])] = &[(Demand, &[10.0; 4]), (OpeningStock, &[70.0]), (LeadTime, &[6.0])];
    assert_eq!(orders_with(0, fields), [0.0; 4]);
    assert_eq!(orders_with(10, fields), [0.0, 10.0, 10.0, 10.0]);
    // Nothing can arrive in time for periods 4 and 5, which is no conflict. The first order covers them too.
    let fields: &[(_, &[f64])] = &[(Demand, &[10.0; 4]), (OpeningStock, &[40.0]), (LeadTime, &[6.0])];
    assert_eq!(orders_with(10, fields), [30.0, 10.0, 10.0, 10.0]);
}

#[test]
fn a_horizon_that_ends_on_closed_days_does_not_buy_for_the_whole_lookahead() {
    let week: &[f64] = &[90.0, 90.0, 90.0, 90.0, 90.0, 0.0, 0.0];
    assert_eq!(orders_with(30, &[(Demand, &[10.0; 7]), (Capacity, week)]), [10.0, 10.0, 10.0, 10.0, 30.0, 0.0, 0.0]);
    let shutdown: &[f64] = &[90.0, 90.0, 0.0, 0.0];
    assert_eq!(orders_with(30, &[(Demand, &[10.0; 4]), (Capacity, shutdown)]), [10.0, 30.0, 0.0, 0.0]);
}

#[test]
fn an_offer_that_has_ended_is_bought_ahead_for_as_long_as_that_pays() {
    let mut plan = looking_ahead(plan_of(&[&[(Demand, &[10.0; 4]), (UnitCost, &[10.0])]]), 20);
    let offer = plan.add_supplier().unwrap();
    plan.set(offer, Capacity, &[f64::INFINITY, 0.0, 0.0, 0.0]).unwrap();
    plan.set(offer, UnitCost, &[3.5]).unwrap();
    assert_eq!(solved(&plan, &mut Solver::new()).1, [0.0, 0.0, 0.0, 0.0, 70.0, 0.0, 0.0, 0.0]);
}

#[test]
fn an_item_that_has_stopped_selling_is_not_stocked_for_later() {
    assert_eq!(orders_with(52, &[(Demand, &[10.0, 10.0, 0.0, 0.0]), (SetupCost, &[500.0])]), [20.0, 0.0, 0.0, 0.0]);
}

#[test]
fn further_demand_never_takes_the_own_periods_over_their_maximum() {
    let mut plan = plan_of(&[&[(Demand, &[0.0, 10.0]), (Capacity, &[8.0]), (MaximumStock, &[3.0])]]);
    plan.set_best_effort(true);
    let mut solver = Solver::new();
    assert_eq!(solved(&looking_ahead(plan, 9), &mut solver).1, [3.0, 8.0]);
    assert_eq!(solver.exceptions(), []);
}

#[test]
fn a_cutoff_is_compared_with_the_cost_of_the_own_periods() {
    let plan = looking_ahead(plan_of(&[&[(Demand, &[10.0; 2]), (SetupCost, &[80.0])]]), 10);
    let mut solver = Solver::new();
    solver.set_cutoff(131.0).unwrap();
    assert_eq!(solved(&plan, &mut solver).0.objective, Some(130.0));
    solver.set_cutoff(130.0).unwrap();
    let (outcome, orders, _) = solved(&plan, &mut solver);
    assert_eq!((outcome.status, outcome.bound, orders), (Status::Cutoff, 130.0, vec![0.0; 2]));
}

#[test]
fn a_priced_order_may_arrive_within_the_lookahead_and_no_later() {
    let plan = looking_ahead(plan_of(&[&[(Demand, &[0.0; 2]), (LeadTime, &[3.0]), (UnitCost, &[2.0])]]), 2);
    let mut solver = Solver::new();
    assert_eq!(solver.price_plan(&plan, &[5.0, 0.0], &mut [0.0; 2]).unwrap().total(), 10.0);
    let refusal = solver.price_plan(&plan, &[0.0, 5.0], &mut [0.0; 2]).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "stage 0, period 1: an order of 5 would arrive after the horizon and its lookahead"
    );
}

#[test]
fn a_lookahead_counts_toward_the_limit_on_size() {
    let mut plan = looking_ahead(Plan::new(2, 10).unwrap(), 4_999_990);
    for periods in [4_999_991, usize::MAX] {
        assert_eq!(plan.set_lookahead(periods).unwrap_err().kind(), ErrorKind::TooLarge);
    }
    assert_eq!(plan.add_supplier().unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!((plan.lookahead(), plan.rows()), (4_999_990, 2));

    let mut solver = Solver::new();
    solver.set_memory_limit(Some(1 << 20));
    assert_eq!(solved(&plan, &mut solver).0.status, Status::MemoryLimit);
}
