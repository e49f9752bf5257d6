"""The package's imports go one way, including those inside functions and under TYPE_CHECKING."""

import ast
import graphlib
import importlib.util
from pathlib import Path

import pytest

import gridflow

PACKAGE = Path(gridflow.__file__).parent
# The package's parts. Each may import only those that follow it.
LAYERS = [
    "__main__",
    "_command",
    "_solving",
    "_tables",
    "_output",
    "_results",
    "_plots",
    "_model",
    "_calendar",
    "_input",
    "_text",
    "_library",
]


def module_name(path, package):
    return ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__")


def imported_modules(path, package, modules):
    """Yields the full name of each module that an import statement anywhere in a file names."""
    folder = ".".join(path.parent.relative_to(package.parent).parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), folder)
            for alias in node.names:
                submodule = f"{source}.{alias.name}"
                yield submodule if submodule in modules else source


def import_graph(package):
    """Maps each module of the package in this folder to those of its modules that it imports."""
    paths = {module_name(path, package): path for path in package.rglob("*.py")}
    return {name: set(imported_modules(path, package, paths)) & paths.keys() for name, path in paths.items()}


def modules_in_a_circle(graph):
    """Returns the modules of one import circle, or an empty set if there is no circle."""
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return set(error.args[1])
    return set()


def test_no_modules_import_each_other_in_a_circle():
    graph = import_graph(PACKAGE)
    assert "gridflow._plots.schedule" in graph["gridflow._results.classes"]
    assert modules_in_a_circle(graph) == set()


def test_each_part_imports_only_the_parts_below_it():
    graph = import_graph(PACKAGE)
    del graph["gridflow"]
    assert {module.split(".")[1] for module in graph} == set(LAYERS)

    depth = {module: LAYERS.index(module.split(".")[1]) for module in graph}
    upward = [(module, other) for module in graph for other in graph[module] if depth[other] < depth[module]]
    assert upward == []


@pytest.mark.parametrize(
    "closing_import",
    [
        "from ..first import value",
        "from .. import first",
        "import sample.first",
        "from sample.first import value",
        "if TYPE_CHECKING:\n    from ..first import value",
        "def function():\n    from ..first import value",
    ],
)
def test_a_circle_is_found_in_any_form_of_import(closing_import, tmp_path):
    package = tmp_path / "sample"
    (package / "inner").mkdir(parents=True)
    (package / "__init__.py").write_text("from . import first")
    (package / "first.py").write_text("import os\nfrom .inner import value")
    (package / "inner/__init__.py").write_text("from .second import value")
    (package / "inner/second.py").write_text("value = 1")
    assert modules_in_a_circle(import_graph(package)) == set()

    (package / "inner/second.py").write_text(closing_import)
    assert modules_in_a_circle(import_graph(package)) == {"sample.first", "sample.inner", "sample.inner.second"}
