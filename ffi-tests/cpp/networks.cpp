// Tests of networks in gridflow.hpp.
#include "support.hpp"

// A program that has these common names of its own still compiles beside `using namespace gridflow`.
struct Item {};
struct Resource {};
struct Usage {};
struct Load {};
struct Part {};
static_assert(std::is_empty_v<Item> && std::is_empty_v<Resource> && std::is_empty_v<Usage> && std::is_empty_v<Load> &&
              std::is_empty_v<Part>);
static_assert(!std::is_copy_constructible_v<Network> && std::is_nothrow_move_constructible_v<Network>);

namespace {

using Rows = std::vector<Quantities>;
using Numbers = std::vector<int64_t>;

constexpr int64_t table = 0, screw = 1, leg = 2;
constexpr int64_t machine = 0, truck = 1;
constexpr int64_t bought_row = 1;

/// Tables are made of four legs on a machine, or bought at 100. Legs come by truck. Screws share nothing, and cost 15.
/// One lot of five tables costs 3 to hold and 2 in overtime, and its legs cost 50 + 7 + 3 * 2, which makes 68.
/// Each table that is made a period later adds 3 in holding, and they save only 2 in all. So the optimum is 83.
Network workshop() {
    Plan tables(1, 3), legs(1, 3);
    tables.set(0, Field::demand, {0, 2, 3});
    tables.set(0, Field::order_multiple, 1);
    tables.set(tables.add_supplier(), Field::unit_cost, 100);
    legs.set(0, Field::setup_cost, 50);

    Network network(3);
    CHECK(network.add_item(tables) == table);
    CHECK(network.add_item(small_plan()) == screw);
    CHECK(network.add_item(legs) == leg);
    CHECK(network.add_resource() == machine);
    CHECK(network.add_resource() == truck);
    network.set_usage(table, leg, 4);
    network.set_load(table, machine, 1, 2);
    network.set_resource(machine, Field::capacity, 10);
    network.set_resource(machine, Field::overtime_cost, 2);
    network.set_load(leg, truck, 0, 1);
    network.set_resource(truck, Field::setup_cost, {9, 7, 8});
    network.set_resource(truck, Field::vehicle_size, 8);
    network.set_resource(truck, Field::vehicle_cost, 2);
    return network;
}

/// Two tables are made and three bought, at 300 + 50 + 7 + 2, and the screws are ordered at once, at 6 + 11.
std::vector<NetworkItem> dear_orders() {
    std::vector<NetworkItem> items(3);
    items[table].orders = {{0, 2, 0}, {0, 0, 3}};
    items[screw].orders = {{9, 0, 0}};
    items[leg].orders = {{0, 8, 0}};
    return items;
}
constexpr double dear_cost = 376;

/// Eight items crowd one machine, so that the search goes on after its first orders.
Network crowded() {
    Network network(12);
    network.set_resource(network.add_resource(), Field::capacity, 480);
    for (int item = 0; item < 8; item++) {
        Quantities demand;
        for (int period = 0; period < 12; period++) demand.push_back((period * period * 37 + item * 11) % 83);
        Plan plan(1, 12);
        plan.set(0, Field::demand, demand);
        plan.set(0, Field::setup_cost, 500);
        network.set_load(network.add_item(plan), machine, 5, 1);
    }
    return network;
}

void a_solution_is_read_by_item_resource_and_part() {
    NetworkSolution best = Solver().solve(workshop());
    CHECK(best.has_flow && best.objective == 83 && best.bound <= 83 && !best.conflict && !best.start_ignored);
    CHECK(best.items.size() == 3 && best.resources.size() == 2);
    CHECK(best.items[table].orders == Rows{{0, 5, 0}, {0, 0, 0}} && best.items[table].stock == Quantities{0, 3, 0});
    CHECK(best.items[screw].orders == Rows{{5, 0, 4}} && best.items[screw].stock == Quantities{3, 0, 0});
    CHECK(best.items[leg].orders == Rows{{0, 20, 0}} && best.items[leg].exceptions.empty());
    CHECK(best.items[table].costs.holding == 3 && best.items[leg].costs.setups == 50);

    CHECK(best.resources[machine].load == Quantities{0, 11, 0});
    CHECK(best.resources[machine].overtime == Quantities{0, 1, 0});
    CHECK(best.resources[machine].overtime_cost == Quantities{0, 2, 0});
    CHECK(best.resources[truck].setup_cost == Quantities{0, 7, 0});
    CHECK(best.resources[truck].vehicle_cost == Quantities{0, 6, 0});

    CHECK(best.parts.size() == 2 && best.parts[0].items == Numbers{table, leg} && best.parts[0].cost == 68);
    CHECK(best.parts[1].items == Numbers{screw} && best.parts[1].status == Status::optimal);
    CHECK(best.parts[1].cost == 15 && std::abs(best.parts[1].bound - 15) < 1e-7);
}

void an_hour_is_worth_the_overtime_that_it_saves() {
    Plan plan(1, 1);
    plan.set(0, Field::demand, 10);
    Network network(1);
    network.set_resource(network.add_resource(), Field::capacity, 12);
    network.set_resource(machine, Field::overtime_cost, 3);
    network.set_load(network.add_item(plan), machine, 0, 1);
    network.set_load(network.add_item(plan), machine, 0, 1);
    CHECK(std::abs(Solver().solve(network).resources.at(machine).price.at(0) - 3) < 0.1);
}

void what_is_set_can_be_read_back() {
    Network network = workshop();
    network.set_usage(table, bought_row, screw, 6);
    network.set_load(table, bought_row, truck, 3, 5);
    network.set_best_effort(true);
    network.set_lookahead(2);
    CHECK(network.periods() == 3 && network.items() == 3 && network.resources() == 2 && network.rows() == 4);
    CHECK(network.best_effort() && network.lookahead() == 2);
    CHECK(network.resource_values(truck, Field::setup_cost) == Quantities{9, 7, 8});
    CHECK(network.usages(table).size() == 1 && network.usages(table)[0].component == leg);
    CHECK(network.usages(table, bought_row).at(0).quantity == 6 && network.usages(leg).empty());
    auto [resource, setup, unit] = network.loads(table, bought_row).at(0);
    CHECK(resource == truck && setup == 3 && unit == 5 && network.loads(screw).empty());
    CHECK(network.parts() == Numbers{0, 0, 0} && workshop().parts() == Numbers{0, 1, 0});
}

void copies_outlive_their_network_and_change_apart() {
    Plan tables = workshop().copy_item(table);
    CHECK(tables.rows() == 2 && tables.values(0, Field::demand) == Quantities{0, 2, 3});

    Network network = workshop();
    Network variant = network.copy();
    variant.set_resource(machine, Field::overtime_cost, 0);
    CHECK(Solver().solve(variant).objective == 81 && Solver().solve(network).objective == 83);
}

void own_orders_are_priced() {
    Solver solver;
    Network network = workshop();
    NetworkSolution best = solver.solve(network);
    PricedNetwork priced = solver.price(network, dear_orders());
    CHECK(priced.cost == dear_cost && priced.items[table].costs.purchases == 300);
    CHECK(priced.items[screw].stock == Quantities{7, 4, 0} && priced.resources[machine].load == Quantities{0, 5, 0});
    CHECK(solver.price(network, {0, 2, 0, 0, 0, 3, 9, 0, 0, 0, 8, 0}).cost == dear_cost);
    CHECK(solver.price(network, best.items).cost == best.objective);

    best.items[leg].orders[0][1] = 19;
    CHECK_FAILS(Code::violation, solver.price(network, best.items));
}

void a_start_survives_a_cancelled_solve() {
    Network network = workshop();
    Solver solver;
    NetworkSolution best = solver.solve(network);
    CancelToken token;
    token.cancel();
    solver.set_cancel_token(token);
    NetworkSolution none = solver.solve(network);
    CHECK(none.status == Status::cancelled && none.items.empty() && none.resources.empty() && none.parts.empty());

    solver.set_start(network, dear_orders());
    CHECK(solver.solve(network).objective == dear_cost);
    solver.set_start(network, {0, 2, 0, 0, 0, 3, 9, 0, 0, 0, 8, 0});
    CHECK(solver.solve(network).objective == dear_cost);
    solver.set_start(network, best);
    CHECK(solver.solve(network).objective == 83);

    solver.set_start(network, best);
    solver.set_start(network, none);
    CHECK(!solver.solve(network).has_flow);
    solver.set_start(network, Quantities(12));
    CHECK(solver.solve(network).start_ignored);
}

void orders_of_the_wrong_shape_are_refused() {
    Solver solver;
    Network network = workshop();
    CHECK_FAILS(Code::length, solver.price(network, Quantities(13)));
    CHECK_FAILS(Code::length, solver.set_start(network, Quantities(11)));
    CHECK_FAILS(Code::length, solver.price(network, std::vector<NetworkItem>(2)));

    // These orders have the right number of values in all.
    std::vector<NetworkItem> items = dear_orders();
    std::swap(items[table], items[leg]);
    CHECK(contains(thrown<Error>([&] { solver.set_start(network, items); }).what(), "rows in the orders of item 0"));
    items = dear_orders();
    items[table].orders = {{0, 2}, {0, 0, 0, 3}};
    CHECK(contains(thrown<Error>([&] { solver.price(network, items); }).what(), "periods in the orders of item 0"));
}

void a_conflict_names_its_item_or_resource() {
    Network network(3);
    network.add_resource();
    int64_t press = network.add_resource();
    network.set_resource(press, Field::capacity, 5);
    network.set_load(network.add_item(small_plan()), press, 0, 1);
    network.set_load(network.add_item(small_plan()), press, 0, 1.25);
    NetworkSolution overloaded = Solver().solve(network);
    CHECK(overloaded.status == Status::infeasible && overloaded.items.empty());
    CHECK(overloaded.conflict.value().rule == Rule::resource && overloaded.conflict->resource == press);
    CHECK(overloaded.conflict->period == 1 && overloaded.conflict->shortfall == 5 * 2.25 - 10);

    network = workshop();
    int64_t late = network.add_item(small_plan(1));
    NetworkConflict conflict = Solver().solve(network).conflict.value();
    CHECK(conflict.item == late && !conflict.resource && conflict.period == 0 && conflict.rule == Rule::lead_time);
}

void best_effort_gives_each_item_its_exceptions() {
    Solver solver;
    Network network = workshop();
    int64_t late = network.add_item(small_plan(2));
    network.set_best_effort(true);
    NetworkSolution best = solver.solve(network);
    CHECK(best.items.at(table).exceptions.empty() && best.items.at(std::size_t(late)).exceptions.size() == 1);
    PlanException missed = best.items.back().exceptions[0];
    CHECK(missed.stage == late && missed.first_period == 0 && missed.last_period == 1 && missed.amount == 5);

    best.items[screw].orders = {{5, 0, 0}};
    PricedNetwork priced = solver.price(network, best.items);
    CHECK(priced.items[screw].exceptions.at(0).amount == 4 && priced.items.back().exceptions.size() == 1);
}

void a_lookahead_orders_for_later_periods() {
    Plan plan(1, 2);
    plan.set(0, Field::demand, 1);
    plan.set(0, Field::setup_cost, 100);
    Network network(2);
    network.add_item(plan);
    network.set_lookahead(3);
    CHECK(Solver().solve(network).items.at(0).orders == Rows{{5, 0}});
}

void a_callback_cancels_or_throws() {
    Solver solver;
    Network network = crowded();
    CHECK(solver.solve(network, [](Progress) { return false; }).status == Status::cancelled);
    CHECK(thrown<Foreign>([&] { solver.solve(network, [](Progress) -> bool { throw Foreign{7}; }); }).number == 7);
    auto changes_the_network = [&](Progress) { return network.add_resource() > 0; };
    CHECK_FAILS(Code::busy, solver.solve(network, changes_the_network));
    CHECK(solver.solve(workshop()).objective == 83);
}

void bad_input_throws() {
    Network network = workshop();
    CHECK_FAILS(Code::value, Network(0));
    CHECK_FAILS(Code::value, Plan(0, 3));
    CHECK_FAILS(Code::value, network.add_item(Plan(2, 3)));
    CHECK_FAILS(Code::value, network.set_resource(machine, Field::demand, 1));
    CHECK_FAILS(Code::length, network.set_resource(machine, Field::capacity, {}));
    CHECK_FAILS(Code::outside, network.set_usage(leg, bought_row, screw, 1));
    CHECK_FAILS(Code::outside, network.usages(3));
    CHECK_FAILS(Code::outside, network.loads(leg, bought_row));
    CHECK_FAILS(Code::outside, (void)network.copy_item(-1));
    CHECK(contains(thrown<Error>([&] { network.set_load(table, 5, 1, 1); }).what(), "resource 5"));

    network.set_usage(leg, table, 1);
    CHECK(contains(thrown<Error>([&] { Solver().solve(network); }).what(), "cycle"));

    Network owner = std::move(network);
    CHECK_FAILS(Code::null, Solver().solve(network));
    CHECK_FAILS(Code::null, Solver().price(network, dear_orders()));
}

void a_network_with_no_items_costs_nothing() {
    Network network(3);
    NetworkSolution best = Solver().solve(network);
    CHECK(best.status == Status::optimal && best.objective == 0 && best.items.empty() && best.parts.empty());
    CHECK(Solver().price(network, best.items).cost == 0);
}

} // namespace

int main() {
    RUN(a_solution_is_read_by_item_resource_and_part);
    RUN(an_hour_is_worth_the_overtime_that_it_saves);
    RUN(what_is_set_can_be_read_back);
    RUN(copies_outlive_their_network_and_change_apart);
    RUN(own_orders_are_priced);
    RUN(a_start_survives_a_cancelled_solve);
    RUN(orders_of_the_wrong_shape_are_refused);
    RUN(a_conflict_names_its_item_or_resource);
    RUN(best_effort_gives_each_item_its_exceptions);
    RUN(a_lookahead_orders_for_later_periods);
    RUN(a_callback_cancels_or_throws);
    RUN(bad_input_throws);
    RUN(a_network_with_no_items_costs_nothing);
    return failures == 0 ? 0 : 1;
}
