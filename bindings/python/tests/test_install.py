"""The package as pip installs it, in an environment with nothing else in it."""

import os
import platform
import re
import shutil
import struct
import subprocess
import sys
import tarfile
import venv
import zipfile

import pytest

pytestmark = pytest.mark.packaging

USE = """
import gridflow, importlib.metadata, sys
from gridflow._library import lib
assert lib._name.startswith(sys.prefix), lib._name
assert importlib.metadata.version("gridflow") == "%d.%d.%d" % gridflow.library_version()
result = gridflow.Solver().solve_plan(gridflow.Plan(demand=[20, 10, 60], setup_cost=50))
print(result.orders)
try:
    result.plot()
except ImportError as error:
    print(error)
"""


def run(*command, folder, check=True, **variables):
    hidden = ("GRIDFLOW_LIBRARY", "PYTHONPATH", "LD_LIBRARY_PATH", "CARGO_TARGET_DIR")
    inherited = {name: value for name, value in os.environ.items() if name not in hidden and name[:4] != "GIT_"}
    done = subprocess.run(command, cwd=folder, env=inherited | variables, capture_output=True, text=True)
    assert not (check and done.returncode), done.stdout + done.stderr
    return done.stdout + done.stderr


def require(*tools):
    for tool in tools:
        if not shutil.which(tool):
            assert os.environ.get("GRIDFLOW_REQUIRE_TOOLS") != "1", f"{tool} is missing"
            pytest.skip(f"this way of installing needs {tool}")


def install_and_use(requirement, folder):
    venv.create(folder / "env", with_pip=True)
    python = folder / "env/bin/python"
    run(python, "-m", "pip", "install", "--no-cache-dir", requirement, folder=folder)
    assert run(python, "-c", USE, folder=folder).splitlines() == [
        "[[30.0, 0.0, 60.0]]",
        "plotting needs matplotlib: pip install matplotlib",
    ]
    return python


