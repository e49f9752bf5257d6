/* Networks, on examples that are worked out by hand. */
#include "support.h"

enum { TABLE, LEG, ITEMS };
enum { PERIODS = 3, ROWS = 3, LENGTH = ROWS * PERIODS };

static gridflow_solver *solver;
static double orders[LENGTH], stock[LENGTH], values[GRIDFLOW_COST_COUNT];

/* A table takes four legs. Legs cost 50 an order, or 20 each from a further supplier. */
static gridflow_network *tables_and_legs(double lead_time) {
    gridflow_network *network;
    gridflow_plan *table, *leg;
    int64_t number;
    OK(gridflow_plan_new(1, PERIODS, &table));
    OK(gridflow_plan_set(table, 0, GRIDFLOW_FIELD_DEMAND, (const double[]){0, 2, 3}, PERIODS));
    set_field(table, 0, GRIDFLOW_FIELD_LEAD_TIME, lead_time);
    OK(gridflow_plan_new(1, PERIODS, &leg));
    set_field(leg, 0, GRIDFLOW_FIELD_SETUP_COST, 50);
    OK(gridflow_plan_add_supplier(leg, &number));
    set_field(leg, number, GRIDFLOW_FIELD_UNIT_COST, 20);

    OK(gridflow_network_new(PERIODS, &network));
    OK(gridflow_network_add_item(network, table, &number));
    EQUAL(number, TABLE);
    OK(gridflow_network_add_item(network, leg, &number));
    EQUAL(number, LEG);
    OK(gridflow_network_set_usage(network, TABLE, 0, LEG, 4));
    gridflow_plan_free(table);
    gridflow_plan_free(leg);
    return network;
}

/* Adds a machine of 10 hours, with overtime at 3 an hour. Tables take 1 hour to set up, and 2 each. */
static void add_a_machine(gridflow_network *network) {
    int64_t machine;
    OK(gridflow_network_add_resource(network, &machine));
    OK(gridflow_network_set_resource(network, machine, GRIDFLOW_FIELD_CAPACITY, (const double[]){10}, 1));
    OK(gridflow_network_set_resource(network, machine, GRIDFLOW_FIELD_OVERTIME_COST, (const double[]){3}, 1));
    OK(gridflow_network_set_load(network, TABLE, 0, machine, 1, 2));
}

static void a_chain_is_proved_and_each_item_has_its_costs(void) {
    gridflow_network *network = tables_and_legs(0);
    OK(gridflow_network_solve(solver, network, orders, stock, LENGTH));
    EQUAL(gridflow_solver_status(solver), GRIDFLOW_OPTIMAL);
    EQUAL(gridflow_solver_objective(solver), 53);
    HAS_VALUES(orders, 0, 5, 0, 0, 20, 0, 0, 0, 0);
    HAS_VALUES(stock, 0, 3, 0, 0, 0, 0, 0, 0, 0);
    OK(gridflow_solver_item_costs(solver, GRIDFLOW_ORDERS_SOLVED, LEG, values, COUNT(values)));
    HAS_VALUES(values, 50, 0, 0, 0, 0);
    EQUAL(gridflow_solver_item_costs(solver, GRIDFLOW_ORDERS_SOLVED, ITEMS, values, 5), GRIDFLOW_ERROR_OUTSIDE);

    EQUAL(gridflow_network_solve(solver, network, orders, stock, LENGTH - 1), GRIDFLOW_ERROR_LENGTH);
    EQUAL(gridflow_solver_item_costs(solver, GRIDFLOW_ORDERS_SOLVED, LEG, values, 5), GRIDFLOW_ERROR_VALUE);
    gridflow_network_free(network);
}

