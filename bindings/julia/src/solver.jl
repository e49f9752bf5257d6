# A solver's settings, and the calls that solve or price.

function set_cancel_token(solver::Solver, token::Union{CancelToken,Nothing})
    return gridflow_solver_set_cancel_token(solver, token === nothing ? C_NULL : token)
end

set_method(solver::Solver, method::Symbol) = gridflow_solver_set_method(solver, look_up(METHODS, method))

set_cutoff(solver::Solver, cost::Union{Real,Nothing}) = gridflow_solver_set_cutoff(solver, something(cost, Inf))

const SETTERS = (
    time_limit = gridflow_solver_set_time_limit,
    memory_limit = gridflow_solver_set_memory_limit,
    gap = gridflow_solver_set_gap,
    threads = gridflow_solver_set_threads,
    method = set_method,
    cancel_token = set_cancel_token,
    cutoff = set_cutoff,
)

"""
    set!(solver; time_limit, memory_limit, gap, threads, method, cancel_token, cutoff)

Changes the settings that are given. The limits are in seconds and bytes, the method is `:automatic` or
`:paper`, and a `cancel_token` of `nothing` stops watching one. Solves look only for what costs less than the
`cutoff`, which `Inf` or `nothing` lifts.
"""
function set!(solver::Solver; settings...)
    for (setting, value) in settings
        setter = look_up(SETTERS, setting)
        check(setter(solver, value), solver)
    end
    return solver
end

"Stops every solve that watches the token."
cancel!(token::CancelToken) = check(gridflow_cancel_token_cancel(token))

"Lets later solves run again."
reset!(token::CancelToken) = check(gridflow_cancel_token_reset(token))

"Whether the token is set."
is_cancelled(token::CancelToken) = gridflow_cancel_token_is_cancelled(token) != 0

"""
    solve(solver, grid; oracle, progress, start)
    solve(oracle, solver, grid; progress, start)
    solve(solver, plan; progress, start)

Finds the cheapest flow or orders. `oracle(arc, flow)` prices the arcs that have no built-in cost, which are
free without it. `progress(seconds, best, bound)` stops the solve by returning `false`. `start` is an earlier
result, or a flow or orders in the form that a result has them. The solve returns nothing dearer.
"""
function solve(solver::Solver, grid::Grid; oracle = nothing, progress = nothing, start = nothing)
    set_start(solver, start_flow(grid, start))
    buffer = zeros(Int64, gridflow_grid_flow_length(grid))
    with_callbacks(solver; oracle = oracle, progress = progress) do user_data
        return gridflow_solve(solver, grid, oracle_entry(oracle), user_data, buffer, length(buffer))
    end
    details = (
        flow = has_flow(solver) ? split_by_kind(buffer, size(grid)...) : nothing,
        cut = read_cut(solver, size(grid)...),
        unbounded_arc = read_unbounded_arc(solver),
    )
    return merge(read_outcome(solver), details)
end

function solve(oracle, solver::Solver, grid::Grid; progress = nothing, start = nothing)
    return solve(solver, grid; oracle = oracle, progress = progress, start = start)
end

function solve(solver::Solver, plan::Plan; progress = nothing, start = nothing)
    set_start(solver, start_orders(plan, start, "the start"))
    orders = zeros(Float64, prod(size(plan)))
    stock = zeros(Float64, prod(size(plan)))
    with_callbacks(solver; progress = progress) do user_data
        return gridflow_plan_solve(solver, plan, orders, stock, length(orders))
    end
    return read_plan_result(solver, size(plan), orders, stock)
end

"""
    price(solver, grid, flow; oracle)
    price(solver, plan, orders)

Checks the caller's own flow and gives its cost, or checks their orders and gives their
`(stock, costs, exceptions)`. Each has the form that `solve` gives. A kind that the flow leaves out is 0.
"""
function price(solver::Solver, grid::Grid, flow::NamedTuple; oracle = nothing)
    planes = c_flow(flow, size(grid)...)
    cost = Ref{Float64}(0.0)
    with_callbacks(solver; oracle = oracle) do user_data
        return gridflow_price_flow(solver, grid, oracle_entry(oracle), user_data, planes, length(planes), cost)
    end
    return cost[]
end

function price(solver::Solver, plan::Plan, orders::AbstractMatrix)
    check_size(orders, size(plan))
    stock = zeros(Float64, length(orders))
    parts = zeros(Float64, GRIDFLOW_COST_COUNT)
    code = gridflow_plan_price(solver, plan, c_array(Float64, orders), stock, length(stock), parts, length(parts))
    check(code, solver)
    return (
        stock = julia_matrix(stock, size(plan)...),
        costs = named(COSTS, parts),
        exceptions = read_exceptions(solver, GRIDFLOW_ORDERS_PRICED),
    )
end
