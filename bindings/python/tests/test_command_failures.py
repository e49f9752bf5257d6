"""The command with bad input, an output that cannot be written, a broken stream, or an interruption."""

import contextlib
import errno
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from command_line import SAMPLES, command_fixture, files, write  # noqa: F401

import gridflow
from gridflow._command import destination

PROCESS = [sys.executable, "-m", "gridflow"]


@pytest.fixture
def no_solve(monkeypatch):
    monkeypatch.setattr(gridflow.Solver, "solve_tables", lambda *_, **__: pytest.fail("the solve began"))


def refusal(command, line):
    """Returns the message of a run that must be refused and must change no file."""
    before = files()
    done = command(line)
    assert (done.code, done.out, files()) == (2, "", before)
    return done.err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("items.csv", "there is no demand table"),
        ("absent.csv demand.csv -o plan", "cannot read absent.csv: No such file"),
        (f"{SAMPLES} --start-orders absent.xlsx", "cannot read absent.xlsx: No such file"),
        ("demand.csv items.csv", "demand.csv has unknown columns"),
        (f"{SAMPLES} --out x.xlsx", "unrecognized arguments"),
        (f"{SAMPLES} --output ''", "the path is empty"),
        (f"{SAMPLES} --day-first --month-first", "not allowed with"),
        (f"{SAMPLES} --decimal x", "neither dot nor comma"),
        (f"{SAMPLES} --rename Article", "not like Article=item"),
        (f"{SAMPLES} --rename Article=thing", "--rename maps 'Article' to 'thing'"),
        (f"{SAMPLES} --step fortnight", "the step is 'fortnight'"),
        (f"{SAMPLES} --start soon", "'soon' is neither a date"),
        (f"{SAMPLES} --gap 5", "must be from 0 to 1"),
        (f"{SAMPLES} --threads 0", "must be positive"),
        (f"{SAMPLES} --budget nan", "must be 0 or more"),
        (f"{SAMPLES} --working-days Mo", "is not Mon to Sun"),
        (f"{SAMPLES} --holidays absent.txt", "'absent.txt' is neither a date nor a file"),
        (f"{SAMPLES} --holidays 2031-12", "'2031-12' is neither a date nor a file"),
        (f"{SAMPLES} --holidays demand.csv", "demand.csv, line 1: 'item,period,demand,receipts' is not a date"),
        (f"{SAMPLES} --holidays 01/02/2031", "pass --day-first or --month-first"),
    ],
)
def test_bad_input_is_refused_in_words(line, words, command):
    assert words in refusal(command, line)


@pytest.mark.usefixtures("no_solve")
@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{SAMPLES} -o absent/plan.xlsx", "cannot write absent/plan.xlsx: No such file or directory; make the folder"),
        (f"{SAMPLES} -o absent/plan", "cannot write absent/plan: No such file"),
        (f"{SAMPLES} -o folder.xlsx", "cannot write folder.xlsx: It exists, and is not an ordinary file"),
        (f"{SAMPLES} -o orders.csv", "--output orders.csv is a file"),
        (f"{SAMPLES} -o items.csv", "would replace items.csv"),
        (f"{SAMPLES} -o link.xlsx", "would replace demand.csv"),
        ("items.csv orders.csv -o .", "would replace orders.csv"),
        (f"{SAMPLES} --holidays orders.csv -o folder.xlsx/..", "would replace orders.csv"),
        ("plan.xlsx demand.csv", "would replace plan.xlsx"),
    ],
)
def test_a_bad_output_is_refused_before_the_solve(line, words, command):
    Path("folder.xlsx").mkdir()
    Path("link.xlsx").symlink_to("demand.csv")
    Path("orders.csv").touch()
    Path("plan.xlsx").touch()
    assert words in refusal(command, line)


@pytest.mark.usefixtures("no_solve")
def test_an_output_that_another_program_has_locked_is_refused_before_the_solve(command, monkeypatch):
    Path("plan.xlsx").write_bytes(b"earlier")
    unlocked = Path.open

    def open_as_on_windows(path, mode="r", *arguments, **keywords):
        if path.name == "plan.xlsx" and mode != "rb":
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return unlocked(path, mode, *arguments, **keywords)

    monkeypatch.setattr(Path, "open", open_as_on_windows)
    assert "cannot write plan.xlsx: Permission denied; close it if it is open" in refusal(command, SAMPLES)


def test_without_openpyxl_only_a_workbook_is_refused(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "pip install openpyxl" in refusal(command, "absent.csv demand.csv")
    assert command(f"{SAMPLES} -o plan").code == 0


@pytest.mark.parametrize(("failure", "words"), [(MemoryError(), "too little memory"), (KeyError(7), "KeyError: 7")])
def test_an_unexpected_failure_is_one_line(failure, words, command, monkeypatch):
    def fail(*_):
        raise failure

    monkeypatch.setattr(destination, "write_workbook", fail)
    before = files()
    done = command(SAMPLES)
    assert (done.code, files()) == (1, before)
    assert words in done.err.splitlines()[0] and done.err.splitlines()[1:] == ["nothing was written"]


def signal_before(monkeypatch, owner, name, number):
    function = getattr(owner, name)

    def signalled(*arguments, **keywords):
        signal.raise_signal(number)
        return function(*arguments, **keywords)

    monkeypatch.setattr(owner, name, signalled)


@pytest.mark.usefixtures("ctrl_c")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize(("owner", "name"), [(gridflow.Solver, "_call"), (destination, "write_workbook")])
def test_an_interruption_writes_nothing(owner, name, number, command, monkeypatch):
    Path("plan.xlsx").write_bytes(b"earlier")
    before = files()
    signal_before(monkeypatch, owner, name, number)
    done = command(SAMPLES)
    assert (done.code, files()) == (130, before)
    assert done.err.startswith("gridflow: interrupted")
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.usefixtures("ctrl_c")
def test_an_interruption_during_the_renaming_lets_the_run_finish(command, monkeypatch):
    signal_before(monkeypatch, os, "replace", signal.SIGINT)
    assert command(f"{SAMPLES} -o plan").code == 0
    assert len(os.listdir("plan")) == 4


@pytest.mark.usefixtures("command")
@pytest.mark.parametrize("arguments", [SAMPLES, "--help"])
def test_a_closed_pipe_is_no_failure(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    done = subprocess.run([*PROCESS, *arguments.split()], stdout=writing, stderr=subprocess.PIPE, env=variables)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.usefixtures("command")
def test_a_code_that_the_terminal_cannot_show_is_escaped():
    write("demand.csv", "item,period,demand", "Łożysko,1,5")
    variables = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*PROCESS, *SAMPLES.split()], capture_output=True, env=variables)
    assert (done.returncode, done.stderr) == (4, b"")
    assert rb"\u0141o\u017cysko: it is in demand.csv" in done.stdout


@pytest.mark.usefixtures("command")
def test_a_terminal_shows_the_progress():
    screen, terminal = pty.openpty()
    subprocess.run([*PROCESS, *SAMPLES.split()], stdout=subprocess.DEVNULL, stderr=terminal)
    os.close(terminal)
    shown = b""
    # Linux ends the reading of a closed terminal with an error.
    with contextlib.suppress(OSError):
        while part := os.read(screen, 4096):
            shown += part
    os.close(screen)
    assert b"#] 3 of 3 items" in shown and b"#] 11 of 11 rows written" in shown
