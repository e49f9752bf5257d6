/*
 * Seeded sequences of valid and invalid calls, with extreme values and oracles that misbehave. None may meet a fault
 * in the library, a refusal has a message and writes nothing, and a flow that is written costs what the solver says.
 *
 * Usage: random_calls [SEQUENCES [FIRST_SEED]]
 */
#include "support.h"

#include <float.h>

enum { MOST_SIDE = 5, MOST_ROWS = 6, ROOM = 6 * MOST_SIDE * MOST_SIDE, CALLS = 84, BLANK = -7 };

static uint64_t seed;
static long sequence, optima, refusals, exceptions, links_solved;
/* One in so many values is extreme. */
static int64_t rarity;
static Problem problem;
static gridflow_plan *plan;
static gridflow_network *network;

#define HOLDS(condition) CHECK_THAT(condition, "in sequence %ld: %s", sequence, #condition)

static int64_t up_to(int64_t most) {
    return draw(&seed, 0, most);
}

static int is_extreme(void) {
    return up_to(rarity) == 0;
}

static int64_t whole(int64_t usual_most) {
    static const int64_t extremes[] = {INT64_MIN,       -1,        0,         1000003,       1LL << 31, 1LL << 50,
                                       (1LL << 53) - 1, 1LL << 53, 1LL << 62, INT64_MAX - 1, INT64_MAX};
    return is_extreme() ? extremes[up_to(COUNT(extremes) - 1)] : up_to(usual_most);
}

static double real(int64_t usual_most) {
    static const double extremes[] = {NAN,  INFINITY, -INFINITY, DBL_MAX, 5e-324, -0.0, -1,   -1e100, 1e100,
                                      1e15, 9e15,     1e12,      1e9,     1e-3,   1e-6, 1e-7, 1e-300, 0.1};
    return is_extreme() ? extremes[up_to(COUNT(extremes) - 1)] : (double)up_to(4 * usual_most) / 4;
}

/* A count may be too small or negative. One that is larger than its array would be the caller's own overrun. */
static int64_t length_near(int64_t right) {
    return is_extreme() ? up_to(right + 1) - 1 : right;
}

static void *or_null(void *pointer) {
    return up_to(10 * rarity) == 0 ? NULL : pointer;
}

static void judge(int32_t code, const char *message) {
    CHECK_THAT(code >= GRIDFLOW_OK && code < GRIDFLOW_ERROR_INTERNAL, "in sequence %ld: %s", sequence, message);
    HOLDS((code == GRIDFLOW_OK) == (*message == '\0'));
    refusals += code != GRIDFLOW_OK;
}

static int32_t set_supplies(void) {
    int64_t supplies[ROOM] = {0}, count = gridflow_grid_rows(problem.grid) * gridflow_grid_columns(problem.grid);
    uint64_t sum = 0;
    for (int64_t k = 1; k < count; k++) sum += (uint64_t)(supplies[k] = (int64_t)(0 - (uint64_t)whole(9)));
    supplies[0] = is_extreme() ? whole(9) : (int64_t)(0 - sum);
    return gridflow_grid_set_supplies(problem.grid, or_null(supplies), length_near(count));
}

static int32_t change_the_grid(void) {
    gridflow_grid *grid = problem.grid;
    int32_t kind = (int32_t)(up_to(1) ? up_to(1) : up_to(6));
    int64_t row = whole(gridflow_grid_rows(grid) - 1), column = whole(gridflow_grid_columns(grid) - 1);
    int64_t starts[ROOM] = {0, whole(9), 10 + up_to(9)}, lowers[ROOM], capacities[ROOM], tiers = length_near(3);
    int64_t arcs = length_near(gridflow_grid_columns(grid) - (kind != GRIDFLOW_DOWN && kind != GRIDFLOW_UP));
    double prices[ROOM], setups[ROOM];
    for (int k = 0; k < MOST_SIDE; k++) {
        lowers[k] = up_to(5) ? 0 : whole(3);
        capacities[k] = up_to(3) ? whole(90) : GRIDFLOW_UNLIMITED;
        prices[k] = real(2) + (k < 2 ? 4 - 2 * k : 0);
        setups[k] = real(50);
    }
#define ARC grid, kind, row, column
    switch (up_to(12)) {
    case 0: return set_supplies();
    case 1: return gridflow_grid_set_order_rules(ARC, lowers[0] + (capacities[0] == 7), whole(4));
    case 2: return gridflow_grid_set_linear_cost(ARC, setups[0], prices[2] - (double)up_to(1));
    case 3: return gridflow_grid_set_tiered_cost(ARC, setups[0], or_null(starts), prices, tiers);
    case 4: return gridflow_grid_set_power_cost(ARC, setups[0], prices[2], setups[1], real(1));
    case 5: return gridflow_grid_set_piecewise_cost(ARC, starts, setups, or_null(prices), tiers);
    case 6: return gridflow_grid_set_oracle_breaks(ARC, starts + 1, length_near(2));
    case 7: return up_to(1) ? gridflow_grid_set_oracle_cost(ARC) : gridflow_grid_set_oracle_shapeless(ARC);
    case 8: return gridflow_grid_set_row_bounds(grid, kind, row, lowers, or_null(capacities), arcs);
    case 9: return gridflow_grid_set_row_linear_costs(grid, kind, row, or_null(setups), prices, arcs);
    case 10: return gridflow_grid_set_setup_fixing(ARC, (int32_t)up_to(4) - 1);
    default: return gridflow_grid_set_bounds(ARC, lowers[0], capacities[0]);
    }
}

