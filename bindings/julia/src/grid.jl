# Building and reading a grid. An arc is given as `kind, row, column`, such as `:down, 1, 3`.

Base.size(grid::Grid) = (Int(gridflow_grid_rows(grid)), Int(gridflow_grid_columns(grid)))

"Sets the supply of each `[row, column]`. Positive is a source, and negative a sink."
function set_supplies!(grid::Grid, supplies::AbstractMatrix)
    check_size(supplies, size(grid))
    return check(gridflow_grid_set_supplies(grid, c_array(Int64, supplies), length(supplies)), grid)
end

function set_arc!(setter, grid::Grid, arc::Tuple, arguments...)
    return check(setter(grid, c_arc(arc...)..., arguments...), grid)
end

"Sets an arc's bounds. Capacity 0 closes it."
function set_bounds!(grid::Grid, kind, row, column; lower = 0, capacity = UNLIMITED)
    return set_arc!(gridflow_grid_set_bounds, grid, (kind, row, column), lower, capacity)
end

"Allows only flows that are 0 or at least `minimum`, and are a multiple of `multiple`."
function set_order_rules!(grid::Grid, kind, row, column; minimum = 0, multiple = 1)
    return set_arc!(gridflow_grid_set_order_rules, grid, (kind, row, column), minimum, multiple)
end

"A flow `x > 0` costs `setup + unit * x`."
function set_linear_cost!(grid::Grid, kind, row, column; setup = 0, unit = 0)
    return set_arc!(gridflow_grid_set_linear_cost, grid, (kind, row, column), setup, unit)
end

"A flow costs `setup`, plus each unit at the price of its tier. Tier `k` begins after `starts[k]` units."
function set_tiered_cost!(grid::Grid, kind, row, column; starts, prices, setup = 0)
    check_size(prices, size(starts))
    tiers = (c_array(Int64, starts), c_array(Float64, prices), length(starts))
    return set_arc!(gridflow_grid_set_tiered_cost, grid, (kind, row, column), setup, tiers...)
end

"A flow `x > 0` costs `setup + unit * x + scale * x^power`."
function set_power_cost!(grid::Grid, kind, row, column; scale, power, setup = 0, unit = 0)
    return set_arc!(gridflow_grid_set_power_cost, grid, (kind, row, column), setup, unit, scale, power)
end

"A flow `x > 0` costs `fixed[k] + prices[k] * x`, for the last `k` with `starts[k] <= x`."
function set_piecewise_cost!(grid::Grid, kind, row, column; starts, fixed, prices)
    check_size(fixed, size(starts))
    check_size(prices, size(starts))
    pieces = (c_array(Int64, starts), c_array(Float64, fixed), c_array(Float64, prices), length(starts))
    return set_arc!(gridflow_grid_set_piecewise_cost, grid, (kind, row, column), pieces...)
end

"Hands an arc back to the oracle, whose cost on it is concave."
function set_oracle_cost!(grid::Grid, kind, row, column)
    return set_arc!(gridflow_grid_set_oracle_cost, grid, (kind, row, column))
end

"Hands an arc to the oracle, whose cost on it is concave except at `breaks`."
function set_oracle_breaks!(grid::Grid, kind, row, column, breaks::AbstractVector)
    return set_arc!(gridflow_grid_set_oracle_breaks, grid, (kind, row, column), c_array(Int64, breaks), length(breaks))
end

"Hands an arc to the oracle, and promises nothing of its cost."
function set_oracle_shapeless!(grid::Grid, kind, row, column)
    return set_arc!(gridflow_grid_set_oracle_shapeless, grid, (kind, row, column))
end

# Row 0 must be refused, and not turn into GRIDFLOW_ALL_ROWS.
function bulk_row(::Grid, ::Symbol, row::Integer, ::AbstractVector)
    row >= 1 || throw(ArgumentError("the row is $(row), but rows count from 1"))
    return from_0(row)
end

function bulk_row(grid::Grid, kind::Symbol, ::Colon, values::AbstractMatrix)
    rows = size(grid)[1] - (kind in (:forward, :backward) ? 0 : 1)
    check_size(values, (rows, size(values, 2)))
    return GRIDFLOW_ALL_ROWS
end

function set_row!(setter, ::Type{T}, grid::Grid, kind::Symbol, row, left, right) where {T}
    check_size(right, size(left))
    place = (look_up(KINDS, kind), bulk_row(grid, kind, row, left))
    return check(setter(grid, place..., c_array(T, left), c_array(T, right), length(left)), grid)
end

"Sets the bounds of a row's arcs of one kind from vectors, or, with `:` as the row, of all rows from matrices."
function set_row_bounds!(grid::Grid, kind, row; capacities, lowers = zeros(Int64, size(capacities)))
    return set_row!(gridflow_grid_set_row_bounds, Int64, grid, kind, row, lowers, capacities)
end

"Sets linear costs in the way of `set_row_bounds!`."
function set_row_linear_costs!(grid::Grid, kind, row; setups, units)
    return set_row!(gridflow_grid_set_row_linear_costs, Float64, grid, kind, row, setups, units)
end

"The supplies, as a matrix."
function get_supplies(grid::Grid)
    supplies = zeros(Int64, prod(size(grid)))
    check(gridflow_grid_get_supplies(grid, supplies, length(supplies)))
    return julia_matrix(supplies, size(grid)...)
end

"An arc's `(lower, capacity)`."
function get_bounds(grid::Grid, kind, row, column)
    lower = Ref{Int64}(0)
    capacity = Ref{Int64}(0)
    check(gridflow_grid_get_bounds(grid, c_arc(kind, row, column)..., lower, capacity))
    return (lower = lower[], capacity = capacity[])
end

"An arc's `(minimum, multiple)`."
function get_order_rules(grid::Grid, kind, row, column)
    least = Ref{Int64}(0)
    multiple = Ref{Int64}(0)
    check(gridflow_grid_get_order_rules(grid, c_arc(kind, row, column)..., least, multiple))
    return (minimum = least[], multiple = multiple[])
end

"The built-in cost of `flow` units on an arc."
function get_cost(grid::Grid, kind, row, column, flow)
    cost = Ref{Float64}(0.0)
    check(gridflow_grid_get_cost(grid, c_arc(kind, row, column)..., flow, cost))
    return cost[]
end

"The grid's `class` and the `reason` for it, with its figures after it is trimmed and oriented."
function get_complexity(grid::Grid)
    numbers = zeros(Int64, GRIDFLOW_FIGURE_COUNT)
    check(gridflow_grid_complexity(grid, numbers, length(numbers)))
    figures = named(FIGURES, numbers)
    bits = zeros(Int32, figures.rows)
    isempty(bits) || check(gridflow_grid_terminal_rows(grid, bits, length(bits)))
    # fatou-ignore discouraged-function: the text is a constant of the library
    reason = unsafe_string(gridflow_grid_complexity_reason(grid))
    details = (
        class = name_of(CLASSES, figures.class),
        transposed = figures.transposed != 0,
        source_rows = findall(row -> (row & GRIDFLOW_HAS_SOURCES) != 0, bits),
        sink_rows = findall(row -> (row & GRIDFLOW_HAS_SINKS) != 0, bits),
        reason = reason,
    )
    return merge(figures, details)
end
