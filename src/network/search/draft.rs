//! A move in the making: it changes orders and stock, and keeps the totals in step with them.

use super::objective::Objective;
use super::random::Random;
use super::replanning::Replanner;
use super::requests::Requests;
use super::setups::Cluster;
use super::state::{State, Stock, Totals, Use};
use crate::math::{greater, lesser};
use crate::network::problem::{ItemId, Problem, SlotId, StockRules};
use crate::plan::quantity::decimal::{MOST_PLACES, rounded};
use crate::plan::quantity::tolerance::DECIMAL_ORDER_SHARE;
use crate::runtime::{Id, Monitor, Step};
use crate::tuning::network::penalties::MARGIN_SLOPE;

/// The state and the memory with which one thread makes moves. The alignment keeps two workers out of each other's
/// cache lines.
#[derive(Debug, Default)]
#[repr(align(128))]
pub(super) struct Worker {
    pub state: State,
    requests: Requests,
    cluster: Cluster,
    replanner: Replanner,
    /// The work done, in units of about a nanosecond.
    pub work: u64,
}

impl Worker {
    /// Takes the memory that moves need, and makes the slots firm that have a quantity in a list by slot.
    pub fn prepare(&mut self, problem: &Problem, firm_orders: &[Option<f64>], monitor: &Monitor) -> Step {
        self.requests.reset(problem, firm_orders, monitor)?;
        self.cluster.reset(problem, monitor)
    }

    pub fn draft<'a, 'm>(
        &'a mut self,
        problem: &'a Problem,
        objective: &'a Objective,
        monitor: &'a Monitor<'m>,
    ) -> Draft<'a, 'm> {
        let Self { state, requests, cluster, replanner, work } = self;
        Draft { problem, objective, state, requests, cluster, replanner, random: Random::default(), work, monitor }
    }
}

/// Everything that a move reads and changes. The other modules of the search add their methods to this type.
pub(super) struct Draft<'a, 'm> {
    pub problem: &'a Problem,
    pub objective: &'a Objective,
    pub state: &'a mut State,
    pub requests: &'a mut Requests,
    pub cluster: &'a mut Cluster,
    pub replanner: &'a mut Replanner,
    pub random: Random,
    pub work: &'a mut u64,
    pub monitor: &'a Monitor<'m>,
}

impl Draft<'_, '_> {
    #[inline]
    pub fn quantity(&self, slot: SlotId) -> f64 {
        self.state.orders[slot.index()]
    }

    #[inline]
    pub fn is_placed(&self, slot: SlotId) -> bool {
        self.quantity(slot) > 0.0
    }

    /// The change in the objective that the present move makes.
    #[inline]
    pub fn energy(&self) -> f64 {
        self.objective.energy(&self.state.earlier_totals, &self.state.totals)
    }

    /// Replaces all orders, and works out the stock, the loads and the totals afresh.
    pub fn assign(&mut self, orders: &[f64]) -> Step {
        let Self { problem, monitor, .. } = *self;
        let State { orders: own_orders, stock, uses, .. } = self.state;
        let own_orders = own_orders.reset(problem.slots.len(), monitor)?;
        let stock = stock.reset(problem.cells.len(), monitor)?;
        let uses = uses.reset(problem.resource_rules.len(), monitor)?;
        let mut totals = Totals::default();

        for (id, &quantity) in problem.slots.ids().zip(orders).filter(|(_, quantity)| **quantity > 0.0) {
            let slot = problem.slots[id];
            own_orders[id.index()] = quantity;
            totals.cost += problem.order_cost(id, quantity);
            // Until the pass over the cells below, a level holds what arrives in its period.
            stock[problem.cell(slot.item, slot.arrival())].level += quantity;
            for draw in &problem.draws[slot.row] {
                stock[problem.cell(draw.component, slot.release())].drawn += draw.quantity * quantity;
            }
            for load in &problem.loads[slot.row] {
                let used = &mut uses[problem.cell(load.resource, slot.release())];
                *used = Use { load: used.load + load.of(quantity), orders: used.orders + 1 };
            }
            monitor.spend(20 + 3 * problem.draws[slot.row].len())?;
        }

        for item in problem.items.ids() {
            monitor.spend(5 * problem.periods)?;
            let mut level = problem.items[item].opening_stock;
            for cell in problem.cells_of(item) {
                level += stock[cell].level - problem.cells[cell].outflow - stock[cell].drawn;
                stock[cell].level = level;
                totals.count_stock(problem, self.objective, item, problem.stock_rules(cell), stock[cell], Sign::Add);
            }
        }
        for (cell, &used) in uses.iter().enumerate() {
            totals.count_use(problem, self.objective, cell, used, Sign::Add);
        }

        self.state.totals = totals;
        self.state.keep();
        *self.work += 15 * problem.cells.len() as u64;
        Ok(())
    }

