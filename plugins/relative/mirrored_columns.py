"""Proposition 5.9: λ-fold arrays in which every column stands beside its negative."""

from heffter_core import Array, Need, Spec, construction
from heffter_core.blocks import Canvas, Table, entries_at, indices

PAIR = Table("x  -x")


@construction(
    "proposition-5.9",
    source="Proposition 5.9",
    cite="MP22",
    origin="paper",
    gives="integer ^λH",
    when="λ even, λ | n, n≥3λ, s even, k≥3, nk/λ≡0,3 mod 4",
    needs=Need("integer H(k, n/λ; n/λ, k)", by="tight-integer"),
    shortest_line=2,
)
def proposition_5_9(p: Spec, tight: Array) -> Array:
    """An integer λ-fold H_1(m,n;s,k) comes from a tight integer H with n/λ columns, for s and
    λ even.

    Block i is a column of the tight array beside its negative, and goes to (ki, 2i). Each
    column is used λ/2 times. The paper allows k = 2, for which there is no tight array.
    """
    r, i = indices(p.k, p.n // 2)
    canvas = Canvas(p)
    canvas.place(PAIR(x=entries_at(tight, r, i)), p.k * i + r, 2 * i)
    return canvas.array()
