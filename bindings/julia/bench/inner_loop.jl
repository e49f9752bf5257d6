# Times new costs and a solve of one stage, in Julia and in C by turns. The argument is inner_loop.c, compiled.
using Gridflow
using Libdl
using Printf
using Random

const PERIODS = 52
# There are many sets of costs, so that neither side's branches can be learnt by heart.
const SETS = 256
const TURNS = 101

struct Costs
    setups::Vector{Vector{Float64}}
    prices::Vector{Vector{Float64}}
    holding::Vector{Float64}
end

function random_costs(random::AbstractRNG)
    setups = [rand(random, 480.0:720.0, PERIODS) for _ in 1:SETS]
    prices = [rand(random, 8:0.1:12, PERIODS) for _ in 1:SETS]
    return Costs(setups, prices, rand(random, 0.3:0.01:0.6, PERIODS - 1))
end

function one_stage(demand::Vector{Int})
    supplies = zeros(Int, 2, PERIODS)
    supplies[1, 1] = sum(demand)
    supplies[2, :] = -demand
    return set_supplies!(Grid(2, PERIODS), supplies)
end

function built_in_rounds(optimum::F, grid::Grid, costs::Costs) where {F}
    total = 0.0
    for (setups, prices) in zip(costs.setups, costs.prices)
        set_row_linear_costs!(grid, :down, 1; setups = setups, units = prices)
        total += optimum(grid, nothing)
    end
    return total
end

function oracle_rounds(optimum::F, grid::Grid, costs::Costs) where {F}
    total = 0.0
    holding = costs.holding
    for (setups, prices) in zip(costs.setups, costs.prices)
        function lot_cost(arc::NamedTuple, flow::Int64)
            arc.kind == :down && return flow > 0 ? setups[arc.column] + prices[arc.column] * flow : 0.0
            return arc.row == 2 ? holding[arc.column] * flow : 0.0
        end
        total += optimum(grid, lot_cost)
    end
    return total
end

"Gives a function that runs the C rounds of this name, on a solver that has none of the package's callbacks."
function c_rounds(name::Symbol, grid::Grid, costs::Costs)
    entry = dlsym(dlopen(only(ARGS)), name)
    solver = Solver()
    Gridflow.check(Gridflow.gridflow_solver_set_progress(solver, C_NULL, C_NULL), solver)
    flow = zeros(Int64, 4 * PERIODS)
    setups = pointer.(costs.setups)
    prices = pointer.(costs.prices)
    return () -> GC.@preserve costs ccall(
        entry, Float64,
        (Ptr{Gridflow.CSolver}, Ptr{Gridflow.CGrid}, Ptr{Int64}, Int64, Int64, Ptr{Ptr{Float64}}, Ptr{Ptr{Float64}},
         Ptr{Float64}),
        solver, grid, flow, PERIODS, SETS, setups, prices, costs.holding)
end

middle(values::Vector{Float64}) = sort(values)[div(length(values) + 1, 2)]

"Prints the median times of a round, the median of the turns' ratios, and the bytes that Julia allocates in a round."
function compare(label::String, in_julia::J, in_c::C) where {J,C}
    in_julia() ≈ in_c() || error("$(label): Julia and C find different optima")
    julia_times = zeros(TURNS)
    c_times = zeros(TURNS)
    for turn in 1:TURNS
        c_times[turn] = 1e6 * @elapsed(in_c()) / SETS
        julia_times[turn] = 1e6 * @elapsed(in_julia()) / SETS
    end
    ratio = middle(julia_times ./ c_times)
    bytes = @allocated(in_julia()) / SETS
    @printf("| %s | %.2f | %.2f | %.2f× | %.0f |\n", label, middle(julia_times), middle(c_times), ratio, bytes)
    return nothing
end

function main()
    random = MersenneTwister(1)
    costs = random_costs(random)
    oracle_grid = one_stage(rand(random, 1:200, PERIODS))
    built_in_grid = set_row_linear_costs!(copy(oracle_grid), :forward, 2; setups = 0, units = costs.holding)
    solver = Solver()
    solution = GridSolution(oracle_grid)
    in_place(grid::Grid, oracle::F) where {F} = solve!(solution, solver, grid; oracle = oracle).objective
    afresh(grid::Grid, oracle::F) where {F} = solve(solver, grid; oracle = oracle).objective

    println("| $(PERIODS) periods | Julia (µs) | C (µs) | Julia / C | bytes allocated |\n|---|---|---|---|---|")
    cases = (("built-in costs", built_in_rounds, built_in_grid), ("oracle", oracle_rounds, oracle_grid))
    for (label, rounds, grid) in cases
        in_c = c_rounds(nameof(rounds), grid, costs)
        compare("`solve!`, $(label)", () -> rounds(in_place, grid, costs), in_c)
        compare("`solve`, $(label)", () -> rounds(afresh, grid, costs), in_c)
    end
    return nothing
end

main()
