/* New costs and a solve on the same solver, beside the textbook O(T^2) recursion of Wagner and Whitin. */
#define _POSIX_C_SOURCE 199309L
#include <gridflow.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Many sets of costs, so that neither side's branches can be learnt by heart. */
enum { LONGEST = 1000, SETS = 256, ROUNDS = 31 };

static double setup[SETS][LONGEST], price[SETS][LONGEST], holding[LONGEST], zero[LONGEST];
static int64_t demand[LONGEST], supplies[2 * LONGEST], flow[4 * LONGEST], orders[LONGEST];

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double textbook(int periods, const double *setups, const double *prices) {
    static double best[LONGEST + 1];
    static int placed[LONGEST + 1];
    for (int end = 1; end <= periods; end++) {
        double quantity = 0, held = 0, least = INFINITY;
        int choice = 0;
        for (int start = end - 1; start >= 0; start--) {
            held += holding[start] * quantity;
            quantity += (double)demand[start];
            double cost = best[start] + setups[start] + prices[start] * quantity + held;
            if (cost < least) {
                least = cost;
                choice = start;
            }
        }
        best[end] = least;
        placed[end] = choice;
    }
    for (int t = 0; t < periods; t++) orders[t] = 0;
    for (int end = periods; end > 0; end = placed[end])
        for (int t = placed[end]; t < end; t++) orders[placed[end]] += demand[t];
    return best[periods];
}

static int by_size(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static int measure(int periods) {
    gridflow_grid *grid;
    gridflow_solver *solver;
    if (gridflow_grid_new(2, periods, &grid) || gridflow_solver_new(&solver)) return 1;
    for (int t = 0; t < periods; t++) supplies[t] = 0;
    for (int t = 0; t < periods; t++) {
        supplies[0] += demand[t];
        supplies[periods + t] = -demand[t];
    }
    int failed = gridflow_grid_set_supplies(grid, supplies, 2 * periods);
    failed |= gridflow_grid_set_row_linear_costs(grid, GRIDFLOW_FORWARD, 1, zero, holding, periods - 1);

    double ours[ROUNDS], theirs[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        double our_total = 0, their_total = 0, start = now();
        for (int set = 0; set < SETS; set++) {
            failed |= gridflow_grid_set_row_linear_costs(grid, GRIDFLOW_DOWN, 0, setup[set], price[set], periods);
            failed |= gridflow_solve(solver, grid, NULL, NULL, flow, 4 * periods);
            our_total += gridflow_solver_objective(solver);
        }
        double middle = now();
        for (int set = 0; set < SETS; set++) their_total += textbook(periods, setup[set], price[set]);
        ours[round] = middle - start;
        theirs[round] = now() - middle;
        failed |= fabs(our_total - their_total) > 1e-9 * their_total;
    }

    qsort(ours, ROUNDS, sizeof *ours, by_size);
    qsort(theirs, ROUNDS, sizeof *theirs, by_size);
    double our_time = 1e6 * ours[ROUNDS / 2] / SETS, their_time = 1e6 * theirs[ROUNDS / 2] / SETS;
    printf("| %d | %.2f | %.2f | %.2f× |\n", periods, our_time, their_time, their_time / our_time);
    gridflow_solver_free(solver);
    gridflow_grid_free(grid);
    return failed;
}

int main(void) {
    for (int t = 0; t < LONGEST; t++) {
        demand[t] = 1 + rand() % 200;
        holding[t] = 0.3 + rand() % 31 / 100.0;
        for (int set = 0; set < SETS; set++) {
            setup[set][t] = 480 + rand() % 241;
            price[set][t] = 8 + rand() % 41 / 10.0;
        }
    }
    puts("| periods | gridflow (µs) | C loop (µs) | speed-up |\n|---|---|---|---|");
    return measure(52) || measure(LONGEST);
}
