"""Opens lists, arrays, Series and tables, and keeps their labels. It imports neither NumPy nor pandas."""

import sys
from collections.abc import Hashable, Iterable, Mapping, MappingView, Sequence, Set
from typing import Any, TypeAlias

from . import arrow
from .low_precision import LowPrecision, low_precision_type
from .numbers import is_temporal

Labels: TypeAlias = tuple[Hashable, ...]

SINGLE_VALUES = (float, int, str, bytes, bytearray)
PLAIN_SEQUENCES = (list, tuple, range)


class Entries(list[Any]):
    """The values of a series, or the rows of a table, with the labels that they came with."""

    labels: Labels | None = None


class IndexLabels(tuple[Hashable, ...]):
    """The labels of a pandas index, with what it takes to show them and to make that index again."""

    names: Labels
    frequency: str | None = None
    """That of a `PeriodIndex`, whose labels are the periods' starts."""
    texts: list[str] | None = None


def labelled(values: Iterable[Any], labels: Labels | None) -> Entries:
    entries = Entries(values)
    entries.labels = labels
    return entries


def is_container(values: Any) -> bool:
    """Whether this holds values, rather than being one. Text is one value."""
    if isinstance(values, list):
        return True
    if isinstance(values, SINGLE_VALUES):
        return False
    if arrow.is_scalar(values):
        return is_container(values.as_py())
    if hasattr(values, "ndim"):
        return bool(values.ndim or _column_names(values))
    return isinstance(values, Iterable) or (hasattr(values, "__len__") and hasattr(values, "__getitem__"))


def opened(values: Any, name: str) -> Entries:
    """The outermost entries of a container. Those of a table are its rows."""
    if isinstance(values, Entries):
        return values
    if isinstance(values, PLAIN_SEQUENCES):
        return Entries(values)
    if _is_array_of_doubles_or_integers(values):
        return Entries(values.tolist())
    if arrow.is_scalar(values):
        return opened(arrow.plain(values), name)
    if hasattr(values, "coords") and hasattr(values, "to_pandas") and values.ndim <= 2:
        # An xarray, whose coordinates are labels.
        values = values.to_pandas()
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(values, pandas.DataFrame):
        return _frame(values)
    if pandas and isinstance(values, pandas.Series):
        return labelled(_column(values), _labels(values.index))
    if pandas and isinstance(values, pandas.Index | pandas.api.extensions.ExtensionArray):
        return Entries(_column(values))
    if isinstance(values, Mapping):
        return _numbered(values, name)
    if isinstance(values, Set) and not isinstance(values, MappingView | Sequence):
        raise TypeError(f"{name}: a set has no order; give a list")
    if names := _column_names(values):
        parts = [values[column] for column in names]
        is_one_record = getattr(values, "ndim", None) == 0
        return labelled(parts, names) if is_one_record else _rows([opened(part, name) for part in parts], names)
    return Entries(_elements(values))


def labels_of(index: Any) -> Labels:
    """The labels in a pandas index or any other series."""
    if not is_container(index):
        raise TypeError(f"an index is a list of labels, not {type(index).__name__}")
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(index, pandas.Index | pandas.Series):
        return _labels(index if isinstance(index, pandas.Index) else pandas.Index(index))
    if getattr(getattr(index, "dtype", None), "kind", None) == "M":
        index = index.astype("datetime64[us]").tolist()
    return index if isinstance(index, tuple) else tuple(opened(index, "the index"))


def _is_array_of_doubles_or_integers(values: Any) -> bool:
    """Whether this is the commonest array, which has no labels to keep and no floats to widen."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and type(values) is numpy.ndarray and values.dtype.char in "dilq"


def _elements(values: Any) -> list[Any]:
    """The values of an array or any other iterable, in nested lists if it has more dimensions than one."""
    if arrow.is_array(values):
        return arrow.elements(values)
    elements: list[Any] = values.tolist() if hasattr(values, "tolist") and not is_temporal(values) else list(values)
    float_type = low_precision_type(values)
    return _marked(elements, float_type) if float_type else elements


def _marked(values: Any, float_type: type[LowPrecision]) -> Any:
    if isinstance(values, list):
        return [_marked(value, float_type) for value in values]
    return float_type(values) if isinstance(values, float) else values


def _numbered(values: Mapping[Any, Any], name: str) -> Entries:
    """With any other keys, there is no telling where the count begins or what a gap means."""
    positions = range(len(values))
    if not all(position in values for position in positions):
        keys = ", ".join(map(repr, list(values)[:3])) + (", ..." if len(values) > 3 else "")
        raise TypeError(f"{name}: a mapping needs the keys 0, 1, 2, ... with no gaps, not {keys}; give a list")
    return labelled((values[position] for position in positions), tuple(positions))


def _column_names(table: Any) -> Labels:
    """Those of a table of Arrow or Polars, or of a NumPy array of records. Anything else has none."""
    if hasattr(table, "column_names"):
        return tuple(table.column_names)
    if hasattr(table, "columns"):
        return tuple(table.columns)
    return getattr(getattr(table, "dtype", None), "names", None) or ()


def _rows(columns: Sequence[list[Any]], names: Labels) -> Entries:
    return Entries(labelled(row, names) for row in zip(*columns, strict=True))


def _frame(frame: Any) -> Entries:
    names = _labels(frame.columns)
    types = set(frame.dtypes)
    if len(types) == 1 and isinstance(types.pop(), sys.modules["numpy"].dtype):
        rows = [labelled(row, names) for row in _elements(frame.to_numpy())]
    else:
        # One array for all would widen a float32, and round a large integer.
        rows = _rows([_column(column) for _, column in frame.items()], names)
    return labelled(rows, _labels(frame.index))


def _column(column: Any) -> list[Any]:
    """The values of a pandas column, whichever of its types holds them."""
    if hasattr(column.dtype, "pyarrow_dtype"):
        return arrow.elements(getattr(column, "array", column).__arrow_array__())
    if hasattr(column.dtype, "categories"):
        # The code of a missing value is -1.
        categories = [*_column(column.dtype.categories), None]
        return [categories[code] for code in getattr(column, "array", column).codes.tolist()]
    # A nullable column has the first of these types, and a sparse one the second.
    element = getattr(column.dtype, "numpy_dtype", getattr(column.dtype, "subtype", None))
    if element is not None and element.kind == "f" and column.dtype.kind == "f":
        return _elements(column.to_numpy(dtype=element, na_value=float("nan")))
    return _elements(column.to_numpy())


def _labels(index: Any) -> Labels:
    labels = IndexLabels(_plain_labels(index))
    labels.names = tuple(index.names)
    if hasattr(index, "start_time"):
        labels.frequency = index.freqstr
        labels.texts = index.astype(str).tolist()
    return labels


def _plain_labels(index: Any) -> Labels:
    """Dates become Python's own, so that a pickled plan can be read where there is no pandas."""
    if hasattr(index, "start_time"):
        index = index.start_time
    if index.nlevels == 1 and index.hasnans:
        # NaN is not equal to itself, so an index with one would not be either.
        return tuple(None if is_missing else label for label, is_missing in zip(index, index.isna(), strict=True))
    if hasattr(index, "to_pydatetime"):
        return tuple(index.to_pydatetime())
    if hasattr(index, "to_pytimedelta"):
        return tuple(index.to_pytimedelta())
    return tuple(index.tolist())
