"""Reads the operations of each item's routing, and finds their machines."""

from typing import NamedTuple

from .. import Fault
from ..cells import Cell, shown
from ..codes import Code, Names, Stock, as_stock
from ..kinds import TIMES
from ..rows import SheetRows, note_two_spellings
from ..stocks import Stocks
from .machines import Machine, MachineRows
from .values import LEFT_OUT, code_in, hours_in_unit, value_in


class Operation(NamedTuple):
    """The hours that an item's production order takes on a machine."""

    name: Stock
    """The machine's name, with its location."""
    machine: Machine
    setup: float
    unit: float
    place: str


class Routings:
    """The rows of the routings table, and the machines that they name."""

    def __init__(self, table: SheetRows, machine_rows: MachineRows, stocks: Stocks) -> None:
        self._table = table
        self._stocks = stocks
        self._machines_table = machine_rows.table
        # A machine that could not be read is None. That has been noted, and its operations are left out.
        self._machines: dict[Cell, dict[Cell, Machine | None]] = {}
        self._read_machines(machine_rows)
        self._names = Names(self._machines, table.sheet.columns["machine"])
        self._hours_in_unit = {name: hours_in_unit(table, name) for name in TIMES}

    def operations(self, code: Code, rows: list[int], doubts: list[str]) -> list[Operation]:
        """Returns the operations in an item's rows, and adds any `doubts` on them."""
        sheet = self._table.sheet
        operations = []
        seen = set()
        for row in rows:
            try:
                name = self._machine_name(code, row)
                setup, unit = ((value_in(self._table, time, row) or 0.0) * self._hours_in_unit[time] for time in TIMES)
            except Fault as fault:
                doubts.append(f"{fault}, {LEFT_OUT}")
                continue
            if machine := self._machines[name.item][name.location]:
                operations.append(Operation(name, machine, setup, unit, sheet.place(row)))
            line = name, setup, unit, *(cells[row] for cells in sheet.left_out.values())
            if line in seen:
                remedy = "delete a line that is a copy"
                doubts.append(f"{sheet.place(row)}: it repeats another operation, and was added to it; {remedy}")
            seen.add(line)
        return operations

    def _read_machines(self, machine_rows: MachineRows) -> None:
        table = machine_rows.table
        for rows in table.by_item.values():
            name = table.sheet.keys[rows[0]]
            by_location: dict[Cell, list[int]] = {}
            for row in rows:
                by_location.setdefault(self._stocks.location(table, row), []).append(row)
            # A row that names no location holds for the machine of that name at each location.
            general = by_location.pop(None, []) if len(by_location) > 1 else []
            self._machines[name] = {
                location: machine_rows.machine(Stock(name, location), sorted(general + own))
                for location, own in by_location.items()
            }
        note_two_spellings(table.sheet, "machine", self._machines)

    def _machine_name(self, code: Code, row: int) -> Stock:
        """Returns the machine of an operation: that at the item's location, or else the only one of its name."""
        value = code_in(self._table, "machine", row)
        name = self._names.find(value)
        place = self._table.sheet.place(row)
        machines_table = self._machines_table.sheet.name
        if name is None:
            raise Fault(f"{place}: the machine {self._names.unknown(value)} is not in {machines_table}")
        locations = self._machines[name]
        location = as_stock(code).location if self._stocks.has_locations else self._stocks.location(self._table, row)
        if location not in locations and len(locations) > 1:
            raise Fault(f"{place}: {machines_table} has {shown(value)} at several locations, but not at the item's")
        return Stock(name, location if location in locations else next(iter(locations)))
