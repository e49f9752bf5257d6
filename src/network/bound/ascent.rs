//! One step of the subgradient ascent: each multiplier moves by what the subproblems' solutions violate.
//!
//! The step follows a running mean of the violations, since one solution alone swings between extremes.

use super::Relaxation;
use super::multipliers::{ItemMultipliers, Multiplier, Multipliers, StockPrices};
use super::pegs;
use super::resources::{ResourceSolutions, most_price, own_overtime_from};
use super::solutions::{ItemSolutions, Order};
use super::values::Values;
use crate::math::{geometric_between, greater, lesser};
use crate::network::problem::{ItemId, Problem, RowId};
use crate::runtime::{Buffer, Id, Monitor, Step};
use crate::tuning::network::ascent::*;

/// How far one step goes.
#[derive(Clone, Copy)]
pub(super) struct Stride {
    length: f64,
    /// The share that the latest violation gets in the running mean.
    renewal: f64,
}

impl Stride {
    /// The stride of an ascent whose `progress` is from 0 to 1.
    pub fn at(progress: f64) -> Self {
        Self {
            length: geometric_between(FIRST_STEP, LAST_STEP, progress),
            renewal: geometric_between(FIRST_RENEWAL, LAST_RENEWAL, progress),
        }
    }

    /// Moves a multiplier by a violation, and keeps it from `least` to `most`. One that overflows returns to 0.
    #[inline]
    fn apply(self, multiplier: &mut Multiplier, violation: f64, least: f64, most: f64) {
        multiplier.direction += self.renewal * (violation - multiplier.direction);
        let change = self.length * multiplier.weight * (multiplier.direction + LATEST_VIOLATION_SHARE * violation);
        let value = multiplier.value + change;
        if value.abs() < LARGEST_MULTIPLIER {
            multiplier.value = lesser(greater(value, least), most);
        } else {
            *multiplier = Multiplier { weight: multiplier.weight, ..Multiplier::default() };
        }
    }

    /// Moves a multiplier that may have any value from 0 up.
    #[inline]
    fn apply_positive(self, multiplier: &mut Multiplier, violation: f64) {
        self.apply(multiplier, violation, 0.0, f64::INFINITY);
    }
}

/// What one step reads.
#[derive(Clone, Copy)]
pub(super) struct Ascent<'a> {
    pub relaxation: Relaxation<'a>,
    pub items: &'a ItemSolutions,
    pub values: &'a Values,
    pub stride: Stride,
    /// The price of misses at which the subproblems were solved.
    pub miss_price: f64,
}

