#include <gridflow.h>
#include <stdio.h>

int main(void) {
    double demand[6] = {40, 60, 10, 0, 80, 30}, setup = 100, pack = 25, orders[6], stock[6];
    gridflow_plan *plan = NULL;
    gridflow_solver *solver = NULL;
    int failed = gridflow_plan_new(1, 6, &plan) || gridflow_solver_new(&solver) || /* 1 stage, 6 weeks */
                 gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, demand, 6) ||
                 gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_SETUP_COST, &setup, 1) ||
                 gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_ORDER_MULTIPLE, &pack, 1) ||
                 gridflow_plan_solve(solver, plan, orders, stock, 6);
    if (failed) fprintf(stderr, "%s%s\n", gridflow_plan_error(plan), gridflow_solver_error(solver));
    const char *status = gridflow_status_name(gridflow_solver_status(solver));
    printf("%s, cost %g\n", status, gridflow_solver_objective(solver));
    for (int week = 0; week < 6 && gridflow_solver_has_flow(solver); week++)
        printf("week %d: order %3g, stock %2g\n", week, orders[week], stock[week]);
    gridflow_solver_free(solver);
    gridflow_plan_free(plan);
    return failed;
}
