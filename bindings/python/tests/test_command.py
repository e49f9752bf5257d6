"""The command's options, its report and its manual."""

import dataclasses
import inspect
import re
import shutil
from pathlib import Path

import openpyxl
import pytest
from command_line import SAMPLES, command_fixture, rows_of, write  # noqa: F401

import gridflow
from gridflow._command.exit_codes import MEANINGS
from gridflow._command.keywords import solver_keywords, table_keywords
from gridflow._command.parser import new_parser
from gridflow._command.report import exit_code, report

EVERY_KEYWORD = """
    items.csv demand.csv --rename A=item --decimal comma --day-first --encoding cp1250 --items-sheet I --start 1 --end 2
    --step 1 --dated-by last-day --past-due first-period --working-days Mon-Sat --lookahead 52 --start-orders plan.xlsx
    --no-best-effort --budget 5 --receipts o --bom b --machines m --routings r --suppliers s --other-columns leave-out
"""


@pytest.fixture
def manual(root):
    return (root / "docs/command.md").read_text(encoding="utf-8")


def options_of(line):
    return vars(new_parser().parse_args(line.split()))


def orders(command, line):
    """Runs the command, and returns the release and the quantity of each order."""
    done = command(f"{line} --output plan")
    assert done.code in (0, 3), done
    return [(release, float(quantity)) for _, _, release, _, quantity in rows_of("plan/orders.csv")]


def test_every_keyword_of_solve_tables_has_an_option():
    keywords = inspect.signature(gridflow.Solver().solve_tables).parameters
    assert {*table_keywords(options_of(EVERY_KEYWORD)), "progress"} == set(keywords)


def test_a_keyword_is_passed_only_if_its_option_is_given():
    assert list(table_keywords(options_of(SAMPLES))) == ["items", "demand"]


def test_the_solver_gets_its_settings():
    solver = gridflow.Solver(**solver_keywords(options_of(f"{SAMPLES} --threads 3 --gap 0.01 --time-limit 2.5")))
    assert (solver.threads, solver.gap, solver.time_limit) == (3, 0.01, 2.5)


def test_a_clean_run_writes_a_workbook_and_prints_only_its_report(command):
    done = command(SAMPLES)
    assert (done.code, done.out.splitlines()[-1], done.err) == (0, "wrote plan.xlsx", "")
    assert openpyxl.load_workbook("plan.xlsx")["Orders"].max_row == 7


def test_problems_and_unplanned_items_have_their_own_exit_codes(command):
    assert command(f"{SAMPLES} --end 2031-02-17").code == 3
    done = command(f"{SAMPLES} --no-best-effort")
    assert done.code == 4 and "1 item could not be planned" in done.out


def test_an_item_that_needs_no_orders_counts_as_planned(command):
    write("items.csv", "item,opening_stock,holding_cost", "A,9,1")
    write("demand.csv", "item,period,demand", "A,1,5")
    assert command(SAMPLES).code == 0


def test_a_budget_that_reaches_no_item_leaves_them_unplanned(command):
    done = command(f"{SAMPLES} --budget 0")
    assert done.code == 4 and "3 time limit" in done.out


def test_an_item_that_has_orders_when_time_runs_out_counts_as_planned(solver, samples):
    run = solver.solve_tables(samples / "items.csv", samples / "demand.csv")
    run.results["Hinge"] = dataclasses.replace(run["Hinge"], status=gridflow.Status.TIME_LIMIT)
    assert exit_code(run) == 0
    assert "time ran out for 1 item, for which there may be cheaper orders" in report(run, [], "plan.xlsx")


def test_the_report_lists_ten_problems_and_shows_no_control_character(command):
    write("items.csv", "item")
    write("demand.csv", "item,period,demand", *(f"A\x1b[2J{number},1,5" for number in range(12)))
    done = command(f"{SAMPLES} -o plan")
    count = len(rows_of("plan/problems.csv"))
    assert count >= 12 and f"{count} problems:\n  A\\x1b[2J0: " in done.out
    assert f"  and {count - 10} more, in the output\n" in done.out


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--day-first --step month --decimal dot", [("2031-02-01", 1.5), ("2031-03-01", 2)]),
        ("--month-first --decimal ,", [("2031-01-02", 1500), ("2031-01-03", 2)]),
        ("--month-first --decimal . --step 2", [("2031-01-02", 3.5)]),
        ("--month-first --decimal . --start 2031-01-03 --end 2031-01-03 --step day", [("2031-01-03", 2)]),
    ],
)
def test_options_settle_how_numbers_and_dates_are_read(options, expected, command):
    write("items.csv", "Part=No;Colour", "A;red")
    write("demand.csv", "Part=No;period;demand", "A;01/02/2031;1.500", "A;01/03/2031;2")
    naming = "--rename Part=No=item --leave-out Colour --output-decimal dot"
    assert orders(command, f"{SAMPLES} {naming} {options}") == expected


def test_a_decimal_comma_in_the_tables_gives_one_in_csv_files(command):
    write("items.csv", "item", "A")
    write("demand.csv", "item;period;demand", "A;1;2,5")
    command(f"{SAMPLES} --decimal comma --output plan")
    assert Path("plan/orders.csv").read_text(encoding="utf-8").endswith(";2,5\n")


