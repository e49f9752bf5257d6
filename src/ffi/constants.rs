//! The interface's constants, and the calls that name them.

#![allow(dead_code, reason = "most are here for the header; the core has enums with the same values")]

use libc::c_char;
use std::ffi::CStr;

/// This header's version, as major * 10000 + minor * 100 + patch.
pub const GRIDFLOW_VERSION: i32 = 10100;

/// The capacity of an arc that has no limit: INT64_MAX.
pub const GRIDFLOW_UNLIMITED: i64 = 9_223_372_036_854_775_807;
/// In a bulk setter, in place of a row: every row that has arcs of the kind.
pub const GRIDFLOW_ALL_ROWS: i64 = -1;

/// Code: the call succeeded.
pub const GRIDFLOW_OK: i32 = 0;
/// Code: a handle, array or output pointer is null.
pub const GRIDFLOW_ERROR_NULL: i32 = 1;
/// Code: an array has the wrong length.
pub const GRIDFLOW_ERROR_LENGTH: i32 = 2;
/// Code: an arc, row or stage lies outside the grid or plan.
pub const GRIDFLOW_ERROR_OUTSIDE: i32 = 3;
/// Code: a number is NaN, has the wrong sign, or breaks another rule of the call.
pub const GRIDFLOW_ERROR_VALUE: i32 = 4;
/// Code: the supplies do not sum to 0.
pub const GRIDFLOW_ERROR_UNBALANCED: i32 = 5;
/// Code: a size, quantity or cost is past the library's limits.
pub const GRIDFLOW_ERROR_TOO_LARGE: i32 = 6;
/// Code: a cost that has to be concave is not.
pub const GRIDFLOW_ERROR_NOT_CONCAVE: i32 = 7;
/// Code: the oracle failed, or gave a cost that is not finite.
pub const GRIDFLOW_ERROR_ORACLE: i32 = 8;
/// Code: memory ran out outside a solve. In a solve that is a status.
pub const GRIDFLOW_ERROR_MEMORY: i32 = 9;
/// Code: the handle is in use by a call that has not returned.
pub const GRIDFLOW_ERROR_BUSY: i32 = 10;
/// Code: the flow or orders to be priced break a rule.
pub const GRIDFLOW_ERROR_VIOLATION: i32 = 11;
/// Code: a fault in the library. Nothing was written.
pub const GRIDFLOW_ERROR_INTERNAL: i32 = 12;

/// Arc kind: (r, c) -> (r, c+1). Open and unlimited at first.
pub const GRIDFLOW_FORWARD: i32 = 0;
/// Arc kind: (r, c) -> (r+1, c). Open and unlimited at first.
pub const GRIDFLOW_DOWN: i32 = 1;
/// Arc kind: (r, c+1) -> (r, c). Closed at first.
pub const GRIDFLOW_BACKWARD: i32 = 2;
/// Arc kind: (r+1, c) -> (r, c). Closed at first.
pub const GRIDFLOW_UP: i32 = 3;
/// Arc kind: (r, c) -> (r+1, c+1). Closed at first.
pub const GRIDFLOW_DOWN_FORWARD: i32 = 4;
/// Arc kind: (r, c+1) -> (r+1, c). Closed at first.
pub const GRIDFLOW_DOWN_BACKWARD: i32 = 5;

/// Status: no solve yet, or the last one returned an error.
pub const GRIDFLOW_UNSOLVED: i32 = 0;
/// Status: the bound meets the objective, within 1e-9 relative, or within the rounding of costs that cancel.
pub const GRIDFLOW_OPTIMAL: i32 = 1;
/// Status: no flow meets the supplies, bounds and rules.
pub const GRIDFLOW_INFEASIBLE: i32 = 2;
/// Status: stopped at the gap that the caller allowed.
pub const GRIDFLOW_WITHIN_GAP: i32 = 3;
/// Status: stopped at the time limit, with the best flow and bound so far.
pub const GRIDFLOW_TIME_LIMIT: i32 = 4;
/// Status: stopped at the memory limit, likewise.
pub const GRIDFLOW_MEMORY_LIMIT: i32 = 5;
/// Status: stopped by the cancel token or the progress callback, likewise.
pub const GRIDFLOW_CANCELLED: i32 = 6;
/// Status: an unlimited cycle lowers the cost without end.
pub const GRIDFLOW_UNBOUNDED: i32 = 7;
/// Status: no flow is cheaper than the caller's cutoff.
pub const GRIDFLOW_CUTOFF: i32 = 8;

