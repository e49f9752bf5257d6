! ---- The interfaces of the caller's procedures, and of C's strlen ----

abstract interface
  !> The cost of so many units on an arc. A NaN stops the solve with an error.
  function gridflow_cost_function(arc, flow) result(cost)
    import
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(in) :: flow
    real(r8) :: cost
  end function
  logical function gridflow_progress_function(seconds, best, bound) result(go_on)
    import
    real(r8), intent(in) :: seconds, best, bound
  end function
  logical function gridflow_catalogue_function(done, count) result(go_on)
    integer, intent(in) :: done, count
  end function
end interface

!> One call's procedures, which travel as its `user_data`, so the module keeps no state.
type :: callbacks
  procedure(gridflow_cost_function), pointer, nopass :: oracle => null()
  procedure(gridflow_progress_function), pointer, nopass :: progress => null()
  procedure(gridflow_catalogue_function), pointer, nopass :: catalogue => null()
end type

interface
  pure integer(c_size_t) function strlen(text) bind(C)
    import
    type(c_ptr), value :: text
  end function
end interface
