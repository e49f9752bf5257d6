"""One item's supply chain, in a planner's terms."""

from __future__ import annotations

from array import array
from typing import TYPE_CHECKING, Any, SupportsFloat, TypedDict

from . import _constants as c
from ._arrays import Matrix, Values, columns, doubles, plain, whole
from ._enums import ErrorCode
from ._errors import Error, check
from ._handle import Handle
from ._library import F64, lib

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Stage(TypedDict, total=False):
    """The fields of one stage. `Values` are one number, or one for each period. Price lists are (start, price)."""

    demand: Values
    receipts: Values
    opening_stock: SupportsFloat
    lead_time: SupportsFloat
    safety_stock: Values
    maximum_stock: Values
    capacity: Values
    minimum_order: Values
    order_multiple: Values
    setup_cost: Values
    unit_cost: Values
    holding_cost: Values
    backlog_cost: Values
    vehicle_size: Values
    vehicle_cost: Values
    incremental_prices: Matrix
    all_units_prices: Matrix


FIELDS = {
    "demand": c.GRIDFLOW_FIELD_DEMAND,
    "receipts": c.GRIDFLOW_FIELD_RECEIPTS,
    "opening_stock": c.GRIDFLOW_FIELD_OPENING_STOCK,
    "lead_time": c.GRIDFLOW_FIELD_LEAD_TIME,
    "safety_stock": c.GRIDFLOW_FIELD_SAFETY_STOCK,
    "maximum_stock": c.GRIDFLOW_FIELD_MAXIMUM_STOCK,
    "capacity": c.GRIDFLOW_FIELD_CAPACITY,
    "minimum_order": c.GRIDFLOW_FIELD_MINIMUM_ORDER,
    "order_multiple": c.GRIDFLOW_FIELD_ORDER_MULTIPLE,
    "setup_cost": c.GRIDFLOW_FIELD_SETUP_COST,
    "unit_cost": c.GRIDFLOW_FIELD_UNIT_COST,
    "holding_cost": c.GRIDFLOW_FIELD_HOLDING_COST,
    "backlog_cost": c.GRIDFLOW_FIELD_BACKLOG_COST,
    "vehicle_size": c.GRIDFLOW_FIELD_VEHICLE_SIZE,
    "vehicle_cost": c.GRIDFLOW_FIELD_VEHICLE_COST,
}
PRICE_LISTS = {"incremental_prices": c.GRIDFLOW_BREAKS_INCREMENTAL, "all_units_prices": c.GRIDFLOW_BREAKS_ALL_UNITS}


def _copied(stage: Stage) -> dict[str, Any]:
    """The fields as arrays and lists of our own, which later changes to the caller's data do not reach."""
    copies: dict[str, Any] = {}
    for name, given in stage.items():
        if name not in FIELDS and name not in PRICE_LISTS:
            raise TypeError(f"a stage has no field {name!r}; its fields are {', '.join([*FIELDS, *PRICE_LISTS])}")
        values = plain(given)
        try:
            if name in PRICE_LISTS:
                copies[name] = list(zip(*columns(values, "start", "price"), strict=True))
            else:
                copies[name] = array("d", values if isinstance(values, list) else [values])
        except TypeError as error:
            raise TypeError(f"{name}: {error}") from None
    return copies


class Plan(Handle):
    """One stage, as `Plan(demand=...)`, or a serial chain, as `Plan(Stage(...), Stage(...))`.

    Stage 0 buys from an unlimited supplier, and each later stage draws on the one before it. `periods` is the length
    of the longest field unless it is given. A plan can be copied, and pickled for transport.
    """

    _free = lib.gridflow_plan_free
    _message = lib.gridflow_plan_error

    def __init__(self, *stages: Stage, periods: int | None = None, **fields: Unpack[Stage]) -> None:
        if stages and fields:
            raise TypeError("give a plan either stages or the fields of its only stage, not both")
        copies = [_copied(stage) for stage in stages or [fields]]
        if periods is None:
            periods = max((len(stage[name]) for stage in copies for name in stage if name in FIELDS), default=1)
        self._shape = len(copies), whole(periods)
        super().__init__(lib.gridflow_plan_new, *self._shape, subject=f"a plan of {len(copies)} x {periods} periods")
        # The library does not give price lists back, so a pickle is made from this record.
        self._fields: list[dict[str, Any]] = [{} for _ in copies]
        for index, stage in enumerate(copies):
            self._store(index, stage)

    def __repr__(self) -> str:
        return f"<gridflow.Plan with stages={self.stages}, periods={self.periods}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._fields, self.periods)

    @property
    def stages(self) -> int:
        """The number of stages."""
        return int(lib.gridflow_plan_stages(self._pointer))

    @property
    def periods(self) -> int:
        """The number of periods."""
        return int(lib.gridflow_plan_periods(self._pointer))

    def set(self, stage: int = 0, **fields: Unpack[Stage]) -> None:
        """Changes fields of a stage, in the order given, up to any that is refused."""
        self._store(whole(stage), _copied(fields))

    def get(self, field: str, stage: int = 0) -> list[float]:
        """A field's value in each period, as it was rounded."""
        if field not in FIELDS:
            raise Error(ErrorCode.VALUE, f"{field!r} is not one of {', '.join(FIELDS)}")
        values = (F64 * self.periods)()
        check(lib.gridflow_plan_get(self._pointer, whole(stage), FIELDS[field], values, len(values)), f"stage {stage}")
        return values[:]

    def _store(self, stage: int, copies: dict[str, Any]) -> None:
        for name, values in copies.items():
            if name in FIELDS:
                self._change(lib.gridflow_plan_set, stage, FIELDS[name], doubles(values), len(values))
            else:
                starts, prices = map(doubles, columns(values, "start", "price"))
                self._change(lib.gridflow_plan_set_price_breaks, stage, PRICE_LISTS[name], starts, prices, len(values))
            self._fields[stage][name] = values


def _restore(stages: list[Stage], periods: int) -> Plan:
    return Plan(*stages, periods=periods)
