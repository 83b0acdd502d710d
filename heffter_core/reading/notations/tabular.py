"""Reading the rows of a LaTeX table, once its macros are expanded and its dressing is gone."""

from __future__ import annotations

import re
from collections.abc import Iterator

from heffter_core.reading.sheets import Sheet, sheet_of

_ROW_END = re.compile(r"\\\\\*?(?:\s*\[[^\]\n&]{0,30}\])?")
_SECTION = re.compile(r"\\end(firsthead|head|foot|lastfoot)\b")
# Options of the table, of a cell in TikZ, and of a cell in a Young tableau.
_OPTIONS = re.compile(r"^\s*(?:\[[^\]&]*[A-Za-z][^\]&]*\]|\|[\[(][^|&]*\||\*\([^()&]*\))")
# An undefined command, with any arguments that are not numbers, before a number or by itself.
_STRANGER = re.compile(
    r"(?P<before>[\s{$-]*+)\\(?P<name>[A-Za-z]++)\s*+(?:\[[^\]]*\]|\([^()]*\)|\{[^{}]*[A-Za-z][^{}]*\})*"
    r"(?P<number>[-−\s{}$]*+(?:\d++[\s{}$;]*+)?)"
)
# Before a number these change its meaning, so they are never taken for dressing.
_MATHEMATICS = {"sqrt", "overline", "bar", "hat", "widehat", "tilde", "frac", "neg", "binom"}
_LONGEST_CELL = 2_000


def read_tabular(body: str) -> Sheet:
    strangers: set[str] = set()
    rows = (list(_cells(row, strangers)) for row in _ROW_END.split(_first_page(body)))
    sheet = sheet_of(row for row in rows if row != [""])
    return sheet.noting(*(f"The undefined \\{n} is taken for dressing." for n in sorted(strangers)))


def _first_page(body: str) -> str:
    """A longtable states a head and a foot for several pages. One of each is kept."""
    *marked, rows = _SECTION.split(body)
    sections = dict(zip(marked[1::2], marked[::2], strict=True))
    head = sections.get("firsthead", sections.get("head", ""))
    return "\\\\".join([head, rows, sections.get("lastfoot", "")]) if sections else body


def _cells(row: str, strangers: set[str]) -> Iterator[str]:
    for text in row.split("&"):
        text = text.strip()
        if not text or text.removeprefix("-").isdecimal() or len(text) > _LONGEST_CELL:
            yield text
            continue
        text = _OPTIONS.sub("", text)
        stranger = _STRANGER.fullmatch(text)
        if stranger and stranger["name"] not in _MATHEMATICS:
            strangers.add(stranger["name"])
            text = stranger["before"] + stranger["number"].replace(";", "")
        text = re.sub(r"(?<=[A-Za-z])\{|(?<=\d)\}\{(?=\d)", " ", text)
        yield " ".join(re.sub(r"[{}$]", "", text).replace("~", " ").split())
