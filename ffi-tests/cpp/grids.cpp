// Handles, grids and oracles through gridflow.hpp, against the built library.
#include "support.hpp"

template <class... Handles>
constexpr bool are_move_only = ((std::is_nothrow_move_constructible_v<Handles> &&
                                 std::is_nothrow_move_assignable_v<Handles> &&
                                 !std::is_copy_constructible_v<Handles> && !std::is_copy_assignable_v<Handles>) && ...);
static_assert(are_move_only<Grid, Plan, Solver, CancelToken>);
static_assert(!std::is_convertible_v<std::vector<int32_t>, View<int64_t>>);

namespace {

void a_lambda_prices_the_arcs() {
    int64_t calls = 0;
    Solver solver;
    Grid grid = small_grid();
    Solution best = solver.solve(grid, [&](Arc arc, int64_t flow) { return calls++, setup_and_holding(arc, flow); });
    CHECK(best.status == Status::optimal && best.has_flow && best.objective == 15 && std::abs(best.bound - 15) < 1e-7);
    CHECK(best.flow == std::vector<int64_t>{4, 4, 0, 3, 0, 0, 5, 0, 4, 0, 0, 0});
    CHECK(best[{Kind::down, 0, 2}] == 4 && best[{Kind::forward, 1, 0}] == 3 && best[{Kind::up, 0, 0}] == 0);
    CHECK(best.statistics.oracle_calls == calls && best.statistics.peak_bytes > 0 && !best.cut);
    CHECK_FAILS(Code::outside, best[{Kind::down, 0, 3}]);
    CHECK(solver.price(grid, {7, 4, 0, 0, 0, 0, 2, 3, 4, 0, 0, 0}, setup_and_holding) == 18);
    CHECK_FAILS(Code::violation, solver.price(grid, std::vector<int64_t>(12)));
    solver.set_method(Method::paper);
    CHECK(solver.solve(grid, setup_and_holding).objective == 15);
    CHECK(solver.solve(grid).objective == 0);
}

void what_is_set_can_be_read_back() {
    Grid grid = small_grid();
    Arc arc{Kind::down, 0, 2};
    CHECK(grid.rows() == 2 && grid.columns() == 3 && grid.flow_length() == 12 && grid.supplies()[4] == -3);
    grid.set_bounds(arc, 1, 50);
    CHECK(grid.bounds(arc).lower == 1 && grid.bounds(arc).capacity == 50);
    grid.set_order_rules(arc, 4, 2);
    CHECK(grid.order_rules(arc).minimum == 4 && grid.order_rules(arc).multiple == 2);
    grid.set_linear_cost(arc, 5, 2);
    CHECK(grid.cost(arc, 16) == 37);
    grid.set_tiered_cost(arc, 5, {0, 10}, {3, 1});
    CHECK(grid.cost(arc, 16) == 41);
    grid.set_power_cost(arc, 5, 2, 3, 0.5);
    CHECK(grid.cost(arc, 16) == 49);
    grid.set_piecewise_cost(arc, {0, 10}, {1, 7}, {3, 2});
    CHECK(grid.cost(arc, 16) == 39);
    grid.set_row_linear_costs(Kind::down, 0, std::array<double, 3>{1, 2, 3}, Quantities{4, 5, 6});
    CHECK(grid.cost(arc, 16) == 99);
    grid.set_oracle_cost(arc);
    CHECK_FAILS(Code::oracle, grid.cost(arc, 16));
    const int64_t capacities[] = {5, 6, 7, unlimited}, lowers[] = {0, 0, 0, 0, 9};
    grid.set_row_bounds(Kind::forward, all_rows, View<int64_t>::of(lowers, 4), capacities);
    CHECK(grid.bounds({Kind::forward, 1, 0}).capacity == 7);
}

void an_oracle_may_break_or_have_no_shape() {
    Grid grid = small_grid();
    Arc first{Kind::down, 0, 0};
    auto rebate_at_seven = [](Arc arc, int64_t flow) {
        return arc.kind == Kind::down && arc.column == 0 && flow == 7 ? -20 : setup_and_holding(arc, flow);
    };
    grid.set_oracle_breaks(first, {7, 8});
    CHECK(Solver().solve(grid, rebate_at_seven).objective == -20 + 5 + 2 + 6);
    grid.set_oracle_shapeless(first);
    CHECK(Solver().solve(grid, rebate_at_seven)[first] == 7);
    CHECK(grid.complexity().classification == Class::outside_paper);
}

void the_complexity_has_named_figures() {
    Grid grid = small_grid();
    grid.set_row_bounds(Kind::down, 0, {0, 0, 0}, {5, 5, 5});
    grid.set_bounds({Kind::forward, 1, 0}, 0, 2);
    Complexity found = grid.complexity();
    CHECK(found.classification == Class::polynomial && found.rows == 2 && found.columns == 3 && !found.transposed);
    CHECK(found.capacities == 2 && found.down_capacities == 1 && !found.reason.empty());
    CHECK(found.terminal_rows.at(0).has_sources && !found.terminal_rows[0].has_sinks);
    CHECK(found.terminal_rows.at(1).has_sinks && version() >= header_version);
}

void a_failed_call_throws_the_code_and_the_message() {
    Grid grid = small_grid();
    Solver solver;
    CHECK(contains(thrown<Error>([&] { grid.set_bounds({Kind::down, 0, 1}, 7, 3); }).what(), "lower bound is 7"));
    CHECK(contains(thrown<Error>([&] { small_plan(1.5); }).what(), "lead time"));
    CHECK_FAILS(Code::value, Grid(0, 3));
    CHECK_FAILS(Code::length, grid.set_supplies({}));
    CHECK_FAILS(Code::length, grid.set_tiered_cost({Kind::down, 0, 0}, 0, {0, 5}, {1}));
    CHECK_FAILS(Code::length, grid.set_piecewise_cost({Kind::down, 0, 0}, {0, 5}, {1}, {1, 1}));
    CHECK_FAILS(Code::length, solver.price(small_plan(), {9, 0}));
    CHECK_FAILS(Code::value, solver.set_gap(2));
    CHECK_FAILS(Code::value, solver.set_time_limit(-1));
    CHECK_FAILS(Code::value, solver.set_memory_limit(-1));
    grid.set_supplies({1, 0, 0, 0, 0, 0});
    Error error = thrown<Error>([&] { solver.solve(grid, {}, [](Progress) { return true; }); });
    CHECK(error.code() == Code::unbalanced && contains(error.what(), "sum"));
}

void a_handle_that_was_moved_from_is_refused() {
    Grid grid = small_grid(), other_grid = std::move(grid);
    Solver solver, other_solver;
    other_solver = std::move(solver);
    CHECK_FAILS(Code::null, grid.set_supplies({0}));
    CHECK_FAILS(Code::null, other_solver.solve(grid));
    CHECK_FAILS(Code::null, solver.solve(other_grid));
    CHECK(other_solver.solve(other_grid, setup_and_holding).objective == 15);
}

void a_reused_solution_keeps_its_memory_and_nothing_else() {
    Grid grid = small_grid();
    Solver solver;
    Solution solution = solver.solve(grid);
    const int64_t *memory = solution.flow.data();
    grid.set_bounds({Kind::down, 0, 0}, 0, 1);
    solver.solve_into(solution, grid);
    CHECK(solution.status == Status::infeasible && solution.flow.empty() && solution.cut);
    CHECK_FAILS(Code::value, solution[{Kind::down, 0, 0}]);
    grid.set_bounds({Kind::down, 0, 0}, 0, unlimited);
    solver.solve_into(solution, grid, setup_and_holding);
    CHECK(solution.objective == 15 && solution.flow.data() == memory && !solution.cut && solution.explanation.empty());
}

void an_infeasible_or_unbounded_grid_says_where() {
    Grid grid = small_grid();
    grid.set_row_bounds(Kind::down, 0, {0, 0, 0}, {3, 1, 9});
    Solution solution = Solver().solve(grid);
    Cut cut = solution.cut.value();
    CHECK(cut.shortfall == 1 && cut.vertices.size() == 2 && cut.arcs.size() == 2 && !solution.explanation.empty());
    CHECK(cut.vertices[1].row == 1 && cut.vertices[1].column == 1);
    CHECK(cut.arcs[1].kind == Kind::down && cut.arcs[1].row == 0 && cut.arcs[1].column == 1);

    grid = small_grid();
    grid.set_bounds({Kind::backward, 0, 1}, 0, unlimited);
    grid.set_linear_cost({Kind::backward, 0, 1}, 0, -1);
    Arc arc = Solver().solve(grid).unbounded_arc.value();
    CHECK((arc.kind == Kind::backward || arc.kind == Kind::forward) && arc.row == 0 && arc.column == 1);
}

void an_exception_in_the_oracle_stops_the_solve_and_is_rethrown() {
    Grid grid = small_grid();
    Solver solver;
    int calls = 0;
    Oracle fails = [&](Arc, int64_t) -> double { throw Foreign{++calls}; };
    CHECK(thrown<Foreign>([&] { solver.solve(grid, fails); }).number == 1 && calls == 1);
    Solution best = solver.solve(grid, setup_and_holding);
    CHECK(best.objective == 15);
    CHECK(thrown<Foreign>([&] { solver.price(grid, best.flow, fails); }).number == 2 && calls == 2);
}

void an_oracle_may_run_another_solver_but_not_its_own() {
    Grid grid = small_grid();
    Solver solver, other;
    auto through = [&](Solver &inner) {
        return [&](Arc arc, int64_t flow) { return inner.solve(grid).objective + setup_and_holding(arc, flow); };
    };
    CHECK(solver.solve(grid, through(other)).objective == 15);
    CHECK_FAILS(Code::busy, solver.solve(grid, through(solver)));
}

void a_solution_says_which_method_ended_its_solve() {
    Solver solver;
    Grid grid = small_grid();
    grid.set_row_linear_costs(Kind::down, 0, {6, 6, 6}, {0, 0, 0});
    grid.set_row_linear_costs(Kind::forward, 1, {0, 0}, {1, 1});
    CHECK(solver.solve(grid).ended_by == EndedBy::one_stage);
    grid.set_bounds({Kind::backward, 0, 0}, 0, 1);
    CHECK(solver.solve(grid).ended_by == EndedBy::two_rows);
    grid.set_bounds({Kind::down, 0, 0}, 0, 0);
    Solution infeasible = solver.solve(grid);
    CHECK(infeasible.status == Status::infeasible && infeasible.ended_by == EndedBy::no_search);
}

} // namespace

int main() {
    RUN(a_lambda_prices_the_arcs);
    RUN(what_is_set_can_be_read_back);
    RUN(an_oracle_may_break_or_have_no_shape);
    RUN(the_complexity_has_named_figures);
    RUN(a_failed_call_throws_the_code_and_the_message);
    RUN(a_handle_that_was_moved_from_is_refused);
    RUN(a_reused_solution_keeps_its_memory_and_nothing_else);
    RUN(an_infeasible_or_unbounded_grid_says_where);
    RUN(an_exception_in_the_oracle_stops_the_solve_and_is_rethrown);
    RUN(an_oracle_may_run_another_solver_but_not_its_own);
    RUN(a_solution_says_which_method_ended_its_solve);
    return failures != 0;
}
