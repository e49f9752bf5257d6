"""Works out a wheel's platform tag from the shared library inside it. This folder is not installed."""

import sysconfig
from pathlib import Path

from .linux import manylinux_tag
from .macos import macos_tag, read_slices


def platform_tag(library: Path) -> str:
    """Returns the platform tag of a wheel that holds this library.

    Python's own platform is the last resort, since it tells neither how the library was built nor what it needs.
    """
    image = library.read_bytes()
    if slices := read_slices(image):
        return macos_tag(slices)
    platform = sysconfig.get_platform()
    if platform.startswith("macosx"):
        raise RuntimeError(f"{library} is not a library for macOS")
    if tag := manylinux_tag(image):
        return tag
    return platform.replace("-", "_").replace(".", "_")
