! ---- Solving and pricing plans ----

recursive subroutine solve_plan(solver, plan, solution, progress, error)
  class(gridflow_solver), intent(inout) :: solver
  type(gridflow_plan), intent(in) :: plan
  type(gridflow_plan_solution), intent(out) :: solution
  procedure(gridflow_progress_function), optional :: progress
  type(gridflow_error), intent(out), optional :: error
  type(callbacks), target :: given
  real(r8), allocatable :: orders(:, :), stock(:, :)
  real(r8) :: shortfall
  integer(i8) :: stage, period
  integer(i4) :: code, rule

  allocate (orders(plan%periods(), plan%stages()))
  allocate (stock(size(orders, 1), size(orders, 2)))
  code = begin_solve(solver, given, progress)
  if (code == GRIDFLOW_OK) &
    code = gridflow_plan_solve(solver%handle, plan%handle, orders, stock, size(orders, kind=i8))
  call end_solve(solver, given, code, solution%gridflow_outcome, error)

  if (solution%has_flow) then
    solution%orders = transpose(orders)
    solution%stock = transpose(stock)
    call check(gridflow_solver_plan_costs(solver%handle, solution%costs, size(solution%costs, kind=i8)), error)
  else if (gridflow_solver_conflict(solver%handle, stage, period, rule, shortfall) == GRIDFLOW_OK) then
    solution%conflict = gridflow_conflict(int(stage) + 1, int(period) + 1, rule, shortfall)
  end if
end subroutine

subroutine price_orders(solver, plan, orders, stock, costs, error)
  class(gridflow_solver), intent(inout) :: solver
  type(gridflow_plan), intent(in) :: plan
  real(r8), intent(in) :: orders(:, :)
  real(r8), allocatable, intent(out) :: stock(:, :)
  real(r8), intent(out) :: costs(0:GRIDFLOW_COST_COUNT - 1)
  type(gridflow_error), intent(out), optional :: error
  real(r8), allocatable :: by_stages(:, :)

  if (is_misshapen(shape(orders), [plan%stages(), plan%periods()], error)) return
  allocate (by_stages(size(orders, 2), size(orders, 1)), source=0.0_r8)
  call check(gridflow_plan_price(solver%handle, plan%handle, [transpose(orders)], by_stages, size(orders, kind=i8), &
                                 costs, size(costs, kind=i8)), error, solver)
  stock = transpose(by_stages)
end subroutine

recursive subroutine solve_catalogue(solver, plans, items, progress, error)
  class(gridflow_solver), intent(inout) :: solver
  type(gridflow_plan), intent(in) :: plans(:)
  type(gridflow_catalogue_item), allocatable, intent(out) :: items(:)
  procedure(gridflow_catalogue_function), optional :: progress
  type(gridflow_error), intent(out), optional :: error
  type(callbacks), target :: given
  type(c_funptr) :: entry
  type(c_ptr), allocatable :: handles(:)
  real(r8), allocatable :: orders(:), stock(:), objectives(:)
  integer(i4), allocatable :: statuses(:)
  integer(i8), allocatable :: ends(:)
  integer(i4) :: code
  integer :: item, count, extents(2)

  count = size(plans)
  allocate (items(count), handles(count), statuses(count), objectives(count), ends(0:count))
  ends(0) = 0
  do item = 1, count
    handles(item) = plans(item)%handle
    ends(item) = ends(item - 1) + plans(item)%stages() * plans(item)%periods()
  end do
  allocate (orders(ends(count)), stock(ends(count)))

  entry = c_null_funptr
  if (present(progress)) then
    given%catalogue => progress
    entry = c_funloc(on_catalogue)
  end if
  code = gridflow_plan_solve_catalogue(solver%handle, handles, int(count, i8), orders, stock, ends(count), &
                                       statuses, objectives, entry, c_loc(given))
  call check(code, error, solver)
  if (code /= GRIDFLOW_OK) return

  do item = 1, count
    items(item)%status = max(statuses(item), GRIDFLOW_UNSOLVED)
    items(item)%error = max(-statuses(item), GRIDFLOW_OK)
    items(item)%objective = objectives(item)
    if (objectives(item) > huge(objectives)) cycle
    extents = [plans(item)%stages(), plans(item)%periods()]
    items(item)%orders = reshape(orders(ends(item - 1) + 1:ends(item)), extents, order=[2, 1])
    items(item)%stock = reshape(stock(ends(item - 1) + 1:ends(item)), extents, order=[2, 1])
  end do
end subroutine
