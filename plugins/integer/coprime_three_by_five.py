"""Integer Heffter arrays with five cells in each row and three in each column."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Table, ahead, indices

from .small_diagonals import three_sequence

FIRST = Table("""
     x-2     -(x-1)     x+1      2        -(x+2)
    -(z-1)    z-2      -1        y        -(y-2)
     y+1     -(y-1)    -x       -(y+2)     z
""")
# Row sums −1, 2, 1.
UPPER = Table("""
    -z        x         .        y-1       .
     .        y+2       x+1     -(z+1)     .
     y+1     -(z+2)     .        x+2       .
""")
# Row sums 1, −2, −1.
LOWER = Table("""
     x-1      .         .        .        -(x-2)
     .        .         y-2      .        -y
     .        .        -(z-1)    .         z-2
""")


@construction(
    "coprime-three-by-five",
    source="formula by heffter",
    origin="extended",
    gives="integer H",
    when="s=5, k=3, m≥12, nk≡0,3 mod 4",
)
def coprime_three_by_five(p: Spec) -> Array:
    """An integer H(3c,5c;5,3) exists for c ≥ 4 with c ≡ 0, 1 (mod 4).

    The rows of an H(c;3) partition [1, 3c] into triples; five times triple b is x + y = z. It
    fills columns 5b, …, 5b+4 with the numbers within 2 of x, y and z, except that the first,
    where z = 15c, takes 1 and 2 for z+1 and z+2. Each lower part cancels the next upper part.
    """
    c = p.m // 3
    u = three_sequence(c)
    other = 4 * c + 1 - ahead(u, 1)
    gap = abs(u - other)
    largest = (u + other + gap) // 2
    smallest = (largest - abs(largest - 2 * gap)) // 2
    x, y, z = 5 * smallest, 5 * (largest - smallest), 5 * largest
    canvas = Canvas(p)
    canvas.place(FIRST(x=x[0], y=y[0], z=z[0]))
    (b,) = indices(range(1, c))
    for table, row in ((UPPER, 3 * b), (LOWER, 3 * ahead(b, 1))):
        canvas.place(table(x=x[1:], y=y[1:], z=z[1:]), row, 5 * b, table.filled)
    return canvas.array()
