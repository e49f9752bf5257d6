# Networks.

# The best orders are 5, 0 and 4, at 15, if there is no lead time.
small_item(; lead_time::Integer = 0) = set!(Plan(1, 3), 1; demand = [2, 3, 4], setup_cost = 6, lead_time = lead_time)

# Tables are made of four legs on a machine, or bought at 100. Legs come by truck. Screws share nothing, and cost 15.
# One lot of five tables costs 3 to hold and 2 in overtime, and its legs cost 50 + 7 + 3 * 2, which makes 68.
# Each table that is made a period later adds 3 in holding, and they save only 2 in all. So the optimum is 83.
function workshop()
    tables = set!(Plan(1, 3), 1; demand = [0, 2, 3], order_multiple = 1)
    set!(tables, add_supplier!(tables); unit_cost = 100)
    network = Network(3)
    table = add_item!(network, tables)
    add_item!(network, small_item())
    leg = add_item!(network, set!(Plan(1, 3), 1; setup_cost = 50))
    machine = add_resource!(network; capacity = 10, overtime_cost = 2)
    truck = add_resource!(network; setup_cost = [9, 7, 8], vehicle_size = 8, vehicle_cost = 2)
    set_usage!(network, table, leg, 4)
    set_load!(network, table, machine; setup = 1, unit = 2)
    return set_load!(network, leg, truck; unit = 1)
end

# Eight items crowd one machine, so that the search goes on after its first orders.
function crowded()
    network = Network(12)
    machine = add_resource!(network; capacity = 480)
    for k in 0:7
        demand = [rem(37 * period^2 + 11 * k, 83) for period in 0:11]
        item = add_item!(network, set!(Plan(1, 12), 1; demand = demand, setup_cost = 500))
        set_load!(network, item, machine; setup = 5, unit = 1)
    end
    return network
end

# By period 2, two items need 10 hours of a press that has had 8.
function overloaded()
    network = workshop()
    press = add_resource!(network; capacity = 4)
    set_load!(network, add_item!(network, small_item()), press; unit = 1)
    return set_load!(network, add_item!(network, small_item()), press; unit = 1)
end

