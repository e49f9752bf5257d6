//! The constants of the C interface, and the exports that give the version and the names of statuses and codes.

#![allow(dead_code, reason = "most are here for the header; the core has enums with the same values")]

use libc::c_char;
use std::ffi::CStr;

/// This header's version, as major * 10000 + minor * 100 + patch.
pub const GRIDFLOW_VERSION: i32 = 10600;

/// The capacity of an arc that has no limit: INT64_MAX.
pub const GRIDFLOW_UNLIMITED: i64 = 9_223_372_036_854_775_807;
/// A value for `row` in the gridflow_grid_set_row_ calls, which stands for every row that has arcs of the given kind.
pub const GRIDFLOW_ALL_ROWS: i64 = -1;

/// Code: the call succeeded.
pub const GRIDFLOW_OK: i32 = 0;
/// Code: a handle, array or output pointer is null.
pub const GRIDFLOW_ERROR_NULL: i32 = 1;
/// Code: an array has the wrong length.
pub const GRIDFLOW_ERROR_LENGTH: i32 = 2;
/// Code: an arc, row, stage, item or resource lies outside the grid, plan or network.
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
/// Code: memory ran out outside a solve. A solve ends with the status GRIDFLOW_MEMORY_LIMIT instead.
pub const GRIDFLOW_ERROR_MEMORY: i32 = 9;
/// Code: the handle is in use by a call that has not returned.
pub const GRIDFLOW_ERROR_BUSY: i32 = 10;
/// Code: the flow or orders to be priced break a rule.
pub const GRIDFLOW_ERROR_VIOLATION: i32 = 11;
/// Code: the library has a fault. Nothing was written.
pub const GRIDFLOW_ERROR_INTERNAL: i32 = 12;

/// Arc kind: the arc at row r and column c runs (r, c) -> (r, c+1). In a new grid it is open and unlimited.
pub const GRIDFLOW_FORWARD: i32 = 0;
/// Arc kind: the arc at row r and column c runs (r, c) -> (r+1, c). In a new grid it is open and unlimited.
pub const GRIDFLOW_DOWN: i32 = 1;
/// Arc kind: the arc at row r and column c runs (r, c+1) -> (r, c). In a new grid it is closed.
pub const GRIDFLOW_BACKWARD: i32 = 2;
/// Arc kind: the arc at row r and column c runs (r+1, c) -> (r, c). In a new grid it is closed.
pub const GRIDFLOW_UP: i32 = 3;
/// Arc kind: the arc at row r and column c runs (r, c) -> (r+1, c+1). In a new grid it is closed.
pub const GRIDFLOW_DOWN_FORWARD: i32 = 4;
/// Arc kind: the arc at row r and column c runs (r, c+1) -> (r+1, c). In a new grid it is closed.
pub const GRIDFLOW_DOWN_BACKWARD: i32 = 5;

/// Fixing: the solve decides, and the arc's setup is paid if its flow is positive. Every setup is free at first.
pub const GRIDFLOW_SETUP_FREE: i32 = 0;
/// Fixing: the arc's setup is paid whatever its flow, and the flow is at least the minimum order.
pub const GRIDFLOW_SETUP_OPEN: i32 = 1;
/// Fixing: the arc's flow is 0, and its setup is not paid.
pub const GRIDFLOW_SETUP_CLOSED: i32 = 2;

/// Status: there has been no solve yet, or the last solve returned an error.
pub const GRIDFLOW_UNSOLVED: i32 = 0;
/// Status: the answer is proved optimal. The bound meets the objective, within 1e-9 relative, or within the rounding of
/// costs that cancel.
pub const GRIDFLOW_OPTIMAL: i32 = 1;
/// Status: no flow meets the supplies, bounds and rules.
pub const GRIDFLOW_INFEASIBLE: i32 = 2;
/// Status: the solve stopped at the gap that the caller allowed with gridflow_solver_set_gap. A plan can also end with
/// this status when no gap is set, where rounding leaves its proof short.
pub const GRIDFLOW_WITHIN_GAP: i32 = 3;
/// Status: the solve stopped at the time limit, with the best flow and bound so far.
pub const GRIDFLOW_TIME_LIMIT: i32 = 4;
/// Status: the solve stopped at the memory limit, with the best flow and bound so far.
pub const GRIDFLOW_MEMORY_LIMIT: i32 = 5;
/// Status: the cancel token or the progress callback stopped the solve, with the best flow and bound so far.
pub const GRIDFLOW_CANCELLED: i32 = 6;
/// Status: flow around a cycle of unlimited arcs lowers the cost without end.
pub const GRIDFLOW_UNBOUNDED: i32 = 7;
/// Status: no flow is cheaper than the cutoff that was given to gridflow_solver_set_cutoff.
pub const GRIDFLOW_CUTOFF: i32 = 8;
/// Status, for networks only: the search ended by itself, with the best orders that it found and a true bound. There
/// may be no orders, if it found none and could not prove that there are none.
pub const GRIDFLOW_UNPROVED: i32 = 9;

