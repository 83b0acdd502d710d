"""Shiftable relative and λ-fold arrays with d ≡ 2 and nk ≡ 0 (mod 4), for every t and λ.

After transposing, the shape is `EVEN_SHAPE`. The absolute values split into quads a, a+δ, a+ε,
a+δ+ε. A strip of two rows is a wide block of three quads, followed by (s−6)/4 narrow blocks of
two. Its rows sum to 0, and its column sums are the same for every strip, since the a cancel. They
are opposed or alternating, so the strips are laid just as for t = λ = 1.
"""

import math
from collections.abc import Callable

from heffter_core import Array, Spec
from heffter_core.blocks import Block, Canvas, Stock, Table, Vector, indices

from .._shared.entries import COPIES
from .._shared.strips import EVEN_SHAPE, Course, even_layout, place_halves
from ._quads import Quads, lemma, quads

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

# For λ = 1, the box of absolute values is 4 by an odd number, so no two quads are 2δ apart.
LONE_RUNS = "(nk≡4 mod 8, t=8 or nk=2t)"


@lemma("quad-strips-doubled", gives="shiftable ^λH_t", when=f"λ even, {EVEN_SHAPE}")
def quad_strips_doubled(p: Spec) -> Array:
    """A shiftable λ-fold H_t(m,n;s,k) exists, up to transposing, for every t and every even λ
    when d ≡ 2 and nk ≡ 0 (mod 4).

    Strips of two rows are made of quads a, a+δ, a+ε, a+δ+ε of absolute values. Here ε = 0, so every
    quad is a pair taken twice, and a strip may start with any three.
    """
    boxes, delta, epsilon, _ = quads(p)
    least = Stock([{"c": box.points()} for box in boxes])

    def any_two(x: Vector) -> dict[str, Vector]:
        return {"a": least.take(x)["c"], "b": least.take(x)["c"]}

    table = PAIRS_OPPOSED if p.n % 2 else PAIRS_ALTERNATING
    return _strips(p, table, any_two, least, delta, epsilon)


@lemma("quad-strips-repeated", gives="shiftable ^λH_t", when=f"λ odd, λ≥3, {EVEN_SHAPE}")
def quad_strips_repeated(p: Spec) -> Array:
    """A shiftable λ-fold H_t(m,n;s,k) exists, up to transposing, for every t and every odd λ ≥ 3
    when d ≡ 2 and nk ≡ 0 (mod 4).

    Strips of two rows are made of quads a, a+δ, a+ε, a+δ+ε of absolute values. A strip starts with
    two copies of one quad, which are the pairs from a and from a+ε taken twice, and with any third.
    As ⌊λ/2⌋ ≥ λ/3, there are enough such couples for m/2 strips of at least three quads each.
    """
    table = PAIRS_OPPOSED if p.n % 2 else PAIRS_ALTERNATING
    return _strips_with_couples(p, table, quads(p), COPIES)


@lemma("quad-strips", gives="shiftable H_t", when=f"t>2, {EVEN_SHAPE}, not {LONE_RUNS}")
def quad_strips(p: Spec) -> Array:
    """A shiftable H_t(m,n;s,k) exists, up to transposing, when d ≡ 2 and nk ≡ 0 (mod 4), unless
    nk/4 is odd and t is 8 or nk/2.

    Strips of two rows are made of quads a, a+δ, a+ε, a+δ+ε of absolute values. A strip starts with
    the quads a and a+2δ, which are the runs of four from a and from a+ε, and with any third. The
    quads stand 2δ apart in rows of L ≥ 2; and ⌊L/2⌋ ≥ L/3, so there are enough such couples for m/2
    strips of at least three quads each. For t odd one last row is half as long, but the others have
    L even.
    """
    split = quads(p)
    table = RUNS_OPPOSED if p.n % 2 else RUNS_ALTERNATING
    return _strips_with_couples(p, table, split, split.side)


@lemma("quad-strips-lone-runs", gives="shiftable H_t", when=f"{LONE_RUNS}, {EVEN_SHAPE}")
def quad_strips_lone_runs(p: Spec) -> Array:
    """A shiftable H_t(m,n;s,k) exists, up to transposing, when d ≡ 2 (mod 4), nk/4 is odd and t
    is 8 or nk/2.

    Strips of two rows are made of quads a, a+δ, a+ε, a+δ+ε of absolute values. Every quad is a run
    of four, and their least members are an arithmetic progression. A strip starts with three of
    them in succession.
    """
    (box,), double, step, _ = quads(p)
    least, end = box.points().ravel(), 3 * p.m // 2
    a, b, c = least[:end].reshape(-1, 3).T
    leading, others = Stock([{"a": a, "b": b}]), Stock([{"c": c}, {"c": least[end:]}])
    table = RUNS_OPPOSED if p.n % 2 else THREE_RUNS_ALTERNATING
    return _strips(p, table, leading.take, others, step, double)


def _strips_with_couples(p: Spec, wide: Table, split: Quads, side: int) -> Array:
    """Each strip starts with two quads that are neighbours along a side, and there b = a+ε."""
    boxes, delta, epsilon, _ = split
    couples = Stock([{"a": box.halved(side).points()} for box in boxes])
    count = sum(math.prod(box.halved(side).lengths) for box in boxes)
    a, spare = (couples.take(*indices(size))["a"] for size in (p.m // 2, count - p.m // 2))
    rest = [spare, spare + boxes[0].steps[side], *(box.uncoupled(side).points() for box in boxes)]
    leading, others = Stock([{"a": a, "b": a + epsilon}]), Stock([{"c": lot} for lot in rest])
    return _strips(p, wide, leading.take, others, delta, epsilon)


def _strips(
    p: Spec,
    wide: Table,
    leading: Callable[[Vector], dict[str, Vector]],
    others: Stock,
    delta: int,
    epsilon: int,
) -> Array:
    """The wide blocks take a and b from `leading`, and as c the first of the other quads."""
    canvas = Canvas(p)

    def lay(course: Course, x: Vector, left: int | Vector, block: Block) -> None:
        row, column = 2 * (course.first + course.stride * x), course.advance * x + left
        place_halves(canvas, block if course.sign > 0 else -block, row, column, p.s)

    for course in even_layout(p):
        (x,) = indices(course.length)
        lay(course, x, 0, wide(**leading(x), **others.take(x), δ=delta, ε=epsilon))
    for course in even_layout(p):
        x, j = indices(course.length, (p.s - 6) // 4)
        a, b = others.take(x, j)["c"], others.take(x, j)["c"]
        lay(course, x, 3 + 2 * j, NARROW(a=a, b=b, δ=delta, ε=epsilon))
    return canvas.array()
