"""Workbooks and text files are read as a person sees them, or are named for what they are."""

import gzip
import io
import sys
import zipfile

import pytest
from exports import FOUR_PERIODS, demand_of, only_problem, workbook

from gridflow import Error

HEADINGS = ["item", "period", "demand"]
ERRORS = ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#NV", "#¡REF!", "Err:502"]


def rewritten(book, path, changes):
    """Saves a workbook with some of its XML replaced, as other programs than openpyxl write it."""
    saved = io.BytesIO()
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode().replace("<v></v>", "<v/>").replace("<v />", "<v/>")
            for before, after in changes.items():
                text = text.replace(before, after)
            new.writestr(name, text)
    return path


@pytest.mark.parametrize("error", ERRORS)
def test_an_error_in_the_demand_loses_its_item_and_names_the_cell(error, exports):
    run = exports.plan("item\nA\nB\n", workbook(HEADINGS, ["A", 1, 5], ["A", 2, error], ["B", 1, 5]))
    assert list(run.plans) == ["B"]
    assert only_problem(run).startswith(
        f"A: demand.xlsx, row 3, demand: '{error}' is not a number, but a spreadsheet's"
    )


def test_every_error_in_an_item_s_row_is_named(exports):
    run = exports.plan(workbook(["item", "lead_time", "opening_stock"], ["A", "#N/A", "#REF!"]))
    assert not run.plans
    assert "row 2, lead_time: '#N/A'" in only_problem(run) and "opening_stock: '#REF!'" in only_problem(run)


@pytest.mark.parametrize("column", ["supplier", "all_units_prices", "price_from", "safety_stock", "lookahead"])
def test_an_error_in_any_column_of_the_items_loses_its_item(column, exports):
    run = exports.plan(workbook(["item", column], ["A", "#N/A"]))
    assert not run.plans and f"row 2, {column}: '#N/A'" in only_problem(run)


def test_an_error_in_a_period_a_code_or_a_heading_is_named(exports):
    run = exports.plan(demand=workbook(HEADINGS, ["A", 1, 5], ["A", "#REF!", 5]))
    assert not run.plans and "row 3, period: '#REF!'" in only_problem(run)
    run = exports.plan("item\nA\n#N/A\n", workbook(HEADINGS, ["A", 1, 5], ["#N/A", 1, 7]))
    assert list(run) == ["A"] and "demand.xlsx, row 3, item: '#N/A' is not a code" in run.problems[1]
    with pytest.raises(Error, match="row 1, column 3: '#REF!' is not a heading"):
        exports.plan(demand=workbook(["item", "W1", "#REF!"], ["A", 1, 5]))


def test_a_code_may_begin_with_a_sign_and_an_error_may_be_left_out(exports):
    demand = "item,period,demand,note\n#10,1,5,#N/A\n=1+1,1,6,\n"
    run = exports.plan("item\n#10\n=1+1\n", demand, columns={"note": None})
    assert run.orders.item.tolist() == ["#10", "=1+1"] and not run.problems


@pytest.mark.parametrize(
    ("changes", "demand"),
    [
        ({}, None),
        ({"<v/>": "<v>0</v>"}, None),
        ({"<v/>": "<v>10</v>"}, [5, 10]),
        ({"<v/>": "<v>0</v>", 'fullCalcOnLoad="1"': ""}, [5, 0]),
        ({'<c r="C3">': '<c r="C3" t="str">'}, [5, 0]),
    ],
    ids=["no value", "a placeholder", "a value", "a value of 0", "an empty text"],
)
def test_a_formula_counts_only_if_it_was_calculated(changes, demand, exports, tmp_path):
    book = workbook(HEADINGS, ["A", 1, 5], ["A", 2, "=C2*2"])
    run = exports.plan(demand=rewritten(book, tmp_path / "demand.xlsx", changes))
    if demand:
        assert demand_of(run) == demand and not run.problems
    else:
        assert not run.plans and "row 3, demand: the formula has no stored value; open" in only_problem(run)


def test_the_first_visible_sheet_that_holds_the_table_is_read(exports):
    book = workbook(Old=[HEADINGS, ["A", 1, 5]], Notes=[["Notes"]], Current=[HEADINGS, ["A", 1, 500]])
    book["Old"].sheet_state = "hidden"
    book.active = 1
    run = exports.plan(demand=book)
    assert demand_of(run) == [500] and not run.problems
    assert demand_of(exports.plan(demand=book, sheets={"demand": "old"})) == [5]
    book.remove(book["Current"])
    with pytest.raises(Error, match="only in the hidden sheet 'Old'"):
        exports.plan(demand=book)


