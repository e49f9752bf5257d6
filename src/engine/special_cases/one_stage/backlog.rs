//! The recursion for one stage with backlog and no limits.
//!
//! A *level* is a total that some period needs. Each order of an extreme flow raises the total from one level to
//! another, so the recursion climbs through the levels, and finds the least cost of all units up to each. Every unit
//! between two levels costs the same in a given period. For those units, a period is of one of three kinds:
//!
//! - An *early* period comes before any need for them, so they are only held. Its order is a line in the total, as on a
//!   plain stage.
//! - From a *late* period on, every need is above them. The cost of starting an order at an earlier level is then a
//!   line in the period's price, so a second envelope gives each period the best level to start from.
//! - A *middle* period lies between the two, and its order is carried along level by level. Only needs that stay or
//!   fall make middle periods.
//!
//! Each period is late at first, and early in the end. It meets each envelope once, which takes O(T log T) comparisons.

use super::envelope::LineEnvelope;
use super::horizon::Horizon;
use super::lines::{OrderLine, RunningSums};
use crate::engine::special_cases::answer::Answer;
use crate::math::greater;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::BACKLOG_STEP_ROUNDINGS;
use crate::tuning::engine::{BACKLOG_BLOCK, MIDDLE_STEPS_PER_PERIOD};
use std::hint::select_unpredictable;

/// The best order so far in one period.
#[derive(Clone, Copy, Debug, Default)]
struct OpenOrder {
    /// The least cost of all units up to the present level, if this order brings the last of them. The cost is kept up
    /// only while the period is a middle one.
    cost: f64,
    /// The index of the level from which the order starts.
    start: usize,
}

impl OpenOrder {
    /// The cheaper of two orders, or `self` in a tie.
    #[inline]
    fn min(self, other: Self) -> Self {
        select_unpredictable(other.cost < self.cost, other, self)
    }
}

/// The last order in the cheapest way to a level.
#[derive(Clone, Copy, Debug, Default)]
struct LastOrder {
    period: usize,
    /// The index of the level from which the order starts.
    start: usize,
}

/// The memory of the recursion, from which the orders of its last optimum can be read.
#[derive(Debug, Default)]
pub(super) struct BacklogRecursion {
    /// The levels from 0 up, each of them once.
    levels: Buffer<i64>,
    /// The last order for each level.
    last_orders: Buffer<LastOrder>,
    /// The order of each period that is no longer late.
    open_orders: Buffer<OpenOrder>,
    early_lines: Buffer<OrderLine>,
    late_lines: Buffer<OrderLine>,
}

impl BacklogRecursion {
    /// The least cost of a netted horizon, whose outlooks have been set. Returns `None` if some need cannot be met, or
    /// if the middle periods are so many that the general method is quicker.
    pub fn least_cost(&mut self, horizon: &Horizon, monitor: &Monitor) -> Step<Option<Answer>> {
        let Self { levels, last_orders, open_orders, early_lines, late_lines } = self;
        let count = horizon.periods.len();
        levels.clear();
        levels.reserve(count + 1, monitor)?;
        levels.put(0);
        levels.extend((0..count).map(|period| horizon.nearest_total(period)), monitor)?;
        levels.sort_and_dedup();
        last_orders.resize(count + 1, LastOrder::default(), monitor)?;
        open_orders.resize(count, OpenOrder::default(), monitor)?;

        let mut climb = Climb {
            horizon,
            open_orders,
            early: LineEnvelope::new(early_lines),
            late: LineEnvelope::new(late_lines),
            first_middle: 0,
            first_late: 0,
            reached: OpenOrder::default(),
            block: Block::default(),
        };
        climb.early.reserve(count, monitor)?;
        climb.late.reserve(count, monitor)?;

        let mut total = Answer::default();
        let mut middle_steps = 0;
        for (pair, last_order) in levels.windows(2).zip(&mut last_orders[1..]) {
            if climb.is_block_full() {
                total = total.plus(climb.end_block());
            }
            climb.leave_late(pair[1]);
            climb.enter_early(pair[1]);
            *last_order = climb.rise(pair[0], pair[1]);

            middle_steps += climb.middle_periods();
            if middle_steps > MIDDLE_STEPS_PER_PERIOD.saturating_mul(count) {
                return Ok(None);
            }
            monitor.spend(60 + 2 * climb.middle_periods())?;
        }
        Ok((climb.reached.cost < f64::INFINITY).then(|| total.plus(climb.block_answer(climb.reached.cost))))
    }

