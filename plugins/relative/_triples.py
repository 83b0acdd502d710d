"""Splitting the entries into quads a, a+δ, a+ε, a+δ+ε, of which some form *triples* a, b, a+b.

Let q = v/t. Up to sign the entries are λ copies of a grid: x + 2qy for 0 < x < q and −t/4 ≤ y < t/4
if t is even, and x + qy for 0 < x ≤ q/2 and |y| < t/2 if t is odd. Halve it twice: along y if
possible, else along the copies, else along x. Name each half by its even end. Then the a are
again C copies of a grid, with 0 < x ≤ A and with B values of y about 0. (If t is odd and q even,
the x = q/2 has only half the copies, and A ends in 1/2.)

The triples need only three in every k ≥ 5 of the quads, and so they are easy to find. Their x are
2i+1, M−i and M+i+1, for i < g = ⌊(A+1)/4⌋ and M = 3g−1; or 1, 1 and 2 if A < 3. Their y are ⟨z⟩,
⟨z + 1/2⟩ and the sum, modulo the odd one of B and B−1. B is odd unless 16 | t.
"""

from typing import NamedTuple

from heffter_core import Spec
from heffter_core.blocks import Block, Vector

from .._shared.lifting import cancelling_rows

_A = "(v/t-1)gcd(8,4t,λt)/8"


def enough_triples(k: str) -> str:
    """The condition that there is a triple for every k quads, for k ≥ 5 odd."""
    return f"{_A}>1, {k}>5 or {_A}<5 or 5floor(({_A}+1)/4)≥{_A}, 16 ∤ t or {k}(t-8)floor(v/4t)≥v-t"


class Triples(NamedTuple):
    """Column i of `others` has the quads that go with triple i."""

    a: Vector
    b: Vector
    others: Block
    delta: int
    epsilon: int


class _Side(NamedTuple):
    """The numbers step · i, for `length` values of i from `first` on."""

    first: int
    length: int
    step: int


def triples(p: Spec, k: int) -> Triples:
    import numpy as np  # planning imports every plugin, and does without numpy

    (y, copies, x), (delta, epsilon) = _halved_grid(p)
    count, odd = p.nk // (4 * k), y.length - 1 + y.length % 2
    i, z = np.divmod(np.arange(count), odd * copies.length)
    middle = 3 * ((count - 1) // (odd * copies.length) + 1) - 1
    xs = np.array([2 * i + 1, middle - i, middle + i + 1])
    stock = np.full((x.length, y.length), copies.length)
    if (p.v - p.t) % 2:
        stock[-1] //= 2
    if x.length - (p.v - p.t) % 2 < 3:
        xs[:] = [[1], [1], [2]]
    ys = (cancelling_rows(3, odd) * [[1], [1], [-1]]).take(z % odd, axis=1)
    places = (xs - 1) * y.length + (ys - y.first)
    left = stock.ravel() - np.bincount(places.ravel(), minlength=stock.size)
    grid = np.add.outer(*(side.step * (side.first + np.arange(side.length)) for side in (x, y)))
    a, b = grid.take(places[:2])
    return Triples(a, b, grid.repeat(left).reshape(k - 3, count), delta, epsilon)


def _halved_grid(p: Spec) -> tuple[list[_Side], list[int]]:
    """The sides y, copies and x of the grid of the a, and the steps δ and ε."""
    q = p.v // p.t
    run, runs, period = (q // 2, p.t, q) if p.t % 2 else (q - 1, p.t // 2, 2 * q)
    sides, steps = [], []
    for side in _Side(-(runs // 2), runs, period), _Side(0, p.fold, 0), _Side(1, run, 1):
        while side.length % 2 == 0 and len(steps) < 2:
            steps.append(-side.step if side.first % 2 else side.step)
            side = _Side((side.first + 1) // 2, side.length // 2, 2 * side.step)
        sides.append(side)
    return sides, steps
