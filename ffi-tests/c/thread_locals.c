/* Workers start, and have their full stack, however much thread-local data the host has. For glibc, which takes that
   data out of each thread's stack. Link with `thread_local_data.c`, the static library, and --wrap=pthread_create;
   or define INTERPOSE to watch the shared library. */
#define _GNU_SOURCE
#include "support.h"

#if !defined __GLIBC__
int main(void) {
    SKIP("the workers' stacks", "it measures them with glibc");
    return 0;
}
#else
#include <dlfcn.h>
#include <pthread.h>

enum { FULL_STACK = 512 << 10 };

char *thread_local_data(void);

typedef int Create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

/* A solve on two threads has one worker at a time. */
static void *(*worker)(void *);
static int workers_run;

static void *measure_and_work(void *argument) {
    pthread_attr_t attributes;
    void *lowest;
    size_t size;
    OK(pthread_getattr_np(pthread_self(), &attributes));
    OK(pthread_attr_getstack(&attributes, &lowest, &size));
    OK(pthread_attr_destroy(&attributes));
    size_t room = (uintptr_t)&attributes - (uintptr_t)lowest;
    CHECK_THAT(room >= FULL_STACK, "a worker has a stack of %zu bytes", room);
    *thread_local_data() = 1;
    workers_run++;
    return worker(argument);
}

#ifdef INTERPOSE
#define WATCHED_CREATE pthread_create
#define REAL_CREATE (__extension__(Create *) dlsym(RTLD_NEXT, "pthread_create"))
#else
Create __real_pthread_create;
#define WATCHED_CREATE __wrap_pthread_create
#define REAL_CREATE __real_pthread_create
#endif

int WATCHED_CREATE(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    worker = start;
    OK(REAL_CREATE(thread, attributes, measure_and_work, argument));
    return 0;
}

static void a_catalogue_uses_its_worker(void) {
    enum { PLANS = 20, CELLS = 3 * 6 * PLANS };
    gridflow_solver *solver = new_solver();
    gridflow_plan *plan = tight_plan(3, 6);
    const gridflow_plan *plans[PLANS];
    double orders[CELLS], stock[CELLS], costs[PLANS];
    int32_t statuses[PLANS];
    for (int k = 0; k < PLANS; k++) plans[k] = plan;
    workers_run = 0;
    OK(gridflow_solver_set_threads(solver, 2));
    OK(gridflow_plan_solve_catalogue(solver, plans, PLANS, orders, stock, CELLS, statuses, costs, NULL, NULL));
    EQUAL(workers_run, 1);
    for (int k = 0; k < PLANS; k++) EQUAL(statuses[k], GRIDFLOW_OPTIMAL);
    gridflow_plan_free(plan);
    gridflow_solver_free(solver);
}

/* Only a long search has work to share. */
static void a_search_uses_its_worker(void) {
    workers_run = 0;
    for (int64_t periods = 8; workers_run == 0; periods++) {
        CHECK(periods <= 40);
        Problem problem = tight_chain(3, periods, 1);
        OK(gridflow_solver_set_threads(problem.solver, 2));
        optimum(&problem, NULL, NULL);
        free_problem(&problem);
    }
}

int main(void) {
    a_catalogue_uses_its_worker();
    a_search_uses_its_worker();
    return 0;
}
#endif
