"""Arrays of full k × s blocks down the diagonal, each filled with pieces from left to right.

When gcd(s,k) = 1, ms = nk gives m = kc and n = sc, so c such blocks make the array.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from heffter_core import Spec
from heffter_core.blocks import Block, Canvas, Table, Vector, indices, transpose


class Piece(NamedTuple):
    """A recipe for a part of a block: `make(b, j)` gives repeat j of it in block b."""

    make: Callable[[Vector, Vector], Block]

    @classmethod
    def fixed(cls, block: Block) -> Piece:
        return cls(lambda b, j: block)

    def __neg__(self) -> Piece:
        return Piece(lambda b, j: -self.make(b, j))

    def reordered(self, *order: int) -> Piece:
        """With its first rows taken in this order."""

        def make(b: Vector, j: Vector) -> Block:
            block = self.make(b, j)
            return block[[*order, *range(len(order), len(block))]]

        return Piece(make)

    def turned(self, times: int = 1) -> Piece:
        """With rows 0, 1, 2 moved down cyclically."""
        return self.reordered(*((row - times) % 3 for row in range(3))) if times % 3 else self


class Stock:
    """Values for the letters of a table, handed out so that each is used once."""

    def __init__(self, lots: Iterable[dict[str, Vector]]) -> None:
        import numpy as np  # planning imports every plugin, and does without numpy

        lots = list(lots)
        self._letters = {name: np.concatenate([lot[name] for lot in lots]) for name in lots[0]}
        self._used = 0

    def take(self, *family: Vector) -> dict[str, Vector]:
        """Fresh values for every member of a family of `indices`."""
        shape = [math.prod(sizes) for sizes in zip(*(index.shape for index in family), strict=True)]
        start, self._used = self._used, self._used + math.prod(shape)
        return {name: lot[start : self._used].reshape(shape) for name, lot in self._letters.items()}

    def piece(self, table: Table) -> Piece:
        return Piece(lambda b, j: table(**self.take(b, j)))


class Band:
    """The top rows of some blocks, or with `downwards` their left columns, from `start` on."""

    def __init__(
        self, canvas: Canvas, p: Spec, blocks: range, start: int = 0, downwards: bool = False
    ) -> None:
        self._canvas, self._p, self._blocks = canvas, p, blocks
        self._downwards = downwards
        self.used = start

    def add(self, *pieces: Piece, times: int = 1) -> None:
        """Lay the pieces side by side, so many times over."""
        b, j = indices(self._blocks, times)
        blocks = [piece.make(b, j) for piece in pieces]
        stride = sum(block.shape[1] for block in blocks)
        row, column, along = self._p.k * b, self._p.s * b, self.used + stride * j
        for block in blocks:
            if self._downwards:
                self._canvas.place(transpose(block), row + along, column)
            else:
                self._canvas.place(block, row, column + along)
            along = along + block.shape[1]
        self.used += stride * times

    def cancel(self, first: Sequence[Piece], filler: Piece, count: int) -> None:
        """Lay some pieces and `count` fillers, all with equal row sums, so that these cancel.

        Signs alternate. An odd number of pieces opens with three that are turned 0, 1 and 2
        times, which cancels the row sums (2, −1, −1).
        """
        total = len(first) + count
        turning = 3 * (total % 2)
        pieces = list(first)
        while len(pieces) < turning or (total - len(pieces)) % 2:
            pieces.append(filler)
        self.add(*(piece.turned(times) for times, piece in enumerate(pieces[:turning])))
        self.add(*(-piece if odd % 2 else piece for odd, piece in enumerate(pieces[turning:])))
        self.add(filler, -filler, times=(total - len(pieces)) // 2)
