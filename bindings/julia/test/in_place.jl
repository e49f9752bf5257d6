# `solve!`: its answers, its types, its allocations, and its safety.

function priced_grid()
    grid = set_row_linear_costs!(small_grid(), :forward, 2; setups = 0, units = 1)
    return set_row_linear_costs!(grid, :down, 1; setups = 6, units = 0)
end

"Gives the bytes that a second call of `body` allocates."
function warm_bytes(body::F) where {F}
    body()
    return @allocated body()
end

function reprice!(solution::GridSolution, solver::Solver, grid::Grid, setups::Any, units::Any)
    set_row_linear_costs!(grid, :down, 1; setups = setups, units = units)
    return solve!(solution, solver, grid)
end

# Each call makes a new closure, which holds both an array and a number.
function solve_by_closure!(solution::GridSolution, solver::Solver, grid::Grid, setups::Vector, holding::Real)
    return solve!(solution, solver, grid) do arc, flow
        arc.kind == :down && return flow > 0 ? setups[arc.column] : 0
        return arc.row == 2 ? holding * flow : 0
    end
end

@testset "solve! gives what solve gives" begin
    solver = Solver()
    grid = small_grid()
    solution = GridSolution(grid)
    @test repr(solution) == "GridSolution(unsolved)" && !solution.has_flow
    best = solve(setup_and_holding, solver, grid)
    @test solve!(setup_and_holding, solution, solver, grid) === solution
    @test (solution.status, solution.objective, solution.bound) == (best.status, best.objective, best.bound)
    @test solution.has_flow && solution.flow.down == best.flow.down && solution.flow.forward == best.flow.forward
    @test price(solver, grid, solution.flow; oracle = setup_and_holding) == 15
    @test repr(solution) == "GridSolution(optimal, cost 15, bound 15)"
    @test_throws BoundsError solution.flow.down[1, 4]
    @test_throws DimensionMismatch solve!(solution, solver, Grid(3, 2))
    finalize(grid)
    @test error_code(() -> solve!(solution, solver, grid)) == :null && solution.status == :unsolved
end

@testset "a solution keeps nothing of an earlier solve" begin
    solver = Solver()
    grid = priced_grid()
    solution = GridSolution(grid)
    late = set_row_bounds!(copy(grid), :backward, 2; capacities = Inf)
    set_row_bounds!(late, :down, 1; capacities = [0, 0, Inf])
    @test solve!(solution, solver, late).flow.backward == solve(solver, late).flow.backward == [0 0 0; 2 5 0]
    @test iszero(solve!(solution, solver, grid).flow.backward)
    kept = [copy(solution), deepcopy(solution)]
    solve!(solution, solver, set_row_bounds!(grid, :down, 1; capacities = 1))
    @test solution.status == :infeasible && !solution.has_flow && all(iszero, solution.flow)
    @test all(earlier -> earlier.objective == 15 && earlier.flow.down == [5 0 4; 0 0 0], kept)
end

@testset "a solution is a start, for that solve alone" begin
    grid = small_grid()
    solution = solve!(setup_and_holding, GridSolution(grid), Solver(), grid)
    stopped = Solver(time_limit = 0)
    unstarted = solve(setup_and_holding, stopped, grid).objective
    @test solve(setup_and_holding, stopped, grid; start = solution).objective == 15 < unstarted
    @test solve!(setup_and_holding, solution, stopped, grid; start = solution).objective == 15
    @test solve!(setup_and_holding, solution, stopped, grid).objective == unstarted
    @test !solve(stopped, grid; start = GridSolution(grid)).statistics.start_ignored
    @test_throws DimensionMismatch solve(stopped, Grid(3, 2); start = solution)
end

@testset "setting a row and solving is inferred, and allocates nothing" begin
    solver = Solver()
    grid = priced_grid()
    solution = @inferred GridSolution(grid)
    table = fill(6.0, 3, 3)
    for setups in (fill(6.0, 3), fill(6, 3), 6, 6.0, range(6, 6; length = 3), view(table, :, 1), view(table, 1, :))
        @test @inferred(set_row_linear_costs!(grid, :down, 1; setups = setups, units = 0)) === grid
        @test warm_bytes(() -> reprice!(solution, solver, grid, setups, setups)) == 0
        @test solution.objective == 15 + 6 * 9
    end
    @test @inferred(solve!(solution, solver, grid)) === solution
    @test @inferred((found -> found.flow.down[1, 1])(solution)) == 5
    capacities = [9, Inf, 9]
    @test warm_bytes(() -> set_row_bounds!(grid, :down, 1; capacities = capacities)) == 0
    @test warm_bytes(() -> set_linear_cost!(grid, :down, 1, 2; setup = 6, unit = 6.0)) == 0
    @test warm_bytes(() -> set_bounds!(grid, :down, 1, 2; capacity = Inf)) == 0
    @test warm_bytes(() -> solve!(solution, solver, grid; start = solution)) == 0
    start_and_withdraw() = solve!(solve!(solution, solver, grid; start = solution), solver, grid)
    @test warm_bytes(start_and_withdraw) == 0
