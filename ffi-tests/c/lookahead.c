/* The lookahead and the safety cost, on examples that are worked out by hand. */
#include "support.h"

static gridflow_solver *solver;
static double orders[4], stock[4], costs[GRIDFLOW_COST_COUNT];

/* The first plan of docs/planning.md. */
static gridflow_plan *plan_of_the_manual(void) {
    gridflow_plan *plan;
    OK(gridflow_plan_new(1, 4, &plan));
    OK(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, (const double[]){0, 40, 10, 60}, 4));
    set_field(plan, 0, GRIDFLOW_FIELD_OPENING_STOCK, 15);
    set_field(plan, 0, GRIDFLOW_FIELD_LEAD_TIME, 1);
    set_field(plan, 0, GRIDFLOW_FIELD_ORDER_MULTIPLE, 25);
    set_field(plan, 0, GRIDFLOW_FIELD_SETUP_COST, 80);
    return plan;
}

static void a_copy_looks_ahead_and_writes_only_its_own_periods(void) {
    gridflow_plan *plan = plan_of_the_manual(), *copy;
    EQUAL(gridflow_plan_lookahead(plan), 0);
    OK(gridflow_plan_set_lookahead(plan, 52));
    OK(gridflow_plan_copy(plan, &copy));
    EQUAL(gridflow_plan_lookahead(copy), 52);
    EQUAL(gridflow_plan_periods(copy), 4);
    OK(gridflow_plan_solve(solver, copy, orders, stock, 4));
    EQUAL(gridflow_solver_status(solver), GRIDFLOW_OPTIMAL);
    HAS_VALUES(orders, 50, 0, 125, 0);
    HAS_VALUES(stock, 15, 25, 15, 80);
    EQUAL(gridflow_solver_objective(solver), 295);

    OK(gridflow_plan_set_lookahead(plan, 0));
    OK(gridflow_plan_solve(solver, plan, orders, stock, 4));
    HAS_VALUES(orders, 50, 0, 50, 0);
    gridflow_plan_free(copy);
    gridflow_plan_free(plan);
}

static void a_refused_lookahead_changes_nothing(void) {
    gridflow_plan *plan = plan_of_the_manual();
    OK(gridflow_plan_set_lookahead(plan, 3));
    EQUAL(gridflow_plan_set_lookahead(plan, -1), GRIDFLOW_ERROR_VALUE);
    SAYS(gridflow_plan_error(plan), "the lookahead is -1 periods, but must not be negative");
    EQUAL(gridflow_plan_set_lookahead(plan, INT64_MAX), GRIDFLOW_ERROR_TOO_LARGE);
    MENTIONS(gridflow_plan_error(plan), "past the limit");
    EQUAL(gridflow_plan_lookahead(plan), 3);
    gridflow_plan_free(plan);
}

/* The orders stay as they are, and their stock of 15, 25, 15 and 5 lacks 25 in all. */
static void the_safety_cost_is_in_the_backlog_part(void) {
    gridflow_plan *plan = plan_of_the_manual();
    set_field(plan, 0, GRIDFLOW_FIELD_SAFETY_STOCK, 20);
    set_field(plan, 0, GRIDFLOW_FIELD_SAFETY_COST, 1.25);
    OK(gridflow_plan_solve(solver, plan, orders, stock, 4));
    HAS_VALUES(orders, 50, 0, 50, 0);
    OK(gridflow_solver_plan_costs(solver, costs, COUNT(costs)));
    HAS_VALUES(costs, 160, 0, 0, 60, 31.25);

    int64_t supplier;
    OK(gridflow_plan_add_supplier(plan, &supplier));
    EQUAL(gridflow_plan_set(plan, supplier, GRIDFLOW_FIELD_SAFETY_COST, &(double){1}, 1), GRIDFLOW_ERROR_VALUE);
    EQUAL(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_SAFETY_COST, &(double){-1}, 1), GRIDFLOW_ERROR_VALUE);
    SAYS(gridflow_plan_error(plan), "stage 0, safety cost, every period: the value is -1, but must not be negative");
    gridflow_plan_free(plan);
}

int main(void) {
    solver = new_solver();
    a_copy_looks_ahead_and_writes_only_its_own_periods();
    a_refused_lookahead_changes_nothing();
    the_safety_cost_is_in_the_backlog_part();
    gridflow_solver_free(solver);
    return 0;
}
