# Building and reading a network. A call that is given no row takes the item's own, which is row 1.

"Copies a plan of one stage, with its suppliers, and gives the number of the new item."
function add_item!(network::Network, plan::Plan)
    item = Ref{Int64}(0)
    check(gridflow_network_add_item(network, plan, item), network)
    return Int(item[]) + 1
end

"""
    set_usage!(network, item, component, quantity; row = 1)

Makes each unit ordered on a row of an item take this quantity of a component. A quantity of 0 removes the usage.
"""
function set_usage!(network::Network, item::Integer, component::Integer, quantity::Real; row::Integer = 1)
    return check(gridflow_network_set_usage(network, from_0(item), from_0(row), from_0(component), quantity), network)
end

"""
    add_resource!(network; capacity = 40, overtime_cost = 45)

Adds a resource, sets its fields as `set!` does, and gives its number. The resource stays if a field is refused.
"""
function add_resource!(network::Network; fields...)
    added = Ref{Int64}(0)
    check(gridflow_network_add_resource(network, added), network)
    resource = Int(added[]) + 1
    set!(network, resource; fields...)
    return resource
end

"""
    set!(network, resource; capacity, minimum_order, setup_cost, vehicle_size, vehicle_cost, overtime_cost)

Sets a resource's fields in the order given, each to one number for all periods, or to a vector.
"""
function set!(network::Network, resource::Integer; fields...)
    for (field, value) in fields
        code = look_up(RESOURCE_FIELDS, field)
        values = c_array(Amount(), value, "`$(field)`")
        check(gridflow_network_set_resource(network, from_0(resource), code, values, length(value)), network)
    end
    return network
end

"""
    set_load!(network, item, resource; setup = 0, unit = 0, row = 1)

Makes an order of `x > 0` on a row of an item use a resource, and load it with `setup + unit * x`. The whole
load is replaced, so a keyword that is left out becomes 0.
"""
function set_load!(network::Network, item::Integer, resource::Integer;
                   setup::Real = 0, unit::Real = 0, row::Integer = 1)
    return check(gridflow_network_set_load(network, from_0(item), from_0(row), from_0(resource), setup, unit), network)
end

"With best effort on, a network is never infeasible, and each item lists the limits that it misses as `exceptions`."
set_best_effort!(network::Network, on::Bool = true) = check(gridflow_network_set_best_effort(network, on), network)

is_best_effort(network::Network) = gridflow_network_best_effort(network) != 0

"Has a network solved as if business went on for this many further periods. Results still cover its own periods."
function set_lookahead!(network::Network, periods::Real)
    return check(gridflow_network_set_lookahead(network, c_number(Quantity(), periods, "the lookahead")), network)
end

get_lookahead(network::Network) = Int(gridflow_network_lookahead(network))

"Gives the size of a matrix that holds the orders of all items, one item's rows after another's."
Base.size(network::Network) = (Int(gridflow_network_rows(network)), get_periods(network))

get_periods(network::Network) = Int(gridflow_network_periods(network))

"Counts the items."
count_items(network::Network) = Int(gridflow_network_items(network))

"Counts the resources."
count_resources(network::Network) = Int(gridflow_network_resources(network))

"Gives the range of an item's rows among those of all items."
function item_rows(network::Network, item::Integer)
    rows_before(later::Integer) = Int(gridflow_network_first_row(network, from_0(later)))
    last_row = item == count_items(network) ? size(network, 1) : rows_before(item + 1)
    return (rows_before(item) + 1):last_row
end

"Gives the value in each period of a resource's field."
function get_field(network::Network, resource::Integer, field::Symbol)
    found = zeros(Float64, get_periods(network))
    code = look_up(RESOURCE_FIELDS, field)
    check(gridflow_network_get_resource(network, from_0(resource), code, found, length(found)))
    return found
end

"Lists each `(component, quantity)` that a row of an item takes."
function get_usages(network::Network, item::Integer; row::Integer = 1)
    place = (network, from_0(item), from_0(row))
    usages = gridflow_network_usage_count(place...)
    # A spare value gives an empty list an address.
    components = zeros(Int64, usages + 1)
    quantities = zeros(Float64, usages + 1)
    check(gridflow_network_get_usages(place..., components, quantities, usages))
    return [(component = components[k] + 1, quantity = quantities[k]) for k in 1:usages]
end

"Lists each `(resource, setup, unit)` with which a row of an item loads a resource."
function get_loads(network::Network, item::Integer; row::Integer = 1)
    place = (network, from_0(item), from_0(row))
    loads = gridflow_network_load_count(place...)
    # A spare value gives an empty list an address.
    resources = zeros(Int64, loads + 1)
    setups = zeros(Float64, loads + 1)
    units = zeros(Float64, loads + 1)
    check(gridflow_network_get_loads(place..., resources, setups, units, loads))
    return [(resource = resources[k] + 1, setup = setups[k], unit = units[k]) for k in 1:loads]
end

"Gives the number of each item's part. Parts share no usage and no resource, and are solved apart."
function get_parts(network::Network)
    items = count_items(network)
    # A spare value gives an empty list an address.
    parts = zeros(Int64, items + 1)
    check(gridflow_network_parts(network, parts, items))
    return parts[1:items] .+ 1
end
