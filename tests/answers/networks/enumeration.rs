//! The bound, the status and the orders of tiny networks, against the best of all whole orders.

use super::families;
use crate::reference::assert_at_most;
use crate::reference::dice::{Dice, for_all};
use crate::reference::network::{PlainNetwork, solved};
use gridflow::{Solver, Status};
use std::cell::RefCell;

/// What one solve that found orders has shown.
struct Finding {
    /// Whether no whole orders are better.
    is_best: bool,
    /// Whether the bound is within 2% of the cost.
    is_tight: bool,
}

/// Checks a solve against the enumeration. Returns `None` for a network with no orders.
fn compare(plain: &PlainNetwork) -> Option<Finding> {
    let (outcome, orders, _) = solved(&plain.network(), &mut Solver::new());
    let found = outcome.objective.map(|_| plain.play(&orders).expect("the orders are legal").score);
    let best = plain.best_whole_score(found.as_ref());
    let Some(found) = found else {
        assert!(best.is_none(), "{outcome:?}, but whole orders reach {best:?}");
        return None;
    };

    best.iter().for_each(|best| assert_at_most(outcome.bound, best.cost()));
    let is_best = best.as_ref().is_none_or(|best| found.compare(best).is_le());
    assert!(is_best || outcome.status != Status::Optimal, "{found:?} is called optimal, but {best:?} is better");
    Some(Finding { is_best, is_tight: outcome.bound >= 0.98 * found.cost() })
}

/// Compares the networks of a family, of which at least this percentage has orders and a tight bound.
#[track_caller]
fn compare_family(cases: u32, family: fn(&mut Dice) -> PlainNetwork, tight_percent: usize) {
    let findings = RefCell::new(Vec::new());
    for_all(cases, family, |plain| findings.borrow_mut().push(compare(plain)));

    let findings = findings.into_inner();
    let percent = |counts: fn(&Finding) -> bool| {
        100 * findings.iter().flatten().filter(|one| counts(one)).count() / findings.len()
    };
    let beaten = percent(|finding| !finding.is_best);
    let tight = percent(|finding| finding.is_tight);
    assert!(beaten <= 5, "whole orders are better in {beaten}% of the cases");
    assert!(tight >= tight_percent, "the bound is tight in only {tight}% of the cases");
}

#[test]
fn networks_with_any_rule_agree_with_the_enumeration() {
    compare_family(60, families::any_rule, 45);
}

#[test]
fn a_component_with_many_parents_agrees_with_the_enumeration() {
    compare_family(20, families::pegs, 55);
}

#[test]
fn parents_with_backlogs_agree_with_the_enumeration() {
    compare_family(15, families::backlogs, 30);
}

#[test]
fn avoidable_misses_agree_with_the_enumeration() {
    compare_family(12, families::avoidable_misses, 15);
}

#[test]
fn shared_orders_agree_with_the_enumeration() {
    compare_family(25, families::shared_orders, 75);
}

#[test]
fn a_tight_machine_with_overtime_agrees_with_the_enumeration() {
    compare_family(20, families::own_overtime, 65);
}

#[test]
fn ceilings_agree_with_the_enumeration() {
    compare_family(15, families::ceilings, 25);
}

#[test]
fn a_surplus_that_pays_agrees_with_the_enumeration() {
    compare_family(15, families::surplus, 5);
}

#[test]
fn rising_prices_agree_with_the_enumeration() {
    compare_family(25, families::rising_prices, 20);
}

#[test]
fn dear_goods_that_are_made_or_bought_agree_with_the_enumeration() {
    compare_family(20, families::make_or_buy, 30);
}

#[test]
fn a_lookahead_never_costs_a_network_its_orders() {
    let generate = |dice: &mut Dice| PlainNetwork { is_best_effort: false, ..families::any_rule(dice) };
    for_all(20, generate, |plain| {
        let mut network = plain.network();
        network.set_lookahead(2).unwrap();
        let outcome = solved(&network, &mut Solver::new()).0;
        assert!(outcome.objective.is_some() || plain.best_whole_score(None).is_none(), "{outcome:?}");
    });
}
