"""Tables as users hold them give what clean ones do, or a message that names the cause."""

import csv
import datetime
import io

import numpy as np
import pandas as pd
import pytest

from gridflow import Error

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

ITEMS = "item,supplier,unit_cost,lead_time\n007,Müller,2.5,\nNA,Acme,1.125,1\n"
DEMAND = "item,period,demand\n007,2031-01-06,1200\n007,2031-01-27,0.5\nNA,2031-01-13,30\n"
ORDERS = [
    ("007", "Müller", "2031-01-06", "2031-01-06", 1200),
    ("007", "Müller", "2031-01-27", "2031-01-27", 0.5),
    ("NA", "Acme", "2031-01-06", "2031-01-13", 30),
]


def assert_is_the_clean_result(run):
    assert list(run.orders.astype({"release": str, "arrival": str}).itertuples(index=False, name=None)) == ORDERS
    assert run.summary.cost.tolist() == [1200.5 * 2.5, 30 * 1.125]


def frame(text, **options):
    return pd.read_csv(io.StringIO(text), **{"dtype": {"item": str}, "keep_default_na": False} | options)


def headed(text, change):
    heading, rest = text.split("\n", 1)
    return f"{change(heading)}\n{rest}"


FILES = {
    "plain": lambda text: text.encode(),
    "mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "German": lambda text: text.replace(",", ";").replace(".", ",").replace("1200", "1.200").encode("cp1252"),
    "French": lambda text: text.replace(",", ";").replace(".", ",").replace("1200", "1\u202f200").encode(),
    "thousands": lambda text: text.replace("1200", '"1,200"').encode(),
    "spaces": lambda text: text.replace(",", " , ").encode(),
    "headings": lambda text: headed(text, lambda line: line.title().replace("_", " ").replace("Item", "SKU")).encode(),
    "titles": lambda text: f"Plan, as of May\n\n{text}".encode(),
    "blank rows and columns": lambda text: (text.replace("\n", ",,\n,,\n") + "\n").encode(),
    "row numbers": lambda text: frame(text).to_csv().encode(),
}


@pytest.mark.parametrize("form", FILES)
def test_a_file_is_read_however_it_was_saved(form, solver, tmp_path):
    for name, text in (("items.csv", ITEMS), ("demand.csv", DEMAND)):
        (tmp_path / name).write_bytes(FILES[form](text))
    assert_is_the_clean_result(solver.solve_tables(tmp_path / "items.csv", tmp_path / "demand.csv"))


HOLDERS = {
    "frame": frame,
    "text": lambda text: frame(text, dtype=str),
    "objects": lambda text: frame(text).astype(object),
    "nullable": lambda text: frame(text, na_values=[""]).convert_dtypes(),
    "categories": lambda text: frame(text).astype("category"),
    "float32": lambda text: frame(text).apply(lambda column: column.astype("f4") if column.dtype == float else column),
    "item as the index": lambda text: frame(text).set_index("item"),
    "reversed": lambda text: frame(text).iloc[::-1, ::-1],
    "saved index": lambda text: frame(frame(text).to_csv()),
    "misread mark": lambda text: frame(text).rename(columns={"item": "ï»¿item"}),
    "title": lambda text: frame(f"Plan{',' * text.split()[0].count(',')}\n{text}"),
    "rows": lambda text: csv.DictReader(io.StringIO(text)),
    "named tuples": lambda text: frame(text).itertuples(index=False),
    "columns": lambda text: frame(text).to_dict("list"),
}


@pytest.mark.parametrize("holder", HOLDERS)
def test_a_table_is_read_from_any_holder(holder, solver):
    assert_is_the_clean_result(solver.solve_tables(HOLDERS[holder](ITEMS), HOLDERS[holder](DEMAND)))


