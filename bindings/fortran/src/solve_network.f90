! ---- Solving and pricing networks ----

recursive subroutine solve_network(solver, network, solution, progress, error)
  class(gridflow_solver), intent(inout) :: solver
  type(gridflow_network), intent(in) :: network
  type(gridflow_network_solution), intent(out) :: solution
  procedure(gridflow_progress_function), optional :: progress
  type(gridflow_error), intent(out), optional :: error
  type(callbacks), target :: given
  real(r8), allocatable :: orders(:, :), stock(:, :)
  integer, allocatable :: part_of(:)
  integer(i4) :: code

  call allocate_buffer(network, orders)
  call allocate_buffer(network, stock)
  code = begin_solve(solver, given, progress)
  if (code == GRIDFLOW_OK) code = gridflow_network_solve(solver%handle, network%handle, orders, stock, cells(network))
  call end_solve(solver, given, code, solution%gridflow_outcome, error)
  if (code /= GRIDFLOW_OK) return

  solution%start_ignored = was_start_ignored(solver)
  solution%ended_by = read_ended_by(solver)
  call read_network_conflict(solver, solution%conflict)
  if (.not. solution%has_flow) return

  call read_items(solver, network, GRIDFLOW_ORDERS_SOLVED, orders, stock, solution%items)
  call read_resources(solver, network, GRIDFLOW_ORDERS_SOLVED, solution%resources)
  call network%get_parts(part_of, error)
  if (all(part_of > 0)) call read_parts(solver, part_of, solution%parts)
end subroutine

!> `orders` is indexed (row, period), and has the rows of all items.
subroutine price_network_orders(solver, network, orders, priced, error)
  class(gridflow_solver), intent(inout) :: solver
  type(gridflow_network), intent(in) :: network
  real(r8), intent(in) :: orders(:, :)
  type(gridflow_priced_network), intent(out) :: priced
  type(gridflow_error), intent(out), optional :: error
  real(r8), allocatable :: by_rows(:, :), stock(:, :)
  real(r8) :: cost
  integer(i4) :: code

  if (is_misshapen(shape(orders), [network%rows(), network%periods()], error)) return
  call allocate_buffer(network, by_rows)
  call allocate_buffer(network, stock)
  by_rows(:, :network%rows()) = transpose(orders)
  code = gridflow_network_price(solver%handle, network%handle, by_rows, stock, cells(network), cost)
  call check(code, error, solver)
  if (code /= GRIDFLOW_OK) return

  priced%cost = cost
  call read_items(solver, network, GRIDFLOW_ORDERS_PRICED, by_rows, stock, priced%items)
  call read_resources(solver, network, GRIDFLOW_ORDERS_PRICED, priced%resources)
end subroutine

!> Only each item's `orders` are read.
subroutine price_network_items(solver, network, items, priced, error)
  class(gridflow_solver), intent(inout) :: solver
  type(gridflow_network), intent(in) :: network
  type(gridflow_network_item), intent(in) :: items(:)
  type(gridflow_priced_network), intent(out) :: priced
  type(gridflow_error), intent(out), optional :: error
  real(r8), allocatable :: orders(:, :)

  call stack_orders(network, items, orders, error)
  if (allocated(orders)) call price_network_orders(solver, network, orders, priced, error)
end subroutine

!> Stacks the items' orders into one array (row, period), which stays unallocated on failure.
subroutine stack_orders(network, items, orders, error)
  type(gridflow_network), intent(in) :: network
  type(gridflow_network_item), intent(in) :: items(:)
  real(r8), allocatable, intent(out) :: orders(:, :)
  type(gridflow_error), intent(out), optional :: error
  real(r8), allocatable :: stacked(:, :)
  character(40) :: name
  integer :: item, first, last, given(2)

  if (is_misshapen(shape(items), [network%items()], error, 'the array of items')) return
  allocate (stacked(network%rows(), network%periods()))
  do item = 1, size(items)
    call find_rows(network, item, first, last)
    given = 0
    if (allocated(items(item)%orders)) given = shape(items(item)%orders)
    write (name, '(a, i0, a)') 'items(', item, ')%orders'
    if (is_misshapen(given, shape(stacked(first:last, :)), error, trim(name))) return
    stacked(first:last, :) = items(item)%orders
  end do
  call move_alloc(stacked, orders)
end subroutine

!> The buffer is indexed (period, row). A spare row gives it an address where the network has no items.
subroutine allocate_buffer(network, buffer)
  type(gridflow_network), intent(in) :: network
  real(r8), allocatable, intent(out) :: buffer(:, :)
  allocate (buffer(network%periods(), network%rows() + 1), source=0.0_r8)
end subroutine

integer(i8) function cells(network)
  type(gridflow_network), intent(in) :: network
  cells = gridflow_network_rows(network%handle) * gridflow_network_periods(network%handle)
end function
