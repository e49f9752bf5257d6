"""Periods in every spelling, those that run on into another year, subtotals, and lead times in other units."""

import pandas as pd
import pytest
from exports import demand_of, only_problem

from gridflow import Calendar, Error

WEEKS = ["2030-12-30", "2031-01-06"]
MONTHS = ["2031-01-01", "2031-02-01"]
QUARTERS = ["2031-01-01", "2031-04-01"]
TEN_WEEKS = "item,date,demand\nA,2031-01-06,0\nA,2031-01-13,0\nA,2031-03-10,10\n"


def wide(labels, values=None):
    values = values or range(1, len(labels) + 1)
    return f"item;{';'.join(labels)}\nA;{';'.join(map(str, values))}\n"


def long(labels, values=None, heading="period"):
    values = values or range(1, len(labels) + 1)
    return f"item;{heading};demand\n" + "".join(f"A;{a};{b}\n" for a, b in zip(labels, values, strict=True))


both_forms = pytest.mark.parametrize("form", [wide, long])


def periods(run):
    return list(map(str, run.periods))


@both_forms
@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        *(
            ([spelling.format(1), spelling.format(2)], WEEKS)
            for spelling in (
                *("W{} 2031", "Week {} 2031", "31 W0{}", "KW {}/2031", "2031 KW 0{}", "CW0{}.2031", "Wk{}-31"),
                *("Semaine {} 2031", "S0{} 2031", "Semana {}, 2031", "{}. KW 2031", "2031年第{}周"),
            )
        ),
        *(
            ([spelling.format(1), spelling.format(2)], MONTHS)
            for spelling in ("0{}.2031", "2031.0{}", "0{}/2031", "M0{} 2031", "Month {} 2031", "2031年{}月")
        ),
        *(
            ([spelling.format(1), spelling.format(2)], QUARTERS)
            for spelling in ("Q{}-31", "{}Q31", "Quarter {} 2031", "{}. Quartal 2031", "T{} 2031")
        ),
        (["Jan-31", "Feb-31"], MONTHS),
        (["Jan '31", "2031 Feb"], MONTHS),
        (["janv.-31", "févr.-31"], MONTHS),
        (["enero de 2031", "Februar 2031"], MONTHS),
        (["30. Dez. 2030", "6 janvier 2031"], WEEKS),
        (["w/c 2030-12-30", "Week of 2031-01-06"], WEEKS),
        (["Jan", "Feb"], ["1", "2"]),
        (["Mär", "April"], ["3", "4"]),
        (["KW 1", "KW 2"], ["1", "2"]),
    ],
    ids=str,
)
def test_a_period_is_read_in_any_common_spelling(form, labels, expected, exports):
    run = exports.plan(demand=form(labels))
    assert (periods(run), demand_of(run), run.problems) == (expected, [1, 2], [])


def test_days_with_no_year_are_not_taken_for_years(exports):
    with pytest.raises(Error, match="'Jan-06' could be a month and its year, or a day with no year"):
        exports.plan(demand=wide(["Jan-06", "Jan-07", "Jan-08"]))
    with pytest.raises(Error, match="'Jan-31' is not a date"):
        Calendar(holidays=["Jan-31"])


@pytest.mark.parametrize("labels", [["01/2031", "02/2031"], ["2031-01", "2031-02"], ["01.2031", "02.2031"]])
def test_a_heading_or_the_step_says_what_the_number_beside_a_year_counts(labels, exports):
    for heading, step, expected in (("week", None, WEEKS), ("week", "week", WEEKS), ("quarter", None, QUARTERS)):
        run = exports.plan(demand=long(labels, heading=heading), step=step)
        assert (periods(run), run.problems) == (expected, [])
    assert periods(exports.plan(demand=long(labels, heading="KW"), columns={"KW": "period"})) == WEEKS
    run = exports.plan(demand=wide(labels), step="week", start=labels[0])
    assert periods(run) == WEEKS and "was read as a week" in only_problem(run)
    assert demand_of(exports.plan(demand=long(labels, heading="month"), step="week")) == [1, 0, 0, 0, 2]


