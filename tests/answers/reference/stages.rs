//! Single stages with backlog, lower bounds and receipts, and their dynamic program.

use super::chains::chain;
use super::cumulative::cheapest_orders;
use super::dice::Dice;
use super::instance::{Instance, Vertex};
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// A stage with any of: backlog in all or some periods, closed periods, negative prices, ties, receipts, a supplier
/// that pays for holding, and lower bounds on orders, stock and backlog. No flow gains by circling. Some have no flow.
pub fn varied_stage(dice: &mut Dice, periods: RangeInclusive<usize>, most: i64) -> Instance {
    let periods = dice.size(*periods.start(), *periods.end());
    let mut stage = chain(dice, 1, periods, most);
    let [closed, bounded, floored, received] = [15, 20, 30, 12].map(|share| dice.pick(&[0, 0, share]));
    let backlogged = dice.pick(&[0, 70, 100, 100]);
    let has_ties = dice.chance(30);
    let least_price = dice.pick(&[0, 0, -1]);
    let supplier_holding = dice.pick(&[0.0, 0.0, 0.1]);

    for period in 0..periods {
        let receipt = dice.between(0, 3 * most);
        if dice.chance(received) && receipt < stage.supplies[0][0] {
            stage.send((1, period), (0, 0), receipt);
        }
    }
    for order in stage.orders() {
        if has_ties {
            order.costing(10.0 * dice.between(0, 2) as f64, dice.between(least_price, 1) as f64);
        }
        if dice.chance(closed) {
            order.capacity = 0;
        } else if dice.chance(bounded) {
            order.lower = dice.between(1, 2 * most);
        }
    }
    stage.arcs.retain(|arc| arc.capacity > 0);
    stage.arcs.iter_mut().filter(|arc| arc.head.0 == 0).for_each(|arc| _ = arc.costing(0.0, supplier_holding));

    for period in 1..periods {
        let mut price = |least| if has_ties { dice.between(least, 1) as f64 } else { dice.tenths(least, 2) };
        let holding = price(least_price);
        let backlog = price(0) + price(0) + if least_price < 0 { -holding } else { 0.0 };
        let stock = stage.stocks().nth(period - 1).unwrap().costing(0.0, holding);
        stock.lower = if dice.chance(floored) { dice.between(1, most / 2) } else { 0 };
        if dice.chance(backlogged) {
            stage.open((1, period), (1, period - 1)).costing(0.0, backlog).lower = i64::from(dice.chance(floored / 3));
        }
    }
    stage
}

/// The stage with capacities, and perhaps with limits on its stock and backlog, or with periods that keep no stock.
pub fn with_capacities(dice: &mut Dice, mut stage: Instance, most: i64) -> Instance {
    let least = dice.between(2 * most / 3, 2 * most);
    let spread = dice.pick(&[0, 2, most]);
    stage.orders().for_each(|order| order.capacity = order.lower.max(least + dice.between(0, spread)));

    let capped = dice.pick(&[0, 0, 5, 50]);
    for arc in stage.arcs.iter_mut().filter(|arc| arc.tail.0 == 1) {
        if dice.chance(capped) {
            arc.capacity = arc.lower + dice.between(0, 4 * most);
        }
    }
    stage.arcs.retain(|arc| arc.capacity > 0);
    stage
}

/// The optimum of one stage over every total of its orders. No flow may gain by circling.
pub fn over_all_totals(stage: &Instance) -> Option<f64> {
    let arcs: HashMap<_, _> = stage.arcs.iter().map(|arc| ((arc.tail, arc.head), arc)).collect();
    let lower = |ends: (Vertex, Vertex)| arcs.get(&ends).map_or(0, |arc| arc.lower);
    let cost = |ends: (Vertex, Vertex), flow: i64| match arcs.get(&ends) {
        Some(arc) if arc.allows(flow) => arc.cost_at(flow),
        None if flow == 0 => 0.0,
        _ => f64::INFINITY,
    };

    let supply = stage.supplies[0][0];
    let cost_of_stocks = |period: usize, totals: &[i64]| {
        let stock = totals[0] + stage.supplies[1][..=period].iter().sum::<i64>();
        let forward = ((1, period), (1, period + 1));
        let backward = (forward.1, forward.0);
        let held = lower(forward).max(stock + lower(backward));
        cost(forward, held) + cost(backward, held - stock) + cost(((0, period), (0, period + 1)), supply - totals[0])
    };
    cheapest_orders(
        &[supply],
        stage.columns(),
        |period, _, order| cost(((0, period), (1, period)), order),
        cost_of_stocks,
    )
}
