# A table takes four legs, and an order of legs costs 50. A machine of 9 hours makes the tables.
using Gridflow

network = Network(3)
table = add_item!(network, set!(Plan(1, 3), 1; demand = [0, 2, 3]))
leg = add_item!(network, set!(Plan(1, 3), 1; setup_cost = 50))
machine = add_resource!(network; capacity = 9)
set_usage!(network, table, leg, 4)
set_load!(network, table, machine; setup = 1, unit = 2)

best = solve(Solver(), network)
println("legs: ", best.items[leg].orders[1, :])
println("hours: ", best.resources[machine].load)
