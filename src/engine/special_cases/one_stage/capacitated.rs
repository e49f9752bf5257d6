//! One stage with capacities on a short horizon: the least cost of every total, period by period.
//!
//! That cost is piecewise linear in the total. Nothing is pruned, so the work does not depend on a good first flow,
//! and [`pieces_after_order`] makes each period's pieces in one pass.

use super::horizon::Horizon;
use super::limits::StageLimits;
use super::lines::RunningSums;
use super::pieces::{CapacitatedPiece, OriginLine, PeriodOrder, most_pieces_after, pieces_after_order};
use crate::engine::special_cases::answer::Answer;
use crate::math::Interval;
use crate::model::MAX_QUANTITY;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::CAPACITATED_STEP_ROUNDINGS;
use crate::tuning::chain::CHAIN_MEMORY_PARTS;
use crate::tuning::engine::{CAPACITATED_PIECES_PER_PERIOD, LONGEST_CAPACITATED_HORIZON, LONGEST_CAPACITATED_LIST};

#[derive(Debug, Default)]
pub(super) struct CapacitatedProgram {
    /// The least cost before the first period, and after each. Each list of pieces lies between two walls.
    pieces: Buffer<CapacitatedPiece>,
    /// Where each list starts, and then their end.
    starts: Buffer<usize>,
    /// By period: the totals from which all later limits can still be met.
    windows: Buffer<Interval>,
    origin_lines: Buffer<OriginLine>,
}

impl CapacitatedProgram {
    /// The least cost of meeting all demand. `None` if that cannot be done, or the general method is quicker.
    /// Room must have been made.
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
            let order = PeriodOrder { setup: data.setup, price: sums.add(period, data).slope, capacity };
            if !self.add_period(order, self.windows[period], monitor)? {
                return Ok(None);
            }
        }

        let cost = self.list(count)[1].at(sums.demand) + sums.shared_cost;
        let error_bound = CAPACITATED_STEP_ROUNDINGS * sums.error_bound(count, horizon.supplier_holding_size);
        Ok(Some(Answer { cost, error_bound }))
    }

    /// Writes each period's order in the plan of that least cost.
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

    fn list(&self, periods: usize) -> &[CapacitatedPiece] {
        &self.pieces[self.starts[periods]..self.starts[periods + 1]]
    }

    /// Takes all the memory that any costs could need, so that a solve with other costs takes none.
    /// Returns whether the program is for such a horizon and total, and fits.
    pub fn reserve(&mut self, periods: usize, total: i64, monitor: &Monitor) -> Step<bool> {
        if periods > LONGEST_CAPACITATED_HORIZON || total > MAX_QUANTITY / 2 {
            return Ok(false);
        }
        let most = CAPACITATED_PIECES_PER_PERIOD * periods + most_pieces_after(LONGEST_CAPACITATED_LIST);
        if !monitor.memory_budget().affords(most * size_of::<CapacitatedPiece>() * CHAIN_MEMORY_PARTS) {
            return Ok(false);
        }
        self.pieces.reserve(most.saturating_sub(self.pieces.len()), monitor)?;
        self.origin_lines.reserve(LONGEST_CAPACITATED_LIST - self.origin_lines.len(), monitor)?;
        self.starts.clear();
        self.starts.reserve(periods + 2, monitor)?;
        self.windows.clear();
        self.windows.reserve(periods, monitor)?;
        Ok(true)
    }

    fn find_windows(&mut self, limits: &StageLimits, monitor: &Monitor) -> Step {
        self.windows.clear();
        self.windows.extend(limits.periods.iter().map(|limits| limits.totals), monitor)?;
        for period in (1..self.windows.len()).rev() {
            let before_order = self.windows[period].minus(Interval::new(0, limits.periods[period].capacity));
            self.windows[period - 1] = self.windows[period - 1].meet(before_order);
        }
        Ok(())
    }

    /// Adds the next list, unless it is empty or too long.
    fn add_period(&mut self, order: PeriodOrder, window: Interval, monitor: &Monitor) -> Step<bool> {
        let [start, end] = [2, 1].map(|back| self.starts[self.starts.len() - back]);
        let count = end - start;
        let reach =
            Interval::new(self.pieces[start].end as i64 + 1, (self.pieces[end - 2].end + order.capacity) as i64);
        let window = window.meet(reach);
        if window.is_empty()
            || count > LONGEST_CAPACITATED_LIST
            || end > CAPACITATED_PIECES_PER_PERIOD * self.windows.len()
        {
            return Ok(false);
        }

        self.origin_lines.grow_to(count, monitor)?;
        self.pieces.grow_to(end + most_pieces_after(count), monitor)?;
        let (earlier, out) = self.pieces.split_at_mut(end);
        let added = pieces_after_order(
            &earlier[start..],
            order,
            [window.lo as f64, window.hi as f64],
            &mut self.origin_lines,
            out,
        );
        self.starts.push(end + added, monitor)?;
        monitor.spend(30 * count)?;
        Ok(true)
    }
}
