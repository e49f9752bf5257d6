//! Netting: after some orders have changed, the others are resized so that each covers its cycle, as in MRP.
//!
//! An order keeps the leftover that it had, so what earlier moves have built ahead stays. Items are netted parents
//! first, and each only from the first cycle that has changed until its stock is again what it was.

use super::draft::Draft;
use super::requests::{Change, Request};
use super::state::Stock;
use crate::network::problem::{ItemId, SlotId};
use crate::plan::quantity::tolerance::DECIMAL_ORDER_SHARE;
use crate::runtime::{Id, Step};
use std::ops::Range;

impl Draft<'_, '_> {
    /// Nets every item that has changed.
    #[inline]
    pub fn net(&mut self) -> Step {
        self.net_up_to(ItemId::new(self.problem.items.len()))
    }

    /// Nets the items that have changed, up to and including `last`.
    pub fn net_up_to(&mut self, last: ItemId) -> Step {
        while let Some((item, change)) = self.requests.take_change(last) {
            let work_before = *self.work;
            self.net_item(item, change);
            self.monitor.spend((*self.work - work_before) as usize)?;
        }
        Ok(())
    }

    /// Nets one item, cycle by cycle. The periods before the first order count as a cycle that has none.
    fn net_item(&mut self, item: ItemId, change: Change) {
        let problem = self.problem;
        let entry = &problem.items[item];
        let mut period = self.open_by(item, change.first as usize).map_or(0, |slot| problem.slots[slot].arrival());
        let mut level = self.level_before(item, period);
        let mut unseen = problem.first_slot_from(item, period);
        let mut order = None;
        *self.work += 40;

        loop {
            let mut next = self.close_up_to_next_order(item, unseen);
            let mut cycle = period..problem.arrival_or_end(item, next);
            let shortfall = self.shortfall(item, cycle.clone(), level, change);
            let mut quantity = 0.0;
            if let Some(mut slot) = order {
                quantity = self.size_of_order(slot, &cycle, shortfall);
                if let Some(later) = self.postponed(slot, quantity, &cycle, level) {
                    self.set_order(std::mem::replace(&mut slot, later), 0.0);
                    level = self.write_levels(item, cycle.start..problem.slots[slot].arrival(), level);
                    cycle.start = problem.slots[slot].arrival();
                }
                self.forget_requests(order.unwrap_or(slot)..slot.next());
                self.set_order(slot, quantity);
                level += self.quantity(slot);
                unseen = slot.next();
            }

            if shortfall.of_rules > quantity + entry.tolerance
                && let Some(further) = self.further_order(item, unseen..next, &cycle, level, change)
            {
                self.requests.set(further, Request::WithoutLeftover);
                next = further;
                cycle.end = problem.slots[further].arrival();
            }
            self.forget_requests(unseen..next);

            let earlier_level = self.level_before(item, cycle.end);
            level = self.write_levels(item, cycle.clone(), level);
            *self.work += 15 + 5 * cycle.len() as u64;
            let is_as_before =
                !cycle.is_empty() && (level - earlier_level).abs() <= DECIMAL_ORDER_SHARE * entry.tolerance;
            if next == entry.end_slot || is_as_before && cycle.end > change.last as usize && !self.has_request(next) {
                return;
            }
            period = cycle.end;
            order = Some(next);
            unseen = next.next();
        }
    }

    #[inline]
    fn level_before(&self, item: ItemId, period: usize) -> f64 {
        match period {
            0 => self.problem.items[item].opening_stock,
            _ => self.state.stock[self.problem.cell(item, period - 1)].level,
        }
    }

    /// Returns the item's first open slot from `first` on, or else the slot after its last. Removes the orders before
    /// that slot, which the move has asked to drop.
    #[inline]
    fn close_up_to_next_order(&mut self, item: ItemId, first: SlotId) -> SlotId {
        let end = self.problem.items[item].end_slot;
        for slot in first.up_to(end) {
            if self.is_open(slot) {
                return slot;
            }
            if self.is_placed(slot) {
                self.set_order(slot, 0.0);
            }
        }
        end
    }

    #[inline]
    fn forget_requests(&mut self, slots: Range<SlotId>) {
        slots.start.up_to(slots.end).for_each(|slot| self.requests.set(slot, Request::None));
    }

    /// The latest slot with the same terms to which an order can be put off, if the move does that. `level` is the
    /// stock before the order.
    #[inline]
    fn postponed(&self, slot: SlotId, quantity: f64, cycle: &Range<usize>, level: f64) -> Option<SlotId> {
        if !self.requests.postpones_orders || quantity == 0.0 || self.has_request(slot) {
            return None;
        }
        let problem = self.problem;
        let item = problem.slots[slot].item;
        let needed = self.first_period_under(item, cycle, level, |cell| problem.stock_rules(cell).target)?;
        let later = problem.first_slot_from(item, cycle.start + 1).up_to(problem.first_slot_from(item, needed + 1));
        later.rev().find(|&later| problem.slots[later].has_terms_of(problem.slots[slot]) && !self.has_request(later))
    }

    /// One of some closed slots for a further order, where a cycle runs short after all: the latest that arrives in
    /// time, or else the first after that. `level` is the stock with the cycle's own order.
    #[cold]
    fn further_order(
        &self,
        item: ItemId,
        closed: Range<SlotId>,
        cycle: &Range<usize>,
        level: f64,
        change: Change,
    ) -> Option<SlotId> {
        let short = self.first_period_under(item, cycle, level, |cell| self.least_level(item, cell, change))?;
        let too_late = self.problem.first_slot_from(item, short + 1).clamp(closed.start, closed.end);
        let is_free = |&slot: &SlotId| !self.has_request(slot);
        let is_in_cycle = |&slot: &SlotId| self.problem.slots[slot].arrival() < cycle.end;
        closed
            .start
            .up_to(too_late)
            .rfind(is_free)
            .or_else(|| too_late.up_to(closed.end).filter(is_in_cycle).find(is_free))
    }

    /// The first period of a cycle in which the stock falls from `level` to under a limit, which is given by cell.
    #[inline]
    fn first_period_under(
        &self,
        item: ItemId,
        cycle: &Range<usize>,
        mut level: f64,
        limit: impl Fn(usize) -> f64,
    ) -> Option<usize> {
        let problem = self.problem;
        cycle.clone().find(|&period| {
            let cell = problem.cell(item, period);
            level -= problem.cells[cell].outflow + self.state.stock[cell].drawn;
            level + problem.items[item].tolerance < limit(cell)
        })
    }

    /// Writes the stock of periods in which nothing more arrives, from the `level` before them. Returns the last level.
    #[inline]
    fn write_levels(&mut self, item: ItemId, periods: Range<usize>, mut level: f64) -> f64 {
        let problem = self.problem;
        let rounding = DECIMAL_ORDER_SHARE * problem.items[item].tolerance;
        for cell in problem.cell(item, periods.start)..problem.cell(item, periods.end) {
            let stock = self.state.stock[cell];
            level -= problem.cells[cell].outflow + stock.drawn;
            if (level - stock.level).abs() > rounding {
                self.set_stock(item, cell, Stock { level, ..stock });
            }
        }
        level
    }
}
