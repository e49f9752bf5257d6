"""The examples, and the code in the manual."""

import doctest
import runpy

import gridflow


def output_of(root, example, capsys):
    runpy.run_path(str(root / "bindings/python/examples" / example))
    return capsys.readouterr().out


def test_the_grid_example_finds_wagner_and_whitin_s_published_optimum(root, capsys):
    assert output_of(root, "grid.py", capsys).startswith("optimal, cost 864\n")


def test_the_plan_example_saves_on_six_setups(root, capsys):
    output = output_of(root, "plan.py", capsys)
    assert output.startswith("optimal, cost 355 ") and f"saves {6 * 90 - 355} " in output


def test_the_manual_and_the_docstrings_show_what_the_package_prints(root):
    manual = (root / "docs/python.md").read_text().replace("```", "\n")
    shown = doctest.DocTestParser().get_doctest(manual, {}, "python.md", None, 0)
    for failed, attempted in (doctest.DocTestRunner().run(shown), doctest.testmod(gridflow)):
        assert attempted and not failed
