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
