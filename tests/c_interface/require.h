/* What the tests of the manual's code share. They print only failures. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(condition) require(condition, #condition, __LINE__)

static void require(int holds, const char *condition, int line) {
    if (holds) return;
    printf("line %d: %s\n", line, condition);
    exit(EXIT_FAILURE);
}

static int agree(double a, double b) { return a == b || fabs(a - b) < 1e-7; }
