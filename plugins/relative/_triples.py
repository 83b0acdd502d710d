"""Splitting the entries into quads a, a+δ, a+ε, a+δ+ε, of which some form *triples* a, b, a+b.

Let q = v/t. Up to sign the entries are λ copies of a grid: x + 2qy for 0 < x < q and t/2 values of
y about 0, if t is even; or x + qy for 0 < x ≤ q/2 and t values of y, if t or q is odd. Halve it
twice: along y if possible, else along the copies, else along x. Name each half by its even end.
Then the a are again C copies of a grid, with A values of x and B of y. B is odd unless 16 | t. (If
t is odd and q even, x = q/2 has only half the copies, and A ends in 1/2.)

The triples need only three in every k ≥ 5 of the quads, and so they are easy to find.
"""

from math import gcd
from typing import NamedTuple

from heffter_core import Spec
from heffter_core.blocks import Block, Vector

from .._shared.lifting import cancelling_rows

# A, for the first grid if t is even.
_A = "(v/t-1)gcd(8,4t,λt)/8"


def enough_triples(k: str) -> str:
    """The condition that there is a triple for every k quads, for k ≥ 5 odd.

    The triples fall short only for A = 1 with a small odd t; for k = 5 with A = 5.5, 6, 6.5 or
    10.5; and for B even, which loses one y in t/8.
    """
    return (
        f"v>2t, t even or t>9 or 5≤t≤{k} or {_A}>1, "
        f"{k}>5 or ({_A}≠6, v-t even or v<12t or v>22t), 16 ∤ t or {k}(t-8)floor(v/4t)≥v-t"
    )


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

    q = p.v // p.t
    eight_a = (q - 1) * gcd(8, 4 * p.t, p.fold * p.t)
    (y, copies, x), (delta, epsilon) = _halved_grid(p, second=p.t % 2 == 1 or eight_a == 8)
    j = np.arange(p.nk // (4 * k))
    if eight_a == 8:
        xs, ys = np.ones_like(j), _with_one_x(j, y.length, copies.length, short=p.t % 2)
    else:
        xs, ys = _with_several_x(j, y.length, copies.length, nested=eight_a >= 24)
    stock = np.full((x.length, y.length), copies.length)
    if (p.v - p.t) % 2:
        stock[-1] //= 2
    places = (xs - 1) * y.length + (ys - y.first)
    left = stock.ravel() - np.bincount(places.ravel(), minlength=stock.size)
    grid = np.add.outer(*(side.step * (side.first + np.arange(side.length)) for side in (x, y)))
    a, b = grid.take(places[:2])
    return Triples(a, b, grid.repeat(left).reshape(k - 3, len(j)), delta, epsilon)


def _halved_grid(p: Spec, second: bool) -> tuple[list[_Side], list[int]]:
    """The sides y, copies and x of the grid of the a, and the steps δ and ε."""
    q = p.v // p.t
    run, runs, period = (q // 2, p.t, q) if second else (q - 1, p.t // 2, 2 * q)
    sides: list[_Side] = []
    steps: list[int] = []
    for side in _Side(-(runs // 2), runs, period), _Side(0, p.fold, 0), _Side(1, run, 1):
        while side.length % 2 == 0 and len(steps) < 2:
            steps.append(-side.step if side.first % 2 else side.step)
            side = _Side((side.first + 1) // 2, side.length // 2, 2 * side.step)
        sides.append(side)
    return sides, steps


def _with_several_x(j: Vector, rows: int, copies: int, nested: bool) -> tuple[Block, Block]:
    """For A > 1: the x and y of the triples j, with the third the sum of the other two.

    The x are 2i+1, M−i and M+i+1, for i < g ≤ (A+1)/4 and M = 3g−1; or 1, 1 and 2 if A < 3. The y
    are ⟨z⟩, ⟨z + 1/2⟩ and their sum, modulo the odd one of B and B−1.
    """
    import numpy as np

    r = rows - 1 + rows % 2
    i = j // (r * copies)
    middle = 3 * i[-1] + 2
    xs = [2 * i + 1, middle - i, middle + i + 1] if nested else [[1], [1], [2]]
    ys = cancelling_rows(3, r)
    ys[2] *= -1
    return np.array(xs), ys.take(j % r, axis=1)


def _with_one_x(j: Vector, rows: int, copies: int, short: int) -> Block:
    """For A = 1, in the second grid: the y of the triples j, which sum to −`short`.

    Here x = (q−1)/2, so a+b is the negative of the third quad. The y are three cancelling
    permutations: of all B values if there are copies to spare, and else of three runs of r.
    """
    spare = copies >= 3 and not short
    r = rows if spare else ((rows - 2 * short) // 3 - 1) | 1
    apart = 0 if spare else r
    ys = cancelling_rows(3, r)
    ys[0] -= apart + short
    ys[2] += apart
    return ys.take(j % r, axis=1)
