/* Holds the quadratic cost of docs/modelling.md, and the figures beside it, against a dynamic program. */
#include "require.h"

#include <gridflow.h>

#include "quadratic_section.h"

enum { PERIODS = 52, WIDTH = 20, CAPACITY = PIECES * WIDTH, MOST_DEMAND = 150, MOST_STOCK = PERIODS * MOST_DEMAND };
static const double SETUP = 500, A = 0.02;

static int64_t demand_of(int t) { return 50 + (37 * t + 11) % 101; }

static double order_cost(int64_t made) { return made > 0 ? SETUP + A * (double)(made * made) : 0; }

/* Tries every order at every stock that later demand can use up, from the last period back. Stock costs 1 a period. */
static double true_optimum(void) {
    static double cost_to_go[PERIODS + 1][MOST_STOCK + 1];
    int64_t later_demand = 0;
    for (int t = PERIODS - 1; t >= 0; t--) {
        for (int64_t stock = 0; stock <= later_demand + demand_of(t); stock++) {
            cost_to_go[t][stock] = INFINITY;
            for (int64_t made = 0; made <= CAPACITY; made++) {
                int64_t left = stock + made - demand_of(t);
                if (left < 0 || left > later_demand) continue;
                double cost = order_cost(made) + (double)left + cost_to_go[t + 1][left];
                if (cost < cost_to_go[t][stock]) cost_to_go[t][stock] = cost;
            }
        }
        later_demand += demand_of(t);
    }
    return cost_to_go[0][0];
}

/* Solves on the page's pieces. Returns the objective, and writes what the flow truly costs. */
static double solve_on(fit lines, double *true_cost) {
    int64_t supplies[2 * PERIODS] = {0}, flow[4 * PERIODS];
    gridflow_grid *grid;
    gridflow_solver *solver;
    REQUIRE(!gridflow_grid_new(2, PERIODS, &grid) && !gridflow_solver_new(&solver));
    for (int t = 0; t < PERIODS; t++) {
        supplies[0] += demand_of(t);
        supplies[PERIODS + t] = -demand_of(t);
        REQUIRE(!set_quadratic_cost(grid, t, SETUP, A, WIDTH, lines));
        if (t > 0) REQUIRE(!gridflow_grid_set_linear_cost(grid, GRIDFLOW_FORWARD, 1, t - 1, 0, 1));
    }
    REQUIRE(!gridflow_grid_set_supplies(grid, supplies, 2 * PERIODS));
    REQUIRE(!gridflow_solve(solver, grid, NULL, NULL, flow, 4 * PERIODS));
    REQUIRE(gridflow_solver_status(solver) == GRIDFLOW_OPTIMAL);

    *true_cost = 0;
    for (int t = 0; t < PERIODS; t++) *true_cost += order_cost(flow[2 * PERIODS + t]) + (double)flow[PERIODS + t];
    double objective = gridflow_solver_objective(solver);
    gridflow_solver_free(solver);
    gridflow_grid_free(grid);
    return objective;
}

int main(void) {
    const double optimum = true_optimum(), most_error = PERIODS * A * WIDTH * WIDTH / 4;
    double cost, cost_on_tangents;
    double above = solve_on(CHORDS, &cost), below = solve_on(TANGENTS, &cost_on_tangents);
    REQUIRE(optimum - most_error <= below && below < optimum);
    REQUIRE((optimum < cost || agree(optimum, cost)) && cost < above && above <= optimum + most_error);
    REQUIRE(cost - optimum < 0.0003 * optimum && cost - below < 0.002 * optimum);
    return 0;
}
