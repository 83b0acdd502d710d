"""Shiftable Heffter squares of even side on six consecutive diagonals."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Table, ahead, indices

# Rows 2x and 2x+1 for n = 2g, from column 2x on. Here y = x+1 modulo g.
TWO_ROWS = Table("""
    -(10g-x)   -(2g+1+2x)     8g-y    -(4g-2y)   7g-y     g+1+x     .
      .        -(11g+1+x)   -(g-x)     5g+1+y    4g+1+x   11g-x   -(8g+1+y)
""")


@construction(
    "diagonal-h6",
    source="formula by heffter",
    origin="extended",
    gives="shiftable diagonal H",
    when="k=6, n even",
)
def diagonal_h6(p: Spec) -> Array:
    """A shiftable diagonal H(n;6) exists for all even n ≥ 6.

    Let n = 2g. Rows 2x and 2x+1 are one table in g, x and y = x+1 mod g, and both x and y run
    through 0, …, g−1. So ten entries of the table each take g consecutive absolute values, the
    two with slope 2 take the odd and the even ones in [2g+1, 4g], and together they fill
    [1, 12g].

    The rows sum to 0 for any x and y. An even column meets the table's columns 0, 2, 4 and 6
    in four successive copies, and an odd one its columns 1, 3 and 5 in three. The y of a copy
    is the x of the next, also where the band wraps, so each of these letters cancels. Every
    line has three entries of each sign.
    """
    g = p.n // 2
    (x,) = indices(g)
    canvas = Canvas(p)
    canvas.place(TWO_ROWS(g=g, x=x, y=ahead(x, 1)), 2 * x, 2 * x, TWO_ROWS.filled)
    return canvas.array()
