/*
 * gridflow: the provably cheapest flow on a grid whose arc costs are concave.
 *
 * Build a grid (or, in a planner's terms, a plan), hand it to a solver, and get the answer in your own
 * buffer. This file lists the constants, then the types, and then the calls on grids, solvers, results,
 * cancel tokens and plans.
 *
 * - Rows, columns, stages and periods count from 0.
 * - A call that can fail returns GRIDFLOW_OK or a GRIDFLOW_ERROR_ code, and a failed call leaves the grid,
 *   the plan and your buffers as they were. Its message is kept on the handle that it took first, unless
 *   that handle is const.
 * - Every array comes with its length, and the library copies what it keeps. A pointer is valid or NULL,
 *   and NULL is an error unless the call says otherwise. `user_data` is never inspected.
 * - A handle may move between threads. Calls that take it as const may run at once, so solvers may share
 *   a grid or plan. Any other call needs it alone, and a callback that tries one gets GRIDFLOW_ERROR_BUSY.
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
#define GRIDFLOW_VERSION 10100

/**
 * The capacity of an arc that has no limit: INT64_MAX.
 */
#define GRIDFLOW_UNLIMITED 9223372036854775807

/**
 * In a bulk setter, in place of a row: every row that has arcs of the kind.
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
 * Code: an arc, row or stage lies outside the grid or plan.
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
 * Code: memory ran out outside a solve. In a solve that is a status.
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
 * Code: a fault in the library. Nothing was written.
 */
#define GRIDFLOW_ERROR_INTERNAL 12

/**
 * Arc kind: (r, c) -> (r, c+1). Open and unlimited at first.
 */
#define GRIDFLOW_FORWARD 0

/**
 * Arc kind: (r, c) -> (r+1, c). Open and unlimited at first.
 */
#define GRIDFLOW_DOWN 1

/**
 * Arc kind: (r, c+1) -> (r, c). Closed at first.
 */
#define GRIDFLOW_BACKWARD 2

/**
 * Arc kind: (r+1, c) -> (r, c). Closed at first.
 */
#define GRIDFLOW_UP 3

/**
 * Arc kind: (r, c) -> (r+1, c+1). Closed at first.
 */
#define GRIDFLOW_DOWN_FORWARD 4

/**
 * Arc kind: (r, c+1) -> (r+1, c). Closed at first.
 */
#define GRIDFLOW_DOWN_BACKWARD 5

/**
 * Status: no solve yet, or the last one returned an error.
 */
#define GRIDFLOW_UNSOLVED 0

/**
 * Status: the bound meets the objective, within 1e-9 relative, or within the rounding of costs that cancel.
 */
#define GRIDFLOW_OPTIMAL 1

/**
 * Status: no flow meets the supplies, bounds and rules.
 */
#define GRIDFLOW_INFEASIBLE 2

/**
 * Status: stopped at the gap that the caller allowed.
 */
#define GRIDFLOW_WITHIN_GAP 3

/**
 * Status: stopped at the time limit, with the best flow and bound so far.
 */
#define GRIDFLOW_TIME_LIMIT 4

/**
 * Status: stopped at the memory limit, likewise.
 */
#define GRIDFLOW_MEMORY_LIMIT 5

/**
 * Status: stopped by the cancel token or the progress callback, likewise.
 */
#define GRIDFLOW_CANCELLED 6

/**
 * Status: an unlimited cycle lowers the cost without end.
 */
#define GRIDFLOW_UNBOUNDED 7

/**
 * Status: no flow is cheaper than the caller's cutoff.
 */
#define GRIDFLOW_CUTOFF 8

/**
 * Method: the fastest exact one for the grid. The default.
 */
#define GRIDFLOW_METHOD_AUTOMATIC 0

/**
 * Method: the paper's Algorithm 1, unpruned. A reference, and slow beyond a few rows.
 */
#define GRIDFLOW_METHOD_PAPER 1

/**
 * Statistic: the most labels in use at once. With two rows, the pieces of the dynamic program.
 */
#define GRIDFLOW_STATISTIC_LABELS 0

/**
 * Statistic: the nodes that branching solved, not counting the root.
 */
#define GRIDFLOW_STATISTIC_NODES 1

/**
 * Statistic: the calls of the oracle.
 */
#define GRIDFLOW_STATISTIC_ORACLE_CALLS 2

/**
 * Statistic: the most memory that the solver held at once.
 */
