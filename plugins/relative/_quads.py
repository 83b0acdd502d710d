"""Splitting the absolute values into *quads* a, a+δ, a+ε, a+δ+ε with one δ and one ε for all.

Let q = v/t. For t even the absolute values are a grid, 1 + x + qy with x < q−1 and y < t/2. For t
odd they are such a grid and half a row more.
"""

from typing import NamedTuple

from heffter_core import Spec
from heffter_core.blocks import Vector, indices


class Quads(NamedTuple):
    """The least member a of each quad, and the two steps."""

    least: Vector
    delta: int
    epsilon: int


def quads(p: Spec) -> Quads:
    """All nk absolute values, for 4 | nk."""
    if p.fold % 2:
        grid, delta, epsilon = distinct_quads(p)
        return Quads(repeated(grid.ravel(), p.fold), delta, epsilon)
    q = p.v // p.t
    if p.fold % 4 == 0:
        # Four copies of one value. If v/2 is a value then 8 | λ, and half the rounds omit it.
        with_half, without = (_ascending(p, (p.v - p.t + extra) // 2) for extra in (1, 0))
        rounds = joined(repeated(with_half, p.fold // 8), repeated(without, (p.fold + 4) // 8))
        return Quads(rounds, 0, 0)
    # Two copies of two neighbours: in a row if its length is even, and otherwise 4 | t.
    if q % 2:
        return Quads(repeated(_ascending(p, p.nk // p.fold, 2), p.fold // 2), 1, 0)
    x, y = indices(range(1, q), range(0, p.t // 2, 2))
    return Quads(repeated((x + q * y).ravel(), p.fold // 2), q, 0)


def distinct_quads(p: Spec) -> Quads:
    """One copy of each absolute value, for λ odd and 4 | nk. The quads come as a matrix.

    In each of its rows, quad 2j+1 is quad 2j moved by 2δ. If the rows have only one quad, the
    column is an arithmetic progression and δ = 2ε.
    """
    if p.t % 2:
        # Here 8 | q − 1, so every run of consecutive values but the last splits into eights.
        return Quads(_ascending(p, p.nk // p.fold, 4)[None, :], 2, 1)
    q = p.v // p.t
    # Go along the longest even side of the grid. If the other side is odd, 4 divides this one.
    sides = sorted([(q - 1, 1), (p.t // 2, q)], key=lambda side: (side[0] % 2 == 0, side[0]))
    (breadth, across), (length, along) = sides
    if breadth % 2:
        rows, columns, delta, epsilon = range(breadth), range(0, length, 4), 2 * along, along
    else:
        rows, columns, delta, epsilon = range(0, breadth, 2), range(0, length, 2), along, across
    (i,), (j,) = indices(rows), indices(columns)
    return Quads((1 + across * i)[:, None] + along * j, delta, epsilon)


def _ascending(p: Spec, count: int, stride: int = 1) -> Vector:
    """Of the first `count` positive numbers that q does not divide, one in every `stride`."""
    (place,) = indices(range(0, count, stride))
    return place + 1 + place // (p.v // p.t - 1)


def repeated(vector: Vector, times: int) -> Vector:
    import numpy as np  # planning imports every plugin, and does without numpy

    return np.tile(vector, times)


def joined(*vectors: Vector) -> Vector:
    import numpy as np

    return np.concatenate(vectors)
