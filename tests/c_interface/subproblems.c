/* Holds the code of docs/subproblems.md, which manual.rs extracts, against enumeration. Prints only failures. */
#include "require.h"
#include "subproblems_page.h"

#include <pthread.h>

static const int32_t NONE_FIXED[PERIODS] = {GRIDFLOW_SETUP_FREE};

/* An item at one round's prices. */
typedef struct {
    item data;
    double setups[PERIODS], units[PERIODS];
    gridflow_grid *grid;
    gridflow_solver *solver;
    int64_t flow[FLOW_LENGTH];
} trial;

static void draw_prices(trial *it) {
    double duals[PERIODS];
    for (int t = 0; t < PERIODS; t++) duals[t] = -(rand() % 40) / 8.0;
    costs_from_duals(&it->data, duals, it->setups, it->units);
    for (int t = 0; t < PERIODS; t++) {
        REQUIRE(it->setups[t] == it->data.setup_cost - duals[t] * it->data.setup_time);
        REQUIRE(it->units[t] == -duals[t] * it->data.unit_time);
    }
}

static trial draw_trial(void) {
    trial it = {.data = {.setup_cost = 20 + rand() % 200, .setup_time = 7, .unit_time = 2}};
    it.data.holding_cost = 1 + rand() % 3;
    for (int t = 0; t < PERIODS; t++) it.data.demand[t] = t > 0 && rand() % 4 == 0 ? 0 : 1 + rand() % 60;
    draw_prices(&it);
    REQUIRE(!make_grid(&it.data, &it.grid) && !gridflow_solver_new(&it.solver));
    return it;
}

/* Tries every set of setups that the fixings allow. Each demand comes from the cheapest setup before it. */
static double enumerate(const trial *it, const int32_t *fixings) {
    double best = INFINITY;
    for (int set = 0; set < 1 << PERIODS; set++) {
        double cost = 0, unit = INFINITY;
        for (int t = 0; t < PERIODS; t++) {
            int is_set_up = set >> t & 1;
            if (fixings[t] == (is_set_up ? GRIDFLOW_SETUP_CLOSED : GRIDFLOW_SETUP_OPEN)) cost = INFINITY;
            unit += it->data.holding_cost;
            if (is_set_up) cost += it->setups[t];
            if (is_set_up) unit = fmin(unit, it->units[t]);
            if (it->data.demand[t] > 0) cost += unit * (double)it->data.demand[t];
        }
        best = fmin(best, cost);
    }
    return best;
}

/* What the production in a flow costs, read where the page says that it is. */
static double cost_of(const trial *it, const int64_t *flow) {
    double cost = 0, stock = 0;
    for (int t = 0; t < PERIODS; t++) {
        double made = (double)flow[2 * PERIODS + t];
        stock += made - (double)it->data.demand[t];
        REQUIRE(stock >= 0);
        cost += (made > 0 ? it->setups[t] : 0) + made * it->units[t] + stock * it->data.holding_cost;
    }
    return cost;
}

static double solve(trial *it) {
    REQUIRE(!reprice(it->solver, it->grid, it->setups, it->units, it->flow));
    return gridflow_solver_objective(it->solver);
}

static void new_duals_give_the_cheapest_column(trial *it) {
    for (int round = 0; round < 3; round++) {
        draw_prices(it);
        double optimum = enumerate(it, NONE_FIXED);
        REQUIRE(agree(solve(it), optimum) && agree(cost_of(it, it->flow), optimum));
    }
}

static void fixed_and_negative_setups_keep_the_special_case(trial *it) {
    int32_t fixings[PERIODS];
    for (int t = 0; t < PERIODS; t++) {
        fixings[t] = rand() % 2 ? GRIDFLOW_SETUP_FREE : rand() % 2 ? GRIDFLOW_SETUP_OPEN : GRIDFLOW_SETUP_CLOSED;
        if (rand() % 4 == 0) it->setups[t] *= -1;
        if (rand() % 4 == 0) it->units[t] *= -1;
    }
    double optimum = enumerate(it, fixings);
    REQUIRE(!reprice_at_any_sign(it->solver, it->grid, fixings, it->setups, it->units, it->flow));
    REQUIRE(agree(gridflow_solver_objective(it->solver), optimum));
    int64_t ended_by = gridflow_solver_statistic(it->solver, GRIDFLOW_STATISTIC_ENDED_BY);
    REQUIRE(optimum == INFINITY || ended_by == GRIDFLOW_ENDED_BY_ONE_STAGE);
    REQUIRE(gridflow_solver_status(it->solver) == (optimum == INFINITY ? GRIDFLOW_INFEASIBLE : GRIDFLOW_OPTIMAL));
}

static void noise_is_refused_unless_it_is_clamped(trial *it) {
    double duals[PERIODS] = {1e-17}, noisy[PERIODS] = {-1e-17};
    int32_t code = gridflow_grid_set_row_linear_costs(it->grid, GRIDFLOW_DOWN, 0, noisy, it->units, PERIODS);
    REQUIRE(code == GRIDFLOW_ERROR_NOT_CONCAVE);
    it->data.setup_cost = 0;
    costs_from_duals(&it->data, duals, it->setups, it->units);
    REQUIRE(solve(it) == 0);
}

