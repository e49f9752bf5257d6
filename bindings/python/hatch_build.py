"""Builds the package. A source distribution gets the Rust crate, and a wheel gets the shared library."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

# Hatchling loads this file by its path, so the folder beside it is not yet on the search path.
sys.path.insert(0, str(Path(__file__).parent))
from wheel_tags import platform_tag

FILE_NAMES = ("libgridflow.so", "libgridflow.dylib", "gridflow.dll")

# A source distribution keeps the crate's CRATE_PARTS in CRATE_FOLDER. The benchmark is among them, because Cargo
# refuses a manifest whose benchmark is missing.
CRATE_FOLDER = "crate"
CRATE_PARTS = (".cargo", "Cargo.toml", "Cargo.lock", "README.md", "build.rs", "src", "benches/gridflow")


def find_crate(package: Path) -> Path:
    """Returns the crate's folder: the copy in a source distribution, or else the root of the repository."""
    bundled = package / CRATE_FOLDER
    return bundled if (bundled / "Cargo.toml").exists() else package.parents[1]


def build_library(crate: Path) -> Path:
    """Builds the shared library with Cargo, and returns its path."""
    if not shutil.which("cargo"):
        raise RuntimeError("building gridflow needs Rust's cargo on the PATH")
    command = ["cargo", "build", "--release", "--lib", "--locked", "--message-format=json-render-diagnostics"]
    messages = subprocess.run(command, cwd=crate, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    built = (Path(name) for line in messages.splitlines() for name in json.loads(line).get("filenames", []))
    library = next((path for path in built if path.name in FILE_NAMES), None)
    if library is None:
        raise RuntimeError(
            "Cargo built no shared library, which the package needs. Rust builds none where it links the C library "
            "statically, as on musl. Add `-C target-feature=-crt-static` to RUSTFLAGS."
        )
    return library


class CrateVersion(MetadataHookInterface):
    """Gives the package the version of the crate."""

    def update(self, metadata: dict[str, Any]) -> None:
        manifest = (find_crate(Path(self.root)) / "Cargo.toml").read_text(encoding="utf-8")
        metadata["version"] = re.findall(r'(?m)^version = "([^"]+)"', manifest)[0]


class Bundle(BuildHookInterface):  # type: ignore[type-arg]
    """Adds the files that lie outside the package's folder: the crate to an sdist, and the library to a wheel."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        crate = find_crate(Path(self.root))
        if self.target_name == "sdist":
            build_data["force_include"] |= {str(crate / part): f"{CRATE_FOLDER}/{part}" for part in CRATE_PARTS}
            return

        library = Path(os.environ.get("GRIDFLOW_LIBRARY") or build_library(crate))
        # The package opens the library by its path, so the file gets the plain name whatever its SONAME is.
        name = next((name for name in FILE_NAMES if Path(name).suffix in library.suffixes), library.name)
        build_data["force_include"][str(library.resolve(strict=True))] = f"gridflow/{name}"
        # ctypes ties the wheel to a platform, but to no version of Python.
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform_tag(library)}"
