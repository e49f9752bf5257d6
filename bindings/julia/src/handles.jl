# The objects that own a C handle, and the errors of calls on them.

"A call failed. `code` is a symbol such as `:length`. Indices in the `message` count from 1."
struct GridflowError <: Exception
    code::Symbol
    message::String
end

Base.showerror(io::IO, failure::GridflowError) = print(io, "GridflowError: ", failure.message)

abstract type Handle end

Base.broadcastable(handle::Handle) = Ref(handle)

"The vectors in which a grid converts a row's values for the library. Each is empty until it is needed."
struct SpareRows
    lowers::Base.RefValue{Vector{Int64}}
    capacities::Base.RefValue{Vector{Int64}}
    setups::Base.RefValue{Vector{Float64}}
    units::Base.RefValue{Vector{Float64}}
end

SpareRows() = SpareRows(Ref(Int64[]), Ref(Int64[]), Ref(Float64[]), Ref(Float64[]))

"`Grid(rows, columns)`: a flow problem with no supplies, whose forward and down arcs are open and unlimited."
mutable struct Grid <: Handle
    pointer::Ptr{CGrid}
    spare::SpareRows
    function Grid(rows::Integer, columns::Integer)
        return finalizer(release, new(create(CGrid, gridflow_grid_new, rows, columns), SpareRows()))
    end
    Base.copy(grid::Grid) = finalizer(release, new(create(CGrid, gridflow_grid_copy, grid), SpareRows()))
end

"`Network(periods)`: many items that are planned together. `add_item!` and `add_resource!` fill it."
mutable struct Network <: Handle
    pointer::Ptr{CNetwork}
    function Network(periods::Integer)
        return finalizer(release, new(create(CNetwork, gridflow_network_new, periods)))
    end
    Base.copy(network::Network) = finalizer(release, new(create(CNetwork, gridflow_network_copy, network)))
end

"""
`Plan(stages, periods)`: one item's serial supply chain. `set!` gives each stage its fields.

`Plan(network, item)` copies the plan of a network's item, with the network's lookahead and best effort.
"""
mutable struct Plan <: Handle
    pointer::Ptr{CPlan}
    function Plan(stages::Integer, periods::Integer)
        return finalizer(release, new(create(CPlan, gridflow_plan_new, stages, periods)))
    end
    Base.copy(plan::Plan) = finalizer(release, new(create(CPlan, gridflow_plan_copy, plan)))
    function Plan(network::Network, item::Integer)
        return finalizer(release, new(create(CPlan, gridflow_network_copy_item, network, from_0(item))))
    end
end

"`Solver(; settings...)`, with the settings of `set!`. It keeps its workspace, so reuse it."
mutable struct Solver <: Handle
    pointer::Ptr{CSolver}
    last_catalogue::Union{Nothing,Vector}
    callbacks::Callbacks
    # The flag is set from the giving of a start until its withdrawal, although a solve may have used the start up.
    may_hold_start::Bool
    function Solver(; settings...)
        solver = finalizer(release, new(create(CSolver, gridflow_solver_new), nothing, Callbacks(), false))
        # Progress is always heard, so that Ctrl-C can stop a solve. The callbacks live as long as the solver does.
        check(gridflow_solver_set_progress(solver, gridflow_progress_callback(), address_of(solver.callbacks)), solver)
        return set!(solver; settings...)
    end
end

"`CancelToken()`: a flag that stops the solvers that watch it. It is safe from any thread."
mutable struct CancelToken <: Handle
    pointer::Ptr{CCancelToken}
    function CancelToken()
        return finalizer(release, new(create(CCancelToken, gridflow_cancel_token_new)))
    end
end

function Base.size(model::Union{Grid,Plan,Network}, dimension::Integer)
    dimension >= 1 || throw(ArgumentError("the dimension is $(dimension), but dimensions count from 1"))
    return dimension <= 2 ? size(model)[dimension] : 1
end

Base.axes(model::Union{Grid,Plan,Network}, dimension::Integer) = Base.OneTo(size(model, dimension))

# Given the object and not its pointer, `ccall` keeps it alive for the length of the call.
Base.unsafe_convert(::Type{Ptr{CGrid}}, grid::Grid) = grid.pointer
Base.unsafe_convert(::Type{Ptr{CPlan}}, plan::Plan) = plan.pointer
Base.unsafe_convert(::Type{Ptr{CNetwork}}, network::Network) = network.pointer
Base.unsafe_convert(::Type{Ptr{CSolver}}, solver::Solver) = solver.pointer
Base.unsafe_convert(::Type{Ptr{CCancelToken}}, token::CancelToken) = token.pointer

# Julia's own copy would hold the pointer after the original had freed it.
Base.deepcopy_internal(handle::Handle, ::IdDict) = throw(ArgumentError("a $(typeof(handle)) cannot be copied"))
Base.deepcopy_internal(handle::Union{Grid,Plan,Network}, copies::IdDict) = get!(() -> copy(handle), copies, handle)

function create(::Type{T}, make, arguments...) where {T}
    out = Ref{Ptr{T}}(C_NULL)
    check(make(arguments..., out))
    return out[]
end

free(grid::Grid) = gridflow_grid_free(grid)
free(plan::Plan) = gridflow_plan_free(plan)
free(network::Network) = gridflow_network_free(network)
free(solver::Solver) = gridflow_solver_free(solver)
free(token::CancelToken) = gridflow_cancel_token_free(token)

function release(handle::Handle)
    free(handle)
    handle.pointer = C_NULL
    return nothing
end

message_of(grid::Grid) = gridflow_grid_error(grid)
message_of(plan::Plan) = gridflow_plan_error(plan)
message_of(network::Network) = gridflow_network_error(network)
message_of(solver::Solver) = gridflow_solver_error(solver)

"Checks a call that keeps no message."
function check(code::Int32)
    code == GRIDFLOW_OK && return nothing
    # fatou-ignore discouraged-function: the name is a constant of the library
    throw(GridflowError(name_of(ERRORS, code), unsafe_string(gridflow_error_name(code))))
end

"Checks a call that keeps its message on `handle`, and returns the handle."
function check(code::Int32, handle::Handle)
    code == GRIDFLOW_OK || throw(failure_of(code, handle))
    return handle
end

@noinline failure_of(code::Int32, handle::Handle) = GridflowError(name_of(ERRORS, code), read_message(handle))
