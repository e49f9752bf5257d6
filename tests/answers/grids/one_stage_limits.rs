//! One stage with setups, prices and limits, against a dynamic program over every stock.

use crate::reference::chains::{chain, over_all_stocks};
use crate::reference::coverage::Coverage;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::{Instance, PLAIN_ORACLE};
use gridflow::{EndedBy, Mechanism};

/// Any of: closed periods, falling prices, no setups, safety stock and storage limits. Some have no flow.
fn limited_stage(dice: &mut Dice) -> Instance {
    let periods = dice.size(2, 30);
    let mut stage = chain(dice, 1, periods, 9);
    let least = dice.between(5, 20);
    let spread = dice.pick(&[0, 2, 15]);
    let closed = dice.pick(&[0, 0, 15]);
    let has_ties = dice.chance(30);
    for order in stage.orders() {
        order.capacity = if dice.chance(closed) { 0 } else { least + dice.between(0, spread) };
        if has_ties {
            order.costing(10.0 * dice.between(0, 2) as f64, dice.between(-1, 0) as f64);
        }
    }

    let [floored, capped] = [10, 60].map(|most| dice.pick(&[0, most]));
    for stock in stage.stocks() {
        stock.lower = if dice.chance(floored) { dice.between(0, 3) } else { 0 };
        if dice.chance(capped) {
            stock.capacity = dice.between(3, 25);
        }
        if has_ties {
            stock.costing(0.0, dice.between(0, 1) as f64);
        }
    }
    stage.arcs.retain(|arc| arc.capacity > 0);
    stage
}

#[test]
fn it_has_the_optimum_in_any_orientation_and_through_the_oracle() {
    let coverage = Coverage::default();
    for_all(300, limited_stage, |stage| {
        let optimum = over_all_stocks(stage);
        for twin in stage.twins().into_iter().chain([stage.clone(), stage.priced_by(PLAIN_ORACLE)]) {
            let solved = coverage.solve(&twin);
            solved.assert_optimum(optimum);
            assert!(solved.most_calls_for_an_arc <= 8);
        }
    });
    coverage.assert_ended_by(EndedBy::OneStage, 30);
    coverage.assert_used(Mechanism::CapacitatedStage, 30);
}

#[test]
fn the_size_of_its_quantities_does_not_matter() {
    let with_factor = |dice: &mut Dice| (limited_stage(dice), dice.pick(&[1000, 1_000_000_007, 30_000_000_000_001]));
    for_all(200, with_factor, |(stage, factor)| {
        let solved = stage.scaled(*factor).solve();
        let offset = solved.rounding_offset;
        match over_all_stocks(stage) {
            Some(optimum) => crate::reference::assert_close(solved.optimum().unwrap() + offset, optimum + offset),
            None => solved.assert_optimum(None),
        }
    });
}

/// The supplier's stock is what is yet to be ordered, so its bounds are the same as others on the stage's own.
#[test]
fn bounds_on_the_suppliers_stock_count_too() {
    let with_bound = |dice: &mut Dice| (limited_stage(dice), dice.size(0, 28), dice.between(0, 12), dice.chance(50));
    for_all(200, with_bound, |&(ref stage, period, stock, is_floor)| {
        let period = period % (stage.columns() - 1);
        let unordered = -stage.supplies[1][period + 1..].iter().sum::<i64>() - stock;
        let [mut on_supplier, mut on_stage] = [stage.clone(), stage.clone()];
        let place = |row| stage.arcs.iter().position(|arc| arc.tail == (row, period) && arc.head.0 == row).unwrap();
        let [supplier, own] = [&mut on_supplier.arcs[place(0)], &mut on_stage.arcs[place(1)]];
        if unordered <= 0 || !(own.lower..=own.capacity).contains(&stock) || stock == 0 {
            return;
        }

        if is_floor {
            (supplier.capacity, own.lower) = (unordered, stock);
        } else {
            (supplier.lower, own.capacity) = (unordered, stock);
        }
        on_supplier.solve().assert_optimum(over_all_stocks(&on_stage));
    });
}
