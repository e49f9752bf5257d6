/*
 * gridflow: the provably cheapest flow on a grid whose arc costs are concave.
 *
 * Build a grid (or, in a planner's terms, a plan or a network of many items), hand it to a solver, and get
 * the answer in your own buffer. This file lists the constants, then the types, and then the calls on grids,
 * solvers, results, cancel tokens, plans and networks.
 *
 * - Rows, columns, stages and periods count from 0.
 * - A call that can fail returns GRIDFLOW_OK or a GRIDFLOW_ERROR_ code, and a failed call leaves the grid,
 *   the plan, the network and your buffers as they were. Its message is kept on the handle that it took first,
 *   unless that handle is const.
 * - Every array comes with its length, and the library copies what it keeps. A pointer is valid or NULL,
 *   and NULL is an error unless the call says otherwise. `user_data` is never inspected.
 * - A handle may move between threads. Calls that take it as const may run at once, so solvers may share
 *   a grid, plan or network. Any other call needs it alone, and a callback that tries one gets
 *   GRIDFLOW_ERROR_BUSY.
 * - Callbacks run only on the calling thread. They must return: no longjmp, and no exception.
 *
 * Generated from src/ffi by `make header`.
 */

#ifndef GRIDFLOW_H
#define GRIDFLOW_H

#include <stdint.h>

/**
 * This header's version, as major * 10000 + minor * 100 + patch.
 */
#define GRIDFLOW_VERSION 10600

/**
 * The capacity of an arc that has no limit: INT64_MAX.
 */
#define GRIDFLOW_UNLIMITED 9223372036854775807

/**
 * A value for `row` in the gridflow_grid_set_row_ calls, which stands for every row that has arcs of the given kind.
 */
#define GRIDFLOW_ALL_ROWS -1

/**
 * Code: the call succeeded.
 */
#define GRIDFLOW_OK 0

/**
 * Code: a handle, array or output pointer is null.
 */
#define GRIDFLOW_ERROR_NULL 1

/**
 * Code: an array has the wrong length.
 */
#define GRIDFLOW_ERROR_LENGTH 2

/**
 * Code: an arc, row, stage, item or resource lies outside the grid, plan or network.
 */
#define GRIDFLOW_ERROR_OUTSIDE 3

/**
 * Code: a number is NaN, has the wrong sign, or breaks another rule of the call.
 */
#define GRIDFLOW_ERROR_VALUE 4

/**
 * Code: the supplies do not sum to 0.
 */
#define GRIDFLOW_ERROR_UNBALANCED 5

/**
 * Code: a size, quantity or cost is past the library's limits.
 */
#define GRIDFLOW_ERROR_TOO_LARGE 6

/**
 * Code: a cost that has to be concave is not.
 */
#define GRIDFLOW_ERROR_NOT_CONCAVE 7

/**
 * Code: the oracle failed, or gave a cost that is not finite.
 */
#define GRIDFLOW_ERROR_ORACLE 8

/**
 * Code: memory ran out outside a solve. A solve ends with the status GRIDFLOW_MEMORY_LIMIT instead.
 */
#define GRIDFLOW_ERROR_MEMORY 9

/**
 * Code: the handle is in use by a call that has not returned.
 */
#define GRIDFLOW_ERROR_BUSY 10

/**
 * Code: the flow or orders to be priced break a rule.
 */
#define GRIDFLOW_ERROR_VIOLATION 11

/**
 * Code: the library has a fault. Nothing was written.
 */
#define GRIDFLOW_ERROR_INTERNAL 12

/**
 * Arc kind: the arc at row r and column c runs (r, c) -> (r, c+1). In a new grid it is open and unlimited.
 */
#define GRIDFLOW_FORWARD 0

/**
 * Arc kind: the arc at row r and column c runs (r, c) -> (r+1, c). In a new grid it is open and unlimited.
 */
#define GRIDFLOW_DOWN 1

/**
 * Arc kind: the arc at row r and column c runs (r, c+1) -> (r, c). In a new grid it is closed.
 */
#define GRIDFLOW_BACKWARD 2

/**
 * Arc kind: the arc at row r and column c runs (r+1, c) -> (r, c). In a new grid it is closed.
 */
#define GRIDFLOW_UP 3

/**
 * Arc kind: the arc at row r and column c runs (r, c) -> (r+1, c+1). In a new grid it is closed.
 */
#define GRIDFLOW_DOWN_FORWARD 4

/**
 * Arc kind: the arc at row r and column c runs (r, c+1) -> (r+1, c). In a new grid it is closed.
 */
#define GRIDFLOW_DOWN_BACKWARD 5

/**
 * Fixing: the solve decides, and the arc's setup is paid if its flow is positive. Every setup is free at first.
 */
#define GRIDFLOW_SETUP_FREE 0

/**
 * Fixing: the arc's setup is paid whatever its flow, and the flow is at least the minimum order.
 */
#define GRIDFLOW_SETUP_OPEN 1

/**
 * Fixing: the arc's flow is 0, and its setup is not paid.
 */
#define GRIDFLOW_SETUP_CLOSED 2

/**
 * Status: there has been no solve yet, or the last solve returned an error.
 */
#define GRIDFLOW_UNSOLVED 0

/**
 * Status: the answer is proved optimal. The bound meets the objective, within 1e-9 relative, or within the rounding of
 * costs that cancel.
 */
#define GRIDFLOW_OPTIMAL 1

/**
 * Status: no flow meets the supplies, bounds and rules.
 */
#define GRIDFLOW_INFEASIBLE 2

/**
 * Status: the solve stopped at the gap that the caller allowed with gridflow_solver_set_gap. A plan can also end with
 * this status when no gap is set, where rounding leaves its proof short.
 */
#define GRIDFLOW_WITHIN_GAP 3

/**
 * Status: the solve stopped at the time limit, with the best flow and bound so far.
 */
#define GRIDFLOW_TIME_LIMIT 4

/**
 * Status: the solve stopped at the memory limit, with the best flow and bound so far.
 */
#define GRIDFLOW_MEMORY_LIMIT 5

/**
 * Status: the cancel token or the progress callback stopped the solve, with the best flow and bound so far.
 */
#define GRIDFLOW_CANCELLED 6

/**
 * Status: flow around a cycle of unlimited arcs lowers the cost without end.
 */
#define GRIDFLOW_UNBOUNDED 7

/**
 * Status: no flow is cheaper than the cutoff that was given to gridflow_solver_set_cutoff.
 */
#define GRIDFLOW_CUTOFF 8

/**
 * Status, for networks only: the search ended by itself, with the best orders that it found and a true bound. There
 * may be no orders, if it found none and could not prove that there are none.
 */
#define GRIDFLOW_UNPROVED 9

/**
 * Method: the solver chooses the fastest exact method for the grid. This is the default.
 */
#define GRIDFLOW_METHOD_AUTOMATIC 0

/**
 * Method: the solver runs Algorithm 1 of the paper by Ahmed, He, Li and Nemhauser, with no pruning. This method is a
 * reference, and is slow beyond a few rows.
 */
#define GRIDFLOW_METHOD_PAPER 1

/**
 * Statistic: the most labels, which are the search's candidate values, in use at once. With two rows, the pieces of
 * the dynamic program are counted instead.
 */
#define GRIDFLOW_STATISTIC_LABELS 0

/**
 * Statistic: the number of branch-and-bound nodes that were solved, not counting the root.
 */
#define GRIDFLOW_STATISTIC_NODES 1

/**
 * Statistic: the number of calls of the oracle.
 */
#define GRIDFLOW_STATISTIC_ORACLE_CALLS 2

/**
 * Statistic: the most memory that the solver held at once, in bytes.
 */
#define GRIDFLOW_STATISTIC_PEAK_BYTES 3

/**
 * Statistic: 1 if the solve was given a starting flow or starting orders that it could not use, else 0.
 */