def test_a_workbook_is_read_by_its_path_or_by_pandas(solver, tmp_path):
    paths = tmp_path / "items.xlsx", tmp_path / "demand.xlsx"
    frame(ITEMS).to_excel(paths[0], startrow=2, startcol=1, index=False)
    frame(DEMAND, parse_dates=["period"]).to_excel(paths[1], index=False)
    assert_is_the_clean_result(solver.solve_tables(*paths))
    assert_is_the_clean_result(solver.solve_tables(*(pd.read_excel(path, keep_default_na=False) for path in paths)))


def test_demand_may_have_a_column_for_each_period(solver):
    wide = frame(DEMAND).pivot(index="item", columns="period", values="demand")
    assert_is_the_clean_result(solver.solve_tables(frame(ITEMS), wide))


def test_demand_may_be_the_series_that_grouping_gives(solver):
    grouped = frame(DEMAND).groupby(["item", "period"]).demand.sum()
    assert_is_the_clean_result(solver.solve_tables(frame(ITEMS), grouped))


def test_day_first_is_not_text(solver):
    with pytest.raises(TypeError, match="day_first"):
        solver.solve_tables(frame(ITEMS), frame(DEMAND), day_first="no")


def test_an_unknown_column_is_named_and_can_be_renamed_or_left_out(solver):
    items = frame(ITEMS).rename(columns={"lead_time": "Lead tme"}).assign(Colour="red")
    with pytest.raises(Error, match=r"items table has unknown columns: 'Lead tme' \(is it 'lead_time'\?\), 'Colour'"):
        solver.solve_tables(items, frame(DEMAND))
    columns = {"Lead tme": "lead_time", "colour": None}
    assert_is_the_clean_result(solver.solve_tables(items, frame(DEMAND), columns=columns))


@pytest.mark.parametrize(
    ("demand", "words"),
    [
        ("", "demand.csv has no headings"),
        ("article,period,demand\n", "no column 'item' among 'article', 'period', 'demand'"),
        ("item,demand\na,1\n", "no column 'period'"),
        ("item,period,demand\n", "no row with a period"),
        ("item,period,demand,qty\n", "two columns for 'demand'"),
        ("item,period,demand\na,1,2\n\na,2,2,5\n", "demand.csv, line 4: '5' stands in column 4"),
        ('item,period,demand\n"a,1,2\na,2,2\n', "demand.csv, line 2: this is not CSV"),
        ("item,period,demand\na,soon,2\n", "line 2, period: 'soon' is neither a date nor"),
    ],
)
def test_a_table_that_cannot_be_used_is_refused_with_its_place(demand, words, solver, tmp_path):
    (tmp_path / "demand.csv").write_text(demand)
    with pytest.raises(Error, match=words):
        solver.solve_tables([{"item": "a"}], tmp_path / "demand.csv")


def test_what_read_csv_s_defaults_spoil_is_named(solver):
    def read(text, **options):
        return pd.read_csv(io.StringIO(text), **options)

    with pytest.warns(UserWarning, match="1 row with no item, such as the items table, row 1; .* NA"):
        solver.solve_tables(read(ITEMS), read(DEMAND))
    with pytest.raises(Error, match="sep="):
        solver.solve_tables(read(ITEMS.replace(",", ";")), frame(DEMAND))
    items = read("item;opening_stock;unit_cost\na;1.200;2,5\n", sep=";")
    with pytest.warns(UserWarning, match="opening_stock: 1.2 was taken as it is, but the table has decimal commas"):
        solver.solve_tables(items, [{"item": "a", "period": 1, "demand": 4}])


def demand_of(codes):
    return {"item": codes, "period": [1] * len(codes), "demand": range(1, len(codes) + 1)}


