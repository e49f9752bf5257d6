"""Sums up a run that was written: in a few lines for the planner, and in an exit code for a script."""

from .._library.enums import Status
from .._tables.answers.result import MOST_LISTED, TablesResult
from .._text import counted
from .exit_codes import ExitCode

# The report cuts a problem to this many characters. The output has all of it.
LONGEST_PROBLEM = 500


def report(run: TablesResult, problems: list[str], output: str) -> list[str]:
    """Returns the report's lines. `problems` are in the command's words, and `output` names what was written."""
    lines = run._headlines()
    results = run.results.values()
    if unplanned := _unplanned_count(run):
        lines.append(f"{counted(unplanned, 'item')} could not be planned")
    # The headlines have the gap of the items that were planned together.
    lone = (result for item, result in run.results.items() if item not in run._parts)
    if unproved := sum(bool(result.orders) and result.status == Status.TIME_LIMIT for result in lone):
        lines.append(f"time ran out for {counted(unproved, 'item')}, for which there may be cheaper orders")
    if restarted := sum(result.start_ignored for result in results):
        lines.append(f"the starting orders no longer fit {counted(restarted, 'item')}")
    if problems:
        lines.append(f"{counted(len(problems), 'problem')}:")
        lines += (f"  {_shortened(problem)}" for problem in problems[:MOST_LISTED])
    if len(problems) > MOST_LISTED:
        lines.append(f"  and {len(problems) - MOST_LISTED:,} more, in the output")
    return [*lines, f"wrote {output}"]


def exit_code(run: TablesResult) -> ExitCode:
    if _unplanned_count(run):
        return ExitCode.UNPLANNED
    return ExitCode.PROBLEMS if run.problems else ExitCode.CLEAN


def _unplanned_count(run: TablesResult) -> int:
    """Returns the number of items with no answer. An item that needs no orders has an answer: a row of zeros."""
    return sum(not result.orders for result in run.results.values())


def _shortened(problem: str) -> str:
    return problem if len(problem) <= LONGEST_PROBLEM else f"{problem[:LONGEST_PROBLEM]}..."