def test_numbers_past_twelve_are_weeks_but_pandas_months_stay_months(exports):
    run = exports.plan(demand=wide(["12/2031", "13/2031", "14/2031"]))
    assert periods(run)[0] == "2031-03-17" and "was read as a week" in only_problem(run)
    months = {"item": ["A", "A"], "period": pd.period_range("2031-01", periods=2, freq="M"), "demand": [1, 2]}
    assert demand_of(exports.plan(demand=months, step="week")) == [1, 0, 0, 0, 2]


@both_forms
@pytest.mark.parametrize(
    ("labels", "first"),
    [
        (["M11", "M12", "M1", "M2"], 11),
        (["Nov", "Dec", "Jan", "Feb"], 11),
        ([f"W{week:02}" for week in (*range(27, 53), *range(1, 27))], 27),
        (["KW 52", "KW 53", "KW 1"], 52),
        (["Q3", "Q4", "Q1", "Q2"], 3),
    ],
)
def test_periods_that_begin_again_keep_the_table_s_order(form, labels, first, exports):
    run = exports.plan(demand=form(labels))
    assert demand_of(run) == list(range(1, len(labels) + 1))
    assert run.periods == list(range(first, first + len(labels))) and "the next year" in only_problem(run)


def test_columns_may_run_over_more_than_a_year_or_have_bare_numbers(exports):
    assert demand_of(exports.plan(demand=wide([f"M{month % 12 + 1}" for month in range(15)]))) == [*range(1, 16)]
    assert demand_of(exports.plan(demand=wide(["11", "12", "1"]))) == [1, 2, 3]


def test_items_with_few_rows_share_one_turn_of_the_year_and_the_limits_follow_it(exports):
    demand = "item,week,demand\nA,52,1\nA,2,2\nB,1,3\nC,51,4\n"
    run = exports.plan("item\nA\nB\nC\n", demand)
    assert [demand_of(run, item) for item in "ABC"] == [[0, 1, 0, 2], [0, 0, 3, 0], [4, 0, 0, 0]]
    assert demand_of(exports.plan(demand=demand, start="W52", end="W03")) == [1, 0, 2, 0]
    assert demand_of(exports.plan(demand=long(["W1", "W52"]), start=52, end=1)) == [2, 1]


@pytest.mark.parametrize(
    "labels",
    [sorted(f"M{month}" for month in range(4, 13)), [f"M{month}" for month in range(12, 3, -1)]],
    ids=["as text", "backwards"],
)
@both_forms
def test_periods_that_were_only_sorted_otherwise_go_by_their_numbers(form, labels, exports):
    run = exports.plan(demand=form(labels, [label[1:] for label in labels]))
    assert demand_of(run) == list(range(4, 13)) and not run.problems


@pytest.mark.parametrize(
    "labels", [["M1", "M2", "M11", "M12"], ["11", "12", "1", "2"], [f"M{month % 12 + 1}" for month in range(15)]]
)
def test_rows_that_may_be_of_two_years_are_named(labels, exports):
    assert "if the numbers begin again, give each period its year" in only_problem(exports.plan(demand=long(labels)))


def test_two_columns_of_one_period_are_added_and_named(exports):
    run = exports.plan(demand=wide(["Jan 2031", "2031-01", "Feb 2031"]))
    assert demand_of(run) == [3, 3] and "column '2031-01': an earlier column has the same period" in only_problem(run)


def test_a_column_of_years_dates_the_periods(exports):
    run = exports.plan(demand="item,year,week,demand\nA,2031,1,2\nA,2030,52,1\n")
    assert (periods(run), demand_of(run), run.problems) == (["2030-12-23", "2030-12-30"], [1, 2], [])
    assert demand_of(exports.plan(demand="item,year,Jan,Dec\nA,2030,,1\nA,2031,2,\n"))[11:13] == [1, 2]
    assert "of the year (blank)" in only_problem(exports.plan(demand="item,year,month,demand\nA,2031,1,2\nA,,2,1\n"))
    with pytest.raises(Error, match="does not say what its period '1' counts; pass step="):
        exports.plan(demand="item,year,period,demand\nA,2031,1,2\n")
    with pytest.raises(Error, match="run on into another year"):
        exports.plan(demand="item,year,Dec,Jan\nA,2031,1,2\n")
    with pytest.raises(Error, match="'Jan of the year 30' is neither"):
        exports.plan(demand="item,Jan,Year\nA,30,30\n")


