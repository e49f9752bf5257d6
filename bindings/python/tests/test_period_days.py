"""A period covers the days that its date stands for, or the doubt is named."""

import datetime

import numpy as np
import pandas as pd
import pytest

from gridflow import Calendar, Error

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HOLIDAYS = pd.to_datetime(["2031-01-08", "2031-01-23", "2031-01-24", "2031-03-04", "2031-08-15", "2032-01-02"])
CALENDAR = Calendar(holidays=HOLIDAYS)
DAYS = pd.date_range("2029-01-01", "2035-12-31")
# Grouping this by period counts each period's working days, with no help from the package.
IS_WORKING = pd.Series(np.is_busday(DAYS.to_numpy("M8[D]"), holidays=HOLIDAYS.to_numpy("M8[D]")), DAYS, int)
HOLDERS = {"index": lambda index: index, "list": list, "column": pd.Series, "text": lambda index: index.astype(str)}
DOUBT = "was read as the first day .* pass dated_by='first day' or dated_by='last day'"


def working_days(rule, **options):
    """Those of the whole periods from 2031 to 2033, as `resample` labels them."""
    return IS_WORKING.resample(rule, **options).sum()["2031":"2033"]


def capacities(dates, **options):
    return CALENDAR.fields(dates, capacity=1, **options)["capacity"]


@pytest.fixture(params=HOLDERS)
def hold(request):
    return HOLDERS[request.param]


@pytest.mark.parametrize("rule", ["W", "W-FRI", "W-SAT", "W-WED", "2W", "4W"])
def test_the_weeks_of_resample_are_in_doubt_until_their_last_days_are_named(rule, hold):
    expected = working_days(rule)
    with pytest.warns(UserWarning, match=DOUBT):
        capacities(hold(expected.index))
    assert capacities(hold(expected.index), dated_by="last day") == expected.tolist()


def test_the_doubt_shows_what_is_at_stake_and_points_at_the_call():
    words = "2031-01-05 was read as the first day of a period, which then has 4 working days, but it has 5 if"
    with pytest.warns(UserWarning, match=words) as caught:
        assert capacities(working_days("W").index[:2]) == [4, 5]
    assert caught[0].filename == __file__


def test_mondays_begin_their_weeks_unless_a_frequency_casts_doubt_on_it():
    ending = working_days("W-MON")
    beginning = working_days("W-MON", closed="left", label="left")
    assert capacities(list(beginning.index)) == beginning.tolist()
    with pytest.warns(UserWarning, match=DOUBT):
        assert capacities(beginning.index) == beginning.tolist()
    assert capacities(beginning.index, dated_by="first day") == beginning.tolist()
    assert capacities(ending.index, dated_by="last day") == ending.tolist()


def test_a_frequency_in_days_dates_by_the_first_day():
    weeks = IS_WORKING["2031-01-05":"2031-02-01"].resample("7D").sum()
    assert capacities(weeks.index) == weeks.tolist() == [4, 5, 3, 5]


@pytest.mark.parametrize("count", [2, 5])
def test_steps_of_days_that_stay_near_the_first_of_the_month_are_not_months(count, hold):
    expected = IS_WORKING["2031-01-06":].resample("30D").sum()[:count]
    assert capacities(hold(expected.index)) == expected.tolist()


def test_two_first_business_days_are_months(hold):
    expected = working_days("BMS")["2031-03":"2031-04"]
    assert capacities(hold(expected.index)) == expected.tolist()


def test_there_is_no_doubt_where_both_readings_agree():
    assert Calendar().fields(working_days("W").index[:3], capacity=1)["capacity"] == [5, 5, 5]


def test_lead_times_are_the_same_from_either_end_of_a_week():
    sundays = working_days("W").index[:8]
    mondays = list(sundays - pd.Timedelta(days=6))
    fields = CALENDAR.fields(sundays, lead_time=5, dated_by="last day")
    assert fields == CALENDAR.fields(mondays, lead_time=5)
    assert fields["lead_time"][:4] == [1, 2, 1, 2]


@pytest.mark.parametrize("rule", ["ME", "2ME", "QE", "QE-JAN", "YE", "BME", "BQE", "BYE", "MS", "QS", "BMS", "BQS"])
def test_months_quarters_and_years_are_known_by_either_end(rule, hold):
    expected = working_days(rule)
    assert capacities(hold(expected.index)) == expected.tolist()


