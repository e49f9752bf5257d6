//! Puts a plan's grid together, and reads the orders from a flow on it.

use super::arc_row::ArcRowBuffer;
use super::layout::PlanLayout;
use super::memory::GridMemory;
use super::order_arcs::RowOrders;
use super::order_tariffs::OrderTariffs;
use super::scope::ScopedPlan;
use super::start::write_flow;
use super::stock_arcs::{StageStock, StockArcs};
use super::supplies::Supplies;
use crate::Error;
use crate::model::{ArcId, ArcKind, Grid, Tariff, UNLIMITED};
use crate::plan::model::Plan;
use crate::runtime::{Buffer, Halt, Monitor};
use crate::tolerance::ROUNDING_PER_CELL;

/// What came of building a plan's grid.
pub(crate) enum Built<'a> {
    Grid(PlanGrid<'a>),
    /// There is no grid, because some cell's least stock is `excess` units above its ceiling.
    OverCeiling {
        excess: i64,
    },
}

/// Builds one grid after another in the same memory.
#[derive(Debug, Default)]
pub(crate) struct GridBuilder {
    grid: Option<Grid>,
    layout: PlanLayout,
    supplies: Supplies,
    /// The row of arcs that is being gathered.
    row: ArcRowBuffer,
    tariffs: OrderTariffs,
    /// The flow of the starting orders on the last grid.
    start_flow: Buffer<i64>,
}

impl GridBuilder {
    /// Builds a grid whose source holds `source` units, which is the most that the plan can then buy. A `start` holds
    /// orders in units, which become a flow on the grid.
    pub fn build(
        &mut self,
        scoped: &ScopedPlan,
        source: i64,
        start: Option<&[i64]>,
        monitor: &Monitor,
    ) -> Result<Built<'_>, Halt> {
        let Self { grid, layout, supplies, row, tariffs, start_flow } = self;
        let plan = scoped.plan;

        layout.arrange(plan, monitor)?;
        let mut memory = GridMemory::for_vertices(layout.rows().saturating_mul(layout.columns()), monitor)?;
        let grid = empty_grid(grid, layout.rows(), layout.columns())?;
        let credit = scoped.loose_limits.map_or(0.0, |limits| limits.credit);
        let credit_carrier = i64::from(credit > 0.0);
        let largest = supplies.set(grid, layout, scoped, source.saturating_add(credit_carrier), monitor)?;

        let usual = supplies.taken / plan.periods() as i64;
        let mut constant = 0.0;
        for stage in 0..plan.stages() {
            let baselines = supplies.baselines(stage, plan.periods());
            let stock = StageStock { scoped, stage, row: layout.stock_row(stage), baselines };
            match stock.set_arcs(grid, row, monitor)? {
                StockArcs::Set { constant: of_stage } => constant += of_stage,
                StockArcs::OverCeiling { excess } => return Ok(Built::OverCeiling { excess }),
            }

            // The last column takes the leftovers, for nothing.
            row.reset(grid.columns(), 0, monitor)?;
            row.capacities[grid.columns() - 1] = UNLIMITED;
            let orders_of = |index| RowOrders { scoped, index, arcs: layout.order_arcs(plan, index), largest, usual };
            for feeder in plan.feeders(stage) {
                orders_of(feeder).add_linear_arcs(row, monitor)?;
            }
            row.write(grid, ArcKind::Down, stage)?;
            for feeder in plan.feeders(stage) {
                orders_of(feeder).set_rules_and_tariffs(grid, row, tariffs, &mut memory, monitor)?;
            }
        }

        let constant_rounding = plan.cells() as f64 * ROUNDING_PER_CELL * constant;
        if credit > 0.0 {
            charge_every_flow(grid, constant - credit)?;
            constant = 0.0;
        }
        if let Some(orders) = start {
            write_flow(grid, layout, plan, orders, start_flow, monitor)?;
        }
        let start = start.map(|_| &start_flow[..]);
        Ok(Built::Grid(PlanGrid { grid, start, constant, constant_rounding, layout }))
    }
}

/// Adds `amount` to the cost of every flow. The amount goes on the arc that takes what the source has left to the last
/// column, and that arc must carry at least one unit, which the source holds in addition.
///
/// The engine measures its gap on the grid's own objective, so penalties have to cancel there and not afterwards.
fn charge_every_flow(grid: &mut Grid, amount: f64) -> Result<(), Error> {
    let arc = ArcId::new(ArcKind::Forward, 0, grid.columns() - 2);
    grid.set_bounds(arc, 1, UNLIMITED)?;
    grid.set_tariffs(arc, Tariff::table(Tariff::tiers(amount, [(0, 0.0)].into_iter()), 1)?)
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

/// A plan's grid, with what is needed to turn its flows and costs into the plan's.
pub(crate) struct PlanGrid<'a> {
    pub grid: &'a Grid,
    /// The flow of the starting orders. It may break the grid's rules.
    pub start: Option<&'a [i64]>,
    /// The plan costs this much more than the grid's flow.
    pub constant: f64,
    /// The most by which rounding may have made the constant too high, also where it was charged with a credit.
    pub constant_rounding: f64,
    layout: &'a PlanLayout,
}

impl PlanGrid<'_> {
    /// Reads each order, by release, from a flow.
    pub fn read_orders(&self, plan: &Plan, flow: &[i64], orders: &mut [i64]) {
        for (row, orders) in orders.chunks_mut(plan.periods()).enumerate() {
            self.layout.order_arcs(plan, row).read(self.grid, flow, orders);
        }
    }
}
