"""Loads the shared library as `lib`, and gives its functions their types. ctypes releases the GIL around each call."""

import ctypes
import os
import sys
from collections.abc import Callable
from pathlib import Path

from .constants import GRIDFLOW_VERSION
from .declarations import SIGNATURES

# The name of the shared library that a wheel puts in the package's top folder.
FILE_NAME = {"win32": "gridflow.dll", "darwin": "libgridflow.dylib"}.get(sys.platform, "libgridflow.so")


def _load() -> ctypes.CDLL:
    """Opens the library that GRIDFLOW_LIBRARY names, or else the bundled one, and checks that its version fits."""
    path = os.environ.get("GRIDFLOW_LIBRARY") or str(Path(__file__).parents[1] / FILE_NAME)
    try:
        library = ctypes.CDLL(path)
        version = library.gridflow_version()
    except (OSError, AttributeError) as error:
        remedy = "install the package with pip, or set GRIDFLOW_LIBRARY to the shared library's path"
        raise ImportError(f"gridflow cannot load its library ({error}); {remedy}") from error
    if version < GRIDFLOW_VERSION or version // 10000 != GRIDFLOW_VERSION // 10000:
        raise ImportError(f"{path} has version {version}, but this package was written for {GRIDFLOW_VERSION}")
    for name, (result, arguments) in SIGNATURES.items():
        function = getattr(library, name)
        function.restype = result
        function.argtypes = arguments
    return library


lib = _load()


def keeping_the_gil(name: str) -> Callable[..., int]:
    """Returns one of the library's functions in a form that does not release the GIL, for brief calls in a long loop.

    While another thread is busy, each call that releases the GIL waits milliseconds to get it back.
    """
    result, arguments = SIGNATURES[name]
    return ctypes.PYFUNCTYPE(result, *arguments)((name, lib))


def library_version() -> tuple[int, int, int]:
    """Returns the major, minor and patch version of the shared library in use."""
    version: int = lib.gridflow_version()
    return version // 10000, version // 100 % 100, version % 100
