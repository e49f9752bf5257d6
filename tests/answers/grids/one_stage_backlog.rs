//! One stage with backlog, lower bounds and receipts, against a dynamic program over every total of the orders.

use super::extreme_points::assert_extreme_point;
use crate::reference::chains::chain;
use crate::reference::coverage::Coverage;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::{Arc, Instance, PLAIN_ORACLE, Solved};
use crate::reference::solver;
use crate::reference::stages::{over_all_totals, varied_stage, with_capacities};
use gridflow::{ArcId, ArcKind, EndedBy, Mechanism, Method, Solver, Status, UNLIMITED};

fn backlog_arcs(stage: &mut Instance) -> impl Iterator<Item = &mut Arc> {
    stage.arcs.iter_mut().filter(|arc| arc.head.1 < arc.tail.1)
}

/// The most calls of the oracle for one arc. After a hand-over, a negative price may widen the flows of a cycle beyond
/// those that were probed.
fn most_calls(stage: &Instance, solved: &Solved) -> usize {
    let may_earn = stage.arcs.iter().any(|arc| arc.tail.0 == 1 && arc.cost.far_price() <= 0.0);
    if may_earn && solved.outcome.statistics.ended_by != EndedBy::OneStage { 10 } else { 8 }
}

/// Checks each stage as it is and through the oracle, and returns what the solves that had a flow reached.
fn check_against_all_totals(cases: u32, generate: impl Fn(&mut Dice) -> Instance) -> Coverage {
    let coverage = Coverage::default();
    for_all(cases, generate, |stage| {
        let optimum = over_all_totals(stage);
        for twin in [stage.clone(), stage.priced_by(PLAIN_ORACLE)] {
            let solved = if optimum.is_some() { coverage.solve(&twin) } else { twin.solve() };
            solved.assert_optimum(optimum);
            assert!(solved.most_calls_for_an_arc <= most_calls(&twin, &solved));
            assert_extreme_point(&twin, &solved.flows);
        }
    });
    coverage
}

#[test]
fn short_stages_have_the_optimum_at_an_extreme_point() {
    let coverage = check_against_all_totals(1500, |dice| varied_stage(dice, 2..=14, 9));
    coverage.assert_ended_by(EndedBy::OneStage, 85);
}

#[test]
fn stages_of_several_blocks_have_the_optimum_at_an_extreme_point() {
    check_against_all_totals(80, |dice| varied_stage(dice, 40..=140, 4)).assert_ended_by(EndedBy::OneStage, 85);
}

/// The longer stages have lists that are pruned by dominance at both ends, and sums that restart.
#[test]
fn stages_with_capacities_have_the_optimum_at_an_extreme_point() {
    for (cases, periods, most) in [(800, 2..=20, 9), (80, 50..=150, 14)] {
        let coverage = check_against_all_totals(cases, |dice| {
            let stage = varied_stage(dice, periods.clone(), most);
            with_capacities(dice, stage, most)
        });
        coverage.assert_ended_by(EndedBy::OneStage, 85);
        coverage.assert_used(Mechanism::CapacitatedStage, 50);
    }
}

#[test]
fn the_stage_is_found_in_any_orientation() {
    let coverage = Coverage::default();
    let generate = |dice: &mut Dice| varied_stage(dice, 5..=12, 9);
    for_all(100, generate, |stage| {
        if let Some(optimum) = over_all_totals(stage) {
            stage.twins().iter().for_each(|twin| coverage.solve(twin).assert_optimum(Some(optimum)));
        }
    });
    // The arcs of the padding turn some twins into grids of more than two rows.
    coverage.assert_ended_by(EndedBy::OneStage, 45);
}

#[test]
fn thousands_of_periods_agree_with_the_general_method() {
    let coverage = Coverage::default();
    let generate = |dice: &mut Dice| {
        let mut stage = chain(dice, 1, 5000, 200);
        stage.add_backlog(dice);
        stage.orders().take(4900).for_each(|order| order.lower = if dice.chance(2) { 300 } else { 0 });
        stage
    };
    for_all(2, generate, |stage| {
        let general = &mut solver(Method::Automatic);
        general.switch_off(Mechanism::OneStage);
        coverage.solve(stage).assert_optimum(stage.solve_on(general).optimum());
    });
    coverage.assert_ended_by(EndedBy::OneStage, 100);
}

#[test]
fn prohibitive_backlog_stays_with_the_special_case() {
    let generate = |dice: &mut Dice| {
        let mut stage = chain(dice, 1, 30, 9);
        stage.add_backlog(dice);
        backlog_arcs(&mut stage).filter(|_| dice.chance(50)).for_each(|arc| _ = arc.costing(0.0, 1e9));
        let capacity = dice.pick(&[12, UNLIMITED]);
        stage.orders().for_each(|order| order.capacity = capacity);
        stage
    };
    check_against_all_totals(60, generate).assert_ended_by(EndedBy::OneStage, 100);
}

#[test]
fn only_rules_that_the_bounds_imply_stay_with_the_special_case() {
    let mut stage = chain(&mut Dice::seeded(1), 1, 12, 9);
    for (minimum, method) in [(6, EndedBy::OneStage), (7, EndedBy::TwoRows)] {
        let order = stage.orders().nth(2).unwrap();
        order.lower = 6;
        order.minimum = minimum;
        let solved = stage.solve();
        solved.assert_optimum(over_all_totals(&stage));
        assert_eq!(solved.outcome.statistics.ended_by, method);
    }
}

#[test]
fn flow_circles_wherever_backlog_earns_more_than_stock_costs() {
    let dice = &mut Dice::seeded(1);
    let mut stage = chain(dice, 1, 12, 9);
    stage.add_backlog(dice);
    backlog_arcs(&mut stage).nth(5).unwrap().costing(0.0, -2.0);
    for twin in [stage.clone(), stage.priced_by(PLAIN_ORACLE)] {
        assert_eq!(twin.solve().outcome.status, Status::Unbounded);
    }

    backlog_arcs(&mut stage).nth(5).unwrap().capacity = 1000;
    for mut twin in [stage.clone(), stage.priced_by(PLAIN_ORACLE)] {
        let solved = twin.solve();
        let earning = backlog_arcs(&mut twin).nth(5).unwrap().id();
        assert_eq!(solved.flows[twin.arcs.iter().position(|arc| arc.id() == earning).unwrap()], 1000);
    }
}

#[test]
fn an_oracle_that_earns_only_on_vast_flows_is_unbounded() {
    let dice = &mut Dice::seeded(1);
    let mut stage = chain(dice, 1, 12, 9);
    stage.add_backlog(dice);
    let grid = stage.priced_by(PLAIN_ORACLE).grid();
    let oracle = |arc: ArcId, flow: i64| {
        let units = flow as f64;
        if arc.kind == ArcKind::Backward { units.min(1e6 - 2.0 * units) } else { units }
    };
    let outcome = Solver::new().solve_with(&grid, oracle, &mut vec![0; grid.flow_length()]).unwrap();
    assert_eq!(outcome.status, Status::Unbounded);
}
