"""Rewords the library's messages, which name keywords such as `day_first=True`, to name the command's options."""

import ast
import re
import shlex
from collections.abc import Iterable
from typing import Any

from .._output.table import OutputTable
from .._tables.kinds import OPTIONAL_TABLES
from .keywords import HYPHENATED_KEYWORDS, PLAIN_KEYWORDS, SOLVER_SETTINGS
from .parser import MARK_NAMES

OPTIONAL_KEYWORDS = [kind.keyword for kind in OPTIONAL_TABLES]
# Each keyword maps to the options that a message names if it gives the keyword no value.
OPTIONS = {
    **{
        keyword: "--" + keyword.replace("_", "-")
        for keyword in (*PLAIN_KEYWORDS, *HYPHENATED_KEYWORDS, *SOLVER_SETTINGS, *OPTIONAL_KEYWORDS, "start_orders")
    },
    "best_effort": "--no-best-effort",
    "calendar": "--working-days",
    "columns": "--rename or --leave-out",
    "day_first": "--day-first or --month-first",
    "sheets": "--items-sheet, --demand-sheet or the like",
}
# These keywords and values have an option that takes no value.
SWITCHES = {("day_first", True): "--day-first", ("day_first", False): "--month-first"}
# These phrases of the library's messages are about Python, and each maps to its words for the command.
PHRASES = {
    "columns= the heading of one that does not count, with None": "--leave-out the heading of one that does not count",
    ", which pandas' read_parquet reads": "",
    "although columns= names it": "although --rename names it",
    "columns maps": "--rename maps",
    "give read_csv decimal=',' and thousands='.'": "correct the cell",
    "give read_csv the file's separator as sep=, or pass the file's path": "separate the columns with commas",
    "; pandas reads a code such as NA as blank, unless it has keep_default_na=False": "",
}

# A message quotes a cell or a heading as Python's `repr` does.
QUOTED = r"""(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
LITERAL = rf"(?:{QUOTED}|True|False|None|\d+(?:\.\d+)?)"
PAIR = rf"{QUOTED}: {LITERAL}|[^\s:'\"{{}}]+: {LITERAL}"
# A keyword's value is a mapping, or one or more alternatives as in "'day', 'week' or 'month'".
VALUE = rf"\{{(?:{PAIR})(?:, (?:{PAIR}))*\}}|{LITERAL}(?:(?:, {QUOTED})* or {QUOTED})?"
KEYWORD = rf"(?<![^\s(])(?P<keyword>{'|'.join(OPTIONS)})=(?P<value>{VALUE})?(?!\w)"
PHRASE = "|".join(map(re.escape, PHRASES))
MAY_BE_REWORDED = re.compile(rf"(?:{'|'.join(OPTIONS)})=|{PHRASE}")


class Wording:
    """Rewords messages, and leaves the users' text in them as it is.

    That text is whatever stands in quotes, and the `names` that messages give without quotes: those of files, sheets,
    items and suppliers.
    """

    def __init__(self, names: Iterable[object]) -> None:
        at_risk = sorted(set(filter(MAY_BE_REWORDED.search, map(str, names))), key=len, reverse=True)
        # A name such as "step=" is not the start of the library's own "step='week'".
        kept = [rf"{re.escape(name)}(?![\w'\"{{])" for name in at_risk]
        self._pattern = re.compile("|".join([*kept, f"(?P<phrase>{PHRASE})", KEYWORD, rf"(?<!\w){QUOTED}"]))

    def message(self, message: str, item: object = None) -> str:
        """Returns a message in the command's words. A message about one `item` may begin with that item's code."""
        if not MAY_BE_REWORDED.search(message):
            return message
        # The code is set aside, because a quotation mark in it would be paired with a later one.
        code = str(item) if item is not None and message.startswith(str(item)) else ""
        return code + self._pattern.sub(_replacement, message[len(code) :])

    def table(self, table: OutputTable) -> OutputTable:
        """Rewords the problems in a table whose first column is the item, if its last column is the problem."""
        if list(table.columns)[-1] != "problem":
            return table
        return table._replace(rows=[(*row[:-1], self.message(row[-1], row[0])) for row in table.rows])


def _replacement(found: re.Match[str]) -> str:
    if found["phrase"]:
        return PHRASES[found["phrase"]]
    keyword = found["keyword"]
    if not keyword:
        return found[0]
    if not found["value"] or keyword == "best_effort":
        return OPTIONS[keyword]
    if found["value"].startswith("{"):
        pairs = (re.fullmatch(rf"(.+?): ({LITERAL})", pair) for pair in re.findall(PAIR, found["value"][1:]))
        return " ".join(_entry(keyword, _value(pair[1]), _value(pair[2])) for pair in pairs if pair)
    if switch := SWITCHES.get((keyword, _value(found["value"]))):
        return switch
    values = re.sub(LITERAL, lambda literal: _argument(keyword, _value(literal[0])), found["value"])
    return f"{OPTIONS[keyword]} {values}"


def _value(literal: str) -> Any:
    """Reads a value as Python prints it. A heading that is a date has no quotes, and is taken as it stands."""
    try:
        return ast.literal_eval(literal)
    except (SyntaxError, ValueError):
        return literal


def _entry(keyword: str, key: object, value: object) -> str:
    """Returns the option that stands for one entry of `columns` or of `sheets`."""
    if keyword == "sheets":
        return f"--{key}-sheet {_quoted(value)}"
    return f"--leave-out {_quoted(key)}" if value is None else f"--rename {_quoted(f'{key}={value}')}"


def _argument(keyword: str, value: object) -> str:
    text = str(value)
    if keyword == "decimal":
        return MARK_NAMES.get(text, text)
    return text.replace(" ", "-") if keyword in HYPHENATED_KEYWORDS else _quoted(text)


def _quoted(value: object) -> str:
    """Returns a value as it is typed in a shell. Double quotes are preferred, since Windows knows no others."""
    text = str(value)
    if re.fullmatch(r"[\w.=-]+", text):
        return text
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'
