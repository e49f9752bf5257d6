/* An ERP's planning run: item records in; planned orders, exceptions and the saving over two common rules out. */
#include "lot_rules.h"

#include <gridflow.h>
#include <stdio.h>

enum { WEEKS = 12, LOOKAHEAD_WEEKS = 52, TIERS = 2, BUDGET_SECONDS = 60 };

/* As an item master has it: a field that is left at 0 does not apply. */
typedef struct {
    const char *code;
    double on_hand, lead_time, safety_stock, minimum_order, pack_size, order_cost, carrying_cost;
    double tier_starts[TIERS], tier_prices[TIERS];
    double demand[WEEKS], open_orders[WEEKS];
} item_record;

static const item_record items[] = {
    {.code = "BOLT-M8", .on_hand = 900, .lead_time = 2, .safety_stock = 200, .pack_size = 250, .order_cost = 45,
     .carrying_cost = 0.02, .tier_starts = {0, 2000}, .tier_prices = {0.30, 0.27},
     .demand = {320, 410, 280, 350, 500, 460, 300, 380, 420, 290, 360, 440}, .open_orders = {[1] = 500}},
    {.code = "RESIN-KG", .on_hand = 31.5, .lead_time = 1, .safety_stock = 10, .minimum_order = 20, .order_cost = 120,
     .carrying_cost = 0.9, .demand = {12.4, 15.1, 9.8, 22.5, 18, 14.2, 11.6, 25.3, 19.9, 13, 16.7, 21.2}},
    {.code = "MOTOR-2KW", .on_hand = 10, .lead_time = 3, .safety_stock = 2, .order_cost = 200, .carrying_cost = 6,
     .demand = {4, 5, 6, 3, 4, 8, 2, 5, 6, 4, 3, 7}},
    {.code = "CARTON-L", .on_hand = 150, .minimum_order = 100, .pack_size = 50, .order_cost = 60,
     .carrying_cost = 0.1, .demand = {90, 120, 0, 60, 210, 180, 40, 0, 130, 170, 80, 110}},
    {.code = "GASKET-40", .lead_time = 1.5, .order_cost = 30, .carrying_cost = 0.05, .demand = {[4] = 80, [9] = 60}},
};

enum { ITEMS = sizeof items / sizeof *items, CELLS = ITEMS * WEEKS };

static int describe_item(gridflow_plan *plan, const item_record *item) {
    const struct {
        int32_t field;
        const double *values;
        int64_t count;
    } fields[] = {
        {GRIDFLOW_FIELD_DEMAND, item->demand, WEEKS},
        {GRIDFLOW_FIELD_RECEIPTS, item->open_orders, WEEKS},
        {GRIDFLOW_FIELD_OPENING_STOCK, &item->on_hand, 1},
        {GRIDFLOW_FIELD_LEAD_TIME, &item->lead_time, 1},
        {GRIDFLOW_FIELD_SAFETY_STOCK, &item->safety_stock, 1},
        {GRIDFLOW_FIELD_MINIMUM_ORDER, &item->minimum_order, 1},
        {GRIDFLOW_FIELD_ORDER_MULTIPLE, &item->pack_size, 1},
        {GRIDFLOW_FIELD_SETUP_COST, &item->order_cost, 1},
        {GRIDFLOW_FIELD_HOLDING_COST, &item->carrying_cost, 1},
    };
    for (size_t k = 0; k < sizeof fields / sizeof *fields; k++)
        if (gridflow_plan_set(plan, 0, fields[k].field, fields[k].values, fields[k].count)) return 1;
    if (gridflow_plan_set_best_effort(plan, 1)) return 1; /* always plan, and list what cannot be met */
    if (gridflow_plan_set_lookahead(plan, LOOKAHEAD_WEEKS)) return 1; /* business goes on after the horizon */
    return gridflow_plan_set_price_breaks(plan, 0, GRIDFLOW_BREAKS_ALL_UNITS, item->tier_starts, item->tier_prices,
                                          item->tier_prices[0] > 0 ? TIERS : 0);
}

static void print_orders(gridflow_solver *solver, const gridflow_plan *const *plans, const double *orders) {
    printf("Planned orders, by week of release\n%-10s", "item");
    for (int week = 0; week < WEEKS; week++) printf("%5d", week);
    printf("\n");
    for (int item = 0; item < ITEMS; item++) {
        const double *own_orders = orders;
        orders += gridflow_plan_rows(plans[item]) * WEEKS; /* a NULL plan has no rows */
        if (gridflow_solver_select_plan(solver, item) || !gridflow_solver_has_flow(solver)) continue;
        printf("%-10s", items[item].code);
        for (int week = 0; week < WEEKS; week++) {
            if (own_orders[week] > 0) printf("%5g", own_orders[week]);
            else printf("%5s", ".");
        }
        printf("\n");
    }
}

