# Reads a start in the forms that a solve returns, and gives it to the library. An empty vector is no start.

# A solve that fails leaves its start behind, so every solve sets its own, even if that is none.
function set_start(solver::Solver, flow::Vector{Int64})
    return check(gridflow_solver_set_start(solver, c_array(Int64, flow), length(flow)), solver)
end

function set_start(solver::Solver, orders::Vector{Float64})
    return check(gridflow_solver_set_start_orders(solver, c_array(Float64, orders), length(orders)), solver)
end

start_flow(::Grid, ::Nothing) = Int64[]

function start_flow(grid::Grid, start)
    start isa NamedTuple && haskey(start, :flow) && return start_flow(grid, start.flow)
    if !(start isa NamedTuple && all(matrix -> matrix isa AbstractArray, start))
        throw(ArgumentError("a grid's start is a grid's result, or a flow such as (forward = matrix, down = matrix)"))
    end
    for (kind, matrix) in pairs(start)
        name = "the start's $(kind) flow"
        check_size(matrix, size(grid), name)
        check_values(value -> value isa Real && isinteger(value), matrix, name, "a whole number")
    end
    return vec(c_flow(start, size(grid)...))
end

start_orders(::Plan, ::Nothing, ::String) = Float64[]

function start_orders(plan::Plan, start, name::String)
    start isa NamedTuple && haskey(start, :orders) && return start_orders(plan, start.orders, name)
    start isa AbstractArray || throw(ArgumentError("$(name) is neither a plan's result nor a matrix of orders"))
    check_size(start, size(plan), name)
    check_values(value -> value isa Real && isfinite(value), start, name, "a finite number")
    return c_array(Float64, start)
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

function check_values(is_allowed, matrix::AbstractMatrix, name::String, needed::String)
    place = findfirst(!is_allowed, matrix)
    place === nothing && return nothing
    throw(ArgumentError("$(name) has $(repr(matrix[place])) at [$(place[1]), $(place[2])], but $(needed) is needed"))
end
