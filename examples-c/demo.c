/* Plans a chain of three stages over 24 weeks, and sets its cost beside those of lot-for-lot and Silver-Meal. */
#define _POSIX_C_SOURCE 199309L /* for clock_gettime */
#include "lot_rules.h"

#include <gridflow.h>
#include <stdio.h>
#include <time.h>

enum { STAGES = 3, WEEKS = 24, CELLS = STAGES * WEEKS, LAST = STAGES - 1, UNITS_A_MARK = 10 };

static const struct {
    const char *name;
    double setup, holding, capacity;
} stages[STAGES] = {{"plant", 1500, 0.3, 900}, {"warehouse", 450, 0.7, 600}, {"shop", 150, 1.6, 300}};

static const double demand[WEEKS] = {40,  50,  30,  60,  70, 50, 80, 90, 110, 130, 160, 190,
                                     210, 180, 140, 110, 90, 60, 50, 30, 40,  20,  50,  60};

static int describe_chain(gridflow_plan *plan) {
    for (int stage = 0; stage < STAGES; stage++) {
        if (gridflow_plan_set(plan, stage, GRIDFLOW_FIELD_SETUP_COST, &stages[stage].setup, 1) ||
            gridflow_plan_set(plan, stage, GRIDFLOW_FIELD_HOLDING_COST, &stages[stage].holding, 1) ||
            gridflow_plan_set(plan, stage, GRIDFLOW_FIELD_CAPACITY, &stages[stage].capacity, 1))
            return 1;
    }
    return gridflow_plan_set(plan, LAST, GRIDFLOW_FIELD_DEMAND, demand, WEEKS);
}

static double milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

static void print_quantity(double quantity) {
    if (quantity > 0) printf("%6g", quantity);
    else printf("%6s", ".");
}

static void print_bar(char mark, double quantity) {
    for (int units = 0; units < quantity; units += UNITS_A_MARK) putchar(mark);
}

static void print_plan(const double *orders, const double *stock) {
    printf("%11s", "");
    for (int stage = 0; stage < STAGES; stage++) printf("  %12s", stages[stage].name);
    printf("   at the shop\nweek demand");
    for (int stage = 0; stage < STAGES; stage++) printf("   order stock");
    printf("   # sold, + kept\n");
    for (int week = 0; week < WEEKS; week++) {
        printf("%4d %6g", week + 1, demand[week]);
        for (int stage = 0; stage < STAGES; stage++) {
            printf("  ");
            print_quantity(orders[stage * WEEKS + week]);
            print_quantity(stock[stage * WEEKS + week]);
        }
        printf("   ");
        print_bar('#', demand[week]);
        print_bar('+', stock[LAST * WEEKS + week]);
        putchar('\n');
    }
}

static void print_costs(const char *label, const double *costs) {
    printf("%-12s %8.0f %8.0f %8.0f\n", label, costs[GRIDFLOW_COST_SETUPS], costs[GRIDFLOW_COST_HOLDING],
           total_cost(costs));
}

static int compare_with_rules(gridflow_solver *solver, const gridflow_plan *plan, const double *costs) {
    double by_need[GRIDFLOW_COST_COUNT], by_silver_meal[GRIDFLOW_COST_COUNT];
    if (price_rule(solver, plan, lot_for_lot, by_need) || price_rule(solver, plan, silver_meal, by_silver_meal))
        return 1;
    printf("\n%-12s %8s %8s %8s\n", "", "setups", "holding", "total");
    print_costs("lot-for-lot", by_need);
    print_costs("Silver-Meal", by_silver_meal);
    print_costs("this plan", costs);
    printf("\nThis plan costs %.0f%% less than lot-for-lot, and %.0f%% less than Silver-Meal, stage by stage.\n",
           100 * (1 - total_cost(costs) / total_cost(by_need)),
           100 * (1 - total_cost(costs) / total_cost(by_silver_meal)));
    return 0;
}

static int plan_and_compare(gridflow_solver *solver, const gridflow_plan *plan) {
    double orders[CELLS], stock[CELLS], costs[GRIDFLOW_COST_COUNT];
    double start = milliseconds();
    if (gridflow_plan_solve(solver, plan, orders, stock, CELLS)) return 1;
    double elapsed = milliseconds() - start;
    if (gridflow_solver_plan_costs(solver, costs, GRIDFLOW_COST_COUNT)) {
        fprintf(stderr, "no plan: %s", gridflow_solver_explanation(solver));
        return 1;
    }
    printf("A plant supplies a warehouse, which supplies a shop. Each pays for every order, and for its stock.\n\n");
    print_plan(orders, stock);
    if (compare_with_rules(solver, plan, costs)) return 1;
    printf("Status: %s, in %.2f ms.\n", gridflow_status_name(gridflow_solver_status(solver)), elapsed);
    return 0;
}

int main(void) {
    gridflow_plan *plan = NULL;
    gridflow_solver *solver = NULL;
    int failed = gridflow_plan_new(STAGES, WEEKS, &plan) || gridflow_solver_new(&solver) || describe_chain(plan) ||
                 plan_and_compare(solver, plan);
    if (failed) fprintf(stderr, "%s%s\n", gridflow_plan_error(plan), gridflow_solver_error(solver));
    gridflow_solver_free(solver);
    gridflow_plan_free(plan);
    return failed;
}
