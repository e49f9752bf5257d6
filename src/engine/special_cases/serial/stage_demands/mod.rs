//! Serial stages with one source and no limits, where several stages have demand.
//!
//! Each order costs a setup and a unit price, and stock costs only a price. An extreme flow is a tree, in which each
//! order covers its own stage's demand and the next stage's orders up to its stage's next order. The [`recursion`]
//! finds the periods in which to order, from the [`prices`]. Each vertex then takes its cheapest path over those
//! orders.
//!
//! A *stage* is a row under the source's row, and stages count from 0. With L stages and T columns, the recursion has
//! about T^L / L! states, so it serves only a few stages.

mod prices;
mod recursion;
mod states;

use super::arcs::SerialArcs;
use crate::engine::special_cases::answer::Suitability;
use crate::runtime::{Buffer, Monitor, Step};
use prices::StagePrices;
use recursion::OrderRecursion;

/// The way by which a vertex is reached most cheaply, over the orders that are placed.
#[derive(Clone, Copy, Debug, Default)]
struct Arrival {
    /// The price of one unit at the vertex.
    price: f64,
    /// Whether the unit comes by an order, and not from the stock of the period before.
    is_by_order: bool,
    /// The flow that enters the vertex.
    flow: i64,
}

/// The memory of this case, which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct StageDemands {
    prices: StagePrices,
    recursion: OrderRecursion,
    /// For each vertex, row by row.
    arrivals: Buffer<Arrival>,
}

impl StageDemands {
    /// Whether the recursion should be quicker than the general method, on a grid of this size, and fits in memory.
    pub fn is_quick(rows: usize, columns: usize, monitor: &Monitor) -> bool {
        recursion::is_quick(rows - 1, columns, monitor)
    }

    /// Writes an optimal flow to `flow`, which must hold zeros, and returns its cost. Returns `None`, and leaves the
    /// zeros, if the costs do not suit this case or there is no flow.
    pub fn solve(&mut self, arcs: &SerialArcs, flow: &mut [i64], monitor: &Monitor) -> Step<Option<f64>> {
        if self.prices.read(arcs, monitor)? == Suitability::Unsuitable {
            return Ok(None);
        }
        let cost = self.recursion.solve(&self.prices, monitor)?;
        if cost == f64::INFINITY {
            return Ok(None);
        }
        self.find_cheapest_paths(arcs, monitor)?;
        self.write_flow(arcs, flow);
        Ok(Some(cost))
    }

    /// Chooses one arc into each vertex. The flow is then a tree, even where the recursion's own paths tie.
    fn find_cheapest_paths(&mut self, arcs: &SerialArcs, monitor: &Monitor) -> Step {
        let columns = arcs.layout.columns;
        self.arrivals.clear();
        for row in 0..arcs.layout.rows {
            let mut by_stock = if row == 0 { 0.0 } else { f64::INFINITY };
            for column in 0..columns {
                let by_order = if row > 0 && self.recursion.places_order(row - 1, column) {
                    self.arrivals[arcs.index((row - 1, column))].price + self.prices.order(row - 1, column).price
                } else {
                    f64::INFINITY
                };
                let price = by_order.min(by_stock);
                let flow = -arcs.layout.supply(arcs.costs.grid, (row, column));
                self.arrivals.push(Arrival { price, is_by_order: by_order < by_stock, flow }, monitor)?;
                by_stock = price + self.prices.holding(row, column);
            }
        }
        Ok(())
    }

    /// Passes each vertex's demand back along the chosen arcs, from the last vertex to the source.
    fn write_flow(&mut self, arcs: &SerialArcs, flow: &mut [i64]) {
        let columns = arcs.layout.columns;
        for index in (1..self.arrivals.len()).rev() {
            let arrival = self.arrivals[index];
            if arrival.flow > 0 {
                let tail = if arrival.is_by_order { index - columns } else { index - 1 };
                let [down, forward] = arcs.leaving((tail / columns, tail % columns));
                if let Some(arc) = if arrival.is_by_order { down } else { forward } {
                    flow[arcs.costs.grid.flow_index(arc.id)] = arrival.flow;
                }
                self.arrivals[tail].flow += arrival.flow;
            }
        }
    }
}
