! A table takes four legs, and an order of legs costs 50. A machine of 9 hours makes the tables.
program network_example
  use, intrinsic :: iso_fortran_env, only: real64
  use gridflow
  implicit none
  type(gridflow_plan) :: tables, legs
  type(gridflow_network) :: network
  type(gridflow_solver) :: solver
  type(gridflow_network_solution) :: best
  integer :: table, leg, machine

  call tables%create(1, 3)
  call tables%set(1, GRIDFLOW_FIELD_DEMAND, [real(real64) :: 0, 2, 3])
  call legs%create(1, 3)
  call legs%set(1, GRIDFLOW_FIELD_SETUP_COST, 50.0_real64)

  call network%create(3)
  call network%add_item(tables, table)
  call network%add_item(legs, leg)
  call network%add_resource(machine)
  call network%set_usage(table, leg, 4.0_real64)
  call network%set_load(table, machine, setup=1.0_real64, unit=2.0_real64)
  call network%set_resource(machine, GRIDFLOW_FIELD_CAPACITY, 9.0_real64)

  call solver%create()
  call solver%solve(network, best)
  print '(a, i0)', 'cost ', nint(best%objective)
  print '(a, *(1x, i0))', 'tables:', nint(best%items(table)%orders(1, :))
  print '(a, *(1x, i0))', 'legs:', nint(best%items(leg)%orders(1, :))
  print '(a, *(1x, i0))', 'hours:', nint(best%resources(machine)%load)

  call solver%free()
  call network%free()
  call legs%free()
  call tables%free()
end program
