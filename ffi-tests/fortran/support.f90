! What the tests of the Fortran module share. Expected values are worked out by hand from the header's rules.
module support
  use, intrinsic :: iso_c_binding
  use gridflow
  implicit none
  integer, parameter :: i8 = c_int64_t, r8 = c_double
  type(gridflow_arc), parameter :: last_order = gridflow_arc(GRIDFLOW_DOWN, 1, 3)
  type(gridflow_grid) :: grid
  type(gridflow_plan) :: plan
  type(gridflow_solver) :: solver
  type(gridflow_error) :: error
  integer :: failures = 0, checks, reports

contains

  !> Each test starts with a grid of 2 x 3, and a plan of 2 stages and 3 periods, that have the same demand.
  subroutine run(name, test)
    character(*), intent(in) :: name
    interface
      subroutine test()
      end subroutine
    end interface
    integer :: before
    before = failures
    checks = 0
    reports = 0
    call solver%create()
    call grid%create(2, 3)
    call grid%set_supplies(reshape([integer(i8) :: 9, -2, 0, -3, 0, -4], [2, 3]))
    call plan%create(2, 3)
    call plan%set(2, GRIDFLOW_FIELD_DEMAND, [2.0_r8, 3.0_r8, 4.0_r8])
    call plan%set(1, GRIDFLOW_FIELD_SETUP_COST, 6.0_r8)
    call plan%set(2, GRIDFLOW_FIELD_HOLDING_COST, 2.0_r8)
    call test()
    print '(2a)', merge('ok   ', 'FAIL ', failures == before), name
    call plan%free()
    call grid%free()
    call solver%free()
  end subroutine

  subroutine expect(holds)
    logical, intent(in) :: holds
    checks = checks + 1
    if (holds) return
    failures = failures + 1
    print '(a, i0, a)', 'check ', checks, ' of the next test does not hold'
  end subroutine

  subroutine expect_error(code, part)
    integer(c_int32_t), intent(in) :: code
    character(*), intent(in) :: part
    call expect(error%code == code)
    if (error%code == code) call expect(index(error%message, part) > 0)
  end subroutine

  elemental logical function near(found, expected)
    real(r8), intent(in) :: found
    integer, intent(in) :: expected
    near = abs(found - expected) < 1e-7_r8
  end function

  !> The best orders are 5, 0 and 4, at 6 + 3 + 6. A wrong row or column would give another cost.
  real(r8) function setup_and_holding(arc, flow) result(cost)
    type(gridflow_arc), intent(in) :: arc
    integer(i8), intent(in) :: flow
    real(r8), parameter :: setups(1, 3) = reshape([6, 9, 6], [1, 3])
    cost = real((arc%row - 1) * flow, r8)
    if (arc%kind == GRIDFLOW_DOWN .and. flow > 0) cost = setups(arc%row, arc%column)
  end function

  !> Its first flow is not proved optimal, so the progress callback runs.
  subroutine make_the_plan_hard()
    integer :: stage, period
    call plan%create(3, 16)
    do stage = 1, 3
      call plan%set(stage, GRIDFLOW_FIELD_DEMAND, [(real(mod(37 * period**2 + stage, 83), r8), period=1, 16)])
      call plan%set(stage, GRIDFLOW_FIELD_CAPACITY, [(real(300 + mod(53 * period * stage, 97), r8), period=1, 16)])
      call plan%set(stage, GRIDFLOW_FIELD_SETUP_COST, 500.0_r8)
    end do
  end subroutine
end module
