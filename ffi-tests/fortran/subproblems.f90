! The cutoff, starts, fixed setups and copies, against the built library.
module subproblems
  use, intrinsic :: ieee_arithmetic, only: ieee_positive_inf, ieee_value
  use support
  implicit none

contains

  subroutine only_an_optimum_below_the_cutoff_is_found()
    type(gridflow_solution) :: best
    type(gridflow_plan_solution) :: planned
    type(gridflow_catalogue_item), allocatable :: items(:)
    integer :: cutoff
    do cutoff = 14, 15
      call solver%set_cutoff(real(cutoff, r8))
      call solver%solve(grid, best, setup_and_holding)
      call expect(best%status == GRIDFLOW_CUTOFF .and. best%bound >= cutoff .and. .not. allocated(best%flow))
      call solver%solve(plan, planned)
      call expect(planned%status == GRIDFLOW_CUTOFF .and. .not. allocated(planned%orders))
      call solver%solve_catalogue([plan], items)
      call expect(items(1)%status == GRIDFLOW_CUTOFF .and. .not. allocated(items(1)%orders))
    end do
    call expect(gridflow_text(gridflow_status_name(best%status)) == 'cutoff')
    call solver%set_cutoff(ieee_value(0.0_r8, ieee_positive_inf))
    call solver%solve(plan, planned)
    call solver%set_cutoff(15.5_r8)
    call solver%solve(grid, best, setup_and_holding)
    call expect(near(best%objective, 15) .and. near(planned%objective, 15))
  end subroutine

  subroutine a_stopped_solve_of_a_grid_has_its_start()
    type(gridflow_solution) :: best
    integer(i8) :: lot_for_lot(2, 3, 0:1)
    call solver%solve(grid, best, setup_and_holding)
    call solver%set_time_limit(0.0_r8)
    call solver%set_start(grid, best)
    call solver%solve(grid, best, setup_and_holding)
    call expect(near(best%objective, 15) .and. .not. best%start_ignored)

    ! The start has only two kinds, and the grid now has three.
    call grid%set_bounds(gridflow_arc(GRIDFLOW_BACKWARD, 2, 1), 0_i8, 5_i8)
    lot_for_lot = 0
    lot_for_lot(1, :, GRIDFLOW_FORWARD) = [7, 4, 0]
    lot_for_lot(1, :, GRIDFLOW_DOWN) = [2, 3, 4]
    call solver%set_start(grid, lot_for_lot)
    call solver%solve(grid, best, setup_and_holding)
    call expect(best%objective <= 6 + 9 + 6 .and. .not. best%start_ignored)
  end subroutine

  subroutine a_stopped_solve_of_a_plan_has_its_start()
    type(gridflow_plan_solution) :: best, started
    call make_the_plan_hard()
    call solver%solve(plan, best)
    call solver%set_time_limit(0.0_r8)
    call solver%set_start(plan, best)
    call solver%solve(plan, started)
    call expect(near(started%objective - best%objective, 0) .and. .not. started%start_ignored)
    call solver%solve(plan, started)
    call expect(started%objective > best%objective)
    call solver%set_start(plan, best%orders)
    call solver%solve(plan, started)
    call expect(near(started%objective - best%objective, 0))
  end subroutine

  subroutine set_starts_that_break_the_rules()
    call solver%set_start(grid, reshape([1_i8], [2, 3, 2], pad=[1_i8]))
    call solver%set_start(plan, reshape([1.0_r8], [2, 3], pad=[1.0_r8]))
  end subroutine

  subroutine expect_starts_ignored(expected)
    logical, intent(in) :: expected
    type(gridflow_solution) :: best
    type(gridflow_plan_solution) :: planned
    call solver%solve(grid, best, setup_and_holding)
    call expect(near(best%objective, 15) .and. (best%start_ignored .eqv. expected))
    call solver%solve(plan, planned)
    call expect(near(planned%objective, 15) .and. (planned%start_ignored .eqv. expected))
  end subroutine

  subroutine a_start_that_breaks_a_rule_is_ignored_once()
    call set_starts_that_break_the_rules()
    call expect_starts_ignored(.true.)
    call expect_starts_ignored(.false.)
  end subroutine

  subroutine a_start_can_be_withdrawn()
    type(gridflow_solution) :: no_flow
    type(gridflow_plan_solution) :: no_orders
    call set_starts_that_break_the_rules()
    call solver%clear_start()
    call expect_starts_ignored(.false.)
    call set_starts_that_break_the_rules()
    call solver%set_start(grid, no_flow)
    call solver%set_start(plan, no_orders)
    call expect_starts_ignored(.false.)
  end subroutine

  subroutine a_start_of_another_shape_is_refused()
    type(gridflow_catalogue_item) :: items(2)
    call solver%set_start(grid, reshape([0_i8], [3, 2, 2], pad=[0_i8]), error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'the start has an extent of 3, but 2')
    call solver%set_start(grid, reshape([0_i8], [2, 3, 7], pad=[0_i8]), error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'extent of 7, but 6')
    allocate (items(2)%orders(3, 2), source=0.0_r8)
    call solver%set_start(plan, items(2)%orders, error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'the start has an extent of 3, but 2')
    call solver%set_start([plan], items, error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'the array of starts')
    call solver%set_start([plan, plan], items, error)
    call expect_error(GRIDFLOW_ERROR_LENGTH, 'the start of plans(2)')
    call expect_starts_ignored(.false.)
  end subroutine

  subroutine each_plan_of_a_catalogue_has_its_own_start()
    type(gridflow_plan) :: small
    type(gridflow_catalogue_item), allocatable :: best(:), started(:)
    small = plan%copy()
    call make_the_plan_hard()
    call solver%solve_catalogue([small, plan, small], best)
    deallocate (best(1)%orders)
    call solver%set_time_limit(0.0_r8)
    call solver%set_start([small, plan, small], best)
    call solver%solve_catalogue([small, plan, small], started)
    call expect(all(started%start_ignored .eqv. [.true., .false., .false.]))
    call expect(near(started(2)%objective - best(2)%objective, 0) .and. near(started(3)%objective, 15))
    call solver%solve_catalogue([small, plan, small], started)
    call expect(started(2)%objective > best(2)%objective)
    call small%free()
  end subroutine

  subroutine a_copy_is_independent_and_outlives_its_original()
    type(gridflow_grid) :: branch
    type(gridflow_plan) :: variant
    type(gridflow_solution) :: best
    type(gridflow_plan_solution) :: planned
    branch = grid%copy()
    variant = plan%copy()
    call branch%set_bounds(last_order, 0_i8, 0_i8)
    call variant%set(1, GRIDFLOW_FIELD_CAPACITY, [9.0_r8, 9.0_r8, 0.0_r8])
    call expect_starts_ignored(.false.) ! the originals still cost 15
    call grid%free()
    call plan%free()
    call solver%solve(branch, best, setup_and_holding)
    call solver%solve(variant, planned)
    call expect(near(best%objective, 6 + 7 + 4) .and. all(near(planned%orders(1, :), [2, 7, 0])))
    call branch%free()
    call variant%free()
    branch = grid%copy(error)
    call expect(error%code == GRIDFLOW_ERROR_NULL .and. .not. c_associated(branch%handle))
  end subroutine

  subroutine a_fixed_setup_counts_in_the_objective_and_the_cutoff()
    type(gridflow_arc), parameter :: second_order = gridflow_arc(GRIDFLOW_DOWN, 1, 2)
    type(gridflow_solution) :: best
    integer(c_int32_t) :: fixing
    call grid%set_setup_fixing(second_order, GRIDFLOW_SETUP_OPEN)
    call grid%set_linear_cost(second_order, 2.0_r8, 5.0_r8)
    call grid%get_setup_fixing(second_order, fixing)
    call solver%solve(grid, best, setup_and_holding)
    call expect(fixing == GRIDFLOW_SETUP_OPEN .and. near(best%objective, 15 + 2))
    call expect(all(best%flow(1, :, GRIDFLOW_DOWN) == [5, 0, 4]))

    call solver%set_cutoff(17.0_r8)
    call solver%solve(grid, best, setup_and_holding)
    call expect(best%status == GRIDFLOW_CUTOFF)
    call grid%set_setup_fixing(second_order, GRIDFLOW_SETUP_CLOSED)
    call solver%solve(grid, best, setup_and_holding)
    call expect(near(best%objective, 15))
    call grid%set_setup_fixing(second_order, 3_c_int32_t, error)
    call expect_error(GRIDFLOW_ERROR_VALUE, 'the fixing is 3')
  end subroutine
end module

program run_subproblems
  use subproblems
  implicit none
  call run('only an optimum below the cutoff is found', only_an_optimum_below_the_cutoff_is_found)
  call run('a stopped solve of a grid has its start', a_stopped_solve_of_a_grid_has_its_start)
  call run('a stopped solve of a plan has its start', a_stopped_solve_of_a_plan_has_its_start)
  call run('a start that breaks a rule is ignored once', a_start_that_breaks_a_rule_is_ignored_once)
  call run('a start can be withdrawn', a_start_can_be_withdrawn)
  call run('a start of another shape is refused', a_start_of_another_shape_is_refused)
  call run('each plan of a catalogue has its own start', each_plan_of_a_catalogue_has_its_own_start)
  call run('a copy is independent and outlives its original', a_copy_is_independent_and_outlives_its_original)
  call run('a fixed setup counts in the objective and the cutoff', a_fixed_setup_counts_in_the_objective_and_the_cutoff)
  if (failures > 0) error stop 1
end program
