"""The filled cells of an array, as three vectors: their order, and the sums of their lines."""

from __future__ import annotations

import operator
from typing import Any, Protocol

from heffter_core.foundation.vectors import Vector, np
from heffter_core.model.chain import Chain
from heffter_core.model.spec import Spec


class Cells(Protocol):
    """An `Array`, as the modules that it is made of see it."""

    @property
    def m(self) -> int: ...
    @property
    def n(self) -> int: ...
    @property
    def rows(self) -> Vector: ...
    @property
    def columns(self) -> Vector: ...
    @property
    def values(self) -> Vector: ...
    @property
    def spec(self) -> Spec | None: ...
    @property
    def chain(self) -> Chain | None: ...
    def __len__(self) -> int: ...


def row_by_row(array: Cells) -> tuple[Vector, Vector, Vector]:
    """The rows, columns and values of the cells, in reading order."""
    order = np.lexsort((array.columns, array.rows))
    return array.rows[order], array.columns[order], array.values[order]


def index_pair(cell: Any, m: int, n: int) -> tuple[int, int]:
    """A row and a column, from a subscript in which they may count from the end."""
    try:
        row, column = map(operator.index, cell)
    except (TypeError, ValueError):
        raise TypeError(
            "Write array[i, j], with two whole numbers. For rows and slices, use "
            "array.to_masked() or array.to_lists()."
        ) from None
    if not (-m <= row < m and -n <= column < n):
        raise IndexError(f"A {m} × {n} array has no cell [{row}, {column}]. Indices count from 0.")
    return row % m, column % n


def entry_at(ordered: tuple[Vector, Vector, Vector], row: int, column: int) -> int | None:
    """By bisection, among cells that are in reading order."""
    rows, columns, values = ordered
    start, stop = rows.searchsorted(row), rows.searchsorted(row, "right")
    place = start + columns[start:stop].searchsorted(column)
    return int(values[place]) if place < stop and columns[place] == column else None


def line_sums(lines: Vector, values: Vector, count: int) -> list[int]:
    """The exact sum of each line, however large the entries."""
    small = len(values) * max(int(values.max(initial=0)), -int(values.min(initial=0))) < 2**63
    sums = np.zeros(count, np.int64 if small else object)
    np.add.at(sums, lines, values if small else values.astype(object))
    totals: list[int] = sums.tolist()
    return totals
