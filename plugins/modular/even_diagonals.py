"""Heffter arrays with s ≡ k ≡ 2 (mod 4), whose first lines sum to v and not to 0."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Table, ahead, indices

from .._shared.diagonals import four_diagonals
from ..integer.even_strips import OPPOSED

# p is the row counted from 1; q and r are p two and four rows on.
SIX = Table("p  N+1-p  a+q  N+1-a-q  4a+1-2r  2r-4a-2")


def square_on_top(p: Spec) -> Canvas:
    """The first n rows, on s diagonals. They leave the values (s−2)n+1, …, nk−2n unused.

    The first six entries of a row sum to v. A column meets p(j) with the coefficients 1, 1,
    −2 and p(j−1) with −1, −1, 2, so it sums to v too. Groups of four add 0.
    """
    a = p.n
    canvas = Canvas(p)
    (i,) = indices(a)
    canvas.place(SIX(a=a, N=p.nk, p=i + 1, q=ahead(i, 2) + 1, r=ahead(i, 4) + 1), i, i)
    i, before = indices(a, range(6, p.s, 4))
    four_diagonals(canvas, i, before, a * (before - 2), (a, 2 * a, 3 * a))
    return canvas


@construction(
    "modular-even-diagonals",
    source="existence of squares by Cavenagh, Dinitz, Donovan and Yazıcı; formula by heffter",
    cite="CDDY",
    origin="extended",
    gives="diagonal H",
    when="k≡2 mod 4",
)
def modular_even_diagonals(p: Spec) -> Array:
    """A diagonal H(a;b) exists for all a ≥ b ≡ 2 (mod 4). Every line sums to v."""
    return square_on_top(p).array()


@construction(
    "modular-square-and-strips",
    source="formula by heffter",
    origin="extended",
    gives="H",
    when="s≡2 mod 4, k≡2 mod 4, n odd, m>n",
)
def modular_square_and_strips(p: Spec) -> Array:
    """An H(m,n;s,k) exists for s ≡ k ≡ 2 (mod 4) and m > n odd.

    A diagonal square with line sums v stands above strips that add 0 to every line.
    """
    canvas = square_on_top(p)
    OPPOSED.wind(canvas, p, first_row=p.n, x=(p.s - 2) * p.n)
    return canvas.array()
