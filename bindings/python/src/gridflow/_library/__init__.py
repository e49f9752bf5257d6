"""The C library as Python sees it: its functions, codes and handles.

`constants` and `declarations` are generated from gridflow.h, and `loading` opens the shared library as `lib`. `enums`
and `errors` name the library's codes. A handle is a pointer to an object inside the library: `handle` has the base
class that frees one, and `copyable` the base class that also copies one.
"""

from .declarations import F64, HANDLE, I32, I64, CatalogueCallback, CostOracle, ProgressCallback
from .loading import lib, library_version

__all__ = [
    "F64",
    "HANDLE",
    "I32",
    "I64",
    "CatalogueCallback",
    "CostOracle",
    "ProgressCallback",
    "lib",
    "library_version",
]
