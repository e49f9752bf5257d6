! Tests of networks in the Fortran module.
module network_tests
  use support
  implicit none
  integer, parameter :: table = 1, screw = 2, leg = 3
  integer, parameter :: machine = 1, truck = 2
  integer, parameter :: bought_row = 2
  !> Two tables are made and three bought, at 300 + 50 + 7 + 2, and the screws are ordered at once, at 6 + 11.
  real(r8), parameter :: dear_orders(4, 3) = reshape([0, 2, 0, 0, 0, 3, 9, 0, 0, 0, 8, 0], [4, 3], order=[2, 1])
  integer, parameter :: dear_cost = 376
  type(gridflow_network) :: network
  ! A program may have these names of its own, because the module gridflow keeps its procedures private.
  integer :: add_item, set_load, cells, tally

contains

  !> Adds an item whose best orders are 5, 0 and 4, at 15, if it has no lead time.
  subroutine add_small_item(lead_time, item)
    integer, intent(in) :: lead_time
    integer, intent(out) :: item
    call plan%create(1, 3)
    call plan%set(1, GRIDFLOW_FIELD_DEMAND, [real(r8) :: 2, 3, 4])
    call plan%set(1, GRIDFLOW_FIELD_SETUP_COST, 6.0_r8)
    call plan%set(1, GRIDFLOW_FIELD_LEAD_TIME, real(lead_time, r8))
    call network%add_item(plan, item)
  end subroutine

  !> Tables are made of four legs on a machine, or bought at 100. Legs come by truck. Screws share nothing, and cost 15.
  !> One lot of five tables costs 3 to hold and 2 in overtime, and its legs cost 50 + 7 + 3 * 2, which makes 68.
  !> Each table that is made a period later adds 3 in holding, and they save only 2 in all. So the optimum is 83.
  subroutine make_the_workshop()
    integer :: row, items(3), resources(2)

    call network%create(3)
    call plan%create(1, 3)
    call plan%set(1, GRIDFLOW_FIELD_DEMAND, [real(r8) :: 0, 2, 3])
    call plan%set(1, GRIDFLOW_FIELD_ORDER_MULTIPLE, 1.0_r8)
    call plan%add_supplier(row)
    call plan%set(row, GRIDFLOW_FIELD_UNIT_COST, 100.0_r8)
    call network%add_item(plan, items(1))
    call add_small_item(0, items(2))
    call plan%create(1, 3)
    call plan%set(1, GRIDFLOW_FIELD_SETUP_COST, 50.0_r8)
    call network%add_item(plan, items(3))
    call network%add_resource(resources(1))
    call network%add_resource(resources(2))
    call expect(all(items == [table, screw, leg]) .and. all(resources == [machine, truck]))

    call network%set_usage(table, leg, 4.0_r8)
    call network%set_load(table, machine, setup=1.0_r8, unit=2.0_r8)
    call network%set_resource(machine, GRIDFLOW_FIELD_CAPACITY, 10.0_r8)
    call network%set_resource(machine, GRIDFLOW_FIELD_OVERTIME_COST, 2.0_r8)
    call network%set_load(leg, truck, setup=0.0_r8, unit=1.0_r8)
    call network%set_resource(truck, GRIDFLOW_FIELD_SETUP_COST, [real(r8) :: 9, 7, 8])
    call network%set_resource(truck, GRIDFLOW_FIELD_VEHICLE_SIZE, 8.0_r8)
    call network%set_resource(truck, GRIDFLOW_FIELD_VEHICLE_COST, 2.0_r8)
  end subroutine

  !> Eight items crowd one machine, so that the search goes on after its first orders.
  subroutine make_a_crowded_network()
    integer :: k, item, resource, period

    call network%create(12)
    call network%add_resource(resource)
    call network%set_resource(resource, GRIDFLOW_FIELD_CAPACITY, 480.0_r8)
    call plan%create(1, 12)
    call plan%set(1, GRIDFLOW_FIELD_SETUP_COST, 500.0_r8)
    do k = 0, 7
      call plan%set(1, GRIDFLOW_FIELD_DEMAND, [(real(mod(37 * period**2 + 11 * k, 83), r8), period=0, 11)])
      call network%add_item(plan, item)
      call network%set_load(item, resource, setup=5.0_r8, unit=1.0_r8)
    end do
  end subroutine

  subroutine a_solution_is_read_from_1()
    type(gridflow_network_solution) :: best

    call make_the_workshop()
    call solver%solve(network, best)
    call expect(near(best%objective, 83) .and. .not. allocated(best%conflict) .and. .not. best%start_ignored)
    call expect(size(best%items) == 3 .and. size(best%resources) == 2 .and. size(best%parts) == 2)
    call expect(all(shape(best%items(table)%orders) == [2, 3]) .and. all(shape(best%items(leg)%orders) == [1, 3]))
    call expect(all(near(best%items(table)%orders(1, :), [0, 5, 0])))
    call expect(all(near(best%items(screw)%orders(1, :), [5, 0, 4])))
    call expect(all(near(best%items(leg)%orders(1, :), [0, 20, 0])))
    call expect(all(near(best%items(table)%stock, [0, 3, 0])) .and. all(near(best%items(screw)%stock, [3, 0, 0])))
    call expect(near(best%items(table)%costs(GRIDFLOW_COST_HOLDING), 3))
    call expect(near(best%items(leg)%costs(GRIDFLOW_COST_SETUPS), 50) .and. size(best%items(leg)%exceptions) == 0)

    call expect(all(near(best%resources(machine)%load, [0, 11, 0])))
    call expect(all(near(best%resources(machine)%overtime, [0, 1, 0])))
    call expect(all(near(best%resources(machine)%overtime_cost, [0, 2, 0])))
    call expect(all(near(best%resources(truck)%setup_cost, [0, 7, 0])))
    call expect(all(near(best%resources(truck)%vehicle_cost, [0, 6, 0])))

    call expect(all(best%parts(1)%items == [table, leg]) .and. near(best%parts(1)%cost, 68))
    call expect(all(best%parts(2)%items == [screw]) .and. best%parts(2)%status == GRIDFLOW_OPTIMAL)
    call expect(near(best%parts(2)%cost, 15) .and. near(best%parts(2)%bound, 15))
  end subroutine

  subroutine an_hour_is_worth_the_overtime_that_it_saves()
    type(gridflow_network_solution) :: best
    integer :: k, item, resource

    call plan%create(1, 1)
    call plan%set(1, GRIDFLOW_FIELD_DEMAND, 10.0_r8)
    call network%create(1)
    call network%add_resource(resource)
    call network%set_resource(resource, GRIDFLOW_FIELD_CAPACITY, 12.0_r8)
    call network%set_resource(resource, GRIDFLOW_FIELD_OVERTIME_COST, 3.0_r8)
    do k = 1, 2
      call network%add_item(plan, item)
      call network%set_load(item, resource, setup=0.0_r8, unit=1.0_r8)
    end do
    call solver%solve(network, best)
    call expect(abs(best%resources(resource)%price(1) - 3) < 0.1_r8)
  end subroutine

  subroutine what_is_set_can_be_read_back()
    integer, allocatable :: numbers(:)
    real(r8), allocatable :: values(:), units(:)

    call make_the_workshop()
    call network%get_parts(numbers)
    call expect(all(numbers == [1, 2, 1]))
    call network%set_usage(table, screw, 6.0_r8, row=bought_row)
    call network%set_load(table, truck, setup=3.0_r8, unit=5.0_r8, row=bought_row)
    call network%set_best_effort(.true.)
    call network%set_lookahead(5)
    call expect(all([network%periods(), network%items(), network%resources(), network%rows()] == [3, 3, 2, 4]))
    call expect(network%best_effort())
    call expect(network%lookahead() == 5)
    call network%get_resource(truck, GRIDFLOW_FIELD_SETUP_COST, values)
    call expect(all(near(values, [9, 7, 8])))
    call network%get_usages(table, numbers, values)
    call expect(all(numbers == [leg]) .and. all(near(values, [4])))
    call network%get_usages(table, numbers, values, row=bought_row)
    call expect(all(numbers == [screw]) .and. all(near(values, [6])))
    call network%get_loads(table, numbers, values, units, row=bought_row)
    call expect(all(numbers == [truck]) .and. all(near(values, [3])) .and. all(near(units, [5])))
    call network%get_loads(screw, numbers, values, units)
    call expect(size(numbers) == 0 .and. size(values) == 0 .and. size(units) == 0)
  end subroutine

  subroutine copies_outlive_their_network()
    type(gridflow_network) :: variant
    type(gridflow_network_solution) :: best
    real(r8), allocatable :: demand(:)

    call make_the_workshop()
    variant = network%copy()
    call plan%free()
    plan = network%copy_item(table)
    call network%set_resource(machine, GRIDFLOW_FIELD_OVERTIME_COST, 0.0_r8)
    call network%free()
    call solver%solve(variant, best)
    call plan%get(1, GRIDFLOW_FIELD_DEMAND, demand)
    call expect(near(best%objective, 83) .and. all(near(demand, [0, 2, 3])))
    call variant%free()
  end subroutine

  subroutine own_orders_are_priced()
    type(gridflow_network_solution) :: best
    type(gridflow_priced_network) :: priced

    call make_the_workshop()
    call solver%solve(network, best)
    call solver%price(network, dear_orders, priced)
    call expect(near(priced%cost, dear_cost) .and. near(priced%items(table)%costs(GRIDFLOW_COST_PURCHASES), 300))
    call expect(all(near(priced%items(table)%orders(bought_row, :), [0, 0, 3])))
    call expect(all(near(priced%items(screw)%stock, [7, 4, 0])))
    call expect(all(near(priced%resources(machine)%load, [0, 5, 0])))
    call solver%price(network, best%items, priced)
    call expect(near(priced%cost, 83))

    best%items(leg)%orders(1, 2) = 19
    call solver%price(network, best%items, priced, error)
    call expect_error(GRIDFLOW_ERROR_VIOLATION, 'item 2')
    call expect(.not. allocated(priced%items))
  end subroutine

  subroutine a_start_survives_a_cancelled_solve()
    type(gridflow_network_solution) :: best, none, found
    type(gridflow_cancel_token) :: token

    call make_the_workshop()
    call solver%solve(network, best)
    call token%create()
    call token%cancel()
    call solver%set_cancel_token(token)
    call solver%solve(network, none)
    call expect(none%status == GRIDFLOW_CANCELLED .and. .not. (allocated(none%items) .or. allocated(none%parts)))

    call solver%set_start(network, dear_orders)
    call solver%solve(network, found)
    call expect(near(found%objective, dear_cost))
    call solver%set_start(network, best)
    call solver%solve(network, found)
    call expect(near(found%objective, 83))

    call solver%set_start(network, best%items)
    call solver%set_start(network, none)
    call solver%solve(network, found)
    call expect(.not. found%has_flow)
    call solver%set_start(network, 0 * dear_orders)
    call solver%solve(network, found)
    call expect(found%start_ignored)
    call token%free()
  end subroutine

  subroutine orders_of_the_wrong_shape_are_refused()
    type(gridflow_priced_network) :: priced
    type(gridflow_network_item) :: items(3)

    call make_the_workshop()
    call solver%price(network, transpose(dear_orders), priced, error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'extent of 3, but 4')
    call solver%set_start(network, transpose(dear_orders), error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'the start')
    call solver%set_start(network, items(:2), error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'the array of items')
    items(table)%orders = dear_orders(1:2, :)
    call solver%price(network, items, priced, error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'items(2)%orders has an extent of 0')
    items(screw)%orders = dear_orders(3:4, :)
    call solver%set_start(network, items, error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'items(2)%orders has an extent of 2')
  end subroutine

  subroutine a_conflict_names_its_item_or_resource()
    type(gridflow_network_solution) :: found
    integer :: k, item, press

    call make_the_workshop()
    call network%add_resource(press)
    call network%set_resource(press, GRIDFLOW_FIELD_CAPACITY, 4.0_r8)
    do k = 1, 2
      call add_small_item(0, item)
      call network%set_load(item, press, setup=0.0_r8, unit=1.0_r8)
    end do
    call solver%solve(network, found)
    call expect(found%status == GRIDFLOW_INFEASIBLE .and. .not. allocated(found%items))
    call expect(found%conflict%rule == GRIDFLOW_RULE_RESOURCE .and. found%conflict%resource == press)
    call expect(found%conflict%period == 2 .and. near(found%conflict%shortfall, 10 - 8))

    call make_the_workshop()
    call add_small_item(1, item)
    call solver%solve(network, found)
    call expect(found%conflict%item == item .and. found%conflict%resource == 0 .and. found%conflict%period == 1)
  end subroutine

  subroutine best_effort_gives_each_item_its_exceptions()
    type(gridflow_network_solution) :: best
    type(gridflow_priced_network) :: priced
    integer :: late, item

    call make_the_workshop()
    call add_small_item(2, late)
    call network%set_best_effort(.true.)
    call solver%solve(network, best)
    call expect(all([(size(best%items(item)%exceptions), item=1, 4)] == [0, 0, 0, 1]))
    associate (missed => best%items(late)%exceptions(1))
      call expect(missed%stage == late .and. missed%first_period == 1 .and. missed%last_period == 2)
      call expect(near(missed%amount, 5) .and. index(missed%sentence, 'late by') > 0)
    end associate

    best%items(screw)%orders(1, 3) = 0
    call solver%price(network, best%items, priced)
    call expect(all([(size(priced%items(item)%exceptions), item=1, 4)] == [0, 1, 0, 1]))
    call expect(near(priced%items(screw)%exceptions(1)%amount, 4))
    call expect(near(priced%items(late)%exceptions(1)%amount, 5))
  end subroutine

  subroutine a_lookahead_orders_for_later_periods()
    type(gridflow_network_solution) :: best
    integer :: item

    call plan%create(1, 2)
    call plan%set(1, GRIDFLOW_FIELD_DEMAND, 1.0_r8)
    call plan%set(1, GRIDFLOW_FIELD_SETUP_COST, 100.0_r8)
    call network%create(2)
    call network%add_item(plan, item)
    call network%set_lookahead(3)
    call solver%solve(network, best)
    call expect(all(near(best%items(item)%orders(1, :), [5, 0])))
  end subroutine

  logical function stop_at_once(seconds, best, bound) result(go_on)
    real(r8), intent(in) :: seconds, best, bound
    call expect(seconds >= 0 .and. bound <= best)
    reports = reports + 1
    go_on = .false.
  end function

  subroutine a_callback_cancels()
    type(gridflow_network_solution) :: found
    call make_a_crowded_network()
    call solver%solve(network, found, stop_at_once)
    call expect(found%status == GRIDFLOW_CANCELLED .and. reports == 1)
  end subroutine

  subroutine bad_input_sets_the_error()
    type(gridflow_network_solution) :: found
    integer, allocatable :: numbers(:)
    real(r8), allocatable :: values(:)
    integer :: item

    call make_the_workshop()
    call plan%create(2, 3)
    call network%add_item(plan, item, error)
    call expect_error(GRIDFLOW_ERROR_VALUE, 'stage')
    call expect(item == 0)
    call network%set_usage(table, leg, 1.0_r8, row=0, error=error)
    call expect_error(GRIDFLOW_ERROR_OUTSIDE, 'row')
    call network%set_resource(machine, GRIDFLOW_FIELD_DEMAND, 1.0_r8, error)
    call expect_error(GRIDFLOW_ERROR_VALUE, 'field')
    call network%get_usages(4, numbers, values, error=error)
    call expect(error%code == GRIDFLOW_ERROR_OUTSIDE .and. size(numbers) == 0)

    call network%set_usage(leg, table, 1.0_r8)
    call solver%solve(network, found, error=error)
    call expect_error(GRIDFLOW_ERROR_VALUE, 'cycle')
    call expect(found%status == GRIDFLOW_UNSOLVED .and. .not. allocated(found%items))

    call network%free()
    call solver%solve(network, found, error=error)
    call expect_error(GRIDFLOW_ERROR_NULL, 'network')
  end subroutine

  subroutine a_network_with_no_items_costs_nothing()
    type(gridflow_network_solution) :: best
    type(gridflow_priced_network) :: priced

    call network%create(3)
    call solver%solve(network, best)
    call expect(near(best%objective, 0) .and. size(best%items) == 0 .and. size(best%parts) == 0)
    call solver%price(network, best%items, priced)
    call expect(near(priced%cost, 0))
  end subroutine
end module

program run_network_tests
  use network_tests
  implicit none
  call run('a solution is read from 1', a_solution_is_read_from_1)
  call run('an hour is worth the overtime that it saves', an_hour_is_worth_the_overtime_that_it_saves)
  call run('what is set can be read back', what_is_set_can_be_read_back)
  call run('copies outlive their network', copies_outlive_their_network)
  call run('own orders are priced', own_orders_are_priced)
  call run('a start survives a cancelled solve', a_start_survives_a_cancelled_solve)
  call run('orders of the wrong shape are refused', orders_of_the_wrong_shape_are_refused)
  call run('a conflict names its item or resource', a_conflict_names_its_item_or_resource)
  call run('best effort gives each item its exceptions', best_effort_gives_each_item_its_exceptions)
  call run('a lookahead orders for later periods', a_lookahead_orders_for_later_periods)
  call run('a callback cancels', a_callback_cancels)
  call run('bad input sets the error', bad_input_sets_the_error)
  call run('a network with no items costs nothing', a_network_with_no_items_costs_nothing)
  call network%free()
  if (failures > 0) error stop 1
end program
