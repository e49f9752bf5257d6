//! Proposes the best orders of one item in a range of periods, with every other order fixed.
//!
//! The item pays the true penalties of its resources. It pays for a component what one more unit from the component's
//! present orders costs, which is its *landed price*. Netting then shows what the proposal really costs.

use super::draft::Draft;
use super::requests::Request;
use crate::math::{greater, lesser};
use crate::network::lot_sizing::{LotSizing, Pieces};
use crate::network::problem::{ItemId, RowLoad, Shortage, SlotId, multiple_above};
use crate::runtime::{Buffer, Id, Step};
use crate::tuning::network::moves::{LANDED_PRICE_DEPTH, LANDED_PRICE_ORDERS};
use std::ops::Range;

/// What an item that is planned again pays for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Charges {
    /// The item pays only its own costs, as if it were planned alone.
    Own,
    /// The item also pays for its components and resources.
    WithLinks,
}

/// What is added to the cost of the order in one slot.
#[derive(Clone, Copy, Debug)]
struct Surcharge {
    fixed: f64,
    unit: f64,
    /// The largest order for which there are components.
    most: f64,
}

/// The memory for planning one item again.
#[derive(Debug, Default)]
pub(super) struct Replanner {
    lot_sizing: LotSizing,
    surcharges: Buffer<Surcharge>,
}

/// The orders that are planned again: whole cycles of one item.
#[derive(Clone)]
struct Window {
    item: ItemId,
    slots: Range<SlotId>,
    periods: Range<usize>,
}

impl Draft<'_, '_> {
    /// Proposes new orders for the cycles of an item that touch some periods. The item's stock must be up to date.
    pub fn propose_replanning(&mut self, item: ItemId, periods: Range<usize>, charges: Charges) -> Step {
        let problem = self.problem;
        let entry = &problem.items[item];
        let first = self.open_by(item, periods.start).unwrap_or(entry.first_slot);
        let first = problem.first_slot_from(item, problem.arrival_or_end(item, first));
        let end = self.open_from(item, problem.first_slot_from(item, periods.end)).unwrap_or(entry.end_slot);
        let periods = problem.arrival_or_end(item, first)..problem.arrival_or_end(item, end);
        let window = Window { item, slots: first..problem.first_slot_from(item, periods.end), periods };
        if window.periods.is_empty() {
            return Ok(());
        }

        let mut replanner = std::mem::take(self.replanner);
        let proposed = self.replan(&mut replanner, &window, charges);
        *self.replanner = replanner;
        proposed
    }

    fn replan(&mut self, replanner: &mut Replanner, window: &Window, charges: Charges) -> Step {
        let Replanner { lot_sizing, surcharges } = replanner;
        let slots = window.slots.start.up_to(window.slots.end);
        self.find_surcharges(window, charges, surcharges)?;
        self.state_problem(window, surcharges, lot_sizing)?;

        let most_useful = lot_sizing.most_useful();
        let true_cost = |index: usize, pieces: &mut Pieces| {
            self.state_cost(
                SlotId::new(window.slots.start.index() + index),
                surcharges[index],
                charges,
                most_useful,
                pieces,
            )
        };
        let cost = lot_sizing.solve(true_cost, self.monitor)?;
        *self.work += lot_sizing.take_work() + 30 * slots.len() as u64;

        let problem = self.problem;
        let sizes = slots.zip(lot_sizing.quantities()).map(|(slot, &quantity)| {
            let rules = problem.order_rules(slot);
            (slot, if quantity > rules.tolerance { rules.round_up(quantity) } else { 0.0 })
        });
        let tolerance = problem.items[window.item].tolerance;
        if cost < f64::INFINITY && sizes.clone().any(|(slot, size)| (size - self.quantity(slot)).abs() > tolerance) {
            for (slot, size) in sizes {
                if size > 0.0 || self.is_placed(slot) {
                    self.request(slot, Request::Exactly(size));
                }
            }
        }
        Ok(())
    }

