//! The checks before a solve starts, and before its answer is handed out.

use crate::error::{Grouped, error, require};
use crate::faces::{ArcCosts, Priced};
use crate::model::{Grid, Layout, MAX_QUANTITY};
use crate::tolerance::{BOUND_MARGIN, SAMPLE_ROUNDING};
use crate::{Error, ErrorKind};

/// Refuses a grid whose supplies do not balance.
#[inline]
pub(super) fn check_supplies(layout: &Layout) -> Result<(), Error> {
    let supply = Grouped(layout.total_supply.into());
    let demand = Grouped(layout.total_demand.into());
    require!(
        layout.total_supply == layout.total_demand,
        Unbalanced,
        "the supplies sum to {}, not 0: the sources give {supply} and the sinks take {demand}",
        supply.0 - demand.0
    );
    Ok(())
}

/// Refuses a grid whose lower bounds sum to more than [`MAX_QUANTITY`].
#[inline]
pub(super) fn check_lower_bounds(layout: &Layout) -> Result<(), Error> {
    require!(layout.total_lower <= MAX_QUANTITY, TooLarge, "the lower bounds sum to over 2^53");
    Ok(())
}

/// Checks the solver's own flow against the grid, just as a caller's would be.
#[inline]
pub(super) fn check_flow(grid: &Grid, flow: &[i64]) -> Result<(), Error> {
    grid.check_flow(flow).map_err(|fault| match fault.kind() {
        ErrorKind::TooLarge => error!(TooLarge, "in the best flow, {fault}"),
        _ => error!(Internal, "the solver's own flow is wrong, which is a fault in gridflow: {fault}"),
    })
}

/// The highest bound that may be reported with a flow that costs `objective`. Neither the solver's rounding nor that of
/// the sampled costs can have put such a bound above the optimum.
#[inline]
pub(super) fn highest_safe_bound(objective: f64, priced: Option<Priced>, costs: &ArcCosts) -> f64 {
    let sampled_gross = match priced {
        Some(best) if costs.samples_taken > 0 => best.gross,
        _ => 0.0,
    };
    objective - BOUND_MARGIN * objective.abs() - SAMPLE_ROUNDING * sampled_gross
}

#[cfg(test)]
mod tests;