#define GRIDFLOW_STATISTIC_START_IGNORED 4

/**
 * Statistic: the method that ended the solve, as a GRIDFLOW_ENDED_BY_ value. That method finished the proof, or was
 * running when the solve was stopped. A later library may end the same solve by another method, or give a value that
 * this header lacks.
 */
#define GRIDFLOW_STATISTIC_ENDED_BY 5

/**
 * Method that ended a solve: none, since no search was needed or had begun, as when the bounds alone allow no flow.
 */
#define GRIDFLOW_ENDED_BY_NO_SEARCH 0

/**
 * Method that ended a solve: the dual ascent, whose bound reached the cutoff.
 */
#define GRIDFLOW_ENDED_BY_DUAL_ASCENT 1

/**
 * Method that ended a solve: the special case for one stage with setups and unit prices, whatever its bounds and
 * backlog.
 */
#define GRIDFLOW_ENDED_BY_ONE_STAGE 2

/**
 * Method that ended a solve: the special case for serial stages with no limits.
 */
#define GRIDFLOW_ENDED_BY_SERIAL_RECURSION 3

/**
 * Method that ended a solve: the dynamic program for any grid of two rows.
 */
#define GRIDFLOW_ENDED_BY_TWO_ROWS 4

/**
 * Method that ended a solve: the linear relaxation.
 */
#define GRIDFLOW_ENDED_BY_RELAXATION 5

/**
 * Method that ended a solve: the bound from message passing.
 */
#define GRIDFLOW_ENDED_BY_MESSAGE_PASSING 6

/**
 * Method that ended a solve: the dynamic program on zones, for a few stages.
 */
#define GRIDFLOW_ENDED_BY_ZONES 7

/**
 * Method that ended a solve: the sweep, which is Algorithm 1 of the paper by Ahmed, He, Li and Nemhauser.
 */
#define GRIDFLOW_ENDED_BY_SWEEP 8

/**
 * Method that ended a solve: branch and bound.
 */
#define GRIDFLOW_ENDED_BY_BRANCHING 9

/**
 * Method that ended a solve: the proof in exact arithmetic, for costs that cancel.
 */
#define GRIDFLOW_ENDED_BY_EXACT_PROOF 10

/**
 * Complexity class: such grids are solvable in polynomial time, whatever the size of the quantities.
 */
#define GRIDFLOW_CLASS_POLYNOMIAL 0

/**
 * Complexity class: such grids are NP-hard. Many of them are still solved quickly.
 */
#define GRIDFLOW_CLASS_NP_HARD 1

/**
 * Complexity class: such grids are not known to be polynomial, nor to be NP-hard.
 */
#define GRIDFLOW_CLASS_OPEN 2

/**
 * Complexity class: the grid has order rules, or costs that are not concave, which the classification does not cover.
 */
#define GRIDFLOW_CLASS_OUTSIDE_PAPER 3

/**
 * Complexity figure: the grid's class, as a GRIDFLOW_CLASS_ value.
 */
#define GRIDFLOW_FIGURE_CLASS 0

/**
 * Complexity figure: L, the number of rows after the grid is trimmed and oriented.
 */
#define GRIDFLOW_FIGURE_ROWS 1

/**
 * Complexity figure: T, the number of columns after the grid is trimmed and oriented.
 */
#define GRIDFLOW_FIGURE_COLUMNS 2

/**
 * Complexity figure: K, the number of distinct finite capacities and positive lower bounds of the open arcs.
 */
#define GRIDFLOW_FIGURE_CAPACITIES 3

/**
 * Complexity figure: K1, the number of distinct finite capacities and positive lower bounds of the open arcs that run
 * between the oriented grid's rows.
 */
#define GRIDFLOW_FIGURE_DOWN_CAPACITIES 4

/**
 * Complexity figure: 1 if the oriented grid's rows are the grid's own columns, else 0.
 */
#define GRIDFLOW_FIGURE_TRANSPOSED 5

/**
 * The number of complexity figures that gridflow_grid_complexity writes.
 */
#define GRIDFLOW_FIGURE_COUNT 6

/**
 * A bit that gridflow_grid_terminal_rows sets for a row that has a source.
 */
#define GRIDFLOW_HAS_SOURCES 1

/**
 * A bit that gridflow_grid_terminal_rows sets for a row that has a sink.
 */
#define GRIDFLOW_HAS_SINKS 2

/**
 * Part of an infeasible grid's cut: the vertices in the cut, each as row * columns + column.
 */
#define GRIDFLOW_CUT_VERTICES 0

/**
 * Part of an infeasible grid's cut: the full arcs that enter the cut, each as its index in a flow.
 */
#define GRIDFLOW_CUT_ARCS 1

/**
 * Plan field: the demand, which leaves the stage's stock in the period. Default 0.
 */
#define GRIDFLOW_FIELD_DEMAND 0

/**
 * Plan field: the quantity of firm orders that arrives in the period, at no cost. Default 0.
 */
#define GRIDFLOW_FIELD_RECEIPTS 1

/**
 * Plan field: the stock before the first period. The field takes one value, which may be negative. Default 0.
 */
#define GRIDFLOW_FIELD_OPENING_STOCK 2

/**
 * Plan field: the whole periods that an order takes to arrive, by the period of its release. An order that is released
 * later must not arrive sooner. Default 0.
 */
#define GRIDFLOW_FIELD_LEAD_TIME 3

/**
 * Plan field: a floor on the stock, which holds from the first period that a purchase can reach the stage. Default 0.
 */
#define GRIDFLOW_FIELD_SAFETY_STOCK 4

/**
 * Plan field: a ceiling on the stock, except for stock that would be there with no orders. Default INFINITY.
 */
#define GRIDFLOW_FIELD_MAXIMUM_STOCK 5

/**
 * Plan field: the largest order in the period, which is 0 on a closed day. Default INFINITY.
 */
#define GRIDFLOW_FIELD_CAPACITY 6

/**
 * Plan field: the smallest order that is allowed, other than no order. Default 0.
 */
#define GRIDFLOW_FIELD_MINIMUM_ORDER 7

/**
 * Plan field: every order is a multiple of this quantity. Default 0, which means that there is no such rule.
 */
#define GRIDFLOW_FIELD_ORDER_MULTIPLE 8

/**
 * Plan field: the fixed cost of each order. Default 0.
 */
#define GRIDFLOW_FIELD_SETUP_COST 9

/**
 * Plan field: the cost of each unit ordered, on top of any price breaks. Default 0.
 */
#define GRIDFLOW_FIELD_UNIT_COST 10

/**
 * Plan field: the cost of each unit in stock at a period's end. Default 1.
 */
#define GRIDFLOW_FIELD_HOLDING_COST 11

/**
 * Plan field, last stage only: the cost of each unit by which the stock is below its floor at a period's end. Default
 * INFINITY.
 */
#define GRIDFLOW_FIELD_BACKLOG_COST 12

/**
 * Plan field: the quantity that one vehicle holds. Default INFINITY.
 */
#define GRIDFLOW_FIELD_VEHICLE_SIZE 13

/**
 * Plan field: the cost of each vehicle that an order fills or partly fills. Default 0.
 */
#define GRIDFLOW_FIELD_VEHICLE_COST 14

/**
 * Plan field, after the first stage: the quantity that one unit ordered at this stage takes from the stage before. The
 * field takes one value. Default 1.
 */
#define GRIDFLOW_FIELD_USAGE 15

/**
 * Plan field: the cost of each unit by which the stock is under the safety stock at a period's end, from period 0.
 * Where the cost is finite, the safety stock may be used at that price, and the floor is 0. Default INFINITY.
 */
#define GRIDFLOW_FIELD_SAFETY_COST 16

/**
 * Field of a network's resource, and not of a plan: the cost of each unit of load over the capacity. Default INFINITY,
 * which allows no overtime.
 */
#define GRIDFLOW_FIELD_OVERTIME_COST 17

