"""Taking away what surrounds an array: titles, labels, sums and blank lines."""

from __future__ import annotations

import re
from collections.abc import Iterator

import attrs
import numpy as np

from heffter_core.foundation.vectors import Mask, Vector
from heffter_core.model.arrays import Array
from heffter_core.reading.sheets import Sheet

_SUM = re.compile(r"(?:(?:row|col\w*\.?|grand)\s*)?(?:sums?|totals?|[Σ∑]|\\sum|\\Sigma):?", re.I)


def without_captions(sheet: Sheet) -> tuple[Sheet, Mask]:
    """The sheet without any column of sums, and which of its rows belong to an array."""
    array = sheet.array
    numbers = np.bincount(array.rows, minlength=array.m)
    words = np.bincount([row for row, _ in sheet.words], minlength=array.m)
    # A title such as H(9,18,12,6) leaves numbers between its commas, but no more than words.
    data = numbers > words
    sum_columns = np.zeros(array.n, bool)
    first_number = np.full(array.m, array.n)
    np.minimum.at(first_number, array.rows, array.columns)
    remarks = []
    for (row, column), word in sheet.words.items():
        if not _SUM.fullmatch(word):
            continue
        if column < first_number[row] < array.n:
            data[row] = False
        elif column and not data[:row].any():
            sum_columns[column] = True
        remarks.append("The line sums in the file are ignored.")
    if data.any():
        # Inside an array, a row with many typos is still a row.
        inner = np.zeros(array.m, bool)
        inner[1:-1] = data[:-2] & data[2:]
        data |= inner & (numbers > 0) & (numbers <= words)
    if (ignored := np.flatnonzero(~data & (words > 0))).size:
        text = " ".join(word for (row, _), word in sheet.words.items() if row == ignored[0])
        remarks.append(f"Lines of text are ignored, such as {text[:40]!r}.")
    return sheet.only(columns=~sum_columns).noting(*remarks), data


def stretches(sheet: Sheet, data: Mask) -> Iterator[Sheet]:
    """One sheet for each run of consecutive rows. The sheet's cells are in reading order."""
    array = sheet.array
    words: dict[int, dict[int, str]] = {}
    for (row, column), word in sheet.words.items():
        words.setdefault(row, {})[column] = word
    edges = np.flatnonzero(np.diff(data, prepend=False, append=False))
    for start, stop in edges.reshape(-1, 2).tolist():
        cells = slice(*np.searchsorted(array.rows, [start, stop]))
        vectors = array.rows[cells] - start, array.columns[cells], array.values[cells]
        yield attrs.evolve(
            sheet,
            array=Array(stop - start, array.n, *vectors),
            words={
                (row - start, column): word
                for row in range(start, stop)
                for column, word in words.get(row, {}).items()
            },
            line=sheet.line + start * sheet.line_by_line,
        )


def _span(index: Vector, size: int) -> Mask:
    places = np.arange(size)
    return (places >= int(index.min(initial=size))) & (places <= int(index.max(initial=-1)))


def trimmed(sheet: Sheet) -> Sheet:
    """Without the outer rows and columns that hold no number."""
    array = sheet.array
    inner = sheet.only(_span(array.rows, array.m), _span(array.columns, array.n))
    if len(inner.words) < len(sheet.words):
        return inner.noting("Text beside the array is taken for labels.")
    return inner


def _counts_up(values: Vector) -> bool:
    return len(values) > 1 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def without_numbering(sheet: Sheet) -> Sheet:
    """Without a first row and a first column that merely count 1, 2, 3, … or 0, 1, 2, …."""
    array = sheet.array
    top = array.values[array.rows == 0]
    if len(top) == array.n and not _counts_up(top):
        top = top[1:]  # a number in the corner
    header = _counts_up(top) and len(top) >= array.n - 1 and array.m > 1
    left = array.values[(array.columns == 0) & (array.rows >= header)]
    labels = _counts_up(left) and len(left) == array.m - header and array.n > 1
    if not labels and not (header and (array.rows == 0).sum() == len(top) == array.n):
        return sheet
    remarks = ["The first row is taken for column numbers."] * header
    remarks += ["The first column is taken for row numbers."] * labels
    inner = sheet.only(np.arange(array.m) >= header, np.arange(array.n) >= labels)
    return trimmed(inner).noting(*remarks)
