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