/**
 * Kind of price breaks: each unit of an order costs the price of the tier that the unit falls in.
 */
#define GRIDFLOW_BREAKS_INCREMENTAL 0

/**
 * Kind of price breaks: all units of an order cost the price of the tier that the order reaches.
 */
#define GRIDFLOW_BREAKS_ALL_UNITS 1

/**
 * Part of a plan's cost: the setup costs of the orders.
 */
#define GRIDFLOW_COST_SETUPS 0

/**
 * Part of a plan's cost: the unit costs and price breaks of the units ordered.
 */
#define GRIDFLOW_COST_PURCHASES 1

/**
 * Part of a plan's cost: the cost of the vehicles.
 */
#define GRIDFLOW_COST_VEHICLES 2

/**
 * Part of a plan's cost: the cost of holding stock.
 */
#define GRIDFLOW_COST_HOLDING 3

/**
 * Part of a plan's cost: the cost of stock that is lacking, at the backlog cost and at the safety cost.
 */
#define GRIDFLOW_COST_BACKLOG 4

/**
 * The number of parts of a plan's cost.
 */
#define GRIDFLOW_COST_COUNT 5

/**
 * Rule that makes a plan infeasible: no purchase can arrive in time.
 */
#define GRIDFLOW_RULE_LEAD_TIME 0

/**
 * Rule that makes a plan infeasible: the capacities are too low, however early the orders are placed.
 */
#define GRIDFLOW_RULE_CAPACITY 1

/**
 * Rule that makes a plan infeasible: the period in conflict could be met with a higher maximum stock.
 */
#define GRIDFLOW_RULE_MAXIMUM_STOCK 2

/**
 * Rule that makes a plan infeasible: the period in conflict could be met without minimum orders and multiples.
 */
#define GRIDFLOW_RULE_ORDER_RULES 3

/**
 * Rule that makes a network infeasible: a resource cannot carry the least load that the items put on it.
 */
#define GRIDFLOW_RULE_RESOURCE 4

/**
 * Rule that makes a network infeasible: the rules cannot all be kept, and no single one has been shown to be the
 * cause.
 */
#define GRIDFLOW_RULE_COMBINATION 5

/**
 * Figure of a resource's use in a period: the sum of the orders' loads.
 */
#define GRIDFLOW_USE_LOAD 0

/**
 * Figure of a resource's use in a period: the part of the load that is over the capacity.
 */
#define GRIDFLOW_USE_OVERTIME 1

/**
 * Figure of a resource's use in a period: the setup cost, if any order uses the resource.
 */
#define GRIDFLOW_USE_SETUP_COST 2

/**
 * Figure of a resource's use in a period: the cost of the vehicles that the load starts.
 */
#define GRIDFLOW_USE_VEHICLE_COST 3

/**
 * Figure of a resource's use in a period: the cost of the overtime.
 */
#define GRIDFLOW_USE_OVERTIME_COST 4

/**
 * Figure of a resource's use in a period: an estimate, from the solve's bound, of what one more unit of capacity would
 * save. It is 0 for orders that were only priced.
 */
#define GRIDFLOW_USE_PRICE 5

/**
 * Kind of exception: the stock is below 0. The amount is the demand that waits.
 */
#define GRIDFLOW_EXCEPTION_LATE_DEMAND 0

/**
 * Kind of exception: the stock on hand is below the safety stock. Late demand does not add to the amount.
 */
#define GRIDFLOW_EXCEPTION_UNDER_SAFETY_STOCK 1

/**
 * Kind of exception: the stock is above the maximum, and above what would be there with no orders.
 */
#define GRIDFLOW_EXCEPTION_OVER_MAXIMUM 2

/**
 * Selects the last solve's orders, or those of the plan that was selected from a catalogue run.
 */
#define GRIDFLOW_ORDERS_SOLVED 0

/**
 * Selects the orders that were last given to gridflow_plan_price or gridflow_network_price.
 */
#define GRIDFLOW_ORDERS_PRICED 1

/**
 * A flow problem: a supply at each vertex, and bounds and a cost on each arc.
 */
typedef struct gridflow_grid gridflow_grid;

/**
 * Many items that are planned together, because their orders take each other's stock, or share resources such as a
 * machine, a supplier's order or a truck.
 */
typedef struct gridflow_network gridflow_network;

/**
 * One item's serial supply chain, in a planner's terms. Stage 0 buys from one or more suppliers, and an
 * order at a later stage draws on the stage before it in the period of its release.
 */
typedef struct gridflow_plan gridflow_plan;

/**
 * A solver of grids, plans and networks, which holds the result of its last solve. A solver keeps its workspace from
 * one solve to the next, so reuse it.
 */
typedef struct gridflow_solver gridflow_solver;

/**
 * A flag that stops the solves that watch it. Once cancelled, a token stays cancelled until it is reset. Every call on
 * a token is safe from any thread.
 */
typedef struct gridflow_cancel_token gridflow_cancel_token;

/**
 * The caller's function that is told how far a solve has come, and returns 0 to go on. Any other return value ends the
 * solve as GRIDFLOW_CANCELLED.
 *
 * `seconds` is the time so far, `bound` is a lower bound on the optimum, and `best` is the cost of the best flow, or
 * INFINITY until there is one. The callback runs on the solving thread: at the first flow that is not yet proved
 * optimal, and about every 20 ms.
 */
typedef int32_t (*gridflow_progress_callback)(void *user_data, double seconds, double best, double bound);

/**
 * The oracle: the caller's function that prices the open arcs that have no built-in cost. The oracle writes the cost
 * of `flow` units on an arc to *cost, and returns 0. Any other return value stops the solve with an error.
 *
 * The oracle is called only on the solving thread, only with lower <= flow <= capacity, and never twice with the same
 * arguments. Its cost at flow 0 need not be 0. On an unlimited arc that lies on a directed cycle, the oracle is asked
 * for flows of 2^52 and 2^53.
 */
typedef int32_t (*gridflow_cost_oracle)(void *user_data,
                                        int32_t kind,
                                        int64_t row,
                                        int64_t column,
                                        int64_t flow,
                                        double *cost);

/**
 * The caller's function that is told that `done` of a catalogue's `count` plans are done, and returns 0 to go on. Any
 * other return value cancels the remaining plans. The callback runs on the calling thread: about every 20 ms, and at
 * the end.
 */
typedef int32_t (*gridflow_catalogue_callback)(void *user_data, int64_t done, int64_t count);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Returns the version of the library that is running, in the form of GRIDFLOW_VERSION. A program works with any later
 * library than its header's.
 */
int32_t gridflow_version(void);

/**
 * Returns a status in words, such as "time limit". The text is static.
 */
const char *gridflow_status_name(int32_t status);

/**
 * Returns an error code in words, such as "wrong length". The text is static.
 */
const char *gridflow_error_name(int32_t code);

/**
 * Makes a grid of 1 x 1 up to 100,000,000 vertices, and writes its handle to *out. The grid has no supplies, its
 * forward and down arcs are open and unlimited, and the oracle prices them. After a failure, *out is NULL.
 */
int32_t gridflow_grid_new(int64_t rows, int64_t columns, gridflow_grid **out);

/**
 * Makes an independent copy of a grid, and writes the copy's handle to *out. After a failure, *out is NULL.
 */
int32_t gridflow_grid_copy(const gridflow_grid *grid, gridflow_grid **out);

/**
 * Frees a grid. NULL is allowed.
 */
void gridflow_grid_free(gridflow_grid *grid);

/**
 * Returns the error message of the last call that changed the grid, or tried to. The text is empty if that call
 * succeeded, and lasts until the next such call.
 */
const char *gridflow_grid_error(const gridflow_grid *grid);

/**
 * Sets the supplies of all rows * columns vertices, row by row. A positive supply makes a source, and a negative one a
 * sink. The supplies must sum to 0 by the time of a solve, and the positive ones to at most 2^53.
 */
