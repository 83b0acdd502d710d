"""Shiftable relative and λ-fold arrays for s and k even with 4 | nk, for every t and λ.

The absolute values split into quads a, a+δ, a+ε, a+δ+ε. Every line takes as many plus as minus
signs from them in such a way that the a cancel, so only δ and ε enter its sum.

For d ≡ 0 (mod 4) the quads fill a diagonal square. Otherwise, after transposing, the shape is
`EVEN_SHAPE`, and strip i is a block of three quads followed by (s−6)/4 blocks `NARROW`.
"""

from functools import partial

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Block, Canvas, Table, ahead, indices

from .._shared.strips import EVEN_SHAPE, even_layout, place_halves
from ._quads import Quads, distinct_quads, joined, quads, repeated

lemma = partial(
    construction,
    source="existence by Morini and Pellegrini; blocks by heffter",
    cite=("MP", "MP2"),
    origin="cited",
)

FOUR = Table("a  -(a+δ)  -(b+ε)  b+δ+ε")

# Any two quads. Column sums ε, ε, −ε, −ε: both opposed and alternating.
NARROW = Table("""
    -a      b+ε     a+δ       -(b+δ+ε)
     a+ε   -b     -(a+δ+ε)      b+δ
""")

# The pairs a, a+δ and b, b+δ, each twice, and a quad c. Column sums δ, 0, ε, −δ, 0, −ε.
PAIRS_OPPOSED = Table("""
     b+δ     a    -c      -(b+δ)   -(a+δ)     c+δ
    -b      -a     c+ε      b        a+δ    -(c+δ+ε)
""")
# The same columns in another order, with sums δ, 0, −δ, ε, 0, −ε.
PAIRS_ALTERNATING = Table("""
     b+δ     a    -(b+δ)   -c      -(a+δ)     c+δ
    -b      -a      b       c+ε      a+δ    -(c+δ+ε)
""")

# Runs of four with step δ from a and from b, and a quad c. Column sums δ, 2δ, ε, −δ, −2δ, −ε.
RUNS_OPPOSED = Table("""
     a+δ   -b       -c      -(a+3δ)     b+δ       c+δ
    -a      b+2δ     c+ε      a+2δ    -(b+3δ)   -(c+δ+ε)
""")
# The same entries for b = a+ε. Column sums δ, 2δ, ε−2δ, −δ, δ−ε, −δ.
RUNS_ALTERNATING = Table("""
     a+δ   -(b+δ)    -(a+2δ)   -(c+δ)     a+3δ       c+ε
    -a       b+3δ      b         c      -(b+2δ)   -(c+δ+ε)
""")
# Three runs, from a, b = a+η and c = a+2η. Column sums δ, η−2δ, η−δ, −η, −η, 2δ.
THREE_RUNS_ALTERNATING = Table("""
     a+δ   -(a+2δ)   -(a+3δ)     b+3δ       b+δ     -c
    -a       b         b+2δ    -(c+3δ)   -(c+δ)     c+2δ
""")

# For λ = 1: the grid of absolute values is 4 by an odd number, so no two runs are neighbours.
LONE_RUNS = "(nk≡4 mod 8, t=8 or nk=2t)"


