//! The moves that resize an order. Netting gives the difference to the item's next order.
//!
//! Cheapest orders lie where something is exactly full or exactly empty, so most of these moves go to such a quantity.

use super::draft::Draft;
use super::requests::Request;
use crate::math::{ceiling, floor, greater, lesser};
use crate::network::problem::SlotId;
use crate::plan::quantity::tolerance::TOLERANCES_UNDER_BREAK;
use crate::runtime::Id;
use crate::tuning::network::moves::FURTHER_ORDER_CHANCE;

/// A random change is at least about this share of a period's quantity. The share is a power of two, so sums of such
/// changes are exact.
const LEAST_STEP_SHARE: f64 = 1.0 / 64.0;

/// A change in an order's quantity, and the way in which it is rounded to a legal size.
#[derive(Clone, Copy, Debug)]
pub(super) enum Resize {
    /// The order changes by this quantity, or by more in the same direction.
    ByAtLeast(f64),
    /// The order changes by this quantity, or by less.
    ByAtMost(f64),
}

impl Resize {
    fn amount(self) -> f64 {
        let (Self::ByAtLeast(amount) | Self::ByAtMost(amount)) = self;
        amount
    }

    fn with_amount(self, amount: f64) -> Self {
        match self {
            Self::ByAtLeast(_) => Self::ByAtLeast(amount),
            Self::ByAtMost(_) => Self::ByAtMost(amount),
        }
    }
}

impl Draft<'_, '_> {
    /// Proposes a new size for an order.
    pub fn propose_resizing(&mut self, slot: SlotId) {
        let item = self.problem.slots[slot].item;
        let leftover = self.leftover(slot);
        let Some(resize) = self.random_resize(slot, leftover) else { return };

        // An order gives up its leftover first. Only one that has none may leave its own cycle short.
        let entry = &self.problem.items[item];
        let may_fall_short = entry.may_fall_short && leftover <= entry.tolerance;
        self.resize(
            slot,
            if may_fall_short { resize } else { resize.with_amount(greater(resize.amount(), -leftover)) },
        );
    }

    /// Proposes an order in a slot that has none, with one of the sizes to which an order could be resized.
    pub fn propose_any_size(&mut self, slot: SlotId) {
        if let Some(resize) = self.random_resize(slot, 0.0) {
            self.resize(slot, resize);
        }
    }

    /// Proposes that a slot with room on its resources takes over a part of a later order.
    pub fn propose_transfer(&mut self, slot: SlotId) {
        let item = self.problem.slots[slot].item;
        let Some(mut later) = self.open_from(item, slot.next()) else { return };
        while self.random.chance(FURTHER_ORDER_CHANCE) {
            let Some(further) = self.open_from(item, later.next()) else { return };
            later = further;
        }

        let room = self.room(slot);
        let excess = self.excess(later);
        if excess > 0.0 && excess < room {
            self.transfer(slot, later, Resize::ByAtLeast(excess));
        } else if room > 0.0 && room < self.quantity(later) {
            self.transfer(slot, later, Resize::ByAtMost(room));
        }
    }

    /// Resizes the order in `earlier` at the expense of that in `later`. The orders between them stay as they are.
    pub fn transfer(&mut self, earlier: SlotId, later: SlotId, resize: Resize) -> bool {
        let is_resized = self.resize(earlier, resize);
        for between in earlier.next().up_to(later.max(earlier.next())).filter(|_| is_resized) {
            if self.is_placed(between) {
                self.request(between, Request::Exactly(self.quantity(between)));
            }
        }
        is_resized
    }

    /// Asks for an order to be resized, and returns whether that changes it.
    pub fn resize(&mut self, slot: SlotId, resize: Resize) -> bool {
        let rules = self.problem.order_rules(slot);
        let wanted = self.quantity(slot) + resize.amount();
        let quantity = match resize {
            _ if wanted <= rules.tolerance => 0.0,
            Resize::ByAtLeast(0.0..) | Resize::ByAtMost(..0.0) => rules.round_up(wanted),
            _ => rules.round_down(wanted),
        };

        let is_changed = quantity < f64::INFINITY && (quantity - self.quantity(slot)).abs() > rules.tolerance;
        if is_changed {
            self.request(slot, Request::Exactly(quantity));
        }
        is_changed
    }

    /// By how much the order in a slot could grow, within its own capacity and the room on its resources.
    pub fn room(&self, id: SlotId) -> f64 {
        let slot = self.problem.slots[id];
        let of_loads = self.problem.loads[slot.row].iter().filter(|load| load.unit > 0.0).map(|load| {
            let new_setup = if self.is_placed(id) { 0.0 } else { load.setup };
            (self.load_room(self.problem.cell(load.resource, slot.release())) - new_setup) / load.unit
        });
        of_loads.fold(self.problem.order_rules(id).most - self.quantity(id), lesser)
    }

    /// The load that a resource can still take in a cell, without overtime or a further vehicle.
    #[inline]
    pub fn load_room(&self, cell: usize) -> f64 {
        let rules = &self.problem.resource_rules[cell];
        let load = self.state.uses[cell].load;
        let in_vehicles =
            if rules.vehicle_cost > 0.0 { rules.vehicles(load) * rules.vehicle_size } else { f64::INFINITY };
        lesser(rules.capacity, in_vehicles) - load
    }

