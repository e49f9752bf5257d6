! ---- Cancel tokens ----

subroutine create_token(token, error)
  class(gridflow_cancel_token), intent(inout) :: token
  type(gridflow_error), intent(out), optional :: error
  call token%free()
  call check(gridflow_cancel_token_new(token%handle), error)
end subroutine

impure elemental subroutine free_token(token)
  class(gridflow_cancel_token), intent(inout) :: token
  call gridflow_cancel_token_free(token%handle)
  token%handle = c_null_ptr
end subroutine

subroutine cancel(token, error)
  class(gridflow_cancel_token), intent(in) :: token
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_cancel_token_cancel(token%handle), error)
end subroutine

subroutine reset(token, error)
  class(gridflow_cancel_token), intent(in) :: token
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_cancel_token_reset(token%handle), error)
end subroutine

logical function is_cancelled(token)
  class(gridflow_cancel_token), intent(in) :: token
  is_cancelled = gridflow_cancel_token_is_cancelled(token%handle) /= 0
end function
