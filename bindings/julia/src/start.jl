# Reads a start in the forms that a solve returns, and gives it to the library. An empty vector is no start.

const NO_FLOW = Int64[]

# A solve that fails leaves its start behind, so every solve sets its own, even if that is none.
function set_start(solver::Solver, start::Vector)
    if !isempty(start)
        solver.may_hold_start = true
        give_start(solver, start, length(start))
    elseif solver.may_hold_start
        withdraw_starts(solver)
    end
    return nothing
end

function give_start(solver::Solver, flow::Vector{Int64}, count::Int)
    return check(gridflow_solver_set_start(solver, flow, count), solver)
end

function give_start(solver::Solver, orders::Vector{Float64}, count::Int)
    return check(gridflow_solver_set_start_orders(solver, orders, count), solver)
end

# The library refuses a null pointer even for no values, so each withdrawal points to a spare one.
const SPARE_STARTS = (flow = zeros(Int64, 1), orders = zeros(Float64, 1))

function withdraw_starts(solver::Solver)
    give_start(solver, SPARE_STARTS.flow, 0)
    give_start(solver, SPARE_STARTS.orders, 0)
    solver.may_hold_start = false
    return nothing
end

start_flow(::Grid, ::Nothing) = NO_FLOW

function start_flow(grid::Grid, start::GridSolution)
    check_fit(start, grid, "the start")
    return start.has_flow ? start.values : NO_FLOW
end

function start_flow(grid::Grid, start)
    start isa NamedTuple && haskey(start, :flow) && return start_flow(grid, start.flow)
    if !(start isa NamedTuple && all(matrix -> matrix isa AbstractArray, start))
        throw(ArgumentError("a grid's start is a grid's result, or a flow such as (forward = matrix, down = matrix)"))
    end
    return c_flow(start, size(grid), "the start's")
end

start_orders(::Plan, ::Nothing, ::String) = Float64[]

function start_orders(plan::Plan, start, name::String)
    start isa NamedTuple && haskey(start, :orders) && return start_orders(plan, start.orders, name)
    start isa AbstractArray || throw(ArgumentError("$(name) is neither a plan's result nor a matrix of orders"))
    check_size(start, size(plan), name)
    check_finite(start, name)
    return c_array(Amount(), start, name)
end

"The start of each plan of a catalogue."
catalogue_starts(plans::Vector{Plan}, ::Nothing) = fill(Float64[], length(plans))

function catalogue_starts(plans::Vector{Plan}, starts)
    if length(starts) != length(plans)
        throw(DimensionMismatch("there are $(length(starts)) starts for $(length(plans)) plans"))
    end
    return [start_orders(plans[item], start, "the start of plan $(item)") for (item, start) in enumerate(starts)]
end

"Those starts, end to end. A plan that has none gets orders below 0, which it ignores."
function joined_starts(plans::Vector{Plan}, starts::Vector{Vector{Float64}})
    joined = Float64[]
    all(isempty, starts) && return joined
    for (plan, orders) in zip(plans, starts)
        append!(joined, isempty(orders) ? fill(-1.0, prod(size(plan))) : orders)
    end
    return joined
end
