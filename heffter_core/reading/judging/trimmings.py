"""Other ways to take a table, whose margins may be numbers: labels, sums, or indices."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import attrs
import numpy as np

from heffter_core.foundation.vectors import Vector
from heffter_core.model.arrays import Array
from heffter_core.reading.sheets import SUMS_IGNORED, Sheet
from heffter_core.verifier.faults import Lines, misplaced_cells


def trimmings(sheet: Sheet) -> Iterator[Sheet]:
    """The table as it stands, and then with one thing after another taken away."""
    yield sheet
    if sheet.claim or not len(sheet.array) or misplaced_cells(sheet.array):
        return
    if cells := _as_cells(sheet):
        yield cells
    steps: list[Callable[[Sheet], Sheet | None]] = [
        _without_sizes,
        _without_spacers,
        without_numbering,
    ]
    for step in [*steps * sheet.loose, _without_sums]:
        if smaller := step(sheet):
            yield (sheet := smaller)


def _without_sizes(sheet: Sheet) -> Sheet | None:
    """Without a first line such as `6 12` or `6 12 8 4`."""
    array = sheet.array
    top = array.values[array.rows == 0]
    if not 2 <= len(top) <= 4 or top[0] != array.m - 1:
        return None
    rest = sheet.only(np.arange(array.m) > 0).trimmed()
    return rest.noting("The first line is taken for sizes.") if top[1] == rest.array.n else None


def _without_spacers(sheet: Sheet) -> Sheet | None:
    used = np.bincount(sheet.array.columns, minlength=sheet.array.n) > 0
    if used.all():
        return None
    return sheet.only(columns=used).noting("Columns that hold no number are ignored.")


def _counts_up(values: Vector, from_any: bool = False) -> bool:
    starts = len(values) > 1 and (values[0] in (0, 1) or (from_any and len(values) > 2))
    return starts and bool((np.diff(values) == 1).all())


def without_numbering(sheet: Sheet, from_any: bool = False) -> Sheet | None:
    """Without a first row and a first column that count from 0 or 1, or `from_any` number."""
    array = sheet.array
    whole_top = top = array.values[array.rows == 0]
    if len(top) == array.n and not _counts_up(top, from_any):
        top = top[1:]  # a number in the corner
    # A last row or column of sums has no number.
    header = (
        _counts_up(top, from_any)
        and len(top) >= max(array.n - 2, min(3, array.n - 1))
        and array.m > 1
    )
    left = array.values[(array.columns == 0) & (array.rows >= header)]
    rows = array.m - header
    labels = _counts_up(left, from_any) and len(left) >= max(rows - 1, min(3, rows)) and array.n > 1
    if not labels and not (header and len(whole_top) == len(top) >= array.n - 1):
        return None
    remarks = ["The first row is taken for column numbers."] * header
    remarks += ["The first column is taken for row numbers."] * labels
    inner = sheet.only(np.arange(array.m) >= header, np.arange(array.n) >= labels)
    # Numbered lines of a piece of an array may well be empty.
    return (inner if from_any else inner.trimmed()).noting(*remarks)


def _without_sums(sheet: Sheet) -> Sheet | None:
    """Without a last row or column that is all one number, or mostly the sums of the others."""
    array = sheet.array
    if min(array.m, array.n) < 3 or max(array.m, array.n) > len(array):
        return None

    def is_margin(lines: Lines, across: Vector, last: int) -> bool:
        printed, sums = array.values[across == last], lines.sums[lines.index[across == last]]
        is_filled = len(printed) >= max(3, len(lines.counts) - 1)
        agree = int(np.count_nonzero(sums == 2 * printed))
        return is_filled and (2 * agree > len(printed) or len(set(printed[:-1].tolist())) == 1)

    rows, columns = Lines.both(array)
    m = array.m - is_margin(columns, array.rows, array.m - 1)
    n = array.n - is_margin(rows, array.columns, array.n - 1)
    if (m, n) == (array.m, array.n):
        return None
    return sheet.only(np.arange(array.m) < m, np.arange(array.n) < n).trimmed().noting(SUMS_IGNORED)


def _as_cells(sheet: Sheet) -> Sheet | None:
    """Three columns of which the first two are indices, each used several times."""
    array = sheet.array
    if array.n != 3 or len(array) != 3 * array.m or array.m < 8:
        return None
    rows, columns, values = array.to_masked().data.T
    first = min(rows.min(), columns.min())
    for index in (rows, columns):
        used, counts = np.unique(index, return_counts=True)
        if not _counts_up(used) or used[0] != first or counts.min() < 2:
            return None
    if len(np.unique(rows * array.m + columns)) < array.m:
        return None
    m, n = rows.max() + 1 - first, columns.max() + 1 - first
    cells = attrs.evolve(sheet, array=Array(m, n, rows - first, columns - first, values), words={})
    return cells.noting("The three columns are read as row, column and value.")
