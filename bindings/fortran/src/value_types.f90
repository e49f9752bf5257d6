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

!> Programs rely on the size of `statistics`, so `start_ignored` and `ended_by` are the last parts of each solution.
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
  logical :: start_ignored = .false. !< whether the solve was given a start that it could not use
  integer(i4) :: ended_by = GRIDFLOW_ENDED_BY_NO_SEARCH !< the method that ended the solve, as a GRIDFLOW_ENDED_BY_
end type

type, public :: gridflow_conflict
  integer :: stage, period
  integer(i4) :: rule
  real(r8) :: shortfall
end type

!> A run of periods in which a stage of a best-effort plan misses a limit.
type, public :: gridflow_exception
  integer :: stage, first_period, last_period
  integer(i4) :: kind !< a GRIDFLOW_EXCEPTION_
  real(r8) :: amount !< the largest miss in the run
  character(:), allocatable :: sentence
end type

type, public, extends(gridflow_outcome) :: gridflow_plan_solution
  real(r8), allocatable :: orders(:, :), stock(:, :) !< (row, period): the stages, and then the further suppliers
  real(r8) :: costs(0:GRIDFLOW_COST_COUNT - 1) = 0 !< indexed by GRIDFLOW_COST_
  type(gridflow_conflict), allocatable :: conflict
  type(gridflow_exception), allocatable :: exceptions(:) !< always allocated by a solve, so a loop needs no guard
  logical :: start_ignored = .false.
  integer(i4) :: ended_by = GRIDFLOW_ENDED_BY_NO_SEARCH !< the method that ended the solve, as a GRIDFLOW_ENDED_BY_
end type

!> It does not extend the solution, because programs may construct it by the position of its first five parts.
type, public :: gridflow_catalogue_item
  integer(i4) :: status = GRIDFLOW_UNSOLVED
  integer(i4) :: error = GRIDFLOW_OK
  real(r8) :: objective = huge(0.0_r8)
  real(r8), allocatable :: orders(:, :), stock(:, :)
  real(r8) :: bound = -huge(0.0_r8)
  real(r8) :: costs(0:GRIDFLOW_COST_COUNT - 1) = 0
  type(gridflow_conflict), allocatable :: conflict
  type(gridflow_exception), allocatable :: exceptions(:)
  character(:), allocatable :: explanation !< why the plan is infeasible, or else empty
  character(:), allocatable :: message !< why the plan was refused, or else empty
  logical :: start_ignored = .false.
  integer(i4) :: ended_by = GRIDFLOW_ENDED_BY_NO_SEARCH !< the method that ended the solve, as a GRIDFLOW_ENDED_BY_
end type
