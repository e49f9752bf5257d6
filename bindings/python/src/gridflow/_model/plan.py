"""Defines `Plan`, which is one item's supply chain in a planner's terms."""

import functools
import sys
from array import array
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any, Literal, overload

from .._input.arrays import doubles
from .._input.labels import Axis
from .._input.numbers import whole
from .._library import F64, I64, lib
from .._library.copyable import Copyable
from .._library.enums import ErrorCode
from .._library.errors import Error, check
from . import messages
from .fields import (
    FIELDS,
    INDEX,
    PRICE_LISTS,
    Key,
    Reading,
    check_field,
    fields_of_row,
    fields_of_rows,
    owner_name,
    read_fields,
    stated_axis,
)
from .snapshot import PlanSnapshot
from .stages import Fields, Row, Stage, Supplier, is_name, name_of, row_of, stages_of, suppliers_of

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack
else:
    # Python 3.10 has no name for typed keywords, so to a reader of the annotations they are `Any`.
    Unpack = {Fields: Any, Supplier: Any}


class Plan(Copyable):
    """One item's demand, costs and rules over a number of periods.

    A plan has one stage, as in `Plan(demand=...)`, or a serial chain, as in `Plan(Stage(...), Stage(...))` or a list of
    stages.

    Stage 0 buys from a supplier of its own, who may have a `supplier_name`, and from any further `suppliers`. Each
    later stage draws on the one before it. The plan's rows are its stages, and then those further suppliers.

    `periods` is the length of the longest field unless it is given. Their labels are `index`, or else the index of the
    plan's series. With a `lookahead`, the plan is solved as if business went on for that many further periods. A plan
    can be copied, and pickled for transport.
    """

    _free = lib.gridflow_plan_free
    _copy = lib.gridflow_plan_copy
    _message = lib.gridflow_plan_error
    # "usage" is left out, because it is too common a word to deny to the caller's own attributes.
    _settable = tuple(field for field in (*FIELDS, *PRICE_LISTS) if field != "usage")
    _remedy = "change a field with plan.set(stage, field=...)"

    name: Any = None
    """The item's name. Any value may be assigned, but results and messages show only text or a whole number."""

    def __init__(
        self,
        *stages: Stage | Iterable[Stage],
        periods: int | None = None,
        index: Iterable[Hashable] | None = None,
        name: str | int | None = None,
        supplier_name: str | None = None,
        suppliers: Iterable[Supplier] | None = None,
        best_effort: bool = False,
        lookahead: int = 0,
        **fields: Unpack[Fields],
    ) -> None:
        if stages and fields:
            raise TypeError("give a plan either stages or the fields of its only stage, not both")
        chain = stages_of(stages) if stages else [Row(None, list(fields.items()))]
        rows = [*chain, *suppliers_of(suppliers)]
        snapshot = PlanSnapshot(
            stages=len(chain),
            periods=0,
            row_names=tuple(row.name for row in rows),
            fields=({},) * len(rows),
            item=name_of(name),
            supplier_name=name_of(supplier_name),
        )
        _check_names(snapshot)

        self._axes: dict[Key, Axis] = {}
        if periods is not None:
            periods = whole(periods, "periods")
        if index is not None:
            self._axes[INDEX] = stated_axis(index, periods)
            periods = len(self._axes[INDEX].labels)
        reading = read_fields(snapshot, fields_of_rows(snapshot, rows), periods, self._axes)
        periods = reading.periods

        subject = f"a plan of {len(chain)} x {periods} periods"
        super().__init__(lib.gridflow_plan_new, len(chain), periods, subject=subject)
        self._snapshot = snapshot
        for _ in rows[len(chain) :]:
            self._change(lib.gridflow_plan_add_supplier, I64())
        if name is not None:
            self.name = name
        if best_effort is not False:
            self._set_best_effort(best_effort)
        if lookahead != 0:
            self._set_lookahead(lookahead)
        self._store(reading)

    def __repr__(self) -> str:
        snapshot = self._current_snapshot()
        name = f" {snapshot.item!r}" if snapshot.item else ""
        further = lib.gridflow_plan_rows(self._pointer) - self.stages
        suppliers = f", further suppliers={further}" if further else ""
        return f"<gridflow.Plan{name} with stages={self.stages}, periods={self.periods}{suppliers}>"

    def __reduce__(self) -> tuple[Any, ...]:
        with self._lock:
            name = self.name if is_name(self.name) else None
            is_best_effort = bool(lib.gridflow_plan_best_effort(self._pointer))
            lookahead = lib.gridflow_plan_lookahead(self._pointer)
            return restored_plan, (self._snapshot, name, is_best_effort, lookahead), self._copied_state()

    @property
    def stages(self) -> int:
        """The number of stages, not counting further suppliers."""
        return int(lib.gridflow_plan_stages(self._pointer))

    @property
    def periods(self) -> int:
        """The number of periods."""
        return int(lib.gridflow_plan_periods(self._pointer))

    @property
    def best_effort(self) -> bool:
        """Whether limits on stock that cannot be kept are listed as exceptions, and leave the plan feasible."""
        return bool(lib.gridflow_plan_best_effort(self._pointer))

    @best_effort.setter
    def best_effort(self, is_on: bool) -> None:
        self._set_best_effort(is_on)

    @property
    def lookahead(self) -> int:
        """The number of periods past the horizon that a solve plans for. Results cover only the plan's own periods."""
        return int(lib.gridflow_plan_lookahead(self._pointer))

    @lookahead.setter
    def lookahead(self, periods: int) -> None:
        self._set_lookahead(periods)

    def add_supplier(self, **supplier: Unpack[Supplier]) -> int:
        """Adds a further supplier of stage 0, and returns its row. If a field is refused, the plan is unchanged."""
        name, fields = row_of(supplier)
        with self._lock:
            snapshot = self._current_snapshot()
            row = snapshot.rows
            snapshot = snapshot._replace(row_names=(*snapshot.row_names, name), fields=(*snapshot.fields, {}))
            _check_names(snapshot)
            reading = read_fields(snapshot, fields_of_row(snapshot, row, fields), snapshot.periods, self._axes)

            # The library cannot remove a supplier, so the fields are tried on a copy of the plan first.
            trial = self._bare_copy(Plan)
            trial.name = self.name
            for plan in (trial, self):
                plan._change(lib.gridflow_plan_add_supplier, I64())
                plan._snapshot = snapshot
                plan._store(reading)
        return row

    def set(self, stage: int | str = 0, **fields: Unpack[Fields]) -> None:
        """Changes fields of a stage or a supplier, given by its row or its name. None restores a field's default.

        The fields are changed in the order given, up to any that is refused.
        """
        with self._lock:
            snapshot = self._current_snapshot()
            given = fields_of_row(snapshot, row_in(snapshot, stage), fields.items())
            self._store(read_fields(snapshot, given, snapshot.periods, self._axes))

    @overload
    def get(  # type: ignore[overload-overlap]
        self, field: Literal["incremental_prices", "all_units_prices"], stage: int | str = 0
    ) -> list[tuple[float, float]]: ...

    @overload
    def get(self, field: str, stage: int | str = 0) -> list[float]: ...

    def get(self, field: str, stage: int | str = 0) -> list[float] | list[tuple[float, float]]:
        """Returns a field's value in each period, or a price list as (start, price) with a first start of 0."""
        if field not in FIELDS and field not in PRICE_LISTS:
            raise Error(ErrorCode.VALUE, f"{field!r} is not one of {', '.join([*FIELDS, *PRICE_LISTS])}")
        row = row_in(self._snapshot, stage)
        if field in PRICE_LISTS:
            return self._price_list(row, field)
        check_field(self._current_snapshot(), row, field)
        values = (F64 * self.periods)()
        check(lib.gridflow_plan_get(self._pointer, row, FIELDS[field], values, len(values)), f"stage {stage}")
        return values[:]

    def _copied_state(self) -> dict[str, Any]:
        return {"_axes": dict(self._axes), "_snapshot": self._snapshot}

    def _price_list(self, row: int, field: str) -> list[tuple[float, float]]:
        kind = PRICE_LISTS[field]
        with self._lock:
            count = lib.gridflow_plan_price_break_count(self._pointer, row, kind)
            starts = (F64 * count)()
            prices = (F64 * count)()
            check(lib.gridflow_plan_get_price_breaks(self._pointer, row, kind, starts, prices, count), f"stage {row}")
        return list(zip(starts, prices, strict=True))

    def _set_best_effort(self, is_on: object) -> None:
        self._change(lib.gridflow_plan_set_best_effort, as_switch(is_on, "best_effort"))

    def _set_lookahead(self, periods: object) -> None:
        self._change(lib.gridflow_plan_set_lookahead, 0 if periods is None else whole(periods, "the lookahead"))

    def _current_snapshot(self) -> PlanSnapshot:
        """Returns the plan's snapshot, with the item's name as it is now, since the caller may assign `name`."""
        snapshot = self._snapshot
        name = self.name
        if name is snapshot.item:
            return snapshot
        return snapshot._replace(item=str(name) if is_name(name) else None)

    def _axis(self) -> Axis | None:
        """Returns the labels of the periods, or None if none were stated and no field came with any."""
        with self._lock:
            return next(iter(self._axes.values()), None)

    def _store(self, reading: Reading) -> None:
        """Sets fields in the library, and records in a new snapshot those that it accepted, even if one is refused."""
        fields = tuple(map(dict, self._snapshot.fields))
        # The axes are replaced, and never changed in place, since the plans of a catalogue share them.
        self._axes = dict(self._axes)
        try:
            for key, values in reading.values.items():
                row, field = key
                self._send(key, values, reading)
                if values is None:
                    fields[row].pop(field, None)
                else:
                    fields[row][field] = values
                self._axes.pop(key, None)
                if key in reading.axes:
                    self._axes[key] = reading.axes[key]
        finally:
            axis = self._axis()
            self._snapshot = self._snapshot.with_data(reading.periods, fields, axis.labels if axis else None)

    def _send(self, key: Key, values: Any, reading: Reading) -> None:
        """Sets one field in the library, and puts the plan's names and labels into any error."""
        row, field = key
        if values is None:
            values = default_of(field)
        try:
            if field in FIELDS:
                self._change(
                    lib.gridflow_plan_set, row, FIELDS[field], (F64 * len(values)).from_buffer(values), len(values)
                )
            else:
                starts = doubles(array("d", [start for start, _ in values]))
                prices = doubles(array("d", [price for _, price in values]))
                self._change(lib.gridflow_plan_set_price_breaks, row, PRICE_LISTS[field], starts, prices, len(values))
        except Error as error:
            axis = next(iter(reading.axes.values()), self._axis())
            has_labels = axis is not None and len(axis.labels) == reading.periods
            snapshot = self._current_snapshot()._replace(
                periods=reading.periods, labels=axis.labels if axis and has_labels else None
            )
            raise Error(error.code, messages.refusal(snapshot, str(error), owner_name(field))) from None


