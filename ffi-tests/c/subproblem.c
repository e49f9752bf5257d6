/* The calls for a solver that has gridflow as its subproblem: a cutoff, a start, starting orders and copies. */
#include "support.h"

enum { UNWRITTEN = -7 };

static void a_cutoff_holds_for_grids_and_plans_until_it_is_lifted(void) {
    Problem problem = three_periods();
    gridflow_solver *solver = problem.solver;
    gridflow_plan *plan = three_period_plan();
    double orders[3] = {UNWRITTEN}, stock[3];
    problem.flow[0] = UNWRITTEN;

    OK(gridflow_solver_set_cutoff(solver, THREE_PERIODS_COST));
    EQUAL(gridflow_solver_set_cutoff(solver, NAN), GRIDFLOW_ERROR_VALUE);
    MENTIONS(gridflow_solver_error(solver), "cutoff");
    for (int is_plan = 0; is_plan < 2; is_plan++) {
        OK(is_plan ? gridflow_plan_solve(solver, plan, orders, stock, 3) : solve(&problem, setup_and_holding, NULL));
        SAYS(gridflow_status_name(gridflow_solver_status(solver)), "cutoff");
        EQUAL(gridflow_solver_status(solver), GRIDFLOW_CUTOFF);
        EQUAL(gridflow_solver_bound(solver), THREE_PERIODS_COST);
        CHECK(!gridflow_solver_has_flow(solver) && problem.flow[0] == UNWRITTEN && orders[0] == UNWRITTEN);
    }

    OK(gridflow_solver_set_cutoff(solver, THREE_PERIODS_COST + 1e-9));
    EQUAL(optimum(&problem, setup_and_holding, NULL), THREE_PERIODS_COST);
    OK(gridflow_solver_set_cutoff(solver, INFINITY));
    OK(gridflow_plan_solve(solver, plan, orders, stock, 3));
    HAS_VALUES(orders, 50, 0, 60);
    gridflow_plan_free(plan);
    free_problem(&problem);
}

static gridflow_cancel_token *cancel(gridflow_solver *solver) {
    gridflow_cancel_token *token;
    OK(gridflow_cancel_token_new(&token));
    OK(gridflow_cancel_token_cancel(token));
    OK(gridflow_solver_set_cancel_token(solver, token));
    return token;
}

static void a_start_is_copied_and_outlasts_a_stop(void) {
    Problem problem = three_periods();
    gridflow_solver *solver = problem.solver;
    gridflow_cancel_token *token = cancel(solver);
    /* An order in every period. */
    int64_t start[12] = {70, 60, 0, 0, 0, 0, 40, 10, 60};

    OK(gridflow_solver_set_start(solver, start, COUNT(start)));
    EQUAL(gridflow_solver_set_start(solver, NULL, 12), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_solver_set_start(solver, start, -1), GRIDFLOW_ERROR_LENGTH);
    start[0]++;
    OK(solve(&problem, setup_and_holding, NULL));
    EQUAL(gridflow_solver_status(solver), GRIDFLOW_CANCELLED);
    EQUAL(gridflow_solver_objective(solver), 150);
    EQUAL(gridflow_solver_statistic(solver, GRIDFLOW_STATISTIC_START_IGNORED), 0);
    HAS_VALUES(problem.flow, 70, 60, 0, 0, 0, 0, 40, 10, 60);

    OK(gridflow_solver_set_start(solver, start, COUNT(start)));
    OK(solve(&problem, setup_and_holding, NULL));
    EQUAL(gridflow_solver_statistic(solver, GRIDFLOW_STATISTIC_START_IGNORED), 1);
    CHECK(!gridflow_solver_has_flow(solver));
    gridflow_cancel_token_free(token);
    free_problem(&problem);
}

