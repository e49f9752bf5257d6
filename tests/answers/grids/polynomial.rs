//! The paper's three polynomial cases, with large quantities that share no divisor. Its Algorithm 1 is the reference.

use crate::reference::chains::chain;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::Instance;
use crate::reference::solver;
use gridflow::{ComplexityClass, Method};

const MOST: i64 = 1_000_000_000_000;

fn agrees_with_the_paper(instance: &Instance) {
    assert_eq!(instance.grid().complexity().unwrap().class, ComplexityClass::Polynomial);
    instance.solve().assert_optimum(instance.solve_on(&mut solver(Method::Paper)).optimum());
}

/// Adds backlog, or deliveries that take a period, as the paper's extensions allow.
fn extended(dice: &mut Dice, mut chain: Instance) -> Instance {
    if dice.chance(30) {
        chain.add_backlog(dice);
    }
    if dice.chance(30) {
        let row = dice.size(1, chain.rows() - 1);
        for period in 1..chain.columns() {
            chain.open((row - 1, period - 1), (row, period)).costing(dice.tenths(0, 6 * MOST), dice.tenths(0, 2));
        }
    }
    chain
}

fn two_capacities(dice: &mut Dice) -> [i64; 2] {
    [(); 2].map(|()| dice.between(MOST, 2 * MOST))
}

#[test]
fn several_capacities_at_any_stages_agree_with_the_paper() {
    let capacitated = |dice: &mut Dice| {
        let (stages, periods) = dice.pick(&[(2, 4), (2, 6), (3, 4)]);
        let mut chain = chain(dice, stages, periods, MOST);
        let capacities = two_capacities(dice);
        for arc in chain.arcs.iter_mut().filter(|arc| arc.head.0 > 0) {
            if dice.chance(50) {
                arc.capacity = dice.pick(&capacities);
            }
        }
        extended(dice, chain)
    };
    for_all(40, capacitated, agrees_with_the_paper);
}

#[test]
fn two_rows_with_two_capacities_and_any_storage_limits_agree_with_the_paper() {
    let limited = |dice: &mut Dice| {
        let mut chain = chain(dice, 1, 13, MOST);
        let capacities = two_capacities(dice);
        chain.orders().for_each(|order| order.capacity = dice.pick(&capacities));
        chain.stocks().for_each(|stock| stock.capacity = dice.between(MOST / 2, 3 * MOST));
        extended(dice, chain)
    };
    for_all(60, limited, agrees_with_the_paper);
}

#[test]
fn many_sources_in_one_row_and_sinks_in_every_row_agree_with_the_paper() {
    let spread = |dice: &mut Dice| {
        let (stages, periods) = dice.pick(&[(2, 4), (2, 7), (3, 4)]);
        let mut chain = chain(dice, stages, periods, MOST);
        for (row, column) in chain.vertices().filter(|&(row, _)| row > 0) {
            chain.send((0, dice.size(0, column)), (row, column), dice.between(0, MOST));
        }
        extended(dice, chain)
    };
    for_all(40, spread, agrees_with_the_paper);
}