@testset "networks" begin
    table, screw, leg = 1:3
    machine, truck, press = 1:3
    bought_row = 2
    # Two tables are made and three bought, at 300 + 50 + 7 + 2, and the screws are ordered at once, at 6 + 11.
    dear_orders = [[0 2 0; 0 0 3], [9, 0, 0], [0, 8, 0]]
    dear_cost = 376

    @testset "the example finds the optimum of an enumeration" begin
        # One order of legs is best, and comes in the period of the first table.
        function cost(made::Tuple)
            legs_held = sum(4 * (5 - sum(made[1:period])) for period in findfirst(>(0), made):3)
            return 50 + legs_held + sum(cumsum(collect(made)) - [0, 2, 5])
        end
        legal = [made for made in Iterators.product(0:4, 0:4, 0:4) if made[1] + made[2] >= 2 && sum(made) == 5]
        @test NetworkExample.best.objective == minimum(cost, legal)
        @test NetworkExample.best.status == (NetworkExample.best.bound ≈ 56 ? :optimal : :unproved)
        @test NetworkExample.best.resources[NetworkExample.machine].load == [0, 9, 3]
    end

    @testset "a solution is read from 1" begin
        best = solve(Solver(), workshop())
        @test best.objective == 83 && best.bound <= 83 && best.conflict === nothing
        @test [item.orders for item in best.items] == [[0 5 0; 0 0 0], [5 0 4], [0 20 0]]
        @test [item.stock for item in best.items] == [[0, 3, 0], [3, 0, 0], [0, 0, 0]]
        @test best.items[screw].costs == (setups = 12, purchases = 0, vehicles = 0, holding = 3, backlog = 0)
        @test best.resources[machine].load == [0, 11, 0]
        @test best.resources[machine].overtime == [0, 1, 0] && best.resources[machine].overtime_cost == [0, 2, 0]
        @test best.resources[truck].setup_cost == [0, 7, 0] && best.resources[truck].vehicle_cost == [0, 6, 0]
        @test length(best.parts) == 2 && best.parts[1].items == [table, leg] && best.parts[1].cost == 68
        @test best.parts[2].items == [screw] && best.parts[2].status == :optimal
        @test best.parts[2].cost == 15 && best.parts[2].bound ≈ 15
    end

    @testset "an hour is worth the overtime that it saves" begin
        network = Network(1)
        add_resource!(network; capacity = 12, overtime_cost = 3)
        for _ in 1:2
            set_load!(network, add_item!(network, set!(Plan(1, 1), 1; demand = 10)), machine; unit = 1)
        end
        @test only(solve(Solver(), network).resources[machine].price) ≈ 3 atol = 0.1
    end

    @testset "what is set can be read back" begin
        network = workshop()
        @test Gridflow.get_parts(network) == [1, 2, 1]
        set_usage!(network, table, screw, 6; row = bought_row)
        set_load!(network, table, truck; setup = 3, unit = 5, row = bought_row)
        @test size(network) == (4, 3) && Gridflow.count_items(network) == 3 && Gridflow.count_resources(network) == 2
        @test !is_best_effort(network) && is_best_effort(set_best_effort!(network))
        @test get_lookahead(set_lookahead!(network, 5)) == 5
        @test get_field(network, truck, :setup_cost) == [9, 7, 8]
        @test Gridflow.get_usages(network, table) == [(component = leg, quantity = 4)]
        @test Gridflow.get_usages(network, table; row = bought_row) == [(component = screw, quantity = 6)]
        @test Gridflow.get_loads(network, table; row = bought_row) == [(resource = truck, setup = 3, unit = 5)]
        @test isempty(Gridflow.get_usages(network, leg)) && isempty(Gridflow.get_loads(network, screw))
    end

    @testset "copies outlive their network" begin
        network = workshop()
        copies = [copy(network), deepcopy(network)]
        tables = Plan(network, table)
        @test solve(Solver(), set!(network, machine; overtime_cost = 0)).objective == 81
        finalize(network)
        @test [solve(Solver(), variant).objective for variant in copies] == [83, 83]
        @test size(tables) == (2, 3) && get_field(tables, 1, :demand) == [0, 2, 3]
    end

    @testset "own orders are priced" begin
        solver = Solver()
        network = workshop()
        best = solve(solver, network)
        priced = price(solver, network, dear_orders)
        @test priced.cost == dear_cost && priced.items[table].costs.purchases == 300
        @test priced.items[screw].stock == [7, 4, 0] && priced.resources[machine].load == [0, 5, 0]
        @test price(solver, network, [0 2 0; 0 0 3; 9 0 0; 0 8 0]).items == priced.items
        @test price(solver, network, priced).cost == dear_cost
        @test price(solver, network, best).cost == best.objective
        best.items[leg].orders[1, 2] = 19
        @test error_code(() -> price(solver, network, best)) == :violation
    end

    @testset "a start survives a cancelled solve" begin
        network = workshop()
        best = solve(Solver(), network)
        token = CancelToken()
        cancel!(token)
        solver = Solver(cancel_token = token)
        none = solve(solver, network)
        @test none.status == :cancelled && none.items === nothing && none.parts === nothing
        @test solve(solver, network; start = dear_orders).objective == dear_cost
        @test solve(solver, network; start = best).objective == 83
        @test !solve(solver, network; start = none).statistics.start_ignored
        @test solve(solver, network; start = zeros(4, 3)).statistics.start_ignored
        @test_throws ArgumentError price(solver, network, none)
    end

    @testset "orders of the wrong shape or kind are refused" begin
        solver = Solver()
        network = workshop()
        @test_throws DimensionMismatch price(solver, network, zeros(3, 4))
        @test_throws DimensionMismatch price(solver, network, dear_orders[1:2])
        @test_throws DimensionMismatch solve(solver, network; start = reverse(dear_orders))
        @test_throws ArgumentError solve(solver, network; start = fill(missing, 4, 3))
        @test_throws ArgumentError solve(solver, network; start = solve(solver, small_plan()))
        @test_throws ArgumentError price(solver, network, [1, 2, 3])
    end

    @testset "a conflict names its item or resource" begin
        found = solve(Solver(), overloaded())
        @test found.status == :infeasible && found.items === nothing
        @test found.conflict.resource == press && found.conflict.rule == :resource
        @test found.conflict.period == 2 && found.conflict.shortfall == 2

        network = workshop()
        late = add_item!(network, small_item(lead_time = 1))
        conflict = solve(Solver(), network).conflict
        @test conflict == (item = late, resource = nothing, period = 1, rule = :lead_time, shortfall = 2)
    end

    @testset "best effort gives each item its exceptions" begin
        network = set_best_effort!(workshop())
        late = add_item!(network, small_item(lead_time = 2))
        best = solve(Solver(), network)
        @test [length(item.exceptions) for item in best.items] == [0, 0, 0, 1]
        missed = only(best.items[late].exceptions)
        @test missed.item == late && missed.periods == 1:2 && missed.kind == :late_demand && missed.amount == 5
        best.items[screw].orders[1, 3] = 0
        @test only(price(Solver(), network, best).items[screw].exceptions).amount == 4
    end

    @testset "a lookahead orders for later periods" begin
        network = set_lookahead!(Network(2), 3)
        add_item!(network, set!(Plan(1, 2), 1; demand = 1, setup_cost = 100))
        @test only(solve(Solver(), network).items).orders == [5 0]
    end

    @testset "a callback cancels or throws" begin
        solver = Solver()
        network = crowded()
        @test solve(solver, network; progress = (seconds, best, bound) -> false).status == :cancelled
        @test_throws DomainError solve(solver, network; progress = (seconds, best, bound) -> throw(DomainError(7)))
        @test error_code(() -> solve(solver, network; progress = (figures...) -> add_resource!(network))) == :busy
        @test solve(solver, workshop()).objective == 83
    end

    @testset "bad input throws" begin
        network = workshop()
        @test error_code(() -> Network(0)) == :value
        @test error_code(() -> add_item!(network, Plan(2, 3))) == :value
        @test error_code(() -> set_usage!(network, table, leg, 1; row = 0)) == :outside
        @test error_code(() -> set!(network, machine; capacity = [1, 2])) == :length
        @test error_code(() -> Gridflow.get_loads(network, 4)) == :outside
        @test error_code(() -> Plan(network, 0)) == :outside
        @test_throws ArgumentError set!(network, machine; demand = 1)
        @test_throws ArgumentError set!(small_plan(), 1; overtime_cost = 1)
        @test error_code(() -> solve(Solver(), set_usage!(network, leg, table, 1))) == :value
        finalize(network)
        @test error_code(() -> solve(Solver(), network)) == :null
    end

    @testset "a network with no items costs nothing" begin
        best = solve(Solver(), Network(3))
        @test best.objective == 0 && isempty(best.items) && isempty(best.parts)
        @test price(Solver(), Network(3), best).cost == 0
    end
end

module OwnNames
using Gridflow

struct Network
    nodes::Int
end
add_item!(network::Network) = Network(network.nodes + 1)
get_parts(network::Network) = network.nodes
end

@testset "a program keeps its own names beside those of networks" begin
    @test OwnNames.get_parts(OwnNames.add_item!(OwnNames.Network(1))) == 2
    @test isdisjoint(names(Gridflow), [:get_usages, :get_loads, :get_parts, :count_items, :count_resources])
end
