# Generated from include/gridflow.h by `make header`. Do not edit.
# The functions of gridflow.h, with their own names, array order and indices from 0.

mutable struct CGrid end
mutable struct CNetwork end
mutable struct CPlan end
mutable struct CSolver end
mutable struct CCancelToken end

gridflow_version() = ccall((:gridflow_version, library), Int32, ())

gridflow_status_name(status) = ccall((:gridflow_status_name, library), Cstring, (Int32,), status)

gridflow_error_name(code) = ccall((:gridflow_error_name, library), Cstring, (Int32,), code)

gridflow_grid_new(rows, columns, out) =
    ccall((:gridflow_grid_new, library), Int32, (Int64, Int64, Ptr{Ptr{CGrid}}), rows, columns, out)

gridflow_grid_copy(grid, out) = ccall((:gridflow_grid_copy, library), Int32, (Ptr{CGrid}, Ptr{Ptr{CGrid}}), grid, out)

gridflow_grid_free(grid) = ccall((:gridflow_grid_free, library), Cvoid, (Ptr{CGrid},), grid)

gridflow_grid_error(grid) = ccall((:gridflow_grid_error, library), Cstring, (Ptr{CGrid},), grid)

gridflow_grid_set_supplies(grid, supplies, count) =
    ccall((:gridflow_grid_set_supplies, library), Int32, (Ptr{CGrid}, Ptr{Int64}, Int64), grid, supplies, count)

gridflow_grid_set_bounds(grid, kind, row, column, lower, capacity) =
    ccall((:gridflow_grid_set_bounds, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Int64, Int64), grid, kind, row, column, lower, capacity)

gridflow_grid_set_order_rules(grid, kind, row, column, minimum, multiple) =
    ccall((:gridflow_grid_set_order_rules, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Int64, Int64), grid, kind, row, column, minimum, multiple)

gridflow_grid_set_setup_fixing(grid, kind, row, column, fixing) =
    ccall((:gridflow_grid_set_setup_fixing, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Int32), grid, kind, row, column, fixing)

gridflow_grid_set_linear_cost(grid, kind, row, column, setup, unit) =
    ccall((:gridflow_grid_set_linear_cost, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Float64, Float64), grid, kind, row, column, setup, unit)

gridflow_grid_set_tiered_cost(grid, kind, row, column, setup, starts, prices, count) =
    ccall((:gridflow_grid_set_tiered_cost, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Float64, Ptr{Int64}, Ptr{Float64}, Int64),
          grid, kind, row, column, setup, starts, prices, count)

gridflow_grid_set_power_cost(grid, kind, row, column, setup, unit, scale, power) =
    ccall((:gridflow_grid_set_power_cost, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Float64, Float64, Float64, Float64),
          grid, kind, row, column, setup, unit, scale, power)

gridflow_grid_set_piecewise_cost(grid, kind, row, column, starts, fixed, prices, count) =
    ccall((:gridflow_grid_set_piecewise_cost, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Ptr{Int64}, Ptr{Float64}, Ptr{Float64}, Int64),
          grid, kind, row, column, starts, fixed, prices, count)

gridflow_grid_set_oracle_cost(grid, kind, row, column) =
    ccall((:gridflow_grid_set_oracle_cost, library), Int32, (Ptr{CGrid}, Int32, Int64, Int64), grid, kind, row, column)

gridflow_grid_set_oracle_breaks(grid, kind, row, column, breaks, count) =
    ccall((:gridflow_grid_set_oracle_breaks, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Ptr{Int64}, Int64), grid, kind, row, column, breaks, count)

gridflow_grid_set_oracle_shapeless(grid, kind, row, column) =
    ccall((:gridflow_grid_set_oracle_shapeless, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64), grid, kind, row, column)

gridflow_grid_set_row_bounds(grid, kind, row, lowers, capacities, count) =
    ccall((:gridflow_grid_set_row_bounds, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Ptr{Int64}, Ptr{Int64}, Int64), grid, kind, row, lowers, capacities, count)

gridflow_grid_set_row_linear_costs(grid, kind, row, setups, units, count) =
    ccall((:gridflow_grid_set_row_linear_costs, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Ptr{Float64}, Ptr{Float64}, Int64), grid, kind, row, setups, units, count)

