"""Runs the command for the tests, in a folder that has the sample files."""

import csv
import shlex
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from gridflow._command.main import main

SAMPLES = "items.csv demand.csv"


class Done(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(name="command")
def command_fixture(samples, tmp_path, monkeypatch, capsys):
    """A function that runs the command in this process, with the arguments in a line of text."""
    monkeypatch.chdir(shutil.copytree(samples, tmp_path / "work"))

    def command(line):
        try:
            code = main(shlex.split(line))
        except SystemExit as stop:
            code = stop.code
        return Done(code, *capsys.readouterr())

    return command


def write(name, *lines, encoding="utf-8"):
    Path(name).write_text("".join(f"{line}\n" for line in lines), encoding=encoding)


def rows_of(path):
    """Returns the rows under the headings of a CSV file that the command wrote."""
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))[1:]


def files():
    """Returns the content of each file under the current folder, and None for each folder."""
    return {str(path): path.read_bytes() if path.is_file() else None for path in Path().rglob("*")}
