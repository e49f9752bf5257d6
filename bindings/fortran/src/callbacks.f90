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