@pytest.mark.parametrize("demand", [[HEADINGS, ["A", 1, 5]], [["item", "W1"], ["A", 5]]], ids=["long", "wide"])
def test_one_workbook_may_hold_both_tables(demand, exports):
    book = workbook(Index=[["item"], ["B"]], Needs=demand, Stock=[["item", "opening_stock"], ["A", 2]])
    path = exports.saved("both", book)
    run = exports.plan(path, path)
    assert run["A"].orders == [[3]] and not run.problems


def test_a_second_sheet_that_holds_the_table_is_named(exports):
    book = workbook(May=[HEADINGS, ["A", 1, 5]], June=[HEADINGS, ["A", 1, "x"]])
    assert "sheet 'May' was read, but the table could also be 'June'" in only_problem(exports.plan(demand=book))
    assert "demand.xlsx, sheet 'June', row 2" in only_problem(exports.plan(demand=book, sheets={"demand": "June"}))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"sheets": {"demand": "July"}}, "has no sheet 'July'; give sheets= one of 'Sheet'"),
        ({"sheets": {"items": "Sheet"}}, "items.csv is a text file with no sheets"),
        ({"sheets": {"orders": "Sheet"}}, "the keys of sheets= are"),
        ({"encoding": "klingon"}, "encoding= is a name such as"),
        ({"past_due": "first"}, "past_due= is 'leave out' or 'first period'"),
        ({"lookahead": -1}, "lookahead= is a number of periods from 0"),
        ({"lookahead": 1.5}, "1.5 is not a whole number"),
    ],
)
def test_an_option_that_cannot_be_followed_is_refused(options, words, exports):
    with pytest.raises(Error, match=words):
        exports.plan(demand=workbook(HEADINGS, ["A", 1, 5]), **options)


def test_hidden_rows_and_columns_are_read_and_named(exports):
    book = workbook(["item", "W1", "W2"], ["A", 1, 2], ["A", 10, 20])
    book.active.row_dimensions[3].hidden = True
    book.active.column_dimensions["C"].hidden = True
    run = exports.plan(demand=book)
    assert demand_of(run) == [11, 22]
    assert "1 hidden row, such as demand.xlsx, row 3" in run.problems[0] and "column 'W2'" in run.problems[1]


def test_a_merged_cell_holds_for_each_of_its_rows(exports):
    rows = ["item", "supplier", "lead_time", "unit_cost"], ["A", "X", 1, 3], [None, "Y", None, 4]
    demand = workbook(HEADINGS, ["A", 1, 0], [None, 2, 5], [None, None, 6], merged=["A2:A4", "B3:B4"])
    run = exports.plan(workbook(*rows, merged=["A2:A3", "C2:C3"]), demand)
    assert (demand_of(run), run.plans["A"].get("lead_time", "Y"), run.problems) == ([0, 11], [1, 1], [])


def test_a_merged_quantity_counts_once_and_is_named(exports):
    for book in (
        workbook(HEADINGS, ["A", 1, 5], ["A", 2], merged=["C2:C3"]),
        workbook(["item", "W1", "W2"], ["A", 5], merged=["B2:C2"]),
    ):
        run = exports.plan(demand=book)
        assert demand_of(run) == [5, 0] and "1 merged value in the first cell only" in only_problem(run)


def test_headings_may_be_merged_over_two_rows(exports):
    book = workbook(["item", "Forecast"], [None, "Jan", "Feb"], ["A", 5, 6], merged=["A1:A2", "B1:C1"])
    assert demand_of(exports.plan(demand=book)) == [5, 6]


@pytest.mark.parametrize(
    ("number_format", "code"),
    [("00000", "00123"), ("000\\-000", "000-123"), ('"A-"0000', "A-0123"), ("00", 123), ("0.00", 123), ("#,##0", 123)],
)
@pytest.mark.parametrize("other", ["formatted", "number", "text", "shown"])
def test_a_code_is_taken_as_its_format_shows_it(number_format, code, other, exports):
    items = workbook(["item", "opening_stock"], [123, 2])
    items.active["A2"].number_format = items.active["B2"].number_format = number_format
    demand = workbook(HEADINGS, [{"text": "123", "shown": code}.get(other, 123), 1, 5])
    if other == "formatted":
        demand.active["A2"].number_format = number_format
    run = exports.plan(items, demand)
    assert list(run.orders[["item", "quantity"]].itertuples(index=False)) == [(code, 3)] and not run.problems