#define GRIDFLOW_STATISTIC_PEAK_BYTES 3

/**
 * Statistic: 1 if the solve was given a start that it could not use, else 0.
 */
#define GRIDFLOW_STATISTIC_START_IGNORED 4

/**
 * Class: solvable in polynomial time, whatever the size of the quantities.
 */
#define GRIDFLOW_CLASS_POLYNOMIAL 0

/**
 * Class: NP-hard. Many such grids are still solved quickly.
 */
#define GRIDFLOW_CLASS_NP_HARD 1

/**
 * Class: neither is known.
 */
#define GRIDFLOW_CLASS_OPEN 2

/**
 * Class: order rules, or costs that are not concave.
 */
#define GRIDFLOW_CLASS_OUTSIDE_PAPER 3

/**
 * Complexity figure: a GRIDFLOW_CLASS_ value.
 */
#define GRIDFLOW_FIGURE_CLASS 0

/**
 * Complexity figure: L, the rows after trimming and orienting.
 */
#define GRIDFLOW_FIGURE_ROWS 1

/**
 * Complexity figure: T, the columns likewise.
 */
#define GRIDFLOW_FIGURE_COLUMNS 2

/**
 * Complexity figure: K, the distinct finite capacities and positive lower bounds of the open arcs.
 */
#define GRIDFLOW_FIGURE_CAPACITIES 3

/**
 * Complexity figure: K1, the same of the arcs between rows.
 */
#define GRIDFLOW_FIGURE_DOWN_CAPACITIES 4

/**
 * Complexity figure: 1 if the oriented grid's rows are the grid's own columns, else 0.
 */
#define GRIDFLOW_FIGURE_TRANSPOSED 5

/**
 * The number of complexity figures.
 */
#define GRIDFLOW_FIGURE_COUNT 6

/**
 * Terminals bit: the row has a source.
 */
#define GRIDFLOW_HAS_SOURCES 1

/**
 * Terminals bit: the row has a sink.
 */
#define GRIDFLOW_HAS_SINKS 2

/**
 * Part of a cut: its vertices, each as row * columns + column.
 */
#define GRIDFLOW_CUT_VERTICES 0

/**
 * Part of a cut: the full arcs that enter it, each as its index in a flow.
 */
#define GRIDFLOW_CUT_ARCS 1

/**
 * Plan field: leaves this stage's stock. Default 0.
 */
#define GRIDFLOW_FIELD_DEMAND 0

/**
 * Plan field: firm orders that arrive in this period, at no cost. Default 0.
 */
#define GRIDFLOW_FIELD_RECEIPTS 1

/**
 * Plan field: one value, which may be negative. Default 0.
 */
#define GRIDFLOW_FIELD_OPENING_STOCK 2

/**
 * Plan field: whole periods, by release. A later release must not arrive sooner. Default 0.
 */
#define GRIDFLOW_FIELD_LEAD_TIME 3

/**
 * Plan field: a floor, from the first period that a purchase can reach the stage. Default 0.
 */
#define GRIDFLOW_FIELD_SAFETY_STOCK 4

/**
 * Plan field: a ceiling, except for stock that would be there with no orders. Default INFINITY.
 */
#define GRIDFLOW_FIELD_MAXIMUM_STOCK 5

/**
 * Plan field: the largest order; 0 on a closed day. Default INFINITY.
 */
#define GRIDFLOW_FIELD_CAPACITY 6

/**
 * Plan field: the smallest order, other than none. Default 0.
 */
#define GRIDFLOW_FIELD_MINIMUM_ORDER 7

/**
 * Plan field: orders are a multiple of this. Default 0, which means none.
 */
#define GRIDFLOW_FIELD_ORDER_MULTIPLE 8

/**
 * Plan field: for each order. Default 0.
 */
#define GRIDFLOW_FIELD_SETUP_COST 9

/**
 * Plan field: for each unit ordered, on top of any price breaks. Default 0.
 */
#define GRIDFLOW_FIELD_UNIT_COST 10

/**
 * Plan field: for each unit in stock at a period's end. Default 1.
 */
#define GRIDFLOW_FIELD_HOLDING_COST 11

/**
 * Plan field, last stage only: for each unit below the floor at a period's end. Default INFINITY.
 */
#define GRIDFLOW_FIELD_BACKLOG_COST 12

