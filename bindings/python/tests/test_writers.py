"""What `to_excel` and `to_csv` write."""

import codecs
import csv
import datetime
import subprocess
import sys

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.escape import unescape

import gridflow
from gridflow._output import workbook
from gridflow._output.csv_files import write_csv_files
from gridflow._output.table import Holds, OutputTable

pytestmark = pytest.mark.filterwarnings("ignore:the tables have problems")

FORMULAS = ["=1+1", "+A1", "-5", "@SUM(A1)", '=HYPERLINK("x")']
OTHER_TEXTS = ["00123", "1-2", "12345678901234567890", "1E5", "TRUE", 'a,b;"c"\nd', "<b>&", "Śruba 六角 🔩"]


@pytest.fixture
def run(solver, samples):
    return solver.solve_tables(samples / "items.csv", samples / "demand.csv")


def run_of(solver, code, period=1, demand=5, start_orders=None, **fields):
    """Plans one item, whose supplier has the item's code as its name."""
    items = [{"item": code, "supplier": code, **fields}]
    return solver.solve_tables(items, [{"item": code, "period": period, "demand": demand}], start_orders=start_orders)


def written_workbook(run, folder):
    run.to_excel(folder / "plan.xlsx")
    return openpyxl.load_workbook(folder / "plan.xlsx")


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize("name", ["orders", "exceptions", "summary"])
def test_both_formats_have_the_rows_of_the_frames(name, run, tmp_path):
    run.to_excel(tmp_path / "plan.xlsx")
    run.to_csv(tmp_path)
    frame = getattr(run, name)
    reading = {"dtype": {"item": str}, "keep_default_na": False}
    reading["parse_dates"] = list(frame.select_dtypes("datetime"))
    sheet = pd.read_excel(tmp_path / "plan.xlsx", name.title(), **reading)
    pd.testing.assert_frame_equal(sheet, frame, check_dtype=False)
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / f"{name}.csv", **reading), frame, check_dtype=False)


def test_a_workbook_is_laid_out_for_reading(run, tmp_path):
    book = written_workbook(run, tmp_path)
    assert book.sheetnames == ["Orders", "Exceptions", "Problems", "Summary"]
    for sheet in book:
        assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", sheet.dimensions)
        assert all(cell.font.bold for cell in sheet[1])
    orders = book["Orders"]
    assert (orders["C2"].value, orders["C2"].number_format) == (datetime.datetime(2031, 1, 13), "yyyy-mm-dd")
    assert orders.column_dimensions["B"].width > len("Bond Supply")
    assert book["Summary"]["C2"].number_format.startswith("#,##0.00")


def test_a_long_sentence_is_wrapped_in_a_taller_row(solver, tmp_path):
    problems = written_workbook(run_of(solver, "A", setup_cost="ask the buyer " * 20), tmp_path)["Problems"]
    assert problems["B2"].alignment.wrap_text
    assert problems.column_dimensions["B"].width < 110
    assert problems.row_dimensions[2].height >= 45


def test_problems_have_their_items_and_an_unplanned_item_has_no_costs(solver, tmp_path):
    demand = {"item": ["A", "B", None], "period": [1, 1, 1], "demand": [5, 6, 7]}
    run = solver.solve_tables([{"item": "A"}], demand)
    book = written_workbook(run, tmp_path)
    assert list(book["Problems"].values) == [("item", "problem"), *zip([None, "B"], run.problems, strict=True)]
    assert list(book["Summary"].values)[2] == ("B", "unsolved", *[None] * 7, 0, 0, 0, run.problems[1])
    run.to_csv(tmp_path)
    assert csv_rows(tmp_path / "summary.csv")[2] == ["B", "unsolved", *[""] * 7, "0", "0", "0", run.problems[1]]


def test_a_stopped_run_says_so_in_its_first_problem(samples, tmp_path):
    token = gridflow.CancelToken()
    token.cancel()
    gridflow.Solver(cancel_token=token).solve_tables(samples / "items.csv", samples / "demand.csv").to_csv(tmp_path)
    assert csv_rows(tmp_path / "problems.csv")[1] == ["", "the run was stopped with 3 items not done; see the summary"]


@pytest.mark.parametrize("code", FORMULAS + OTHER_TEXTS)
def test_text_stays_text_in_every_sheet(code, solver, tmp_path):
    book = written_workbook(run_of(solver, code, lead_time=0, opening_stock=0, capacity=3), tmp_path)
    cells = [book["Orders"]["A2"], book["Orders"]["B2"], book["Exceptions"]["A2"], book["Summary"]["A2"]]
    assert [(cell.value, cell.data_type, cell.quotePrefix) for cell in cells] == [(code, "s", True)] * len(cells)
    message = book["Exceptions"]["F2"]
    assert message.value.startswith(code) and message.data_type == "s"


@pytest.mark.parametrize("text", ["#N/A", "#REF!", "\t=1", " 1 "])
def test_text_like_an_error_or_with_outer_spaces_stays_text(text, tmp_path):
    table = OutputTable("texts", {"item": Holds.NAME, "problem": Holds.SENTENCE}, [(text, text)])
    with (tmp_path / "texts.xlsx").open("wb") as stream:
        workbook.write_workbook([table], stream)
    cells = openpyxl.load_workbook(tmp_path / "texts.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s")] * 2


