//! Packs and usages in pounds, gallons and feet hide no shortage, at any volume. The reference is in exact fractions.

use crate::reference::dice::for_all;
use crate::reference::item::{assert_plan_costs, plan_of, solved};
use crate::reference::rational_chain::{Fraction, RationalChain, Table, double, fraction};
use crate::reference::{assert_close, solver};
use gridflow::Field::*;
use gridflow::{ErrorKind, ExceptionKind, Method, Plan, Solver, Status};
use num_traits::{Signed, Zero};
use std::cell::Cell;

const POUND: f64 = 0.453_592_37;
/// The manual promises orders and stock to within this quantity.
const PRECISION: f64 = 1e-6;

fn small_need_behind_a_large_minimum() -> Plan {
    plan_of(&[
        &[(OrderMultiple, &[25.0]), (MinimumOrder, &[1e6])],
        &[(Usage, &[0.001]), (OrderMultiple, &[POUND]), (Demand, &[100.0])],
    ])
}

#[test]
fn a_small_need_behind_a_large_minimum_is_met() {
    let made = 221.0 * POUND;
    let orders = assert_plan_costs(&small_need_behind_a_large_minimum(), 1e6 - 0.001 * made + (made - 100.0));
    assert_eq!(orders, [1e6, 100.243_913_77]);
}

#[test]
fn no_orders_for_that_need_are_refused_or_listed_as_late() {
    let mut plan = small_need_behind_a_large_minimum();
    let mut solver = Solver::new();
    let refusal = solver.price_plan(&plan, &[0.0; 2], &mut [0.0; 2]).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Violation);

    plan.set_best_effort(true);
    let mut stock = [0.0; 2];
    solver.price_plan(&plan, &[0.0; 2], &mut stock).unwrap();
    let amounts: Vec<_> = solver.priced_exceptions().iter().map(|exception| exception.amount).collect();
    assert_eq!((stock, amounts), ([0.0, -100.0], vec![100.0]));
}

#[test]
fn five_million_dozens_are_made_from_enough_pounds() {
    let plan = plan_of(&[&[(OrderMultiple, &[POUND])], &[(Usage, &[12.0]), (OrderMultiple, &[1.0]), (Demand, &[5e6])]]);
    let (outcome, orders, stock) = solved(&plan, &mut Solver::new());
    assert_eq!((outcome.status, orders[1], stock[1]), (Status::Optimal, 5e6, 0.0));

    // The least purchase is 132,277,358 packs.
    let left_over = 0.312_558_46;
    for found in [orders[0] - 6e7, stock[0], outcome.objective.unwrap()] {
        assert!((found - left_over).abs() < 1e-7, "{found}");
    }
}

#[test]
fn a_need_that_passes_its_packs_by_less_than_the_slack_gets_another_pack() {
    // The large stock before the last stage makes the search's unit too coarse to see the hundred-thousandth.
    let plan = plan_of(&[
        &[(OpeningStock, &[2e7]), (HoldingCost, &[0.0]), (UnitCost, &[1.0])],
        &[(Usage, &[0.001]), (OrderMultiple, &[1.0]), (Demand, &[564_821.000_01]), (Capacity, &[1e7 * POUND / 3.0])],
    ]);
    let (outcome, orders, _) = solved(&plan, &mut Solver::new());
    assert_eq!(orders, [0.0, 564_822.0]);
    assert_close(outcome.objective.unwrap(), 0.999_99);
    // The first search has the only true bound, and it allowed one pack less.
    assert_eq!(outcome.status, Status::WithinGap);
}

#[test]
fn a_purchase_for_a_large_minimum_is_just_what_that_takes() {
    let plan = plan_of(&[
        &[(HoldingCost, &[0.16])],
        &[(HoldingCost, &[0.42]), (Usage, &[2.5]), (MinimumOrder, &[1e6]), (SetupCost, &[1.0])],
        &[
            (HoldingCost, &[1.6]),
            (Usage, &[3.785_411_784]),
            (OrderMultiple, &[1.0]),
            (SetupCost, &[1.0]),
            (SafetyStock, &[8.016]),
            (Demand, &[50.0, 47.53]),
        ],
    ]);
    assert_eq!(solved(&plan, &mut Solver::new()).1[..4], [2.5e6, 0.0, 1e6, 0.0]);
}

fn exactly(chain: &RationalChain, values: &[f64]) -> Table {
    let of_row = |row: &[f64]| row.iter().map(|&value| Fraction::from_float(value).unwrap()).collect();
    values.chunks(chain.periods).map(of_row).collect()
}

/// By how much a stage's orders and stock may be off, which is more only where a double cannot hold the precision.
fn allowance(orders: &[Fraction]) -> f64 {
    PRECISION.max(2e-15 * double(&orders.iter().sum()))
}

/// By how much a cost may be off: its promised share, and the price of the precision in each order and stock.
fn cost_allowance(chain: &RationalChain, cost: f64) -> f64 {
    let prices: f64 = chain.stages.iter().map(|stage| double(&(&stage.holding_cost + &stage.unit_cost))).sum();
    1e-9 * cost + PRECISION * prices * chain.periods as f64
}

