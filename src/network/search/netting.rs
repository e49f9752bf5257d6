//! Netting: after some orders have changed, the others are resized so that each covers its cycle, as in MRP.
//!
//! An order keeps the leftover that it had, so what earlier moves have built ahead stays. Items are netted parents
//! first, and each only from the first cycle that has changed until its stock is again what it was.

use super::draft::Draft;
use super::state::Stock;
use crate::math::{greater, lesser};
use crate::network::problem::{ItemId, OrderRules, Problem, SlotId};
use crate::plan::quantity::tolerance::DECIMAL_ORDER_SHARE;
use crate::runtime::{Buffer, Id, IdBuffer, Monitor, Step};
use crate::tuning::network::moves::PRICE_BREAKS_TRIED;
use std::ops::Range;

/// What a move asks of the order in one slot.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Request {
    /// The slot has an order if it had one, and that keeps its leftover.
    #[default]
    None,
    /// The order has this quantity, which is legal or 0.
    Exactly(f64),
    /// The order has this quantity whatever any move asks, because it is part of the caller's start.
    Firm(f64),
    /// The slot gets an order, which takes over the leftover of its cycle.
    Placed,
    /// The slot gets an order that has no leftover.
    WithoutLeftover,
}

/// The periods of one item in which something has changed.
#[derive(Clone, Copy, Debug)]
struct Change {
    first: u32,
    last: u32,
    /// Whether the move asks something of the item's own orders, and does not just take more or less of it.
    is_requested: bool,
}

impl Change {
    const NONE: Self = Self { first: u32::MAX, last: 0, is_requested: false };
}

/// What netting has yet to do. There is room for every slot and every item, so a request never needs memory.
#[derive(Debug, Default)]
pub(super) struct Requests {
    by_slot: IdBuffer<SlotId, Request>,
    changes: IdBuffer<ItemId, Change>,
    /// The items that have changed, with the lowest id last.
    waiting: Buffer<ItemId>,
    /// Whether an order that arrives before it is needed is put off until then.
    pub postpones_orders: bool,
}

impl Requests {
    /// Forgets all requests, and makes the slots firm that have a quantity in a list by slot, which may be empty.
    pub fn reset(&mut self, problem: &Problem, firm_orders: &[Option<f64>], monitor: &Monitor) -> Step {
        self.waiting.clear();
        self.waiting.reserve(problem.items.len(), monitor)?;
        self.by_slot.reset(problem.slots.len(), Request::None, monitor)?;
        for (request, firm) in self.by_slot.iter_mut().zip(firm_orders) {
            *request = firm.map_or(Request::None, Request::Firm);
        }
        self.changes.reset(problem.items.len(), Change::NONE, monitor)
    }

    /// Replaces the request of a slot, unless the slot is firm.
    #[inline]
    fn set(&mut self, slot: SlotId, request: Request) {
        if !matches!(self.by_slot[slot], Request::Firm(_)) {
            self.by_slot[slot] = request;
        }
    }

    /// Notes that an item's stock has to be worked out again from a period on.
    #[inline]
    pub fn note_change(&mut self, item: ItemId, period: usize) {
        let change = &mut self.changes[item];
        if change.first == u32::MAX {
            let position = self.waiting.partition_point(|&waiting| waiting > item);
            self.waiting.put(item);
            self.waiting[position..].rotate_right(1);
        }
        change.first = change.first.min(period as u32);
        change.last = change.last.max(period as u32);
    }
}

/// What the order of one cycle has to bring, on top of the stock before it.
#[derive(Clone, Copy)]
struct Shortfall {
    /// The least quantity that keeps the stock at its target.
    of_target: f64,
    /// The least quantity that keeps the rules.
    of_rules: f64,
    /// The least by which the stock was above its target before the move. It is negative if the stock was short.
    earlier_leftover: f64,
}

impl Draft<'_, '_> {
    /// Asks netting to give a slot's order a size.
    pub fn request(&mut self, id: SlotId, request: Request) {
        let slot = self.problem.slots[id];
        self.requests.set(id, request);
        self.requests.note_change(slot.item, slot.arrival());
        self.requests.changes[slot.item].is_requested = true;
    }

    #[inline]
    pub fn has_request(&self, slot: SlotId) -> bool {
        self.requests.by_slot[slot] != Request::None
    }

    /// Whether a slot has an order, or is going to get one.
    #[inline]
    pub fn is_open(&self, slot: SlotId) -> bool {
        match self.requests.by_slot[slot] {
            Request::None => self.is_placed(slot),
            Request::Exactly(quantity) | Request::Firm(quantity) => quantity > 0.0,
            Request::Placed | Request::WithoutLeftover => true,
        }
    }

    /// The item's last open slot before this one, which may be the slot after the item's last.
    #[inline]
    pub fn open_before(&self, item: ItemId, slot: SlotId) -> Option<SlotId> {
        self.problem.items[item].first_slot.up_to(slot).rfind(|&earlier| self.is_open(earlier))
    }

    /// The item's first open slot from this one on.
    #[inline]
    pub fn open_from(&self, item: ItemId, slot: SlotId) -> Option<SlotId> {
        slot.up_to(self.problem.items[item].end_slot).find(|&later| self.is_open(later))
    }

    /// The item's last open slot that has arrived by the end of a period.
    #[inline]
    pub fn open_by(&self, item: ItemId, period: usize) -> Option<SlotId> {
        self.open_before(item, self.problem.first_slot_from(item, period + 1))
    }

    /// By how much an order could shrink before the stock is under its target in its cycle. The leftover is negative
    /// if the stock already is.
    pub fn leftover(&self, slot: SlotId) -> f64 {
        let item = self.problem.slots[slot].item;
        let end =
            self.open_from(item, slot.next()).map_or(self.problem.periods, |next| self.problem.slots[next].arrival());
        lesser(self.quantity(slot), self.spare_stock(item, self.problem.slots[slot].arrival()..end))
    }

