"""Magic rectangles, from signed magic arrays on the same cells."""

from heffter_core import Array, Spec, construction, statement


@statement(
    "theorem-1.8",
    source="Theorem 1.8",
    cite="MP22",
    origin="paper",
    gives="MR",
    when="d≥2, d even or nk odd",
    by={"d even": "lemma-5.8", "nk odd": "theorem-5.1"},
)
def theorem_1_8() -> None:
    """An MR(m,n;s,k) exists when d is even, or when d ≥ 3 and nk is odd."""


@statement(
    "diagonal-mr",
    source="Khodkar and Leach",
    cite="KL",
    origin="cited",
    gives="diagonal MR",
    when="n odd or k even",
    by={"k even": "lemma-5.8", "nk odd": "odd-sma-to-mr"},
)
def diagonal_mr() -> None:
    """A diagonal MR(a;b) exists when a is odd or b is even."""


@construction(
    "lemma-5.8",
    source="Lemma 5.8",
    cite="MP22",
    origin="paper",
    gives="MR",
    keeps="diagonal",
    when="s even, k even",
    needs="shiftable SMA(m,n;s,k)",
    shortest_line=2,
)
def lemma_5_8(p: Spec, signed: Array) -> Array:
    """A shiftable SMA becomes an MR: add nk/2 to every entry, less 1 for the positive ones.

    Half of each line is positive, so lines of one length gain the same amount.
    """
    return signed.with_values(signed.values + p.nk // 2 - (signed.values > 0))


@construction(
    "odd-sma-to-mr",
    source="a consequence of Definitions 1.6 and 1.7",
    origin="cited",
    gives="MR",
    keeps="diagonal",
    when="nk odd",
    needs="SMA(m,n;s,k)",
)
def odd_sma_to_mr(p: Spec, signed: Array) -> Array:
    """For nk odd, adding (nk−1)/2 to every entry of an SMA gives an MR."""
    return signed.with_values(signed.values + p.nk // 2)
