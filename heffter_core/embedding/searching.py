"""What the searches share: their dice and clock, tables of cells, and equal partial sums.

A cell is an index into an array's three vectors. A *table* has a row for each line of one side
of the array, which lists the cells of that line in some order.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from heffter_core.foundation.vectors import Vector, remainders
from heffter_core.model.arrays import Array
from heffter_core.registry.hooks import Effort

CELLS_PER_TICK = 20_000


class Stuck(Exception):
    """A search has used up its tries on one array, which proves nothing. It says what it missed."""


class Search:
    """The random choices and the time of one run.

    It draws only on the two sequences that Python and numpy promise to keep, and never lets a
    sort break a tie, so that a seed gives the same answer on any machine.
    """

    def __init__(self, effort: Effort) -> None:
        self._effort, self._spent, self.status = effort, 0, ""
        # Python seeds by the absolute value, so the sign goes into the lowest bit.
        self.fraction = random.Random(2 * abs(effort.seed) + (effort.seed < 0)).random
        self._vectors = np.random.RandomState(self.below(2**32))

    def tick(self, status: str) -> None:
        """Report progress. Raises `Undecided` once the time is up."""
        self.status, self._spent = status, 0
        self._effort.tick(status)

    def spend(self, cells: int) -> None:
        """Count the work of a plain loop, and tick now and then with the latest `status`."""
        self._spent += cells
        if self._spent > CELLS_PER_TICK:
            self.tick(self.status)

    def below(self, bound: int) -> int:
        return int(self.fraction() * bound)

    def pick(self, items: Sequence[int]) -> int:
        return items[self.below(len(items))]

    def shuffled(self, items: Iterable[int]) -> list[int]:
        return sorted(items, key=lambda _: self.fraction())

    def integers(self, bound: int, shape: Any) -> Vector:
        return np.asarray(self._vectors.randint(bound, size=shape, dtype=np.int64))

    def shuffled_lines(self, table: Vector) -> Vector:
        """Each line in a random order of its own."""
        keys = self.integers(1 << 24, table.shape)
        keys <<= 39
        keys |= table
        keys.sort(axis=1)
        keys &= (1 << 39) - 1
        return keys


class Side(NamedTuple):
    """The rows or the columns. Each cell lies in one of `lines`, at one of `places`."""

    name: str
    lines: Vector
    places: Vector
    line_count: int
    place_count: int

    def natural(self) -> Vector:
        """The table that reads rows from left to right, or columns from top to bottom."""
        order = np.argsort(self.lines * self.place_count + self.places, kind="stable")
        return order.reshape(self.line_count, -1)


def sides(array: Array) -> tuple[Side, Side]:
    return (
        Side("row", array.rows, array.columns, array.m, array.n),
        Side("column", array.columns, array.rows, array.n, array.m),
    )


def clashes(steps: Vector, v: int) -> tuple[Vector, Vector, Vector]:
    """The (line, i, j) with i < j where the sums up to steps i and j are equal modulo v.

    Of three or more equal sums, each is paired with the next.
    """
    length = steps.shape[1]
    bits = length.bit_length()
    coded = remainders(steps.cumsum(axis=1).ravel(), v).reshape(steps.shape)
    coded <<= bits
    coded |= np.arange(length)
    coded.sort(axis=1)
    line, at = np.nonzero((coded[:, 1:] ^ coded[:, :-1]) < (1 << bits))
    low = (1 << bits) - 1
    return line, coded[line, at] & low, coded[line, at + 1] & low