static void priced_orders_load_the_machine_and_serve_as_a_start(void) {
    const double given[LENGTH] = {0, 5, 0, 0, 20, 0};
    double cost;
    gridflow_network *network = tables_and_legs(0);
    add_a_machine(network);
    OK(gridflow_network_price(solver, network, given, stock, LENGTH, &cost));
    EQUAL(cost, 56);
    const double expected[] = {[GRIDFLOW_USE_LOAD] = 11, [GRIDFLOW_USE_OVERTIME] = 1, [GRIDFLOW_USE_OVERTIME_COST] = 3,
                               [GRIDFLOW_USE_PRICE] = 0};
    for (int32_t figure = 0; figure < COUNT(expected); figure++) {
        OK(gridflow_solver_resource_use(solver, GRIDFLOW_ORDERS_PRICED, 0, figure, values, PERIODS));
        HAS_VALUES(values, 0, expected[figure], 0);
    }

    OK(gridflow_solver_set_start_orders(solver, given, LENGTH));
    OK(gridflow_network_solve(solver, network, orders, stock, LENGTH));
    int32_t status = gridflow_solver_status(solver);
    CHECK(status == GRIDFLOW_OPTIMAL || status == GRIDFLOW_UNPROVED);
    CHECK(gridflow_solver_bound(solver) <= gridflow_solver_objective(solver));
    CHECK(gridflow_solver_objective(solver) <= 56);
    SAYS(gridflow_status_name(GRIDFLOW_UNPROVED), "unproved");
    gridflow_network_free(network);
}

static void a_late_item_is_a_conflict_or_else_an_exception(void) {
    int64_t item, period, last;
    int32_t kind;
    double amount;
    gridflow_network *network = tables_and_legs(2);
    OK(gridflow_network_solve(solver, network, orders, stock, LENGTH));
    EQUAL(gridflow_solver_status(solver), GRIDFLOW_INFEASIBLE);
    OK(gridflow_solver_conflict(solver, &item, &period, &kind, &amount));
    CHECK(item == TABLE && period == 1 && kind == GRIDFLOW_RULE_LEAD_TIME && amount == 2);
    EQUAL(gridflow_solver_conflict_resource(solver), -1);
    EQUAL(gridflow_solver_part_result(solver, TABLE, &kind, &amount, values), GRIDFLOW_ERROR_VALUE);
    MENTIONS(gridflow_solver_explanation(solver), "item 0, period 1: 2 short");

    OK(gridflow_network_set_best_effort(network, 1));
    OK(gridflow_network_solve(solver, network, orders, stock, LENGTH));
    OK(gridflow_solver_exception(solver, GRIDFLOW_ORDERS_SOLVED, 0, &item, &period, &last, &kind, &amount));
    CHECK(item == TABLE && period == 1 && last == 1 && kind == GRIDFLOW_EXCEPTION_LATE_DEMAND && amount == 2);
    SAYS(gridflow_solver_exception_sentence(solver, GRIDFLOW_ORDERS_SOLVED, 0),
         "item 0, period 1: demand is late by 2");
    gridflow_network_free(network);
}

static void a_copy_gives_back_all_that_was_set(void) {
    gridflow_network *original = tables_and_legs(0), *network;
    gridflow_plan *plan;
    int64_t target;
    add_a_machine(original);
    OK(gridflow_network_set_lookahead(original, 4));
    OK(gridflow_network_copy(original, &network));
    gridflow_network_free(original);

    CHECK(gridflow_network_periods(network) == PERIODS && gridflow_network_rows(network) == ROWS);
    CHECK(gridflow_network_items(network) == ITEMS && gridflow_network_resources(network) == 1);
    CHECK(gridflow_network_lookahead(network) == 4 && !gridflow_network_best_effort(network));
    CHECK(gridflow_network_first_row(network, LEG) == 1 && gridflow_network_first_row(network, ITEMS) == -1);
    CHECK(gridflow_network_usage_count(network, TABLE, 0) == 1 && gridflow_network_usage_count(network, LEG, 1) == 0);
    OK(gridflow_network_get_usages(network, TABLE, 0, &target, values, 1));
    CHECK(target == LEG && values[0] == 4);
    EQUAL(gridflow_network_load_count(network, TABLE, 0), 1);
    OK(gridflow_network_get_loads(network, TABLE, 0, &target, values, values + 1, 1));
    CHECK(target == 0 && values[0] == 1 && values[1] == 2);
    OK(gridflow_network_get_resource(network, 0, GRIDFLOW_FIELD_OVERTIME_COST, values, PERIODS));
    HAS_VALUES(values, 3, 3, 3);
    OK(gridflow_network_copy_item(network, LEG, &plan));
    EQUAL(gridflow_plan_rows(plan), 2);
    gridflow_plan_free(plan);
    gridflow_network_free(network);
}

