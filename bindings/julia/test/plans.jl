# Further suppliers, usage, best effort, and a catalogue's results. It is a part of runtests.jl.

# Only the further supplier is in time for period 2, and nothing is for period 1.
function supplied_plan()
    plan = set!(small_plan(), 1; lead_time = 2)
    set!(plan, add_supplier!(plan); lead_time = [1, 1, 2], unit_cost = 2)
    return set_best_effort!(plan)
end

function test_the_supplied_plan(best)
    sentence = "stage 1, period 0: demand is late by 2"
    @test best.status == :optimal && best.objective == 16 && isapprox(best.bound, 16)
    @test best.orders == [4 0 0; 0 5 4; 5 0 0] && best.stock == [0 0 0; -2 0 0; 0 0 0]
    @test best.costs.purchases == 10
    @test best.exceptions == [(stage = 2, periods = 1:1, kind = :late_demand, amount = 2, sentence = sentence)]
    return nothing
end

# No test has the time to prove it.
function endless_plan()
    plan = Plan(6, 200)
    for stage in 1:6
        demand = [rem(37 * period^2 + stage, 83) for period in 1:200]
        set!(plan, stage; demand = demand, capacity = 670 - 70 * stage)
        set!(plan, stage; order_multiple = 1 + 2 * stage, setup_cost = 500)
    end
    return plan
end

@testset "a further supplier has a row" begin
    plan = supplied_plan()
    @test size(plan) == (3, 3) && get_stages(plan) == 2 && get_field(plan, 3, :lead_time) == [1, 1, 2]
    test_the_supplied_plan(solve(Solver(), plan))
    @test error_code(() -> set!(plan, 3; demand = 1)) == :value
    @test_throws DimensionMismatch price(Solver(), plan, zeros(2, 3))
end

@testset "usage scales what a stage draws" begin
    @test solve(Solver(), set!(small_plan(), 2; usage = 4, holding_cost = 9)).orders == [8 12 16; 2 3 4]
end

@testset "a price list is read back" begin
    plan = set_price_breaks!(supplied_plan(), 3, :incremental; starts = [10, 100], prices = [2, 1])
    @test get_price_breaks(plan, 3, :incremental) == (starts = [0, 100], prices = [2, 1])
    @test get_price_breaks(plan, 3, :all_units) == (starts = [], prices = [])
    @test error_code(() -> get_price_breaks(plan, 4, :all_units)) == :outside
end

@testset "best effort prices any stock and lists its exceptions" begin
    plan = set!(small_plan(), 2; safety_stock = [1, 0, 0], maximum_stock = 8)
    orders = [0 0 20; 0 0 20]
    @test !is_best_effort(plan) && error_code(() -> price(Solver(), plan, orders)) == :violation
    @test is_best_effort(set_best_effort!(plan))
    found = [(missed.kind, missed.periods, missed.amount) for missed in price(Solver(), plan, orders).exceptions]
    @test found == [(:late_demand, 1:2, 5), (:under_safety_stock, 1:1, 1), (:over_maximum, 3:3, 3)]
    @test isempty(solve(Solver(), plan).exceptions)
    @test !is_best_effort(set_best_effort!(plan, false))
end

@testset "a plan looks ahead and prices its safety stock" begin
    plan = set_lookahead!(set!(Plan(1, 2), 1; demand = 10, setup_cost = 80), 10)
    @test get_lookahead(plan) == 10 && solve(Solver(), plan).orders == [40 0]
    @test error_code(() -> set_lookahead!(plan, -1)) == :value
    @test price(Solver(), set!(plan, 1; safety_stock = 25, safety_cost = 2), [40 0]).costs.backlog == 10
end

@testset "a catalogue gives each plan's whole result" begin
    solver = Solver()
    freed = Plan(1, 1)
    finalize(freed)
    plans = [supplied_plan(), set_best_effort!(supplied_plan(), false), freed, supplied_plan()]
    items = solve_catalogue(solver, plans; budget = 600)
    test_the_supplied_plan(items[4])
    @test keys(items[4])[1:5] == (:status, :error, :objective, :orders, :stock) && items[4].message == ""
    @test items[2].conflict.shortfall == 2 && occursin("2 short", items[2].explanation) && items[2].costs === nothing
    @test items[3].status == :unsolved && items[3].error == :null && occursin("null", items[3].message)
    @test error_code(() -> solve_catalogue(solver, plans; budget = -1)) == :value
    @test last_catalogue(solver) === nothing
    @test only(solve_catalogue(solver, [endless_plan()]; budget = 0.1)).status == :time_limit
end

function test_the_first_is_kept(items)
    test_the_supplied_plan(items[1])
    @test items[2].status == :cancelled
    return nothing
end

@testset "a stopped catalogue keeps the plans that are done" begin
    solver = Solver()
    plans = [supplied_plan(), endless_plan()]
    test_the_first_is_kept(solve_catalogue(solver, plans; progress = (done, count) -> done == 0))
    fails(done, count) = done == 0 || throw(DomainError(done))
    @test_throws DomainError solve_catalogue(solver, plans; progress = fails)
    test_the_first_is_kept(last_catalogue(solver))
end

@testset "Ctrl-C keeps the plans that are done" begin
    if Sys.isunix()
        solver = Solver(time_limit = 60)
        plans = [supplied_plan(), endless_plan()]
        is_sent = Ref(false)
        # The signal comes from outside and a little later, so that it finds the library at work.
        function interrupt_soon(done, count)
            if done == 1 && !is_sent[]
                is_sent[] = true
                run(`sh -c "sleep 0.3; kill -INT $(getpid())"`; wait = false)
            end
            return true
        end
        Base.exit_on_sigint(false) # as in the REPL
        @test error_code(() -> solve_catalogue(solver, plans; progress = interrupt_soon)) isa InterruptException
        Base.exit_on_sigint(true)
        test_the_first_is_kept(last_catalogue(solver))
    else
        @test_skip Sys.isunix()
    end
end