end

@testset "a closure as the oracle is inferred, and allocates nothing" begin
    solver = Solver()
    grid = small_grid()
    solution = GridSolution(grid)
    setups = [6.0, 6.0, 6.0]
    @test @inferred(solve_by_closure!(solution, solver, grid, setups, 1)).objective == 15
    @test solve_by_closure!(solution, solver, grid, [1.0, 1.0, 1.0], 1).objective == 3
    @test warm_bytes(() -> solve_by_closure!(solution, solver, grid, setups, 1)) == 0
    @test warm_bytes(() -> solve!(solution, solver, grid; oracle = setup_and_holding)) == 0
end

@testset "an oracle's entry point needs no trampoline, which some platforms lack" begin
    setups = [6.0]
    wrapped = Gridflow.wrap_oracle((arc, flow) -> setups[1], Gridflow.Callbacks())
    code = sprint(code_llvm, Gridflow.oracle_entry, (typeof(wrapped),))
    @test occursin("jlcapi_", code) && !occursin("trampoline", code)
end

@testset "an oracle may throw, collect, finalize or solve" begin
    solver = Solver()
    grid = small_grid()
    solution = GridSolution(grid)
    @test_throws BoundsError solve_by_closure!(solution, solver, grid, Float64[], 1)
    @test solution.status == :unsolved && !solution.has_flow
    @test_throws MethodError solve!((arc, flow) -> "free", solution, solver, grid)
    @test error_code(() -> solve!((arc, flow) -> solve!(solution, solver, grid), solution, solver, grid)) == :busy

    inner = GridSolution(grid)
    solve!(solution, solver, grid) do arc, flow
        GC.gc(false)
        solve_by_closure!(inner, Solver(), small_grid(), [1.0, 1.0, 1.0], 1)
        finalize(grid)
        return setup_and_holding(arc, flow)
    end
    @test solution.flow.down == [5 0 4; 0 0 0] && inner.objective == 3

    solve!(solution, solver, small_grid()) do arc, flow
        finalize(solver)
        return setup_and_holding(arc, flow)
    end
    @test solution.status == :unsolved && !solution.has_flow
end

@testset "Ctrl-C interrupts an oracle that does not return" begin
    if Sys.isunix()
        solver = Solver()
        grid = small_grid()
        solution = GridSolution(grid)
        function stuck(arc, flow)
            run(`sh -c "sleep 0.3; kill -INT $(getpid())"`; wait = false)
            deadline = time() + 60
            while time() < deadline
                GC.safepoint()
            end
            return error("no interrupt came")
        end
        Base.exit_on_sigint(false) # as in the REPL
        @test error_code(() -> solve!(stuck, solution, solver, grid)) isa InterruptException
        Base.exit_on_sigint(true)
        @test solve!(setup_and_holding, solution, solver, grid).objective == 15
    else
        @test_skip Sys.isunix()
    end
end

@testset "tasks may share a grid, and are refused a solver that is in use" begin
    grid = small_grid()
    function optima(solver::Solver, holding::Int)
        solution = GridSolution(grid)
        function yielding(arc, flow)
            yield()
            return arc.kind == :down ? (flow > 0 ? 6 : 0) : (arc.row - 1) * holding * flow
        end
        return map(1:50) do round
            round % 25 == 0 && GC.gc(false)
            return something(error_code(() -> solve!(yielding, solution, solver, grid)), solution.objective)
        end
    end
    expected = [6, 15, 18]
    apart = [Threads.@spawn optima(Solver(), holding) for holding in 0:2]
    @test unique.(fetch.(apart)) == [[optimum] for optimum in expected]
    shared = Solver()
    together = [Threads.@spawn optima(shared, holding) for holding in 0:2]
    @test all(issubset(found, [optimum, :busy]) for (found, optimum) in zip(fetch.(together), expected))
end

@testset "the Lagrangian example bounds the optimum of an enumeration" begin
    demands = LagrangianExample.demands
    setups = [12, 9]
    stock(orders, item) = cumsum(collect(orders) - demands[item])
    cost(orders, item) = setups[item] * count(>(0), orders) + sum(stock(orders, item))
    is_legal(orders, item) = all(>=(0), stock(orders, item)) && sum(orders) == sum(demands[item])
    legal = [[orders for orders in Iterators.product(fill(0:8, 4)...) if is_legal(orders, item)] for item in 1:2]
    optimum = minimum(cost(one, 1) + cost(other, 2) for one in legal[1], other in legal[2] if all(one .+ other .<= 8))
    bound(rounds) = LagrangianExample.lagrangian_bound(demands, setups, 8; rounds = rounds)
    @test bound(1) < bound(200) <= optimum == 53
    @test bound(200) ≈ 51.8 atol = 0.05
    @test warm_bytes(() -> bound(200)) == warm_bytes(() -> bound(1))
end
