//! Mends a fault by resizing one order, which may cause another fault elsewhere. A run of such steps is an ejection
//! chain: it does for a full machine what a pivot does in a linear program.

use super::draft::Draft;
use super::objective::Fault;
use super::quantities::Resize;
use crate::math::{greater, lesser};
use crate::network::problem::{ItemId, ResourceId, RowLoad, SlotId};
use crate::runtime::Id;
use crate::tuning::network::mending::*;

/// One way to change a resource's load: `earlier` is resized at the expense of `later`.
#[derive(Clone, Copy)]
struct Remedy {
    earlier: SlotId,
    later: SlotId,
    amount: f64,
    /// About the energy that the remedy saves.
    gain: f64,
}

/// A resource in a period, and the change that its load should have.
#[derive(Clone, Copy)]
struct Imbalance {
    resource: ResourceId,
    wanted_load: f64,
    /// The penalty that each unit of that change saves. It is 0 for a load that only has room to spare.
    penalty: f64,
}

impl Draft<'_, '_> {
    /// The fault that the present move has made worst, with some noise, and the most energy that mending all its faults
    /// could save. Room that the move has freed on a full resource counts as a lesser fault.
    pub fn new_faults(&mut self) -> (Option<Fault>, f64) {
        let problem = self.problem;
        let place = |cell: usize| (cell / problem.periods, cell % problem.periods);
        let mut worst = None;
        let mut worst_penalty = 0.0;
        let mut total_penalty = 0.0;

        for &(cell, earlier) in self.state.uses.changes() {
            let change = self.state.uses[cell].load - earlier.load;
            let excess = self.objective.excess(problem, self.state, cell);
            let was_full = problem.resource_rules[cell].is_full(earlier.load);
            let amount = if excess != 0.0 {
                lesser(excess.abs(), change.abs())
            } else if was_full && self.state.uses[cell].orders > 0 {
                FREED_ROOM_SHARE * -change
            } else {
                continue;
            };

            let penalty = amount * self.objective.load_weights[cell];
            total_penalty += greater(penalty, 0.0);
            let with_noise = penalty * (LEAST_NOISE + self.random.share());
            if with_noise > worst_penalty {
                worst_penalty = with_noise;
                worst = Some(cell);
            }
        }
        *self.work += 8 * self.state.uses.changes().len() as u64;

        let of_load = worst.map(place).map(|(resource, period)| Fault::Load(ResourceId::new(resource), period));
        if self.state.totals.stock_breaches <= self.state.earlier_totals.stock_breaches {
            return (of_load, total_penalty);
        }
        let cells = self.state.stock.changes().iter().map(|&(cell, _)| place(cell));
        let mut cells = cells.map(|(item, period)| (ItemId::new(item), period));
        let of_stock = cells.find(|&(item, period)| self.state.stock_breach(problem, item, period) != 0.0);
        let added_penalty = self.state.totals.penalty - self.state.earlier_totals.penalty;
        (of_stock.map(|(item, period)| Fault::Stock(item, period)), greater(added_penalty, total_penalty))
    }

    /// Asks for a change that mends a fault, and returns whether there is one.
    pub fn mend(&mut self, fault: Fault) -> bool {
        match fault {
            Fault::Load(resource, period) => self.mend_load(resource, period),
            Fault::Stock(item, period) => self.mend_stock(item, period),
        }
    }

    /// Changes an order of the item, or of one of its parents, by what the item's stock lacks or has too much.
    fn mend_stock(&mut self, item: ItemId, period: usize) -> bool {
        let problem = self.problem;
        let breach = self.state.stock_breach(problem, item, period);
        let parents = &problem.parents[item];
        let is_reached = period >= problem.items[item].first_reached;
        let (row, per_unit, last) = if !parents.is_empty() && (!is_reached || self.random.chance(0.5)) {
            let draw = self.random.one_of(parents);
            (draw.row, -draw.quantity, period)
        } else {
            let Some(slot) =
                problem.items[item].first_slot.up_to(problem.first_slot_from(item, period + 1)).next_back()
            else {
                return false;
            };
            let rows = &problem.items[item].rows;
            (Id::new(rows.start + self.random.below(rows.len())), 1.0, problem.slots[slot].release())
        };

        let amount = -breach / per_unit;
        let slots = (0..=last).rev().filter_map(|release| problem.slot_at(row, release));
        let in_time = slots.filter(|&slot| per_unit < 0.0 || problem.slots[slot].arrival() <= period);
        let can_change = |slot: SlotId| match amount > 0.0 {
            true => self.quantity(slot) < problem.order_rules(slot).most,
            false => self.is_placed(slot),
        };
        let mut random = self.random;
        let chosen = in_time.filter(|&slot| can_change(slot)).take(SLOTS_BACK).find(|_| random.chance(0.5));
        self.random = random;

        // The orders up to the period stay as they are, or netting would take the change back.
        chosen.is_some_and(|slot| {
            let end = problem.first_slot_from(problem.slots[slot].item, period + 1);
            self.transfer(slot, end, Resize::ByAtLeast(amount))
        })
    }

