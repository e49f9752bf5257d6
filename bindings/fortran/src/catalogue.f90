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