    /// Adds the orders of the plan that [`Self::least_cost`] last found to `orders`.
    pub fn add_orders(&self, orders: &mut [i64]) {
        let mut level = self.levels.len() - 1;
        while level > 0 {
            let LastOrder { period, start } = self.last_orders[level];
            orders[period] += self.levels[level] - self.levels[start];
            level = start;
        }
    }
}

/// The running sums of a block of levels. They restart from 0 with each block, so that they lose no digits.
#[derive(Default)]
struct Block {
    /// The units from the block's first level to the present one.
    units: f64,
    /// The cost of holding one unit from the start of the block until the last early period.
    holding: f64,
    /// The cost of holding each unit from the start of the block until it is first needed. The costs of all orders
    /// leave this cost out alike.
    shared_cost: f64,
    /// The cost of owing one unit from the start of the block until the first late period.
    backlog: f64,
    /// The part of the units' cost that all lines of the late envelope leave out alike.
    late_cost: f64,
    /// The last early period and the index of the level at the start of the block.
    first_period: usize,
    first_level: usize,
    /// The steepest slope of the early lines and of the late lines that the block began with, for the error bound.
    carried_price: f64,
    carried_units: f64,
}

/// The state of the recursion at one level.
struct Climb<'a> {
    horizon: &'a Horizon,
    open_orders: &'a mut [OpenOrder],
    /// The early periods' orders, as lines in the block's units.
    early: LineEnvelope<'a>,
    /// The levels that a late order could start from, as lines in that order's price plus the block's backlog. The
    /// `period` of such a line is the index of its level.
    late: LineEnvelope<'a>,
    first_middle: usize,
    first_late: usize,
    /// The present level's index, and the least cost of all units up to it. The cost is infinite if no order can end
    /// there.
    reached: OpenOrder,
    block: Block,
}

