//! The moves that place, drop or shift orders.
//!
//! An order seldom pays to move alone: its components arrive just when it is released, and its parents are released
//! just when it arrives. So a move takes along a random *cluster* of the orders that are aligned with it in that way.

use super::draft::Draft;
use super::requests::Request;
use crate::network::problem::{Problem, SlotId};
use crate::runtime::{Buffer, Id, IdBuffer, Monitor, Step};
use crate::tuning::network::moves::*;

/// How likely a cluster is to grow by an aligned order of each kind.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reach {
    pub parents: f64,
    pub components: f64,
    /// Whether the cluster takes in all the other lines of a shared order.
    pub takes_shared_order: bool,
}

impl Reach {
    fn scaled(self, parents: f64, components: f64) -> Self {
        Self { parents: self.parents * parents, components: self.components * components, ..self }
    }
}

/// The slots that move together. There is room for every slot.
#[derive(Debug, Default)]
pub(super) struct Cluster {
    slots: Buffer<SlotId>,
    is_member: IdBuffer<SlotId, bool>,
}

impl Cluster {
    pub fn reset(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.slots.clear();
        self.slots.reserve(problem.slots.len(), monitor)?;
        self.is_member.reset(problem.slots.len(), false, monitor)
    }

    #[inline]
    fn add(&mut self, slot: SlotId) {
        if !std::mem::replace(&mut self.is_member[slot], true) {
            self.slots.put(slot);
        }
    }
}

impl Draft<'_, '_> {
    /// A random reach for a move of a slot. A shared order moves as a whole about once for each move of all its lines.
    pub fn random_reach(&mut self, slot: SlotId) -> Reach {
        let problem = self.problem;
        let loads = problem.loads[problem.slots[slot].row].iter();
        let lines =
            loads.filter(|load| problem.is_shared_order[load.resource]).map(|load| problem.users[load.resource].len());
        Reach {
            parents: self.random.one_of(&PARENT_REACHES),
            components: self.random.one_of(&COMPONENT_REACHES),
            takes_shared_order: lines.max().is_some_and(|lines| self.random.chance(SHARED_ORDER_MOVES / lines as f64)),
        }
    }

    /// Proposes an order in a slot that has none, and at times shifts a neighbouring order away from it.
    pub fn propose_placing(&mut self, slot: SlotId, reach: Reach) {
        if !self.is_placed(slot) {
            self.for_cluster(slot, reach.scaled(PLACING_REACH, PLACING_REACH), Self::place);
            self.at_times_shift_neighbour(slot, reach, 1);
        }
    }

    /// Proposes to drop an order, and at times shifts a neighbouring order toward the gap.
    pub fn propose_dropping(&mut self, slot: SlotId, reach: Reach) {
        self.for_cluster(slot, reach.scaled(1.0, DROPPING_REACH), Self::drop_order);
        self.at_times_shift_neighbour(slot, reach, -1);
    }

    /// Proposes to shift an order by a period or two, at times with the next few orders, or to give it to another row.
    pub fn propose_shifting(&mut self, slot: SlotId, reach: Reach) {
        let item = self.problem.slots[slot].item;
        let entry = &self.problem.items[item];
        let shift = self.random.one_of(&SHIFTS);
        if entry.rows.len() > 1 && self.random.chance(OTHER_ROW_CHANCE) {
            let distance = shift.signum() * (1 + self.random.below(2 * entry.rows.len())) as isize;
            let other = slot.index().checked_add_signed(distance).map(SlotId::new);
            if let Some(other) = other.filter(|other| (entry.first_slot..entry.end_slot).contains(other)) {
                self.drop_order(slot);
                self.place(other);
            }
            return;
        }

        let mut run = [slot; LONGEST_RUN];
        let mut length = 1;
        while length < LONGEST_RUN && self.random.chance(RUN_CHANCE) {
            let Some(next) = self.open_from(item, run[length - 1].next()) else { break };
            run[length] = next;
            length += 1;
        }
        // The order at the front of the run goes first, and so leaves its slot free for the next.
        if shift > 0 {
            run[..length].reverse();
        }
        for &slot in &run[..length] {
            self.for_cluster(slot, reach, |draft, slot| draft.shift(slot, shift));
        }
    }

