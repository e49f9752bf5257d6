! The Fortran module against the built library.
module tests
  use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
  use support
  implicit none
  type(gridflow_solver) :: other_solver

contains

  subroutine expect_cost_of_16(expected)
    integer, intent(in) :: expected
    real(r8) :: cost
    call grid%get_cost(last_order, 16_i8, cost)
    call expect(near(cost, expected))
  end subroutine

  real(r8) function rebate_at_seven(arc, flow) result(cost)
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(in) :: flow
    cost = setup_and_holding(arc, flow)
    if (arc%kind == GRIDFLOW_DOWN .and. arc%column == 1 .and. flow == 7) cost = -20
  end function

  real(r8) function not_a_number(arc, flow) result(cost)
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(in) :: flow
    cost = ieee_value(setup_and_holding(arc, flow), ieee_quiet_nan)
  end function

  real(r8) function through_another_solver(arc, flow) result(cost)
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(in) :: flow
    type(gridflow_solution) :: inner
    call solver%solve(grid, inner, error=error)
    call other_solver%solve(grid, inner, setup_and_holding)
    cost = setup_and_holding(arc, flow) * inner%objective
  end function

  logical function stop_at_once(seconds, best, bound) result(go_on)
    real(r8), intent(in) :: seconds, best, bound
    call expect(seconds >= 0 .and. bound < best)
    reports = reports + 1
    go_on = .false.
  end function

  logical function note_the_count(done, count) result(go_on)
    integer, intent(in) :: done, count
    reports = done
    go_on = count == 4
  end function

  integer(c_int32_t) function c_oracle(user_data, kind, row, column, flow, cost) bind(C)
    type(c_ptr), value :: user_data
    integer(c_int32_t), value :: kind
    integer(i8), value :: row, column, flow
    real(r8), intent(out) :: cost
    real(r8), pointer :: factor
    call c_f_pointer(user_data, factor)
    cost = factor * setup_and_holding(gridflow_arc(kind, int(row) + 1, int(column) + 1), flow)
    c_oracle = 0
  end function

  subroutine arrays_are_by_row_and_column_from_1()
    type(gridflow_solution) :: best
    integer(i8), allocatable :: supplies(:, :)
    real(r8) :: cost
    call solver%solve(grid, best, setup_and_holding)
    call expect(best%status == GRIDFLOW_OPTIMAL .and. near(best%objective, 15) .and. near(best%bound, 15))
    call expect(all(lbound(best%flow) == [1, 1, GRIDFLOW_FORWARD]) .and. all(ubound(best%flow) == [2, 3, 1]))
    call expect(all(best%flow(1, :, GRIDFLOW_DOWN) == [5, 0, 4]))
    call expect(all(best%flow(:, 1, GRIDFLOW_FORWARD) == [4, 3]))
    call expect(best%statistics(GRIDFLOW_STATISTIC_ORACLE_CALLS) > 0 .and. .not. allocated(best%cut_arcs))
    call grid%get_supplies(supplies)
    call expect(all(shape(supplies) == [grid%rows(), grid%columns()]) .and. all(supplies(2, :) == [-2, -3, -4]))
    best%flow(1, :, GRIDFLOW_DOWN) = [2, 3, 4]
    best%flow(:, 1, GRIDFLOW_FORWARD) = [7, 0]
    call solver%price(grid, best%flow, cost, setup_and_holding)
    call expect(near(cost, 21))
  end subroutine

  subroutine the_c_names_go_row_by_row_from_0()
    procedure(gridflow_cost_oracle), pointer :: oracle
    integer(i8) :: supplies(6), flow(0:2, 0:1, 0:1)
    real(r8), target :: factor = 2
    oracle => c_oracle
    call expect(gridflow_version() >= GRIDFLOW_HEADER_VERSION)
    call expect(gridflow_grid_get_supplies(grid%handle, supplies, 6_i8) == GRIDFLOW_OK)
    call expect(all(supplies == [9, 0, 0, -2, -3, -4]))
    call expect(gridflow_solve(solver%handle, grid%handle, c_funloc(oracle), c_loc(factor), flow, 12_i8) == GRIDFLOW_OK)
    call expect(all(flow(:, 0, GRIDFLOW_DOWN) == [5, 0, 4]))
    call expect(near(gridflow_solver_objective(solver%handle), 30))
  end subroutine

  subroutine what_is_set_can_be_read_back()
    integer(i8) :: first, second
    real(r8) :: cost
    call grid%set_bounds(last_order, 1_i8, 50_i8)
    call expect(gridflow_grid_get_bounds(grid%handle, GRIDFLOW_DOWN, 0_i8, 2_i8, first, second) == GRIDFLOW_OK)
    call expect(first == 1 .and. second == 50)
    call grid%set_order_rules(last_order, 4_i8, 2_i8)
    call grid%get_order_rules(last_order, first, second)
    call expect(first == 4 .and. second == 2)
    call grid%set_linear_cost(last_order, 5.0_r8, 2.0_r8)
    call expect_cost_of_16(37)
    call grid%set_tiered_cost(last_order, 5.0_r8, [0_i8, 10_i8], [3.0_r8, 1.0_r8])
    call expect_cost_of_16(41)
    call grid%set_power_cost(last_order, 5.0_r8, 2.0_r8, 3.0_r8, 0.5_r8)
    call expect_cost_of_16(49)
    call grid%set_piecewise_cost(last_order, [0_i8, 10_i8], [1.0_r8, 7.0_r8], [3.0_r8, 2.0_r8])
    call expect_cost_of_16(39)
    call grid%set_row_linear_costs(GRIDFLOW_DOWN, 1, [real(r8) :: 1, 2, 3], [real(r8) :: 4, 5, 6])
    call expect_cost_of_16(99)
    call grid%set_oracle_cost(last_order)
    call grid%get_cost(last_order, 16_i8, cost, error)
    call expect(error%code == GRIDFLOW_ERROR_ORACLE)
    call grid%set_row_bounds(GRIDFLOW_FORWARD, lowers=spread(0_i8, 1, 4), capacities=[integer(i8) :: 5, 6, 7, 8])
    call grid%get_bounds(gridflow_arc(GRIDFLOW_FORWARD, 2, 1), first, second)
    call expect(first == 0 .and. second == 7)
  end subroutine

  subroutine an_oracle_may_break_or_have_no_shape()
    type(gridflow_solution) :: best
    type(gridflow_complexity) :: complexity
    call grid%set_oracle_breaks(gridflow_arc(GRIDFLOW_DOWN, 1, 1), [7_i8, 8_i8])
    call solver%solve(grid, best, rebate_at_seven)
    call expect(near(best%objective, -20 + 5 + 2 + 6))
    call grid%set_oracle_shapeless(gridflow_arc(GRIDFLOW_DOWN, 1, 1))
    call solver%solve(grid, best, rebate_at_seven)
    call expect(best%flow(1, 1, GRIDFLOW_DOWN) == 7)
    call grid%get_complexity(complexity)
    call expect(complexity%figures(GRIDFLOW_FIGURE_CLASS) == GRIDFLOW_CLASS_OUTSIDE_PAPER)
    call expect(all(complexity%terminal_rows == [GRIDFLOW_HAS_SOURCES, GRIDFLOW_HAS_SINKS]))
    call expect(len(complexity%reason) > 0)
  end subroutine

  subroutine a_failed_call_gives_the_code_and_the_message()
    type(gridflow_solution) :: solution
    call grid%set_bounds(last_order, 7_i8, 3_i8, error)
    call expect_error(GRIDFLOW_ERROR_VALUE, 'lower bound is 7')
    call grid%set_supplies(reshape(spread(0_i8, 1, 6), [3, 2]), error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'extent of 3')
    call grid%set_tiered_cost(last_order, 0.0_r8, [0_i8, 5_i8], [1.0_r8], error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'extent of 1')
    call grid%set_row_bounds(GRIDFLOW_DOWN, 0, spread(0_i8, 1, 3), spread(1_i8, 1, 3), error)
    call expect_error(GRIDFLOW_ERROR_OUTSIDE, 'row')
    call plan%set(1, GRIDFLOW_FIELD_LEAD_TIME, 1.5_r8, error)
    call expect_error(GRIDFLOW_ERROR_VALUE, 'lead time')
    call solver%set_time_limit(-1.0_r8, error)
    call expect_error(GRIDFLOW_ERROR_VALUE, 'time limit')
    call solver%set_memory_limit(-1_i8, error)
    call expect_error(GRIDFLOW_ERROR_VALUE, 'memory limit')
    call solver%solve(grid, solution, not_a_number, stop_at_once, error)
    call expect_error(GRIDFLOW_ERROR_ORACLE, 'NaN')
    call expect(solution%status == GRIDFLOW_UNSOLVED .and. .not. allocated(solution%flow))
    call solver%set_method(GRIDFLOW_METHOD_PAPER, error)
    call expect(error%code == GRIDFLOW_OK)
    call grid%free()
    call solver%solve(grid, solution, error=error)
    call expect_error(GRIDFLOW_ERROR_NULL, 'grid')
  end subroutine

  subroutine an_infeasible_or_unbounded_grid_says_where()
    type(gridflow_solution) :: solution
    type(gridflow_arc), parameter :: back = gridflow_arc(GRIDFLOW_BACKWARD, 1, 2)
    call grid%set_bounds(back, 0_i8, GRIDFLOW_UNLIMITED)
    call grid%set_linear_cost(back, 0.0_r8, -1.0_r8)
    call solver%solve(grid, solution)
    call expect(solution%unbounded_arc%row == 1 .and. solution%unbounded_arc%column == 2)
    call grid%set_bounds(back, 0_i8, 0_i8)
    call grid%set_row_bounds(GRIDFLOW_DOWN, 1, spread(0_i8, 1, 3), [3_i8, 1_i8, 9_i8])
    call solver%solve(grid, solution)
    call expect(solution%cut_shortfall == 1 .and. len(solution%explanation) > 0 .and. .not. allocated(solution%flow))
    call expect(count(solution%cut_vertices) == 2 .and. all(solution%cut_vertices(2, 1:2)))
    call expect(count(solution%cut_arcs) == 2 .and. all(solution%cut_arcs(1, 1:2, GRIDFLOW_DOWN)))
  end subroutine

  subroutine an_oracle_may_run_another_solver_but_not_its_own()
    type(gridflow_solution) :: best
    call other_solver%create()
    call solver%solve(grid, best, through_another_solver)
    call expect(near(best%objective, 15 * 15))
    call expect_error(GRIDFLOW_ERROR_BUSY, 'in use')
    call other_solver%free()
  end subroutine

  subroutine a_callback_or_a_token_cancels_a_solve()
    type(gridflow_plan_solution) :: solution
    type(gridflow_cancel_token) :: token
    call make_the_plan_hard()
    call solver%solve(plan, solution, stop_at_once)
    call expect(solution%status == GRIDFLOW_CANCELLED .and. reports == 1)
    call token%create()
    call token%cancel()
    call solver%set_cancel_token(token)
    call solver%solve(plan, solution)
    call expect(token%is_cancelled())
    call expect(solution%status == GRIDFLOW_CANCELLED)
    call token%reset()
    call solver%set_gap(0.2_r8)
    call solver%solve(plan, solution)
    call expect(solution%status /= GRIDFLOW_CANCELLED .and. solution%has_flow .and. reports == 1)
    call token%free()
  end subroutine

  subroutine plans_are_by_stage_and_period_from_1()
    type(gridflow_plan_solution) :: best
    real(r8), allocatable :: stock(:, :), values(:)
    real(r8) :: costs(0:GRIDFLOW_COST_COUNT - 1)
    call plan%set_price_breaks(1, GRIDFLOW_BREAKS_ALL_UNITS, [0.0_r8, 100.0_r8], [2.0_r8, 1.0_r8])
    call solver%solve(plan, best)
    call expect(all(near(best%orders(1, :), [5, 0, 4])) .and. all(near(best%orders(2, :), [2, 3, 4])))
    call expect(all(near(best%stock(:, 1), [3, 0])) .and. all(near(best%costs, [12, 18, 0, 3, 0])))
    call plan%set_price_breaks(1, GRIDFLOW_BREAKS_ALL_UNITS, [real(r8) ::], [real(r8) ::])
    best%orders(1, :) = [9, 0, 0]
    call solver%price(plan, best%orders, stock, costs)
    call expect(all(near(stock(1, :), [7, 4, 0])) .and. near(sum(costs), 6 + 11))
    call plan%get(2, GRIDFLOW_FIELD_DEMAND, values)
    call expect(all(near(values, [2, 3, 4])))
    call plan%set(1, GRIDFLOW_FIELD_LEAD_TIME, 2.0_r8)
    call plan%set(2, GRIDFLOW_FIELD_OPENING_STOCK, 2.0_r8)
    call solver%solve(plan, best)
    call expect(best%conflict%stage == 2 .and. best%conflict%period == 2 .and. near(best%conflict%shortfall, 3))
    call expect(best%conflict%rule == GRIDFLOW_RULE_LEAD_TIME .and. .not. allocated(best%orders))
  end subroutine

  subroutine one_bad_plan_does_not_stop_a_catalogue()
    type(gridflow_plan) :: late, never_created
    type(gridflow_catalogue_item), allocatable :: items(:)
    call late%create(1, 5)
    call late%set(1, GRIDFLOW_FIELD_DEMAND, 1.0_r8)
    call late%set(1, GRIDFLOW_FIELD_LEAD_TIME, 1.0_r8)
    call solver%set_threads(2)
    call solver%solve_catalogue([plan, late, never_created, plan], items, note_the_count)
    call expect(all(items%status == [GRIDFLOW_OPTIMAL, GRIDFLOW_INFEASIBLE, GRIDFLOW_UNSOLVED, GRIDFLOW_OPTIMAL]))
    call expect(items(3)%error == GRIDFLOW_ERROR_NULL .and. .not. allocated(items(2)%orders) .and. reports == 4)
    call expect(all(near(items(4)%orders(1, :), [5, 0, 4])) .and. all(near(items(4)%stock(:, 1), [3, 0])))
    call solver%solve_catalogue([gridflow_plan ::], items)
    call expect(size(items) == 0)
    call late%free()
  end subroutine

  !> Only the further supplier is in time for period 2, and nothing is for period 1.
  subroutine add_an_express_supplier()
    integer :: express
    call plan%set(1, GRIDFLOW_FIELD_LEAD_TIME, 2.0_r8)
    call plan%add_supplier(express)
    call expect(express == 3)
    call plan%set(express, GRIDFLOW_FIELD_LEAD_TIME, [1.0_r8, 1.0_r8, 2.0_r8])
    call plan%set(express, GRIDFLOW_FIELD_UNIT_COST, 2.0_r8)
    call plan%set_best_effort(.true.)
  end subroutine

  subroutine expect_the_express_plan(orders, costs, exceptions)
    real(r8), intent(in) :: orders(:, :), costs(:)
    type(gridflow_exception), intent(in) :: exceptions(:)
    call expect(all(shape(orders) == [3, 3]) .and. size(exceptions) == 1)
    call expect(all(near(orders(:, 1), [4, 0, 5])) .and. all(near(costs, [6, 10, 0, 0, 0])))
    call expect(exceptions(1)%stage == 2 .and. exceptions(1)%first_period == 1 .and. near(exceptions(1)%amount, 2))
    call expect(exceptions(1)%sentence == 'stage 1, period 0: demand is late by 2')
  end subroutine

  subroutine a_further_supplier_has_a_row()
    type(gridflow_plan_solution) :: best
    real(r8), allocatable :: starts(:), prices(:)
    integer :: row
    call add_an_express_supplier()
    call expect(all([plan%stages(), plan%rows()] == [2, 3]))
    call solver%solve(plan, best)
    call expect_the_express_plan(best%orders, best%costs, best%exceptions)
    call plan%set(3, GRIDFLOW_FIELD_DEMAND, 1.0_r8, error)
    call expect_error(GRIDFLOW_ERROR_VALUE, 'supplier in row 2')

    call plan%set_price_breaks(3, GRIDFLOW_BREAKS_INCREMENTAL, [10.0_r8, 100.0_r8], [2.0_r8, 1.0_r8])
    call plan%get_price_breaks(3, GRIDFLOW_BREAKS_INCREMENTAL, starts, prices)
    call expect(all(near(starts, [0, 100])) .and. all(near(prices, [2, 1])))
    call plan%get_price_breaks(3, GRIDFLOW_BREAKS_ALL_UNITS, starts, prices)
    call expect(size(starts) == 0 .and. size(prices) == 0)
    call plan%get_price_breaks(4, GRIDFLOW_BREAKS_ALL_UNITS, starts, prices, error)
    call expect(error%code == GRIDFLOW_ERROR_OUTSIDE)
    call plan%free()
    call plan%add_supplier(row, error)
    call expect(error%code == GRIDFLOW_ERROR_NULL .and. row == 0)
  end subroutine

  subroutine a_plan_looks_ahead_and_prices_its_safety_stock()
    type(gridflow_plan) :: steady
    type(gridflow_plan_solution) :: best
    call steady%create(1, 2)
    call steady%set(1, GRIDFLOW_FIELD_DEMAND, 10.0_r8)
    call steady%set(1, GRIDFLOW_FIELD_SETUP_COST, 80.0_r8)
    call steady%set(1, GRIDFLOW_FIELD_SAFETY_STOCK, 25.0_r8)
    call steady%set(1, GRIDFLOW_FIELD_SAFETY_COST, 0.125_r8)
    call steady%set_lookahead(10)
    call steady%set_lookahead(-1, error)
    call expect(error%code == GRIDFLOW_ERROR_VALUE .and. steady%lookahead() == 10)
    call solver%solve(steady, best)
    call expect(all(near(best%orders(1, :), [40, 0])) .and. near(8 * best%costs(GRIDFLOW_COST_BACKLOG), 5))
    call steady%free()
  end subroutine

  subroutine usage_scales_what_a_stage_draws()
    type(gridflow_plan_solution) :: best
    call plan%set(2, GRIDFLOW_FIELD_USAGE, 4.0_r8)
    call plan%set(2, GRIDFLOW_FIELD_HOLDING_COST, 9.0_r8)
    call solver%solve(plan, best)
    call expect(all(near(best%orders(1, :), [8, 12, 16])) .and. size(best%exceptions) == 0)
  end subroutine

  subroutine best_effort_prices_any_stock_and_lists_its_exceptions()
    real(r8), parameter :: orders(2, 3) = reshape([0, 0, 0, 0, 20, 20], [2, 3])
    type(gridflow_exception), allocatable :: missed(:)
    real(r8), allocatable :: stock(:, :)
    real(r8) :: costs(0:GRIDFLOW_COST_COUNT - 1)
    call plan%set(2, GRIDFLOW_FIELD_MAXIMUM_STOCK, 8.0_r8)
    call expect(.not. plan%best_effort())
    call solver%price(plan, orders, stock, costs, error, missed)
    call expect(error%code == GRIDFLOW_ERROR_VIOLATION .and. size(missed) == 0)

    call plan%set_best_effort(.true.)
    call expect(plan%best_effort())
    call solver%price(plan, orders, stock, costs, exceptions=missed)
    call expect(all(missed%kind == [GRIDFLOW_EXCEPTION_LATE_DEMAND, GRIDFLOW_EXCEPTION_OVER_MAXIMUM]))
    call expect(all(missed%first_period == [1, 3]) .and. all(missed%last_period == [2, 3]))
    call expect(all(near(missed%amount, [5, 3])) .and. index(missed(2)%sentence, 'over the maximum') > 0)
  end subroutine

  subroutine a_catalogue_gives_each_plans_whole_result()
    type(gridflow_plan) :: late, never_created
    type(gridflow_catalogue_item), allocatable :: items(:)
    call add_an_express_supplier()
    call late%create(1, 5)
    call late%set(1, GRIDFLOW_FIELD_DEMAND, 1.0_r8)
    call late%set(1, GRIDFLOW_FIELD_LEAD_TIME, 1.0_r8)
    call solver%solve_catalogue([plan, late, never_created, plan], items, budget=600.0_r8)
    call expect_the_express_plan(items(4)%orders, items(4)%costs, items(4)%exceptions)
    call expect(near(items(4)%bound, 16) .and. items(4)%message == '' .and. .not. allocated(items(4)%conflict))
    call expect(items(2)%conflict%rule == GRIDFLOW_RULE_LEAD_TIME .and. index(items(2)%explanation, '1 short') > 0)
    call expect(index(items(3)%message, 'null') > 0 .and. size(items(3)%exceptions) == 0)
    call solver%solve_catalogue([plan], items, error=error, budget=-1.0_r8)
    call expect_error(GRIDFLOW_ERROR_VALUE, 'budget')
    call late%free()
  end subroutine

  logical function stop_after_the_first(done, count) result(go_on)
    integer, intent(in) :: done, count
    go_on = done == 0 .and. count == 2
  end function

  subroutine a_stopped_catalogue_keeps_the_plans_that_are_done()
    type(gridflow_plan) :: endless
    type(gridflow_catalogue_item), allocatable :: items(:)
    integer :: stage, period
    call add_an_express_supplier()
    call endless%create(6, 200)
    do stage = 1, 6
      call endless%set(stage, GRIDFLOW_FIELD_DEMAND, [(real(mod(37 * period**2 + stage, 83), r8), period=1, 200)])
      call endless%set(stage, GRIDFLOW_FIELD_CAPACITY, real(670 - 70 * stage, r8))
      call endless%set(stage, GRIDFLOW_FIELD_ORDER_MULTIPLE, real(1 + 2 * stage, r8))
      call endless%set(stage, GRIDFLOW_FIELD_SETUP_COST, 500.0_r8)
    end do
    call solver%solve_catalogue([plan, endless], items, stop_after_the_first)
    call expect(all(items%status == [GRIDFLOW_OPTIMAL, GRIDFLOW_CANCELLED]))
    call expect_the_express_plan(items(1)%orders, items(1)%costs, items(1)%exceptions)
    call solver%solve_catalogue([endless], items, budget=0.1_r8)
    call expect(items(1)%status == GRIDFLOW_TIME_LIMIT)
    call endless%free()
  end subroutine

  subroutine released_results_are_constructed_as_before()
    type(gridflow_catalogue_item) :: item
    item = gridflow_catalogue_item(GRIDFLOW_OPTIMAL, GRIDFLOW_OK, 15.0_r8, reshape([5.0_r8], [1, 1]))
    call expect(item%status == GRIDFLOW_OPTIMAL .and. near(item%objective, 15) .and. near(item%orders(1, 1), 5))
  end subroutine
