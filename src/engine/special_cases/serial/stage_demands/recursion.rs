//! The dynamic program that chooses the periods in which each stage orders.
//!
//! A *state* has a period for each stage, and a *depth*. Each stage above that depth has an *open* order in its period,
//! which may still serve more. Each other stage has its demand covered up to its period. From a state, the recursion
//! may open an order at the first of the other stages, or *close* the last open order, which then covers its stage's
//! demand up to some period. That period is no later than the next stage's, whose later orders will use a later order.
//!
//! A state's *value* is the least cost of all that is not yet covered. The states that differ only in the last stage's
//! period are a *line*, and are computed together. Each line has one list of values for each depth.

use super::prices::StagePrices;
use super::states::{MOST_STAGES, Periods, StateNumbers, count};
use crate::math::lesser;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::engine::{GENERAL_WORK_FACTOR, PERIODS_OF_GROWING_WORK};

/// Whether the recursion should take less work than the general method for these many stages and periods, and fits
/// in memory.
pub(super) fn is_quick(stages: usize, periods: usize, monitor: &Monitor) -> bool {
    if stages > MOST_STAGES {
        return false;
    }
    let for_a_vertex = GENERAL_WORK_FACTOR * stages.pow(2) * periods.min(PERIODS_OF_GROWING_WORK);
    let doubles = stages as f64 * count(stages, periods + 1) + (3 * stages + 2) as f64 * (periods as f64).powi(2);
    work_of(stages, periods) <= for_a_vertex as f64 * (stages * periods) as f64
        && monitor.memory_budget().affords(2 * size_of::<f64>() * doubles as usize)
}

/// About the nanoseconds that the recursion takes: for the lines, for the states, and for the moves between states.
fn work_of(stages: usize, periods: usize) -> f64 {
    let [lines, states, moves] = [stages - 1, stages, stages + 1].map(|stages| count(stages, periods + 1));
    stages as f64 * (20.0 * lines + 4.0 * states + 0.3 * moves)
}

/// A state of the recursion.
#[derive(Clone, Copy)]
struct State {
    periods: Periods,
    /// The number of stages that have an open order. The last stage's orders are opened and closed in one move.
    depth: usize,
}

impl State {
    /// This state with another period for one stage, and another depth.
    fn moved(mut self, stage: usize, period: usize, depth: usize) -> Self {
        self.periods[stage] = period;
        self.depth = depth;
        self
    }
}

#[derive(Debug, Default)]
pub(super) struct OrderRecursion {
    numbers: StateNumbers,
    /// For each depth but the greatest, the value of every state. No other line needs the greatest depth's values.
    values: Buffer<f64>,
    /// For each depth, the values of the present line, from the horizon's end back.
    line: Buffer<f64>,
    /// The price of a unit in each stage's order, for the present line. The last stage has its own list.
    unit_prices: [f64; MOST_STAGES],
    /// The price of a unit in the last stage's order of each period, from the horizon's end back.
    last_prices: Buffer<f64>,
    /// For each end of a run of the last stage, from the horizon's end back, a list of the runs' demands and a list of
    /// their setups and holding. Each list goes by the run's first period, from the horizon's end back.
    last_runs: Buffer<f64>,
    /// Whether the optimum places an order, by stage and period.
    is_placed: Buffer<bool>,
    periods: usize,
}

impl OrderRecursion {
    /// Finds the cheapest orders, and returns their cost. The cost is infinite if there is no flow.
    pub fn solve(&mut self, prices: &StagePrices, monitor: &Monitor) -> Step<f64> {
        let StagePrices { stages, periods, .. } = *prices;
        self.begin(prices, monitor)?;
        let state_count = self.numbers.len();
        let mut line = Some([periods; MOST_STAGES]);
        while let Some(above) = line {
            let length = self.fill_line(prices, &above);
            let first = self.numbers.first_with(&above);
            for (values, line) in self.values.chunks_mut(state_count).zip(self.line.chunks(periods + 1)) {
                values[first..][..length].copy_from_slice(&line[..length]);
            }
            monitor.spend(stages * length * (periods / 8 + 4))?;
            line = self.numbers.next(above, stages - 1);
        }

        let (start, cost) = self.best_start(prices);
        if cost < f64::INFINITY {
            self.follow_best_moves(prices, start, monitor)?;
        }
        Ok(cost + prices.source_runs()[periods].holding)
    }

