! ---- Plans ----

subroutine create_plan(plan, stages, periods, error)
  class(gridflow_plan), intent(inout) :: plan
  integer, intent(in) :: stages, periods
  type(gridflow_error), intent(out), optional :: error
  call plan%free()
  call check(gridflow_plan_new(int(stages, i8), int(periods, i8), plan%handle), error)
end subroutine

!> An independent plan, which needs its own `free`.
type(gridflow_plan) function copy_plan(plan, error) result(copy)
  class(gridflow_plan), intent(in) :: plan
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_plan_copy(plan%handle, copy%handle), error)
end function

impure elemental subroutine free_plan(plan)
  class(gridflow_plan), intent(inout) :: plan
  call gridflow_plan_free(plan%handle)
  plan%handle = c_null_ptr
end subroutine

integer function stages(plan)
  class(gridflow_plan), intent(in) :: plan
  stages = int(gridflow_plan_stages(plan%handle))
end function

!> The stages, and then the further suppliers.
integer function plan_rows(plan)
  class(gridflow_plan), intent(in) :: plan
  plan_rows = int(gridflow_plan_rows(plan%handle))
end function

integer function periods(plan)
  class(gridflow_plan), intent(in) :: plan
  periods = int(gridflow_plan_periods(plan%handle))
end function

!> Adds a further supplier of the first stage. Its row stands for a stage in other calls, and is 0 on failure.
subroutine add_supplier(plan, row, error)
  class(gridflow_plan), intent(inout) :: plan
  integer, intent(out) :: row
  type(gridflow_error), intent(out), optional :: error
  integer(i8) :: added
  integer(i4) :: code

  code = gridflow_plan_add_supplier(plan%handle, added)
  call check(code, error, plan)
  row = 0
  if (code == GRIDFLOW_OK) row = int(added) + 1
end subroutine

subroutine set_best_effort(plan, on, error)
  class(gridflow_plan), intent(inout) :: plan
  logical, intent(in) :: on
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_plan_set_best_effort(plan%handle, merge(1_i4, 0_i4, on)), error, plan)
end subroutine

logical function best_effort(plan)
  class(gridflow_plan), intent(in) :: plan
  best_effort = gridflow_plan_best_effort(plan%handle) /= 0
end function

!> Has the plan solved as if business went on for this many further periods.
subroutine set_lookahead(plan, periods, error)
  class(gridflow_plan), intent(inout) :: plan
  integer, intent(in) :: periods
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_plan_set_lookahead(plan%handle, int(periods, i8)), error, plan)
end subroutine

integer function lookahead(plan)
  class(gridflow_plan), intent(in) :: plan
  lookahead = int(gridflow_plan_lookahead(plan%handle))
end function

subroutine set_values(plan, stage, field, values, error)
  class(gridflow_plan), intent(inout) :: plan
  integer, intent(in) :: stage
  integer(i4), intent(in) :: field
  real(r8), intent(in) :: values(:)
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_plan_set(plan%handle, from_0(stage), field, values, size(values, kind=i8)), error, plan)
end subroutine

subroutine set_value(plan, stage, field, value, error)
  class(gridflow_plan), intent(inout) :: plan
  integer, intent(in) :: stage
  integer(i4), intent(in) :: field
  real(r8), intent(in) :: value
  type(gridflow_error), intent(out), optional :: error
  call set_values(plan, stage, field, [value], error)
end subroutine

subroutine set_price_breaks(plan, stage, kind, starts, prices, error)
  class(gridflow_plan), intent(inout) :: plan
  integer, intent(in) :: stage
  integer(i4), intent(in) :: kind
  real(r8), intent(in) :: starts(:), prices(:)
  type(gridflow_error), intent(out), optional :: error

  if (is_misshapen(shape(prices), shape(starts), error)) return
  ! An empty list is allowed, but its address may be null. A spare value gives it one.
  call check(gridflow_plan_set_price_breaks(plan%handle, from_0(stage), kind, [starts, 0.0_r8], [prices, 0.0_r8], &
                                            size(starts, kind=i8)), error, plan)
end subroutine

subroutine get_field(plan, stage, field, values, error)
  class(gridflow_plan), intent(in) :: plan
  integer, intent(in) :: stage
  integer(i4), intent(in) :: field
  real(r8), allocatable, intent(out) :: values(:)
  type(gridflow_error), intent(out), optional :: error
  allocate (values(plan%periods()), source=0.0_r8)
  call check(gridflow_plan_get(plan%handle, from_0(stage), field, values, size(values, kind=i8)), error)
end subroutine

!> Both arrays are empty if there is no such list.
subroutine get_price_breaks(plan, stage, kind, starts, prices, error)
  class(gridflow_plan), intent(in) :: plan
  integer, intent(in) :: stage
  integer(i4), intent(in) :: kind
  real(r8), allocatable, intent(out) :: starts(:), prices(:)
  type(gridflow_error), intent(out), optional :: error
  integer(i8) :: count

  count = gridflow_plan_price_break_count(plan%handle, from_0(stage), kind)
  ! A spare value gives an empty list an address.
  allocate (starts(count + 1), prices(count + 1), source=0.0_r8)
  call check(gridflow_plan_get_price_breaks(plan%handle, from_0(stage), kind, starts, prices, count), error)
  starts = starts(:count)
  prices = prices(:count)
end subroutine