/// Method: the solver chooses the fastest exact method for the grid. This is the default.
pub const GRIDFLOW_METHOD_AUTOMATIC: i32 = 0;
/// Method: the solver runs Algorithm 1 of the paper by Ahmed, He, Li and Nemhauser, with no pruning. This method is a
/// reference, and is slow beyond a few rows.
pub const GRIDFLOW_METHOD_PAPER: i32 = 1;

/// Statistic: the most labels, which are the search's candidate values, in use at once. With two rows, the pieces of
/// the dynamic program are counted instead.
pub const GRIDFLOW_STATISTIC_LABELS: i32 = 0;
/// Statistic: the number of branch-and-bound nodes that were solved, not counting the root.
pub const GRIDFLOW_STATISTIC_NODES: i32 = 1;
/// Statistic: the number of calls of the oracle.
pub const GRIDFLOW_STATISTIC_ORACLE_CALLS: i32 = 2;
/// Statistic: the most memory that the solver held at once, in bytes.
pub const GRIDFLOW_STATISTIC_PEAK_BYTES: i32 = 3;
/// Statistic: 1 if the solve was given a starting flow or starting orders that it could not use, else 0.
pub const GRIDFLOW_STATISTIC_START_IGNORED: i32 = 4;
/// Statistic: the method that ended the solve, as a GRIDFLOW_ENDED_BY_ value. That method finished the proof, or was
/// running when the solve was stopped. A later library may end the same solve by another method, or give a value that
/// this header lacks.
pub const GRIDFLOW_STATISTIC_ENDED_BY: i32 = 5;

/// Method that ended a solve: none, since no search was needed or had begun, as when the bounds alone allow no flow.
pub const GRIDFLOW_ENDED_BY_NO_SEARCH: i32 = 0;
/// Method that ended a solve: the dual ascent, whose bound reached the cutoff.
pub const GRIDFLOW_ENDED_BY_DUAL_ASCENT: i32 = 1;
/// Method that ended a solve: the special case for one stage with setups and unit prices, whatever its bounds and
/// backlog.
pub const GRIDFLOW_ENDED_BY_ONE_STAGE: i32 = 2;
/// Method that ended a solve: the special case for serial stages with no limits.
pub const GRIDFLOW_ENDED_BY_SERIAL_RECURSION: i32 = 3;
/// Method that ended a solve: the dynamic program for any grid of two rows.
pub const GRIDFLOW_ENDED_BY_TWO_ROWS: i32 = 4;
/// Method that ended a solve: the linear relaxation.
pub const GRIDFLOW_ENDED_BY_RELAXATION: i32 = 5;
/// Method that ended a solve: the bound from message passing.
pub const GRIDFLOW_ENDED_BY_MESSAGE_PASSING: i32 = 6;
/// Method that ended a solve: the dynamic program on zones, for a few stages.
pub const GRIDFLOW_ENDED_BY_ZONES: i32 = 7;
/// Method that ended a solve: the sweep, which is Algorithm 1 of the paper by Ahmed, He, Li and Nemhauser.
pub const GRIDFLOW_ENDED_BY_SWEEP: i32 = 8;
/// Method that ended a solve: branch and bound.
pub const GRIDFLOW_ENDED_BY_BRANCHING: i32 = 9;
/// Method that ended a solve: the proof in exact arithmetic, for costs that cancel.
pub const GRIDFLOW_ENDED_BY_EXACT_PROOF: i32 = 10;

/// Complexity class: such grids are solvable in polynomial time, whatever the size of the quantities.
pub const GRIDFLOW_CLASS_POLYNOMIAL: i32 = 0;
/// Complexity class: such grids are NP-hard. Many of them are still solved quickly.
pub const GRIDFLOW_CLASS_NP_HARD: i32 = 1;
/// Complexity class: such grids are not known to be polynomial, nor to be NP-hard.
pub const GRIDFLOW_CLASS_OPEN: i32 = 2;
/// Complexity class: the grid has order rules, or costs that are not concave, which the classification does not cover.
pub const GRIDFLOW_CLASS_OUTSIDE_PAPER: i32 = 3;

