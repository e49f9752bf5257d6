// Wagner and Whitin's example of 1958, as a grid with a lambda for its costs, and then as a plan.
#include <gridflow.hpp>
#include <iostream>

int main() {
    using namespace gridflow;
    std::vector<double> demand{69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56};
    std::vector<double> setups{85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114};
    Solver solver;

    Grid grid(2, 12); // row 0 is the supplier, and row 1 the stock
    std::vector<int64_t> supplies(2 * 12);
    supplies[0] = 630;
    for (int month = 0; month < 12; month++) supplies[12 + month] = -int64_t(demand[month]);
    grid.set_supplies(supplies);
    Solution best = solver.solve(grid, [&](Arc arc, int64_t flow) {
        if (arc.kind == Kind::down) return flow > 0 ? setups[arc.column] : 0.0;
        return arc.row == 1 ? double(flow) : 0.0;
    });
    std::cout << name(best.status) << ", cost " << best.objective << '\n';
    std::cout << "first order " << best[{Kind::down, 0, 0}] << '\n';

    Plan plan(1, 12);
    plan.set(0, Field::demand, demand);
    plan.set(0, Field::setup_cost, setups);
    plan.set(0, Field::order_multiple, 25);
    std::cout << "in packs of 25:";
    for (double order : solver.solve(plan).orders) std::cout << ' ' << order;
    std::cout << '\n';

    plan.set(0, Field::lead_time, 3);
    int64_t express = plan.add_supplier(); // faster and dearer, but still too late for the first month
    plan.set(express, Field::lead_time, 1);
    plan.set(express, Field::unit_cost, 5);
    plan.set_best_effort(true);
    for (const PlanException &missed : solver.solve(plan).exceptions) std::cout << missed.sentence << '\n';
}