    /// By how much the order in a slot would have to shrink for the first of its resources that breaks a rule to keep
    /// it. The excess is negative if the order would have to grow, and 0 if no rule is broken.
    fn excess(&self, slot: SlotId) -> f64 {
        let slot = self.problem.slots[slot];
        let excesses = self.problem.loads[slot.row].iter().filter(|load| load.unit > 0.0).map(|load| {
            self.objective.excess(self.problem, self.state, self.problem.cell(load.resource, slot.release()))
                / load.unit
        });
        { excesses }.find(|&excess| excess != 0.0).unwrap_or(0.0)
    }

    /// One of the changes that make something exactly full or empty, or else a random one.
    fn random_resize(&mut self, slot: SlotId, leftover: f64) -> Option<Resize> {
        let next = self.open_from(self.problem.slots[slot].item, slot.next());
        let positive = |quantity: f64| (quantity > 0.0).then_some(quantity);
        Some(match self.random.below(9) {
            0 => Resize::ByAtMost(-leftover),
            1 => Resize::ByAtLeast(-self.excess(slot)),
            2 => Resize::ByAtLeast(self.excess(next?)),
            3 => Resize::ByAtMost(positive(self.room(slot))?),
            4 => Resize::ByAtMost(-positive(self.room(next?))?),
            5 => Resize::ByAtLeast(self.random_breakpoint(slot)? - self.quantity(slot)),
            6 => Resize::ByAtLeast(self.quantity(next?) - self.random_breakpoint(next?)?),
            7 => self.resize_by_stock(slot, next)?,
            _ => Resize::ByAtLeast(self.random_amount(slot)),
        })
    }

    /// A size at which the rules or the costs of a slot's order change.
    fn random_breakpoint(&mut self, slot: SlotId) -> Option<f64> {
        let rules = self.problem.order_rules(slot);
        let tiers = &self.problem.tiers[self.problem.slots[slot].row];
        match self.random.below(3) {
            0 if tiers.len() > 1 => {
                let reached = rules.tiers_reached(self.quantity(slot), tiers).len();
                let index = (reached + self.random.below(3)).saturating_sub(1).clamp(1, tiers.len() - 1);
                let [below, tier] = [tiers[index - 1], tiers[index]];
                let under_break = rules.round_down(tier.start - TOLERANCES_UNDER_BREAK * rules.tolerance);
                let is_dearer = tier.fixed - below.fixed > (below.price - tier.price) * tier.start + rules.tolerance;
                Some(if is_dearer { under_break } else { rules.round_up(tier.start) })
            }
            1 if rules.vehicle_cost > 0.0 => {
                let vehicles = floor(self.quantity(slot) / rules.vehicle_size) + self.random.below(2) as f64;
                Some(rules.round_down(vehicles * rules.vehicle_size))
            }
            _ => (rules.least > 0.0).then_some(rules.least),
        }
    }

    /// The change in an order that takes the stock of one of its components, or its own, to a limit in one period.
    fn resize_by_stock(&mut self, id: SlotId, next: Option<SlotId>) -> Option<Resize> {
        let problem = self.problem;
        let slot = problem.slots[id];
        let draws = &problem.draws[slot.row];
        let (item, per_unit, periods) = match draws.get(self.random.below(draws.len() + 1)) {
            Some(draw) => {
                let end = next.map_or(problem.periods, |next| problem.slots[next].release());
                (draw.component, -draw.quantity, slot.release()..end.max(slot.release() + 1))
            }
            None => {
                (slot.item, 1.0, slot.arrival()..next.map_or(problem.periods, |next| problem.slots[next].arrival()))
            }
        };
        if periods.is_empty() {
            return None;
        }

        let cell = problem.cell(item, periods.start + self.random.below(periods.len()));
        let rules = problem.stock_rules(cell);
        let level = self.state.stock[cell].level;
        let change = match self.random.below(4) {
            0 if rules.ceiling < f64::INFINITY => rules.ceiling - level,
            1 if problem.items[item].may_fall_short => rules.target - level,
            2 if problem.items[item].may_fall_short => -level,
            _ => -self.spare_stock(item, periods),
        };
        Some(if self.random.chance(0.5) {
            Resize::ByAtMost(change / per_unit)
        } else {
            Resize::ByAtLeast(change / per_unit)
        })
    }

    /// A random change of up to the order, or to a period's quantity. It is whole where that is large, so that whole
    /// data keep whole orders. A smaller change is a number of steps, or it could be so small that the miss which it
    /// causes passes for rounding, while the cost that it saves counts.
    fn random_amount(&mut self, slot: SlotId) -> f64 {
        let share = self.random.share();
        let rate = self.problem.scales[self.problem.slots[slot].item].rate;
        let amount = share * share * greater(rate, self.quantity(slot));
        let step = lesser(LEAST_STEP_SHARE * power_of_two_up_to(rate), 1.0);
        let amount = if amount >= 1.0 { floor(amount) } else { step * ceiling(amount / step) };
        if self.random.chance(0.5) { amount } else { -amount }
    }
}

/// The largest power of two that is at most a positive number.
fn power_of_two_up_to(number: f64) -> f64 {
    // The bits of infinity are those of the exponent.
    f64::from_bits(number.to_bits() & f64::INFINITY.to_bits())
}