    /// The least by which an item's stock is above its target in some periods.
    #[inline]
    pub fn spare_stock(&self, item: ItemId, periods: Range<usize>) -> f64 {
        let cells = self.problem.cell(item, periods.start)..self.problem.cell(item, periods.end);
        cells
            .map(|cell| self.state.stock[cell].level - self.problem.stock_rules(cell).target)
            .fold(f64::INFINITY, lesser)
    }

    /// Nets every item that has changed.
    #[inline]
    pub fn net(&mut self) -> Step {
        self.net_up_to(ItemId::new(self.problem.items.len()))
    }

    /// Nets the items that have changed, up to and including `last`.
    pub fn net_up_to(&mut self, last: ItemId) -> Step {
        while let Some(&item) = self.requests.waiting.last().filter(|&&item| item <= last) {
            self.requests.waiting.pop();
            let change = std::mem::replace(&mut self.requests.changes[item], Change::NONE);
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

    /// What an order has to bring for a cycle that begins with this `level` of stock.
    #[inline]
    fn shortfall(&self, item: ItemId, cycle: Range<usize>, mut level: f64, change: Change) -> Shortfall {
        let problem = self.problem;
        let may_fall_short = problem.items[item].may_fall_short;
        let mut shortfall =
            Shortfall { of_target: f64::NEG_INFINITY, of_rules: f64::NEG_INFINITY, earlier_leftover: f64::INFINITY };
        for cell in problem.cell(item, cycle.start)..problem.cell(item, cycle.end) {
            let stock = self.state.stock[cell];
            let target = problem.stock_rules(cell).target;
            level -= problem.cells[cell].outflow + stock.drawn;
            shortfall.of_target = greater(shortfall.of_target, target - level);
            shortfall.earlier_leftover = lesser(shortfall.earlier_leftover, stock.level - target);
            if may_fall_short {
                shortfall.of_rules = greater(shortfall.of_rules, self.least_level(item, cell, change) - level);
            }
        }
        if may_fall_short { shortfall } else { Shortfall { of_rules: shortfall.of_target, ..shortfall } }
    }

    /// The least stock that netting leaves in a cell. An item that only follows its parents falls no shorter than it was.
    #[inline]
    fn least_level(&self, item: ItemId, cell: usize, change: Change) -> f64 {
        let rules = self.problem.stock_rules(cell);
        let stock = self.state.stock[cell];
        let by_rules = stock.least_legal(rules, self.problem.items[item].tolerance);
        if change.is_requested { by_rules } else { greater(by_rules, lesser(stock.level, rules.target)) }
    }

    /// The quantity of the order that covers a cycle.
    #[inline]
    fn size_of_order(&self, slot: SlotId, cycle: &Range<usize>, shortfall: Shortfall) -> f64 {
        let rules = self.problem.order_rules(slot);
        let before = self.quantity(slot);
        let leftover = shortfall.earlier_leftover;
        let ahead = match self.requests.by_slot[slot] {
            Request::Exactly(quantity) | Request::Firm(quantity) => return quantity,
            // Another order arrives in the same period, and covers whatever this one does not.
            _ if cycle.is_empty() => return before,
            Request::WithoutLeftover => 0.0,
            _ if leftover < -rules.tolerance => leftover,
            _ if leftover <= rules.tolerance => 0.0,
            // A leftover that a minimum or a multiple has forced was not built ahead on purpose.
            _ if before > 0.0 => before - rules.round_up(before - leftover),
            _ if rules.least > 0.0 => 0.0,
            _ => leftover,
        };

        let wanted = greater(shortfall.of_target + ahead, shortfall.of_rules);
        if wanted <= rules.tolerance {
            0.0
        } else if self.problem.tiers[self.problem.slots[slot].row].len() > 1 {
            let needed = greater(shortfall.of_target + lesser(ahead, 0.0), shortfall.of_rules);
            self.size_with_price_breaks(slot, rules, cycle, needed, wanted)
        } else {
            rules.round_up(wanted)
        }
    }

    /// The quantity of an order whose row has price breaks. The order goes up to a break if the discount pays for
    /// holding the surplus through the cycle. A leftover that an earlier break has forced is not kept.
    fn size_with_price_breaks(
        &self,
        slot: SlotId,
        rules: &OrderRules,
        cycle: &Range<usize>,
        needed: f64,
        wanted: f64,
    ) -> f64 {
        let problem = self.problem;
        let tiers = &problem.tiers[problem.slots[slot].row];
        let before = self.quantity(slot);
        let last_break = rules.tiers_reached(before, tiers).last().map_or(0.0, |tier| tier.start);
        let was_at_break = last_break > 0.0 && before <= rules.round_up(last_break) + rules.tolerance;
        let wanted = if was_at_break { needed } else { wanted };
        if wanted <= rules.tolerance {
            return 0.0;
        }

        let holding_cost = problem.stock_rules(problem.cell(problem.slots[slot].item, cycle.start)).holding_cost;
        let cost_of_surplus = holding_cost * cycle.len() as f64 - problem.least_unit_cost(slot);
        let cost = |quantity: f64| rules.cost(quantity, tiers) + cost_of_surplus * quantity;
        let plain = rules.round_up(wanted);
        let breaks = tiers[rules.tiers_reached(plain, tiers).len()..].iter().take(PRICE_BREAKS_TRIED);
        breaks
            .map(|tier| rules.round_up(tier.start))
            .fold(plain, |best, size| if cost(size) < cost(best) { size } else { best })
    }

    /// The latest slot with the same terms to which an order can be put off, if the move does that. `level` is the stock
    /// before the order.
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
