! ---- Solving and pricing a grid ----

recursive subroutine solve_grid(solver, grid, solution, oracle, progress, error)
  class(gridflow_solver), intent(inout) :: solver
  type(gridflow_grid), intent(in) :: grid
  type(gridflow_solution), intent(out) :: solution
  procedure(gridflow_cost_function), optional :: oracle
  procedure(gridflow_progress_function), optional :: progress
  type(gridflow_error), intent(out), optional :: error
  type(callbacks), target :: given
  type(c_funptr) :: entry
  integer(i8), allocatable :: flow(:)
  integer(i8) :: row, column
  integer(i4) :: code, kind
  integer :: extents(3)

  allocate (flow(gridflow_grid_flow_length(grid%handle)))
  entry = oracle_entry(given, oracle)
  code = begin_solve(solver, given, progress)
  if (code == GRIDFLOW_OK) &
    code = gridflow_solve(solver%handle, grid%handle, entry, c_loc(given), flow, size(flow, kind=i8))
  call end_solve(solver, given, code, solution%gridflow_outcome, error)
  if (code /= GRIDFLOW_OK) return

  solution%start_ignored = was_start_ignored(solver)
  solution%ended_by = read_ended_by(solver)
  extents(1:2) = [grid%rows(), grid%columns()]
  extents(3) = size(flow) / product(extents(1:2))
  if (solution%has_flow) then
    allocate (solution%flow(extents(1), extents(2), 0:extents(3) - 1))
    solution%flow(:, :, :) = reshape(flow, extents, order=[2, 1, 3])
  else if (gridflow_solver_unbounded_arc(solver%handle, kind, row, column) == GRIDFLOW_OK) then
    solution%unbounded_arc = gridflow_arc(kind, int(row) + 1, int(column) + 1)
  end if

  solution%cut_shortfall = gridflow_solver_cut_shortfall(solver%handle)
  if (solution%cut_shortfall > 0) then
    allocate (solution%cut_arcs(extents(1), extents(2), 0:extents(3) - 1))
    solution%cut_arcs(:, :, :) = reshape(cut_mask(solver, GRIDFLOW_CUT_ARCS, size(flow)), extents, order=[2, 1, 3])
    solution%cut_vertices = reshape(cut_mask(solver, GRIDFLOW_CUT_VERTICES, size(flow)), extents(1:2), order=[2, 1])
  end if
end subroutine

function cut_mask(solver, part, length) result(mask)
  class(gridflow_solver), intent(in) :: solver
  integer(i4), intent(in) :: part
  integer, intent(in) :: length
  logical, allocatable :: mask(:)
  integer(i8), allocatable :: indices(:)

  allocate (indices(gridflow_solver_cut_length(solver%handle, part)))
  allocate (mask(length), source=.false.)
  if (gridflow_solver_cut(solver%handle, part, indices, size(indices, kind=i8)) == GRIDFLOW_OK) &
    mask(indices + 1) = .true.
end function

!> `flow` is indexed (row, column, kind), like a solution's.
recursive subroutine price_flow(solver, grid, flow, cost, oracle, error)
  class(gridflow_solver), intent(inout) :: solver
  type(gridflow_grid), intent(in) :: grid
  integer(i8), intent(in) :: flow(:, :, :)
  real(r8), intent(out) :: cost
  procedure(gridflow_cost_function), optional :: oracle
  type(gridflow_error), intent(out), optional :: error
  type(callbacks), target :: given
  type(c_funptr) :: entry

  if (is_misshapen([size(flow, 1), size(flow, 2)], [grid%rows(), grid%columns()], error)) return
  entry = oracle_entry(given, oracle)
  call check(gridflow_price_flow(solver%handle, grid%handle, entry, c_loc(given), flow_by_rows(flow), &
                                 size(flow, kind=i8), cost), error, solver)
end subroutine

!> A flow in the library's order.
function flow_by_rows(flow) result(values)
  integer(i8), intent(in) :: flow(:, :, :)
  integer(i8), allocatable :: values(:)
  values = [reshape(flow, [size(flow, 2), size(flow, 1), size(flow, 3)], order=[2, 1, 3])]
end function