static int32_t add_a_supplier(void) {
    int64_t row = BLANK, rows = gridflow_plan_rows(plan);
    int32_t code = gridflow_plan_add_supplier(plan, or_null(&row));
    HOLDS(row == (code == GRIDFLOW_OK ? rows : BLANK));
    HOLDS(gridflow_plan_rows(plan) == rows + (code == GRIDFLOW_OK));
    return code;
}

static int32_t change_the_plan(void) {
    if (up_to(19) == 0 && gridflow_plan_rows(plan) < MOST_ROWS) return add_a_supplier();
    if (up_to(9) == 0) return gridflow_plan_set_best_effort(plan, (int32_t)up_to(3) - 1);
    if (up_to(14) == 0) return gridflow_plan_set_lookahead(plan, up_to(5) - 1);
    int64_t stage = whole(gridflow_plan_rows(plan) - 1), periods = gridflow_plan_periods(plan);
    int32_t field = up_to(3) ? (int32_t)up_to(17) : GRIDFLOW_FIELD_DEMAND;
    int is_ceiling = field == GRIDFLOW_FIELD_CAPACITY || field == GRIDFLOW_FIELD_MAXIMUM_STOCK;
    double values[MOST_SIDE], starts[] = {0, real(9), 10};
    for (int k = 0; k < MOST_SIDE; k++) values[k] = real(field == GRIDFLOW_FIELD_LEAD_TIME ? 1 : is_ceiling ? 90 : 9);
    if (up_to(7) == 0) {
        return gridflow_plan_set_price_breaks(plan, stage, (int32_t)up_to(2), starts, values, length_near(3));
    }
    return gridflow_plan_set(plan, stage, field, or_null(values), up_to(1) ? 1 : length_near(periods));
}

static int32_t change_the_solver(void) {
    switch (up_to(4)) {
    case 0: return gridflow_solver_set_gap(problem.solver, up_to(1) ? 0 : real(1));
    case 1: return gridflow_solver_set_threads(problem.solver, whole(2));
    case 2: return gridflow_solver_set_method(problem.solver, (int32_t)up_to(2));
    case 3: return gridflow_solver_set_cutoff(problem.solver, up_to(1) ? INFINITY : real(200));
    default: return gridflow_solver_set_memory_limit(problem.solver, up_to(2) ? 1 << 26 : up_to(40000) - 100);
    }
}

typedef enum { HONEST, CONVEX, NOISY, EXTREME, FAILING, SILENT, MANNERS } Manner;

static int32_t oracle(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    Manner manner = *(Manner *)user_data;
    int64_t lower, capacity;
    OK(gridflow_grid_get_bounds(problem.grid, kind, row, column, &lower, &capacity));
    HOLDS(lower <= flow && flow <= capacity);
    /* Not the sequence's own seed: the number of calls depends on the clock. */
    uint64_t noise = (uint64_t)flow * 977 + (uint64_t)(kind + 7 * row + 41 * column + sequence);
    int is_odd_one = draw(&noise, 0, 20) == 0;
    if (manner == SILENT && is_odd_one) return 0;
    *cost = (double)(1 + column) * (flow > 0) + sqrt((double)flow) * (double)(1 + row);
    if (manner == CONVEX) *cost += (double)flow * (double)flow;
    if (manner == NOISY) *cost += (double)draw(&noise, -5, 5);
    if (manner == EXTREME) *cost *= pow(-10, (double)draw(&noise, -320, is_odd_one ? 320 : 100));
    return manner == FAILING && is_odd_one;
}