int32_t gridflow_grid_set_supplies(gridflow_grid *grid,
                                   const int64_t *supplies,
                                   int64_t count);

/**
 * Sets an arc's bounds, with 0 <= lower <= capacity. Capacity 0 closes the arc, and GRIDFLOW_UNLIMITED
 * lifts its limit. Only one diagonal of a cell may be open.
 */
int32_t gridflow_grid_set_bounds(gridflow_grid *grid,
                                 int32_t kind,
                                 int64_t row,
                                 int64_t column,
                                 int64_t lower,
                                 int64_t capacity);

/**
 * Allows only flows on an arc that are 0 or at least `minimum`, and are a multiple of `multiple` (1 or more). A solve
 * refuses such rules on an arc that lies on a directed cycle.
 */
int32_t gridflow_grid_set_order_rules(gridflow_grid *grid,
                                      int32_t kind,
                                      int64_t row,
                                      int64_t column,
                                      int64_t minimum,
                                      int64_t multiple);

/**
 * Fixes an arc's setup with GRIDFLOW_SETUP_OPEN or GRIDFLOW_SETUP_CLOSED, or frees it with GRIDFLOW_SETUP_FREE. The
 * objective, the bound and the cutoff all count an open setup. The fixing holds whatever bounds, order rules and cost
 * the arc gets later, and the getters still give those as they were set.
 * The setup of a piecewise cost is `fixed[0]`. The oracle's costs stay as they are, so an oracle must itself charge
 * for an open setup at flow 0. If a fixing leaves its arc no flow, a solve's status is GRIDFLOW_INFEASIBLE.
 */
int32_t gridflow_grid_set_setup_fixing(gridflow_grid *grid,
                                       int32_t kind,
                                       int64_t row,
                                       int64_t column,
                                       int32_t fixing);

/**
 * Gives an arc a setup and a unit price: a flow x > 0 costs setup + unit * x. Like every built-in cost, the cost is 0
 * at flow 0. The setup must not be negative, but prices may be.
 */
int32_t gridflow_grid_set_linear_cost(gridflow_grid *grid,
                                      int32_t kind,
                                      int64_t row,
                                      int64_t column,
                                      double setup,
                                      double unit);

/**
 * Gives an arc incremental discounts in `count` tiers: a flow x > 0 costs setup, plus each unit at the price of the
 * tier that it falls in. Tier k begins after `starts[k]` units; `starts[0]` is 0, and prices must not rise.
 */
int32_t gridflow_grid_set_tiered_cost(gridflow_grid *grid,
                                      int32_t kind,
                                      int64_t row,
                                      int64_t column,
                                      double setup,
                                      const int64_t *starts,
                                      const double *prices,
                                      int64_t count);

/**
 * Gives an arc a power cost, with scale >= 0 and 0 < power <= 1.
 * A flow x > 0 costs setup + unit * x + scale * x^power.
 */
int32_t gridflow_grid_set_power_cost(gridflow_grid *grid,
                                     int32_t kind,
                                     int64_t row,
                                     int64_t column,
                                     double setup,
                                     double unit,
                                     double scale,
                                     double power);

/**
 * Gives an arc a piecewise linear cost of `count` pieces: a flow x > 0 costs `fixed[k] + prices[k] * x`, for the last
 * k with `starts[k] <= x`; `starts[0]` is 0. The cost may jump and need not be concave, so it can state all-units
 * discounts, overtime, or a cost for each vehicle.
 */
int32_t gridflow_grid_set_piecewise_cost(gridflow_grid *grid,
                                         int32_t kind,
                                         int64_t row,
                                         int64_t column,
                                         const int64_t *starts,
                                         const double *fixed,
                                         const double *prices,
                                         int64_t count);

/**
 * Has the oracle price an arc, in place of any built-in cost. The oracle's cost on the arc must be concave.
 */
int32_t gridflow_grid_set_oracle_cost(gridflow_grid *grid, int32_t kind, int64_t row, int64_t column);

/**
 * Has the oracle price an arc, with a cost that is concave except at `breaks`. Each break is the first flow of a new
 * concave stretch. The breaks must be positive, and in rising order.
 */
int32_t gridflow_grid_set_oracle_breaks(gridflow_grid *grid,
                                        int32_t kind,
                                        int64_t row,
                                        int64_t column,
                                        const int64_t *breaks,
                                        int64_t count);

/**
 * Has the oracle price an arc, with no promise about the shape of the cost. The oracle is then asked for every
 * feasible flow on the arc.
 */
int32_t gridflow_grid_set_oracle_shapeless(gridflow_grid *grid, int32_t kind, int64_t row, int64_t column);

/**
 * Sets the bounds of all arcs of one kind in a row, or in GRIDFLOW_ALL_ROWS, row by row. Each array has one value for
 * each arc: `columns` to a row for down and up arcs, and one fewer for the other kinds.
 */
int32_t gridflow_grid_set_row_bounds(gridflow_grid *grid,
                                     int32_t kind,
                                     int64_t row,
                                     const int64_t *lowers,
                                     const int64_t *capacities,
                                     int64_t count);

/**
 * Sets the setups and unit prices of all arcs of one kind in a row, or in GRIDFLOW_ALL_ROWS, row by row. Each array
 * has one value for each arc: `columns` to a row for down and up arcs, and one fewer for the other kinds. This call
 * allocates memory only the first time that a kind gets a built-in cost, the first time that it gets a setup other
 * than 0, and the first time that it gets a unit price other than 0.
 */
int32_t gridflow_grid_set_row_linear_costs(gridflow_grid *grid,
                                           int32_t kind,
                                           int64_t row,
                                           const double *setups,
                                           const double *units,
                                           int64_t count);

/**
 * Returns the number of rows of a grid, or 0 for NULL.
 */
int64_t gridflow_grid_rows(const gridflow_grid *grid);

/**
 * Returns the number of columns of a grid, or 0 for NULL.
 */
int64_t gridflow_grid_columns(const gridflow_grid *grid);

/**
 * Returns the number of values in a flow of this grid, or 0 for NULL.
 * The flow on an arc is flow[(kind * rows + row) * columns + column]. The length covers every kind up to the last that
 * has an open arc, and at least the first two kinds. Fixing a setup does not change the length.
 */
int64_t gridflow_grid_flow_length(const gridflow_grid *grid);

/**
 * Writes the supplies of all rows * columns vertices, row by row.
 */
int32_t gridflow_grid_get_supplies(const gridflow_grid *grid, int64_t *supplies, int64_t length);

/**
 * Writes an arc's lower bound and capacity.
 */
int32_t gridflow_grid_get_bounds(const gridflow_grid *grid,
                                 int32_t kind,
                                 int64_t row,
                                 int64_t column,
                                 int64_t *lower,
                                 int64_t *capacity);

/**
 * Writes an arc's order rules: its minimum order and its multiple.
 */
int32_t gridflow_grid_get_order_rules(const gridflow_grid *grid,
                                      int32_t kind,
                                      int64_t row,
                                      int64_t column,
                                      int64_t *minimum,
                                      int64_t *multiple);

/**
 * Writes how an arc's setup is fixed, as a GRIDFLOW_SETUP_ constant.
 */
int32_t gridflow_grid_get_setup_fixing(const gridflow_grid *grid,
                                       int32_t kind,
                                       int64_t row,
                                       int64_t column,
                                       int32_t *fixing);

/**
 * Writes the built-in cost of `flow` units on an arc, as it was set, whatever the arc's fixing. Returns
 * GRIDFLOW_ERROR_ORACLE if the oracle prices the arc.
 */
int32_t gridflow_grid_get_cost(const gridflow_grid *grid,
                               int32_t kind,
                               int64_t row,
                               int64_t column,
                               int64_t flow,
                               double *cost);