    /// At times shifts the order before or after a slot, by `away` periods away from that slot.
    fn at_times_shift_neighbour(&mut self, slot: SlotId, reach: Reach, away: isize) {
        if !self.random.chance(NEIGHBOUR_CHANCE) {
            return;
        }
        let item = self.problem.slots[slot].item;
        let (neighbour, shift) = match self.random.chance(0.5) {
            true => (self.open_before(item, slot), -away),
            false => (self.open_from(item, slot.next()), away),
        };
        if let Some(neighbour) = neighbour {
            self.for_cluster(neighbour, reach, |draft, slot| draft.shift(slot, shift));
        }
    }

    /// Opens a slot, whose order takes over the end of the cycle before it.
    fn place(&mut self, slot: SlotId) {
        if self.is_open(slot) {
            return;
        }
        // A new order may also end a shortage that its cycle had.
        let may_fall_short = self.problem.items[self.problem.slots[slot].item].may_fall_short;
        let ends_shortage = may_fall_short && self.random.chance(0.5);
        self.request(slot, if ends_shortage { Request::WithoutLeftover } else { Request::Placed });
        let before = self.open_before(self.problem.slots[slot].item, slot);
        if let Some(before) = before.filter(|&before| !self.has_request(before)) {
            self.request(before, Request::WithoutLeftover);
        }
    }

    fn drop_order(&mut self, slot: SlotId) {
        self.request(slot, Request::Exactly(0.0));
    }

    /// Moves an order to the slot of its row that is so many periods later, if there is one.
    fn shift(&mut self, slot: SlotId, periods: isize) {
        let from = self.problem.slots[slot];
        let release = from.release().checked_add_signed(periods).filter(|&release| release < self.problem.periods);
        let Some(to) = release.and_then(|release| self.problem.slot_at(from.row, release)) else { return };
        self.drop_order(slot);
        if periods < 0 {
            self.place(to);
        } else if !self.is_open(to) {
            self.request(to, Request::Placed);
        }
    }

    /// Grows a cluster from a slot, and calls `change` for each of its slots. All of them have an order, or none has.
    fn for_cluster(&mut self, first: SlotId, reach: Reach, change: impl Fn(&mut Self, SlotId)) {
        let problem = self.problem;
        self.cluster.slots.clear();
        self.cluster.add(first);
        let has_order = self.is_placed(first);

        let slot = problem.slots[first];
        let loads = problem.loads[slot.row].iter().filter(|_| reach.takes_shared_order);
        for load in loads.filter(|load| problem.is_shared_order[load.resource]) {
            for user in &problem.users[load.resource] {
                self.offer_to_cluster(problem.slot_at(user.row, slot.release()), has_order, 1.0);
            }
        }

        let mut grown = 0;
        while let Some(slot) =
            self.cluster.slots.get(grown).filter(|_| reach.parents > 0.0).map(|&slot| problem.slots[slot])
        {
            for draw in &problem.parents[slot.item] {
                self.offer_to_cluster(problem.slot_at(draw.row, slot.arrival()), has_order, reach.parents);
            }
            grown += 1;
        }

        grown = 0;
        while let Some(slot) =
            self.cluster.slots.get(grown).filter(|_| reach.components > 0.0).map(|&slot| problem.slots[slot])
        {
            for draw in &problem.draws[slot.row] {
                let from = |period| problem.first_slot_from(draw.component, period);
                let mut aligned = from(slot.release()).up_to(from(slot.release() + 1));
                self.offer_to_cluster(
                    aligned.find(|&slot| self.is_placed(slot) == has_order),
                    has_order,
                    reach.components,
                );
            }
            grown += 1;
        }

        for index in 0..self.cluster.slots.len() {
            let slot = self.cluster.slots[index];
            self.cluster.is_member[slot] = false;
            change(self, slot);
        }
    }

    /// Adds a slot to the cluster by chance, if it is like the others in whether it has an order.
    #[inline]
    fn offer_to_cluster(&mut self, slot: Option<SlotId>, has_order: bool, chance: f64) {
        *self.work += 8;
        if let Some(slot) = slot
            && self.is_placed(slot) == has_order
            && !self.has_request(slot)
            && (chance == 1.0 || self.random.chance(chance))
        {
            self.cluster.add(slot);
        }
    }
}
