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
