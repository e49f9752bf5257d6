# The package against the built library. Expected values are worked out by hand from the header's rules.
using Gridflow
using InteractiveUtils: code_llvm
using Test

module Example
include("example.jl")
end

module NetworkExample
include("network_example.jl")
end

module LagrangianExample
include("lagrangian_example.jl")
end

small_grid() = set_supplies!(Grid(2, 3), [9 0 0; -2 -3 -4])

# On the small grid, the best orders are 5, 0 and 4, at 6 + 3 + 6.
setup_and_holding(arc, flow) = arc.kind == :down ? (flow > 0 ? 6 : 0) : (arc.row - 1) * flow

function small_plan()
    plan = set!(Plan(2, 3), 1; setup_cost = 6)
    return set!(plan, 2; demand = [2, 3, 4], holding_cost = 2)
end

# Its first flow is not proved optimal, so the progress callback runs.
function hard_plan()
    plan = Plan(3, 16)
    for stage in 1:3
        demand = [rem(37 * period^2 + stage, 83) for period in 1:16]
        capacity = [300 + rem(53 * period * stage, 97) for period in 1:16]
        set!(plan, stage; demand = demand, capacity = capacity, setup_cost = 500)
    end
    return plan
end

function error_code(body)
    try
        body()
    catch failure
        return failure isa GridflowError ? failure.code : failure
    end
    return nothing
end

