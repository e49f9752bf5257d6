//! A coupled network in the form that the bound and the search read.
//!
//! Items are numbered so that every parent comes before its components. A *slot* is one row in one period in which that
//! row can order at all. An item's slots are numbered in the order of their arrival, so that "the order before this
//! one" has a meaning even for an item with several suppliers. A *cell* is one item, or one resource, in one period.
//!
//! | part | its job |
//! |---|---|
//! | `multiples` | rounds a quantity to a multiple |
//! | `order_rules` | rounds an order to a legal size, and prices it |
//! | `stock_rules` | holds the limits on a cell's stock, and prices it |
//! | `resource_rules` | holds the limits on a resource's load, and counts its vehicles |
//! | `scale` | estimates the typical quantity and cost of each item |
//! | `build` | makes the problem from a network |

mod build;
mod multiples;
mod order_rules;
mod resource_rules;
mod scale;
mod stock_rules;

pub(super) use build::Costs;
pub(super) use multiples::{multiple_above, multiple_below};
pub(super) use order_rules::{OrderRules, PriceTier};
pub(super) use resource_rules::ResourceRules;
pub(super) use scale::Scale;
pub(super) use stock_rules::{GOALS, Goal, Shortage, StockRules, miss_of, score_of};

use crate::runtime::{Buffer, Id, IdBuffer, IdJagged, define_id};
use std::ops::Range;

define_id! {
    /// An item. Parents have lower ids than their components.
    pub(super) struct ItemId(u32);
}
define_id! {
    /// One way to order an item: its own row, or a further supplier.
    pub(super) struct RowId(u32);
}
define_id! {
    /// A row in a period in which it can order.
    pub(super) struct SlotId(u32);
}
define_id! {
    /// A resource, with the number that it has in the network.
    pub(super) struct ResourceId(u32);
}

impl SlotId {
    /// The slots from this one up to, but not including, `end`.
    #[inline]
    pub fn up_to(self, end: Self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        Self::range(self.index()..end.index())
    }
}

/// What holds for an item in every period.
#[derive(Clone, Debug)]
pub(super) struct Item {
    /// The item's number in the network.
    pub number: usize,
    pub rows: Range<usize>,
    pub first_slot: SlotId,
    /// The slot after the item's last.
    pub end_slot: SlotId,
    pub opening_stock: f64,
    /// The first period in which the item's own lead times let an order arrive.
    pub first_arrival: usize,
    /// The first period in which a purchase can reach the item, through its components.
    pub first_reached: usize,
    /// The multiple that all the item's orders have, or 0 if they have none in common.
    pub common_multiple: f64,
    /// Whether the stock may lie under its target in some period, at a price or as a miss.
    pub may_fall_short: bool,
    /// Two quantities of the item count as equal if they differ by no more than this rounding error.
    pub tolerance: f64,
    /// The rounding in the item's sums that the tolerance does not cover. The bound takes it off every need.
    pub further_rounding: f64,
}

/// The item that a row delivers, and the row's place in the network's buffers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub item: ItemId,
    /// The row's index among the rows of all the network's items.
    pub index_in_network: usize,
    /// The least that a unit costs by the row's price lists.
    pub least_listed_price: f64,
    /// Whether the row has a slot in any period.
    pub can_order: bool,
}

/// When an order in a slot is released and arrives, and whose it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub item: ItemId,
    pub row: RowId,
    release: u32,
    arrival: u32,
    /// The index of the slot's rules in [`Problem::order_rules`].
    rules: u32,
}

impl Slot {
    #[inline]
    pub fn release(self) -> usize {
        self.release as usize
    }

    #[inline]
    pub fn arrival(self) -> usize {
        self.arrival as usize
    }

    /// Whether the two slots belong to one row, and have the same rules and costs.
    #[inline]
    pub fn has_terms_of(self, other: Self) -> bool {
        self.row == other.row && self.rules == other.rules
    }
}

