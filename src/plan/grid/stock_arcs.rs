//! The arcs along a stage's row. A forward arc carries the stock above its cell's baseline, and a backward arc what the
//! stock lacks to the baseline.

use super::arc_row::ArcRowBuffer;
use super::layout::StockRow;
use super::loose_limits::LooseCell;
use super::scope::ScopedPlan;
use super::stock_cost::StockCost;
use crate::Error;
use crate::math::Interval;
use crate::model::{ArcId, ArcKind, Grid, UNLIMITED};
use crate::plan::model::Field;
use crate::runtime::{Halt, Monitor};
use std::ops::Range;

/// What came of setting the arcs along a stage's row.
pub(super) enum StockArcs {
    /// The arcs are set. The stock costs `constant` at its baselines, which the arcs do not charge.
    Set { constant: f64 },
    /// Some cell's least stock is `excess` units above its ceiling.
    OverCeiling { excess: i64 },
}

/// One stage's stock, with its place in the grid.
pub(super) struct StageStock<'a> {
    pub scoped: &'a ScopedPlan<'a>,
    pub stage: usize,
    pub row: StockRow<'a>,
    /// The baseline of each of the stage's cells.
    pub baselines: &'a [i64],
}

impl StageStock<'_> {
    /// Sets the bounds and the costs of the arcs along the stage's row, from each cell's limits and baseline.
    #[inline]
    pub fn set_arcs(&self, grid: &mut Grid, arcs: &mut ArcRowBuffer, monitor: &Monitor) -> Result<StockArcs, Halt> {
        let Self { scoped, stage, row, .. } = *self;
        // A backlog from within the scope may stay open, to be paid from the leftovers.
        let periods_in_scope = scoped.periods_of(stage);
        if stage + 1 == scoped.plan.stages() && periods_in_scope < scoped.plan.periods() {
            open_backward_arcs(grid, row.row, row.column(periods_in_scope)..grid.columns() - 1)?;
        }

        arcs.reset(grid.columns() - 1, UNLIMITED, monitor)?;
        if scoped.pays_only_holding(stage) {
            self.set_holding_arcs(grid, arcs, monitor)
        } else {
            arcs.write(grid, ArcKind::Forward, row.row)?;
            self.set_arcs_from_hinges(grid, monitor)
        }
    }

    /// Sets the arcs of a stock that pays only holding, in bulk. Most stages are of this kind.
    #[inline]
    fn set_holding_arcs(&self, grid: &mut Grid, arcs: &mut ArcRowBuffer, monitor: &Monitor) -> Result<StockArcs, Halt> {
        let Self { scoped, stage, row, baselines } = *self;
        let holding_cost = scoped.plan.rows[stage].series(Field::HoldingCost);
        let one_unit = scoped.counting_of(stage).unit.quantity(1);

        let mut constant = 0.0;
        for ((period, cell), &baseline) in scoped.cells_of(stage).enumerate().zip(baselines) {
            if baseline > cell.ceiling {
                return Ok(StockArcs::OverCeiling { excess: baseline - cell.ceiling });
            }
            let column = row.column(period);
            let holding = holding_cost.at(period) * one_unit;
            arcs.capacities[column] = room_under(cell.ceiling, baseline);
            arcs.prices[column] = holding;
            constant += holding * baseline.max(0) as f64;
            monitor.spend(8)?;
        }
        arcs.write(grid, ArcKind::Forward, row.row)?;
        Ok(StockArcs::Set { constant })
    }

    /// Sets the arcs of a stock with any costs, cell by cell.
    fn set_arcs_from_hinges(&self, grid: &mut Grid, monitor: &Monitor) -> Result<StockArcs, Halt> {
        let Self { scoped, stage, row, baselines } = *self;
        let mut constant = 0.0;
        for ((period, cost), &baseline) in StockCost::of_stage(scoped, stage).enumerate().zip(baselines) {
            let Interval { lo, hi } = cost.allowed;
            if baseline > hi {
                return Ok(StockArcs::OverCeiling { excess: baseline - hi });
            }
            constant += cost.at(baseline);

            let forward = row.arc(ArcKind::Forward, period);
            let room = room_under(hi, baseline);
            grid.set_bounds(forward, 0, room)?;
            cost.set_arc(grid, forward, baseline, 1, room)?;

            // A baseline above the cheapest stock is there even with no orders, so nothing need fall below it.
            if baseline > lo && baseline == cost.cheapest() {
                let backward = row.arc(ArcKind::Backward, period);
                let depth = if lo == LooseCell::NO_FLOOR { UNLIMITED } else { baseline - lo };
                grid.set_bounds(backward, 0, depth)?;
                cost.set_arc(grid, backward, baseline, -1, depth)?;
                open_backward_arcs(grid, row.row, row.columns_after(period))?;
            }
            monitor.spend(150)?;
        }
        Ok(StockArcs::Set { constant })
    }
}

/// The number of units by which a stock may rise above its baseline.
#[inline]
fn room_under(ceiling: i64, baseline: i64) -> i64 {
    if ceiling == UNLIMITED { UNLIMITED } else { ceiling.saturating_sub(baseline) }
}

/// Opens the backward arcs in these columns, with no limit and at no cost.
fn open_backward_arcs(grid: &mut Grid, row: usize, mut columns: Range<usize>) -> Result<(), Error> {
    columns.try_for_each(|column| grid.set_bounds(ArcId::new(ArcKind::Backward, row, column), 0, UNLIMITED))
}
