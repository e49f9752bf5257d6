//! Serial stages with demand at several of them, which have a recursion of their own.

use super::extreme_points::assert_extreme_point;
use crate::reference::chains::{chain, over_all_stocks};
use crate::reference::coverage::Coverage;
use crate::reference::dice::{Dice, for_all};
use crate::reference::enumeration::cheapest_flow;
use crate::reference::instance::{Cost, Instance, PLAIN_ORACLE};
use crate::reference::solver;
use gridflow::{EndedBy, Mechanism, Method};

/// A chain with demand at every stage. It may have closed arcs, rebates, idle periods, and demand at the supplier.
fn chain_with_demands(dice: &mut Dice, stages: usize, periods: usize, most: i64) -> Instance {
    let mut chain = chain(dice, stages, periods, most);
    let idle = dice.pick(&[0, 30, 80]);
    let first_row = usize::from(dice.chance(80));
    for vertex in chain.vertices().skip(1).filter(|vertex| (first_row..stages).contains(&vertex.0)) {
        let demand = if dice.chance(idle) { 0 } else { dice.between(1, most) };
        chain.send((0, 0), vertex, demand);
    }
    chain.send((0, 0), (1, periods - 1), 1);

    let [rebates, closed, ties] = [[0, 0, 20], [0, 0, 8], [0, 0, 100]].map(|percents| dice.pick(&percents));
    for arc in &mut chain.arcs {
        let Cost::Linear { setup, unit } = arc.cost else { continue };
        if dice.chance(ties) {
            arc.costing(setup.min(1.0), dice.between(0, 1) as f64);
        } else if dice.chance(rebates) {
            arc.costing(setup, unit - dice.tenths(0, 4));
        }
    }
    chain.arcs.retain(|_| !dice.chance(closed));
    chain
}

fn check_against(cases: u32, generate: impl Fn(&mut Dice) -> Instance, optimum: impl Fn(&Instance) -> Option<f64>) {
    let coverage = Coverage::default();
    for_all(cases, generate, |chain| {
        let solved = coverage.solve(chain);
        solved.assert_optimum(optimum(chain));
        assert_extreme_point(chain, &solved.flows);
    });
    coverage.assert_used(Mechanism::StageDemands, 70);
    coverage.assert_ended_by(EndedBy::SerialRecursion, 60);
}

#[test]
fn tiny_chains_agree_with_all_flows() {
    let generate = |dice: &mut Dice| {
        let (stages, periods) = dice.pick(&[(2, 3), (2, 4), (3, 3)]);
        chain_with_demands(dice, stages, periods, 2)
    };
    check_against(300, generate, |chain| cheapest_flow(chain, chain.supplies[0][0]));
}

#[test]
fn short_chains_agree_with_all_stocks() {
    let generate = |dice: &mut Dice| {
        let (stages, periods, most) = dice.pick(&[(2, 12, 4), (3, 6, 2)]);
        let mut chain = chain_with_demands(dice, stages, periods, most);
        // The search of all stocks leaves the supplier's row out, so that row is free and has no demand.
        chain.arcs.retain(|arc| arc.head.0 > 0);
        for period in 1..periods {
            chain.open((0, period - 1), (0, period));
            chain.send((0, period), (0, 0), -chain.supplies[0][period]);
        }
        chain
    };
    check_against(100, generate, over_all_stocks);
}

fn by_the_general_method(chain: &Instance) -> Option<f64> {
    let solver = &mut solver(Method::Automatic);
    solver.switch_off(Mechanism::StageDemands);
    let solved = chain.solve_on(solver);
    assert_ne!(solved.outcome.statistics.ended_by, EndedBy::SerialRecursion);
    solved.optimum()
}

#[test]
fn longer_and_deeper_chains_agree_with_the_general_method() {
    let generate = |dice: &mut Dice| {
        let (stages, periods) = dice.pick(&[(2, 60), (3, 30), (4, 16), (6, 8), (8, 5)]);
        let most = dice.pick(&[9, 1_000_000_000]);
        chain_with_demands(dice, stages, periods, most)
    };
    check_against(100, generate, by_the_general_method);
}

#[test]
fn an_oracles_setups_and_prices_are_solved_alike() {
    let generate = |dice: &mut Dice| chain_with_demands(dice, 3, 10, 30).priced_by(PLAIN_ORACLE);
    check_against(100, generate, by_the_general_method);
}

/// A cost such as 1e18 forbids an arc, and must not round the other costs away.
#[test]
fn a_prohibitive_price_hides_no_other_cost() {
    let generate = |dice: &mut Dice| {
        let mut chain = chain(dice, 3, 10, 30);
        chain.add_inner_demands(dice, 20);
        let without_first_period = chain.arcs.iter_mut().filter(|arc| arc.tail.0 > 0 && arc.tail.1 > 0);
        for arc in without_first_period.filter(|arc| arc.tail.0 < arc.head.0) {
            if dice.chance(30) {
                arc.costing(dice.pick(&[0.0, 1e18]), 1e18);
            }
        }
        chain
    };
    check_against(100, generate, |chain| {
        let mut closed = chain.clone();
        closed.arcs.retain(|arc| arc.cost_at(1) < 1e18);
        by_the_general_method(&closed)
    });
}

#[test]
fn other_costs_go_to_the_general_method() {
    let dice = &mut Dice::seeded(1);
    let mut plain = chain(dice, 2, 8, 4);
    plain.add_inner_demands(dice, 3);
    let [mut with_tiers, mut with_stock_setups] = [plain.clone(), plain];
    let tiers = Cost::Tiered { setup: 9.0, starts: vec![0, 5], prices: vec![2.0, 1.0] };
    with_tiers.orders().for_each(|order| order.cost = tiers.clone());
    with_stock_setups.stocks().for_each(|stock| _ = stock.costing(3.0, 0.5));
    for chain in [with_tiers, with_stock_setups] {
        let solved = chain.solve();
        solved.assert_optimum(over_all_stocks(&chain));
        assert_ne!(solved.outcome.statistics.ended_by, EndedBy::SerialRecursion);
    }
}
