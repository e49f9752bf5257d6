//! Reading a grid.

use super::boundary::{HandleRef, code, output_value, write_all};
use super::constants::{GRIDFLOW_HAS_SINKS, GRIDFLOW_HAS_SOURCES};
use super::grid::{GridHandle, arc};
use crate::Terminals;
use crate::error::error;
use libc::c_char;

fn terminal_bits(row: Terminals) -> i32 {
    i32::from(row.sources) * GRIDFLOW_HAS_SOURCES + i32::from(row.sinks) * GRIDFLOW_HAS_SINKS
}

/// The number of rows, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_rows(grid: *const GridHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).get_or(0, |grid| grid.rows() as i64) }
}

/// The number of columns, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_columns(grid: *const GridHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).get_or(0, |grid| grid.columns() as i64) }
}

/// The length of a flow, or 0 for NULL. The flow on an arc is flow[(kind * rows + row) * columns + column].
/// The length covers every kind up to the last that is open, and at least the first two.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_flow_length(grid: *const GridHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).get_or(0, |grid| grid.flow_length() as i64) }
}

/// Writes the rows * columns supplies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_get_supplies(grid: *const GridHandle, supplies: *mut i64, length: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).query(|grid| write_all(grid.supplies(), supplies, length)) }
}

/// Writes an arc's bounds.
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

/// Writes an arc's order rules.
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

/// Writes the built-in cost of `flow` units on an arc. Returns GRIDFLOW_ERROR_ORACLE if the oracle prices it.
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

/// Classifies a grid without solving it, and writes GRIDFLOW_FIGURE_COUNT figures, indexed by GRIDFLOW_FIGURE_.
/// They describe the grid after it is trimmed and oriented. Up to 8 rows and 4 capacities count as constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_complexity(grid: *const GridHandle, figures: *mut i64, length: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        code(&HandleRef::new(grid).compute(|grid| {
            let found = grid.complexity()?;
            // In the order of the GRIDFLOW_FIGURE_ constants.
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

/// For each of the L oriented rows, from the top, writes GRIDFLOW_HAS_SOURCES, GRIDFLOW_HAS_SINKS, their sum, or 0.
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

/// A sentence that says which condition decides the grid's class, or an empty one after a failure. The text is static.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_grid_complexity_reason(grid: *const GridHandle) -> *const c_char {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(grid).compute(|grid| Ok(grid.complexity()?.reason)).unwrap_or_default().as_ptr() }
}
