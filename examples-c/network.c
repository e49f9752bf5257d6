/* A small factory plans its products, parts and purchases together, and compares that with planning item by item. */
#include <gridflow.h>
#include <stdio.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Every item comes before its components. */
enum { TABLE, DESK, FRAME, DRAWER, TOP, TUBE, BOARD, ITEMS };
/* Orders share these resources: two machines, and the supplier's order. */
enum { ASSEMBLY, WORKSHOP, SUPPLIER, RESOURCES, MACHINES = SUPPLIER };
/* An item's orders stand on its own row. An item that can also be bought has a second row for that. */
enum { OWN_ROW, BOUGHT_ROW, MOST_ROWS };
enum { WEEKS = 10, MOST_CELLS = ITEMS * MOST_ROWS * WEEKS, BUDGET_SECONDS = 1 };

/* An order loads its resource with setup_load + unit_load * quantity: hours on a machine, or value at the supplier. */
static const struct {
    const char *name;
    double on_hand, lead_time, pack_size, order_cost, holding_cost;
    int resource;
    double setup_load, unit_load;
    double demand[WEEKS];
} items[ITEMS] = {
    [TABLE] = {"table", 45, 0, 1, 260, 2.4, ASSEMBLY, 3, 0.5, {18, 22, 25, 20, 30, 34, 28, 22, 26, 30}},
    [DESK] = {"desk", 30, 0, 1, 300, 3.1, ASSEMBLY, 4, 0.7, {12, 10, 16, 14, 12, 20, 24, 18, 12, 16}},
    [FRAME] = {"frame", 20, 0, 1, 180, 0.9, WORKSHOP, 3, 0.25, {0}},
    [DRAWER] = {"drawer", 20, 0, 1, 120, 0.3, WORKSHOP, 2, 0.25, {0}},
    [TOP] = {"top", 20, 0, 1, 150, 1.1, WORKSHOP, 2, 0.2, {0}},
    [TUBE] = {"tube", 200, 1, 50, 30, 0.1, SUPPLIER, 0, 6, {0}},
    [BOARD] = {"board", 80, 1, 10, 30, 0.5, SUPPLIER, 0, 28, {0}},
};

/* Each unit that is made of an item takes this quantity of a component. */
static const struct {
    int item, component;
    double quantity;
} bill_of_materials[] = {
    {TABLE, FRAME, 1}, {TABLE, TOP, 1},  {DESK, FRAME, 1}, {DESK, TOP, 1},
    {DESK, DRAWER, 2}, {FRAME, TUBE, 4}, {TOP, BOARD, 1},  {DRAWER, BOARD, 0.25},
};

static const char *const machine_names[MACHINES] = {"assembly", "workshop"};

static const struct {
    int resource;
    int32_t field;
    double value;
} resource_fields[] = {
    {ASSEMBLY, GRIDFLOW_FIELD_CAPACITY, 40},    {ASSEMBLY, GRIDFLOW_FIELD_OVERTIME_COST, 45},
    {WORKSHOP, GRIDFLOW_FIELD_CAPACITY, 28},    {WORKSHOP, GRIDFLOW_FIELD_OVERTIME_COST, 35},
    {SUPPLIER, GRIDFLOW_FIELD_SETUP_COST, 220},
};

/* These functions return 0 if all went well. After a failure, main prints the message that the library has kept. */

/* A joiner sells finished drawers. The unit cost is what one costs more than a drawer of our own. */
static int add_joiner(gridflow_plan *drawers) {
    const double lead_time = 1, order_cost = 60, unit_cost = 1.5, pack_size = 20;
    int64_t row;
    return gridflow_plan_add_supplier(drawers, &row) ||
           gridflow_plan_set(drawers, row, GRIDFLOW_FIELD_LEAD_TIME, &lead_time, 1) ||
           gridflow_plan_set(drawers, row, GRIDFLOW_FIELD_SETUP_COST, &order_cost, 1) ||
           gridflow_plan_set(drawers, row, GRIDFLOW_FIELD_UNIT_COST, &unit_cost, 1) ||
           gridflow_plan_set(drawers, row, GRIDFLOW_FIELD_ORDER_MULTIPLE, &pack_size, 1);
}