@both_forms
@pytest.mark.parametrize("total", ["Q1 2031", "Q1", "Total", "Sum", "Gesamt", "Q1 Total", "2031", "FY31", "H1 2031"])
@pytest.mark.parametrize("months", [["Jan 2031", "Feb 2031", "Mar 2031"], [*MONTHS, "2031-03-01"]], ids=str)
def test_a_subtotal_is_left_out_and_named(form, total, months, exports):
    run = exports.plan(demand=form([*months, total], [10, 20, 30, 60]))
    assert demand_of(run) == [10, 20, 30] and "1 subtotal" in only_problem(run) and total in only_problem(run)


@both_forms
@pytest.mark.parametrize(
    "labels",
    [
        ["Jan", "Feb", "Mar", "Q1"],
        ["1", "2", "3", "Q1"],
        ["W1", "W2", "W3", "Jan"],
        ["W1", "W2", "W3", "2031"],
        ["2031-W01", "2031-W02", "2031-W03", "Jan 2031"],
    ],
    ids=str,
)
def test_a_subtotal_of_weeks_or_of_periods_with_no_year_is_left_out(form, labels, exports):
    assert demand_of(exports.plan(demand=form(labels, [10, 20, 30, 60]))) == [10, 20, 30]


def test_a_subtotal_of_receipts_is_left_out_but_an_unreadable_quarter_is_not(exports):
    demand = "item,period,demand,receipts\nA,Jan 2031,,5\nA,Q1 2031,,5\nB,Q1 2031,#N/A,\n"
    run = exports.plan("item\nA\nB\n", demand)
    assert run.plans["A"].get("receipts") == [5] and run.problems[-1].startswith(
        "B: demand.csv, line 4, demand: '#N/A'"
    )


def test_subtotals_may_stand_among_months_that_begin_again(exports):
    run = exports.plan(demand=wide(["Nov", "Dec", "Q4", "Jan", "Q1", "Total"], [1, 2, 3, 4, 4, 7]))
    assert demand_of(run) == [1, 2, 4]


def test_a_longer_period_that_is_no_sum_is_named(exports):
    run = exports.plan(demand=wide(["Feb 2031", "Mar 2031", "Q1 2031", "Q2 2031"], [20, 30, 60, 90]))
    assert demand_of(run) == [20, 30, 90]
    assert "'Q1 2031' was left out as a subtotal, but is not the sum" in run.problems[1]
    assert "'Q2 2031' is longer than other periods" in run.problems[2]
    run = exports.plan("item\nA\nB\n", "item,period,demand\nA,Jan 2031,5\nB,Q1 2031,60\n")
    assert demand_of(run, "B") == [60] and "line 3, period 'Q1 2031' is longer" in only_problem(run)
    with pytest.raises(Error, match="'Q2' is longer than other periods"):
        exports.plan(demand=wide(["Feb", "Mar", "Q2"]))


@pytest.mark.parametrize(
    "demand", [long(["2031-W02", "2031-W03"]), long(["2031-01-06", "2031-01-13"], heading="week")], ids=["ISO", "dates"]
)
@pytest.mark.parametrize("step", [None, "week"])
def test_a_start_within_a_week_keeps_that_week(demand, step, exports):
    run = exports.plan(demand=demand, start="2031-01-08", step=step)
    assert (periods(run), demand_of(run), run.problems) == (["2031-01-06", "2031-01-13"], [1, 2], [])


def test_what_is_past_due_is_named_and_can_count_in_the_first_period(exports):
    demand = "item,date,demand,receipts,capacity\nA,2030-12-30,50,5,0\nA,2031-01-06,10,,\nA,2031-01-13,10,,\n"
    run = exports.plan(demand=demand, start="2031-01-06")
    assert demand_of(run) == [10, 10]
    assert "demand of 50 and receipts of 5" in only_problem(run) and "past_due='first period'" in only_problem(run)
    run = exports.plan(demand=demand, start="2031-01-06", past_due="first period")
    assert run["A"].orders == [[55, 10]] and not run.problems


