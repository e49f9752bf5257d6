//! Reads the demands and the costs of one stage from its grid, without building a dual graph.

use super::arcs::{ArcRow, StageArcs};
use super::horizon::{Horizon, Period};
use crate::engine::special_cases::answer::Suitability;
use crate::engine::special_cases::probe::Probe;
use crate::faces::ArcCosts;
use crate::model::{ArcId, Cost, Grid, Layout, MAX_QUANTITY};
use crate::runtime::{Halt, Monitor};
use crate::tuning::engine::ARCS_PER_SURVEY;

/// Fills the horizon from the grid. A grid suits if all its demand is in the lower row, each order costs a setup and a
/// unit price, stock and backlog cost a unit price alone, and no flow gains by circling between those two.
#[inline]
pub(super) fn read_horizon(
    horizon: &mut Horizon,
    layout: &Layout,
    arcs: &StageArcs,
    costs: &mut ArcCosts,
    probe: &mut Probe,
    monitor: &Monitor,
) -> Result<Suitability, Halt> {
    horizon.periods.resize(layout.columns, Period::default(), monitor)?;
    horizon.backlog_prices.clear();
    let circling = if arcs.backlog.is_some() { layout.total_lower } else { 0 };
    let most = layout.total_supply + circling;
    if read_demands(&mut horizon.periods, costs.grid, arcs) != arcs.supply || most > MAX_QUANTITY {
        return Ok(Suitability::Unsuitable);
    }

    let mut reader = CostReader { costs, probe, most, paid_setups: 0.0, has_closed_stock: false };
    let is_unsuitable = reader.read_orders(arcs.orders, &mut horizon.periods, monitor)? == Suitability::Unsuitable
        || reader.read_stock(arcs.stock, horizon, monitor)? == Suitability::Unsuitable
        || reader.read_supplier_stock(arcs.supplier_stock, horizon, monitor)? == Suitability::Unsuitable;
    let suitability = match arcs.backlog {
        _ if is_unsuitable => Suitability::Unsuitable,
        Some(backlog) => reader.read_backlog([arcs.stock, backlog], horizon, monitor)?,
        None => Suitability::Suitable,
    };
    horizon.fixed_cost = reader.paid_setups;
    horizon.has_closed_stock = reader.has_closed_stock;
    Ok(suitability)
}

/// Sets each period's demand, which is negative for a receipt, and returns their sum.
#[inline]
fn read_demands(periods: &mut [Period], grid: &Grid, arcs: &StageArcs) -> i64 {
    let supplies = grid.stored_supplies();
    let mut total = 0;
    for (period, data) in periods.iter_mut().enumerate() {
        data.demand = arcs.demand_sign * supplies.get(arcs.sinks.at(period)).copied().unwrap_or(0);
        total += data.demand;
    }
    total
}

/// A setup and a unit price.
#[derive(Clone, Copy, PartialEq)]
struct LinearCost {
    setup: f64,
    unit: f64,
}

impl LinearCost {
    const NO_ORDER: Self = Self { setup: f64::INFINITY, unit: 0.0 };
    const NO_BACKLOG: Self = Self { setup: 0.0, unit: f64::INFINITY };
    /// A closed arc along a row is read as free, and is left to the limits.
    const NO_STOCK: Self = Self { setup: 0.0, unit: 0.0 };
}

/// Reads the costs of a row of arcs into the periods, from the grid or from the oracle.
struct CostReader<'r, 'a, 'o> {
    costs: &'r mut ArcCosts<'a, 'o>,
    probe: &'r mut Probe,
    /// The most that any arc carries.
    most: i64,
    /// The sum of the setups on the arcs with a lower bound. Every flow pays those, so the periods leave them out.
    paid_setups: f64,
    has_closed_stock: bool,
}