def test_last_business_days_that_are_also_one_day_of_the_month_need_their_frequency(solver):
    months = working_days("BME")["2031-04":"2031-06"]
    assert capacities(months.index) == months.tolist()
    with pytest.warns(UserWarning, match=DOUBT):
        capacities(list(months.index))
    with pytest.warns(UserWarning, match=DOUBT):
        planned(solver, months.index)
    assert list(planned(solver, months.index, dated_by="last day")[0].values()) == months.tolist()


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        (["2031-01-31", "2031-02-28", "2031-03-28"], [20, 20, 19]),
        (["2031-01-31", "2031-02-27", "2031-03-31"], [20, 19, 21]),
        (["2031-01-15", "2031-01-31", "2031-02-15"], [8, 10, 10]),
    ],
    ids=["last Fridays", "before a closed day", "half months"],
)
def test_other_dates_that_may_end_their_periods_are_in_doubt(dates, expected):
    with pytest.warns(UserWarning, match=DOUBT):
        capacities(dates)
    assert capacities(dates, dated_by="last day")[1:] == expected[1:]


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("frequency", ["W", "W-SAT", "W-MON", "M", "Q", "Q-JAN", "Y"])
def test_pandas_periods_cover_their_own_days_whatever_is_said(frequency, count):
    expected = IS_WORKING.groupby(DAYS.to_period(frequency)).sum()[pd.Period("2031-01-08", frequency) :].iloc[:count]
    for periods in (expected.index, list(expected.index), pd.Series(expected.index)):
        assert capacities(periods) == capacities(periods, dated_by="last day") == expected.tolist()


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        (["2031-W02"], 4),
        (["2031-01"], 20),
        (["2031-Q1"], 60),
        (pd.date_range("2031-01-31", periods=1, freq="ME"), 20),
        (pd.date_range("2031-01-06", periods=1, freq="7D"), 4),
        (["2031-01-31"], 1),
    ],
)
def test_a_lone_period_has_the_length_that_its_label_shows(dates, expected):
    assert capacities(dates) == [expected]


def test_dated_by_has_two_values(solver):
    with pytest.raises(Error, match="dated_by is 'first day' or 'last day', not 'right'"):
        capacities(["2031-01-06"], dated_by="right")
    with pytest.raises(Error, match="dated_by is"):
        planned(solver, ["2031-01-06"], dated_by="right")


def planned(solver, periods, **options):
    """The working days of each period of a table's horizon, and the run."""
    demand = {"item": ["a"] * len(periods), "period": periods, "demand": range(1, len(periods) + 1)}
    run = solver.solve_tables([{"item": "a", "capacity": 1}], demand, calendar=CALENDAR, **options)
    return dict(zip(map(str, run.periods), run.plans["a"].get("capacity"), strict=True)), run


def by_text(series):
    return dict(zip(series.index.astype(str), series, strict=True))


@pytest.mark.parametrize(("rule", "step"), [("W", None), ("W-FRI", "week"), ("2W", 14)])
def test_a_table_s_weeks_are_in_doubt_until_their_last_days_are_named(rule, step, solver):
    expected = working_days(rule)[:6]
    with pytest.warns(UserWarning, match=DOUBT):
        _, run = planned(solver, expected.index, step=step)
    assert run.problems[0].startswith("the demand table: 2031-01-")
    assert planned(solver, expected.index, step=step, dated_by="last day")[0] == by_text(expected)


def test_a_table_s_weeks_are_in_no_doubt_if_it_or_the_call_shows_their_first_days(solver):
    sundays = pd.to_datetime(["2031-01-05", "2031-01-12"])
    expected = {"2031-01-05": 4, "2031-01-12": 5}
    assert planned(solver, sundays, dated_by="first day")[0] == expected
    assert planned(solver, ["2031-01-07", "2031-01-16"], step="week", start="2031-01-05")[0] == expected
    for dated_by in (None, "last day"):
        found, run = planned(solver, sundays.to_period("W-SAT"), dated_by=dated_by)
        assert found == expected and type(run.periods[0]) is datetime.date


def test_start_and_end_fall_into_the_weeks_that_end_on_a_table_s_dates(solver):
    limits = {"start": "2031-01-08", "end": "2031-01-20"}
    found, run = planned(solver, ["2031-01-19"], step="week", dated_by="last day", **limits)
    assert found == {"2031-01-12": 4, "2031-01-19": 5, "2031-01-26": 3}
    assert run.plans["a"].get("demand") == [0, 1, 0]


@pytest.mark.parametrize(
    ("periods", "options", "expected"),
    [
        (["2031-03-31", "2031-06-30"], {"step": "quarter", "end": "2031-04-15"}, {"03-31": 60, "06-30": 65}),
        (["2031-05-30", "2031-06-30", "2031-07-31"], {"step": "month"}, {"05-01": 22, "06-01": 21, "07-01": 23}),
        (["2031-01-09", "2031-02-11"], {"step": "month", "dated_by": "last day"}, {"01-31": 20, "02-28": 20}),
        (["2031-01-09", "2031-01-14"], {"step": "week", "dated_by": "last day"}, {"01-12": 4, "01-19": 5}),
        (["2031-01-31", "2031-02-28"], {"step": 28, "dated_by": "first day"}, {"01-31": 20, "02-28": 19}),
        (["2031-01-06"], {"step": "week"}, {"01-06": 4}),
        (["2031-01"], {}, {"01-01": 20}),
        (pd.PeriodIndex(["2031-01-06"], freq="W"), {}, {"01-06": 4}),
    ],
)
def test_a_table_s_calendar_measures_the_periods_of_its_step(periods, options, expected, solver):
    assert planned(solver, periods, **options)[0] == {f"2031-{day}": days for day, days in expected.items()}
