/* Bad input gets a code and a message that names the place and the cause, and changes nothing. */
#include "support.h"

static Problem problem;
static gridflow_grid *grid;
static gridflow_solver *solver;
static gridflow_plan *plan;

static void the_flow_is_blank(void) {
    for (int64_t k = 0; k < problem.length; k++) EQUAL(problem.flow[k], -1);
}

/* Also leaves the flow blank, for the next refusal. */
static void the_answers_are_as_before(void) {
    double orders[3], stock[3];
    EQUAL(gridflow_grid_flow_length(grid), 12);
    EQUAL(gridflow_plan_rows(plan), 1);
    EQUAL(optimum(&problem, setup_and_holding, NULL), THREE_PERIODS_COST);
    OK(gridflow_plan_solve(solver, plan, orders, stock, 3));
    EQUAL(gridflow_solver_objective(solver), THREE_PERIODS_COST);
    EQUAL(*gridflow_solver_error(solver), '\0');
    memset(problem.flow, 0xff, (size_t)problem.length * sizeof *problem.flow);
}

#define REFUSES(handle, call, code, place, cause) \
    do { \
        EQUAL(call, GRIDFLOW_ERROR_##code); \
        MENTIONS(gridflow_##handle##_error(handle), place); \
        MENTIONS(gridflow_##handle##_error(handle), cause); \
        the_flow_is_blank(); \
        the_answers_are_as_before(); \
    } while (0)

/* The arc of the last order, which the optimum uses, and how a message names it. */
#define ORDER grid, GRIDFLOW_DOWN, 0, 2
#define ITS_PLACE "(0, 2)"

static void null_pointers_are_refused(void) {
    EQUAL(gridflow_grid_new(2, 3, NULL), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_solver_new(NULL), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_plan_new(1, 3, NULL), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_cancel_token_cancel(NULL), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_grid_set_bounds(NULL, GRIDFLOW_DOWN, 0, 0, 0, 1), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_solve(NULL, grid, NULL, NULL, problem.flow, 12), GRIDFLOW_ERROR_NULL);
    MENTIONS(gridflow_grid_error(NULL), "null");
    REFUSES(grid, gridflow_grid_set_supplies(grid, NULL, 6), NULL, "supplies", "null");
    REFUSES(solver, gridflow_solve(solver, NULL, NULL, NULL, problem.flow, 12), NULL, "grid", "null");
    REFUSES(solver, gridflow_solve(solver, grid, NULL, NULL, NULL, 12), NULL, "flow", "null");
    REFUSES(plan, gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, NULL, 3), NULL, "values", "null");
    REFUSES(plan, gridflow_plan_add_supplier(plan, NULL), NULL, "row", "null");
    EQUAL(gridflow_plan_add_supplier(NULL, &(int64_t){0}), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_plan_set_best_effort(NULL, 1), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_plan_rows(NULL), 0);
    EQUAL(gridflow_plan_best_effort(NULL), 0);
    EQUAL(gridflow_plan_set_lookahead(NULL, 1), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_plan_lookahead(NULL), 0);
    gridflow_grid_free(NULL);
    gridflow_solver_free(NULL);
    gridflow_plan_free(NULL);
    gridflow_cancel_token_free(NULL);
}

static void wrong_lengths_are_refused(void) {
    const int64_t wholes[6] = {0};
    double reals[6] = {0};
    REFUSES(grid, gridflow_grid_set_supplies(grid, wholes, 5), LENGTH, "5 supplies", "2 x 3");
    REFUSES(grid, gridflow_grid_set_supplies(grid, wholes, -6), LENGTH, "supplies", "-6");
    REFUSES(grid, gridflow_grid_set_supplies(grid, wholes, INT64_MAX), LENGTH, "supplies", "length");
    REFUSES(grid, gridflow_grid_set_row_bounds(grid, GRIDFLOW_DOWN, 0, wholes, wholes, 2), LENGTH, "2 values", "3");
    REFUSES(grid, gridflow_grid_set_tiered_cost(ORDER, 0, wholes, reals, 0), LENGTH, ITS_PLACE, "at least one");
    REFUSES(solver, gridflow_solve(solver, grid, NULL, NULL, problem.flow, 11), LENGTH, "11", "12");
    REFUSES(plan, gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, reals, 2), LENGTH, "demand", "2 values");
    REFUSES(solver, gridflow_plan_solve(solver, plan, reals, reals + 3, 2), LENGTH, "2", "3");
}

static void places_outside_are_refused(void) {
    REFUSES(grid, gridflow_grid_set_bounds(grid, GRIDFLOW_FORWARD, 0, 2, 0, 1), OUTSIDE, "(0, 2)", "leave the grid");
    REFUSES(grid, gridflow_grid_set_bounds(grid, GRIDFLOW_UP, 1, 0, 0, 1), OUTSIDE, "(1, 0)", "leave the grid");
    REFUSES(grid, gridflow_grid_set_bounds(grid, GRIDFLOW_DOWN, 0, -1, 0, 1), OUTSIDE, "column", "-1");
    REFUSES(grid, gridflow_grid_set_bounds(grid, 6, 0, 0, 0, 1), VALUE, "kind", "6");
    REFUSES(plan, gridflow_plan_set(plan, 1, GRIDFLOW_FIELD_DEMAND, (double[]){1}, 1), OUTSIDE, "stage", "1");
}

static void numbers_against_the_rules_are_refused(void) {
    const double last_is_nan[] = {1, 1, NAN};
    double shared[4];
    REFUSES(grid, gridflow_grid_set_bounds(ORDER, 7, 5), VALUE, ITS_PLACE, "7");
    REFUSES(grid, gridflow_grid_set_order_rules(ORDER, 100, 0), VALUE, ITS_PLACE, "multiple");
    REFUSES(grid, gridflow_grid_set_linear_cost(ORDER, 1, NAN), VALUE, ITS_PLACE, "NaN");
    REFUSES(grid, gridflow_grid_set_linear_cost(ORDER, 1, -2e100), TOO_LARGE, ITS_PLACE, "1e100");
    REFUSES(grid, gridflow_grid_set_row_linear_costs(grid, GRIDFLOW_DOWN, 0, last_is_nan, last_is_nan, 3), VALUE,
            ITS_PLACE, "NaN");
    REFUSES(plan, gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, last_is_nan, 3), VALUE, "period 2", "NaN");
    REFUSES(solver, gridflow_solver_set_time_limit(solver, NAN), VALUE, "time limit", "NaN");
    REFUSES(solver, gridflow_solver_set_gap(solver, 2), VALUE, "gap", "2");
    REFUSES(solver, gridflow_solver_set_threads(solver, 1025), VALUE, "threads", "1024");
    REFUSES(solver, gridflow_plan_solve(solver, plan, shared, shared + 1, 3), VALUE, "orders", "share memory");
}

