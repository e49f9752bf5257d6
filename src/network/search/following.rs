//! Rounds the solution of the linear program to orders of legal sizes.
//!
//! The orders follow the program's stock, parents first, so that each item makes up for the rounding of its parents.
//! An order is rounded up only as far as it prevents a miss. The rest is rounded down, since the program may have
//! used up a component that cannot be had in time.

use crate::math::{greater, lesser};
use crate::network::linear::LinearProgram;
use crate::network::problem::{ItemId, Problem, SlotId};
use crate::runtime::{Buffer, Id, Monitor, Step};

/// Writes orders by slot that follow a linear program. They may overload resources, or take components too early.
/// A slot that has a quantity in the `firm` orders, which may be empty, keeps it.
pub(super) fn follow(
    problem: &Problem,
    program: &LinearProgram,
    firm: &[Option<f64>],
    orders: &mut Buffer<f64>,
    monitor: &Monitor,
) -> Step {
    orders.reset(problem.slots.len(), 0.0, monitor)?;
    let mut drawn = Buffer::default();
    for item in problem.items.ids() {
        monitor.spend(problem.periods * (30 + 5 * problem.parents[item].len()))?;
        drawn.reset(problem.periods, 0.0, monitor)?;
        for draw in &problem.parents[item] {
            for (release, drawn) in drawn.iter_mut().enumerate() {
                *drawn += problem.slot_at(draw.row, release).map_or(0.0, |slot| draw.quantity * orders[slot.index()]);
            }
        }
        follow_item(problem, program, firm, item, &drawn, orders);
    }
    Ok(())
}

/// Writes the orders of an item, of which its parents have `drawn` so much in each period.
fn follow_item(
    problem: &Problem,
    program: &LinearProgram,
    firm: &[Option<f64>],
    item: ItemId,
    drawn: &[f64],
    orders: &mut [f64],
) {
    let firm_order = |slot: SlotId| firm.get(slot.index()).copied().flatten();
    let mut level = problem.items[item].opening_stock;
    for (period, cell) in problem.cells_of(item).enumerate() {
        level -= problem.cells[cell].outflow + drawn[period];
        for slot in problem.slots_arriving(item, period) {
            orders[slot.index()] = firm_order(slot).unwrap_or(0.0);
            level += orders[slot.index()];
        }
        let slots = problem.slots_arriving(item, period).filter(|&slot| firm_order(slot).is_none());
        let planned = |slot: &SlotId| program.order(problem, *slot);
        let Some(main) = slots.clone().max_by(|a, b| planned(a).total_cmp(&planned(b))) else { continue };
        for slot in slots.filter(|&slot| slot != main) {
            orders[slot.index()] = largest_up_to(problem, slot, planned(&slot));
            level += orders[slot.index()];
        }

        let rules = problem.order_rules(main);
        let floor = problem.stock_rules(cell).backlog.level;
        let wanted = program.stock(cell);
        let mut required = if wanted >= floor { floor } else { lesser(wanted - 0.5 * rules.multiple, 0.0) };
        if wanted >= 0.0 || drawn[period] > 0.0 {
            required = greater(required, 0.0);
        }

        let mut quantity = if planned(&main) > 0.0 { largest_up_to(problem, main, wanted - level) } else { 0.0 };
        if level + quantity + rules.tolerance < required {
            quantity = rules.round_up(required - level);
        }
        orders[main.index()] = quantity;
        level += quantity;
    }
}

/// The largest legal order in a slot that is at most `quantity`, or 0 if there is none.
fn largest_up_to(problem: &Problem, slot: SlotId, quantity: f64) -> f64 {
    let rules = problem.order_rules(slot);
    rules.legal_between(0.0, quantity).map(|(_, most)| most).filter(|&most| most > rules.tolerance).unwrap_or(0.0)
}
