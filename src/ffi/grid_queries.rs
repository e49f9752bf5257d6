//! The exports that read a grid.

use super::boundary::{HandleRef, code, output_value, write_all};
use super::constants::{GRIDFLOW_HAS_SINKS, GRIDFLOW_HAS_SOURCES};
use super::grid::{GridHandle, arc};
use crate::Terminals;
use crate::error::error;
use libc::c_char;

fn terminal_bits(row: Terminals) -> i32 {
    i32::from(row.sources) * GRIDFLOW_HAS_SOURCES + i32::from(row.sinks) * GRIDFLOW_HAS_SINKS
}

/// Returns the number of rows of a grid, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_rows(grid: *const GridHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).get_or(0, |grid| grid.rows() as i64) }
}

/// Returns the number of columns of a grid, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_columns(grid: *const GridHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).get_or(0, |grid| grid.columns() as i64) }
}

/// Returns the number of values in a flow of this grid, or 0 for NULL.
/// The flow on an arc is flow[(kind * rows + row) * columns + column]. The length covers every kind up to the last that
/// has an open arc, and at least the first two kinds. Fixing a setup does not change the length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_flow_length(grid: *const GridHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).get_or(0, |grid| grid.flow_length() as i64) }
}

/// Writes the supplies of all rows * columns vertices, row by row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_get_supplies(grid: *const GridHandle, supplies: *mut i64, length: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).query(|grid| write_all(grid.supplies(), supplies, length)) }
}

/// Writes an arc's lower bound and capacity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_get_bounds(
    grid: *const GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    lower: *mut i64,
    capacity: *mut i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(grid).query(|grid| {
            let lower = output_value(lower, "lower")?;
            let capacity = output_value(capacity, "capacity")?;
            (*lower, *capacity) = grid.bounds(arc(kind, row, column)?)?;
            Ok(())
        })
    }
}

/// Writes an arc's order rules: its minimum order and its multiple.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_get_order_rules(
    grid: *const GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    minimum: *mut i64,
    multiple: *mut i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(grid).query(|grid| {
            let minimum = output_value(minimum, "minimum")?;
            let multiple = output_value(multiple, "multiple")?;
            (*minimum, *multiple) = grid.order_rules(arc(kind, row, column)?)?;
            Ok(())
        })
    }
}

/// Writes how an arc's setup is fixed, as a GRIDFLOW_SETUP_ constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_get_setup_fixing(
    grid: *const GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    fixing: *mut i32,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(grid).query(|grid| {
            let fixing = output_value(fixing, "fixing")?;
            *fixing = grid.setup_fixing(arc(kind, row, column)?)? as i32;
            Ok(())
        })
    }
}

/// Writes the built-in cost of `flow` units on an arc, as it was set, whatever the arc's fixing. Returns
/// GRIDFLOW_ERROR_ORACLE if the oracle prices the arc.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_get_cost(
    grid: *const GridHandle,
    kind: i32,
    row: i64,
    column: i64,
    flow: i64,
    cost: *mut f64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        code(&HandleRef::new(grid).compute(|grid| {
            let value = grid.cost(arc(kind, row, column)?, flow)?;
            *output_value(cost, "cost")? = value.ok_or_else(|| error!(Oracle, "the oracle prices this arc"))?;
            Ok(())
        }))
    }
}

/// Classifies a grid's computational complexity without solving it, and writes GRIDFLOW_FIGURE_COUNT figures, indexed
/// by the GRIDFLOW_FIGURE_ constants. The figures describe the grid after it is trimmed and oriented. Up to 8 rows and
/// 4 capacities count as constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_complexity(grid: *const GridHandle, figures: *mut i64, length: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        code(&HandleRef::new(grid).compute(|grid| {
            let found = grid.complexity()?;
            // The values are in the order of the GRIDFLOW_FIGURE_ constants.
            let values = [
                found.class as usize,
                found.rows,
                found.columns,
                found.capacities,
                found.down_capacities,
                found.transposed.into(),
            ];
            write_all(values.into_iter().map(|value| value as i64), figures, length)
        }))
    }
}

/// Writes GRIDFLOW_HAS_SOURCES, GRIDFLOW_HAS_SINKS, their sum, or 0 for each row of the trimmed and oriented grid, from
/// the top. The number of those rows is the GRIDFLOW_FIGURE_ROWS figure of gridflow_grid_complexity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_terminal_rows(grid: *const GridHandle, terminals: *mut i32, length: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        code(&HandleRef::new(grid).compute(|grid| {
            let rows = grid.complexity()?.terminals;
            write_all(rows.into_iter().map(terminal_bits), terminals, length)
        }))
    }
}

/// Returns a sentence that says which condition decides the grid's complexity class, or an empty string after a
/// failure. The text is static.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_complexity_reason(grid: *const GridHandle) -> *const c_char {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).compute(|grid| Ok(grid.complexity()?.reason)).unwrap_or_default().as_ptr() }
}
