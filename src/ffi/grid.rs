//! The exports that make, change and free a grid.

use super::boundary::{Handle, HandleRef, create, index, input, opaque, size};
use super::constants::{GRIDFLOW_ALL_ROWS, GRIDFLOW_SETUP_CLOSED, GRIDFLOW_SETUP_FREE, GRIDFLOW_SETUP_OPEN};
use crate::error::{error, require};
use crate::runtime::TryClone;
use crate::{ArcId, ArcKind, Error, Grid, SetupFixing};
use libc::c_char;
use std::ops::Range;

/// A flow problem: a supply at each vertex, and bounds and a cost on each arc.
pub struct GridHandle(Handle<Grid>);
opaque!(GridHandle, Grid);

fn arc_kind(kind: i32) -> Result<ArcKind, Error> {
    let known = usize::try_from(kind).ok().and_then(|kind| ArcKind::ALL.get(kind));
    known.copied().ok_or_else(|| error!(Value, "the arc kind is {kind}, but must be from 0 to 5"))
}

/// The arc that C names by a kind, a row and a column. Whether the arc fits in a grid is left for the grid to check.
pub(super) fn arc(kind: i32, row: i64, column: i64) -> Result<ArcId, Error> {
    let kind = arc_kind(kind)?;
    require!(
        row >= 0 && column >= 0,
        Outside,
        "{kind} arc ({row}, {column}) is outside the grid: rows and columns count from 0"
    );
    Ok(ArcId::new(kind, index(row, "row")?, index(column, "column")?))
}

/// The fixing that C gives for an arc. The arc goes into the error's message.
fn setup_fixing(arc: ArcId, fixing: i32) -> Result<SetupFixing, Error> {
    match fixing {
        GRIDFLOW_SETUP_FREE => Ok(SetupFixing::Free),
        GRIDFLOW_SETUP_OPEN => Ok(SetupFixing::Open),
        GRIDFLOW_SETUP_CLOSED => Ok(SetupFixing::Closed),
        _ => Err(error!(Value, "{arc}: the fixing is {fixing}, but must be from 0 to 2")),
    }
}

/// The rows that a bulk setter's `row` argument stands for: one row, or all that have arcs of the kind.
fn rows_of(grid: &Grid, kind: ArcKind, row: i64) -> Result<Range<usize>, Error> {
    if row == GRIDFLOW_ALL_ROWS {
        let (rows, _) = grid.extent(kind);
        return Ok(0..rows);
    }
    let row = index(row, "row")?;
    Ok(row..row.saturating_add(1))
}

/// Makes a grid of 1 x 1 up to 100,000,000 vertices, and writes its handle to *out. The grid has no supplies, its
/// forward and down arcs are open and unlimited, and the oracle prices them. After a failure, *out is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_new(rows: i64, columns: i64, out: *mut *mut GridHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { create(out, || Grid::new(size(rows, "rows")?, size(columns, "columns")?)) }
}

/// Makes an independent copy of a grid, and writes the copy's handle to *out. After a failure, *out is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_copy(grid: *const GridHandle, out: *mut *mut GridHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { create(out, || HandleRef::new(grid).read("grid", |grid| Ok(grid.try_clone()?))) }
}

/// Frees a grid. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_free(grid: *mut GridHandle) {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).free() }
}

/// Returns the error message of the last call that changed the grid, or tried to. The text is empty if that call
/// succeeded, and lasts until the next such call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_error(grid: *const GridHandle) -> *const c_char {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).message() }
}

/// Sets the supplies of all rows * columns vertices, row by row. A positive supply makes a source, and a negative one a
/// sink. The supplies must sum to 0 by the time of a solve, and the positive ones to at most 2^53.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_supplies(grid: *mut GridHandle, supplies: *const i64, count: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).change(|grid| grid.set_supplies(input(supplies, count, "supplies")?)) }
}

/// Sets an arc's bounds, with 0 <= lower <= capacity. Capacity 0 closes the arc, and GRIDFLOW_UNLIMITED
/// lifts its limit. Only one diagonal of a cell may be open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_bounds(
    grid: *mut GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    lower: i64,
    capacity: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).change(|grid| grid.set_bounds(arc(kind, row, column)?, lower, capacity)) }
}

/// Allows only flows on an arc that are 0 or at least `minimum`, and are a multiple of `multiple` (1 or more). A solve
/// refuses such rules on an arc that lies on a directed cycle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_order_rules(
    grid: *mut GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    minimum: i64,
    multiple: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).change(|grid| grid.set_order_rules(arc(kind, row, column)?, minimum, multiple)) }
}

/// Fixes an arc's setup with GRIDFLOW_SETUP_OPEN or GRIDFLOW_SETUP_CLOSED, or frees it with GRIDFLOW_SETUP_FREE. The
/// objective, the bound and the cutoff all count an open setup. The fixing holds whatever bounds, order rules and cost
/// the arc gets later, and the getters still give those as they were set.
/// The setup of a piecewise cost is `fixed[0]`. The oracle's costs stay as they are, so an oracle must itself charge
/// for an open setup at flow 0. If a fixing leaves its arc no flow, a solve's status is GRIDFLOW_INFEASIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_setup_fixing(
    grid: *mut GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    fixing: i32,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(grid).change(|grid| {
            let arc = arc(kind, row, column)?;
            grid.set_setup_fixing(arc, setup_fixing(arc, fixing)?)
        })
    }
}

