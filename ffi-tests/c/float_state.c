/* No call depends on the host's floating-point modes, and neither callbacks nor the caller see a change of state.

   One tour of the interface runs in each state, and must write the same record, bit for bit. The tour's own code does
   no arithmetic that the state could affect, so any trap or flag is the library's. */
#define _GNU_SOURCE
#include "float_registers.h"
#include "support.h"

#include <fenv.h>
#include <inttypes.h>

/* ---- The state that the host expects, and the record of a tour ---- */

static State expected;
static const char *state_name;

static void check_state(const char *place) {
    State found = state_now();
    if (found.modes == expected.modes && found.flags == expected.flags) return;
    fprintf(stderr, "%s, %s: the modes are %" PRIx64 " and the flags %" PRIx64 ", not %" PRIx64 " and %" PRIx64 "\n",
            state_name, place, found.modes, found.flags, expected.modes, expected.flags);
    exit(1);
}

typedef struct {
    const char *place;
    uint64_t hash;
} Entry;

typedef struct {
    Entry entries[2000];
    int64_t length;
} Record;

static Record *record;

static void note(const char *place, const void *data, size_t size) {
    uint64_t hash = 0;
    check_state(place);
    for (size_t k = 0; k < size; k++) hash = (hash ^ ((const unsigned char *)data)[k]) * 1099511628211u + 1;
    CHECK(record->length < COUNT(record->entries));
    record->entries[record->length++] = (Entry){place, hash};
}

