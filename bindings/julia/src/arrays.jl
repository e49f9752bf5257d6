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

"A flow that has a matrix for each kind, in the library's order. A kind that it leaves out is 0."
function c_flow(flow::NamedTuple, rows::Integer, columns::Integer)
    planes = zeros(Int64, columns, rows, length(KINDS))
    for (kind, matrix) in pairs(flow)
        check_size(matrix, (rows, columns))
        planes[:, :, look_up(KINDS, kind) + 1] = permutedims(matrix)
    end
    return planes
end

# The library sees one count for several arrays, and no shapes, so those are compared here.
function check_size(values::AbstractArray, needed::Tuple, name::String = "an array")
    size(values) == needed || throw(DimensionMismatch("$(name) has size $(size(values)), but $(needed) is needed"))
    return nothing
end
