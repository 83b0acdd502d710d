"""Reading an ingredient, of which a construction knows only the spec."""

from __future__ import annotations

from heffter_core.foundation.vectors import Vector, np
from heffter_core.model.arrays import Array


def from_diagonal_zero(square: Array) -> Array:
    """A diagonal square, with its columns shifted cyclically so that it starts on diagonal 0."""
    used = set(square.columns[square.rows == 0].tolist())
    first = next((column for column in used if (column - 1) % square.n not in used), 0)
    if not first:
        return square
    columns = (square.columns - first) % square.n
    return Array(square.m, square.n, square.rows, columns, square.values)


def entries_at(tight: Array, row: Vector, column: Vector) -> Vector:
    """The entries in the cells (row mod m, column mod n) of an array with no empty cell."""
    if len(tight) != tight.m * tight.n:
        raise ValueError("entries_at needs an array with no empty cell")
    entries = np.empty(len(tight), np.int64)
    entries[tight.rows * tight.n + tight.columns] = tight.values
    return entries.take(row % tight.m * tight.n + column % tight.n)
