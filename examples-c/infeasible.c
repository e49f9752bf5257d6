/* A plant that cannot keep up. The solver names the cut: the vertices that need more than can reach them. */
#include <gridflow.h>
#include <stdio.h>

enum { WEEKS = 10, VERTICES = 2 * WEEKS, ARCS = 2 * VERTICES };

static const int64_t demand[WEEKS] = {120, 150, 180, 220, 270, 190, 140, 90, 110, 100};
static const int64_t capacity[WEEKS] = {200, 200, 200, 100, 200, 200, 200, 200, 200, 200};

/* Row 0 is the supplier and row 1 the stock, so a down arc is a week's production. */
static int describe_plant(gridflow_grid *grid) {
    int64_t supplies[VERTICES] = {0}, lowers[WEEKS] = {0};
    for (int week = 0; week < WEEKS; week++) {
        supplies[0] += demand[week];
        supplies[WEEKS + week] = -demand[week];
    }
    return gridflow_grid_set_supplies(grid, supplies, VERTICES) ||
           gridflow_grid_set_row_bounds(grid, GRIDFLOW_DOWN, 0, lowers, capacity, WEEKS);
}

/* Prints a value for each week, in brackets if the cut's part lists the index `first + week`. */
static int print_row(const gridflow_solver *solver, const char *label, const int64_t *values, int32_t part, int first) {
    int64_t indices[ARCS];
    if (gridflow_solver_cut(solver, part, indices, ARCS)) return 1;
    printf("\n%-9s", label);
    for (int week = 0; week < WEEKS; week++) {
        int is_listed = 0;
        for (int64_t k = 0; k < gridflow_solver_cut_length(solver, part); k++) is_listed |= indices[k] == first + week;
        printf(is_listed ? " [%3d]" : "  %3d ", (int)values[week]);
    }
    return 0;
}

static int explain(const gridflow_solver *solver) {
    printf("%s: %s\n\n%-9s", gridflow_status_name(gridflow_solver_status(solver)), gridflow_solver_explanation(solver),
           "column");
    for (int week = 0; week < WEEKS; week++) printf("  %3d ", week);
    if (print_row(solver, "capacity", capacity, GRIDFLOW_CUT_ARCS, GRIDFLOW_DOWN * VERTICES) ||
        print_row(solver, "demand", demand, GRIDFLOW_CUT_VERTICES, WEEKS))
        return 1;
    printf("\n\nThe demands in brackets are the cut, and the capacities in brackets the full arcs that enter it.\n"
           "Those arcs need %d more between them. More capacity elsewhere would not help.\n",
           (int)gridflow_solver_cut_shortfall(solver));
    return 0;
}

int main(void) {
    int64_t flow[ARCS];
    gridflow_grid *grid = NULL;
    gridflow_solver *solver = NULL;
    /* Infeasible is a status, not an error: the solve returns GRIDFLOW_OK. */
    int failed = gridflow_grid_new(2, WEEKS, &grid) || gridflow_solver_new(&solver) || describe_plant(grid) ||
                 gridflow_solve(solver, grid, NULL, NULL, flow, ARCS) || explain(solver);
    if (failed) fprintf(stderr, "no cut: %s%s\n", gridflow_grid_error(grid), gridflow_solver_error(solver));
    gridflow_solver_free(solver);
    gridflow_grid_free(grid);
    return failed;
}