static int describe_item(gridflow_plan *plan, int item) {
    return gridflow_plan_set(plan, OWN_ROW, GRIDFLOW_FIELD_DEMAND, items[item].demand, WEEKS) ||
           gridflow_plan_set(plan, OWN_ROW, GRIDFLOW_FIELD_OPENING_STOCK, &items[item].on_hand, 1) ||
           gridflow_plan_set(plan, OWN_ROW, GRIDFLOW_FIELD_LEAD_TIME, &items[item].lead_time, 1) ||
           gridflow_plan_set(plan, OWN_ROW, GRIDFLOW_FIELD_ORDER_MULTIPLE, &items[item].pack_size, 1) ||
           gridflow_plan_set(plan, OWN_ROW, GRIDFLOW_FIELD_SETUP_COST, &items[item].order_cost, 1) ||
           gridflow_plan_set(plan, OWN_ROW, GRIDFLOW_FIELD_HOLDING_COST, &items[item].holding_cost, 1) ||
           (item == DRAWER && add_joiner(plan));
}

/* The network numbers its items and resources in the order of adding, so its numbers are those of the enums. */
static int describe_factory(gridflow_network *network, gridflow_plan **plans) {
    int64_t number;
    for (int resource = 0; resource < RESOURCES; resource++)
        if (gridflow_network_add_resource(network, &number)) return 1;
    for (size_t k = 0; k < COUNT(resource_fields); k++)
        if (gridflow_network_set_resource(network, resource_fields[k].resource, resource_fields[k].field,
                                          &resource_fields[k].value, 1))
            return 1;
    for (int item = 0; item < ITEMS; item++)
        if (describe_item(plans[item], item) || gridflow_network_add_item(network, plans[item], &number) ||
            gridflow_network_set_load(network, item, OWN_ROW, items[item].resource, items[item].setup_load,
                                      items[item].unit_load))
            return 1;
    for (size_t k = 0; k < COUNT(bill_of_materials); k++)
        if (gridflow_network_set_usage(network, bill_of_materials[k].item, OWN_ROW, bill_of_materials[k].component,
                                       bill_of_materials[k].quantity))
            return 1;
    return 0;
}

/* A solve that finds no orders is no error to the library, so the solver has to be asked. */
static int lacks_orders(gridflow_solver *solver) {
    if (gridflow_solver_has_flow(solver)) return 0;
    fprintf(stderr, "no orders: %s\n", gridflow_status_name(gridflow_solver_status(solver)));
    return 1;
}

static void print_heading(const char *title) {
    printf("%s\n%-18s", title, "week");
    for (int week = 0; week < WEEKS; week++) printf("%7d", week);
    printf("\n");
}

static void print_row(const char *name, const char *what, const double *values, int decimals) {
    printf("%-9s%-9s", name, what);
    for (int week = 0; week < WEEKS; week++) {
        if (values[week] > 0) printf("%7.*f", decimals, values[week]);
        else printf("%7s", ".");
    }
    printf("\n");
}

static void print_orders(const gridflow_network *network, const double *orders) {
    print_heading("Orders, by week of release");
    for (int item = 0; item < ITEMS; item++) {
        const double *own_orders = orders + gridflow_network_first_row(network, item) * WEEKS;
        print_row(items[item].name, items[item].resource == SUPPLIER ? "buy" : "make", own_orders, 0);
        if (item == DRAWER) print_row(items[item].name, "buy", own_orders + BOUGHT_ROW * WEEKS, 0);
    }
}

/* The bottleneck is the machine and week in which one more hour would save the most. */
static int print_machines(gridflow_solver *solver, const gridflow_network *network) {
    int bottleneck = 0, bottleneck_week = 0;
    double highest_price = 0;
    print_heading("\nMachines, in hours");
    for (int machine = 0; machine < MACHINES; machine++) {
        double capacity[WEEKS], load[WEEKS], overtime[WEEKS], price[WEEKS];
        if (gridflow_network_get_resource(network, machine, GRIDFLOW_FIELD_CAPACITY, capacity, WEEKS) ||
            gridflow_solver_resource_use(solver, GRIDFLOW_ORDERS_SOLVED, machine, GRIDFLOW_USE_LOAD, load, WEEKS) ||
            gridflow_solver_resource_use(solver, GRIDFLOW_ORDERS_SOLVED, machine, GRIDFLOW_USE_OVERTIME, overtime,
                                         WEEKS) ||
            gridflow_solver_resource_use(solver, GRIDFLOW_ORDERS_SOLVED, machine, GRIDFLOW_USE_PRICE, price, WEEKS))
            return 1;
        print_row(machine_names[machine], "load", load, 2);
        print_row(machine_names[machine], "capacity", capacity, 2);
        print_row(machine_names[machine], "overtime", overtime, 2);
        for (int week = 0; week < WEEKS; week++) {
            if (price[week] <= highest_price) continue;
            highest_price = price[week];
            bottleneck = machine;
            bottleneck_week = week;
        }
    }
    if (highest_price > 0)
        printf("The bottleneck is the %s in week %d, where one more hour would save about %.2f.\n",
               machine_names[bottleneck], bottleneck_week, highest_price);
    return 0;
}

