# Runs Julia functions for the library, and lets no exception unwind through it.
#
# A closure travels as `user_data` to a fixed entry point, since `@cfunction` cannot take one on every platform.

"A solver's callbacks for the call that it is in, each of which may be `nothing`, and the first exception of any."
mutable struct Callbacks
    progress::Any
    catalogue::Any
    thrown::Union{Nothing,Some{Any}}
    # The flag is set while one call has the solver, so that no other task or callback replaces the fields above.
    is_claimed::Threads.Atomic{Bool}
end

Callbacks() = Callbacks(nothing, nothing, nothing, Threads.Atomic{Bool}(false))

"Gives a cost function an address. Each type `F` has an entry point of its own, which calls the function directly."
mutable struct Oracle{F}
    cost::F
    callbacks::Callbacks
end

"Wraps a cost function for a solver, and reuses `spare` if that is a wrapper of the right type."
function wrap_oracle(cost::F, callbacks::Callbacks, spare::Any = nothing) where {F}
    spare isa Oracle{F} || return Oracle{F}(cost, callbacks)
    spare.cost = cost
    spare.callbacks = callbacks
    return spare
end

wrap_oracle(::Nothing, ::Callbacks, ::Any = nothing) = nothing

# fatou-ignore discouraged-function: the caller of the library preserves the object for the whole call
address_of(object::Union{Callbacks,Oracle}) = pointer_from_objref(object)
address_of(::Nothing) = C_NULL

# fatou-ignore discouraged-function: the caller of the library preserves the object for the whole call
object_at(user_data::Ptr{T}) where {T} = unsafe_pointer_to_objref(user_data)::T

"Gives 0 to go on, or 1 if `body` throws or returns `false`. Only in here may Ctrl-C interrupt."
function guarded(body::F, callbacks::Callbacks) where {F}
    callbacks.thrown === nothing || return Int32(1)
    try
        return reenable_sigint(body) === false ? Int32(1) : Int32(0)
    catch exception
        callbacks.thrown = Some{Any}(exception)
        return Int32(1)
    end
end

function on_cost(user_data::Ptr{<:Oracle}, kind::Int32, row::Int64, column::Int64, flow::Int64, cost::Ptr{Float64})
    oracle = object_at(user_data)
    return guarded(oracle.callbacks) do
        # fatou-ignore discouraged-function: the library lends the pointer until this returns
        unsafe_store!(cost, Float64(oracle.cost(julia_arc(kind, row, column), flow)))
        return true
    end
end

function on_progress(user_data::Ptr{Cvoid}, seconds::Float64, best::Float64, bound::Float64)
    callbacks = object_at(Ptr{Callbacks}(user_data))
    return guarded(callbacks) do
        return callbacks.progress === nothing ? true : callbacks.progress(seconds, best, bound)
    end
end

function on_catalogue(user_data::Ptr{Cvoid}, done::Int64, count::Int64)
    callbacks = object_at(Ptr{Callbacks}(user_data))
    return guarded(callbacks) do
        return callbacks.catalogue === nothing ? true : callbacks.catalogue(done, count)
    end
end

# Pointers do not survive precompilation, so these are functions and not constants.
gridflow_cost_oracle(::Oracle{F}) where {F} =
    @cfunction(on_cost, Int32, (Ptr{Oracle{F}}, Int32, Int64, Int64, Int64, Ptr{Float64}))
gridflow_progress_callback() = @cfunction(on_progress, Int32, (Ptr{Cvoid}, Float64, Float64, Float64))
gridflow_catalogue_callback() = @cfunction(on_catalogue, Int32, (Ptr{Cvoid}, Int64, Int64))

oracle_entry(oracle::Oracle) = gridflow_cost_oracle(oracle)
oracle_entry(::Nothing) = C_NULL
