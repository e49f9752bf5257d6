# The symbols that stand for the header's codes.

"The capacity of an arc that has no limit. The setters take `Inf` for it too."
const UNLIMITED = GRIDFLOW_UNLIMITED

const ERRORS = (
    null = GRIDFLOW_ERROR_NULL,
    length = GRIDFLOW_ERROR_LENGTH,
    outside = GRIDFLOW_ERROR_OUTSIDE,
    value = GRIDFLOW_ERROR_VALUE,
    unbalanced = GRIDFLOW_ERROR_UNBALANCED,
    too_large = GRIDFLOW_ERROR_TOO_LARGE,
    not_concave = GRIDFLOW_ERROR_NOT_CONCAVE,
    oracle = GRIDFLOW_ERROR_ORACLE,
    memory = GRIDFLOW_ERROR_MEMORY,
    busy = GRIDFLOW_ERROR_BUSY,
    violation = GRIDFLOW_ERROR_VIOLATION,
    internal = GRIDFLOW_ERROR_INTERNAL,
)

const KINDS = (
    forward = GRIDFLOW_FORWARD,
    down = GRIDFLOW_DOWN,
    backward = GRIDFLOW_BACKWARD,
    up = GRIDFLOW_UP,
    down_forward = GRIDFLOW_DOWN_FORWARD,
    down_backward = GRIDFLOW_DOWN_BACKWARD,
)

const FIXINGS = (free = GRIDFLOW_SETUP_FREE, open = GRIDFLOW_SETUP_OPEN, closed = GRIDFLOW_SETUP_CLOSED)

const STATUSES = (
    unsolved = GRIDFLOW_UNSOLVED,
    optimal = GRIDFLOW_OPTIMAL,
    infeasible = GRIDFLOW_INFEASIBLE,
    within_gap = GRIDFLOW_WITHIN_GAP,
    time_limit = GRIDFLOW_TIME_LIMIT,
    memory_limit = GRIDFLOW_MEMORY_LIMIT,
    cancelled = GRIDFLOW_CANCELLED,
    unbounded = GRIDFLOW_UNBOUNDED,
    cutoff = GRIDFLOW_CUTOFF,
    unproved = GRIDFLOW_UNPROVED,
)

const METHODS = (automatic = GRIDFLOW_METHOD_AUTOMATIC, paper = GRIDFLOW_METHOD_PAPER)

# Callers may take a result's statistics by position, so a new one goes last.
const STATISTICS = (
    labels = GRIDFLOW_STATISTIC_LABELS,
    nodes = GRIDFLOW_STATISTIC_NODES,
    oracle_calls = GRIDFLOW_STATISTIC_ORACLE_CALLS,
    peak_bytes = GRIDFLOW_STATISTIC_PEAK_BYTES,
    start_ignored = GRIDFLOW_STATISTIC_START_IGNORED,
    ended_by = GRIDFLOW_STATISTIC_ENDED_BY,
)

const ENDED_BY = (
    no_search = GRIDFLOW_ENDED_BY_NO_SEARCH,
    dual_ascent = GRIDFLOW_ENDED_BY_DUAL_ASCENT,
    one_stage = GRIDFLOW_ENDED_BY_ONE_STAGE,
    serial_recursion = GRIDFLOW_ENDED_BY_SERIAL_RECURSION,
    two_rows = GRIDFLOW_ENDED_BY_TWO_ROWS,
    relaxation = GRIDFLOW_ENDED_BY_RELAXATION,
    message_passing = GRIDFLOW_ENDED_BY_MESSAGE_PASSING,
    zones = GRIDFLOW_ENDED_BY_ZONES,
    sweep = GRIDFLOW_ENDED_BY_SWEEP,
    branching = GRIDFLOW_ENDED_BY_BRANCHING,
    exact_proof = GRIDFLOW_ENDED_BY_EXACT_PROOF,
)

const CLASSES = (
    polynomial = GRIDFLOW_CLASS_POLYNOMIAL,
    np_hard = GRIDFLOW_CLASS_NP_HARD,
    open = GRIDFLOW_CLASS_OPEN,
    outside_paper = GRIDFLOW_CLASS_OUTSIDE_PAPER,
)

const FIGURES = (
    class = GRIDFLOW_FIGURE_CLASS,
    rows = GRIDFLOW_FIGURE_ROWS,
    columns = GRIDFLOW_FIGURE_COLUMNS,
    capacities = GRIDFLOW_FIGURE_CAPACITIES,
    down_capacities = GRIDFLOW_FIGURE_DOWN_CAPACITIES,
    transposed = GRIDFLOW_FIGURE_TRANSPOSED,
)

