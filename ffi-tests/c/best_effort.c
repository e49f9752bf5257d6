/* Best effort and its exceptions, on examples that are worked out by hand. */
#include "support.h"

enum { SOLVED = GRIDFLOW_ORDERS_SOLVED, PRICED = GRIDFLOW_ORDERS_PRICED };

static gridflow_solver *solver;
static double orders[3], stock[3], costs[GRIDFLOW_COST_COUNT];

typedef struct {
    int64_t stage, first, last;
    int32_t kind;
    double amount;
} Miss;

static int32_t read_miss(const gridflow_solver *from, int32_t whose, int64_t index, Miss *miss) {
    return gridflow_solver_exception(from, whose, index, &miss->stage, &miss->first, &miss->last, &miss->kind,
                                     &miss->amount);
}

static void has_exception(int32_t whose, int64_t index, Miss expected, const char *sentence) {
    Miss found;
    SAYS(gridflow_solver_exception_sentence(solver, whose, index), sentence);
    OK(read_miss(solver, whose, index, &found));
    CHECK(found.stage == expected.stage && found.first == expected.first && found.last == expected.last);
    CHECK(found.kind == expected.kind && found.amount == expected.amount);
}

static void a_plan_that_cannot_be_met_gets_orders_and_an_exception(void) {
    gridflow_plan *plan = late_plan();
    OK(gridflow_plan_solve(solver, plan, orders, stock, 3));
    EQUAL(gridflow_solver_status(solver), GRIDFLOW_OPTIMAL);
    EQUAL(gridflow_solver_objective(solver), LATE_PLAN_COST);
    HAS_VALUES(orders, 25, 60, 0);
    HAS_VALUES(stock, -15, 0, 0);
    EQUAL(gridflow_solver_exception_count(solver, SOLVED), 1);
    has_exception(SOLVED, 0, (Miss){0, 0, 0, GRIDFLOW_EXCEPTION_LATE_DEMAND, 15}, LATE_PLAN_SENTENCE);

    OK(gridflow_plan_set_best_effort(plan, 0));
    OK(gridflow_plan_solve(solver, plan, orders, stock, 3));
    EQUAL(gridflow_solver_status(solver), GRIDFLOW_INFEASIBLE);
    EQUAL(gridflow_solver_exception_count(solver, SOLVED), 0);
    gridflow_plan_free(plan);
}

static void a_plan_that_can_be_met_is_as_without_it(void) {
    gridflow_plan *plan = three_period_plan();
    EQUAL(gridflow_plan_best_effort(plan), 0);
    OK(gridflow_plan_set_best_effort(plan, -7));
    EQUAL(gridflow_plan_best_effort(plan), 1);
    OK(gridflow_plan_solve(solver, plan, orders, stock, 3));
    HAS_VALUES(orders, 50, 0, 60);
    EQUAL(gridflow_solver_exception_count(solver, SOLVED), 0);
    gridflow_plan_free(plan);
}

/* Nothing arrives before period 2, and then a lot of 200 has to. */
static void exceptions_are_runs_in_the_order_of_their_kinds(void) {
    gridflow_plan *plan = late_plan();
    set_field(plan, 0, GRIDFLOW_FIELD_LEAD_TIME, 2);
    set_field(plan, 0, GRIDFLOW_FIELD_SAFETY_STOCK, 12);
    set_field(plan, 0, GRIDFLOW_FIELD_MINIMUM_ORDER, 200);
    set_field(plan, 0, GRIDFLOW_FIELD_MAXIMUM_STOCK, 70);
    OK(gridflow_plan_solve(solver, plan, orders, stock, 3));
    const char *first_sentence = gridflow_solver_exception_sentence(solver, SOLVED, 0);
    HAS_VALUES(stock, -15, -25, 115);
    EQUAL(gridflow_solver_exception_count(solver, SOLVED), 3);
    has_exception(SOLVED, 0, (Miss){0, 0, 1, GRIDFLOW_EXCEPTION_LATE_DEMAND, 25},
                  "stage 0, periods 0 to 1: demand is late by up to 25");
    has_exception(SOLVED, 1, (Miss){0, 0, 1, GRIDFLOW_EXCEPTION_UNDER_SAFETY_STOCK, 12},
                  "stage 0, periods 0 to 1: stock is up to 12 under the safety stock");
    has_exception(SOLVED, 2, (Miss){0, 2, 2, GRIDFLOW_EXCEPTION_OVER_MAXIMUM, 45},
                  "stage 0, period 2: stock is 45 over the maximum");
    SAYS(first_sentence, "stage 0, periods 0 to 1: demand is late by up to 25"); /* it outlasts the others' calls */
    gridflow_plan_free(plan);
}

