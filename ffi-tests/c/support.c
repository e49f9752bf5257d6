#include "support.h"

#include <time.h>

int64_t draw(uint64_t *seed, int64_t low, int64_t high) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return low + (int64_t)((*seed >> 24) % (uint64_t)(high - low + 1));
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void *zeroed(int64_t count, size_t size) {
    void *memory = calloc((size_t)count, size);
    CHECK(memory);
    return memory;
}

gridflow_solver *new_solver(void) {
    gridflow_solver *solver;
    OK(gridflow_solver_new(&solver));
    return solver;
}

Problem blank_problem(int64_t rows, int64_t columns) {
    Problem problem = {NULL, new_solver(), zeroed(6 * rows * columns, sizeof(int64_t)), 6 * rows * columns};
    OK(gridflow_grid_new(rows, columns, &problem.grid));
    return problem;
}

Problem one_stage(const int64_t *demands, int64_t periods) {
    Problem problem = blank_problem(2, periods);
    int64_t *supplies = zeroed(2 * periods, sizeof *supplies);
    for (int64_t period = 0; period < periods; period++) {
        supplies[0] += demands[period];
        supplies[periods + period] = -demands[period];
    }
    OK(gridflow_grid_set_supplies(problem.grid, supplies, 2 * periods));
    free(supplies);
    return problem;
}

Problem open_chain(int64_t stages, int64_t periods, int64_t unit) {
    Problem problem = blank_problem(stages + 1, periods);
    int64_t *supplies = zeroed((stages + 1) * periods, sizeof *supplies);
    uint64_t seed = 1;
    for (int64_t stage = 1; stage <= stages; stage++) {
        for (int64_t period = 0; period < periods; period++) {
            int64_t demand = draw(&seed, 0, 100 * unit);
            double setup = (double)draw(&seed, 400, 800), price = (double)draw(&seed, 8, 12) / (double)unit;
            double holding = (double)(stage + draw(&seed, 0, 1)) / 4 / (double)unit;
            supplies[0] += demand;
            supplies[stage * periods + period] = -demand;
            OK(gridflow_grid_set_linear_cost(problem.grid, GRIDFLOW_DOWN, stage - 1, period, setup, price));
            if (period > 0) {
                OK(gridflow_grid_set_linear_cost(problem.grid, GRIDFLOW_FORWARD, stage, period - 1, 0, holding));
            }
        }
    }
    OK(gridflow_grid_set_supplies(problem.grid, supplies, (stages + 1) * periods));
    free(supplies);
    return problem;
}

Problem tight_chain(int64_t stages, int64_t periods, int64_t unit) {
    Problem problem = open_chain(stages, periods, unit);
    uint64_t seed = 2;
    for (int64_t stage = 1; stage <= stages; stage++) {
        for (int64_t period = 0; period < periods; period++) {
            int64_t capacity = 100 * stages * unit + draw(&seed, 0, 200 * unit);
            int64_t storage = draw(&seed, 150 * unit, 500 * unit);
            OK(gridflow_grid_set_bounds(problem.grid, GRIDFLOW_DOWN, stage - 1, period, 0, capacity));
            if (period > 0) OK(gridflow_grid_set_bounds(problem.grid, GRIDFLOW_FORWARD, stage, period - 1, 0, storage));
        }
    }
    return problem;
}

void use_oracle(Problem *problem) {
    for (int64_t row = 0; row + 1 < gridflow_grid_rows(problem->grid); row++) {
        for (int64_t column = 0; column < gridflow_grid_columns(problem->grid); column++) {
            OK(gridflow_grid_set_oracle_cost(problem->grid, GRIDFLOW_DOWN, row, column));
        }
    }
}

int32_t solve(Problem *problem, gridflow_cost_oracle oracle, void *user_data) {
    return gridflow_solve(problem->solver, problem->grid, oracle, user_data, problem->flow, problem->length);
}

double optimum(Problem *problem, gridflow_cost_oracle oracle, void *user_data) {
    CHECK_THAT(solve(problem, oracle, user_data) == GRIDFLOW_OK, "%s", gridflow_solver_error(problem->solver));
    EQUAL(gridflow_solver_status(problem->solver), GRIDFLOW_OPTIMAL);
    return gridflow_solver_objective(problem->solver);
}

void free_problem(Problem *problem) {
    gridflow_grid_free(problem->grid);
    gridflow_solver_free(problem->solver);
    free(problem->flow);
}

int32_t setup_and_holding(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    (void)user_data, (void)column;
    *cost = kind == GRIDFLOW_DOWN ? 50.0 * (flow > 0) : (double)(row > 0 ? flow : 0);
    return 0;
}

Problem three_periods(void) {
    return one_stage((int64_t[]){40, 10, 60}, 3);
}

void set_field(gridflow_plan *plan, int64_t stage, int32_t field, double value) {
    OK(gridflow_plan_set(plan, stage, field, &value, 1));
}

gridflow_plan *three_period_plan(void) {
    gridflow_plan *plan;
    OK(gridflow_plan_new(1, 3, &plan));
    OK(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, (double[]){40, 10, 60}, 3));
    set_field(plan, 0, GRIDFLOW_FIELD_SETUP_COST, 50);
    return plan;
}

gridflow_plan *late_plan(void) {
    gridflow_plan *plan = three_period_plan();
    set_field(plan, 0, GRIDFLOW_FIELD_OPENING_STOCK, 25);
    set_field(plan, 0, GRIDFLOW_FIELD_LEAD_TIME, 1);
    OK(gridflow_plan_set_best_effort(plan, 1));
    return plan;
}

gridflow_plan *tight_plan(int64_t stages, int64_t periods) {
    const int64_t ranges[][3] = {
        {GRIDFLOW_FIELD_DEMAND, 0, 100},
        {GRIDFLOW_FIELD_CAPACITY, 100 * stages, 100 * stages + 200},
        {GRIDFLOW_FIELD_MAXIMUM_STOCK, 150, 500},
        {GRIDFLOW_FIELD_SETUP_COST, 400, 800},
    };
    gridflow_plan *plan;
    double *values = zeroed(periods, sizeof *values);
    uint64_t seed = 3;
    OK(gridflow_plan_new(stages, periods, &plan));
    for (int64_t stage = 0; stage < stages; stage++) {
        for (int64_t k = 0; k < COUNT(ranges); k++) {
            for (int64_t t = 0; t < periods; t++) values[t] = (double)draw(&seed, ranges[k][1], ranges[k][2]);
            OK(gridflow_plan_set(plan, stage, (int32_t)ranges[k][0], values, periods));
        }
    }
    free(values);
    return plan;
}

gridflow_plan *plan_with_order_rules(void) {
    gridflow_plan *plan = tight_plan(4, 200);
    for (int64_t stage = 0; stage < 4; stage++) {
        set_field(plan, stage, GRIDFLOW_FIELD_ORDER_MULTIPLE, (double)(3 + 2 * stage));
        set_field(plan, stage, GRIDFLOW_FIELD_VEHICLE_SIZE, 17.5);
        set_field(plan, stage, GRIDFLOW_FIELD_VEHICLE_COST, 20);
    }
    return plan;
}
