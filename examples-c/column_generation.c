/*
 * Column generation for items that share one machine, with setup times.
 *
 * A column is one item's schedule. The master problem, which GLPK solves, mixes each item's schedules so that they fit
 * the machine. Its duals are prices for the machine's time, at which gridflow finds each item's cheapest schedule. When
 * no schedule improves the mix, its cost is a lower bound. Diving then fixes setups open or closed until none is
 * fractional, which makes the mix a plan.
 *
 *     cc -std=c99 column_generation.c -o column_generation -lgridflow -lglpk -lm
 *     ./column_generation [FILE]
 */
#include "trigeiro.h"

#include <glpk.h>
#include <gridflow.h>

/* Diving takes no more detours after so many of the master's pivots. Unlike a clock, they give repeatable answers. */
enum { PIVOTS_TO_FIND_A_PLAN = 100000, PIVOTS_TO_IMPROVE_IT = 6000 };

/* Less than this is the master's rounding. */
static const double NOISE = 1e-9;

/* The master has two phases: find a mix that fits the machine, and then the cheapest one. */
typedef enum { FEASIBILITY, COST } phase;

/* What an item does in one period. In a mix of schedules, the setup may be a fraction. */
typedef struct {
    double setup, quantity;
} lot;

typedef struct {
    int item;
    lot *lots;
} schedule;

static instance data;
static gridflow_solver *solver;
static gridflow_grid *grids[MOST_ITEMS];
static long solves;

static glp_prob *master;
static schedule *schedules;
static int schedule_count;

static lot mix[MOST_ITEMS][MOST_PERIODS], plan[MOST_ITEMS][MOST_PERIODS];
static double plan_cost = INFINITY;
static double setup_weight = 1; /* above 1 only while diving looks for any plan at all */
static bool skipped_a_branch;

static void fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

static void check(int32_t code) {
    if (code != GRIDFLOW_OK) fail(gridflow_error_name(code));
}

static void *allocated(void *memory) {
    if (!memory) fail("out of memory");
    return memory;
}

static double time_of(int i, lot made) {
    return data.item[i].setup_time * made.setup + data.item[i].unit_time * made.quantity;
}

static double cost_of(int i, const lot *lots, double weight_of_setups) {
    double setups = 0, stock = 0, held = 0;
    for (int t = 0; t < data.periods; t++) {
        stock += lots[t].quantity - (double)data.item[i].demand[t];
        held += fmax(stock, 0);
        setups += lots[t].setup;
    }
    return weight_of_setups * data.item[i].setup_cost * setups + data.item[i].holding_cost * held;
}

/* ---- Pricing ---- */

/* Row 0 is the source, and row 1 the stock. A down arc is a period's production. */
static void make_grid(int i) {
    int64_t supplies[2 * MOST_PERIODS] = {0};
    for (int t = 0; t < data.periods; t++) {
        supplies[0] += data.item[i].demand[t];
        supplies[data.periods + t] = -data.item[i].demand[t];
    }
    check(gridflow_grid_new(2, data.periods, &grids[i]));
    check(gridflow_grid_set_supplies(grids[i], supplies, 2 * data.periods));
}

/* An open setup is paid whether or not anything is made, and the objective of a solve includes it. */
static void fix(int i, int t, int32_t fixing) {
    check(gridflow_grid_set_setup_fixing(grids[i], GRIDFLOW_DOWN, 0, t, fixing));
}

static int32_t fixing_of(int i, int t) {
    int32_t fixing;
    check(gridflow_grid_get_setup_fixing(grids[i], GRIDFLOW_DOWN, 0, t, &fixing));
    return fixing;
}

