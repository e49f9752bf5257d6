"""Puts the shared library into the wheel: the one that GRIDFLOW_LIBRARY names, or else one that Cargo builds now."""

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

FILE_NAMES = ("libgridflow.so", "libgridflow.dylib", "gridflow.dll")


def build_library(crate: Path) -> Path:
    if not shutil.which("cargo"):
        raise RuntimeError("building gridflow needs Rust's cargo on the PATH")
    command = ["cargo", "build", "--release", "--lib", "--locked", "--message-format=json-render-diagnostics"]
    messages = subprocess.run(command, cwd=crate, check=True, stdout=subprocess.PIPE, text=True).stdout
    built = (Path(name) for line in messages.splitlines() for name in json.loads(line).get("filenames", []))
    return next(path for path in built if path.name in FILE_NAMES)


class BundleLibrary(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        library = Path(os.environ.get("GRIDFLOW_LIBRARY") or build_library(Path(self.root).parents[1]))
        # The package opens the file by its path, so it has the plain name whatever its SONAME is.
        name = next((name for name in FILE_NAMES if Path(name).suffix in library.suffixes), library.name)
        build_data["force_include"][str(library.resolve(strict=True))] = f"gridflow/{name}"
        # ctypes ties the wheel to a platform, but to no version of Python.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
