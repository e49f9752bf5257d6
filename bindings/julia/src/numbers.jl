# Checks the caller's numbers, and converts them to those that the library takes.

"A sort of number that a call takes, and that the library holds as a `T`."
abstract type Measure{T} end

"Any real number, such as a cost or a field of a plan. The library checks its range."
struct Amount <: Measure{Float64} end

"A whole number, such as a flow on a grid."
struct Quantity <: Measure{Int64} end

"A whole number that limits something, or `Inf` for no limit."
struct Limit <: Measure{Int64} end

is_allowed(::Measure, ::Any) = false
is_allowed(::Amount, ::Real) = true
is_allowed(::Quantity, value::Real) = isinteger(value) && typemin(Int64) <= value <= typemax(Int64)
is_allowed(::Limit, value::Real) = value >= UNLIMITED || is_allowed(Quantity(), value)

converted(::Measure{T}, value::Real) where {T} = convert(T, value)
converted(::Limit, value::Real) = value >= UNLIMITED ? UNLIMITED : convert(Int64, value)

"Says what is needed in place of a value that is not allowed."
needed_for(::Amount, ::Any) = "a number"
needed_for(::Quantity, value::Any) = value isa Real && isinteger(value) ? "a number of 64 bits" : "a whole number"
needed_for(::Limit, value::Any) = "$(needed_for(Quantity(), value)) or Inf"

"Converts one number. `name` is what an error calls the number."
function c_number(measure::Measure, value::Any, name::String)
    is_allowed(measure, value) || refuse_number(value, name, needed_for(measure, value))
    return converted(measure, value)
end

@noinline function refuse_number(value::Any, name::String, needed::String)
    throw(ArgumentError("$(name) is $(repr(value)), but $(needed) is needed"))
end

function check_values(measure::Measure, values::AbstractArray, name::String)
    for place in CartesianIndices(values)
        is_allowed(measure, values[place]) || refuse_entry(values, place, name, needed_for(measure, values[place]))
    end
    return nothing
end

function check_finite(values::AbstractMatrix, name::String)
    place = findfirst(value -> !(value isa Real && isfinite(value)), values)
    place === nothing || refuse_entry(values, place, name, "a finite number")
    return nothing
end

@noinline function refuse_entry(values::AbstractArray, place::CartesianIndex, name::String, needed::String)
    throw(ArgumentError("$(name) has $(repr(values[place])) at [$(join(Tuple(place), ", "))], but $(needed) is needed"))
end
