/* Wagner and Whitin's example of 1958. Row 0 is the supplier, row 1 the stock, and each column a month. */
#include <gridflow.h>
#include <stdio.h>

enum { MONTHS = 12 };

/* An order, which is a down arc, costs its month's setup. A unit in stock costs 1 a month. */
static int32_t price(void *setups, int32_t kind, int64_t row, int64_t month, int64_t flow, double *cost) {
    if (kind == GRIDFLOW_DOWN) *cost = flow > 0 ? ((double *)setups)[month] : 0;
    else *cost = row == 1 ? (double)flow : 0;
    return 0;
}

int main(void) {
    double setups[MONTHS] = {85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114};
    int64_t supplies[2 * MONTHS] = {630, [MONTHS] = -69, -29, -36, -61, -61, -26, -34, -67, -45, -67, -79, -56};
    int64_t flow[2][2][MONTHS]; /* by kind, row and column */
    gridflow_grid *grid = NULL;
    gridflow_solver *solver = NULL;

    int failed = gridflow_grid_new(2, MONTHS, &grid) || gridflow_solver_new(&solver) ||
                 gridflow_grid_set_supplies(grid, supplies, 2 * MONTHS) ||
                 gridflow_solve(solver, grid, price, setups, &flow[0][0][0], 4 * MONTHS);
    if (failed) fprintf(stderr, "%s%s\n", gridflow_grid_error(grid), gridflow_solver_error(solver));
    if (gridflow_solver_has_flow(solver)) {
        const char *status = gridflow_status_name(gridflow_solver_status(solver));
        printf("%s, cost %g, orders", status, gridflow_solver_objective(solver));
        for (int month = 0; month < MONTHS; month++) printf(" %d", (int)flow[GRIDFLOW_DOWN][0][month]);
        printf("\n");
    }
    gridflow_solver_free(solver);
    gridflow_grid_free(grid);
    return failed;
}
