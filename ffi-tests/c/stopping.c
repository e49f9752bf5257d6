/* A time limit or a cancellation ends a solve within 50 ms, whichever phase it falls in. */
#include "support.h"

#include <pthread.h>
#include <unistd.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <signal.h>
#include <sys/time.h>
#endif

/* How many times longer the same work takes under an emulator. */
#ifndef SLOWDOWN
#define SLOWDOWN 1
#endif

static const double PROMISE = 0.05 * SLOWDOWN;
/* These fall in different phases of a large solve. */
static const double MOMENTS[] = {0.001, 0.02, 0.08, 0.3};
/* A busy machine may delay one attempt, but a phase that ignores the limits delays them all. */
enum { ATTEMPTS = 8 };

static gridflow_cancel_token *token;
static int overruns;

#ifdef _WIN32
/* Windows runs this on a thread of its own, as it does a handler of Ctrl-C. */
static void CALLBACK cancel_from_a_handler(void *unused, BOOLEAN has_fired) {
    (void)unused, (void)has_fired;
    gridflow_cancel_token_cancel(token);
}

/* 0 seconds means never. */
static void raise_the_signal_after(double seconds) {
    static HANDLE timer;
    DWORD milliseconds = (DWORD)ceil(seconds * 1000);
    if (timer) CHECK(DeleteTimerQueueTimer(NULL, timer, INVALID_HANDLE_VALUE));
    timer = NULL;
    if (seconds > 0) CHECK(CreateTimerQueueTimer(&timer, NULL, cancel_from_a_handler, NULL, milliseconds, 0, 0));
}
#else
static void cancel_from_a_handler(int number) {
    (void)number;
    gridflow_cancel_token_cancel(token);
}

/* 0 seconds means never. */
static void raise_the_signal_after(double seconds) {
    struct sigaction action = {.sa_handler = cancel_from_a_handler};
    struct itimerval timer = {{0, 0}, {(time_t)seconds, (suseconds_t)(fmod(seconds, 1) * 1e6)}};
    OK(sigaction(SIGALRM, &action, NULL));
    OK(setitimer(ITIMER_REAL, &timer, NULL));
}
#endif

/* Runs a solve, and returns its status. */
typedef int32_t (*Job)(gridflow_solver *solver, void *input);

static double overrun(Job job, void *input, double moment, int32_t reason) {
    gridflow_solver *solver = new_solver();
    OK(gridflow_cancel_token_reset(token));
    OK(gridflow_solver_set_cancel_token(solver, token));
    if (reason == GRIDFLOW_TIME_LIMIT) OK(gridflow_solver_set_time_limit(solver, moment));
    double start = seconds_now();
    if (reason == GRIDFLOW_CANCELLED) raise_the_signal_after(moment);
    int32_t status = job(solver, input);
    double late = seconds_now() - start - moment;
    raise_the_signal_after(0);
    CHECK_THAT(status == reason || status == GRIDFLOW_OPTIMAL, "the status is %s", gridflow_status_name(status));
    gridflow_solver_free(solver);
    return late;
}

static void it_stops_in_time(const char *name, Job job, void *input, int32_t reason, double moment) {
    double least = INFINITY;
    for (int attempt = 0; attempt < ATTEMPTS && least > PROMISE; attempt++) {
        least = fmin(least, overrun(job, input, moment, reason));
    }
    if (least > PROMISE) {
        fprintf(stderr, "%s: %s at %g s came %g s late\n", name, gridflow_status_name(reason), moment, least);
        overruns++;
    }
}

static void it_always_stops_in_time(const char *name, Job job, void *input) {
    for (int k = 0; k < COUNT(MOMENTS); k++) {
        it_stops_in_time(name, job, input, k % 2 ? GRIDFLOW_TIME_LIMIT : GRIDFLOW_CANCELLED, MOMENTS[k]);
    }
}

