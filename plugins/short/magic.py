"""Signed magic arrays and magic rectangles with a line of one or two cells.

For k = 2 column x−1 of an SMA holds x and −x, and what remains is to choose their two rows. The
values are cut into *layers* of m. A layer that goes from a permutation f of the rows to a
permutation g gives its value number f(i) to row i, and its number g(i) with a minus sign. So it
adds f(i) − g(i) to row i, and along a walk of permutations these terms telescope. No cell is
filled twice as long as f(i) ≠ g(i).
"""

from functools import partial

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Runs, Table, Vector, ahead, indices

lemma = partial(
    construction,
    source="existence by Khodkar and Ellis; formula by heffter",
    cite="KE",
    origin="cited",
    shortest_line=2,
)
trivial = partial(
    construction,
    source="a consequence of Definitions 1.6 and 1.7",
    origin="cited",
    when="nk=1",
    shortest_line=1,
)

ZERO, PLUS, MINUS = Table("0"), Table("x+1"), Table("-(x+1)")

# For m = 2g: the permutation b(i) = 2i+1 mod m+1, the entry b(i) − i, and its column.
DOUBLING = Runs("""
    j      0..g-1    2j+1    j+1    j
    g+j    0..g-1    2j      j-g    g-1-j
""")
# For m ≥ 4, a permutation that agrees nowhere with i or with b(i).
DETOUR = Runs("""
    j      0..2      3-j
    j      3..m-2    j+1
    m-1    .         0
""")

# Column j of an MR(2,n) holds n+j and n−1−j, which lie (2j+1)/2 from the mean. In the first
# block 7 + 11 = 1 + 3 + 5 + 9.
FIRST_SIX = Table("""
    n-1    n-2    n-3    n+3    n-5    n+5
    n      n+1    n+2    n-4    n+4    n-6
""")
NEXT_FOUR = Table("""
    n+j      n-2-j    n-3-j    n+3+j
    n-1-j    n+1+j    n+2+j    n-4-j
""")


@trivial("sma-one-cell", gives="shiftable diagonal SMA")
@trivial("mr-one-cell", gives="diagonal MR")
def one_cell(p: Spec) -> Array:
    """The 1 × 1 array that holds 0 is both a signed magic array and a magic rectangle."""
    canvas = Canvas(p)
    canvas.place(ZERO())
    return canvas.array()


@lemma("sma-pairs-even", gives="shiftable SMA", when="k=2, s even, s≥4, m≥3 or s≡0 mod 4")
def sma_pairs_even(p: Spec) -> Array:
    """A shiftable SMA(m,n;s,2) exists for even s ≥ 4, unless m = 2 and s ≡ 2 (mod 4).

    The s/2 layers form closed walks, which add 0 to every row. Each goes from i to i+1 and back,
    but for s/2 odd the first goes from i to i+1 to i+2 and back.
    """
    canvas = Canvas(p)
    (i,) = indices(p.m)
    if p.s % 4:
        _walk(canvas, p, i, 0, [i, ahead(i, 1), ahead(i, 2), i])
    _there_and_back(canvas, p, 3 * p.m if p.s % 4 else 0)
    return canvas.array()


@lemma("sma-pairs-odd", gives="SMA", when="k=2, s odd, m≥3 or s≡3 mod 4")
def sma_pairs_odd(p: Spec) -> Array:
    """An SMA(m,n;s,2) exists for odd s ≥ 3, unless m = 2 and s ≡ 1 (mod 4).

    Here m is even. With b(i) = 2i+1 mod m+1, the numbers b(i) − i are ±1, …, ±m/2, and row i
    takes its own. A walk from i to b(i), of one layer or of two, cancels it. The other layers go
    from i to i+1 and back.
    """
    canvas = Canvas(p)
    (i,) = indices(p.m)
    b, entry, column = DOUBLING(p.m, g=p.m // 2)
    canvas.place(PLUS(x=entry - 1), i, column)
    stops = [i, b] if p.s % 4 == 3 else [i, DETOUR(p.m, m=p.m)[0], b]
    _walk(canvas, p, i, p.m // 2, stops)
    _there_and_back(canvas, p, p.m // 2 + p.m * (len(stops) - 1))
    return canvas.array()


@lemma(
    "mr-two-rows",
    source="a classical case; formula by heffter",
    cite=(),
    gives="MR",
    when="m=k=2, n≡2 mod 4, n≥6",
)
def mr_two_rows(p: Spec) -> Array:
    """An MR(2,n;n,2) exists for 6 ≤ n ≡ 2 (mod 4), where there is no SMA to make it from.

    Every column sums to 2n − 1. In the first six columns, and in each further four, the two rows
    have the same sum.
    """
    canvas = Canvas(p)
    canvas.place(FIRST_SIX(n=p.n))
    (j,) = indices(range(6, p.n, 4))
    canvas.place(NEXT_FOUR(n=p.n, j=j), 0, j)
    return canvas.array()


def _walk(canvas: Canvas, p: Spec, i: Vector, used: int | Vector, stops: list[Vector]) -> None:
    """One layer from each permutation to the next, on the values that follow the first `used`."""
    for layer in range(len(stops) - 1):
        for table, stop in ((PLUS, stops[layer]), (MINUS, stops[layer + 1])):
            column = used + layer * p.m + stop
            canvas.place(table(x=column), i, column)


def _there_and_back(canvas: Canvas, p: Spec, used: int) -> None:
    """Spend all values after the first `used` on walks from i to i+1 and back."""
    i, before = indices(p.m, range(used, p.n, 2 * p.m))
    _walk(canvas, p, i, before, [i, ahead(i, 1), i])
