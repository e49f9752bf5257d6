/* The library's threads never run the host's code, and none outlasts a call. */
#include "support.h"

#include <pthread.h>
#include <unistd.h>
#ifdef _WIN32
#include <windows.h>

#include <tlhelp32.h>
#else
#include <dirent.h>
#include <signal.h>
#include <sys/wait.h>
#endif

static int32_t varying_setup(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    (void)user_data, (void)row;
    *cost = kind == GRIDFLOW_DOWN && flow > 0 ? (double)(500 + column * 37 % 200) : 0;
    return 0;
}

#ifdef _WIN32
static int live_threads(void) {
    HANDLE snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
    THREADENTRY32 thread = {.dwSize = sizeof thread};
    int count = 0;
    CHECK(snapshot != INVALID_HANDLE_VALUE);
    for (BOOL found = Thread32First(snapshot, &thread); found; found = Thread32Next(snapshot, &thread)) {
        count += thread.th32OwnerProcessID == GetCurrentProcessId();
    }
    CloseHandle(snapshot);
    return count;
}
#else
/* The threads of this process, or 0 where the system does not list them. */
static int live_threads(void) {
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    if (!tasks) return 0;
    for (struct dirent *task; (task = readdir(tasks));) count += task->d_name[0] != '.';
    closedir(tasks);
    return count;
}
#endif

/* More than one under an emulator that has threads of its own. */
static int threads_at_first;

/* The kernel lists a thread for a moment after it has been joined. */
static void no_new_thread_is_left(void) {
    for (int naps = 0; live_threads() > threads_at_first; naps++) {
        CHECK(naps < 1000);
        usleep(1000);
    }
}

/* The shortest chain on which the solver branches enough to share the work. */
static int64_t branching_periods(void) {
    for (int64_t periods = 6;; periods++) {
        CHECK(periods <= 24);
        Problem problem = tight_chain(BRANCHING_STAGES, periods, 1);
        use_oracle(&problem);
        optimum(&problem, varying_setup, NULL);
        int64_t nodes = gridflow_solver_statistic(problem.solver, GRIDFLOW_STATISTIC_NODES);
        free_problem(&problem);
        if (nodes >= 10) return periods;
    }
}

static Problem branching_problem(int64_t threads) {
    static int64_t periods;
    if (!periods) periods = branching_periods();
    Problem problem = tight_chain(BRANCHING_STAGES, periods, 1);
    use_oracle(&problem);
    OK(gridflow_solver_set_threads(problem.solver, threads));
    return problem;
}

typedef struct {
    pthread_t caller;
    int64_t calls;
} Witness;

static int32_t witness(void *user_data) {
    Witness *seen = user_data;
    CHECK(pthread_equal(pthread_self(), seen->caller));
    seen->calls++;
    return 0;
}

static int32_t witnessed_cost(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) {
    varying_setup(NULL, kind, row, column, flow, cost);
    return witness(user_data);
}

static int32_t witnessed_progress(void *user_data, double seconds, double best, double bound) {
    CHECK(seconds >= 0 && bound <= best);
    return witness(user_data);
}

static int32_t witnessed_count(void *user_data, int64_t done, int64_t count) {
    CHECK(done <= count);
    return witness(user_data);
}

static void callbacks_run_only_on_the_calling_thread(void) {
    Problem problem = branching_problem(2);
    Witness oracle = {pthread_self(), 0}, progress = oracle;
    OK(gridflow_solver_set_progress(problem.solver, witnessed_progress, &progress));
    optimum(&problem, witnessed_cost, &oracle);
    EQUAL(gridflow_solver_statistic(problem.solver, GRIDFLOW_STATISTIC_ORACLE_CALLS), oracle.calls);
    CHECK(oracle.calls > 0 && progress.calls > 0);
    free_problem(&problem);
}

static void a_catalogue_reports_only_on_the_calling_thread(void) {
    enum { PLANS = 20, CELLS = 3 * PLANS };
    gridflow_solver *solver = new_solver();
    gridflow_plan *plan = three_period_plan();
    const gridflow_plan *plans[PLANS];
    double orders[CELLS], stock[CELLS], costs[PLANS];
    int32_t statuses[PLANS];
    Witness seen = {pthread_self(), 0};
    for (int k = 0; k < PLANS; k++) plans[k] = plan;
    OK(gridflow_solver_set_threads(solver, 3));
    OK(gridflow_plan_solve_catalogue(solver, plans, PLANS, orders, stock, CELLS, statuses, costs, witnessed_count,
                                     &seen));
    CHECK(seen.calls > 0);
    for (int k = 0; k < PLANS; k++) EQUAL(costs[k], THREE_PERIODS_COST);
    gridflow_plan_free(plan);
    gridflow_solver_free(solver);
}

static void *solve_on_this_thread(void *problem) {
    optimum(problem, varying_setup, NULL);
    return NULL;
}

static void solvers_share_a_grid_and_nothing_else(void) {
    Problem problems[] = {branching_problem(1), branching_problem(1), branching_problem(2)};
    pthread_t threads[COUNT(problems)];
    optimum(&problems[0], varying_setup, NULL);
    for (int k = 1; k < COUNT(problems); k++) {
        gridflow_grid_free(problems[k].grid);
        problems[k].grid = problems[0].grid;
        OK(pthread_create(&threads[k], NULL, solve_on_this_thread, &problems[k]));
    }
    for (int k = 1; k < COUNT(problems); k++) {
        OK(pthread_join(threads[k], NULL));
        CHECK(memcmp(problems[k].flow, problems[0].flow, (size_t)problems[0].length * sizeof(int64_t)) == 0);
        problems[k].grid = NULL;
        free_problem(&problems[k]);
    }
    free_problem(&problems[0]);
}

#ifndef _WIN32
static void a_forked_child_reuses_its_parents_solver(void) {
    Problem problem = branching_problem(2);
    double cost = optimum(&problem, varying_setup, NULL);
    int ending;
    no_new_thread_is_left();
    pid_t child = fork();
    if (child == 0) {
        alarm(120);
        EQUAL(optimum(&problem, varying_setup, NULL), cost);
        free_problem(&problem);
        _exit(0);
    }
    CHECK(child > 0 && waitpid(child, &ending, 0) == child);
    EQUAL(ending, 0);
    free_problem(&problem);
}

enum { SIGNALS = 32 };

/* Which signals have a handler or are ignored, and which are blocked, a bit for each. */
static uint64_t signal_state(void) {
    uint64_t state = 0;
    sigset_t blocked;
    OK(pthread_sigmask(SIG_BLOCK, NULL, &blocked));
    for (int number = 1; number < SIGNALS; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_DFL) state |= (uint64_t)1 << number;
        if (sigismember(&blocked, number) == 1) state |= (uint64_t)1 << (SIGNALS + number);
    }
    return state;
}
#endif

int main(void) {
    threads_at_first = live_threads();
#ifndef _WIN32
    uint64_t signals_at_first = signal_state();
#endif
    callbacks_run_only_on_the_calling_thread();
    a_catalogue_reports_only_on_the_calling_thread();
    solvers_share_a_grid_and_nothing_else();
    no_new_thread_is_left();
#ifdef _WIN32
    SKIP("the forked child and the state of signals", "they need POSIX");
#else
    a_forked_child_reuses_its_parents_solver();
    CHECK(signal_state() == signals_at_first);
#endif
    return 0;
}