const FIELDS = (
    demand = GRIDFLOW_FIELD_DEMAND,
    receipts = GRIDFLOW_FIELD_RECEIPTS,
    opening_stock = GRIDFLOW_FIELD_OPENING_STOCK,
    lead_time = GRIDFLOW_FIELD_LEAD_TIME,
    safety_stock = GRIDFLOW_FIELD_SAFETY_STOCK,
    maximum_stock = GRIDFLOW_FIELD_MAXIMUM_STOCK,
    capacity = GRIDFLOW_FIELD_CAPACITY,
    minimum_order = GRIDFLOW_FIELD_MINIMUM_ORDER,
    order_multiple = GRIDFLOW_FIELD_ORDER_MULTIPLE,
    setup_cost = GRIDFLOW_FIELD_SETUP_COST,
    unit_cost = GRIDFLOW_FIELD_UNIT_COST,
    holding_cost = GRIDFLOW_FIELD_HOLDING_COST,
    backlog_cost = GRIDFLOW_FIELD_BACKLOG_COST,
    vehicle_size = GRIDFLOW_FIELD_VEHICLE_SIZE,
    vehicle_cost = GRIDFLOW_FIELD_VEHICLE_COST,
    usage = GRIDFLOW_FIELD_USAGE,
    safety_cost = GRIDFLOW_FIELD_SAFETY_COST,
)

const RESOURCE_FIELDS = (
    capacity = GRIDFLOW_FIELD_CAPACITY,
    minimum_order = GRIDFLOW_FIELD_MINIMUM_ORDER,
    setup_cost = GRIDFLOW_FIELD_SETUP_COST,
    vehicle_size = GRIDFLOW_FIELD_VEHICLE_SIZE,
    vehicle_cost = GRIDFLOW_FIELD_VEHICLE_COST,
    overtime_cost = GRIDFLOW_FIELD_OVERTIME_COST,
)

const USES = (
    load = GRIDFLOW_USE_LOAD,
    overtime = GRIDFLOW_USE_OVERTIME,
    setup_cost = GRIDFLOW_USE_SETUP_COST,
    vehicle_cost = GRIDFLOW_USE_VEHICLE_COST,
    overtime_cost = GRIDFLOW_USE_OVERTIME_COST,
    price = GRIDFLOW_USE_PRICE,
)

const BREAKS = (incremental = GRIDFLOW_BREAKS_INCREMENTAL, all_units = GRIDFLOW_BREAKS_ALL_UNITS)

const COSTS = (
    setups = GRIDFLOW_COST_SETUPS,
    purchases = GRIDFLOW_COST_PURCHASES,
    vehicles = GRIDFLOW_COST_VEHICLES,
    holding = GRIDFLOW_COST_HOLDING,
    backlog = GRIDFLOW_COST_BACKLOG,
)

const RULES = (
    lead_time = GRIDFLOW_RULE_LEAD_TIME,
    capacity = GRIDFLOW_RULE_CAPACITY,
    maximum_stock = GRIDFLOW_RULE_MAXIMUM_STOCK,
    order_rules = GRIDFLOW_RULE_ORDER_RULES,
    resource = GRIDFLOW_RULE_RESOURCE,
    combination = GRIDFLOW_RULE_COMBINATION,
)

const EXCEPTIONS = (
    late_demand = GRIDFLOW_EXCEPTION_LATE_DEMAND,
    under_safety_stock = GRIDFLOW_EXCEPTION_UNDER_SAFETY_STOCK,
    over_maximum = GRIDFLOW_EXCEPTION_OVER_MAXIMUM,
)

# Both searches go by position, because indexing a named tuple with a symbol that is not a constant is slow.
@inline function look_up(table::NamedTuple, name::Symbol)
    position = findfirst(==(name), keys(table))
    position === nothing && refuse_name(name, keys(table))
    return values(table)[position]
end

@noinline refuse_name(name::Symbol, known::Tuple) = throw(ArgumentError("$(name) is not one of $(known)"))

@inline function name_of(table::NamedTuple, code::Integer)
    position = findfirst(==(code), values(table))
    return position === nothing ? :unknown : keys(table)[position]
end

"An array that a table's codes index from 0, as a named tuple."
named(table::NamedTuple, parts::Vector) = map(code -> parts[code + 1], table)