def test_dated_by_says_which_week_a_start_is_in(command):
    write("items.csv", "item", "A")
    write("demand.csv", "item,period,demand", "A,2031-01-12,5", "A,2031-01-19,6")
    assert orders(command, f"{SAMPLES} --dated-by last-day --start 2031-01-13") == [("2031-01-19", 6)]


@pytest.mark.parametrize(
    ("options", "release"),
    [
        ("--working-days Mon-Sat", "2031-01-11"),
        ("--holidays 2031-01-10", "2031-01-09"),
        ("--holidays 10/01/2031,2031-01-09 --day-first", "2031-01-08"),
        ("--holidays holidays.txt --holidays 2031-01-08", "2031-01-07"),
    ],
)
def test_working_days_and_holidays_make_a_calendar(options, release, command):
    write("items.csv", "item,lead_time", "A,1")
    write("demand.csv", "item,period,demand", "A,2031-01-13,5")
    write("holidays.txt", "2031-01-09", "", "10 Jan 2031", encoding="utf-16")
    assert orders(command, f"{SAMPLES} --start 2031-01-06 --step day {options}") == [(release, 5)]


@pytest.mark.parametrize("output", ["plan.xlsx", "plan"])
def test_earlier_orders_stay_unless_new_ones_save_more_than_the_gap(output, command):
    write("demand.csv", "item,period,demand", "A,1,10", "A,2,10")
    write("items.csv", "item,setup_cost,holding_cost,unit_cost", "A,9,1,100")
    assert "\n2 orders" in command(f"{SAMPLES} -o {output}").out
    write("items.csv", "item,setup_cost,holding_cost,unit_cost", "A,11,1,100")
    again = f"{SAMPLES} -o {output} --start-orders {output}"
    assert "\n2 orders" in command(f"{again} --gap 0.01").out
    assert "\n1 order," in command(f"{again} --gap 0.0001").out


def test_the_report_counts_starting_orders_that_no_longer_fit(command):
    write("orders.csv", "item,supplier,release,quantity", "Hinge,Acme,2031-01-06,3")
    assert "the starting orders no longer fit 1 item\n" in command(f"{SAMPLES} --start-orders orders.csv").out


def test_the_encoding_can_be_given(command):
    write("items.csv", "item", "Łożysko", encoding="cp1250")
    write("demand.csv", "item,period,demand", "Łożysko,1,5", encoding="cp1250")
    command(f"{SAMPLES} --encoding cp1250 -o plan")
    assert rows_of("plan/orders.csv")[0][0] == "Łożysko"


def test_the_sheets_can_be_chosen(command):
    book = openpyxl.Workbook()
    book.active.append(["item", "period", "demand"])
    sheets = {"Parts": [["item"], ["A"]], "Sales": [["item", "period", "demand"], ["A", 1, 5]]}
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("erp.xlsx")
    assert orders(command, "erp.xlsx erp.xlsx --items-sheet Parts --demand-sheet Sales") == [("1", 5)]


def test_past_due_demand_can_count_in_the_first_period(command):
    write("items.csv", "item", "A")
    write("demand.csv", "item,period,demand", "A,1,5", "A,2,6")
    assert orders(command, f"{SAMPLES} --start 2 --past-due first-period") == [("2", 11)]
    assert orders(command, f"{SAMPLES} --start 2 --past-due leave-out") == [("2", 6)]


def test_a_lookahead_orders_for_periods_after_the_last(command):
    write("items.csv", "item,setup_cost,holding_cost", "A,500,1")
    write("demand.csv", "item,period,demand", "A,1,10", "A,2,10")
    assert sum(quantity for _, quantity in orders(command, f"{SAMPLES} --lookahead 52")) > 20


def test_the_version_is_the_library_s(command):
    assert command("--version") == (0, "gridflow {}.{}.{}\n".format(*gridflow.library_version()), "")


def test_the_manual_has_the_options_and_the_exit_codes_of_the_help(command, manual):
    table = manual[manual.index("## Options") : manual.index("## Exit codes")]
    option = r"(?<![\w-])--[a-z-]+[a-z]"
    helped = set(re.findall(rf"^  (?:-\w(?: \w+)?, )?({option})", command("--help").out, re.MULTILINE))
    assert set(re.findall(option, table)) == helped
    assert re.findall(r"^\| (\d+) \| (.*) \|$", manual, re.MULTILINE) == [
        (str(code.value), meaning) for code, meaning in MEANINGS.items()
    ]


def test_the_manual_shows_what_the_command_prints(command, manual):
    for name, content in re.findall(r"`(\w+\.csv)` is\n\n```csv\n(.*?)```", manual, re.DOTALL):
        Path(name).write_text(content)
    shown = re.findall(r"```console\n\$ gridflow (.*?)\n(.*?)```", manual, re.DOTALL)
    assert len(shown) == 3
    assert [(line, command(line).out) for line, _ in shown] == shown


def test_the_weekly_routine_of_the_manual_and_the_help_keeps_its_orders(command, manual):
    (routine,) = re.findall(r"```sh\ngridflow (.*)\n```", manual)
    assert routine in " ".join(command("--help").out.replace("\\", "").split())
    command(f"{SAMPLES} --lookahead 52")
    shutil.move("plan.xlsx", "last-week.xlsx")
    assert command(routine).code == 0
    earlier, later = (list(openpyxl.load_workbook(name)["Orders"].values) for name in ("last-week.xlsx", "plan.xlsx"))
    assert later == earlier