    /// Looks at a few of the orders that use a resource in a period, and asks for the remedy that promises most.
    fn mend_load(&mut self, resource: ResourceId, period: usize) -> bool {
        let problem = self.problem;
        let cell = problem.cell(resource, period);
        let excess = self.objective.excess(problem, self.state, cell);
        let imbalance = match excess {
            0.0 => Imbalance { resource, wanted_load: self.load_room(cell), penalty: 0.0 },
            _ => Imbalance { resource, wanted_load: -excess, penalty: self.objective.load_weights[cell] },
        };

        let users = &problem.users[resource];
        let (skipped, first) = users.split_at(self.random.below(users.len()));
        let mut best: Option<Remedy> = None;
        let mut orders_left = ORDERS_COMPARED;
        for user in first.iter().chain(skipped).take(MOST_USERS_SEEN).filter(|user| user.unit > 0.0) {
            *self.work += 4;
            // A load that is under its minimum can also get a new order.
            let can_help = |&slot: &SlotId| self.is_placed(slot) || excess < 0.0;
            let Some(slot) = problem.slot_at(user.row, period).filter(can_help) else { continue };
            for remedy in self.remedies(slot, user, imbalance).into_iter().flatten() {
                let gain = remedy.gain * (LEAST_NOISE + self.random.share());
                if gain > best.map_or(0.0, |best| best.gain) {
                    best = Some(Remedy { gain, ..remedy });
                }
            }
            *self.work += 100;
            orders_left -= 1;
            if orders_left == 0 {
                break;
            }
        }

        best.is_some_and(|Remedy { earlier, later, amount, .. }| {
            let resize = if excess == 0.0 { Resize::ByAtMost(amount) } else { Resize::ByAtLeast(amount) };
            self.transfer(earlier, later, resize)
        })
    }

    /// The ways in which one order can even out an imbalance.
    fn remedies(&mut self, slot: SlotId, user: &RowLoad, imbalance: Imbalance) -> [Option<Remedy>; 4] {
        let item = self.problem.slots[slot].item;
        let before = self.open_before(item, slot).and_then(|other| self.exchange_with(slot, other, user, imbalance));
        let after = match self.open_from(item, slot.next()) {
            Some(other) => self.exchange_with(slot, other, user, imbalance),
            None => self.resize_last_order(slot, user, imbalance),
        };
        if imbalance.wanted_load >= 0.0 {
            return [before, after, None, None];
        }
        [before, after, self.move_to_room(slot, user, imbalance), self.delay_parent(slot, user, imbalance)]
    }

    /// The remedy of moving quantity between an order and the item's order before or after it.
    fn exchange_with(&mut self, slot: SlotId, other: SlotId, user: &RowLoad, imbalance: Imbalance) -> Option<Remedy> {
        let problem = self.problem;
        let item = problem.slots[slot].item;
        let tolerance = problem.items[item].tolerance;
        let [earlier, later] = [slot.min(other), slot.max(other)];
        let mut growth = lesser(greater(imbalance.wanted_load / user.unit, -self.quantity(slot)), self.quantity(other));
        let delays = (slot == later) == (growth > 0.0);

        // Stock that is held for longer costs its holding, unless it ends a shortage.
        let mut holding_cost = self.holding_energy(item);
        let leftover = if delays || problem.items[item].may_fall_short { self.leftover(earlier) } else { 0.0 };
        if delays && leftover > tolerance {
            growth = lesser(greater(growth, -leftover), leftover);
        } else if delays && (problem.is_component(item) || !problem.items[item].may_fall_short) {
            return None;
        } else if delays || leftover < -tolerance {
            holding_cost = -self.shortage_energy(problem.cell(item, problem.slots[earlier].arrival()));
        }

        let other_cell = problem.cell(imbalance.resource, problem.slots[other].release());
        let other_room = self.load_room(other_cell);
        if 0.0 < other_room && other_room < -growth * user.unit && self.random.chance(0.5) {
            growth = -other_room / user.unit;
        }

        let periods = (problem.slots[later].arrival() - problem.slots[earlier].arrival()) as f64;
        let held = if delays { -growth.abs() } else { growth.abs() };
        let mut gain = imbalance.penalty * growth.abs() * user.unit - holding_cost * periods * held;
        gain += self.gain_of_load(other_cell, -growth * user.unit);
        if growth + self.quantity(slot) <= tolerance || self.quantity(other) - growth <= tolerance {
            gain += self.objective.cost_weight * problem.order_rules(slot).setup_cost
                + 0.5 * user.setup * imbalance.penalty;
        }
        gain -= self.opening_energy(slot);
        Some(Remedy { earlier, later, amount: if slot == earlier { growth } else { -growth }, gain })
    }

