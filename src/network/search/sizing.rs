//! The size that netting gives the order of one cycle.

use super::draft::Draft;
use super::requests::{Change, Request};
use crate::math::{greater, lesser};
use crate::network::problem::{ItemId, OrderRules, SlotId};
use crate::tuning::network::moves::PRICE_BREAKS_TRIED;
use std::ops::Range;

/// What the order of one cycle has to bring, on top of the stock before it.
#[derive(Clone, Copy)]
pub(super) struct Shortfall {
    /// The least quantity that keeps the stock at its target.
    of_target: f64,
    /// The least quantity that keeps the rules.
    pub of_rules: f64,
    /// The least by which the stock was above its target before the move. It is negative if the stock was short.
    earlier_leftover: f64,
}

impl Draft<'_, '_> {
    /// What an order has to bring for a cycle that begins with this `level` of stock.
    #[inline]
    pub fn shortfall(&self, item: ItemId, cycle: Range<usize>, mut level: f64, change: Change) -> Shortfall {
        let problem = self.problem;
        let may_fall_short = problem.items[item].may_fall_short;
        // Where machines are full, safety stocks would take the room that late demand needs.
        let highest_target = if may_fall_short && self.objective.is_for_late_demand() { 0.0 } else { f64::INFINITY };
        let mut shortfall =
            Shortfall { of_target: f64::NEG_INFINITY, of_rules: f64::NEG_INFINITY, earlier_leftover: f64::INFINITY };
        for cell in problem.cell(item, cycle.start)..problem.cell(item, cycle.end) {
            let stock = self.state.stock[cell];
            let target = lesser(problem.stock_rules(cell).target, highest_target);
            level -= problem.cells[cell].outflow + stock.drawn;
            shortfall.of_target = greater(shortfall.of_target, target - level);
            shortfall.earlier_leftover = lesser(shortfall.earlier_leftover, stock.level - target);
            if may_fall_short {
                shortfall.of_rules = greater(shortfall.of_rules, self.least_level(item, cell, change) - level);
            }
        }
        if may_fall_short { shortfall } else { Shortfall { of_rules: shortfall.of_target, ..shortfall } }
    }

    /// The least stock that netting leaves in a cell. An item that only follows its parents falls no shorter than
    /// it was.
    #[inline]
    pub fn least_level(&self, item: ItemId, cell: usize, change: Change) -> f64 {
        let rules = self.problem.stock_rules(cell);
        let stock = self.state.stock[cell];
        let by_rules = stock.least_legal(rules, self.problem.items[item].tolerance);
        if change.is_requested { by_rules } else { greater(by_rules, lesser(stock.level, rules.target)) }
    }

    /// The quantity of the order that covers a cycle.
    #[inline]
    pub fn size_of_order(&self, slot: SlotId, cycle: &Range<usize>, shortfall: Shortfall) -> f64 {
        let rules = self.problem.order_rules(slot);
        let before = self.quantity(slot);
        let leftover = shortfall.earlier_leftover;
        let ahead = match self.requests.of(slot) {
            Request::Exactly(quantity) | Request::Firm(quantity) => return quantity,
            // Another order arrives in the same period, and covers whatever this one does not.
            _ if cycle.is_empty() => return before,
            Request::WithoutLeftover => 0.0,
            _ if leftover < -rules.tolerance => leftover,
            _ if leftover <= rules.tolerance => 0.0,
            // A leftover that a minimum or a multiple has forced was not built ahead on purpose.
            _ if before > 0.0 => before - rules.round_up(before - leftover),
            _ if rules.least > 0.0 => 0.0,
            _ => leftover,
        };

        let wanted = greater(shortfall.of_target + ahead, shortfall.of_rules);
        if wanted <= rules.tolerance {
            0.0
        } else if self.problem.tiers[self.problem.slots[slot].row].len() > 1 {
            let needed = greater(shortfall.of_target + lesser(ahead, 0.0), shortfall.of_rules);
            self.size_with_price_breaks(slot, rules, cycle, needed, wanted)
        } else {
            rules.round_up(wanted)
        }
    }

    /// The quantity of an order whose row has price breaks. The order goes up to a break if the discount pays for
    /// holding the surplus through the cycle. A leftover that an earlier break has forced is not kept.
    fn size_with_price_breaks(
        &self,
        slot: SlotId,
        rules: &OrderRules,
        cycle: &Range<usize>,
        needed: f64,
        wanted: f64,
    ) -> f64 {
        let problem = self.problem;
        let tiers = &problem.tiers[problem.slots[slot].row];
        let before = self.quantity(slot);
        let last_break = rules.tiers_reached(before, tiers).last().map_or(0.0, |tier| tier.start);
        let was_at_break = last_break > 0.0 && before <= rules.round_up(last_break) + rules.tolerance;
        let wanted = if was_at_break { needed } else { wanted };
        if wanted <= rules.tolerance {
            return 0.0;
        }

        let holding_cost = problem.stock_rules(problem.cell(problem.slots[slot].item, cycle.start)).holding_cost;
        let cost_of_surplus = holding_cost * cycle.len() as f64 - problem.least_unit_cost(slot);
        let cost = |quantity: f64| rules.cost(quantity, tiers) + cost_of_surplus * quantity;
        let plain = rules.round_up(wanted);
        let breaks = tiers[rules.tiers_reached(plain, tiers).len()..].iter().take(PRICE_BREAKS_TRIED);
        breaks
            .map(|tier| rules.round_up(tier.start))
            .fold(plain, |best, size| if cost(size) < cost(best) { size } else { best })
    }
}