static void the_cutoff_passes_only_improving_columns(trial *it) {
    const int32_t fixings[PERIODS] = {[3] = GRIDFLOW_SETUP_OPEN};
    double optimum = enumerate(it, fixings);
    REQUIRE(!fix_setup(it->grid, 3, GRIDFLOW_SETUP_OPEN));

    REQUIRE(!ask_for_an_improving_column(it->solver, optimum + 0.1));
    REQUIRE(agree(solve(it), optimum));

    REQUIRE(!ask_for_an_improving_column(it->solver, optimum + 1e-9));
    solve(it);
    REQUIRE(gridflow_solver_status(it->solver) == GRIDFLOW_CUTOFF && !gridflow_solver_has_flow(it->solver));
    double bound = gridflow_solver_bound(it->solver);
    REQUIRE(bound <= optimum + 1e-9 && bound > optimum - 0.1);
}

static void an_infeasible_node_gives_no_column_under_a_cutoff(trial *it) {
    REQUIRE(!fix_setup(it->grid, 0, GRIDFLOW_SETUP_CLOSED) && !ask_for_an_improving_column(it->solver, rand() % 10000));
    solve(it);
    int32_t status = gridflow_solver_status(it->solver);
    REQUIRE((status == GRIDFLOW_INFEASIBLE || status == GRIDFLOW_CUTOFF) && !gridflow_solver_has_flow(it->solver));
}

static int ignored_the_start(const trial *it) {
    return gridflow_solver_statistic(it->solver, GRIDFLOW_STATISTIC_START_IGNORED) == 1;
}

static void the_last_flow_is_a_start(trial *it) {
    solve(it);
    draw_prices(it);
    REQUIRE(!gridflow_grid_set_row_linear_costs(it->grid, GRIDFLOW_DOWN, 0, it->setups, it->units, PERIODS));
    REQUIRE(!solve_from(it->solver, it->grid, it->flow) && !ignored_the_start(it));
    REQUIRE(agree(cost_of(it, it->flow), enumerate(it, NONE_FIXED)));

    it->flow[2 * PERIODS]++;
    REQUIRE(!solve_from(it->solver, it->grid, it->flow) && ignored_the_start(it));
    REQUIRE(agree(cost_of(it, it->flow), enumerate(it, NONE_FIXED)));
}

static void orders_are_a_start(trial *it) {
    double orders[PERIODS], stock[PERIODS];
    for (int t = 0; t < PERIODS; t++) orders[t] = (double)it->data.demand[t];
    gridflow_plan *plan;
    REQUIRE(!gridflow_plan_new(1, PERIODS, &plan));
    REQUIRE(!gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, orders, PERIODS));
    REQUIRE(!gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_SETUP_COST, it->setups, PERIODS));
    REQUIRE(!gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_UNIT_COST, it->units, PERIODS));
    REQUIRE(!gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_HOLDING_COST, &it->data.holding_cost, 1));

    REQUIRE(!replan_from(it->solver, plan, orders, stock, PERIODS) && !ignored_the_start(it));
    REQUIRE(agree(gridflow_solver_objective(it->solver), enumerate(it, NONE_FIXED)));
    orders[0] = 0;
    REQUIRE(!replan_from(it->solver, plan, orders, stock, PERIODS) && ignored_the_start(it));
    gridflow_plan_free(plan);
}

/* Two threads share the parent, and a third has its child. */
static void a_node_and_its_child_are_solved_side_by_side(trial *it) {
    const int32_t child_fixings[PERIODS] = {[4] = GRIDFLOW_SETUP_CLOSED};
    gridflow_grid *child;
    solve(it);
    REQUIRE(!branch_closed(it->grid, 4, &child));

    task tasks[3] = {{.grid = it->grid}, {.grid = it->grid}, {.grid = child}};
    pthread_t threads[3];
    for (int k = 0; k < 3; k++) {
        REQUIRE(!gridflow_solver_new(&tasks[k].solver));
        REQUIRE(!pthread_create(&threads[k], NULL, run_task, &tasks[k]));
    }
    for (int k = 0; k < 3; k++) {
        REQUIRE(!pthread_join(threads[k], NULL) && !tasks[k].failed);
        REQUIRE(agree(cost_of(it, tasks[k].flow), enumerate(it, tasks[k].grid == child ? child_fixings : NONE_FIXED)));
        gridflow_solver_free(tasks[k].solver);
    }
    gridflow_grid_free(child);
}

static void on_random_items(void (*test)(trial *)) {
    for (int count = 0; count < 100; count++) {
        trial it = draw_trial();
        test(&it);
        gridflow_solver_free(it.solver);
        gridflow_grid_free(it.grid);
    }
}

int main(void) {
    on_random_items(new_duals_give_the_cheapest_column);
    on_random_items(fixed_and_negative_setups_keep_the_special_case);
    on_random_items(noise_is_refused_unless_it_is_clamped);
    on_random_items(the_cutoff_passes_only_improving_columns);
    on_random_items(an_infeasible_node_gives_no_column_under_a_cutoff);
    on_random_items(the_last_flow_is_a_start);
    on_random_items(orders_are_a_start);
    on_random_items(a_node_and_its_child_are_solved_side_by_side);
    return 0;
}