/**
 * Classifies a grid's computational complexity without solving it, and writes GRIDFLOW_FIGURE_COUNT figures, indexed
 * by the GRIDFLOW_FIGURE_ constants. The figures describe the grid after it is trimmed and oriented. Up to 8 rows and
 * 4 capacities count as constant.
 */
int32_t gridflow_grid_complexity(const gridflow_grid *grid,
                                 int64_t *figures,
                                 int64_t length);

/**
 * Writes GRIDFLOW_HAS_SOURCES, GRIDFLOW_HAS_SINKS, their sum, or 0 for each row of the trimmed and oriented grid, from
 * the top. The number of those rows is the GRIDFLOW_FIGURE_ROWS figure of gridflow_grid_complexity.
 */
int32_t gridflow_grid_terminal_rows(const gridflow_grid *grid,
                                    int32_t *terminals,
                                    int64_t length);

/**
 * Returns a sentence that says which condition decides the grid's complexity class, or an empty string after a
 * failure. The text is static.
 */
const char *gridflow_grid_complexity_reason(const gridflow_grid *grid);

/**
 * Makes a solver with one thread, no gap, no time limit, and the default memory limit, and writes its handle to *out.
 * After a failure, *out is NULL.
 */
int32_t gridflow_solver_new(gridflow_solver **out);

/**
 * Frees a solver. NULL is allowed.
 */
void gridflow_solver_free(gridflow_solver *solver);

/**
 * Returns the error message of the last call that changed the solver, or tried to. The text is empty if that call
 * succeeded, and lasts until the next such call.
 */
const char *gridflow_solver_error(const gridflow_solver *solver);

/**
 * Stops each solve once it has run for `seconds`. INFINITY lifts the limit.
 */
int32_t gridflow_solver_set_time_limit(gridflow_solver *solver, double seconds);

/**
 * Keeps the solver's memory within `bytes`. A value of 0 restores the default: half of what the machine, its control
 * groups and the process's limits allow, and at most 2 GiB.
 */
int32_t gridflow_solver_set_memory_limit(gridflow_solver *solver,
                                         int64_t bytes);

/**
 * Lets a solve end once objective - bound <= gap * |objective|. The gap is from 0 to 1.
 */
int32_t gridflow_solver_set_gap(gridflow_solver *solver, double gap);

/**
 * Sets the cutoff: solves look only for flows and orders that cost less than `cost`. The cutoff holds for grids,
 * plans, networks, and each plan of a catalogue, until it is set again. INFINITY lifts the cutoff.
 *
 * Where nothing costs less, a solve ends as GRIDFLOW_CUTOFF as soon as that is proved. Such a solve writes nothing,
 * and its bound is at least the cutoff.
 */
int32_t gridflow_solver_set_cutoff(gridflow_solver *solver, double cost);

/**
 * Copies a starting flow for the next gridflow_solve that returns 0. Whatever stops that solve, it returns nothing
 * dearer than the start, unless the cutoff rules the start out. Length 0 withdraws the start.
 *
 * A start that is too short, or breaks the grid's rules, is ignored: GRIDFLOW_STATISTIC_START_IGNORED says so, and
 * gridflow_price_flow says why.
 */
int32_t gridflow_solver_set_start(gridflow_solver *solver, const int64_t *flow, int64_t length);

/**
 * Copies starting orders for the next solve of a plan, a catalogue or a network that returns 0. The orders are laid
 * out as in that call's buffer. Whatever stops that solve, it returns nothing dearer than the start, unless the cutoff
 * rules the start out. Length 0 withdraws the start.
 *
 * Each plan takes or ignores its own orders. Orders that are too few, or break the plan's rules, are ignored:
 * GRIDFLOW_STATISTIC_START_IGNORED says so, and gridflow_plan_price says why. A network takes or ignores its orders as
 * a whole.
 *
 * With best effort, the answer misses the limits on stock by no more than the start does. The answer is no dearer than
 * the start if it misses them by as much.
 *
 * With a gap, the starting orders stay unless new ones save more than the gap. If those of a plan run out before the
 * horizon ends, they may then stay with new orders added after the last of them.
 */
int32_t gridflow_solver_set_start_orders(gridflow_solver *solver,
                                         const double *orders,
                                         int64_t length);

/**
 * Lets a call use 1 to 1024 threads, the caller's included. The further threads end with the call, and never run a
 * callback. The flow does not depend on the number of threads.
 */
int32_t gridflow_solver_set_threads(gridflow_solver *solver, int64_t threads);

/**
 * Chooses the solver's method, as one of the GRIDFLOW_METHOD_ constants.
 */
int32_t gridflow_solver_set_method(gridflow_solver *solver, int32_t method);

/**
 * Sets the progress callback, and the `user_data` that is passed to it. A NULL callback removes the present one.
 */
int32_t gridflow_solver_set_progress(gridflow_solver *solver, gridflow_progress_callback callback, void *user_data);

/**
 * Makes the solver watch a token, so that each solve stops when the token is cancelled. With NULL, the solver watches
 * no token.
 */
int32_t gridflow_solver_set_cancel_token(gridflow_solver *solver,
                                         const gridflow_cancel_token *token);

/**
 * Finds a grid's cheapest flow. The oracle prices the arcs without a built-in cost; with a NULL oracle they are free.
 *
 * A solve that finds the grid infeasible or unbounded, or reaches a limit, still returns 0: gridflow_solver_status
 * tells how it ended. `length` must be at least gridflow_grid_flow_length. Just gridflow_grid_flow_length values are
 * written to `flow`, and only if the solve has a flow.
 */
int32_t gridflow_solve(gridflow_solver *solver,
                       const gridflow_grid *grid,
                       gridflow_cost_oracle oracle,
                       void *user_data,
                       int64_t *flow,
                       int64_t length);

/**
 * Checks the caller's own flow against the grid, and writes its cost. A flow that breaks a bound, a rule
 * or a vertex's balance gives GRIDFLOW_ERROR_VIOLATION. The result of the last solve stays as it is.
 */
int32_t gridflow_price_flow(gridflow_solver *solver,
                            const gridflow_grid *grid,
                            gridflow_cost_oracle oracle,
                            void *user_data,
                            const int64_t *flow,
                            int64_t length,
                            double *cost);

/**
 * Returns the status with which the last solve ended, such as GRIDFLOW_OPTIMAL.
 */
int32_t gridflow_solver_status(const gridflow_solver *solver);

/**
 * Returns 1 if the last solve wrote a flow or orders, else 0.
 */
int32_t gridflow_solver_has_flow(const gridflow_solver *solver);

/**
 * Returns the true cost of the flow or orders that the last solve wrote, or INFINITY if it wrote nothing.
 */
double gridflow_solver_objective(const gridflow_solver *solver);

/**
 * Returns the last solve's lower bound on the optimum, which holds whatever the status. The bound is INFINITY after
 * GRIDFLOW_INFEASIBLE, and -INFINITY where nothing is known.
 */
double gridflow_solver_bound(const gridflow_solver *solver);

/**
 * Returns the statistic of the last solve that a GRIDFLOW_STATISTIC_ constant names, or -1 if there is no such
 * statistic.
 */
int64_t gridflow_solver_statistic(const gridflow_solver *solver, int32_t statistic);

/**
 * Returns a sentence on why the last solve was infeasible or unbounded, or else an empty string. The text lasts until
 * the next solve, or until gridflow_solver_select_plan selects a plan.
 */
const char *gridflow_solver_explanation(const gridflow_solver *solver);

/**
 * After a solve of an infeasible grid, returns the amount by which some set of vertices, the cut, needs more flow than
 * can reach it. Returns 0 if there is no cut, as when order rules are the cause.
 */
int64_t gridflow_solver_cut_shortfall(const gridflow_solver *solver);

/**
 * Returns the number of values that gridflow_solver_cut writes for `part`, which is a GRIDFLOW_CUT_ constant, or 0 if
 * there is no such part or no cut.
 */
