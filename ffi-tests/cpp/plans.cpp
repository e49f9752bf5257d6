// Plans, catalogues and their callbacks through gridflow.hpp, against the built library.
#include "support.hpp"

namespace {

void an_exception_in_a_progress_callback_stops_the_solve_and_is_rethrown() {
    Solver solver;
    int calls = 0;
    auto stops = [&](Progress) -> bool { throw Foreign{++calls}; };
    CHECK(thrown<Foreign>([&] { solver.solve(hard_plan(), stops); }).number == 1);
    CHECK(calls == 1 && gridflow_solver_status(solver.get()) == GRIDFLOW_CANCELLED);
    solver.set_gap(0.2);
    CHECK(solver.solve(hard_plan()).has_flow && calls == 1);
    std::array<Plan, 1> plans{small_plan()};
    auto fails = [](int64_t, int64_t) -> bool { throw Foreign{7}; };
    CHECK(thrown<Foreign>([&] { solver.solve_catalogue(plans, fails); }).number == 7);
    CHECK(solver.solve_catalogue(plans).at(0).objective == 15);
}

void a_callback_or_a_token_cancels_a_solve() {
    Solver solver;
    Progress seen{};
    PlanSolution stopped = solver.solve(hard_plan(), [&](Progress progress) { return seen = progress, false; });
    CHECK(stopped.status == Status::cancelled && seen.seconds >= 0 && seen.bound < seen.best);
    CancelToken token;
    solver.set_cancel_token(token);
    token.cancel();
    CHECK(token.is_cancelled() && solver.solve(hard_plan()).status == Status::cancelled);
    solver.set_cancel_token(nullptr);
    CHECK(solver.solve(small_plan()).status == Status::optimal);
    token.reset();
    CHECK(!token.is_cancelled());
}

void a_plan_gives_orders_stock_and_costs() {
    Plan plan = small_plan();
    Solver solver;
    plan.set_price_breaks(0, Breaks::all_units, {0, 100}, {2, 1});
    plan.set(0, Field::vehicle_size, 5);
    plan.set(0, Field::vehicle_cost, 0.5);
    PlanSolution best = solver.solve(plan);
    Costs costs = best.costs.value();
    CHECK(best.orders == Quantities{5, 0, 4} && best.stock == Quantities{3, 0, 0} && costs.total() == best.objective);
    CHECK(costs.setups == 12 && costs.purchases == 18 && costs.vehicles == 1 && costs.holding == 3 && !costs.backlog);
    plan.set_price_breaks(0, Breaks::all_units, Quantities{}, {});
    PricedOrders own = solver.price(plan, {9, 0, 0});
    CHECK(own.stock == Quantities{7, 4, 0} && own.costs.total() == 6 + 1 + 11);
    CHECK(plan.stages() == 1 && plan.periods() == 3 && plan.values(0, Field::setup_cost) == Quantities{6, 6, 6});
}

void braces_make_a_list_whatever_their_length() {
    Plan plan = small_plan();
    plan.set(0, Field::capacity, {7});
    CHECK_FAILS(Code::length, plan.set(0, Field::capacity, {}));
    CHECK_FAILS(Code::length, plan.set(0, Field::capacity, {0, 0}));
    CHECK_FAILS(Code::length, plan.set(0, Field::capacity, Quantities{}));
    CHECK(plan.values(0, Field::capacity) == Quantities{7, 7, 7});
    plan.set(0, Field::capacity, {0});
    CHECK(plan.values(0, Field::capacity) == Quantities{0, 0, 0});
    plan.set(0, Field::capacity, {Quantities{4, 5, 6}});
    CHECK(plan.values(0, Field::capacity) == Quantities{4, 5, 6});
    CHECK_FAILS(Code::length, Solver().price(plan, {}));
    CHECK_FAILS(Code::length, Solver().price(small_grid(), {}));
    CHECK_FAILS(Code::length, small_grid().set_row_bounds(Kind::down, 0, {}, {}));
}

void an_infeasible_plan_names_its_conflict() {
    Plan plan = small_plan(2);
    plan.set(0, Field::opening_stock, 2);
    PlanSolution solution = Solver().solve(plan);
    Conflict conflict = solution.conflict.value();
    CHECK(solution.status == Status::infeasible && solution.orders.empty() && !solution.costs);
    CHECK(conflict.stage == 0 && conflict.period == 1 && conflict.rule == Rule::lead_time && conflict.shortfall == 3);
}

void one_bad_plan_does_not_stop_a_catalogue() {
    std::list<Plan> plans;
    plans.push_back(small_plan(1));
    plans.emplace_back(2, 2).set(1, Field::demand, {1, 2});
    Plan taken = std::move(plans.emplace_back(1, 5));
    plans.push_back(small_plan());
    Solver solver;
    solver.set_threads(2);
    int64_t last = 0;
    auto items = solver.solve_catalogue(plans, [&](int64_t done, int64_t count) { return last = done, count == 4; });
    CHECK(last == 4 && items.size() == 4 && items[0].status == Status::infeasible && items[0].orders.empty());
    CHECK(items[1].orders == Quantities{1, 2, 1, 2} && items[1].error == Code::ok && items[2].error == Code::null);
    CHECK(items[3].orders == Quantities{5, 0, 4} && items[3].stock == Quantities{3, 0, 0} && items[3].objective == 15);
    CHECK(solver.solve_catalogue(std::vector<Plan>{}).empty());
}

/// Only the further supplier is in time for period 1, and nothing is for period 0.
Plan supplied_plan() {
    Plan plan = small_plan(2);
    int64_t express = plan.add_supplier();
    plan.set(express, Field::lead_time, {1, 1, 2});
    plan.set(express, Field::unit_cost, 2);
    plan.set_best_effort(true);
    return plan;
}

void check_the_supplied_plan(const PlanSolution &best) {
    CHECK(best.status == Status::optimal && best.objective == 16 && std::abs(best.bound - 16) < 1e-7);
    CHECK(best.orders == Quantities{4, 0, 0, 5, 0, 0} && best.stock == Quantities{-2, 0, 0, 0, 0, 0});
    CHECK(best.costs.value().purchases == 10 && best.exceptions.size() == 1);
    CHECK(best.exceptions[0].sentence == "stage 0, period 0: demand is late by 2");
}

void a_further_supplier_has_a_row() {
    Plan plan = supplied_plan();
    CHECK(plan.stages() == 1 && plan.rows() == 2 && plan.values(1, Field::lead_time) == Quantities{1, 1, 2});
    check_the_supplied_plan(Solver().solve(plan));
    CHECK(contains(thrown<Error>([&] { plan.set(1, Field::demand, 1); }).what(), "supplier in row 1"));
    CHECK_FAILS(Code::length, Solver().price(plan, {4, 0, 0}));

    std::array<Plan, 2> plans{supplied_plan(), small_plan()};
    auto items = Solver().solve_catalogue(plans);
    CHECK(items[0].orders == Quantities{4, 0, 0, 5, 0, 0} && items[1].orders == Quantities{5, 0, 4});
}

void a_plan_looks_ahead_and_prices_its_safety_stock() {
    Plan plan(1, 2);
    plan.set(0, Field::demand, 10);
    plan.set(0, Field::setup_cost, 80);
    plan.set_lookahead(10);
    CHECK(plan.lookahead() == 10 && Solver().solve(plan).orders == Quantities{40, 0});
    CHECK_FAILS(Code::value, plan.set_lookahead(-1));

    plan.set(0, Field::safety_stock, 25);
    plan.set(0, Field::safety_cost, 2);
    CHECK(Solver().price(plan, {40, 0}).costs.backlog == 10);
}

void usage_scales_what_a_stage_draws() {
    Plan plan(2, 2);
    plan.set(1, Field::demand, {2, 3});
    plan.set(1, Field::usage, 4);
    CHECK(Solver().solve(plan).orders == Quantities{8, 12, 2, 3});
    CHECK_FAILS(Code::value, plan.set(1, Field::usage, 0));
}

void a_price_list_is_read_back() {
    Plan plan = supplied_plan();
    plan.set_price_breaks(1, Breaks::incremental, {10, 100}, {2, 1});
    auto [starts, prices] = plan.price_breaks(1, Breaks::incremental);
    CHECK(starts == Quantities{0, 100} && prices == Quantities{2, 1});
    CHECK(plan.price_breaks(1, Breaks::all_units).starts.empty());
    CHECK_FAILS(Code::outside, plan.price_breaks(2, Breaks::all_units));
}

void best_effort_prices_any_stock_and_lists_its_exceptions() {
    Plan plan = small_plan();
    Solver solver;
    plan.set(0, Field::safety_stock, {1, 0, 0});
    plan.set(0, Field::maximum_stock, 8);
    CHECK(!plan.best_effort());
    CHECK_FAILS(Code::violation, solver.price(plan, {0, 0, 20}));
    plan.set_best_effort(true);
    CHECK(plan.best_effort() && solver.price(plan, {0, 0, 20}).stock == Quantities{-2, -5, 11});

    std::vector<PlanException> missed = solver.priced_exceptions();
    CHECK(missed.size() == 3 && missed[0].stage == 0 && missed[0].first_period == 0 && missed[0].last_period == 1);
    CHECK(missed[0].kind == ExceptionKind::late_demand && missed[0].amount == 5);
    CHECK(missed[1].kind == ExceptionKind::under_safety_stock && missed[1].amount == 1);
    CHECK(missed[2].kind == ExceptionKind::over_maximum && contains(missed[2].sentence, "3 over the maximum"));
    CHECK(solver.solve(plan).exceptions.empty());
}

void a_catalogue_gives_each_plans_whole_result() {
    std::vector<Plan> plans;
    plans.push_back(supplied_plan());
    plans.push_back(small_plan(1));
    Plan taken = std::move(plans.emplace_back(1, 5));
    plans.push_back(small_plan());
    Solver solver;
    std::vector<CatalogueSolution> items = solver.run_catalogue(plans);
    check_the_supplied_plan(items.at(0));
    CHECK(items[1].status == Status::infeasible && items[1].conflict.value().shortfall == 2 && !items[1].costs);
    CHECK(contains(items[1].explanation, "2 short") && items[1].orders.empty() && items[1].message.empty());
    CHECK(items[2].error == Code::null && items[2].status == Status::unsolved && contains(items[2].message, "null"));
    CHECK(items[3].error == Code::ok && items[3].orders == Quantities{5, 0, 4} && items[3].exceptions.empty());

    CHECK(solver.run_catalogue(plans, 600).at(3).objective == 15);
    CHECK_FAILS(Code::value, solver.run_catalogue(plans, -1));
    CHECK(solver.run_catalogue(std::vector<Plan>{}).empty());
}

/// No test has the time to prove it.
Plan endless_plan() {
    Plan plan(6, 200);
    for (int stage = 0; stage < 6; stage++) {
        Quantities demand;
        for (int period = 0; period < 200; period++) demand.push_back((period * period * 37 + stage * 11) % 83);
        plan.set(stage, Field::demand, demand);
        plan.set(stage, Field::capacity, 600 - 70 * stage);
        plan.set(stage, Field::order_multiple, 3 + 2 * stage);
        plan.set(stage, Field::setup_cost, 500);
    }
    return plan;
}

void a_stopped_catalogue_keeps_the_plans_that_are_done() {
    std::array<Plan, 2> plans{supplied_plan(), endless_plan()};
    Solver solver;
    auto items = solver.run_catalogue(plans, no_budget, [](int64_t done, int64_t) { return done == 0; });
    check_the_supplied_plan(items.at(0));
    CHECK(items.at(1).status == Status::cancelled);

    items.clear();
    auto fails = [](int64_t done, int64_t) { return done == 0 ? true : throw Foreign{7}; };
    CHECK(thrown<Foreign>([&] { solver.run_catalogue_into(items, plans, no_budget, fails); }).number == 7);
    check_the_supplied_plan(items.at(0));
    CHECK(items.at(1).status == Status::cancelled);

    CHECK(solver.run_catalogue(plans, 0.1).at(1).status == Status::time_limit);
}

void released_results_keep_their_members() {
    std::array<Plan, 1> plans{small_plan()};
    auto [stock, costs] = Solver().price(plans[0], {9, 0, 0});
    auto [error, status, objective, orders, item_stock] = Solver().solve_catalogue(plans).at(0);
    CHECK(stock.size() == 3 && costs.setups == 6 && error == Code::ok && status == Status::optimal);
    PlanSolution own{{}, orders, item_stock, costs, std::nullopt};
    CHECK(objective == 15 && own.orders == Quantities{5, 0, 4} && own.exceptions.empty());
}

void a_plan_has_the_same_method_alone_and_in_a_catalogue() {
    Solver solver;
    std::array<Plan, 3> plans{small_plan(), small_plan(), small_plan(1)};
    plans[1].set(0, Field::minimum_order, 3);
    std::array<EndedBy, 3> methods{EndedBy::one_stage, EndedBy::two_rows, EndedBy::no_search};
    std::vector<CatalogueSolution> items = solver.run_catalogue(plans);
    for (std::size_t item = 0; item < plans.size(); item++) {
        CHECK(items[item].ended_by == methods[item]);
        CHECK(solver.solve(plans[item]).ended_by == methods[item]);
    }
}

} // namespace

int main() {
    RUN(an_exception_in_a_progress_callback_stops_the_solve_and_is_rethrown);
    RUN(a_callback_or_a_token_cancels_a_solve);
    RUN(a_plan_gives_orders_stock_and_costs);
    RUN(braces_make_a_list_whatever_their_length);
    RUN(an_infeasible_plan_names_its_conflict);
    RUN(one_bad_plan_does_not_stop_a_catalogue);
    RUN(a_further_supplier_has_a_row);
    RUN(a_plan_looks_ahead_and_prices_its_safety_stock);
    RUN(usage_scales_what_a_stage_draws);
    RUN(a_price_list_is_read_back);
    RUN(best_effort_prices_any_stock_and_lists_its_exceptions);
    RUN(a_catalogue_gives_each_plans_whole_result);
    RUN(a_stopped_catalogue_keeps_the_plans_that_are_done);
    RUN(released_results_keep_their_members);
    RUN(a_plan_has_the_same_method_alone_and_in_a_catalogue);
    return failures != 0;
}
