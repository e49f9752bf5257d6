//! Reads a grid of two rows as a horizon of periods, without building a dual graph.

use super::horizon::{Horizon, Period};
use crate::engine::special_cases::answer::Suitability;
use crate::engine::special_cases::probe::Probe;
use crate::faces::ArcCosts;
use crate::model::{ArcId, ArcKind, Cost, Grid, Layout};
use crate::runtime::{Halt, Monitor};
use crate::tuning::engine::ARCS_PER_SURVEY;

/// The grid's indices of one vertex in each period. The indices are evenly spaced, however the grid was turned.
#[derive(Clone, Copy)]
struct Vertices {
    first: usize,
    stride: isize,
}

impl Vertices {
    #[inline]
    fn at(self, period: usize) -> usize {
        self.first.wrapping_add_signed(self.stride * period as isize)
    }
}

/// One arc in each period, along a row of the upright grid.
#[derive(Clone, Copy)]
pub(super) struct ArcRow {
    kind: ArcKind,
    /// The vertex under whose index the grid stores each arc.
    vertices: Vertices,
    /// The row and the column of the first period's arc in the caller's grid.
    first: [usize; 2],
    /// The change in the row and in the column from one period's arc to the next.
    step: [isize; 2],
}

impl ArcRow {
    #[inline]
    pub fn arc(self, period: usize) -> ArcId {
        let [row, column] = [0, 1].map(|axis| self.first[axis].wrapping_add_signed(self.step[axis] * period as isize));
        ArcId::new(self.kind, row, column)
    }

    /// The index in a flow of a period's arc.
    #[inline]
    pub fn flow_index(self, grid: &Grid, period: usize) -> usize {
        self.kind as usize * grid.vertices() + self.vertices.at(period)
    }
}

/// All arcs of a grid of two rows. The upper row is the supplier, and the lower row holds the stage's stock.
pub(super) struct ArcRows {
    pub orders: ArcRow,
    pub supplier_stock: ArcRow,
    pub stock: ArcRow,
}

impl ArcRows {
    #[inline]
    pub fn of(grid: &Grid, layout: &Layout) -> Option<Self> {
        let [first, second] = [0, 1].map(|column| layout.vertex((0, column)));
        let step = [second.0 as isize - first.0 as isize, second.1 as isize - first.1 as isize];
        let stride = step[0] * grid.columns() as isize + step[1];
        let starting_with = |tail, head| {
            let arc = layout.arc(tail, head)?;
            let vertices = Vertices { first: grid.vertex_index((arc.row, arc.column)), stride };
            Some(ArcRow { kind: arc.kind, vertices, first: [arc.row, arc.column], step })
        };
        Some(Self {
            orders: starting_with((0, 0), (1, 0))?,
            supplier_stock: starting_with((0, 0), (0, 1))?,
            stock: starting_with((1, 0), (1, 1))?,
        })
    }
}

/// Fills the horizon from the grid. A grid suits if all its demand is in the lower row, each order costs a setup and a
/// unit price, and stock costs a unit price alone.
#[inline]
pub(super) fn read_horizon(
    horizon: &mut Horizon,
    layout: &Layout,
    arcs: &ArcRows,
    costs: &mut ArcCosts,
    probe: &mut Probe,
    monitor: &Monitor,
) -> Result<Suitability, Halt> {
    horizon.periods.resize(layout.columns, Period::default(), monitor)?;
    let periods = &mut horizon.periods[..];
    if read_demands(periods, costs.grid, layout, arcs) != layout.total_supply {
        return Ok(Suitability::Unsuitable);
    }

    let mut reader = CostReader { costs, probe, most: layout.total_supply };
    if reader.read_orders(arcs.orders, periods, monitor)? == Suitability::Unsuitable
        || reader.read_stock(arcs.stock, periods, monitor)? == Suitability::Unsuitable
    {
        return Ok(Suitability::Unsuitable);
    }
    reader.read_supplier_stock(arcs.supplier_stock, horizon, monitor)
}

/// Sets each period's demand, and returns their sum.
#[inline]
fn read_demands(periods: &mut [Period], grid: &Grid, layout: &Layout, arcs: &ArcRows) -> i64 {
    let sinks = Vertices { first: grid.vertex_index(layout.vertex((1, 0))), ..arcs.orders.vertices };
    let sign = if layout.reversed { 1 } else { -1 };
    let supplies = grid.stored_supplies();

    let mut total = 0;
    for (period, data) in periods.iter_mut().enumerate() {
        data.demand = sign * supplies.get(sinks.at(period)).copied().unwrap_or(0);
        total += data.demand;
    }
    total
}

/// A setup and a unit price.
#[derive(Clone, Copy)]
struct LinearCost {
    setup: f64,
    unit: f64,
}

impl LinearCost {
    const CLOSED: Self = Self { setup: f64::INFINITY, unit: 0.0 };
}

