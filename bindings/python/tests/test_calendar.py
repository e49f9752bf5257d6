import datetime
import math
import random

import numpy as np
import pandas as pd
import pytest

from gridflow import Calendar, Error, Plan, Status

NAMES = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
# From a Thursday.
DAYS = pd.date_range("2031-01-09", periods=6)


def test_friday_s_order_arrives_on_monday(solver):
    fields = Calendar().fields(DAYS, lead_time=1, capacity=50)
    assert fields == {"capacity": [50, 50, 0, 0, 50, 50], "lead_time": [1, 3, 3, 2, 1, 1]}
    result = solver.solve_plan(Plan(demand=pd.Series([0, 0, 0, 7, 8, 9], DAYS), **fields))
    assert result.orders == [[7, 8, 0, 0, 9, 0]]


def test_daily_lead_times_are_numpy_s_business_days_and_a_plan_accepts_them(solver):
    rng = random.Random(1)
    days = np.arange("2031-12-01", "2032-01-20", dtype="M8[D]")
    for _ in range(60):
        weekdays = rng.sample(NAMES, rng.randint(1, 7))
        holidays = rng.sample(list(days + 10), 12)
        lead_time = rng.randint(0, 12)
        fields = Calendar(weekdays, holidays).fields(days, lead_time=lead_time)
        rules = {"weekmask": " ".join(weekdays), "holidays": holidays}
        assert (
            fields["lead_time"] == (np.busday_offset(days, lead_time, "forward", **rules) - days).astype(int).tolist()
        )
        assert fields["capacity"] == np.where(np.is_busday(days, **rules), math.inf, 0).tolist()
        assert solver.solve_plan(Plan(**fields)).status == Status.OPTIMAL


def test_a_week_has_the_capacity_of_its_working_days_and_uses_what_has_arrived_by_its_start():
    weeks = pd.date_range("2031-12-08", periods=5, freq="7D")
    calendar = Calendar(holidays=[*pd.date_range("2031-12-22", "2031-12-26"), "2032-01-01"])
    assert calendar.fields(weeks, lead_time=5, capacity=10) == {
        "capacity": [50, 50, 0, 40, 50],
        "lead_time": [1, 2, 3, 2, 1],
    }
    assert calendar.fields(weeks[:2], lead_time=[0, 1])["lead_time"] == [0, 2]


@pytest.mark.parametrize(
    "months",
    [
        pd.period_range("2031-01", periods=3, freq="M"),
        ["2031-01-31", "2031-02-28", "2031-03-31"],
        [datetime.datetime(2031, month, 1, 9) for month in (1, 2, 3)],
    ],
)
def test_a_month_is_known_by_its_first_day_or_its_last(months):
    assert Calendar().fields(months, lead_time=21, capacity=1) == {"capacity": [23, 20, 21], "lead_time": [1, 2, 1]}


def test_an_index_of_working_days_has_no_closed_period():
    fields = Calendar().fields(pd.bdate_range("2031-01-09", periods=5), lead_time=1, capacity=9)
    assert fields == {"capacity": [9] * 5, "lead_time": [1] * 5}


def test_a_shorter_lead_time_waits_for_the_order_before():
    assert Calendar("Mon-Sun").fields(DAYS[:4], lead_time=[3, 0, 0, 0])["lead_time"] == [3, 2, 1, 0]


@pytest.mark.parametrize("days", ["Sun-Thu", "sunday, Mon - Thurs", [6, 0, 1, 2, 3], ["Sun", "Mon-Thu"]])
def test_working_days_are_names_ranges_or_numbers(days):
    assert Calendar(days).fields(DAYS, capacity=1)["capacity"] == [1, 0, 0, 1, 1, 1]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Calendar([]), "a day or more"),
        (lambda: Calendar([1, 1, 1, 1, 1, 0, 0]), "each once"),
        (lambda: Calendar("Mon-Fry"), "'Mon-Fry' is not Mon to Sun"),
        (lambda: Calendar([7]), "7 is not Mon to Sun"),
        (lambda: Calendar(holidays=["01/05/2031"]), "its day or its month first"),
        (lambda: Calendar(holidays=[pd.NaT]), "NaT is not a date"),
        (lambda: Calendar().fields(range(3)), "0 is not a date"),
        (lambda: Calendar().fields(pd.date_range("2031-01-06", periods=3, freq="h")), "rise by a day or more"),
        (lambda: Calendar().fields(DAYS, lead_time=1.5), "whole number of working days"),
        (lambda: Calendar().fields(DAYS, capacity=[1, 2]), "2 values were given for 6 periods"),
    ],
)
def test_what_is_unclear_is_refused(call, words):
    with pytest.raises(Error, match=words):
        call()
