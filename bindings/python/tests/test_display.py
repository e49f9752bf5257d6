import io

import pytest
from matplotlib import pyplot

from gridflow import Grid, Kind, Plan, Stage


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


def test_there_is_no_plot_without_an_answer(solver):
    for result in (solver.solve(Grid([[-1, 1]])), solver.solve_plan(Plan(demand=1, capacity=0))):
        with pytest.raises(ValueError, match="infeasible"):
            result.plot()