static void judge_the_solve(int32_t code, int has_written) {
    gridflow_solver *solver = problem.solver;
    judge(code, gridflow_solver_error(solver));
    HOLDS((code == GRIDFLOW_OK) == (gridflow_solver_status(solver) != GRIDFLOW_UNSOLVED));
    HOLDS(has_written == gridflow_solver_has_flow(solver));
    HOLDS(has_written == !!isfinite(gridflow_solver_objective(solver)));
    HOLDS(gridflow_solver_bound(solver) <= gridflow_solver_objective(solver));
    optima += gridflow_solver_status(solver) == GRIDFLOW_OPTIMAL;
}

static int is_the_objective(double cost, double scale) {
    return fabs(cost - gridflow_solver_objective(problem.solver)) <= 1e-9 * (1 + scale);
}

static void solve_the_grid(void) {
    Manner manner = up_to(1) ? HONEST : (Manner)up_to(MANNERS - 1);
    gridflow_cost_oracle chosen = up_to(4) ? oracle : NULL;
    int64_t flow[ROOM] = {BLANK}, length = length_near(gridflow_grid_flow_length(problem.grid));
    double cost;
    int32_t code = gridflow_solve(problem.solver, or_null(problem.grid), chosen, &manner, flow, length);
    judge_the_solve(code, flow[0] != BLANK);
    if (flow[0] != BLANK && manner == HONEST) {
        code = gridflow_price_flow(problem.solver, problem.grid, chosen, &manner, flow, ROOM, &cost);
        HOLDS(code == GRIDFLOW_ERROR_MEMORY || (code == GRIDFLOW_OK && is_the_objective(cost, fabs(cost))));
    }
    if (up_to(1)) {
        code = gridflow_solver_set_start(problem.solver, or_null(flow), length);
        judge(code, gridflow_solver_error(problem.solver));
    }
    flow[up_to(length > 0 ? length - 1 : 0)] = whole(9);
    if (up_to(5) == 0) OK(gridflow_solver_set_start(problem.solver, flow, ROOM));
    code = gridflow_price_flow(problem.solver, problem.grid, chosen, &manner, or_null(flow), length, &cost);
    judge(code, gridflow_solver_error(problem.solver));
}

/* Each exception names a place in the plan, and one whose stock is below 0 if its demand is late. */
static void judge_the_exceptions(int32_t orders, const double *stock) {
    int64_t count = gridflow_solver_exception_count(problem.solver, orders), periods = gridflow_plan_periods(plan);
    HOLDS(count == 0 || gridflow_plan_best_effort(plan));
    for (int64_t index = 0; index < count; index++) {
        int64_t stage, first, last;
        int32_t kind;
        double amount;
        OK(gridflow_solver_exception(problem.solver, orders, index, &stage, &first, &last, &kind, &amount));
        HOLDS(0 <= stage && stage < gridflow_plan_stages(plan));
        HOLDS(0 <= first && first <= last && last < periods && amount > 0);
        HOLDS(kind != GRIDFLOW_EXCEPTION_LATE_DEMAND || stock[stage * periods + first] < 0);
        HOLDS(*gridflow_solver_exception_sentence(problem.solver, orders, index));
    }
    HOLDS(!*gridflow_solver_exception_sentence(problem.solver, orders, count));
    exceptions += count;
}

static int32_t stop_or_go_on(void *verdict, int64_t done, int64_t count) {
    HOLDS(0 <= done && done <= count);
    return *(int32_t *)verdict;
}

