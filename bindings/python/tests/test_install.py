"""The package as pip installs it, in an environment with nothing else in it."""

import os
import shutil
import subprocess
import sys
import venv
import zipfile

import pytest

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
    with zipfile.ZipFile(wheel) as archive:
        assert sum(name.startswith("gridflow/libgridflow.") for name in archive.namelist()) == 1
    python = install_and_use(wheel, tmp_path)

    (tmp_path / "user.py").write_text("import gridflow\ngridflow.Plan(demand=[1.5, 2])\ngridflow.Plan(demnad=[1])\n")
    mypy = sys.executable, "-m", "mypy", "--strict", "--python-executable", python, "user.py"
    complaints = [line for line in run(*mypy, folder=tmp_path, check=False).splitlines() if ": error:" in line]
    assert len(complaints) == 1 and complaints[0].startswith("user.py:3") and "demnad" in complaints[0]


def test_pip_builds_and_installs_from_a_git_url(root, tmp_path):
    for tool in ("git", "cargo"):
        if not shutil.which(tool):
            assert os.environ.get("GRIDFLOW_REQUIRE_TOOLS") != "1", f"{tool} is missing"
            pytest.skip(f"installing from git needs {tool}")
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
