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