static void run_a_catalogue(void) {
    gridflow_solver *solver = problem.solver;
    const gridflow_plan *plans[] = {plan, or_null(plan)};
    double orders[ROOM] = {BLANK}, stock[ROOM], objectives[2], bounds[2], costs[2 * GRIDFLOW_COST_COUNT];
    double budget = up_to(1) ? INFINITY : real(1);
    int64_t counts[2], length = length_near(2 * gridflow_plan_rows(plan) * gridflow_plan_periods(plan));
    int32_t statuses[2], verdict = up_to(3) == 0;
    int32_t code =
        gridflow_plan_run_catalogue(solver, plans, 2, orders, or_null(stock), length, budget, stop_or_go_on, &verdict);
    judge(code, gridflow_solver_error(solver));
    if (code != GRIDFLOW_OK) {
        HOLDS(orders[0] == BLANK);
        return;
    }

    OK(gridflow_solver_catalogue_results(solver, statuses, objectives, bounds, counts, 2, costs, COUNT(costs)));
    HOLDS(statuses[1] != -GRIDFLOW_ERROR_INTERNAL);
    code = gridflow_solver_select_plan(solver, 0);
    judge_the_solve(code, orders[0] != BLANK);
    HOLDS(statuses[0] == (code == GRIDFLOW_OK ? gridflow_solver_status(solver) : -code));
    HOLDS(objectives[0] == gridflow_solver_objective(solver) && bounds[0] == gridflow_solver_bound(solver));
    HOLDS(counts[0] == gridflow_solver_exception_count(solver, GRIDFLOW_ORDERS_SOLVED));
    judge_the_exceptions(GRIDFLOW_ORDERS_SOLVED, stock);
}

static void solve_the_plan(void) {
    double orders[ROOM] = {BLANK}, stock[ROOM], costs[GRIDFLOW_COST_COUNT], total = 0;
    int64_t cells = gridflow_plan_rows(plan) * gridflow_plan_periods(plan);
    int32_t statuses[2] = {0};
    int32_t code = gridflow_plan_solve(problem.solver, or_null(plan), orders, stock, length_near(cells));
    judge_the_solve(code, orders[0] != BLANK);
    HOLDS(!gridflow_plan_best_effort(plan) || gridflow_solver_status(problem.solver) != GRIDFLOW_INFEASIBLE);
    judge_the_exceptions(GRIDFLOW_ORDERS_SOLVED, stock);
    if (orders[0] != BLANK) {
        OK(gridflow_solver_plan_costs(problem.solver, costs, COUNT(costs)));
        for (int part = 0; part < COUNT(costs); part++) total += costs[part];
        HOLDS(is_the_objective(total, total));
    }
    if (up_to(1)) OK(gridflow_solver_set_start_orders(problem.solver, orders, cells));
    orders[up_to(cells - 1)] = real(9);
    if (up_to(2) == 0) OK(gridflow_solver_set_start_orders(problem.solver, orders, ROOM));
    code = gridflow_plan_price(problem.solver, plan, orders, or_null(stock), cells, costs, length_near(COUNT(costs)));
    judge(code, gridflow_solver_error(problem.solver));
    if (code == GRIDFLOW_OK) judge_the_exceptions(GRIDFLOW_ORDERS_PRICED, stock);
    if (up_to(3) == 0) run_a_catalogue();
    if (up_to(3) == 0) {
        const gridflow_plan *plans[] = {plan, or_null(plan)};
        gridflow_solver *solver = problem.solver;
        code = gridflow_plan_solve_catalogue(solver, plans, 2, orders, stock, ROOM, statuses, costs, NULL, NULL);
        judge(code, gridflow_solver_error(solver));
        HOLDS(statuses[0] != -GRIDFLOW_ERROR_INTERNAL && statuses[1] != -GRIDFLOW_ERROR_INTERNAL);
    }
}

/* Adds the plan as an item, which is refused unless it has one stage, or else an item with only a demand. */
static int32_t add_an_item(void) {
    gridflow_plan *simple;
    int64_t item = BLANK, items = gridflow_network_items(network);
    OK(gridflow_plan_new(1, gridflow_plan_periods(plan), &simple));
    set_field(simple, 0, GRIDFLOW_FIELD_DEMAND, (double)up_to(3));
    int32_t code = gridflow_network_add_item(network, or_null(up_to(2) ? plan : simple), or_null(&item));
    HOLDS(item == (code == GRIDFLOW_OK ? items : BLANK));
    HOLDS(gridflow_network_items(network) == items + (code == GRIDFLOW_OK));
    gridflow_plan_free(simple);
    return code;
}