/**
 * Plan field: what one vehicle holds. Default INFINITY.
 */
#define GRIDFLOW_FIELD_VEHICLE_SIZE 13

/**
 * Plan field: for each vehicle started. Default 0.
 */
#define GRIDFLOW_FIELD_VEHICLE_COST 14

/**
 * Plan field, after the first stage: one value, what one unit ordered here takes from the stage before. Default 1.
 */
#define GRIDFLOW_FIELD_USAGE 15

/**
 * Price breaks: each unit at its own tier's price.
 */
#define GRIDFLOW_BREAKS_INCREMENTAL 0

/**
 * Price breaks: all units at the price of the tier that the order reaches.
 */
#define GRIDFLOW_BREAKS_ALL_UNITS 1

/**
 * Part of a plan's cost: setups.
 */
#define GRIDFLOW_COST_SETUPS 0

/**
 * Part of a plan's cost: unit costs and price breaks.
 */
#define GRIDFLOW_COST_PURCHASES 1

/**
 * Part of a plan's cost: vehicles.
 */
#define GRIDFLOW_COST_VEHICLES 2

/**
 * Part of a plan's cost: holding.
 */
#define GRIDFLOW_COST_HOLDING 3

/**
 * Part of a plan's cost: backlog.
 */
#define GRIDFLOW_COST_BACKLOG 4

/**
 * The number of parts of a plan's cost.
 */
#define GRIDFLOW_COST_COUNT 5

/**
 * Rule in a plan's way: no purchase can arrive in time.
 */
#define GRIDFLOW_RULE_LEAD_TIME 0

/**
 * Rule in a plan's way: the capacities are too low, however early the orders.
 */
#define GRIDFLOW_RULE_CAPACITY 1

/**
 * Rule in a plan's way: it could be met with a higher maximum stock.
 */
#define GRIDFLOW_RULE_MAXIMUM_STOCK 2

/**
 * Rule in a plan's way: it could be met without minimum orders and multiples.
 */
#define GRIDFLOW_RULE_ORDER_RULES 3

/**
 * Exception: the stock is below 0, by the demand that waits.
 */
#define GRIDFLOW_EXCEPTION_LATE_DEMAND 0

/**
 * Exception: the stock on hand is below the safety stock. Late demand does not add to the amount.
 */
#define GRIDFLOW_EXCEPTION_UNDER_SAFETY_STOCK 1

/**
 * Exception: the stock is above the maximum, and above what would be there with no orders.
 */
#define GRIDFLOW_EXCEPTION_OVER_MAXIMUM 2

/**
 * Orders: those of the last solve, or of the plan that was selected from a catalogue run.
 */
#define GRIDFLOW_ORDERS_SOLVED 0

/**
 * Orders: those that were last given to gridflow_plan_price.
 */
#define GRIDFLOW_ORDERS_PRICED 1

/**
 * A flow problem: a supply at each vertex, and bounds and a cost on each arc.
 */
typedef struct gridflow_grid gridflow_grid;

/**
 * One item's serial supply chain, in a planner's terms. Stage 0 buys from one or more suppliers, and an
 * order at a later stage draws on the stage before it in the period of its release.
 */
typedef struct gridflow_plan gridflow_plan;

/**
 * Solves grids and plans, and holds the result of the last solve. It keeps its workspace, so reuse it.
 */
typedef struct gridflow_solver gridflow_solver;

/**
 * A flag that stops solves. Once set, it stays set until it is reset. Every call on it is safe from any thread.
 */
typedef struct gridflow_cancel_token gridflow_cancel_token;

/**
 * Hears how far a solve has come, and returns 0 to go on. Any other value ends it as GRIDFLOW_CANCELLED.
 * `best` is INFINITY until there is a flow. It runs on the solving thread: at the first flow that is not
 * yet proved optimal, and about every 20 ms.
 */
typedef int32_t (*gridflow_progress_callback)(void *user_data, double seconds, double best, double bound);

/**
 * Writes the cost of `flow` units on an arc, and returns 0. Any other value stops the solve with an error.
 *
 * It prices the open arcs that have no built-in cost. It is called only on the solving thread, only with
 * lower <= flow <= capacity, and never twice with the same arguments. Its cost at flow 0 need not be 0.
 * On an unlimited arc that lies on a directed cycle, it is asked for flows of 2^52 and 2^53.
 */
