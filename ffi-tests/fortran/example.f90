! Wagner and Whitin's example of 1958, as a grid with a function for its costs, and then as a plan.
module wagner_whitin
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use gridflow
  implicit none
  real(real64), parameter :: demand(12) = [69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56]
  real(real64), parameter :: setups(12) = [85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114]
contains
  real(real64) function cost(arc, flow)
    type(gridflow_arc), intent(in) :: arc
    integer(int64), intent(in) :: flow
    cost = 0
    if (arc%kind == GRIDFLOW_DOWN .and. flow > 0) cost = setups(arc%column)
    if (arc%kind == GRIDFLOW_FORWARD .and. arc%row == 2) cost = real(flow, real64)
  end function
end module

program example
  use wagner_whitin
  implicit none
  type(gridflow_solver) :: solver
  type(gridflow_grid) :: grid
  type(gridflow_solution) :: best
  type(gridflow_plan) :: plan
  type(gridflow_plan_solution) :: packs, late
  integer(int64) :: supplies(2, 12) = 0 ! row 1 is the supplier, and row 2 the stock
  integer :: express, k

  supplies(1, 1) = 630
  supplies(2, :) = -nint(demand, int64)
  call solver%create()
  call grid%create(2, 12)
  call grid%set_supplies(supplies)
  call solver%solve(grid, best, cost)
  print '(2a, i0)', gridflow_text(gridflow_status_name(best%status)), ', cost ', nint(best%objective)
  print '(a, i0)', 'first order ', best%flow(1, 1, GRIDFLOW_DOWN)

  call plan%create(1, 12)
  call plan%set(1, GRIDFLOW_FIELD_DEMAND, demand)
  call plan%set(1, GRIDFLOW_FIELD_SETUP_COST, setups)
  call plan%set(1, GRIDFLOW_FIELD_ORDER_MULTIPLE, 25.0_real64)
  call solver%solve(plan, packs)
  print '(a, *(1x, i0))', 'in packs of 25:', nint(packs%orders(1, :))

  call plan%set(1, GRIDFLOW_FIELD_LEAD_TIME, 3.0_real64)
  call plan%add_supplier(express) ! faster and dearer, but still too late for the first month
  call plan%set(express, GRIDFLOW_FIELD_LEAD_TIME, 1.0_real64)
  call plan%set(express, GRIDFLOW_FIELD_UNIT_COST, 5.0_real64)
  call plan%set_best_effort(.true.)
  call solver%solve(plan, late)
  print '(a)', (late%exceptions(k)%sentence, k=1, size(late%exceptions))

  call plan%free()
  call grid%free()
  call solver%free()
end program
