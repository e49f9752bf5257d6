//! The arcs along a stage's row. A forward arc carries the stock above its cell's baseline, and a backward arc the
//! backlog below it.

use super::arc_row::ArcRowBuffer;
use super::layout::StockRow;
use super::scope::ScopedPlan;
use super::stock_cost::StockCost;
use crate::Error;
use crate::model::{ArcId, ArcKind, Grid, UNLIMITED};
use crate::runtime::{Halt, Monitor};
use std::ops::Range;

/// What came of setting the arcs along a stage's row.
pub(super) enum StockArcs {
    /// The arcs are set. The stock costs `constant` at its baselines, which the arcs do not charge.
    Set { constant: f64 },
    /// Some cell's least stock is `excess` units above its ceiling.
    OverCeiling { excess: i64 },
}

/// Sets the bounds and the costs of the arcs along a stage's row, from each cell's limits and baseline.
pub(super) fn set_stock_arcs(
    grid: &mut Grid,
    arcs: &mut ArcRowBuffer,
    row: StockRow,
    scoped: &ScopedPlan,
    stage: usize,
    baselines: &[i64],
    monitor: &Monitor,
) -> Result<StockArcs, Halt> {
    let stock_cost = StockCost::of_stage(scoped, stage);
    arcs.reset(grid.columns() - 1, UNLIMITED, monitor)?;

    let mut constant = 0.0;
    let mut is_linear = true;
    for ((period, cell), &baseline) in scoped.cells_of(stage).enumerate().zip(baselines) {
        let column = row.column(period);
        let cost = stock_cost(period, cell);
        let room = if cell.ceiling == UNLIMITED { UNLIMITED } else { cell.ceiling.saturating_sub(baseline) };
        arcs.capacities[column] = room.max(0);
        arcs.prices[column] = cost.holding;
        constant += cost.at(baseline);
        is_linear &= cost.is_linear_above(baseline);

        if cell.allows_backlog {
            let backward = row.arc(ArcKind::Backward, period);
            grid.set_bounds(backward, (-room).max(0), UNLIMITED)?;
            cost.set_backward(grid, backward, baseline)?;
            open_backward_arcs(grid, row.row, row.columns_after(period))?;
        } else if room < 0 {
            return Ok(StockArcs::OverCeiling { excess: -room });
        }
        monitor.spend(8)?;
    }

    // A backlog from within the scope may stay open, to be paid from the leftovers.
    let periods_in_scope = scoped.periods_of(stage);
    if stage + 1 == scoped.plan.stages() && periods_in_scope < scoped.plan.periods() {
        open_backward_arcs(grid, row.row, row.column(periods_in_scope)..grid.columns() - 1)?;
    }

    // Writing the row gives every forward arc a linear cost, so costs that are not linear are set afterwards.
    arcs.write(grid, ArcKind::Forward, row.row)?;
    if !is_linear {
        for ((period, cell), &baseline) in scoped.cells_of(stage).enumerate().zip(baselines) {
            let cost = stock_cost(period, cell);
            if !cost.is_linear_above(baseline) {
                cost.set_forward(grid, row.arc(ArcKind::Forward, period), baseline)?;
            }
            monitor.spend(40)?;
        }
    }
    Ok(StockArcs::Set { constant })
}

/// Opens the backward arcs in these columns, with no limit and at no cost.
pub(super) fn open_backward_arcs(grid: &mut Grid, row: usize, mut columns: Range<usize>) -> Result<(), Error> {
    columns.try_for_each(|column| grid.set_bounds(ArcId::new(ArcKind::Backward, row, column), 0, UNLIMITED))
}