int64_t gridflow_solver_cut_length(const gridflow_solver *solver,
                                   int32_t part);

/**
 * After a solve of an infeasible grid, writes one part of the cut, which is a set of vertices that needs more flow
 * than can reach it. `part` is a GRIDFLOW_CUT_ constant. Returns GRIDFLOW_ERROR_VALUE if there is no cut.
 */
int32_t gridflow_solver_cut(const gridflow_solver *solver, int32_t part, int64_t *indices, int64_t length);

/**
 * After GRIDFLOW_UNBOUNDED, writes one arc of the cycle that lowers the cost without end. After any other status,
 * returns GRIDFLOW_ERROR_VALUE.
 */
int32_t gridflow_solver_unbounded_arc(const gridflow_solver *solver, int32_t *kind, int64_t *row, int64_t *column);

/**
 * After a solve of an infeasible plan, writes the conflict: the first period that cannot be met, its stage, the
 * GRIDFLOW_RULE_ constant of the rule in the way, and the shortfall. The shortfall is the least by which the stock
 * must miss its floor or pass its maximum, and is 0 for order rules.
 *
 * After a solve of an infeasible network, the item stands in place of the stage, and is -1 if the conflict has only a
 * resource. An earlier period may have a conflict too.
 *
 * Returns GRIDFLOW_ERROR_VALUE after any other solve, or if a limit cut the diagnosis short.
 */
int32_t gridflow_solver_conflict(const gridflow_solver *solver,
                                 int64_t *stage,
                                 int64_t *period,
                                 int32_t *rule,
                                 double *shortfall);

/**
 * After a solve of a plan that wrote orders, writes the GRIDFLOW_COST_COUNT parts of the objective, indexed by the
 * GRIDFLOW_COST_ constants. After any other solve, returns GRIDFLOW_ERROR_VALUE.
 */
int32_t gridflow_solver_plan_costs(const gridflow_solver *solver, double *costs, int64_t length);

/**
 * Makes a token that is not cancelled, and writes its handle to *out. After a failure, *out is NULL.
 */
int32_t gridflow_cancel_token_new(gridflow_cancel_token **out);

/**
 * Frees a token. NULL is allowed. Solvers that watch the token stay valid.
 */
void gridflow_cancel_token_free(gridflow_cancel_token *token);

/**
 * Cancels a token, which stops every solve that watches it. This call is safe in a signal handler.
 */
int32_t gridflow_cancel_token_cancel(const gridflow_cancel_token *token);

/**
 * Resets a cancelled token, so that later solves that watch it can run again.
 */
int32_t gridflow_cancel_token_reset(const gridflow_cancel_token *token);

/**
 * Returns 1 if the token has been cancelled and not reset since, else 0.
 */
int32_t gridflow_cancel_token_is_cancelled(const gridflow_cancel_token *token);

/**
 * Makes a plan of up to 1,000 stages, and up to 10,000,000 stages * periods, and writes its handle to *out. Every
 * field starts at its default. After a failure, *out is NULL.
 */
int32_t gridflow_plan_new(int64_t stages, int64_t periods, gridflow_plan **out);

/**
 * Makes an independent copy of a plan, and writes the copy's handle to *out. After a failure, *out is NULL.
 */
int32_t gridflow_plan_copy(const gridflow_plan *plan, gridflow_plan **out);

/**
 * Frees a plan. NULL is allowed.
 */
void gridflow_plan_free(gridflow_plan *plan);

/**
 * Returns the error message of the last call that changed the plan, or tried to. The text is empty if that call
 * succeeded, and lasts until the next such call.
 */
const char *gridflow_plan_error(const gridflow_plan *plan);

/**
 * Returns the number of stages of a plan, or 0 for NULL.
 */
int64_t gridflow_plan_stages(const gridflow_plan *plan);

/**
 * Returns the number of rows in a plan's buffers of orders and stock, or 0 for NULL. There is a row for each stage,
 * and one for each supplier that gridflow_plan_add_supplier has added.
 */
int64_t gridflow_plan_rows(const gridflow_plan *plan);

/**
 * Returns the number of periods of a plan, or 0 for NULL.
 */
int64_t gridflow_plan_periods(const gridflow_plan *plan);

/**
 * Adds a supplier that delivers to stage 0, beside that stage's own supplier, and writes the new supplier's row. The
 * first added supplier's row equals the number of stages, and each later one's is one more.
 *
 * Pass the row in place of a stage to set the supplier's price breaks and the fields of its orders: lead time,
 * capacity, minimum, multiple, vehicle size, and setup, unit and vehicle costs.
 */
int32_t gridflow_plan_add_supplier(gridflow_plan *plan,
                                   int64_t *row);

/**
 * Turns best effort off if `on` is 0, and on otherwise. With best effort, the plan is never infeasible, and safety
 * stocks count from period 0.
 *
 * Limits on stock that cannot be kept are missed by as little as possible: demand comes first, then safety stocks,
 * then maximums. The misses come back as exceptions, which gridflow_solver_exception reads.
 */
int32_t gridflow_plan_set_best_effort(gridflow_plan *plan, int32_t on);

/**
 * Returns 1 if best effort is on for a plan, else 0.
 */
int32_t gridflow_plan_best_effort(const gridflow_plan *plan);

/**
 * Has a plan solved as if business went on for this many further periods, so that the end of the horizon does not bend
 * the orders before it. The default is 0. The further periods resemble the second half of the horizon. They never
 * make the plan infeasible, they add no exception, and an order may arrive in them.
 *
 * The buffers, the exceptions, the objective and its parts cover the plan's own periods. The status, and the distance
 * from the objective down to the bound, are those of the longer plan.
 */
int32_t gridflow_plan_set_lookahead(gridflow_plan *plan,
                                    int64_t periods);

/**
 * Returns the number of periods that a plan looks past its horizon, or 0 for NULL.
 */
int64_t gridflow_plan_lookahead(const gridflow_plan *plan);

/**
 * Sets the field that a GRIDFLOW_FIELD_ constant names, for a stage or a supplier's row. Give one value for all
 * periods (count 1), or one value for each period. Only the opening stock may be negative.
 *
 * Quantities are planned as they were meant, not as doubles round them: three thirds make one.
 */
int32_t gridflow_plan_set(gridflow_plan *plan, int64_t stage, int32_t field, const double *values, int64_t count);

/**
 * Writes the value in each period of the field that a GRIDFLOW_FIELD_ constant names. The values are as the plan read
 * them, so a decimal comes back without the rounding error that it was given with.
 */
int32_t gridflow_plan_get(const gridflow_plan *plan,
                          int64_t stage,
                          int32_t field,
                          double *values,
                          int64_t length);

/**
 * Sets a stage's price list of one kind, which is a GRIDFLOW_BREAKS_ constant. Tier k begins at the quantity
 * `starts[k]` and has the price `prices[k]`, but the first price holds from 0. A count of 0 removes the list. If a
 * stage has lists of both kinds, their prices add up.
 */
int32_t gridflow_plan_set_price_breaks(gridflow_plan *plan,
                                       int64_t stage,
                                       int32_t kind,
                                       const double *starts,
                                       const double *prices,
                                       int64_t count);

/**
 * Returns the number of tiers in a stage's price list of one kind, which is a GRIDFLOW_BREAKS_ constant, or 0 if there
 * is no such list.
 */
int64_t gridflow_plan_price_break_count(const gridflow_plan *plan,
                                        int64_t stage,
                                        int32_t kind);

/**
 * Writes the start and the price of each tier in a stage's price list of one kind, which is a GRIDFLOW_BREAKS_
 * constant. The first start is 0. gridflow_plan_price_break_count gives the number of tiers.
 */
int32_t gridflow_plan_get_price_breaks(const gridflow_plan *plan,
                                       int64_t stage,
                                       int32_t kind,
                                       double *starts,
                                       double *prices,
                                       int64_t length);

