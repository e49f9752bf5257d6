// What the tests of gridflow.hpp share. Expected values are worked out by hand from the header's rules.
#pragma once

#include <gridflow.hpp>

#include <array>
#include <cmath>
#include <iostream>
#include <list>

using namespace gridflow;
using Quantities = std::vector<double>;

#define CHECK(...) \
    if (!(__VA_ARGS__)) throw std::logic_error("line " + std::to_string(__LINE__) + ": " #__VA_ARGS__)
#define CHECK_FAILS(expected, ...) CHECK(thrown<Error>([&] { __VA_ARGS__; }).code() == expected)
#define RUN(test) run(#test, test)

inline int failures = 0;

inline void run(const char *test_name, void (*test)()) {
    try {
        test();
        std::cout << "ok   " << test_name << '\n';
    } catch (const std::exception &exception) {
        std::cout << "FAIL " << test_name << ": " << exception.what() << '\n';
        failures++;
    }
}

/// Not a std::exception, so only a `catch (...)` can carry it.
struct Foreign {
    int number;
};

template <class Exception, class Body> Exception thrown(Body body) {
    try {
        body();
    } catch (const Exception &exception) {
        return exception;
    }
    throw std::logic_error("nothing was thrown");
}

inline bool contains(const std::string &text, const char *part) { return text.find(part) != std::string::npos; }

inline Grid small_grid() {
    Grid grid(2, 3);
    grid.set_supplies({9, 0, 0, -2, -3, -4});
    return grid;
}

/// On the small grid, the best orders are 5, 0 and 4, at 2 * 6 + 3.
inline double setup_and_holding(Arc arc, int64_t flow) {
    if (arc.kind == Kind::down) return flow > 0 ? 6 : 0;
    return double(arc.row * flow);
}

/// Its first flow is not proved optimal, so the progress callback runs.
inline Plan hard_plan() {
    Plan plan(3, 16);
    for (int stage = 0; stage < 3; stage++) {
        Quantities demand, capacity;
        for (int period = 0; period < 16; period++) {
            demand.push_back((period * period * 37 + stage * 11) % 83);
            capacity.push_back(300 + (period * 53 + stage * 29) % 97);
        }
        plan.set(stage, Field::demand, demand);
        plan.set(stage, Field::capacity, capacity);
        plan.set(stage, Field::setup_cost, 500);
        plan.set(stage, Field::holding_cost, 1 + stage);
    }
    return plan;
}

inline Plan small_plan(double lead_time = 0) {
    Plan plan(1, 3);
    plan.set(0, Field::demand, {2, 3, 4});
    plan.set(0, Field::setup_cost, 6);
    plan.set(0, Field::lead_time, lead_time);
    return plan;
}
