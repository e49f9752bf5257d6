"""Makes the many plans of a catalogue, whose periods are the same and whose values are already plain floats."""

import ctypes
import functools
import threading
from array import array
from collections.abc import Hashable
from typing import Any

from .._library import F64, I32, I64
from .._library.loading import keeping_the_gil
from .fields import FIELDS, PRICE_LISTS
from .plan import Plan
from .snapshot import PlanSnapshot

_copy = keeping_the_gil("gridflow_plan_copy")
_add_supplier = keeping_the_gil("gridflow_plan_add_supplier")
_set_price_breaks = keeping_the_gil("gridflow_plan_set_price_breaks")
# Converting a call's arguments takes longer than the call, so `_set` converts none, and must be given C's own types.
_set: Any = keeping_the_gil("gridflow_plan_set")
_set.argtypes = None
FIELD_CODES = {field: I32(code) for field, code in FIELDS.items()}
ONE = I64(1)


class PlanMaker:
    """Makes plans of one stage as `Plan` does, but without reading each value as data of any kind.

    A field is a float, a list with a float for each period, or a price list as pairs of floats.
    """

    def __init__(self, labels: tuple[Hashable, ...], *, best_effort: bool) -> None:
        self._labels = labels
        self._best_effort = best_effort
        # Each plan begins as a copy of the plan that has its lookahead and no fields, and shares its axes.
        self._blank = functools.cache(lambda ahead: Plan(index=labels, best_effort=best_effort, lookahead=ahead))
        # A snapshot's arrays never change, so plans share those that hold one value.
        self._singles: dict[float, array[float]] = {}
        self._buffer = (F64 * len(labels))()
        self._view: Any = memoryview(self._buffer).cast("B").cast("d")
        self._length = I64(len(labels))

    def plan(self, name: str, suppliers: list[str | None], rows: list[dict[str, Any]], lookahead: int) -> Plan:
        """Returns a plan with a row of fields for each supplier. The first row also has the fields of the stock."""
        try:
            return self._assembled(name, suppliers, rows, lookahead)
        except _Refused:
            pass
        # `Plan` is refused in the same way, and puts the item's names and labels into its error.
        further: list[Any] = [{"name": supplier, **row} for supplier, row in zip(suppliers[1:], rows[1:], strict=True)]
        return Plan(
            index=self._labels,
            name=name,
            supplier_name=suppliers[0],
            suppliers=further,
            best_effort=self._best_effort,
            lookahead=lookahead,
            **rows[0],
        )

    def _assembled(self, name: str, suppliers: list[str | None], rows: list[dict[str, Any]], lookahead: int) -> Plan:
        blank = self._blank(lookahead)
        pointer = ctypes.c_void_p()
        plan = object.__new__(Plan)
        # These are the attributes that `Plan.__init__` sets. The plan owns the handle from here on, and frees it.
        attributes = {"_pointer": pointer, "_lock": threading.RLock(), "_axes": blank._axes, "name": name}
        object.__setattr__(plan, "__dict__", attributes)
        if _copy(blank._pointer, pointer):
            raise _Refused
        fields = []
        for row, given in enumerate(rows):
            if row and _add_supplier(pointer, I64()):
                raise _Refused
            fields.append(self._sent(pointer, I64(row), given))
        periods = len(self._labels)
        row_names = (None, *suppliers[1:])
        attributes["_snapshot"] = PlanSnapshot(1, periods, row_names, tuple(fields), name, suppliers[0], self._labels)
        return plan

    def _sent(self, pointer: ctypes.c_void_p, row: I64, given: dict[str, Any]) -> dict[str, Any]:
        """Sets one row's fields in the library, and returns them as a snapshot keeps them."""
        buffer = self._buffer
        singles = self._singles
        kept: dict[str, Any] = {}
        for field, values in given.items():
            if type(values) is float:
                buffer[0] = values
                kept[field] = singles.get(values) or singles.setdefault(values, array("d", [values]))
                code = _set(pointer, row, FIELD_CODES[field], buffer, ONE)
            elif field in FIELD_CODES:
                self._view[:] = kept[field] = array("d", values)
                code = _set(pointer, row, FIELD_CODES[field], buffer, self._length)
            else:
                kept[field] = list(values)
                starts, prices = ((F64 * len(values))(*column) for column in zip(*values, strict=True))
                code = _set_price_breaks(pointer, row, PRICE_LISTS[field], starts, prices, len(values))
            if code:
                raise _Refused
        return kept


class _Refused(Exception):
    """The library refused a call."""
