/* Setups that are fixed open or closed. The three periods have demands of 40, 10 and 60. */
#include "support.h"

#define ORDER(period) problem.grid, GRIDFLOW_DOWN, 0, period

/* The built-in costs are those of `setup_and_holding`. */
static Problem priced_periods(void) {
    Problem problem = three_periods();
    for (int t = 0; t < 3; t++) OK(gridflow_grid_set_linear_cost(ORDER(t), 50, 0));
    for (int t = 0; t < 2; t++) OK(gridflow_grid_set_linear_cost(problem.grid, GRIDFLOW_FORWARD, 1, t, 0, 1));
    return problem;
}

static void an_idle_setup_counts_in_the_objective_the_bound_and_the_cutoff(void) {
    Problem problem = priced_periods();
    OK(gridflow_grid_set_setup_fixing(ORDER(1), GRIDFLOW_SETUP_OPEN));
    OK(gridflow_grid_set_linear_cost(ORDER(1), 30, 5));
    EQUAL(optimum(&problem, NULL, NULL), 140);
    HAS_VALUES(problem.flow + 6, 50, 0, 60);
    CHECK(gridflow_solver_bound(problem.solver) > 140 - 1e-7);
    EQUAL(gridflow_solver_statistic(problem.solver, GRIDFLOW_STATISTIC_ENDED_BY), GRIDFLOW_ENDED_BY_ONE_STAGE);

    double cost = 0;
    OK(gridflow_price_flow(problem.solver, problem.grid, NULL, NULL, problem.flow, problem.length, &cost));
    EQUAL(cost, 140);

    const int32_t methods[] = {GRIDFLOW_METHOD_AUTOMATIC, GRIDFLOW_METHOD_PAPER};
    for (int k = 0; k < COUNT(methods); k++) {
        OK(gridflow_solver_set_method(problem.solver, methods[k]));
        OK(gridflow_solver_set_cutoff(problem.solver, 140));
        OK(solve(&problem, NULL, NULL));
        EQUAL(gridflow_solver_status(problem.solver), GRIDFLOW_CUTOFF);
        EQUAL(gridflow_solver_bound(problem.solver), 140);
        OK(gridflow_solver_set_cutoff(problem.solver, nextafter(140, INFINITY)));
        EQUAL(optimum(&problem, NULL, NULL), 140);
    }
    free_problem(&problem);
}

static void an_open_setup_makes_its_minimum_and_a_closed_one_nothing(void) {
    Problem problem = priced_periods();
    double cost = 0;
    EQUAL(optimum(&problem, NULL, NULL), THREE_PERIODS_COST);
    OK(gridflow_grid_set_order_rules(ORDER(1), 25, 1));
    OK(gridflow_grid_set_setup_fixing(ORDER(1), GRIDFLOW_SETUP_OPEN));
    EQUAL(gridflow_price_flow(problem.solver, problem.grid, NULL, NULL, problem.flow, problem.length, &cost),
          GRIDFLOW_ERROR_VIOLATION);
    SAYS(gridflow_solver_error(problem.solver),
         "down arc (0, 1) carries 0, but its setup is fixed open with a minimum order of 25");
    EQUAL(optimum(&problem, NULL, NULL), 160);
    HAS_VALUES(problem.flow + 6, 40, 70, 0);

    OK(gridflow_grid_set_setup_fixing(ORDER(1), GRIDFLOW_SETUP_CLOSED));
    EQUAL(gridflow_price_flow(problem.solver, problem.grid, NULL, NULL, problem.flow, problem.length, &cost),
          GRIDFLOW_ERROR_VIOLATION);
    SAYS(gridflow_solver_error(problem.solver), "down arc (0, 1) carries 70, but its setup is fixed closed");
    OK(gridflow_grid_set_setup_fixing(ORDER(2), GRIDFLOW_SETUP_CLOSED));
    EQUAL(optimum(&problem, NULL, NULL), 180);

    OK(gridflow_grid_set_bounds(ORDER(2), 1, 99));
    OK(solve(&problem, NULL, NULL));
    EQUAL(gridflow_solver_status(problem.solver), GRIDFLOW_INFEASIBLE);
    SAYS(gridflow_solver_explanation(problem.solver),
         "the setup of down arc (0, 2) is fixed closed, but its lower bound is above 0");
    free_problem(&problem);
}

