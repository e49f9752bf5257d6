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
    a_solver_outlives_its_token();
    return 0;
}
