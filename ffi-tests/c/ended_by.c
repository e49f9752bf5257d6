/* The statistic that says which method ended the solve of a grid, of a plan, or of each plan of a catalogue. */
#include "support.h"

static int64_t ended_by(const gridflow_solver *solver) {
    return gridflow_solver_statistic(solver, GRIDFLOW_STATISTIC_ENDED_BY);
}

/* The three periods with built-in costs: an order costs 50, and a unit held costs 1 a period. */
static Problem plain_stage(void) {
    const double setups[] = {50, 50, 50}, holding[] = {1, 1}, zeros[] = {0, 0, 0};
    Problem problem = three_periods();
    OK(gridflow_grid_set_row_linear_costs(problem.grid, GRIDFLOW_DOWN, 0, setups, zeros, 3));
    OK(gridflow_grid_set_row_linear_costs(problem.grid, GRIDFLOW_FORWARD, 1, zeros, holding, 2));
    return problem;
}

static void the_shape_of_a_grid_decides_the_method(void) {
    Problem problem = plain_stage();
    EQUAL(ended_by(problem.solver), GRIDFLOW_ENDED_BY_NO_SEARCH);
    EQUAL(optimum(&problem, NULL, NULL), THREE_PERIODS_COST);
    EQUAL(ended_by(problem.solver), GRIDFLOW_ENDED_BY_ONE_STAGE);

    OK(gridflow_grid_set_bounds(problem.grid, GRIDFLOW_BACKWARD, 0, 0, 0, 5));
    EQUAL(optimum(&problem, NULL, NULL), THREE_PERIODS_COST);
    EQUAL(ended_by(problem.solver), GRIDFLOW_ENDED_BY_TWO_ROWS);

    /* The backward arc cannot bring the first period's 40 units. */
    OK(gridflow_grid_set_bounds(problem.grid, GRIDFLOW_DOWN, 0, 0, 0, 0));
    OK(solve(&problem, NULL, NULL));
    EQUAL(gridflow_solver_status(problem.solver), GRIDFLOW_INFEASIBLE);
    EQUAL(ended_by(problem.solver), GRIDFLOW_ENDED_BY_NO_SEARCH);
    free_problem(&problem);
}

static void the_settings_of_the_solver_can_change_the_method(void) {
    /* The dual ascent is for three rows or more. Two stages with a setup of 50 each order everything at once. */
    const double setups[] = {50, 50, 50, 50, 50, 50}, zeros[6] = {0};
    Problem problem = blank_problem(3, 3);
    OK(gridflow_grid_set_supplies(problem.grid, (int64_t[]){110, 0, 0, 0, 0, 0, -40, -10, -60}, 9));
    OK(gridflow_grid_set_row_linear_costs(problem.grid, GRIDFLOW_DOWN, GRIDFLOW_ALL_ROWS, setups, zeros, 6));
    OK(gridflow_grid_set_row_linear_costs(problem.grid, GRIDFLOW_FORWARD, GRIDFLOW_ALL_ROWS, zeros, zeros, 6));
    OK(gridflow_solver_set_cutoff(problem.solver, 1));
    OK(solve(&problem, NULL, NULL));
    EQUAL(ended_by(problem.solver), GRIDFLOW_ENDED_BY_DUAL_ASCENT);

    OK(gridflow_solver_set_cutoff(problem.solver, INFINITY));
    OK(gridflow_solver_set_method(problem.solver, GRIDFLOW_METHOD_PAPER));
    EQUAL(optimum(&problem, NULL, NULL), 50 + 50);
    EQUAL(ended_by(problem.solver), GRIDFLOW_ENDED_BY_SWEEP);
    free_problem(&problem);
}

static void a_plan_has_the_same_method_alone_and_in_a_catalogue(void) {
    gridflow_solver *solver = new_solver();
    gridflow_plan *plain = three_period_plan(), *minimum = three_period_plan(), *infeasible = three_period_plan();
    set_field(minimum, 0, GRIDFLOW_FIELD_MINIMUM_ORDER, 45);
    set_field(infeasible, 0, GRIDFLOW_FIELD_LEAD_TIME, 1);
    const gridflow_plan *plans[] = {plain, minimum, infeasible, NULL};
    const int32_t methods[] = {GRIDFLOW_ENDED_BY_ONE_STAGE, GRIDFLOW_ENDED_BY_TWO_ROWS, GRIDFLOW_ENDED_BY_NO_SEARCH};
    double orders[9], stock[9];

    for (int item = 0; item < COUNT(methods); item++) {
        OK(gridflow_plan_solve(solver, plans[item], orders, stock, 3));
        EQUAL(ended_by(solver), methods[item]);
    }
    OK(gridflow_plan_run_catalogue(solver, plans, COUNT(plans), orders, stock, 9, INFINITY, NULL, NULL));
    for (int item = 0; item < COUNT(methods); item++) {
        OK(gridflow_solver_select_plan(solver, item));
        EQUAL(ended_by(solver), methods[item]);
    }

    /* A refused plan does not keep the method of the plan that was selected before it. */
    OK(gridflow_solver_select_plan(solver, 0));
    EQUAL(gridflow_solver_select_plan(solver, 3), GRIDFLOW_ERROR_NULL);
    EQUAL(ended_by(solver), GRIDFLOW_ENDED_BY_NO_SEARCH);

    gridflow_plan_free(plain);
    gridflow_plan_free(minimum);
    gridflow_plan_free(infeasible);
    gridflow_solver_free(solver);
}

int main(void) {
    the_shape_of_a_grid_decides_the_method();
    the_settings_of_the_solver_can_change_the_method();
    a_plan_has_the_same_method_alone_and_in_a_catalogue();
    return 0;
}