def test_a_wheel_has_the_library_and_the_types_and_suits_any_python(root, tmp_path):
    build = sys.executable, "-m", "pip", "wheel", "--no-build-isolation", root / "bindings/python"
    run(*build, folder=tmp_path, GRIDFLOW_LIBRARY=os.environ["GRIDFLOW_LIBRARY"])
    (wheel,) = tmp_path.glob("gridflow-*-py3-none-*.whl")
    assert not wheel.name.endswith("-any.whl")
    if platform.libc_ver()[0] == "glibc":
        require("readelf")
        versions = run("readelf", "--version-info", os.environ["GRIDFLOW_LIBRARY"], folder=tmp_path)
        newest = max(17, *map(int, re.findall(r"GLIBC_2\.(\d+)", versions)))
        assert wheel.name.endswith(f"-manylinux_2_{newest}_{platform.machine()}.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert sum(name.startswith("gridflow/libgridflow.") for name in archive.namelist()) == 1
    python = install_and_use(wheel, tmp_path)

    (tmp_path / "user.py").write_text("import gridflow\ngridflow.Plan(demand=[1.5, 2])\ngridflow.Plan(demnad=[1])\n")
    mypy = sys.executable, "-m", "mypy", "--strict", "--python-executable", python, "user.py"
    complaints = [line for line in run(*mypy, folder=tmp_path, check=False).splitlines() if ": error:" in line]
    assert len(complaints) == 1 and complaints[0].startswith("user.py:3") and "demnad" in complaints[0]


def test_pip_installs_the_command(root, samples, tmp_path):
    venv.create(tmp_path / "env", with_pip=True)
    install = tmp_path / "env/bin/pip", "install"
    run(*install, root / "bindings/python", folder=tmp_path, GRIDFLOW_LIBRARY=os.environ["GRIDFLOW_LIBRARY"])
    command = tmp_path / "env/bin/gridflow", samples / "items.csv", samples / "demand.csv"
    assert "6 orders" in run(*command, "--output", "plan", folder=tmp_path)
    assert "pip install openpyxl" in run(*command, folder=tmp_path, check=False)

    run(*install, "openpyxl", folder=tmp_path)
    assert run(*command, folder=tmp_path).endswith("wrote plan.xlsx\n")
    assert zipfile.is_zipfile(tmp_path / "plan.xlsx")


def test_build_makes_an_sdist_and_from_that_alone_a_wheel(root, tmp_path):
    require("cargo")
    run(sys.executable, "-m", "build", "--outdir", tmp_path, root / "bindings/python", folder=tmp_path)
    (sdist,) = tmp_path.glob("gridflow-*.tar.gz")
    with tarfile.open(sdist) as archive:
        assert not [name for name in archive.getnames() if "/target/" in name or name.endswith((".so", ".pyc"))]
        # Without Cargo's configuration, a build on musl gives no shared library.
        assert any(name.endswith("/crate/.cargo/config.toml") for name in archive.getnames())
    (wheel,) = tmp_path.glob("gridflow-*.whl")
    install_and_use(wheel, tmp_path)


def build_wheel(root, folder, **variables):
    build = sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder
    return run(*build, folder=root / "bindings/python", check=False, **variables)


def wheel_tags(folder):
    return [wheel.stem.split("-")[-1] for wheel in folder.glob("*.whl")]


def link_library(needs, folder):
    """Links a library that needs each of these others, by their names, with each of their symbol versions."""
    link = "cc", "-shared", "-fPIC", "-nostdlib", "-Wl,--no-as-needed"
    called = []
    for name, versions in needs.items():
        functions = [f"function_{len(called) + number}" for number in range(len(versions))]
        called += functions
        (folder / "needed.c").write_text("".join(f"void {function}(void) {{}}" for function in functions))
        script = "".join(map("{} {{ global: {}; }};".format, versions, functions))
        (folder / "versions").write_text(script or "{ local: *; };")
        run(*link, "needed.c", f"-Wl,-soname,{name},--version-script,versions", "-o", f"{name}.stub", folder=folder)
    source = "".join(f"void {function}(void); void call_{function}(void) {{ {function}(); }}" for function in called)
    (folder / "library.c").write_text(source)
    run(*link, "library.c", *(f"{name}.stub" for name in needs), "-o", "libgridflow.so", folder=folder)
    return folder / "libgridflow.so"


LINUX_LIBRARIES = [
    ("manylinux_2_34", {"libgcc_s.so.1": ["GCC_4.2.0"], "libc.so.6": ["GLIBC_2.4", "GLIBC_2.34", "GLIBC_2.3.4"]}),
    ("manylinux_2_29", {"libc.so.6": ["GLIBC_2.28"], "libm.so.6": ["GLIBC_2.2.5", "GLIBC_2.29"]}),
    ("manylinux_2_17", {"libc.so.6": ["GLIBC_2.2.5"]}),
    ("manylinux_2_36", {"libc.so.6": ["GLIBC_2.34", "GLIBC_ABI_DT_RELR"]}),
    ("linux", {"libc.so.6": ["GLIBC_2.34", "GLIBC_PRIVATE"]}),
    ("linux", {"libc.so.6": ["GLIBC_2.34"], "libunwind.so.1": []}),
    ("linux", {"libc.musl-x86_64.so.1": [], "libgcc_s.so.1": []}),
]


@pytest.mark.skipif(sys.platform != "linux", reason="links libraries for Linux")
@pytest.mark.parametrize(("system", "needs"), LINUX_LIBRARIES)
def test_a_linux_wheel_is_tagged_with_what_its_library_needs(system, needs, root, tmp_path):
    require("cc")
    output = build_wheel(root, tmp_path, GRIDFLOW_LIBRARY=str(link_library(needs, tmp_path)))
    assert wheel_tags(tmp_path) == [f"{system}_{platform.machine()}"], output


def test_a_build_with_no_shared_library_says_what_to_do(root, tmp_path):
    cargo = tmp_path / "cargo"
    cargo.write_text("""#!/bin/sh\necho '{"filenames": ["libgridflow.a", "libgridflow.rlib"]}'\n""")
    cargo.chmod(0o755)
    output = build_wheel(root, tmp_path, PATH=f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    assert "RuntimeError: Cargo built no shared library" in output and "target-feature=-crt-static" in output


def mach_o(architecture, major, minor):
    """The header of a macOS library: an identifier, and then the oldest macOS in the form that linkers give it."""
    processor = {"x86_64": 0x01000007, "arm64": 0x0100000C, "powerpc": 0x01000012}[architecture]
    version = major << 16 | minor << 8
    commands = struct.pack("<2I16x", 0x1B, 24)
    if (major, minor) < (10, 14):
        commands += struct.pack("<4I", 0x24, 16, version, 15 << 16)
    else:
        commands += struct.pack("<6I", 0x32, 24, 1, version, 15 << 16, 0)
    return struct.pack("<8I", 0xFEEDFACF, processor, 0, 6, 2, len(commands), 0, 0) + commands


def universal(*slices):
    page = 4096
    header = struct.pack(">2I", 0xCAFEBABE, len(slices))
    for number, part in enumerate(slices, start=1):
        header += part[4:8][::-1] + struct.pack(">4I", 0, number * page, len(part), 12)
    return b"".join(part.ljust(page, b"\0") for part in (header, *slices))


def build_on_a_universal_python(image, root, folder):
    library = folder / "libgridflow.dylib"
    library.write_bytes(image)
    return build_wheel(root, folder, GRIDFLOW_LIBRARY=str(library), _PYTHON_HOST_PLATFORM="macosx-10.9-universal2")


MACOS_LIBRARIES = {
    "macosx_11_0_arm64": mach_o("arm64", 11, 0),
    "macosx_14_0_arm64": mach_o("arm64", 14, 2),
    "macosx_10_12_x86_64": mach_o("x86_64", 10, 12),
    "macosx_10_15_x86_64": universal(mach_o("x86_64", 10, 15)),
    "macosx_10_12_universal2": universal(mach_o("x86_64", 10, 12), mach_o("arm64", 11, 0)),
    "macosx_13_0_universal2": universal(mach_o("x86_64", 10, 12), mach_o("arm64", 13, 0)),
}


@pytest.mark.parametrize("tag", MACOS_LIBRARIES)
def test_a_macos_wheel_is_tagged_with_what_is_inside(tag, root, tmp_path):
    output = build_on_a_universal_python(MACOS_LIBRARIES[tag], root, tmp_path)
    assert wheel_tags(tmp_path) == [tag], output


@pytest.mark.parametrize("image", [b"\x7fELF", mach_o("powerpc", 10, 5)], ids=["ELF", "PowerPC"])
def test_no_macos_wheel_is_made_of_a_library_that_no_tag_describes(image, root, tmp_path):
    assert "library for macOS" in build_on_a_universal_python(image, root, tmp_path)
    assert not list(tmp_path.glob("*.whl"))


def test_pip_builds_and_installs_from_a_git_url(root, tmp_path):
    require("git", "cargo")
    # A repository of its own, so that this tests the files as they are and not as they were last committed.
    origin = tmp_path / "origin"
    shutil.copytree(root, origin, symlinks=True, ignore=shutil.ignore_patterns("target", "dist", ".*"))
    identity = "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"
    for arguments in (["init"], ["add", "."], [*identity, "commit", "--message", "Snapshot"]):
        run("git", *arguments, folder=origin)
    install_and_use(f"git+{origin.as_uri()}#subdirectory=bindings/python", tmp_path)


def test_a_missing_library_is_an_import_error_that_says_what_to_do(root, tmp_path):
    variables = {"PYTHONPATH": str(root / "bindings/python/src"), "GRIDFLOW_LIBRARY": str(tmp_path / "absent.so")}
    output = run(sys.executable, "-c", "import gridflow", folder=tmp_path, check=False, **variables)
    assert "ImportError: gridflow cannot load its library" in output and "absent.so" in output
