"""The frames that diagonal squares of every kind are built on."""

from heffter_core import Array, Spec
from heffter_core.blocks import (
    Canvas,
    Table,
    Vector,
    ahead,
    diagonal_square,
    from_diagonal_zero,
    indices,
)

_FOUR = Table("o+p  -(o+x+p)  -(o+y+q)  o+z+q")


def three_diagonals(u: Vector, constant: int) -> Array:
    """Row i is −u(i), u(i) + u(i+1) − C, C − u(i+1).

    Column i+1 holds C − u(i), the same middle entry, and −u(i+1). So all lines sum to 0 for
    any u, and a construction has only to get the set of entries right.
    """
    last = constant - ahead(u, 1)
    return diagonal_square(-u, u - last, last)


def five_diagonals(sequences: Vector, near: int, far: int, e: int) -> Array:
    """Row i is y(i−2) + Q, x(i−1) + P, d(i), x(i) − P − e, y(i) − Q − e.

    The sequences are d, x and y; P is `near` and Q is `far`. Row i and column i+2 both sum
    to d(i) + x(i) + x(i−1) + y(i) + y(i−2) − 2e, which each table makes 0 by a few
    identities that are linear in g and j.
    """
    d, x, y = sequences
    return diagonal_square(
        ahead(y, -2) + far, ahead(x, -1) + near, d, x - (near + e), y - (far + e)
    )


def four_diagonals(
    canvas: Canvas, i: Vector, first: int | Vector, offset: int | Vector, gaps: tuple[int, int, int]
) -> None:
    """Fill row i, from diagonal `first` on, with o + p, −(o + x + p), −(o + y + q), o + z + q.

    Here o is the offset, the gaps are x, y and z = x + y, p = i + 1, and q is p two rows on.
    A column meets p(j) and p(j−1) once with each sign, so the four add 0 to every line.
    """
    x, y, z = gaps
    p = i + 1
    canvas.place(_FOUR(o=offset, x=x, y=y, z=z, p=p, q=ahead(p, 2)), i, i + first)


def extend(p: Spec, square: Array) -> tuple[Canvas, Vector, Vector]:
    """A canvas with a square on its first diagonals, and the indices for the rest in fours.

    Returns the canvas, the row i, and the number of diagonals before each group of four.
    """
    filled = len(square) // p.n
    canvas = Canvas(p)
    canvas.paste(from_diagonal_zero(square))
    i, before = indices(p.n, range(filled, p.k, 4))
    return canvas, i, before
