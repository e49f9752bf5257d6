/* A catalogue keeps each plan's whole result, also after a stop or within a budget. stopping.c times the budget. */
#include "support.h"

/* The plans of the mixed catalogue. The first has a further supplier, so its buffers have two rows. */
enum { SUPPLIED, MISSING, INFEASIBLE, LATE, PLANS };
enum { CELLS = 6 + 0 + 3 + 3, ROOM = 3 * ORDER_RULES_CELLS, PARTS = GRIDFLOW_COST_COUNT };

static gridflow_solver *solver;
static gridflow_plan *owned[PLANS];
static const gridflow_plan *mixed[PLANS];
static double orders[ROOM], stock[ROOM];

static int32_t statuses[PLANS];
static double objectives[PLANS], bounds[PLANS], costs[PLANS * PARTS];
static int64_t exception_counts[PLANS];

static void make_the_plans(void) {
    int64_t row;
    owned[SUPPLIED] = three_period_plan();
    OK(gridflow_plan_add_supplier(owned[SUPPLIED], &row));
    set_field(owned[SUPPLIED], row, GRIDFLOW_FIELD_CAPACITY, 10);
    set_field(owned[SUPPLIED], row, GRIDFLOW_FIELD_UNIT_COST, 0.5);
    owned[INFEASIBLE] = late_plan();
    OK(gridflow_plan_set_best_effort(owned[INFEASIBLE], 0));
    owned[LATE] = late_plan();
    for (int k = 0; k < PLANS; k++) mixed[k] = owned[k];
}

static int32_t run_the_mix(int64_t length, double budget) {
    return gridflow_plan_run_catalogue(solver, mixed, PLANS, orders, stock, length, budget, NULL, NULL);
}

static int32_t read_results(int64_t count, int64_t costs_length) {
    return gridflow_solver_catalogue_results(solver, statuses, objectives, bounds, exception_counts, count, costs,
                                             costs_length);
}

static int32_t status_of(int64_t index) {
    OK(gridflow_solver_select_plan(solver, index));
    return gridflow_solver_status(solver);
}

static void a_selected_plan_speaks_as_if_solved_alone(double budget) {
    int64_t stage, period;
    int32_t rule;
    double shortfall;
    OK(run_the_mix(CELLS, budget));
    HAS_VALUES(orders, 40, 0, 60, 0, 10, 0);
    HAS_VALUES(orders + 9, 25, 60, 0);
    HAS_VALUES(stock + 9, -15, 0, 0);

    EQUAL(status_of(LATE), GRIDFLOW_OPTIMAL);
    EQUAL(gridflow_solver_objective(solver), LATE_PLAN_COST);
    SAYS(gridflow_solver_exception_sentence(solver, GRIDFLOW_ORDERS_SOLVED, 0), LATE_PLAN_SENTENCE);

    EQUAL(status_of(INFEASIBLE), GRIDFLOW_INFEASIBLE);
    OK(gridflow_solver_conflict(solver, &stage, &period, &rule, &shortfall));
    CHECK(stage == 0 && period == 0 && rule == GRIDFLOW_RULE_LEAD_TIME && shortfall == 15);
    MENTIONS(gridflow_solver_explanation(solver), "stage 0, period 0: 15 short");
    EQUAL(gridflow_solver_exception_count(solver, GRIDFLOW_ORDERS_SOLVED), 0);

    EQUAL(gridflow_solver_select_plan(solver, MISSING), GRIDFLOW_ERROR_NULL);
    MENTIONS(gridflow_solver_error(solver), "null");
    EQUAL(gridflow_solver_status(solver), GRIDFLOW_UNSOLVED);
    SAYS(gridflow_solver_explanation(solver), "");

    EQUAL(status_of(SUPPLIED), GRIDFLOW_OPTIMAL);
    SAYS(gridflow_solver_error(solver), "");
    CHECK(fabs(gridflow_solver_bound(solver) - 105) < 1e-6);
    OK(gridflow_solver_plan_costs(solver, costs, PARTS));
    HAS_VALUES(costs, 100, 5, 0, 0, 0);
}

