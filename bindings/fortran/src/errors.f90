! ---- Text and errors ----

!> Text that a C call returned, such as gridflow_status_name(status).
function gridflow_text(pointer) result(text)
  type(c_ptr), intent(in) :: pointer
  character(strlen(pointer)) :: text
  character(kind=c_char), pointer :: letters(:)
  integer :: k

  call c_f_pointer(pointer, letters, [len(text)])
  do k = 1, len(text)
    text(k:k) = letters(k)
  end do
end function

subroutine fail(code, message, error)
  integer(i4), intent(in) :: code
  character(*), intent(in) :: message
  type(gridflow_error), intent(out), optional :: error

  if (.not. present(error)) then
    write (error_unit, '(2a)') 'gridflow: ', message
    flush (error_unit)
    error stop 1
  end if
  error%code = code
  error%message = message
end subroutine

!> Reports a code, with the message on `owner` if the call keeps one.
subroutine check(code, error, owner)
  integer(i4), intent(in) :: code
  type(gridflow_error), intent(out), optional :: error
  class(*), intent(in), optional :: owner
  type(c_ptr) :: message

  if (code == GRIDFLOW_OK) return
  message = gridflow_error_name(code)
  if (present(owner)) then
    select type (owner)
    class is (gridflow_grid)
      message = gridflow_grid_error(owner%handle)
    class is (gridflow_plan)
      message = gridflow_plan_error(owner%handle)
    class is (gridflow_network)
      message = gridflow_network_error(owner%handle)
    class is (gridflow_solver)
      message = gridflow_solver_error(owner%handle)
    end select
  end if
  call fail(code, gridflow_text(message), error)
end subroutine

!> The library sees one count for several arrays, and no shapes, so a wrong shape is found and reported here.
logical function is_misshapen(given, needed, error, name)
  integer, intent(in) :: given(:), needed(:)
  type(gridflow_error), intent(out), optional :: error
  character(*), intent(in), optional :: name
  character(120) :: message
  integer :: k

  is_misshapen = any(given /= needed)
  if (.not. is_misshapen) return
  k = maxloc(abs(given - needed), 1)
  write (message, '(a, i0, a, i0, a)') ' has an extent of ', given(k), ', but ', needed(k), ' is needed'
  if (present(name)) then
    call fail(GRIDFLOW_ERROR_LENGTH, name//trim(message), error)
  else
    call fail(GRIDFLOW_ERROR_LENGTH, 'an array'//trim(message), error)
  end if
end function