def test_a_file_is_known_by_its_content_and_not_by_its_name(exports, tmp_path):
    workbook(HEADINGS, ["A", 1, 5]).save(tmp_path / "book.csv")
    assert demand_of(exports.plan(demand=tmp_path / "book.csv")) == [5]
    for name in ("text.xls", "text.xlsx"):
        (tmp_path / name).write_text(FOUR_PERIODS.replace(",", "\t"))
        assert demand_of(exports.plan(demand=tmp_path / name)) == [4] * 4


def archive(member):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as file:
        file.writestr(member, "x")
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is an empty file"),
        (archive("xl/workbook.xml")[:-9], "is a damaged workbook"),
        (archive("xl/workbook.xml"), "is a damaged workbook"),
        (archive("xl/workbook.bin"), "is a binary .xlsb workbook"),
        (archive("demand.csv"), "is a ZIP archive"),
        (archive("content.xml"), "is an .ods workbook, which needs odfpy"),
        (b"\xd0\xcf\x11\xe0", "is an .xls workbook, which needs xlrd"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "is a workbook with a password"),
        (b"<html><table>", "is a web page"),
        (b"%PDF-1.7", "is a PDF document"),
        (gzip.compress(b"item", mtime=0), "is compressed with gzip"),
        (FOUR_PERIODS.encode("utf-16-le"), "is not plain text.*encoding='utf-16-le'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_named_for_what_it_is(data, words, exports, tmp_path, monkeypatch):
    for package in ("xlrd", "odf"):
        monkeypatch.setitem(sys.modules, package, None)
    (tmp_path / "export.xlsx").write_bytes(data)
    with pytest.raises(Error, match=f"export.xlsx {words}"):
        exports.plan(demand=tmp_path / "export.xlsx")


def test_a_workbook_with_no_cells_is_named_and_one_with_cells_needs_no_pandas(exports, monkeypatch):
    with pytest.raises(Error, match="its visible sheets are empty"):
        exports.plan(demand=workbook())
    monkeypatch.setitem(sys.modules, "pandas", None)
    assert demand_of(exports.plan(demand=workbook(HEADINGS, ["A", 1, 5]))) == [5]


@pytest.mark.parametrize(
    ("code", "encoding"), [("Łożysko", "cp1250"), ("Болт", "cp1251"), ("ねじ", "shift_jis"), ("Crème", "cp1252")]
)
def test_a_guessed_encoding_is_named_and_one_can_be_given(code, encoding, exports):
    tables = f"item\n{code}\n".encode(encoding), f"item,period,demand\n{code},1,5\n".encode(encoding)
    guessed = exports.plan(*tables).problems[0]
    assert "items.csv is not UTF-8" in guessed and "line 2" in guessed and "encoding=" in guessed
    run = exports.plan(*tables, encoding=encoding)
    assert list(run.plans) == [code] and not run.problems


def test_a_given_encoding_does_not_spoil_a_file_in_utf_8(exports):
    items = "item\nŁoś\n".encode("cp1250")
    demand = "item,period,demand\nŁoś,1,5\n"
    assert not exports.plan(items, demand.encode("utf-8-sig"), encoding="cp1250").problems
    assert "demand.csv is valid UTF-8" in only_problem(exports.plan(items, demand, encoding="cp1250"))
    with pytest.raises(Error, match=r"items\.csv, line 2: this is not text in utf-8"):
        exports.plan(items, demand, encoding="utf-8")


def test_full_width_characters_are_the_ordinary_ones_but_a_code_keeps_its_own(exports):
    def wide(text):
        return "".join(letter if letter in ",\n" else chr(ord(letter) + 0xFEE0) for letter in text)

    run = exports.plan(wide("item,unit_cost\nA-1,2.5\n"), wide("item,period,demand\n") + "A-1," + wide("2031-W02,12\n"))
    assert (list(run), run[wide("A-1")].objective, run.problems) == ([wide("A-1")], 30, [])


def test_a_long_file_keeps_its_line_numbers_and_skips_repeated_headings(exports):
    lines = "".join(f"A,{period},1,\n" for period in range(1, 2501))
    demand = f'item,period,demand,note\nB,1,1,"two\nlines"\n{lines}item,period,demand,note\nB,2,x\n'
    run = exports.plan("item\nA\nB\n", demand, columns={"note": None})
    assert demand_of(run) == [1] * 2500 and "B: demand.csv, line 2505, demand: 'x'" in only_problem(run)


def test_a_missing_item_column_is_sought_among_the_headings_and_not_in_the_title(exports):
    with pytest.raises(Error, match="no column 'item' among 'Artikel', 'Bestand';"):
        exports.plan(workbook(["Item master"], [], ["Artikel", "Bestand"], ["A", 5]))
