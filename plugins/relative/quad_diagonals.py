"""Shiftable relative and λ-fold squares on a multiple of four diagonals, for every t and λ."""

from heffter_core import Array, Spec
from heffter_core.blocks import Canvas, Stock, Table, indices

from ._quads import lemma, quads

# One quad, in rows i and i+2. Row sums δ and −δ, column sums −ε and ε.
SPREAD = Table("""
    -(a+ε)     a+δ+ε
      .          .
      a       -(a+δ)
""")


@lemma("quad-diagonals", gives="shiftable diagonal ^λH_t", when="k≡0 mod 4, t>2 or λ>1")
def quad_diagonals(p: Spec) -> Array:
    """A shiftable diagonal λ-fold H_t(n;k) exists for every t and λ when k ≡ 0 (mod 4).

    The absolute values split into quads a, a+δ, a+ε, a+δ+ε, with one δ and one ε for all. Each four
    diagonals take n quads, and quad i lies in rows i and i+2 and in columns i+2 and i+3 of them. So
    a row meets the top of one quad and the bottom of another, and a column the left of one and the
    right of another.
    """
    boxes, delta, epsilon, _ = quads(p)
    least = Stock([{"a": box.points()} for box in boxes])
    i, before = indices(p.n, range(0, p.k, 4))
    canvas = Canvas(p)
    block = SPREAD(**least.take(i, before), δ=delta, ε=epsilon)
    canvas.place(block, i, i + (before + 2), SPREAD.filled)
    return canvas.array()
