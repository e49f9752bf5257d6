//! One row of arcs, gathered so that a grid takes them in bulk.

use crate::Error;
use crate::model::{ArcKind, Grid};
use crate::runtime::{Buffer, Step, Watch};

/// Bounds and linear costs, by column.
#[derive(Debug, Default)]
pub(super) struct ArcRow {
    lowers: Buffer<i64>,
    pub capacities: Buffer<i64>,
    pub setups: Buffer<f64>,
    pub prices: Buffer<f64>,
}

impl ArcRow {
    /// Starts a row of free arcs with this capacity.
    pub fn reset(&mut self, arcs: usize, capacity: i64, watch: &Watch) -> Step {
        self.lowers.reset(arcs, 0, watch)?;
        self.capacities.reset(arcs, capacity, watch)?;
        self.setups.reset(arcs, 0.0, watch)?;
        self.prices.reset(arcs, 0.0, watch)
    }

    pub fn write(&self, grid: &mut Grid, kind: ArcKind, row: usize) -> Result<(), Error> {
        grid.set_row_bounds(kind, row..row + 1, &self.lowers, &self.capacities)?;
        grid.set_row_linear_costs(kind, row..row + 1, &self.setups, &self.prices)
    }
}
