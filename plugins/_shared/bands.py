"""Arrays of full k × s blocks down the diagonal, each filled with pieces from left to right.

When gcd(s,k) = 1, ms = nk gives m = kc and n = sc, so c such blocks make the array.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from heffter_core import Spec
from heffter_core.blocks import Block, Canvas, Stock, Table, Vector, indices, transpose


class Piece(NamedTuple):
    """A recipe for a part of a block: `make(b, j)` gives repeat j of it in block b."""

    make: Callable[[Vector, Vector], Block]

    @classmethod
    def fixed(cls, block: Block) -> Piece:
        return cls(lambda b, j: block)

    @classmethod
    def taken(cls, stock: Stock, table: Table) -> Piece:
        """The table, with fresh values from the stock each time."""
        return cls(lambda b, j: table(**stock.take(b, j)))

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
