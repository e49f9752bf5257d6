"""Opens lists, arrays, Series and tables, and keeps their labels. Neither NumPy nor pandas is imported.

A container is anything that holds several values. To open one is to turn it into `Entries`, a plain list that also
carries the container's labels, such as those of a pandas index.
"""

import sys
from collections.abc import Hashable, Iterable, Mapping, MappingView, Sequence, Set
from typing import Any, TypeAlias

from . import arrow
from .low_precision import LowPrecision, low_precision_type
from .numbers import is_temporal

Labels: TypeAlias = tuple[Hashable, ...]

# An instance of these types is one value, even where it can be iterated over.
SINGLE_VALUES = (float, int, str, bytes, bytearray)
PLAIN_SEQUENCES = (list, tuple, range)


class Entries(list[Any]):
    """The values of a series, or the rows of a table, with the labels that they came with."""

    labels: Labels | None = None


class IndexLabels(tuple[Hashable, ...]):
    """The labels of a pandas index, with what is needed to show them and to make that index again."""

    names: Labels
    """The name of each level of the index."""
    frequency: str | None = None
    """The frequency of a `PeriodIndex`, whose labels are the periods' starts. Any other index has None."""
    texts: list[str] | None = None
    """The text that pandas shows for each period of a `PeriodIndex`. Any other index has None."""


def labelled(values: Iterable[Any], labels: Labels | None) -> Entries:
    entries = Entries(values)
    entries.labels = labels
    return entries


def is_container(values: Any) -> bool:
    """Whether an object holds values, rather than being one. Text is one value."""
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
    """Returns the outermost entries of a container, with their labels. The entries of a table are its rows."""
    if isinstance(values, Entries):
        return values
    if isinstance(values, PLAIN_SEQUENCES):
        return Entries(values)
    if _is_array_of_doubles_or_integers(values):
        return Entries(values.tolist())
    if arrow.is_scalar(values):
        return opened(arrow.plain(values), name)
    if hasattr(values, "coords") and hasattr(values, "to_pandas") and values.ndim <= 2:
        # The container is an xarray, whose coordinates pandas turns into labels.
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
    """Returns the values of a pandas index, or of any other series, as labels."""
    if not is_container(index):
        raise TypeError(f"an index is a list of labels, not {type(index).__name__}")
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(index, pandas.Index | pandas.Series):
        return _labels(index if isinstance(index, pandas.Index) else pandas.Index(index))
    if getattr(getattr(index, "dtype", None), "kind", None) == "M":
        index = index.astype("datetime64[us]").tolist()
    return index if isinstance(index, tuple) else tuple(opened(index, "the index"))


def _is_array_of_doubles_or_integers(values: Any) -> bool:
    """Whether a container is the commonest kind of NumPy array, which has no labels and no low-precision floats."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and type(values) is numpy.ndarray and values.dtype.char in "dilq"


def _elements(values: Any) -> list[Any]:
    """Returns the values of an array or any other iterable, in nested lists if it has more dimensions than one."""
    if arrow.is_array(values):
        return arrow.elements(values)
    elements: list[Any] = values.tolist() if hasattr(values, "tolist") and not is_temporal(values) else list(values)
    float_type = low_precision_type(values)
    return _marked(elements, float_type) if float_type else elements


def _marked(values: Any, float_type: type[LowPrecision]) -> Any:
    """Wraps each float in these nested lists as `float_type`, which records its precision."""
    if isinstance(values, list):
        return [_marked(value, float_type) for value in values]
    return float_type(values) if isinstance(values, float) else values


def _numbered(values: Mapping[Any, Any], name: str) -> Entries:
    """Returns the values of a mapping whose keys are 0, 1, 2, ...

    Other keys are refused, because they do not tell where the count begins or what a gap means.
    """
    positions = range(len(values))
    if not all(position in values for position in positions):
        keys = ", ".join(map(repr, list(values)[:3])) + (", ..." if len(values) > 3 else "")
        raise TypeError(f"{name}: a mapping needs the keys 0, 1, 2, ... with no gaps, not {keys}; give a list")
    return labelled((values[position] for position in positions), tuple(positions))


def _column_names(table: Any) -> Labels:
    """Returns the column names of an Arrow or Polars table, or of a NumPy array of records. Anything else has none."""
    if hasattr(table, "column_names"):
        return tuple(table.column_names)
    if hasattr(table, "columns"):
        return tuple(table.columns)
    return getattr(getattr(table, "dtype", None), "names", None) or ()


def _rows(columns: Sequence[list[Any]], names: Labels) -> Entries:
    return Entries(labelled(row, names) for row in zip(*columns, strict=True))


def _frame(frame: Any) -> Entries:
    """Returns the rows of a pandas DataFrame, labelled by its index. Each row is labelled by the columns."""
    names = _labels(frame.columns)
    types = set(frame.dtypes)
    if len(types) == 1 and isinstance(types.pop(), sys.modules["numpy"].dtype):
        rows = [labelled(row, names) for row in _elements(frame.to_numpy())]
    else:
        # One array for columns of different types would widen a float32, and round a large integer.
        rows = _rows([_column(column) for _, column in frame.items()], names)
    return labelled(rows, _labels(frame.index))


def _column(column: Any) -> list[Any]:
    """Returns the values of a pandas column, whether NumPy, Arrow or one of pandas' own types holds them."""
    if hasattr(column.dtype, "pyarrow_dtype"):
        return arrow.elements(getattr(column, "array", column).__arrow_array__())
    if hasattr(column.dtype, "categories"):
        # pandas gives a missing value the code -1, which picks the None at the end.
        categories = [*_column(column.dtype.categories), None]
        return [categories[code] for code in getattr(column, "array", column).codes.tolist()]
    # A nullable column gives its element type as `numpy_dtype`, and a sparse column as `subtype`.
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
    """Returns a pandas index's labels with dates as Python's own, so that a pickled plan can be read without pandas."""
    if hasattr(index, "start_time"):
        index = index.start_time
    if index.nlevels == 1 and index.hasnans:
        # A missing label becomes None. NaN is not equal to itself, so an index that held it would not be either.
        return tuple(None if is_missing else label for label, is_missing in zip(index, index.isna(), strict=True))
    if hasattr(index, "to_pydatetime"):
        return tuple(index.to_pydatetime())
    if hasattr(index, "to_pytimedelta"):
        return tuple(index.to_pytimedelta())
    return tuple(index.tolist())
