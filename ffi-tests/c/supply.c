/* Further suppliers, usage, lead times by period and price lists, on examples that are worked out by hand. */
#include "support.h"

enum { ROOM = 12 };

static gridflow_solver *solver;
static double orders[ROOM], stock[ROOM], costs[GRIDFLOW_COST_COUNT];

static double cheapest(const gridflow_plan *plan) {
    CHECK_THAT(gridflow_plan_solve(solver, plan, orders, stock, ROOM) == GRIDFLOW_OK, "%s",
               gridflow_solver_error(solver));
    EQUAL(gridflow_solver_status(solver), GRIDFLOW_OPTIMAL);
    return gridflow_solver_objective(solver);
}

/* Demands of 40, 10 and 60. Stage 0's own supplier takes two periods at 1 a unit, and row 1 none at 3. */
static gridflow_plan *two_suppliers(void) {
    gridflow_plan *plan = three_period_plan();
    int64_t row;
    OK(gridflow_plan_add_supplier(plan, &row));
    EQUAL(row, 1);
    set_field(plan, 0, GRIDFLOW_FIELD_LEAD_TIME, 2);
    set_field(plan, 0, GRIDFLOW_FIELD_UNIT_COST, 1);
    set_field(plan, row, GRIDFLOW_FIELD_UNIT_COST, 3);
    return plan;
}
#define TWO_SUPPLIERS_COST (50 + 60 + 3 * 50)

static void a_fast_supplier_bridges_the_wait_for_a_cheap_one(void) {
    gridflow_plan *plan = two_suppliers();
    CHECK(gridflow_plan_stages(plan) == 1 && gridflow_plan_rows(plan) == 2);
    stock[3] = stock[4] = stock[5] = -1;
    EQUAL(cheapest(plan), TWO_SUPPLIERS_COST);
    HAS_VALUES(orders, 60, 0, 0, 40, 10, 0);
    HAS_VALUES(stock, 0, 0, 0, 0, 0, 0);

    OK(gridflow_plan_price(solver, plan, (double[]){0, 0, 0, 50, 0, 60}, stock, 6, costs, COUNT(costs)));
    HAS_VALUES(stock, 10, 0, 0, 0, 0, 0);
    HAS_VALUES(costs, 0, 330, 0, 10, 0);
    gridflow_plan_free(plan);
}

static void a_supplier_has_its_own_rules(void) {
    gridflow_plan *plan = two_suppliers();
    set_field(plan, 1, GRIDFLOW_FIELD_ORDER_MULTIPLE, 25);
    EQUAL(cheapest(plan), TWO_SUPPLIERS_COST + 10);
    HAS_VALUES(orders, 60, 0, 0, 50, 0, 0);
    EQUAL(gridflow_plan_price(solver, plan, (double[]){60, 0, 0, 50, 10, 0}, stock, 6, costs, COUNT(costs)),
          GRIDFLOW_ERROR_VIOLATION);
    MENTIONS(gridflow_solver_error(solver), "supplier in row 1, period 1");
    gridflow_plan_free(plan);
}

static void buffers_need_a_row_for_each_supplier(void) {
    gridflow_plan *plan = two_suppliers();
    orders[0] = -1;
    EQUAL(gridflow_plan_solve(solver, plan, orders, stock, 5), GRIDFLOW_ERROR_LENGTH);
    MENTIONS(gridflow_solver_error(solver), "2 rows");
    EQUAL(orders[0], -1);
    EQUAL(gridflow_plan_price(solver, plan, (double[]){60, 0, 0}, stock, 3, costs, COUNT(costs)),
          GRIDFLOW_ERROR_LENGTH);
    gridflow_plan_free(plan);
}

static void a_supplier_refuses_the_fields_of_stock(void) {
    const int32_t fields[] = {
        GRIDFLOW_FIELD_DEMAND,        GRIDFLOW_FIELD_RECEIPTS,     GRIDFLOW_FIELD_OPENING_STOCK,
        GRIDFLOW_FIELD_SAFETY_STOCK,  GRIDFLOW_FIELD_HOLDING_COST, GRIDFLOW_FIELD_BACKLOG_COST,
        GRIDFLOW_FIELD_MAXIMUM_STOCK, GRIDFLOW_FIELD_USAGE,
    };
    gridflow_plan *plan = two_suppliers();
    for (int k = 0; k < COUNT(fields); k++) {
        EQUAL(gridflow_plan_set(plan, 1, fields[k], (double[]){7}, 1), GRIDFLOW_ERROR_VALUE);
        MENTIONS(gridflow_plan_error(plan), "supplier in row 1");
    }
    EQUAL(gridflow_plan_set(plan, 2, GRIDFLOW_FIELD_UNIT_COST, (double[]){7}, 1), GRIDFLOW_ERROR_OUTSIDE);
    EQUAL(cheapest(plan), TWO_SUPPLIERS_COST);
    gridflow_plan_free(plan);
}

/* Stage 0 buys wheels in packs of 10, and stage 1 builds 2 cars and then 3. */
static gridflow_plan *cars(void) {
    gridflow_plan *plan;
    OK(gridflow_plan_new(2, 2, &plan));
    OK(gridflow_plan_set(plan, 1, GRIDFLOW_FIELD_DEMAND, (double[]){2, 3}, 2));
    set_field(plan, 1, GRIDFLOW_FIELD_USAGE, 4);
    set_field(plan, 1, GRIDFLOW_FIELD_HOLDING_COST, 10);
    set_field(plan, 0, GRIDFLOW_FIELD_ORDER_MULTIPLE, 10);
    return plan;
}

