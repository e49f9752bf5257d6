! ---- Errors, arcs and results ----

type, public :: gridflow_error
  integer(i4) :: code = GRIDFLOW_OK
  character(:), allocatable :: message
end type

type, public :: gridflow_arc
  integer(i4) :: kind
  integer :: row, column
end type

type, public :: gridflow_complexity
  integer(i8) :: figures(0:GRIDFLOW_FIGURE_COUNT - 1) = 0 !< indexed by GRIDFLOW_FIGURE_
  integer(i4), allocatable :: terminal_rows(:)
  character(:), allocatable :: reason
end type

type, public :: gridflow_outcome
  integer(i4) :: status = GRIDFLOW_UNSOLVED
  logical :: has_flow = .false.
  real(r8) :: objective = huge(0.0_r8)
  real(r8) :: bound = -huge(0.0_r8)
  integer(i8) :: statistics(0:GRIDFLOW_STATISTIC_PEAK_BYTES) = 0 !< indexed by GRIDFLOW_STATISTIC_
  character(:), allocatable :: explanation
end type

!> Each allocatable part is allocated only where the solve has it.
type, public, extends(gridflow_outcome) :: gridflow_solution
  integer(i8), allocatable :: flow(:, :, :) !< (row, column, kind), up to the last kind that is open
  integer(i8) :: cut_shortfall = 0
  logical, allocatable :: cut_vertices(:, :), cut_arcs(:, :, :)
  type(gridflow_arc), allocatable :: unbounded_arc
end type

type, public :: gridflow_conflict
  integer :: stage, period
  integer(i4) :: rule
  real(r8) :: shortfall
end type

type, public, extends(gridflow_outcome) :: gridflow_plan_solution
  real(r8), allocatable :: orders(:, :), stock(:, :)
  real(r8) :: costs(0:GRIDFLOW_COST_COUNT - 1) = 0 !< indexed by GRIDFLOW_COST_
  type(gridflow_conflict), allocatable :: conflict
end type

type, public :: gridflow_catalogue_item
  integer(i4) :: status = GRIDFLOW_UNSOLVED
  integer(i4) :: error = GRIDFLOW_OK
  real(r8) :: objective = huge(0.0_r8)
  real(r8), allocatable :: orders(:, :), stock(:, :)
end type
