# How handles and solutions print.

counted(number::Integer, noun::String) = "$(number) $(noun)$(number == 1 ? "" : "s")"

function Base.show(io::IO, handle::Handle)
    details = handle.pointer == C_NULL ? ["freed"] : describe(handle)
    print(io, nameof(typeof(handle)), "(", join(details, ", "), ")")
    return nothing
end

describe(grid::Grid) = [counted(size(grid, 1), "row"), counted(size(grid, 2), "column")]
describe(::Solver) = String[]
describe(token::CancelToken) = is_cancelled(token) ? ["cancelled"] : String[]

function describe(plan::Plan)
    rows, periods = size(plan)
    suppliers = rows - get_stages(plan)
    details = [counted(get_stages(plan), "stage")]
    suppliers > 0 && push!(details, counted(suppliers, "further supplier"))
    return push!(details, counted(periods, "period"))
end

function describe(network::Network)
    return [
        counted(count_items(network), "item"),
        counted(count_resources(network), "resource"),
        counted(get_periods(network), "period"),
    ]
end

"Writes a quantity or a cost with at most four decimals, and a whole one with none."
number_text(value::Float64) = replace(string(round(value; digits = 4) + 0.0), r"\.0$" => "")

function outcome_text(solution::Union{GridSolution,NetworkSolution})
    cost = isfinite(solution.objective) ? ", cost $(number_text(solution.objective))" : ""
    bound = isfinite(solution.bound) ? ", bound $(number_text(solution.bound))" : ""
    return "$(solution.status)$(cost)$(bound)"
end

Base.show(io::IO, solution::GridSolution) = print(io, "GridSolution(", outcome_text(solution), ")")

function Base.show(io::IO, solution::NetworkSolution)
    print(io, "NetworkSolution(", outcome_text(solution), exception_note(solution.items), ")")
    return nothing
end

function Base.show(io::IO, priced::PricedNetwork)
    print(io, "PricedNetwork(cost ", number_text(priced.cost), exception_note(priced.items), ")")
    return nothing
end

"The heading counts the exceptions, because a screen may have no room for their lines."
function exception_note(items::Union{Nothing,Vector})
    exceptions = items === nothing ? 0 : sum(found -> length(found.exceptions), items; init = 0)
    return exceptions == 0 ? "" : ", $(counted(exceptions, "exception"))"
end

function Base.show(io::IO, ::MIME"text/plain", result::Union{NetworkSolution,PricedNetwork})
    show(io, result)
    lines = result.items === nothing ? conflict_lines(result.conflict) : order_lines(result.items, result.resources)
    if get(io, :limit, false)
        lines = fitted(lines, displaysize(io)...)
    end
    foreach(line -> print(io, "\n  ", line), lines)
    return nothing
end

conflict_lines(::Nothing) = String[]

function conflict_lines(conflict::NamedTuple)
    known = ["$(name) $(conflict[name])" for name in (:item, :resource, :period, :rule) if conflict[name] !== nothing]
    return ["conflict: $(join(known, ", ")), shortfall $(number_text(conflict.shortfall))"]
end

function exception_line(missed::NamedTuple)
    periods = missed.periods
    during = length(periods) == 1 ? "period $(first(periods))" : "periods $(first(periods)) to $(last(periods))"
    return "item $(missed.item), $(during): $(missed.kind) by $(number_text(missed.amount))"
end

"Gives a table of the orders and the loads by period, and then a line for each exception."
function order_lines(items::Vector, resources::Vector)
    isempty(items) && return String[]
    table = [["period"; string.(eachindex(first(items).stock))]]
    for (item, found) in enumerate(items), row in axes(found.orders, 1)
        label = row == 1 ? "item $(item) orders" : "item $(item), row $(row)"
        push!(table, [label; number_text.(found.orders[row, :])])
    end
    for (resource, used) in enumerate(resources)
        push!(table, ["resource $(resource) load"; number_text.(used.load)])
    end
    return [aligned(table); String[exception_line(missed) for found in items for missed in found.exceptions]]
end

"Sets a table's labels flush left, and its numbers flush right."
function aligned(table::Vector{Vector{String}})
    widths = [maximum(cells -> length(cells[column]), table) for column in eachindex(first(table))]
    return [rpad(cells[1], widths[1]) * join(lpad.(cells[2:end], widths[2:end] .+ 2)) for cells in table]
end

"Cuts lines down to a screen, and leaves room for the heading, the indent and the prompt."
function fitted(lines::Vector{String}, height::Integer, width::Integer)
    most_lines = max(height - 5, 2)
    most_letters = max(width - 4, 1)
    if length(lines) > most_lines
        lines = [lines[1:(most_lines - 1)]; "⋮"]
    end
    # A line is cut at a space, so that no number loses its last digits.
    cut(line::String) = replace(first(line, most_letters + 1), r" +\S*$" => "") * " …"
    return [length(line) > most_letters ? cut(line) : line for line in lines]
end