    pub fn places_order(&self, stage: usize, period: usize) -> bool {
        self.is_placed[stage * self.periods + period]
    }

    fn begin(&mut self, prices: &StagePrices, monitor: &Monitor) -> Step {
        let StagePrices { stages, periods, .. } = *prices;
        self.periods = periods;
        self.numbers.begin(stages, periods, monitor)?;
        self.values.resize((stages - 1) * self.numbers.len(), 0.0, monitor)?;
        self.line.resize(stages * (periods + 1), 0.0, monitor)?;
        self.last_prices.reset(periods + 1, f64::INFINITY, monitor)?;
        self.is_placed.reset(stages * periods, false, monitor)?;

        self.last_runs.reset(2 * (periods + 1).pow(2), 0.0, monitor)?;
        for (end_place, lists) in self.last_runs.chunks_mut(2 * (periods + 1)).enumerate() {
            let end = periods - end_place;
            for first in 0..end {
                let run = prices.runs(stages - 1, first)[end];
                lists[periods - first] = run.demand;
                lists[2 * periods + 1 - first] = prices.order(stages - 1, first).setup + run.holding;
            }
        }
        Ok(())
    }

    /// Computes the line with these periods for the stages above the last, and returns its length. The values of all
    /// earlier lines must be known.
    fn fill_line(&mut self, prices: &StagePrices, above: &Periods) -> usize {
        let StagePrices { stages, periods, .. } = *prices;
        let length = periods - above[stages - 2] + 1;
        self.find_unit_prices(prices, above);

        for depth in (0..stages).rev() {
            let mut line = std::mem::take(&mut self.line);
            let (values, deeper) = line[depth * (periods + 1)..].split_at_mut(periods + 1);
            let values = &mut values[..length];
            values.fill(f64::INFINITY);
            if depth > 0 {
                self.close_order(prices, above, depth - 1, values);
            } else if above[0] == periods {
                values[0] = 0.0;
            }

            if depth + 1 == stages {
                self.add_last_orders(values);
            } else if self.unit_prices[depth] < f64::INFINITY {
                lower_to(values, deeper, prices.order(depth, above[depth]).setup);
            }
            self.line = line;
        }
        length
    }

    /// Sets the unit prices of the orders in these periods. An order that cannot be placed has an infinite price.
    #[inline]
    fn find_unit_prices(&mut self, prices: &StagePrices, above: &Periods) {
        let StagePrices { stages, periods, .. } = *prices;
        self.unit_prices.fill(f64::INFINITY);
        let mut price = 0.0;
        let mut runs = prices.source_runs();
        for (stage, &period) in above[..stages - 1].iter().enumerate() {
            if period == periods {
                return;
            }
            price += runs[period].carrying + prices.order(stage, period).price;
            self.unit_prices[stage] = price;
            runs = prices.runs(stage, period);
        }
        for (period, run) in runs[..periods].iter().enumerate().skip(above[stages - 2]) {
            self.last_prices[periods - period] = price + run.carrying + prices.order(stages - 1, period).price;
        }
    }

