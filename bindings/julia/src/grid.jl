# Building and reading a grid. An arc is given as `kind, row, column`, such as `:down, 1, 3`.

Base.size(grid::Grid) = (Int(gridflow_grid_rows(grid)), Int(gridflow_grid_columns(grid)))

"Sets the supply of each `[row, column]`. Positive is a source, and negative a sink."
function set_supplies!(grid::Grid, supplies::AbstractMatrix)
    check_size(supplies, size(grid))
    values = c_array(Quantity(), supplies, "`supplies`")
    return check(gridflow_grid_set_supplies(grid, values, length(supplies)), grid)
end

function set_arc!(setter::F, grid::Grid, arc::Tuple, arguments::Vararg{Any,N}) where {F,N}
    return check(setter(grid, c_arc(arc...)..., arguments...), grid)
end

"Replaces both bounds of an arc, so one that is left out goes back to its default. Capacity 0 closes the arc."
function set_bounds!(grid::Grid, kind, row, column; lower = 0, capacity = UNLIMITED)
    bounds = (c_number(Quantity(), lower, "`lower`"), c_number(Limit(), capacity, "`capacity`"))
    return set_arc!(gridflow_grid_set_bounds, grid, (kind, row, column), bounds...)
end

"Allows only flows that are 0 or at least `minimum`, and are a multiple of `multiple`. Both rules are replaced."
function set_order_rules!(grid::Grid, kind, row, column; minimum = 0, multiple = 1)
    rules = (c_number(Quantity(), minimum, "`minimum`"), c_number(Quantity(), multiple, "`multiple`"))
    return set_arc!(gridflow_grid_set_order_rules, grid, (kind, row, column), rules...)
end

"Fixes an arc's setup as `:open` or `:closed`, or makes it `:free` again. An open setup is paid whatever the flow."
function set_setup_fixing!(grid::Grid, kind, row, column, fixing::Symbol)
    return set_arc!(gridflow_grid_set_setup_fixing, grid, (kind, row, column), look_up(FIXINGS, fixing))
end

"A flow `x > 0` costs `setup + unit * x`. The whole cost is replaced, so a keyword that is left out becomes 0."
function set_linear_cost!(grid::Grid, kind, row, column; setup = 0, unit = 0)
    return set_arc!(gridflow_grid_set_linear_cost, grid, (kind, row, column), setup, unit)
end

"A flow costs `setup`, plus each unit at the price of its tier. Tier `k` begins after `starts[k]` units."
function set_tiered_cost!(grid::Grid, kind, row, column; starts, prices, setup = 0)
    check_size(prices, size(starts))
    tiers = (c_array(Quantity(), starts, "`starts`"), c_array(Amount(), prices, "`prices`"), length(starts))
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
    costs = (c_array(Amount(), fixed, "`fixed`"), c_array(Amount(), prices, "`prices`"))
    pieces = (c_array(Quantity(), starts, "`starts`"), costs..., length(starts))
    return set_arc!(gridflow_grid_set_piecewise_cost, grid, (kind, row, column), pieces...)
end

"Hands an arc back to the oracle, whose cost on it is concave."
function set_oracle_cost!(grid::Grid, kind, row, column)
    return set_arc!(gridflow_grid_set_oracle_cost, grid, (kind, row, column))
end

"Hands an arc to the oracle, whose cost on it is concave except at `breaks`."
function set_oracle_breaks!(grid::Grid, kind, row, column, breaks::AbstractVector)
    flows = c_array(Quantity(), breaks, "`breaks`")
    return set_arc!(gridflow_grid_set_oracle_breaks, grid, (kind, row, column), flows, length(breaks))
end

"Hands an arc to the oracle, and promises nothing of its cost."
function set_oracle_shapeless!(grid::Grid, kind, row, column)
    return set_arc!(gridflow_grid_set_oracle_shapeless, grid, (kind, row, column))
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

"Whether an arc's setup is `:free`, `:open` or `:closed`."
function get_setup_fixing(grid::Grid, kind, row, column)
    fixing = Ref{Int32}(0)
    check(gridflow_grid_get_setup_fixing(grid, c_arc(kind, row, column)..., fixing))
    return name_of(FIXINGS, fixing[])
end

"The built-in cost of `flow` units on an arc."
function get_cost(grid::Grid, kind, row, column, flow)
    cost = Ref{Float64}(0.0)
    check(gridflow_grid_get_cost(grid, c_arc(kind, row, column)..., c_number(Quantity(), flow, "the flow"), cost))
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
