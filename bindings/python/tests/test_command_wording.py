"""The library's messages name the command's options, and keep the users' text as it is."""

import inspect

import pytest
from command_line import SAMPLES, command_fixture, rows_of, write  # noqa: F401

import gridflow
from gridflow._command.wording import OPTIONS, Wording


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("pass decimal='.' or decimal=','", "pass --decimal dot or --decimal comma"),
        ("pass day_first=True or day_first=False", "pass --day-first or --month-first"),
        ("or pass day_first= to take them", "or pass --day-first or --month-first to take them"),
        ("pass step='day', 'week', 'month' or 'quarter'", "pass --step day, week, month or quarter"),
        ("or step=14 if there are none", "or --step 14 if there are none"),
        ("with start=, end= or step=", "with --start, --end or --step"),
        ("from 1 (start=) to 9 (end=)", "from 1 (--start) to 9 (--end)"),
        ("pandas' resample('W'); pass dated_by='last day'", "pandas' resample('W'); pass --dated-by last-day"),
        ("pass past_due='first period'.", "pass --past-due first-period."),
        ('pass encoding="cp1250"', "pass --encoding cp1250"),
        ("pass lookahead=52 or best_effort=False", "pass --lookahead 52 or --no-best-effort"),
        ("as in columns={'Article': 'item'}", "as in --rename Article=item"),
        ("as in columns={'Size: a, b}': None, 7: None}", 'as in --leave-out "Size: a, b}" --leave-out 7'),
        ("as in columns={2031-01-06: None}", "as in --leave-out 2031-01-06"),
        ("as in columns={'Cost in $': None}", "as in --leave-out 'Cost in $'"),
        ("pass sheets={'demand': 'Week 2'}", 'pass --demand-sheet "Week 2"'),
        ("pass sheets=", "pass --items-sheet, --demand-sheet or the like"),
    ],
)
def test_a_keyword_reads_as_its_option(message, expected):
    assert Wording([]).message(message) == expected


def test_every_keyword_has_a_wording():
    keywords = inspect.signature(gridflow.Solver().solve_tables).parameters
    assert set(keywords) - set(OPTIONS) == {"items", "demand", "progress"}


@pytest.mark.parametrize("text", ["'a step=2 b'", '"it\'s step=2"', "weekend=2", "A-step=2", "file end=1.csv"])
def test_users_text_is_kept(text):
    assert Wording(["file end=1.csv"]).message(f"see {text}; pass end=") == f"see {text}; pass --end"


def test_an_error_names_options_and_keeps_the_file_s_name_and_its_headings(command):
    write("my step=1.csv", "item,Description start=2", "A,1")
    message = command("'my step=1.csv' demand.csv").err
    assert message.startswith("gridflow: my step=1.csv has an unknown column: 'Description start=2'")
    assert '--leave-out "Description start=2"' in message and "columns=" not in message


@pytest.mark.parametrize("code", ["A", "decimal=", "decimal='.' x", "pipe 'step=2"])
def test_a_problem_names_options_and_keeps_the_item_s_code(code, command):
    write("items.csv", "item;setup_cost", f"{code};1,234")
    write("demand.csv", "item;period;demand", f"{code};1;5")
    report = command(f"{SAMPLES} -o plan").out
    ((item, problem),) = rows_of("plan/problems.csv")
    assert item == code and problem.startswith(f"{code}: items.csv, line 2")
    assert problem.endswith("pass --decimal dot or --decimal comma")
    assert problem in report and rows_of("plan/summary.csv")[0][-1] == problem
