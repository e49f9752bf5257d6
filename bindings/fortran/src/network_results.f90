! ---- What a solver tells of a network that it solved or priced ----
! `which` is GRIDFLOW_ORDERS_SOLVED or GRIDFLOW_ORDERS_PRICED.

!> `orders` and `stock` are indexed (period, row), as the library has them.
subroutine read_items(solver, network, which, orders, stock, items)
  class(gridflow_solver), intent(inout) :: solver
  type(gridflow_network), intent(in) :: network
  integer(i4), intent(in) :: which
  real(r8), intent(in) :: orders(:, :), stock(:, :)
  type(gridflow_network_item), allocatable, intent(out) :: items(:)
  type(gridflow_exception), allocatable :: exceptions(:)
  integer, allocatable :: missed(:)
  integer :: item, first, last, taken

  allocate (items(network%items()))
  call read_exceptions(solver, which, exceptions)
  call tally([exceptions%stage], size(items), missed)
  taken = 0
  do item = 1, size(items)
    associate (found => items(item))
      call find_rows(network, item, first, last)
      found%orders = transpose(orders(:, first:last))
      found%stock = stock(:, first)
      call check(gridflow_solver_item_costs(solver%handle, which, from_0(item), found%costs, &
                                            size(found%costs, kind=i8)))
      ! The library lists the exceptions item by item.
      found%exceptions = exceptions(taken + 1:taken + missed(item))
      taken = taken + missed(item)
    end associate
  end do
end subroutine

!> Counts how often each number from 1 to `highest` occurs.
pure subroutine tally(numbers, highest, counts)
  integer, intent(in) :: numbers(:), highest
  integer, allocatable, intent(out) :: counts(:)
  integer :: k

  allocate (counts(highest), source=0)
  do k = 1, size(numbers)
    counts(numbers(k)) = counts(numbers(k)) + 1
  end do
end subroutine

subroutine read_resources(solver, network, which, resources)
  class(gridflow_solver), intent(in) :: solver
  type(gridflow_network), intent(in) :: network
  integer(i4), intent(in) :: which
  type(gridflow_network_resource), allocatable, intent(out) :: resources(:)
  integer :: resource

  allocate (resources(network%resources()))
  do resource = 1, size(resources)
    call read_use(GRIDFLOW_USE_LOAD, resources(resource)%load)
    call read_use(GRIDFLOW_USE_OVERTIME, resources(resource)%overtime)
    call read_use(GRIDFLOW_USE_SETUP_COST, resources(resource)%setup_cost)
    call read_use(GRIDFLOW_USE_VEHICLE_COST, resources(resource)%vehicle_cost)
    call read_use(GRIDFLOW_USE_OVERTIME_COST, resources(resource)%overtime_cost)
    call read_use(GRIDFLOW_USE_PRICE, resources(resource)%price)
  end do

contains

  subroutine read_use(figure, values)
    integer(i4), intent(in) :: figure
    real(r8), allocatable, intent(out) :: values(:)
    allocate (values(network%periods()), source=0.0_r8)
    call check(gridflow_solver_resource_use(solver%handle, which, from_0(resource), figure, values, &
                                            size(values, kind=i8)))
  end subroutine
end subroutine

!> `part_of` is the number of each item's part.
subroutine read_parts(solver, part_of, parts)
  class(gridflow_solver), intent(in) :: solver
  integer, intent(in) :: part_of(:)
  type(gridflow_network_part), allocatable, intent(out) :: parts(:)
  integer, allocatable :: unplaced(:)
  integer :: part, item

  allocate (parts(max(0, maxval(part_of))))
  call tally(part_of, size(parts), unplaced)
  do part = 1, size(parts)
    allocate (parts(part)%items(unplaced(part)))
  end do
  do item = size(part_of), 1, -1
    part = part_of(item)
    parts(part)%items(unplaced(part)) = item
    unplaced(part) = unplaced(part) - 1
  end do

  do part = 1, size(parts)
    associate (found => parts(part))
      call check(gridflow_solver_part_result(solver%handle, from_0(found%items(1)), found%status, found%cost, &
                                             found%bound))
    end associate
  end do
end subroutine

subroutine read_network_conflict(solver, conflict)
  class(gridflow_solver), intent(in) :: solver
  type(gridflow_network_conflict), allocatable, intent(out) :: conflict
  type(gridflow_conflict), allocatable :: found
  integer :: resource

  call read_conflict(solver, found)
  if (.not. allocated(found)) return
  resource = int(gridflow_solver_conflict_resource(solver%handle)) + 1
  conflict = gridflow_network_conflict(found%stage, resource, found%period, found%rule, found%shortfall)
end subroutine