impl Climb<'_> {
    #[inline]
    fn middle_periods(&self) -> usize {
        self.first_late - self.first_middle
    }

    /// An order that starts from the present level.
    #[inline]
    fn new_order(&self, setup: f64) -> OpenOrder {
        OpenOrder { cost: self.reached.cost + setup, ..self.reached }
    }

    /// Opens the order of each late period that could end at the next level, from the best of the earlier levels.
    #[inline]
    fn leave_late(&mut self, next_level: i64) {
        let Self { horizon, late, block, .. } = self;
        while let Some(outlook) = horizon.outlooks.get(self.first_late)
            && outlook.least_need <= next_level
        {
            let period = self.first_late;
            let data = &horizon.periods[period];
            let price = data.price + block.backlog;
            late.lowest_from(outlook.least_price + block.backlog);
            self.open_orders[period] = match late.lowest_at(price) {
                Some(line) => {
                    let cost = data.setup + (line.at(price) + block.units * price + block.late_cost);
                    OpenOrder { cost, start: line.period }
                }
                None => OpenOrder { cost: f64::INFINITY, start: 0 },
            };

            match horizon.backlog_price(period) {
                f64::INFINITY => late.clear(),
                price => block.backlog += price,
            }
            self.first_late += 1;
        }
    }

    /// Makes a line of each period's order, up to the first period that needs the next level.
    #[inline]
    fn enter_early(&mut self, next_level: i64) {
        let Horizon { periods, needs, .. } = self.horizon;
        loop {
            let period = self.first_middle;
            if period > 0 {
                if needs[period - 1] >= next_level {
                    return;
                }
                self.block.holding += periods[period - 1].holding;
            }

            let order = self.new_order(periods[period].setup).min(self.open_orders[period]);
            self.open_orders[period] = order;
            if order.cost < f64::INFINITY {
                let slope = periods[period].price - self.block.holding;
                self.early.add(OrderLine { base: order.cost - slope * self.block.units, slope, period });
            }
            self.first_middle += 1;
        }
    }

    /// Rises from the present level to the next, and returns the last order of the cheapest way there.
    #[inline]
    fn rise(&mut self, level: i64, next_level: i64) -> LastOrder {
        let units = (next_level - level) as f64;
        let horizon = self.horizon;
        let mut best = OpenOrder { cost: f64::INFINITY, start: 0 };
        let mut period = 0;
        if let Some(line) = self.early.lowest_from(self.block.units + units) {
            best = OpenOrder { cost: line.at(self.block.units + units), ..self.open_orders[line.period] };
            period = line.period;
        }

        // `delay` is what it costs to get one of these units only in the period at hand. The unit is then owed wherever
        // it was needed before, and is not held wherever it was not.
        let mut delay = horizon.backlog_price(self.first_middle - 1) - self.block.holding;
        for middle in self.first_middle..self.first_late {
            let data = &horizon.periods[middle];
            let mut order = self.new_order(data.setup).min(self.open_orders[middle]);
            order.cost += (data.price + delay) * units;
            self.open_orders[middle] = order;
            period = select_unpredictable(order.cost < best.cost, middle, period);
            best = best.min(order);
            delay += if horizon.needs[middle] > level { horizon.backlog_price(middle) } else { -data.holding };
        }

        let Self { late, block, reached, .. } = self;
        if delay == f64::INFINITY {
            late.clear();
        } else {
            if reached.cost < f64::INFINITY {
                late.add(OrderLine {
                    base: reached.cost - block.late_cost,
                    slope: -block.units,
                    period: reached.start,
                });
            }
            block.late_cost += (delay - block.backlog) * units;
        }
        block.shared_cost += block.holding * units;
        block.units += units;
        *reached = OpenOrder { cost: best.cost, start: reached.start + 1 };
        LastOrder { period, start: best.start }
    }

    /// Whether the block should end. A block has at least as many levels as there are lines and middle periods, so that
    /// redrawing those costs little for each level.
    #[inline]
    fn is_block_full(&self) -> bool {
        let levels = self.reached.start - self.block.first_level;
        levels >= BACKLOG_BLOCK && levels >= self.early.lines().len() + self.late.lines().len() + self.middle_periods()
    }

    /// Measures all costs and lines from the present level on, and returns the cost that they no longer include.
    fn end_block(&mut self) -> Answer {
        let cost = if self.reached.cost < f64::INFINITY { self.reached.cost } else { 0.0 };
        let answer = self.block_answer(cost);
        let Block { units, holding, backlog, late_cost, .. } = self.block;
        self.reached.cost -= cost;
        self.open_orders[self.first_middle..self.first_late].iter_mut().for_each(|order| order.cost -= cost);
        self.early.redraw(|line| OrderLine { base: line.at(units) - cost, slope: line.slope + holding, ..line });
        self.late.redraw(|line| {
            let slope = line.slope + units;
            OrderLine { base: line.base + late_cost - cost + slope * backlog, slope, ..line }
        });

        let steepest =
            |envelope: &LineEnvelope| envelope.lines().iter().map(|line| line.slope.abs()).fold(0.0, greater);
        self.block = Block {
            first_period: self.first_middle - 1,
            first_level: self.reached.start,
            carried_price: greater(steepest(&self.early), holding.abs()),
            carried_units: steepest(&self.late),
            ..Block::default()
        };
        answer
    }

    /// The block's share of the answer, if its orders cost so much.
    fn block_answer(&self, cost: f64) -> Answer {
        let Self { horizon, block, .. } = self;
        let periods = block.first_period..self.first_late;
        let steps = periods.len() + self.reached.start - block.first_level;
        let mut sums = RunningSums { price_size: block.carried_price, ..RunningSums::default() };
        for period in periods {
            sums.add(period, &horizon.periods[period]);
            sums.holding_size += horizon.backlog_size(period);
        }
        sums.demand = block.units + block.carried_units;
        let error_bound = BACKLOG_STEP_ROUNDINGS * sums.error_bound(steps, horizon.supplier_holding_size);
        Answer { cost: cost + block.shared_cost, error_bound }
    }
}
