"""An output is replaced whole or not at all, and nothing else is left behind."""

import errno
import gc
import itertools
import os
import stat
import tempfile

import pytest

from gridflow._output import workbook_cells

CSV_FILES = ["exceptions.csv", "orders.csv", "problems.csv", "summary.csv"]
FAILURES = [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()]


@pytest.fixture
def run(solver, samples):
    return solver.solve_tables(samples / "items.csv", samples / "demand.csv")


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def fail_once(monkeypatch, owner, name, failure, calls_before=0):
    """Makes one call of a function raise an exception, and lets the calls before and after it work."""
    function = getattr(owner, name)
    calls = itertools.count()

    def failing(*arguments):
        if next(calls) == calls_before:
            raise failure
        return function(*arguments)

    monkeypatch.setattr(owner, name, failing)


@pytest.mark.parametrize("failure", FAILURES, ids=repr)
@pytest.mark.parametrize(("owner", "name"), [(workbook_cells, "storable"), (os, "fsync"), (os, "replace")])
def test_a_failed_workbook_leaves_the_earlier_one(owner, name, failure, run, tmp_path, monkeypatch):
    (tmp_path / "plan.xlsx").write_bytes(b"earlier")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    fail_once(monkeypatch, owner, name, failure)
    with pytest.raises(type(failure)):
        run.to_excel(tmp_path / "plan.xlsx")
    # A generator or an archive that was left open would raise now, which fails the test.
    gc.collect()
    assert contents(tmp_path) == {"plan.xlsx": b"earlier"}


@pytest.mark.parametrize("failure", FAILURES, ids=repr)
@pytest.mark.parametrize("renamings", range(6))
def test_a_failure_at_any_renaming_leaves_the_earlier_csv_files(renamings, failure, run, tmp_path, monkeypatch):
    earlier = {name: name.encode() for name in ("orders.csv", "problems.csv", "summary.csv")}
    for name, content in earlier.items():
        (tmp_path / name).write_bytes(content)
    fail_once(monkeypatch, os, "replace", failure, renamings)
    with pytest.raises(type(failure)):
        run.to_csv(tmp_path)
    assert contents(tmp_path) == earlier


@pytest.mark.parametrize("name", ["fsync", "replace"])
def test_a_failed_run_leaves_no_new_folder(name, run, tmp_path, monkeypatch):
    fail_once(monkeypatch, os, name, FAILURES[0], calls_before=2)
    with pytest.raises(OSError, match="No space"):
        run.to_csv(tmp_path / "plan")
    assert contents(tmp_path) == {}


def test_a_second_run_replaces_its_own_files_and_keeps_others(run, tmp_path):
    (tmp_path / "notes.txt").write_bytes(b"mine")
    run.to_csv(tmp_path)
    run.to_csv(tmp_path, decimal=",")
    written = contents(tmp_path)
    assert written.pop("notes.txt") == b"mine"
    assert sorted(written) == CSV_FILES
    assert all(b"item;" in content for content in written.values())


def test_a_folder_in_a_file_s_place_is_refused(run, tmp_path):
    (tmp_path / "summary.csv").mkdir()
    with pytest.raises(OSError, match=r"not an ordinary file.*summary\.csv"):
        run.to_csv(tmp_path)
    assert list(contents(tmp_path)) == ["summary.csv"]


def test_an_error_names_the_output_and_not_its_temporary_file(run, tmp_path):
    with pytest.raises(FileNotFoundError, match=r"plan\.xlsx"):
        run.to_excel(tmp_path / "absent/plan.xlsx")


def test_a_new_file_has_the_usual_permissions_and_a_replaced_one_keeps_its_own(run, tmp_path):
    path = tmp_path / "plan.xlsx"
    (tmp_path / "usual").touch()
    run.to_excel(path)
    assert path.stat().st_mode == (tmp_path / "usual").stat().st_mode
    path.chmod(0o660)
    run.to_excel(path)
    assert stat.S_IMODE(path.stat().st_mode) == 0o660


def test_a_link_stays_a_link(run, tmp_path):
    (tmp_path / "latest.xlsx").symlink_to("week 2.xlsx")
    run.to_excel(tmp_path / "latest.xlsx")
    assert (tmp_path / "latest.xlsx").is_symlink()
    assert (tmp_path / "week 2.xlsx").read_bytes().startswith(b"PK")