/// Method: the fastest exact one for the grid. The default.
pub const GRIDFLOW_METHOD_AUTOMATIC: i32 = 0;
/// Method: the paper's Algorithm 1, unpruned. A reference, and slow beyond a few rows.
pub const GRIDFLOW_METHOD_PAPER: i32 = 1;

/// Statistic: the most labels in use at once. With two rows, the pieces of the dynamic program.
pub const GRIDFLOW_STATISTIC_LABELS: i32 = 0;
/// Statistic: the nodes that branching solved, not counting the root.
pub const GRIDFLOW_STATISTIC_NODES: i32 = 1;
/// Statistic: the calls of the oracle.
pub const GRIDFLOW_STATISTIC_ORACLE_CALLS: i32 = 2;
/// Statistic: the most memory that the solver held at once.
pub const GRIDFLOW_STATISTIC_PEAK_BYTES: i32 = 3;
/// Statistic: 1 if the solve was given a start that it could not use, else 0.
pub const GRIDFLOW_STATISTIC_START_IGNORED: i32 = 4;

/// Class: solvable in polynomial time, whatever the size of the quantities.
pub const GRIDFLOW_CLASS_POLYNOMIAL: i32 = 0;
/// Class: NP-hard. Many such grids are still solved quickly.
pub const GRIDFLOW_CLASS_NP_HARD: i32 = 1;
/// Class: neither is known.
pub const GRIDFLOW_CLASS_OPEN: i32 = 2;
/// Class: order rules, or costs that are not concave.
pub const GRIDFLOW_CLASS_OUTSIDE_PAPER: i32 = 3;

/// Complexity figure: a GRIDFLOW_CLASS_ value.
pub const GRIDFLOW_FIGURE_CLASS: i32 = 0;
/// Complexity figure: L, the rows after trimming and orienting.
pub const GRIDFLOW_FIGURE_ROWS: i32 = 1;
/// Complexity figure: T, the columns likewise.
pub const GRIDFLOW_FIGURE_COLUMNS: i32 = 2;
/// Complexity figure: K, the distinct finite capacities and positive lower bounds of the open arcs.
pub const GRIDFLOW_FIGURE_CAPACITIES: i32 = 3;
/// Complexity figure: K1, the same of the arcs between rows.
pub const GRIDFLOW_FIGURE_DOWN_CAPACITIES: i32 = 4;
/// Complexity figure: 1 if the oriented grid's rows are the grid's own columns, else 0.
pub const GRIDFLOW_FIGURE_TRANSPOSED: i32 = 5;
/// The number of complexity figures.
pub const GRIDFLOW_FIGURE_COUNT: i32 = 6;

/// Terminals bit: the row has a source.
pub const GRIDFLOW_HAS_SOURCES: i32 = 1;
/// Terminals bit: the row has a sink.
pub const GRIDFLOW_HAS_SINKS: i32 = 2;

/// Part of a cut: its vertices, each as row * columns + column.
pub const GRIDFLOW_CUT_VERTICES: i32 = 0;
/// Part of a cut: the full arcs that enter it, each as its index in a flow.
pub const GRIDFLOW_CUT_ARCS: i32 = 1;

/// Plan field: leaves this stage's stock. Default 0.
pub const GRIDFLOW_FIELD_DEMAND: i32 = 0;
/// Plan field: firm orders that arrive in this period, at no cost. Default 0.
pub const GRIDFLOW_FIELD_RECEIPTS: i32 = 1;
/// Plan field: one value, which may be negative. Default 0.
pub const GRIDFLOW_FIELD_OPENING_STOCK: i32 = 2;
/// Plan field: whole periods, by release. A later release must not arrive sooner. Default 0.
pub const GRIDFLOW_FIELD_LEAD_TIME: i32 = 3;
/// Plan field: a floor, from the first period that a purchase can reach the stage. Default 0.
pub const GRIDFLOW_FIELD_SAFETY_STOCK: i32 = 4;
/// Plan field: a ceiling, except for stock that would be there with no orders. Default INFINITY.
pub const GRIDFLOW_FIELD_MAXIMUM_STOCK: i32 = 5;
/// Plan field: the largest order; 0 on a closed day. Default INFINITY.
pub const GRIDFLOW_FIELD_CAPACITY: i32 = 6;
/// Plan field: the smallest order, other than none. Default 0.
pub const GRIDFLOW_FIELD_MINIMUM_ORDER: i32 = 7;
/// Plan field: orders are a multiple of this. Default 0, which means none.
pub const GRIDFLOW_FIELD_ORDER_MULTIPLE: i32 = 8;
/// Plan field: for each order. Default 0.
pub const GRIDFLOW_FIELD_SETUP_COST: i32 = 9;
/// Plan field: for each unit ordered, on top of any price breaks. Default 0.
pub const GRIDFLOW_FIELD_UNIT_COST: i32 = 10;
/// Plan field: for each unit in stock at a period's end. Default 1.
pub const GRIDFLOW_FIELD_HOLDING_COST: i32 = 11;
/// Plan field, last stage only: for each unit below the floor at a period's end. Default INFINITY.
pub const GRIDFLOW_FIELD_BACKLOG_COST: i32 = 12;
/// Plan field: what one vehicle holds. Default INFINITY.
pub const GRIDFLOW_FIELD_VEHICLE_SIZE: i32 = 13;
/// Plan field: for each vehicle started. Default 0.
pub const GRIDFLOW_FIELD_VEHICLE_COST: i32 = 14;
/// Plan field, after the first stage: one value, what one unit ordered here takes from the stage before. Default 1.
pub const GRIDFLOW_FIELD_USAGE: i32 = 15;