static void all_figures_come_in_one_call(void) {
    OK(run_the_mix(CELLS, INFINITY));
    costs[MISSING * PARTS] = costs[INFEASIBLE * PARTS] = -1;
    OK(read_results(PLANS, COUNT(costs)));
    HAS_VALUES(statuses, GRIDFLOW_OPTIMAL, -GRIDFLOW_ERROR_NULL, GRIDFLOW_INFEASIBLE, GRIDFLOW_OPTIMAL);
    HAS_VALUES(objectives, 105, INFINITY, INFINITY, LATE_PLAN_COST);
    HAS_VALUES(exception_counts, 0, 0, 0, 1);
    HAS_VALUES(costs, 100, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 100, 0, 0, 0, 0);
    CHECK(fabs(bounds[LATE] - LATE_PLAN_COST) < 1e-6 && bounds[INFEASIBLE] == INFINITY);

    statuses[0] = -99;
    EQUAL(read_results(PLANS - 1, COUNT(costs)), GRIDFLOW_ERROR_LENGTH);
    EQUAL(read_results(PLANS, COUNT(costs) - 1), GRIDFLOW_ERROR_LENGTH);
    EQUAL(gridflow_solver_catalogue_results(solver, statuses, objectives, NULL, exception_counts, PLANS, costs,
                                            COUNT(costs)),
          GRIDFLOW_ERROR_NULL);
    EQUAL(statuses[0], -99);
}

static void results_last_until_the_next_solve(void) {
    gridflow_plan *plan = late_plan();
    const gridflow_plan *plans[] = {plan};
    OK(gridflow_plan_run_catalogue(solver, plans, 1, orders, stock, 3, INFINITY, NULL, NULL));
    OK(gridflow_plan_price(solver, plan, (double[]){0, 0, 0}, stock, 3, costs, PARTS));
    gridflow_plan_free(plan);
    EQUAL(gridflow_solver_select_plan(solver, 1), GRIDFLOW_ERROR_OUTSIDE);
    EQUAL(gridflow_solver_select_plan(solver, -1), GRIDFLOW_ERROR_OUTSIDE);
    EQUAL(status_of(0), GRIDFLOW_OPTIMAL);
    SAYS(gridflow_solver_exception_sentence(solver, GRIDFLOW_ORDERS_SOLVED, 0), LATE_PLAN_SENTENCE);

    OK(gridflow_plan_solve(solver, mixed[SUPPLIED], orders, stock, 6));
    EQUAL(gridflow_solver_select_plan(solver, 0), GRIDFLOW_ERROR_OUTSIDE);
}

static void a_new_solver_has_no_plan_to_select(void) {
    gridflow_solver *unused = new_solver();
    EQUAL(gridflow_solver_select_plan(unused, 0), GRIDFLOW_ERROR_OUTSIDE);
    CHECK(*gridflow_solver_error(unused));
    EQUAL(gridflow_solver_select_plan(NULL, 0), GRIDFLOW_ERROR_NULL);
    gridflow_solver_free(unused);
}

