# Solving a plan, and pricing the caller's own orders for it.

"""
    solve(solver, plan; progress, start)

Finds the cheapest orders. `progress(seconds, best, bound)` stops the solve by returning `false`. `start` is an earlier
result, or orders in the form that a result has them. The solve returns nothing dearer.
"""
function solve(solver::Solver, plan::Plan; progress = nothing, start = nothing)
    first_orders = start_orders(plan, start, "the start")
    orders = zeros(Float64, prod(size(plan)))
    stock = zeros(Float64, prod(size(plan)))
    return with_solver(solver; progress = progress) do
        set_start(solver, first_orders)
        check_callbacks(gridflow_plan_solve(solver, plan, orders, stock, length(orders)), solver)
        return read_plan_result(solver, size(plan), orders, stock)
    end
end

"""
    price(solver, plan, orders)

Checks the caller's own orders, which have the form that `solve` gives, and gives their `(stock, costs, exceptions)`.
"""
function price(solver::Solver, plan::Plan, orders::AbstractMatrix)
    check_size(orders, size(plan))
    by_rows = c_array(Amount(), orders, "`orders`")
    stock = zeros(Float64, length(orders))
    parts = zeros(Float64, GRIDFLOW_COST_COUNT)
    return with_solver(solver) do
        check(gridflow_plan_price(solver, plan, by_rows, stock, length(stock), parts, length(parts)), solver)
        return (
            stock = julia_matrix(stock, size(plan)...),
            costs = named(COSTS, parts),
            exceptions = read_exceptions(solver, GRIDFLOW_ORDERS_PRICED),
        )
    end
end
