//! Supply chains of real sizes, against plain dynamic programs.

use crate::reference::chains::{chain, over_all_stocks, tight_chain, wagner_whitin};
use crate::reference::coverage::Coverage;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::{Instance, PLAIN_ORACLE};
use crate::reference::random_grids::{Variety, random_cost};
use gridflow::{EndedBy, Mechanism};

/// A prime near a billion.
const LARGE: i64 = 999_999_937;

/// One stage without capacities, with closed periods and negative prices now and then.
fn uncapacitated(dice: &mut Dice, periods: usize) -> Instance {
    let most = dice.pick(&[3, 200, 1_000_000]);
    let mut chain = chain(dice, 1, periods, most);
    let closed = dice.pick(&[0, 30]);
    chain.arcs.retain(|arc| arc.tail.0 == arc.head.0 || !dice.chance(closed));
    if dice.chance(40) {
        for arc in chain.arcs.iter_mut().filter(|arc| arc.head.0 == 1) {
            let setup = if arc.tail.0 == 0 { dice.tenths(0, 10 * most) } else { 0.0 };
            arc.costing(setup, dice.tenths(-2, 3));
        }
    }
    chain
}

/// Returns what the solves reached.
fn check_against_wagner_whitin(cases: u32, generate: impl Fn(&mut Dice) -> Instance) -> Coverage {
    let coverage = Coverage::default();
    for_all(cases, generate, |chain| {
        let expected = wagner_whitin(chain);
        coverage.solve(chain).assert_optimum(expected);
        coverage.solve(&chain.priced_by(PLAIN_ORACLE)).assert_optimum(expected);
    });
    coverage
}

#[test]
fn one_stage_agrees_with_wagner_and_whitin() {
    // A single period has no choice to make, and so needs no special case.
    check_against_wagner_whitin(60, |dice| uncapacitated(dice, 1));
    for periods in [2, 7, 30, 80] {
        check_against_wagner_whitin(60, |dice| uncapacitated(dice, periods)).assert_ended_by(EndedBy::OneStage, 50);
    }
}

#[test]
fn thousands_of_periods_agree_with_wagner_and_whitin() {
    check_against_wagner_whitin(8, |dice| uncapacitated(dice, 3000)).assert_ended_by(EndedBy::OneStage, 50);
}

#[test]
fn concave_purchases_and_holding_agree_with_wagner_and_whitin() {
    let concave = |dice: &mut Dice| {
        let mut chain = uncapacitated(dice, 40);
        for arc in chain.arcs.iter_mut().filter(|arc| arc.head.0 == 1) {
            arc.cost = random_cost(dice, 0, 300, Variety::Concave);
        }
        chain
    };
    check_against_wagner_whitin(100, concave).assert_ended_by(EndedBy::TwoRows, 50);
}

fn complicated(stages: usize, periods: usize, most: i64, variety: Variety) -> impl Fn(&mut Dice) -> Instance {
    move |dice| {
        let mut chain = chain(dice, stages, periods, most);
        chain.complicate(dice, most, variety);
        if dice.chance(25) { chain.priced_by(PLAIN_ORACLE) } else { chain }
    }
}

/// Returns what the solves reached.
fn check_against_all_stocks(cases: u32, generate: impl Fn(&mut Dice) -> Instance) -> Coverage {
    let coverage = Coverage::default();
    for_all(cases, generate, |chain| coverage.solve(chain).assert_optimum(over_all_stocks(chain)));
    coverage
}

#[test]
fn one_stage_with_limits_and_backlog_agrees_with_all_stocks() {
    check_against_all_stocks(150, complicated(1, 40, 20, Variety::Piecewise)).assert_ended_by(EndedBy::TwoRows, 30);
}

#[test]
fn one_stage_with_minimums_and_multiples_agrees_with_all_stocks() {
    let coverage = check_against_all_stocks(150, complicated(1, 40, 20, Variety::OrderRules));
    coverage.assert_ended_by(EndedBy::TwoRows, 50);
    coverage.assert_used(Mechanism::PackProgram, 20);
}

#[test]
fn long_horizons_agree_with_all_stocks() {
    for (variety, method) in [(Variety::Linear, EndedBy::OneStage), (Variety::OrderRules, EndedBy::TwoRows)] {
        check_against_all_stocks(8, complicated(1, 400, 6, variety)).assert_ended_by(method, 25);
    }
}

