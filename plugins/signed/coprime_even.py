"""Signed magic arrays with gcd(s,k) = 1 and s even, as full blocks with zero line sums."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Table, indices

from .._shared.bands import Band, Piece

# Row sums 0, −(4h+1), 4h+1 whatever y is, and column sums −e, e.
TOP = Table("""
    -y          y
    -h-y        y-3h-1
     h+2y-e     3h+1-2y+e
""")
# Column sums 1, −1.
BELOW = Table("""
    -x          x
     x+1       -x-1
""")
MINUS_BELOW = Table("""
     x         -x
    -x-1        x+1
""")


@construction(
    "coprime-sma-even",
    source="formula by heffter",
    origin="extended",
    gives="SMA",
    when="d=1, s even",
)
def coprime_sma_even(p: Spec) -> Array:
    """An SMA(m,n;s,k) exists for coprime s even and k odd.

    Each pair of columns has its y in [1, h], where h = n/2. The top three rows use ±[1, 3h];
    their sums cancel over three turns, or when rows 1 and 2 are exchanged. The rows below
    use the rest in opposite pairs, and add e = 1 to a column if k ≡ 1 (mod 4), else e = 0.
    """
    c, s, k, h = p.m // p.k, p.s, p.k, p.n // 2
    e = int(k % 4 == 1)

    def top(first: int) -> Piece:
        return Piece(lambda b, j: TOP(h=h, e=e, y=s // 2 * b + (first + 1 + 2 * j)))

    canvas = Canvas(p)
    band = Band(canvas, p, range(c))
    if s % 4:
        band.add(top(0), top(1).turned(1), top(2).turned(2))
    first = band.used // 2
    pair = [
        top(which).reordered(0, 2, 1) if which % 2 else top(which) for which in (first, first + 1)
    ]
    band.add(*pair, times=(s - band.used) // 4)
    for start, table in ((0, BELOW), (2, MINUS_BELOW)):
        b, j, r = indices(c, s // 2, range(start, k - 3, 4))
        block = table(x=(k - 3) * (s // 2 * b + j) + (3 * h + 1 + r))
        canvas.place(block, k * b + (3 + r), s * b + 2 * j)
    return canvas.array()