typedef int32_t (*gridflow_cost_oracle)(void *user_data,
                                        int32_t kind,
                                        int64_t row,
                                        int64_t column,
                                        int64_t flow,
                                        double *cost);

/**
 * Hears how many plans of a catalogue are done, and returns 0 to go on. Any other value cancels the rest.
 * It runs on the calling thread: about every 20 ms, and at the end.
 */
typedef int32_t (*gridflow_catalogue_callback)(void *user_data, int64_t done, int64_t count);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The version of the library that is running, in the form of GRIDFLOW_VERSION.
 * A program works with any later library than its header's.
 */
int32_t gridflow_version(void);

/**
 * A status in words, such as "time limit". The text is static.
 */
const char *gridflow_status_name(int32_t status);

/**
 * An error code in words, such as "wrong length". The text is static.
 */
const char *gridflow_error_name(int32_t code);

/**
 * Makes a grid of 1 x 1 up to 100,000,000 vertices. It has no supplies, its forward and down arcs are
 * open and unlimited, and the oracle prices them. After a failure, *out is NULL.
 */
int32_t gridflow_grid_new(int64_t rows, int64_t columns, gridflow_grid **out);

/**
 * Makes an independent copy of a grid. After a failure, *out is NULL.
 */
int32_t gridflow_grid_copy(const gridflow_grid *grid, gridflow_grid **out);

/**
 * Frees a grid. NULL is allowed.
 */
void gridflow_grid_free(gridflow_grid *grid);

/**
 * The message of the last call that changed the grid, or tried to; empty if it succeeded.
 * It lasts until the next such call.
 */
const char *gridflow_grid_error(const gridflow_grid *grid);

/**
 * Sets all rows * columns supplies, row by row. Positive is a source and negative a sink.
 * They must sum to 0 by the time of a solve, and the sources to at most 2^53.
 */
int32_t gridflow_grid_set_supplies(gridflow_grid *grid, const int64_t *supplies, int64_t count);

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
 * Allows only flows that are 0 or at least `minimum`, and are a multiple of `multiple` (1 or more).
 * A solve refuses such rules on an arc that lies on a directed cycle.
 */
int32_t gridflow_grid_set_order_rules(gridflow_grid *grid,
                                      int32_t kind,
                                      int64_t row,
                                      int64_t column,
                                      int64_t minimum,
                                      int64_t multiple);

/**
 * A flow x > 0 costs setup + unit * x. Like every built-in cost, it is 0 at flow 0.
 * The setup must not be negative; prices may be.
 */
int32_t gridflow_grid_set_linear_cost(gridflow_grid *grid,
                                      int32_t kind,
                                      int64_t row,
                                      int64_t column,
                                      double setup,
                                      double unit);

/**
 * A flow x > 0 costs setup, plus each unit at the price of the tier that it falls in.
 * Tier k begins after starts[k] units; starts[0] is 0, and prices must not rise.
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
 * A flow x > 0 costs setup + unit * x + scale * x^power, with scale >= 0 and 0 < power <= 1.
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
 * A flow x > 0 costs fixed[k] + prices[k] * x, for the last k with starts[k] <= x; starts[0] is 0.
 * The cost may jump and need not be concave: all-units discounts, overtime, a cost for each vehicle.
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
 * Hands an arc back to the oracle, whose cost on it is concave.
 */
int32_t gridflow_grid_set_oracle_cost(gridflow_grid *grid, int32_t kind, int64_t row, int64_t column);

/**
 * Hands an arc to the oracle, whose cost on it is concave except at `breaks`.
 * Each break is the first flow of a new concave stretch. They are positive, and rise.
 */
int32_t gridflow_grid_set_oracle_breaks(gridflow_grid *grid,
                                        int32_t kind,
                                        int64_t row,
                                        int64_t column,
                                        const int64_t *breaks,
                                        int64_t count);

/**
 * Hands an arc to the oracle, and promises nothing of its cost. It is asked for every feasible flow.
 */
int32_t gridflow_grid_set_oracle_shapeless(gridflow_grid *grid, int32_t kind, int64_t row, int64_t column);

/**
 * Sets the bounds of all arcs of one kind in a row, or in GRIDFLOW_ALL_ROWS, row by row.
 * There is one value for each arc: `columns` to a row for down and up arcs, and one fewer for the others.
 */
int32_t gridflow_grid_set_row_bounds(gridflow_grid *grid,
                                     int32_t kind,
                                     int64_t row,
                                     const int64_t *lowers,
                                     const int64_t *capacities,
                                     int64_t count);

