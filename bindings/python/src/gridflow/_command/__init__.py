"""The command `gridflow`, which plans from files and writes the results.

`main` has the steps of a run, and `exit_codes` the ways in which it ends. `parser` defines the options, and `keywords`
turns them into the library's keywords, with the dates that `holidays` reads. `destination` checks and writes the
output, `report` sums it up, and `terminal` prints. `wording` makes the library's messages name the command's options.
"""


class UsageError(Exception):
    """The reason why the command cannot run as it was asked to. The message already names the command's options."""