end module

program run_tests
  use tests
  implicit none
  if (command_argument_count() > 0) then
    call grid%create(2, 3)
    call grid%set_bounds(last_order, 7_i8, 3_i8)
    stop
  end if
  call run('arrays are by row and column from 1', arrays_are_by_row_and_column_from_1)
  call run('the c names go row by row from 0', the_c_names_go_row_by_row_from_0)
  call run('what is set can be read back', what_is_set_can_be_read_back)
  call run('an oracle may break or have no shape', an_oracle_may_break_or_have_no_shape)
  call run('a failed call gives the code and the message', a_failed_call_gives_the_code_and_the_message)
  call run('an infeasible or unbounded grid says where', an_infeasible_or_unbounded_grid_says_where)
  call run('an oracle may run another solver but not its own', an_oracle_may_run_another_solver_but_not_its_own)
  call run('a callback or a token cancels a solve', a_callback_or_a_token_cancels_a_solve)
  call run('plans are by stage and period from 1', plans_are_by_stage_and_period_from_1)
  call run('one bad plan does not stop a catalogue', one_bad_plan_does_not_stop_a_catalogue)
  call run('a further supplier has a row', a_further_supplier_has_a_row)
  call run('a plan looks ahead and prices its safety stock', a_plan_looks_ahead_and_prices_its_safety_stock)
  call run('usage scales what a stage draws', usage_scales_what_a_stage_draws)
  call run('best effort prices any stock and lists its exceptions', &
           best_effort_prices_any_stock_and_lists_its_exceptions)
  call run('a catalogue gives each plans whole result', a_catalogue_gives_each_plans_whole_result)
  call run('a stopped catalogue keeps the plans that are done', a_stopped_catalogue_keeps_the_plans_that_are_done)
  call run('released results are constructed as before', released_results_are_constructed_as_before)
  if (failures > 0) error stop 1
end program
