//! The orders from which a coupled part begins, and which of them a completion keeps.

use crate::network::model::Network;
use crate::network::problem::Problem;
use crate::runtime::{Buffer, Id, Monitor, Step};

/// Whose orders a start is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The orders are legal, and a solve of the part as a plan has found them.
    Plan,
    /// The orders are legal, and the caller's.
    Caller,
    /// The orders are the caller's, and break a rule. That may only be because they run out before the horizon ends.
    Unfinished,
}

/// Orders by the network's rows and periods, with none in any further periods.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Start<'a> {
    pub orders: &'a [f64],
    pub origin: Origin,
}

impl Start<'_> {
    /// The quantity of each slot that a completion keeps, or an empty list if the start needs no completion. A legal
    /// start is firm in all the caller's own periods, and an unfinished one up to each item's last order.
    pub(super) fn firm_orders(
        &self,
        network: &Network,
        problem: &Problem,
        monitor: &Monitor,
    ) -> Step<Buffer<Option<f64>>> {
        let mut firm = Buffer::default();
        let is_complete = self.origin == Origin::Caller && network.own_periods() == network.periods();
        let is_quantity = |order: &f64| (0.0..f64::INFINITY).contains(order);
        let is_usable = self.orders.iter().all(is_quantity)
            && (self.origin == Origin::Caller || self.orders.iter().any(|&order| order > 0.0));
        if self.origin == Origin::Plan || is_complete || !is_usable {
            return Ok(firm);
        }

        firm.extend(problem.read_by_slot(self.orders).map(Some), monitor)?;
        for item in problem.items.ids() {
            monitor.spend(3 * problem.slots_of(item).len())?;
            let mut is_after_last_order = true;
            for slot in problem.slots_of(item).rev() {
                is_after_last_order &= firm[slot.index()] == Some(0.0);
                let is_further = problem.slots[slot].release() >= network.own_periods();
                if is_further || is_after_last_order && self.origin == Origin::Unfinished {
                    firm[slot.index()] = None;
                }
            }
        }
        Ok(firm)
    }
}
