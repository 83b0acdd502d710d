"""Signed magic arrays with five cells in each row and three in each column."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Table, indices

ODD = Table("""
     6c+α       2c+β      -4c+γ      -3c+α      -c-α
    -7c+β      -5c+γ       α          5c+β       7c-β
     c+γ        3c+α       4c+β      -2c+γ      -6c-γ
""")
EVEN_FIRST = Table("""
     10q+2+2t    -3q-1-t     -q-1-t      -13q+2t      7q-2t
    -4q-1-t       12q+2+2t   -7q-1-t      5q-t       -6q+t
    -6q-1-t      -9q-1-t      8q+2+2t     8q-t       -q+t
""")
EVEN_SECOND = Table("""
     10q+1+2t    -8q-1-t      q-t         8q+1+2t    -11q-1-2t
     4q-t         5q+1+2t    -13q-1-t    -10q-1-t     14q+1+t
    -14q-1-t      3q-t        12q+1+2t    2q-t       -3q+t
""")


@construction(
    "coprime-sma-three-by-five",
    source="formula by heffter",
    origin="extended",
    gives="SMA",
    when="s=5, k=3",
)
def coprime_sma_three_by_five(p: Spec) -> Array:
    """An SMA(3c,5c;5,3) exists for every c, as c blocks with zero line sums. Let q = ⌊c/2⌋.

    For c odd the coefficients of c form an SMA(3,5;5,3), α + β + γ = 0, and each of the three
    runs through [−q, q]. For c even a cell with step ±1 fills an interval of length q, those
    with step ±2 interleave in pairs, and the intervals tile ±[1, 15q].
    """
    c = p.m // 3
    q = c // 2
    (t,) = indices(q)
    if c % 2:
        (b,) = indices(q + 1)
        blocks = [
            (b, ODD(c=c, α=2 * b - q, β=-b, γ=q - b)),
            (q + 1 + t, ODD(c=c, α=2 * t - q + 1, β=q - t, γ=-1 - t)),
        ]
    else:
        blocks = [(t, EVEN_FIRST(q=q, t=t)), (q + t, EVEN_SECOND(q=q, t=t))]
    canvas = Canvas(p)
    for b, block in blocks:
        canvas.place(block, 3 * b, 5 * b)
    return canvas.array()