    /// The remedy of changing the stock that an item is left with at the end.
    fn resize_last_order(&self, slot: SlotId, user: &RowLoad, imbalance: Imbalance) -> Option<Remedy> {
        let problem = self.problem;
        let item = problem.slots[slot].item;
        let leftover = self.leftover(slot);
        let is_short = problem.items[item].may_fall_short && leftover <= problem.items[item].tolerance;
        let amount =
            greater(imbalance.wanted_load / user.unit, if is_short { -self.quantity(slot) } else { -leftover });

        let arrival = problem.slots[slot].arrival();
        let per_unit = if is_short && (amount < 0.0 || leftover < 0.0) {
            -self.shortage_energy(problem.cell(item, problem.periods - 1))
        } else {
            self.holding_energy(item) * (problem.periods - arrival) as f64
        };
        let gain = imbalance.penalty * amount.abs() * user.unit - per_unit * amount - self.opening_energy(slot);
        (amount != 0.0).then_some(Remedy { earlier: slot, later: slot, amount, gain })
    }

    /// The remedy of moving a part of an order to the nearest earlier slot that has room.
    fn move_to_room(&self, later: SlotId, user: &RowLoad, imbalance: Imbalance) -> Option<Remedy> {
        let problem = self.problem;
        let item = problem.slots[later].item;
        let slots = problem.items[item].first_slot.up_to(later).rev().take(SLOTS_BACK);
        let (earlier, room) =
            slots.map(|slot| (slot, self.room(slot))).find(|&(_, room)| room > problem.items[item].tolerance)?;

        let amount = lesser(lesser(-imbalance.wanted_load / user.unit, self.quantity(later)), room);
        let periods = (problem.slots[later].arrival() - problem.slots[earlier].arrival()) as f64;
        let saved = imbalance.penalty * user.unit - self.holding_energy(item) * periods;
        Some(Remedy { earlier, later, amount, gain: saved * amount - self.opening_energy(earlier) })
    }

    /// The remedy of taking the leftover from an aligned order of a random parent, or of one of its own parents.
    fn delay_parent(&mut self, mut slot: SlotId, user: &RowLoad, imbalance: Imbalance) -> Option<Remedy> {
        let problem = self.problem;
        let mut load_per_unit = user.unit;
        for _ in 0..LEVELS_UP {
            let parents = &problem.parents[problem.slots[slot].item];
            let draw = parents.get(self.random.below(parents.len()))?;
            slot = problem.slot_at(draw.row, problem.slots[slot].arrival()).filter(|&slot| self.is_placed(slot))?;
            load_per_unit *= draw.quantity;

            let leftover = self.leftover(slot);
            if leftover > problem.order_rules(slot).tolerance {
                let amount = lesser(leftover, -imbalance.wanted_load / load_per_unit);
                let gain = PARENT_GAIN_SHARE * imbalance.penalty * amount * load_per_unit;
                return Some(Remedy { earlier: slot, later: slot, amount: -amount, gain });
            }
        }
        None
    }

    /// About the energy that is saved by changing the load in a cell. A new fault counts only in part, since the chain
    /// may mend that too.
    fn gain_of_load(&self, cell: usize, change: f64) -> f64 {
        let excess = self.objective.excess(self.problem, self.state, cell);
        let mended = if excess * change < 0.0 { lesser(excess.abs(), change.abs()) } else { 0.0 };
        let free = match change > 0.0 {
            true => self.load_room(cell),
            false => self.state.uses[cell].load - self.problem.resource_rules[cell].minimum,
        };
        let broken = greater(change.abs() - greater(free, 0.0), 0.0);
        self.objective.load_weights[cell] * (mended - NEW_FAULT_SHARE * broken)
    }

    /// The energy of the setup that a slot needs before it can order anything, which is 0 if it has an order.
    fn opening_energy(&self, slot: SlotId) -> f64 {
        if self.is_placed(slot) { 0.0 } else { self.objective.cost_weight * self.problem.order_rules(slot).setup_cost }
    }

    /// About the energy of holding one more unit of an item for a period.
    fn holding_energy(&self, item: ItemId) -> f64 {
        self.objective.cost_weight * self.problem.scales[item].echelon_holding_cost
    }

    /// About the energy of one more unit of shortage in a cell.
    fn shortage_energy(&self, cell: usize) -> f64 {
        self.objective.shortages(self.problem.stock_rules(cell)).iter().map(|shortage| shortage.price).sum()
    }
}
