"""Imports pandas on demand, and turns labels back into an index. pandas stays optional for all other calls."""

import datetime
import importlib
from collections.abc import Hashable, Sequence
from typing import Any

from .containers import IndexLabels


def pandas() -> Any:
    """Returns the pandas module, or raises an ImportError that says how to install it."""
    try:
        return importlib.import_module("pandas")
    except ImportError as error:
        raise ImportError("a DataFrame needs pandas: pip install pandas") from error


def index(labels: Sequence[Hashable]) -> Any:
    """Returns a pandas index like the one that the labels came from. Dates become a `DatetimeIndex`."""
    made = pandas().Index(list(labels))
    if type(labels[0]) is datetime.date:
        made = pandas().to_datetime(made)
    if not isinstance(labels, IndexLabels):
        return made.rename("period") if made.nlevels == 1 else made
    if labels.frequency:
        made = pandas().PeriodIndex(made, freq=labels.frequency)
    return made.set_names(list(labels.names)) if made.nlevels == len(labels.names) else made