@pytest.mark.parametrize("code", ["a\x01b", "a\x1bb", "a\r\nb", "a\uffffb", "_x0041_"])
def test_a_workbook_has_control_characters_in_its_own_escapes(code, solver, tmp_path):
    assert unescape(written_workbook(run_of(solver, code), tmp_path)["Orders"]["A2"].value) == code


@pytest.mark.parametrize("character", ["x", "🔩", "\x01"])
def test_text_that_no_cell_holds_is_cut(character, solver, tmp_path):
    text = written_workbook(run_of(solver, character * 40_000), tmp_path)["Orders"]["A2"].value
    assert text.endswith("…") and 32_760 < len(text.encode("utf-16-le")) // 2 <= 32_767


@pytest.mark.parametrize(("code", "written"), [(123, 123), (10**15 - 1, 10**15 - 1), (10**17 + 1, str(10**17 + 1))])
def test_a_numeric_code_stays_a_number_if_a_spreadsheet_keeps_its_digits(code, written, solver, tmp_path):
    assert written_workbook(run_of(solver, code), tmp_path)["Orders"]["A2"].value == written


@pytest.mark.parametrize(("period", "written"), [(2031, 2031), ("1850-01-07", "1850-01-07")])
def test_a_period_that_is_no_spreadsheet_date_is_written_as_it_is(period, written, solver, tmp_path):
    assert written_workbook(run_of(solver, "A", period), tmp_path)["Orders"]["C2"].value == written


def test_more_rows_than_a_sheet_holds_are_refused(run, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 5)
    with pytest.raises(gridflow.Error, match="orders would have 6 rows, but a sheet holds 5; write a folder of CSV"):
        run.to_excel(tmp_path / "plan.xlsx")
    assert list(tmp_path.iterdir()) == []
    monkeypatch.setattr(workbook, "MOST_ROWS", 6)
    assert written_workbook(run, tmp_path)["Orders"].max_row == 7


@pytest.mark.parametrize(
    ("decimal", "demand", "line"),
    [
        (".", 22.5, '"007","007",2031-01-06,2031-01-06,22.5'),
        (",", 22.5, '"007";"007";2031-01-06;2031-01-06;22,5'),
        (",", 1200, '"007";"007";2031-01-06;2031-01-06;1200'),
        (",", 1.234, '"007";"007";2031-01-06;2031-01-06;1,2340'),
    ],
)
def test_a_csv_file_has_a_byte_order_mark_and_quotes_only_its_text(decimal, demand, line, solver, tmp_path):
    run_of(solver, "007", "2031-01-06", demand).to_csv(tmp_path, decimal=decimal)
    content = (tmp_path / "orders.csv").read_bytes()
    assert content.startswith(codecs.BOM_UTF8 + b"item")
    assert content.decode().splitlines()[1] == line


def test_an_unknown_decimal_mark_is_refused(run, tmp_path):
    with pytest.raises(gridflow.Error, match="the decimal mark is"):
        run.to_csv(tmp_path / "plan", decimal=";")
    assert list(tmp_path.iterdir()) == []


def test_a_csv_file_guards_formulas_and_leaves_other_text(tmp_path):
    guarded = [*FORMULAS, "\t=1", "\r=1", "'=1"]
    rows = [(text,) for text in [*guarded, *OTHER_TEXTS, "'a", "a\0b", "a\ud800b"]]
    with (tmp_path / "texts.csv").open("wb") as stream:
        write_csv_files([OutputTable("texts", {"item": Holds.NAME}, rows)], [stream], ".")
    written = [text for (text,) in csv_rows(tmp_path / "texts.csv")[1:]]
    assert written == [*(f"'{text}" for text in guarded), *OTHER_TEXTS, "'a", "a\ufffdb", "a?b"]


def written_orders(run, form, folder):
    """Writes a run as a workbook, or as CSV files with the decimal mark `form`, and returns the orders' path."""
    if form == "workbook":
        run.to_excel(folder / "plan.xlsx")
        return folder / "plan.xlsx"
    run.to_csv(folder, decimal=form)
    return folder / "orders.csv"


@pytest.mark.parametrize("form", ["workbook", ".", ","])
@pytest.mark.parametrize(("code", "multiple"), [("00123", 1.234), (10**17 + 1, 1 / 3), ("Śruba; 2", 1200)])
def test_written_orders_are_read_back_as_a_start(code, multiple, form, solver, tmp_path):
    fields = {"period": "2031-01-06", "demand": multiple, "order_multiple": multiple}
    path = written_orders(run_of(solver, code, **fields), form, tmp_path)
    again = run_of(solver, code, start_orders=path, **fields)
    assert (again.problems, again[code].start_ignored) == ([], False)


@pytest.mark.parametrize("form", ["workbook", "."])
def test_codes_like_formulas_are_read_back_as_a_start(form, solver, tmp_path):
    for code in FORMULAS:
        path = written_orders(run_of(solver, code), form, tmp_path)
        assert run_of(solver, code, start_orders=path).problems == []


def test_the_writers_need_no_pandas(samples, tmp_path):
    script = (
        "import sys; sys.modules['pandas'] = None; import gridflow;"
        "run = gridflow.Solver().solve_tables(*sys.argv[1:]); run.to_excel('plan.xlsx'); run.to_csv('plan')"
    )
    subprocess.run([sys.executable, "-c", script, samples / "items.csv", samples / "demand.csv"], cwd=tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["plan", "plan.xlsx"]