    /// The ways to close a stage's open order: each period up to which it may cover the demand, the cost of that
    /// demand, and the values of the line that follows.
    #[inline]
    fn closings<'a>(
        &'a self,
        prices: &'a StagePrices,
        above: &Periods,
        stage: usize,
    ) -> impl Iterator<Item = (usize, f64, &'a [f64])> {
        let StagePrices { stages, periods, .. } = *prices;
        let period = above[stage];
        let price = self.unit_prices[stage];
        let offsets = self.numbers.offsets(stage);
        let others = stage * self.numbers.len() + self.numbers.first_with(above) - offsets[period];
        let last_end = if stage + 2 == stages { periods } else { above[stage + 1] };
        let earliest_last = above[stages - 2];

        let runs = if price < f64::INFINITY { &prices.runs(stage, period)[..=last_end] } else { &[] };
        runs.iter().enumerate().skip(period + 1).map(move |(end, run)| {
            let length = periods - earliest_last.max(end) + 1;
            (end, run.cost_at(price), &self.values[others + offsets[end]..][..length])
        })
    }

    /// Lowers a line's values to those of closing a stage's open order.
    #[inline]
    fn close_order(&self, prices: &StagePrices, above: &Periods, stage: usize, values: &mut [f64]) {
        self.closings(prices, above, stage).for_each(|(_, cost, after)| lower_to(values, after, cost));
    }

    /// Lowers a line's values to those of placing further orders at the last stage, as Wagner and Whitin do.
    #[inline]
    fn add_last_orders(&self, values: &mut [f64]) {
        let width = self.periods + 1;
        for (end, lists) in self.last_runs.chunks(2 * width).enumerate().take(values.len()) {
            let after = values[end];
            let runs = lists[end + 1..].iter().zip(&lists[width + end + 1..]).zip(&self.last_prices[end + 1..]);
            for (value, ((demand, fixed), price)) in values[end + 1..].iter_mut().zip(runs) {
                // An infinite price with no demand gives NaN, which `lesser` passes over in its first argument.
                *value = lesser(price * demand + fixed + after, *value);
            }
        }
    }

    /// The cheapest state of depth 0 that leaves no demand before its periods, and that state's value.
    fn best_start(&self, prices: &StagePrices) -> (State, f64) {
        let StagePrices { stages, periods, .. } = *prices;
        let has_no_demand = |(stage, &period): (usize, &usize)| prices.runs(stage, 0)[period].demand == 0.0;
        let mut best = (State { periods: [periods; MOST_STAGES], depth: 0 }, f64::INFINITY);
        let mut line = Some(best.0.periods);
        while let Some(mut start) = line {
            line = self.numbers.next(start, stages - 1);
            if !start[..stages - 1].iter().enumerate().all(has_no_demand) {
                continue;
            }
            for last in (start[stages - 2]..=periods).filter(|last| has_no_demand((stages - 1, last))) {
                start[stages - 1] = last;
                let value = self.values[self.numbers.first_with(&start) + periods - last];
                if value < best.1 {
                    best = (State { periods: start, depth: 0 }, value);
                }
            }
        }
        best
    }

    /// Takes the cheapest move from state to state until all demand is covered, and notes the orders on the way.
    fn follow_best_moves(&mut self, prices: &StagePrices, mut state: State, monitor: &Monitor) -> Step {
        let StagePrices { stages, periods, .. } = *prices;
        let mut filled = None;
        while state.depth > 0 || state.periods[0] < periods {
            if filled.is_none_or(|filled: Periods| filled[..stages - 1] != state.periods[..stages - 1]) {
                self.fill_line(prices, &state.periods);
                filled = Some(state.periods);
            }
            let next = self.best_move(prices, state);
            if next.depth >= state.depth {
                self.is_placed[state.depth * periods + state.periods[state.depth]] = true;
            }
            state = next;
            monitor.spend(10 * periods)?;
        }
        Ok(())
    }

    /// The state after the cheapest move from a state of the present line, whose value must be finite.
    fn best_move(&self, prices: &StagePrices, state: State) -> State {
        let StagePrices { stages, periods, .. } = *prices;
        let State { depth, .. } = state;
        let last = state.periods[stages - 1];
        let place = periods - last;
        let line = |depth: usize| &self.line[depth * (periods + 1)..];
        let mut best = (state, f64::INFINITY);
        let mut offer = |stage: usize, period: usize, depth: usize, value: f64| {
            if value < best.1 {
                best = (state.moved(stage, period, depth), value);
            }
        };

        if depth > 0 {
            for (end, cost, after) in self.closings(prices, &state.periods, depth - 1).filter(|way| way.0 <= last) {
                offer(depth - 1, end, depth - 1, after[place] + cost);
            }
        }
        if depth + 1 == stages {
            for end in last + 1..=periods {
                let cost =
                    prices.order(depth, last).setup + prices.runs(depth, last)[end].cost_at(self.last_prices[place]);
                offer(depth, end, depth, cost + line(depth)[periods - end]);
            }
        } else if self.unit_prices[depth] < f64::INFINITY {
            let period = state.periods[depth];
            offer(depth, period, depth + 1, line(depth + 1)[place] + prices.order(depth, period).setup);
        }
        best.0
    }
}

/// Lowers each value to the one at the same place in `after`, plus `cost`.
#[inline]
fn lower_to(values: &mut [f64], after: &[f64], cost: f64) {
    values.iter_mut().zip(after).for_each(|(value, after)| *value = lesser(after + cost, *value));
}