@pytest.mark.parametrize(
    ("items", "demand", "codes"),
    [
        ([7, 10], [7.0, 10.0], [7, 10]),
        ([7, 10], ["7", " 10\u00a0"], [7, 10]),
        (["7", "10"], np.array([7, 10]), ["7", "10"]),
        (["007", "10"], [7, 10], ["007", "10"]),
        ([7, 10], ["007", "010"], ["007", "010"]),
        (["1.10", "1E5"], [1.1, 100000.0], ["1.10", "1E5"]),
        (["007", "7"], ["007", "7"], ["007", "7"]),
        (["Bolt M6"], ["Bolt\u00a0 M6"], ["Bolt M6"]),
        (["é"], ["e\u0301"], ["é"]),
    ],
)
def test_codes_match_whether_they_were_read_as_numbers_or_as_text(items, demand, codes, solver):
    run = solver.solve_tables({"item": items}, demand_of(demand))
    assert dict(zip(run.orders.item, run.orders.quantity, strict=True)) == dict(zip(codes, [1, 2], strict=False))


def test_a_number_that_could_be_either_of_two_codes_plans_neither(solver):
    with pytest.warns(UserWarning, match="the number 7 could be the code '007' or '07'"):
        run = solver.solve_tables({"item": ["007", "07", "8"]}, demand_of([7, 8]))
    assert run.orders.item.tolist() == ["8"]


@pytest.mark.parametrize(
    ("cells", "options", "numbers"),
    [
        (["1,234.5", "1,234"], {}, [1234.5, 1234]),
        (["1.234,5", "1.234"], {}, [1234.5, 1234]),
        (["0,125", "1,234"], {}, [0.125, 1.234]),
        (["1'234", "12,34,567"], {}, [1234, 1234567]),
        (["1e3", "-"], {}, [1000, 0]),
        (["1,234", 5], {"decimal": ","}, [1.234, 5]),
        (["1,234", 2.5], {"decimal": "."}, [1234, 2.5]),
    ],
)
def test_numbers_that_show_their_decimal_mark_settle_the_others(cells, options, numbers, solver):
    run = solver.solve_tables([{"item": "a"}], {"item": ["a"] * 2, "period": [1, 2], "demand": cells}, **options)
    assert run.plans["a"].get("demand") == numbers


def horizon(solver, periods, **options):
    """The periods as text, each with its demand. That of the rows is 1, 2, 4 and so on."""
    demand = {"item": ["a"] * len(periods), "period": periods, "demand": [2**row for row in range(len(periods))]}
    run = solver.solve_tables([{"item": "a"}], demand, **options)
    return dict(zip(map(str, run.periods), run.plans["a"].get("demand"), strict=True))


MONDAYS = pd.to_datetime(["2031-01-06", "2031-01-13", "2031-01-27"])
FORMATS = "%Y-%m-%d|%Y/%m/%d|%Y%m%d|%d/%m/%Y|%m/%d/%Y|%d.%m.%y|%d-%b-%y|%B %d, %Y|%a %d %b %Y|%G-W%V|%m/%d/%Y %I:%M %p"


@pytest.mark.parametrize(
    "periods",
    [
        *(MONDAYS.strftime(form) for form in FORMATS.split("|")),
        MONDAYS,
        MONDAYS.to_numpy(),
        MONDAYS.to_period("W"),
        MONDAYS.tz_localize("Asia/Tokyo"),
        MONDAYS + pd.to_timedelta([0, 9, 23], "h"),
        ["2031-01-06T00:00:00+09:00", "2031-01-13 23:59:59.5Z", "2031-01-27T08:00-0500"],
        [datetime.date(2031, 1, 6), "13/01/2031", datetime.datetime(2031, 1, 27, 12)],
        [20310106, 20310113.0, "20310127"],
    ],
)
def test_dates_in_any_form_give_weeks_and_one_with_no_row_stays(periods, solver):
    assert horizon(solver, periods) == {"2031-01-06": 1, "2031-01-13": 2, "2031-01-20": 0, "2031-01-27": 4}