static int32_t change_the_network(void) {
    static const int32_t fields[] = {6, 7, 9, 13, 14, 17, 16};
    int64_t items = gridflow_network_items(network), resources = gridflow_network_resources(network);
    int64_t item = whole(items ? items - 1 : 0), component = whole(items ? items - 1 : 0);
    int64_t row = up_to(5) ? 0 : whole(2);
    int64_t resource = whole(resources ? resources - 1 : 0), count = up_to(1) ? 1 : gridflow_network_periods(network);
    int32_t field = fields[up_to(COUNT(fields) - 1)];
    double values[MOST_SIDE];
    for (int k = 0; k < MOST_SIDE; k++) values[k] = real(field == GRIDFLOW_FIELD_CAPACITY ? 40 : 4);
    int has_room = gridflow_network_rows(network) + MOST_ROWS <= ROOM / MOST_SIDE;
    if (items < 2 || (has_room && up_to(7) == 0)) return add_an_item();
    switch (up_to(9)) {
    case 0: return gridflow_network_set_best_effort(network, (int32_t)up_to(3) - 1);
    case 1: return gridflow_network_set_lookahead(network, up_to(4) - 1);
    case 2: return gridflow_network_add_resource(network, or_null(&resource));
    case 3:
    case 4: return gridflow_network_set_resource(network, resource, field, or_null(values), length_near(count));
    case 5:
    case 6: return gridflow_network_set_load(network, item, row, resource, values[0], values[1]);
    default: return gridflow_network_set_usage(network, item, row, component, values[0]);
    }
}

/* The costs of all items and resources add up to the objective. */
static void judge_the_network_costs(void) {
    static const int32_t figures[] = {GRIDFLOW_USE_SETUP_COST, GRIDFLOW_USE_VEHICLE_COST, GRIDFLOW_USE_OVERTIME_COST};
    double values[MOST_SIDE + GRIDFLOW_COST_COUNT], total = 0;
    for (int64_t item = 0; item < gridflow_network_items(network); item++) {
        OK(gridflow_solver_item_costs(problem.solver, GRIDFLOW_ORDERS_SOLVED, item, values, COUNT(values)));
        for (int part = 0; part < GRIDFLOW_COST_COUNT; part++) total += values[part];
        links_solved += gridflow_network_usage_count(network, item, 0) + gridflow_network_load_count(network, item, 0);
    }
    for (int64_t k = 0; k < gridflow_network_resources(network) * COUNT(figures); k++) {
        int64_t resource = k / COUNT(figures);
        int32_t figure = figures[k % COUNT(figures)];
        OK(gridflow_solver_resource_use(problem.solver, GRIDFLOW_ORDERS_SOLVED, resource, figure, values, MOST_SIDE));
        for (int period = 0; period < gridflow_network_periods(network); period++) total += values[period];
    }
    HOLDS(is_the_objective(total, total));
}

static void solve_the_network(void) {
    double orders[ROOM] = {BLANK}, stock[ROOM], cost;
    int64_t cells = gridflow_network_rows(network) * gridflow_network_periods(network);
    if (cells == 0) return;
    int32_t code = gridflow_network_solve(problem.solver, or_null(network), orders, stock, length_near(cells));
    judge_the_solve(code, orders[0] != BLANK);
    HOLDS(!gridflow_network_best_effort(network) || gridflow_solver_status(problem.solver) != GRIDFLOW_INFEASIBLE);
    if (orders[0] != BLANK) {
        judge_the_network_costs();
        code = gridflow_network_price(problem.solver, network, orders, stock, ROOM, &cost);
        HOLDS(code == GRIDFLOW_ERROR_MEMORY || (code == GRIDFLOW_OK && is_the_objective(cost, cost)));
    }
    orders[up_to(cells - 1)] = real(9);
    if (up_to(1)) OK(gridflow_solver_set_start_orders(problem.solver, orders, cells));
    code = gridflow_network_price(problem.solver, network, orders, or_null(stock), length_near(cells), or_null(&cost));
    judge(code, gridflow_solver_error(problem.solver));
}

