//! Orders by a planner's rule, for a solve whose time runs out before it has any, or any good ones.
//!
//! From the last stage up, each shortage gets a lot that covers an economic cycle, from the supplier that is cheapest
//! for it. From the first stage down, an order that finds too little stock before it is then put off. The orders keep
//! to their own rules, but the stock may miss its limits.

use super::counting::{CountedRules, OrderCost, StockCell};
use super::grid::ScopedPlan;
use super::model::{Field, PlanCosts};
use crate::model::MAX_QUANTITY;
use crate::runtime::{Buffer, Monitor, Step};
use std::cmp::Ordering;

/// Makes the orders of one plan after another in the same memory.
#[derive(Debug, Default)]
pub(super) struct RuleOfThumb {
    /// The cells of the stage at hand. Their projected stock includes the orders that draw on the stage while its needs
    /// are covered, and the orders that arrive there while the next stage waits for stock.
    cells: Buffer<StockCell>,
    /// For each row, the period before which all its orders are known to be as large as they can be.
    first_with_room: Buffer<usize>,
}

/// A way to cover a shortage by enlarging one order.
#[derive(Clone, Copy)]
struct OrderIncrease {
    /// The order's place among those of all rows and periods.
    place: usize,
    /// The number of units by which the order would grow.
    more: i64,
    /// The cost of the enlarged order, divided by the number of its units that are wanted.
    price: f64,
}

impl RuleOfThumb {
    /// Writes the rule's orders, in units, by row and period.
    pub fn order(&mut self, scoped: &ScopedPlan, orders: &mut [i64], monitor: &Monitor) -> Step {
        orders.fill(0);
        self.first_with_room.reset(scoped.plan.rows(), 0, monitor)?;
        for stage in (0..scoped.plan.stages()).rev() {
            self.cover_needs(scoped, stage, orders, monitor)?;
        }
        for stage in 1..scoped.plan.stages() {
            self.wait_for_stock(scoped, stage, orders, monitor)?;
        }
        Ok(())
    }

    /// Orders a lot for each shortage of a stage, given what the next stage's orders draw from it.
    fn cover_needs(&mut self, scoped: &ScopedPlan, stage: usize, orders: &mut [i64], monitor: &Monitor) -> Step {
        let periods = scoped.plan.periods();
        self.cells.clear();
        self.cells.extend(scoped.cells_to_fill(stage), monitor)?;
        if stage + 1 < scoped.plan.stages() {
            self.add_to_stock(orders[(stage + 1) * periods..][..periods].iter().map(|drawn| -drawn).enumerate());
        }

        let cycle = self.economic_cycle(scoped, stage);
        let need = |cell: &StockCell| (cell.floor - cell.projected).min(MAX_QUANTITY);
        let mut arrived = 0;
        for period in 0..periods {
            let cell = self.cells[period];
            while arrived < need(&cell) {
                let covered = self.cells[period..].iter().take(cycle).map(need).fold(0, i64::max);
                let room = cell.ceiling.saturating_sub(cell.projected);
                let wanted = covered.min(room).max(need(&cell)) - arrived;

                let increases =
                    scoped.plan.feeders(stage).filter_map(|row| self.increase(scoped, row, period, wanted, orders));
                let cheapest = increases.min_by(|a, b| a.price.partial_cmp(&b.price).unwrap_or(Ordering::Equal));
                monitor.spend(100 * scoped.plan.rows() + cycle)?;
                let Some(OrderIncrease { place, more, .. }) = cheapest else { break };
                orders[place] += more;
                arrived += more;
            }
        }
        Ok(())
    }

    /// Proposes to add `wanted` units to a row's latest order that has room and arrives by the period `due`.
    fn increase(
        &mut self,
        scoped: &ScopedPlan,
        index: usize,
        due: usize,
        wanted: i64,
        orders: &[i64],
    ) -> Option<OrderIncrease> {
        let row = &scoped.plan.rows[index];
        let counting = scoped.counting_of(index);
        let first = index * scoped.plan.periods();
        let rules = |release| CountedRules::of(row, release, counting);

        let in_time = row.releases_before(due + 1);
        let has_room = |&release: &usize| orders[first + release] < rules(release).largest().min(MAX_QUANTITY);
        let Some(release) = (self.first_with_room[index]..in_time).rev().find(has_room) else {
            self.first_with_room[index] = in_time;
            return None;
        };

        let before = orders[first + release];
        let order = rules(release).rounded_up(before + wanted);
        let mut costs = PlanCosts::default();
        OrderCost::of(scoped.plan, index, release, scoped.counting).add(order, &mut costs);
        let price = costs.total() / order.min(before + wanted) as f64;
        (order <= MAX_QUANTITY).then_some(OrderIncrease { place: first + release, more: order - before, price })
    }

    /// The number of periods that one order should cover, where setups and holding cost the least together.
    fn economic_cycle(&self, scoped: &ScopedPlan, stage: usize) -> usize {
        let row = &scoped.plan.rows[stage];
        let periods = self.cells.len();
        let used = self.cells[0].projected.saturating_sub(self.cells[periods - 1].projected).max(0);
        let holding = row.series(Field::HoldingCost).most() * scoped.counting_of(stage).unit.quantity(used);
        let cycle = (2.0 * row.series(Field::SetupCost).most() * periods as f64 / holding).sqrt();
        (cycle.round() as usize).clamp(1, periods)
    }

    /// Cuts a stage's orders to what the stage before can spare, and adds the rest to later ones.
    fn wait_for_stock(&mut self, scoped: &ScopedPlan, stage: usize, orders: &mut [i64], monitor: &Monitor) -> Step {
        let plan = scoped.plan;
        let periods = plan.periods();
        self.cells.clear();
        self.cells.extend(scoped.cells_of(stage - 1), monitor)?;
        for feeder in plan.feeders(stage - 1) {
            let placed = orders[feeder * periods..][..periods].iter().enumerate();
            self.add_to_stock(placed.map(|(release, &order)| (plan.rows[feeder].arrival(release), order)));
        }
        // What is drawn stays drawn, so it must leave enough for the stage's own later demand.
        for period in (1..periods).rev() {
            self.cells[period - 1].projected = self.cells[period - 1].projected.min(self.cells[period].projected);
        }

        let row = &plan.rows[stage];
        let mut wanted = 0_i64;
        let mut drawn = 0;
        for (release, order) in orders[stage * periods..][..row.releases_before(periods)].iter_mut().enumerate() {
            let rules = CountedRules::of(row, release, scoped.counting_of(stage));
            wanted = wanted.saturating_add(*order);
            let size = if wanted > drawn { rules.rounded_up(wanted - drawn) } else { 0 };
            *order =
                CountedRules { capacity: size.min(self.cells[release].projected - drawn).max(0), ..rules }.largest();
            drawn += *order;
            monitor.spend(50)?;
        }
        Ok(())
    }

    /// Adds amounts to the projected stock, each from its period on. The amounts come in the order of their periods.
    fn add_to_stock(&mut self, amounts: impl Iterator<Item = (usize, i64)>) {
        let mut amounts = amounts.peekable();
        let mut total = 0_i64;
        for (period, cell) in self.cells.iter_mut().enumerate() {
            while let Some((_, amount)) = amounts.next_if(|&(from, _)| from <= period) {
                total = (total + amount).clamp(-2 * MAX_QUANTITY, 2 * MAX_QUANTITY);
            }
            cell.projected = (cell.projected + total).clamp(-4 * MAX_QUANTITY, 4 * MAX_QUANTITY);
        }
    }
}

#[cfg(test)]
mod tests;
