//! The dynamic program for one stage with capacities on a short horizon. Period by period, the program finds the least
//! cost of every *total*, which is all that has been ordered so far.
//!
//! The cost is piecewise linear in the total, and [`pieces_after_order`] makes each period's pieces in one pass.
//! Nothing is pruned, so the work does not depend on a good first flow.

use super::horizon::Horizon;
use super::limits::StageLimits;
use super::lines::RunningSums;
use super::pieces::{CapacitatedPiece, OriginLine, PeriodOrder, most_pieces_after, pieces_after_order};
use crate::engine::special_cases::answer::{Answer, Suitability};
use crate::math::Interval;
use crate::model::MAX_QUANTITY;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::CAPACITATED_STEP_ROUNDINGS;
use crate::tuning::chain::CHAIN_MEMORY_PARTS;
use crate::tuning::engine::{CAPACITATED_PIECES_PER_PERIOD, LONGEST_CAPACITATED_HORIZON, LONGEST_CAPACITATED_LIST};

/// The memory of the program, from which the orders of its last optimum can be read.
#[derive(Debug, Default)]
pub(super) struct CapacitatedProgram {
    /// The least cost by total before the first period, and then after each period, as one list of pieces after
    /// another. Each list starts and ends with an unreachable piece.
    pieces: Buffer<CapacitatedPiece>,
    /// The index in `pieces` at which each list starts, and then the end of the last list.
    starts: Buffer<usize>,
    /// For each period, the totals that meet its limits, and from which all later limits can still be met.
    windows: Buffer<Interval>,
    /// Scratch memory for [`pieces_after_order`].
    origin_lines: Buffer<OriginLine>,
}

impl CapacitatedProgram {
    /// The least cost of meeting all demand, or `None` if the demand cannot be met, or the pieces become so many that
    /// the general method is quicker. [`Self::reserve`] must have accepted the horizon.
    pub fn least_cost(&mut self, horizon: &Horizon, limits: &StageLimits, monitor: &Monitor) -> Step<Option<Answer>> {
        let count = horizon.periods.len();
        self.find_windows(limits, monitor)?;
        let first = CapacitatedPiece::NOTHING_ORDERED;
        self.pieces.grow_to(first.len(), monitor)?;
        self.pieces[..first.len()].copy_from_slice(&first);
        self.starts.assign(&[0, first.len()], monitor)?;

        let mut sums = RunningSums::default();
        for (period, data) in horizon.periods.iter().enumerate() {
            let capacity = limits.periods[period].capacity as f64;
            let line = sums.add(period, data);
            let order = PeriodOrder { setup: data.setup, price: line.slope, capacity };
            if self.add_period(order, self.windows[period], monitor)? == Suitability::Unsuitable {
                return Ok(None);
            }
        }

        let cost = self.list(count)[1].at(sums.demand) + sums.shared_cost;
        let error_bound = CAPACITATED_STEP_ROUNDINGS * sums.error_bound(count, horizon.supplier_holding_size);
        Ok(Some(Answer { cost, error_bound }))
    }

    /// Writes each period's order in the plan that [`Self::least_cost`] last found.
    pub fn write_orders(&self, limits: &StageLimits, orders: &mut [i64]) {
        let mut total = self.windows.last().map_or(0, |window| window.lo);
        for (period, limits) in limits.periods.iter().enumerate().rev() {
            let list = self.list(period + 1);
            let piece = list[list.partition_point(|piece| piece.end < total as f64)];
            let before = (piece.origin as i64).clamp(total - limits.capacity, total);
            orders[period] = total - before;
            total = before;
        }
    }

    /// The pieces of the least cost by total after this many periods.
    fn list(&self, periods: usize) -> &[CapacitatedPiece] {
        &self.pieces[self.starts[periods]..self.starts[periods + 1]]
    }

    /// Reserves all the memory that any costs could need, so that a later solve with other costs allocates nothing. The
    /// program is unsuitable if the horizon is too long, the total is too large, or that memory is not to be had.
    pub fn reserve(&mut self, periods: usize, total: i64, monitor: &Monitor) -> Step<Suitability> {
        if periods > LONGEST_CAPACITATED_HORIZON || total > MAX_QUANTITY / 2 {
            return Ok(Suitability::Unsuitable);
        }
        let most = CAPACITATED_PIECES_PER_PERIOD * periods + most_pieces_after(LONGEST_CAPACITATED_LIST);
        if !monitor.memory_budget().affords(most * size_of::<CapacitatedPiece>() * CHAIN_MEMORY_PARTS) {
            return Ok(Suitability::Unsuitable);
        }
        self.pieces.reserve(most.saturating_sub(self.pieces.len()), monitor)?;
        self.origin_lines.reserve(LONGEST_CAPACITATED_LIST - self.origin_lines.len(), monitor)?;
        self.starts.clear();
        self.starts.reserve(periods + 2, monitor)?;
        self.windows.clear();
        self.windows.reserve(periods, monitor)?;
        Ok(Suitability::Suitable)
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

    /// Adds the list of pieces after one more period. The program is unsuitable if no total in the window can be
    /// reached, or if the pieces are already too many.
    fn add_period(&mut self, order: PeriodOrder, window: Interval, monitor: &Monitor) -> Step<Suitability> {
        let [start, end] = [2, 1].map(|back| self.starts[self.starts.len() - back]);
        let count = end - start;
        let least_total = self.pieces[start].end as i64 + 1;
        let greatest_total = (self.pieces[end - 2].end + order.capacity) as i64;
        let window = window.meet(Interval::new(least_total, greatest_total));
        let are_too_many = count > LONGEST_CAPACITATED_LIST || end > CAPACITATED_PIECES_PER_PERIOD * self.windows.len();
        if window.is_empty() || are_too_many {
            return Ok(Suitability::Unsuitable);
        }

        self.origin_lines.grow_to(count, monitor)?;
        self.pieces.grow_to(end + most_pieces_after(count), monitor)?;
        let (earlier, out) = self.pieces.split_at_mut(end);
        let totals = [window.lo as f64, window.hi as f64];
        let added = pieces_after_order(&earlier[start..], order, totals, &mut self.origin_lines, out);
        self.starts.push(end + added, monitor)?;
        monitor.spend(30 * count)?;
        Ok(Suitability::Suitable)
    }
}
