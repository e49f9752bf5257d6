"""The two passes through an hour that the clocks repeat are different periods."""

import datetime
import pickle
from zoneinfo import ZoneInfo

import pandas as pd
import pytest

from gridflow import Error, Grid, Kind, Plan

BERLIN = ZoneInfo("Europe/Berlin")
# From 01:00 in summer time to 03:30 in winter time. 02:00 and 02:30 come twice.
NIGHT = pd.date_range("2031-10-26 01:00", periods=8, freq="30min", tz="Europe/Berlin")
INDEXES = {
    "pandas' own zones": NIGHT,
    "zoneinfo": NIGHT.tz_convert(BERLIN),
    "datetimes": pd.Index([time.astimezone(BERLIN) for time in NIGHT.tz_convert("UTC").to_pydatetime()], object),
    "offsets": pd.Index([datetime.datetime.fromisoformat(time.isoformat()) for time in NIGHT], object),
    "pairs": pd.MultiIndex.from_product([["bolt"], NIGHT]),
}
VALUES = [1, 2, 3, 4, 5, 6, 7, 8]


@pytest.fixture(params=INDEXES)
def index(request):
    return INDEXES[request.param]


def test_the_night_is_in_order_and_comes_back_in_the_result(index, solver):
    result = solver.solve_plan(pickle.loads(pickle.dumps(Plan(demand=pd.Series(VALUES, index)))))
    frame = result.to_frame()
    assert frame.order.tolist() == VALUES
    times = frame.index.get_level_values(-1)
    assert [time.isoformat() for time in times] == [time.isoformat() for time in NIGHT]


@pytest.mark.parametrize("order", [[0, 1, 4, 5, 2, 3, 6, 7], [7, 6, 5, 4, 3, 2, 1, 0]], ids=["swapped", "reversed"])
def test_fields_orders_starts_and_grids_are_aligned_by_the_instant(index, order, solver):
    demand = pd.Series(VALUES, index)
    shuffled = demand.iloc[order]
    plan = Plan(demand=demand, capacity=shuffled)
    assert plan.get("capacity") == VALUES
    assert solver.price_orders(plan, shuffled).stock == [[0] * 8]
    assert not solver.solve_plan(plan, start=solver.solve_plan(plan).to_frame().iloc[order]).statistics.start_ignored
    grid = Grid([demand, -demand])
    grid.set_row_linear_costs(Kind.DOWN, unit=shuffled)
    assert [grid.cost(Kind.DOWN, 0, period, 1) for period in range(8)] == VALUES


def test_the_same_instants_in_another_zone_match():
    plan = Plan(demand=pd.Series(1, NIGHT.tz_convert(BERLIN)), capacity=pd.Series(VALUES, NIGHT.tz_convert("UTC")))
    assert plan.get("capacity") == VALUES


def test_the_second_pass_does_not_stand_for_the_first(index):
    with pytest.raises(Error, match="lacks the label"):
        Plan(demand=pd.Series(1, index[2:4]), capacity=pd.Series(9, index[4:6]))


def test_times_that_rise_only_on_the_clock_are_out_of_order():
    with pytest.raises(Error, match="not in order"):
        Plan(demand=pd.Series(1, NIGHT.tz_convert(BERLIN)[[2, 4, 3, 5]]))


def test_times_that_were_counted_through_the_skipped_hour_stay_in_order():
    first = datetime.datetime(2031, 3, 30, 1, tzinfo=BERLIN)
    assert Plan(index=[first + datetime.timedelta(minutes=30 * count) for count in range(8)]).periods == 8


def test_a_repeated_time_is_shown_with_its_offset(index, solver):
    plan = Plan(demand=pd.Series([0, 0, 0, 0, 5, 0, 0, 0], index), capacity=[0] * 5 + [9] * 3, best_effort=True)
    result = solver.solve_plan(plan)
    assert "2031-10-26 02:00+02:00" in str(result)
    cause = "no period with any capacity is early enough to supply stage 0"
    assert str(result.exceptions[0]).endswith(f"2031-10-26 02:00+01:00: demand is late by 5; {cause}")


@pytest.mark.parametrize("zone", ["Europe/Berlin", "UTC", "Etc/GMT-1"])
def test_other_times_are_shown_by_the_clock(zone, solver):
    hours = pd.date_range("2031-10-26 04:00", periods=2, freq="h", tz=zone)
    assert "2031-10-26 05:00  " in str(solver.solve_plan(Plan(index=hours)))