/// One item in one period.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    /// The demand less the receipts.
    pub outflow: f64,
    /// The first of the item's slots that arrives after this period.
    next_slot: SlotId,
    /// The index of the cell's rules in [`Problem::stock_rules`].
    rules: u32,
}

/// What each unit ordered on a row takes of a component.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Draw {
    pub row: RowId,
    pub component: ItemId,
    pub quantity: f64,
}

/// How an order on a row loads a resource.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RowLoad {
    pub row: RowId,
    pub resource: ResourceId,
    pub setup: f64,
    pub unit: f64,
}

impl RowLoad {
    /// The load of an order, which is 0 if there is no order.
    #[inline]
    pub fn of(&self, quantity: f64) -> f64 {
        if quantity > 0.0 { self.setup + self.unit * quantity } else { 0.0 }
    }
}

/// The items, slots and resources of one coupled network.
#[derive(Debug, Default)]
pub(super) struct Problem {
    pub periods: usize,
    pub items: IdBuffer<ItemId, Item>,
    pub scales: IdBuffer<ItemId, Scale>,
    pub rows: IdBuffer<RowId, Row>,
    pub slots: IdBuffer<SlotId, Slot>,
    /// The items' cells, by item and period.
    pub cells: Buffer<Cell>,
    /// The components that each row takes.
    pub draws: IdJagged<RowId, Draw>,
    /// The rows that take each item.
    pub parents: IdJagged<ItemId, Draw>,
    /// The resources that each row loads.
    pub loads: IdJagged<RowId, RowLoad>,
    /// The rows that load each resource.
    pub users: IdJagged<ResourceId, RowLoad>,
    /// The rules of the resources, by resource and period.
    pub resource_rules: Buffer<ResourceRules>,
    /// Whether each resource is a *shared order*, which has a setup cost, a minimum or vehicles. Any other resource is
    /// a *machine*.
    pub is_shared_order: IdBuffer<ResourceId, bool>,
    /// The sum of the holding rates of each resource's users, by which they share its fixed costs.
    pub holding_rates: IdBuffer<ResourceId, f64>,
    /// The two price lists of each row, merged into one.
    pub tiers: IdJagged<RowId, PriceTier>,
    /// The slot of each row in each period of release, by row and period.
    slots_by_release: Buffer<Option<SlotId>>,
    /// The rules of the slots. Neighbours with the same rules share an entry, which keeps the search in the cache.
    order_rules: Buffer<OrderRules>,
    /// The rules of the cells, which share entries likewise.
    stock_rules: Buffer<StockRules>,
}

impl Problem {
    /// The index of an item's or a resource's cell, in a buffer by item or resource and then by period.
    #[inline]
    pub fn cell(&self, owner: impl Id, period: usize) -> usize {
        owner.index() * self.periods + period
    }

    /// The indices of all the cells of an item or a resource.
    #[inline]
    pub fn cells_of(&self, owner: impl Id) -> Range<usize> {
        self.cell(owner, 0)..self.cell(owner, self.periods)
    }

    #[inline]
    pub fn resources(&self) -> impl ExactSizeIterator<Item = ResourceId> + use<> {
        self.is_shared_order.ids()
    }

    #[inline]
    pub fn rows_of(&self, item: ItemId) -> impl Iterator<Item = RowId> + Clone + use<> {
        RowId::range(self.items[item].rows.clone())
    }

    #[inline]
    pub fn slots_of(
        &self,
        item: ItemId,
    ) -> impl DoubleEndedIterator<Item = SlotId> + ExactSizeIterator + Clone + use<> {
        self.items[item].first_slot.up_to(self.items[item].end_slot)
    }

    /// The first of an item's slots that arrives in this period or later, or else the slot after the item's last.
    #[inline]
    pub fn first_slot_from(&self, item: ItemId, period: usize) -> SlotId {
        match period {
            0 => self.items[item].first_slot,
            _ => self.cells[self.cell(item, period - 1)].next_slot,
        }
    }