    /// Changes one order, with its loads and with what it takes. Netting brings the levels of stock up to date.
    pub fn set_order(&mut self, id: SlotId, quantity: f64) {
        let problem = self.problem;
        let rounding = DECIMAL_ORDER_SHARE * problem.order_rules(id).tolerance;
        let before = self.quantity(id);
        if (quantity - before).abs() <= rounding && (quantity > 0.0) == (before > 0.0) {
            return;
        }
        let decimal = rounded(quantity, MOST_PLACES);
        let quantity = if (decimal - quantity).abs() <= rounding { decimal } else { quantity };

        let slot = problem.slots[id];
        *self.state.orders.change(id.index()) = quantity;
        self.state.totals.cost += problem.order_cost(id, quantity) - problem.order_cost(id, before);
        *self.work += 30 + 15 * problem.draws[slot.row].len() as u64;

        for draw in &problem.draws[slot.row] {
            let cell = problem.cell(draw.component, slot.release());
            let stock = self.state.stock[cell];
            let changed = Stock { drawn: stock.drawn + draw.quantity * (quantity - before), ..stock };
            if stock.level < 0.0 {
                self.set_stock(draw.component, cell, changed);
            } else {
                *self.state.stock.change(cell) = changed;
            }
            self.requests.note_change(draw.component, slot.release());
        }

        for load in &problem.loads[slot.row] {
            let cell = problem.cell(load.resource, slot.release());
            let used = self.state.uses.change(cell);
            self.state.totals.count_use(problem, self.objective, cell, *used, Sign::Subtract);
            used.load += load.of(quantity) - load.of(before);
            used.orders += i32::from(quantity > 0.0) - i32::from(before > 0.0);
            self.state.totals.count_use(problem, self.objective, cell, *used, Sign::Add);
        }
    }

    /// Changes the stock in one of an item's cells.
    #[inline]
    pub fn set_stock(&mut self, item: ItemId, cell: usize, stock: Stock) {
        let rules = self.problem.stock_rules(cell);
        let before = std::mem::replace(self.state.stock.change(cell), stock);
        let tolerance = self.problem.items[item].tolerance;
        let totals = &mut self.state.totals;
        if lesser(before.level, stock.level) + tolerance >= rules.target
            && greater(before.level, stock.level) <= rules.ceiling
        {
            totals.cost += rules.holding_cost * (stock.level - before.level);
        } else {
            totals.count_stock(self.problem, self.objective, item, rules, before, Sign::Subtract);
            totals.count_stock(self.problem, self.objective, item, rules, stock, Sign::Add);
        }
    }
}

/// Whether a cell's share is added to the totals, or taken out of them.
#[derive(Clone, Copy)]
enum Sign {
    Add = 1,
    Subtract = -1,
}

impl Totals {
    /// Counts the cost, the misses and the broken rules of one cell's stock.
    fn count_stock(
        &mut self,
        problem: &Problem,
        objective: &Objective,
        item: ItemId,
        rules: &StockRules,
        stock: Stock,
        sign: Sign,
    ) {
        let factor = f64::from(sign as i32);
        let tolerance = problem.items[item].tolerance;
        let is_short = stock.level + tolerance < rules.target;
        self.cost += factor * if is_short { rules.cost(stock.level) } else { rules.holding_cost * stock.level };

        if let Some(first_goal) = rules.first_goal {
            for (sum, miss) in self.misses[first_goal..].iter_mut().zip(rules.misses(stock.level)) {
                *sum += if miss > tolerance { factor * miss } else { 0.0 };
            }
        }
        let breach = stock.breach(rules, tolerance);
        if breach != 0.0 {
            // Even the least breach is as bad as a period's quantity, or the search would not feel it.
            self.penalty += factor * objective.stock_weights[item] * (breach.abs() + problem.scales[item].rate);
            self.stock_breaches += sign as i32;
        }
    }

    /// Counts the cost and the broken rules of one resource's use in a cell. The penalty replaces the cost of overtime,
    /// and that of a vehicle which is barely used, where it is less.
    #[inline]
    fn count_use(&mut self, problem: &Problem, objective: &Objective, cell: usize, used: Use, sign: Sign) {
        if used.orders == 0 {
            return;
        }
        let factor = f64::from(sign as i32);
        let rules = &problem.resource_rules[cell];
        let weight = objective.load_weights[cell];
        self.cost += factor * rules.fixed_cost(used.load);
        if rules.vehicle_cost > 0.0 && rules.in_further_vehicle(used.load) > 0.0 {
            let penalty = weight * rules.in_further_vehicle(used.load);
            self.penalty += factor * lesser(penalty - objective.cost_weight * rules.vehicle_cost, 0.0);
        }

        let overtime = rules.overtime(used.load);
        let lack = rules.lack(used.load);
        let mut overtime_weight = weight;
        if rules.overtime_cost < f64::INFINITY {
            overtime_weight = lesser(weight, objective.cost_weight * rules.overtime_cost);
            self.cost += factor * rules.overtime_cost * overtime;
            self.penalty -= factor * objective.cost_weight * rules.overtime_cost * overtime;
        }
        let margin = objective.margins[cell];
        let in_margin = greater(lesser(used.load - rules.capacity, 0.0) + margin, 0.0);
        let near_capacity = if in_margin > 0.0 { in_margin * in_margin / margin * MARGIN_SLOPE / 2.0 } else { 0.0 };
        self.penalty += factor * (overtime_weight * (overtime + near_capacity) + weight * lack);
        if lack > 0.0 || overtime > 0.0 && rules.overtime_cost == f64::INFINITY {
            self.load_breaches += sign as i32;
        }
    }
}