impl CostReader<'_, '_, '_> {
    #[inline]
    fn read_orders(&mut self, arcs: ArcRow, periods: &mut [Period], monitor: &Monitor) -> Result<Suitability, Halt> {
        self.read_each(arcs, periods, LinearCost::NO_ORDER, monitor, |data, cost| {
            data.setup = cost.setup;
            data.price = cost.unit;
        })
    }

    #[inline]
    fn read_stock(&mut self, arcs: ArcRow, horizon: &mut Horizon, monitor: &Monitor) -> Result<Suitability, Halt> {
        let last = horizon.periods.len() - 1;
        horizon.periods[last].holding = 0.0;

        let mut has_setup = false;
        let suitability =
            self.read_each(arcs, &mut horizon.periods[..last], LinearCost::NO_STOCK, monitor, |data, cost| {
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
        let suitability =
            self.read_each(arcs, &mut horizon.periods[1..], LinearCost::NO_STOCK, monitor, |data, cost| {
                has_setup |= cost.setup != 0.0;
                holding += cost.unit;
                holding_size += cost.unit.abs();
                data.price += holding;
            })?;
        horizon.supplier_holding_size = holding_size;
        Ok(if has_setup { Suitability::Unsuitable } else { suitability })
    }

    /// Reads the prices of backlog. The stock must have been read.
    #[inline(never)]
    fn read_backlog(
        &mut self,
        [stock, backlog]: [ArcRow; 2],
        horizon: &mut Horizon,
        monitor: &Monitor,
    ) -> Result<Suitability, Halt> {
        let Horizon { periods, backlog_prices, .. } = horizon;
        backlog_prices.resize(periods.len(), f64::INFINITY, monitor)?;
        let prices = &mut backlog_prices[..periods.len() - 1];

        let mut has_setup = false;
        let suitability = self.read_each(backlog, prices, LinearCost::NO_BACKLOG, monitor, |price, cost| {
            has_setup |= cost.setup != 0.0;
            *price = cost.unit;
        })?;
        let may_gain = prices.iter().zip(periods.iter()).any(|(price, data)| price + data.holding < 0.0);
        if suitability == Suitability::Unsuitable || has_setup || may_gain {
            return Ok(Suitability::Unsuitable);
        }

        // The oracle's prices may fall beyond the flows that were probed.
        if self.costs.has_oracle() {
            for period in (0..prices.len()).filter(|&period| prices[period] < f64::INFINITY) {
                if self.last_price(stock.arc(period), monitor)? + self.last_price(backlog.arc(period), monitor)? < 0.0 {
                    return Ok(Suitability::Unsuitable);
                }
            }
        }
        Ok(Suitability::Suitable)
    }

    /// The price of the last unit that an arc can carry.
    fn last_price(&mut self, arc: ArcId, monitor: &Monitor) -> Result<f64, Halt> {
        self.costs.last_price(arc, self.costs.grid.arc_bounds(arc), monitor)
    }

    /// Passes each arc's cost to `take`, together with the next of `periods`. A closed arc has the cost `closed`. The
    /// grid is unsuitable as soon as a cost is not a setup and a unit price.
    #[inline]
    fn read_each<T>(
        &mut self,
        arcs: ArcRow,
        periods: &mut [T],
        closed: LinearCost,
        monitor: &Monitor,
        mut take: impl FnMut(&mut T, LinearCost),
    ) -> Result<Suitability, Halt> {
        let grid = self.costs.grid;
        let plane = grid.plane(arcs.kind);
        let are_stored = plane.shape.stored().is_empty() && !self.costs.has_oracle() && !self.costs.are_ignored;
        let are_unbounded = plane.capacity.stored().is_empty() && plane.lower.stored().is_empty() && plane.open > 0;

        // The usual case, of open arcs with stored linear costs, has a loop of its own, which only copies.
        if are_stored && are_unbounded {
            let setups = plane.setup.stored();
            let units = plane.unit.stored();
            let read = |values: &[f64], period| values.get(arcs.vertices.at(period)).copied().unwrap_or(0.0);
            for (period, data) in periods.iter_mut().enumerate() {
                take(data, LinearCost { setup: read(setups, period), unit: read(units, period) });
            }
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
                self.has_closed_stock |= closed == LinearCost::NO_STOCK;
                closed
            } else if are_stored {
                self.unpaid(LinearCost { setup: *plane.setup.get(vertex), unit: *plane.unit.get(vertex) }, arcs, period)
            } else if let Some((setup, unit)) = self.probe.surveyed_formula(self.costs, arcs.flow_index(grid, period)) {
                LinearCost { setup, unit }
            } else if let Some(cost) = self.linear_cost(arcs.arc(period), monitor)? {
                self.unpaid(cost, arcs, period)
            } else {
                return Ok(Suitability::Unsuitable);
            };
            take(data, cost);
        }
        monitor.spend(4 * periods.len())?;
        Ok(Suitability::Suitable)
    }

    /// The cost of a period's arc, without a setup that its lower bound makes every flow pay.
    #[inline]
    fn unpaid(&mut self, cost: LinearCost, arcs: ArcRow, period: usize) -> LinearCost {
        if arcs.lower(self.costs.grid, period) == 0 {
            return cost;
        }
        self.paid_setups += cost.setup;
        LinearCost { setup: 0.0, ..cost }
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
