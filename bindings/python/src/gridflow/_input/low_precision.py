"""Reads a float32 or a float16 as the decimal that it was made from, such as 60.2 and not 60.20000076."""

import struct
from typing import Any, ClassVar

# A double that is exactly the float32 of a decimal with this many digits, or fewer, is taken for a widened float32.
MOST_TYPED_DIGITS = 7
# A double of this many digits, or fewer, is never taken for a widened float32, because it may have been typed as it is:
# 600,000.125 is also the float32 of 600,000.1.
MOST_PLAIN_DIGITS = 11


class LowPrecision(float):
    """The exact value of a float that has fewer bits than a double."""

    layout: ClassVar[struct.Struct]
    """The binary format of the original float."""
    digits: ClassVar[range]
    """The numbers of significant digits to try, in turn, when looking for the decimal that was meant."""

    def meant(self) -> float:
        """Returns the shortest decimal that rounds to this float: 60.2 for the float32 60.20000076."""
        bits = self.layout.pack(self)
        for digits in self.digits:
            decimal = _rounded(self, digits)
            try:
                if self.layout.pack(decimal) == bits:
                    return decimal
            except OverflowError:
                continue
        return float(self)


class Float32(LowPrecision):
    layout = struct.Struct("<f")
    # A decimal of six digits or fewer comes back unchanged from six, so there is no need to try fewer.
    digits = range(6, 10)


class Float16(LowPrecision):
    layout = struct.Struct("<e")
    digits = range(1, 6)


# The low-precision types, by the names that NumPy, Polars, PyTorch, Arrow and the buffer protocol give them.
LOW_PRECISION_TYPES: dict[str, type[LowPrecision]] = {
    **dict.fromkeys(["float32", "torch.float32", "float", "f"], Float32),
    **dict.fromkeys(["float16", "torch.float16", "halffloat", "e"], Float16),
}


def low_precision_type(values: Any) -> type[LowPrecision] | None:
    """Returns the type of an array's or a scalar's floats if they have fewer than 64 bits, and otherwise None."""
    element = getattr(values, "dtype", getattr(values, "type", None))
    if element is None:
        try:
            element = memoryview(values).format
        except TypeError:
            return None
    return LOW_PRECISION_TYPES.get(str(getattr(element, "char", element)).lower().lstrip("@=<>"))


def unwidened(value: Any) -> Any:
    """Returns a double such as 60.20000076293945 as the float32 that it once was. Any other value is left as it is.

    pandas and Polars widen the floats in a record or a map to doubles, and leave no other sign of their type.
    """
    if type(value) is not float or value.is_integer() or _rounded(value, MOST_PLAIN_DIGITS) == value:
        return value
    typed = _rounded(value, MOST_TYPED_DIGITS)
    (widened,) = Float32.layout.unpack(Float32.layout.pack(typed))
    return Float32(value) if widened == value else value


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
