//! Wagner and Whitin's recursion for one stage with no limits. The least cost up to a period is the lowest of the lines
//! of that period and the earlier ones, at the demand so far.
//!
//! A *short* horizon, of up to [`SHORT_HORIZON`] periods, tries every line. A *long* one keeps their lower envelope.

use super::envelope::LineEnvelope;
use super::horizon::{Horizon, Period};
use super::lines::{OrderLine, RunningSums};
use crate::engine::special_cases::answer::Answer;
use crate::math::{greater, lesser};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::engine::{ENVELOPE_BLOCK, LINES_PER_PASS, SHORT_HORIZON};
use std::hint::select_unpredictable;

/// The memory of the recursion, from which the orders of its last optimum can be read.
#[derive(Debug, Default)]
pub(super) struct WagnerWhitin {
    /// The line of every period on a short horizon, or the memory of the envelope on a long one.
    lines: Buffer<OrderLine>,
    /// The demand up to and including each period. Only a short horizon uses this list.
    total_demands: Buffer<f64>,
    /// For each period with demand, the period of the last order in the cheapest plan that ends there. Only a long
    /// horizon uses this list.
    served_by: Buffer<u32>,
}

impl WagnerWhitin {
    /// The least cost of meeting all demand, or `None` if some demand comes before every open period.
    #[inline]
    pub fn least_cost(&mut self, horizon: &Horizon, monitor: &Monitor) -> Step<Option<Answer>> {
        let least = if is_short(&horizon.periods) {
            self.try_every_line(horizon, monitor)?
        } else {
            self.follow_envelope(horizon, monitor)?
        };
        Ok((least.cost < f64::INFINITY).then_some(least))
    }

    /// Calls `order(period, quantity)` for each order of the plan that [`Self::least_cost`] last found, from the last
    /// order to the first.
    #[inline]
    pub fn for_each_order(&self, periods: &[Period], mut order: impl FnMut(usize, i64)) {
        let mut unserved = periods;
        while let Some(last) = unserved.iter().rposition(|data| data.demand > 0) {
            let placed = if is_short(periods) {
                period_of_lowest(&self.lines[..=last], self.total_demands[last])
            } else {
                self.served_by[last] as usize
            };
            let quantity = unserved[placed..=last].iter().map(|data| data.demand).sum();
            order(placed, quantity);
            unserved = &unserved[..placed];
        }
    }

    /// Solves a short horizon, by keeping every line and letting each lower the cost of all later periods.
    fn try_every_line(&mut self, horizon: &Horizon, monitor: &Monitor) -> Step<Answer> {
        let periods = &horizon.periods[..];
        let count = periods.len();
        self.lines.resize(count.next_multiple_of(LINES_PER_PASS), OrderLine::default(), monitor)?;
        self.total_demands.resize(count, 0.0, monitor)?;
        let total_demands = &mut self.total_demands[..];

        let mut sums = RunningSums::default();
        for (period, (line, demand)) in self.lines.iter_mut().zip(total_demands.iter_mut()).enumerate() {
            *line = sums.add(period, &periods[period]);
            *demand = sums.demand;
        }

        // The lines are taken in groups. For each period, `lowest` holds the least value of the earlier groups' lines.
        let mut lowest = [f64::INFINITY; SHORT_HORIZON];
        let mut cost_so_far = 0.0;
        let (groups, _) = self.lines.as_chunks_mut::<LINES_PER_PASS>();
        for (start, group) in (0..).step_by(LINES_PER_PASS).zip(groups) {
            // Within a group, each line starts from the least cost that the lines before it give.
            for (place, period) in (start..count).take(LINES_PER_PASS).enumerate() {
                group[place].base += cost_so_far;
                let cost = lowered(lowest[period], &group[..=place], total_demands[period]);
                cost_so_far = select_unpredictable(periods[period].demand > 0, cost, cost_so_far);
            }

            // A copy of the finished group stays in registers for its pass over the later periods.
            let group = *group;
            let later = count.min(start + LINES_PER_PASS);
            for (lowest, &demand) in lowest[later..].iter_mut().zip(&total_demands[later..]) {
                *lowest = lowered(*lowest, &group, demand);
            }
        }

        let error_bound = sums.error_bound(count, horizon.supplier_holding_size);
        Ok(Answer { cost: cost_so_far + sums.shared_cost, error_bound })
    }

    /// Solves a long horizon, by keeping only the lines of the lower envelope. The running sums restart with each block
    /// of periods, so that they lose no digits.
    #[inline(never)]
    fn follow_envelope(&mut self, horizon: &Horizon, monitor: &Monitor) -> Step<Answer> {
        let periods = &horizon.periods[..];
        self.served_by.resize(periods.len(), 0, monitor)?;
        let mut envelope = LineEnvelope::new(&mut self.lines);
        let mut total = Answer::default();
        let mut carried_size = 0.0;
        let mut start = 0;
        while start < periods.len() {
            // A block has at least as many periods as the envelope has lines, so that redrawing the envelope costs
            // little for each period.
            let end = periods.len().min(start + ENVELOPE_BLOCK.max(envelope.lines().len()));
            envelope.reserve(end - start, monitor)?;

            let mut sums = RunningSums { price_size: carried_size, ..RunningSums::default() };
            let mut cost_so_far = 0.0;
            for (period, data) in (start..end).zip(&periods[start..end]) {
                let line = sums.add(period, data);
                if data.setup < f64::INFINITY {
                    envelope.add(OrderLine { base: line.base + cost_so_far, ..line });
                }
                if data.demand > 0 {
                    let Some(lowest) = envelope.lowest_from(sums.demand) else {
                        return Ok(Answer { cost: f64::INFINITY, error_bound: 0.0 });
                    };
                    cost_so_far = lowest.at(sums.demand);
                    self.served_by[period] = lowest.period as u32;
                }
            }
            total.cost += cost_so_far + sums.shared_cost;
            total.error_bound += sums.error_bound(end - start, horizon.supplier_holding_size);

            // The lines are now measured from the start of the next block. Their slopes keep the rounding of this
            // block's sums, so `carried_size` brings that rounding into the next block's error bound.
            envelope.redraw(|line| OrderLine {
                base: line.at(sums.demand) - cost_so_far,
                slope: line.slope + sums.holding,
                ..line
            });
            carried_size = envelope.lines().iter().map(|line| line.slope.abs()).fold(sums.holding_size, greater);
            monitor.spend(20 * (end - start))?;
            start = end;
        }
        Ok(total)
    }
}

#[inline]
fn is_short(periods: &[Period]) -> bool {
    periods.len() <= SHORT_HORIZON
}

/// The least of `cost` and the lines' values at `demand`.
#[inline]
fn lowered(cost: f64, lines: &[OrderLine], demand: f64) -> f64 {
    lines.iter().fold(cost, |least, line| lesser(least, line.at(demand)))
}

/// The period of the last line that is lowest at `demand`.
#[inline]
fn period_of_lowest(lines: &[OrderLine], demand: f64) -> usize {
    let mut least = f64::INFINITY;
    let mut period = 0;
    for line in lines {
        let value = line.at(demand);
        period = select_unpredictable(value <= least, line.period, period);
        least = lesser(value, least);
    }
    period
}