/// Complexity figure: the grid's class, as a GRIDFLOW_CLASS_ value.
pub const GRIDFLOW_FIGURE_CLASS: i32 = 0;
/// Complexity figure: L, the number of rows after the grid is trimmed and oriented.
pub const GRIDFLOW_FIGURE_ROWS: i32 = 1;
/// Complexity figure: T, the number of columns after the grid is trimmed and oriented.
pub const GRIDFLOW_FIGURE_COLUMNS: i32 = 2;
/// Complexity figure: K, the number of distinct finite capacities and positive lower bounds of the open arcs.
pub const GRIDFLOW_FIGURE_CAPACITIES: i32 = 3;
/// Complexity figure: K1, the number of distinct finite capacities and positive lower bounds of the open arcs that run
/// between the oriented grid's rows.
pub const GRIDFLOW_FIGURE_DOWN_CAPACITIES: i32 = 4;
/// Complexity figure: 1 if the oriented grid's rows are the grid's own columns, else 0.
pub const GRIDFLOW_FIGURE_TRANSPOSED: i32 = 5;
/// The number of complexity figures that gridflow_grid_complexity writes.
pub const GRIDFLOW_FIGURE_COUNT: i32 = 6;

/// A bit that gridflow_grid_terminal_rows sets for a row that has a source.
pub const GRIDFLOW_HAS_SOURCES: i32 = 1;
/// A bit that gridflow_grid_terminal_rows sets for a row that has a sink.
pub const GRIDFLOW_HAS_SINKS: i32 = 2;

/// Part of an infeasible grid's cut: the vertices in the cut, each as row * columns + column.
pub const GRIDFLOW_CUT_VERTICES: i32 = 0;
/// Part of an infeasible grid's cut: the full arcs that enter the cut, each as its index in a flow.
pub const GRIDFLOW_CUT_ARCS: i32 = 1;

/// Plan field: the demand, which leaves the stage's stock in the period. Default 0.
pub const GRIDFLOW_FIELD_DEMAND: i32 = 0;
/// Plan field: the quantity of firm orders that arrives in the period, at no cost. Default 0.
pub const GRIDFLOW_FIELD_RECEIPTS: i32 = 1;
/// Plan field: the stock before the first period. The field takes one value, which may be negative. Default 0.
pub const GRIDFLOW_FIELD_OPENING_STOCK: i32 = 2;
/// Plan field: the whole periods that an order takes to arrive, by the period of its release. An order that is released
/// later must not arrive sooner. Default 0.
pub const GRIDFLOW_FIELD_LEAD_TIME: i32 = 3;
/// Plan field: a floor on the stock, which holds from the first period that a purchase can reach the stage. Default 0.
pub const GRIDFLOW_FIELD_SAFETY_STOCK: i32 = 4;
/// Plan field: a ceiling on the stock, except for stock that would be there with no orders. Default INFINITY.
pub const GRIDFLOW_FIELD_MAXIMUM_STOCK: i32 = 5;
/// Plan field: the largest order in the period, which is 0 on a closed day. Default INFINITY.
pub const GRIDFLOW_FIELD_CAPACITY: i32 = 6;
/// Plan field: the smallest order that is allowed, other than no order. Default 0.
pub const GRIDFLOW_FIELD_MINIMUM_ORDER: i32 = 7;
/// Plan field: every order is a multiple of this quantity. Default 0, which means that there is no such rule.
pub const GRIDFLOW_FIELD_ORDER_MULTIPLE: i32 = 8;
/// Plan field: the fixed cost of each order. Default 0.
pub const GRIDFLOW_FIELD_SETUP_COST: i32 = 9;
/// Plan field: the cost of each unit ordered, on top of any price breaks. Default 0.
pub const GRIDFLOW_FIELD_UNIT_COST: i32 = 10;
/// Plan field: the cost of each unit in stock at a period's end. Default 1.
pub const GRIDFLOW_FIELD_HOLDING_COST: i32 = 11;
/// Plan field, last stage only: the cost of each unit by which the stock is below its floor at a period's end. Default
/// INFINITY.
pub const GRIDFLOW_FIELD_BACKLOG_COST: i32 = 12;
/// Plan field: the quantity that one vehicle holds. Default INFINITY.
pub const GRIDFLOW_FIELD_VEHICLE_SIZE: i32 = 13;
/// Plan field: the cost of each vehicle that an order fills or partly fills. Default 0.
pub const GRIDFLOW_FIELD_VEHICLE_COST: i32 = 14;
/// Plan field, after the first stage: the quantity that one unit ordered at this stage takes from the stage before. The
/// field takes one value. Default 1.
pub const GRIDFLOW_FIELD_USAGE: i32 = 15;
/// Plan field: the cost of each unit by which the stock is under the safety stock at a period's end, from period 0.
/// Where the cost is finite, the safety stock may be used at that price, and the floor is 0. Default INFINITY.
pub const GRIDFLOW_FIELD_SAFETY_COST: i32 = 16;
/// Field of a network's resource, and not of a plan: the cost of each unit of load over the capacity. Default INFINITY,
/// which allows no overtime.
pub const GRIDFLOW_FIELD_OVERTIME_COST: i32 = 17;