/* Plans each item alone, parents first, so that an item's demand includes what its parents' orders take. */
static int plan_item_by_item(gridflow_solver *solver, const gridflow_network *network, gridflow_plan **plans,
                             double *orders) {
    for (int item = 0; item < ITEMS; item++) {
        double demand[WEEKS], stock[MOST_ROWS * WEEKS];
        for (int week = 0; week < WEEKS; week++) demand[week] = items[item].demand[week];
        for (size_t k = 0; k < COUNT(bill_of_materials); k++) {
            if (bill_of_materials[k].component != item) continue;
            const double *made = orders + gridflow_network_first_row(network, bill_of_materials[k].item) * WEEKS;
            for (int week = 0; week < WEEKS; week++) demand[week] += bill_of_materials[k].quantity * made[week];
        }

        double *own_orders = orders + gridflow_network_first_row(network, item) * WEEKS;
        if (gridflow_plan_set(plans[item], OWN_ROW, GRIDFLOW_FIELD_DEMAND, demand, WEEKS) ||
            gridflow_plan_solve(solver, plans[item], own_orders, stock, gridflow_plan_rows(plans[item]) * WEEKS) ||
            lacks_orders(solver))
            return 1;
    }
    return 0;
}

static int run(gridflow_solver *solver, gridflow_network *network, gridflow_plan **plans) {
    double orders[MOST_CELLS], stock[MOST_CELLS], cost_item_by_item;
    if (describe_factory(network, plans)) return 1;
    int64_t cells = gridflow_network_rows(network) * WEEKS;
    if (gridflow_solver_set_time_limit(solver, BUDGET_SECONDS) ||
        gridflow_network_solve(solver, network, orders, stock, cells) || lacks_orders(solver))
        return 1;

    double cost = gridflow_solver_objective(solver);
    double bound = gridflow_solver_bound(solver);
    print_orders(network, orders);
    if (print_machines(solver, network)) return 1;

    if (plan_item_by_item(solver, network, plans, orders) ||
        gridflow_network_price(solver, network, orders, stock, cells, &cost_item_by_item))
        return 1;
    printf("\n%-18s%9.2f\n", "Planned together", cost);
    printf("%-18s%9.2f  (no orders cost less: a gap of %.1f%%)\n", "Lower bound", bound, 100 * (1 - bound / cost));
    printf("%-18s%9.2f\n", "Item by item", cost_item_by_item);
    printf("%-18s%9.2f  (%.1f%%)\n", "Saving", cost_item_by_item - cost, 100 * (1 - cost / cost_item_by_item));
    return 0;
}

int main(void) {
    gridflow_plan *plans[ITEMS] = {NULL};
    gridflow_network *network = NULL;
    gridflow_solver *solver = NULL;
    int32_t code = gridflow_solver_new(&solver);
    if (code == GRIDFLOW_OK) code = gridflow_network_new(WEEKS, &network);
    for (int item = 0; item < ITEMS && code == GRIDFLOW_OK; item++) code = gridflow_plan_new(1, WEEKS, &plans[item]);

    int failed = code != GRIDFLOW_OK || run(solver, network, plans);
    if (code != GRIDFLOW_OK) {
        fprintf(stderr, "%s\n", gridflow_error_name(code));
    } else if (failed) {
        /* Only the handle whose call failed has a message. */
        for (int item = 0; item < ITEMS; item++) fputs(gridflow_plan_error(plans[item]), stderr);
        fprintf(stderr, "%s%s\n", gridflow_network_error(network), gridflow_solver_error(solver));
    }

    for (int item = 0; item < ITEMS; item++) gridflow_plan_free(plans[item]);
    gridflow_network_free(network);
    gridflow_solver_free(solver);
    return failed;
}
