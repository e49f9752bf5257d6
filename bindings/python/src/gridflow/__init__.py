"""Finds the provably cheapest flow on a grid with concave costs, and the cheapest orders for a planner's item.

>>> import gridflow
>>> plan = gridflow.Plan(demand=[20, 10, 60], setup_cost=50, holding_cost=1)
>>> gridflow.Solver().solve_plan(plan).orders
[[30.0, 0.0, 60.0]]
"""

# These are the package's private parts. Each imports only those below it, and its docstring says what it holds.
#
#   _command   the command `gridflow`, which `__main__` runs too
#   _solving   the `Solver`, its callbacks, and the reading of its answers
#   _tables    a catalogue of plans and a network from tables, and its results as tables
#   _output    tables as a workbook or as CSV files
#   _results   the result classes
#   _plots     pictures of results
#   _model     `Grid`, `Plan` and `Network`
#   _calendar  dates and working days
#   _input     the caller's numbers, series and matrices, with their labels
#   _text      numbers, labels and tables as text
#   _library   the C library's functions, codes and handles

from ._calendar.working_days import Calendar
from ._library import library_version
from ._library.enums import (
    ComplexityClass,
    EndedBy,
    ErrorCode,
    ExceptionKind,
    Kind,
    Method,
    Rule,
    SetupFixing,
    Status,
    Terminals,
)
from ._library.errors import Error
from ._model.grid import Arc, Complexity, Grid
from ._model.network import Network
from ._model.plan import Plan
from ._model.schedule import NetworkException, StockException
from ._model.stages import Stage, Supplier
from ._results.classes import (
    Conflict,
    Costs,
    Cut,
    GridResult,
    ItemResult,
    PlanResult,
    PricedOrders,
    Statistics,
)
from ._results.networks import NetworkConflict, NetworkResult
from ._results.resources import Bottleneck, ResourceUse
from ._solving.cancel_token import CancelToken
from ._solving.catalogue import interrupted_result
from ._solving.solver import Solver
from ._tables.answers.result import TablesResult

__all__ = [
    "Arc",
    "Bottleneck",
    "Calendar",
    "CancelToken",
    "Complexity",
    "ComplexityClass",
    "Conflict",
    "Costs",
    "Cut",
    "EndedBy",
    "Error",
    "ErrorCode",
    "ExceptionKind",
    "Grid",
    "GridResult",
    "ItemResult",
    "Kind",
    "Method",
    "Network",
    "NetworkConflict",
    "NetworkException",
    "NetworkResult",
    "Plan",
    "PlanResult",
    "PricedOrders",
    "ResourceUse",
    "Rule",
    "SetupFixing",
    "Solver",
    "Stage",
    "Statistics",
    "Status",
    "StockException",
    "Supplier",
    "TablesResult",
    "Terminals",
    "interrupted_result",
    "library_version",
]
