//! The dynamic program for one stage with capacities. Period by period, the program finds the least cost of every
//! *total*, which is all that has been ordered so far.
//!
//! The cost is piecewise linear in the total, and [`pieces_after_order`] makes each period's pieces in one pass. Only
//! [`Dominance`] prunes them, so the work does not depend on a good first flow, and as a rule is linear in the horizon.

use super::dominance::{Dominance, PeriodCosts};
use super::horizon::Horizon;
use super::limits::StageLimits;
use super::lines::RunningSums;
use super::pieces::{CapacitatedPiece, OriginLine, PeriodOrder, charge_backlog, most_pieces_after, pieces_after_order};
use crate::engine::special_cases::answer::{Answer, Suitability};
use crate::math::{Interval, greater};
use crate::model::MAX_QUANTITY;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::CAPACITATED_STEP_ROUNDINGS;
use crate::tuning::chain::CHAIN_MEMORY_PARTS;
use crate::tuning::engine::{
    CAPACITATED_BLOCK, CAPACITATED_PIECES_PER_PERIOD, LONGEST_CAPACITATED_LIST, LONGEST_UNPRUNED_LIST,
    MOST_RESERVED_PIECES, PRUNING_GROWTH_DIVISOR, RESERVED_PIECES_PER_PERIOD,
};

/// The place of one list among the program's pieces.
#[derive(Clone, Copy, Debug, Default)]
struct List {
    start: usize,
    end: usize,
    /// The total from which the list's totals and origins count.
    offset: i64,
}

/// The memory of the program, from which the orders of its last optimum can be read.
#[derive(Debug, Default)]
pub(super) struct CapacitatedProgram {
    /// The least cost by total before the first period, and then after each period, as one list of pieces after
    /// another. Each list starts and ends with an unreachable piece.
    pieces: Buffer<CapacitatedPiece>,
    /// The list after each period.
    lists: Buffer<List>,
    /// For each period, the totals that meet its limits, and from which all later limits can still be met.
    windows: Buffer<Interval>,
    /// Scratch memory for [`pieces_after_order`].
    origin_lines: Buffer<OriginLine>,
    dominance: Dominance,
    /// The length of the shortest list since the last pruning.
    pruned_length: usize,
}

impl CapacitatedProgram {
    /// The least cost of a netted horizon, or `None` if its limits allow no orders, or the pieces become so many that
    /// the general method is quicker. [`Self::reserve`] must have accepted the horizon.
    pub fn least_cost(&mut self, horizon: &Horizon, limits: &StageLimits, monitor: &Monitor) -> Step<Option<Answer>> {
        let count = horizon.periods.len();
        self.find_windows(limits, monitor)?;
        self.dominance.prepare(horizon, limits, &self.windows);
        let first = CapacitatedPiece::NOTHING_ORDERED;
        self.pieces.grow_to(first.len(), monitor)?;
        self.pieces[..first.len()].copy_from_slice(&first);
        self.lists.clear();
        self.pruned_length = 0;

        let mut list = List { start: 0, end: first.len(), offset: 0 };
        let mut total = Answer::default();
        let mut carried_size = 0.0;
        for start in (0..count).step_by(CAPACITATED_BLOCK) {
            let periods = start..count.min(start + CAPACITATED_BLOCK);
            let mut sums = RunningSums { price_size: carried_size, ..RunningSums::default() };
            let mut farthest = self.farthest_total(list);
            for period in periods.clone() {
                let data = &horizon.periods[period];
                let capacity = limits.periods[period].capacity as f64;
                let order = PeriodOrder { setup: data.setup, price: sums.add(period, data).slope, capacity };
                let Some(after) = self.add_order(list, order, period, monitor)? else { return Ok(None) };
                sums.holding_size += horizon.backlog_size(period);
                list = self.add_backlog(after, horizon, period);
                farthest = greater(farthest, self.farthest_total(list));
                list = self.prune(list, horizon, period, sums.holding);
                self.lists.put(list);
            }

            let cost = self.restart_sums(&mut list, &sums);
            carried_size = self.pieces_of(list).iter().map(|piece| piece.slope().abs()).fold(0.0, greater);
            sums.demand = greater(sums.demand, farthest);
            let rounding = sums.error_bound(periods.len(), horizon.supplier_holding_size);
            total = total.plus(Answer { cost, error_bound: CAPACITATED_STEP_ROUNDINGS * rounding });
        }
        Ok(Some(total))
    }

    /// Writes each period's order in the plan that [`Self::least_cost`] last found.
    pub fn write_orders(&self, limits: &StageLimits, orders: &mut [i64]) {
        let mut total = self.windows.last().map_or(0, |window| window.lo);
        for (period, limits) in limits.periods.iter().enumerate().rev() {
            let list = self.lists[period];
            let pieces = self.pieces_of(list);
            let own_total = total - list.offset;
            let piece = pieces[pieces.partition_point(|piece| piece.end < own_total as f64)];
            orders[period] = own_total - (piece.origin as i64).clamp(own_total - limits.capacity, own_total);
            total -= orders[period];
        }
    }