/// Price breaks: each unit at its own tier's price.
pub const GRIDFLOW_BREAKS_INCREMENTAL: i32 = 0;
/// Price breaks: all units at the price of the tier that the order reaches.
pub const GRIDFLOW_BREAKS_ALL_UNITS: i32 = 1;

/// Part of a plan's cost: setups.
pub const GRIDFLOW_COST_SETUPS: i32 = 0;
/// Part of a plan's cost: unit costs and price breaks.
pub const GRIDFLOW_COST_PURCHASES: i32 = 1;
/// Part of a plan's cost: vehicles.
pub const GRIDFLOW_COST_VEHICLES: i32 = 2;
/// Part of a plan's cost: holding.
pub const GRIDFLOW_COST_HOLDING: i32 = 3;
/// Part of a plan's cost: backlog.
pub const GRIDFLOW_COST_BACKLOG: i32 = 4;
/// The number of parts of a plan's cost.
pub const GRIDFLOW_COST_COUNT: i32 = 5;

/// Rule in a plan's way: no purchase can arrive in time.
pub const GRIDFLOW_RULE_LEAD_TIME: i32 = 0;
/// Rule in a plan's way: the capacities are too low, however early the orders.
pub const GRIDFLOW_RULE_CAPACITY: i32 = 1;
/// Rule in a plan's way: it could be met with a higher maximum stock.
pub const GRIDFLOW_RULE_MAXIMUM_STOCK: i32 = 2;
/// Rule in a plan's way: it could be met without minimum orders and multiples.
pub const GRIDFLOW_RULE_ORDER_RULES: i32 = 3;

/// Exception: the stock is below 0, by the demand that waits.
pub const GRIDFLOW_EXCEPTION_LATE_DEMAND: i32 = 0;
/// Exception: the stock on hand is below the safety stock. Late demand does not add to the amount.
pub const GRIDFLOW_EXCEPTION_UNDER_SAFETY_STOCK: i32 = 1;
/// Exception: the stock is above the maximum, and above what would be there with no orders.
pub const GRIDFLOW_EXCEPTION_OVER_MAXIMUM: i32 = 2;

/// Orders: those of the last solve, or of the plan that was selected from a catalogue run.
pub const GRIDFLOW_ORDERS_SOLVED: i32 = 0;
/// Orders: those that were last given to gridflow_plan_price.
pub const GRIDFLOW_ORDERS_PRICED: i32 = 1;

/// The version of the library that is running, in the form of GRIDFLOW_VERSION.
/// A program works with any later library than its header's.
#[unsafe(no_mangle)]
pub extern "C" fn gridflow_version() -> i32 {
    GRIDFLOW_VERSION
}

/// A status in words, such as "time limit". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn gridflow_status_name(status: i32) -> *const c_char {
    let names = [
        c"unsolved",
        c"optimal",
        c"infeasible",
        c"within gap",
        c"time limit",
        c"memory limit",
        c"cancelled",
        c"unbounded",
        c"cutoff",
    ];
    name_of(&names, status)
}

/// An error code in words, such as "wrong length". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn gridflow_error_name(code: i32) -> *const c_char {
    let names = [
        c"ok",
        c"null pointer",
        c"wrong length",
        c"outside the grid or plan",
        c"bad value",
        c"unbalanced supplies",
        c"too large",
        c"not concave",
        c"oracle failed",
        c"out of memory",
        c"handle in use",
        c"rule violated",
        c"internal fault",
    ];
    name_of(&names, code)
}

/// The name at `code`, or "unknown".
fn name_of(names: &[&'static CStr], code: i32) -> *const c_char {
    usize::try_from(code).ok().and_then(|code| names.get(code)).unwrap_or(&c"unknown").as_ptr()
}
