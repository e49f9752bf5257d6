! gridflow for Fortran 2008. Compile this file with your program, and `use gridflow`.
!
! It has two layers, and the module `gridflow` at its end gives both. gridflow.h states each call's rules.

!> gridflow.h as it stands: its names, its arrays row by row, and its indices from 0.
module gridflow_c
  use, intrinsic :: iso_c_binding, only: c_double, c_funptr, c_int32_t, c_int64_t, c_ptr
  implicit none
  private :: c_double, c_funptr, c_int32_t, c_int64_t, c_ptr

  ! `make header` puts the header's constants, callback types and functions here.

  include 'gridflow.h'
end module gridflow_c

!> Grids, plans, networks and solvers as objects. Every index counts from 1, and arrays are
!> indexed (row, column) or (row, period). A call that fails sets its optional `error` argument, or,
!> without one, stops the program with the message.
module gridflow_objects
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use gridflow_c
  implicit none
  private
  public :: gridflow_text, gridflow_cost_function, gridflow_progress_function, gridflow_catalogue_function

  integer, parameter :: i4 = c_int32_t, i8 = c_int64_t, r8 = c_double

  include 'value_types.f90'

  include 'network_types.f90'

  include 'handle_types.f90'

  include 'interfaces.f90'

contains

  include 'errors.f90'

  include 'indices.f90'

  include 'grid.f90'

  include 'plan.f90'

  include 'network.f90'

  include 'network_getters.f90'

  include 'token.f90'

  include 'settings.f90'

  include 'start.f90'

  include 'callbacks.f90'

  include 'solve.f90'

  include 'solve_grid.f90'

  include 'plan_results.f90'

  include 'solve_plan.f90'

  include 'network_results.f90'

  include 'solve_network.f90'

  include 'catalogue.f90'
end module gridflow_objects

module gridflow
  use gridflow_c
  use gridflow_objects
  implicit none
end module gridflow
