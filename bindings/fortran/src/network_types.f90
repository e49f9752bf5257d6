! ---- The results of networks ----

!> An item's orders in a network, and what they lead to.
type, public :: gridflow_network_item
  real(r8), allocatable :: orders(:, :) !< The orders are indexed (row, period), and row 1 is the item's own.
  real(r8), allocatable :: stock(:)
  real(r8) :: costs(0:GRIDFLOW_COST_COUNT - 1) = 0 !< These are indexed by GRIDFLOW_COST_, and leave out the resources.
  type(gridflow_exception), allocatable :: exceptions(:) !< The `stage` of each is the item's number.
end type

!> What the orders of a network ask of a resource, and what that costs, in each period.
type, public :: gridflow_network_resource
  real(r8), allocatable :: load(:), overtime(:), setup_cost(:), vehicle_cost(:), overtime_cost(:)
  real(r8), allocatable :: price(:) !< A price estimates what one more unit of capacity would save.
end type

!> Items that share nothing with the rest of their network, and how their own solve ended.
type, public :: gridflow_network_part
  integer, allocatable :: items(:)
  integer(i4) :: status = GRIDFLOW_UNSOLVED
  real(r8) :: cost = 0, bound = 0 !< These cover the further periods of a lookahead too.
end type

!> Where a network cannot be met. The item or the resource is 0 if the conflict has none.
type, public :: gridflow_network_conflict
  integer :: item, resource, period
  integer(i4) :: rule
  real(r8) :: shortfall
end type

!> `items`, `resources` and `parts` are allocated only where the solve has orders.
type, public, extends(gridflow_outcome) :: gridflow_network_solution
  type(gridflow_network_item), allocatable :: items(:)
  type(gridflow_network_resource), allocatable :: resources(:)
  type(gridflow_network_part), allocatable :: parts(:)
  type(gridflow_network_conflict), allocatable :: conflict
  logical :: start_ignored = .false.
  integer(i4) :: ended_by = GRIDFLOW_ENDED_BY_NO_SEARCH
end type

!> What a caller's own orders for a network lead to. The arrays are allocated only where the orders are legal.
type, public :: gridflow_priced_network
  real(r8) :: cost = huge(0.0_r8)
  type(gridflow_network_item), allocatable :: items(:)
  type(gridflow_network_resource), allocatable :: resources(:)
end type