@lemma("quad-diagonals", gives="shiftable diagonal ^λH_t", when="k≡0 mod 4, t>2 or λ>1")
def quad_diagonals(p: Spec) -> Array:
    """A shiftable diagonal λ-fold H_t(n;k) exists for every t and λ when k ≡ 0 (mod 4).

    Each four diagonals take n quads a(i). Row i holds a(i), −(a(i)+δ), −(a(i+2)+ε) and
    a(i+2)+δ+ε. Column j then holds a(j), −(a(j−1)+δ), −(a(j)+ε) and a(j−1)+δ+ε.
    """
    least, delta, epsilon = quads(p)
    i, before = indices(p.n, range(0, p.k, 4))
    first = p.n * (before // 4)
    block = FOUR(a=least[first + i], b=least[first + ahead(i, 2)], δ=delta, ε=epsilon)
    canvas = Canvas(p)
    canvas.place(block, i, i + before)
    return canvas.array()


@lemma("quad-strips-repeated", gives="shiftable ^λH_t", when=f"λ≥2, {EVEN_SHAPE}")
def quad_strips_repeated(p: Spec) -> Array:
    """A shiftable λ-fold H_t(m,n;s,k) exists, up to transposing, for every t and every λ ≥ 2
    when d ≡ 2 and nk ≡ 0 (mod 4).

    A strip starts with two pairs, each taken twice, and any quad. For λ even every quad is such
    a doubled pair, as ε = 0. For λ odd, two copies of one quad are two of them; and ⌊λ/2⌋ ≥ λ/3,
    so there are enough for m/2 strips of at least three quads each.
    """
    strips = p.m // 2
    if p.fold % 2:
        grid, delta, epsilon = distinct_quads(p)
        twice = repeated(grid.ravel(), p.fold // 2)
        a, spare = twice[:strips], twice[strips:]
        b, rest = a + epsilon, joined(spare, spare, grid.ravel())
    else:
        least, delta, epsilon = quads(p)
        a, b, rest = least[:strips], least[strips : 2 * strips], least[2 * strips :]
    table = PAIRS_OPPOSED if p.n % 2 else PAIRS_ALTERNATING
    wide = table(a=a, b=b, c=rest[:strips], δ=delta, ε=epsilon)
    return _strips(p, wide, Quads(rest[strips:], delta, epsilon))


@lemma("quad-strips", gives="shiftable H_t", when=f"t>2, {EVEN_SHAPE}, not {LONE_RUNS}")
def quad_strips(p: Spec) -> Array:
    """A shiftable H_t(m,n;s,k) exists, up to transposing, when d ≡ 2 and nk ≡ 0 (mod 4), unless
    nk/4 is odd and t is 8 or nk/2.

    A strip starts with the quads a and a+2δ, which are the runs of four from a and from a+ε, and
    with any third. The quads stand 2δ apart in rows of L ≥ 2; and ⌊L/2⌋ ≥ L/3, so there are
    enough such couples for m/2 strips of at least three quads each.
    """
    strips = p.m // 2
    grid, delta, epsilon = distinct_quads(p)
    coupled = grid.shape[1] // 2 * 2
    couples = grid[:, :coupled:2].ravel()
    a, spare = couples[:strips], couples[strips:]
    rest = joined(spare, spare + 2 * delta, grid[:, coupled:].ravel())
    table = RUNS_OPPOSED if p.n % 2 else RUNS_ALTERNATING
    wide = table(a=a, b=a + epsilon, c=rest[:strips], δ=delta, ε=epsilon)
    return _strips(p, wide, Quads(rest[strips:], delta, epsilon))


@lemma("quad-strips-lone-runs", gives="shiftable H_t", when=f"{LONE_RUNS}, {EVEN_SHAPE}")
def quad_strips_lone_runs(p: Spec) -> Array:
    """A shiftable H_t(m,n;s,k) exists, up to transposing, when d ≡ 2 (mod 4), nk/4 is odd and t
    is 8 or nk/2.

    Every quad is a run of four, and their least members are an arithmetic progression. A strip
    starts with three of them in succession.
    """
    column, double, step = distinct_quads(p)
    least, end = column.ravel(), 3 * p.m // 2
    table = RUNS_OPPOSED if p.n % 2 else THREE_RUNS_ALTERNATING
    wide = table(a=least[0:end:3], b=least[1:end:3], c=least[2:end:3], δ=step, ε=double)
    return _strips(p, wide, Quads(least[end:], step, double))


def _strips(p: Spec, wide: Block, rest: Quads) -> Array:
    """Strip i is block i of the family `wide`, with narrow blocks made of the other quads."""
    count = (p.s - 6) // 4
    a, b = rest.least.reshape(2, -1)
    canvas = Canvas(p)
    for i, column, sign in even_layout(p):
        place_halves(canvas, _signed(wide[:, :, i], sign), 2 * i, column, p.s)
        strip, j = indices(len(i), count)
        place = count * i[strip] + j
        narrow = NARROW(a=a[place], b=b[place], δ=rest.delta, ε=rest.epsilon)
        place_halves(canvas, _signed(narrow, sign), 2 * i[strip], column[strip] + 3 + 2 * j, p.s)
    return canvas.array()


def _signed(block: Block, sign: int) -> Block:
    return block if sign > 0 else -block
