# The method that ended a solve.

@testset "the shape of a grid decides the method" begin
    solver = Solver()
    grid = small_grid()
    set_row_linear_costs!(grid, :down, 1; setups = [6, 6, 6], units = [0, 0, 0])
    set_row_linear_costs!(grid, :forward, 2; setups = [0, 0], units = [1, 1])
    @test solve(solver, grid).statistics.ended_by == :one_stage
    set_bounds!(grid, :backward, 1, 1; capacity = 1)
    @test solve(solver, grid).statistics.ended_by == :two_rows
    set_bounds!(grid, :down, 1, 1; capacity = 0)
    infeasible = solve(solver, grid)
    @test infeasible.status == :infeasible && infeasible.statistics.ended_by == :no_search
end

@testset "a plan has the same method alone and in a catalogue" begin
    plans = [set!(Plan(1, 3), 1; demand = [2, 3, 4], setup_cost = 6) for _ in 1:3]
    set!(plans[2], 1; minimum_order = 3)
    set!(plans[3], 1; lead_time = 1)
    expected = [:one_stage, :two_rows, :no_search]
    @test [solve(Solver(), plan).statistics.ended_by for plan in plans] == expected
    @test [item.statistics.ended_by for item in solve_catalogue(Solver(), plans)] == expected
end

@testset "the released statistics keep their positions" begin
    statistics = solve(Solver(), small_plan()).statistics
    @test keys(statistics)[1:5] == (:labels, :nodes, :oracle_calls, :peak_bytes, :start_ignored)
end

@testset "a method that a later library adds is unknown" begin
    @test Gridflow.name_of(Gridflow.ENDED_BY, 1000) == :unknown
end