/* Writes the item's cheapest schedule at these prices for time, and returns its cost: INFINITY if there is none. */
static double price_item(int i, phase goal, const double *prices, lot *lots) {
    static const double no_setups[MOST_PERIODS];
    const item_data *item = &data.item[i];
    double setup_cost = goal == COST ? setup_weight * item->setup_cost : 0;
    double setups[MOST_PERIODS], units[MOST_PERIODS], holding[MOST_PERIODS];
    for (int t = 0; t < data.periods; t++) {
        setups[t] = setup_cost + prices[t] * item->setup_time;
        units[t] = prices[t] * item->unit_time;
        holding[t] = goal == COST ? item->holding_cost : 0;
    }

    int64_t flow[4 * MOST_PERIODS];
    check(gridflow_grid_set_row_linear_costs(grids[i], GRIDFLOW_DOWN, 0, setups, units, data.periods));
    check(gridflow_grid_set_row_linear_costs(grids[i], GRIDFLOW_FORWARD, 1, no_setups, holding, data.periods - 1));
    check(gridflow_solve(solver, grids[i], NULL, NULL, flow, 4 * data.periods));
    solves++;
    int32_t status = gridflow_solver_status(solver);
    if (status == GRIDFLOW_INFEASIBLE) return INFINITY;
    if (status != GRIDFLOW_OPTIMAL) fail(gridflow_status_name(status));

    const int64_t *made = flow + GRIDFLOW_DOWN * 2 * data.periods;
    for (int t = 0; t < data.periods; t++) {
        lots[t].setup = made[t] > 0 || fixing_of(i, t) == GRIDFLOW_SETUP_OPEN;
        lots[t].quantity = (double)made[t];
    }
    return gridflow_solver_objective(solver);
}

/* ---- The master problem ---- */

/* GLPK counts from 1. Each row has an artificial column of the same number, and the schedules come after those. */
static int period_row(int t) { return 1 + t; }
static int item_row(int i) { return 1 + data.periods + i; }
static int row_count(void) { return data.periods + data.items; }
static int schedule_column(int s) { return 1 + row_count() + s; }

static void set_artificial(int row, double value) {
    int rows[] = {0, row};
    double values[] = {0, value};
    glp_set_mat_col(master, row, 1, rows, values);
}

/* A period's row keeps the time within the capacity. An item's row makes the shares of its schedules sum to 1. */
static void make_master(void) {
    master = glp_create_prob();
    glp_add_rows(master, row_count());
    glp_add_cols(master, row_count());
    /* GLPK's tolerances suit numbers near 1, so it measures time in whole capacities. */
    double scale = data.capacity > 0 ? data.capacity : 1;
    for (int t = 0; t < data.periods; t++) {
        glp_set_row_bnds(master, period_row(t), GLP_UP, 0, data.capacity);
        glp_set_rii(master, period_row(t), 1 / scale);
        set_artificial(period_row(t), -scale);
    }
    for (int i = 0; i < data.items; i++) {
        glp_set_row_bnds(master, item_row(i), GLP_FX, 1, 1);
        set_artificial(item_row(i), 1);
    }
}

static void add_schedule(int i, phase goal, const lot *lots) {
    schedule added = {i, allocated(malloc(data.periods * sizeof *lots))};
    memcpy(added.lots, lots, data.periods * sizeof *lots);
    schedules = allocated(realloc(schedules, (schedule_count + 1) * sizeof *schedules));
    schedules[schedule_count++] = added;

    int rows[MOST_PERIODS + 2] = {0, item_row(i)};
    double values[MOST_PERIODS + 2] = {0, 1};
    for (int t = 0; t < data.periods; t++) {
        rows[2 + t] = period_row(t);
        values[2 + t] = time_of(i, lots[t]);
    }
    int column = glp_add_cols(master, 1);
    glp_set_mat_col(master, column, 1 + data.periods, rows, values);
    glp_set_col_bnds(master, column, GLP_LO, 0, 0);
    glp_set_obj_coef(master, column, goal == COST ? cost_of(i, lots, setup_weight) : 0);
}

/* Keeps the master small and fast. Pricing finds a schedule again if it is needed. */
static void drop_unused_schedules(void) {
    int *dropped = allocated(malloc((1 + schedule_count) * sizeof *dropped));
    int dropped_count = 0, kept_count = 0;
    for (int s = 0; s < schedule_count; s++) {
        if (glp_get_col_stat(master, schedule_column(s)) == GLP_BS) {
            schedules[kept_count++] = schedules[s];
        } else {
            dropped[++dropped_count] = schedule_column(s);
            free(schedules[s].lots);
        }
    }
    glp_del_cols(master, dropped_count, dropped);
    schedule_count = kept_count;
    free(dropped);
}

static bool obeys_fixings(const schedule *candidate) {
    for (int t = 0; t < data.periods; t++) {
        int32_t forbidden = candidate->lots[t].setup ? GRIDFLOW_SETUP_CLOSED : GRIDFLOW_SETUP_OPEN;
        if (fixing_of(candidate->item, t) == forbidden) return false;
    }
    return true;
}