    /// The slots of an item that arrive in a period.
    #[inline]
    pub fn slots_arriving(&self, item: ItemId, period: usize) -> impl Iterator<Item = SlotId> + Clone + use<> {
        self.first_slot_from(item, period).up_to(self.first_slot_from(item, period + 1))
    }

    /// The period in which a slot of an item arrives, or the number of periods for the slot after the item's last.
    #[inline]
    pub fn arrival_or_end(&self, item: ItemId, slot: SlotId) -> usize {
        if slot < self.items[item].end_slot { self.slots[slot].arrival() } else { self.periods }
    }

    /// The slot in which a row releases an order in a period, if the row can order then.
    #[inline]
    pub fn slot_at(&self, row: RowId, release: usize) -> Option<SlotId> {
        self.slots_by_release[self.cell(row, release)]
    }

    #[inline]
    pub fn order_rules(&self, slot: SlotId) -> &OrderRules {
        &self.order_rules[self.slots[slot].rules as usize]
    }

    /// The rules of the cell with this index.
    #[inline]
    pub fn stock_rules(&self, cell: usize) -> &StockRules {
        &self.stock_rules[self.cells[cell].rules as usize]
    }

    /// What an order costs, without its components and resources.
    #[inline]
    pub fn order_cost(&self, slot: SlotId, quantity: f64) -> f64 {
        self.order_rules(slot).cost(quantity, &self.tiers[self.slots[slot].row])
    }

    /// The least that each unit of any order in a slot costs.
    #[inline]
    pub fn least_unit_cost(&self, slot: SlotId) -> f64 {
        let rules = self.order_rules(slot);
        rules.unit_cost + rules.freight_per_unit() + self.rows[self.slots[slot].row].least_listed_price
    }

    /// Whether any resource has a capacity that overtime cannot stretch.
    pub fn has_hard_capacity(&self) -> bool {
        self.resource_rules.iter().any(|rules| rules.hard_capacity() < f64::INFINITY)
    }

    /// Whether any row takes the item.
    #[inline]
    pub fn is_component(&self, item: ItemId) -> bool {
        !self.parents[item].is_empty()
    }

    /// For each parent that takes a component on every row that can order: the parent, the least that one of its units
    /// takes, and its draws on the component.
    pub fn certain_parents(&self, component: ItemId) -> impl Iterator<Item = (ItemId, f64, &[Draw])> + Clone {
        let parent_of = |draw: &Draw| self.rows[draw.row].item;
        self.parents[component].chunk_by(move |a, b| parent_of(a) == parent_of(b)).filter_map(move |draws| {
            let parent = parent_of(&draws[0]);
            let usable = draws.iter().filter(|draw| self.rows[draw.row].can_order);
            let usable_rows = self.rows_of(parent).filter(|&row| self.rows[row].can_order).count();
            let least = usable.clone().map(|draw| draw.quantity).reduce(f64::min)?;
            (usable.count() == usable_rows).then_some((parent, least, draws))
        })
    }

    /// The stock that an item would have at the end of each period, if nothing were ordered or taken.
    pub fn unordered_stock(&self, item: ItemId) -> impl Iterator<Item = f64> {
        self.cells[self.cells_of(item)].iter().scan(self.items[item].opening_stock, |stock, cell| {
            *stock -= cell.outflow;
            Some(*stock)
        })
    }

    /// Writes orders by slot to a buffer by the network's rows and periods, whose other values are already 0.
    pub fn write_by_row(&self, by_slot: &[f64], by_row: &mut [f64]) {
        for (&slot, &quantity) in self.slots.iter().zip(by_slot) {
            by_row[self.index_in_network(slot)] = quantity;
        }
    }

    /// The orders by slot, from a buffer by the network's rows and periods.
    pub fn read_by_slot(&self, by_row: &[f64]) -> impl ExactSizeIterator<Item = f64> {
        self.slots.iter().map(|&slot| by_row[self.index_in_network(slot)])
    }

    fn index_in_network(&self, slot: Slot) -> usize {
        self.rows[slot.row].index_in_network * self.periods + slot.release()
    }
}
