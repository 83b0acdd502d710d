"""Lifts of an array to a group r times as large, for r odd, which multiply t by r.

An entry x with |x| ≤ v/2 becomes the r entries x + vy with |y| < r/2. These are all the residues
modulo rv above x, none is larger than rv/2, and the subgroup of order rt is all that lies above
the one of order t. So the entries are right wherever they go, and only the sums need care.

Each lemma is first declared with the largest r that the sizes allow, and then for one direction
alone, where the first could leave a line of one or two cells. Their stage follows the copies'.
"""

from functools import partial

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Block, Vector, from_diagonal_zero, indices

from .._shared.cells import assembled, refilled
from .._shared.lifting import cancelling_rows, cancelling_square

step = partial(
    construction,
    source="construction by heffter",
    origin="extended",
    keeps="integer",
    shortest_line=2,
    stage=3,
)

# The factor a = gcd(oddpart(t),n) is prime to n/a.
COPRIME = "gcd(oddpart(t),n,n/gcd(t,n))=1"


@step(
    "lifts",
    gives="^λH_t",
    when="t>2, gcd(oddpart(t),mn,nk)>1",
    needs="^λH_{t/abc}(m/bc, n/ac; s/a, k/b) where r=oddpart(t), "
    "a=gcd(r,n,s), b=gcd(r/a,m,k), c=gcd(r/ab,m/b,n/a)",
)
@step(
    "lifts-apart",
    gives="^λH_t",
    when="t>2, gcd(oddpart(t),m,n)>1, s | 2t or k | 2t",
    needs="^λH_{t/c}(m/c, n/c; s, k) where c=gcd(oddpart(t),m,n)",
)
@step(
    "lifts-beside",
    gives="^λH_t",
    when="t>2, gcd(oddpart(t),n,s)>1, k | 2t",
    needs="^λH_{t/a}(m, n/a; s/a, k) where a=gcd(oddpart(t),n,s)",
)
def lifts(p: Spec, array: Array) -> Array:
    """A λ-fold H_t(m,n;s,k) gives a λ-fold H_(abct)(bcm, acn; as, bk), for a, b and c odd.

    To lift by r, replace each entry x by the x + vy with |y| < r/2. Do so for r = c, b and a. A
    line either takes all the lifts of its entries, and its sum is multiplied by r; or it becomes r
    lines, each with one lift of every entry. Then the y of its cells run through permutations with
    sum 0, and if the line sums to ev, the first of them is turned by e places. Rows and columns
    are split for c, only rows for b, and only columns for a.
    """
    a, b = p.s * array.m // len(array), p.k * array.n // len(array)
    v = p.v * len(array) // p.nk
    array = array if p.integer else array.reduced(v)
    c = p.m // (b * array.m)
    for r, down, across in (c, c, c), (b, b, 1), (a, 1, a):
        if r > 1:
            (y,) = indices(range(-(r // 2), r // 2 + 1))
            summed = None if p.integer else array.values
            rows = _split(array.rows, array.m, down, summed, v)
            columns = _split(array.columns, array.n, across, summed, v)
            values = array.values + v * y[:, None]
            array, v = assembled(down * array.m, across * array.n, rows, columns, values), r * v
    return array


def _split(lines: Vector, count: int, r: int, values: Vector | None, v: int) -> Block:
    """For each y and each cell, the line that gets this lift: the old one plus j · count, for a
    j < r. The values are given if the sums of the lines need not be 0."""
    import numpy as np  # planning imports every plugin, and does without numpy

    if r == 1:
        return lines
    # Narrow keys are sorted by radix, and wide ones come in long runs that are only merged.
    cells = np.argsort(lines.astype(np.min_scalar_type(count)), kind="stable").reshape(count, -1)
    places = np.arange(cells.shape[1], dtype=np.min_scalar_type(cells.shape[1]))
    place = np.empty(len(lines), places.dtype)
    place[cells] = places
    j = np.empty((r, len(places)), np.int64)
    j[cancelling_rows(len(places), r) + r // 2, places[:, None]] = np.arange(r)
    split: Block = (count * j).take(place, axis=1)
    if values is not None:
        sums = np.zeros(count, np.int64)
        np.add.at(sums, lines, values)
        turned = np.flatnonzero(sums)
        split[:, cells[turned, 0]] = count * ((j[:, :1] + sums[turned] // v) % r)
    split += lines
    return split


@step(
    "diagonal-lifts",
    gives="diagonal ^λH_t",
    when=f"t>2, oddpart(t)>1, {COPRIME}, k·gcd(oddpart(t),n)≥3oddpart(t)",
    needs="diagonal ^λH_{t/r}(n/a; ka/r) where r=oddpart(t), a=gcd(r,n)",
)
@step(
    "lifts-along",
    gives="diagonal ^λH_t",
    when=f"t>2, gcd(oddpart(t),n)>1, {COPRIME}, k | 2t",
    needs="diagonal ^λH_{t/a}(n/a; k) where a=gcd(oddpart(t),n)",
    shortest_line=3,
)
def diagonal_lifts(p: Spec, square: Array) -> Array:
    """A diagonal λ-fold H_t(n;k) gives a diagonal λ-fold H_(abt)(an; bk), for a and b odd, if
    k ≥ 3, bk ≤ an, and a is prime to n.

    First add multiples of v to two of the diagonals, so that all sums are 0 in the integers. Repeat
    each diagonal a times along itself, and add vy, where y runs through |y| < a/2 with period a:
    every entry meets every y, and the orders are such as add 0 to each line. Then lay b copies of
    the k diagonals side by side, and add avy to copy y, for |y| < b/2. This too adds 0.
    """
    v, k = p.v * len(square) // p.nk, len(square) // square.n
    a, b = p.n // square.n, p.k // k
    (layer,) = indices(range(-(b // 2), b // 2 + 1))
    x = _exact_diagonals(from_diagonal_zero(square), p.integer) + a * v * layer[:, None, None]
    lifted = cancelling_square(p.n, k, a, v, layers=b)
    lifted = refilled(lifted, lifted.values.reshape(b, k, a, -1) + x[:, :, None, :])
    return lifted if p.integer else lifted.reduced(p.v)


def _exact_diagonals(square: Array, integer: bool) -> Block:
    """The diagonals, with the same residues and with every line summing to 0 in the integers."""
    import numpy as np

    diagonals = np.empty((len(square) // square.n, square.n), np.int64)
    diagonal = square.columns - square.rows
    diagonal[diagonal < 0] += square.n
    diagonals.put(diagonal * square.n + square.rows, square.values)
    if integer:
        return diagonals
    excess = -diagonals.sum(axis=0)
    diagonals[0] += excess
    np.add.at(excess, square.columns, square.values)
    # Row i passes on to column i+1 all that the columns up to i have too much.
    carried = excess.cumsum()
    diagonals[0] -= carried
    diagonals[1] += carried
    return diagonals
