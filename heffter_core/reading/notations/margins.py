"""Finding the tables among titles, labels, labelled sums and blank lines, in any notation."""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator

import attrs
import numpy as np

from heffter_core.foundation.vectors import Mask, Vector
from heffter_core.model.arrays import Array
from heffter_core.reading.cells import is_ellipsis
from heffter_core.reading.limits import check_tables
from heffter_core.reading.notations.leftovers import with_leftovers
from heffter_core.reading.notations.takings import Placed, Takings
from heffter_core.reading.regions import Omission
from heffter_core.reading.sheets import ABBREVIATED, SUMS_IGNORED, Sheet

_SUM = re.compile(r"(?:(?:row|col\w*\.?|grand)\s*)?(?:sums?|totals?|[Σ∑]|\\sum|\\Sigma):?", re.I)
# More lines of text than this between two rows, and the rows belong to different tables.
_MOST_CAPTIONS = 2

_Words = dict[int, dict[int, str]]


def tables_within(sheet: Sheet) -> Iterator[Sheet | Omission]:
    """The tables of numbers within one table of a document, and what else in it looks like one."""
    tables, taken = _tables_in(sheet)
    if not tables:
        yield sheet
        return
    for item in with_leftovers(tables, _as_text(sheet, ~taken)):
        if isinstance(item, Omission):
            item = attrs.evolve(item, line=sheet.line + (item.line - 1) * sheet.line_by_line)
        yield item


def taken_from(lines: list[str], sheet: Sheet) -> Takings:
    """The tables in a sheet that has one row for each of the lines."""
    tables, taken = _tables_in(sheet)
    rest = [""] * len(lines)
    for index in np.flatnonzero(~taken[: len(lines)]).tolist():
        rest[index] = lines[index]
    return Takings(tables, "\n".join(rest).rstrip())


def _tables_in(sheet: Sheet) -> tuple[list[Placed], Mask]:
    """Each stack of rows of numbers as one table with its parts, and the rows that they take."""
    sheet, data = _without_sums(sheet)
    words = _by_row(sheet)
    is_text = np.zeros(len(data), bool)
    is_text[list(words)] = True
    rows = np.flatnonzero(data)
    captions = np.diff(np.cumsum(is_text & ~data)[rows])
    tables, taken = [], np.zeros(len(data), bool)
    edges = [0, *(np.flatnonzero(captions > _MOST_CAPTIONS) + 1).tolist(), len(rows)]
    for start, stop in itertools.pairwise(edges):
        stack = rows[start:stop]
        if len(stack) > 1 and (table := _stack(sheet, words, stack, captions[start : stop - 1])):
            tables.append(Placed(int(stack[0]) + 1, int(stack[-1]) + 1, table))
            taken[stack] = True
            check_tables(len(tables))
    return tables, taken


def _as_text(sheet: Sheet, rows: Mask) -> str:
    """One line for each row of the sheet, blank unless it is one of `rows`."""
    array, cells = sheet.array, _by_row(sheet)
    numbers = (vector[rows[array.rows]] for vector in (array.rows, array.columns, array.values))
    for row, column, value in zip(*(vector.tolist() for vector in numbers), strict=True):
        cells[row][column] = str(value)
    lines = [""] * array.m
    for row in cells:
        if rows[row]:
            lines[row] = " ".join(text for _, text in sorted(cells[row].items())).replace("\n", " ")
    return "\n".join(lines).rstrip()


def _by_row(sheet: Sheet) -> _Words:
    words: _Words = defaultdict(dict)
    for (row, column), word in sheet.words.items():
        words[row][column] = word
    return words


def _without_sums(sheet: Sheet) -> tuple[Sheet, Mask]:
    """The sheet without any column that is headed as sums, and which rows are rows of numbers."""
    array = sheet.array
    numbers = np.bincount(array.rows, minlength=array.m)
    words = np.bincount([row for row, _ in sheet.words], minlength=array.m)
    # A title such as H(9,18,12,6) leaves numbers between its commas, but no more than words.
    data = numbers > words
    first_row = int(data.argmax()) if data.any() else array.m
    sum_columns = np.zeros(array.n, bool)
    first_number = np.full(array.m, array.n)
    np.minimum.at(first_number, array.rows, array.columns)
    for (row, column), word in sheet.words.items():
        if not _SUM.fullmatch(word):
            continue
        if column < first_number[row] < array.n:
            data[row] = False
        elif column and row <= first_row:
            sum_columns[column] = True
        sheet = sheet.noting(SUMS_IGNORED)
    # Inside an array, a row with many typos is still a row.
    data[1:-1] |= data[:-2] & data[2:] & ((numbers > 0) & (numbers <= words))[1:-1]
    # Lines of one number each are a list, and no rows, unless they touch a longer one.
    run = np.cumsum(~data)
    data &= np.isin(run, run[data & (numbers > 1)])
    return sheet.only(columns=~sum_columns), data


def _stack(sheet: Sheet, words: _Words, rows: Vector, captions: Vector) -> Sheet | None:
    """These rows as one table, unless they hold no table of numbers."""
    nearby = {row for row in range(rows[0] - 2, rows[-1] + 3) if row in words}
    lines = sorted(nearby.difference(rows.tolist())) if nearby else []
    texts = [" ".join(words[row].values()) for row in lines]
    if any(map(is_ellipsis, texts)):
        sheet = attrs.evolve(sheet, doubt=ABBREVIATED)
    sheet = sheet.noting(*(f"Lines of text are ignored, such as {t[:40]!r}." for t in texts[:1]))

    steps = np.diff(rows)
    alone = np.concatenate([[True], steps > 1]) & np.concatenate([steps > 1, [True]])
    # Where every other line is blank, the blanks part nothing.
    together = (steps == 1) | ((steps == 2) & (captions == 0) & alone[:-1] & alone[1:])
    cuts = np.flatnonzero(~together & ~alone.all()) + 1
    check_tables(len(cuts))
    parts = [_rows(sheet, words, run) for run in np.split(rows, cuts)] if len(cuts) else []
    whole = _rows(sheet, words, rows)
    if not any(table.is_numeric for table in [whole, *parts]):
        return None
    if (steps > 1).any():
        whole = whole.noting("Blank lines inside the array are ignored.")
    return attrs.evolve(whole, parts=tuple(parts))


def _rows(sheet: Sheet, words: _Words, rows: Vector) -> Sheet:
    """Some rows as a table, at a cost that follows their size. The cells are in reading order."""
    array, start, stop = sheet.array, int(rows[0]), int(rows[-1]) + 1
    if stop - start < array.m:
        cells = slice(*np.searchsorted(array.rows, [start, stop]))
        vectors = array.rows[cells] - start, array.columns[cells], array.values[cells]
        sheet = attrs.evolve(
            sheet,
            array=Array(stop - start, array.n, *vectors),
            words={
                (row - start, column): word
                for row in range(start, stop)
                for column, word in words.get(row, {}).items()
            },
            line=sheet.line + start * sheet.line_by_line,
        )
    kept = np.zeros(stop - start, bool)
    kept[rows - start] = True
    # The words beside a lone row are kept: they may hold the ends of a flat list of entries.
    return sheet.only(kept).trimmed() if len(rows) > 1 else sheet
