# The forms in which a call takes numbers, rows and handles.

refusal(body) = (error_code(body)::ArgumentError).msg

@testset "Inf is no limit" begin
    grid = small_grid()
    for unlimited in (Inf, Inf32, UNLIMITED, Float64(UNLIMITED), 1e30, big(2)^70)
        set_row_bounds!(grid, :down, 1; capacities = 1)
        @test get_bounds(set_bounds!(grid, :down, 1, 1; capacity = unlimited), :down, 1, 1).capacity == UNLIMITED
        set_row_bounds!(grid, :down, 1; capacities = [4, unlimited, 5])
        @test [get_bounds(grid, :down, 1, column).capacity for column in 1:3] == [4, UNLIMITED, 5]
    end
    set_row_bounds!(grid, :forward, :; capacities = [1 Inf; 3 4])
    @test get_bounds(grid, :forward, 1, 2).capacity == UNLIMITED
    plan = set!(small_plan(), 1; capacity = Inf, maximum_stock = [Inf, 9, UNLIMITED])
    @test solve(Solver(memory_limit = Inf, time_limit = Inf), plan).objective == 15
    @test get_field(set!(workshop(), 1; capacity = Inf), 1, :capacity) == fill(Inf, 3)
end

@testset "a quantity may be any whole number" begin
    grid = set_supplies!(Grid(2, 3), [9.0 0 0; -2 -3 -4])
    arc = (:down, 1, 1)
    @test get_bounds(set_bounds!(grid, arc...; lower = 2.0, capacity = 18 // 2), arc...) == (lower = 2, capacity = 9)
    @test get_cost(set_tiered_cost!(grid, arc...; starts = [0.0, 2.0], prices = [3, 1]), arc..., 4.0) == 8
    @test get_lookahead(set_lookahead!(small_plan(), 2.0)) == get_lookahead(set_lookahead!(workshop(), 2.0)) == 2
end

@testset "a number that is refused is named" begin
    grid = small_grid()
    arc = (:down, 1, 1)
    @test refusal(() -> set_bounds!(grid, arc...; capacity = 2.5)) ==
          "`capacity` is 2.5, but a whole number or Inf is needed"
    @test refusal(() -> set_row_bounds!(grid, :forward, :; capacities = [1 2; NaN 4])) ==
          "`capacities` has NaN at [2, 1], but a whole number or Inf is needed"
    @test refusal(() -> set!(small_plan(), 2; demand = [1, missing, 3])) ==
          "`demand` has missing at [2], but a number is needed"
    @test refusal(() -> set_bounds!(grid, arc...; lower = 1e30)) ==
          "`lower` is 1.0e30, but a number of 64 bits is needed"
    for call in (
        () -> set_bounds!(grid, arc...; lower = Inf),
        () -> set_bounds!(grid, arc...; capacity = -Inf),
        () -> set_row_bounds!(grid, :down, 1; lowers = 0.5, capacities = 9),
        () -> set_supplies!(grid, fill(0.5, 2, 3)),
        () -> set_order_rules!(grid, arc...; minimum = 0.5),
        () -> set_order_rules!(grid, arc...; multiple = 0.5),
        () -> set_tiered_cost!(grid, arc...; starts = [0, 0.5], prices = [2, 1]),
        () -> set_piecewise_cost!(grid, arc...; starts = [0, 0.5], fixed = [0, 0], prices = [2, 1]),
        () -> set_oracle_breaks!(grid, arc..., [0.5]),
        () -> get_cost(grid, arc..., 0.5),
        () -> price(Solver(), grid, (down = fill(0.5, 2, 3),)),
        () -> set_lookahead!(small_plan(), 0.5),
        () -> Solver(threads = 1.5),
        () -> Solver(memory_limit = 0.5),
    )
        @test occursin("but a whole number", refusal(call))
    end
end

@testset "a row or a field may be a number, a range or a view" begin
    grid = small_grid()
    costs(kind, row, columns) = [get_cost(grid, kind, row, column, 1) for column in columns]
    for values in (1:3, 1.0:3.0, Int32[1, 2, 3], view([1 2 3; 0 0 0], 1, :), view([3.0, 2, 1], 3:-1:1))
        set_row_linear_costs!(grid, :down, 1; setups = 10, units = values)
        @test costs(:down, 1, 1:3) == [11, 12, 13]
        set_row_bounds!(grid, :down, 1; lowers = values, capacities = 7)
        @test get_bounds(grid, :down, 1, 3) == (lower = 3, capacity = 7)
        @test get_field(set!(small_plan(), 2; demand = values), 2, :demand) == [1, 2, 3]
        @test get_field(set!(workshop(), 1; capacity = values), 1, :capacity) == [1, 2, 3]
    end
    for kind in keys(Gridflow.KINDS), row in (1, :)
        @test get_cost(set_row_linear_costs!(small_grid(), kind, row; setups = 2, units = 3), kind, 1, 2, 1) == 5
    end
    set_row_linear_costs!(grid, :forward, :; setups = 1, units = [1 2; 3 4])
    @test costs(:forward, 2, 1:2) == [4, 5]
    @test size(set_row_linear_costs!(Grid(2, 1), :forward, 1; setups = 1, units = Float64[])) == (2, 1)
    @test_throws DimensionMismatch set_row_linear_costs!(grid, :down, 1; setups = 1:3, units = 1:2)
    @test_throws DimensionMismatch set_row_linear_costs!(grid, :forward, :; setups = 1, units = 1:2)
    @test_throws DimensionMismatch set_row_linear_costs!(grid, :forward, 1; setups = 1, units = [1 2; 3 4])
    @test error_code(() -> set_row_linear_costs!(grid, :down, 1; setups = 1, units = 1:2)) == :length
    finalize(grid)
    @test error_code(() -> set_row_linear_costs!(grid, :forward, :; setups = 1, units = 1)) == :null
end

@testset "a setter puts a keyword that is left out back to its default" begin
    grid = small_grid()
    arc = (:down, 1, 1)
    set_linear_cost!(grid, arc...; setup = 100)
    @test get_cost(set_linear_cost!(grid, arc...; unit = 2), arc..., 1) == 2
    set_bounds!(grid, arc...; capacity = 5)
    @test get_bounds(set_bounds!(grid, arc...; lower = 1), arc...) == (lower = 1, capacity = UNLIMITED)
end

@testset "a model has a size in each dimension" begin
    for model in (small_grid(), small_plan(), workshop())
        @test @inferred(size(model, 1)) == size(model)[1]
        @test size(model, 2) == 3 && size(model, 3) == 1 && axes(model, 2) == 1:3
        @test_throws ArgumentError size(model, 0)
    end
end

@testset "a handle or a solution broadcasts as one value" begin
    grid = small_grid()
    set_linear_cost!.(grid, :down, 1, 1:3; setup = 6)
    @test get_cost.(grid, :down, 1, 1:3, 1) == [6, 6, 6]
    @test [best.objective for best in solve.(Solver(), [grid, small_grid()])] == [6, 0]
    network = workshop()
    best = solve(Solver(), network)
    for value in (small_plan(), network, CancelToken(), GridSolution(grid), best, price(Solver(), network, best))
        @test all(pair -> pair[1] === value, tuple.(value, 1:2))
    end
end