static void lead_times_that_overtake_are_refused(void) {
    const double overtaking[] = {0, 2, 0}, fractional[] = {0, 0, 0.5};
    REFUSES(plan, gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_LEAD_TIME, overtaking, 3), VALUE, "stage 0", "period 2");
    REFUSES(plan, gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_LEAD_TIME, fractional, 3), VALUE, "period 2", "0.5");
    REFUSES(plan, gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_LEAD_TIME, overtaking, 2), LENGTH, "lead time", "2 values");
}

static void costs_that_are_not_concave_are_refused(void) {
    REFUSES(grid, gridflow_grid_set_linear_cost(ORDER, -1, 0), NOT_CONCAVE, ITS_PLACE, "setup");
    REFUSES(grid, gridflow_grid_set_power_cost(ORDER, 0, 0, 1, 1.5), NOT_CONCAVE, ITS_PLACE, "1.5");
    REFUSES(grid, gridflow_grid_set_tiered_cost(ORDER, 0, (int64_t[]){0, 9}, (double[]){1, 2}, 2), NOT_CONCAVE,
            ITS_PLACE, "price");
}

static void sums_that_are_wrong_or_overflow_are_refused(void) {
    const int64_t huge[] = {INT64_MAX, INT64_MAX, 2, 0, INT64_MIN, INT64_MIN};
    Problem unbalanced = three_periods();
    REFUSES(grid, gridflow_grid_set_supplies(grid, huge, 6), TOO_LARGE, "(0, 0)", "2^53");
    OK(gridflow_grid_set_supplies(unbalanced.grid, (int64_t[]){117, 0, 0, -40, -10, -60}, 6));
    REFUSES(solver, gridflow_solve(solver, unbalanced.grid, NULL, NULL, problem.flow, 12), UNBALANCED, "117", "110");
    free_problem(&unbalanced);
}

typedef enum { FAILS, GIVES_NAN, GIVES_INFINITY, WRITES_NOTHING, IS_CONVEX } Fault;

static int32_t faulty(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    if (kind != GRIDFLOW_DOWN || column != 2) return setup_and_holding(NULL, kind, row, column, flow, cost);
    Fault fault = *(Fault *)user_data;
    if (fault == GIVES_NAN) *cost = NAN;
    if (fault == GIVES_INFINITY) *cost = INFINITY;
    if (fault == IS_CONVEX) *cost = (double)(flow * flow);
    return fault == FAILS ? 77 : 0;
}

static void an_oracle_that_misbehaves_ends_the_solve(void) {
    REFUSES(solver, solve(&problem, faulty, &(Fault){FAILS}), ORACLE, ITS_PLACE, "77");
    REFUSES(solver, solve(&problem, faulty, &(Fault){GIVES_NAN}), ORACLE, ITS_PLACE, "NaN");
    REFUSES(solver, solve(&problem, faulty, &(Fault){GIVES_INFINITY}), ORACLE, ITS_PLACE, "inf");
    REFUSES(solver, solve(&problem, faulty, &(Fault){WRITES_NOTHING}), ORACLE, ITS_PLACE, "NaN");
    REFUSES(solver, solve(&problem, faulty, &(Fault){IS_CONVEX}), NOT_CONCAVE, ITS_PLACE, "concave");
    EQUAL(solve(&problem, faulty, &(Fault){FAILS}), GRIDFLOW_ERROR_ORACLE);
    EQUAL(gridflow_solver_status(solver), GRIDFLOW_UNSOLVED);
    EQUAL(gridflow_solver_has_flow(solver), 0);
}

static void a_flow_that_breaks_a_rule_is_not_priced(void) {
    const int64_t nothing_moves[12] = {0};
    double cost = -1;
    REFUSES(solver, gridflow_price_flow(solver, grid, NULL, NULL, nothing_moves, 12, &cost), VIOLATION, "(0, 0)",
            "110");
    EQUAL(cost, -1);
}

int main(void) {
    problem = three_periods();
    grid = problem.grid, solver = problem.solver, plan = three_period_plan();
    the_answers_are_as_before();
    null_pointers_are_refused();
    wrong_lengths_are_refused();
    places_outside_are_refused();
    numbers_against_the_rules_are_refused();
    lead_times_that_overtake_are_refused();
    costs_that_are_not_concave_are_refused();
    sums_that_are_wrong_or_overflow_are_refused();
    an_oracle_that_misbehaves_ends_the_solve();
    a_flow_that_breaks_a_rule_is_not_priced();
    gridflow_plan_free(plan);
    free_problem(&problem);
    return 0;
}
