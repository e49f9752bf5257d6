// A table takes four legs, and an order of legs costs 50. A machine of 9 hours makes the tables.
#include <gridflow.hpp>
#include <iostream>

int main() {
    using namespace gridflow;
    Plan tables(1, 3), legs(1, 3);
    tables.set(0, Field::demand, {0, 2, 3});
    legs.set(0, Field::setup_cost, 50);

    Network network(3);
    int64_t table = network.add_item(tables);
    int64_t leg = network.add_item(legs);
    int64_t machine = network.add_resource();
    network.set_usage(table, leg, 4);
    network.set_load(table, machine, 1, 2); // The machine needs 1 hour to set up, and 2 for each table.
    network.set_resource(machine, Field::capacity, 9);

    NetworkSolution best = Solver().solve(network);
    std::cout << "cost " << best.objective << '\n';
    for (int week = 0; week < 3; week++)
        std::cout << "week " << week << ": " << best.items[table].orders[0][week] << " tables, "
                  << best.items[leg].orders[0][week] << " legs, " << best.resources[machine].load[week] << " hours\n";
}
