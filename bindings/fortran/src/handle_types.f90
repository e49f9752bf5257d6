! ---- The objects that own a C handle ----

! The handles have no finalizer, because assignment copies the pointer and would free it twice.
type, public :: gridflow_grid
  type(c_ptr) :: handle = c_null_ptr
contains
  procedure :: create => create_grid, copy => copy_grid, free => free_grid
  procedure :: set_supplies, set_bounds, set_order_rules, set_setup_fixing, set_row_bounds, set_row_linear_costs
  procedure :: set_linear_cost, set_tiered_cost, set_power_cost, set_piecewise_cost
  procedure :: set_oracle_cost, set_oracle_breaks, set_oracle_shapeless
  procedure :: rows, columns, get_supplies, get_bounds, get_order_rules, get_setup_fixing, get_cost, get_complexity
end type

type, public :: gridflow_plan
  type(c_ptr) :: handle = c_null_ptr
contains
  procedure :: create => create_plan, copy => copy_plan, free => free_plan
  procedure :: set_price_breaks, add_supplier, set_best_effort, set_lookahead
  procedure :: stages, rows => plan_rows, periods, best_effort, lookahead, get => get_field, get_price_breaks
  procedure, private :: set_value, set_values
  generic :: set => set_value, set_values
end type

type, public :: gridflow_network
  type(c_ptr) :: handle = c_null_ptr
contains
  procedure :: create => create_network, copy => copy_network, free => free_network
  procedure :: add_item, set_usage, add_resource, set_load
  procedure :: set_best_effort => set_network_best_effort, set_lookahead => set_network_lookahead
  procedure :: periods => network_periods, items => network_items, resources => network_resources, rows => network_rows
  procedure :: best_effort => network_best_effort, lookahead => network_lookahead
  procedure :: copy_item, get_resource, get_usages, get_loads, get_parts
  procedure, private :: set_resource_value, set_resource_values
  generic :: set_resource => set_resource_value, set_resource_values
end type

type, public :: gridflow_cancel_token
  type(c_ptr) :: handle = c_null_ptr
contains
  procedure :: create => create_token, free => free_token
  procedure :: cancel, reset, is_cancelled
end type

type, public :: gridflow_solver
  type(c_ptr) :: handle = c_null_ptr
contains
  procedure :: create => create_solver, free => free_solver
  procedure :: set_time_limit, set_memory_limit, set_gap, set_threads, set_method, set_cancel_token
  procedure :: set_cutoff, clear_start, solve_catalogue
  procedure, private :: start_from_flow, start_from_solution, start_from_orders, start_from_plan_solution
  procedure, private :: start_from_items, start_from_network_orders, start_from_network_items
  procedure, private :: start_from_network_solution
  procedure, private :: solve_grid, solve_plan, price_flow, price_orders
  procedure, private :: solve_network, price_network_orders, price_network_items
  generic :: set_start => start_from_flow, start_from_solution, start_from_orders, start_from_plan_solution, &
    start_from_items, start_from_network_orders, start_from_network_items, start_from_network_solution
  generic :: solve => solve_grid, solve_plan, solve_network
  generic :: price => price_flow, price_orders, price_network_orders, price_network_items
end type
