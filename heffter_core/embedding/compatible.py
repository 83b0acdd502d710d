"""Simple orders whose corners make one loop round vertex 0, and so a surface.

Each edge must be run once in each direction. So a column's face takes its entries in order, and
a row's face goes round its cycle backwards, by the negatives of its entries.

Line i is row i, and line m + j is column j. The lines are fixed one at a time, from the leaves of
a breadth-first tree to its root. Each then has a cell whose other line is still free, where its
paths can end, so it can nearly always avoid a loop. The root joins what is left into one loop, or
into three or more, never two: that is where the parity of nk − m − n comes in.
"""

from __future__ import annotations

import heapq
from collections import Counter

import numpy as np

from heffter_core.embedding.link import Link
from heffter_core.embedding.searching import CELLS_PER_TICK, Search, Stuck
from heffter_core.foundation.vectors import Vector
from heffter_core.model.arrays import Array

_TRIES = 4
# The work allowed for repairs, counted in cells: so much for each cell, and more in a small array.
_WORK_PER_CELL, _SMALL_ARRAY, _WORK_PER_CELL_IF_SMALL = 60, 150, 2_000


def compatible_orders(
    array: Array, v: int, rows: Vector, columns: Vector, search: Search
) -> tuple[Vector, Vector, Vector]:
    """From tables of simple orders on a connected skeleton: both tables, and the darts in turn."""
    faces = _Faces(array, v, rows, columns, search)
    faces.fix_all()
    cells = faces.darts // 2
    rows, columns = cells[: len(array)].reshape(rows.shape), cells[len(array) :]
    return rows[:, ::-1], columns.reshape(array.n, -1), faces.link.loop()


class _Faces:
    def __init__(self, array: Array, v: int, rows: Vector, columns: Vector, search: Search) -> None:
        self.link, self._search = Link(array.values, v), search
        # The darts of all the lines end to end, where each line starts, and the lines they cross.
        self.darts = np.concatenate([2 * rows[:, ::-1] + 1, 2 * columns], axis=None)
        lengths = np.repeat([0, rows.shape[1], columns.shape[1]], [1, array.m, array.n])
        self._starts = lengths.cumsum().data
        crossed = [array.columns[rows] + array.m, array.rows[columns]]
        self._crossed = np.concatenate(crossed, axis=None).data
        self._count = array.m + array.n
        self._fixed = bytearray(self._count)
        self._failures: Counter[int] = Counter()
        self._work_left = _WORK_PER_CELL * len(array)
        self._work_left += _WORK_PER_CELL_IF_SMALL * min(len(array), _SMALL_ARRAY)
        search.tick("walking the skeleton")
        self._order = self._around(0, self._count, bytearray([1]) * self._count)[::-1]
        if len(self._order) < self._count:
            raise Stuck("no connected skeleton")
        self._ranks = np.argsort(self._order).data

    def fix_all(self) -> None:
        darts, starts, add, fixed = self.darts.data, self._starts, self.link.add, self._fixed
        until_tick = 0
        for rank, line in enumerate(self._order):
            face = darts[starts[line] : starts[line + 1]].tolist()
            if until_tick <= 0:
                self._search.tick(f"{rank:,} of {self._count:,} faces fitted")
                until_tick = CELLS_PER_TICK
            until_tick -= len(face)
            if add(face):
                fixed[line] = True
            else:
                self._repair(rank)

    def _darts_of(self, line: int) -> Vector:
        return self.darts[self._starts[line] : self._starts[line + 1]]

    def _repair(self, rank: int) -> None:
        """Reorder a line, and if that fails its neighbours too: mostly few, now and then many."""
        waiting = [rank]
        while waiting:
            line = self._order[heapq.heappop(waiting)]
            if self._reorder(line, closing=rank == self._count - 1 and not waiting):
                self._fixed[line] = True
                continue
            if self._work_left < 0:
                raise Stuck("no simple orders that are compatible")
            self._failures[line] += 1
            reach = 2 * (self._failures[line] & -self._failures[line])  # 2, 4, 2, 8, 2, 4, …
            for other in self._around(line, 1 + reach, self._fixed):
                if other != line:
                    self.link.remove(self._darts_of(other).tolist())
                    self._fixed[other] = False
                heapq.heappush(waiting, self._ranks[other])

    def _reorder(self, line: int, closing: bool) -> bool:
        darts = self._darts_of(line)
        # A line that keeps failing may have few simple orders, and gets more tries.
        for attempt in range(_TRIES * min(1 + self._failures[line], len(darts)) ** 2):
            face = darts.tolist()
            if attempt:
                face = self._search.shuffled(face)
            else:  # read from anywhere, in either direction, the order is still simple
                cut = self._search.below(len(face))
                face = (face[cut:] + face[:cut])[:: self._search.pick((1, -1))]
            self._work_left -= len(face)
            self._search.spend(len(face))
            if self.link.add_in_some_order(face, closing):
                darts[:] = face
                return True
            if self._work_left < 0:
                break
        return False

    def _around(self, start: int, count: int, allowed: bytearray) -> list[int]:
        """At most so many lines, breadth first from `start` through the lines that are allowed."""
        found, seen = [start], {start}
        crossed, starts = self._crossed, self._starts
        for line in found:
            self._search.spend(starts[line + 1] - starts[line])
            for other in crossed[starts[line] : starts[line + 1]]:
                if other not in seen and allowed[other]:
                    seen.add(other)
                    found.append(other)
                    if len(found) == count:
                        return found
        return found
