// The cutoff, starts, fixed setups and copies through gridflow.hpp, against the built library.
#include "support.hpp"

namespace {

using Flow = std::vector<int64_t>;
constexpr double infinity = std::numeric_limits<double>::infinity();

/// On the small grid, each period orders its own demand, at 3 * 6.
const Flow lot_for_lot{7, 4, 0, 0, 0, 0, 2, 3, 4, 0, 0, 0};

/// Its solves stop as soon as they can.
Solver cancelled_solver() {
    CancelToken token;
    token.cancel();
    Solver solver;
    solver.set_cancel_token(token);
    return solver;
}

void only_an_optimum_below_the_cutoff_is_found() {
    Solver solver;
    std::array<Plan, 1> plans{small_plan()};
    for (double cutoff : {14.0, 15.0}) {
        solver.set_cutoff(cutoff);
        Solution cut = solver.solve(small_grid(), setup_and_holding);
        CHECK(cut.status == Status::cutoff && !cut.has_flow && cut.flow.empty() && cut.bound >= cutoff);
        CHECK(contains(thrown<Error>([&] { cut[{Kind::down, 0, 0}]; }).what(), "no flow: cutoff"));
        PlanSolution planned = solver.solve(plans[0]);
        CHECK(planned.status == Status::cutoff && planned.orders.empty() && !planned.costs);
        CHECK(solver.run_catalogue(plans)[0].status == Status::cutoff);
        CatalogueItem item = solver.solve_catalogue(plans)[0];
        CHECK(item.status == Status::cutoff && item.orders.empty());
    }
    for (double cutoff : {15.5, infinity}) {
        solver.set_cutoff(cutoff);
        CHECK(solver.solve(small_grid(), setup_and_holding).objective == 15 && solver.solve(plans[0]).objective == 15);
    }
    CHECK_FAILS(Code::value, solver.set_cutoff(std::nan("")));
}

void a_stopped_solve_of_a_grid_has_its_start() {
    Grid grid = small_grid();
    Solution best = Solver().solve(grid, setup_and_holding);
    Solver solver = cancelled_solver();
    solver.set_start(grid, best);
    solver.solve_into(best, grid, setup_and_holding);
    CHECK(best.objective == 15 && !best.start_ignored);

    // The start has only two kinds, and the grid now has three.
    grid.set_bounds({Kind::backward, 1, 0}, 0, 5);
    solver.set_start(grid, lot_for_lot);
    Solution started = solver.solve(grid, setup_and_holding);
    CHECK(started.objective <= 18 && !started.start_ignored);
}

void a_stopped_solve_of_a_plan_has_its_start() {
    Plan plan = hard_plan();
    PlanSolution best = Solver().solve(plan);
    Solver solver = cancelled_solver();
    solver.set_start(plan, best);
    CHECK(solver.solve(plan).objective == best.objective);
    CHECK(solver.solve(plan).objective > best.objective);
    solver.set_start(plan, best.orders);
    CHECK(solver.solve(plan).objective == best.objective);
}

void a_start_that_breaks_a_rule_is_ignored_once() {
    Grid grid = small_grid();
    Plan plan = small_plan();
    Solver solver;
    solver.set_start(grid, Flow(12, 1));
    Solution best = solver.solve(grid, setup_and_holding);
    CHECK(best.objective == 15 && best.start_ignored && !solver.solve(grid).start_ignored);
    solver.set_start(plan, {1, 1, 1});
    PlanSolution planned = solver.solve(plan);
    CHECK(planned.objective == 15 && planned.start_ignored && !solver.solve(plan).start_ignored);
}

void a_start_can_be_withdrawn() {
    Grid grid = small_grid();
    Plan plan = small_plan();
    Solver solver;
    for (bool is_cleared : {true, false}) {
        solver.set_start(grid, Flow(12, 1));
        solver.set_start(plan, {1, 1, 1});
        if (is_cleared) {
            solver.clear_start();
        } else {
            solver.set_start(grid, Solution());
            solver.set_start(plan, PlanSolution());
        }
        CHECK(!solver.solve(grid).start_ignored && !solver.solve(plan).start_ignored);
    }
}

void a_start_of_another_shape_is_refused() {
    Solver solver;
    Solution wide = solver.solve(small_grid());
    CHECK(contains(thrown<Error>([&] { solver.set_start(Grid(3, 2), wide); }).what(), "2 x 3 values, but needs 3 x 2"));
    for (std::size_t length : {6, 13, 42}) CHECK_FAILS(Code::length, solver.set_start(small_grid(), Flow(length)));
    CHECK_FAILS(Code::length, solver.set_start(Plan(3, 1), solver.solve(small_plan())));
    CHECK_FAILS(Code::length, solver.set_start(small_plan(), {5, 4}));

    std::array<Plan, 2> plans{small_plan(), small_plan()};
    CHECK_FAILS(Code::length, solver.set_catalogue_start(plans, std::vector<Quantities>{{5, 0, 4}}));
    std::vector<Quantities> uneven{{5, 0, 4}, {9}};
    CHECK(contains(thrown<Error>([&] { solver.set_catalogue_start(plans, uneven); }).what(), "plan 1: "));
}

void each_plan_of_a_catalogue_has_its_own_start() {
    std::array<Plan, 3> plans{small_plan(1), hard_plan(), small_plan()};
    std::vector<CatalogueSolution> best = Solver().run_catalogue(plans);
    Solver solver;
    solver.set_time_limit(0);
    solver.set_catalogue_start(plans, best);
    std::vector<CatalogueSolution> started = solver.run_catalogue(plans);
    CHECK(started[1].objective == best[1].objective && !started[1].start_ignored && started[2].objective == 15);
    CHECK(solver.run_catalogue(plans)[1].objective > best[1].objective);

    solver.set_catalogue_start(plans, Solver().solve_catalogue(plans));
    CHECK(solver.solve_catalogue(plans)[1].objective == best[1].objective);
    solver.set_catalogue_start(plans, std::list<Quantities>{{}, best[1].orders, {1, 1, 1}});
    started = solver.run_catalogue(plans);
    CHECK(started[0].start_ignored && !started[1].start_ignored && started[2].start_ignored);
}

void a_copy_is_independent_and_outlives_its_original() {
    Solver solver;
    std::optional<Grid> grid = small_grid();
    Grid branch = grid->copy();
    branch.set_bounds({Kind::down, 0, 2}, 0, 0);
    CHECK(solver.solve(*grid, setup_and_holding).objective == 15);
    grid.reset();
    CHECK(solver.solve(branch, setup_and_holding).objective == 6 + 6 + 4);

    std::optional<Plan> plan = small_plan();
    Plan variant = plan->copy();
    variant.set(0, Field::capacity, {9, 9, 0});
    CHECK(solver.solve(*plan).objective == 15);
    plan.reset();
    CHECK(solver.solve(variant).orders == Quantities{2, 7, 0});

    Grid moved = std::move(branch);
    CHECK_FAILS(Code::null, (void)branch.copy());
    CHECK_FAILS(Code::null, solver.set_start(branch, lot_for_lot));
}

void a_fixed_setup_counts_in_the_objective_and_the_cutoff() {
    const Arc second_order{Kind::down, 0, 1};
    Grid grid = small_grid();
    Solver solver;
    CHECK(grid.setup_fixing(second_order) == SetupFixing::free);
    grid.set_setup_fixing(second_order, SetupFixing::open);
    grid.set_linear_cost(second_order, 2, 5);
    Solution idle = solver.solve(grid, setup_and_holding);
    CHECK(idle.objective == 15 + 2 && idle[second_order] == 0);
    CHECK(grid.copy().setup_fixing(second_order) == SetupFixing::open);

    solver.set_cutoff(15 + 2);
    CHECK(solver.solve(grid, setup_and_holding).status == Status::cutoff);
    grid.set_setup_fixing(second_order, SetupFixing::closed);
    CHECK(solver.solve(grid, setup_and_holding).objective == 15);
    CHECK_FAILS(Code::value, grid.set_setup_fixing(second_order, SetupFixing(3)));
    CHECK_FAILS(Code::outside, grid.setup_fixing({Kind::down, 0, 3}));
}

void statistics_still_unpack_into_four_names() {
    auto [labels, nodes, oracle_calls, peak_bytes] = Solver().solve(small_grid(), setup_and_holding).statistics;
    CHECK(labels >= 0 && nodes >= 0 && oracle_calls > 0 && peak_bytes > 0);
}

} // namespace

int main() {
    RUN(only_an_optimum_below_the_cutoff_is_found);
    RUN(a_stopped_solve_of_a_grid_has_its_start);
    RUN(a_stopped_solve_of_a_plan_has_its_start);
    RUN(a_start_that_breaks_a_rule_is_ignored_once);
    RUN(a_start_can_be_withdrawn);
    RUN(a_start_of_another_shape_is_refused);
    RUN(each_plan_of_a_catalogue_has_its_own_start);
    RUN(a_copy_is_independent_and_outlives_its_original);
    RUN(a_fixed_setup_counts_in_the_objective_and_the_cutoff);
    RUN(statistics_still_unpack_into_four_names);
    return failures != 0;
}