@pytest.mark.parametrize(
    ("periods", "options", "expected"),
    [
        ([4, 1, 2.0], {}, {"1": 2, "2": 4, "3": 0, "4": 1}),
        (["W01", "Week 2"], {"start": 0, "end": 3}, {"0": 0, "1": 1, "2": 2, "3": 0}),
        ([10, 30], {"step": 10}, {"10": 1, "20": 0, "30": 2}),
        (["2031-01-09", "2031-01-10", "2031-01-12"], {}, {"01-09": 1, "01-10": 2, "01-11": 0, "01-12": 4}),
        (["2031-02-01", "2031-03-01"], {}, {"02-01": 1, "03-01": 2}),
        (["2031-01-31", "2031-02-28", "2031-04-30"], {}, {"01-31": 1, "02-28": 2, "03-31": 0, "04-30": 4}),
        (["2031-01", "Mar 2031"], {}, {"01-01": 1, "02-01": 0, "03-01": 2}),
        (pd.PeriodIndex(["2031-01", "2031-03"], freq="M"), {}, {"01-01": 1, "02-01": 0, "03-01": 2}),
        (["2031Q1", "2031-Q3"], {}, {"01-01": 1, "04-01": 0, "07-01": 2}),
        ([203012, 203102], {"step": "month"}, {"2030-12-01": 1, "01-01": 0, "02-01": 2}),
        ([203052, 203101], {"step": "week"}, {"2030-12-23": 1, "2030-12-30": 2}),
        (["01/02/2031", "01/03/2031"], {"day_first": True}, {"02-01": 1, "03-01": 2}),
        (["01/02/2031", "01/03/2031"], {"day_first": False}, {"01-02": 1, "01-03": 2}),
        (["2031-01-08", "2031-01-12", "2031-01-21"], {"step": "week"}, {"01-06": 3, "01-13": 0, "01-20": 4}),
        (["2031-01-08", "2031-01-12", "2031-03-21"], {"step": "month"}, {"01-01": 3, "02-01": 0, "03-01": 4}),
        (["2031-01-13"], {"start": "2031-01-06", "end": "2031-01-26"}, {"01-06": 0, "01-13": 1, "01-20": 0}),
    ],
)
def test_the_horizon_has_every_period_from_the_first_to_the_last(periods, options, expected, solver):
    found = horizon(solver, periods, **options)
    assert [(period.removeprefix("2031-"), demand) for period, demand in found.items()] == list(expected.items())


@pytest.mark.parametrize(
    ("periods", "options", "words"),
    [
        (["01/02/2031", "01/03/2031"], {}, "row 0: '01/02/2031' could be 2031-02-01 or 2031-01-02; pass day_first="),
        (["13/01/2031", "01/20/2031"], {}, "has its day first, but '01/20/2031'"),
        ([datetime.date(2031, 6, 1), "13/01/2031"], {"step": "week"}, "swapped the day and the month of 2031-06-01"),
        (["2031-01-06", "2031-01-20"], {}, "do not show how long a period is; pass step="),
        (["2031-01-06", "2031-01-13", "2031-01-14", "2031-01-20"], {}, r"2031-01-14 \(.*row 2\) is not a Monday"),
        (["2031-01-06"], {"end": "2031-03-01"}, "one date does not show"),
        ([47854, 47861], {}, "a multiple of 7 apart"),
        ([203052, 203101], {}, "a week or a month of a year"),
        ([51, 52, 1, 2], {}, r"48 periods between 2 \(.*row 3\) and 51"),
        (["2031-01", "2031-02", "2301-03"], {}, r"2301-03-01 \(the demand table, row 2\)"),
        ([1, 2], {"start": "2031-01-06"}, "all dates or all numbers"),
        ([1, 2], {"step": "week"}, "the periods are numbers"),
        ([1, 2], {"step": 0}, "the step is 0"),
        ([1, 2], {"start": 2, "end": 1}, "would start at 2 and end at 1"),
    ],
)
def test_periods_that_could_be_read_in_two_ways_are_refused(periods, options, words, solver):
    with pytest.raises(Error, match=words):
        horizon(solver, periods, **options)


def test_rows_outside_a_stated_horizon_are_left_out_and_named(solver):
    with pytest.warns(UserWarning, match=r"1 row before the start, such as .*row 0\n.* 2 rows after the end"):
        assert horizon(solver, [1, 2, 3, 4], start=2, end=2) == {"2": 2}
