import io

import pytest
from matplotlib import pyplot

from gridflow import Grid, Kind, Plan, Solver, Stage


@pytest.fixture
def chain_result(solver):
    return solver.solve_plan(Plan(Stage(setup_cost=9000), Stage(demand=[1200, 0.25, 30], holding_cost=2)))


@pytest.fixture
def grid_result(solver):
    grid = Grid([[5, 0], [-2, -3]])
    grid.set_row_linear_costs(Kind.DOWN, setup=[1, 9])
    return solver.solve(grid)


def test_a_plan_s_result_prints_as_a_table(chain_result):
    assert str(chain_result).splitlines() == [
        "optimal, cost 9,060.25 (setups 9,000, holding 60.25)",
        "period   order 0  stock 0  order 1  stock 1",
        "     0  1,230.25    30.25    1,200        .",
        "     1         .       30     0.25        .",
        "     2         .        .       30        .",
    ]


def test_a_grid_s_result_prints_the_rows_that_carry_flow(grid_result):
    assert str(grid_result).splitlines() == [
        "optimal, cost 1",
        "column  down 0  forward 1",
        "     0       5          3",
        "     1       .          .",
    ]


def test_a_plan_s_plot_has_each_stage_s_orders_and_stock(chain_result):
    figure = chain_result.plot()
    figure.savefig(io.BytesIO())
    assert [[bar.get_height() for bar in axes.patches] for axes in figure.axes] == chain_result.orders
    assert [list(axes.lines[0].get_ydata()) for axes in figure.axes] == chain_result.stock
    pyplot.close(figure)


def test_a_grid_s_plot_has_an_arrow_from_tail_to_head_for_each_flow(grid_result):
    figure = grid_result.plot()
    figure.savefig(io.BytesIO())
    notes = figure.axes[0].texts
    assert {(note.xyann, note.xy) for note in notes if note.arrow_patch} == {((0, 0), (0, 1)), ((0, 1), (1, 1))}
    assert {note.get_text() for note in notes if not note.arrow_patch} == {"5", "3"}
    pyplot.close(figure)


@pytest.mark.parametrize(
    ("cost", "shown"),
    [
        (2_631_862.604359, "2,631,862.6"),
        (987_654_321_098.1, "987,654,321,098.1"),
        (142.2318, "142.23"),
        (99.999, "100"),
        (1.125, "1.125"),
        (0.00412345, "0.004123"),
    ],
)
def test_a_cost_is_shown_to_the_cent_or_to_four_digits(cost, shown, solver):
    run = solver.solve_tables([{"item": "a", "setup_cost": cost}], [{"item": "a", "period": 1, "demand": 0.123456}])
    grid = Grid([[1, -1]])
    grid.set_linear_cost(Kind.FORWARD, 0, 0, setup=cost)
    title = f"a: optimal, cost {shown} (setups {shown})"
    assert str(run["a"]).split() == [*title.split(), "period", "order", "stock", "1", "0.123456", "."]
    assert f"cost {shown}," in repr(run) and f"<td>{shown}</td>" in run._repr_html_()
    for result, expected in ((run["a"], title), (solver.solve(grid), f"optimal, cost {shown}")):
        figure = result.plot()
        assert figure.get_suptitle() == expected
        pyplot.close(figure)


@pytest.mark.parametrize(("cost", "shown"), [(239.996, "239.99"), (239.99999999997, "240"), (239.994, "239.99")])
def test_a_bound_is_not_shown_higher_than_it_is(cost, shown):
    result = Solver(cutoff=cost).solve_plan(Plan(demand=1, setup_cost=cost))
    assert str(result) == f"cutoff, nothing costs less than {shown}"


def test_a_long_title_keeps_each_cost_on_the_line_of_its_name(solver):
    for length in range(40, 70, 3):
        figure = solver.solve_plan(Plan(name="A" * length, demand=1, setup_cost=12_345, unit_cost=67_890)).plot()
        assert all(part in figure.get_suptitle() for part in ("\n", "setups 12,345", "purchases 67,890"))
        pyplot.close(figure)


def test_there_is_no_plot_without_an_answer(solver):
    for result in (solver.solve(Grid([[-1, 1]])), solver.solve_plan(Plan(demand=1, capacity=0))):
        with pytest.raises(ValueError, match="infeasible"):
            result.plot()
