! Generated from include/gridflow.h and bindings/fortran/src by `make header`. Do not edit.
!
! gridflow for Fortran 2008. Compile this file with your program, and `use gridflow`.
!
! It has two layers, and the module `gridflow` at its end gives both. gridflow.h states each call's rules.

!> gridflow.h as it stands: its names, its arrays row by row, and its indices from 0.
module gridflow_c
  use, intrinsic :: iso_c_binding, only: c_double, c_funptr, c_int32_t, c_int64_t, c_ptr
  implicit none
  private :: c_double, c_funptr, c_int32_t, c_int64_t, c_ptr

  ! `make header` puts the header's constants, callback types and functions here.

  ! Fortran ignores case, so GRIDFLOW_VERSION would be the function's name.
  integer(c_int32_t), parameter :: GRIDFLOW_HEADER_VERSION = 10600

  integer(c_int64_t), parameter :: GRIDFLOW_UNLIMITED = 9223372036854775807_c_int64_t

  integer(c_int64_t), parameter :: GRIDFLOW_ALL_ROWS = -1_c_int64_t

  integer(c_int32_t), parameter :: GRIDFLOW_OK = 0
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_NULL = 1
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_LENGTH = 2
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_OUTSIDE = 3
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_VALUE = 4
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_UNBALANCED = 5
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_TOO_LARGE = 6
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_NOT_CONCAVE = 7
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_ORACLE = 8
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_MEMORY = 9
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_BUSY = 10
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_VIOLATION = 11
  integer(c_int32_t), parameter :: GRIDFLOW_ERROR_INTERNAL = 12

  integer(c_int32_t), parameter :: GRIDFLOW_FORWARD = 0
  integer(c_int32_t), parameter :: GRIDFLOW_DOWN = 1
  integer(c_int32_t), parameter :: GRIDFLOW_BACKWARD = 2
  integer(c_int32_t), parameter :: GRIDFLOW_UP = 3
  integer(c_int32_t), parameter :: GRIDFLOW_DOWN_FORWARD = 4
  integer(c_int32_t), parameter :: GRIDFLOW_DOWN_BACKWARD = 5

  integer(c_int32_t), parameter :: GRIDFLOW_SETUP_FREE = 0
  integer(c_int32_t), parameter :: GRIDFLOW_SETUP_OPEN = 1
  integer(c_int32_t), parameter :: GRIDFLOW_SETUP_CLOSED = 2

  integer(c_int32_t), parameter :: GRIDFLOW_UNSOLVED = 0
  integer(c_int32_t), parameter :: GRIDFLOW_OPTIMAL = 1
  integer(c_int32_t), parameter :: GRIDFLOW_INFEASIBLE = 2
  integer(c_int32_t), parameter :: GRIDFLOW_WITHIN_GAP = 3
  integer(c_int32_t), parameter :: GRIDFLOW_TIME_LIMIT = 4
  integer(c_int32_t), parameter :: GRIDFLOW_MEMORY_LIMIT = 5
  integer(c_int32_t), parameter :: GRIDFLOW_CANCELLED = 6
  integer(c_int32_t), parameter :: GRIDFLOW_UNBOUNDED = 7
  integer(c_int32_t), parameter :: GRIDFLOW_CUTOFF = 8
  integer(c_int32_t), parameter :: GRIDFLOW_UNPROVED = 9

  integer(c_int32_t), parameter :: GRIDFLOW_METHOD_AUTOMATIC = 0
  integer(c_int32_t), parameter :: GRIDFLOW_METHOD_PAPER = 1

  integer(c_int32_t), parameter :: GRIDFLOW_STATISTIC_LABELS = 0
  integer(c_int32_t), parameter :: GRIDFLOW_STATISTIC_NODES = 1
  integer(c_int32_t), parameter :: GRIDFLOW_STATISTIC_ORACLE_CALLS = 2
  integer(c_int32_t), parameter :: GRIDFLOW_STATISTIC_PEAK_BYTES = 3
  integer(c_int32_t), parameter :: GRIDFLOW_STATISTIC_START_IGNORED = 4
  integer(c_int32_t), parameter :: GRIDFLOW_STATISTIC_ENDED_BY = 5

  integer(c_int32_t), parameter :: GRIDFLOW_ENDED_BY_NO_SEARCH = 0
  integer(c_int32_t), parameter :: GRIDFLOW_ENDED_BY_DUAL_ASCENT = 1
  integer(c_int32_t), parameter :: GRIDFLOW_ENDED_BY_ONE_STAGE = 2
  integer(c_int32_t), parameter :: GRIDFLOW_ENDED_BY_SERIAL_RECURSION = 3
  integer(c_int32_t), parameter :: GRIDFLOW_ENDED_BY_TWO_ROWS = 4
  integer(c_int32_t), parameter :: GRIDFLOW_ENDED_BY_RELAXATION = 5
  integer(c_int32_t), parameter :: GRIDFLOW_ENDED_BY_MESSAGE_PASSING = 6
  integer(c_int32_t), parameter :: GRIDFLOW_ENDED_BY_ZONES = 7
  integer(c_int32_t), parameter :: GRIDFLOW_ENDED_BY_SWEEP = 8
  integer(c_int32_t), parameter :: GRIDFLOW_ENDED_BY_BRANCHING = 9
  integer(c_int32_t), parameter :: GRIDFLOW_ENDED_BY_EXACT_PROOF = 10

  integer(c_int32_t), parameter :: GRIDFLOW_CLASS_POLYNOMIAL = 0
  integer(c_int32_t), parameter :: GRIDFLOW_CLASS_NP_HARD = 1
  integer(c_int32_t), parameter :: GRIDFLOW_CLASS_OPEN = 2
  integer(c_int32_t), parameter :: GRIDFLOW_CLASS_OUTSIDE_PAPER = 3

  integer(c_int32_t), parameter :: GRIDFLOW_FIGURE_CLASS = 0
  integer(c_int32_t), parameter :: GRIDFLOW_FIGURE_ROWS = 1
  integer(c_int32_t), parameter :: GRIDFLOW_FIGURE_COLUMNS = 2
  integer(c_int32_t), parameter :: GRIDFLOW_FIGURE_CAPACITIES = 3
  integer(c_int32_t), parameter :: GRIDFLOW_FIGURE_DOWN_CAPACITIES = 4
  integer(c_int32_t), parameter :: GRIDFLOW_FIGURE_TRANSPOSED = 5
  integer(c_int32_t), parameter :: GRIDFLOW_FIGURE_COUNT = 6

  integer(c_int32_t), parameter :: GRIDFLOW_HAS_SOURCES = 1
  integer(c_int32_t), parameter :: GRIDFLOW_HAS_SINKS = 2

  integer(c_int32_t), parameter :: GRIDFLOW_CUT_VERTICES = 0
  integer(c_int32_t), parameter :: GRIDFLOW_CUT_ARCS = 1

  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_DEMAND = 0
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_RECEIPTS = 1
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_OPENING_STOCK = 2
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_LEAD_TIME = 3
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_SAFETY_STOCK = 4
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_MAXIMUM_STOCK = 5
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_CAPACITY = 6
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_MINIMUM_ORDER = 7
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_ORDER_MULTIPLE = 8
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_SETUP_COST = 9
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_UNIT_COST = 10
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_HOLDING_COST = 11
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_BACKLOG_COST = 12
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_VEHICLE_SIZE = 13
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_VEHICLE_COST = 14
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_USAGE = 15
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_SAFETY_COST = 16
  integer(c_int32_t), parameter :: GRIDFLOW_FIELD_OVERTIME_COST = 17

  integer(c_int32_t), parameter :: GRIDFLOW_BREAKS_INCREMENTAL = 0
  integer(c_int32_t), parameter :: GRIDFLOW_BREAKS_ALL_UNITS = 1

  integer(c_int32_t), parameter :: GRIDFLOW_COST_SETUPS = 0
  integer(c_int32_t), parameter :: GRIDFLOW_COST_PURCHASES = 1
  integer(c_int32_t), parameter :: GRIDFLOW_COST_VEHICLES = 2
  integer(c_int32_t), parameter :: GRIDFLOW_COST_HOLDING = 3
  integer(c_int32_t), parameter :: GRIDFLOW_COST_BACKLOG = 4
  integer(c_int32_t), parameter :: GRIDFLOW_COST_COUNT = 5

  integer(c_int32_t), parameter :: GRIDFLOW_RULE_LEAD_TIME = 0
  integer(c_int32_t), parameter :: GRIDFLOW_RULE_CAPACITY = 1
  integer(c_int32_t), parameter :: GRIDFLOW_RULE_MAXIMUM_STOCK = 2
  integer(c_int32_t), parameter :: GRIDFLOW_RULE_ORDER_RULES = 3
  integer(c_int32_t), parameter :: GRIDFLOW_RULE_RESOURCE = 4
  integer(c_int32_t), parameter :: GRIDFLOW_RULE_COMBINATION = 5

  integer(c_int32_t), parameter :: GRIDFLOW_USE_LOAD = 0
  integer(c_int32_t), parameter :: GRIDFLOW_USE_OVERTIME = 1
  integer(c_int32_t), parameter :: GRIDFLOW_USE_SETUP_COST = 2
  integer(c_int32_t), parameter :: GRIDFLOW_USE_VEHICLE_COST = 3
  integer(c_int32_t), parameter :: GRIDFLOW_USE_OVERTIME_COST = 4
  integer(c_int32_t), parameter :: GRIDFLOW_USE_PRICE = 5

  integer(c_int32_t), parameter :: GRIDFLOW_EXCEPTION_LATE_DEMAND = 0
  integer(c_int32_t), parameter :: GRIDFLOW_EXCEPTION_UNDER_SAFETY_STOCK = 1
  integer(c_int32_t), parameter :: GRIDFLOW_EXCEPTION_OVER_MAXIMUM = 2

  integer(c_int32_t), parameter :: GRIDFLOW_ORDERS_SOLVED = 0
  integer(c_int32_t), parameter :: GRIDFLOW_ORDERS_PRICED = 1

  abstract interface
    integer(c_int32_t) function gridflow_progress_callback(user_data, seconds, best, bound) bind(C)
      import
      type(c_ptr), value :: user_data
      real(c_double), value :: seconds, best, bound
    end function

    integer(c_int32_t) function gridflow_cost_oracle(user_data, kind, row, column, flow, cost) bind(C)
      import
      type(c_ptr), value :: user_data
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column, flow
      real(c_double), intent(out) :: cost
    end function

    integer(c_int32_t) function gridflow_catalogue_callback(user_data, done, count) bind(C)
      import
      type(c_ptr), value :: user_data
      integer(c_int64_t), value :: done, count
    end function
  end interface

  interface
    integer(c_int32_t) function gridflow_version() bind(C)
      import
    end function

    type(c_ptr) function gridflow_status_name(status) bind(C)
      import
      integer(c_int32_t), value :: status
    end function

    type(c_ptr) function gridflow_error_name(code) bind(C)
      import
      integer(c_int32_t), value :: code
    end function

    integer(c_int32_t) function gridflow_grid_new(rows, columns, out) bind(C)
      import
      integer(c_int64_t), value :: rows, columns
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function gridflow_grid_copy(grid, out) bind(C)
      import
      type(c_ptr), value :: grid
      type(c_ptr), intent(out) :: out
    end function

    subroutine gridflow_grid_free(grid) bind(C)
      import
      type(c_ptr), value :: grid
    end subroutine

    type(c_ptr) function gridflow_grid_error(grid) bind(C)
      import
      type(c_ptr), value :: grid
    end function

    integer(c_int32_t) function gridflow_grid_set_supplies(grid, supplies, count) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int64_t), intent(in) :: supplies(*)
      integer(c_int64_t), value :: count
    end function

    integer(c_int32_t) function gridflow_grid_set_bounds(grid, kind, row, column, lower, capacity) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column, lower, capacity
    end function

    integer(c_int32_t) function gridflow_grid_set_order_rules(grid, kind, row, column, minimum, multiple) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column, minimum, multiple
    end function

    integer(c_int32_t) function gridflow_grid_set_setup_fixing(grid, kind, row, column, fixing) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column
      integer(c_int32_t), value :: fixing
    end function

    integer(c_int32_t) function gridflow_grid_set_linear_cost(grid, kind, row, column, setup, unit) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column
      real(c_double), value :: setup, unit
    end function

    integer(c_int32_t) function gridflow_grid_set_tiered_cost(grid, kind, row, column, setup, starts, prices, &
        count) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column
      real(c_double), value :: setup
      integer(c_int64_t), intent(in) :: starts(*)
      real(c_double), intent(in) :: prices(*)
      integer(c_int64_t), value :: count
    end function

    integer(c_int32_t) function gridflow_grid_set_power_cost(grid, kind, row, column, setup, unit, scale, power) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column
      real(c_double), value :: setup, unit, scale, power
    end function

    integer(c_int32_t) function gridflow_grid_set_piecewise_cost(grid, kind, row, column, starts, fixed, prices, &
        count) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column
      integer(c_int64_t), intent(in) :: starts(*)
      real(c_double), intent(in) :: fixed(*), prices(*)
      integer(c_int64_t), value :: count
    end function

    integer(c_int32_t) function gridflow_grid_set_oracle_cost(grid, kind, row, column) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column
    end function

    integer(c_int32_t) function gridflow_grid_set_oracle_breaks(grid, kind, row, column, breaks, count) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column
      integer(c_int64_t), intent(in) :: breaks(*)
      integer(c_int64_t), value :: count
    end function

    integer(c_int32_t) function gridflow_grid_set_oracle_shapeless(grid, kind, row, column) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column
    end function

    integer(c_int32_t) function gridflow_grid_set_row_bounds(grid, kind, row, lowers, capacities, count) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row
      integer(c_int64_t), intent(in) :: lowers(*), capacities(*)
      integer(c_int64_t), value :: count
    end function

    integer(c_int32_t) function gridflow_grid_set_row_linear_costs(grid, kind, row, setups, units, count) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row
      real(c_double), intent(in) :: setups(*), units(*)
      integer(c_int64_t), value :: count
    end function

    integer(c_int64_t) function gridflow_grid_rows(grid) bind(C)
      import
      type(c_ptr), value :: grid
    end function

    integer(c_int64_t) function gridflow_grid_columns(grid) bind(C)
      import
      type(c_ptr), value :: grid
    end function

    integer(c_int64_t) function gridflow_grid_flow_length(grid) bind(C)
      import
      type(c_ptr), value :: grid
    end function

    integer(c_int32_t) function gridflow_grid_get_supplies(grid, supplies, length) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int64_t), intent(inout) :: supplies(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_grid_get_bounds(grid, kind, row, column, lower, capacity) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column
      integer(c_int64_t), intent(out) :: lower, capacity
    end function

    integer(c_int32_t) function gridflow_grid_get_order_rules(grid, kind, row, column, minimum, multiple) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column
      integer(c_int64_t), intent(out) :: minimum, multiple
    end function

    integer(c_int32_t) function gridflow_grid_get_setup_fixing(grid, kind, row, column, fixing) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column
      integer(c_int32_t), intent(out) :: fixing
    end function

    integer(c_int32_t) function gridflow_grid_get_cost(grid, kind, row, column, flow, cost) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: row, column, flow
      real(c_double), intent(out) :: cost
    end function

    integer(c_int32_t) function gridflow_grid_complexity(grid, figures, length) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int64_t), intent(inout) :: figures(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_grid_terminal_rows(grid, terminals, length) bind(C)
      import
      type(c_ptr), value :: grid
      integer(c_int32_t), intent(inout) :: terminals(*)
      integer(c_int64_t), value :: length
    end function

    type(c_ptr) function gridflow_grid_complexity_reason(grid) bind(C)
      import
      type(c_ptr), value :: grid
    end function

    integer(c_int32_t) function gridflow_solver_new(out) bind(C)
      import
      type(c_ptr), intent(out) :: out
    end function

    subroutine gridflow_solver_free(solver) bind(C)
      import
      type(c_ptr), value :: solver
    end subroutine

    type(c_ptr) function gridflow_solver_error(solver) bind(C)
      import
      type(c_ptr), value :: solver
    end function

    integer(c_int32_t) function gridflow_solver_set_time_limit(solver, seconds) bind(C)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: seconds
    end function

    integer(c_int32_t) function gridflow_solver_set_memory_limit(solver, bytes) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: bytes
    end function

    integer(c_int32_t) function gridflow_solver_set_gap(solver, gap) bind(C)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: gap
    end function

    integer(c_int32_t) function gridflow_solver_set_cutoff(solver, cost) bind(C)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: cost
    end function

    integer(c_int32_t) function gridflow_solver_set_start(solver, flow, length) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), intent(in) :: flow(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_solver_set_start_orders(solver, orders, length) bind(C)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(in) :: orders(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_solver_set_threads(solver, threads) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: threads
    end function

    integer(c_int32_t) function gridflow_solver_set_method(solver, method) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: method
    end function

    integer(c_int32_t) function gridflow_solver_set_progress(solver, callback, user_data) bind(C)
      import
      type(c_ptr), value :: solver
      type(c_funptr), value :: callback
      type(c_ptr), value :: user_data
    end function

    integer(c_int32_t) function gridflow_solver_set_cancel_token(solver, token) bind(C)
      import
      type(c_ptr), value :: solver, token
    end function

    integer(c_int32_t) function gridflow_solve(solver, grid, oracle, user_data, flow, length) bind(C)
      import
      type(c_ptr), value :: solver, grid
      type(c_funptr), value :: oracle
      type(c_ptr), value :: user_data
      integer(c_int64_t), intent(inout) :: flow(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_price_flow(solver, grid, oracle, user_data, flow, length, cost) bind(C)
      import
      type(c_ptr), value :: solver, grid
      type(c_funptr), value :: oracle
      type(c_ptr), value :: user_data
      integer(c_int64_t), intent(in) :: flow(*)
      integer(c_int64_t), value :: length
      real(c_double), intent(out) :: cost
    end function

    integer(c_int32_t) function gridflow_solver_status(solver) bind(C)
      import
      type(c_ptr), value :: solver
    end function

    integer(c_int32_t) function gridflow_solver_has_flow(solver) bind(C)
      import
      type(c_ptr), value :: solver
    end function

    real(c_double) function gridflow_solver_objective(solver) bind(C)
      import
      type(c_ptr), value :: solver
    end function

    real(c_double) function gridflow_solver_bound(solver) bind(C)
      import
      type(c_ptr), value :: solver
    end function

    integer(c_int64_t) function gridflow_solver_statistic(solver, statistic) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: statistic
    end function

    type(c_ptr) function gridflow_solver_explanation(solver) bind(C)
      import
      type(c_ptr), value :: solver
    end function

    integer(c_int64_t) function gridflow_solver_cut_shortfall(solver) bind(C)
      import
      type(c_ptr), value :: solver
    end function

    integer(c_int64_t) function gridflow_solver_cut_length(solver, part) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: part
    end function

    integer(c_int32_t) function gridflow_solver_cut(solver, part, indices, length) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: part
      integer(c_int64_t), intent(inout) :: indices(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_solver_unbounded_arc(solver, kind, row, column) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(out) :: kind
      integer(c_int64_t), intent(out) :: row, column
    end function

    integer(c_int32_t) function gridflow_solver_conflict(solver, stage, period, rule, shortfall) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), intent(out) :: stage, period
      integer(c_int32_t), intent(out) :: rule
      real(c_double), intent(out) :: shortfall
    end function

    integer(c_int32_t) function gridflow_solver_plan_costs(solver, costs, length) bind(C)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(inout) :: costs(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_cancel_token_new(out) bind(C)
      import
      type(c_ptr), intent(out) :: out
    end function

    subroutine gridflow_cancel_token_free(token) bind(C)
      import
      type(c_ptr), value :: token
    end subroutine

    integer(c_int32_t) function gridflow_cancel_token_cancel(token) bind(C)
      import
      type(c_ptr), value :: token
    end function

    integer(c_int32_t) function gridflow_cancel_token_reset(token) bind(C)
      import
      type(c_ptr), value :: token
    end function

    integer(c_int32_t) function gridflow_cancel_token_is_cancelled(token) bind(C)
      import
      type(c_ptr), value :: token
    end function

    integer(c_int32_t) function gridflow_plan_new(stages, periods, out) bind(C)
      import
      integer(c_int64_t), value :: stages, periods
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function gridflow_plan_copy(plan, out) bind(C)
      import
      type(c_ptr), value :: plan
      type(c_ptr), intent(out) :: out
    end function

    subroutine gridflow_plan_free(plan) bind(C)
      import
      type(c_ptr), value :: plan
    end subroutine

    type(c_ptr) function gridflow_plan_error(plan) bind(C)
      import
      type(c_ptr), value :: plan
    end function

    integer(c_int64_t) function gridflow_plan_stages(plan) bind(C)
      import
      type(c_ptr), value :: plan
    end function

    integer(c_int64_t) function gridflow_plan_rows(plan) bind(C)
      import
      type(c_ptr), value :: plan
    end function

    integer(c_int64_t) function gridflow_plan_periods(plan) bind(C)
      import
      type(c_ptr), value :: plan
    end function

    integer(c_int32_t) function gridflow_plan_add_supplier(plan, row) bind(C)
      import
      type(c_ptr), value :: plan
      integer(c_int64_t), intent(out) :: row
    end function

    integer(c_int32_t) function gridflow_plan_set_best_effort(plan, on) bind(C)
      import
      type(c_ptr), value :: plan
      integer(c_int32_t), value :: on
    end function

    integer(c_int32_t) function gridflow_plan_best_effort(plan) bind(C)
      import
      type(c_ptr), value :: plan
    end function

    integer(c_int32_t) function gridflow_plan_set_lookahead(plan, periods) bind(C)
      import
      type(c_ptr), value :: plan
      integer(c_int64_t), value :: periods
    end function

    integer(c_int64_t) function gridflow_plan_lookahead(plan) bind(C)
      import
      type(c_ptr), value :: plan
    end function

    integer(c_int32_t) function gridflow_plan_set(plan, stage, field, values, count) bind(C)
      import
      type(c_ptr), value :: plan
      integer(c_int64_t), value :: stage
      integer(c_int32_t), value :: field
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
    end function

    integer(c_int32_t) function gridflow_plan_get(plan, stage, field, values, length) bind(C)
      import
      type(c_ptr), value :: plan
      integer(c_int64_t), value :: stage
      integer(c_int32_t), value :: field
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_plan_set_price_breaks(plan, stage, kind, starts, prices, count) bind(C)
      import
      type(c_ptr), value :: plan
      integer(c_int64_t), value :: stage
      integer(c_int32_t), value :: kind
      real(c_double), intent(in) :: starts(*), prices(*)
      integer(c_int64_t), value :: count
    end function

    integer(c_int64_t) function gridflow_plan_price_break_count(plan, stage, kind) bind(C)
      import
      type(c_ptr), value :: plan
      integer(c_int64_t), value :: stage
      integer(c_int32_t), value :: kind
    end function

    integer(c_int32_t) function gridflow_plan_get_price_breaks(plan, stage, kind, starts, prices, length) bind(C)
      import
      type(c_ptr), value :: plan
      integer(c_int64_t), value :: stage
      integer(c_int32_t), value :: kind
      real(c_double), intent(inout) :: starts(*), prices(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_plan_solve(solver, plan, orders, stock, length) bind(C)
      import
      type(c_ptr), value :: solver, plan
      real(c_double), intent(inout) :: orders(*), stock(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_plan_price(solver, plan, orders, stock, length, costs, costs_length) bind(C)
      import
      type(c_ptr), value :: solver, plan
      real(c_double), intent(in) :: orders(*)
      real(c_double), intent(inout) :: stock(*)
      integer(c_int64_t), value :: length
      real(c_double), intent(inout) :: costs(*)
      integer(c_int64_t), value :: costs_length
    end function

    integer(c_int64_t) function gridflow_solver_exception_count(solver, orders) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: orders
    end function

    integer(c_int32_t) function gridflow_solver_exception(solver, orders, index, stage, first_period, last_period, &
        kind, amount) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: orders
      integer(c_int64_t), value :: index
      integer(c_int64_t), intent(out) :: stage, first_period, last_period
      integer(c_int32_t), intent(out) :: kind
      real(c_double), intent(out) :: amount
    end function

    type(c_ptr) function gridflow_solver_exception_sentence(solver, orders, index) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: orders
      integer(c_int64_t), value :: index
    end function

    integer(c_int32_t) function gridflow_plan_solve_catalogue(solver, plans, count, orders, stock, length, statuses, &
        objectives, progress, user_data) bind(C)
      import
      type(c_ptr), value :: solver
      type(c_ptr), intent(in) :: plans(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(inout) :: orders(*), stock(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(inout) :: statuses(*)
      real(c_double), intent(inout) :: objectives(*)
      type(c_funptr), value :: progress
      type(c_ptr), value :: user_data
    end function

    integer(c_int32_t) function gridflow_plan_run_catalogue(solver, plans, count, orders, stock, length, budget, &
        progress, user_data) bind(C)
      import
      type(c_ptr), value :: solver
      type(c_ptr), intent(in) :: plans(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(inout) :: orders(*), stock(*)
      integer(c_int64_t), value :: length
      real(c_double), value :: budget
      type(c_funptr), value :: progress
      type(c_ptr), value :: user_data
    end function

    integer(c_int32_t) function gridflow_solver_select_plan(solver, plan) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: plan
    end function

    integer(c_int32_t) function gridflow_solver_catalogue_results(solver, statuses, objectives, bounds, &
        exception_counts, count, costs, costs_length) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout) :: statuses(*)
      real(c_double), intent(inout) :: objectives(*), bounds(*)
      integer(c_int64_t), intent(inout) :: exception_counts(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(inout) :: costs(*)
      integer(c_int64_t), value :: costs_length
    end function

    integer(c_int32_t) function gridflow_network_new(periods, out) bind(C)
      import
      integer(c_int64_t), value :: periods
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function gridflow_network_copy(network, out) bind(C)
      import
      type(c_ptr), value :: network
      type(c_ptr), intent(out) :: out
    end function

    subroutine gridflow_network_free(network) bind(C)
      import
      type(c_ptr), value :: network
    end subroutine

    type(c_ptr) function gridflow_network_error(network) bind(C)
      import
      type(c_ptr), value :: network
    end function

    integer(c_int32_t) function gridflow_network_add_item(network, plan, item) bind(C)
      import
      type(c_ptr), value :: network, plan
      integer(c_int64_t), intent(out) :: item
    end function

    integer(c_int32_t) function gridflow_network_set_usage(network, item, row, component, quantity) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), value :: item, row, component
      real(c_double), value :: quantity
    end function

    integer(c_int32_t) function gridflow_network_add_resource(network, resource) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), intent(out) :: resource
    end function

    integer(c_int32_t) function gridflow_network_set_resource(network, resource, field, values, count) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), value :: resource
      integer(c_int32_t), value :: field
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
    end function

    integer(c_int32_t) function gridflow_network_set_load(network, item, row, resource, setup, unit) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), value :: item, row, resource
      real(c_double), value :: setup, unit
    end function

    integer(c_int32_t) function gridflow_network_set_best_effort(network, on) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int32_t), value :: on
    end function

    integer(c_int32_t) function gridflow_network_set_lookahead(network, periods) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), value :: periods
    end function

    integer(c_int32_t) function gridflow_network_solve(solver, network, orders, stock, length) bind(C)
      import
      type(c_ptr), value :: solver, network
      real(c_double), intent(inout) :: orders(*), stock(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_network_price(solver, network, orders, stock, length, cost) bind(C)
      import
      type(c_ptr), value :: solver, network
      real(c_double), intent(in) :: orders(*)
      real(c_double), intent(inout) :: stock(*)
      integer(c_int64_t), value :: length
      real(c_double), intent(out) :: cost
    end function

    integer(c_int64_t) function gridflow_network_periods(network) bind(C)
      import
      type(c_ptr), value :: network
    end function

    integer(c_int64_t) function gridflow_network_items(network) bind(C)
      import
      type(c_ptr), value :: network
    end function

    integer(c_int64_t) function gridflow_network_resources(network) bind(C)
      import
      type(c_ptr), value :: network
    end function

    integer(c_int64_t) function gridflow_network_rows(network) bind(C)
      import
      type(c_ptr), value :: network
    end function

    integer(c_int64_t) function gridflow_network_first_row(network, item) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), value :: item
    end function

    integer(c_int32_t) function gridflow_network_best_effort(network) bind(C)
      import
      type(c_ptr), value :: network
    end function

    integer(c_int64_t) function gridflow_network_lookahead(network) bind(C)
      import
      type(c_ptr), value :: network
    end function

    integer(c_int32_t) function gridflow_network_copy_item(network, item, out) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), value :: item
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function gridflow_network_get_resource(network, resource, field, values, length) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), value :: resource
      integer(c_int32_t), value :: field
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int64_t) function gridflow_network_usage_count(network, item, row) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), value :: item, row
    end function

    integer(c_int32_t) function gridflow_network_get_usages(network, item, row, components, quantities, length) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), value :: item, row
      integer(c_int64_t), intent(inout) :: components(*)
      real(c_double), intent(inout) :: quantities(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int64_t) function gridflow_network_load_count(network, item, row) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), value :: item, row
    end function

    integer(c_int32_t) function gridflow_network_get_loads(network, item, row, resources, setups, units, length) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), value :: item, row
      integer(c_int64_t), intent(inout) :: resources(*)
      real(c_double), intent(inout) :: setups(*), units(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_network_parts(network, parts, length) bind(C)
      import
      type(c_ptr), value :: network
      integer(c_int64_t), intent(inout) :: parts(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_solver_item_costs(solver, orders, item, costs, length) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: orders
      integer(c_int64_t), value :: item
      real(c_double), intent(inout) :: costs(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_solver_resource_use(solver, orders, resource, figure, values, length) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: orders
      integer(c_int64_t), value :: resource
      integer(c_int32_t), value :: figure
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: length
    end function

    integer(c_int32_t) function gridflow_solver_part_result(solver, item, status, cost, bound) bind(C)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: item
      integer(c_int32_t), intent(out) :: status
      real(c_double), intent(out) :: cost, bound
    end function

    integer(c_int64_t) function gridflow_solver_conflict_resource(solver) bind(C)
      import
      type(c_ptr), value :: solver
    end function
  end interface
end module gridflow_c

!> Grids, plans, networks and solvers as objects. Every index counts from 1, and arrays are
!> indexed (row, column) or (row, period). A call that fails sets its optional `error` argument, or,
!> without one, stops the program with the message.
module gridflow_objects
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use gridflow_c
  implicit none
  private
  public :: gridflow_text, gridflow_cost_function, gridflow_progress_function, gridflow_catalogue_function

  integer, parameter :: i4 = c_int32_t, i8 = c_int64_t, r8 = c_double

  ! ---- Errors, arcs and results ----

  type, public :: gridflow_error
    integer(i4) :: code = GRIDFLOW_OK
    character(:), allocatable :: message
  end type

  type, public :: gridflow_arc
    integer(i4) :: kind
    integer :: row, column
  end type

  type, public :: gridflow_complexity
    integer(i8) :: figures(0:GRIDFLOW_FIGURE_COUNT - 1) = 0 !< indexed by GRIDFLOW_FIGURE_
    integer(i4), allocatable :: terminal_rows(:)
    character(:), allocatable :: reason
  end type

  !> Programs rely on the size of `statistics`, so `start_ignored` and `ended_by` are the last parts of each solution.
  type, public :: gridflow_outcome
    integer(i4) :: status = GRIDFLOW_UNSOLVED
    logical :: has_flow = .false.
    real(r8) :: objective = huge(0.0_r8)
    real(r8) :: bound = -huge(0.0_r8)
    integer(i8) :: statistics(0:GRIDFLOW_STATISTIC_PEAK_BYTES) = 0 !< indexed by GRIDFLOW_STATISTIC_
    character(:), allocatable :: explanation
  end type

  !> Each allocatable part is allocated only where the solve has it.
  type, public, extends(gridflow_outcome) :: gridflow_solution
    integer(i8), allocatable :: flow(:, :, :) !< (row, column, kind), up to the last kind that is open
    integer(i8) :: cut_shortfall = 0
    logical, allocatable :: cut_vertices(:, :), cut_arcs(:, :, :)
    type(gridflow_arc), allocatable :: unbounded_arc
    logical :: start_ignored = .false. !< whether the solve was given a start that it could not use
    integer(i4) :: ended_by = GRIDFLOW_ENDED_BY_NO_SEARCH !< the method that ended the solve, as a GRIDFLOW_ENDED_BY_
  end type

  type, public :: gridflow_conflict
    integer :: stage, period
    integer(i4) :: rule
    real(r8) :: shortfall
  end type

  !> A run of periods in which a stage of a best-effort plan misses a limit.
  type, public :: gridflow_exception
    integer :: stage, first_period, last_period
    integer(i4) :: kind !< a GRIDFLOW_EXCEPTION_
    real(r8) :: amount !< the largest miss in the run
    character(:), allocatable :: sentence
  end type

  type, public, extends(gridflow_outcome) :: gridflow_plan_solution
    real(r8), allocatable :: orders(:, :), stock(:, :) !< (row, period): the stages, and then the further suppliers
    real(r8) :: costs(0:GRIDFLOW_COST_COUNT - 1) = 0 !< indexed by GRIDFLOW_COST_
    type(gridflow_conflict), allocatable :: conflict
    type(gridflow_exception), allocatable :: exceptions(:) !< always allocated by a solve, so a loop needs no guard
    logical :: start_ignored = .false.
    integer(i4) :: ended_by = GRIDFLOW_ENDED_BY_NO_SEARCH !< the method that ended the solve, as a GRIDFLOW_ENDED_BY_
  end type

  !> It does not extend the solution, because programs may construct it by the position of its first five parts.
  type, public :: gridflow_catalogue_item
    integer(i4) :: status = GRIDFLOW_UNSOLVED
    integer(i4) :: error = GRIDFLOW_OK
    real(r8) :: objective = huge(0.0_r8)
    real(r8), allocatable :: orders(:, :), stock(:, :)
    real(r8) :: bound = -huge(0.0_r8)
    real(r8) :: costs(0:GRIDFLOW_COST_COUNT - 1) = 0
    type(gridflow_conflict), allocatable :: conflict
    type(gridflow_exception), allocatable :: exceptions(:)
    character(:), allocatable :: explanation !< why the plan is infeasible, or else empty
    character(:), allocatable :: message !< why the plan was refused, or else empty
    logical :: start_ignored = .false.
    integer(i4) :: ended_by = GRIDFLOW_ENDED_BY_NO_SEARCH !< the method that ended the solve, as a GRIDFLOW_ENDED_BY_
  end type

  ! ---- The results of networks ----

  !> An item's orders in a network, and what they lead to.
  type, public :: gridflow_network_item
    real(r8), allocatable :: orders(:, :) !< The orders are indexed (row, period), and row 1 is the item's own.
    real(r8), allocatable :: stock(:)
    real(r8) :: costs(0:GRIDFLOW_COST_COUNT - 1) = 0 !< These are indexed by GRIDFLOW_COST_, and leave out the resources.
    type(gridflow_exception), allocatable :: exceptions(:) !< The `stage` of each is the item's number.
  end type

  !> What the orders of a network ask of a resource, and what that costs, in each period.
  type, public :: gridflow_network_resource
    real(r8), allocatable :: load(:), overtime(:), setup_cost(:), vehicle_cost(:), overtime_cost(:)
    real(r8), allocatable :: price(:) !< A price estimates what one more unit of capacity would save.
  end type

  !> Items that share nothing with the rest of their network, and how their own solve ended.
  type, public :: gridflow_network_part
    integer, allocatable :: items(:)
    integer(i4) :: status = GRIDFLOW_UNSOLVED
    real(r8) :: cost = 0, bound = 0 !< These cover the further periods of a lookahead too.
  end type

  !> Where a network cannot be met. The item or the resource is 0 if the conflict has none.
  type, public :: gridflow_network_conflict
    integer :: item, resource, period
    integer(i4) :: rule
    real(r8) :: shortfall
  end type

  !> `items`, `resources` and `parts` are allocated only where the solve has orders.
  type, public, extends(gridflow_outcome) :: gridflow_network_solution
    type(gridflow_network_item), allocatable :: items(:)
    type(gridflow_network_resource), allocatable :: resources(:)
    type(gridflow_network_part), allocatable :: parts(:)
    type(gridflow_network_conflict), allocatable :: conflict
    logical :: start_ignored = .false.
    integer(i4) :: ended_by = GRIDFLOW_ENDED_BY_NO_SEARCH
  end type

  !> What a caller's own orders for a network lead to. The arrays are allocated only where the orders are legal.
  type, public :: gridflow_priced_network
    real(r8) :: cost = huge(0.0_r8)
    type(gridflow_network_item), allocatable :: items(:)
    type(gridflow_network_resource), allocatable :: resources(:)
  end type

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

  ! ---- The interfaces of the caller's procedures, and of C's strlen ----

  abstract interface
    !> The cost of so many units on an arc. A NaN stops the solve with an error.
    function gridflow_cost_function(arc, flow) result(cost)
      import
      type(gridflow_arc), intent(in) :: arc
      integer(i8), intent(in) :: flow
      real(r8) :: cost
    end function
    logical function gridflow_progress_function(seconds, best, bound) result(go_on)
      import
      real(r8), intent(in) :: seconds, best, bound
    end function
    logical function gridflow_catalogue_function(done, count) result(go_on)
      integer, intent(in) :: done, count
    end function
  end interface

  !> One call's procedures, which travel as its `user_data`, so the module keeps no state.
  type :: callbacks
    procedure(gridflow_cost_function), pointer, nopass :: oracle => null()
    procedure(gridflow_progress_function), pointer, nopass :: progress => null()
    procedure(gridflow_catalogue_function), pointer, nopass :: catalogue => null()
  end type

  interface
    pure integer(c_size_t) function strlen(text) bind(C)
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  ! ---- Text and errors ----

  !> Text that a C call returned, such as gridflow_status_name(status).
  function gridflow_text(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(strlen(pointer)) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: k

    call c_f_pointer(pointer, letters, [len(text)])
    do k = 1, len(text)
      text(k:k) = letters(k)
    end do
  end function

  subroutine fail(code, message, error)
    integer(i4), intent(in) :: code
    character(*), intent(in) :: message
    type(gridflow_error), intent(out), optional :: error

    if (.not. present(error)) then
      write (error_unit, '(2a)') 'gridflow: ', message
      flush (error_unit)
      error stop 1
    end if
    error%code = code
    error%message = message
  end subroutine

  !> Reports a code, with the message on `owner` if the call keeps one.
  subroutine check(code, error, owner)
    integer(i4), intent(in) :: code
    type(gridflow_error), intent(out), optional :: error
    class(*), intent(in), optional :: owner
    type(c_ptr) :: message

    if (code == GRIDFLOW_OK) return
    message = gridflow_error_name(code)
    if (present(owner)) then
      select type (owner)
      class is (gridflow_grid)
        message = gridflow_grid_error(owner%handle)
      class is (gridflow_plan)
        message = gridflow_plan_error(owner%handle)
      class is (gridflow_network)
        message = gridflow_network_error(owner%handle)
      class is (gridflow_solver)
        message = gridflow_solver_error(owner%handle)
      end select
    end if
    call fail(code, gridflow_text(message), error)
  end subroutine

  !> The library sees one count for several arrays, and no shapes, so a wrong shape is found and reported here.
  logical function is_misshapen(given, needed, error, name)
    integer, intent(in) :: given(:), needed(:)
    type(gridflow_error), intent(out), optional :: error
    character(*), intent(in), optional :: name
    character(120) :: message
    integer :: k

    is_misshapen = any(given /= needed)
    if (.not. is_misshapen) return
    k = maxloc(abs(given - needed), 1)
    write (message, '(a, i0, a, i0, a)') ' has an extent of ', given(k), ', but ', needed(k), ' is needed'
    if (present(name)) then
      call fail(GRIDFLOW_ERROR_LENGTH, name//trim(message), error)
    else
      call fail(GRIDFLOW_ERROR_LENGTH, 'an array'//trim(message), error)
    end if
  end function

  ! ---- Indices, which count from 1 here and from 0 in the library ----

  pure integer(i8) function from_0(index)
    integer, intent(in) :: index
    from_0 = int(index, i8) - 1
  end function

  !> The row of a bulk setter. Row 0 must be refused, and not turn into GRIDFLOW_ALL_ROWS.
  pure integer(i8) function bulk_row(row)
    integer, intent(in), optional :: row
    bulk_row = GRIDFLOW_ALL_ROWS
    if (present(row)) bulk_row = merge(from_0(row), min(from_0(row), GRIDFLOW_ALL_ROWS - 1), row >= 1)
  end function

  !> Gives the row of a network's item, which is the item's own unless another is named.
  pure integer(i8) function item_row(row)
    integer, intent(in), optional :: row
    item_row = 0
    if (present(row)) item_row = from_0(row)
  end function

  ! ---- Grids ----

  subroutine create_grid(grid, rows, columns, error)
    class(gridflow_grid), intent(inout) :: grid
    integer, intent(in) :: rows, columns
    type(gridflow_error), intent(out), optional :: error
    call grid%free()
    call check(gridflow_grid_new(int(rows, i8), int(columns, i8), grid%handle), error)
  end subroutine

  !> An independent grid, which needs its own `free`.
  type(gridflow_grid) function copy_grid(grid, error) result(copy)
    class(gridflow_grid), intent(in) :: grid
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_copy(grid%handle, copy%handle), error)
  end function

  impure elemental subroutine free_grid(grid)
    class(gridflow_grid), intent(inout) :: grid
    call gridflow_grid_free(grid%handle)
    grid%handle = c_null_ptr
  end subroutine

  integer function rows(grid)
    class(gridflow_grid), intent(in) :: grid
    rows = int(gridflow_grid_rows(grid%handle))
  end function

  integer function columns(grid)
    class(gridflow_grid), intent(in) :: grid
    columns = int(gridflow_grid_columns(grid%handle))
  end function

  subroutine set_supplies(grid, supplies, error)
    class(gridflow_grid), intent(inout) :: grid
    integer(i8), intent(in) :: supplies(:, :)
    type(gridflow_error), intent(out), optional :: error
    if (is_misshapen(shape(supplies), [grid%rows(), grid%columns()], error)) return
    call check(gridflow_grid_set_supplies(grid%handle, [transpose(supplies)], size(supplies, kind=i8)), error, grid)
  end subroutine

  subroutine set_bounds(grid, arc, lower, capacity, error)
    class(gridflow_grid), intent(inout) :: grid
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(in) :: lower, capacity
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_set_bounds(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                        lower, capacity), error, grid)
  end subroutine

  subroutine set_order_rules(grid, arc, minimum, multiple, error)
    class(gridflow_grid), intent(inout) :: grid
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(in) :: minimum, multiple
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_set_order_rules(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                             minimum, multiple), error, grid)
  end subroutine

  !> `fixing` is GRIDFLOW_SETUP_OPEN, GRIDFLOW_SETUP_CLOSED or GRIDFLOW_SETUP_FREE.
  subroutine set_setup_fixing(grid, arc, fixing, error)
    class(gridflow_grid), intent(inout) :: grid
    type(gridflow_arc), intent(in) :: arc
    integer(i4), intent(in) :: fixing
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_set_setup_fixing(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), fixing), &
               error, grid)
  end subroutine

  subroutine set_linear_cost(grid, arc, setup, unit, error)
    class(gridflow_grid), intent(inout) :: grid
    type(gridflow_arc), intent(in) :: arc
    real(r8), intent(in) :: setup, unit
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_set_linear_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                             setup, unit), error, grid)
  end subroutine

  subroutine set_tiered_cost(grid, arc, setup, starts, prices, error)
    class(gridflow_grid), intent(inout) :: grid
    type(gridflow_arc), intent(in) :: arc
    real(r8), intent(in) :: setup, prices(:)
    integer(i8), intent(in) :: starts(:)
    type(gridflow_error), intent(out), optional :: error
    if (is_misshapen(shape(prices), shape(starts), error)) return
    call check(gridflow_grid_set_tiered_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                             setup, starts, prices, size(starts, kind=i8)), error, grid)
  end subroutine

  subroutine set_power_cost(grid, arc, setup, unit, scale, power, error)
    class(gridflow_grid), intent(inout) :: grid
    type(gridflow_arc), intent(in) :: arc
    real(r8), intent(in) :: setup, unit, scale, power
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_set_power_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                            setup, unit, scale, power), error, grid)
  end subroutine

  subroutine set_piecewise_cost(grid, arc, starts, fixed, prices, error)
    class(gridflow_grid), intent(inout) :: grid
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(in) :: starts(:)
    real(r8), intent(in) :: fixed(:), prices(:)
    type(gridflow_error), intent(out), optional :: error
    if (is_misshapen([size(fixed), size(prices)], [size(starts), size(starts)], error)) return
    call check(gridflow_grid_set_piecewise_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                                starts, fixed, prices, size(starts, kind=i8)), error, grid)
  end subroutine

  subroutine set_oracle_cost(grid, arc, error)
    class(gridflow_grid), intent(inout) :: grid
    type(gridflow_arc), intent(in) :: arc
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_set_oracle_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column)), error, grid)
  end subroutine

  subroutine set_oracle_breaks(grid, arc, breaks, error)
    class(gridflow_grid), intent(inout) :: grid
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(in) :: breaks(:)
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_set_oracle_breaks(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                               [breaks, 0_i8], size(breaks, kind=i8)), error, grid)
  end subroutine

  subroutine set_oracle_shapeless(grid, arc, error)
    class(gridflow_grid), intent(inout) :: grid
    type(gridflow_arc), intent(in) :: arc
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_set_oracle_shapeless(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column)), &
               error, grid)
  end subroutine

  !> Without `row`, it sets every row, and the arrays hold one row after another.
  subroutine set_row_bounds(grid, kind, row, lowers, capacities, error)
    class(gridflow_grid), intent(inout) :: grid
    integer(i4), intent(in) :: kind
    integer, intent(in), optional :: row
    integer(i8), intent(in) :: lowers(:), capacities(:)
    type(gridflow_error), intent(out), optional :: error
    if (is_misshapen(shape(capacities), shape(lowers), error)) return
    call check(gridflow_grid_set_row_bounds(grid%handle, kind, bulk_row(row), lowers, capacities, &
                                            size(lowers, kind=i8)), error, grid)
  end subroutine

  subroutine set_row_linear_costs(grid, kind, row, setups, units, error)
    class(gridflow_grid), intent(inout) :: grid
    integer(i4), intent(in) :: kind
    integer, intent(in), optional :: row
    real(r8), intent(in) :: setups(:), units(:)
    type(gridflow_error), intent(out), optional :: error
    if (is_misshapen(shape(units), shape(setups), error)) return
    call check(gridflow_grid_set_row_linear_costs(grid%handle, kind, bulk_row(row), setups, units, &
                                                  size(setups, kind=i8)), error, grid)
  end subroutine

  subroutine get_supplies(grid, supplies, error)
    class(gridflow_grid), intent(in) :: grid
    integer(i8), allocatable, intent(out) :: supplies(:, :)
    type(gridflow_error), intent(out), optional :: error
    integer(i8), allocatable :: by_rows(:, :)

    allocate (by_rows(grid%columns(), grid%rows()), source=0_i8)
    call check(gridflow_grid_get_supplies(grid%handle, by_rows, size(by_rows, kind=i8)), error)
    supplies = transpose(by_rows)
  end subroutine

  subroutine get_bounds(grid, arc, lower, capacity, error)
    class(gridflow_grid), intent(in) :: grid
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(out) :: lower, capacity
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_get_bounds(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), lower, capacity), &
               error)
  end subroutine

  subroutine get_order_rules(grid, arc, minimum, multiple, error)
    class(gridflow_grid), intent(in) :: grid
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(out) :: minimum, multiple
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_get_order_rules(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                             minimum, multiple), error)
  end subroutine

  subroutine get_setup_fixing(grid, arc, fixing, error)
    class(gridflow_grid), intent(in) :: grid
    type(gridflow_arc), intent(in) :: arc
    integer(i4), intent(out) :: fixing
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_get_setup_fixing(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), fixing), &
               error)
  end subroutine

  subroutine get_cost(grid, arc, flow, cost, error)
    class(gridflow_grid), intent(in) :: grid
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(in) :: flow
    real(r8), intent(out) :: cost
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_grid_get_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), flow, cost), error)
  end subroutine

  subroutine get_complexity(grid, complexity, error)
    class(gridflow_grid), intent(in) :: grid
    type(gridflow_complexity), intent(out) :: complexity
    type(gridflow_error), intent(out), optional :: error
    integer(i4) :: code

    code = gridflow_grid_complexity(grid%handle, complexity%figures, size(complexity%figures, kind=i8))
    associate (length => complexity%figures(GRIDFLOW_FIGURE_ROWS))
      allocate (complexity%terminal_rows(length))
      if (code == GRIDFLOW_OK) code = gridflow_grid_terminal_rows(grid%handle, complexity%terminal_rows, length)
    end associate
    complexity%reason = gridflow_text(gridflow_grid_complexity_reason(grid%handle))
    call check(code, error)
  end subroutine

  ! ---- Plans ----

  subroutine create_plan(plan, stages, periods, error)
    class(gridflow_plan), intent(inout) :: plan
    integer, intent(in) :: stages, periods
    type(gridflow_error), intent(out), optional :: error
    call plan%free()
    call check(gridflow_plan_new(int(stages, i8), int(periods, i8), plan%handle), error)
  end subroutine

  !> An independent plan, which needs its own `free`.
  type(gridflow_plan) function copy_plan(plan, error) result(copy)
    class(gridflow_plan), intent(in) :: plan
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_plan_copy(plan%handle, copy%handle), error)
  end function

  impure elemental subroutine free_plan(plan)
    class(gridflow_plan), intent(inout) :: plan
    call gridflow_plan_free(plan%handle)
    plan%handle = c_null_ptr
  end subroutine

  integer function stages(plan)
    class(gridflow_plan), intent(in) :: plan
    stages = int(gridflow_plan_stages(plan%handle))
  end function

  !> The stages, and then the further suppliers.
  integer function plan_rows(plan)
    class(gridflow_plan), intent(in) :: plan
    plan_rows = int(gridflow_plan_rows(plan%handle))
  end function

  integer function periods(plan)
    class(gridflow_plan), intent(in) :: plan
    periods = int(gridflow_plan_periods(plan%handle))
  end function

  !> Adds a further supplier of the first stage. Its row stands for a stage in other calls, and is 0 on failure.
  subroutine add_supplier(plan, row, error)
    class(gridflow_plan), intent(inout) :: plan
    integer, intent(out) :: row
    type(gridflow_error), intent(out), optional :: error
    integer(i8) :: added
    integer(i4) :: code

    code = gridflow_plan_add_supplier(plan%handle, added)
    call check(code, error, plan)
    row = 0
    if (code == GRIDFLOW_OK) row = int(added) + 1
  end subroutine

  subroutine set_best_effort(plan, on, error)
    class(gridflow_plan), intent(inout) :: plan
    logical, intent(in) :: on
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_plan_set_best_effort(plan%handle, merge(1_i4, 0_i4, on)), error, plan)
  end subroutine

  logical function best_effort(plan)
    class(gridflow_plan), intent(in) :: plan
    best_effort = gridflow_plan_best_effort(plan%handle) /= 0
  end function

  !> Has the plan solved as if business went on for this many further periods.
  subroutine set_lookahead(plan, periods, error)
    class(gridflow_plan), intent(inout) :: plan
    integer, intent(in) :: periods
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_plan_set_lookahead(plan%handle, int(periods, i8)), error, plan)
  end subroutine

  integer function lookahead(plan)
    class(gridflow_plan), intent(in) :: plan
    lookahead = int(gridflow_plan_lookahead(plan%handle))
  end function

  subroutine set_values(plan, stage, field, values, error)
    class(gridflow_plan), intent(inout) :: plan
    integer, intent(in) :: stage
    integer(i4), intent(in) :: field
    real(r8), intent(in) :: values(:)
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_plan_set(plan%handle, from_0(stage), field, values, size(values, kind=i8)), error, plan)
  end subroutine

  subroutine set_value(plan, stage, field, value, error)
    class(gridflow_plan), intent(inout) :: plan
    integer, intent(in) :: stage
    integer(i4), intent(in) :: field
    real(r8), intent(in) :: value
    type(gridflow_error), intent(out), optional :: error
    call set_values(plan, stage, field, [value], error)
  end subroutine

  subroutine set_price_breaks(plan, stage, kind, starts, prices, error)
    class(gridflow_plan), intent(inout) :: plan
    integer, intent(in) :: stage
    integer(i4), intent(in) :: kind
    real(r8), intent(in) :: starts(:), prices(:)
    type(gridflow_error), intent(out), optional :: error

    if (is_misshapen(shape(prices), shape(starts), error)) return
    ! An empty list is allowed, but its address may be null. A spare value gives it one.
    call check(gridflow_plan_set_price_breaks(plan%handle, from_0(stage), kind, [starts, 0.0_r8], [prices, 0.0_r8], &
                                              size(starts, kind=i8)), error, plan)
  end subroutine

  subroutine get_field(plan, stage, field, values, error)
    class(gridflow_plan), intent(in) :: plan
    integer, intent(in) :: stage
    integer(i4), intent(in) :: field
    real(r8), allocatable, intent(out) :: values(:)
    type(gridflow_error), intent(out), optional :: error
    allocate (values(plan%periods()), source=0.0_r8)
    call check(gridflow_plan_get(plan%handle, from_0(stage), field, values, size(values, kind=i8)), error)
  end subroutine

  !> Both arrays are empty if there is no such list.
  subroutine get_price_breaks(plan, stage, kind, starts, prices, error)
    class(gridflow_plan), intent(in) :: plan
    integer, intent(in) :: stage
    integer(i4), intent(in) :: kind
    real(r8), allocatable, intent(out) :: starts(:), prices(:)
    type(gridflow_error), intent(out), optional :: error
    integer(i8) :: count

    count = gridflow_plan_price_break_count(plan%handle, from_0(stage), kind)
    ! A spare value gives an empty list an address.
    allocate (starts(count + 1), prices(count + 1), source=0.0_r8)
    call check(gridflow_plan_get_price_breaks(plan%handle, from_0(stage), kind, starts, prices, count), error)
    starts = starts(:count)
    prices = prices(:count)
  end subroutine

  ! ---- Networks ----
  ! A call that is given no row takes the item's own, which is row 1.

  subroutine create_network(network, periods, error)
    class(gridflow_network), intent(inout) :: network
    integer, intent(in) :: periods
    type(gridflow_error), intent(out), optional :: error
    call network%free()
    call check(gridflow_network_new(int(periods, i8), network%handle), error)
  end subroutine

  !> Gives an independent network, which needs its own `free`.
  type(gridflow_network) function copy_network(network, error) result(copy)
    class(gridflow_network), intent(in) :: network
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_network_copy(network%handle, copy%handle), error)
  end function

  impure elemental subroutine free_network(network)
    class(gridflow_network), intent(inout) :: network
    call gridflow_network_free(network%handle)
    network%handle = c_null_ptr
  end subroutine

  !> Copies a plan of one stage, with its suppliers. The number of the new item is 0 on failure.
  subroutine add_item(network, plan, item, error)
    class(gridflow_network), intent(inout) :: network
    type(gridflow_plan), intent(in) :: plan
    integer, intent(out) :: item
    type(gridflow_error), intent(out), optional :: error
    integer(i8) :: added
    integer(i4) :: code

    code = gridflow_network_add_item(network%handle, plan%handle, added)
    call check(code, error, network)
    item = 0
    if (code == GRIDFLOW_OK) item = int(added) + 1
  end subroutine

  !> Makes each unit ordered of an item take this quantity of a component.
  subroutine set_usage(network, item, component, quantity, row, error)
    class(gridflow_network), intent(inout) :: network
    integer, intent(in) :: item, component
    real(r8), intent(in) :: quantity
    integer, intent(in), optional :: row
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_network_set_usage(network%handle, from_0(item), item_row(row), from_0(component), quantity), &
               error, network)
  end subroutine

  !> Adds a resource with no cost and no limit. Its number is 0 on failure.
  subroutine add_resource(network, resource, error)
    class(gridflow_network), intent(inout) :: network
    integer, intent(out) :: resource
    type(gridflow_error), intent(out), optional :: error
    integer(i8) :: added
    integer(i4) :: code

    code = gridflow_network_add_resource(network%handle, added)
    call check(code, error, network)
    resource = 0
    if (code == GRIDFLOW_OK) resource = int(added) + 1
  end subroutine

  subroutine set_resource_values(network, resource, field, values, error)
    class(gridflow_network), intent(inout) :: network
    integer, intent(in) :: resource
    integer(i4), intent(in) :: field
    real(r8), intent(in) :: values(:)
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_network_set_resource(network%handle, from_0(resource), field, values, size(values, kind=i8)), &
               error, network)
  end subroutine

  subroutine set_resource_value(network, resource, field, value, error)
    class(gridflow_network), intent(inout) :: network
    integer, intent(in) :: resource
    integer(i4), intent(in) :: field
    real(r8), intent(in) :: value
    type(gridflow_error), intent(out), optional :: error
    call set_resource_values(network, resource, field, [value], error)
  end subroutine

  !> Makes an order of x > 0 of an item load a resource with setup + unit * x.
  subroutine set_load(network, item, resource, setup, unit, row, error)
    class(gridflow_network), intent(inout) :: network
    integer, intent(in) :: item, resource
    real(r8), intent(in) :: setup, unit
    integer, intent(in), optional :: row
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_network_set_load(network%handle, from_0(item), item_row(row), from_0(resource), setup, unit), &
               error, network)
  end subroutine

  subroutine set_network_best_effort(network, on, error)
    class(gridflow_network), intent(inout) :: network
    logical, intent(in) :: on
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_network_set_best_effort(network%handle, merge(1_i4, 0_i4, on)), error, network)
  end subroutine

  !> Has the network solved as if business went on for this many further periods.
  subroutine set_network_lookahead(network, periods, error)
    class(gridflow_network), intent(inout) :: network
    integer, intent(in) :: periods
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_network_set_lookahead(network%handle, int(periods, i8)), error, network)
  end subroutine

  ! ---- Reading a network back ----

  integer function network_periods(network)
    class(gridflow_network), intent(in) :: network
    network_periods = int(gridflow_network_periods(network%handle))
  end function

  integer function network_items(network)
    class(gridflow_network), intent(in) :: network
    network_items = int(gridflow_network_items(network%handle))
  end function

  integer function network_resources(network)
    class(gridflow_network), intent(in) :: network
    network_resources = int(gridflow_network_resources(network%handle))
  end function

  !> Counts the rows of all items: each has its own, and one for each further supplier.
  integer function network_rows(network)
    class(gridflow_network), intent(in) :: network
    network_rows = int(gridflow_network_rows(network%handle))
  end function

  !> Finds where an item's rows lie among those of all items.
  subroutine find_rows(network, item, first, last)
    type(gridflow_network), intent(in) :: network
    integer, intent(in) :: item
    integer, intent(out) :: first, last

    first = int(gridflow_network_first_row(network%handle, from_0(item))) + 1
    last = network%rows()
    if (item < network%items()) last = int(gridflow_network_first_row(network%handle, from_0(item + 1)))
  end subroutine

  logical function network_best_effort(network)
    class(gridflow_network), intent(in) :: network
    network_best_effort = gridflow_network_best_effort(network%handle) /= 0
  end function

  integer function network_lookahead(network)
    class(gridflow_network), intent(in) :: network
    network_lookahead = int(gridflow_network_lookahead(network%handle))
  end function

  !> Gives a copy of an item's plan, with the network's lookahead and best effort. The copy needs its own `free`.
  type(gridflow_plan) function copy_item(network, item, error) result(plan)
    class(gridflow_network), intent(in) :: network
    integer, intent(in) :: item
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_network_copy_item(network%handle, from_0(item), plan%handle), error)
  end function

  subroutine get_resource(network, resource, field, values, error)
    class(gridflow_network), intent(in) :: network
    integer, intent(in) :: resource
    integer(i4), intent(in) :: field
    real(r8), allocatable, intent(out) :: values(:)
    type(gridflow_error), intent(out), optional :: error
    allocate (values(network%periods()), source=0.0_r8)
    call check(gridflow_network_get_resource(network%handle, from_0(resource), field, values, size(values, kind=i8)), &
               error)
  end subroutine

  subroutine get_usages(network, item, components, quantities, row, error)
    class(gridflow_network), intent(in) :: network
    integer, intent(in) :: item
    integer, allocatable, intent(out) :: components(:)
    real(r8), allocatable, intent(out) :: quantities(:)
    integer, intent(in), optional :: row
    type(gridflow_error), intent(out), optional :: error
    integer(i8), allocatable :: numbers(:)
    integer(i8) :: count

    count = gridflow_network_usage_count(network%handle, from_0(item), item_row(row))
    ! A spare value gives an empty list an address.
    allocate (numbers(count + 1), source=0_i8)
    allocate (quantities(count + 1), source=0.0_r8)
    call check(gridflow_network_get_usages(network%handle, from_0(item), item_row(row), numbers, quantities, count), &
               error)
    components = int(numbers(:count)) + 1
    quantities = quantities(:count)
  end subroutine

  subroutine get_loads(network, item, resources, setups, units, row, error)
    class(gridflow_network), intent(in) :: network
    integer, intent(in) :: item
    integer, allocatable, intent(out) :: resources(:)
    real(r8), allocatable, intent(out) :: setups(:), units(:)
    integer, intent(in), optional :: row
    type(gridflow_error), intent(out), optional :: error
    integer(i8), allocatable :: numbers(:)
    integer(i8) :: count

    count = gridflow_network_load_count(network%handle, from_0(item), item_row(row))
    ! A spare value gives an empty list an address.
    allocate (numbers(count + 1), source=0_i8)
    allocate (setups(count + 1), units(count + 1), source=0.0_r8)
    call check(gridflow_network_get_loads(network%handle, from_0(item), item_row(row), numbers, setups, units, count), &
               error)
    resources = int(numbers(:count)) + 1
    setups = setups(:count)
    units = units(:count)
  end subroutine

  !> Gives the number of each item's part, or zeros on failure. Parts share no usage and no resource.
  subroutine get_parts(network, parts, error)
    class(gridflow_network), intent(in) :: network
    integer, allocatable, intent(out) :: parts(:)
    type(gridflow_error), intent(out), optional :: error
    integer(i8), allocatable :: numbers(:)
    integer(i8) :: count

    count = network%items()
    ! A spare value gives an empty list an address.
    allocate (numbers(count + 1), source=from_0(0))
    call check(gridflow_network_parts(network%handle, numbers, count), error)
    parts = int(numbers(:count)) + 1
  end subroutine

  ! ---- Cancel tokens ----

  subroutine create_token(token, error)
    class(gridflow_cancel_token), intent(inout) :: token
    type(gridflow_error), intent(out), optional :: error
    call token%free()
    call check(gridflow_cancel_token_new(token%handle), error)
  end subroutine

  impure elemental subroutine free_token(token)
    class(gridflow_cancel_token), intent(inout) :: token
    call gridflow_cancel_token_free(token%handle)
    token%handle = c_null_ptr
  end subroutine

  subroutine cancel(token, error)
    class(gridflow_cancel_token), intent(in) :: token
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_cancel_token_cancel(token%handle), error)
  end subroutine

  subroutine reset(token, error)
    class(gridflow_cancel_token), intent(in) :: token
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_cancel_token_reset(token%handle), error)
  end subroutine

  logical function is_cancelled(token)
    class(gridflow_cancel_token), intent(in) :: token
    is_cancelled = gridflow_cancel_token_is_cancelled(token%handle) /= 0
  end function

  ! ---- A solver's settings ----

  subroutine create_solver(solver, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_error), intent(out), optional :: error
    call solver%free()
    call check(gridflow_solver_new(solver%handle), error)
  end subroutine

  impure elemental subroutine free_solver(solver)
    class(gridflow_solver), intent(inout) :: solver
    call gridflow_solver_free(solver%handle)
    solver%handle = c_null_ptr
  end subroutine

  subroutine set_time_limit(solver, seconds, error)
    class(gridflow_solver), intent(inout) :: solver
    real(r8), intent(in) :: seconds
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_solver_set_time_limit(solver%handle, seconds), error, solver)
  end subroutine

  subroutine set_memory_limit(solver, bytes, error)
    class(gridflow_solver), intent(inout) :: solver
    integer(i8), intent(in) :: bytes
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_solver_set_memory_limit(solver%handle, bytes), error, solver)
  end subroutine

  subroutine set_gap(solver, gap, error)
    class(gridflow_solver), intent(inout) :: solver
    real(r8), intent(in) :: gap
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_solver_set_gap(solver%handle, gap), error, solver)
  end subroutine

  !> Only what costs less is wanted, until it is set again. Infinity lifts it.
  subroutine set_cutoff(solver, cost, error)
    class(gridflow_solver), intent(inout) :: solver
    real(r8), intent(in) :: cost
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_solver_set_cutoff(solver%handle, cost), error, solver)
  end subroutine

  subroutine set_threads(solver, threads, error)
    class(gridflow_solver), intent(inout) :: solver
    integer, intent(in) :: threads
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_solver_set_threads(solver%handle, int(threads, i8)), error, solver)
  end subroutine

  subroutine set_method(solver, method, error)
    class(gridflow_solver), intent(inout) :: solver
    integer(i4), intent(in) :: method
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_solver_set_method(solver%handle, method), error, solver)
  end subroutine

  !> A token that has not been created stops the watching.
  subroutine set_cancel_token(solver, token, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_cancel_token), intent(in) :: token
    type(gridflow_error), intent(out), optional :: error
    call check(gridflow_solver_set_cancel_token(solver%handle, token%handle), error, solver)
  end subroutine

  ! ---- The start of the next solve ----

  ! A start is no argument of `solve`, which clears its solution on entry: `start=best%flow` would be gone by then.

  !> `flow` is indexed (row, column, kind), like a solution's. The kinds that it leaves out are 0.
  subroutine start_from_flow(solver, grid, flow, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_grid), intent(in) :: grid
    integer(i8), intent(in) :: flow(:, :, :)
    type(gridflow_error), intent(out), optional :: error
    integer(i8), allocatable :: padded(:)
    integer :: kinds

    kinds = min(max(size(flow, 3), GRIDFLOW_DOWN + 1), GRIDFLOW_DOWN_BACKWARD + 1)
    if (is_misshapen(shape(flow), [grid%rows(), grid%columns(), kinds], error, 'the start')) return
    allocate (padded(max(size(flow, kind=i8), gridflow_grid_flow_length(grid%handle))), source=0_i8)
    padded(:size(flow)) = flow_by_rows(flow)
    call check(gridflow_solver_set_start(solver%handle, padded, size(padded, kind=i8)), error, solver)
  end subroutine

  !> A solution with no flow is no start.
  subroutine start_from_solution(solver, grid, solution, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_grid), intent(in) :: grid
    type(gridflow_solution), intent(in) :: solution
    type(gridflow_error), intent(out), optional :: error

    if (allocated(solution%flow)) then
      call start_from_flow(solver, grid, solution%flow, error)
    else
      call check(gridflow_solver_set_start(solver%handle, [0_i8], 0_i8), error, solver)
    end if
  end subroutine

  !> `orders` is indexed (row, period), like a solution's.
  subroutine start_from_orders(solver, plan, orders, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_plan), intent(in) :: plan
    real(r8), intent(in) :: orders(:, :)
    type(gridflow_error), intent(out), optional :: error
    if (is_misshapen(shape(orders), [plan%rows(), plan%periods()], error, 'the start')) return
    call send_start_orders(solver, [transpose(orders)], error)
  end subroutine

  !> A solution with no orders is no start.
  subroutine start_from_plan_solution(solver, plan, solution, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_plan), intent(in) :: plan
    type(gridflow_plan_solution), intent(in) :: solution
    type(gridflow_error), intent(out), optional :: error

    if (allocated(solution%orders)) then
      call start_from_orders(solver, plan, solution%orders, error)
    else
      call send_start_orders(solver, [real(r8) ::], error)
    end if
  end subroutine

  !> For the next catalogue. Only each item's `orders` are read. A plan whose item has none gets `start_ignored`.
  subroutine start_from_items(solver, plans, items, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_plan), intent(in) :: plans(:)
    type(gridflow_catalogue_item), intent(in) :: items(:)
    type(gridflow_error), intent(out), optional :: error
    real(r8), allocatable :: orders(:)
    integer(i8), allocatable :: ends(:)
    character(40) :: name
    integer :: item

    if (is_misshapen(shape(items), shape(plans), error, 'the array of starts')) return
    call find_ends(plans, ends)
    ! An order below 0 makes a plan ignore its part.
    allocate (orders(ends(size(plans))), source=-1.0_r8)

    do item = 1, size(plans)
      if (.not. allocated(items(item)%orders)) cycle
      write (name, '(a, i0, a)') 'the start of plans(', item, ')'
      if (is_misshapen(shape(items(item)%orders), [plans(item)%rows(), plans(item)%periods()], error, trim(name))) return
      orders(ends(item - 1) + 1:ends(item)) = [transpose(items(item)%orders)]
    end do
    call send_start_orders(solver, orders, error)
  end subroutine

  !> `orders` is indexed (row, period), and has the rows of all items.
  subroutine start_from_network_orders(solver, network, orders, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_network), intent(in) :: network
    real(r8), intent(in) :: orders(:, :)
    type(gridflow_error), intent(out), optional :: error
    if (is_misshapen(shape(orders), [network%rows(), network%periods()], error, 'the start')) return
    call send_start_orders(solver, [transpose(orders)], error)
  end subroutine

  !> Only each item's `orders` are read.
  subroutine start_from_network_items(solver, network, items, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_network), intent(in) :: network
    type(gridflow_network_item), intent(in) :: items(:)
    type(gridflow_error), intent(out), optional :: error
    real(r8), allocatable :: orders(:, :)

    call stack_orders(network, items, orders, error)
    if (allocated(orders)) call start_from_network_orders(solver, network, orders, error)
  end subroutine

  !> A solution with no orders is no start.
  subroutine start_from_network_solution(solver, network, solution, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_network), intent(in) :: network
    type(gridflow_network_solution), intent(in) :: solution
    type(gridflow_error), intent(out), optional :: error

    if (allocated(solution%items)) then
      call start_from_network_items(solver, network, solution%items, error)
    else
      call send_start_orders(solver, [real(r8) ::], error)
    end if
  end subroutine

  !> Withdraws any start that no solve has used yet.
  subroutine clear_start(solver, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_error), intent(out), optional :: error
    integer(i4) :: code

    code = gridflow_solver_set_start(solver%handle, [0_i8], 0_i8)
    if (code == GRIDFLOW_OK) code = gridflow_solver_set_start_orders(solver%handle, [0.0_r8], 0_i8)
    call check(code, error, solver)
  end subroutine

  subroutine send_start_orders(solver, orders, error)
    class(gridflow_solver), intent(inout) :: solver
    real(r8), intent(in) :: orders(:)
    type(gridflow_error), intent(out), optional :: error
    ! A spare value gives an empty array an address.
    call check(gridflow_solver_set_start_orders(solver%handle, [orders, 0.0_r8], size(orders, kind=i8)), error, solver)
  end subroutine

  logical function was_start_ignored(solver)
    class(gridflow_solver), intent(in) :: solver
    was_start_ignored = gridflow_solver_statistic(solver%handle, GRIDFLOW_STATISTIC_START_IGNORED) == 1
  end function

  ! ---- Callbacks ----
  ! A callback may run another solver, so whatever is active during one is recursive.

  recursive integer(i4) function on_cost(user_data, kind, row, column, flow, cost) bind(C, name='')
    type(c_ptr), value :: user_data
    integer(i4), value :: kind
    integer(i8), value :: row, column, flow
    real(r8), intent(out) :: cost
    type(callbacks), pointer :: given

    call c_f_pointer(user_data, given)
    cost = given%oracle(gridflow_arc(kind, int(row) + 1, int(column) + 1), flow)
    on_cost = 0
  end function

  recursive integer(i4) function on_progress(user_data, seconds, best, bound) bind(C, name='')
    type(c_ptr), value :: user_data
    real(r8), value :: seconds, best, bound
    type(callbacks), pointer :: given
    call c_f_pointer(user_data, given)
    on_progress = merge(0_i4, 1_i4, given%progress(seconds, best, bound))
  end function

  recursive integer(i4) function on_catalogue(user_data, done, count) bind(C, name='')
    type(c_ptr), value :: user_data
    integer(i8), value :: done, count
    type(callbacks), pointer :: given
    call c_f_pointer(user_data, given)
    on_catalogue = merge(0_i4, 1_i4, given%catalogue(int(done), int(count)))
  end function

  !> Stores the oracle, if there is one, and gives the function that the library is to call.
  type(c_funptr) function oracle_entry(given, oracle)
    type(callbacks), intent(inout) :: given
    procedure(gridflow_cost_function), optional :: oracle

    oracle_entry = c_null_funptr
    if (.not. present(oracle)) return
    given%oracle => oracle
    oracle_entry = c_funloc(on_cost)
  end function

  ! ---- The steps that begin and end a solve of a grid, plan or network ----

  !> Sets the progress callback for one solve, which `end_solve` must follow.
  integer(i4) function begin_solve(solver, given, progress) result(code)
    class(gridflow_solver), intent(inout) :: solver
    type(callbacks), intent(inout), target :: given
    procedure(gridflow_progress_function), optional :: progress

    code = GRIDFLOW_OK
    if (.not. present(progress)) return
    given%progress => progress
    code = gridflow_solver_set_progress(solver%handle, c_funloc(on_progress), c_loc(given))
  end function

  subroutine end_solve(solver, given, code, outcome, error)
    class(gridflow_solver), intent(inout) :: solver
    type(callbacks), intent(in) :: given
    integer(i4), intent(in) :: code
    type(gridflow_outcome), intent(inout) :: outcome
    type(gridflow_error), intent(out), optional :: error
    integer(i4) :: statistic, ignored

    call check(code, error, solver)
    ! This clears the message. It fails only where the callback could not be set either.
    if (associated(given%progress)) ignored = gridflow_solver_set_progress(solver%handle, c_null_funptr, c_null_ptr)

    outcome%status = gridflow_solver_status(solver%handle)
    outcome%has_flow = gridflow_solver_has_flow(solver%handle) /= 0
    outcome%objective = gridflow_solver_objective(solver%handle)
    outcome%bound = gridflow_solver_bound(solver%handle)
    outcome%explanation = gridflow_text(gridflow_solver_explanation(solver%handle))
    do statistic = 0, ubound(outcome%statistics, 1)
      outcome%statistics(statistic) = gridflow_solver_statistic(solver%handle, statistic)
    end do
  end subroutine

  !> The method that ended the last solve. A solver that is busy or not created gives GRIDFLOW_ENDED_BY_NO_SEARCH.
  integer(i4) function read_ended_by(solver) result(method)
    class(gridflow_solver), intent(in) :: solver
    method = int(gridflow_solver_statistic(solver%handle, GRIDFLOW_STATISTIC_ENDED_BY), i4)
    if (method < 0) method = GRIDFLOW_ENDED_BY_NO_SEARCH
  end function

  ! ---- Solving and pricing a grid ----

  recursive subroutine solve_grid(solver, grid, solution, oracle, progress, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_grid), intent(in) :: grid
    type(gridflow_solution), intent(out) :: solution
    procedure(gridflow_cost_function), optional :: oracle
    procedure(gridflow_progress_function), optional :: progress
    type(gridflow_error), intent(out), optional :: error
    type(callbacks), target :: given
    type(c_funptr) :: entry
    integer(i8), allocatable :: flow(:)
    integer(i8) :: row, column
    integer(i4) :: code, kind
    integer :: extents(3)

    allocate (flow(gridflow_grid_flow_length(grid%handle)))
    entry = oracle_entry(given, oracle)
    code = begin_solve(solver, given, progress)
    if (code == GRIDFLOW_OK) &
      code = gridflow_solve(solver%handle, grid%handle, entry, c_loc(given), flow, size(flow, kind=i8))
    call end_solve(solver, given, code, solution%gridflow_outcome, error)
    if (code /= GRIDFLOW_OK) return

    solution%start_ignored = was_start_ignored(solver)
    solution%ended_by = read_ended_by(solver)
    extents(1:2) = [grid%rows(), grid%columns()]
    extents(3) = size(flow) / product(extents(1:2))
    if (solution%has_flow) then
      allocate (solution%flow(extents(1), extents(2), 0:extents(3) - 1))
      solution%flow(:, :, :) = reshape(flow, extents, order=[2, 1, 3])
    else if (gridflow_solver_unbounded_arc(solver%handle, kind, row, column) == GRIDFLOW_OK) then
      solution%unbounded_arc = gridflow_arc(kind, int(row) + 1, int(column) + 1)
    end if

    solution%cut_shortfall = gridflow_solver_cut_shortfall(solver%handle)
    if (solution%cut_shortfall > 0) then
      allocate (solution%cut_arcs(extents(1), extents(2), 0:extents(3) - 1))
      solution%cut_arcs(:, :, :) = reshape(cut_mask(solver, GRIDFLOW_CUT_ARCS, size(flow)), extents, order=[2, 1, 3])
      solution%cut_vertices = reshape(cut_mask(solver, GRIDFLOW_CUT_VERTICES, size(flow)), extents(1:2), order=[2, 1])
    end if
  end subroutine

  function cut_mask(solver, part, length) result(mask)
    class(gridflow_solver), intent(in) :: solver
    integer(i4), intent(in) :: part
    integer, intent(in) :: length
    logical, allocatable :: mask(:)
    integer(i8), allocatable :: indices(:)

    allocate (indices(gridflow_solver_cut_length(solver%handle, part)))
    allocate (mask(length), source=.false.)
    if (gridflow_solver_cut(solver%handle, part, indices, size(indices, kind=i8)) == GRIDFLOW_OK) &
      mask(indices + 1) = .true.
  end function

  !> `flow` is indexed (row, column, kind), like a solution's.
  recursive subroutine price_flow(solver, grid, flow, cost, oracle, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_grid), intent(in) :: grid
    integer(i8), intent(in) :: flow(:, :, :)
    real(r8), intent(out) :: cost
    procedure(gridflow_cost_function), optional :: oracle
    type(gridflow_error), intent(out), optional :: error
    type(callbacks), target :: given
    type(c_funptr) :: entry

    if (is_misshapen([size(flow, 1), size(flow, 2)], [grid%rows(), grid%columns()], error)) return
    entry = oracle_entry(given, oracle)
    call check(gridflow_price_flow(solver%handle, grid%handle, entry, c_loc(given), flow_by_rows(flow), &
                                   size(flow, kind=i8), cost), error, solver)
  end subroutine

  !> A flow in the library's order.
  function flow_by_rows(flow) result(values)
    integer(i8), intent(in) :: flow(:, :, :)
    integer(i8), allocatable :: values(:)
    values = [reshape(flow, [size(flow, 2), size(flow, 1), size(flow, 3)], order=[2, 1, 3])]
  end function

  ! ---- What a solver tells of a plan: one that it solved or priced, or the selected one of a catalogue ----

  !> Leaves `costs` at 0 where there are no orders.
  subroutine read_costs(solver, costs)
    class(gridflow_solver), intent(in) :: solver
    real(r8), intent(out) :: costs(:)
    if (gridflow_solver_plan_costs(solver%handle, costs, size(costs, kind=i8)) /= GRIDFLOW_OK) costs = 0
  end subroutine

  subroutine read_conflict(solver, conflict)
    class(gridflow_solver), intent(in) :: solver
    type(gridflow_conflict), allocatable, intent(out) :: conflict
    real(r8) :: shortfall
    integer(i8) :: stage, period
    integer(i4) :: rule

    if (gridflow_solver_conflict(solver%handle, stage, period, rule, shortfall) /= GRIDFLOW_OK) return
    conflict = gridflow_conflict(int(stage) + 1, int(period) + 1, rule, shortfall)
  end subroutine

  !> `orders` is GRIDFLOW_ORDERS_SOLVED or GRIDFLOW_ORDERS_PRICED.
  subroutine read_exceptions(solver, orders, exceptions)
    class(gridflow_solver), intent(inout) :: solver
    integer(i4), intent(in) :: orders
    type(gridflow_exception), allocatable, intent(out) :: exceptions(:)
    type(c_ptr) :: sentence
    integer(i8) :: stage, first, last
    integer :: k

    allocate (exceptions(gridflow_solver_exception_count(solver%handle, orders)))
    do k = 1, size(exceptions)
      associate (found => exceptions(k))
        call check(gridflow_solver_exception(solver%handle, orders, from_0(k), stage, first, last, found%kind, &
                                             found%amount))
        found%stage = int(stage) + 1
        found%first_period = int(first) + 1
        found%last_period = int(last) + 1
        sentence = gridflow_solver_exception_sentence(solver%handle, orders, from_0(k))
        found%sentence = gridflow_text(sentence)
      end associate
    end do
  end subroutine

  ! ---- Solving and pricing plans ----

  recursive subroutine solve_plan(solver, plan, solution, progress, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_plan), intent(in) :: plan
    type(gridflow_plan_solution), intent(out) :: solution
    procedure(gridflow_progress_function), optional :: progress
    type(gridflow_error), intent(out), optional :: error
    type(callbacks), target :: given
    real(r8), allocatable :: orders(:, :), stock(:, :)
    integer(i4) :: code

    allocate (orders(plan%periods(), plan%rows()))
    allocate (stock(size(orders, 1), size(orders, 2)))
    code = begin_solve(solver, given, progress)
    if (code == GRIDFLOW_OK) &
      code = gridflow_plan_solve(solver%handle, plan%handle, orders, stock, size(orders, kind=i8))
    call end_solve(solver, given, code, solution%gridflow_outcome, error)

    solution%start_ignored = was_start_ignored(solver)
    solution%ended_by = read_ended_by(solver)
    call read_costs(solver, solution%costs)
    call read_conflict(solver, solution%conflict)
    call read_exceptions(solver, GRIDFLOW_ORDERS_SOLVED, solution%exceptions)
    if (solution%has_flow) then
      solution%orders = transpose(orders)
      solution%stock = transpose(stock)
    end if
  end subroutine

  subroutine price_orders(solver, plan, orders, stock, costs, error, exceptions)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_plan), intent(in) :: plan
    real(r8), intent(in) :: orders(:, :)
    real(r8), allocatable, intent(out) :: stock(:, :)
    real(r8), intent(out) :: costs(0:GRIDFLOW_COST_COUNT - 1)
    type(gridflow_error), intent(out), optional :: error
    type(gridflow_exception), allocatable, intent(out), optional :: exceptions(:)
    real(r8), allocatable :: by_rows(:, :)
    integer(i4) :: code

    if (present(exceptions)) allocate (exceptions(0))
    if (is_misshapen(shape(orders), [plan%rows(), plan%periods()], error)) return
    allocate (by_rows(size(orders, 2), size(orders, 1)), source=0.0_r8)
    code = gridflow_plan_price(solver%handle, plan%handle, [transpose(orders)], by_rows, size(orders, kind=i8), &
                               costs, size(costs, kind=i8))
    call check(code, error, solver)
    stock = transpose(by_rows)
    if (code == GRIDFLOW_OK .and. present(exceptions)) call read_exceptions(solver, GRIDFLOW_ORDERS_PRICED, exceptions)
  end subroutine

  ! ---- What a solver tells of a network that it solved or priced ----
  ! `which` is GRIDFLOW_ORDERS_SOLVED or GRIDFLOW_ORDERS_PRICED.

  !> `orders` and `stock` are indexed (period, row), as the library has them.
  subroutine read_items(solver, network, which, orders, stock, items)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_network), intent(in) :: network
    integer(i4), intent(in) :: which
    real(r8), intent(in) :: orders(:, :), stock(:, :)
    type(gridflow_network_item), allocatable, intent(out) :: items(:)
    type(gridflow_exception), allocatable :: exceptions(:)
    integer, allocatable :: missed(:)
    integer :: item, first, last, taken

    allocate (items(network%items()))
    call read_exceptions(solver, which, exceptions)
    call tally([exceptions%stage], size(items), missed)
    taken = 0
    do item = 1, size(items)
      associate (found => items(item))
        call find_rows(network, item, first, last)
        found%orders = transpose(orders(:, first:last))
        found%stock = stock(:, first)
        call check(gridflow_solver_item_costs(solver%handle, which, from_0(item), found%costs, &
                                              size(found%costs, kind=i8)))
        ! The library lists the exceptions item by item.
        found%exceptions = exceptions(taken + 1:taken + missed(item))
        taken = taken + missed(item)
      end associate
    end do
  end subroutine

  !> Counts how often each number from 1 to `highest` occurs.
  pure subroutine tally(numbers, highest, counts)
    integer, intent(in) :: numbers(:), highest
    integer, allocatable, intent(out) :: counts(:)
    integer :: k

    allocate (counts(highest), source=0)
    do k = 1, size(numbers)
      counts(numbers(k)) = counts(numbers(k)) + 1
    end do
  end subroutine

  subroutine read_resources(solver, network, which, resources)
    class(gridflow_solver), intent(in) :: solver
    type(gridflow_network), intent(in) :: network
    integer(i4), intent(in) :: which
    type(gridflow_network_resource), allocatable, intent(out) :: resources(:)
    integer :: resource

    allocate (resources(network%resources()))
    do resource = 1, size(resources)
      call read_use(GRIDFLOW_USE_LOAD, resources(resource)%load)
      call read_use(GRIDFLOW_USE_OVERTIME, resources(resource)%overtime)
      call read_use(GRIDFLOW_USE_SETUP_COST, resources(resource)%setup_cost)
      call read_use(GRIDFLOW_USE_VEHICLE_COST, resources(resource)%vehicle_cost)
      call read_use(GRIDFLOW_USE_OVERTIME_COST, resources(resource)%overtime_cost)
      call read_use(GRIDFLOW_USE_PRICE, resources(resource)%price)
    end do

  contains

    subroutine read_use(figure, values)
      integer(i4), intent(in) :: figure
      real(r8), allocatable, intent(out) :: values(:)
      allocate (values(network%periods()), source=0.0_r8)
      call check(gridflow_solver_resource_use(solver%handle, which, from_0(resource), figure, values, &
                                              size(values, kind=i8)))
    end subroutine
  end subroutine

  !> `part_of` is the number of each item's part.
  subroutine read_parts(solver, part_of, parts)
    class(gridflow_solver), intent(in) :: solver
    integer, intent(in) :: part_of(:)
    type(gridflow_network_part), allocatable, intent(out) :: parts(:)
    integer, allocatable :: unplaced(:)
    integer :: part, item

    allocate (parts(max(0, maxval(part_of))))
    call tally(part_of, size(parts), unplaced)
    do part = 1, size(parts)
      allocate (parts(part)%items(unplaced(part)))
    end do
    do item = size(part_of), 1, -1
      part = part_of(item)
      parts(part)%items(unplaced(part)) = item
      unplaced(part) = unplaced(part) - 1
    end do

    do part = 1, size(parts)
      associate (found => parts(part))
        call check(gridflow_solver_part_result(solver%handle, from_0(found%items(1)), found%status, found%cost, &
                                               found%bound))
      end associate
    end do
  end subroutine

  subroutine read_network_conflict(solver, conflict)
    class(gridflow_solver), intent(in) :: solver
    type(gridflow_network_conflict), allocatable, intent(out) :: conflict
    type(gridflow_conflict), allocatable :: found
    integer :: resource

    call read_conflict(solver, found)
    if (.not. allocated(found)) return
    resource = int(gridflow_solver_conflict_resource(solver%handle)) + 1
    conflict = gridflow_network_conflict(found%stage, resource, found%period, found%rule, found%shortfall)
  end subroutine

  ! ---- Solving and pricing networks ----

  recursive subroutine solve_network(solver, network, solution, progress, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_network), intent(in) :: network
    type(gridflow_network_solution), intent(out) :: solution
    procedure(gridflow_progress_function), optional :: progress
    type(gridflow_error), intent(out), optional :: error
    type(callbacks), target :: given
    real(r8), allocatable :: orders(:, :), stock(:, :)
    integer, allocatable :: part_of(:)
    integer(i4) :: code

    call allocate_buffer(network, orders)
    call allocate_buffer(network, stock)
    code = begin_solve(solver, given, progress)
    if (code == GRIDFLOW_OK) code = gridflow_network_solve(solver%handle, network%handle, orders, stock, cells(network))
    call end_solve(solver, given, code, solution%gridflow_outcome, error)
    if (code /= GRIDFLOW_OK) return

    solution%start_ignored = was_start_ignored(solver)
    solution%ended_by = read_ended_by(solver)
    call read_network_conflict(solver, solution%conflict)
    if (.not. solution%has_flow) return

    call read_items(solver, network, GRIDFLOW_ORDERS_SOLVED, orders, stock, solution%items)
    call read_resources(solver, network, GRIDFLOW_ORDERS_SOLVED, solution%resources)
    call network%get_parts(part_of, error)
    if (all(part_of > 0)) call read_parts(solver, part_of, solution%parts)
  end subroutine

  !> `orders` is indexed (row, period), and has the rows of all items.
  subroutine price_network_orders(solver, network, orders, priced, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_network), intent(in) :: network
    real(r8), intent(in) :: orders(:, :)
    type(gridflow_priced_network), intent(out) :: priced
    type(gridflow_error), intent(out), optional :: error
    real(r8), allocatable :: by_rows(:, :), stock(:, :)
    real(r8) :: cost
    integer(i4) :: code

    if (is_misshapen(shape(orders), [network%rows(), network%periods()], error)) return
    call allocate_buffer(network, by_rows)
    call allocate_buffer(network, stock)
    by_rows(:, :network%rows()) = transpose(orders)
    code = gridflow_network_price(solver%handle, network%handle, by_rows, stock, cells(network), cost)
    call check(code, error, solver)
    if (code /= GRIDFLOW_OK) return

    priced%cost = cost
    call read_items(solver, network, GRIDFLOW_ORDERS_PRICED, by_rows, stock, priced%items)
    call read_resources(solver, network, GRIDFLOW_ORDERS_PRICED, priced%resources)
  end subroutine

  !> Only each item's `orders` are read.
  subroutine price_network_items(solver, network, items, priced, error)
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_network), intent(in) :: network
    type(gridflow_network_item), intent(in) :: items(:)
    type(gridflow_priced_network), intent(out) :: priced
    type(gridflow_error), intent(out), optional :: error
    real(r8), allocatable :: orders(:, :)

    call stack_orders(network, items, orders, error)
    if (allocated(orders)) call price_network_orders(solver, network, orders, priced, error)
  end subroutine

  !> Stacks the items' orders into one array (row, period), which stays unallocated on failure.
  subroutine stack_orders(network, items, orders, error)
    type(gridflow_network), intent(in) :: network
    type(gridflow_network_item), intent(in) :: items(:)
    real(r8), allocatable, intent(out) :: orders(:, :)
    type(gridflow_error), intent(out), optional :: error
    real(r8), allocatable :: stacked(:, :)
    character(40) :: name
    integer :: item, first, last, given(2)

    if (is_misshapen(shape(items), [network%items()], error, 'the array of items')) return
    allocate (stacked(network%rows(), network%periods()))
    do item = 1, size(items)
      call find_rows(network, item, first, last)
      given = 0
      if (allocated(items(item)%orders)) given = shape(items(item)%orders)
      write (name, '(a, i0, a)') 'items(', item, ')%orders'
      if (is_misshapen(given, shape(stacked(first:last, :)), error, trim(name))) return
      stacked(first:last, :) = items(item)%orders
    end do
    call move_alloc(stacked, orders)
  end subroutine

  !> The buffer is indexed (period, row). A spare row gives it an address where the network has no items.
  subroutine allocate_buffer(network, buffer)
    type(gridflow_network), intent(in) :: network
    real(r8), allocatable, intent(out) :: buffer(:, :)
    allocate (buffer(network%periods(), network%rows() + 1), source=0.0_r8)
  end subroutine

  integer(i8) function cells(network)
    type(gridflow_network), intent(in) :: network
    cells = gridflow_network_rows(network%handle) * gridflow_network_periods(network%handle)
  end function

  ! ---- Solving many plans in one call ----

  !> `budget` is in seconds, for the whole call. After a stop, the items that were done keep their results.
  recursive subroutine solve_catalogue(solver, plans, items, progress, error, budget)
    use, intrinsic :: ieee_arithmetic, only: ieee_positive_inf, ieee_value
    class(gridflow_solver), intent(inout) :: solver
    type(gridflow_plan), intent(in) :: plans(:)
    type(gridflow_catalogue_item), allocatable, intent(out) :: items(:)
    procedure(gridflow_catalogue_function), optional :: progress
    type(gridflow_error), intent(out), optional :: error
    real(r8), intent(in), optional :: budget
    type(callbacks), target :: given
    type(c_funptr) :: entry
    type(c_ptr), allocatable :: handles(:)
    real(r8), allocatable :: orders(:), stock(:)
    integer(i8), allocatable :: ends(:)
    real(r8) :: seconds
    integer(i4) :: code
    integer :: item, count, extents(2)

    count = size(plans)
    allocate (items(count), handles(count))
    handles(:) = plans%handle
    call find_ends(plans, ends)
    allocate (orders(ends(count)), stock(ends(count)))

    seconds = ieee_value(0.0_r8, ieee_positive_inf)
    if (present(budget)) seconds = budget
    entry = c_null_funptr
    if (present(progress)) then
      given%catalogue => progress
      entry = c_funloc(on_catalogue)
    end if
    code = gridflow_plan_run_catalogue(solver%handle, handles, int(count, i8), orders, stock, ends(count), seconds, &
                                       entry, c_loc(given))
    call check(code, error, solver)
    if (code /= GRIDFLOW_OK) return

    do item = 1, count
      call select_item(solver, item, items(item))
      if (gridflow_solver_has_flow(solver%handle) == 0) cycle
      extents = [plans(item)%rows(), plans(item)%periods()]
      items(item)%orders = reshape(orders(ends(item - 1) + 1:ends(item)), extents, order=[2, 1])
      items(item)%stock = reshape(stock(ends(item - 1) + 1:ends(item)), extents, order=[2, 1])
    end do
  end subroutine

  !> Where each plan's values end, when they lie end to end. `ends(0)` is 0.
  subroutine find_ends(plans, ends)
    type(gridflow_plan), intent(in) :: plans(:)
    integer(i8), allocatable, intent(out) :: ends(:)
    integer :: item

    allocate (ends(0:size(plans)))
    ends(0) = 0
    do item = 1, size(plans)
      ends(item) = ends(item - 1) + plans(item)%rows() * plans(item)%periods()
    end do
  end subroutine

  !> Selects a plan of the last catalogue, and reads all but its orders and stock, which the solver does not keep.
  subroutine select_item(solver, number, item)
    class(gridflow_solver), intent(inout) :: solver
    integer, intent(in) :: number
    type(gridflow_catalogue_item), intent(out) :: item

    item%error = gridflow_solver_select_plan(solver%handle, from_0(number))
    item%message = gridflow_text(gridflow_solver_error(solver%handle))
    item%status = gridflow_solver_status(solver%handle)
    item%objective = gridflow_solver_objective(solver%handle)
    item%bound = gridflow_solver_bound(solver%handle)
    item%explanation = gridflow_text(gridflow_solver_explanation(solver%handle))
    item%start_ignored = was_start_ignored(solver)
    item%ended_by = read_ended_by(solver)
    call read_costs(solver, item%costs)
    call read_conflict(solver, item%conflict)
    call read_exceptions(solver, GRIDFLOW_ORDERS_SOLVED, item%exceptions)
  end subroutine
end module gridflow_objects

module gridflow
  use gridflow_c
  use gridflow_objects
  implicit none
end module gridflow
