//! The two special cases agree with the general method, to which one idle backward arc sends a grid.

use crate::reference::chains::chain;
use crate::reference::dice::{Dice, for_all};
use crate::reference::exact::Exact;
use crate::reference::instance::{Cost, Instance};
use crate::reference::runs::cheapest_runs;
use gridflow::{ArcId, ArcKind, Grid, Solver, UNLIMITED};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// One source, sinks in the last row, and no limits. Few distinct prices make ties common.
fn plain_chain(rows: usize, columns: usize, dice: &[u16]) -> Grid {
    let mut dice = dice.iter().cycle();
    let mut roll = |sides: u16| f64::from(dice.next().unwrap() % sides);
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

fn agrees_with_the_general_method(mut grid: Grid) {
    let mut solver = Solver::new();
    let mut flow = vec![0; 3 * grid.rows() * grid.columns()];
    let special = solver.solve(&grid, &mut flow).unwrap();
    let priced = special.objective.map(|_| solver.price(&grid, &flow).unwrap());
    grid.set_bounds(ArcId::new(ArcKind::Backward, 0, 0), 0, UNLIMITED).unwrap();
    let general = solver.solve(&grid, &mut flow).unwrap();
    assert_eq!(special.status, general.status);
    for cost in [special.objective, priced].into_iter().flatten() {
        assert!((cost - general.objective.unwrap()).abs() < 1e-6, "{cost} against {general:?}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn one_stage_agrees_on_short_and_long_horizons(columns in 2..400_usize, dice in prop::collection::vec(any::<u16>(), 499)) {
        agrees_with_the_general_method(plain_chain(2, columns, &dice));
    }

    #[test]
    fn short_serial_chains_agree(rows in 3..6_usize, columns in 5..=56_usize, dice in prop::collection::vec(any::<u16>(), 499)) {
        agrees_with_the_general_method(plain_chain(rows, columns, &dice));
    }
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
    for_all(30, banded_chain, |chain| {
        let solved = chain.solve();
        match cheapest_runs(chain) {
            Some(optimum) => optimum.assert_near(solved.optimum().unwrap(), &Exact::default()),
            None => solved.assert_optimum(None),
        }
    });
}

proptest! {
    #![proptest_config(Config { cases: 20, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn long_serial_chains_agree(rows in 3..6_usize, columns in 57..300_usize, dice in prop::collection::vec(any::<u16>(), 499)) {
        agrees_with_the_general_method(plain_chain(rows, columns, &dice));
    }
}
