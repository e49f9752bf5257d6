"""Turns Arrow's arrays and scalars into Python's values, and keeps each float's precision. pyarrow is not imported."""

from typing import Any

from .low_precision import LOW_PRECISION_TYPES


def is_array(values: Any) -> bool:
    return hasattr(values, "to_pylist") and hasattr(values, "type")


def is_scalar(value: Any) -> bool:
    return hasattr(value, "as_py")


def elements(array: Any) -> list[Any]:
    arrow_type = array.type
    return [_marked(value, arrow_type) for value in array.to_pylist()]


def plain(value: Any) -> Any:
    """Returns the Python value of an Arrow scalar, which may be a list or a record. Other values are unchanged."""
    return _marked(value.as_py(), value.type) if is_scalar(value) else value


def _marked(value: Any, arrow_type: Any) -> Any:
    """Returns the value, with each float that Arrow held in fewer than 64 bits wrapped as a `LowPrecision`."""
    if not isinstance(value, float | list | dict):
        return value
    if hasattr(arrow_type, "storage_type"):
        return _marked(value, arrow_type.storage_type)
    is_encoded = hasattr(arrow_type, "index_type") or hasattr(arrow_type, "run_end_type")
    if is_encoded:
        return _marked(value, arrow_type.value_type)

    if isinstance(value, float):
        float_type = LOW_PRECISION_TYPES.get(str(arrow_type))
        return float_type(value) if float_type else value
    if isinstance(value, dict):
        return {field.name: _marked(value[field.name], field.type) for field in arrow_type}
    is_map = hasattr(arrow_type, "key_type")
    if is_map:
        return [(_marked(key, arrow_type.key_type), _marked(item, arrow_type.item_type)) for key, item in value]
    return [_marked(part, arrow_type.value_type) for part in value]
