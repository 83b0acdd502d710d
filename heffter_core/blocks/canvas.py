"""Putting blocks and diagonals into an array, each cell written once."""

from __future__ import annotations

import math

from heffter_core.blocks.operations import Block, with_axes
from heffter_core.foundation.vectors import Mask, Vector, frozen, np, remainders
from heffter_core.model.arrays import Array
from heffter_core.model.spec import Spec


class Canvas:
    """The empty m × n array of a spec, with room for its nk filled cells."""

    def __init__(self, p: Spec) -> None:
        self._m, self._n = p.m, p.n
        self._rows, self._columns, self._values = (np.empty(p.nk, np.int64) for _ in range(3))
        self._used = 0

    def place(
        self,
        block: Block,
        row: int | Vector = 0,
        column: int | Vector = 0,
        filled: Mask | None = None,
    ) -> None:
        """Write entry (a, b) of a block in cell ((row + a) mod m, (column + b) mod n).

        With vectors for the corner, a whole family is placed. `filled` marks the cells of
        a block that is not full.
        """
        family = np.broadcast_shapes(block.shape[2:], np.shape(row), np.shape(column))
        height, width = block.shape[:2]
        down, across = np.nonzero(np.ones((height, width)) if filled is None else filled)
        if not math.prod(family):
            return
        cells = self._next(len(down) * math.prod(family))
        block = with_axes(block, len(family))
        if filled is None:
            self._values[cells].reshape(height, width, *family)[...] = block
        else:
            self._values[cells].reshape(-1, *family)[...] = block[down, across]
        _spread(row, down, self._m, self._rows[cells].reshape(-1, *family))
        _spread(column, across, self._n, self._columns[cells].reshape(-1, *family))

    def paste(self, array: Array, row: int = 0, column: int = 0) -> None:
        """Write a whole smaller array, with its corner at (row, column). It does not wrap."""
        cells = self._next(len(array))
        np.add(array.rows, row, out=self._rows[cells])
        np.add(array.columns, column, out=self._columns[cells])
        self._values[cells] = array.values

    def array(self) -> Array:
        """The finished array. Nothing more can be placed."""
        vectors = (self._rows, self._columns, self._values)
        return Array(self._m, self._n, *(frozen(vector)[: self._used] for vector in vectors))

    def _next(self, count: int) -> slice:
        if self._used + count > len(self._values):
            raise ValueError(f"more than nk = {len(self._values)} cells were placed")
        self._used += count
        return slice(self._used - count, self._used)


def _spread(corner: int | Vector, offsets: Vector, size: int, out: Vector) -> None:
    """Write (corner + offset) mod size for every offset and every corner of a family."""
    corners = np.asarray(corner)
    if corners.min() < 0 or corners.max() >= size:
        corners = remainders(corners.ravel(), size).reshape(corners.shape)
    np.add(offsets.reshape(-1, *[1] * (out.ndim - 1)), corners, out=out)
    # Only the blocks that hang over the edge need the remainder, and mostly they are few.
    overhangs = np.broadcast_to(corners >= size - int(offsets.max()), out.shape[1:])
    if 8 * np.count_nonzero(overhangs) > overhangs.size:
        remainders(out.reshape(-1), size, out=out.reshape(-1))
    else:
        out.reshape(len(offsets), -1)[:, np.flatnonzero(overhangs)] %= size


def diagonal_square(*diagonals: Vector) -> Array:
    """The square whose row i holds entry i of each vector, in columns i, i+1, … (mod n)."""
    n, k = len(diagonals[0]), len(diagonals)
    rows, columns, values = (np.empty(k * n, np.int64) for _ in range(3))
    index = np.arange(n)
    rows.reshape(k, n)[...] = index
    for offset, line in enumerate(columns.reshape(k, n)):
        np.concatenate((index[offset:], index[:offset]), out=line)
    np.concatenate(diagonals, out=values)
    return Array(n, n, frozen(rows), frozen(columns), frozen(values))