static void starting_orders_serve_a_plan_or_a_catalogue_but_no_grid(void) {
    Problem problem = three_periods();
    gridflow_solver *solver = problem.solver;
    gridflow_cancel_token *token = cancel(solver);
    gridflow_plan *plan = three_period_plan();
    const gridflow_plan *plans[] = {plan, NULL, plan};
    double start[] = {40, 10, 60, 110, 0, 0}, orders[6], stock[6], objectives[3];
    int32_t statuses[3];

    OK(gridflow_solver_set_start_orders(solver, start, COUNT(start)));
    OK(solve(&problem, setup_and_holding, NULL));
    OK(gridflow_plan_solve(solver, plan, orders, stock, 3));
    EQUAL(gridflow_solver_objective(solver), 150);

    OK(gridflow_solver_set_start_orders(solver, start, COUNT(start)));
    OK(gridflow_plan_solve_catalogue(solver, plans, 3, orders, stock, 6, statuses, objectives, NULL, NULL));
    HAS_VALUES(objectives, 150, INFINITY, 180);
    HAS_VALUES(stock, 0, 0, 0, 70, 60, 0);
    OK(gridflow_plan_solve(solver, plan, orders, stock, 3));
    CHECK(!gridflow_solver_has_flow(solver));

    gridflow_cancel_token_free(token);
    gridflow_plan_free(plan);
    free_problem(&problem);
}

static void a_copy_of_a_grid_has_every_cost_and_shares_nothing(void) {
    Problem problem = tight_chain(2, 8, 1);
    gridflow_grid *original = problem.grid, *copy = original;
    OK(gridflow_grid_set_tiered_cost(original, GRIDFLOW_DOWN, 0, 0, 9, (int64_t[]){0, 20}, (double[]){3, 1}, 2));
    OK(gridflow_grid_set_power_cost(original, GRIDFLOW_DOWN, 1, 0, 9, 1, 4, 0.5));
    OK(gridflow_grid_set_oracle_breaks(original, GRIDFLOW_DOWN, 0, 2, (int64_t[]){5}, 1));
    OK(gridflow_grid_set_order_rules(original, GRIDFLOW_DOWN, 0, 1, 30, 7));
    double cost = optimum(&problem, setup_and_holding, NULL);

    EQUAL(gridflow_grid_copy(NULL, &copy), GRIDFLOW_ERROR_NULL);
    CHECK(copy == NULL);
    EQUAL(gridflow_grid_copy(original, NULL), GRIDFLOW_ERROR_NULL);
    OK(gridflow_grid_copy(original, &problem.grid));
    OK(gridflow_grid_copy(original, &copy));
    OK(gridflow_grid_set_bounds(original, GRIDFLOW_DOWN, 0, 0, 0, 0));
    gridflow_grid_free(original);
    EQUAL(optimum(&problem, setup_and_holding, NULL), cost);

    OK(gridflow_grid_set_bounds(copy, GRIDFLOW_DOWN, 0, 0, 0, 0));
    OK(gridflow_solve(problem.solver, copy, setup_and_holding, NULL, problem.flow, problem.length));
    EQUAL(gridflow_solver_status(problem.solver), GRIDFLOW_INFEASIBLE);
    EQUAL(optimum(&problem, setup_and_holding, NULL), cost);
    gridflow_grid_free(copy);
    free_problem(&problem);
}

static void a_copy_of_a_plan_has_its_suppliers_and_prices_and_shares_nothing(void) {
    gridflow_solver *solver = new_solver();
    gridflow_plan *original = late_plan(), *copy = original;
    double orders[6], stock[6];
    int64_t row;
    OK(gridflow_plan_add_supplier(original, &row));
    set_field(original, row, GRIDFLOW_FIELD_CAPACITY, 10);
    OK(gridflow_plan_set_price_breaks(original, row, GRIDFLOW_BREAKS_ALL_UNITS, (double[]){0, 10}, (double[]){9, 7}, 2));

    EQUAL(gridflow_plan_copy(NULL, &copy), GRIDFLOW_ERROR_NULL);
    CHECK(copy == NULL);
    OK(gridflow_plan_copy(original, &copy));
    set_field(original, 0, GRIDFLOW_FIELD_DEMAND, 0);
    gridflow_plan_free(original);

    /* The second supplier sends what it can at once, for 70. */
    OK(gridflow_plan_solve(solver, copy, orders, stock, 6));
    HAS_VALUES(orders, 15, 60, 0, 10, 0, 0);
    EQUAL(gridflow_solver_objective(solver), LATE_PLAN_COST + 70);
    gridflow_plan_free(copy);
    gridflow_solver_free(solver);
}

int main(void) {
    a_cutoff_holds_for_grids_and_plans_until_it_is_lifted();
    a_start_is_copied_and_outlasts_a_stop();
    starting_orders_serve_a_plan_or_a_catalogue_but_no_grid();
    a_copy_of_a_grid_has_every_cost_and_shares_nothing();
    a_copy_of_a_plan_has_its_suppliers_and_prices_and_shares_nothing();
    return 0;
}