gridflow_grid_rows(grid) = ccall((:gridflow_grid_rows, library), Int64, (Ptr{CGrid},), grid)

gridflow_grid_columns(grid) = ccall((:gridflow_grid_columns, library), Int64, (Ptr{CGrid},), grid)

gridflow_grid_flow_length(grid) = ccall((:gridflow_grid_flow_length, library), Int64, (Ptr{CGrid},), grid)

gridflow_grid_get_supplies(grid, supplies, length) =
    ccall((:gridflow_grid_get_supplies, library), Int32, (Ptr{CGrid}, Ptr{Int64}, Int64), grid, supplies, length)

gridflow_grid_get_bounds(grid, kind, row, column, lower, capacity) =
    ccall((:gridflow_grid_get_bounds, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Ptr{Int64}, Ptr{Int64}), grid, kind, row, column, lower, capacity)

gridflow_grid_get_order_rules(grid, kind, row, column, minimum, multiple) =
    ccall((:gridflow_grid_get_order_rules, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Ptr{Int64}, Ptr{Int64}), grid, kind, row, column, minimum, multiple)

gridflow_grid_get_setup_fixing(grid, kind, row, column, fixing) =
    ccall((:gridflow_grid_get_setup_fixing, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Ptr{Int32}), grid, kind, row, column, fixing)

gridflow_grid_get_cost(grid, kind, row, column, flow, cost) =
    ccall((:gridflow_grid_get_cost, library), Int32,
          (Ptr{CGrid}, Int32, Int64, Int64, Int64, Ptr{Float64}), grid, kind, row, column, flow, cost)

gridflow_grid_complexity(grid, figures, length) =
    ccall((:gridflow_grid_complexity, library), Int32, (Ptr{CGrid}, Ptr{Int64}, Int64), grid, figures, length)

gridflow_grid_terminal_rows(grid, terminals, length) =
    ccall((:gridflow_grid_terminal_rows, library), Int32, (Ptr{CGrid}, Ptr{Int32}, Int64), grid, terminals, length)

gridflow_grid_complexity_reason(grid) = ccall((:gridflow_grid_complexity_reason, library), Cstring, (Ptr{CGrid},), grid)

gridflow_solver_new(out) = ccall((:gridflow_solver_new, library), Int32, (Ptr{Ptr{CSolver}},), out)

gridflow_solver_free(solver) = ccall((:gridflow_solver_free, library), Cvoid, (Ptr{CSolver},), solver)

gridflow_solver_error(solver) = ccall((:gridflow_solver_error, library), Cstring, (Ptr{CSolver},), solver)

gridflow_solver_set_time_limit(solver, seconds) =
    ccall((:gridflow_solver_set_time_limit, library), Int32, (Ptr{CSolver}, Float64), solver, seconds)

gridflow_solver_set_memory_limit(solver, bytes) =
    ccall((:gridflow_solver_set_memory_limit, library), Int32, (Ptr{CSolver}, Int64), solver, bytes)

gridflow_solver_set_gap(solver, gap) =
    ccall((:gridflow_solver_set_gap, library), Int32, (Ptr{CSolver}, Float64), solver, gap)

gridflow_solver_set_cutoff(solver, cost) =
    ccall((:gridflow_solver_set_cutoff, library), Int32, (Ptr{CSolver}, Float64), solver, cost)

gridflow_solver_set_start(solver, flow, length) =
    ccall((:gridflow_solver_set_start, library), Int32, (Ptr{CSolver}, Ptr{Int64}, Int64), solver, flow, length)

gridflow_solver_set_start_orders(solver, orders, length) =
    ccall((:gridflow_solver_set_start_orders, library), Int32,
          (Ptr{CSolver}, Ptr{Float64}, Int64), solver, orders, length)

gridflow_solver_set_threads(solver, threads) =
    ccall((:gridflow_solver_set_threads, library), Int32, (Ptr{CSolver}, Int64), solver, threads)

gridflow_solver_set_method(solver, method) =
    ccall((:gridflow_solver_set_method, library), Int32, (Ptr{CSolver}, Int32), solver, method)

