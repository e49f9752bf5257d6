//! One row of arcs, gathered so that a grid takes them in bulk.

use crate::Error;
use crate::model::{ArcKind, Grid};
use crate::runtime::{Buffer, Monitor, Step};

/// The bounds and the linear costs of one row of arcs, by column.
#[derive(Debug, Default)]
pub(super) struct ArcRowBuffer {
    /// The lower bounds, which are all 0.
    lowers: Buffer<i64>,
    pub capacities: Buffer<i64>,
    pub setups: Buffer<f64>,
    pub prices: Buffer<f64>,
}

impl ArcRowBuffer {
    /// Starts a row of free arcs with this capacity.
    pub fn reset(&mut self, arcs: usize, capacity: i64, monitor: &Monitor) -> Step {
        self.lowers.reset(arcs, 0, monitor)?;
        self.capacities.reset(arcs, capacity, monitor)?;
        self.setups.reset(arcs, 0.0, monitor)?;
        self.prices.reset(arcs, 0.0, monitor)
    }

    /// Gives the gathered bounds and costs to the grid's arcs of one kind in one row.
    pub fn write(&self, grid: &mut Grid, kind: ArcKind, row: usize) -> Result<(), Error> {
        grid.set_row_bounds(kind, row..row + 1, &self.lowers, &self.capacities)?;
        grid.set_row_linear_costs(kind, row..row + 1, &self.setups, &self.prices)
    }
}
