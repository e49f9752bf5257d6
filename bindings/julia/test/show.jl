# How handles and the results of networks print.

function displayed_lines(result, context::Pair...)
    return split(sprint(io -> show(IOContext(io, context...), "text/plain", result)), "\n")
end

@testset "a handle prints as what it is" begin
    plan = Plan(1, 3)
    @test repr(plan) == "Plan(1 stage, 3 periods)"
    add_supplier!(plan)
    @test repr(plan) == "Plan(1 stage, 1 further supplier, 3 periods)"
    @test repr(small_grid()) == "Grid(2 rows, 3 columns)"
    @test repr(workshop()) == "Network(3 items, 2 resources, 3 periods)"
    @test repr(Solver()) == "Solver()"
    token = CancelToken()
    @test repr(token) == "CancelToken()"
    cancel!(token)
    @test repr(token) == "CancelToken(cancelled)"
    finalize(plan)
    @test repr(plan) == "Plan(freed)"
end

@testset "a network's result prints as a table that counts from 1" begin
    network = set_best_effort!(workshop())
    @test displayed_lines(price(Solver(), network, [[0 2 0; 0 0 2.5], [9, 0, 0], [0, 8, 0]])) == [
        "PricedNetwork(cost 326, 1 exception)",
        "  period           1  2    3",
        "  item 1 orders    0  2    0",
        "  item 1, row 2    0  0  2.5",
        "  item 2 orders    9  0    0",
        "  item 3 orders    0  8    0",
        "  resource 1 load  0  5    0",
        "  resource 2 load  0  8    0",
        "  item 1, period 3: late_demand by 0.5",
    ]
    @test displayed_lines(solve(Solver(), Network(3))) == ["NetworkSolution(optimal, cost 0, bound 0)"]
    infeasible = displayed_lines(solve(Solver(), overloaded()))
    @test infeasible[1] == "NetworkSolution(infeasible)"
    @test endswith(infeasible[2], "resource 3, period 2, rule resource, shortfall 2")
end

@testset "a large result is cut down to the screen, between numbers" begin
    network = Network(50)
    for _ in 1:30
        add_item!(network, set!(Plan(1, 50), 1; demand = 1234))
    end
    best = solve(Solver(), network)
    @test length(displayed_lines(best)) == 32
    for width in 50:56
        lines = displayed_lines(best, :limit => true, :displaysize => (12, width))
        @test length(lines) <= 12 && maximum(length, lines) <= width && lines[end] == "  ⋮"
        @test endswith(lines[3], " 1234 …")
    end
end
