"""Plans one item, and compares the optimum with ordering each period's need."""

import gridflow

demand = [40, 25, 0, 60, 35, 10, 80, 30]
plan = gridflow.Plan(demand=demand, opening_stock=40, lead_time=1, setup_cost=90, holding_cost=1)

solver = gridflow.Solver()
result = solver.solve_plan(plan)
print(result)

lot_for_lot = solver.price_orders(plan, [[*demand[1:], 0]])
print(f"saves {lot_for_lot.costs.total - result.objective:g} over lot for lot")

# Business goes on after these eight periods, so the orders to release are those of a plan that looks ahead.
plan.lookahead = 52
print(solver.solve_plan(plan))
