# The storage that `solve!` writes to.

"A matrix `[row, column]` that looks into a flow in the library's order."
struct FlowMatrix <: AbstractMatrix{Int64}
    values::Vector{Int64}
    offset::Int
    shape::Tuple{Int,Int}
end

Base.size(matrix::FlowMatrix) = matrix.shape

Base.@propagate_inbounds function Base.getindex(matrix::FlowMatrix, row::Int, column::Int)
    @boundscheck checkbounds(matrix, row, column)
    return matrix.values[matrix.offset + (row - 1) * matrix.shape[2] + column]
end

"Gives the matrix of the kind of arc that has this code."
flow_matrix(values::Vector{Int64}, code::Int, shape::Tuple{Int,Int}) = FlowMatrix(values, code * prod(shape), shape)

"Copies a matrix row by row, which is the order in which its values lie."
function dense(matrix::FlowMatrix)
    copied = Matrix{Int64}(undef, size(matrix))
    for row in axes(matrix, 1), column in axes(matrix, 2)
        copied[row, column] = matrix[row, column]
    end
    return copied
end

"""
    GridSolution(grid)

Room for the answer of `solve!`, for any grid of this one's size. It has a `status`, an `objective`, a `bound`,
`has_flow`, and a `flow` with a read-only matrix `[row, column]` for every kind of arc. Each solve overwrites them.
"""
mutable struct GridSolution
    status::Symbol
    objective::Float64
    bound::Float64
    has_flow::Bool
    flow::NamedTuple{keys(KINDS),NTuple{length(KINDS),FlowMatrix}}
    # The matrices look into `values`, which are all 0 after the first `written`.
    values::Vector{Int64}
    written::Int
    # The last oracle's wrapper is kept, so that a solve with a function of the same type needs no new one.
    spare_oracle::Any
    function GridSolution(shape::Tuple{Int,Int})
        values = zeros(Int64, length(KINDS) * prod(shape))
        flow = map(code -> flow_matrix(values, code, shape), KINDS)
        return new(:unsolved, Inf, -Inf, false, flow, values, 0, nothing)
    end
end

GridSolution(grid::Grid) = GridSolution(size(grid))

function Base.copy(solution::GridSolution)
    copied = GridSolution(size(solution.flow.down))
    copyto!(copied.values, solution.values)
    for field in (:status, :objective, :bound, :has_flow, :written)
        setfield!(copied, field, getfield(solution, field))
    end
    return copied
end

# Julia's own copy would also copy all that the last oracle refers to.
Base.deepcopy_internal(solution::GridSolution, copies::IdDict) = get!(() -> copy(solution), copies, solution)

Base.propertynames(::GridSolution) = (:status, :objective, :bound, :has_flow, :flow)
Base.broadcastable(solution::GridSolution) = Ref(solution)

"Marks a solution as unsolved. Its flow stays, so that the flow can serve as a start."
function forget_outcome!(solution::GridSolution)
    solution.status = :unsolved
    solution.objective = Inf
    solution.bound = -Inf
    solution.has_flow = false
    return solution
end

"Clears all but the first `written` values of the flow, which a solve may then write."
function keep_flow!(solution::GridSolution, written::Integer)
    for index in (written + 1):solution.written
        solution.values[index] = 0
    end
    solution.written = written
    return solution
end