/// Reads the costs of a row of arcs into the periods, from the grid or from the oracle.
struct CostReader<'r, 'a, 'o> {
    costs: &'r mut ArcCosts<'a, 'o>,
    probe: &'r mut Probe,
    /// The most that any arc carries, which is the total supply.
    most: i64,
}

impl CostReader<'_, '_, '_> {
    #[inline]
    fn read_orders(&mut self, arcs: ArcRow, periods: &mut [Period], monitor: &Monitor) -> Result<Suitability, Halt> {
        self.read_each(arcs, periods, monitor, |data, cost| {
            data.setup = cost.setup;
            data.price = cost.unit;
        })
    }

    #[inline]
    fn read_stock(&mut self, arcs: ArcRow, periods: &mut [Period], monitor: &Monitor) -> Result<Suitability, Halt> {
        let last = periods.len() - 1;
        periods[last].holding = 0.0;

        let mut has_setup = false;
        let suitability = self.read_each(arcs, &mut periods[..last], monitor, |data, cost| {
            has_setup |= cost.setup != 0.0;
            data.holding = cost.unit;
        })?;
        Ok(if has_setup { Suitability::Unsuitable } else { suitability })
    }

    /// Adds the supplier's holding cost in each period to the price of every later period.
    #[inline]
    fn read_supplier_stock(
        &mut self,
        arcs: ArcRow,
        horizon: &mut Horizon,
        monitor: &Monitor,
    ) -> Result<Suitability, Halt> {
        let mut has_setup = false;
        let mut holding = 0.0;
        let mut holding_size = 0.0;
        let suitability = self.read_each(arcs, &mut horizon.periods[1..], monitor, |data, cost| {
            has_setup |= cost.setup != 0.0;
            holding += cost.unit;
            holding_size += cost.unit.abs();
            data.price += holding;
        })?;
        horizon.supplier_holding_size = holding_size;
        Ok(if has_setup { Suitability::Unsuitable } else { suitability })
    }

    /// Passes each arc's cost to `take`, together with the next of `periods`. The grid is unsuitable as soon as a cost
    /// is not a setup and a unit price.
    #[inline]
    fn read_each(
        &mut self,
        arcs: ArcRow,
        periods: &mut [Period],
        monitor: &Monitor,
        mut take: impl FnMut(&mut Period, LinearCost),
    ) -> Result<Suitability, Halt> {
        let grid = self.costs.grid;
        let plane = grid.plane(arcs.kind);
        let are_stored = plane.shape.stored().is_empty() && !self.costs.has_oracle() && !self.costs.are_ignored;
        let are_all_open = plane.capacity.stored().is_empty() && plane.open > 0;

        // The usual case, of open arcs with stored linear costs, has a loop of its own, which only copies.
        if are_stored && are_all_open {
            let setups = plane.setup.stored();
            let units = plane.unit.stored();
            let read = |values: &[f64], period| values.get(arcs.vertices.at(period)).copied().unwrap_or(0.0);
            periods.iter_mut().enumerate().for_each(|(period, data)| {
                take(data, LinearCost { setup: read(setups, period), unit: read(units, period) });
            });
            monitor.spend(2 * periods.len())?;
            return Ok(Suitability::Suitable);
        }

        let count = periods.len();
        for (period, data) in periods.iter_mut().enumerate() {
            if !are_stored && period % ARCS_PER_SURVEY == 0 {
                let batch = period..count.min(period + ARCS_PER_SURVEY);
                self.costs.survey(arcs.kind, batch.map(move |period| arcs.arc(period)), self.most, monitor)?;
            }

            let vertex = arcs.vertices.at(period);
            let cost = if *plane.capacity.get(vertex) == 0 {
                LinearCost::CLOSED
            } else if are_stored {
                LinearCost { setup: *plane.setup.get(vertex), unit: *plane.unit.get(vertex) }
            } else if let Some((setup, unit)) = self.probe.surveyed_formula(self.costs, arcs.flow_index(grid, period)) {
                LinearCost { setup, unit }
            } else if let Some(cost) = self.linear_cost(arcs.arc(period), monitor)? {
                cost
            } else {
                return Ok(Suitability::Unsuitable);
            };
            take(data, cost);
        }
        monitor.spend(4 * periods.len())?;
        Ok(Suitability::Suitable)
    }

    /// An arc's cost, if it is a setup and a unit price. Finding that out may call the oracle.
    #[inline(never)]
    fn linear_cost(&mut self, arc: ArcId, monitor: &Monitor) -> Result<Option<LinearCost>, Halt> {
        Ok(match self.probe.concave_formula(self.costs, arc, self.most, monitor)? {
            Some(Cost::Linear { setup, unit }) => Some(LinearCost { setup, unit }),
            _ => None,
        })
    }
}
