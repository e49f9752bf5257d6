# The cutoff, starts and copies.

@testset "only an optimum below the cutoff is found" begin
    for cutoff in (14, 15)
        solver = Solver(cutoff = cutoff)
        cut = solve(setup_and_holding, solver, small_grid())
        @test cut.status == :cutoff && cut.flow === nothing && cut.bound >= cutoff
        for planned in (solve(solver, small_plan()), only(solve_catalogue(solver, [small_plan()])))
            @test planned.status == :cutoff && planned.orders === nothing && planned.costs === nothing
        end
    end
    for cutoff in (15.5, Inf, nothing)
        solver = set!(Solver(cutoff = 0); cutoff = cutoff)
        @test solve(setup_and_holding, solver, small_grid()).objective == solve(solver, small_plan()).objective == 15
    end
    @test error_code(() -> Solver(cutoff = NaN)) == :value
end

@testset "a stopped solve of a grid has its start" begin
    grid = small_grid()
    best = solve(setup_and_holding, Solver(), grid)
    solver = Solver(time_limit = 0)
    by_columns = (down = [5.0 0; 0 0; 4 0]', forward = view([4 4 0 9; 3 0 0 9], :, 1:3))
    for start in (best, best.flow, by_columns)
        started = solve(setup_and_holding, solver, grid; start = start)
        @test started.objective == 15 && !started.statistics.start_ignored
    end
    set_bounds!(grid, :backward, 2, 1; capacity = 5)
    @test !solve(setup_and_holding, solver, grid; start = best).statistics.start_ignored
end

@testset "a stopped solve of a plan has its start" begin
    plan = hard_plan()
    best = solve(Solver(), plan)
    solver = Solver(time_limit = 0)
    for start in (best, best.orders, Int.(best.orders), permutedims(best.orders)')
        @test solve(solver, plan; start = start).objective == best.objective
    end
    @test solve(solver, plan).objective > best.objective
end

@testset "a start that breaks a rule is ignored, and serves no later solve" begin
    solver = Solver()
    unbalanced = (down = [1 1 1; 0 0 0],)
    best = solve(setup_and_holding, solver, small_grid(); start = unbalanced)
    @test best.objective == 15 && best.statistics.start_ignored
    planned = solve(solver, small_plan(); start = zeros(2, 3))
    @test planned.objective == 15 && planned.statistics.start_ignored
    @test_throws DomainError solve((arc, flow) -> throw(DomainError(flow)), solver, small_grid(); start = unbalanced)
    @test !solve(solver, small_grid()).statistics.start_ignored

    nothing_found = solve(Solver(cutoff = 0), small_plan())
    @test !solve(solver, small_plan(); start = nothing_found).statistics.start_ignored
end

@testset "a start that would be misread is refused" begin
    solver = Solver()
    @test_throws DimensionMismatch solve(solver, Grid(3, 2); start = solve(solver, small_grid()))
    @test_throws DimensionMismatch solve(solver, small_plan(); start = zeros(3, 2))
    @test_throws DimensionMismatch solve_catalogue(solver, [small_plan()]; start = [nothing, nothing])
    @test_throws ArgumentError solve(solver, small_grid(); start = solve(solver, small_plan()))
    @test_throws ArgumentError solve(solver, small_plan(); start = solve(solver, small_grid()))
    @test_throws ArgumentError solve(solver, small_plan(); start = [5 0 4; 2 missing 4])
    fraction = error_code(() -> solve(solver, small_grid(); start = (down = [5 0.5 4; 0 0 0],)))
    @test fraction.msg == "the start's down flow has 0.5 at [1, 2], but a whole number is needed"
end

@testset "each plan of a catalogue has its own start" begin
    plans = [small_plan(), hard_plan(), small_plan()]
    best = solve_catalogue(Solver(), plans)
    solver = Solver(time_limit = 0)
    @test [item.objective for item in solve_catalogue(solver, plans; start = best)] == [15, best[2].objective, 15]
    @test solve_catalogue(solver, plans)[2].objective > best[2].objective
    mixed = solve_catalogue(solver, plans; start = [nothing, best[2].orders, zeros(2, 3)])
    @test [item.statistics.start_ignored for item in mixed] == [false, false, true]
    @test mixed[2].objective == best[2].objective
end

@testset "a copy is independent and outlives its original" begin
    solver = Solver()
    for duplicate in (copy, deepcopy)
        grid = small_grid()
        branch = set_bounds!(duplicate(grid), :down, 1, 3; capacity = 0)
        @test solve(setup_and_holding, solver, grid).objective == 15
        finalize(grid)
        @test solve(setup_and_holding, solver, branch).objective == 6 + 6 + 4
        @test error_code(() -> duplicate(grid)) == :null

        plan = small_plan()
        variant = set!(duplicate(plan), 1; capacity = [9, 9, 0])
        @test solve(solver, plan).objective == 15
        finalize(plan)
        @test solve(solver, variant).orders[1, :] == [2, 7, 0]
    end
    plan = small_plan()
    twice = deepcopy([plan, plan])
    @test twice[1] === twice[2] !== plan
end

@testset "a setup can be fixed open or closed" begin
    grid = set_row_linear_costs!(small_grid(), :down, 1; setups = 6, units = 0)
    set_row_linear_costs!(grid, :forward, 2; setups = 0, units = 1)
    solver = Solver()
    @test get_setup_fixing(grid, :down, 1, 3) == :free
    @test solve(solver, set_setup_fixing!(grid, :down, 1, 3, :closed)).objective == 6 + 6 + 4
    @test get_setup_fixing(grid, :down, 1, 3) == :closed
    @test solve(solver, set_setup_fixing!(grid, :down, 1, 3, :free)).objective == 15
    @test solve(solver, set_setup_fixing!(grid, :down, 1, 2, :open)).objective == 6 + 6 + 4
    @test_throws ArgumentError set_setup_fixing!(grid, :down, 1, 2, :shut)
    @test_throws MethodError set_setup_fixing!(grid, :down, 1, 2, 1)
end