#define NOTE(value) note(#value, &(value), sizeof(value))
#define NOTE_NUMBER(call) note(#call, &(double){call}, sizeof(double))
#define NOTE_TEXT(call) note(#call, call, strlen(call))
#define NOTE_CODE(call) note(#call, &(int32_t){call}, sizeof(int32_t))
#define SUCCEEDS(call) \
    do { \
        CHECK((call) == GRIDFLOW_OK); \
        check_state(#call); \
    } while (0)

/* ---- Callbacks ---- */

static double from_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static int32_t exact_cost(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    (void)user_data, (void)row;
    check_state("in the oracle");
    *cost = (double)(kind == GRIDFLOW_DOWN && flow > 0 ? 500 + column * 37 % 200 + 3 * flow : 0);
    return 0;
}

static int32_t given_cost(void *given, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    (void)kind, (void)row, (void)column, (void)flow;
    check_state("in the oracle");
    memcpy(cost, given, sizeof *cost);
    return 0;
}

static int32_t count_progress(void *reports, double seconds, double best, double bound) {
    (void)seconds, (void)best, (void)bound;
    check_state("in the progress callback");
    ++*(int *)reports;
    return 0;
}

static int32_t count_catalogue_progress(void *reports, int64_t done, int64_t count) {
    (void)done, (void)count;
    check_state("in the catalogue's callback");
    ++*(int *)reports;
    return 0;
}

static int32_t cost_after_a_solve(void *inner, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    SUCCEEDS(solve(inner, exact_cost, NULL));
    return exact_cost(NULL, kind, row, column, flow, cost);
}

/* ---- The tour ---- */

/* Made in the standard state, because their makers compute. */
static Problem small, inner, chain, branching;
static gridflow_plan *tight, *late;

static void note_solve(Problem *problem, gridflow_cost_oracle oracle, void *user_data) {
    memset(problem->flow, 0, (size_t)problem->length * sizeof *problem->flow);
    NOTE_CODE(solve(problem, oracle, user_data));
    NOTE_TEXT(gridflow_solver_error(problem->solver));
    NOTE_CODE(gridflow_solver_status(problem->solver));
    NOTE_CODE(gridflow_solver_has_flow(problem->solver));
    NOTE_NUMBER(gridflow_solver_objective(problem->solver));
    NOTE_NUMBER(gridflow_solver_bound(problem->solver));
    note("the flow", problem->flow, (size_t)problem->length * sizeof *problem->flow);
}

static void give_to_a_grid(double value) {
    gridflow_grid *grid = small.grid;
    const int64_t starts[] = {0, 7};
    const double pair[] = {value, 0};
    const double row[] = {value, 0.1, value};
    double cost = 0;
    NOTE_CODE(gridflow_grid_set_linear_cost(grid, GRIDFLOW_DOWN, 0, 0, value, value));
    NOTE_TEXT(gridflow_grid_error(grid));
    NOTE_CODE(gridflow_grid_set_row_linear_costs(grid, GRIDFLOW_DOWN, 0, row, row, 3));
    NOTE_CODE(gridflow_grid_set_tiered_cost(grid, GRIDFLOW_DOWN, 0, 1, 0.3, starts, pair, 2));
    NOTE_CODE(gridflow_grid_set_piecewise_cost(grid, GRIDFLOW_FORWARD, 1, 0, starts, pair, pair, 2));
    NOTE_CODE(gridflow_grid_set_power_cost(grid, GRIDFLOW_DOWN, 0, 2, 0, value, value, 0.7));
    for (int64_t column = 0; column < 3; column++) {
        NOTE_CODE(gridflow_grid_get_cost(grid, GRIDFLOW_DOWN, 0, column, 13, &cost));
        NOTE(cost);
    }
    note_solve(&small, NULL, NULL);
    note_solve(&inner, given_cost, &value);
}

static void give_to_a_solver(double value) {
    gridflow_solver *solver;
    SUCCEEDS(gridflow_solver_new(&solver));
    NOTE_CODE(gridflow_solver_set_gap(solver, value));
    NOTE_TEXT(gridflow_solver_error(solver));
    NOTE_CODE(gridflow_solver_set_time_limit(solver, value));
    NOTE_TEXT(gridflow_solver_error(solver));
    gridflow_solver_free(solver);
}

static void give_to_a_plan(double value) {
    gridflow_plan *plan;
    double orders[2] = {0}, stock[2] = {0}, costs[GRIDFLOW_COST_COUNT] = {0};
    SUCCEEDS(gridflow_plan_new(1, 2, &plan));
    NOTE_CODE(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, (double[]){value, 0.7}, 2));
    NOTE_TEXT(gridflow_plan_error(plan));
    NOTE_CODE(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_SETUP_COST, &value, 1));
    NOTE_CODE(gridflow_plan_set_price_breaks(plan, 0, GRIDFLOW_BREAKS_ALL_UNITS, (double[]){0}, &value, 1));
    SUCCEEDS(gridflow_plan_get(plan, 0, GRIDFLOW_FIELD_DEMAND, orders, 2));
    NOTE(orders);
    NOTE_CODE(gridflow_plan_solve(small.solver, plan, orders, stock, 2));
    NOTE_NUMBER(gridflow_solver_objective(small.solver));
    NOTE_CODE(gridflow_plan_price(small.solver, plan, (double[]){value, 0.7}, stock, 2, costs, COUNT(costs)));
    NOTE_TEXT(gridflow_solver_error(small.solver));
    NOTE(costs);
    gridflow_plan_free(plan);
}

static void note_exceptions(gridflow_solver *solver, int32_t orders) {
    int64_t places[3];
    int32_t kind;
    double amount;
    for (int64_t index = 0; index < gridflow_solver_exception_count(solver, orders); index++) {
        SUCCEEDS(gridflow_solver_exception(solver, orders, index, places, places + 1, places + 2, &kind, &amount));
        NOTE(places);
        NOTE(amount);
        NOTE_TEXT(gridflow_solver_exception_sentence(solver, orders, index));
    }
}

