//! The special cases agree with the general method, which solves a grid when they are switched off.

use crate::reference::chains::chain;
use crate::reference::coverage::Coverage;
use crate::reference::dice::{Dice, for_all};
use crate::reference::exact::Exact;
use crate::reference::instance::{Cost, Instance};
use crate::reference::runs::cheapest_runs;
use gridflow::{ArcId, ArcKind, EndedBy, Grid, Mechanism, Solver, Status};
use std::ops::RangeInclusive;

/// One source, sinks in the last row, and no limits. Few distinct prices make ties common.
fn plain_chain(rows: usize, columns: usize, dice: &mut Dice) -> Grid {
    let mut roll = |sides: i64| dice.between(0, sides - 1) as f64;
    let mut grid = Grid::new(rows, columns).unwrap();
    let mut supplies = vec![0; rows * columns];
    for column in 0..columns {
        let demand = (roll(4).min(1.0) * roll(200)) as i64;
        supplies[0] += demand;
        supplies[(rows - 1) * columns + column] = -demand;
    }
    grid.set_supplies(&supplies).unwrap();
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        if column + 1 < columns {
            let setup = if rows > 2 { 20.0 * roll(2) } else { 0.0 };
            grid.set_linear_cost(ArcId::new(ArcKind::Forward, row, column), setup, roll(4) / 2.0).unwrap();
        }
        let order = ArcId::new(ArcKind::Down, row, column);
        let setup = 100.0 * roll(6);
        let price = roll(5) - 1.0;
        match roll(12) as u8 {
            _ if row + 1 == rows => Ok(()),
            0 => grid.set_bounds(order, 0, 0),
            1..=3 if rows > 2 => grid.set_tiered_cost(order, setup, &[0, 90, 250], &[price, price - 0.5, price - 1.0]),
            4 if rows > 2 => grid.set_power_cost(order, setup, price, 9.0, 0.5),
            _ => grid.set_linear_cost(order, setup, price),
        }
        .unwrap();
    }
    grid
}

/// Returns what the solves with the special cases reached. Grids with no flow are not counted.
fn check_against_general_method(cases: u32, rows: RangeInclusive<usize>, columns: RangeInclusive<usize>) -> Coverage {
    let coverage = Coverage::default();
    let generate = |dice: &mut Dice| {
        let [rows, columns] = [&rows, &columns].map(|range| dice.size(*range.start(), *range.end()));
        plain_chain(rows, columns, dice)
    };
    for_all(cases, generate, |grid| {
        let mut solver = Solver::new();
        let mut flow = vec![0; grid.flow_length()];
        let special = solver.solve(grid, &mut flow).unwrap();
        let priced = special.objective.map(|_| solver.price(grid, &flow).unwrap());
        if special.status != Status::Infeasible {
            coverage.count(&solver, special.statistics.ended_by);
        }

        solver.switch_off(Mechanism::OneStage);
        solver.switch_off(Mechanism::SerialRecursion);
        let general = solver.solve(grid, &mut flow).unwrap();
        assert!(!matches!(general.statistics.ended_by, EndedBy::OneStage | EndedBy::SerialRecursion));
        assert_eq!(special.status, general.status);
        for cost in [special.objective, priced].into_iter().flatten() {
            assert!((cost - general.objective.unwrap()).abs() < 1e-6, "{cost} against {general:?}");
        }
    });
    coverage
}

#[test]
fn one_stage_agrees_on_short_and_long_horizons() {
    check_against_general_method(300, 2..=2, 2..=399).assert_ended_by(EndedBy::OneStage, 95);
}

#[test]
fn short_serial_chains_agree() {
    check_against_general_method(300, 3..=5, 5..=56).assert_ended_by(EndedBy::SerialRecursion, 90);
}

#[test]
fn long_serial_chains_agree() {
    let coverage = check_against_general_method(20, 3..=5, 57..=299);
    // Stock is often free here, which leaves the bands wide, and the recursion then hands over.
    coverage.assert_ended_by(EndedBy::SerialRecursion, 10);
    coverage.assert_used(Mechanism::SerialSinkLimits, 80);
}

/// Stock that is dear enough for the recursion to leave out far sinks, with prices that make it pay now and then.
fn banded_chain(dice: &mut Dice) -> Instance {
    let stages = dice.size(2, 3);
    let mut chain = chain(dice, stages, 46, 20);
    let holding = dice.tenths(0, 3);
    let has_tiers = dice.chance(30);
    for arc in &mut chain.arcs {
        match (arc.tail.0, arc.head.0) {
            (0, 0) => _ = arc.costing(dice.pick(&[0.0, 0.0, 0.5]), dice.pick(&[0.0, 0.0, 0.3])),
            (tail, head) if tail == head => _ = arc.costing(dice.pick(&[0.0, 5.0]), holding + dice.tenths(0, 1)),
            _ if has_tiers => {
                arc.cost = Cost::Tiered { setup: 40.0, starts: vec![0, 30], prices: vec![9.0, dice.tenths(-5, 9)] }
            }
            _ if dice.chance(4) => _ = arc.costing(0.0, -dice.tenths(0, 40)),
            _ => {}
        }
    }
    let closed = dice.pick(&[0, 0, 3]);
    chain.arcs.retain(|_| !dice.chance(closed));
    chain
}

#[test]
fn serial_chains_with_bands_agree_with_all_runs() {
    let coverage = Coverage::default();
    for_all(30, banded_chain, |chain| match cheapest_runs(chain) {
        Some(optimum) => optimum.assert_near(coverage.solve(chain).optimum().unwrap(), &Exact::default()),
        None => chain.solve().assert_optimum(None),
    });
    coverage.assert_ended_by(EndedBy::SerialRecursion, 80);
    coverage.assert_used(Mechanism::SerialSinkLimits, 40);
}
