"""Integer Heffter arrays with gcd(s,k) = 1 and s ≥ 6, as c ≥ 2 full blocks with zero line sums."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Block, Canvas, Stock, Table, above, indices, shift, transpose

from .._shared.bands import Band, Piece
from ._supply import Supply

# From a duo: column sums 0, row sums (2, −1, −1).
P = Table("""
    -d          d+2
    -a          a-1
     a+d       -(a+d+1)
""")
# From a trio: column sums 0, row sums (3, 0, −3).
T = Table("""
     a         -(a+d+1)     d+4
    -(a+d)      d+2         a-2
     d          a-1        -(a+d+2)
""")
# From a trio: row sums and column sums (2, −1, −1).
B = Table("""
     d+4       -(a+d)       a-2
     a          d          -(a+d+1)
    -(a+d+2)    a-1         d+2
""")
# From a duo and x+1, …, x+4: column sums 0, row sums (−1, −2, 3, −1, 1).
E = Table("""
     a-1       -a
     d         -(d+2)
    -(x+1)      x+4
     x+2       -(x+3)
    -(a+d)      a+d+1
""")
S4 = Table("""
     1   -2   -3    4
    -5    6    7   -8
""")
S6 = Table("""
     1   -2    6   -3    5   -7
    -4   10  -11    8  -12    9
""")

COPRIME = "d=1, s≥6, s≢0 mod 4, n≥2s, nk≡0,3 mod 4"


def tile(height: int, width: int) -> Block:
    """A shiftable tight Heffter array whose sides are 4 or 6."""
    if height > width:
        return transpose(tile(width, height))
    top = S4() if width == 4 else S6()
    if height == 4:
        return above(top, -shift(top, 2 * width))
    return above(top, shift(top, 12)[:, [1, 2, 0, 4, 5, 3]], shift(top, 24)[:, [2, 0, 1, 5, 3, 4]])


def fill_with_tiles(canvas: Canvas, p: Spec, left: int, used: int) -> None:
    """Tile each block below row 2 and from column `left` on, with the values after `used`."""
    height, width = p.k - 3, p.s - left

    def parts(length: int) -> list[tuple[int, range]]:
        lead = 6 if length % 4 else 0
        return [(6, range(0, lead, 6)), (4, range(lead, length, 4))]

    for tall, rows in parts(height):
        for wide, columns in parts(width):
            b, row, column = indices(p.m // p.k, rows, columns)
            x = used + height * width * b + width * row + tall * column
            canvas.place(shift(tile(tall, wide), x), p.k * b + 3 + row, p.s * b + left + column)


@construction(
    "coprime-integer",
    source="formula by heffter",
    origin="extended",
    gives="integer H",
    when=f"k odd, k≠5, {COPRIME}",
)
def coprime_integer(p: Spec) -> Array:
    """An integer H(m,n;s,k) exists for coprime s ≥ 6 and odd k ≠ 5, with m ≥ 2k.

    The top three rows of a block are pieces whose row sums cancel. For s odd, so are the
    first three columns below them. Shifted tiles with zero line sums fill the rest.
    """
    c, s, k = p.m // p.k, p.s, p.k
    length = (k + s - 3) * c if s % 2 else s * c
    supply = Supply(length, threes=c * (s % 2))
    duo, trio = Piece.taken(supply.duos, P), Piece.taken(supply.trios, T)
    canvas = Canvas(p)
    owners = supply.owners(s)
    for blocks, owned in owners:
        specials = [Piece.fixed(supply.specials[which]) for which in owned]
        Band(canvas, p, blocks).cancel(specials, duo, (s - 3 * len(owned)) // 2)
    band = Band(canvas, p, range(len(owners), c))
    if s % 4 == 3:
        band.add(trio, -duo, duo.turned(2))
    elif s % 4 == 1:
        band.add(trio, -duo, -duo, -duo.turned())
    band.cancel([], duo, (s - band.used) // 2)
    if s % 2:
        Band(canvas, p, range(c), start=3, downwards=True).cancel([], duo, (k - 3) // 2)
    fill_with_tiles(canvas, p, left=3 * (s % 2), used=3 * length)
    return canvas.array()


@construction(
    "coprime-five-rows",
    source="formula by heffter",
    origin="extended",
    gives="integer H",
    when=f"k=5, {COPRIME}",
)
def coprime_five_rows(p: Spec) -> Array:
    """An integer H(m,n;s,5) exists for s ≥ 6 prime to 5, with m ≥ 10.

    A block starts with w ≡ −s (mod 4) pieces of width 3, and pieces E fill the rest. A
    transposed special above −Pᵀ has zero line sums; W, which is B above −Pᵀ, has the row sums
    (2, −1, −1, 0, 0), and those of W, E and E with its rows reordered add up to 0.
    """
    c, s = p.m // 5, p.s
    w = -s % 4
    length = (s + 2 * w) * c
    supply = Supply(length, threes=w * c)
    fours = Stock([{"x": 3 * length + 4 * indices(c * (s - 3 * w) // 2)[0]}])
    duo = Piece.taken(supply.duos, P)

    def on_duo(top: Piece) -> Piece:
        return Piece(lambda b, j: above(top.make(b, j), -transpose(duo.make(b, j))))

    wide = on_duo(Piece.taken(supply.trios, B))
    narrow = Piece(lambda b, j: E(**supply.duos.take(b, j), **fours.take(b, j)))
    canvas = Canvas(p)
    owners = supply.owners(s)
    for blocks, owned in [*owners, (range(len(owners), c), [])]:
        band = Band(canvas, p, blocks)
        band.add(*(on_duo(Piece.fixed(transpose(supply.specials[which]))) for which in owned))
        if w - len(owned) == 1:
            band.add(wide, narrow, narrow.reordered(0, 2, 1, 4, 3))
        else:
            band.cancel([], wide, w - len(owned))
        band.cancel([], narrow, (s - band.used) // 2)
    return canvas.array()