/**
 * Sets linear costs in the same way. Once a kind has costs, this allocates nothing.
 */
int32_t gridflow_grid_set_row_linear_costs(gridflow_grid *grid,
                                           int32_t kind,
                                           int64_t row,
                                           const double *setups,
                                           const double *units,
                                           int64_t count);

/**
 * The number of rows, or 0 for NULL.
 */
int64_t gridflow_grid_rows(const gridflow_grid *grid);

/**
 * The number of columns, or 0 for NULL.
 */
int64_t gridflow_grid_columns(const gridflow_grid *grid);

/**
 * The length of a flow, or 0 for NULL. The flow on an arc is flow[(kind * rows + row) * columns + column].
 * The length covers every kind up to the last that is open, and at least the first two.
 */
int64_t gridflow_grid_flow_length(const gridflow_grid *grid);

/**
 * Writes the rows * columns supplies.
 */
int32_t gridflow_grid_get_supplies(const gridflow_grid *grid, int64_t *supplies, int64_t length);

/**
 * Writes an arc's bounds.
 */
int32_t gridflow_grid_get_bounds(const gridflow_grid *grid,
                                 int32_t kind,
                                 int64_t row,
                                 int64_t column,
                                 int64_t *lower,
                                 int64_t *capacity);

/**
 * Writes an arc's order rules.
 */
int32_t gridflow_grid_get_order_rules(const gridflow_grid *grid,
                                      int32_t kind,
                                      int64_t row,
                                      int64_t column,
                                      int64_t *minimum,
                                      int64_t *multiple);

/**
 * Writes the built-in cost of `flow` units on an arc. Returns GRIDFLOW_ERROR_ORACLE if the oracle prices it.
 */
int32_t gridflow_grid_get_cost(const gridflow_grid *grid,
                               int32_t kind,
                               int64_t row,
                               int64_t column,
                               int64_t flow,
                               double *cost);

/**
 * Classifies a grid without solving it, and writes GRIDFLOW_FIGURE_COUNT figures, indexed by GRIDFLOW_FIGURE_.
 * They describe the grid after it is trimmed and oriented. Up to 8 rows and 4 capacities count as constant.
 */
int32_t gridflow_grid_complexity(const gridflow_grid *grid, int64_t *figures, int64_t length);

/**
 * For each of the L oriented rows, from the top, writes GRIDFLOW_HAS_SOURCES, GRIDFLOW_HAS_SINKS, their sum, or 0.
 */
int32_t gridflow_grid_terminal_rows(const gridflow_grid *grid, int32_t *terminals, int64_t length);

/**
 * A sentence that says which condition decides the grid's class, or an empty one after a failure. The text is static.
 */
const char *gridflow_grid_complexity_reason(const gridflow_grid *grid);

/**
 * Makes a solver with one thread, no gap, no time limit, and the default memory limit.
 * After a failure, *out is NULL.
 */
int32_t gridflow_solver_new(gridflow_solver **out);

/**
 * Frees a solver. NULL is allowed.
 */
void gridflow_solver_free(gridflow_solver *solver);

/**
 * The message of the last call that changed the solver, or tried to; empty if it succeeded.
 * It lasts until the next such call.
 */
const char *gridflow_solver_error(const gridflow_solver *solver);

/**
 * Stops each solve after so many seconds. INFINITY lifts the limit.
 */
int32_t gridflow_solver_set_time_limit(gridflow_solver *solver, double seconds);

/**
 * Keeps the solver's memory within so many bytes. 0 restores the default: half of what the machine,
 * its control groups and the process's limits allow, and at most 2 GiB.
 */
int32_t gridflow_solver_set_memory_limit(gridflow_solver *solver, int64_t bytes);

/**
 * Lets a solve end once objective - bound <= gap * |objective|. The gap is from 0 to 1.
 */
int32_t gridflow_solver_set_gap(gridflow_solver *solver, double gap);

/**
 * Asks only for flows and orders that cost less than `cost`, until it is set again. INFINITY lifts it.
 * Where there are none, a solve ends as GRIDFLOW_CUTOFF as soon as that is proved: it writes nothing, and its
 * bound is at least the cutoff. It holds for grids, plans, and each plan of a catalogue.
 */
int32_t gridflow_solver_set_cutoff(gridflow_solver *solver, double cost);

