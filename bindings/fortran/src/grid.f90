! ---- Grids ----

subroutine create_grid(grid, rows, columns, error)
  class(gridflow_grid), intent(inout) :: grid
  integer, intent(in) :: rows, columns
  type(gridflow_error), intent(out), optional :: error
  call grid%free()
  call check(gridflow_grid_new(int(rows, i8), int(columns, i8), grid%handle), error)
end subroutine

!> An independent grid, which needs its own `free`.
type(gridflow_grid) function copy_grid(grid, error) result(copy)
  class(gridflow_grid), intent(in) :: grid
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_copy(grid%handle, copy%handle), error)
end function

impure elemental subroutine free_grid(grid)
  class(gridflow_grid), intent(inout) :: grid
  call gridflow_grid_free(grid%handle)
  grid%handle = c_null_ptr
end subroutine

integer function rows(grid)
  class(gridflow_grid), intent(in) :: grid
  rows = int(gridflow_grid_rows(grid%handle))
end function

integer function columns(grid)
  class(gridflow_grid), intent(in) :: grid
  columns = int(gridflow_grid_columns(grid%handle))
end function

subroutine set_supplies(grid, supplies, error)
  class(gridflow_grid), intent(inout) :: grid
  integer(i8), intent(in) :: supplies(:, :)
  type(gridflow_error), intent(out), optional :: error
  if (is_misshapen(shape(supplies), [grid%rows(), grid%columns()], error)) return
  call check(gridflow_grid_set_supplies(grid%handle, [transpose(supplies)], size(supplies, kind=i8)), error, grid)
end subroutine

subroutine set_bounds(grid, arc, lower, capacity, error)
  class(gridflow_grid), intent(inout) :: grid
  type(gridflow_arc), intent(in) :: arc
  integer(i8), intent(in) :: lower, capacity
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_set_bounds(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                      lower, capacity), error, grid)
end subroutine

subroutine set_order_rules(grid, arc, minimum, multiple, error)
  class(gridflow_grid), intent(inout) :: grid
  type(gridflow_arc), intent(in) :: arc
  integer(i8), intent(in) :: minimum, multiple
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_set_order_rules(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                           minimum, multiple), error, grid)
end subroutine

!> `fixing` is GRIDFLOW_SETUP_OPEN, GRIDFLOW_SETUP_CLOSED or GRIDFLOW_SETUP_FREE.
subroutine set_setup_fixing(grid, arc, fixing, error)
  class(gridflow_grid), intent(inout) :: grid
  type(gridflow_arc), intent(in) :: arc
  integer(i4), intent(in) :: fixing
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_set_setup_fixing(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), fixing), &
             error, grid)
end subroutine

subroutine set_linear_cost(grid, arc, setup, unit, error)
  class(gridflow_grid), intent(inout) :: grid
  type(gridflow_arc), intent(in) :: arc
  real(r8), intent(in) :: setup, unit
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_set_linear_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                           setup, unit), error, grid)
end subroutine

subroutine set_tiered_cost(grid, arc, setup, starts, prices, error)
  class(gridflow_grid), intent(inout) :: grid
  type(gridflow_arc), intent(in) :: arc
  real(r8), intent(in) :: setup, prices(:)
  integer(i8), intent(in) :: starts(:)
  type(gridflow_error), intent(out), optional :: error
  if (is_misshapen(shape(prices), shape(starts), error)) return
  call check(gridflow_grid_set_tiered_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                           setup, starts, prices, size(starts, kind=i8)), error, grid)
end subroutine

subroutine set_power_cost(grid, arc, setup, unit, scale, power, error)
  class(gridflow_grid), intent(inout) :: grid
  type(gridflow_arc), intent(in) :: arc
  real(r8), intent(in) :: setup, unit, scale, power
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_set_power_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                          setup, unit, scale, power), error, grid)
end subroutine

subroutine set_piecewise_cost(grid, arc, starts, fixed, prices, error)
  class(gridflow_grid), intent(inout) :: grid
  type(gridflow_arc), intent(in) :: arc
  integer(i8), intent(in) :: starts(:)
  real(r8), intent(in) :: fixed(:), prices(:)
  type(gridflow_error), intent(out), optional :: error
  if (is_misshapen([size(fixed), size(prices)], [size(starts), size(starts)], error)) return
  call check(gridflow_grid_set_piecewise_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                              starts, fixed, prices, size(starts, kind=i8)), error, grid)
end subroutine

