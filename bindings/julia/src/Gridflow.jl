"""
The provably cheapest flow on a grid with concave arc costs, and lot-sizing plans for one item or a network of many.

Every index counts from 1. Matrices are indexed `[row, column]` or `[row, period]`.
Each function makes the C call of a like name, and gridflow.h states its rules.
"""
module Gridflow

import Libdl

export Grid, GridSolution, Plan, Solver, CancelToken, GridflowError, UNLIMITED
export set_supplies!, set_bounds!, set_order_rules!, set_setup_fixing!, set_row_bounds!, set_row_linear_costs!
export set_linear_cost!, set_tiered_cost!, set_power_cost!, set_piecewise_cost!
export set_oracle_cost!, set_oracle_breaks!, set_oracle_shapeless!
export get_supplies, get_bounds, get_order_rules, get_setup_fixing, get_cost, get_complexity
export set!, set_price_breaks!, add_supplier!, set_best_effort!, set_lookahead!
export get_field, get_price_breaks, get_stages, get_lookahead, is_best_effort
export solve, solve!, solve_catalogue, last_catalogue, price, cancel!, reset!, is_cancelled
# An exported name can clash with another package's, so the getters that only networks have are not exported.
export Network, add_item!, add_resource!, set_usage!, set_load!

include("constants.jl")
include("library.jl")
include("calls.jl")
include("names.jl")
include("messages.jl")
include("numbers.jl")
include("arrays.jl")
include("callbacks.jl")
include("handles.jl")
include("claim.jl")
include("grid.jl")
include("rows.jl")
include("plan.jl")
include("network.jl")
include("grid_solution.jl")
include("results.jl")
include("start.jl")
include("solver.jl")
include("solve_grid.jl")
include("solve_plan.jl")
include("catalogue.jl")
include("network_results.jl")
include("solve_network.jl")
include("show.jl")

end