/// Checks each order's rules, and that the written stock and the cost are those of the orders. Returns the true stock.
fn assert_orders_give(chain: &RationalChain, orders: &[f64], written_stock: &[f64], cost: f64) -> Table {
    let orders = exactly(chain, orders);
    let stock = chain.stock(&orders);
    for (index, written) in exactly(chain, written_stock).iter().enumerate() {
        let stage = &chain.stages[index];
        let is_negligible = |error: Fraction| double(&error) <= allowance(&orders[index]);
        for order in orders[index].iter().filter(|order| !order.is_zero()) {
            assert!(is_negligible(&stage.minimum_order - order), "an order is under its minimum");
            let is_in_packs = || is_negligible(((order / &stage.pack).round() * &stage.pack - order).abs());
            assert!(stage.pack.is_zero() || is_in_packs(), "an order is not in packs");
        }
        let is_true = written.iter().zip(&stock[index]).all(|(written, stock)| is_negligible((written - stock).abs()));
        assert!(is_true, "the stock is not {written_stock:?}");
    }

    let true_cost = double(&chain.cost(&orders));
    assert!((cost - true_cost).abs() <= cost_allowance(chain, cost), "the orders cost {true_cost}, not {cost}");
    stock
}

#[test]
fn the_orders_are_legal_and_their_proof_is_true() {
    let solves = Cell::new(0);
    let proofs = Cell::new(0);
    for_all(400, RationalChain::random, |chain| {
        let (outcome, orders, written_stock) = solved(&chain.plan(), &mut solver(Method::Automatic));
        let cost = outcome.objective.unwrap();
        let stock = assert_orders_give(chain, &orders, &written_stock, cost);
        for ((stage, stock), orders) in chain.stages.iter().zip(stock).zip(exactly(chain, &orders)) {
            let shortage = &stage.safety_stock - stock.iter().min().unwrap();
            assert!(double(&shortage) <= allowance(&orders), "the stock is {} short", double(&shortage));
        }

        let optimum = double(&chain.cost(&chain.cheapest_orders()));
        let error = cost_allowance(chain, optimum);
        assert!(outcome.bound <= optimum + error && optimum <= cost + error, "{outcome:?} for {optimum}");
        solves.set(solves.get() + 1);
        if outcome.status == Status::Optimal {
            assert!(cost <= optimum + error, "{outcome:?} for {optimum}");
            proofs.set(proofs.get() + 1);
        }
    });
    assert!(100 * proofs.get() >= 98 * solves.get(), "only {proofs:?} of {solves:?} are proved");
}

#[test]
fn a_cutoff_above_the_optimum_cuts_nothing_off() {
    for_all(200, RationalChain::random, |chain| {
        let optimum = double(&chain.cost(&chain.cheapest_orders()));
        let mut solver = solver(Method::Automatic);
        let is_proved = solved(&chain.plan(), &mut solver).0.status == Status::Optimal;

        solver.set_cutoff(optimum + 2.0 * cost_allowance(chain, optimum)).unwrap();
        let outcome = solved(&chain.plan(), &mut solver).0;
        assert_ne!(outcome.status, Status::Cutoff);
        assert!(outcome.objective.is_some() || !is_proved);
    });
}

#[test]
fn the_optimum_is_priced_and_kept_as_a_start_but_a_pack_less_is_neither() {
    for_all(200, RationalChain::random, |chain| {
        let plan = chain.plan();
        let solver = &mut solver(Method::Automatic);
        let mut exact = chain.cheapest_orders();
        let doubles = |orders: &Table| orders.iter().flatten().map(double).collect::<Vec<_>>();
        let mut stock = vec![0.0; plan.rows() * plan.periods()];
        let cost = solver.price_plan(&plan, &doubles(&exact), &mut stock).unwrap().total();
        assert_orders_give(chain, &doubles(&exact), &stock, cost);

        solver.set_start_orders(&doubles(&exact)).unwrap();
        let outcome = solved(&plan, solver).0;
        assert!(!outcome.statistics.start_ignored);
        assert!(outcome.objective.unwrap() <= cost + cost_allowance(chain, cost));

        // The last purchase is the least that will do, so a smaller one breaks a rule or leaves a shortage.
        let Some(last) = exact[0].iter_mut().rfind(|order| !order.is_zero()) else { return };
        *last -= chain.stages[0].pack.clone().max(fraction((1, 100)));
        let shortage = double(&(&chain.stages[0].safety_stock - &chain.stock(&exact)[0][chain.periods - 1]));
        if shortage > 100.0 * PRECISION {
            assert!(solver.price_plan(&plan, &doubles(&exact), &mut stock).is_err());
            solver.set_start_orders(&doubles(&exact)).unwrap();
            assert!(solved(&plan, solver).0.statistics.start_ignored);
        }
    });
}

#[test]
fn best_effort_lists_every_shortage() {
    for_all(200, RationalChain::random, |chain| {
        // The supplier can deliver about half of the largest purchase.
        let mut plan = chain.plan();
        let largest = double(chain.cheapest_orders()[0].iter().max().unwrap());
        plan.set(0, Capacity, &[(largest / 2.0).ceil()]).unwrap();
        plan.set_best_effort(true);

        let mut solver = solver(Method::Automatic);
        let (outcome, orders, written_stock) = solved(&plan, &mut solver);
        let stock = assert_orders_give(chain, &orders, &written_stock, outcome.objective.unwrap());
        for (stage, orders) in exactly(chain, &orders).iter().enumerate() {
            for (period, stock) in stock[stage].iter().enumerate() {
                let is_listed = solver.exceptions().iter().any(|exception| {
                    let periods = exception.first_period..=exception.last_period;
                    (exception.stage, exception.kind) == (stage, ExceptionKind::LateDemand) && periods.contains(&period)
                });
                let late = -double(stock);
                assert!(if is_listed { late > 0.0 } else { late <= allowance(orders) }, "{late} is late in {period}");
            }
        }
    });
}
