"""Integer relative and λ-fold arrays with odd lines of five or more cells, from quads.

Each odd line takes one entry from each quad of a triple a, b, c = a+b, and two from some other
quads. So the a, b, c, w, x, … cancel, and only δ and ε enter its sum. The tables were found by
a search, with δ and ε as unknowns.
"""

from functools import partial
from math import gcd

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Block, Canvas, Table, Vector, indices

from ._tiles import lay_tiles
from ._triples import Triples, enough_triples, triples

lemma = partial(construction, source="formula by heffter", origin="extended", gives="integer ^λH_t")

# All lines sum to 0.
FULL = Table("""
      w        -(w+δ)      -x          x+δ
    -(w+ε)       w+δ+ε      x+ε      -(x+δ+ε)
     -y          y+δ        z        -(z+δ)
      y+ε      -(y+δ+ε)   -(z+ε)       z+δ+ε
""")

# By their heights. All lines sum to 0, except for the first three rows.
COLUMNS = {
    5: Table("""
      a          a+δ      -(a+ε)     -(a+δ+ε)
      w          x+ε       -x        -(w+δ)
    -(w+ε)     -(x+δ)       x+δ+ε      w+δ+ε
      b+ε        b+δ      -(b+δ+ε)    -b
     -c        -(c+δ+ε)     c+ε        c+δ
    """),
    7: Table("""
    -(y+δ)       y+δ+ε     -z          z+ε
      w+ε        x+δ       -w        -(x+ε)
    -(w+δ+ε)   -(x+δ+ε)     w+δ        x
      y        -(y+ε)       z+δ+ε    -(z+δ)
      a+δ+ε      a        -(a+δ)     -(a+ε)
      b+δ        b+ε      -(b+δ+ε)    -b
    -(c+ε)     -(c+δ)       c          c+δ+ε
    """),
}

# Each row sums to 0, and so do the columns j, j+4 and j+8 together.
SEVEN = Table("""
      .        a        b+δ    -(c+δ)      w      -(w+δ)    -y        y+δ
      a+δ+ε    .      -(c+δ+ε)   b       -(w+δ+ε)   w+ε      y+δ+ε  -(y+ε)
     -c        b+ε      .        a+δ       z      -(z+ε)     x      -(x+δ)
      b+δ+ε  -(c+ε)     a+ε      .       -(z+δ+ε)   z+δ    -(x+δ+ε)   x+ε
""")
NINE = Table("""
    .      a+ε    b+δ  -(c+ε)  -(w+δ)  w+δ+ε    y    -(y+ε)    u     .   -(u+δ)   .
    a+δ    .     -c      b       w+ε  -w     -(y+δ+ε)  y+δ     .     r     .    -(r+δ)
  -(c+δ)   b+δ+ε  .      a       z+δ -(z+δ+ε)   x    -(x+δ)  -(u+ε)  .     u+δ+ε  .
    b+ε  -(c+δ+ε) a+δ+ε  .     -(z+ε)  z     -(x+δ+ε)  x+ε     .   -(r+ε)  .      r+δ+ε
""")
# Each row sums to 0, and so does column j of one together with column j+4 of the other.
FIVE = Table("""
      .        a+δ      b       -c         .      -(w+δ)     w        .
      a+ε      .      -(c+ε)     b+δ       .        w+ε    -(w+δ+ε)   .
      b+δ+ε  -(c+δ)     .        a         x        .        .      -(x+ε)
    -(c+δ+ε)   b+ε      a+δ+ε    .       -(x+δ+ε)   .        .        x+δ
""")
OTHER_FIVE = Table("""
      .        a+δ      b+δ+ε  -(c+δ)      .        .        w      -(w+δ+ε)
      a+ε      .      -(c+δ+ε)   b+ε       x+δ    -(x+ε)     .        .
      b+δ    -(c+ε)     .        a         .        .      -(w+δ)     w+ε
     -c        b        a+δ+ε    .       -(x+δ+ε)   x        .        .
""")
BANDS = {5: (FIVE, OTHER_FIVE), 7: (SEVEN,), 9: (NINE,)}


@lemma("odd-columns", when=f"λt>1, s≡0 mod 4, k odd, k≥5, gcd(n,s)≥8, {enough_triples('k')}")
def odd_columns(p: Spec) -> Array:
    """An integer λ-fold H_t(m,n;s,k) exists for k ≥ 5 odd, 4 | s and gcd(n,s) ≥ 8, with nearly
    every t and λ for which v > 2t.

    The entries split into quads a, a+δ, a+ε, a+δ+ε, and n/4 disjoint triples of quads are a, b and
    a+b. Four columns are a block of five or seven rows with one such triple, above blocks whose
    lines sum to 0. They stand side by side in tiles of width gcd(n,s), and tile j starts in row kj.
    Within a tile the sums of the first three rows cancel: two blocks have opposite signs, or three
    have these rows in their three cyclic orders.
    """
    found, height = triples(p, p.k), 4 + p.k % 4
    canvas = Canvas(p)
    lay_tiles(canvas, p, 4, partial(_with_triple, COLUMNS[height], height, found))
    row, i = indices(range(height, p.k, 4), p.n // 4)
    canvas.place(_full(found, row, i), p.k * (4 * i // gcd(p.n, p.s)) + row, 4 * i)
    return canvas.array()


@lemma("odd-bands", when=f"λt>1, d odd, d≥5, 4 | gcd(m,n), d>5 or 8 | nk, {enough_triples('d')}")
def odd_bands(p: Spec) -> Array:
    """An integer λ-fold H_t(m,n;s,k) exists for d ≥ 5 odd and m ≡ n ≡ 0 (mod 4), if d > 5 or
    8 | nk, with nearly every t and λ for which v > 2t.

    The entries split into quads a, a+δ, a+ε, a+δ+ε, and nk/4d disjoint triples of quads are a, b
    and a+b. Four rows of a square of side nk/d are a block with one such triple and seven or nine
    cells in a row, followed by blocks whose lines sum to 0; for d = 5 two blocks take turns. Each
    band of four rows starts four columns after the last. So the square lies on ⌈d/4⌉ diagonals of
    4 × 4 blocks, and wraps round the rectangle as in Theorem 3.3.
    """
    found, cells = triples(p, p.d), 7 if p.d % 4 == 3 else min(p.d, 9)
    canvas = Canvas(p)
    for first, table in enumerate(BANDS[cells]):
        (i,) = indices(range(first, len(found.a), len(BANDS[cells])))
        canvas.place(_with_triple(table, cells, found, i), 4 * i, 4 * i, table.filled)
    before, i = indices(range(cells, p.d, 4), len(found.a))
    canvas.place(_full(found, before, i), 4 * i, 4 * (i + (before + 3) // 4))
    return canvas.array()


def _with_triple(table: Table, quads: int, found: Triples, i: Vector) -> Block:
    """The blocks of so many quads, for the triples i."""
    others = {letter: found.others[row].take(i) for row, letter in enumerate("wxyzur"[: quads - 3])}
    a, b = found.a.take(i), found.b.take(i)
    return table(a=a, b=b, c=a + b, **others, δ=found.delta, ε=found.epsilon)


def _full(found: Triples, before: Vector, i: Vector) -> Block:
    """The full blocks that go with the triples i, after so many quads."""
    first = (before - 3) * len(found.a) + i
    w, x, y, z = (found.others.take(first + row * len(found.a)) for row in range(4))
    return FULL(w=w, x=x, y=y, z=z, δ=found.delta, ε=found.epsilon)