static void priced_orders_have_exceptions_of_their_own(void) {
    gridflow_plan *plan = late_plan();
    OK(gridflow_plan_solve(solver, plan, orders, stock, 3));
    OK(gridflow_plan_price(solver, plan, (double[]){30, 0, 0}, stock, 3, costs, COUNT(costs)));
    HAS_VALUES(stock, -15, 5, -55);
    HAS_VALUES(costs, 50, 0, 0, 5, 0);
    EQUAL(gridflow_solver_exception_count(solver, PRICED), 2);
    has_exception(PRICED, 1, (Miss){0, 2, 2, GRIDFLOW_EXCEPTION_LATE_DEMAND, 55},
                  "stage 0, period 2: demand is late by 55");
    EQUAL(gridflow_solver_exception_count(solver, SOLVED), 1);
    OK(gridflow_plan_price(solver, plan, (double[]){40, 0, 0}, stock, 3, costs, COUNT(costs)));
    SAYS(gridflow_solver_exception_sentence(solver, PRICED, 1), "stage 0, period 2: demand is late by 45");

    /* Only the limits on stock are loosened. */
    set_field(plan, 0, GRIDFLOW_FIELD_CAPACITY, 20);
    EQUAL(gridflow_plan_price(solver, plan, (double[]){30, 0, 0}, stock, 3, costs, COUNT(costs)),
          GRIDFLOW_ERROR_VIOLATION);
    EQUAL(gridflow_solver_exception_count(solver, PRICED), 0);
    gridflow_plan_free(plan);
}

static void there_is_no_exception(gridflow_solver *in, int32_t whose, int64_t index) {
    Miss miss = {-1, -1, -1, -1, -1};
    int32_t code = read_miss(in, whose, index, &miss);
    CHECK(code != GRIDFLOW_OK && code != GRIDFLOW_ERROR_INTERNAL);
    CHECK(miss.stage == -1 && miss.amount == -1);
    SAYS(gridflow_solver_exception_sentence(in, whose, index), "");
}

static void bad_questions_get_no_exception(void) {
    gridflow_plan *plan = late_plan();
    gridflow_solver *unused = new_solver();
    Miss miss = {-1, -1, -1, -1, -1};
    OK(gridflow_plan_solve(solver, plan, orders, stock, 3));
    there_is_no_exception(solver, SOLVED, 1);
    there_is_no_exception(solver, SOLVED, -1);
    there_is_no_exception(solver, 2, 0);
    there_is_no_exception(unused, SOLVED, 0);
    there_is_no_exception(unused, PRICED, 0);
    there_is_no_exception(NULL, SOLVED, 0);
    EQUAL(gridflow_solver_exception_count(solver, 2), 0);
    EQUAL(gridflow_solver_exception_count(NULL, SOLVED), 0);
    EQUAL(gridflow_solver_exception(solver, SOLVED, 0, &miss.stage, &miss.first, &miss.last, &miss.kind, NULL),
          GRIDFLOW_ERROR_NULL);
    EQUAL(miss.stage, -1);
    gridflow_solver_free(unused);
    gridflow_plan_free(plan);
}

static void a_grid_solve_leaves_no_exception_behind(void) {
    Problem problem = three_periods();
    gridflow_plan *plan = late_plan();
    OK(gridflow_plan_solve(problem.solver, plan, orders, stock, 3));
    OK(solve(&problem, setup_and_holding, NULL));
    there_is_no_exception(problem.solver, SOLVED, 0);
    gridflow_plan_free(plan);
    free_problem(&problem);
}

int main(void) {
    solver = new_solver();
    a_plan_that_cannot_be_met_gets_orders_and_an_exception();
    a_plan_that_can_be_met_is_as_without_it();
    exceptions_are_runs_in_the_order_of_their_kinds();
    priced_orders_have_exceptions_of_their_own();
    bad_questions_get_no_exception();
    a_grid_solve_leaves_no_exception_behind();
    gridflow_solver_free(solver);
    return 0;
}
