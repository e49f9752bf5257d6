! ---- Reading a network back ----

integer function network_periods(network)
  class(gridflow_network), intent(in) :: network
  network_periods = int(gridflow_network_periods(network%handle))
end function

integer function network_items(network)
  class(gridflow_network), intent(in) :: network
  network_items = int(gridflow_network_items(network%handle))
end function

integer function network_resources(network)
  class(gridflow_network), intent(in) :: network
  network_resources = int(gridflow_network_resources(network%handle))
end function

!> Counts the rows of all items: each has its own, and one for each further supplier.
integer function network_rows(network)
  class(gridflow_network), intent(in) :: network
  network_rows = int(gridflow_network_rows(network%handle))
end function

!> Finds where an item's rows lie among those of all items.
subroutine find_rows(network, item, first, last)
  type(gridflow_network), intent(in) :: network
  integer, intent(in) :: item
  integer, intent(out) :: first, last

  first = int(gridflow_network_first_row(network%handle, from_0(item))) + 1
  last = network%rows()
  if (item < network%items()) last = int(gridflow_network_first_row(network%handle, from_0(item + 1)))
end subroutine

logical function network_best_effort(network)
  class(gridflow_network), intent(in) :: network
  network_best_effort = gridflow_network_best_effort(network%handle) /= 0
end function

integer function network_lookahead(network)
  class(gridflow_network), intent(in) :: network
  network_lookahead = int(gridflow_network_lookahead(network%handle))
end function

!> Gives a copy of an item's plan, with the network's lookahead and best effort. The copy needs its own `free`.
type(gridflow_plan) function copy_item(network, item, error) result(plan)
  class(gridflow_network), intent(in) :: network
  integer, intent(in) :: item
  type(gridflow_error), intent(out), optional :: error
  call check(gridflow_network_copy_item(network%handle, from_0(item), plan%handle), error)
end function

subroutine get_resource(network, resource, field, values, error)
  class(gridflow_network), intent(in) :: network
  integer, intent(in) :: resource
  integer(i4), intent(in) :: field
  real(r8), allocatable, intent(out) :: values(:)
  type(gridflow_error), intent(out), optional :: error
  allocate (values(network%periods()), source=0.0_r8)
  call check(gridflow_network_get_resource(network%handle, from_0(resource), field, values, size(values, kind=i8)), &
             error)
end subroutine

subroutine get_usages(network, item, components, quantities, row, error)
  class(gridflow_network), intent(in) :: network
  integer, intent(in) :: item
  integer, allocatable, intent(out) :: components(:)
  real(r8), allocatable, intent(out) :: quantities(:)
  integer, intent(in), optional :: row
  type(gridflow_error), intent(out), optional :: error
  integer(i8), allocatable :: numbers(:)
  integer(i8) :: count

  count = gridflow_network_usage_count(network%handle, from_0(item), item_row(row))
  ! A spare value gives an empty list an address.
  allocate (numbers(count + 1), source=0_i8)
  allocate (quantities(count + 1), source=0.0_r8)
  call check(gridflow_network_get_usages(network%handle, from_0(item), item_row(row), numbers, quantities, count), &
             error)
  components = int(numbers(:count)) + 1
  quantities = quantities(:count)
end subroutine

subroutine get_loads(network, item, resources, setups, units, row, error)
  class(gridflow_network), intent(in) :: network
  integer, intent(in) :: item
  integer, allocatable, intent(out) :: resources(:)
  real(r8), allocatable, intent(out) :: setups(:), units(:)
  integer, intent(in), optional :: row
  type(gridflow_error), intent(out), optional :: error
  integer(i8), allocatable :: numbers(:)
  integer(i8) :: count

  count = gridflow_network_load_count(network%handle, from_0(item), item_row(row))
  ! A spare value gives an empty list an address.
  allocate (numbers(count + 1), source=0_i8)
  allocate (setups(count + 1), units(count + 1), source=0.0_r8)
  call check(gridflow_network_get_loads(network%handle, from_0(item), item_row(row), numbers, setups, units, count), &
             error)
  resources = int(numbers(:count)) + 1
  setups = setups(:count)
  units = units(:count)
end subroutine

!> Gives the number of each item's part, or zeros on failure. Parts share no usage and no resource.
subroutine get_parts(network, parts, error)
  class(gridflow_network), intent(in) :: network
  integer, allocatable, intent(out) :: parts(:)
  type(gridflow_error), intent(out), optional :: error
  integer(i8), allocatable :: numbers(:)
  integer(i8) :: count

  count = network%items()
  ! A spare value gives an empty list an address.
  allocate (numbers(count + 1), source=from_0(0))
  call check(gridflow_network_parts(network%handle, numbers, count), error)
  parts = int(numbers(:count)) + 1
end subroutine
