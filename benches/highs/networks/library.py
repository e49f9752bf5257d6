"""An instance as a network of gridflow's, through the calls of the C interface."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from ctypes import Array, byref, c_double

from gridflow import Solver
from gridflow._library import F64, HANDLE, I64, constants, lib
from gridflow._library.errors import check

from .instances import PERIODS, Instance, Item, Resource


class Network:
    def __init__(self, pointer: HANDLE) -> None:
        self._pointer = pointer

    def solve(self, time_limit: float) -> tuple[float, float]:
        """Returns the cost, which is infinite if there are no orders, and the bound."""
        solver = Solver(time_limit=time_limit)
        orders = self._buffer()
        check(lib.gridflow_network_solve(solver._pointer, self._pointer, orders, self._buffer(), len(orders)), "solve")
        return lib.gridflow_solver_objective(solver._pointer), lib.gridflow_solver_bound(solver._pointer)

    def price(self, orders: Sequence[float]) -> float:
        """Returns the cost of orders, or raises a ValueError that names the rule that they break."""
        solver = Solver()
        cost = F64()
        stock = self._buffer()
        if lib.gridflow_network_price(solver._pointer, self._pointer, _array(orders), stock, len(orders), byref(cost)):
            raise ValueError(lib.gridflow_solver_error(solver._pointer).decode())
        return cost.value

    def state(self, instance: Instance) -> None:
        for item in instance.items:
            self._add_item(item)
        for number, item in enumerate(instance.items):
            for component, quantity in item.usages.items():
                check(lib.gridflow_network_set_usage(self._pointer, number, 0, component, quantity), "a usage")
        for resource in instance.resources:
            self._add_resource(resource)

    def _add_item(self, item: Item) -> None:
        fields = {
            constants.GRIDFLOW_FIELD_DEMAND: item.demand,
            constants.GRIDFLOW_FIELD_HOLDING_COST: [item.holding_cost],
            constants.GRIDFLOW_FIELD_SETUP_COST: [item.setup_cost],
        }
        plan = HANDLE()
        check(lib.gridflow_plan_new(1, PERIODS, byref(plan)), "a plan")
        try:
            for field, values in fields.items():
                check(lib.gridflow_plan_set(plan, 0, field, _array(values), len(values)), "an item's field")
            check(lib.gridflow_network_add_item(self._pointer, plan, byref(I64())), "an item")
        finally:
            lib.gridflow_plan_free(plan)

    def _add_resource(self, resource: Resource) -> None:
        fields = {
            constants.GRIDFLOW_FIELD_CAPACITY: resource.capacity,
            constants.GRIDFLOW_FIELD_OVERTIME_COST: resource.overtime_cost,
            constants.GRIDFLOW_FIELD_MINIMUM_ORDER: resource.minimum_order,
            constants.GRIDFLOW_FIELD_SETUP_COST: resource.setup_cost,
            constants.GRIDFLOW_FIELD_VEHICLE_SIZE: resource.vehicle_size,
            constants.GRIDFLOW_FIELD_VEHICLE_COST: resource.vehicle_cost,
        }
        number = I64()
        check(lib.gridflow_network_add_resource(self._pointer, byref(number)), "a resource")
        for field, value in fields.items():
            check(lib.gridflow_network_set_resource(self._pointer, number, field, _array([value]), 1), "its field")
        for item, load in resource.loads.items():
            check(lib.gridflow_network_set_load(self._pointer, item, 0, number, load.setup, load.unit), "a load")

    def _buffer(self) -> "Array[c_double]":
        return _array([0] * (lib.gridflow_network_rows(self._pointer) * PERIODS))


@contextmanager
def network_of(instance: Instance) -> Iterator[Network]:
    pointer = HANDLE()
    check(lib.gridflow_network_new(PERIODS, byref(pointer)), "a network")
    try:
        network = Network(pointer)
        network.state(instance)
        yield network
    finally:
        lib.gridflow_network_free(pointer)


def _array(values: Sequence[float]) -> "Array[c_double]":
    return (c_double * len(values))(*values)