/// Gives an arc a setup and a unit price: a flow x > 0 costs setup + unit * x. Like every built-in cost, the cost is 0
/// at flow 0. The setup must not be negative, but prices may be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_linear_cost(
    grid: *mut GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    setup: f64,
    unit: f64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).change(|grid| grid.set_linear_cost(arc(kind, row, column)?, setup, unit)) }
}

/// Gives an arc incremental discounts in `count` tiers: a flow x > 0 costs setup, plus each unit at the price of the
/// tier that it falls in. Tier k begins after `starts[k]` units; `starts[0]` is 0, and prices must not rise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_tiered_cost(
    grid: *mut GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    setup: f64,
    starts: *const i64,
    prices: *const f64,
    count: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(grid).change(|grid| {
            let arc = arc(kind, row, column)?;
            let starts = input(starts, count, "starts")?;
            let prices = input(prices, count, "prices")?;
            grid.set_tiered_cost(arc, setup, starts, prices)
        })
    }
}

/// Gives an arc a power cost, with scale >= 0 and 0 < power <= 1.
/// A flow x > 0 costs setup + unit * x + scale * x^power.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_power_cost(
    grid: *mut GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    setup: f64,
    unit: f64,
    scale: f64,
    power: f64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(grid).change(|grid| grid.set_power_cost(arc(kind, row, column)?, setup, unit, scale, power))
    }
}

/// Gives an arc a piecewise linear cost of `count` pieces: a flow x > 0 costs `fixed[k] + prices[k] * x`, for the last
/// k with `starts[k] <= x`; `starts[0]` is 0. The cost may jump and need not be concave, so it can state all-units
/// discounts, overtime, or a cost for each vehicle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_piecewise_cost(
    grid: *mut GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    starts: *const i64,
    fixed: *const f64,
    prices: *const f64,
    count: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(grid).change(|grid| {
            let starts = input(starts, count, "starts")?;
            let fixed = input(fixed, count, "fixed")?;
            let arc = arc(kind, row, column)?;
            let prices = input(prices, count, "prices")?;
            grid.set_piecewise_cost(arc, starts, fixed, prices)
        })
    }
}

/// Has the oracle price an arc, in place of any built-in cost. The oracle's cost on the arc must be concave.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_oracle_cost(grid: *mut GridHandle, kind: i32, row: i64, column: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).change(|grid| grid.set_oracle_cost(arc(kind, row, column)?, &[])) }
}

/// Has the oracle price an arc, with a cost that is concave except at `breaks`. Each break is the first flow of a new
/// concave stretch. The breaks must be positive, and in rising order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_oracle_breaks(
    grid: *mut GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    breaks: *const i64,
    count: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(grid)
            .change(|grid| grid.set_oracle_cost(arc(kind, row, column)?, input(breaks, count, "breaks")?))
    }
}

/// Has the oracle price an arc, with no promise about the shape of the cost. The oracle is then asked for every
/// feasible flow on the arc.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_oracle_shapeless(
    grid: *mut GridHandle,
    kind: i32,
    row: i64,
    column: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).change(|grid| grid.set_shapeless_oracle_cost(arc(kind, row, column)?)) }
}

/// Sets the bounds of all arcs of one kind in a row, or in GRIDFLOW_ALL_ROWS, row by row. Each array has one value for
/// each arc: `columns` to a row for down and up arcs, and one fewer for the other kinds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_row_bounds(
    grid: *mut GridHandle,
    kind: i32,
    row: i64,
    lowers: *const i64,
    capacities: *const i64,
    count: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(grid).change(|grid| {
            let kind = arc_kind(kind)?;
            let rows = rows_of(grid, kind, row)?;
            grid.set_row_bounds(kind, rows, input(lowers, count, "lowers")?, input(capacities, count, "capacities")?)
        })
    }
}

/// Sets the setups and unit prices of all arcs of one kind in a row, or in GRIDFLOW_ALL_ROWS, row by row. Each array
/// has one value for each arc: `columns` to a row for down and up arcs, and one fewer for the other kinds. This call
/// allocates memory only the first time that a kind gets a built-in cost, the first time that it gets a setup other
/// than 0, and the first time that it gets a unit price other than 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_set_row_linear_costs(
    grid: *mut GridHandle,
    kind: i32,
    row: i64,
    setups: *const f64,
    units: *const f64,
    count: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(grid).change(|grid| {
            let kind = arc_kind(kind)?;
            let rows = rows_of(grid, kind, row)?;
            grid.set_row_linear_costs(kind, rows, input(setups, count, "setups")?, input(units, count, "units")?)
        })
    }
}
