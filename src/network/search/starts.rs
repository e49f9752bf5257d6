//! The orders from which the annealing begins.

use super::draft::Draft;
use super::replanning::Charges;
use super::requests::Request;
use crate::network::problem::{ItemId, SlotId};
use crate::runtime::Step;

impl Draft<'_, '_> {
    /// Plans each item alone, parents first. The orders may overload resources, or take components too early.
    pub fn start_item_by_item(&mut self) -> Step {
        self.assign(&[])?;
        self.requests.postpones_orders = false;
        for item in self.problem.items.ids() {
            self.open_slots(item, |_| true)?;
            self.propose_replanning(item, 0..self.problem.periods, Charges::Own)?;
        }
        self.net()
    }

    /// Places an order each time that an item's `frequencies`, added up from `offset`, pass a whole number. All items
    /// have the same offset, so that the orders of parents and components with like frequencies are aligned.
    ///
    /// Until its components can be replenished, an item orders lot for lot, since larger lots may take more than
    /// there is.
    pub fn start_by_rounding(&mut self, frequencies: impl Fn(SlotId) -> f64, offset: f64) -> Step {
        let problem = self.problem;
        self.assign(&[])?;
        self.requests.postpones_orders = false;
        for item in problem.items.ids() {
            let components = problem.rows_of(item).flat_map(|row| &problem.draws[row]);
            let replenished = components.map(|draw| problem.items[draw.component].first_reached).max().unwrap_or(0);
            let mut sum = offset;
            self.open_slots(item, |slot| {
                sum += frequencies(slot);
                let is_due = sum >= 1.0;
                sum -= f64::from(is_due);
                is_due || replenished > 0 && problem.slots[slot].release() <= replenished
            })?;
        }
        Ok(())
    }

    /// Gives an item, which has no orders yet, an order with no leftover in each slot that is chosen and needed.
    fn open_slots(&mut self, item: ItemId, mut is_chosen: impl FnMut(SlotId) -> bool) -> Step {
        for slot in self.problem.slots_of(item).filter(|&slot| is_chosen(slot)) {
            self.request(slot, Request::WithoutLeftover);
        }
        self.requests.note_change(item, 0);
        self.requests.note_change(item, self.problem.periods - 1);
        self.net_up_to(item)
    }
}