/* Every order costs 7 more than under `setup_and_holding`, even at flow 0. */
static int32_t with_a_standing_charge(void *data, int32_t kind, int64_t row, int64_t column, int64_t flow,
                                      double *cost) {
    int32_t code = setup_and_holding(data, kind, row, column, flow, cost);
    if (kind == GRIDFLOW_DOWN) *cost += 7;
    return code;
}

static void a_fixing_leaves_the_oracles_costs_as_they_are(void) {
    Problem problem = three_periods();
    for (int32_t fixing = GRIDFLOW_SETUP_FREE; fixing <= GRIDFLOW_SETUP_CLOSED; fixing++) {
        OK(gridflow_grid_set_setup_fixing(ORDER(1), fixing));
        EQUAL(optimum(&problem, with_a_standing_charge, NULL), THREE_PERIODS_COST + 3 * 7);
        EQUAL(gridflow_solver_statistic(problem.solver, GRIDFLOW_STATISTIC_ENDED_BY), GRIDFLOW_ENDED_BY_ONE_STAGE);
    }
    free_problem(&problem);
}

static void a_refused_call_changes_nothing_and_a_copy_has_the_fixing(void) {
    Problem problem = priced_periods();
    const int64_t starts[] = {0, 50};
    const double fixed[] = {30, 90}, prices[] = {5, 5};
    int32_t fixing = -1;
    OK(gridflow_grid_set_piecewise_cost(ORDER(1), starts, fixed, prices, 2));
    OK(gridflow_grid_set_setup_fixing(ORDER(1), GRIDFLOW_SETUP_OPEN));
    EQUAL(gridflow_grid_set_setup_fixing(ORDER(1), 3), GRIDFLOW_ERROR_VALUE);
    SAYS(gridflow_grid_error(problem.grid), "down arc (0, 1): the fixing is 3, but must be from 0 to 2");
    EQUAL(gridflow_grid_set_setup_fixing(ORDER(3), GRIDFLOW_SETUP_OPEN), GRIDFLOW_ERROR_OUTSIDE);
    MENTIONS(gridflow_grid_error(problem.grid), "down arc (0, 3)");
    EQUAL(gridflow_grid_set_setup_fixing(NULL, GRIDFLOW_DOWN, 0, 0, GRIDFLOW_SETUP_OPEN), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_grid_get_setup_fixing(ORDER(3), &fixing), GRIDFLOW_ERROR_OUTSIDE);
    EQUAL(gridflow_grid_get_setup_fixing(ORDER(1), NULL), GRIDFLOW_ERROR_NULL);
    EQUAL(fixing, -1);

    gridflow_grid *original = problem.grid;
    OK(gridflow_grid_copy(original, &problem.grid));
    gridflow_grid_free(original);
    OK(gridflow_grid_get_setup_fixing(ORDER(1), &fixing));
    EQUAL(fixing, GRIDFLOW_SETUP_OPEN);
    EQUAL(optimum(&problem, NULL, NULL), 140);
    OK(gridflow_grid_set_setup_fixing(ORDER(1), GRIDFLOW_SETUP_FREE));
    EQUAL(optimum(&problem, NULL, NULL), THREE_PERIODS_COST);
    free_problem(&problem);
}

int main(void) {
    an_idle_setup_counts_in_the_objective_the_bound_and_the_cutoff();
    an_open_setup_makes_its_minimum_and_a_closed_one_nothing();
    a_fixing_leaves_the_oracles_costs_as_they_are();
    a_refused_call_changes_nothing_and_a_copy_has_the_fixing();
    return 0;
}
