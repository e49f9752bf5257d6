"""A horizon that is too long, or that leaves the range of dates, is refused before it is laid out."""

import datetime
import tracemalloc

import numpy as np
import pandas as pd
import pytest

from gridflow import Calendar, Error, ErrorCode

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

MONDAYS = ["2031-01-06", "2031-01-13"]
# In bytes. The labels alone of any horizon that is refused here would take more.
MOST_MEMORY = 2_000_000


def solve(solver, periods, items=({"item": "a"},), **options):
    demand = {"item": ["a"] * len(periods), "period": periods, "demand": [1] * len(periods)}
    return solver.solve_tables(items, demand, **options)


@pytest.mark.parametrize(
    ("periods", "options", "words"),
    [
        (
            [1, 2],
            {"end": 10**9},
            r"from 1 \(the demand table, row 0\) to 1000000000 \(end=\) has 1,000,000,000 periods",
        ),
        ([1, 2], {"start": -(10**9)}, r"from -1000000000 \(start=\) to 2 .* the limit is 1,000,000;"),
        ([1, 2], {"start": 0, "end": 10**6}, "has 1,000,001 periods"),
        ([10**17], {"start": 1, "step": 1}, r"to 100000000000000000 \(the demand table, row 0\)"),
        (MONDAYS, {"end": "9999-12-31"}, r"to 9999-12-31 \(end=\) spans more than the limit of 500 years"),
        (MONDAYS, {"end": datetime.date.max, "step": "day", "calendar": Calendar()}, "500 years"),
        (MONDAYS, {"end": np.datetime64("9999-12-31"), "step": "quarter"}, "500 years"),
        (MONDAYS, {"end": pd.Period("9999-12-01", "D")}, "500 years"),
        (MONDAYS, {"start": "0001-01-01"}, r"from 0001-01-01 \(start=\)"),
        (["9999-12-31"], {"start": "2031-01-06", "step": "day"}, r"to 9999-12-31 \(the demand table, row 0\)"),
        (["2031-01-06", "2031-01-07", "9999-12-31"], {}, r"to 9999-12-31 \(the demand table, row 2\) spans more"),
        (MONDAYS, {"step": 10**6, "calendar": Calendar()}, "may span 500 years at most"),
        (MONDAYS, {"step": 10**18, "calendar": Calendar()}, "after 9999-12-31"),
        (["9999-12-31"], {"calendar": Calendar()}, "after 9999-12-31"),
        (["9999-12"], {"calendar": Calendar()}, "after 9999-12-31"),
        (["2031-01-05", "2031-01-12"], {"end": "0001-01-01"}, "before 0001-01-01"),
        (["0001-01-02"], {"step": "week", "dated_by": "last day"}, "before 0001-01-01"),
    ],
)
def test_a_horizon_past_a_limit_is_refused_before_it_takes_memory(periods, options, words, solver):
    tracemalloc.start()
    try:
        with pytest.raises(Error, match=words) as caught:
            solve(solver, periods, **options)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert caught.value.code == ErrorCode.TOO_LARGE and peak < MOST_MEMORY


@pytest.mark.parametrize("far", ["9999-12-31", "0001-01-01"])
@pytest.mark.parametrize("step", [None, "day", "week"])
def test_a_far_row_is_named_and_a_stated_horizon_leaves_it_out(far, step, solver):
    periods = [*MONDAYS, far]
    with pytest.raises(Error, match=rf"{far} \(the demand table, row 2\)"):
        solve(solver, periods, step=step)
    with pytest.warns(UserWarning, match="left out 1 row"):
        run = solve(solver, periods, start=MONDAYS[0], end=MONDAYS[1], step=step or 7, calendar=Calendar())
    assert run.orders.quantity.tolist() == [1, 1]


def test_items_and_suppliers_times_periods_have_a_limit(solver):
    items = [{"item": item, "supplier": supplier} for item in range(5001) for supplier in "XY"]
    with pytest.raises(Error, match=r"10,002 items .* times 10,000 periods is more than the limit of 100,000,000"):
        solve(solver, [1, 2], items, end=10_000)


@pytest.mark.parametrize(
    ("dates", "options", "words"),
    [
        (["9999-12-31"], {}, "after 9999-12-31"),
        (["9999-11-30", "9999-12-31"], {}, "after 9999-12-31"),
        (["9999-12-01"], {"lead_time": 40}, "after 9999-12-31"),
        ([pd.Period("9999-12", "M")], {}, "after 9999-12-31"),
        (["2031-01-06", "9999-12-31"], {}, "from 2031-01-06 to 9999-12-31, but it may span 500 years at most"),
        (["0001-01-01", "2031-01-06"], {}, "500 years"),
        (np.arange("2031-01-01", "9999-12-31", dtype="M8[D]"), {}, r"there are 2,910,\d+, but .* 500 years at most"),
        (["0001-01-02", "0001-01-09"], {"dated_by": "last day"}, "before 0001-01-01"),
        (MONDAYS, {"lead_time": 10**9}, "working days from 0 to 10,000"),
    ],
)
def test_a_calendar_refuses_what_it_cannot_measure(dates, options, words):
    with pytest.raises(Error, match=words):
        Calendar().fields(dates, **options)


def test_a_calendar_reaches_the_first_date_and_takes_the_last_as_a_holiday():
    calendar = Calendar(holidays=[datetime.date.min, datetime.date.max])
    assert calendar.fields(["0001-01-01", "0001-01-02"], capacity=1)["capacity"] == [0, 1]


@pytest.mark.parametrize(("day", "lead_time"), [("2031-01-06", 10**9), ("9999-12-01", 40)])
def test_a_lead_time_that_a_calendar_cannot_count_loses_only_its_item(day, lead_time, solver):
    items = [{"item": "A", "lead_time": lead_time}, {"item": "a"}]
    with pytest.warns(UserWarning, match="A: (lead_time|a period would reach after)"):
        run = solve(solver, [day], items, calendar=Calendar())
    assert run.orders.item.tolist() == ["a"]
