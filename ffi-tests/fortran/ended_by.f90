! The method that ended a solve, against the built library.
module ended_by
  use support
  implicit none

contains

  subroutine the_shape_of_a_grid_decides_the_method()
    type(gridflow_solution) :: solution
    call grid%set_row_linear_costs(GRIDFLOW_DOWN, 1, [real(r8) :: 6, 6, 6], [real(r8) :: 0, 0, 0])
    call grid%set_row_linear_costs(GRIDFLOW_FORWARD, 2, [real(r8) :: 0, 0], [real(r8) :: 1, 1])
    call solver%solve(grid, solution)
    call expect(solution%ended_by == GRIDFLOW_ENDED_BY_ONE_STAGE)
    call grid%set_bounds(gridflow_arc(GRIDFLOW_BACKWARD, 1, 1), 0_i8, 1_i8)
    call solver%solve(grid, solution)
    call expect(solution%ended_by == GRIDFLOW_ENDED_BY_TWO_ROWS)
    call grid%set_bounds(gridflow_arc(GRIDFLOW_DOWN, 1, 1), 0_i8, 0_i8)
    call solver%solve(grid, solution)
    call expect(solution%status == GRIDFLOW_INFEASIBLE .and. solution%ended_by == GRIDFLOW_ENDED_BY_NO_SEARCH)
    ! Released programs rely on the size of the array of statistics.
    call expect(size(solution%statistics) == 4)
  end subroutine

  subroutine a_plan_has_the_same_method_alone_and_in_a_catalogue()
    integer, parameter :: methods(3) = [GRIDFLOW_ENDED_BY_ONE_STAGE, GRIDFLOW_ENDED_BY_TWO_ROWS, &
                                        GRIDFLOW_ENDED_BY_NO_SEARCH]
    type(gridflow_plan) :: plans(3)
    type(gridflow_plan_solution) :: planned
    type(gridflow_catalogue_item), allocatable :: items(:)
    integer :: item
    do item = 1, 3
      call plans(item)%create(1, 3)
      call plans(item)%set(1, GRIDFLOW_FIELD_DEMAND, [2.0_r8, 3.0_r8, 4.0_r8])
      call plans(item)%set(1, GRIDFLOW_FIELD_SETUP_COST, 6.0_r8)
    end do
    call plans(2)%set(1, GRIDFLOW_FIELD_MINIMUM_ORDER, 3.0_r8)
    call plans(3)%set(1, GRIDFLOW_FIELD_LEAD_TIME, 1.0_r8)
    call solver%solve_catalogue(plans, items)
    call expect(all(items%ended_by == methods))
    do item = 1, 3
      call solver%solve(plans(item), planned)
      call expect(planned%ended_by == methods(item))
      call plans(item)%free()
    end do
  end subroutine

  subroutine a_refused_solve_has_no_method()
    type(gridflow_solver) :: never_created
    type(gridflow_plan_solution) :: planned
    call never_created%solve(plan, planned, error=error)
    call expect(error%code == GRIDFLOW_ERROR_NULL .and. planned%ended_by == GRIDFLOW_ENDED_BY_NO_SEARCH)
  end subroutine
end module

program run_ended_by
  use ended_by
  implicit none
  call run('the shape of a grid decides the method', the_shape_of_a_grid_decides_the_method)
  call run('a plan has the same method alone and in a catalogue', a_plan_has_the_same_method_alone_and_in_a_catalogue)
  call run('a refused solve has no method', a_refused_solve_has_no_method)
  if (failures > 0) error stop 1
end program
