# Solving many plans in one call.

"""
    solve_catalogue(solver, plans; budget, progress, start)

Solves many plans on the solver's threads, within `budget` seconds in all. Each gets what `solve` gives, and the
`error` and `message` of a refusal. `progress(done, count)` cancels the rest by returning `false`.
`start` has one entry for each plan: an earlier result, a matrix of orders, or `nothing`.
"""
function solve_catalogue(solver::Solver, plans; budget::Real = Inf, progress = nothing, start = nothing)
    solver.last_catalogue = nothing
    held = collect(Plan, plans)
    own_starts = catalogue_starts(held, start)
    isempty(held) && return solver.last_catalogue = NamedTuple[]

    shapes = size.(held)
    offsets = cumsum(vcat(0, prod.(shapes)))
    orders = zeros(Float64, offsets[end] + 1)
    stock = zeros(Float64, offsets[end] + 1)
    pointers = Ptr{CPlan}[plan.pointer for plan in held]
    # The items are read and kept inside the block, before an exception is rethrown or Ctrl-C can interrupt.
    GC.@preserve held with_solver(solver; catalogue = progress) do
        set_start(solver, joined_starts(held, own_starts))
        code = gridflow_plan_run_catalogue(solver, pointers, length(pointers), orders, stock, offsets[end], budget,
                                           gridflow_catalogue_callback(), address_of(solver.callbacks))
        code == GRIDFLOW_OK || check_callbacks(code, solver)
        solver.last_catalogue = map(eachindex(held)) do item
            cells = (offsets[item] + 1):offsets[item + 1]
            result = select_item(solver, item, shapes[item], orders[cells], stock[cells])
            return isempty(own_starts[item]) ? without_start(result) : result
        end
        return check_callbacks(code, solver)
    end
    return solver.last_catalogue
end

"""
    last_catalogue(solver)

The items of the last `solve_catalogue`, even if Ctrl-C or an exception in `progress` ended it. Those that were done
have their results, and those not yet begun are `:cancelled`. It is `nothing` before a run, or after a refused one.
"""
last_catalogue(solver::Solver) = solver.last_catalogue

"A plan that had no start has ignored none, whatever stood in for it."
without_start(result::NamedTuple) = merge(result, (statistics = merge(result.statistics, (start_ignored = false,)),))

function select_item(solver::Solver, item::Integer, shape::Tuple, orders::Vector{Float64}, stock::Vector{Float64})
    code = gridflow_solver_select_plan(solver, from_0(item))
    message = read_message(solver)
    result = read_plan_result(solver, shape, orders, stock)
    # Callers may take these five by position.
    leading = (
        status = result.status,
        error = code == GRIDFLOW_OK ? nothing : name_of(ERRORS, code),
        objective = result.objective,
        orders = result.orders,
        stock = result.stock,
    )
    return merge(leading, result, (message = message,))
end
