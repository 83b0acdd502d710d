"""The diagonal signed magic squares that the paper takes from Khodkar, Schulz and Wagner."""

from functools import partial

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Runs, indices

from .._shared.diagonals import five_diagonals, four_diagonals, three_diagonals

cited = partial(
    construction,
    source="existence by Khodkar, Schulz and Wagner; formula by heffter",
    cite="KSW",
    origin="cited",
    gives="diagonal SMA",
)

THREE = Runs("""
    2j      0..2g-1    5g-j
    2j+1    0..g-1     3g-j
    2j+1    g..2g-1    7g-j
""")

# d, x and y for a = 4g + w, by w.
FIVE = {
    2: Runs("""
        0       .          2g+1       1         -g
        1       .         -g-1        0          1
        2+4j    0..g-1    -g-2-j      3+2j       2g+1-j
        3+4j    0..g-1     2g-j      -g-1-j     -g-1-j
        4+4j    0..g-1    -1-j        2+2j      -g+1+j
        5+4j    0..g-1     g-j       -1-j        2+j
    """),
    4: Runs("""
        0       .          2g+2       0         -2g-1
        1       .         -g-1        2g+2       1
        2       .         -2g-2       g+1        g+2
        3       .          g+1       -2g-1       0
        4+4j    0..g-1     g-j        g+2+j     -g-1-j
        5+4j    0..g-1    -g-2-j     -2g+2j      2g+2-j
        6+4j    0..g-1     2g+1-j     1+j        g+1-j
        7+4j    0..g-1    -1-j       -2g+1+2j   -1-j
    """),
}


@cited("diagonal-sma3", when="k=3, n≡0 mod 4")
def diagonal_sma3(p: Spec) -> Array:
    """A diagonal SMA(a;3) exists for a = 4g.

    With C = 2a+1 both u and C−u run through [2g+1, 6g], and the middle diagonal holds
    ±1, …, ±2g.
    """
    return three_diagonals(THREE(p.n, g=p.n // 4)[0], 2 * p.n + 1)


@cited("diagonal-sma4", gives="shiftable diagonal SMA", when="k=4")
def diagonal_sma4(p: Spec) -> Array:
    """A shiftable diagonal SMA(a;4) exists for all a ≥ 4: each row is two opposite pairs."""
    canvas = Canvas(p)
    (i,) = indices(p.n)
    four_diagonals(canvas, i, 0, 0, (0, p.n, p.n))
    return canvas.array()


@cited("diagonal-sma5", when="k=5, n even")
def diagonal_sma5(p: Spec) -> Array:
    """A diagonal SMA(a;5) exists for a even.

    The d are ±1, …, ±a/2, and both x and y run through [1−a/2, a/2]. So the inner pair of
    diagonals takes the values up to ±3a/2, and the outer pair those up to ±5a/2.
    """
    a, w = p.n, p.n % 4 or 4
    return five_diagonals(FIVE[w](a, g=(a - w) // 4), near=a, far=2 * a, e=1)
