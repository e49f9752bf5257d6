# Julia counts from 1 and stores a matrix column by column. The library counts from 0, and goes row by row.

from_0(index::Integer) = Int64(index) - 1

c_arc(kind::Symbol, row::Integer, column::Integer) = (look_up(KINDS, kind), from_0(row), from_0(column))

julia_arc(kind::Integer, row::Integer, column::Integer) =
    (kind = name_of(KINDS, kind), row = row + 1, column = column + 1)

# The library refuses a null pointer even for no values, so an empty array gets a spare one.
c_array(::Type{T}, values::AbstractVector) where {T} = isempty(values) ? zeros(T, 1) : T[value for value in values]
c_array(::Type{T}, values::AbstractMatrix) where {T} = c_array(T, vec(permutedims(values)))
c_array(::Type{T}, value::Real) where {T} = T[value]

julia_matrix(values::Vector, rows::Integer, columns::Integer) = permutedims(reshape(values, Int(columns), Int(rows)))

# The library sees one count for several arrays, and no shapes, so those are compared here.
function check_size(values::AbstractArray, needed::Tuple)
    size(values) == needed || throw(DimensionMismatch("an array has size $(size(values)), but $(needed) is needed"))
    return nothing
end