/**
 * Copies a flow for the next gridflow_solve that returns 0 to begin from. That solve returns nothing dearer,
 * whatever stops it, unless the cutoff rules the start out. Length 0 withdraws the start.
 *
 * One that is too short, or breaks the grid's rules, is ignored: GRIDFLOW_STATISTIC_START_IGNORED says so, and
 * gridflow_price_flow says why.
 */
int32_t gridflow_solver_set_start(gridflow_solver *solver, const int64_t *flow, int64_t length);

/**
 * The same for the next solve of a plan or of a catalogue. The orders lie as they do in that call's buffer, and
 * each plan takes or ignores its own. gridflow_plan_price says why it would ignore them.
 *
 * With best effort, the answer misses the limits by no more than the start, and is no dearer if by as much.
 */
int32_t gridflow_solver_set_start_orders(gridflow_solver *solver, const double *orders, int64_t length);

/**
 * Lets a call use 1 to 1024 threads, the caller's included. They end with the call, and never run a
 * callback. The flow does not depend on their number.
 */
int32_t gridflow_solver_set_threads(gridflow_solver *solver, int64_t threads);

/**
 * Chooses a GRIDFLOW_METHOD_.
 */
int32_t gridflow_solver_set_method(gridflow_solver *solver, int32_t method);

/**
 * Sets the progress callback. NULL removes it.
 */
int32_t gridflow_solver_set_progress(gridflow_solver *solver, gridflow_progress_callback callback, void *user_data);

/**
 * Stops each solve when this token is cancelled. NULL stops watching one.
 */
int32_t gridflow_solver_set_cancel_token(gridflow_solver *solver, const gridflow_cancel_token *token);

/**
 * Finds the cheapest flow. With a NULL oracle, the arcs without a built-in cost are free.
 *
 * Infeasible, unbounded and a limit reached are statuses of a solve that returns 0. `length` is at least
 * gridflow_grid_flow_length. That many values are written, and only if the solve has a flow.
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
 * How the last solve ended.
 */
int32_t gridflow_solver_status(const gridflow_solver *solver);

/**
 * 1 if the last solve wrote a flow or orders, else 0.
 */
int32_t gridflow_solver_has_flow(const gridflow_solver *solver);

/**
 * The true cost of what the last solve wrote, or INFINITY if it wrote nothing.
 */
double gridflow_solver_objective(const gridflow_solver *solver);

/**
 * A bound that the optimum is not below, whatever the status. It is INFINITY after GRIDFLOW_INFEASIBLE,
 * and -INFINITY where nothing is known.
 */
double gridflow_solver_bound(const gridflow_solver *solver);

/**
 * A GRIDFLOW_STATISTIC_ of the last solve, or -1 if there is no such statistic.
 */
int64_t gridflow_solver_statistic(const gridflow_solver *solver, int32_t statistic);

/**
 * A sentence on why the last solve was infeasible or unbounded, or else an empty one.
 * It lasts until the next solve, or the next plan that is selected.
 */
const char *gridflow_solver_explanation(const gridflow_solver *solver);

/**
 * After an infeasible grid: by how much some set of vertices, the cut, needs more than can reach it.
 * It is 0 if there is no cut, as when order rules are the cause.
 */
int64_t gridflow_solver_cut_shortfall(const gridflow_solver *solver);

/**
 * The number of values in a GRIDFLOW_CUT_ part of the cut, or 0 if there is none.
 */
int64_t gridflow_solver_cut_length(const gridflow_solver *solver, int32_t part);

/**
 * Writes a GRIDFLOW_CUT_ part of the cut. Returns GRIDFLOW_ERROR_VALUE if there is no cut.
 */
int32_t gridflow_solver_cut(const gridflow_solver *solver, int32_t part, int64_t *indices, int64_t length);

/**
 * After GRIDFLOW_UNBOUNDED, writes an arc of the cycle. Otherwise it returns GRIDFLOW_ERROR_VALUE.
 */
int32_t gridflow_solver_unbounded_arc(const gridflow_solver *solver, int32_t *kind, int64_t *row, int64_t *column);

/**
 * After an infeasible plan, writes the first period that cannot be met, its stage, the GRIDFLOW_RULE_ in
 * the way, and the least by which the stock must miss its floor or pass its maximum (0 for order rules).
 * Otherwise, or if a limit cut the diagnosis short, it returns GRIDFLOW_ERROR_VALUE.
 */