static void give_to_a_plan_with_best_effort(double value) {
    gridflow_plan *plan;
    double orders[6] = {0}, stock[6] = {0}, costs[GRIDFLOW_COST_COUNT] = {0}, tier[2] = {0};
    int64_t row;
    SUCCEEDS(gridflow_plan_new(2, 2, &plan));
    SUCCEEDS(gridflow_plan_add_supplier(plan, &row));
    SUCCEEDS(gridflow_plan_set_best_effort(plan, 1));
    CHECK(gridflow_plan_rows(plan) == 3 && gridflow_plan_best_effort(plan));
    SUCCEEDS(gridflow_plan_set(plan, 1, GRIDFLOW_FIELD_DEMAND, (double[]){0.7}, 1));
    SUCCEEDS(gridflow_plan_set(plan, 1, GRIDFLOW_FIELD_LEAD_TIME, (double[]){1, 0}, 2));
    NOTE_CODE(gridflow_plan_set(plan, 1, GRIDFLOW_FIELD_USAGE, &value, 1));
    NOTE_CODE(gridflow_plan_set(plan, row, GRIDFLOW_FIELD_LEAD_TIME, (double[]){0, value}, 2));
    NOTE_TEXT(gridflow_plan_error(plan));
    NOTE_CODE(gridflow_plan_set_price_breaks(plan, row, GRIDFLOW_BREAKS_INCREMENTAL, (double[]){0.3}, &value, 1));
    NOTE_NUMBER((double)gridflow_plan_price_break_count(plan, row, GRIDFLOW_BREAKS_INCREMENTAL));
    SUCCEEDS(gridflow_plan_get_price_breaks(plan, row, GRIDFLOW_BREAKS_INCREMENTAL, tier, tier + 1, 1));
    NOTE(tier);

    NOTE_CODE(gridflow_plan_price(small.solver, plan, orders, stock, 6, costs, COUNT(costs)));
    note_exceptions(small.solver, GRIDFLOW_ORDERS_PRICED);
    NOTE_CODE(gridflow_plan_solve(small.solver, plan, orders, stock, 6));
    NOTE(orders);
    note_exceptions(small.solver, GRIDFLOW_ORDERS_SOLVED);
    /* With no plans, no answer depends on the clock. */
    NOTE_CODE(gridflow_plan_run_catalogue(small.solver, (const gridflow_plan *[]){plan}, 0, orders, stock, 6, value,
                                          NULL, NULL));
    NOTE_TEXT(gridflow_solver_error(small.solver));
    gridflow_plan_free(plan);
}

static void give_awkward_numbers(void) {
    const double signalling_nan = from_bits(0x7ff0000000000001);
    const double values[] = {
        0.1, 33.333333333333336, 1e-310, -1e-310, 1e-200, 1e99, 1e308, INFINITY, NAN, signalling_nan,
    };
    for (int k = 0; k < COUNT(values); k++) {
        give_to_a_grid(values[k]);
        give_to_a_solver(values[k]);
        give_to_a_plan(values[k]);
        give_to_a_plan_with_best_effort(values[k]);
    }
}

static void solve_grids(void) {
    int reports = 0;
    int64_t figures[GRIDFLOW_FIGURE_COUNT];
    int32_t terminals[2];
    double cost;
    note_solve(&chain, NULL, NULL);
    note_solve(&inner, cost_after_a_solve, &small);

    SUCCEEDS(gridflow_solver_set_progress(branching.solver, count_progress, &reports));
    note_solve(&branching, exact_cost, NULL);
    CHECK(reports > 0 && gridflow_solver_status(branching.solver) == GRIDFLOW_OPTIMAL);
    SUCCEEDS(gridflow_price_flow(chain.solver, branching.grid, exact_cost, NULL, branching.flow, branching.length,
                                 &cost));
    NOTE(cost);

    /* Whether these pieces are concave takes arithmetic to tell. */
    SUCCEEDS(gridflow_grid_set_piecewise_cost(small.grid, GRIDFLOW_FORWARD, 1, 0, (int64_t[]){0, 3}, (double[]){0, 0.3},
                                              (double[]){0.3, 0.2}, 2));
    SUCCEEDS(gridflow_grid_complexity(small.grid, figures, COUNT(figures)));
    NOTE(figures);
    SUCCEEDS(gridflow_grid_terminal_rows(small.grid, terminals, COUNT(terminals)));
    NOTE_TEXT(gridflow_grid_complexity_reason(small.grid));
}

enum { STAGES = 3, PERIODS = 6, CELLS = STAGES * PERIODS, PLANS = 8 };

