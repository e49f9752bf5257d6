//! Recognises Wagner and Whitin's problem, and solves it straight from the grid.

mod envelope;

use crate::engine::tolerance::Answer;
use crate::faces::Prices;
use crate::math::Piece;
use crate::model::{ArcId, ArcKind, Cost, Grid, Layout};
use crate::runtime::{Buffer, Halt, Watch};
use envelope::{Envelope, Period};

/// The arcs along one line of the upright grid. They are of one kind, and evenly spaced in its plane.
#[derive(Clone, Copy)]
struct Lane {
    kind: ArcKind,
    first: usize,
    stride: isize,
}

impl Lane {
    /// The lane whose first arc runs from (`row`, 0) to `head`.
    fn new(grid: &Grid, layout: &Layout, row: usize, head: (usize, usize)) -> Option<Self> {
        let arc = layout.arc((row, 0), head)?;
        let [first, second] = [0, 1].map(|column| grid.vertex_index(layout.vertex((0, column))) as isize);
        Some(Self { kind: arc.kind, first: grid.vertex_index((arc.row, arc.column)), stride: second - first })
    }

    #[inline]
    fn index(self, period: usize) -> usize {
        self.first.wrapping_add_signed(self.stride * period as isize)
    }
}

#[derive(Debug, Default)]
pub(crate) struct OneStage {
    envelope: Envelope,
    curve: Buffer<Piece>,
}

impl OneStage {
    /// Writes the optimum of a plain grid of two rows to `flow`, which holds zeros, and returns its cost
    /// above that of no flow. Returns `None`, and writes nothing, if the grid is not of this shape or has no flow.
    pub fn solve(
        &mut self,
        layout: &Layout,
        prices: &mut Prices,
        flow: &mut [i64],
        watch: &Watch,
    ) -> Result<Option<Answer>, Halt> {
        let (grid, periods) = (prices.grid, layout.columns);
        let lanes = [(0, (1, 0)), (0, (0, 1)), (1, (1, 1))].map(|(row, head)| Lane::new(grid, layout, row, head));
        let [Some(orders), Some(supply), Some(stock)] = lanes else { return Ok(None) };
        if !self.read(layout, prices, [orders, supply, stock], watch)? {
            return Ok(None);
        }

        let block = |lane: Lane| lane.kind as usize * grid.vertices();
        let Some(mut plan) = self.envelope.solve(watch)? else { return Ok(None) };
        if !(Answer { cost: plan.cost, doubt: plan.doubt }).is_trusted() {
            self.envelope.close_dear_periods();
            plan = self.envelope.solve(watch)?.unwrap_or(plan);
        }
        let mut cost = 0.0;
        self.envelope.list_orders(|period, quantity, setup| {
            flow[block(orders) + orders.index(period)] = quantity;
            cost += setup;
        });
        let (mut unordered, mut held) = (layout.total_supply, 0);
        for (period, data) in self.envelope.periods.iter().enumerate() {
            let quantity = flow[block(orders) + orders.index(period)];
            (unordered, held) = (unordered - quantity, held + quantity - data.demand);
            if period + 1 < periods {
                flow[block(supply) + supply.index(period)] = unordered;
                flow[block(stock) + stock.index(period)] = held;
            }
            cost += data.price * quantity as f64 + data.holding * held as f64;
        }
        Ok(Some(Answer { cost, doubt: plan.doubt + (cost - plan.cost).abs() }))
    }

    /// Fills the envelope's periods, and returns false if a cost or a supply does not fit the problem.
    fn read(
        &mut self,
        layout: &Layout,
        prices: &mut Prices,
        [orders, supply, stock]: [Lane; 3],
        watch: &Watch,
    ) -> Result<bool, Halt> {
        let (grid, count) = (prices.grid, layout.columns);
        let demands = Lane { first: grid.vertex_index(layout.vertex((1, 0))), ..orders };
        let sign = if layout.reversed { 1 } else { -1 };
        let periods = &mut self.envelope.periods;
        periods.resize(count, Period::default(), watch)?;
        let (supplies, mut need) = (grid.stored_supplies(), 0);
        for (period, data) in periods.iter_mut().enumerate() {
            data.demand = sign * supplies.get(demands.index(period)).copied().unwrap_or(0);
            need += data.demand;
        }
        if need != layout.total_supply {
            return Ok(false);
        }
        periods[count - 1].holding = 0.0;
        let mut reader = Reader { prices, curve: &mut self.curve, most: need };
        if !reader.each(orders, periods, watch, |data, setup, unit| (data.setup, data.price) = (setup, unit))? {
            return Ok(false);
        }
        let mut has_setup = false;
        let hold = |data: &mut Period, setup, unit| (has_setup, data.holding) = (has_setup | (setup != 0.0), unit);
        if !reader.each(stock, &mut periods[..count - 1], watch, hold)? || has_setup {
            return Ok(false);
        }
        // The supplier's own holding cost is part of each later price.
        let mut waited = 0.0;
        let mut size = 0.0;
        let wait = |data: &mut Period, setup, unit| {
            has_setup |= setup != 0.0;
            waited += unit;
            size += f64::abs(unit);
            data.price += waited;
        };
        let fits = reader.each(supply, &mut periods[1..], watch, wait)? && !has_setup;
        self.envelope.hidden_size = size;
        Ok(fits)
    }
}

struct Reader<'r, 'a, 'o> {
    prices: &'r mut Prices<'a, 'o>,
    curve: &'r mut Buffer<Piece>,
    /// No arc carries more.
    most: i64,
}

impl Reader<'_, '_, '_> {
    /// Passes each arc's setup and unit price to `take`; a closed arc has an infinite setup.
    /// Returns false at a cost of another shape.
    #[inline]
    fn each(
        &mut self,
        lane: Lane,
        periods: &mut [Period],
        watch: &Watch,
        mut take: impl FnMut(&mut Period, f64, f64),
    ) -> Result<bool, Halt> {
        let plane = self.prices.grid.plane(lane.kind);
        let is_direct = plane.shape.stored().is_empty() && !self.prices.has_oracle() && !self.prices.ignore_costs;
        let (capacities, setups, units) = (plane.capacity.stored(), plane.setup.stored(), plane.unit.stored());
        if is_direct && capacities.is_empty() && plane.open > 0 {
            let read = |values: &[f64], period| values.get(lane.index(period)).copied().unwrap_or(0.0);
            periods
                .iter_mut()
                .enumerate()
                .for_each(|(period, data)| take(data, read(setups, period), read(units, period)));
            return Ok(watch.spend(2 * periods.len()).map(|()| true)?);
        }
        for (period, data) in periods.iter_mut().enumerate() {
            let index = lane.index(period);
            let (setup, unit) = match *plane.capacity.get(index) {
                0 => (f64::INFINITY, 0.0),
                _ if is_direct => (*plane.setup.get(index), *plane.unit.get(index)),
                _ => match self.probe(lane.kind, index, watch)? {
                    Some(line) => line,
                    None => return Ok(false),
                },
            };
            take(data, setup, unit);
        }
        watch.spend(4 * periods.len())?;
        Ok(true)
    }

    #[inline(never)]
    fn probe(&mut self, kind: ArcKind, index: usize, watch: &Watch) -> Result<Option<(f64, f64)>, Halt> {
        let columns = self.prices.grid.columns();
        let arc = ArcId::new(kind, index / columns, index % columns);
        Ok(match self.prices.plain_cost(arc, self.most, self.curve, watch)? {
            Some(Cost::Linear { setup, unit }) => Some((setup, unit)),
            _ => None,
        })
    }
}
