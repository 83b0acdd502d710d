"""Signed magic arrays with coprime odd s and k, as full blocks with zero line sums."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Block, Canvas, Table, Vector, above, beside, indices

from .._shared.bands import Band, Piece

TRIPLE = Table("""
     y
     u
    -u-y
""")
# The corner C(Y): each column is a triple T(y), with its y and the order of its terms.
CORNER = [
    (Table("Y-2"), [0, 1, 2]),
    (Table("Y"), [2, 0, 1]),
    (Table("Y+2"), [1, 2, 0]),
    (Table("-Y-1"), [0, 1, 2]),
    (Table("-Y+1"), [2, 1, 0]),
    (Table("Y+3"), [0, 2, 1]),
    (Table("Y-3"), [1, 2, 0]),
]
# For c even, the corners of blocks 0 and 1: T(−6), …, T(6) without 0, and ±(g+1), ±(g+2).
FIRST_CORNERS = [
    Table("""
        -P+1     P-1    -Q-3    -Q       Q       P+1     g+2
         Q+1    -P-3     P+2     2       1      -1      -Q-2
        -g-2     4       g+1     Q-2    -Q-1    -P       P
    """),
    Table("""
         3      -P-2    -2      -Q+2     P+3    -3       Q-1
        -P-1     5       6      -5      -6       Q+2    -g-1
         P-2     P-3    -4       Q+3    -P+3    -Q+1    -P+2
    """),
]
# Row sums 0 and column sums 1, −1; its negative; and the same transposed.
H = Table("x+1  -x-1 \n -x  x")
MINUS_H = Table("-x-1  x+1 \n x  -x")
H_TRANSPOSED = Table("x+1  -x \n -x-1  x")
MINUS_H_TRANSPOSED = Table("-x-1  x \n x+1  -x")


@construction(
    "coprime-sma-odd",
    source="formula by heffter",
    origin="extended",
    gives="SMA",
    when="d=1, k odd, s odd, s≥7",
)
def coprime_sma_odd(p: Spec) -> Array:
    """An SMA(m,n;s,k) exists for coprime odd k and s ≥ 7.

    A block has a 3 × 7 corner and two borders of zero-sum triples T(y) = (y, u, −u−y), with
    u = P + g·(y mod 2) − ⌊y/2⌋. As y runs through [−g, g], u fills two intervals, and T(−y)
    holds the negatives of T(y). In a row of the corner C(Y) the terms in P and g cancel, and
    the seven y sum to 3Y, those in the row itself to Y. The interior continues in ± pairs.
    """
    c, s, k = p.m // p.k, p.s, p.k
    down, across = (k - 3) // 2, (s - 3) // 2
    w = (k + s - 3) * c
    g = (w - 1) // 2
    centre = g + g // 2 + (1 if c % 2 else 3)

    def triple(y: Vector) -> Block:
        return TRIPLE(y=y, u=centre + g * (y & 1) - (y >> 1))

    def corner(middle: Vector) -> Block:
        return beside(*(triple(y(Y=middle)[0, 0])[order] for y, order in CORNER))

    canvas = Canvas(p)
    corners: list[tuple[int | Vector, Block]]
    if c % 2:
        (b,) = indices(c)
        corners = [(b, corner(7 * b - 7 * (c - 1) // 2))]
    else:
        (j,) = indices(range(1, c // 2))
        corners = [(2 * j, corner(7 * j + 3)), (2 * j + 1, corner(-7 * j - 3))]
        for first, table in enumerate(FIRST_CORNERS):
            corners.append((first, table(P=centre, Q=centre + g, g=g)))
    for which, block in corners:
        if down * across % 2:
            # One H is left over. Cell (1,3) exceeds cell (1,4) by 1, so the swap cancels it.
            block = above(block[:1], block[1:2, [0, 1, 2, 4, 3, 5, 6]], block[2:])
        canvas.place(block, k * which, s * which)

    def border(first: int) -> Piece:
        return Piece(lambda b, j: triple((down + across - 2) * b + ((7 * c + 1) // 2 + first + j)))

    Band(canvas, p, range(c), start=7).add(border(0), -border(0), times=across - 2)
    side = border(across - 2)
    Band(canvas, p, range(c), start=3, downwards=True).add(side, -side, times=down)
    fill_interior(canvas, p, used=3 * w // 2)
    return canvas.array()


def fill_interior(canvas: Canvas, p: Spec, used: int) -> None:
    """Rows of H with alternating signs. An odd row out alternates along its length instead."""
    down, across = (p.k - 3) // 2, (p.s - 3) // 2
    odd, spare = down % 2, across % 2
    for table, rows, columns in (
        (H, range(2 * odd, down, 2), range(across)),
        (MINUS_H, range(1, down, 2), range(across)),
        (H, range(odd), range(spare)),
        (H_TRANSPOSED, range(odd), range(2 * spare, across, 2)),
        (MINUS_H_TRANSPOSED, range(odd), range(1, across, 2)),
    ):
        b, i, j = indices(p.m // p.k, rows, columns)
        x = 2 * across * (down * b + i) + (used + 1 + 2 * j)
        canvas.place(table(x=x), p.k * b + (3 + 2 * i), p.s * b + (3 + 2 * j))
