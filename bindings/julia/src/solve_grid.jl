# Solving a grid, in place or into a new result, and pricing the caller's own flow.

"Solves a grid into `flow`, which is in the library's order. The call belongs in `with_solver`."
function run_grid!(flow::Vector{Int64}, solver::Solver, grid::Grid, oracle::Union{Nothing,Oracle}, start::Vector)
    set_start(solver, start)
    entry = oracle_entry(oracle)
    code = GC.@preserve oracle gridflow_solve(solver, grid, entry, address_of(oracle), flow, length(flow))
    return check_callbacks(code, solver)
end

"""
    solve!(solution, solver, grid; oracle, progress, start)
    solve!(oracle, solution, solver, grid; progress, start)

Solves a grid as `solve` does, but writes the answer to a `GridSolution`, and returns that. After the first call, it
allocates nothing if there is no `progress`, the oracle keeps its type, and any `start` is a `GridSolution`.
"""
function solve!(solution::GridSolution, solver::Solver, grid::Grid;
                oracle::F = nothing, progress::Any = nothing, start::Any = nothing) where {F}
    check_fit(solution, grid, "the solution")
    first_flow = start_flow(grid, start)
    with_solver(solver; progress = progress) do
        wrapped = wrap_oracle(oracle, solver.callbacks, solution.spare_oracle)
        # The solution gives up the wrapper while it is in use, so that no solve inside the oracle can change it.
        solution.spare_oracle = nothing
        forget_outcome!(solution)
        keep_flow!(solution, gridflow_grid_flow_length(grid))
        run_grid!(solution.values, solver, grid, wrapped, first_flow)
        solution.spare_oracle = wrapped
        read_solution!(solution, solver)
        return nothing
    end
    return solution
end

function solve!(oracle::F, solution::GridSolution, solver::Solver, grid::Grid;
                progress::Any = nothing, start::Any = nothing) where {F}
    return solve!(solution, solver, grid; oracle = oracle, progress = progress, start = start)
end

# A freed grid has no size, and is left for the library to refuse.
function check_fit(solution::GridSolution, grid::Grid, name::String)
    grid.pointer == C_NULL || check_size(solution.flow.down, size(grid), name)
    return nothing
end

function read_solution!(solution::GridSolution, solver::Solver)
    solution.status = name_of(STATUSES, gridflow_solver_status(solver))
    solution.objective = gridflow_solver_objective(solver)
    solution.bound = gridflow_solver_bound(solver)
    solution.has_flow = solution.objective < Inf
    return solution.has_flow ? solution : keep_flow!(solution, 0)
end

"""
    solve(solver, grid; oracle, progress, start)
    solve(oracle, solver, grid; progress, start)

Finds the cheapest flow. `oracle(arc, flow)` prices the arcs that have no built-in cost, which are free without it.
`progress(seconds, best, bound)` stops the solve by returning `false`. `start` is an earlier result, or a flow in the
form that a result has it. The solve returns nothing dearer.
"""
function solve(solver::Solver, grid::Grid; oracle::F = nothing, progress::Any = nothing, start::Any = nothing) where {F}
    first_flow = start_flow(grid, start)
    shape = size(grid)
    flow = zeros(Int64, gridflow_grid_flow_length(grid))
    return with_solver(solver; progress = progress) do
        run_grid!(flow, solver, grid, wrap_oracle(oracle, solver.callbacks), first_flow)
        return read_grid_result(solver, shape, flow)
    end
end

function solve(oracle::F, solver::Solver, grid::Grid; progress::Any = nothing, start::Any = nothing) where {F}
    return solve(solver, grid; oracle = oracle, progress = progress, start = start)
end

"""
    price(solver, grid, flow; oracle)

Checks the caller's own flow, which has the form that `solve` gives, and gives its cost. A kind that it leaves out is 0.
"""
function price(solver::Solver, grid::Grid, flow::NamedTuple; oracle::Any = nothing)
    planes = c_flow(flow, size(grid), "the")
    cost = Ref{Float64}(0.0)
    with_solver(solver) do
        wrapped = wrap_oracle(oracle, solver.callbacks)
        entry = oracle_entry(wrapped)
        user_data = address_of(wrapped)
        code = GC.@preserve wrapped gridflow_price_flow(solver, grid, entry, user_data, planes, length(planes), cost)
        return check_callbacks(code, solver)
    end
    return cost[]
end