static void solve_plans(void) {
    const gridflow_plan *plans[PLANS];
    double orders[PLANS * CELLS], stock[PLANS * CELLS], objectives[PLANS], costs[GRIDFLOW_COST_COUNT];
    int32_t statuses[PLANS];
    int reports = 0;
    SUCCEEDS(gridflow_plan_solve(chain.solver, tight, orders, stock, CELLS));
    SUCCEEDS(gridflow_solver_plan_costs(chain.solver, costs, COUNT(costs)));
    NOTE(costs);

    for (int k = 0; k < PLANS; k++) plans[k] = tight;
    SUCCEEDS(gridflow_plan_solve_catalogue(branching.solver, plans, PLANS, orders, stock, PLANS * CELLS, statuses,
                                           objectives, count_catalogue_progress, &reports));
    CHECK(reports > 0);
    NOTE(statuses);
    NOTE(objectives);
    NOTE(orders);
    NOTE(stock);
}

static void run_a_catalogue(void) {
    const gridflow_plan *plans[] = {tight, late};
    double orders[2 * CELLS] = {0}, stock[2 * CELLS], objectives[2], bounds[2], costs[2 * GRIDFLOW_COST_COUNT];
    int64_t exception_counts[2];
    int32_t statuses[2];
    int reports = 0;
    SUCCEEDS(gridflow_plan_run_catalogue(branching.solver, plans, 2, orders, stock, 2 * CELLS, 1000.1,
                                         count_catalogue_progress, &reports));
    CHECK(reports > 0);
    NOTE(orders);
    SUCCEEDS(gridflow_solver_catalogue_results(branching.solver, statuses, objectives, bounds, exception_counts, 2,
                                               costs, COUNT(costs)));
    CHECK(exception_counts[1] == 1);
    NOTE(objectives);
    NOTE(costs);
    SUCCEEDS(gridflow_solver_select_plan(branching.solver, 1));
    NOTE_NUMBER(gridflow_solver_bound(branching.solver));
    note_exceptions(branching.solver, GRIDFLOW_ORDERS_SOLVED);
}

static void explain_a_conflict(void) {
    gridflow_plan *plan;
    double orders, stock, shortfall;
    int64_t stage, period;
    int32_t rule;
    SUCCEEDS(gridflow_plan_new(1, 1, &plan));
    SUCCEEDS(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_DEMAND, (double[]){0.7}, 1));
    SUCCEEDS(gridflow_plan_set(plan, 0, GRIDFLOW_FIELD_CAPACITY, (double[]){0.4}, 1));
    SUCCEEDS(gridflow_plan_solve(small.solver, plan, &orders, &stock, 1));
    SUCCEEDS(gridflow_solver_conflict(small.solver, &stage, &period, &rule, &shortfall));
    NOTE(shortfall);
    NOTE_TEXT(gridflow_solver_explanation(small.solver));
    gridflow_plan_free(plan);
}

static void make_the_problems(void) {
    small = three_periods();
    inner = three_periods();
    chain = open_chain(3, 8, 7);
    for (int64_t period = 0; period < 8; period++) {
        OK(gridflow_grid_set_power_cost(chain.grid, GRIDFLOW_DOWN, 0, period, 100.1, 0.3, 7.7, 0.6));
    }
    branching = tight_chain(3, 14, 1);
    use_oracle(&branching);
    OK(gridflow_solver_set_threads(branching.solver, 2));
    tight = tight_plan(STAGES, PERIODS);
    set_field(tight, 0, GRIDFLOW_FIELD_UNIT_COST, 0.1);
    set_field(tight, 2, GRIDFLOW_FIELD_HOLDING_COST, 1.3);
    late = late_plan();
    set_field(late, 0, GRIDFLOW_FIELD_OPENING_STOCK, 100.0 / 3);
}

static void free_the_problems(void) {
    free_problem(&small);
    free_problem(&inner);
    free_problem(&chain);
    free_problem(&branching);
    gridflow_plan_free(tight);
    gridflow_plan_free(late);
}

/* ---- The host's states. Each function says whether the platform has its state. ---- */

static int leave_as_it_is(void) {
    return 1;
}

static int round_up(void) {
    return fesetround(FE_UPWARD) == 0;
}

static int round_down(void) {
    return fesetround(FE_DOWNWARD) == 0;
}