int32_t gridflow_solver_conflict(const gridflow_solver *solver,
                                 int64_t *stage,
                                 int64_t *period,
                                 int32_t *rule,
                                 double *shortfall);

/**
 * After a plan solve that wrote orders, writes the GRIDFLOW_COST_COUNT parts of the objective, indexed by
 * GRIDFLOW_COST_. Otherwise it returns GRIDFLOW_ERROR_VALUE.
 */
int32_t gridflow_solver_plan_costs(const gridflow_solver *solver, double *costs, int64_t length);

/**
 * Makes a token that is not cancelled. After a failure, *out is NULL.
 */
int32_t gridflow_cancel_token_new(gridflow_cancel_token **out);

/**
 * Frees a token. NULL is allowed. Solvers that watch it stay valid.
 */
void gridflow_cancel_token_free(gridflow_cancel_token *token);

/**
 * Stops every solve that watches the token. It is safe in a signal handler.
 */
int32_t gridflow_cancel_token_cancel(const gridflow_cancel_token *token);

/**
 * Lets later solves run again.
 */
int32_t gridflow_cancel_token_reset(const gridflow_cancel_token *token);

/**
 * 1 if the token is set, else 0.
 */
int32_t gridflow_cancel_token_is_cancelled(const gridflow_cancel_token *token);

/**
 * Makes a plan of up to 1,000 stages, and up to 10,000,000 stages * periods, with every field at its
 * default. After a failure, *out is NULL.
 */
int32_t gridflow_plan_new(int64_t stages, int64_t periods, gridflow_plan **out);

/**
 * Makes an independent copy of a plan. After a failure, *out is NULL.
 */
int32_t gridflow_plan_copy(const gridflow_plan *plan, gridflow_plan **out);

/**
 * Frees a plan. NULL is allowed.
 */
void gridflow_plan_free(gridflow_plan *plan);

/**
 * The message of the last call that changed the plan, or tried to; empty if it succeeded.
 * It lasts until the next such call.
 */
const char *gridflow_plan_error(const gridflow_plan *plan);

/**
 * The number of stages, or 0 for NULL.
 */
int64_t gridflow_plan_stages(const gridflow_plan *plan);

/**
 * The number of stages and further suppliers, or 0 for NULL. Each has a row in the buffers of orders and stock.
 */
int64_t gridflow_plan_rows(const gridflow_plan *plan);

/**
 * The number of periods, or 0 for NULL.
 */
int64_t gridflow_plan_periods(const gridflow_plan *plan);

/**
 * Adds a supplier that delivers to stage 0, beside that stage's own, and writes its row: the number of stages for
 * the first, and one more for each after it. The row stands in place of a stage, for price breaks and for the fields
 * of an order: lead time, capacity, minimum, multiple, vehicle size, and setup, unit and vehicle costs.
 */
int32_t gridflow_plan_add_supplier(gridflow_plan *plan,
                                   int64_t *row);

/**
 * Turns best effort on, with any value but 0. The plan is then never infeasible, and safety stocks count from period
 * 0. Limits on stock that cannot be kept are missed by the least: demand first, then safety stocks, then maximums.
 * The misses come back as exceptions.
 */
int32_t gridflow_plan_set_best_effort(gridflow_plan *plan,
                                      int32_t on);

/**
 * 1 if best effort is on, else 0.
 */
int32_t gridflow_plan_best_effort(const gridflow_plan *plan);

/**
 * Sets a GRIDFLOW_FIELD_ of a stage or a supplier's row: to one value for all periods (count 1), or to one for each.
 * Only the opening stock may be negative. Quantities are planned as they were meant: three thirds make one.
 */
int32_t gridflow_plan_set(gridflow_plan *plan,
                          int64_t stage,
                          int32_t field,
                          const double *values,
                          int64_t count);

/**
 * Writes a field's value in each period, as it was read: a decimal comes without its rounding.
 */
int32_t gridflow_plan_get(const gridflow_plan *plan, int64_t stage, int32_t field, double *values, int64_t length);

/**
 * Sets a stage's price list of one GRIDFLOW_BREAKS_ kind. Tier k begins at starts[k], but the first price
 * holds from 0. A count of 0 removes the list. If a stage has both kinds, their prices add up.
 */