/**
 * Finds a plan's cheapest orders, and the stock that they lead to. Both buffers are indexed row * periods + period. An
 * order stands in the period of its release. The stock is that at the period's end, and is 0 in the row of an added
 * supplier. The buffers are written only if the solve finds orders, as gridflow_solver_has_flow tells.
 */
int32_t gridflow_plan_solve(gridflow_solver *solver,
                            const gridflow_plan *plan,
                            double *orders,
                            double *stock,
                            int64_t length);

/**
 * Checks the caller's own orders against a plan, and writes the stock that they lead to and the GRIDFLOW_COST_COUNT
 * parts of their cost. The orders and the stock are laid out as for gridflow_plan_solve.
 *
 * Orders that break a rule give GRIDFLOW_ERROR_VIOLATION. With best effort, stock that misses a limit gives an
 * exception of GRIDFLOW_ORDERS_PRICED instead. The result of the last solve stays as it is.
 */
int32_t gridflow_plan_price(gridflow_solver *solver,
                            const gridflow_plan *plan,
                            const double *orders,
                            double *stock,
                            int64_t length,
                            double *costs,
                            int64_t costs_length);

/**
 * Returns the number of exceptions in the list that `orders`, a GRIDFLOW_ORDERS_ constant, selects. An exception is a
 * run of periods in which a stage misses one kind of limit on its stock. Only a plan or a network with best effort
 * has any. In a network, the item stands in place of the stage. The exceptions are ordered by stage, kind and period.
 */
int64_t gridflow_solver_exception_count(const gridflow_solver *solver,
                                        int32_t orders);

/**
 * Reads the exception at `index` in the list that `orders`, a GRIDFLOW_ORDERS_ constant, selects. Writes its stage,
 * its first and last period, its kind as a GRIDFLOW_EXCEPTION_ constant, and the largest miss in those periods, in the
 * stage's own unit. An index with no exception gives GRIDFLOW_ERROR_OUTSIDE.
 */
int32_t gridflow_solver_exception(const gridflow_solver *solver,
                                  int32_t orders,
                                  int64_t index,
                                  int64_t *stage,
                                  int64_t *first_period,
                                  int64_t *last_period,
                                  int32_t *kind,
                                  double *amount);

/**
 * Returns a sentence for the exception at `index` in the list that `orders`, a GRIDFLOW_ORDERS_ constant, selects, or
 * an empty string if there is no such exception. The text lasts as long as the exception: until the next solve or
 * gridflow_solver_select_plan, or for priced orders until the next gridflow_plan_price or gridflow_network_price.
 */
const char *gridflow_solver_exception_sentence(gridflow_solver *solver,
                                               int32_t orders,
                                               int64_t index);

/**
 * Solves a catalogue of `count` plans, on the solver's number of threads. The solver's time limit holds for each plan,
 * and its memory limit and cancel token hold for the whole call. Afterwards the solver's own status is
 * GRIDFLOW_UNSOLVED.
 *
 * The plans' orders and stock lie end to end in the two buffers: rows * periods values for each plan, and none for a
 * NULL plan. `statuses[i]` is plan i's status, or its error code negated; one bad plan does not stop the rest.
 * `objectives[i]` is plan i's cost, or INFINITY where the plan wrote no orders. `progress` may be NULL.
 */
int32_t gridflow_plan_solve_catalogue(gridflow_solver *solver,
                                      const gridflow_plan *const *plans,
                                      int64_t count,
                                      double *orders,
                                      double *stock,
                                      int64_t length,
                                      int32_t *statuses,
                                      double *objectives,
                                      gridflow_catalogue_callback progress,
                                      void *user_data);

/**
 * Solves a catalogue of `count` plans, and keeps each plan's whole result in the solver until its next solve.
 * gridflow_solver_select_plan and gridflow_solver_catalogue_results read those results. The threads, the limits, the
 * two buffers and `progress` are as for gridflow_plan_solve_catalogue.
 *
 * `budget` is the time in seconds for the whole call, or INFINITY. Each plan gets a short try, and the time that is
 * left goes to the plans that are still unfinished. After a stop, every plan keeps what it has, and the plans that
 * were not yet begun are GRIDFLOW_CANCELLED.
 */
int32_t gridflow_plan_run_catalogue(gridflow_solver *solver,
                                    const gridflow_plan *const *plans,
                                    int64_t count,
                                    double *orders,
                                    double *stock,
                                    int64_t length,
                                    double budget,
                                    gridflow_catalogue_callback progress,
                                    void *user_data);

/**
 * After gridflow_plan_run_catalogue, makes the result of the plan at index `plan` the solver's own, as if that plan
 * had just been solved alone. The plan's status, objective, bound, costs, statistics, conflict, explanation and
 * exceptions can then be read as usual. If the plan was refused, this call returns the plan's error code, and sets the
 * solver's message to the plan's.
 */
int32_t gridflow_solver_select_plan(gridflow_solver *solver,
                                    int64_t plan);

/**
 * After gridflow_plan_run_catalogue, writes every plan's status, objective, bound, number of exceptions and costs. The
 * first four arrays have room for `count` plans, and `costs` has room for the GRIDFLOW_COST_COUNT parts of each. A
 * refused plan's status is its error code, negated. Where a plan has no orders, its objective is INFINITY and its
 * costs are 0.
 */
int32_t gridflow_solver_catalogue_results(const gridflow_solver *solver,
                                          int32_t *statuses,
                                          double *objectives,
                                          double *bounds,
                                          int64_t *exception_counts,
                                          int64_t count,
                                          double *costs,
                                          int64_t costs_length);

/**
 * Makes a network with no items, and writes its handle to *out. After a failure, *out is NULL.
 *
 * A network may have 1,000,000 rows and resources together, 10,000,000 of those * periods, and 100,000,000 usages and
 * loads * periods. The periods of a lookahead count too.
 */
int32_t gridflow_network_new(int64_t periods,
                             gridflow_network **out);

/**
 * Makes an independent copy of a network, and writes the copy's handle to *out. After a failure, *out is NULL.
 */
int32_t gridflow_network_copy(const gridflow_network *network, gridflow_network **out);

/**
 * Frees a network. NULL is allowed.
 */
void gridflow_network_free(gridflow_network *network);

/**
 * Returns the error message of the last call that changed the network, or tried to. The text is empty if that call
 * succeeded, and lasts until the next such call.
 */
const char *gridflow_network_error(const gridflow_network *network);

/**
 * Copies a plan of one stage and the network's periods, with its suppliers, and writes the number of the new item.
 * Items count from 0, in the order of adding. The plan's own lookahead and best effort play no part.
 */
int32_t gridflow_network_add_item(gridflow_network *network, const gridflow_plan *plan, int64_t *item);

/**
 * Makes each unit ordered on a row of an item take `quantity` of the item `component`, in the period of its release.
 * Row 0 is the item's own, and the others are its added suppliers. A row with no usage buys from outside.
 *
 * The call replaces any earlier usage of that component by that row, and a quantity of 0 removes it. A component must
 * have no backlog cost. Usages that form a cycle are refused by gridflow_network_solve and gridflow_network_price.
 */
int32_t gridflow_network_set_usage(gridflow_network *network,
                                   int64_t item,
                                   int64_t row,
                                   int64_t component,
                                   double quantity);

/**
 * Adds a resource with no cost and no limit, and writes its number. Resources count from 0, in the order of adding. In
 * a period in which no order uses a resource, it costs nothing and has no minimum.
 */
int32_t gridflow_network_add_resource(gridflow_network *network,
                                      int64_t *resource);

/**
 * Sets a field of a resource. Give one value for all periods (count 1), or one value for each period.
 *
 * The field is GRIDFLOW_FIELD_CAPACITY, GRIDFLOW_FIELD_MINIMUM_ORDER, GRIDFLOW_FIELD_SETUP_COST,
 * GRIDFLOW_FIELD_VEHICLE_SIZE, GRIDFLOW_FIELD_VEHICLE_COST or GRIDFLOW_FIELD_OVERTIME_COST. Each applies to the
 * resource's load in a period, as it does to an order of a plan.
 */
