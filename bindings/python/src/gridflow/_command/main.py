"""Runs the command: checks the output, plans, writes and reports. A failure becomes one line and an exit code."""

import contextlib
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from .._library.enums import ErrorCode
from .._library.errors import Error
from .._solving.catalogue import interrupted_result
from .._solving.solver import Solver
from .._tables.answers.columns import PLAIN_TABLES
from .._tables.answers.columns import TABLES as TABLE_NAMES
from .._tables.answers.result import TablesResult
from .._tables.kinds import LINK_TABLES
from . import UsageError, terminal
from .destination import Destination
from .exit_codes import ExitCode
from .keywords import TABLES, Options, protected_files, solver_keywords, table_files, table_keywords
from .parser import new_parser
from .report import exit_code, report
from .wording import Wording

# These signals are Ctrl-C, and a scheduler's request to stop.
INTERRUPTIONS = (signal.SIGINT, signal.SIGTERM)


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the command with these arguments, or else with those of the process, and returns its exit code."""
    try:
        options = vars(new_parser().parse_intermixed_args(arguments))
    finally:
        terminal.flush()
    with _interruptible(), warnings.catch_warnings():
        # The report lists the problems that the library warns of, and other packages' warnings are for programmers.
        warnings.simplefilter("ignore")
        try:
            return int(_run(options))
        except (Exception, KeyboardInterrupt) as cause:
            _ignore_interruptions()
            code, reason = _failure(cause, options)
            terminal.print_lines([f"gridflow: {reason}", "nothing was written"], sys.stderr)
            return int(code)


def _run(options: Options) -> ExitCode:
    destination = Destination(
        options["output"], options.get("output_decimal") or options.get("decimal", "."), protected_files(options)
    )
    destination.check(TABLE_NAMES if any(kind.keyword in options for kind in LINK_TABLES) else PLAIN_TABLES)
    run = _solve(options)

    suppliers = (supplier for own in run._catalogue.suppliers.values() for supplier in own)
    wording = Wording([*_file_and_sheet_names(options), *run, *suppliers])
    tables = {table.name: wording.table(table) for table in run._written_tables()}
    # The exit code of an interruption promises that nothing was written, so none may come after the renaming begins.
    destination.write(list(tables.values()), before_replacing=_ignore_interruptions)

    problems = [problem for *_, problem in tables["problems"].rows]
    terminal.print_lines(report(run, problems, str(destination)), sys.stdout)
    return exit_code(run)


def _solve(options: Options) -> TablesResult:
    solver = Solver(**solver_keywords(options))
    keywords = table_keywords(options)
    terminal.announce("reading the tables")
    with terminal.progress_bar("items") as progress:
        try:
            return solver.solve_tables(**keywords, progress=progress)
        except KeyboardInterrupt:
            # The search of linked items comes last, so once it has orders, every item has.
            if isinstance(run := interrupted_result(), TablesResult) and run._has_stopped_search():
                return run
            raise


def _file_and_sheet_names(options: Options) -> list[str]:
    files = [value.name for value in (*options.values(), *table_files(options)) if isinstance(value, Path)]
    return [*files, *options.get("items_sheet", ()), *(options.get(f"{table}_sheet", "") for table in TABLES[1:])]


def _failure(cause: BaseException, options: Options) -> tuple[ExitCode, str]:
    """Returns the exit code and the message for an exception that ended the run."""
    if isinstance(cause, KeyboardInterrupt):
        return ExitCode.INTERRUPTED, "interrupted; with --budget SECONDS, a run stops in time and writes its orders"
    if isinstance(cause, MemoryError) or (isinstance(cause, Error) and cause.code == ErrorCode.MEMORY):
        return ExitCode.FAILED, "there is too little memory; plan fewer items or periods at a time"
    if isinstance(cause, UsageError):
        return ExitCode.REFUSED, str(cause)
    if isinstance(cause, Error) and cause.code != ErrorCode.INTERNAL:
        return ExitCode.REFUSED, Wording(_file_and_sheet_names(options)).message(str(cause))
    if isinstance(cause, OSError):
        return ExitCode.REFUSED, f"cannot read {cause.filename or 'a table'}: {cause.strerror or cause}"
    if isinstance(cause, ImportError):
        return ExitCode.REFUSED, f"a package is missing: {cause}"
    return ExitCode.FAILED, f"unexpected {type(cause).__name__}: {cause}"


@contextlib.contextmanager
def _interruptible() -> Iterator[None]:
    """Makes a request to stop act like Ctrl-C, so that no temporary file stays. Restores the handlers afterwards."""
    handlers = {number: signal.getsignal(number) for number in INTERRUPTIONS}
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _ignore_interruptions() -> None:
    for number in INTERRUPTIONS:
        signal.signal(number, signal.SIG_IGN)
