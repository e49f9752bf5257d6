# Copies what a solver can tell of a network. `which` is `GRIDFLOW_ORDERS_SOLVED` or `GRIDFLOW_ORDERS_PRICED`.

"""
The result of a network's solve. `items`, `resources` and `parts` are `nothing` where the solve has no orders.

- `items[item]` has `orders[row, period]`, `stock[period]`, `costs` and `exceptions`.
- `resources[resource]` has `load`, `overtime`, `setup_cost`, `vehicle_cost`, `overtime_cost` and `price`, by period.
- `parts[part]` has `items`, `status`, `cost` and `bound`.
- `conflict` has `item`, `resource`, `period`, `rule` and `shortfall`.
"""
struct NetworkSolution
    status::Symbol
    objective::Float64
    bound::Float64
    statistics::NamedTuple
    explanation::String
    items::Union{Nothing,Vector{<:NamedTuple}}
    resources::Union{Nothing,Vector{<:NamedTuple}}
    parts::Union{Nothing,Vector{<:NamedTuple}}
    conflict::Union{Nothing,NamedTuple}
end

"What a caller's own orders for a network lead to: their `cost`, and `items` and `resources` as a solve gives them."
struct PricedNetwork
    cost::Float64
    items::Vector{<:NamedTuple}
    resources::Vector{<:NamedTuple}
end

Base.broadcastable(result::Union{NetworkSolution,PricedNetwork}) = Ref(result)

const ItemException = NamedTuple{(:item, :periods, :kind, :amount, :sentence),
                                 Tuple{Int64,UnitRange{Int64},Symbol,Float64,String}}

"Gives a list of exceptions for each item."
function read_item_exceptions(solver::Solver, network::Network, which::Integer)
    lists = [ItemException[] for _ in 1:count_items(network)]
    for missed in read_exceptions(solver, which)
        item = missed.stage
        push!(lists[item], ItemException((item, missed.periods, missed.kind, missed.amount, missed.sentence)))
    end
    return lists
end

function read_item_costs(solver::Solver, which::Integer, item::Integer)
    costs = zeros(Float64, GRIDFLOW_COST_COUNT)
    check(gridflow_solver_item_costs(solver, which, from_0(item), costs, length(costs)))
    return named(COSTS, costs)
end

"`orders` and `stock` are indexed `[period, row]`, as the library has them."
function read_items(solver::Solver, network::Network, which::Integer, orders::Matrix{Float64}, stock::Matrix{Float64})
    exceptions = read_item_exceptions(solver, network, which)
    return map(1:count_items(network)) do item
        rows = item_rows(network, item)
        return (
            orders = permutedims(orders[:, rows]),
            stock = stock[:, first(rows)],
            costs = read_item_costs(solver, which, item),
            exceptions = exceptions[item],
        )
    end
end

function read_use(solver::Solver, network::Network, which::Integer, resource::Integer, figure::Integer)
    found = zeros(Float64, get_periods(network))
    check(gridflow_solver_resource_use(solver, which, from_0(resource), figure, found, length(found)))
    return found
end

function read_resources(solver::Solver, network::Network, which::Integer)
    return map(1:count_resources(network)) do resource
        return map(figure -> read_use(solver, network, which, resource, figure), USES)
    end
end

function read_part(solver::Solver, items::Vector{Int})
    status = Ref{Int32}(0)
    cost = Ref{Float64}(0.0)
    bound = Ref{Float64}(0.0)
    check(gridflow_solver_part_result(solver, from_0(first(items)), status, cost, bound))
    return (items = items, status = name_of(STATUSES, status[]), cost = cost[], bound = bound[])
end

function read_parts(solver::Solver, network::Network)
    part_of = get_parts(network)
    members = [Int[] for _ in 1:maximum(part_of; init = 0)]
    for (item, part) in enumerate(part_of)
        push!(members[part], item)
    end
    return [read_part(solver, items) for items in members]
end

function read_network_conflict(solver::Solver)
    found = read_conflict(solver)
    found === nothing && return nothing
    resource = gridflow_solver_conflict_resource(solver) + 1
    return (
        item = found.stage > 0 ? found.stage : nothing,
        resource = resource > 0 ? resource : nothing,
        period = found.period,
        rule = found.rule,
        shortfall = found.shortfall,
    )
end

function read_network_solution(solver::Solver, network::Network, orders::Matrix{Float64}, stock::Matrix{Float64})
    outcome = read_outcome(solver)
    return NetworkSolution(
        outcome.status,
        outcome.objective,
        outcome.bound,
        outcome.statistics,
        outcome.explanation,
        has_flow(solver) ? read_items(solver, network, GRIDFLOW_ORDERS_SOLVED, orders, stock) : nothing,
        has_flow(solver) ? read_resources(solver, network, GRIDFLOW_ORDERS_SOLVED) : nothing,
        has_flow(solver) ? read_parts(solver, network) : nothing,
        read_network_conflict(solver),
    )
end