static void each_kind_of_handle_refuses_the_fields_of_the_other(void) {
    gridflow_network *network = tables_and_legs(0);
    gridflow_plan *plan = three_period_plan();
    add_a_machine(network);
    EQUAL(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_OVERTIME_COST, values, 1), GRIDFLOW_ERROR_VALUE);
    EQUAL(gridflow_network_set_resource(network, 0, GRIDFLOW_FIELD_SAFETY_COST, values, 1), GRIDFLOW_ERROR_VALUE);
    SAYS(gridflow_network_error(network), "resource 0: the field is 16, but must be 6, 7, 9, 13, 14 or 17");
    EQUAL(gridflow_network_add_item(network, plan, NULL), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_network_items(network), ITEMS);
    gridflow_plan_free(plan);
    gridflow_network_free(network);
}

static void each_part_has_its_own_result(void) {
    int64_t lone, parts[] = {9, 9, 9, 9};
    int32_t status;
    double cost, bound, all_orders[LENGTH + PERIODS], all_stock[LENGTH + PERIODS];
    gridflow_network *network = tables_and_legs(0);
    gridflow_plan *plan;
    OK(gridflow_plan_new(1, PERIODS, &plan));
    set_field(plan, 0, GRIDFLOW_FIELD_DEMAND, 2);
    set_field(plan, 0, GRIDFLOW_FIELD_SETUP_COST, 10);
    OK(gridflow_network_add_item(network, plan, &lone));

    EQUAL(gridflow_network_parts(network, parts, 2), GRIDFLOW_ERROR_LENGTH);
    EQUAL(parts[0], 9);
    EQUAL(gridflow_network_parts(network, NULL, 3), GRIDFLOW_ERROR_NULL);
    EQUAL(gridflow_network_parts(NULL, parts, 3), GRIDFLOW_ERROR_NULL);
    OK(gridflow_network_parts(network, parts, COUNT(parts)));
    CHECK(parts[TABLE] == 0 && parts[LEG] == 0 && parts[lone] == 1 && parts[3] == 9);

    OK(gridflow_network_solve(solver, network, all_orders, all_stock, COUNT(all_orders)));
    OK(gridflow_solver_part_result(solver, LEG, &status, &cost, &bound));
    CHECK(status == GRIDFLOW_OPTIMAL && cost == 53 && bound <= 53 && bound > 53 - 1e-6);
    OK(gridflow_solver_part_result(solver, lone, &status, &cost, &bound));
    CHECK(status == GRIDFLOW_OPTIMAL && cost == 16 && bound <= 16 && bound > 16 - 1e-6);
    EQUAL(gridflow_solver_part_result(solver, lone + 1, &status, &cost, &bound), GRIDFLOW_ERROR_OUTSIDE);
    EQUAL(gridflow_solver_part_result(solver, -1, &status, &cost, &bound), GRIDFLOW_ERROR_OUTSIDE);
    EQUAL(gridflow_solver_part_result(solver, LEG, &status, &cost, NULL), GRIDFLOW_ERROR_NULL);
    EQUAL(cost, 16);

    OK(gridflow_plan_solve(solver, plan, orders, stock, PERIODS));
    EQUAL(gridflow_solver_part_result(solver, TABLE, &status, &cost, &bound), GRIDFLOW_ERROR_VALUE);
    gridflow_plan_free(plan);
    gridflow_network_free(network);
}

int main(void) {
    solver = new_solver();
    a_chain_is_proved_and_each_item_has_its_costs();
    priced_orders_load_the_machine_and_serve_as_a_start();
    a_late_item_is_a_conflict_or_else_an_exception();
    a_copy_gives_back_all_that_was_set();
    each_kind_of_handle_refuses_the_fields_of_the_other();
    each_part_has_its_own_result();
    gridflow_solver_free(solver);
    return 0;
}
