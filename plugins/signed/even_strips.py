"""Shiftable signed magic arrays with gcd(s,k) ≡ 2 (mod 4), from strips of two rows."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Table

from .._shared.strips import EVEN_SHAPE, Strip, even_array

# Column sums 0, 1, 1, 0, −1, −1.
F = Table("""
    -1   3   6  -4   2  -6
     1  -2  -5   4  -3   5
""")
# The paper's Q. Column sums 0.
Q = Table("""
     1  -2  -3   4
    -1   2   3  -4
""")

# Both opposed and alternating, with the entries ±1, …, ±s.
STRIP = Strip(F, Q, unit=1)


@construction(
    "sma-even-strips",
    source="existence and method by Morini and Pellegrini; blocks by heffter",
    cite="MP2",
    origin="cited",
    gives="shiftable SMA",
    when=EVEN_SHAPE,
)
def sma_even_strips(p: Spec) -> Array:
    """A shiftable SMA(m,n;s,k) exists, up to transposing, when d ≡ 2 (mod 4) and mn is even.

    Strip i fills rows 2i and 2i+1, and the strips are laid so that their column sums cancel.
    """
    return even_array(p, STRIP, STRIP)


@construction(
    "sma-square-and-strips",
    source="the proof of Proposition 5.7",
    cite="MP22",
    origin="paper",
    gives="shiftable SMA",
    when="s≡2 mod 4, k≡2 mod 4, n odd, m≥n",
    needs="shiftable diagonal SMA(n; s)",
)
def sma_square_and_strips(p: Spec, square: Array) -> Array:
    """For m and n odd, a shiftable SMA(n;s) stands above a shifted SMA(m−n,n;s,k−s) of strips."""
    canvas = Canvas(p)
    canvas.paste(square)
    STRIP.wind(canvas, p, first_row=p.n, x=p.n * p.s // 2)
    return canvas.array()