/* The first phase drives the artificial columns to 0, and the second holds them there. */
static void begin_phase(phase goal) {
    for (int column = 1; column <= row_count(); column++) {
        glp_set_col_bnds(master, column, goal == FEASIBILITY ? GLP_LO : GLP_FX, 0, 0);
        glp_set_obj_coef(master, column, goal == FEASIBILITY ? 1 : 0);
    }
    for (int s = 0; s < schedule_count; s++) {
        double cost = goal == COST ? cost_of(schedules[s].item, schedules[s].lots, setup_weight) : 0;
        glp_set_col_bnds(master, schedule_column(s), obeys_fixings(&schedules[s]) ? GLP_LO : GLP_FX, 0, 0);
        glp_set_obj_coef(master, schedule_column(s), cost);
    }
}

static void solve_master(void) {
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.tol_bnd = NOISE / 10;
    options.it_lim = 100 * row_count();
    if (glp_simplex(master, &options) == 0) return;

    /* Now and then GLPK cycles, or loses its accuracy. */
    glp_std_basis(master);
    options.meth = GLP_DUALP;
    if (glp_simplex(master, &options) != 0) fail("GLPK could not solve the master problem");
}

/* Adds columns until none improves the master. Returns a lower bound, or INFINITY if the master has no solution. */
static double generate_columns(phase goal) {
    begin_phase(goal);
    for (int round = 0;; round++) {
        int pivots = glp_get_it_cnt(master);
        solve_master();
        if (glp_get_status(master) != GLP_OPT) return INFINITY;
        if (goal == FEASIBILITY && glp_get_obj_val(master) <= NOISE) return 0;
        /* GLPK has a tolerance of its own. If it took none of the new columns, pricing would only repeat them. */
        bool is_stalled = round > 0 && glp_get_it_cnt(master) == pivots;

        /* The Lagrangian bound is true at any prices of 0 or more, however GLPK rounded. */
        double prices[MOST_PERIODS], bound = 0;
        for (int t = 0; t < data.periods; t++) {
            prices[t] = fmax(-glp_get_row_dual(master, period_row(t)), 0);
            bound -= prices[t] * data.capacity;
        }
        int known = schedule_count;
        for (int i = 0; i < data.items; i++) {
            lot lots[MOST_PERIODS];
            double cost = price_item(i, goal, prices, lots);
            double dual = glp_get_row_dual(master, item_row(i));
            if (cost < dual - NOISE * (1 + fabs(dual))) add_schedule(i, goal, lots);
            bound += cost;
        }
        if (schedule_count == known || is_stalled) return bound;
        if (goal == COST && bound >= plan_cost) return bound; /* the node cannot improve on our plan */
    }
}

/* The bound under the present fixings, or INFINITY if they leave no plan. Often the known columns still fit. */
static double solve_node(void) {
    if (schedule_count > 10 * row_count()) drop_unused_schedules();
    double bound = generate_columns(COST);
    if (bound < INFINITY) return bound;
    if (generate_columns(FEASIBILITY) > NOISE) return INFINITY;
    return generate_columns(COST);
}

static void read_mix(void) {
    for (int i = 0; i < data.items; i++) memset(mix[i], 0, data.periods * sizeof(lot));
    for (int s = 0; s < schedule_count; s++) {
        double share = glp_get_col_prim(master, schedule_column(s));
        for (int t = 0; t < data.periods && share > 0; t++) {
            mix[schedules[s].item][t].setup += share * schedules[s].lots[t].setup;
            mix[schedules[s].item][t].quantity += share * schedules[s].lots[t].quantity;
        }
    }
}

/* ---- Diving ---- */

/* Finds the most fractional setup of the first period that has one. Later periods can still adapt to that choice. */
static bool choose_setup(int *item, int *period) {
    double largest = NOISE;
    for (int t = 0; t < data.periods; t++) {
        for (int i = 0; i < data.items; i++) {
            double fraction = fmin(mix[i][t].setup, 1 - mix[i][t].setup);
            if (fraction > largest && fixing_of(i, t) == GRIDFLOW_SETUP_FREE) {
                largest = fraction;
                *item = i;
                *period = t;
            }
        }
        if (largest > NOISE) return true;
    }
    return false;
}

/* A setup that was fixed open, and makes nothing after all, is left out. */
static void keep_mix_as_plan(void) {
    plan_cost = 0;
    for (int i = 0; i < data.items; i++) {
        for (int t = 0; t < data.periods; t++) {
            bool is_made = mix[i][t].setup > NOISE && mix[i][t].quantity > NOISE;
            plan[i][t] = is_made ? (lot){1, mix[i][t].quantity} : (lot){0, 0};
        }
        plan_cost += cost_of(i, plan[i], 1);
    }
}