gridflow_solver_set_progress(solver, callback, user_data) =
    ccall((:gridflow_solver_set_progress, library), Int32,
          (Ptr{CSolver}, Ptr{Cvoid}, Ptr{Cvoid}), solver, callback, user_data)

gridflow_solver_set_cancel_token(solver, token) =
    ccall((:gridflow_solver_set_cancel_token, library), Int32, (Ptr{CSolver}, Ptr{CCancelToken}), solver, token)

gridflow_solve(solver, grid, oracle, user_data, flow, length) =
    ccall((:gridflow_solve, library), Int32,
          (Ptr{CSolver}, Ptr{CGrid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Int64}, Int64),
          solver, grid, oracle, user_data, flow, length)

gridflow_price_flow(solver, grid, oracle, user_data, flow, length, cost) =
    ccall((:gridflow_price_flow, library), Int32,
          (Ptr{CSolver}, Ptr{CGrid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Int64}, Int64, Ptr{Float64}),
          solver, grid, oracle, user_data, flow, length, cost)

gridflow_solver_status(solver) = ccall((:gridflow_solver_status, library), Int32, (Ptr{CSolver},), solver)

gridflow_solver_has_flow(solver) = ccall((:gridflow_solver_has_flow, library), Int32, (Ptr{CSolver},), solver)

gridflow_solver_objective(solver) = ccall((:gridflow_solver_objective, library), Float64, (Ptr{CSolver},), solver)

gridflow_solver_bound(solver) = ccall((:gridflow_solver_bound, library), Float64, (Ptr{CSolver},), solver)

gridflow_solver_statistic(solver, statistic) =
    ccall((:gridflow_solver_statistic, library), Int64, (Ptr{CSolver}, Int32), solver, statistic)

gridflow_solver_explanation(solver) = ccall((:gridflow_solver_explanation, library), Cstring, (Ptr{CSolver},), solver)

gridflow_solver_cut_shortfall(solver) = ccall((:gridflow_solver_cut_shortfall, library), Int64, (Ptr{CSolver},), solver)

gridflow_solver_cut_length(solver, part) =
    ccall((:gridflow_solver_cut_length, library), Int64, (Ptr{CSolver}, Int32), solver, part)

gridflow_solver_cut(solver, part, indices, length) =
    ccall((:gridflow_solver_cut, library), Int32,
          (Ptr{CSolver}, Int32, Ptr{Int64}, Int64), solver, part, indices, length)

gridflow_solver_unbounded_arc(solver, kind, row, column) =
    ccall((:gridflow_solver_unbounded_arc, library), Int32,
          (Ptr{CSolver}, Ptr{Int32}, Ptr{Int64}, Ptr{Int64}), solver, kind, row, column)

gridflow_solver_conflict(solver, stage, period, rule, shortfall) =
    ccall((:gridflow_solver_conflict, library), Int32,
          (Ptr{CSolver}, Ptr{Int64}, Ptr{Int64}, Ptr{Int32}, Ptr{Float64}), solver, stage, period, rule, shortfall)

gridflow_solver_plan_costs(solver, costs, length) =
    ccall((:gridflow_solver_plan_costs, library), Int32, (Ptr{CSolver}, Ptr{Float64}, Int64), solver, costs, length)

gridflow_cancel_token_new(out) = ccall((:gridflow_cancel_token_new, library), Int32, (Ptr{Ptr{CCancelToken}},), out)

gridflow_cancel_token_free(token) = ccall((:gridflow_cancel_token_free, library), Cvoid, (Ptr{CCancelToken},), token)

gridflow_cancel_token_cancel(token) =
    ccall((:gridflow_cancel_token_cancel, library), Int32, (Ptr{CCancelToken},), token)

gridflow_cancel_token_reset(token) = ccall((:gridflow_cancel_token_reset, library), Int32, (Ptr{CCancelToken},), token)

gridflow_cancel_token_is_cancelled(token) =
    ccall((:gridflow_cancel_token_is_cancelled, library), Int32, (Ptr{CCancelToken},), token)

