"""The examples, and the code in the manual."""

import doctest
import re
import runpy
import shutil
from pathlib import Path

import pytest
from matplotlib import pyplot

import gridflow


def output_of(root, example, capsys):
    runpy.run_path(str(root / "bindings/python/examples" / example))
    return capsys.readouterr().out


def test_the_grid_example_finds_wagner_and_whitin_s_published_optimum(root, capsys):
    assert output_of(root, "grid.py", capsys).startswith("optimal, cost 864\n")


def test_the_plan_example_saves_on_six_setups(root, capsys):
    output = output_of(root, "plan.py", capsys)
    assert output.startswith("optimal, cost 355 ") and f"saves {6 * 90 - 355} " in output


def test_the_network_example_keeps_the_saw_within_its_hours(root, capsys):
    *report, hours = output_of(root, "network.py", capsys).splitlines()
    assert report[1].split() == ["period", "table", "stool", "leg", "wood", "screw"]
    assert 0 < max(map(float, hours.split(":")[1].split())) <= 8


def assert_shows_what_is_printed(page):
    shown = doctest.DocTestParser().get_doctest(page.read_text().replace("```", "\n"), {}, page.name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(shown)
    assert attempted and not failed


def test_the_readme_shows_what_the_package_prints(root):
    assert_shows_what_is_printed(root / "README.md")


def test_the_manual_and_the_docstrings_show_what_the_package_prints(root):
    assert_shows_what_is_printed(root / "docs/python.md")
    failed, attempted = doctest.testmod(gridflow)
    assert attempted and not failed


@pytest.mark.filterwarnings("ignore:the tables have problems")
def test_the_page_on_tables_leads_from_the_samples_to_orders_and_a_plot(root, samples, tmp_path, monkeypatch):
    page = root / "docs/tables.md"
    monkeypatch.chdir(shutil.copytree(samples, tmp_path / "tables"))
    assert_shows_what_is_printed(page)
    pyplot.close("all")
    assert "order released to Express" in Path("bolt.svg").read_text()

    items, demand = re.findall(r"```csv\n(.*?)```", page.read_text(), re.DOTALL)
    assert Path("items.csv").read_text() == items and Path("demand.csv").read_text().startswith(demand)