static bool may_go_on(void) {
    return glp_get_it_cnt(master) < (plan_cost == INFINITY ? PIVOTS_TO_FIND_A_PLAN : PIVOTS_TO_IMPROVE_IT);
}

/* Rounds a setup, and dives on. It rounds the other way too if that was a dead end, or at the price of a detour.
   Returns false at a dead end: the fixings leave no plan, or no cheaper one. */
static bool dive(int detours) {
    if (solve_node() >= plan_cost) return false;
    read_mix();
    int i = 0, t = 0;
    if (!choose_setup(&i, &t)) {
        keep_mix_as_plan();
        return true;
    }

    bool rounds_up = mix[i][t].setup >= 0.5;
    fix(i, t, rounds_up ? GRIDFLOW_SETUP_OPEN : GRIDFLOW_SETUP_CLOSED);
    bool was_dead_end = !dive(detours);
    fix(i, t, rounds_up ? GRIDFLOW_SETUP_CLOSED : GRIDFLOW_SETUP_OPEN);
    if (was_dead_end) dive(detours);
    else if (detours > 0 && may_go_on()) dive(detours - 1);
    else skipped_a_branch = true;
    fix(i, t, GRIDFLOW_SETUP_FREE);
    return true;
}

static void find_plan(void) {
    dive(0);

    /* On a very tight machine, cheap mixes leave no time for rounding. Dearer setups are fewer, and leave some. */
    for (setup_weight = 10; plan_cost == INFINITY && setup_weight <= 1000; setup_weight *= 10) dive(0);
    setup_weight = 1;

    /* Limited discrepancy search: each dive may take one more detour than the last. */
    for (int detours = 1; skipped_a_branch && may_go_on(); detours++) {
        skipped_a_branch = false;
        dive(detours);
    }
}

/* ---- The program ---- */

static void make_instance(void) {
    data.items = 8;
    data.periods = 12;
    data.capacity = 800;
    for (int i = 0; i < data.items; i++) {
        data.item[i].unit_time = 1;
        data.item[i].holding_cost = 1 + 0.25 * i;
        data.item[i].setup_time = 10 + 5 * i;
        data.item[i].setup_cost = 200 + 100 * i;
        for (int t = 0; t < data.periods; t++) data.item[i].demand[t] = 30 + 4 * t + (37 * i + t * t * (i + 3)) % 61;
    }
}

static void print_plan(void) {
    printf("period     time | quantities of items 1 to %d\n", data.items);
    for (int t = 0; t < data.periods; t++) {
        double time = 0;
        for (int i = 0; i < data.items; i++) time += time_of(i, plan[i][t]);
        printf("%6d %8.2f |", t + 1, time);
        for (int i = 0; i < data.items; i++) printf(" %5.12g", plan[i][t].quantity);
        printf("\n");
    }
}

static void free_everything(void) {
    for (int s = 0; s < schedule_count; s++) free(schedules[s].lots);
    free(schedules);
    glp_free_env();
    for (int i = 0; i < data.items; i++) gridflow_grid_free(grids[i]);
    gridflow_solver_free(solver);
}

int main(int count, char **arguments) {
    if (count > 2) fail("usage: column_generation [FILE]");
    if (count == 2) read_instance(arguments[1], &data);
    else make_instance();
    printf("%d items share a machine for %d periods, with a capacity of %.12g in each.\n", data.items, data.periods,
           data.capacity);

    atexit(free_everything);
    check(gridflow_solver_new(&solver));
    for (int i = 0; i < data.items; i++) make_grid(i);
    make_master();

    double bound = solve_node();
    if (bound == INFINITY) fail("There is no plan: the demand does not fit the machine, even with fractional setups.");
    printf("Column generation took %ld solves, for a bound of %.2f.\n", solves, bound);

    solves = 0;
    find_plan();
    if (plan_cost == INFINITY && skipped_a_branch) fail("No plan was found before diving gave up. There may be one.");
    if (plan_cost == INFINITY) fail("There is no plan: no choice of whole setups fits the machine.");
    printf("Diving took %ld more%s.\n\n", solves, skipped_a_branch ? "" : ", and proved this plan optimal");

    print_plan();
    printf("\nbound %.2f cost %.2f\n", bound, plan_cost);
    return 0;
}
