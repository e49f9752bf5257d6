/* The rules that the examples compare with are the textbook's, and play by a plan's rules. */
#include "../../examples-c/lot_rules.h"
#include "support.h"

/* Costs per period: 80, 60, 53.3 and then 92.5, so the first lot covers three periods. */
static void silver_meal_stops_where_the_cost_per_period_rises(void) {
    gridflow_plan *plan;
    double orders[6];
    OK(gridflow_plan_new(1, 6, &plan));
    OK(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, (double[]){30, 40, 20, 70, 90, 10}, 6));
    set_field(plan, 0, GRIDFLOW_FIELD_SETUP_COST, 80);
    order_by_rule(plan, silver_meal, orders);
    HAS_VALUES(orders, 90, 0, 0, 70, 100, 0);
    order_by_rule(plan, lot_for_lot, orders);
    HAS_VALUES(orders, 30, 40, 20, 70, 90, 10);

    set_field(plan, 0, GRIDFLOW_FIELD_CAPACITY, 75);
    order_by_rule(plan, lot_for_lot, orders);
    HAS_VALUES(orders, 30, 40, 30, 75, 75, 10);
    gridflow_plan_free(plan);
}

static void a_stage_orders_for_the_lots_of_the_next(void) {
    gridflow_plan *plan;
    double orders[8];
    OK(gridflow_plan_new(2, 4, &plan));
    OK(gridflow_plan_set(plan, 1, GRIDFLOW_FIELD_DEMAND, (double[]){0, 0, 7, 8}, 4));
    set_field(plan, 1, GRIDFLOW_FIELD_SETUP_COST, 50);
    set_field(plan, 1, GRIDFLOW_FIELD_LEAD_TIME, 1);
    set_field(plan, 0, GRIDFLOW_FIELD_LEAD_TIME, 1);
    set_field(plan, 0, GRIDFLOW_FIELD_ORDER_MULTIPLE, 10);
    order_by_rule(plan, silver_meal, orders);
    HAS_VALUES(orders, 20, 0, 0, 0, 0, 15, 0, 0);
    gridflow_plan_free(plan);
}

enum { PERIODS = 12 };

static gridflow_plan *random_item(uint64_t *seed) {
    const int64_t ranges[][3] = {
        {GRIDFLOW_FIELD_OPENING_STOCK, 0, 90},  {GRIDFLOW_FIELD_LEAD_TIME, 0, 3},
        {GRIDFLOW_FIELD_SAFETY_STOCK, 0, 20},   {GRIDFLOW_FIELD_MINIMUM_ORDER, 0, 30},
        {GRIDFLOW_FIELD_ORDER_MULTIPLE, 0, 12}, {GRIDFLOW_FIELD_CAPACITY, 45, 150},
        {GRIDFLOW_FIELD_SETUP_COST, 0, 300},
    };
    gridflow_plan *plan;
    double demand[PERIODS];
    for (int period = 0; period < PERIODS; period++) demand[period] = (double)draw(seed, 0, 800) / 10;
    OK(gridflow_plan_new(1, PERIODS, &plan));
    OK(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, demand, PERIODS));
    OK(gridflow_plan_set_best_effort(plan, 1));
    for (int k = 0; k < COUNT(ranges); k++) {
        set_field(plan, 0, (int32_t)ranges[k][0], (double)draw(seed, ranges[k][1], ranges[k][2]));
    }
    return plan;
}

/* A rule that missed more limits than the optimum could cost less than it, and one that broke a rule has no price. */
static void a_rule_misses_only_what_the_optimum_does(lot_rule rule) {
    gridflow_solver *solver = new_solver();
    double orders[PERIODS], stock[PERIODS], costs[GRIDFLOW_COST_COUNT];
    uint64_t seed = 5;
    int64_t exceptions = 0;
    for (int round = 0; round < 200; round++) {
        gridflow_plan *plan = random_item(&seed);
        OK(gridflow_plan_solve(solver, plan, orders, stock, PERIODS));
        CHECK_THAT(price_rule(solver, plan, rule, costs) == GRIDFLOW_OK, "%s", gridflow_solver_error(solver));
        CHECK(total_cost(costs) >= gridflow_solver_objective(solver) - 1e-6);

        int64_t count = gridflow_solver_exception_count(solver, GRIDFLOW_ORDERS_SOLVED);
        EQUAL(gridflow_solver_exception_count(solver, GRIDFLOW_ORDERS_PRICED), count);
        for (int64_t k = 0; k < count; k++) {
            char best[200];
            snprintf(best, sizeof best, "%s", gridflow_solver_exception_sentence(solver, GRIDFLOW_ORDERS_SOLVED, k));
            SAYS(gridflow_solver_exception_sentence(solver, GRIDFLOW_ORDERS_PRICED, k), best);
        }
        exceptions += count;
        gridflow_plan_free(plan);
    }
    CHECK(exceptions > 0);
    gridflow_solver_free(solver);
}

int main(void) {
    silver_meal_stops_where_the_cost_per_period_rises();
    a_stage_orders_for_the_lots_of_the_next();
    a_rule_misses_only_what_the_optimum_does(lot_for_lot);
    a_rule_misses_only_what_the_optimum_does(silver_meal);
    return 0;
}
