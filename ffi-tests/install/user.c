/* A user's program: it exits with 0 if the installed library finds the cheapest plan. */
#include <gridflow.h>

#ifdef WITH_NEIGHBOUR
int32_t neighbour_catches_its_panic(void);
#endif

int main(void) {
    const double demand[] = {40, 10, 60}, setup = 50;
    double orders[3], stock[3];
    gridflow_plan *plan = 0;
    gridflow_solver *solver = 0;
    int failed = gridflow_version() != GRIDFLOW_VERSION || gridflow_plan_new(1, 3, &plan) ||
                 gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, demand, 3) ||
                 gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_SETUP_COST, &setup, 1) || gridflow_solver_new(&solver) ||
                 gridflow_plan_solve(solver, plan, orders, stock, 3) || gridflow_solver_objective(solver) != 110;
#ifdef WITH_NEIGHBOUR
    failed |= !neighbour_catches_its_panic();
#endif
    gridflow_solver_free(solver);
    gridflow_plan_free(plan);
    return failed;
}