gridflow_plan_new(stages, periods, out) =
    ccall((:gridflow_plan_new, library), Int32, (Int64, Int64, Ptr{Ptr{CPlan}}), stages, periods, out)

gridflow_plan_copy(plan, out) = ccall((:gridflow_plan_copy, library), Int32, (Ptr{CPlan}, Ptr{Ptr{CPlan}}), plan, out)

gridflow_plan_free(plan) = ccall((:gridflow_plan_free, library), Cvoid, (Ptr{CPlan},), plan)

gridflow_plan_error(plan) = ccall((:gridflow_plan_error, library), Cstring, (Ptr{CPlan},), plan)

gridflow_plan_stages(plan) = ccall((:gridflow_plan_stages, library), Int64, (Ptr{CPlan},), plan)

gridflow_plan_rows(plan) = ccall((:gridflow_plan_rows, library), Int64, (Ptr{CPlan},), plan)

gridflow_plan_periods(plan) = ccall((:gridflow_plan_periods, library), Int64, (Ptr{CPlan},), plan)

gridflow_plan_add_supplier(plan, row) =
    ccall((:gridflow_plan_add_supplier, library), Int32, (Ptr{CPlan}, Ptr{Int64}), plan, row)

gridflow_plan_set_best_effort(plan, on) =
    ccall((:gridflow_plan_set_best_effort, library), Int32, (Ptr{CPlan}, Int32), plan, on)

gridflow_plan_best_effort(plan) = ccall((:gridflow_plan_best_effort, library), Int32, (Ptr{CPlan},), plan)

gridflow_plan_set_lookahead(plan, periods) =
    ccall((:gridflow_plan_set_lookahead, library), Int32, (Ptr{CPlan}, Int64), plan, periods)

gridflow_plan_lookahead(plan) = ccall((:gridflow_plan_lookahead, library), Int64, (Ptr{CPlan},), plan)

gridflow_plan_set(plan, stage, field, values, count) =
    ccall((:gridflow_plan_set, library), Int32,
          (Ptr{CPlan}, Int64, Int32, Ptr{Float64}, Int64), plan, stage, field, values, count)

gridflow_plan_get(plan, stage, field, values, length) =
    ccall((:gridflow_plan_get, library), Int32,
          (Ptr{CPlan}, Int64, Int32, Ptr{Float64}, Int64), plan, stage, field, values, length)

gridflow_plan_set_price_breaks(plan, stage, kind, starts, prices, count) =
    ccall((:gridflow_plan_set_price_breaks, library), Int32,
          (Ptr{CPlan}, Int64, Int32, Ptr{Float64}, Ptr{Float64}, Int64), plan, stage, kind, starts, prices, count)

gridflow_plan_price_break_count(plan, stage, kind) =
    ccall((:gridflow_plan_price_break_count, library), Int64, (Ptr{CPlan}, Int64, Int32), plan, stage, kind)

gridflow_plan_get_price_breaks(plan, stage, kind, starts, prices, length) =
    ccall((:gridflow_plan_get_price_breaks, library), Int32,
          (Ptr{CPlan}, Int64, Int32, Ptr{Float64}, Ptr{Float64}, Int64), plan, stage, kind, starts, prices, length)

gridflow_plan_solve(solver, plan, orders, stock, length) =
    ccall((:gridflow_plan_solve, library), Int32,
          (Ptr{CSolver}, Ptr{CPlan}, Ptr{Float64}, Ptr{Float64}, Int64), solver, plan, orders, stock, length)

gridflow_plan_price(solver, plan, orders, stock, length, costs, costs_length) =
    ccall((:gridflow_plan_price, library), Int32,
          (Ptr{CSolver}, Ptr{CPlan}, Ptr{Float64}, Ptr{Float64}, Int64, Ptr{Float64}, Int64),
          solver, plan, orders, stock, length, costs, costs_length)

gridflow_solver_exception_count(solver, orders) =
    ccall((:gridflow_solver_exception_count, library), Int64, (Ptr{CSolver}, Int32), solver, orders)