def as_switch(is_on: object, name: str) -> bool:
    if is_on not in (True, False, None):
        raise TypeError(f"{name} is True or False, not {is_on!r}")
    return bool(is_on)


def row_in(snapshot: PlanSnapshot, stage: int | str) -> int:
    """Returns the row of a stage or a supplier that is given by its row or its name."""
    if not isinstance(stage, str):
        return whole(stage, "the stage")
    if stage == snapshot.supplier_name:
        return 0
    if stage not in snapshot.row_names:
        names = ", ".join(map(repr, _names(snapshot))) or "none"
        raise Error(ErrorCode.OUTSIDE, f"no stage or supplier is named {stage!r}; the plan's names are {names}")
    return snapshot.row_names.index(stage)


def _names(snapshot: PlanSnapshot) -> list[str]:
    return [name for name in (*snapshot.row_names, snapshot.supplier_name) if name]


def _check_names(snapshot: PlanSnapshot) -> None:
    """Refuses a name that two stages or suppliers share, because a name must identify one row."""
    names = _names(snapshot)
    for name in names:
        if names.count(name) > 1:
            raise Error(ErrorCode.VALUE, messages.with_item(snapshot, f"two stages or suppliers are named {name!r}"))


@functools.cache
def default_of(field: str) -> Any:
    """Returns the library's default for a field, as an array of one value or an empty price list."""
    return array("d", Plan(Stage(), Stage()).get(field, 1)) if field in FIELDS else []


def restored_plan(
    snapshot: PlanSnapshot, name: str | None = None, best_effort: bool = False, lookahead: int = 0
) -> Plan:
    """Rebuilds a pickled plan's handle. pickle then restores the names and labels from the plan's saved state."""
    rows: Any = snapshot.fields
    return Plan(
        rows[: snapshot.stages],
        periods=snapshot.periods,
        name=name,
        suppliers=rows[snapshot.stages :],
        best_effort=best_effort,
        lookahead=lookahead,
    )
