/* Each allocation of a host's whole run is refused in turn, from the making of the handles on. No call aborts, and
   nothing leaks. For glibc, whose allocator a program may wrap. */
#include "support.h"

#if !defined __GLIBC__
int main(void) {
    SKIP("refusing each allocation", "it wraps glibc's allocator");
    return 0;
}
#else
#include <errno.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

static int64_t requests, live_blocks;
static int64_t refuse_from, refuse_until;

static int is_refused(void) {
    int64_t request = __atomic_fetch_add(&requests, 1, __ATOMIC_RELAXED);
    if (request < refuse_from || request >= refuse_until) return 0;
    errno = ENOMEM;
    return 1;
}

static void *counted(void *block) {
    __atomic_fetch_add(&live_blocks, block != NULL, __ATOMIC_RELAXED);
    return block;
}

void *malloc(size_t size) {
    return is_refused() ? NULL : counted(__libc_malloc(size));
}

void *calloc(size_t count, size_t size) {
    return is_refused() ? NULL : counted(__libc_calloc(count, size));
}

void *realloc(void *block, size_t size) {
    if (!block) return malloc(size);
    return is_refused() ? NULL : __libc_realloc(block, size);
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    *block = is_refused() ? NULL : counted(__libc_memalign(alignment, size));
    return *block ? 0 : ENOMEM;
}

void free(void *block) {
    __atomic_fetch_sub(&live_blocks, block != NULL, __ATOMIC_RELAXED);
    __libc_free(block);
}

/* Whether a call succeeded. Its only other way is to lack memory. */
static int succeeds(int32_t code) {
    CHECK_THAT(code == GRIDFLOW_OK || code == GRIDFLOW_ERROR_MEMORY, "a call returned %d", (int)code);
    CHECK(code == GRIDFLOW_OK || requests > refuse_from);
    return code == GRIDFLOW_OK;
}

static void check_status(int32_t status, int32_t expected) {
    CHECK_THAT(status == expected || status == GRIDFLOW_MEMORY_LIMIT, "a solve ended with status %d", (int)status);
}

static void use_a_grid(gridflow_solver *solver, gridflow_grid *grid) {
    int64_t flow[12], figures[GRIDFLOW_FIGURE_COUNT];
    int32_t terminals[2];
    double cost;
    if (!succeeds(gridflow_grid_set_supplies(grid, (int64_t[]){110, 0, 0, -40, -10, -60}, 6))) return;
    if (!succeeds(gridflow_grid_set_bounds(grid, GRIDFLOW_DOWN, 0, 0, 0, 70))) return;
    succeeds(gridflow_grid_complexity(grid, figures, COUNT(figures)));
    succeeds(gridflow_grid_terminal_rows(grid, terminals, COUNT(terminals)));
    CHECK(gridflow_grid_complexity_reason(grid));

    OK(gridflow_solve(solver, grid, setup_and_holding, NULL, flow, COUNT(flow)));
    check_status(gridflow_solver_status(solver), GRIDFLOW_OPTIMAL);
    if (gridflow_solver_has_flow(solver)) {
        succeeds(gridflow_price_flow(solver, grid, setup_and_holding, NULL, flow, COUNT(flow), &cost));
        if (succeeds(gridflow_solver_set_start(solver, flow, COUNT(flow)))) {
            OK(gridflow_solve(solver, grid, setup_and_holding, NULL, flow, COUNT(flow)));
            CHECK(gridflow_solver_has_flow(solver));
        }
    }

    gridflow_grid *copy;
    succeeds(gridflow_grid_set_tiered_cost(grid, GRIDFLOW_DOWN, 0, 1, 50, (int64_t[]){0, 5}, (double[]){1, 0}, 2));
    CHECK(succeeds(gridflow_grid_copy(grid, &copy)) == (copy != NULL));
    gridflow_grid_free(copy);

    EQUAL(gridflow_grid_set_linear_cost(grid, GRIDFLOW_DOWN, 0, 0, NAN, 0), GRIDFLOW_ERROR_VALUE);
    CHECK(strlen(gridflow_grid_error(grid)) < 1000);

    if (!succeeds(gridflow_grid_set_bounds(grid, GRIDFLOW_DOWN, 0, 0, 0, 30))) return;
    OK(gridflow_solve(solver, grid, NULL, NULL, flow, COUNT(flow)));
    check_status(gridflow_solver_status(solver), GRIDFLOW_INFEASIBLE);
    CHECK(strlen(gridflow_solver_explanation(solver)) < 1000);
}

