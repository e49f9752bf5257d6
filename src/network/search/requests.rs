//! What a move has asked of netting, and which slots are open once that is done.

use super::draft::Draft;
use crate::math::lesser;
use crate::network::problem::{ItemId, Problem, SlotId};
use crate::runtime::{Buffer, Id, IdBuffer, Monitor, Step};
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
pub(super) struct Change {
    pub first: u32,
    pub last: u32,
    /// Whether the move asks something of the item's own orders, and does not just take more or less of it.
    pub is_requested: bool,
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

    #[inline]
    pub fn of(&self, slot: SlotId) -> Request {
        self.by_slot[slot]
    }

    /// Takes the changed item with the lowest id off the list, unless that id is above `last`.
    #[inline]
    pub fn take_change(&mut self, last: ItemId) -> Option<(ItemId, Change)> {
        let item = self.waiting.last().copied().filter(|&item| item <= last)?;
        self.waiting.pop();
        Some((item, std::mem::replace(&mut self.changes[item], Change::NONE)))
    }

    /// Replaces the request of a slot, unless the slot is firm.
    #[inline]
    pub fn set(&mut self, slot: SlotId, request: Request) {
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
}
