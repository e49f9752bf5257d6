# Julia counts from 1 and stores a matrix column by column. The library counts from 0, and goes row by row.

from_0(index::Integer) = Int64(index) - 1

c_arc(kind::Symbol, row::Integer, column::Integer) = (look_up(KINDS, kind), from_0(row), from_0(column))

julia_arc(kind::Integer, row::Integer, column::Integer) =
    (kind = name_of(KINDS, kind), row = row + 1, column = column + 1)

"Converts a number or an array to a new vector in the library's order. `name` is what an error calls the values."
function c_array(measure::Measure{T}, values::Any, name::String) where {T}
    # The library refuses a null pointer even for no values, so an empty array gets a spare one.
    room = values isa AbstractArray ? max(length(values), 1) : 1
    return write_values!(zeros(T, room), measure, values, name)
end

"Converts an array into the start of `target`, in the library's order, or fills all of `target` with one number."
function write_values!(target::AbstractVector, measure::Measure, values::AbstractVecOrMat, name::String)
    check_values(measure, values, name)
    for (index, value) in enumerate(in_row_order(values))
        target[index] = converted(measure, value)
    end
    return target
end

function write_values!(target::AbstractVector, measure::Measure, value::Any, name::String)
    return fill!(target, c_number(measure, value, name))
end

in_row_order(values::AbstractVector) = values
in_row_order(values::AbstractMatrix) = PermutedDimsArray(values, (2, 1))

julia_matrix(values::Vector, rows::Integer, columns::Integer) = permutedims(reshape(values, Int(columns), Int(rows)))

"Converts a flow that has a matrix for each kind. A kind that it leaves out is 0. An error's text begins with `whose`."
function c_flow(flow::NamedTuple, shape::Tuple{Int,Int}, whose::String)
    planes = zeros(Int64, prod(shape), length(KINDS))
    for (kind, matrix) in pairs(flow)
        name = "$(whose) $(kind) flow"
        check_size(matrix, shape, name)
        write_values!(view(planes, :, look_up(KINDS, kind) + 1), Quantity(), matrix, name)
    end
    return vec(planes)
end

# The library sees one count for several arrays, and no shapes, so those are compared here.
function check_size(values::AbstractArray, needed::Tuple, name::String = "an array")
    size(values) == needed || refuse_size(size(values), needed, name)
    return nothing
end

@noinline function refuse_size(found::Tuple, needed::Tuple, name::String)
    throw(DimensionMismatch("$(name) has size $(found), but $(needed) is needed"))
end
