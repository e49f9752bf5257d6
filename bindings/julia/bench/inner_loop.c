/* The C side of inner_loop.jl: the same rounds of new costs and a solve, which Julia loads and times. */
#include <gridflow.h>
#include <math.h>
#include <stddef.h>

typedef struct {
    const double *setups;
    const double *prices;
    const double *holding;
} costs;

static int32_t lot_cost(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    const costs *own = user_data;
    if (kind == GRIDFLOW_DOWN) {
        *cost = flow > 0 ? own->setups[column] + own->prices[column] * (double)flow : 0;
    } else {
        *cost = row == 1 ? own->holding[column] * (double)flow : 0;
    }
    return 0;
}

/* Sets each of `sets` rows of costs and solves. Returns the sum of the optima, or NaN after a failure. */
double built_in_rounds(gridflow_solver *solver, gridflow_grid *grid, int64_t *flow, int64_t periods, int64_t sets,
                       const double *const *setups, const double *const *prices, const double *holding) {
    (void)holding;
    double total = 0;
    for (int64_t set = 0; set < sets; set++) {
        if (gridflow_grid_set_row_linear_costs(grid, GRIDFLOW_DOWN, 0, setups[set], prices[set], periods)) return NAN;
        if (gridflow_solve(solver, grid, NULL, NULL, flow, 4 * periods)) return NAN;
        total += gridflow_solver_objective(solver);
    }
    return total;
}

/* Solves with each of `sets` rows of costs in an oracle. Returns the sum of the optima, or NaN after a failure. */
double oracle_rounds(gridflow_solver *solver, gridflow_grid *grid, int64_t *flow, int64_t periods, int64_t sets,
                     const double *const *setups, const double *const *prices, const double *holding) {
    double total = 0;
    for (int64_t set = 0; set < sets; set++) {
        costs own = {setups[set], prices[set], holding};
        if (gridflow_solve(solver, grid, lot_cost, &own, flow, 4 * periods)) return NAN;
        total += gridflow_solver_objective(solver);
    }
    return total;
}
