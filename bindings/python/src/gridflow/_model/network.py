"""Defines `Network`, which is many items that are planned together."""

import itertools
import sys
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, SupportsFloat

from .._input.arrays import doubles
from .._input.containers import Labels
from .._input.instants import instants
from .._input.labels import Axis
from .._input.numbers import real, whole
from .._library import F64, I64, lib
from .._library.copyable import Copyable
from .._library.enums import ErrorCode
from .._library.errors import Error, check
from .._library.handle import Handle, pointer_of
from . import messages
from .fields import FIELDS, INDEX, stated_axis
from .network_snapshot import (
    Load,
    NetworkItem,
    NetworkResource,
    NetworkSnapshot,
    Usage,
    horizon_of,
    name_text,
    with_names,
)
from .plan import Plan, as_switch, restored_plan, row_in
from .resource_fields import RESOURCE_FIELDS, ResourceFields, read_resource_fields
from .snapshot import PlanSnapshot
from .stages import Fields, Supplier

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack
else:
    # Python 3.10 has no name for typed keywords, so to a reader of the annotations they are `Any`.
    Unpack = {Fields: Any, ResourceFields: Any}


class Network(Copyable):
    """Items whose orders take each other's stock, or share resources such as a machine or a supplier's order.

    Give the number of `periods`, or their labels as `index`. With only a number, the labels are those of the first
    series that has any. `best_effort` and `lookahead` are as for a `Plan`, and hold for every item.

    An item or a resource is named by any hashable value, such as "Bolt" or ("Bolt", "North"). A network can be copied,
    and pickled for transport.
    """

    _free = lib.gridflow_network_free
    _copy = lib.gridflow_network_copy
    _message = lib.gridflow_network_error
    _settable = (*FIELDS, *RESOURCE_FIELDS)
    _remedy = "give fields to add_item, add_resource or set_resource"

    def __init__(
        self,
        periods: int | None = None,
        *,
        index: Iterable[Hashable] | None = None,
        best_effort: bool = False,
        lookahead: int = 0,
    ) -> None:
        if periods is None and index is None:
            raise TypeError("give a network its number of periods, or their labels as index=")
        periods = None if periods is None else whole(periods, "periods")
        self._axis = None if index is None else stated_axis(index, periods)._replace(source="the network")
        periods = len(self._axis.labels) if self._axis else periods
        super().__init__(lib.gridflow_network_new, periods, subject=f"a network of {periods} periods")
        self._items: dict[Hashable, int] = {}
        self._plans: list[PlanSnapshot] = []
        self._resources: dict[Hashable, int] = {}
        # These lists hold the same names, by their numbers.
        self._item_names: list[Hashable] = []
        self._resource_names: list[Hashable] = []
        self.best_effort = best_effort
        self.lookahead = lookahead

    def __repr__(self) -> str:
        items = lib.gridflow_network_items(self._pointer)
        resources = lib.gridflow_network_resources(self._pointer)
        return f"<gridflow.Network with items={items}, resources={resources}, periods={self.periods}>"

    def __reduce__(self) -> tuple[Any, ...]:
        with self._lock:
            return _restore, (self._snapshot(), self.best_effort, self.lookahead)

    @property
    def periods(self) -> int:
        """The number of periods."""
        return int(lib.gridflow_network_periods(self._pointer))

    @property
    def items(self) -> list[Any]:
        """The names of the items, in the order of their adding."""
        return list(self._items)

    @property
    def resources(self) -> list[Any]:
        """The names of the resources, in the order of their adding."""
        return list(self._resources)

    @property
    def best_effort(self) -> bool:
        """Whether limits on stock that cannot be kept are listed as exceptions, and leave the network feasible."""
        return bool(lib.gridflow_network_best_effort(self._pointer))

    @best_effort.setter
    def best_effort(self, is_on: bool) -> None:
        self._change(lib.gridflow_network_set_best_effort, as_switch(is_on, "best_effort"))

    @property
    def lookahead(self) -> int:
        """The number of periods past the horizon that a solve plans for. Results cover only the network's own."""
        return int(lib.gridflow_network_lookahead(self._pointer))

    @lookahead.setter
    def lookahead(self, periods: int | None) -> None:
        self._change(lib.gridflow_network_set_lookahead, 0 if periods is None else whole(periods, "the lookahead"))

    def add_item(
        self,
        name: Hashable,
        plan: Plan | None = None,
        *,
        supplier_name: str | None = None,
        suppliers: Iterable[Supplier] | None = None,
        **fields: Unpack[Fields],
    ) -> None:
        """Adds an item, from the keywords of a `Plan` of one stage, or as a copy of such a `plan`."""
        text = name_text(name)
        if plan is not None and (fields or suppliers is not None or supplier_name is not None):
            raise TypeError(f"{text}: give an item either a plan or its fields, not both")
        with self._lock:
            _check_new(name, self._items, "items")
            if plan is None:
                plan = Plan(
                    periods=self.periods,
                    index=self._labels(),
                    name=text,
                    supplier_name=supplier_name,
                    suppliers=suppliers,
                    **fields,
                )
            self._add_plan(name, plan)

    def add_resource(self, name: Hashable, **fields: Unpack[ResourceFields]) -> None:
        """Adds something that orders share. In a period in which no order uses it, it costs nothing.

        A machine has its hours as `capacity`, and may have an `overtime_cost` for each further hour. A supplier has a
        `setup_cost` for each order and a `minimum_order`. Trucks have a `vehicle_size` and a `vehicle_cost`.
        """
        with self._lock:
            _check_new(name, self._resources, "resources")
            values, axis = read_resource_fields(name_text(name), fields, self.periods, self._axis)
            # The library cannot remove a resource, so the fields are tried on a network of their own first.
            for network in (Network(self.periods), self):
                network._axis = axis
                network._add_resource(name, values)

    def set_resource(self, name: Hashable, **fields: Unpack[ResourceFields]) -> None:
        """Changes fields of a resource, in the order given, up to any that is refused. None restores a default."""
        with self._lock:
            values, axis = read_resource_fields(name_text(name), fields, self.periods, self._axis)
            self._store_resource(name, values)
            self._axis = axis

    def set_usage(
        self, item: Hashable, component: Hashable, quantity: SupportsFloat, *, supplier: int | str = 0
    ) -> None:
        """Makes each unit ordered of an item take `quantity` of a component, in the period of its release.

        A usage is a line of a bill of materials, or with a quantity of 1 a transfer. A quantity of 0 removes it.
        `supplier` is the row or the name of the supplier whose orders are meant, if the item has several.
        """
        with self._lock:
            link = *self._row(item, supplier), self._item(component), real(quantity, "the quantity")
            self._change_naming(lib.gridflow_network_set_usage, *link)

    def set_load(
        self,
        item: Hashable,
        resource: Hashable,
        *,
        setup: SupportsFloat = 0,
        unit: SupportsFloat = 0,
        supplier: int | str = 0,
    ) -> None:
        """Makes each order of an item use a resource, and load it with `setup + unit * quantity` at its release.

        With a load of 0 an order still uses the resource, and so shares its setup cost. `supplier` is as for
        `set_usage`.
        """
        with self._lock:
            link = *self._row(item, supplier), self._resource(resource), real(setup, "setup"), real(unit, "unit")
            self._change_naming(lib.gridflow_network_set_load, *link)

    def plan(self, item: Hashable) -> Plan:
        """Returns a copy of an item's plan, which knows nothing of the other items."""
        with self._lock:
            number = self._item(item)
            plan = object.__new__(Plan)
            Handle.__init__(plan, lib.gridflow_network_copy_item, self._pointer, number, subject=name_text(item))
            plan._snapshot = self._plans[number]._replace(labels=self._labels())
            plan._axes = {INDEX: self._axis} if self._axis else {}
        plan.name = plan._snapshot.item
        return plan

    def get(self, field: str, resource: Hashable) -> list[float]:
        """Returns the value of a resource's field in each period."""
        if field not in RESOURCE_FIELDS:
            raise Error(ErrorCode.VALUE, f"{field!r} is not one of {', '.join(RESOURCE_FIELDS)}")
        values = (F64 * self.periods)()
        place = self._resource(resource), RESOURCE_FIELDS[field]
        check(lib.gridflow_network_get_resource(self._pointer, *place, values, len(values)), name_text(resource))
        return values[:]

    def usages(self, item: Hashable, *, supplier: int | str = 0) -> dict[Any, float]:
        """Returns the quantity of each component that a unit of an item takes."""
        with self._lock:
            usages = self._usages(*self._row(item, supplier))
        return {self._item_names[component]: quantity for component, quantity in usages}

    def loads(self, item: Hashable, *, supplier: int | str = 0) -> dict[Any, tuple[float, float]]:
        """Returns the load of an item's orders on each resource that they use, as (setup, unit)."""
        with self._lock:
            loads = self._loads(*self._row(item, supplier))
        return {self._resource_names[resource]: (setup, unit) for resource, setup, unit in loads}

    def split(self) -> list["Network"]:
        """Returns the parts of this network, which share no component, and no resource that has a cost or a limit.

        Each part is a network with the same names, and can be solved anywhere. Their costs add up to the whole's.
        """
        with self._lock:
            snapshot = self._snapshot()
            members: dict[int, list[int]] = {}
            for item, part in enumerate(self._parts()):
                members.setdefault(part, []).append(item)
            parts = [self._blank() for _ in members]
            for network, items in zip(parts, members.values(), strict=True):
                network._fill(snapshot, items, lambda item: self.plan(item.name))
        return parts

    def _copied_state(self) -> dict[str, Any]:
        growing = ("_items", "_item_names", "_plans", "_resources", "_resource_names")
        return {"_axis": self._axis} | {name: getattr(self, name).copy() for name in growing}

    def _labels(self) -> Labels | None:
        return self._axis.labels if self._axis else None

    def _blank(self) -> "Network":
        """Returns a network with this one's periods and settings, and with no items or resources."""
        network = Network(self.periods, best_effort=self.best_effort, lookahead=self.lookahead)
        network._axis = self._axis
        return network

    def _fill(self, whole_network: NetworkSnapshot, items: Iterable[int], plan: Callable[[NetworkItem], Plan]) -> None:
        """Adds some items of another network, which include all their components, and the resources that they use."""
        members = [whole_network.items[item] for item in items]
        used = {load.resource for item in members for loads in item.loads for load in loads}
        for name, fields in map(whole_network.resources.__getitem__, sorted(used)):
            if name not in self._resources:
                self._add_resource_as_it_was(name, fields)
        for item in members:
            self._add_plan(item.name, plan(item))
        for item in members:
            for row, (usages, loads) in enumerate(zip(item.usages, item.loads, strict=True)):
                for component, quantity in usages:
                    self.set_usage(item.name, whole_network.items[component].name, quantity, supplier=row)
                for resource, setup, unit in loads:
                    resource_name = whole_network.resources[resource].name
                    self.set_load(item.name, resource_name, setup=setup, unit=unit, supplier=row)

    def _add_plan(self, name: Hashable, plan: Plan) -> None:
        pointer = pointer_of(plan, Plan)
        with plan._lock:
            snapshot = plan._snapshot._replace(item=name_text(name))
            axis = plan._axis()
            if axis and self._axis and len(axis.labels) == self.periods and not _are_same(axis, self._axis):
                fault = "the labels of its plan's periods are not those of the network; give the plan the same index"
                raise Error(ErrorCode.VALUE, f"{snapshot.item}: {fault}")
            try:
                self._change(lib.gridflow_network_add_item, pointer, I64())
            except Error as error:
                raise Error(error.code, with_names(str(error), [*self._plans, snapshot], [])) from None
        self._items[name] = len(self._plans)
        self._item_names.append(name)
        self._plans.append(snapshot)
        self._axis = self._axis or axis

    def _add_resource(self, name: Hashable, fields: dict[str, "array[float]"]) -> None:
        self._change(lib.gridflow_network_add_resource, I64())
        self._resources[name] = len(self._resources)
        self._resource_names.append(name)
        self._store_resource(name, fields)

    def _add_resource_as_it_was(self, name: Hashable, fields: dict[str, list[float]]) -> None:
        """Adds a resource of another network. A field that never changes is stored as one value, as it was there."""
        stored = {field: values[:1] if len(set(values)) == 1 else values for field, values in fields.items()}
        self._add_resource(name, {field: array("d", values) for field, values in stored.items()})

    def _store_resource(self, name: Hashable, fields: dict[str, "array[float]"]) -> None:
        resource = self._resource(name)
        for field, values in fields.items():
            arguments = resource, RESOURCE_FIELDS[field], doubles(values), len(values)
            self._change_naming(lib.gridflow_network_set_resource, *arguments)

    def _change_naming(self, function: Callable[..., int], *arguments: object) -> None:
        """Calls a C function on the network, and puts the network's names and labels into any error."""
        try:
            self._change(function, *arguments)
        except Error as error:
            message = messages.refusal(horizon_of(self.periods, self._labels()), str(error))
            raise Error(error.code, with_names(message, self._plans, self.resources)) from None

    def _item(self, name: Hashable) -> int:
        if name not in self._items:
            raise Error(ErrorCode.OUTSIDE, f"the network has no item {name!r}; add it first, with add_item")
        return self._items[name]

    def _resource(self, name: Hashable) -> int:
        if name not in self._resources:
            raise Error(ErrorCode.OUTSIDE, f"the network has no resource {name!r}; add it first, with add_resource")
        return self._resources[name]

    def _row(self, item: Hashable, supplier: int | str) -> tuple[int, int]:
        """Returns an item's number, and the row of one of its suppliers."""
        number = self._item(item)
        plan = self._plans[number]
        row = row_in(plan, supplier)
        if not 0 <= row < plan.rows:
            raise Error(ErrorCode.OUTSIDE, f"{plan.item} has no supplier in row {row}")
        return number, row

    def _usages(self, item: int, row: int) -> list[Usage]:
        count = lib.gridflow_network_usage_count(self._pointer, item, row)
        columns = (I64 * count)(), (F64 * count)()
        check(lib.gridflow_network_get_usages(self._pointer, item, row, *columns, count), "the usages")
        return list(itertools.starmap(Usage, zip(*columns, strict=True)))

    def _loads(self, item: int, row: int) -> list[Load]:
        count = lib.gridflow_network_load_count(self._pointer, item, row)
        columns = (I64 * count)(), (F64 * count)(), (F64 * count)()
        check(lib.gridflow_network_get_loads(self._pointer, item, row, *columns, count), "the loads")
        return list(itertools.starmap(Load, zip(*columns, strict=True)))

    def _parts(self) -> Sequence[int]:
        """Returns the number of each item's part."""
        parts = (I64 * len(self._items))()
        check(lib.gridflow_network_parts(self._pointer, parts, len(parts)), "the parts of the network")
        return parts[:]

    def _snapshot(self) -> NetworkSnapshot:
        with self._lock:
            labels = self._labels()
            items = []
            for number, (name, plan) in enumerate(zip(self._items, self._plans, strict=True)):
                usages = [self._usages(number, row) for row in range(plan.rows)]
                loads = [self._loads(number, row) for row in range(plan.rows)]
                items.append(NetworkItem(name, plan._replace(labels=labels), usages, loads))
            resources = [
                NetworkResource(name, {field: self.get(field, name) for field in RESOURCE_FIELDS})
                for name in self._resources
            ]
            return NetworkSnapshot(self.periods, labels, items, resources)


def _check_new(name: Hashable, names: dict[Hashable, int], sort: str) -> None:
    if name is None or not isinstance(name, Hashable) or isinstance(name, Plan):
        raise TypeError(f"{sort} need a name first, such as a text, a number or a tuple, and not {type(name).__name__}")
    if name in names:
        raise Error(ErrorCode.VALUE, f"two {sort} are named {name!r}")


def _are_same(axis: Axis, other: Axis) -> bool:
    return axis.labels is other.labels or instants(axis.labels) == instants(other.labels)


def _restore(snapshot: NetworkSnapshot, best_effort: bool, lookahead: int) -> Network:
    """Rebuilds a pickled network."""
    network = Network(snapshot.periods, best_effort=best_effort, lookahead=lookahead)
    network._axis = Axis(snapshot.labels, "the network") if snapshot.labels else None
    for name, fields in snapshot.resources:
        network._add_resource_as_it_was(name, fields)
    network._fill(snapshot, range(len(snapshot.items)), _plan_of)
    return network


def _plan_of(item: NetworkItem) -> Plan:
    plan = restored_plan(item.plan)
    plan._snapshot = item.plan
    return plan
