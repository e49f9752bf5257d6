//! Supply chains as grids: row 0 is the supplier, and each later row is a stage. And their dynamic programs.

use super::cumulative::cheapest_orders;
use super::dice::Dice;
use super::instance::{Arc, Cost, Instance, Vertex};
use super::random_grids::{Variety, random_cost};
use gridflow::UNLIMITED;
use std::collections::HashMap;

/// A chain with setups, unit prices and holding costs, and with demands of up to `most` at its last stage.
pub fn chain(dice: &mut Dice, stages: usize, periods: usize, most: i64) -> Instance {
    let mut chain = Instance::new(stages + 1, periods);
    let idle = dice.pick(&[0, 0, 40]);
    let dearest_setup = dice.pick(&[8, 2, 30]) * most;
    for period in 0..periods {
        let demand = if dice.chance(idle) { 0 } else { dice.between(1, most) };
        chain.send((0, 0), (stages, period), demand);
        for row in 0..=stages {
            if row < stages {
                let setup = dice.tenths(dearest_setup / 2, dearest_setup);
                chain.open((row, period), (row + 1, period)).costing(setup, dice.tenths(0, 2));
            }
            if period + 1 < periods {
                chain.open((row, period), (row, period + 1)).costing(0.0, row as f64 * dice.tenths(0, 1));
            }
        }
    }
    chain
}

/// A chain with capacities that differ from period to period, and demand at every stage. It is feasible.
pub fn tight_chain(dice: &mut Dice, stages: usize, periods: usize, most: i64) -> Instance {
    let mut chain = chain(dice, stages, periods, most);
    chain.add_inner_demands(dice, most / 4);
    chain.orders().for_each(|order| order.capacity = most + most / 4 * (stages as i64 - 1) + dice.between(0, most));
    chain
}

impl Instance {
    pub fn orders(&mut self) -> impl Iterator<Item = &mut Arc> {
        self.arcs.iter_mut().filter(|arc| arc.tail.0 < arc.head.0)
    }

    pub fn stocks(&mut self) -> impl Iterator<Item = &mut Arc> {
        self.arcs.iter_mut().filter(|arc| arc.tail.0 > 0 && arc.tail.1 < arc.head.1)
    }

    pub fn add_inner_demands(&mut self, dice: &mut Dice, most: i64) {
        let inner = 1..self.rows() - 1;
        for vertex in self.vertices().filter(|vertex| inner.contains(&vertex.0)) {
            self.send((0, 0), vertex, dice.between(0, most));
        }
    }

    pub fn add_backlog(&mut self, dice: &mut Dice) {
        let row = self.rows() - 1;
        for period in 1..self.columns() {
            self.open((row, period), (row, period - 1)).costing(0.0, dice.tenths(0, 5));
        }
    }

    /// Adds any of: capacities, storage limits, backlog, inner demands, and what `variety` allows.
    pub fn complicate(&mut self, dice: &mut Dice, most: i64, variety: Variety) {
        if dice.chance(60) {
            let least = dice.between(most, 3 * most);
            let spread = dice.pick(&[0, 1, most]);
            self.orders().for_each(|order| order.capacity = least + dice.between(0, spread));
        }
        if dice.chance(40) {
            self.stocks().for_each(|stock| stock.capacity = dice.between(most, 4 * most));
        }
        if dice.chance(30) {
            self.add_backlog(dice);
        }
        if dice.chance(40) {
            self.add_inner_demands(dice, (most / 3).max(1));
        }
        if dice.chance(40) {
            self.orders().for_each(|order| order.cost = random_cost(dice, -1, most, variety));
        }
        if variety == Variety::OrderRules {
            let minimum = dice.between(0, most + 2);
            let multiple = dice.between(1, 4);
            let varies = dice.chance(40);
            // The last orders are free of rules, or the demands would seldom add up.
            let last = self.columns() - 1;
            for order in self.orders().filter(|order| order.tail.1 < last) {
                order.minimum = minimum;
                order.multiple = if varies { dice.between(1, 5) } else { multiple };
            }
        }
    }

    /// The same problem in units that are `factor` times smaller. Its costs are linear or tiered.
    pub fn scaled(&self, factor: i64) -> Self {
        let mut scaled = self.clone();
        let divisor = factor as f64;
        scaled.supplies.iter_mut().flatten().for_each(|supply| *supply *= factor);
        for arc in &mut scaled.arcs {
            arc.lower *= factor;
            arc.minimum *= factor;
            arc.capacity = arc.capacity.saturating_mul(factor);
            arc.multiple *= if arc.multiple > 1 { factor } else { 1 };
            match &mut arc.cost {
                Cost::Linear { unit, .. } => *unit /= divisor,
                Cost::Tiered { starts, prices, .. } => {
                    starts.iter_mut().for_each(|start| *start *= factor);
                    prices.iter_mut().for_each(|price| *price /= divisor);
                }
                Cost::Power { unit, scale, power, .. } => {
                    *unit /= divisor;
                    *scale /= divisor.powf(*power);
                }
                Cost::Piecewise { .. } => panic!("a jump does not scale: it gains flows just short of it"),
            }
        }
        scaled
    }

