# Wagner and Whitin's example of 1958, as a grid with a closure for its costs, and then as a plan.
using Gridflow

demand = [69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56]
setups = [85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114]
solver = Solver()

supplies = zeros(Int, 2, 12) # row 1 is the supplier, and row 2 the stock
supplies[1, 1] = sum(demand)
supplies[2, :] = -demand
grid = set_supplies!(Grid(2, 12), supplies)
best = solve(solver, grid) do arc, flow
    arc.kind == :down && return flow > 0 ? setups[arc.column] : 0
    return arc.row == 2 ? flow : 0
end
println(best.status, ", cost ", best.objective)
println("first order ", best.flow.down[1, 1])

plan = set!(Plan(1, 12), 1; demand = demand, setup_cost = setups, order_multiple = 25)
packs = solve(solver, plan)
println("in packs of 25: ", packs.orders[1, :])

set!(plan, 1; lead_time = 3)
express = add_supplier!(plan) # faster and dearer, but still too late for the first month
set!(plan, express; lead_time = 1, unit_cost = 5)
late = solve(solver, set_best_effort!(plan))
foreach(missed -> println(missed.sentence), late.exceptions)