static void each_stage_counts_in_its_own_unit(void) {
    gridflow_plan *plan = cars();
    EQUAL(cheapest(plan), 2);
    HAS_VALUES(orders, 10, 10, 2, 3);
    HAS_VALUES(stock, 2, 0, 0, 0);
    gridflow_plan_free(plan);
}

static void usage_is_one_positive_number_of_a_later_stage(void) {
    const double refused[] = {0, -4, NAN, INFINITY};
    double usage[2];
    gridflow_plan *plan = cars();
    for (int k = 0; k < COUNT(refused); k++) {
        CHECK(gridflow_plan_set(plan, 1, GRIDFLOW_FIELD_USAGE, &refused[k], 1) != GRIDFLOW_OK);
        MENTIONS(gridflow_plan_error(plan), "stage 1, usage");
    }
    EQUAL(gridflow_plan_set(plan, 1, GRIDFLOW_FIELD_USAGE, (double[]){2, 3}, 2), GRIDFLOW_ERROR_LENGTH);
    EQUAL(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_USAGE, (double[]){2}, 1), GRIDFLOW_ERROR_VALUE);
    MENTIONS(gridflow_plan_error(plan), "stage 0, usage");
    OK(gridflow_plan_get(plan, 1, GRIDFLOW_FIELD_USAGE, usage, 2));
    HAS_VALUES(usage, 4, 4);
    gridflow_plan_free(plan);
}

/* From Thursday to Tuesday. Nothing is ordered at the weekend. */
static void fridays_order_arrives_on_monday(void) {
    gridflow_plan *plan;
    double lead_times[6];
    OK(gridflow_plan_new(1, 6, &plan));
    OK(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, (double[]){0, 5, 0, 0, 7, 9}, 6));
    OK(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_LEAD_TIME, (double[]){1, 3, 2, 1, 1, 1}, 6));
    OK(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_CAPACITY, (double[]){99, 99, 0, 0, 99, 99}, 6));
    EQUAL(cheapest(plan), 0);
    HAS_VALUES(orders, 5, 7, 0, 0, 9, 0);
    OK(gridflow_plan_get(plan, 0, GRIDFLOW_FIELD_LEAD_TIME, lead_times, 6));
    HAS_VALUES(lead_times, 1, 3, 2, 1, 1, 1);
    gridflow_plan_free(plan);
}

static void a_price_list_is_read_back(void) {
    const int32_t kind = GRIDFLOW_BREAKS_ALL_UNITS;
    gridflow_plan *plan = two_suppliers();
    double starts[3] = {-1, -1, -1}, prices[3] = {-1, -1, -1};
    OK(gridflow_plan_set_price_breaks(plan, 1, kind, (double[]){20, 100.5}, (double[]){5, 4.25}, 2));
    EQUAL(gridflow_plan_price_break_count(plan, 1, kind), 2);
    EQUAL(gridflow_plan_price_break_count(plan, 1, GRIDFLOW_BREAKS_INCREMENTAL), 0);
    EQUAL(gridflow_plan_price_break_count(plan, 0, kind), 0);
    EQUAL(gridflow_plan_price_break_count(plan, 2, kind), 0);
    EQUAL(gridflow_plan_price_break_count(plan, 1, 2), 0);
    EQUAL(gridflow_plan_price_break_count(NULL, 1, kind), 0);

    OK(gridflow_plan_get_price_breaks(plan, 0, kind, starts, prices, 0));
    EQUAL(gridflow_plan_get_price_breaks(plan, 1, kind, starts, prices, 1), GRIDFLOW_ERROR_LENGTH);
    EQUAL(gridflow_plan_get_price_breaks(plan, 2, kind, starts, prices, 3), GRIDFLOW_ERROR_OUTSIDE);
    EQUAL(gridflow_plan_get_price_breaks(plan, 1, 2, starts, prices, 3), GRIDFLOW_ERROR_VALUE);
    EQUAL(gridflow_plan_get_price_breaks(plan, 1, kind, starts, NULL, 3), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_plan_get_price_breaks(plan, 1, kind, NULL, prices, 3), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_plan_get_price_breaks(NULL, 1, kind, starts, prices, 3), GRIDFLOW_ERROR_NULL);
    CHECK(starts[0] == -1 && prices[0] == -1);

    OK(gridflow_plan_get_price_breaks(plan, 1, kind, starts, prices, 3));
    HAS_VALUES(starts, 0, 100.5, -1);
    HAS_VALUES(prices, 5, 4.25, -1);
    gridflow_plan_free(plan);
}

int main(void) {
    solver = new_solver();
    a_fast_supplier_bridges_the_wait_for_a_cheap_one();
    a_supplier_has_its_own_rules();
    buffers_need_a_row_for_each_supplier();
    a_supplier_refuses_the_fields_of_stock();
    each_stage_counts_in_its_own_unit();
    usage_is_one_positive_number_of_a_later_stage();
    fridays_order_arrives_on_monday();
    a_price_list_is_read_back();
    gridflow_solver_free(solver);
    return 0;
}