    /// The same problem with so many stages before the first, whose orders are free and whose stock is never of use.
    /// With seven stages or more, the solver has to branch where it would otherwise use zones.
    pub fn with_idle_stages(&self, count: usize) -> Self {
        let columns = self.columns();
        let mut deep = self.clone();
        deep.supplies.splice(1..1, vec![vec![0; columns]; count]);
        for arc in deep.arcs.iter_mut().filter(|arc| arc.head.0 > 0 || arc.tail.0 > 0) {
            arc.tail.0 += count;
            arc.head.0 += count;
        }

        let holding = 1.0 / self.supplies[0][0].max(1) as f64;
        for (row, column) in (1..=count).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            deep.open((row - 1, column), (row, column));
            if column + 1 < columns {
                deep.open((row, column), (row, column + 1)).costing(0.0, holding);
            }
        }
        deep
    }

    /// Raises each capacity by a few units, so that the quantities share no divisor.
    pub fn loosen(&mut self, dice: &mut Dice) {
        self.arcs.iter_mut().filter(|arc| arc.capacity < UNLIMITED).for_each(|arc| arc.capacity += dice.between(0, 3));
    }

    fn by_ends(&self) -> HashMap<(Vertex, Vertex), &Arc> {
        self.arcs.iter().map(|arc| ((arc.tail, arc.head), arc)).collect()
    }
}

/// The optimum over all vectors of stock. No chain here gains by holding stock and backlog at once.
pub fn over_all_stocks(chain: &Instance) -> Option<f64> {
    let arcs = chain.by_ends();
    let periods = chain.columns();
    let taken = |row: usize, periods: usize| -chain.supplies[row][..periods].iter().sum::<i64>();
    let limits: Vec<i64> =
        (1..chain.rows()).map(|first| (first..chain.rows()).map(|row| taken(row, periods)).sum()).collect();
    let cost = |arc: Option<&&Arc>, flow: i64| match arc {
        Some(arc) if arc.allows(flow) => arc.cost_at(flow),
        None if flow == 0 => 0.0,
        _ => f64::INFINITY,
    };
    let stock_arcs_at = |row: usize, period: usize| {
        let (now, next) = ((row, period), (row, period + 1));
        (taken(row, period + 1), arcs.get(&(now, next)), arcs.get(&(next, now)))
    };
    let stock_arcs: Vec<Vec<_>> =
        (0..periods).map(|period| (1..chain.rows()).map(|row| stock_arcs_at(row, period)).collect()).collect();

    cheapest_orders(
        &limits,
        periods,
        |period, stage, order| cost(arcs.get(&((stage, period), (stage + 1, period))), order),
        |period, totals| {
            let stages = stock_arcs[period].iter().enumerate().map(|(stage, &(taken, held, owed))| {
                let stock = totals[stage] - totals.get(stage + 1).unwrap_or(&0) - taken;
                cost(held, stock.max(0)) + cost(owed, (-stock).max(0))
            });
            stages.sum()
        },
    )
}

/// Wagner and Whitin's recursion, for one stage without capacities: each order covers a run of whole periods.
pub fn wagner_whitin(chain: &Instance) -> Option<f64> {
    let arcs = chain.by_ends();
    let periods = chain.columns();
    let orders: Vec<_> = (0..periods).map(|period| arcs.get(&((0, period), (1, period)))).collect();
    let stocks: Vec<_> = (1..periods).map(|period| arcs[&((1, period - 1), (1, period))]).collect();

    let mut best = vec![0.0];
    for last in 0..periods {
        let mut lot = 0;
        let mut holding = 0.0;
        let mut cheapest = f64::INFINITY;
        for first in (0..=last).rev() {
            holding += if first < last { stocks[first].cost_at(lot) } else { 0.0 };
            lot -= chain.supplies[1][first];
            let order = if lot == 0 { 0.0 } else { orders[first].map_or(f64::INFINITY, |order| order.cost_at(lot)) };
            cheapest = cheapest.min(best[first] + order + holding);
        }
        best.push(cheapest);
    }
    best.pop().filter(|cost| cost.is_finite())
}
