/* Grids and plans give the right answers through the C interface. */
#include "support.h"

enum { PERIODS = 30 };

typedef struct {
    int64_t demands[PERIODS];
    double setups[PERIODS], holding[PERIODS];
} Item;

static int32_t item_cost(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    const Item *item = user_data;
    *cost = kind == GRIDFLOW_DOWN ? item->setups[column] * (flow > 0) : item->holding[column] * (double)(row * flow);
    return 0;
}

/* The classic recursion: some order covers the last periods whole. */
static double least_cost(const Item *item) {
    double best[PERIODS + 1] = {0};
    for (int end = 1; end <= PERIODS; end++) {
        double carried = 0, holding = 0;
        best[end] = INFINITY;
        for (int start = end - 1; start >= 0; start--) {
            holding += item->holding[start] * carried;
            carried += (double)item->demands[start];
            best[end] = fmin(best[end], best[start] + item->setups[start] + holding);
        }
    }
    return best[PERIODS];
}

/* Each order has an ordinary setup, or now and then `rare_setup`. */
static void compare_with_the_recursion(double holding_unit, double setup_unit, double rare_setup) {
    for (uint64_t round = 0; round < 20; round++) {
        uint64_t seed = round;
        Item item;
        for (int t = 0; t < PERIODS; t++) {
            item.demands[t] = draw(&seed, 1, 90);
            item.setups[t] = t > 0 && draw(&seed, 0, 3) == 0 ? rare_setup : setup_unit * (double)draw(&seed, 50, 300);
            item.holding[t] = holding_unit * (double)draw(&seed, 1, 3);
        }
        Problem problem = one_stage(item.demands, PERIODS);
        double expected = least_cost(&item);
        /* The second solve has a capacity that is never reached, and the third an arc that is never of use. */
        for (int variant = 0; variant < 3; variant++) {
            double found = optimum(&problem, item_cost, &item);
            CHECK_THAT(fabs(found - expected) <= 1e-9 * expected, "%.17g is not %.17g", found, expected);
            CHECK(gridflow_solver_bound(problem.solver) <= expected);
            OK(gridflow_grid_set_bounds(problem.grid, GRIDFLOW_DOWN, 0, PERIODS - 1, 0, 91));
            if (variant == 1) {
                OK(gridflow_grid_set_bounds(problem.grid, GRIDFLOW_BACKWARD, 1, 3, 0, 5));
                OK(gridflow_grid_set_linear_cost(problem.grid, GRIDFLOW_BACKWARD, 1, 3, 1e15, 0));
            }
        }
        free_problem(&problem);
    }
}

static void an_oracle_with_user_data_gives_the_optimum(void) {
    compare_with_the_recursion(1, 1, 500);
}

static void huge_costs_beside_tiny_ones_do_not_hide_the_optimum(void) {
    compare_with_the_recursion(1e-3, 1e-3, 1e12);
    compare_with_the_recursion(1, 1, 1e15);
}

static void a_longer_buffer_is_written_only_to_the_flow_length(void) {
    const int64_t expected[] = {60, 60, 0, 10, 0, 0, 50, 0, 60, 0, 0, 0, -1};
    Problem problem = three_periods();
    double cost;
    memset(problem.flow, 0xff, (size_t)problem.length * sizeof *problem.flow);
    EQUAL(optimum(&problem, setup_and_holding, NULL), THREE_PERIODS_COST);
    EQUAL(gridflow_grid_flow_length(problem.grid), 12);
    CHECK(memcmp(problem.flow, expected, sizeof expected) == 0);
    OK(gridflow_price_flow(problem.solver, problem.grid, setup_and_holding, NULL, problem.flow, 12, &cost));
    EQUAL(cost, THREE_PERIODS_COST);
    free_problem(&problem);
}

static void an_infeasible_grid_names_its_cut(void) {
    Problem problem = three_periods();
    int64_t vertex, arc;
    OK(gridflow_grid_set_bounds(problem.grid, GRIDFLOW_DOWN, 0, 0, 0, 25));
    OK(solve(&problem, NULL, NULL));
    EQUAL(gridflow_solver_status(problem.solver), GRIDFLOW_INFEASIBLE);
    EQUAL(gridflow_solver_has_flow(problem.solver), 0);
    EQUAL(gridflow_solver_cut_shortfall(problem.solver), 15);
    OK(gridflow_solver_cut(problem.solver, GRIDFLOW_CUT_VERTICES, &vertex, 1));
    OK(gridflow_solver_cut(problem.solver, GRIDFLOW_CUT_ARCS, &arc, 1));
    CHECK(vertex == 3 && arc == 6);
    MENTIONS(gridflow_solver_explanation(problem.solver), "25");
    free_problem(&problem);
}

static void an_unbounded_grid_names_an_arc_of_its_cycle(void) {
    Problem problem = three_periods();
    int32_t kind;
    int64_t row, column;
    OK(gridflow_grid_set_bounds(problem.grid, GRIDFLOW_BACKWARD, 1, 1, 0, GRIDFLOW_UNLIMITED));
    OK(gridflow_grid_set_linear_cost(problem.grid, GRIDFLOW_BACKWARD, 1, 1, 0, -2));
    OK(solve(&problem, setup_and_holding, NULL));
    EQUAL(gridflow_solver_status(problem.solver), GRIDFLOW_UNBOUNDED);
    OK(gridflow_solver_unbounded_arc(problem.solver, &kind, &row, &column));
    CHECK((kind == GRIDFLOW_FORWARD || kind == GRIDFLOW_BACKWARD) && row == 1 && column == 1);
    free_problem(&problem);
}

static void a_bad_plan_does_not_stop_its_catalogue(void) {
    gridflow_solver *solver = new_solver();
    gridflow_plan *good = three_period_plan(), *late = three_period_plan();
    const gridflow_plan *plans[] = {late, NULL, good};
    double orders[6] = {0}, stock[6] = {0}, objectives[3];
    int32_t statuses[3];
    set_field(late, 0, GRIDFLOW_FIELD_LEAD_TIME, 1);
    OK(gridflow_plan_solve_catalogue(solver, plans, 3, orders, stock, 6, statuses, objectives, NULL, NULL));
    CHECK(statuses[0] == GRIDFLOW_INFEASIBLE && statuses[1] == -GRIDFLOW_ERROR_NULL && statuses[2] == GRIDFLOW_OPTIMAL);
    CHECK(isinf(objectives[0]) && isinf(objectives[1]) && objectives[2] == THREE_PERIODS_COST);
    CHECK(orders[3] == 50 && orders[4] == 0 && orders[5] == 60 && stock[3] == 10);
    gridflow_plan_free(good);
    gridflow_plan_free(late);
    gridflow_solver_free(solver);
}

int main(void) {
    EQUAL(gridflow_version(), GRIDFLOW_VERSION);
    an_oracle_with_user_data_gives_the_optimum();
    huge_costs_beside_tiny_ones_do_not_hide_the_optimum();
    a_longer_buffer_is_written_only_to_the_flow_length();
    an_infeasible_grid_names_its_cut();
    an_unbounded_grid_names_an_arc_of_its_cycle();
    a_bad_plan_does_not_stop_its_catalogue();
    return 0;
}
