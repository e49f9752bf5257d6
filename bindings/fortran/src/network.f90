! ---- Networks ----
! A call that is given no row takes the item's own, which is row 1.

subroutine create_network(network, periods, error)
  class(gridflow_network), intent(inout) :: network
  integer, intent(in) :: periods
  type(gridflow_error), intent(out), optional :: error
  call network%free()
  call check(gridflow_network_new(int(periods, i8), network%handle), error)
end subroutine

!> Gives an independent network, which needs its own `free`.
type(gridflow_network) function copy_network(network, error) result(copy)
  class(gridflow_network), intent(in) :: network
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_network_copy(network%handle, copy%handle), error)
end function

impure elemental subroutine free_network(network)
  class(gridflow_network), intent(inout) :: network
  call gridflow_network_free(network%handle)
  network%handle = c_null_ptr
end subroutine

!> Copies a plan of one stage, with its suppliers. The number of the new item is 0 on failure.
subroutine add_item(network, plan, item, error)
  class(gridflow_network), intent(inout) :: network
  type(gridflow_plan), intent(in) :: plan
  integer, intent(out) :: item
  type(gridflow_error), intent(out), optional :: error
  integer(i8) :: added
  integer(i4) :: code

  code = gridflow_network_add_item(network%handle, plan%handle, added)
  call check(code, error, network)
  item = 0
  if (code == GRIDFLOW_OK) item = int(added) + 1
end subroutine

!> Makes each unit ordered of an item take this quantity of a component.
subroutine set_usage(network, item, component, quantity, row, error)
  class(gridflow_network), intent(inout) :: network
  integer, intent(in) :: item, component
  real(r8), intent(in) :: quantity
  integer, intent(in), optional :: row
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_network_set_usage(network%handle, from_0(item), item_row(row), from_0(component), quantity), &
             error, network)
end subroutine

!> Adds a resource with no cost and no limit. Its number is 0 on failure.
subroutine add_resource(network, resource, error)
  class(gridflow_network), intent(inout) :: network
  integer, intent(out) :: resource
  type(gridflow_error), intent(out), optional :: error
  integer(i8) :: added
  integer(i4) :: code

  code = gridflow_network_add_resource(network%handle, added)
  call check(code, error, network)
  resource = 0
  if (code == GRIDFLOW_OK) resource = int(added) + 1
end subroutine

subroutine set_resource_values(network, resource, field, values, error)
  class(gridflow_network), intent(inout) :: network
  integer, intent(in) :: resource
  integer(i4), intent(in) :: field
  real(r8), intent(in) :: values(:)
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_network_set_resource(network%handle, from_0(resource), field, values, size(values, kind=i8)), &
             error, network)
end subroutine

subroutine set_resource_value(network, resource, field, value, error)
  class(gridflow_network), intent(inout) :: network
  integer, intent(in) :: resource
  integer(i4), intent(in) :: field
  real(r8), intent(in) :: value
  type(gridflow_error), intent(out), optional :: error
  call set_resource_values(network, resource, field, [value], error)
end subroutine

!> Makes an order of x > 0 of an item load a resource with setup + unit * x.
subroutine set_load(network, item, resource, setup, unit, row, error)
  class(gridflow_network), intent(inout) :: network
  integer, intent(in) :: item, resource
  real(r8), intent(in) :: setup, unit
  integer, intent(in), optional :: row
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_network_set_load(network%handle, from_0(item), item_row(row), from_0(resource), setup, unit), &
             error, network)
end subroutine

subroutine set_network_best_effort(network, on, error)
  class(gridflow_network), intent(inout) :: network
  logical, intent(in) :: on
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_network_set_best_effort(network%handle, merge(1_i4, 0_i4, on)), error, network)
end subroutine

!> Has the network solved as if business went on for this many further periods.
subroutine set_network_lookahead(network, periods, error)
  class(gridflow_network), intent(inout) :: network
  integer, intent(in) :: periods
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_network_set_lookahead(network%handle, int(periods, i8)), error, network)
end subroutine
