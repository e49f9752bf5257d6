"""Defines the command's exit codes."""

from enum import IntEnum


class ExitCode(IntEnum):
    """The way in which the command ended. Python itself exits with 1 after a crash, and argparse with 2."""

    CLEAN = 0
    FAILED = 1
    REFUSED = 2
    PROBLEMS = 3
    UNPLANNED = 4
    INTERRUPTED = 130


MEANINGS = {
    ExitCode.CLEAN: "written; every item was planned, with no problems",
    ExitCode.FAILED: "nothing written: an unexpected failure, or too little memory",
    ExitCode.REFUSED: "nothing written: a wrong option, table or output, or a missing package",
    ExitCode.PROBLEMS: "written; every item was planned, but there are problems to read",
    ExitCode.UNPLANNED: "written; some items were not planned, and the problems say why",
    ExitCode.INTERRUPTED: "nothing written: interrupted before every item had orders",
}
