/* What the C tests share. A test prints nothing unless it fails or skips, so any other output is the library's. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <gridflow.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int64_t)(sizeof(array) / sizeof *(array)))

#define CHECK_THAT(condition, ...) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "%s:%d: %s: ", __FILE__, __LINE__, __func__); \
            fprintf(stderr, __VA_ARGS__); \
            fputc('\n', stderr); \
            exit(1); \
        } \
    } while (0)
#define CHECK(condition) CHECK_THAT(condition, "%s", #condition)
#define EQUAL(call, expected) \
    do { \
        double found_ = (double)(call); \
        CHECK_THAT(found_ == (double)(expected), "%s is %.17g, not %s", #call, found_, #expected); \
    } while (0)
#define OK(call) EQUAL(call, GRIDFLOW_OK)
#define MENTIONS(text, words) CHECK_THAT(strstr(text, words), "\"%s\" does not mention \"%s\"", text, words)
#define SAYS(call, words) \
    do { \
        const char *said_ = (call); \
        CHECK_THAT(strcmp(said_, words) == 0, "%s is \"%s\", not \"%s\"", #call, said_, words); \
    } while (0)
/* The array begins with these values. */
#define HAS_VALUES(array, ...) \
    do { \
        const double values_[] = {__VA_ARGS__}; \
        for (int k_ = 0; k_ < COUNT(values_); k_++) \
            CHECK_THAT((array)[k_] == values_[k_], "%s has %.17g at %d", #array, (double)(array)[k_], k_); \
    } while (0)
/* For a part of a test that this platform cannot run. */
#define SKIP(part, reason) printf("skipped %s: %s\n", part, reason)

/* A grid with a solver and room for its flow. */
typedef struct {
    gridflow_grid *grid;
    gridflow_solver *solver;
    int64_t *flow, length;
} Problem;

/* A seeded number from `low` to `high`. */
int64_t draw(uint64_t *seed, int64_t low, int64_t high);
double seconds_now(void);
void *zeroed(int64_t count, size_t size);
gridflow_solver *new_solver(void);

/* A grid as it is made, with room for flows of every kind. */
Problem blank_problem(int64_t rows, int64_t columns);
/* One stage, whose demands are met from row 0. The oracle prices every arc. */
Problem one_stage(const int64_t *demands, int64_t periods);
/* A chain with demand at every stage, in multiples of about `unit`, and built-in costs. */
Problem open_chain(int64_t stages, int64_t periods, int64_t unit);
/* From so many stages on, the solver closes a gap by branching. */
enum { BRANCHING_STAGES = 7 };
/* The same with varying capacities and storage limits, which leave such a gap. */
Problem tight_chain(int64_t stages, int64_t periods, int64_t unit);
/* Hands the arcs between rows to the oracle. */
void use_oracle(Problem *problem);
int32_t solve(Problem *problem, gridflow_cost_oracle oracle, void *user_data);
/* Solves, insists on an optimum, and returns its cost. */
double optimum(Problem *problem, gridflow_cost_oracle oracle, void *user_data);
void free_problem(Problem *problem);

/* An order costs 50, and a unit held below row 0 costs 1 a period. */
int32_t setup_and_holding(void *user_data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost);
/* Demands of 40, 10 and 60. Under `setup_and_holding` the optimum orders 50, 0 and 60. */
Problem three_periods(void);
#define THREE_PERIODS_COST 110

void set_field(gridflow_plan *plan, int64_t stage, int32_t field, double value);
/* The same three periods as a plan. */
gridflow_plan *three_period_plan(void);
/* The same with best effort, 25 on hand and a lead time of 1. It orders 25, 60 and 0, and 15 come late. */
gridflow_plan *late_plan(void);
#define LATE_PLAN_COST 100
#define LATE_PLAN_SENTENCE "stage 0, period 0: demand is late by 15"
/* A chain with demand, capacities and storage limits at every stage. */
gridflow_plan *tight_plan(int64_t stages, int64_t periods);
/* A long one with packs and vehicles, which no test has the time to prove. */
gridflow_plan *plan_with_order_rules(void);
enum { ORDER_RULES_CELLS = 4 * 200 };

#endif
