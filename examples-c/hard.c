/*
 * An NP-hard grid: four stages with varying capacities, storage limits, and demand at every stage.
 * It shows its progress, and stops at the time limit or on Ctrl-C with the best flow and a true bound.
 *
 *     hard [seconds]
 */
#include <gridflow.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum { STAGES = 4, ROWS = STAGES + 1, WEEKS = 52, VERTICES = ROWS * WEEKS, MILLION = 1000000 };

static gridflow_cancel_token *token;

static void on_interrupt(int number) {
    (void)number;
    gridflow_cancel_token_cancel(token);
}

/* The same numbers on every machine, from low up to high. */
static int64_t draw(int64_t low, int64_t high) {
    static uint64_t state = 1958;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return low + (int64_t)((state >> 33) % (uint64_t)(high - low + 1));
}

static int64_t draw_millions(int64_t low, int64_t high) { return draw(low * MILLION, high * MILLION); }

/* Row 0 is the supplier, and row s the stock of stage s. */
static int describe_chain(gridflow_grid *grid) {
    int64_t supplies[VERTICES] = {0};
    for (int row = 1; row < ROWS; row++) {
        for (int week = 0; week < WEEKS; week++) {
            int64_t demand = draw_millions(0, row == STAGES ? 200 : 80);
            supplies[row * WEEKS + week] = -demand;
            supplies[0] += demand;
            double setup = (double)draw(400, 900), unit = (double)draw(80, 120) / 10 / MILLION;
            if (gridflow_grid_set_bounds(grid, GRIDFLOW_DOWN, row - 1, week, 0, draw_millions(480, 690)) ||
                gridflow_grid_set_linear_cost(grid, GRIDFLOW_DOWN, row - 1, week, setup, unit))
                return 1;
        }
        for (int week = 0; week + 1 < WEEKS; week++) {
            if (gridflow_grid_set_bounds(grid, GRIDFLOW_FORWARD, row, week, 0, draw_millions(200, 600)) ||
                gridflow_grid_set_linear_cost(grid, GRIDFLOW_FORWARD, row, week, 0, 0.4 * row / MILLION))
                return 1;
        }
    }
    return gridflow_grid_set_supplies(grid, supplies, VERTICES);
}

static void print_figures(double best, double bound) {
    printf("best %.1f, bound %.1f, gap %5.2f%%", best, bound, 100 * (best - bound) / best);
}

/* Redraws one line, at most five times a second. */
static int32_t show_progress(void *user_data, double seconds, double best, double bound) {
    double *next_time = user_data;
    if (seconds >= *next_time && isfinite(best) && isfinite(bound)) {
        *next_time = seconds + 0.2;
        printf("\r%5.1f s: ", seconds);
        print_figures(best, bound);
        fflush(stdout);
    }
    return 0;
}

static int solve(gridflow_solver *solver, const gridflow_grid *grid, double seconds) {
    int64_t flow[2 * VERTICES];
    double next_time = 0;
    if (gridflow_solver_set_time_limit(solver, seconds) || gridflow_solver_set_cancel_token(solver, token) ||
        gridflow_solver_set_progress(solver, show_progress, &next_time))
        return 1;
    printf("%s\nSolving for up to %g s. Ctrl-C stops sooner.\n", gridflow_grid_complexity_reason(grid), seconds);

    signal(SIGINT, on_interrupt);
    int failed = gridflow_solve(solver, grid, NULL, NULL, flow, 2 * VERTICES);
    signal(SIGINT, SIG_DFL);

    printf("\n%s: ", gridflow_status_name(gridflow_solver_status(solver)));
    if (gridflow_solver_has_flow(solver))
        print_figures(gridflow_solver_objective(solver), gridflow_solver_bound(solver));
    else printf("no flow");
    printf("\n");
    return failed;
}

int main(int count, char **arguments) {
    char *rest = "";
    double seconds = count > 1 ? strtod(arguments[1], &rest) : 2;
    if (count > 2 || *rest != '\0') {
        fprintf(stderr, "usage: %s [seconds]\n", arguments[0]);
        return 2;
    }
    gridflow_grid *grid = NULL;
    gridflow_solver *solver = NULL;
    int failed = gridflow_grid_new(ROWS, WEEKS, &grid) || gridflow_solver_new(&solver) ||
                 gridflow_cancel_token_new(&token) || describe_chain(grid) || solve(solver, grid, seconds);
    if (failed) fprintf(stderr, "%s%s\n", gridflow_grid_error(grid), gridflow_solver_error(solver));
    gridflow_cancel_token_free(token);
    gridflow_solver_free(solver);
    gridflow_grid_free(grid);
    return failed;
}