static void use_a_plan(gridflow_solver *solver, gridflow_plan *plan) {
    const gridflow_plan *plans[] = {plan, plan};
    double orders[6], stock[6], objectives[2], costs[GRIDFLOW_COST_COUNT];
    int32_t statuses[2];
    if (!succeeds(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, (double[]){40, 10.5, 60}, 3))) return;
    succeeds(gridflow_plan_get(plan, 0, GRIDFLOW_FIELD_DEMAND, orders, 3));
    succeeds(gridflow_plan_price(solver, plan, (double[]){50.5, 0, 60}, stock, 3, costs, COUNT(costs)));

    gridflow_plan *copy;
    CHECK(succeeds(gridflow_plan_copy(plan, &copy)) == (copy != NULL));
    gridflow_plan_free(copy);

    succeeds(gridflow_solver_set_start_orders(solver, (double[]){50.5, 0, 60}, 3));
    OK(gridflow_solver_set_threads(solver, 2));
    OK(gridflow_plan_solve_catalogue(solver, plans, 2, orders, stock, 6, statuses, objectives, NULL, NULL));
    check_status(statuses[0], GRIDFLOW_OPTIMAL);
    check_status(statuses[1], GRIDFLOW_OPTIMAL);

    if (!succeeds(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_CAPACITY, (double[]){20}, 1))) return;
    OK(gridflow_plan_solve(solver, plan, orders, stock, 3));
    check_status(gridflow_solver_status(solver), GRIDFLOW_INFEASIBLE);
}

static void use_best_effort(gridflow_solver *solver, gridflow_plan *plan) {
    const gridflow_plan *plans[] = {plan, NULL, plan};
    double orders[12] = {0}, stock[12], costs[GRIDFLOW_COST_COUNT];
    int64_t row;
    if (!succeeds(gridflow_plan_add_supplier(plan, &row))) return;
    if (!succeeds(gridflow_plan_set(plan, row, GRIDFLOW_FIELD_LEAD_TIME, (double[]){1, 1, 2}, 3))) return;
    OK(gridflow_plan_set_best_effort(plan, 1));
    succeeds(gridflow_plan_price(solver, plan, orders, stock, 6, costs, COUNT(costs)));
    CHECK(strlen(gridflow_solver_exception_sentence(solver, GRIDFLOW_ORDERS_PRICED, 0)) < 1000);

    OK(gridflow_plan_solve(solver, plan, orders, stock, 6));
    check_status(gridflow_solver_status(solver), GRIDFLOW_OPTIMAL);

    if (!succeeds(gridflow_plan_run_catalogue(solver, plans, 3, orders, stock, 12, 1000, NULL, NULL))) return;
    if (!succeeds(gridflow_solver_select_plan(solver, 2))) return;
    check_status(gridflow_solver_status(solver), GRIDFLOW_OPTIMAL);
    CHECK(strlen(gridflow_solver_exception_sentence(solver, GRIDFLOW_ORDERS_SOLVED, 0)) < 1000);
}

/* Returns the number of allocations that it asked for. */
static int64_t run_refusing(int64_t from, int64_t until) {
    gridflow_solver *solver;
    gridflow_cancel_token *token;
    gridflow_grid *grid;
    gridflow_plan *plan;
    requests = 0;
    refuse_from = from;
    refuse_until = until;
    CHECK(succeeds(gridflow_solver_new(&solver)) == (solver != NULL));
    CHECK(succeeds(gridflow_cancel_token_new(&token)) == (token != NULL));
    CHECK(succeeds(gridflow_grid_new(2, 3, &grid)) == (grid != NULL));
    CHECK(succeeds(gridflow_plan_new(1, 3, &plan)) == (plan != NULL));
    if (solver) OK(gridflow_solver_set_cancel_token(solver, token));
    gridflow_cancel_token_free(token);
    if (solver && grid) use_a_grid(solver, grid);
    if (solver && plan) use_a_plan(solver, plan);
    if (solver && plan) use_best_effort(solver, plan);
    gridflow_plan_free(plan);
    gridflow_grid_free(grid);
    gridflow_solver_free(solver);
    refuse_until = 0;
    return requests;
}

int main(void) {
    /* glibc keeps some memory of the first worker's, for the next. */
    int64_t allocations = run_refusing(INT64_MAX, INT64_MAX);
    int64_t blocks = live_blocks;
    CHECK(allocations > 0);
    for (int64_t first = 0; first < allocations; first++) {
        run_refusing(first, first + 1);
        run_refusing(first, INT64_MAX);
        EQUAL(live_blocks, blocks);
    }
    return 0;
}
#endif
