"""The paper's existence statements for signed magic arrays."""

from functools import partial

from heffter_core import Array, Need, Spec, construction, statement

paper = partial(statement, cite="MP22", origin="paper", gives="SMA")


@paper(
    "theorem-1.9",
    source="Theorem 1.9",
    when="d≥2",
    by={"d=2": "proposition-5.7", "d≥3": "theorem-5.1"},
)
def theorem_1_9() -> None:
    """An SMA(m,n;s,k) exists whenever d ≥ 2."""


@paper(
    "theorem-1.10",
    source="Theorem 1.10",
    when="s≡0 mod 4",
    by={"k even": "theorem-1.9", "n≡0 mod 8": "corollary-5.10", "n≡4 mod 8": "sma-odd-columns"},
)
def theorem_1_10() -> None:
    """An SMA(m,n;s,k) exists whenever s ≡ 0 (mod 4)."""


@paper(
    "corollary-5.6",
    source="Corollary 5.6",
    gives="diagonal SMA",
    keeps="shiftable",
    when="k≥3",
    by={
        "k=3": ("lemma-5.2", "lemma-5.3", "diagonal-sma3"),
        "k=4": "diagonal-sma4",
        "k=5": ("lemma-5.4", "diagonal-sma5"),
        "k=6": "lemma-5.5",
        "k≥7": "more-sma-diagonals",
    },
)
def corollary_5_6() -> None:
    """A diagonal SMA(a;b) exists for all a ≥ b ≥ 3, and a shiftable one when b is even."""


@paper(
    "proposition-5.7",
    source="Proposition 5.7",
    gives="shiftable SMA",
    when="s even, k even",
    by={
        "d≡0 mod 4": "theorem-5.1",
        "m odd, n odd": ("sma-square-and-strips", "transpose"),
        "d≡2 mod 4": ("sma-even-strips", "transpose"),
    },
)
def proposition_5_7() -> None:
    """A shiftable SMA(m,n;s,k) exists whenever s and k are even."""


@construction(
    "corollary-5.10",
    source="Corollary 5.10",
    cite="MP22",
    origin="paper",
    gives="SMA",
    when="n even, s even, nk≡0,6 mod 8, n≥6",
    needs=Need("integer ^2H(m,n;s,k)", by="proposition-5.9"),
)
def corollary_5_10(p: Spec, twofold: Array) -> Array:
    """The 2-fold array of Proposition 5.9 is an SMA, since it has each value with both signs.

    The paper omits n ≥ 6, which its proof needs. Theorem 1.10 covers n = 4.
    """
    return twofold
