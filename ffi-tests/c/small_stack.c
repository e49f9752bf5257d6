/* Every kind of solve runs on a stack of 128 KiB, however long, wide or tall the grid. */
#include "support.h"

#include <pthread.h>

static void solve_briefly(Problem problem, int32_t method) {
    OK(gridflow_solver_set_time_limit(problem.solver, 0.3));
    OK(gridflow_solver_set_method(problem.solver, method));
    OK(solve(&problem, setup_and_holding, NULL));
    CHECK(gridflow_solver_status(problem.solver) != GRIDFLOW_INFEASIBLE);
    free_problem(&problem);
}

/* Every arc lies on one long cycle or another. */
static Problem two_way_chain(int64_t periods) {
    Problem problem = open_chain(2, periods, 1);
    for (int64_t column = 0; column + 1 < periods; column++) {
        OK(gridflow_grid_set_bounds(problem.grid, GRIDFLOW_BACKWARD, 2, column, 0, GRIDFLOW_UNLIMITED));
        OK(gridflow_grid_set_bounds(problem.grid, GRIDFLOW_UP, 1, column, 0, GRIDFLOW_UNLIMITED));
    }
    return problem;
}

static void *solve_many_shapes(void *unused) {
    static double orders[3 * 2000], stock[3 * 2000];
    gridflow_solver *solver = new_solver();
    gridflow_plan *plan = tight_plan(3, 2000);
    solve_briefly(open_chain(1, 100000, 1), GRIDFLOW_METHOD_AUTOMATIC);
    solve_briefly(open_chain(20000, 2, 1), GRIDFLOW_METHOD_AUTOMATIC);
    solve_briefly(tight_chain(1, 20000, 1), GRIDFLOW_METHOD_AUTOMATIC);
    solve_briefly(tight_chain(3, 40, 1), GRIDFLOW_METHOD_AUTOMATIC);
    solve_briefly(tight_chain(60, 60, 1), GRIDFLOW_METHOD_AUTOMATIC);
    solve_briefly(two_way_chain(20000), GRIDFLOW_METHOD_AUTOMATIC);
    solve_briefly(tight_chain(2, 50, 1), GRIDFLOW_METHOD_PAPER);
    OK(gridflow_solver_set_time_limit(solver, 0.3));
    OK(gridflow_plan_solve(solver, plan, orders, stock, COUNT(orders)));
    gridflow_plan_free(plan);
    gridflow_solver_free(solver);
    return unused;
}

int main(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    OK(pthread_attr_init(&attributes));
    OK(pthread_attr_setstacksize(&attributes, 128 << 10));
    OK(pthread_create(&thread, &attributes, solve_many_shapes, NULL));
    OK(pthread_join(thread, NULL));
    return 0;
}
