# Items share a machine that makes `capacity` units a period. A price on its time lets each item be solved alone.
using Gridflow

function item_grid(demand)
    periods = length(demand)
    supplies = [sum(demand) zeros(Int, 1, periods - 1); -demand']
    grid = set_supplies!(Grid(2, periods), supplies)
    return set_row_linear_costs!(grid, :forward, 2; setups = 0, units = 1) # the cost of holding stock
end

function lagrangian_bound(demands, setups, capacity; rounds = 200)
    grids = item_grid.(demands)
    solver = Solver()
    solution = GridSolution(grids[1])
    prices = zeros(size(grids[1], 2))
    excess = similar(prices)
    best = -Inf
    for round in 1:rounds # nothing is allocated after the first round
        bound = -capacity * sum(prices)
        excess .= -capacity
        for (grid, setup) in zip(grids, setups)
            set_row_linear_costs!(grid, :down, 1; setups = setup, units = prices)
            solve!(solution, solver, grid)
            bound += solution.objective
            excess .+= @view solution.flow.down[1, :]
        end
        best = max(best, bound)
        prices .= max.(0, prices .+ excess ./ (10 * round))
    end
    return best
end

demands = [[2, 3, 4, 1], [3, 1, 2, 4]]
println("no orders cost less than ", lagrangian_bound(demands, [12, 9], 8))