gridflow_solver_exception(solver, orders, index, stage, first_period, last_period, kind, amount) =
    ccall((:gridflow_solver_exception, library), Int32,
          (Ptr{CSolver}, Int32, Int64, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}, Ptr{Int32}, Ptr{Float64}),
          solver, orders, index, stage, first_period, last_period, kind, amount)

gridflow_solver_exception_sentence(solver, orders, index) =
    ccall((:gridflow_solver_exception_sentence, library), Cstring, (Ptr{CSolver}, Int32, Int64), solver, orders, index)

gridflow_plan_solve_catalogue(solver, plans, count, orders, stock, length, statuses, objectives, progress, user_data) =
    ccall((:gridflow_plan_solve_catalogue, library), Int32,
          (Ptr{CSolver}, Ptr{Ptr{CPlan}}, Int64, Ptr{Float64}, Ptr{Float64}, Int64, Ptr{Int32}, Ptr{Float64},
           Ptr{Cvoid}, Ptr{Cvoid}),
          solver, plans, count, orders, stock, length, statuses, objectives, progress, user_data)

gridflow_plan_run_catalogue(solver, plans, count, orders, stock, length, budget, progress, user_data) =
    ccall((:gridflow_plan_run_catalogue, library), Int32,
          (Ptr{CSolver}, Ptr{Ptr{CPlan}}, Int64, Ptr{Float64}, Ptr{Float64}, Int64, Float64, Ptr{Cvoid}, Ptr{Cvoid}),
          solver, plans, count, orders, stock, length, budget, progress, user_data)

gridflow_solver_select_plan(solver, plan) =
    ccall((:gridflow_solver_select_plan, library), Int32, (Ptr{CSolver}, Int64), solver, plan)

gridflow_solver_catalogue_results(solver, statuses, objectives, bounds, exception_counts, count, costs, costs_length) =
    ccall((:gridflow_solver_catalogue_results, library), Int32,
          (Ptr{CSolver}, Ptr{Int32}, Ptr{Float64}, Ptr{Float64}, Ptr{Int64}, Int64, Ptr{Float64}, Int64),
          solver, statuses, objectives, bounds, exception_counts, count, costs, costs_length)

gridflow_network_new(periods, out) =
    ccall((:gridflow_network_new, library), Int32, (Int64, Ptr{Ptr{CNetwork}}), periods, out)

gridflow_network_copy(network, out) =
    ccall((:gridflow_network_copy, library), Int32, (Ptr{CNetwork}, Ptr{Ptr{CNetwork}}), network, out)

gridflow_network_free(network) = ccall((:gridflow_network_free, library), Cvoid, (Ptr{CNetwork},), network)

gridflow_network_error(network) = ccall((:gridflow_network_error, library), Cstring, (Ptr{CNetwork},), network)

gridflow_network_add_item(network, plan, item) =
    ccall((:gridflow_network_add_item, library), Int32, (Ptr{CNetwork}, Ptr{CPlan}, Ptr{Int64}), network, plan, item)

gridflow_network_set_usage(network, item, row, component, quantity) =
    ccall((:gridflow_network_set_usage, library), Int32,
          (Ptr{CNetwork}, Int64, Int64, Int64, Float64), network, item, row, component, quantity)

gridflow_network_add_resource(network, resource) =
    ccall((:gridflow_network_add_resource, library), Int32, (Ptr{CNetwork}, Ptr{Int64}), network, resource)

gridflow_network_set_resource(network, resource, field, values, count) =
    ccall((:gridflow_network_set_resource, library), Int32,
          (Ptr{CNetwork}, Int64, Int32, Ptr{Float64}, Int64), network, resource, field, values, count)

gridflow_network_set_load(network, item, row, resource, setup, unit) =
    ccall((:gridflow_network_set_load, library), Int32,
          (Ptr{CNetwork}, Int64, Int64, Int64, Float64, Float64), network, item, row, resource, setup, unit)

gridflow_network_set_best_effort(network, on) =
    ccall((:gridflow_network_set_best_effort, library), Int32, (Ptr{CNetwork}, Int32), network, on)

gridflow_network_set_lookahead(network, periods) =
    ccall((:gridflow_network_set_lookahead, library), Int32, (Ptr{CNetwork}, Int64), network, periods)

