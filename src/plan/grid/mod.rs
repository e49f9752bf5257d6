//! Builds a plan's grid, and reads the orders from its flow.
//!
//! The grid has a row for each stage. Arcs along a row carry stock, and down arcs carry orders. No arc's cost is
//! negative, and the plan costs a constant more than the grid's flow.

mod arc_row;
mod layout;
mod memory;
mod order_arcs;
mod order_tariffs;
mod scope;
mod stock_arcs;
mod stock_cost;
mod supplies;

pub(super) use scope::{CellId, Scope, ScopedPlan, Sizes};

use super::model::Plan;
use crate::Error;
use crate::model::Grid;
use crate::runtime::{Halt, Watch};
use arc_row::ArcRow;
use layout::PlanLayout;
use memory::GridMemory;
use order_arcs::StageOrders;
use order_tariffs::OrderTariffs;
use stock_arcs::{StockArcs, set_stock_arcs};
use supplies::Supplies;

pub(super) enum Built<'a> {
    Grid(PlanGrid<'a>),
    /// There is no grid, because some cell's least stock is this far above its ceiling.
    OverCeiling {
        excess: i64,
    },
}

/// Builds one grid after another in the same memory.
#[derive(Debug, Default)]
pub(super) struct GridBuilder {
    grid: Option<Grid>,
    layout: PlanLayout,
    supplies: Supplies,
    row: ArcRow,
    tariffs: OrderTariffs,
}

impl GridBuilder {
    /// Builds a grid whose source holds `source` units, which is the most that the plan can then buy.
    pub fn build(&mut self, scoped: &ScopedPlan, source: i64, watch: &Watch) -> Result<Built<'_>, Halt> {
        let Self { grid, layout, supplies, row, tariffs } = self;
        let plan = scoped.plan;

        layout.arrange(plan, watch)?;
        let mut memory = GridMemory::for_vertices(layout.rows().saturating_mul(layout.columns(plan)), watch)?;
        let grid = empty_grid(grid, layout.rows(), layout.columns(plan))?;
        let largest = supplies.set(grid, layout, scoped, source, watch)?;

        let usual = supplies.taken / plan.periods() as i64;
        let mut constant = 0.0;
        for stage in 0..plan.stages() {
            let levels = supplies.levels(stage, plan.periods());
            match set_stock_arcs(grid, row, layout, scoped, stage, levels, watch)? {
                StockArcs::Set { constant: of_stage } => constant += of_stage,
                StockArcs::OverCeiling { excess } => return Ok(Built::OverCeiling { excess }),
            }

            let orders = StageOrders { scoped, stage, arcs: layout.order_arcs(plan, stage), largest, usual };
            orders.set_linear_arcs(grid, row, watch)?;
            orders.set_rules_and_tariffs(grid, row, tariffs, &mut memory, watch)?;
        }
        Ok(Built::Grid(PlanGrid { grid, constant, layout }))
    }
}

/// A grid with nothing set, in the memory of the last one if there is one.
#[inline]
fn empty_grid(last: &mut Option<Grid>, rows: usize, columns: usize) -> Result<&mut Grid, Error> {
    // A grid that fails to restart is half made, so it is not put back.
    let grid = match last.take() {
        Some(mut grid) => {
            grid.restart(rows, columns)?;
            grid
        }
        None => Grid::new(rows, columns)?,
    };
    Ok(last.insert(grid))
}

pub(super) struct PlanGrid<'a> {
    pub grid: &'a Grid,
    /// The plan costs this much more than the grid's flow.
    pub constant: f64,
    layout: &'a PlanLayout,
}

impl PlanGrid<'_> {
    /// Reads each order, by release, from a flow.
    pub fn read_orders(&self, plan: &Plan, flow: &[i64], orders: &mut [i64]) {
        for (stage, orders) in orders.chunks_mut(plan.periods()).enumerate() {
            let arcs = self.layout.order_arcs(plan, stage);
            let (placed, too_late) = orders.split_at_mut(arcs.releases);
            placed.copy_from_slice(&flow[self.grid.flow_index(arcs.arc(0))..][..arcs.releases]);
            too_late.fill(0);
        }
    }
}
