//! Random grids of any shape. Supplies and bounds are fitted around a hidden flow, so most are feasible.

use super::dice::Dice;
use super::enumeration::on_cycles;
use super::instance::{Cost, Instance, PLAIN_ORACLE, Pricing};
use gridflow::{ArcKind, UNLIMITED};

/// The costs and rules that a grid may draw on. Each includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Variety {
    Linear,
    Concave,
    Piecewise,
    OrderRules,
}

pub fn tiny_grid(dice: &mut Dice, variety: Variety) -> Instance {
    let shapes =
        [(1, 1), (1, 4), (4, 1), (2, 2), (2, 3), (3, 2), (2, 5), (6, 2), (3, 3), (3, 3), (3, 4), (4, 3), (4, 4)];
    let shape = dice.pick(&shapes);
    random_grid(dice, shape, if shape.0.min(shape.1) > 2 { 3 } else { 6 }, variety)
}

/// Up to four walks, of at most `amount` each, make the hidden flow.
pub fn random_grid(dice: &mut Dice, (rows, columns): (usize, usize), amount: i64, variety: Variety) -> Instance {
    let mut instance = Instance::new(rows, columns);
    open_arcs(dice, &mut instance);
    let hidden = hide_flow(dice, &mut instance, amount);

    let [capped, floored, ruled, asked] = [60, 25, 40, 100].map(|most| dice.pick(&[0, most / 3, most]));
    let lowest_price = dice.pick(&[0, 0, -1, -3]);
    let careless = dice.pick(&[0, 0, 0, 20]);
    let cycles = on_cycles(&instance);
    for ((arc, hidden), on_cycle) in instance.arcs.iter_mut().zip(hidden).zip(cycles) {
        let flow = if dice.chance(careless) { dice.between(0, amount) } else { hidden };
        if dice.chance(capped) {
            arc.capacity = (flow + dice.between(0, amount)).max(1);
        }
        if dice.chance(floored) {
            arc.lower = dice.between(0, flow);
        }
        if variety >= Variety::OrderRules && !on_cycle && dice.chance(ruled) {
            arc.minimum = dice.between(0, if flow == 0 { amount + 1 } else { flow });
            arc.multiple = Some(dice.between(1, 4)).filter(|step| flow % step == 0 || dice.chance(20)).unwrap_or(1);
        }
        arc.cost = random_cost(dice, lowest_price, amount, variety);
        if dice.chance(asked) {
            let root = if variety >= Variety::Concave && dice.chance(20) { dice.tenths(0, 4) } else { 0.0 };
            let may_be_shapeless = variety >= Variety::Piecewise && (!on_cycle || arc.capacity < UNLIMITED);
            arc.pricing = match dice.between(0, 2) {
                1 => Pricing::Oracle { constant: dice.tenths(-5, 5), root },
                2 if may_be_shapeless => Pricing::Shapeless,
                _ => PLAIN_ORACLE,
            };
        }
    }
    instance
}

fn open_arcs(dice: &mut Dice, instance: &mut Instance) {
    for kind in ArcKind::ALL {
        let usual = matches!(kind, ArcKind::Forward | ArcKind::Down);
        let share = dice.pick(if usual { &[100, 100, 85, 85, 60, 0] } else { &[0, 0, 0, 0, 25, 50, 100] });
        for (tail, head) in instance.places(&[kind]) {
            let crosses = kind == ArcKind::DownBackward
                && instance.arcs.iter().any(|arc| (arc.tail, arc.head) == ((tail.0, head.1), (head.0, tail.1)));
            if share > 0 && !crosses && (share == 100 || !dice.chance(100 - share)) {
                instance.open(tail, head);
            }
        }
    }
}

fn hide_flow(dice: &mut Dice, instance: &mut Instance, most: i64) -> Vec<i64> {
    let mut hidden = vec![0; instance.arcs.len()];
    let (rows, columns) = (instance.rows(), instance.columns());
    let (last_row, last_column) =
        dice.pick(&[(0, 0), (0, columns - 1), (rows - 1, columns - 1), (rows / 2, columns / 2)]);
    for _ in 0..dice.between(1, 4) {
        let source = (dice.size(0, last_row), dice.size(0, last_column));
        let amount = dice.between(1, most);
        let mut at = source;
        for _ in 0..dice.size(1, rows + columns) {
            let leaving: Vec<_> = (0..hidden.len()).filter(|&k| instance.arcs[k].tail == at).collect();
            if !leaving.is_empty() {
                let taken = dice.pick(&leaving);
                hidden[taken] += amount;
                at = instance.arcs[taken].head;
            }
        }
        if dice.chance(2) {
            at = (dice.size(0, rows - 1), dice.size(0, columns - 1));
        }
        instance.send(source, at, amount);
    }
    hidden
}

pub fn random_cost(dice: &mut Dice, lowest_price: i64, amount: i64, variety: Variety) -> Cost {
    let setup = if dice.chance(70) { dice.tenths(0, 12) } else { 0.0 };
    let unit = dice.tenths(lowest_price, 4);
    let shape =
        dice.between(0, if variety >= Variety::Piecewise { 5 } else { 3 * i64::from(variety == Variety::Concave) });
    if shape < 2 {
        return Cost::Linear { setup, unit };
    } else if shape == 2 {
        return Cost::Power { setup, unit, scale: dice.tenths(0, 6), power: dice.pick(&[0.5, 0.1, 0.9, 1.0]) };
    }

    let mut starts = vec![0];
    let mut fixed = vec![setup];
    let mut prices = vec![unit];
    for k in 0..dice.size(1, 3) {
        starts.push(starts[k] + dice.between(1, amount));
        fixed.push(dice.tenths(-3, 12));
        prices.push(dice.tenths(lowest_price, 4));
    }

    if shape > 3 {
        return Cost::Piecewise { starts, fixed, prices };
    }
    prices.sort_by(|a, b| b.total_cmp(a));
    Cost::Tiered { setup, starts, prices }
}
