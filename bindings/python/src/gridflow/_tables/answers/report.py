"""Keeps a run's problems readable where many items have the same one."""

import re
from collections import defaultdict

from ..._text import counted
from ..catalogue import Catalogue, note_on
from ..cells import each
from ..codes import Code

# A problem that more items than this have is stated once for them all.
MOST_ALIKE = 10
# Two problems are alike if they differ only in these parts: numbers, a hint at another code, and text in quotes.
WITHOUT_NUMBERS = str.maketrans("", "", "0123456789.,")
PARTICULARS = re.compile(r" \(is it .*\?\)|; likewise +more rows?|(?<!\w)'[^']*'")


def condensed(problems: list[str], catalogue: Catalogue) -> list[str]:
    """Returns the problems with one sentence for each that many items share, after those on whole tables.

    An item that could not be read keeps its own sentence too, but those of a common kind come last.
    """
    doubts = _common([(item, doubt) for item, own in catalogue.doubts.items() for doubt in own])
    faults = _common([(item, fault.removeprefix(str(item))) for item, fault in catalogue.faults.items()])
    headlines = [_headline(catalogue.faults[alike[0][0]], alike, "could not be read either") for alike in faults]
    headlines += [_headline(note_on(alike[0][0], [alike[0][1]]), alike, "have the same doubt") for alike in doubts]

    stated = {pair for alike in doubts for pair in alike}
    replacements: dict[str, str | None] = {}
    for item in {item for item, _ in stated}:
        rest = [doubt for doubt in catalogue.doubts[item] if (item, doubt) not in stated]
        replacements[catalogue.notes[item]] = note_on(item, rest) if rest else None
    last = [catalogue.faults[item] for alike in faults for item, _ in alike]
    replacements |= dict.fromkeys(last)
    on_tables = len(catalogue.table_notes)
    on_items = filter(None, (replacements.get(problem, problem) for problem in problems[on_tables:]))
    return [*problems[:on_tables], *headlines, *on_items, *last]


def _common(problems: list[tuple[Code, str]]) -> list[list[tuple[Code, str]]]:
    """Returns the large groups of items' problems that are alike."""
    groups: dict[str, list[tuple[Code, str]]] = defaultdict(list)
    kinds = each(lambda text: PARTICULARS.sub("", text), (text.translate(WITHOUT_NUMBERS) for _, text in problems))
    for kind, problem in zip(kinds, problems, strict=True):
        groups[kind].append(problem)
    return [alike for alike in groups.values() if len({item for item, _ in alike}) > MOST_ALIKE]


def _headline(first: str, alike: list[tuple[Code, str]], predicate: str) -> str:
    others = counted(len({item for item, _ in alike}) - 1, "more item")
    return f"{first}. {others} {predicate}, and the summary's column 'problem' names each"
