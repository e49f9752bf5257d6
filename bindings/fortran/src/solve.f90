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
