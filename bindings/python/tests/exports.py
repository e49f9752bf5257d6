"""Writes tables as a planner's files, and plans them."""

import warnings

import openpyxl

ITEM_A = "item\nA\n"
FOUR_PERIODS = "item,period,demand\nA,1,4\nA,2,4\nA,3,4\nA,4,4\n"
FURTHER_TABLES = ("receipts", "bom", "machines", "routings", "suppliers")


class Exports:
    """Plans tables that are given as the text or the bytes of a CSV file, as a workbook, or in any usual form.

    Several tables of items are given as a tuple.
    """

    def __init__(self, solver, folder):
        self.solver = solver
        self.folder = folder

    def plan(self, items=ITEM_A, demand=FOUR_PERIODS, **options):
        several = isinstance(items, tuple)
        items = [self.saved(f"items{n}", one) for n, one in enumerate(items)] if several else self.saved("items", items)
        tables = items, self.saved("demand", demand)
        options |= {name: self.saved(name, options[name]) for name in FURTHER_TABLES if name in options}
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "the tables have problems")
            return self.solver.solve_tables(*tables, **options)

    def saved(self, name, table):
        if isinstance(table, openpyxl.Workbook):
            table.save(self.folder / f"{name}.xlsx")
            return self.folder / f"{name}.xlsx"
        if isinstance(table, str | bytes):
            (self.folder / f"{name}.csv").write_bytes(table.encode() if isinstance(table, str) else table)
            return self.folder / f"{name}.csv"
        return table


def workbook(*rows, merged=(), **sheets):
    """Returns a workbook with these rows on its only sheet, or else with the named sheets."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, own_rows in (sheets or {"Sheet": rows}).items():
        sheet = book.create_sheet(name)
        for row in own_rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    return book


def demand_of(run, item="A"):
    return run.plans[item].get("demand")


def only_problem(run):
    (problem,) = run.problems
    return problem


def orders_of(run):
    """Returns each order as a tuple of the columns of `run.orders`."""
    return list(run.orders.astype(object).where(run.orders.notna(), None).itertuples(index=False, name=None))
