"""Holds and checks the caller's keywords on how to read the tables."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias, get_args

from .._calendar.working_days import Calendar
from .._input.numbers import whole
from .._library.enums import ErrorCode
from .._library.errors import Error
from .demand import PastDue
from .figures import MARKS
from .headings import Headings, Naming, Renamed, alternatives
from .horizon import MOST_PERIODS
from .kinds import INPUT_TABLES, ITEMS
from .text_files import check_encoding
from .timeline import Timing

OtherColumns: TypeAlias = Literal["refuse", "leave out"]
Sheets: TypeAlias = Mapping[str, str | Sequence[str]]


class Options(NamedTuple):
    """The caller's keywords on how to read the tables."""

    renamed: Renamed
    other_columns: OtherColumns
    sheets: Sheets
    encoding: str | None
    decimal: str | None
    timing: Timing
    past_due: PastDue
    lookahead: int
    calendar: Calendar | None

    def naming(self) -> Naming:
        return Naming(self.renamed, leaves_out_others=self.other_columns == "leave out")

    def check(self) -> None:
        if self.decimal is not None and self.decimal not in MARKS:
            raise Error(ErrorCode.VALUE, f"the decimal mark is '.' or ',', not {self.decimal!r}")
        if self.past_due not in get_args(PastDue):
            raise Error(ErrorCode.VALUE, f"past_due= is 'leave out' or 'first period', not {self.past_due!r}")
        if self.other_columns not in get_args(OtherColumns):
            raise Error(ErrorCode.VALUE, f"other_columns= is 'refuse' or 'leave out', not {self.other_columns!r}")
        if not 0 <= (lookahead := whole(self.lookahead, "lookahead=")) <= MOST_PERIODS:
            code = ErrorCode.VALUE if lookahead < 0 else ErrorCode.TOO_LARGE
            raise Error(code, f"lookahead= is a number of periods from 0 to {MOST_PERIODS:,}, not {lookahead}")
        check_encoding(self.encoding)
        _check_sheets(self.sheets)
        _check_renamed(self.renamed)


def _check_sheets(sheets: Sheets) -> None:
    def is_valid(keyword: str, names: object) -> bool:
        several = names if keyword == ITEMS.keyword and isinstance(names, list | tuple) and names else [names]
        return all(isinstance(name, str) for name in several)

    if not isinstance(sheets, Mapping) or not all(is_valid(*entry) for entry in sheets.items()):
        raise TypeError(f"sheets= maps a table, such as 'items', to the name of a sheet, and is not {sheets!r}")
    keywords = [kind.keyword for kind in INPUT_TABLES]
    if strays := sheets.keys() - keywords:
        known = ", ".join(map(repr, keywords))
        raise Error(ErrorCode.VALUE, f"the keys of sheets= are {known}, not {strays.pop()!r}")


def _check_renamed(renamed: Renamed) -> None:
    if not isinstance(renamed, Mapping):
        raise TypeError(f"columns maps a table's headings to known names, and is not a {type(renamed).__name__}")
    tables = [Headings(kind, Naming({})) for kind in INPUT_TABLES]
    for heading, names in renamed.items():
        for name in alternatives(names):
            if name is not None and not (isinstance(name, str) and any(table.column_for(name) for table in tables)):
                known = ", ".join(dict.fromkeys(column for table in tables for column in table.known))
                raise Error(ErrorCode.VALUE, f"columns maps {heading!r} to {name!r}, which is none of {known}")
