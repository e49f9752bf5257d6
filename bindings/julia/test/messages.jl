# The library's error messages count from 1. Each text here comes from the library, so a change of its wording is noticed.

function message(body)
    try
        body()
    catch failure
        return (failure::GridflowError).message
    end
    return nothing
end

@testset "a grid's errors count from 1" begin
    grid = small_grid()
    arc = (:down, 1, 3)
    @test message(() -> set_bounds!(grid, :down, 2, 4)) ==
          "down arc (2, 4) would leave the grid of 2 rows and 3 columns"
    @test message(() -> set_bounds!(grid, :down, 0, -1)) ==
          "down arc (0, -1) is outside the grid: rows and columns count from 1"
    @test message(() -> set_row_bounds!(grid, :forward, 3; capacities = 1)) ==
          "row 3 has no forward arcs: they lie in 2 rows"
    @test message(() -> set_row_linear_costs!(grid, :down, 1; setups = [1, -7, 1], units = 0)) ==
          "down arc (1, 2): the setup is -7, and a negative one is not concave"
    @test message(() -> set_tiered_cost!(grid, arc...; starts = [0, 5], prices = [1, 2])) ==
          "down arc (1, 3): the price rises from 1 to 2 at tier 2, so the cost is not concave"
    @test message(() -> set_tiered_cost!(grid, arc...; starts = [0, 5, 4], prices = [3, 2, 1])) ==
          "down arc (1, 3): start 3 is 4, but must be above 5"
    @test message(() -> set_oracle_breaks!(grid, arc..., [5, 4])) ==
          "down arc (1, 3): break 2 is 4, but must be above 5"
    @test startswith(message(() -> price(Solver(), grid, (down = zeros(2, 3),))), "vertex (1, 1) sends a net 0,")
    broken(arc, flow) = arc == (kind = :down, row = 1, column = 2) ? NaN : 0
    @test startswith(message(() -> solve(broken, Solver(), grid)), "down arc (1, 2): the oracle's cost")
end

@testset "the errors of plans and networks count from 1" begin
    plan = small_plan()
    @test message(() -> set!(plan, 3; demand = 1)) == "stage 3 is outside the plan of 2 stages"
    @test message(() -> set!(plan, 0; demand = 1)) == "the stage is 0, but they count from 1"
    @test message(() -> set!(plan, 2; demand = [1, 1, -4])) ==
          "stage 2, demand, period 3: the value is -4, but must not be negative"
    @test message(() -> set_price_breaks!(plan, 1, :all_units; starts = [0, -5], prices = [2, 1])) ==
          "stage 1, price breaks, tier 2: the start is -5, but must be above 0"
    overtaking = message(() -> set!(plan, 1; lead_time = [2, 0, 0]))
    @test occursin(r"period 2: .* of period 1, whose lead time is 2$", overtaking)
    @test occursin(r"^supplier in row 3, .* stage 1$", message(() -> set!(supplied_plan(), 3; demand = 1)))

    network = workshop()
    @test message(() -> set_usage!(network, 1, 0, 1)) == "the component is 0, but they count from 1"
    @test message(() -> set_load!(network, 1, 3)) == "resource 3 is outside the network of 2 resources"
    @test message(() -> set_load!(network, 2, 1; row = 2)) == "row 2 is outside item 2, which has 1 rows"
    cycle = message(() -> solve(Solver(), set_usage!(network, 3, 1, 1)))
    @test endswith(cycle, "item 1 takes item 3, which takes item 1")
end

@testset "the texts in results count from 0, as they do in C" begin
    cut = solve(Solver(), set_row_bounds!(small_grid(), :down, 1; capacities = [3, 1, 9]))
    @test cut.explanation == "columns 0 to 1 of row 1 need 5, but at most 4 can reach them"
    late = set!(Plan(1, 3), 1; demand = 5, lead_time = 2)
    expected = "stage 0, period 0: 5 short; with a lead time of 2, the first order arrives in period 2"
    @test solve(Solver(), late).explanation == only(solve_catalogue(Solver(), [late])).explanation == expected
    @test startswith(only(solve(Solver(), set_best_effort!(late)).exceptions).sentence, "stage 0, periods 0 to 1: ")
    @test startswith(solve(Solver(), overloaded()).explanation, "resource 2, period 1: ")
end

@testset "the caller's own text is left as it is" begin
    own = GridflowError(:value, "row 0, period 0")
    @test message(() -> solve((arc, flow) -> throw(own), Solver(), small_grid())) == "row 0, period 0"
    nested(arc, flow) = set!(small_plan(), 3; demand = 1)
    @test message(() -> solve(nested, Solver(), small_grid())) == "stage 3 is outside the plan of 2 stages"
end