    /// Finds each slot's surcharge, in units of cost. A unit's price includes its holding up to the window's end.
    fn find_surcharges(&mut self, window: &Window, charges: Charges, surcharges: &mut Buffer<Surcharge>) -> Step {
        let problem = self.problem;
        let slots = window.slots.start.up_to(window.slots.end);
        surcharges.reset(slots.len(), Surcharge { fixed: 0.0, unit: 0.0, most: f64::INFINITY }, self.monitor)?;

        let mut holding_cost = 0.0;
        let mut held_from = window.periods.end;
        for (slot, surcharge) in slots.clone().zip(surcharges.iter_mut()).rev() {
            let cells = problem.cell(window.item, problem.slots[slot].arrival())..problem.cell(window.item, held_from);
            holding_cost += cells.map(|cell| problem.stock_rules(cell).holding_cost).sum::<f64>();
            held_from = problem.slots[slot].arrival();
            surcharge.unit = holding_cost;
        }
        if charges == Charges::WithLinks {
            self.add_link_surcharges(window, surcharges)?;
        }

        // A surplus at the window's end spares the next order, so it is worth about the lowest price in the window.
        let prices =
            slots.zip(surcharges.iter()).map(|(slot, surcharge)| problem.least_unit_cost(slot) + surcharge.unit);
        let lowest = prices.fold(f64::INFINITY, lesser);
        let worth = if window.periods.end < problem.periods && !problem.items[window.item].may_fall_short {
            lowest
        } else {
            lesser(lowest, 0.0)
        };
        surcharges.iter_mut().for_each(|surcharge| surcharge.unit -= worth);
        Ok(())
    }

    /// Adds the landed prices of each slot's components, and the fixed cost of any shared order that it would open.
    fn add_link_surcharges(&mut self, window: &Window, surcharges: &mut [Surcharge]) -> Step {
        let problem = self.problem;
        let slots = window.slots.start.up_to(window.slots.end);
        for row in problem.rows_of(window.item) {
            for draw in &problem.draws[row] {
                let mut source = None;
                let mut price = 0.0;
                let mut period = 0;
                for (slot, surcharge) in
                    slots.clone().zip(surcharges.iter_mut()).filter(|(slot, _)| problem.slots[*slot].row == row)
                {
                    let release = problem.slots[slot].release();
                    let latest = self.open_by(draw.component, release);
                    // Before its first order a component has only its opening stock. Only a goal is worth a new order.
                    let is_reached = release >= problem.items[draw.component].first_reached;
                    if latest.is_none() && (self.objective.is_for_cost() || !is_reached) {
                        surcharge.most = self.quantity(slot);
                    }
                    if latest != source || latest.is_none() {
                        source = latest;
                        let mut orders_left = LANDED_PRICE_ORDERS;
                        price = self.landed_price(draw.component, release, LANDED_PRICE_DEPTH, &mut orders_left);
                        *self.work += 25 * (LANDED_PRICE_ORDERS - orders_left) as u64;
                    } else {
                        price += self.holding_between(draw.component, period, release);
                    }
                    period = release;
                    surcharge.unit += draw.quantity * price;
                }
                *self.work += 8 * slots.len() as u64;
                self.monitor.spend(20 * slots.len())?;
            }
        }

        for (id, surcharge) in slots.zip(surcharges) {
            let slot = problem.slots[id];
            for load in &problem.loads[slot.row] {
                let cell = problem.cell(load.resource, slot.release());
                if !self.has_other_orders(id, cell) {
                    surcharge.fixed += problem.resource_rules[cell].fixed_cost(0.0);
                }
            }
        }
        Ok(())
    }

    /// What one more unit of a component costs in a period, from its last order by then or else from its first. The
    /// price looks at components down to a depth, and at no more orders than are left.
    fn landed_price(&self, component: ItemId, period: usize, depth: usize, orders_left: &mut usize) -> f64 {
        let problem = self.problem;
        *orders_left = orders_left.saturating_sub(1);
        let source =
            self.open_by(component, period).or_else(|| self.open_from(component, problem.items[component].first_slot));
        let Some(id) = source else { return 0.0 };
        let slot = problem.slots[id];
        let rules = problem.order_rules(id);

        let listed =
            rules.tiers_reached(self.quantity(id), &problem.tiers[slot.row]).last().map_or(0.0, |tier| tier.price);
        let mut price = rules.unit_cost + rules.freight_per_unit() + listed;
        for draw in &problem.draws[slot.row] {
            if depth > 0 && *orders_left > 0 {
                price += draw.quantity * self.landed_price(draw.component, slot.release(), depth - 1, orders_left);
            }
        }
        price + self.holding_between(component, slot.arrival(), period)
            - self.holding_between(component, period, slot.arrival())
    }

    /// The cost of holding a unit of an item from one period to another, or 0 if that one is not later.
    #[inline]
    fn holding_between(&self, item: ItemId, from: usize, to: usize) -> f64 {
        (self.problem.cell(item, from)..self.problem.cell(item, to))
            .map(|cell| self.problem.stock_rules(cell).holding_cost)
            .sum()
    }

