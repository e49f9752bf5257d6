//! The arcs along a stage's row. A forward arc carries the stock above its cell's level, and a backward arc the
//! backlog below it.

use super::arc_row::ArcRow;
use super::layout::PlanLayout;
use super::scope::ScopedPlan;
use super::stock_cost::StockCost;
use crate::model::{ArcId, ArcKind, Grid, UNLIMITED};
use crate::runtime::{Halt, Watch};

pub(super) enum StockArcs {
    /// The stock costs this much at its levels, which the arcs do not charge.
    Set { constant: f64 },
    /// Some cell's least stock is this far above its ceiling.
    OverCeiling { excess: i64 },
}

pub(super) fn set_stock_arcs(
    grid: &mut Grid,
    arcs: &mut ArcRow,
    layout: &PlanLayout,
    scoped: &ScopedPlan,
    stage: usize,
    levels: &[i64],
    watch: &Watch,
) -> Result<StockArcs, Halt> {
    let (row, first_column) = layout.first_vertex(stage);
    let stock_cost = StockCost::of_stage(scoped, stage);
    arcs.reset(grid.columns() - 1, UNLIMITED, watch)?;

    let mut constant = 0.0;
    let mut is_linear = true;
    for ((period, cell), &level) in scoped.cells_of(stage).enumerate().zip(levels) {
        let column = first_column + period;
        let cost = stock_cost(period, cell);
        let room = if cell.ceiling == UNLIMITED { UNLIMITED } else { cell.ceiling.saturating_sub(level) };
        arcs.capacities[column] = room.max(0);
        arcs.prices[column] = cost.holding;
        constant += cost.at(level);
        is_linear &= cost.is_linear_above(level);

        if cell.allows_backlog {
            let backward = ArcId::new(ArcKind::Backward, row, column);
            grid.set_bounds(backward, (-room).max(0), UNLIMITED)?;
            cost.set_backward(grid, backward, level)?;
        } else if room < 0 {
            return Ok(StockArcs::OverCeiling { excess: -room });
        }
        watch.spend(8)?;
    }

    // A backlog from within the scope may stay open, to be paid from the leftovers.
    let periods_in_scope = scoped.periods_of(stage);
    if stage + 1 == scoped.plan.stages() && periods_in_scope < scoped.plan.periods() {
        for column in first_column + periods_in_scope..grid.columns() - 1 {
            grid.set_bounds(ArcId::new(ArcKind::Backward, row, column), 0, UNLIMITED)?;
        }
    }

    // The row gives every forward arc a linear cost, so the others are set after it.
    arcs.write(grid, ArcKind::Forward, row)?;
    if !is_linear {
        for ((period, cell), &level) in scoped.cells_of(stage).enumerate().zip(levels) {
            let cost = stock_cost(period, cell);
            if !cost.is_linear_above(level) {
                cost.set_forward(grid, ArcId::new(ArcKind::Forward, row, first_column + period), level)?;
            }
            watch.spend(40)?;
        }
    }
    Ok(StockArcs::Set { constant })
}
