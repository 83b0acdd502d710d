"""The net under the readers: whatever still looks like a table of whole numbers is listed."""

from __future__ import annotations

import bisect
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

import attrs

from heffter_core.reading import resemblance
from heffter_core.reading.notations.takings import Placed
from heffter_core.reading.regions import Omission
from heffter_core.reading.resemblance import FEWEST_ENTRIES, in_no_order, numbers_in, words_in
from heffter_core.reading.sheets import Sheet

FAR = "numbers that are far from every kind of array"

_DIGIT = re.compile(r"\d")
_LONG_LIST = re.compile(rf"(?<!\d)(?:\d++\W++){{{FEWEST_ENTRIES - 1}}}\d")
_COMMENT = re.compile(r"\s*(#|%|//).*[\[{]")
_FRACTIONS = re.compile(
    r"^(?=[-\d.,; \t\[\]]++\n[-\d.,; \t\[\]]++$).*?(?P<cell>-?(?<!\d)\d++\.0*+[1-9]\d*)", re.M
)
_SHORTEST_ROW = 3


class _Line(NamedTuple):
    number: int
    text: str
    values: list[int]
    # Whether it has enough numbers to be a row, and fewer words.
    is_row: bool


def with_leftovers(placed: list[Placed], rest: str) -> Iterator[Sheet | Omission]:
    """The items, and an omission for each table in `rest`, the text that no reader took."""
    if "." in rest and (fractions := _FRACTIONS.search(rest)):
        cause = f"Cells such as {fractions['cell'][:30]!r} are not whole numbers."
        yield Omission(cause, rest.count("\n", 0, fractions.start()) + 1, harmless=True)
    strays: list[_Line] = []
    sheets = [item for _, _, item in placed if isinstance(item, Sheet)]
    tables = {part.line for sheet in sheets for part in (sheet, *sheet.parts) if part.array.m > 2}
    for passage in _passages(rest, tables):
        if omission := _omission(passage):
            yield omission
        strays += filter(_could_be_a_row, passage)
    for first, last, item in placed:
        nearest = bisect.bisect_left(strays, first - 2, key=lambda line: line.number)
        if isinstance(item, Sheet) and nearest < len(strays) and strays[nearest].number < last + 3:
            item = _doubting(item, strays[nearest])
        yield item


def _could_be_a_row(line: _Line) -> bool:
    values = [value for value in line.values if value]
    steps = {b - a for a, b in itertools.pairwise(values)}  # a header counts up evenly
    return line.is_row and len(set(values)) == len(values) and len(steps) > 1


def _doubting(sheet: Sheet, stray: _Line) -> Sheet:
    if 3 * len(stray.values) * sheet.array.m < 2 * len(sheet.array):  # too short for one of these
        return sheet
    doubt = f"{_quoted(stray.text)} looks like one more row, but is written in another way."
    return sheet.with_parts(lambda table: attrs.evolve(table, doubt=table.doubt or doubt))


def _passages(text: str, tables: set[int]) -> Iterator[list[_Line]]:
    """The runs of lines that hold numbers.

    Prose ends a run, and so does a line in which a table starts. Markup and blank lines do not.
    """
    passage: list[_Line] = []
    earlier_words = None
    for number, line in enumerate(text.split("\n"), 1):
        if number in tables and passage:
            yield passage
            passage = []
        has_digit = _DIGIT.search(line)
        if not line or not (has_digit or passage):
            continue
        values, words = numbers_in(line) if has_digit else [], words_in(line)
        is_prose = len(words) > 2 * max(1, len(values)) and not (values and words == earlier_words)
        is_prose |= bool(has_digit) and 0 < 2 * resemblance.count_terms(line) >= len(values)
        if is_prose and not _LONG_LIST.search(resemblance.without_markup(line)):
            if passage:
                yield passage
            passage = []
        elif values:
            is_row = len(values) >= _SHORTEST_ROW and len(values) > len(words)
            passage.append(_Line(number, line, values, is_row))
        earlier_words = words if values else earlier_words
    if passage:
        yield passage


def _omission(passage: list[_Line]) -> Omission | None:
    values = [value for line in passage for value in line.values]
    rows = [line for line in passage if line.is_row]
    if len(values) < FEWEST_ENTRIES:
        return None
    first = rows[0] if len(rows) > 1 else passage[0]
    if len(rows) > 1:
        suspect = resemblance.has_both_signs(values) or resemblance.fills_a_range(values, 0.25)
    else:
        suspect = resemblance.fills_a_range(values)
    # Sorted lists, one to a line, are parameters. Short rows with signs may be sorted by chance.
    in_rows = 2 * sum(len(line.values) for line in rows) > len(values) and min(values) >= 0
    if suspect and in_no_order([line.values for line in rows] if in_rows else [values]):
        if all(_COMMENT.match(line.text) for line in rows or passage):
            return Omission("code that is commented out", first.number, harmless=True)
        return Omission(
            f"These numbers are in a notation that heffter does not read: {_quoted(first.text)}. "
            "If they are an array, save it as CSV.",
            first.number,
        )
    lengths = [len(line.values) for line in rows]
    if any(above == below for above, below in itertools.pairwise(lengths)):
        return Omission(FAR, first.number, harmless=True)
    return None


def _quoted(line: str) -> str:
    text = "".join(filter(str.isprintable, " ".join(line[:200].split())))
    return f"'{text if len(text) < 40 else text[:37] + '…'}'"