subroutine set_oracle_cost(grid, arc, error)
  class(gridflow_grid), intent(inout) :: grid
  type(gridflow_arc), intent(in) :: arc
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_set_oracle_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column)), error, grid)
end subroutine

subroutine set_oracle_breaks(grid, arc, breaks, error)
  class(gridflow_grid), intent(inout) :: grid
  type(gridflow_arc), intent(in) :: arc
  integer(i8), intent(in) :: breaks(:)
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_set_oracle_breaks(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                             [breaks, 0_i8], size(breaks, kind=i8)), error, grid)
end subroutine

subroutine set_oracle_shapeless(grid, arc, error)
  class(gridflow_grid), intent(inout) :: grid
  type(gridflow_arc), intent(in) :: arc
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_set_oracle_shapeless(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column)), &
             error, grid)
end subroutine

!> Without `row`, it sets every row, and the arrays hold one row after another.
subroutine set_row_bounds(grid, kind, row, lowers, capacities, error)
  class(gridflow_grid), intent(inout) :: grid
  integer(i4), intent(in) :: kind
  integer, intent(in), optional :: row
  integer(i8), intent(in) :: lowers(:), capacities(:)
  type(gridflow_error), intent(out), optional :: error
  if (is_misshapen(shape(capacities), shape(lowers), error)) return
  call check(gridflow_grid_set_row_bounds(grid%handle, kind, bulk_row(row), lowers, capacities, &
                                          size(lowers, kind=i8)), error, grid)
end subroutine

subroutine set_row_linear_costs(grid, kind, row, setups, units, error)
  class(gridflow_grid), intent(inout) :: grid
  integer(i4), intent(in) :: kind
  integer, intent(in), optional :: row
  real(r8), intent(in) :: setups(:), units(:)
  type(gridflow_error), intent(out), optional :: error
  if (is_misshapen(shape(units), shape(setups), error)) return
  call check(gridflow_grid_set_row_linear_costs(grid%handle, kind, bulk_row(row), setups, units, &
                                                size(setups, kind=i8)), error, grid)
end subroutine

subroutine get_supplies(grid, supplies, error)
  class(gridflow_grid), intent(in) :: grid
  integer(i8), allocatable, intent(out) :: supplies(:, :)
  type(gridflow_error), intent(out), optional :: error
  integer(i8), allocatable :: by_rows(:, :)

  allocate (by_rows(grid%columns(), grid%rows()), source=0_i8)
  call check(gridflow_grid_get_supplies(grid%handle, by_rows, size(by_rows, kind=i8)), error)
  supplies = transpose(by_rows)
end subroutine

subroutine get_bounds(grid, arc, lower, capacity, error)
  class(gridflow_grid), intent(in) :: grid
  type(gridflow_arc), intent(in) :: arc
  integer(i8), intent(out) :: lower, capacity
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_get_bounds(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), lower, capacity), &
             error)
end subroutine

subroutine get_order_rules(grid, arc, minimum, multiple, error)
  class(gridflow_grid), intent(in) :: grid
  type(gridflow_arc), intent(in) :: arc
  integer(i8), intent(out) :: minimum, multiple
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_get_order_rules(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), &
                                           minimum, multiple), error)
end subroutine

subroutine get_setup_fixing(grid, arc, fixing, error)
  class(gridflow_grid), intent(in) :: grid
  type(gridflow_arc), intent(in) :: arc
  integer(i4), intent(out) :: fixing
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_get_setup_fixing(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), fixing), &
             error)
end subroutine

subroutine get_cost(grid, arc, flow, cost, error)
  class(gridflow_grid), intent(in) :: grid
  type(gridflow_arc), intent(in) :: arc
  integer(i8), intent(in) :: flow
  real(r8), intent(out) :: cost
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_grid_get_cost(grid%handle, arc%kind, from_0(arc%row), from_0(arc%column), flow, cost), error)
end subroutine

subroutine get_complexity(grid, complexity, error)
  class(gridflow_grid), intent(in) :: grid
  type(gridflow_complexity), intent(out) :: complexity
  type(gridflow_error), intent(out), optional :: error
  integer(i4) :: code

  code = gridflow_grid_complexity(grid%handle, complexity%figures, size(complexity%figures, kind=i8))
  associate (length => complexity%figures(GRIDFLOW_FIGURE_ROWS))
    allocate (complexity%terminal_rows(length))
    if (code == GRIDFLOW_OK) code = gridflow_grid_terminal_rows(grid%handle, complexity%terminal_rows, length)
  end associate
  complexity%reason = gridflow_text(gridflow_grid_complexity_reason(grid%handle))
  call check(code, error)
end subroutine
