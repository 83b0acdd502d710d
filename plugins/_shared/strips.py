"""Strips of two rows, and the three ways of laying them so that their column sums cancel.

In every block here each row sums to 0 with as many positive as negative entries, and each
column has one entry of each sign, so shifting changes no sum. Write δ(a) for the sum of
column a of a strip of width w. A strip is *opposed* if δ(a + w/2) = −δ(a), and
*alternating* if the δ(a) with a even sum to 0, and so do those with a odd.
"""

from typing import NamedTuple

from heffter_core import Array, Spec
from heffter_core.blocks import Block, Canvas, Table, Vector, indices, shift

EVEN_SHAPE = "s≡2 mod 4, m even, k≡0 mod 4 or (k≡2 mod 4, m≥n)"


class Strip(NamedTuple):
    """The blocks X, Y ± 6e, Y ± 10e, …: first all their left halves, then their right halves.

    X has 6 columns and Y has 4. A strip whose width is a multiple of 4 is Y, Y ± 4e, ….
    The unit e is how many absolute values a column uses up.
    """

    wide: Table
    narrow: Table
    unit: int

    def lay(
        self, canvas: Canvas, width: int, row: Vector, column: Vector, x: Vector, sign: int = 1
    ) -> None:
        """Place sign · (strip ± x) at (row, column), for a family of each."""
        zero = 0 * (row + column + x)
        lead = 6 if width % 4 else 0
        strip, j = indices(zero.size, (width - lead) // 4)
        row, column, x = ((vector + zero).reshape(strip.shape) for vector in (row, column, x))
        parts = [(self.narrow(), x + self.unit * (lead + 4 * j), column + (lead // 2 + 2 * j))]
        if lead:
            parts.append((self.wide(), x, column))
        for block, amount, left in parts:
            place_halves(canvas, shift(sign * block, amount), row, left, width)

    def wind(self, canvas: Canvas, p: Spec, first_row: int, x: int) -> None:
        """Fill the rows from `first_row` on with opposed strips, end to end round n odd columns.

        Each column then meets the positions a and a + s/2 equally often.
        """
        (i,) = indices((p.m - first_row) // 2)
        self.lay(canvas, p.s, first_row + 2 * i, p.s * i, x + self.unit * p.s * i)


def place_halves(canvas: Canvas, block: Block, row: Vector, left: Vector, width: int) -> None:
    """Place the left half of a block at (row, left), and its right half width/2 columns on."""
    half = block.shape[1] // 2
    canvas.place(block[:, :half], row, left)
    canvas.place(block[:, half:], row, left + width // 2)


class Course(NamedTuple):
    """For x < `length`, strip first + stride·x starts in column advance·x, with this sign."""

    length: int
    first: int
    stride: int
    advance: int
    sign: int


def even_layout(p: Spec) -> list[Course]:
    """Where the strips of the shape `EVEN_SHAPE` lie. Strip i fills rows 2i and 2i+1.

    For n odd they must be opposed, as in `Strip.wind`, and for k ≡ 2 (mod 4) alternating.
    """
    if p.n % 2:
        return [Course(p.m // 2, 0, 1, p.s, 1)]
    # For k ≡ 2, a square of strips two columns apart: a column meets all even or all odd positions.
    square = p.n // 2 if p.k % 4 else 0
    # The other strips come in pairs of opposite sign, on the same columns.
    pairs = (p.m // 2 - square) // 2
    return [
        Course(square, 0, 1, 2, 1),
        Course(pairs, square, 2, p.s, 1),
        Course(pairs, square + 1, 2, p.s, -1),
    ]


def even_array(p: Spec, opposed: Strip, alternating: Strip) -> Array:
    """A shiftable array of the shape `EVEN_SHAPE`, each strip on the next absolute values."""
    strip = opposed if p.n % 2 else alternating
    canvas = Canvas(p)
    for length, first, stride, advance, sign in even_layout(p):
        (x,) = indices(length)
        i = first + stride * x
        strip.lay(canvas, p.s, 2 * i, advance * x, strip.unit * p.s * i, sign)
    return canvas.array()
