"""Steps that multiply λ: copies of an array, and folding it in half.

Each lemma is first declared with as many copies as the sizes allow, so that one step does for any
λ. That ingredient may not exist. So it is also declared for an even λ that is left, and for one
direction first; the latter only where a line or a side would be too short, to keep planning quick.
"""

from functools import partial

from heffter_core import Array, Spec, construction
from heffter_core.blocks import from_diagonal_zero, indices

from .._shared.cells import assembled

step = partial(
    construction,
    source="a consequence of Definition 3.1",
    origin="extended",
    keeps=("integer", "shiftable"),
    shortest_line=2,
    stage=2,
)

BLOCKS = "^{λ/abc}H_t(m/bc, n/ac; s/a, k/b) where "
STRETCH = "diagonal ^{λ/ab}H_t(n/a; k/b) where "


@step(
    "copies",
    gives="^λH_t",
    when="λ≥2, gcd(λ,mn,nk)>1",
    needs=BLOCKS + "a=gcd(λ,n,s), b=gcd(λ/a,m,k), c=gcd(λ/ab,m/b,n/a)",
)
@step(
    "copies-of-even-fold",
    gives="^λH_t",
    when="λ≥2, λ even, gcd(λ/2,mn,nk)>1",
    needs=BLOCKS + "a=gcd(λ/2,n,s), b=gcd(λ/2a,m,k), c=gcd(λ/2ab,m/b,n/a)",
)
@step(
    "copies-apart",
    gives="^λH_t",
    when="λ≥2, gcd(λ,m,n)>1, s | 2λ or k | 2λ",
    needs="^{λ/c}H_t(m/c, n/c; s, k) where c=gcd(λ,m,n)",
)
def copies(p: Spec, array: Array) -> Array:
    """A λ-fold H_t(m,n;s,k) gives an abcλ-fold H_t(bcm, acn; as, bk).

    Put a copies side by side and b such rows of copies above each other, and repeat that block c
    times down the diagonal. The group stays the same, and each line is made of lines of copies.
    """
    a, b = p.s * array.m // len(array), p.k * array.n // len(array)
    beside, above, apart, cell = indices(a, b, p.m // (b * array.m), len(array))
    rows = array.rows.reshape(cell.shape) + array.m * (above + b * apart)
    columns = array.columns.reshape(cell.shape) + array.n * (beside + a * apart)
    return assembled(p.m, p.n, rows, columns, array.values.reshape(cell.shape))


@step(
    "diagonal-copies",
    gives="diagonal ^λH_t",
    when="λ≥2, gcd(λ,nk)>1",
    needs=STRETCH + "a=gcd(λ,n), b=gcd(λ/a,k)",
)
@step(
    "diagonal-copies-of-even-fold",
    gives="diagonal ^λH_t",
    when="λ≥2, λ even, λ>2",
    needs=STRETCH + "a=gcd(λ/2,n), b=λ/2a",
)
@step(
    "copies-over",
    gives="diagonal ^λH_t",
    when="λ≥2, gcd(λ,k)>1, n<k·gcd(λ,n)",
    needs="diagonal ^{λ/b}H_t(n; k/b) where b=gcd(λ,k)",
)
def diagonal_copies(p: Spec, square: Array) -> Array:
    """A diagonal λ-fold H_t(n;k) gives a diagonal abλ-fold H_t(an; bk), if bk ≤ an.

    Repeat each diagonal a times along itself, so that each line of the square occurs a times.
    Then repeat the k diagonals b times, side by side.
    """
    import numpy as np  # planning imports every plugin, and does without numpy

    square, k = from_diagonal_zero(square), len(square) // square.n
    along, over, cell = indices(range(0, p.n, square.n), range(0, p.k, k), len(square))
    rows, columns = square.rows.reshape(cell.shape), square.columns.reshape(cell.shape)
    wrapped = columns < rows
    columns = columns + (along + over)
    np.add(columns, square.n, out=columns, where=wrapped)
    np.subtract(columns, p.n, out=columns, where=columns >= p.n)
    return assembled(p.n, p.n, rows + along, columns, square.values.reshape(cell.shape))


@construction(
    "half-folding",
    source="a consequence of Definition 3.1",
    origin="extended",
    gives="^λH_t",
    keeps="diagonal",
    when="λ≥2, 4 | λ, t odd",
    needs="^{λ/2}H_{2t}(m,n;s,k)",
    shortest_line=2,
    stage=1,
)
def half_folding(p: Spec, array: Array) -> Array:
    """Reducing a λ-fold H_(2t) modulo half the order of its group gives a 2λ-fold H_t.

    The projection is two to one, and the subgroup of order 2t is the preimage of the one of order
    t. An SMA is a 2-fold H_2, and so gives a 4-fold H_1 even where no H_4 is known.
    """
    return array.reduced(p.v)