/// Kind of price breaks: each unit of an order costs the price of the tier that the unit falls in.
pub const GRIDFLOW_BREAKS_INCREMENTAL: i32 = 0;
/// Kind of price breaks: all units of an order cost the price of the tier that the order reaches.
pub const GRIDFLOW_BREAKS_ALL_UNITS: i32 = 1;

/// Part of a plan's cost: the setup costs of the orders.
pub const GRIDFLOW_COST_SETUPS: i32 = 0;
/// Part of a plan's cost: the unit costs and price breaks of the units ordered.
pub const GRIDFLOW_COST_PURCHASES: i32 = 1;
/// Part of a plan's cost: the cost of the vehicles.
pub const GRIDFLOW_COST_VEHICLES: i32 = 2;
/// Part of a plan's cost: the cost of holding stock.
pub const GRIDFLOW_COST_HOLDING: i32 = 3;
/// Part of a plan's cost: the cost of stock that is lacking, at the backlog cost and at the safety cost.
pub const GRIDFLOW_COST_BACKLOG: i32 = 4;
/// The number of parts of a plan's cost.
pub const GRIDFLOW_COST_COUNT: i32 = 5;

/// Rule that makes a plan infeasible: no purchase can arrive in time.
pub const GRIDFLOW_RULE_LEAD_TIME: i32 = 0;
/// Rule that makes a plan infeasible: the capacities are too low, however early the orders are placed.
pub const GRIDFLOW_RULE_CAPACITY: i32 = 1;
/// Rule that makes a plan infeasible: the period in conflict could be met with a higher maximum stock.
pub const GRIDFLOW_RULE_MAXIMUM_STOCK: i32 = 2;
/// Rule that makes a plan infeasible: the period in conflict could be met without minimum orders and multiples.
pub const GRIDFLOW_RULE_ORDER_RULES: i32 = 3;
/// Rule that makes a network infeasible: a resource cannot carry the least load that the items put on it.
pub const GRIDFLOW_RULE_RESOURCE: i32 = 4;
/// Rule that makes a network infeasible: the rules cannot all be kept, and no single one has been shown to be the
/// cause.
pub const GRIDFLOW_RULE_COMBINATION: i32 = 5;

/// Figure of a resource's use in a period: the sum of the orders' loads.
pub const GRIDFLOW_USE_LOAD: i32 = 0;
/// Figure of a resource's use in a period: the part of the load that is over the capacity.
pub const GRIDFLOW_USE_OVERTIME: i32 = 1;
/// Figure of a resource's use in a period: the setup cost, if any order uses the resource.
pub const GRIDFLOW_USE_SETUP_COST: i32 = 2;
/// Figure of a resource's use in a period: the cost of the vehicles that the load starts.
pub const GRIDFLOW_USE_VEHICLE_COST: i32 = 3;
/// Figure of a resource's use in a period: the cost of the overtime.
pub const GRIDFLOW_USE_OVERTIME_COST: i32 = 4;
/// Figure of a resource's use in a period: an estimate, from the solve's bound, of what one more unit of capacity would
/// save. It is 0 for orders that were only priced.
pub const GRIDFLOW_USE_PRICE: i32 = 5;

/// Kind of exception: the stock is below 0. The amount is the demand that waits.
pub const GRIDFLOW_EXCEPTION_LATE_DEMAND: i32 = 0;
/// Kind of exception: the stock on hand is below the safety stock. Late demand does not add to the amount.
pub const GRIDFLOW_EXCEPTION_UNDER_SAFETY_STOCK: i32 = 1;
/// Kind of exception: the stock is above the maximum, and above what would be there with no orders.
pub const GRIDFLOW_EXCEPTION_OVER_MAXIMUM: i32 = 2;

/// Selects the last solve's orders, or those of the plan that was selected from a catalogue run.
pub const GRIDFLOW_ORDERS_SOLVED: i32 = 0;
/// Selects the orders that were last given to gridflow_plan_price or gridflow_network_price.
pub const GRIDFLOW_ORDERS_PRICED: i32 = 1;

/// Returns the version of the library that is running, in the form of GRIDFLOW_VERSION. A program works with any later
/// library than its header's.
#[unsafe(no_mangle)]
pub extern "C" fn gridflow_version() -> i32 {
    GRIDFLOW_VERSION
}

/// Returns a status in words, such as "time limit". The text is static.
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
        c"unproved",
    ];
    name_of(&names, status)
}

/// Returns an error code in words, such as "wrong length". The text is static.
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

/// The name at index `code` of `names`, or "unknown" if there is none.
fn name_of(names: &[&'static CStr], code: i32) -> *const c_char {
    usize::try_from(code).ok().and_then(|code| names.get(code)).unwrap_or(&c"unknown").as_ptr()
}
