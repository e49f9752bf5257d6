//! Finite loading: cuts orders, period by period, to the capacity and the components that are there.
//!
//! With best effort, late demand is legal and an overload is not. So cutting turns nearly any orders into legal ones,
//! also where an annealing was too short to mend its last faults. Resources' minimums are left to `minimums`.

use crate::math::{greater, lesser};
use crate::network::problem::{ItemId, Problem, ResourceId, RowId, SlotId};
use crate::runtime::{Buffer, Id, IdBuffer, Monitor, Step};

/// The state of the pass in one period.
#[derive(Debug, Default)]
struct Loading {
    /// Each item's stock, with what has arrived and been taken so far.
    stock: IdBuffer<ItemId, f64>,
    /// What arrives from earlier periods' orders, by item and period.
    arrivals: Buffer<f64>,
    loads: IdBuffer<ResourceId, f64>,
    /// What has been cut from each row's orders, and is added to its next one.
    cut: IdBuffer<RowId, f64>,
}

/// Cuts orders, which are by slot. In each period, components get the resources before their parents do.
pub(super) fn cut_to_fit(problem: &Problem, orders: &mut [f64], monitor: &Monitor) -> Step {
    let mut loading = Loading::default();
    loading.stock.extend(problem.items.iter().map(|item| item.opening_stock), monitor)?;
    loading.arrivals.reset(problem.cells.len(), 0.0, monitor)?;
    loading.cut.reset(problem.rows.len(), 0.0, monitor)?;

    for period in 0..problem.periods {
        loading.loads.reset(problem.resources().len(), 0.0, monitor)?;
        for item in problem.items.ids().rev() {
            let cell = problem.cell(item, period);
            loading.stock[item] += loading.arrivals[cell] - problem.cells[cell].outflow;
            for slot in problem.rows_of(item).filter_map(|row| problem.slot_at(row, period)) {
                let order = &mut orders[slot.index()];
                if *order > 0.0 {
                    *order = loading.place(problem, slot, *order);
                }
                monitor.spend(20 + 5 * problem.draws[problem.slots[slot].row].len())?;
            }
        }
    }
    Ok(())
}

impl Loading {
    /// Places as much of an order as fits, with what was cut from the row before. Returns the quantity.
    fn place(&mut self, problem: &Problem, id: SlotId, planned: f64) -> f64 {
        let slot = problem.slots[id];
        let rules = problem.order_rules(id);
        let wanted = planned + self.cut[slot.row];
        let fitting = rules.legal_between(0.0, lesser(wanted, self.most_that_fits(problem, id)));
        let quantity = fitting.map(|(_, most)| most).filter(|&most| most > rules.tolerance).unwrap_or(0.0);
        self.cut[slot.row] = greater(wanted - quantity, 0.0);

        for draw in &problem.draws[slot.row] {
            self.stock[draw.component] -= draw.quantity * quantity;
        }
        for load in &problem.loads[slot.row] {
            self.loads[load.resource] += load.of(quantity);
        }
        if slot.arrival() == slot.release() {
            self.stock[slot.item] += quantity;
        } else {
            self.arrivals[problem.cell(slot.item, slot.arrival())] += quantity;
        }
        quantity
    }

    /// The largest order in a slot for which there are components and capacity. It may be negative.
    fn most_that_fits(&self, problem: &Problem, slot: SlotId) -> f64 {
        let slot = problem.slots[slot];
        let by_components = problem.draws[slot.row].iter().map(|draw| self.stock[draw.component] / draw.quantity);
        let by_resources = problem.loads[slot.row].iter().map(|load| {
            let capacity = problem.resource_rules[problem.cell(load.resource, slot.release())].hard_capacity();
            let room = capacity - self.loads[load.resource] - load.setup;
            match load.unit {
                0.0 if room >= 0.0 => f64::INFINITY,
                0.0 => 0.0,
                unit => room / unit,
            }
        });
        by_components.chain(by_resources).fold(f64::INFINITY, lesser)
    }
}