/// From 500 periods on, curves get tails.
#[test]
fn years_of_days_with_a_capacity_agree_with_all_stocks() {
    let with_capacity = |dice: &mut Dice| {
        let mut chain = chain(dice, 1, 600, 9);
        let capacity = dice.between(14, 40);
        let setup = dice.tenths(100, 3000);
        for order in chain.orders() {
            order.costing(setup, dice.tenths(0, 2)).capacity = capacity;
        }
        // A backward arc at the supplier, which no flow needs, keeps the stage from its special case.
        chain.open((0, 1), (0, 0));
        chain
    };
    check_against_all_stocks(4, with_capacity).assert_used(Mechanism::ChainTails, 50);
}

#[test]
fn two_stages_agree_with_all_stocks() {
    for variety in [Variety::Concave, Variety::Piecewise, Variety::OrderRules] {
        check_against_all_stocks(40, complicated(2, 14, 12, variety)).assert_ended_by(EndedBy::MessagePassing, 25);
    }
}

#[test]
fn three_stages_agree_with_all_stocks() {
    for variety in [Variety::Concave, Variety::Piecewise, Variety::OrderRules] {
        check_against_all_stocks(25, complicated(3, 10, 5, variety)).assert_ended_by(EndedBy::MessagePassing, 25);
    }
}

#[test]
fn tight_chains_agree_with_all_stocks_by_zones_and_by_branching() {
    let coverage = Coverage::default();
    for (stages, periods, most) in [(2, 20, 20), (3, 12, 8)] {
        for_all(
            6,
            |dice| tight_chain(dice, stages, periods, most),
            |chain| {
                let expected = over_all_stocks(chain);
                let chains = [chain.clone(), chain.scaled(LARGE)];
                for solved in
                    chains.iter().flat_map(|chain| [coverage.solve(chain), coverage.solve(&chain.with_idle_stages(5))])
                {
                    solved.assert_optimum(expected);
                }
            },
        );
    }
    coverage.assert_ended_by(EndedBy::Zones, 2);
    coverage.assert_ended_by(EndedBy::Branching, 2);
}

const SCALED_SIZES: [(usize, usize, i64); 3] = [(1, 40, 20), (2, 12, 10), (3, 8, 5)];

#[test]
fn a_billion_times_the_quantities_keep_the_optimum() {
    for (stages, periods, most) in SCALED_SIZES {
        for_all(40, complicated(stages, periods, most, Variety::Concave), |chain| {
            chain.scaled(LARGE).solve().assert_optimum(over_all_stocks(chain));
        });
    }
}

#[test]
fn a_billion_times_the_minimums_and_multiples_keep_the_optimum() {
    for (stages, periods, most) in SCALED_SIZES {
        let with_rules = |dice: &mut Dice| {
            let mut chain = complicated(stages, periods, most, Variety::OrderRules)(dice);
            chain.orders().for_each(|order| _ = order.costing(dice.tenths(0, 8 * most), dice.tenths(0, 2)));
            chain
        };
        for_all(20, with_rules, |chain| chain.scaled(LARGE).solve().assert_optimum(over_all_stocks(chain)));
    }
}

/// A few units more of capacity in a billion spare no setup, and next to nothing else. But they leave no
/// common divisor, so the solver cannot list every value.
#[test]
fn large_capacities_without_a_common_divisor_keep_the_optimum() {
    for (stages, periods, most) in SCALED_SIZES {
        let pair = |dice: &mut Dice| {
            let small = tight_chain(dice, stages, periods, most);
            let mut large = small.scaled(LARGE);
            large.loosen(dice);
            (small, large)
        };
        for_all(20, pair, |(small, large)| {
            let found = large.solve().optimum().unwrap();
            let expected = over_all_stocks(small).unwrap();
            assert!((-1e-5..1e-9 * expected).contains(&(found - expected)), "found {found}, expected {expected}");
        });
    }
}

/// NP-hard, but with only sixteen setups to decide. The reference is the same chain drawn the other way round.
#[test]
fn eight_periods_with_large_demands_at_two_stages_are_solved_to_the_end() {
    let generate = |dice: &mut Dice| {
        let mut chain = chain(dice, 2, 8, LARGE);
        let capacity = dice.between(4 * LARGE / 3, 2 * LARGE);
        chain.add_inner_demands(dice, LARGE / 3);
        chain.add_backlog(dice);
        chain.orders().for_each(|order| order.capacity = capacity);
        chain
    };
    for_all(30, generate, |chain| chain.solve().assert_optimum(chain.reversed().solve().optimum()));
}