impl Ascent<'_> {
    /// Moves the prices of loads, and the shares in shared orders.
    pub fn move_resources(
        &self,
        multipliers: &mut Multipliers,
        resources: &mut ResourceSolutions,
        monitor: &Monitor,
    ) -> Step {
        let problem = self.relaxation.problem;
        let ResourceSolutions { offers, item_loads, .. } = resources;
        item_loads.reset(offers.len(), 0.0, monitor)?;

        for (load, shares) in problem.loads.items.iter().zip(multipliers.order_shares.lists_mut()) {
            monitor.spend(4 * problem.periods)?;
            let orders = problem.cells_of(load.resource).zip(self.orders_of(load.row));
            for (cell, order) in orders.clone().filter(|(_, order)| order.is_placed) {
                let own_load = load.setup + load.unit * order.quantity;
                let pays_overtime = own_overtime_from(problem, load, cell).is_some();
                item_loads[cell] +=
                    if pays_overtime { lesser(own_load, problem.resource_rules[cell].capacity) } else { own_load };
            }
            for (share, (cell, order)) in shares.iter_mut().zip(orders) {
                self.stride.apply_positive(share, f64::from(order.is_placed) - f64::from(offers[cell].is_used));
            }
        }

        for (resource, &is_shared_order) in problem.is_shared_order.enumerated() {
            let least = if is_shared_order { f64::NEG_INFINITY } else { 0.0 };
            for cell in problem.cells_of(resource) {
                let most = most_price(&problem.resource_rules[cell]);
                self.stride.apply(&mut multipliers.loads[cell], item_loads[cell] - offers[cell].load, least, most);
            }
        }
        monitor.spend(5 * offers.len())
    }

    /// Moves the price of misses, if their sum has a limit. No scale of that price is known in advance, so it moves by
    /// a factor, and the prices of arrears, which are parts of it, move with it.
    pub fn move_miss_price(&self, multipliers: &mut Multipliers, monitor: &Monitor) -> Step {
        let Some((_, limit)) = self.relaxation.needs.limits.priced else { return Ok(()) };
        let misses: f64 = self.items.totals.iter().map(|totals| totals.miss).sum();
        let factor = 1.0 + MISS_STEP * lesser(self.stride.length, 1.0) * (misses - limit) / (misses + limit);
        if multipliers.miss_price < LARGEST_MULTIPLIER {
            multipliers.miss_price *= factor;
            multipliers.stock.iter_mut().for_each(|prices| prices.arrears.value *= factor);
        }
        monitor.spend(multipliers.stock.len())
    }

    /// Moves the multipliers of an item's stock and of its pegs.
    pub fn move_item(
        &self,
        item: ItemId,
        multipliers: ItemMultipliers,
        by_period: &mut [Buffer<f64>; 4],
        monitor: &Monitor,
    ) -> Step {
        let Relaxation { problem, needs, .. } = self.relaxation;
        let [stock, arrears, ..] = by_period;
        if needs.has_arrears && problem.is_component(item) {
            self.move_arrears(item, multipliers.stock, arrears, monitor)?;
        }

        stock.reset(problem.periods, 0.0, monitor)?;
        self.for_each_arrival(item, |arrival, order| stock[arrival] += order.quantity);
        for draw in &problem.parents[item] {
            self.take(stock, draw.row, draw.quantity);
        }
        monitor.spend(problem.periods * (10 + problem.parents[item].len()))?;

        let mut level = problem.items[item].opening_stock;
        for ((cell, prices), stock) in problem.cells_of(item).zip(multipliers.stock.iter_mut()).zip(stock.iter_mut()) {
            level += *stock - problem.cells[cell].outflow;
            *stock = level;
            if problem.is_component(item) {
                let (chosen, _) = self.relaxation.cheapest_level(cell, prices.floor.value, self.miss_price);
                // A subproblem orders no more than its need, though further units at a price of 0 would be as good.
                if self.values.is_free(cell) {
                    level = greater(level, chosen);
                }
                self.stride.apply_positive(&mut prices.floor, chosen - level);
            }
            if needs.cells[cell].highest_stock < f64::INFINITY {
                self.stride.apply_positive(&mut prices.ceiling, level - needs.cells[cell].highest_stock);
            }
        }
        if multipliers.pegs.is_empty() { Ok(()) } else { self.move_pegs(item, multipliers, by_period, monitor) }
    }

    /// Moves the price of a component's arrears, by how far those exceed what its parents' arrears allow.
    fn move_arrears(
        &self,
        item: ItemId,
        prices: &mut [StockPrices],
        allowed: &mut Buffer<f64>,
        monitor: &Monitor,
    ) -> Step {
        let Relaxation { problem, needs, .. } = self.relaxation;
        let arrears = |cell: usize| greater(needs.cells[cell].due - self.items.arrivals.items[cell], 0.0);
        allowed.reset(problem.periods, 0.0, monitor)?;
        for (parent, usage, _) in problem.certain_parents(item) {
            monitor.spend(3 * problem.periods)?;
            for (allowed, need) in allowed.iter_mut().zip(&needs.cells[problem.cells_of(parent)]) {
                *allowed += usage * need.last_covered.map_or(0.0, |last| arrears(problem.cell(parent, last as usize)));
            }
        }
        for ((cell, prices), allowed) in problem.cells_of(item).zip(prices).zip(allowed.iter()) {
            self.stride.apply_positive(&mut prices.arrears, arrears(cell) - allowed);
        }
        Ok(())
    }

    /// Moves the multipliers of a component's pegs. The first buffer holds the component's stock.
    fn move_pegs(
        &self,
        item: ItemId,
        multipliers: ItemMultipliers,
        [stock, placed, pegged, flows]: &mut [Buffer<f64>; 4],
        monitor: &Monitor,
    ) -> Step {
        let Relaxation { problem, needs, pegs } = self.relaxation;
        placed.reset(problem.periods, 0.0, monitor)?;
        self.for_each_arrival(item, |arrival, order| placed[arrival] += f64::from(order.is_placed));
        // The sum of the pegs' stock begins with the stock that belongs to none of them.
        let mut free_supply_left = pegs::find_unpegged_stock(problem, needs, item, pegged, monitor)?;

        for ((index, _), prices) in pegs.enumerated(item).zip(multipliers.pegs.chunks_mut(problem.periods)) {
            let supplies = &self.items.supplies.items[pegs::periods_of(problem, index)];
            flows.reset(problem.periods, 0.0, monitor)?;
            for draw in &pegs.draws[index] {
                self.take(flows, draw.row, draw.quantity);
            }

            let mut level = 0.0;
            for (period, (prices, supply)) in prices.iter_mut().zip(supplies).enumerate() {
                level += supply.free + supply.ordered + flows[period];
                pegged[period] += level;
                free_supply_left -= supply.free;
                self.stride.apply_positive(&mut prices.floor, -level);
                self.stride.apply_positive(&mut prices.setup, f64::from(supply.ordered > 0.0) - placed[period]);
            }
            monitor.spend(8 * problem.periods)?;
        }

        self.stride.apply_positive(multipliers.free_supply, -free_supply_left);
        for (period, (cell, prices)) in problem.cells_of(item).zip(multipliers.stock).enumerate() {
            let holding_cost = problem.stock_rules(cell).holding_cost;
            self.stride.apply(&mut prices.pegged_holding, pegged[period] - stock[period], 0.0, holding_cost);
        }
        Ok(())
    }

    /// Updates how often each of an item's orders is placed, by row and period. Where pegs have taken over the costs of
    /// an item's only row, their supplies count in place of its orders.
    pub fn count_orders(&self, item: ItemId, frequencies: &mut [f64]) {
        let Relaxation { problem, pegs, .. } = self.relaxation;
        frequencies.iter_mut().for_each(|frequency| *frequency *= 1.0 - FREQUENCY_RENEWAL);
        if pegs.of_component[item].is_empty() || frequencies.len() > problem.periods {
            for (frequency, order) in frequencies.iter_mut().zip(&self.items.orders[item.index()]) {
                *frequency += FREQUENCY_RENEWAL * f64::from(order.is_placed);
            }
            return;
        }

        for (index, peg) in pegs.enumerated(item) {
            let supplies = &self.items.supplies.items[pegs::periods_of(problem, index)];
            for slot in problem.slots_of(item).map(|slot| problem.slots[slot]) {
                frequencies[slot.release()] +=
                    FREQUENCY_RENEWAL * peg.share * f64::from(supplies[slot.arrival()].ordered > 0.0);
            }
        }
    }

    /// The orders of a row in its item's solution, by release.
    #[inline]
    fn orders_of(&self, row: RowId) -> &[Order] {
        &self.items.orders.items[self.relaxation.problem.cells_of(row)]
    }

    /// Calls `visit` with the period of arrival and the order of each of an item's slots.
    #[inline]
    fn for_each_arrival(&self, item: ItemId, mut visit: impl FnMut(usize, Order)) {
        let problem: &Problem = self.relaxation.problem;
        for slot in problem.slots_of(item).map(|slot| problem.slots[slot]) {
            visit(slot.arrival(), self.items.orders.items[problem.cell(slot.row, slot.release())]);
        }
    }

    /// Subtracts what a row's orders take, at `quantity` a unit, from the flows of each period.
    #[inline]
    fn take(&self, flows: &mut [f64], row: RowId, quantity: f64) {
        flows.iter_mut().zip(self.orders_of(row)).for_each(|(flow, order)| *flow -= quantity * order.quantity);
    }
}