int32_t gridflow_plan_set_price_breaks(gridflow_plan *plan,
                                       int64_t stage,
                                       int32_t kind,
                                       const double *starts,
                                       const double *prices,
                                       int64_t count);

/**
 * The number of tiers in a stage's price list of one GRIDFLOW_BREAKS_ kind, or 0 if there is no such list.
 */
int64_t gridflow_plan_price_break_count(const gridflow_plan *plan, int64_t stage, int32_t kind);

/**
 * Writes the starts and the prices of that list. The first start is 0.
 */
int32_t gridflow_plan_get_price_breaks(const gridflow_plan *plan,
                                       int64_t stage,
                                       int32_t kind,
                                       double *starts,
                                       double *prices,
                                       int64_t length);

/**
 * Finds a plan's cheapest orders. Both buffers are indexed row * periods + period: orders by release, and stock at
 * the period's end, which is 0 for a further supplier. They are written only if the solve has a flow.
 */
int32_t gridflow_plan_solve(gridflow_solver *solver,
                            const gridflow_plan *plan,
                            double *orders,
                            double *stock,
                            int64_t length);

/**
 * Checks the caller's own orders against a plan, and writes the stock that they lead to and the
 * GRIDFLOW_COST_COUNT parts of their cost. Orders that break a rule give GRIDFLOW_ERROR_VIOLATION.
 * With best effort, stock that misses a limit is an exception instead. The result of the last solve stays as it is.
 */
int32_t gridflow_plan_price(gridflow_solver *solver,
                            const gridflow_plan *plan,
                            const double *orders,
                            double *stock,
                            int64_t length,
                            double *costs,
                            int64_t costs_length);

/**
 * The number of exceptions of some GRIDFLOW_ORDERS_. An exception is a run of periods in which a stage misses one
 * kind of limit on its stock. Only a plan with best effort has any. They are ordered by stage, kind and period.
 */
int64_t gridflow_solver_exception_count(const gridflow_solver *solver, int32_t orders);

/**
 * Writes an exception's stage, its first and last period, its GRIDFLOW_EXCEPTION_ kind, and the largest miss in
 * those periods, in the stage's own unit. An index with no exception gives GRIDFLOW_ERROR_OUTSIDE.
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
 * An exception as a sentence, or an empty one if there is no such exception. It lasts as long as the exception:
 * until the next solve or selection, or for priced orders the next pricing.
 */
const char *gridflow_solver_exception_sentence(gridflow_solver *solver, int32_t orders, int64_t index);

/**
 * Solves `count` plans on the solver's number of threads. Its time limit holds for each plan, and its memory
 * limit and cancel token for the whole call. Afterwards the solver's own status is GRIDFLOW_UNSOLVED.
 *
 * The plans' orders and stock lie end to end in the two buffers, rows * periods values for each plan, and none
 * for a NULL one. statuses[i] is plan i's status, or its error code negated; one bad plan does not stop the rest.
 * objectives[i] is its cost, or INFINITY where it wrote no orders. `progress` may be NULL.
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
 * Like gridflow_plan_solve_catalogue, but the solver keeps each plan's whole result until its next solve: see
 * gridflow_solver_select_plan and gridflow_solver_catalogue_results.
 *
 * `budget` is the seconds for the whole call, or INFINITY. Each plan gets a short try, and the time left goes to
 * those still open. After a stop, every plan keeps what it has, and those not yet begun are GRIDFLOW_CANCELLED.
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
 * After gridflow_plan_run_catalogue, makes one plan's result the solver's own, as if it had just been solved alone.
 * Its status, objective, bound, costs, statistics, conflict, explanation and exceptions can then be read as usual.
 * If that plan was refused, this returns its error, with its message.
 */
int32_t gridflow_solver_select_plan(gridflow_solver *solver, int64_t plan);

/**
 * After gridflow_plan_run_catalogue, writes the figures of all plans at once. The first four arrays have room for
 * `count` plans, and `costs` for the GRIDFLOW_COST_COUNT parts of each. A refused plan's status is its error code,
 * negated. Where a plan has no orders, its objective is INFINITY and its costs are 0.
 */
int32_t gridflow_solver_catalogue_results(const gridflow_solver *solver,
                                          int32_t *statuses,
                                          double *objectives,
                                          double *bounds,
                                          int64_t *exception_counts,
                                          int64_t count,
                                          double *costs,
                                          int64_t costs_length);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* GRIDFLOW_H */