    /// States the window's orders and what they must cover. The window ends with no more shortage than it had.
    fn state_problem(&self, window: &Window, surcharges: &[Surcharge], lot_sizing: &mut LotSizing) -> Step {
        let problem = self.problem;
        let entry = &problem.items[window.item];
        let mut slots = window.slots.start.up_to(window.slots.end).zip(surcharges).peekable();
        let mut arrived = 0.0;
        lot_sizing.begin(entry.common_multiple, entry.tolerance);

        for period in window.periods.clone() {
            while let Some((slot, surcharge)) = slots.next_if(|&(slot, _)| problem.slots[slot].arrival() == period) {
                let setup_cost = problem.order_rules(slot).setup_cost + surcharge.fixed;
                lot_sizing.add_order(setup_cost, problem.least_unit_cost(slot) + surcharge.unit, self.monitor)?;
                arrived += self.quantity(slot);
            }

            let cell = problem.cell(window.item, period);
            let rules = problem.stock_rules(cell);
            let stock = self.state.stock[cell];
            let without_orders = stock.level - arrived;
            let is_before_next_order = period + 1 == window.periods.end && period + 1 < problem.periods;
            let least = if is_before_next_order { rules.target } else { stock.least_legal(rules, entry.tolerance) };
            let need = lesser(least, stock.level) - without_orders;
            if need > entry.tolerance {
                lot_sizing.require(multiple_above(need, entry.common_multiple, entry.tolerance));
            }
            if rules.ceiling < f64::INFINITY {
                lot_sizing.limit(rules.ceiling - without_orders);
            }
            for shortage in self.objective.shortages(rules).into_iter().filter(|_| entry.may_fall_short) {
                let price = shortage.price / self.objective.cost_weight;
                lot_sizing.charge(Shortage { level: shortage.level - without_orders, price }, self.monitor)?;
            }
        }
        Ok(())
    }

    /// States the cost of the order in a slot.
    fn state_cost(
        &self,
        id: SlotId,
        surcharge: Surcharge,
        charges: Charges,
        most_useful: f64,
        pieces: &mut Pieces,
    ) -> Step {
        let slot = self.problem.slots[id];
        pieces.set(self.problem.order_rules(id), &self.problem.tiers[slot.row], most_useful, self.monitor)?;
        pieces.add_line(surcharge.fixed, surcharge.unit);
        if surcharge.most < f64::INFINITY {
            pieces.limit_to(surcharge.most);
        }
        let mut loads = self.problem.loads[slot.row].iter().filter(|_| charges == Charges::WithLinks);
        loads.try_for_each(|load| self.add_load_penalties(id, load, pieces))
    }

    /// Adds the penalties of an order's load on one resource, where all other orders keep theirs.
    fn add_load_penalties(&self, id: SlotId, load: &RowLoad, pieces: &mut Pieces) -> Step {
        let problem = self.problem;
        let order_rules = problem.order_rules(id);
        let cell = problem.cell(load.resource, problem.slots[id].release());
        let rules = &problem.resource_rules[cell];
        let weight = self.objective.load_weights[cell] / self.objective.cost_weight;
        let total = self.state.uses[cell].load;
        let others = total - load.of(self.quantity(id));
        let mut charge_above = |limit: f64| match load.unit {
            _ if limit == f64::INFINITY => Ok(()),
            0.0 => {
                pieces.add_line(weight * greater(load.setup - limit, 0.0), 0.0);
                Ok(())
            }
            unit => pieces.add_price_above((limit - load.setup) / unit, weight * unit, order_rules, self.monitor),
        };

        let excess = self.objective.excess(problem, self.state, cell);
        let most = if excess > 0.0 { total - excess } else { total + self.load_room(cell) };
        charge_above(greater(most - others, 0.0))?;

        // A load earns the penalty back for as long as the minimum is not reached. Alone, it also brings the penalty.
        let lacking = rules.minimum - others;
        if lacking > 0.0 {
            charge_above(lacking)?;
            let brought = if self.has_other_orders(id, cell) { 0.0 } else { rules.minimum };
            pieces.add_line(weight * (brought - load.setup), -weight * load.unit);
        }
        Ok(())
    }

    /// Whether any order but that in a slot uses the resource of a cell.
    fn has_other_orders(&self, slot: SlotId, cell: usize) -> bool {
        self.state.uses[cell].orders > i32::from(self.is_placed(slot))
    }
}