@testset "Gridflow" begin
    @testset "a library is neither older nor of another major version" begin
        ours = Gridflow.GRIDFLOW_VERSION
        next_major = (div(ours, 10000) + 1) * 10000
        @test Gridflow.is_compatible(ours)
        @test Gridflow.is_compatible(next_major - 1)
        @test !Gridflow.is_compatible(next_major)
        @test !Gridflow.is_compatible(ours - 1)
    end

    @testset "the example finds the published optimum" begin
        @test Example.best.objective == 864
        @test Example.packs.orders == [100 0 100 0 125 0 0 175 0 0 150 0]
        @test only(Example.late.exceptions).sentence == "stage 0, period 0: demand is late by 69"
    end

    @testset "arrays are by row and column from 1" begin
        solver = Solver()
        grid = small_grid()
        best = solve(setup_and_holding, solver, grid)
        @test best.status == :optimal && best.objective == 15 && best.cut === nothing
        @test best.flow == (forward = [4 4 0; 3 0 0], down = [5 0 4; 0 0 0])
        @test best.statistics.oracle_calls > 0
        @test size(grid) == (2, 3) && get_supplies(grid) == [9 0 0; -2 -3 -4]
        own = (forward = [7 4 0; 0 0 0], down = [2 3 4; 0 0 0])
        @test price(solver, grid, own; oracle = setup_and_holding) == 18
    end

    @testset "what is set can be read back" begin
        grid = small_grid()
        arc = (:down, 1, 3)
        @test get_bounds(set_bounds!(grid, arc...; lower = 1, capacity = 50), arc...) == (lower = 1, capacity = 50)
        set_order_rules!(grid, arc...; minimum = 4, multiple = 2)
        @test get_order_rules(grid, arc...) == (minimum = 4, multiple = 2)
        @test get_cost(set_linear_cost!(grid, arc...; setup = 5, unit = 2), arc..., 16) == 37
        @test get_cost(set_tiered_cost!(grid, arc...; setup = 5, starts = [0, 10], prices = [3, 1]), arc..., 16) == 41
        @test get_cost(set_power_cost!(grid, arc...; setup = 5, unit = 2, scale = 3, power = 0.5), arc..., 16) == 49
        set_piecewise_cost!(grid, arc...; starts = [0, 10], fixed = [1, 7], prices = [3, 2])
        @test get_cost(grid, arc..., 16) == 39
        @test get_cost(set_row_linear_costs!(grid, :down, 1; setups = 1:3, units = 4:6), arc..., 16) == 99
        @test error_code(() -> get_cost(set_oracle_cost!(grid, arc...), arc..., 16)) == :oracle
        set_row_bounds!(grid, :forward, :; capacities = [5 6; 7 8])
        @test get_bounds(grid, :forward, 2, 1).capacity == 7
    end

    @testset "an oracle may break or have no shape" begin
        grid = small_grid()
        rebate(arc, flow) = arc.kind == :down && arc.column == 1 && flow == 7 ? -20 : setup_and_holding(arc, flow)
        @test solve(rebate, Solver(), set_oracle_breaks!(grid, :down, 1, 1, [7, 8])).objective == -20 + 5 + 2 + 6
        @test solve(rebate, Solver(), set_oracle_shapeless!(grid, :down, 1, 1)).flow.down[1, 1] == 7
        found = get_complexity(grid)
        @test found.class == :outside_paper && found.source_rows == [1] && found.sink_rows == [2]
    end

    @testset "a failed call throws" begin
        grid = small_grid()
        @test error_code(() -> set_bounds!(grid, :down, 1, 1; lower = 7, capacity = 3)) == :value
        @test error_code(() -> set_bounds!(grid, :down, 0, 1)) == :outside
        @test error_code(() -> Solver(gap = 2)) == :value
        @test_throws DimensionMismatch set_supplies!(grid, zeros(Int, 3, 2))
        @test_throws ArgumentError set_row_bounds!(grid, :down, 0; capacities = [1, 1, 1])
        @test_throws ArgumentError set!(small_plan(), 1; no_such_field = 1)
        @test_throws ArgumentError deepcopy(Solver())
        finalize(grid)
        @test error_code(() -> solve(Solver(), grid)) == :null
    end

    @testset "an infeasible or unbounded grid says where" begin
        cut = solve(Solver(), set_row_bounds!(small_grid(), :down, 1; capacities = [3, 1, 9])).cut
        @test cut.shortfall == 1 && cut.vertices == [(row = 2, column = 1), (row = 2, column = 2)]
        @test cut.arcs == [(kind = :down, row = 1, column = 1), (kind = :down, row = 1, column = 2)]
        grid = set_linear_cost!(set_bounds!(small_grid(), :backward, 1, 2), :backward, 1, 2; unit = -1)
        solution = solve(Solver(), grid)
        @test solution.status == :unbounded && solution.unbounded_arc.column == 2
    end

    @testset "an exception in a callback stops the solve and is rethrown" begin
        solver = Solver()
        calls = Ref(0)
        fails(arguments...) = throw(DomainError(calls[] += 1))
        @test_throws DomainError solve(fails, solver, small_grid())
        @test_throws DomainError solve(solver, hard_plan(); progress = fails)
        @test_throws DomainError solve_catalogue(solver, [small_plan()]; progress = fails)
        @test calls[] == 3
        @test error_code(() -> solve((arc, flow) -> solve(solver, small_plan()), solver, small_grid())) == :busy
        @test solve(setup_and_holding, solver, small_grid()).objective == 15
    end

    @testset "a collection during a solve frees nothing that it uses" begin
        best = solve(Solver(), small_grid()) do arc, flow
            GC.gc(false)
            return setup_and_holding(arc, flow)
        end
        @test best.objective == 15
    end

    @testset "a callback or a token cancels a solve" begin
        token = CancelToken()
        solver = Solver(cancel_token = token, time_limit = 60, memory_limit = 2^28, method = :automatic)
        @test solve(solver, hard_plan(); progress = (seconds, best, bound) -> false).status == :cancelled
        cancel!(token)
        @test is_cancelled(token) && solve(solver, hard_plan()).status == :cancelled
        @test solve(set!(solver; cancel_token = nothing), small_plan()).status == :optimal
        reset!(token)
        @test !is_cancelled(token)
    end

    @testset "plans are by stage and period from 1" begin
        solver = Solver()
        plan = small_plan()
        best = solve(solver, set_price_breaks!(plan, 1, :all_units; starts = [0, 100], prices = [2, 1]))
        @test best.orders == [5 0 4; 2 3 4] && best.stock == [3 0 0; 0 0 0]
        @test best.costs == (setups = 12, purchases = 18, vehicles = 0, holding = 3, backlog = 0)
        set_price_breaks!(plan, 1, :all_units; starts = [], prices = [])
        @test sum(price(solver, plan, [9 0 0; 2 3 4]).costs) == 6 + 11
        @test get_field(plan, 2, :demand) == [2, 3, 4]
        set!(set!(plan, 1; lead_time = 2), 2; opening_stock = 2)
        @test solve(solver, plan).conflict == (stage = 2, period = 2, rule = :lead_time, shortfall = 3)
    end

    @testset "one bad plan does not stop a catalogue" begin
        late = set!(Plan(1, 5), 1; demand = 1, lead_time = 1)
        freed = Plan(1, 1)
        finalize(freed)
        items = solve_catalogue(Solver(threads = 2), [late, freed, small_plan()])
        @test [item.status for item in items] == [:infeasible, :unsolved, :optimal]
        @test items[1].orders === nothing && items[2].error == :null && items[3].orders == [5 0 4; 2 3 4]
    end

    include("plans.jl")
    include("networks.jl")
    include("show.jl")
    include("subproblems.jl")
    include("ended_by.jl")
    include("arguments.jl")
    include("messages.jl")
    include("in_place.jl")
end