gridflow_network_solve(solver, network, orders, stock, length) =
    ccall((:gridflow_network_solve, library), Int32,
          (Ptr{CSolver}, Ptr{CNetwork}, Ptr{Float64}, Ptr{Float64}, Int64), solver, network, orders, stock, length)

gridflow_network_price(solver, network, orders, stock, length, cost) =
    ccall((:gridflow_network_price, library), Int32,
          (Ptr{CSolver}, Ptr{CNetwork}, Ptr{Float64}, Ptr{Float64}, Int64, Ptr{Float64}),
          solver, network, orders, stock, length, cost)

gridflow_network_periods(network) = ccall((:gridflow_network_periods, library), Int64, (Ptr{CNetwork},), network)

gridflow_network_items(network) = ccall((:gridflow_network_items, library), Int64, (Ptr{CNetwork},), network)

gridflow_network_resources(network) = ccall((:gridflow_network_resources, library), Int64, (Ptr{CNetwork},), network)

gridflow_network_rows(network) = ccall((:gridflow_network_rows, library), Int64, (Ptr{CNetwork},), network)

gridflow_network_first_row(network, item) =
    ccall((:gridflow_network_first_row, library), Int64, (Ptr{CNetwork}, Int64), network, item)

gridflow_network_best_effort(network) =
    ccall((:gridflow_network_best_effort, library), Int32, (Ptr{CNetwork},), network)

gridflow_network_lookahead(network) = ccall((:gridflow_network_lookahead, library), Int64, (Ptr{CNetwork},), network)

gridflow_network_copy_item(network, item, out) =
    ccall((:gridflow_network_copy_item, library), Int32, (Ptr{CNetwork}, Int64, Ptr{Ptr{CPlan}}), network, item, out)

gridflow_network_get_resource(network, resource, field, values, length) =
    ccall((:gridflow_network_get_resource, library), Int32,
          (Ptr{CNetwork}, Int64, Int32, Ptr{Float64}, Int64), network, resource, field, values, length)

gridflow_network_usage_count(network, item, row) =
    ccall((:gridflow_network_usage_count, library), Int64, (Ptr{CNetwork}, Int64, Int64), network, item, row)

gridflow_network_get_usages(network, item, row, components, quantities, length) =
    ccall((:gridflow_network_get_usages, library), Int32,
          (Ptr{CNetwork}, Int64, Int64, Ptr{Int64}, Ptr{Float64}, Int64),
          network, item, row, components, quantities, length)

gridflow_network_load_count(network, item, row) =
    ccall((:gridflow_network_load_count, library), Int64, (Ptr{CNetwork}, Int64, Int64), network, item, row)

gridflow_network_get_loads(network, item, row, resources, setups, units, length) =
    ccall((:gridflow_network_get_loads, library), Int32,
          (Ptr{CNetwork}, Int64, Int64, Ptr{Int64}, Ptr{Float64}, Ptr{Float64}, Int64),
          network, item, row, resources, setups, units, length)

gridflow_network_parts(network, parts, length) =
    ccall((:gridflow_network_parts, library), Int32, (Ptr{CNetwork}, Ptr{Int64}, Int64), network, parts, length)

gridflow_solver_item_costs(solver, orders, item, costs, length) =
    ccall((:gridflow_solver_item_costs, library), Int32,
          (Ptr{CSolver}, Int32, Int64, Ptr{Float64}, Int64), solver, orders, item, costs, length)

gridflow_solver_resource_use(solver, orders, resource, figure, values, length) =
    ccall((:gridflow_solver_resource_use, library), Int32,
          (Ptr{CSolver}, Int32, Int64, Int32, Ptr{Float64}, Int64), solver, orders, resource, figure, values, length)

gridflow_solver_part_result(solver, item, status, cost, bound) =
    ccall((:gridflow_solver_part_result, library), Int32,
          (Ptr{CSolver}, Int64, Ptr{Int32}, Ptr{Float64}, Ptr{Float64}), solver, item, status, cost, bound)

gridflow_solver_conflict_resource(solver) =
    ccall((:gridflow_solver_conflict_resource, library), Int64, (Ptr{CSolver},), solver)
