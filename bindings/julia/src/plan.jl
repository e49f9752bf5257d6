# Building and reading a plan.

Base.size(plan::Plan) = (Int(gridflow_plan_stages(plan)), Int(gridflow_plan_periods(plan)))

"""
    set!(plan, stage; demand = [40, 60, 10], setup_cost = 100)

Sets a stage's fields in the order given, each to one number for all periods, or to a vector.
"""
function set!(plan::Plan, stage::Integer; fields...)
    for (field, value) in fields
        code = look_up(FIELDS, field)
        check(gridflow_plan_set(plan, from_0(stage), code, c_array(Float64, value), length(value)), plan)
    end
    return plan
end

"Sets a stage's price list of one kind, `:incremental` or `:all_units`. Empty vectors remove it."
function set_price_breaks!(plan::Plan, stage::Integer, kind::Symbol; starts, prices)
    check_size(prices, size(starts))
    tiers = (c_array(Float64, starts), c_array(Float64, prices), length(starts))
    return check(gridflow_plan_set_price_breaks(plan, from_0(stage), look_up(BREAKS, kind), tiers...), plan)
end

"A field's value in each period."
function get_field(plan::Plan, stage::Integer, field::Symbol)
    found = zeros(Float64, size(plan)[2])
    check(gridflow_plan_get(plan, from_0(stage), look_up(FIELDS, field), found, length(found)))
    return found
end
