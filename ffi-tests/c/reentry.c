/* A callback may call back into the library. */
#include "support.h"

typedef struct {
    void (*action)(Problem *);
    Problem problem;
} Intrusion;

static int32_t intrude(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    Intrusion *intrusion = user_data;
    if (intrusion->action) intrusion->action(&intrusion->problem);
    intrusion->action = NULL;
    return setup_and_holding(NULL, kind, row, column, flow, cost);
}

static void solve_while_the_oracle_does(void (*action)(Problem *)) {
    Intrusion intrusion = {action, three_periods()};
    OK(solve(&intrusion.problem, intrude, &intrusion));
    CHECK(!intrusion.action);
    CHECK(intrusion.problem.flow[6] == 50 && intrusion.problem.flow[8] == 60);
    free_problem(&intrusion.problem);
}

static void another_solver_may_solve_the_same_grid(Problem *outer) {
    Problem inner = {outer->grid, new_solver(), (int64_t[12]){0}, 12};
    EQUAL(optimum(&inner, setup_and_holding, NULL), THREE_PERIODS_COST);
    gridflow_solver_free(inner.solver);
}

static void the_same_solver_is_busy(Problem *outer) {
    EQUAL(gridflow_solve(outer->solver, outer->grid, NULL, NULL, (int64_t[12]){0}, 12), GRIDFLOW_ERROR_BUSY);
    EQUAL(gridflow_solver_set_gap(outer->solver, 1), GRIDFLOW_ERROR_BUSY);
    MENTIONS(gridflow_solver_error(outer->solver), "in use");
}

static void the_grid_may_be_read_but_not_changed(Problem *outer) {
    EQUAL(gridflow_grid_columns(outer->grid), 3);
    EQUAL(gridflow_grid_set_bounds(outer->grid, GRIDFLOW_DOWN, 0, 2, 0, 0), GRIDFLOW_ERROR_BUSY);
}

static void freed_handles_last_until_the_solve_returns(Problem *outer) {
    gridflow_grid_free(outer->grid);
    gridflow_solver_free(outer->solver);
    outer->grid = NULL, outer->solver = NULL;
}

typedef struct {
    gridflow_solver *solver;
    gridflow_plan *plan;
    int calls;
} Run;

static int32_t run_one(gridflow_solver *solver, const gridflow_plan *plan, gridflow_catalogue_callback progress,
                       Run *run) {
    double orders[3], stock[3];
    return gridflow_plan_run_catalogue(solver, &plan, 1, orders, stock, 3, INFINITY, progress, run);
}

static int32_t intrude_on_a_catalogue(void *user_data, int64_t done, int64_t count) {
    Run *run = user_data;
    gridflow_solver *other = new_solver();
    double reals[GRIDFLOW_COST_COUNT];
    int64_t whole;
    int32_t code;
    (void)done, (void)count;
    run->calls++;

    EQUAL(run_one(run->solver, run->plan, NULL, NULL), GRIDFLOW_ERROR_BUSY);
    EQUAL(gridflow_solver_select_plan(run->solver, 0), GRIDFLOW_ERROR_BUSY);
    EQUAL(gridflow_solver_catalogue_results(run->solver, &code, &(double){0}, &(double){0}, &whole, 1, reals,
                                            COUNT(reals)),
          GRIDFLOW_ERROR_BUSY);
    EQUAL(gridflow_solver_exception_count(run->solver, GRIDFLOW_ORDERS_SOLVED), 0);
    SAYS(gridflow_solver_exception_sentence(run->solver, GRIDFLOW_ORDERS_SOLVED, 0), "");

    OK(run_one(other, run->plan, NULL, NULL));
    OK(gridflow_solver_select_plan(other, 0));
    EQUAL(gridflow_solver_objective(other), LATE_PLAN_COST);
    gridflow_solver_free(other);
    return 0;
}

static void a_catalogues_callback_may_run_another_solver_but_not_its_own(void) {
    Run run = {new_solver(), late_plan(), 0};
    OK(run_one(run.solver, run.plan, intrude_on_a_catalogue, &run));
    CHECK(run.calls > 0);
    OK(gridflow_solver_select_plan(run.solver, 0));
    SAYS(gridflow_solver_exception_sentence(run.solver, GRIDFLOW_ORDERS_SOLVED, 0), LATE_PLAN_SENTENCE);
    gridflow_plan_free(run.plan);
    gridflow_solver_free(run.solver);
}

static int32_t add_a_supplier(void *user_data, int64_t done, int64_t count) {
    Run *run = user_data;
    (void)count;
    if (done == 0 && run->calls++ == 0) OK(gridflow_plan_add_supplier(run->plan, &(int64_t){0}));
    return 0;
}

static void a_plan_that_outgrows_its_buffers_while_it_waits_is_refused(void) {
    enum { CELLS = ORDER_RULES_CELLS + 3 };
    static double orders[CELLS], stock[CELLS];
    Run run = {new_solver(), late_plan(), 0};
    gridflow_plan *hard = plan_with_order_rules();
    const gridflow_plan *plans[] = {hard, run.plan};
    OK(gridflow_solver_set_time_limit(run.solver, 1));
    OK(gridflow_plan_run_catalogue(run.solver, plans, 2, orders, stock, CELLS, INFINITY, add_a_supplier, &run));
    EQUAL(gridflow_solver_select_plan(run.solver, 1), GRIDFLOW_ERROR_LENGTH);
    gridflow_plan_free(hard);
    gridflow_plan_free(run.plan);
    gridflow_solver_free(run.solver);
}

static int32_t free_the_handles(void *user_data, int64_t done, int64_t count) {
    Run *run = user_data;
    if (done < count) return 0;
    gridflow_plan_free(run->plan);
    gridflow_solver_free(run->solver);
    run->plan = NULL;
    run->solver = NULL;
    return 0;
}

static void a_catalogues_last_report_may_free_its_handles(void) {
    Run run = {new_solver(), late_plan(), 0};
    OK(run_one(run.solver, run.plan, free_the_handles, &run));
    CHECK(!run.solver);
}

static void a_solver_outlives_its_token(void) {
    Problem problem = three_periods();
    gridflow_cancel_token *token;
    OK(gridflow_cancel_token_new(&token));
    OK(gridflow_solver_set_cancel_token(problem.solver, token));
    OK(gridflow_cancel_token_cancel(token));
    OK(solve(&problem, setup_and_holding, NULL));
    EQUAL(gridflow_solver_status(problem.solver), GRIDFLOW_CANCELLED);
    OK(gridflow_cancel_token_reset(token));
    gridflow_cancel_token_free(token);
    EQUAL(optimum(&problem, setup_and_holding, NULL), THREE_PERIODS_COST);
    free_problem(&problem);
}

int main(void) {
    solve_while_the_oracle_does(another_solver_may_solve_the_same_grid);
    solve_while_the_oracle_does(the_same_solver_is_busy);
    solve_while_the_oracle_does(the_grid_may_be_read_but_not_changed);
    solve_while_the_oracle_does(freed_handles_last_until_the_solve_returns);
    a_catalogues_callback_may_run_another_solver_but_not_its_own();
    a_plan_that_outgrows_its_buffers_while_it_waits_is_refused();
    a_catalogues_last_report_may_free_its_handles();
    a_solver_outlives_its_token();
    return 0;
}