#define REFUSED(call, code, words) \
    do { \
        EQUAL(call, GRIDFLOW_ERROR_##code); \
        MENTIONS(gridflow_solver_error(solver), words); \
        EQUAL(orders[0], -1); \
        EQUAL(gridflow_solver_select_plan(solver, 0), GRIDFLOW_ERROR_OUTSIDE); \
    } while (0)

static void a_refused_run_writes_and_keeps_nothing(void) {
    OK(run_the_mix(CELLS, INFINITY));
    orders[0] = -1;
    REFUSED(run_the_mix(CELLS - 1, INFINITY), LENGTH, "12");
    REFUSED(run_the_mix(CELLS, -1), VALUE, "budget");
    REFUSED(run_the_mix(CELLS, NAN), VALUE, "budget");
    REFUSED(gridflow_plan_run_catalogue(solver, NULL, PLANS, orders, stock, CELLS, 1, NULL, NULL), NULL, "plans");
    REFUSED(gridflow_plan_run_catalogue(solver, mixed, -1, orders, stock, CELLS, 1, NULL, NULL), LENGTH, "-1");
    REFUSED(gridflow_plan_run_catalogue(solver, mixed, PLANS, orders, NULL, CELLS, 1, NULL, NULL), NULL, "stock");
    REFUSED(gridflow_plan_run_catalogue(solver, mixed, PLANS, orders, orders, CELLS, 1, NULL, NULL), VALUE, "share");
    EQUAL(gridflow_plan_run_catalogue(NULL, mixed, PLANS, orders, stock, CELLS, 1, NULL, NULL), GRIDFLOW_ERROR_NULL);
}

static int32_t stop_after_the_first(void *token, int64_t done, int64_t count) {
    EQUAL(count, 3);
    if (done == 0) return 0;
    if (!token) return 1;
    OK(gridflow_cancel_token_cancel(token));
    return 0;
}

/* With a token the callback sets that, and without one it stops the run itself. */
static void a_stop_keeps_the_plans_that_are_done(gridflow_cancel_token *token) {
    gridflow_plan *hard = plan_with_order_rules();
    const gridflow_plan *plans[] = {mixed[LATE], hard, hard};
    OK(gridflow_solver_set_cancel_token(solver, token));
    OK(gridflow_plan_run_catalogue(solver, plans, 3, orders, stock, ROOM, INFINITY, stop_after_the_first, token));
    OK(gridflow_solver_set_cancel_token(solver, NULL));
    EQUAL(status_of(0), GRIDFLOW_OPTIMAL);
    HAS_VALUES(orders, 25, 60, 0);
    SAYS(gridflow_solver_exception_sentence(solver, GRIDFLOW_ORDERS_SOLVED, 0), LATE_PLAN_SENTENCE);
    EQUAL(status_of(1), GRIDFLOW_CANCELLED);
    EQUAL(status_of(2), GRIDFLOW_CANCELLED);
    EQUAL(gridflow_solver_has_flow(solver), 0);
    gridflow_plan_free(hard);
}

static void a_hard_plan_does_not_take_the_time_of_those_after_it(double budget, double time_limit) {
    gridflow_plan *hard = plan_with_order_rules();
    const gridflow_plan *plans[] = {hard, mixed[LATE]};
    OK(gridflow_solver_set_time_limit(solver, time_limit));
    OK(gridflow_plan_run_catalogue(solver, plans, 2, orders, stock, ROOM, budget, NULL, NULL));
    EQUAL(status_of(0), GRIDFLOW_TIME_LIMIT);
    CHECK(gridflow_solver_bound(solver) < gridflow_solver_objective(solver));
    EQUAL(status_of(1), GRIDFLOW_OPTIMAL);
    HAS_VALUES(orders + ORDER_RULES_CELLS, 25, 60, 0);
    gridflow_plan_free(hard);
}

int main(void) {
    gridflow_cancel_token *token;
    OK(gridflow_cancel_token_new(&token));
    solver = new_solver();
    make_the_plans();

    a_selected_plan_speaks_as_if_solved_alone(INFINITY);
    a_selected_plan_speaks_as_if_solved_alone(600);
    all_figures_come_in_one_call();
    results_last_until_the_next_solve();
    a_new_solver_has_no_plan_to_select();
    a_refused_run_writes_and_keeps_nothing();
    a_stop_keeps_the_plans_that_are_done(NULL);
    a_stop_keeps_the_plans_that_are_done(token);
    a_hard_plan_does_not_take_the_time_of_those_after_it(1, INFINITY);
    a_hard_plan_does_not_take_the_time_of_those_after_it(600, 0.5);
    OK(gridflow_solver_set_threads(solver, 3));
    a_selected_plan_speaks_as_if_solved_alone(INFINITY);

    for (int k = 0; k < PLANS; k++) gridflow_plan_free(owned[k]);
    gridflow_solver_free(solver);
    gridflow_cancel_token_free(token);
    return 0;
}