/* Prints each item's least cost beside what the two rules would cost. The rules buy nothing for the weeks after the
   horizon, so the plans are solved again with no lookahead. */
static int print_savings(gridflow_solver *solver, gridflow_plan **plans, const gridflow_plan *const *accepted) {
    double total = 0, total_by_need = 0, total_by_silver_meal = 0;
    printf("\nCost of these weeks alone\n%-10s%10s %12s %12s\n", "item", "least", "lot-for-lot", "Silver-Meal");
    for (int item = 0; item < ITEMS; item++) {
        double orders[WEEKS], stock[WEEKS], by_need[GRIDFLOW_COST_COUNT], by_silver_meal[GRIDFLOW_COST_COUNT];
        if (!accepted[item]) continue;
        if (gridflow_plan_set_lookahead(plans[item], 0) ||
            gridflow_plan_solve(solver, plans[item], orders, stock, WEEKS) ||
            price_rule(solver, plans[item], lot_for_lot, by_need) ||
            price_rule(solver, plans[item], silver_meal, by_silver_meal))
            return 1;

        double cost = gridflow_solver_objective(solver);
        printf("%-10s%10.2f %12.2f %12.2f\n", items[item].code, cost, total_cost(by_need), total_cost(by_silver_meal));
        total += cost;
        total_by_need += total_cost(by_need);
        total_by_silver_meal += total_cost(by_silver_meal);
    }

    printf("%-10s%10.2f %12.2f %12.2f\n", "total", total, total_by_need, total_by_silver_meal);
    printf("%-21s%11.1f%% %11.1f%%\n", "saving", 100 * (1 - total / total_by_need),
           100 * (1 - total / total_by_silver_meal));
    return 0;
}

static void print_exceptions(gridflow_solver *solver, int item) {
    const char *code = items[item].code;
    if (gridflow_solver_select_plan(solver, item)) {
        printf("%-10s not planned: %s\n", code, gridflow_solver_error(solver));
        return;
    }
    int32_t status = gridflow_solver_status(solver);
    if (status != GRIDFLOW_OPTIMAL) printf("%-10s stopped early: %s\n", code, gridflow_status_name(status));
    for (int64_t k = 0; k < gridflow_solver_exception_count(solver, GRIDFLOW_ORDERS_SOLVED); k++)
        printf("%-10s %s\n", code, gridflow_solver_exception_sentence(solver, GRIDFLOW_ORDERS_SOLVED, k));
}

static int run(gridflow_solver *solver, gridflow_plan **plans) {
    const gridflow_plan *accepted[ITEMS]; /* NULL for a record that was refused */
    double orders[CELLS], stock[CELLS];
    for (int item = 0; item < ITEMS; item++)
        accepted[item] = describe_item(plans[item], &items[item]) ? NULL : plans[item];
    if (gridflow_solver_set_threads(solver, 2) ||
        gridflow_plan_run_catalogue(solver, accepted, ITEMS, orders, stock, CELLS, BUDGET_SECONDS, NULL, NULL))
        return 1;

    print_orders(solver, accepted, orders);
    printf("\nExceptions\n");
    for (int item = 0; item < ITEMS; item++) {
        if (accepted[item]) print_exceptions(solver, item);
        else printf("%-10s not planned: %s\n", items[item].code, gridflow_plan_error(plans[item]));
    }
    return print_savings(solver, plans, accepted);
}

int main(void) {
    gridflow_plan *plans[ITEMS] = {NULL};
    gridflow_solver *solver = NULL;
    int32_t code = gridflow_solver_new(&solver);
    for (int item = 0; item < ITEMS && code == GRIDFLOW_OK; item++) code = gridflow_plan_new(1, WEEKS, &plans[item]);
    int failed = code != GRIDFLOW_OK || run(solver, plans);
    if (failed) fprintf(stderr, "%s\n", code ? gridflow_error_name(code) : gridflow_solver_error(solver));
    for (int item = 0; item < ITEMS; item++) gridflow_plan_free(plans[item]);
    gridflow_solver_free(solver);
    return failed;
}
