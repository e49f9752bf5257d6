# Setting all the arcs of one kind in a row of a grid, or in all its rows.

"One keyword of a row's setter: the caller's `values`, the grid's `spare` vector for them, and their `name` in errors."
struct RowArgument{T,M<:Measure{T},V}
    measure::M
    values::V
    spare::Base.RefValue{Vector{T}}
    name::String
end

"""
    set_row_bounds!(grid, kind, row; capacities, lowers = 0)

Replaces both bounds of a row's arcs of one kind. Each keyword is a vector, or one number for every arc. With `:` as
the row, the call sets all rows, from matrices or numbers. A capacity of `Inf` is no limit.
"""
function set_row_bounds!(grid::Grid, kind::Symbol, row::Union{Integer,Colon}; capacities, lowers = 0)
    left = RowArgument(Quantity(), lowers, grid.spare.lowers, "`lowers`")
    right = RowArgument(Limit(), capacities, grid.spare.capacities, "`capacities`")
    return set_row!(gridflow_grid_set_row_bounds, grid, kind, row, left, right)
end

"""
    set_row_linear_costs!(grid, kind, row; setups, units)

Replaces the costs of a row's arcs of one kind, in the way of `set_row_bounds!`. Once a grid has had a row set, setting
one again allocates nothing.
"""
function set_row_linear_costs!(grid::Grid, kind::Symbol, row::Union{Integer,Colon}; setups, units)
    left = RowArgument(Amount(), setups, grid.spare.setups, "`setups`")
    right = RowArgument(Amount(), units, grid.spare.units, "`units`")
    return set_row!(gridflow_grid_set_row_linear_costs, grid, kind, row, left, right)
end

function set_row!(setter::F, grid::Grid, kind::Symbol, row::Union{Integer,Colon},
                  left::RowArgument, right::RowArgument) where {F}
    place = (look_up(KINDS, kind), bulk_row(row))
    shape = arcs_shape(grid, kind, row, left.values, right.values)
    return check(setter(grid, place..., c_row(left, shape), c_row(right, shape), prod(shape)), grid)
end

# Row 0 must be refused, and not turn into GRIDFLOW_ALL_ROWS.
function bulk_row(row::Integer)
    row >= 1 || throw(ArgumentError("the row is $(row), but rows count from 1"))
    return from_0(row)
end

function bulk_row(::Colon)
    return GRIDFLOW_ALL_ROWS
end

"Gives the size that both arguments of a setter must have if they are arrays."
arcs_shape(grid::Grid, kind::Symbol, ::Integer, left::Any, right::Any) = (row_length(grid, kind, left, right),)

function arcs_shape(grid::Grid, kind::Symbol, ::Colon, left::Any, right::Any)
    rows = size(grid, 1) - (kind in (:forward, :backward) ? 0 : 1)
    return (max(rows, 0), row_length(grid, kind, left, right))
end

"Gives the number of values in a row. The number is an array's own if there is an array, and the library checks it."
function row_length(grid::Grid, kind::Symbol, left::Any, right::Any)
    left isa AbstractVecOrMat && return size(left, ndims(left))
    right isa AbstractVecOrMat && return size(right, ndims(right))
    return max(size(grid, 2) - (kind in (:down, :up) ? 0 : 1), 0)
end

"Gives a row's values as the library takes them: in the caller's own vector if that will do, and else in the spare."
function c_row(argument::RowArgument{T}, shape::Tuple{Int}) where {T}
    values = argument.values
    values isa AbstractArray && check_size(values, shape, argument.name)
    values isa Vector{T} && !isempty(values) && return values
    row = argument.spare[]
    # A vector is replaced and never resized, because a call on another thread may hold its address.
    if length(row) <= shape[1]
        row = zeros(T, shape[1] + 1)
        argument.spare[] = row
    end
    return write_values!(row, argument.measure, values, argument.name)
end

"Gives the values of all rows in a new vector, since a grid should not keep a spare one of that size."
function c_row(argument::RowArgument{T}, shape::Tuple{Int,Int}) where {T}
    argument.values isa AbstractArray && check_size(argument.values, shape, argument.name)
    return write_values!(zeros(T, prod(shape) + 1), argument.measure, argument.values, argument.name)
end
