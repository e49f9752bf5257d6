# Building and reading a plan.

"The size of a plan's orders and stock. Its rows are the stages, and then the further suppliers."
Base.size(plan::Plan) = (Int(gridflow_plan_rows(plan)), Int(gridflow_plan_periods(plan)))

"The number of stages."
get_stages(plan::Plan) = Int(gridflow_plan_stages(plan))

"Adds a further supplier of the first stage, and gives its row, which stands for a stage in the other calls."
function add_supplier!(plan::Plan)
    row = Ref{Int64}(0)
    check(gridflow_plan_add_supplier(plan, row), plan)
    return Int(row[]) + 1
end

"With best effort on, a plan is never infeasible, and its result lists the limits that it misses as `exceptions`."
set_best_effort!(plan::Plan, on::Bool = true) = check(gridflow_plan_set_best_effort(plan, on), plan)

"Whether best effort is on."
is_best_effort(plan::Plan) = gridflow_plan_best_effort(plan) != 0

"Has a plan solved as if business went on for this many further periods. Results still cover its own periods."
function set_lookahead!(plan::Plan, periods::Real)
    return check(gridflow_plan_set_lookahead(plan, c_number(Quantity(), periods, "the lookahead")), plan)
end

"The number of periods that a plan looks past its horizon."
get_lookahead(plan::Plan) = Int(gridflow_plan_lookahead(plan))

"""
    set!(plan, stage; demand = [40, 60, 10], setup_cost = 100)

Sets a stage's fields in the order given, each to one number for all periods, or to a vector.
"""
function set!(plan::Plan, stage::Integer; fields...)
    for (field, value) in fields
        code = look_up(FIELDS, field)
        values = c_array(Amount(), value, "`$(field)`")
        check(gridflow_plan_set(plan, from_0(stage), code, values, length(value)), plan)
    end
    return plan
end

"Sets a stage's price list of one kind, `:incremental` or `:all_units`. Empty vectors remove it."
function set_price_breaks!(plan::Plan, stage::Integer, kind::Symbol; starts, prices)
    check_size(prices, size(starts))
    tiers = (c_array(Amount(), starts, "`starts`"), c_array(Amount(), prices, "`prices`"), length(starts))
    return check(gridflow_plan_set_price_breaks(plan, from_0(stage), look_up(BREAKS, kind), tiers...), plan)
end

"A field's value in each period."
function get_field(plan::Plan, stage::Integer, field::Symbol)
    found = zeros(Float64, size(plan, 2))
    check(gridflow_plan_get(plan, from_0(stage), look_up(FIELDS, field), found, length(found)))
    return found
end

"A price list's `(starts, prices)`, which are empty if there is none."
function get_price_breaks(plan::Plan, stage::Integer, kind::Symbol)
    list = (plan, from_0(stage), look_up(BREAKS, kind))
    tiers = gridflow_plan_price_break_count(list...)
    # A spare value gives an empty list an address.
    starts = zeros(Float64, tiers + 1)
    prices = zeros(Float64, tiers + 1)
    check(gridflow_plan_get_price_breaks(list..., starts, prices, tiers))
    return (starts = starts[1:tiers], prices = prices[1:tiers])
end
