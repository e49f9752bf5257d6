/* Holds the recipes of docs/subproblems.md for fixed and negative setups against enumeration, under order rules. */
#include "require.h"
#include "subproblems_page.h"

enum { MOST_DEMAND = 80 };

typedef struct {
    int64_t lower, capacity, minimum, multiple;
    int32_t fixed;
} order_rules;

/* An item at one node of the search. */
typedef struct {
    item data;
    order_rules rules[PERIODS];
    double setups[PERIODS], units[PERIODS];
} node;

/* The least that an order costs with a setup variable of 0 or 1, where minimum * y <= x <= capacity * y. */
static double order_cost(const node *it, int t, int64_t made) {
    const order_rules *rules = &it->rules[t];
    if (made < rules->lower || made > rules->capacity || made % rules->multiple != 0) return INFINITY;
    double without_setup = made == 0 && rules->fixed != GRIDFLOW_SETUP_OPEN ? 0 : INFINITY;
    double with_setup = made >= rules->minimum && rules->fixed != GRIDFLOW_SETUP_CLOSED ? it->setups[t] : INFINITY;
    return fmin(without_setup, with_setup) + it->units[t] * (double)made;
}

/* Tries every order at every stock, from the last period back. No stock is left at the end. */
static double enumerate(const node *it) {
    double cost_to_go[PERIODS + 1][MOST_DEMAND + 1];
    for (int stock = 0; stock <= MOST_DEMAND; stock++) cost_to_go[PERIODS][stock] = stock == 0 ? 0 : INFINITY;
    for (int t = PERIODS - 1; t >= 0; t--) {
        for (int stock = 0; stock <= MOST_DEMAND; stock++) {
            cost_to_go[t][stock] = INFINITY;
            for (int left = 0; left <= MOST_DEMAND; left++) {
                double cost = order_cost(it, t, left + it->data.demand[t] - stock) + it->data.holding_cost * left;
                cost_to_go[t][stock] = fmin(cost_to_go[t][stock], cost + cost_to_go[t + 1][left]);
            }
        }
    }
    return cost_to_go[0][0];
}

/* The cost of the node's cheapest column by the page's code, or infinity if it has none. */
static double follow_the_recipe(node it) {
    gridflow_grid *grid;
    gridflow_solver *solver;
    REQUIRE(!make_grid(&it.data, &grid) && !gridflow_solver_new(&solver));

    int32_t branch[PERIODS];
    for (int t = 0; t < PERIODS; t++) {
        const order_rules *rules = &it.rules[t];
        REQUIRE(!gridflow_grid_set_bounds(grid, GRIDFLOW_DOWN, 0, t, rules->lower, rules->capacity));
        REQUIRE(!gridflow_grid_set_order_rules(grid, GRIDFLOW_DOWN, 0, t, rules->minimum, rules->multiple));
        branch[t] = rules->fixed;
    }

    int64_t flow[FLOW_LENGTH];
    REQUIRE(!reprice_at_any_sign(solver, grid, branch, it.setups, it.units, flow));
    double cost = gridflow_solver_status(solver) == GRIDFLOW_INFEASIBLE ? INFINITY : gridflow_solver_objective(solver);

    gridflow_solver_free(solver);
    gridflow_grid_free(grid);
    return cost;
}

static void the_example_on_the_page_is_infeasible(void) {
    node it = {.data = {.holding_cost = 1, .demand = {15, 5}}};
    for (int t = 0; t < PERIODS; t++) {
        it.rules[t] = (order_rules){.capacity = GRIDFLOW_UNLIMITED, .minimum = 10, .multiple = 1};
        it.setups[t] = 10;
    }
    it.rules[1].fixed = GRIDFLOW_SETUP_OPEN;
    REQUIRE(follow_the_recipe(it) == INFINITY && enumerate(&it) == INFINITY);

    it.rules[1].minimum = 0;
    it.units[1] = 2;
    REQUIRE(follow_the_recipe(it) == 25);
}

static node draw_node(void) {
    node it = {.data = {.holding_cost = rand() % 3}};
    for (int t = 0; t < PERIODS; t++) {
        it.data.demand[t] = rand() % (MOST_DEMAND / PERIODS + 1);
        it.rules[t] = (order_rules){
            .lower = rand() % 30 == 0 ? 1 + rand() % 5 : 0,
            .capacity = rand() % 3 ? GRIDFLOW_UNLIMITED : 5 + rand() % 15,
            .minimum = rand() % 3 ? rand() % 12 : 0,
            .multiple = rand() % 2 ? 1 : 2 + rand() % 4,
            .fixed = rand() % 3 ? GRIDFLOW_SETUP_FREE : rand() % 3 ? GRIDFLOW_SETUP_OPEN : GRIDFLOW_SETUP_CLOSED,
        };
        it.setups[t] = rand() % 40 - 10;
        it.units[t] = rand() % 8 - 2;
    }
    return it;
}

int main(void) {
    the_example_on_the_page_is_infeasible();

    const int nodes = 1000;
    int feasible = 0;
    for (int count = 0; count < nodes; count++) {
        node it = draw_node();
        double optimum = enumerate(&it);
        REQUIRE(agree(follow_the_recipe(it), optimum));
        feasible += optimum < INFINITY;
    }
    REQUIRE(feasible > nodes / 2 && feasible < nodes);
    return 0;
}
