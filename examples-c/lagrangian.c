/*
 * Lagrangian relaxation of several items that share one machine.
 *
 * A price on each week's hours takes the place of the machine's limit, so each item is planned alone, and
 * the sum of their costs bounds the optimum from below. Subgradient steps then move the prices. The inner
 * loop changes a grid's costs in bulk and solves it again on the same solver, which allocates nothing.
 */
#include <gridflow.h>
#include <math.h>
#include <stdio.h>

enum { ITEMS = 8, WEEKS = 52, VERTICES = 2 * WEEKS, ROUNDS = 1000 };

/* A unit takes one hour of the machine, and a setup takes several. Hours past the limit are overtime. */
static const double HOURS_A_WEEK = 560, SETUP_HOURS = 10, OVERTIME_PRICE = 4;

static double setup_cost(int item) { return 150 + 40 * item; }

/* Demand is uneven, and higher in the middle of the year. */
static int64_t demand(int item, int week) {
    int season = week < WEEKS / 2 ? week : WEEKS - week;
    return 15 + season + (item * 37 + week * week * (item + 3)) % 61;
}

static int describe_item(gridflow_grid *grid, int item) {
    int64_t supplies[VERTICES] = {0};
    double no_setups[WEEKS - 1] = {0}, holding[WEEKS - 1];
    for (int week = 0; week < WEEKS; week++) {
        supplies[0] += demand(item, week);
        supplies[WEEKS + week] = -demand(item, week);
    }
    for (int week = 0; week < WEEKS - 1; week++) holding[week] = 1 + 0.25 * (item % 3);
    return gridflow_grid_set_supplies(grid, supplies, VERTICES) ||
           gridflow_grid_set_row_linear_costs(grid, GRIDFLOW_FORWARD, 1, no_setups, holding, WEEKS - 1);
}

/* Plans one item at these prices, and adds the hours that it takes to `load`. */
static int plan_item(gridflow_solver *solver, gridflow_grid *grid, int item, const double *prices, double *load) {
    double setups[WEEKS];
    int64_t flow[2 * VERTICES];
    for (int week = 0; week < WEEKS; week++) setups[week] = setup_cost(item) + SETUP_HOURS * prices[week];
    if (gridflow_grid_set_row_linear_costs(grid, GRIDFLOW_DOWN, 0, setups, prices, WEEKS) ||
        gridflow_solve(solver, grid, NULL, NULL, flow, 2 * VERTICES) ||
        gridflow_solver_status(solver) != GRIDFLOW_OPTIMAL) {
        fprintf(stderr, "item %d: %s%s\n", item, gridflow_grid_error(grid), gridflow_solver_error(solver));
        return 1;
    }
    const int64_t *orders = flow + GRIDFLOW_DOWN * VERTICES;
    for (int week = 0; week < WEEKS; week++)
        if (orders[week] > 0) load[week] += SETUP_HOURS + (double)orders[week];
    return 0;
}

static double clamp(double value, double low, double high) { return value < low ? low : value > high ? high : value; }

static int relax(gridflow_solver *solver, gridflow_grid **grids) {
    double prices[WEEKS] = {0}, best_bound = -INFINITY, best_cost = INFINITY, step = 0.0002;
    printf("%d items share a machine for %d weeks.\n\nround  lower bound  best plan     gap\n", ITEMS, WEEKS);
    for (int round = 1, next_report = 1; round <= ROUNDS; round++, step *= 0.997) {
        double load[WEEKS] = {0}, priced_cost = 0;
        for (int item = 0; item < ITEMS; item++) {
            if (plan_item(solver, grids[item], item, prices, load)) return 1;
            priced_cost += gridflow_solver_objective(solver);
        }
        /* With their overtime paid for, the items' plans are also a plan for the machine. */
        double bound = priced_cost, cost = priced_cost;
        for (int week = 0; week < WEEKS; week++) {
            double excess = load[week] - HOURS_A_WEEK;
            bound -= prices[week] * HOURS_A_WEEK;
            cost += OVERTIME_PRICE * clamp(excess, 0, INFINITY) - prices[week] * load[week];
            prices[week] = clamp(prices[week] + step * excess, 0, OVERTIME_PRICE);
        }
        if (bound > best_bound) best_bound = bound;
        if (cost < best_cost) best_cost = cost;
        if (round == next_report) {
            printf("%5d %12.0f %10.0f %6.1f%%\n", round, best_bound, best_cost, 100 * (1 - best_bound / best_cost));
            next_report *= 10;
        }
    }
    printf("\nThat took %d exact solves.\n", ITEMS * ROUNDS);
    return 0;
}

int main(void) {
    gridflow_grid *grids[ITEMS] = {NULL};
    gridflow_solver *solver = NULL;
    int failed = gridflow_solver_new(&solver);
    for (int item = 0; item < ITEMS && !failed; item++) {
        failed = gridflow_grid_new(2, WEEKS, &grids[item]) || describe_item(grids[item], item);
        if (failed) fprintf(stderr, "item %d: %s\n", item, gridflow_grid_error(grids[item]));
    }
    failed = failed || relax(solver, grids);
    for (int item = 0; item < ITEMS; item++) gridflow_grid_free(grids[item]);
    gridflow_solver_free(solver);
    return failed;
}
