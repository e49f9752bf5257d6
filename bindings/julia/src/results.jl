# Copies what a solver can tell of its last solve into named tuples. A part that the solve lacks is `nothing`.

function read_statistics(solver::Solver)
    counts = map(code -> gridflow_solver_statistic(solver, code), STATISTICS)
    return merge(counts, (start_ignored = counts.start_ignored == 1, ended_by = name_of(ENDED_BY, counts.ended_by)))
end

function read_outcome(solver::Solver)
    explanation = read_text(gridflow_solver_explanation, solver)
    return (
        status = name_of(STATUSES, gridflow_solver_status(solver)),
        objective = gridflow_solver_objective(solver),
        bound = gridflow_solver_bound(solver),
        statistics = read_statistics(solver),
        explanation = explanation,
    )
end

has_flow(solver::Solver) = gridflow_solver_has_flow(solver) != 0

"A matrix for each kind of arc that the flow covers."
function split_by_kind(flow::Vector{Int64}, shape::Tuple{Int,Int})
    copied(code::Int) = dense(flow_matrix(flow, code, shape))
    kinds = div(length(flow), prod(shape))
    # Most grids have only two kinds, and a named tuple is far cheaper to make if its names are constants.
    kinds == 2 && return (forward = copied(KINDS.forward), down = copied(KINDS.down))
    return NamedTuple{keys(KINDS)[1:kinds]}(map(copied, values(KINDS)[1:kinds]))
end

function read_cut_part(solver::Solver, part::Integer)
    indices = zeros(Int64, gridflow_solver_cut_length(solver, part))
    isempty(indices) || check(gridflow_solver_cut(solver, part, indices, length(indices)))
    return indices
end

function read_cut(solver::Solver, rows::Int, columns::Int)
    shortfall = gridflow_solver_cut_shortfall(solver)
    shortfall == 0 && return nothing
    vertices = map(read_cut_part(solver, GRIDFLOW_CUT_VERTICES)) do index
        return (row = div(index, columns) + 1, column = rem(index, columns) + 1)
    end
    arcs = map(read_cut_part(solver, GRIDFLOW_CUT_ARCS)) do index
        return julia_arc(div(index, rows * columns), rem(div(index, columns), rows), rem(index, columns))
    end
    return (shortfall = shortfall, vertices = vertices, arcs = arcs)
end

function read_unbounded_arc(solver::Solver)
    kind = Ref{Int32}(0)
    row = Ref{Int64}(0)
    column = Ref{Int64}(0)
    gridflow_solver_unbounded_arc(solver, kind, row, column) == GRIDFLOW_OK || return nothing
    return julia_arc(kind[], row[], column[])
end

"The whole result of a grid of size `shape`, whose flow the library wrote to this vector."
function read_grid_result(solver::Solver, shape::Tuple{Int,Int}, flow::Vector{Int64})
    matrices = has_flow(solver) ? split_by_kind(flow, shape) : nothing
    return grid_result(solver, matrices, read_cut(solver, shape...), read_unbounded_arc(solver))
end

# The parts' types are known in a function of their own, which makes the named tuple cheap to build.
@noinline function grid_result(solver::Solver, flow::F, cut::C, unbounded_arc::A) where {F,C,A}
    return merge(read_outcome(solver), (flow = flow, cut = cut, unbounded_arc = unbounded_arc))
end

function read_conflict(solver::Solver)
    stage = Ref{Int64}(0)
    period = Ref{Int64}(0)
    rule = Ref{Int32}(0)
    shortfall = Ref{Float64}(0.0)
    gridflow_solver_conflict(solver, stage, period, rule, shortfall) == GRIDFLOW_OK || return nothing
    return (stage = stage[] + 1, period = period[] + 1, rule = name_of(RULES, rule[]), shortfall = shortfall[])
end

function read_plan_costs(solver::Solver)
    parts = zeros(Float64, GRIDFLOW_COST_COUNT)
    gridflow_solver_plan_costs(solver, parts, length(parts)) == GRIDFLOW_OK || return nothing
    return named(COSTS, parts)
end

function read_exception(solver::Solver, orders::Integer, index::Integer)
    stage = Ref{Int64}(0)
    first_period = Ref{Int64}(0)
    last_period = Ref{Int64}(0)
    kind = Ref{Int32}(0)
    amount = Ref{Float64}(0.0)
    check(gridflow_solver_exception(solver, orders, from_0(index), stage, first_period, last_period, kind, amount))
    sentence = read_text(gridflow_solver_exception_sentence, solver, orders, from_0(index))
    return (
        stage = stage[] + 1,
        periods = (first_period[] + 1):(last_period[] + 1),
        kind = name_of(EXCEPTIONS, kind[]),
        amount = amount[],
        sentence = sentence,
    )
end

"`orders` is `GRIDFLOW_ORDERS_SOLVED` or `GRIDFLOW_ORDERS_PRICED`."
function read_exceptions(solver::Solver, orders::Integer)
    return [read_exception(solver, orders, index) for index in 1:gridflow_solver_exception_count(solver, orders)]
end

"The whole result of a plan of size `shape`, whose orders and stock the library wrote to these vectors."
function read_plan_result(solver::Solver, shape::Tuple, orders::Vector{Float64}, stock::Vector{Float64})
    details = (
        orders = has_flow(solver) ? julia_matrix(orders, shape...) : nothing,
        stock = has_flow(solver) ? julia_matrix(stock, shape...) : nothing,
        costs = read_plan_costs(solver),
        conflict = read_conflict(solver),
        exceptions = read_exceptions(solver, GRIDFLOW_ORDERS_SOLVED),
    )
    return merge(read_outcome(solver), details)
end