static void ask_questions(void) {
    const gridflow_grid *grid = or_null(problem.grid);
    const gridflow_solver *solver = or_null(problem.solver);
    int64_t wholes[ROOM], row = whole(3), column = whole(3), length = length_near(ROOM);
    int32_t codes[ROOM], kind = (int32_t)up_to(7) - 1;
    double reals[ROOM];
    int32_t answers[] = {
        gridflow_grid_get_supplies(grid, wholes, length),
        gridflow_grid_get_bounds(ARC, wholes, wholes + 1),
        gridflow_grid_get_order_rules(ARC, wholes, wholes + 1),
        gridflow_grid_get_setup_fixing(ARC, codes),
        gridflow_grid_get_cost(ARC, whole(9), reals),
        gridflow_grid_complexity(grid, wholes, length),
        gridflow_grid_terminal_rows(grid, codes, length),
        gridflow_solver_cut(solver, kind, wholes, length),
        gridflow_solver_unbounded_arc(solver, codes, wholes, wholes + 1),
        gridflow_solver_conflict(solver, wholes, wholes + 1, codes, reals),
        gridflow_plan_get(plan, row, kind, reals, length),
        gridflow_plan_get_price_breaks(plan, row, kind, reals, or_null(reals + 3), length_near(3)),
        gridflow_network_get_resource(or_null(network), row, kind, reals, length),
        gridflow_network_get_usages(network, row, column, wholes, or_null(reals), length),
        gridflow_network_get_loads(network, row, column, wholes, reals, or_null(reals + 9), length_near(9)),
        gridflow_solver_item_costs(solver, kind, row, reals, length),
        gridflow_solver_resource_use(solver, (int32_t)up_to(1), row, kind, or_null(reals), length),
        gridflow_solver_select_plan(problem.solver, row),
        gridflow_solver_exception(solver, kind, row, wholes, wholes + 1, or_null(wholes + 2), codes, reals),
        gridflow_solver_catalogue_results(solver, codes, reals, reals + 2, or_null(wholes), length_near(2), reals + 4,
                                          length_near(2 * GRIDFLOW_COST_COUNT)),
    };
    for (int k = 0; k < COUNT(answers); k++) HOLDS(answers[k] >= GRIDFLOW_OK && answers[k] < GRIDFLOW_ERROR_INTERNAL);
    HOLDS(*gridflow_status_name(kind) && *gridflow_error_name(kind) && gridflow_solver_explanation(solver));
    HOLDS(gridflow_solver_statistic(solver, kind) >= -1 && gridflow_grid_complexity_reason(grid));
    HOLDS(gridflow_plan_price_break_count(plan, row, kind) >= 0 && gridflow_solver_exception_count(solver, kind) >= 0);
    HOLDS(gridflow_network_first_row(or_null(network), row) >= -1 && gridflow_solver_conflict_resource(solver) >= -1);
    HOLDS(gridflow_solver_exception_sentence(or_null(problem.solver), kind, row));
}

static void go_on_with_copies(void) {
    gridflow_grid *old_grid = problem.grid;
    gridflow_plan *old_plan = plan;
    gridflow_network *old_network = network;
    OK(gridflow_network_copy(old_network, &network));
    gridflow_network_free(old_network);
    OK(gridflow_grid_copy(old_grid, &problem.grid));
    OK(gridflow_plan_copy(old_plan, &plan));
    gridflow_grid_free(old_grid);
    gridflow_plan_free(old_plan);
}

static void run_a_sequence(void) {
    seed = (uint64_t)sequence * 2654435761u;
    rarity = 4 << up_to(4);
    int64_t rows = 1 + up_to(MOST_SIDE - 1), columns = 1 + up_to(MOST_SIDE - 1);
    problem = blank_problem(rows, columns);
    OK(gridflow_plan_new(1 + up_to(2), columns, &plan));
    OK(gridflow_network_new(columns, &network));
    OK(gridflow_solver_set_time_limit(problem.solver, 0.02));
    set_supplies();
    for (int call = 0; call < CALLS; call++) {
        int64_t choice = up_to(27);
        int32_t code;
        if (up_to(30) == 0) go_on_with_copies();
        if (choice < 9) code = change_the_grid(), judge(code, gridflow_grid_error(problem.grid));
        else if (choice < 14) code = change_the_plan(), judge(code, gridflow_plan_error(plan));
        else if (choice < 15) code = change_the_solver(), judge(code, gridflow_solver_error(problem.solver));
        else if (choice < 16) ask_questions();
        else if (choice < 18) solve_the_grid();
        else if (choice < 20) solve_the_plan();
        else if (choice < 26) code = change_the_network(), judge(code, gridflow_network_error(network));
        else solve_the_network();
    }
    gridflow_network_free(network);
    gridflow_plan_free(plan);
    free_problem(&problem);
}

int main(int count, char **arguments) {
    long sequences = count > 1 ? atol(arguments[1]) : 40, first = count > 2 ? atol(arguments[2]) : 0;
    for (sequence = first; sequence < first + sequences; sequence++) run_a_sequence();
    /* A run that only ever succeeds, or only ever fails, has tested little. */
    CHECK(sequences < 40 || (optima > sequences && refusals > sequences && exceptions > 0 && links_solved > 0));
    return 0;
}
