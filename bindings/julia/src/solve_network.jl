# Solving a network, and pricing the caller's own orders for it.

"""
    solve(solver, network; progress, start)

Finds legal orders for all items, and a true bound on their cost. The result is a `Gridflow.NetworkSolution`.
`progress(seconds, best, bound)` stops the solve by returning `false`. `start` takes any form that `price` takes.
"""
function solve(solver::Solver, network::Network; progress = nothing, start = nothing)
    first_orders = start_orders(network, start)
    orders = new_buffer(network)
    stock = new_buffer(network)
    return with_solver(solver; progress = progress) do
        set_start(solver, first_orders)
        check_callbacks(gridflow_network_solve(solver, network, orders, stock, prod(size(network))), solver)
        return read_network_solution(solver, network, orders, stock)
    end
end

"""
    price(solver, network, orders)

Checks the caller's own orders, and gives their `cost`, `items` and `resources`. `orders` is a result, a matrix of
`size(network)`, or a vector with an entry for each item. An entry is an item of a result, a matrix `[row, period]`,
or a vector if the item has one row.
"""
function price(solver::Solver, network::Network, orders)
    matrix = stacked_orders(network, orders, "the orders")
    by_rows = new_buffer(network)
    by_rows[:, axes(matrix, 1)] = permutedims(matrix)
    stock = new_buffer(network)
    cost = Ref{Float64}(0.0)
    return with_solver(solver) do
        check(gridflow_network_price(solver, network, by_rows, stock, length(matrix), cost), solver)
        items = read_items(solver, network, GRIDFLOW_ORDERS_PRICED, by_rows, stock)
        return PricedNetwork(cost[], items, read_resources(solver, network, GRIDFLOW_ORDERS_PRICED))
    end
end

"The buffer is indexed `[period, row]`. A spare row gives it an address where the network has no items."
function new_buffer(network::Network)
    rows, periods = size(network)
    return zeros(Float64, periods, rows + 1)
end

function start_orders(network::Network, start)
    start === nothing && return Float64[]
    start isa NetworkSolution && start.items === nothing && return Float64[]
    return vec(permutedims(stacked_orders(network, start, "the start")))
end

"Gives the orders of all items as one matrix `[row, period]`, from any form that holds them."
function stacked_orders(network::Network, orders::AbstractMatrix, name::String)
    return checked_orders(orders, size(network), name)
end

function stacked_orders(network::Network, result::Union{NetworkSolution,PricedNetwork}, name::String)
    result.items === nothing && throw(ArgumentError("the result has no orders"))
    return stacked_orders(network, result.items, name)
end

function stacked_orders(network::Network, entries::AbstractVector, name::String)
    if length(entries) != count_items(network)
        throw(DimensionMismatch("$(name) must cover $(count_items(network)) items, and not $(length(entries))"))
    end
    stacked = zeros(Float64, size(network))
    for (item, entry) in enumerate(entries)
        rows = item_rows(network, item)
        needed = (length(rows), get_periods(network))
        stacked[rows, :] = checked_orders(entry, needed, "item $(item) of $(name)")
    end
    return stacked
end

function stacked_orders(::Network, ::Any, name::String)
    throw(ArgumentError("$(name) must be a network's result, a matrix, or a vector with an entry for each item"))
end

function checked_orders(orders, needed::Tuple, name::String)
    orders isa NamedTuple && haskey(orders, :orders) && return checked_orders(orders.orders, needed, name)
    orders isa AbstractVector && return checked_orders(permutedims(orders), needed, name)
    orders isa AbstractArray || throw(ArgumentError("$(name) is neither a result nor an array of orders"))
    check_size(orders, needed, name)
    check_finite(orders, name)
    return Matrix{Float64}(orders)
end
