"""The comparison with MIP solvers, on instances small enough to take no time."""

import dataclasses
import importlib

import pytest


@pytest.fixture
def load(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "benches")
    return importlib.import_module


@pytest.mark.parametrize("rival", ["HiGHS", "Gurobi"])
def test_both_formulations_have_gridflow_s_optimum_on_every_family(load, solver, monkeypatch, rival):
    if rival == "Gurobi":
        pytest.importorskip("gurobipy")
    instances = load("highs.instances")
    formulations = load("highs.formulations")
    solve = formulations.installed_rivals()[rival]
    for name, family in instances.FAMILIES.items():
        monkeypatch.setitem(instances.FAMILIES, name, dataclasses.replace(family, periods=6))
        instance = instances.generate(name, "1")
        optimum = pytest.approx(solver.solve(instance.to_grid()).objective)
        formulation = formulations.Formulation(instance)
        assert solve(formulation, 20).best == optimum, name
        if not family.staggered_supply:
            formulation.split_by_sink()
            assert solve(formulation, 20).best == optimum, name


def test_the_comparison_fails_when_the_optima_differ(load):
    wrong = load("highs.formulations").Answer(is_proved=True, best=1, bound=1, seconds=1)
    with pytest.raises(SystemExit, match="serial-tiers, seed 1: gridflow has"):
        load("highs.race").time_all("serial-tiers", "1", {"wrong": lambda *_: wrong}, 20)


def test_a_rival_that_declines_an_instance_has_no_figures(load):
    race = load("highs.race")
    seconds = race.time_all("serial-tiers", "1", {"limited": lambda *_: None}, 20)
    assert race.cells_of("limited", [seconds]) == ["\N{EN DASH}"] * 3
    instances = [{"gridflow": 1, "other": 4}, {"gridflow": 1, "other": 100}]
    assert race.cells_of("other", instances) == ["20.000", race.times(20), race.times(4)]


def test_the_race_on_a_network_ends_near_the_optimum_that_highs_proves(load):
    ours, theirs, _ = load("highs.networks.race").run("shops", "2", 60)
    assert theirs.gap() == pytest.approx(0, abs=1e-3)
    assert 0 < ours.bound <= theirs.cost * (1 + 1e-6)
    assert ours.cost == pytest.approx(theirs.cost, rel=0.02)


def test_the_table_of_progress_is_one_that_the_chart_reads(load, capsys):
    load("highs.networks.progress").print_table(["factory"], ["1"], 0.1)
    chart = load("chart")
    table = chart.read_table(capsys.readouterr().out, chart.CHARTS["network"].headings)
    cost, bound, *_, item_by_item = table["0.1"]
    assert list(table) == ["0.01", "0.03", "0.1"] and not bound > cost and item_by_item > 100


def test_the_chart_has_a_bar_for_each_family_of_the_first_comparison(load):
    chart = load("chart")
    head = "| family | gridflow (ms) | HiGHS (s) | ratio | lowest ratio |\n|---|--:|--:|--:|--:|\n"
    rows = f"| `wide` | 1 | 1 | 12,345{chart.TIMES} | 1 |\n| narrow | 1 | 1 | 2.5 | 1 |\n"
    page = f"| a | b |\n|---|---|\n| 1 | 2 |\n\n{head}{rows}\n{head}| later | 1 | 1 | 1 | 1 |"
    table = chart.read_table(page, chart.CHARTS["speedup"].headings)
    assert table == {"wide": [1, 1, 12345], "narrow": [1, 1, 2.5]}
    assert [bar.get_x() + bar.get_width() for bar in chart.draw_speedup(table).axes[0].patches] == [2.5, 12345]


def test_each_chart_has_its_table_in_the_manual(load, root):
    chart = load("chart")
    page = (root / "docs" / "performance.md").read_text(encoding="utf-8")
    for name, (headings, draw) in chart.CHARTS.items():
        assert draw(chart.read_table(page, headings)).axes[0].has_data(), name
