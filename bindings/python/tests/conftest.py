import gc
import random
import signal
from pathlib import Path

import pytest
from exports import Exports

import gridflow
from gridflow import Kind


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session")
def samples(root):
    """The folder of items.csv and demand.csv."""
    return root / "bindings/python/examples/tables"


@pytest.fixture
def solver():
    """Its time limit only keeps a broken test from hanging."""
    return gridflow.Solver(time_limit=20)


@pytest.fixture
def exports(solver, tmp_path):
    return Exports(solver, tmp_path)


@pytest.fixture
def ctrl_c():
    """Lets SIGINT raise KeyboardInterrupt, which it does not in a process that was started in the background."""
    # Python drops an exception that lands in the finalizer of some earlier test's garbage.
    gc.collect()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.fixture
def small_grid():
    """Its best orders are 5, 0 and 4, at 6 + 3 + 6."""
    grid = gridflow.Grid([[9, 0, 0], [-2, -3, -4]])
    grid.set_row_linear_costs(Kind.DOWN, setup=6)
    grid.set_row_linear_costs(Kind.FORWARD, 1, unit=1)
    return grid


@pytest.fixture
def small_plan():
    """The same in a planner's terms."""
    return gridflow.Plan(demand=[2, 3, 4], setup_cost=6)


@pytest.fixture
def hard_grid():
    """Far too hard to prove within a test: many rows, and a capacity of its own on each arc."""
    rng = random.Random(1)
    rows = 12
    columns = 120

    def matrix(low, high, height):
        return [[rng.randint(low, high) for _ in range(columns)] for _ in range(height)]

    supplies = [[0] * columns, *matrix(-80, 0, rows - 1)]
    supplies[0][0] = -sum(map(sum, supplies))
    grid = gridflow.Grid(supplies)
    grid.set_row_bounds(Kind.DOWN, capacity=matrix(700, 1100, rows - 1))
    grid.set_row_linear_costs(Kind.DOWN, setup=matrix(500, 2000, rows - 1))
    grid.set_row_linear_costs(Kind.FORWARD, unit=[[0.2 * row] * (columns - 1) for row in range(rows)])
    return grid


@pytest.fixture
def hard_plan():
    """The same in a planner's terms."""
    rng = random.Random(1)

    def series(low, high):
        return [rng.randint(low, high) for _ in range(120)]

    stages = [
        gridflow.Stage(
            demand=series(0, 80), capacity=series(700, 1100), setup_cost=series(500, 2000), holding_cost=0.2 * stage
        )
        for stage in range(1, 12)
    ]
    return gridflow.Plan(*stages)