static int32_t solve_with(gridflow_solver *solver, Problem *problem, gridflow_cost_oracle oracle) {
    OK(gridflow_solve(solver, problem->grid, oracle, NULL, problem->flow, problem->length));
    CHECK(gridflow_solver_bound(solver) <= gridflow_solver_objective(solver));
    return gridflow_solver_status(solver);
}

static int32_t plainly(gridflow_solver *solver, void *problem) {
    return solve_with(solver, problem, NULL);
}

static int32_t on_two_threads(gridflow_solver *solver, void *problem) {
    OK(gridflow_solver_set_threads(solver, 2));
    return plainly(solver, problem);
}

static int32_t by_the_paper(gridflow_solver *solver, void *problem) {
    OK(gridflow_solver_set_method(solver, GRIDFLOW_METHOD_PAPER));
    return plainly(solver, problem);
}

static int32_t slow_cost(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    usleep(2000);
    return setup_and_holding(user_data, kind, row, column, flow, cost);
}

static int32_t with_a_slow_oracle(gridflow_solver *solver, void *problem) {
    return solve_with(solver, problem, slow_cost);
}

/* It is quick on the first periods, so a batch of calls has begun before it slows down. */
static int32_t slowing_cost(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    if (column > 100) usleep(15000);
    return setup_and_holding(user_data, kind, row, column, flow, cost);
}

static int32_t with_a_slowing_oracle(gridflow_solver *solver, void *problem) {
    return solve_with(solver, problem, slowing_cost);
}

/* The first use of a page is slow, and that time is the host's. */
static void touch(void *buffer, size_t bytes) {
    memset(buffer, 1, bytes);
}

static void grids_stop_in_time(const char *name, Job job, Problem problem) {
    if (job == with_a_slow_oracle || job == with_a_slowing_oracle) use_oracle(&problem);
    touch(problem.flow, (size_t)gridflow_grid_flow_length(problem.grid) * sizeof *problem.flow);
    it_always_stops_in_time(name, job, &problem);
    free_problem(&problem);
}

enum { MOST_CELLS = 500000 };
static double orders[MOST_CELLS], stock[MOST_CELLS];

static int32_t as_a_plan(gridflow_solver *solver, void *plan) {
    OK(gridflow_plan_solve(solver, plan, orders, stock, MOST_CELLS));
    return gridflow_solver_status(solver);
}

static int32_t as_a_catalogue(gridflow_solver *solver, void *plan) {
    const gridflow_plan *plans[] = {plan, plan};
    double costs[2];
    int32_t statuses[2];
    OK(gridflow_solver_set_threads(solver, 2));
    OK(gridflow_plan_solve_catalogue(solver, plans, 2, orders, stock, MOST_CELLS, statuses, costs, NULL, NULL));
    return statuses[1];
}

static double overrun_of_a_budget(const gridflow_plan *plan, double budget) {
    const gridflow_plan *plans[50];
    gridflow_solver *solver = new_solver();
    for (int k = 0; k < COUNT(plans); k++) plans[k] = plan;
    OK(gridflow_solver_set_threads(solver, 2));
    double start = seconds_now();
    OK(gridflow_plan_run_catalogue(solver, plans, COUNT(plans), orders, stock, MOST_CELLS, budget, NULL, NULL));
    double late = seconds_now() - start - budget;
    gridflow_solver_free(solver);
    return late;
}

static void a_catalogue_keeps_its_budget(void) {
    gridflow_plan *plan = plan_with_order_rules();
    for (int k = 0; k < COUNT(MOMENTS); k++) {
        double least = INFINITY;
        for (int attempt = 0; attempt < ATTEMPTS && least > PROMISE; attempt++) {
            least = fmin(least, overrun_of_a_budget(plan, MOMENTS[k]));
        }
        CHECK_THAT(least <= PROMISE, "a budget of %g s was passed by %g s", MOMENTS[k], least);
    }
    gridflow_plan_free(plan);
}