int32_t gridflow_network_set_resource(gridflow_network *network,
                                      int64_t resource,
                                      int32_t field,
                                      const double *values,
                                      int64_t count);

/**
 * Makes an order of x > 0 on a row of an item use a resource, and load it with setup + unit * x, in the period of its
 * release. The call replaces any earlier load of that row on that resource.
 *
 * With a load of 0 and 0 an order still uses the resource, which is how orders share a setup cost.
 */
int32_t gridflow_network_set_load(gridflow_network *network,
                                  int64_t item,
                                  int64_t row,
                                  int64_t resource,
                                  double setup,
                                  double unit);

/**
 * Turns best effort off if `on` is 0, and on otherwise. With best effort there are always orders, and safety stocks
 * count from period 0. The rules of the orders and of the resources still hold.
 *
 * Over all items and periods, the orders seek the least late demand, then the least lack of safety stock, then the
 * least excess, and then the least cost. The misses come back as exceptions, which gridflow_solver_exception reads.
 */
int32_t gridflow_network_set_best_effort(gridflow_network *network, int32_t on);

/**
 * Has a network solved as if business went on for this many further periods, as gridflow_plan_set_lookahead does for a
 * plan. The fields of the resources continue as those of the items do. The default is 0.
 */
int32_t gridflow_network_set_lookahead(gridflow_network *network,
                                       int64_t periods);

/**
 * Finds legal orders for a network, the stock that they lead to, and a true bound on their cost. Where the search ends
 * with no proof, the status is GRIDFLOW_UNPROVED.
 *
 * Both buffers hold the items one after another, each as gridflow_plan_solve writes it, and so need
 * gridflow_network_rows * periods values. They are written only if the solve finds orders, as gridflow_solver_has_flow
 * tells.
 */
int32_t gridflow_network_solve(gridflow_solver *solver,
                               const gridflow_network *network,
                               double *orders,
                               double *stock,
                               int64_t length);

/**
 * Checks the caller's own orders against a network, and writes the stock that they lead to and their cost. The orders
 * and the stock are laid out as for gridflow_network_solve.
 *
 * Orders that break a rule give GRIDFLOW_ERROR_VIOLATION. For legal orders, GRIDFLOW_ORDERS_PRICED selects the
 * exceptions, the items' costs and the resources' use. The result of the last solve stays as it is.
 */
int32_t gridflow_network_price(gridflow_solver *solver,
                               const gridflow_network *network,
                               const double *orders,
                               double *stock,
                               int64_t length,
                               double *cost);

/**
 * Returns the number of periods of a network, or 0 for NULL.
 */
int64_t gridflow_network_periods(const gridflow_network *network);

/**
 * Returns the number of items of a network, or 0 for NULL.
 */
int64_t gridflow_network_items(const gridflow_network *network);

/**
 * Returns the number of resources of a network, or 0 for NULL.
 */
int64_t gridflow_network_resources(const gridflow_network *network);

/**
 * Returns the number of rows in a network's buffers of orders and stock, or 0 for NULL. Each item has a row of its
 * own, and then one for each of its added suppliers.
 */
int64_t gridflow_network_rows(const gridflow_network *network);

/**
 * Returns the row at which an item begins in a network's buffers of orders and stock, or -1 if there is no such item.
 * The item's values begin at the index row * periods.
 */
int64_t gridflow_network_first_row(const gridflow_network *network,
                                   int64_t item);

/**
 * Returns 1 if best effort is on for a network, else 0.
 */
int32_t gridflow_network_best_effort(const gridflow_network *network);

/**
 * Returns the number of periods that a network looks past its horizon, or 0 for NULL.
 */
int64_t gridflow_network_lookahead(const gridflow_network *network);

/**
 * Makes a copy of an item's plan, with the network's lookahead and best effort, and writes the copy's handle to *out.
 * Free the copy with gridflow_plan_free. After a failure, *out is NULL.
 */
int32_t gridflow_network_copy_item(const gridflow_network *network,
                                   int64_t item,
                                   gridflow_plan **out);

/**
 * Writes the value in each period of a resource's field, which is one of those of gridflow_network_set_resource.
 */
int32_t gridflow_network_get_resource(const gridflow_network *network,
                                      int64_t resource,
                                      int32_t field,
                                      double *values,
                                      int64_t length);

/**
 * Returns the number of components that a row of an item takes, or 0 if there is no such row.
 */
int64_t gridflow_network_usage_count(const gridflow_network *network, int64_t item, int64_t row);

/**
 * Writes each component that a row of an item takes, and its quantity. gridflow_network_usage_count gives their
 * number.
 */
int32_t gridflow_network_get_usages(const gridflow_network *network,
                                    int64_t item,
                                    int64_t row,
                                    int64_t *components,
                                    double *quantities,
                                    int64_t length);

/**
 * Returns the number of resources that a row of an item uses, or 0 if there is no such row.
 */
int64_t gridflow_network_load_count(const gridflow_network *network, int64_t item, int64_t row);

/**
 * Writes each resource that a row of an item uses, and its load for each order and for each unit.
 * gridflow_network_load_count gives their number.
 */
int32_t gridflow_network_get_loads(const gridflow_network *network,
                                   int64_t item,
                                   int64_t row,
                                   int64_t *resources,
                                   double *setups,
                                   double *units,
                                   int64_t length);

/**
 * Writes, for each item, the number of its part. A solve plans each part on its own. Two parts share no usage, and no
 * resource that has a cost or a limit. They are numbered from 0, in the order of their lowest items. Usages that form
 * a cycle are not refused here.
 */
int32_t gridflow_network_parts(const gridflow_network *network,
                               int64_t *parts,
                               int64_t length);

/**
 * Writes the GRIDFLOW_COST_COUNT parts of one item's cost, indexed by the GRIDFLOW_COST_ constants. They leave out the
 * costs of resources. `orders` is a GRIDFLOW_ORDERS_ constant. Returns GRIDFLOW_ERROR_VALUE unless it selects orders
 * of a network.
 */
int32_t gridflow_solver_item_costs(const gridflow_solver *solver,
                                   int32_t orders,
                                   int64_t item,
                                   double *costs,
                                   int64_t length);

/**
 * Writes one figure of a resource's use for each period. `figure` is a GRIDFLOW_USE_ constant, and `orders` a
 * GRIDFLOW_ORDERS_ constant. Returns GRIDFLOW_ERROR_VALUE unless `orders` selects orders of a network.
 */
int32_t gridflow_solver_resource_use(const gridflow_solver *solver,
                                     int32_t orders,
                                     int64_t resource,
                                     int32_t figure,
                                     double *values,
                                     int64_t length);

/**
 * After a solve of a network that wrote orders, writes the status, the cost and the bound of the part that holds an
 * item. Returns GRIDFLOW_ERROR_VALUE after any other solve. gridflow_network_parts tells which items share a part.
 *
 * The status is the part's own, so it may be GRIDFLOW_OPTIMAL although a limit has stopped another part. The bound is
 * never negative, and holds for all orders that miss no more in this part. With a lookahead, the cost and the bound
 * cover the further periods too. Where the search has no such cost, because it never began or because the start was
 * put back, the cost is that of the network's own periods, and the bound is 0.
 */
int32_t gridflow_solver_part_result(const gridflow_solver *solver,
                                    int64_t item,
                                    int32_t *status,
                                    double *cost,
                                    double *bound);

/**
 * After a solve of an infeasible network, returns the resource that is in the way. Returns -1 if the conflict has no
 * resource, and after any other solve. gridflow_solver_conflict gives the rest of the conflict.
 */
int64_t gridflow_solver_conflict_resource(const gridflow_solver *solver);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* GRIDFLOW_H */