    /// Reserves the memory that any costs are likely to need, so that a later solve with other costs allocates nothing.
    /// The program is unsuitable if the total is too large, or that memory is not to be had.
    pub fn reserve(&mut self, periods: usize, total: i64, monitor: &Monitor) -> Step<Suitability> {
        let kept = RESERVED_PIECES_PER_PERIOD.saturating_mul(periods).min(MOST_RESERVED_PIECES);
        let most = kept + most_pieces_after(LONGEST_CAPACITATED_LIST);
        if total > MAX_QUANTITY / 2 || !affords(most, monitor) {
            return Ok(Suitability::Unsuitable);
        }
        self.pieces.reserve(most.saturating_sub(self.pieces.len()), monitor)?;
        self.origin_lines.reserve(LONGEST_CAPACITATED_LIST - self.origin_lines.len(), monitor)?;
        self.lists.clear();
        self.lists.reserve(periods, monitor)?;
        self.windows.clear();
        self.windows.reserve(periods, monitor)?;
        self.dominance.reserve(periods, monitor)?;
        Ok(Suitability::Suitable)
    }

    #[inline]
    fn pieces_of(&self, list: List) -> &[CapacitatedPiece] {
        &self.pieces[list.start..list.end]
    }

    /// The greatest distance of a list's totals from its offset.
    #[inline]
    fn farthest_total(&self, list: List) -> f64 {
        greater(-1.0 - self.pieces[list.start].end, self.pieces[list.end - 2].end)
    }

    /// Finds each period's window, from the last period back to the first.
    fn find_windows(&mut self, limits: &StageLimits, monitor: &Monitor) -> Step {
        self.windows.clear();
        self.windows.extend(limits.periods.iter().map(|limits| limits.totals), monitor)?;
        for period in (1..self.windows.len()).rev() {
            let before_order = self.windows[period].minus(Interval::new(0, limits.periods[period].capacity));
            self.windows[period - 1] = self.windows[period - 1].meet(before_order);
        }
        Ok(())
    }

    /// Adds the list after a period's order to the pieces. Returns `None` if no total in the period's window can be
    /// reached, or if the pieces are too many.
    fn add_order(&mut self, list: List, order: PeriodOrder, period: usize, monitor: &Monitor) -> Step<Option<List>> {
        let List { start, end, offset } = list;
        let count = end - start;
        let least_total = self.pieces[start].end as i64 + 1;
        let greatest_total = (self.pieces[end - 2].end + order.capacity) as i64;
        let window = self.windows[period].shifted(-offset).meet(Interval::new(least_total, greatest_total));

        // The work that is still to come decides, so a horizon with long lists is handed over near its start.
        let periods = self.windows.len();
        let pieces_to_come = count.saturating_mul(periods - period);
        let is_slower = pieces_to_come > CAPACITATED_PIECES_PER_PERIOD.saturating_mul(periods);
        let length = end + most_pieces_after(count);
        let is_too_large =
            count > LONGEST_CAPACITATED_LIST || (length > self.pieces.len() && !affords(length, monitor));
        if window.is_empty() || is_slower || is_too_large {
            return Ok(None);
        }

        self.origin_lines.grow_to(count, monitor)?;
        self.pieces.grow_to(length, monitor)?;
        let (earlier, out) = self.pieces.split_at_mut(end);
        let totals = [window.lo as f64, window.hi as f64];
        let added = pieces_after_order(&earlier[start..], order, totals, &mut self.origin_lines, out);
        monitor.spend(30 * count)?;
        Ok(Some(List { start: end, end: end + added, offset }))
    }

    /// Charges the totals of the last list for what they owe after a period. The slopes have credited those units with
    /// their holding, so that is charged too.
    #[inline]
    fn add_backlog(&mut self, list: List, horizon: &Horizon, period: usize) -> List {
        let price = horizon.backlog_price(period) + horizon.periods[period].holding;
        if price == f64::INFINITY {
            return list;
        }
        let need = (horizon.nearest_total(period) - list.offset) as f64;
        let count = charge_backlog(&mut self.pieces[list.start..], list.end - list.start, need, price);
        List { end: list.start + count, ..list }
    }

    /// Drops the dominated pieces at the ends of the last list, if the lists have grown since they were last pruned.
    #[inline]
    fn prune(&mut self, list: List, horizon: &Horizon, period: usize, holding: f64) -> List {
        let List { start, end, offset } = list;
        self.pruned_length = self.pruned_length.min(end - start);
        let has_grown = end - start > self.pruned_length + self.pruned_length / PRUNING_GROWTH_DIVISOR;
        if end - start <= LONGEST_UNPRUNED_LIST || !has_grown || period + 1 == horizon.periods.len() {
            return list;
        }
        let pieces = &mut self.pieces[start..end];
        let kept = self.dominance.undominated(horizon, PeriodCosts { period, pieces, offset, holding });
        pieces[kept.start - 1] = CapacitatedPiece::unreachable(pieces[kept.start - 1].end);
        pieces[kept.end] = CapacitatedPiece::unreachable(f64::INFINITY);
        self.pruned_length = kept.len() + 2;
        List { start: start + kept.start - 1, end: start + kept.end + 1, offset }
    }

    /// Measures the last list from the end of its block, so that the running sums can restart from 0 and lose no
    /// digits. Returns the cost that the list no longer includes.
    fn restart_sums(&mut self, list: &mut List, sums: &RunningSums) -> f64 {
        let pieces = &mut self.pieces[list.start..list.end];
        let cost = pieces[1].at(pieces[1].end);
        pieces.iter_mut().for_each(|piece| *piece = piece.measured_from(sums.demand, cost, sums.holding));
        list.offset += sums.demand as i64;
        if let Some(last) = self.lists.last_mut() {
            *last = *list;
        }
        cost + sums.shared_cost
    }
}

/// Whether the memory limit leaves room for this many pieces.
fn affords(pieces: usize, monitor: &Monitor) -> bool {
    monitor.memory_budget().affords(pieces.saturating_mul(size_of::<CapacitatedPiece>() * CHAIN_MEMORY_PARTS))
}
