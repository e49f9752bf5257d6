"""The comparison with HiGHS, on instances small enough to take no time."""

import dataclasses
import importlib

import pytest


@pytest.fixture
def load(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "benches")
    return importlib.import_module


def test_both_formulations_have_gridflow_s_optimum_on_every_family(load, solver, monkeypatch):
    instances = load("highs.instances")
    formulations = load("highs.formulations")
    for name, family in instances.FAMILIES.items():
        monkeypatch.setitem(instances.FAMILIES, name, dataclasses.replace(family, periods=6))
        instance = instances.generate(name, "1")
        optimum = pytest.approx(solver.solve(instance.to_grid()).objective)
        formulation = formulations.Formulation(instance)
        assert formulation.solve(20).best == optimum, name
        if not family.staggered_supply:
            formulation.split_by_sink()
            assert formulation.solve(20).best == optimum, name


def test_the_comparison_fails_when_the_optima_differ(load, monkeypatch):
    compare = load("compare")
    wrong = load("highs.formulations").Answer(is_proved=True, best=1, bound=1, seconds=1)
    monkeypatch.setattr(compare, "solve_with_better_formulation", lambda *_: wrong)
    with pytest.raises(SystemExit, match="single, seed 1: gridflow has"):
        compare.time_both("single", "1", 20)


def test_the_chart_has_a_bar_for_each_family_of_the_first_comparison(load):
    chart = load("chart")
    head = "| family | HiGHS (s) | gridflow (ms) | ratio | lowest ratio | target |\n|---|--:|--:|--:|--:|--:|\n"
    rows = f"| `wide` | 1 | 1 | 12,345{chart.TIMES} | 1 | 1 |\n| narrow | 1 | 1 | 2.5 | 1 | 1 |\n"
    ratios = chart.read_ratios(f"| a | b |\n|---|---|\n| 1 | 2 |\n\n{head}{rows}\n{head}| later | 1 | 1 | 1 | 1 | 1 |")
    assert ratios == {"wide": 12345, "narrow": 2.5}
    assert [bar.get_x() + bar.get_width() for bar in chart.draw(ratios).axes[0].patches] == [2.5, 12345]
