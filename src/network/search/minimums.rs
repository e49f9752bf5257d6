//! Brings purchases forward, so that each shared order that is placed reaches its minimum.
//!
//! Goods that come earlier, or in excess, leave no demand late. So this pass mends the one rule that cutting orders
//! cannot, and that an annealing of a large network is slow to mend in every period at once.

use crate::network::problem::{Problem, ResourceId, RowId, SlotId};
use crate::runtime::{Id, Monitor, Step};

/// Raises the loads that are under their resources' minimums. Orders are by slot. A slot that has a quantity in the
/// `firm` orders, which may be empty, keeps it, and so does an order that takes components.
pub(super) fn fill_minimums(problem: &Problem, firm: &[Option<f64>], orders: &mut [f64], monitor: &Monitor) -> Step {
    let mut filling = Filling { problem, firm, orders };
    for resource in problem.resources() {
        for period in 0..problem.periods {
            if problem.resource_rules[problem.cell(resource, period)].minimum > 0.0 {
                filling.fill(resource, period, monitor)?;
            }
        }
    }
    Ok(())
}

struct Filling<'a> {
    problem: &'a Problem,
    firm: &'a [Option<f64>],
    orders: &'a mut [f64],
}

impl Filling<'_> {
    /// Moves the resource's next orders into a period until it has its minimum. With none left, raises an order there.
    fn fill(&mut self, resource: ResourceId, period: usize, monitor: &Monitor) -> Step {
        let problem = self.problem;
        let users = &problem.users[resource];
        let mut lack = self.lack(resource, period);
        for later in period + 1..=problem.periods {
            monitor.spend(10 * users.len())?;
            for user in users.iter().filter(|user| user.unit > 0.0) {
                if lack <= 0.0 {
                    return Ok(());
                }
                let Some(slot) = self.changeable_slot(user.row, period) else { continue };
                let next = self.changeable_slot(user.row, later);
                let more = match next {
                    Some(next) => self.orders[next.index()],
                    None if later == problem.periods && self.orders[slot.index()] > 0.0 => lack / user.unit,
                    None => 0.0,
                };
                let before = self.orders[slot.index()];
                if more > 0.0 && self.raise(slot, more) {
                    lack -= user.of(self.orders[slot.index()]) - user.of(before);
                    if let Some(next) = next {
                        self.orders[next.index()] = 0.0;
                    }
                }
            }
        }
        Ok(())
    }

    /// What a resource's load lacks of its minimum in a period, which is 0 if no order uses it.
    fn lack(&self, resource: ResourceId, period: usize) -> f64 {
        let problem = self.problem;
        let placed = problem.users[resource].iter().filter_map(|user| {
            let quantity = self.orders[problem.slot_at(user.row, period)?.index()];
            (quantity > 0.0).then(|| user.of(quantity))
        });
        let load = placed.reduce(|sum, load| sum + load);
        load.map_or(0.0, |load| problem.resource_rules[problem.cell(resource, period)].lack(load))
    }

    /// The slot of a row in a period, if there is one whose order may be changed.
    fn changeable_slot(&self, row: RowId, period: usize) -> Option<SlotId> {
        let problem = self.problem;
        let slot =
            (period < problem.periods && problem.draws[row].is_empty()).then(|| problem.slot_at(row, period))??;
        self.firm.get(slot.index()).is_none_or(Option::is_none).then_some(slot)
    }

    /// Raises an order by at least `more`, unless that would pass its capacity. Returns whether it did.
    fn raise(&mut self, slot: SlotId, more: f64) -> bool {
        let order = &mut self.orders[slot.index()];
        let legal = self.problem.order_rules(slot).legal_between(*order + more, f64::INFINITY);
        *order = legal.map_or(*order, |(least, _)| least);
        legal.is_some()
    }
}