static int32_t as_a_catalogue_run(gridflow_solver *solver, void *plan) {
    const gridflow_plan *plans[] = {plan};
    OK(gridflow_plan_run_catalogue(solver, plans, 1, orders, stock, MOST_CELLS, 60, NULL, NULL));
    OK(gridflow_solver_select_plan(solver, 0));
    return gridflow_solver_status(solver);
}

/* Its own supplier is too slow for the first weeks, and a further one too small. */
static gridflow_plan *plan_with_best_effort(void) {
    gridflow_plan *plan = plan_with_order_rules();
    int64_t row;
    OK(gridflow_plan_set_best_effort(plan, 1));
    OK(gridflow_plan_add_supplier(plan, &row));
    set_field(plan, 0, GRIDFLOW_FIELD_LEAD_TIME, 5);
    set_field(plan, row, GRIDFLOW_FIELD_CAPACITY, 60);
    set_field(plan, row, GRIDFLOW_FIELD_ORDER_MULTIPLE, 11);
    set_field(plan, 3, GRIDFLOW_FIELD_SAFETY_STOCK, 40);
    return plan;
}

static void plans_stop_in_time(const char *name, gridflow_plan *plan) {
    it_always_stops_in_time(name, as_a_plan, plan);
    gridflow_plan_free(plan);
}

static void *cancel_from_a_thread(void *unused) {
    usleep(20000);
    OK(gridflow_cancel_token_cancel(token));
    return unused;
}

static void another_thread_stops_a_catalogue(void) {
    gridflow_plan *plan = plan_with_order_rules();
    gridflow_solver *solver = new_solver();
    pthread_t thread;
    it_stops_in_time("a catalogue", as_a_catalogue, plan, GRIDFLOW_CANCELLED, 0.05);
    it_stops_in_time("a catalogue with a budget", as_a_catalogue_run, plan, GRIDFLOW_CANCELLED, 0.05);
    OK(gridflow_cancel_token_reset(token));
    OK(gridflow_solver_set_cancel_token(solver, token));
    OK(pthread_create(&thread, NULL, cancel_from_a_thread, NULL));
    EQUAL(as_a_catalogue(solver, plan), GRIDFLOW_CANCELLED);
    OK(pthread_join(thread, NULL));
    gridflow_solver_free(solver);
    gridflow_plan_free(plan);
}

int main(void) {
    if (SLOWDOWN > 1) printf("skipped the promise of 50 ms: under emulation, %g s is allowed\n", PROMISE);
    OK(gridflow_cancel_token_new(&token));
    touch(orders, sizeof orders);
    touch(stock, sizeof stock);
    grids_stop_in_time("a long open grid", plainly, open_chain(1, 1000000, 1));
    grids_stop_in_time("a long tight grid", plainly, tight_chain(1, 1000000, 1));
    grids_stop_in_time("a long chain", plainly, tight_chain(3, 20000, 1));
    grids_stop_in_time("a square grid", plainly, tight_chain(299, 300, 1));
    grids_stop_in_time("huge quantities", plainly, tight_chain(4, 60, 1000000000));
    grids_stop_in_time("zones", on_two_threads, tight_chain(5, 40, 1));
    grids_stop_in_time("branching", on_two_threads, tight_chain(BRANCHING_STAGES, 40, 1));
    grids_stop_in_time("the paper's method", by_the_paper, tight_chain(4, 30, 1));
    grids_stop_in_time("a slow oracle, open", with_a_slow_oracle, open_chain(1, 300, 1));
    grids_stop_in_time("a slowing oracle", with_a_slowing_oracle, open_chain(1, 300, 1));
    grids_stop_in_time("a slow oracle, tight", with_a_slow_oracle, tight_chain(3, 30, 1));
    plans_stop_in_time("a long plan", tight_plan(2, MOST_CELLS / 2));
    plans_stop_in_time("order rules", plan_with_order_rules());
    plans_stop_in_time("best effort", plan_with_best_effort());
    another_thread_stops_a_catalogue();
    a_catalogue_keeps_its_budget();
    gridflow_cancel_token_free(token);
    return overruns;
}