static int round_toward_zero(void) {
    return fesetround(FE_TOWARDZERO) == 0;
}

static int raise_some_flags(void) {
    return feraiseexcept(FE_DIVBYZERO | FE_UNDERFLOW) == 0;
}

static void enter_the_standard_state(void) {
    reset_the_state();
    expected = state_now();
}

static int tour(const char *name, int (*enter)(void), Record *into) {
    make_the_problems();
    enter_the_standard_state();
    int has_state = enter();
    if (has_state) {
        state_name = name;
        expected = state_now();
        record = into;
        record->length = 0;
        give_awkward_numbers();
        solve_grids();
        solve_plans();
        run_a_catalogue();
        explain_a_conflict();
    }
    enter_the_standard_state();
    free_the_problems();
    return has_state;
}

static void the_tour_is_the_same(const char *name, int (*enter)(void), const Record *first) {
    static Record again;
    if (!tour(name, enter, &again)) {
        SKIP(name, "this processor has no such mode");
        return;
    }
    CHECK(again.length == first->length);
    for (int64_t k = 0; k < again.length; k++) {
        CHECK_THAT(again.entries[k].hash == first->entries[k].hash, "%s: %s differs", name, again.entries[k].place);
    }
}

/* ---- Callbacks that change the state ---- */

/* Each call finds what the last one left, and leaves something else. */
static void change_the_state(int *calls) {
    const int roundings[] = {FE_UPWARD, FE_TONEAREST, FE_DOWNWARD};
    volatile double zero = 0;
    check_state("in a callback");
    ++*calls;
    fesetround(roundings[*calls % 3]);
    feclearexcept(FE_ALL_EXCEPT);
    if (*calls % 2 == 1) zero = 1 / zero;
    expected = state_now();
}

static int32_t meddling_cost(void *calls, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    change_the_state(calls);
    return exact_cost(NULL, kind, row, column, flow, cost);
}

static int32_t meddling_progress(void *calls, double seconds, double best, double bound) {
    (void)seconds, (void)best, (void)bound;
    change_the_state(calls);
    return 0;
}

static int32_t meddling_catalogue_progress(void *calls, int64_t done, int64_t count) {
    (void)done, (void)count;
    change_the_state(calls);
    return 0;
}

static void what_a_callback_changes_is_kept_and_changes_no_answer(void) {
    double orders[CELLS], stock[CELLS], objective;
    int32_t status;
    int calls = 0;
    state_name = "with callbacks that change the state";
    make_the_problems();
    enter_the_standard_state();
    SUCCEEDS(solve(&branching, exact_cost, NULL));
    double cost = gridflow_solver_objective(branching.solver);
    double bound = gridflow_solver_bound(branching.solver);

    SUCCEEDS(gridflow_solver_set_progress(branching.solver, meddling_progress, &calls));
    SUCCEEDS(solve(&branching, meddling_cost, &calls));
    CHECK(calls > 3);
    CHECK(gridflow_solver_objective(branching.solver) == cost && gridflow_solver_bound(branching.solver) == bound);

    calls = 0;
    SUCCEEDS(gridflow_plan_solve_catalogue(chain.solver, (const gridflow_plan *[]){tight}, 1, orders, stock, CELLS,
                                           &status, &objective, meddling_catalogue_progress, &calls));
    CHECK(calls > 0);
    enter_the_standard_state();
    free_the_problems();
}

int main(void) {
    static Record first;
    tour("the standard state", leave_as_it_is, &first);
    the_tour_is_the_same("traps", trap_everything, &first);
    the_tour_is_the_same("rounding up", round_up, &first);
    the_tour_is_the_same("rounding down", round_down, &first);
    the_tour_is_the_same("rounding toward zero", round_toward_zero, &first);
    the_tour_is_the_same("flush to zero", flush_to_zero, &first);
    the_tour_is_the_same("flags already set", raise_some_flags, &first);
#ifdef __x86_64__
    the_tour_is_the_same("short x87 precision", shorten_the_x87_precision, &first);
#endif
    what_a_callback_changes_is_kept_and_changes_no_answer();
    return 0;
}