def test_dates_that_are_a_spreadsheet_s_numbers_are_named(exports):
    assert "format them as dates" in only_problem(exports.plan(demand=long(["47854", "47855"], heading="date")))


@pytest.mark.parametrize(
    ("heading", "value", "demand", "expected"),
    [
        ("Lead time (days)", 7, TEN_WEEKS, 1),
        ("lead_time_days", 14, TEN_WEEKS, 2),
        ("LeadTimeInDays", 14, TEN_WEEKS, 2),
        ("Lead time [weeks]", 2, TEN_WEEKS, 2),
        ("Lead time (periods)", 2, TEN_WEEKS, 2),
        ("Lieferzeit in Tagen", 21, TEN_WEEKS, 3),
        ("Lead time (days)", 7, wide(["W1", "W2"]), 1),
        ("Lead time (days)", 7, long(["1", "2"], heading="week"), 1),
        ("Lead time (days)", 30, wide(["Jan 2031", "Feb 2031"]), 1),
        ("Lead time (months)", 3, wide(["Q1 2031", "Q2 2031"]), 1),
        ("Lead time (weeks)", 1, wide([f"2031-01-{day:02}" for day in range(1, 9)]), 7),
    ],
)
def test_a_lead_time_is_converted_from_its_heading_s_unit(heading, value, demand, expected, exports):
    run = exports.plan(f"item,{heading}\nA,{value}\n", demand, columns={"Lieferzeit in Tagen": "lead_time"})
    assert run.plans["A"].get("lead_time")[0] == expected and not run.problems


@pytest.mark.parametrize(
    ("heading", "value", "demand", "expected", "words"),
    [
        ("Lead time (days)", 17, TEN_WEEKS, 3, "line 2, lead_time: 17 in 'Lead time (days)' is 2.43 periods, and was"),
        ("Lead time (weeks)", 17 / 7, TEN_WEEKS, 3, "rounded up to 3 periods"),
        ("Lead time (months)", 1, TEN_WEEKS, 5, "rounded up to 5 periods"),
        ("Lead time (working days)", 10, TEN_WEEKS, 2, "5 working days; pass calendar="),
        ("Lead time (days)", 1, long(["1", "2"]), 1, "the length of a period is not known"),
    ],
)
def test_a_lead_time_that_does_not_convert_exactly_is_named(heading, value, demand, expected, words, exports):
    run = exports.plan(f"item,{heading}\nA,{value}\n", demand)
    assert run.plans["A"].get("lead_time")[0] == expected and words in only_problem(run)


def test_a_fraction_of_a_period_with_no_unit_is_refused_with_its_place(exports):
    run = exports.plan(f"item,lead_time\nA,{17 / 7}\n", TEN_WEEKS)
    assert not run.plans and "(items.csv, line 2); round it up to 3" in only_problem(run)


@pytest.mark.parametrize(("unit", "value"), [("days", 10), ("working days", 10), ("calendar days", 14), ("weeks", 2)])
def test_with_a_calendar_a_lead_time_is_converted_to_working_days(unit, value, exports):
    run = exports.plan(f"item,Lead time ({unit})\nA,{value}\n", TEN_WEEKS, calendar=Calendar())
    assert run.plans["A"].get("lead_time")[0] == 2 and not run.problems


@pytest.mark.parametrize(
    ("heading", "name", "count"),
    [
        ("Holding cost (%)", "holding_cost", 1),
        ("Holding per year", "holding_cost", 1),
        ("Holding per week", "holding_cost", 0),
        ("Daily capacity", "capacity", 1),
        ("Safety stock (days)", "safety_stock", 1),
    ],
)
def test_another_heading_s_unit_is_named_unless_it_is_the_period(heading, name, count, exports):
    run = exports.plan(f"item,{heading}\nA,20\n", TEN_WEEKS, columns={heading: name})
    assert [f"column {heading!r}: each value was taken as" in problem for problem in run.problems] == [True] * count
