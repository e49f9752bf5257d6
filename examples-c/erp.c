/* An ERP's planning run: item records in; planned orders, exceptions and the saving over lot-for-lot out. */
#include <gridflow.h>
#include <stdio.h>

enum { WEEKS = 12, TIERS = 2 };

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
    {.code = "MOTOR-2KW", .on_hand = 10, .lead_time = 3, .order_cost = 200, .carrying_cost = 6,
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
    return gridflow_plan_set_price_breaks(plan, 0, GRIDFLOW_BREAKS_ALL_UNITS, item->tier_starts, item->tier_prices,
                                          item->tier_prices[0] > 0 ? TIERS : 0);
}

/* The rule of thumb: order each week's shortage, raised to the minimum and to whole packs. */
static void order_lot_for_lot(const item_record *item, double *orders) {
    double stock = item->on_hand;
    for (int week = 0; week < WEEKS; week++) {
        stock += item->open_orders[week] - item->demand[week];
        double order = item->safety_stock - stock;
        if (week < item->lead_time || order < 1e-6) continue;
        if (order < item->minimum_order) order = item->minimum_order;
        if (item->pack_size > 0) order = item->pack_size * (double)((int64_t)((order - 1e-6) / item->pack_size) + 1);
        orders[week - (int)item->lead_time] = order;
        stock += order;
    }
}

static int price_lot_for_lot(gridflow_solver *solver, const gridflow_plan *plan, int item, double *total) {
    double orders[WEEKS] = {0}, stock[WEEKS], costs[GRIDFLOW_COST_COUNT];
    order_lot_for_lot(&items[item], orders);
    if (gridflow_plan_price(solver, plan, orders, stock, WEEKS, costs, GRIDFLOW_COST_COUNT)) return 1;
    *total = 0;
    for (int part = 0; part < GRIDFLOW_COST_COUNT; part++) *total += costs[part];
    return 0;
}

static void print_orders(int item, const double *orders) {
    printf("%-10s", items[item].code);
    for (int week = 0; week < WEEKS; week++) {
        if (orders[week] > 0) printf("%5g", orders[week]);
        else printf("%5s", ".");
    }
}

/* A catalogue gives only a status for each plan. Solving the plan alone gives the reason. */
static void print_exception(gridflow_solver *solver, const gridflow_plan *plan, int item) {
    double orders[WEEKS], stock[WEEKS];
    int failed = gridflow_plan_solve(solver, plan, orders, stock, WEEKS);
    const char *reason = failed ? gridflow_solver_error(solver) : gridflow_solver_explanation(solver);
    printf("%-10s %s\n", items[item].code, reason);
}

static int run(gridflow_solver *solver, gridflow_plan **plans) {
    const gridflow_plan *accepted[ITEMS]; /* NULL for a record that was refused */
    double orders[CELLS], stock[CELLS], costs[ITEMS], total = 0, total_before = 0;
    int32_t statuses[ITEMS];
    for (int item = 0; item < ITEMS; item++)
        accepted[item] = describe_item(plans[item], &items[item]) ? NULL : plans[item];
    if (gridflow_solver_set_threads(solver, 2) ||
        gridflow_plan_solve_catalogue(solver, accepted, ITEMS, orders, stock, CELLS, statuses, costs, NULL, NULL))
        return 1;

    printf("Planned orders, by week of release\n%-10s", "item");
    for (int week = 0; week < WEEKS; week++) printf("%5d", week);
    printf("%10s %12s\n", "cost", "lot-for-lot");
    for (int item = 0, first = 0; item < ITEMS; first += accepted[item++] ? WEEKS : 0) {
        double before;
        if (statuses[item] != GRIDFLOW_OPTIMAL) continue;
        if (price_lot_for_lot(solver, plans[item], item, &before)) return 1;
        print_orders(item, orders + first);
        printf("%10.2f %12.2f\n", costs[item], before);
        total += costs[item];
        total_before += before;
    }
    printf("%-*s%10.2f %12.2f\n\nExceptions\n", 10 + 5 * WEEKS, "total", total, total_before);
    for (int item = 0; item < ITEMS; item++) {
        if (!accepted[item]) printf("%-10s %s\n", items[item].code, gridflow_plan_error(plans[item]));
        else if (statuses[item] != GRIDFLOW_OPTIMAL) print_exception(solver, plans[item], item);
    }
    printf("\nSaving over lot-for-lot: %.2f (%.0f%%)\n", total_before - total, 100 * (1 - total / total_before));
    return 0;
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
