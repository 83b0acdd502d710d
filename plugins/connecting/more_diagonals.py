"""Adding diagonals four at a time to a square with 3, 4, 5 or 6 of them."""

from heffter_core import Array, Need, Spec, construction

from .._shared.diagonals import extend, four_diagonals

BASE = "k - 4floor((k-3)/4)"
SMA_BASES = (
    *("lemma-5.2", "lemma-5.3", "lemma-5.4", "lemma-5.5"),
    *("diagonal-sma3", "diagonal-sma4", "diagonal-sma5"),
)


@construction(
    "more-diagonals",
    source="existence by Archdeacon, Dinitz, Donovan, Yazıcı and Wanless; formula by heffter",
    cite=("ADDY", "DW"),
    origin="cited",
    gives="integer diagonal H",
    keeps="shiftable",
    when="k≥7",
    needs=f"integer diagonal H(n; {BASE})",
)
def more_diagonals(p: Spec, square: Array) -> Array:
    """An integer diagonal H(n;l) extends to an H(n;l+4), and so to every k ≡ l (mod 4).

    The four diagonals after the first l take the absolute values nl+1, …, n(l+4).
    """
    canvas, i, before = extend(p, square)
    four_diagonals(canvas, i, before, p.n * before, (p.n, 2 * p.n, 3 * p.n))
    return canvas.array()


@construction(
    "more-relative-diagonals",
    source="existence by Costa, Morini, Pasotti and Pellegrini; formula by heffter",
    cite="RelH",
    origin="cited",
    gives="integer diagonal H_t",
    when="t=k, k odd, k≥7",
    needs=f"integer diagonal H_{{{BASE}}}(n; {BASE})",
)
def more_relative_diagonals(p: Spec, square: Array) -> Array:
    """An integer diagonal H_l(n;l) with l odd extends to an H_(l+4)(n;l+4).

    The new entries skip the two multiples of 2n+1 that join the subgroup.
    """
    canvas, i, before = extend(p, square)
    gaps = (p.n + 1, 2 * p.n + 1, 3 * p.n + 2)
    four_diagonals(canvas, i, before, p.n * before + before // 2, gaps)
    return canvas.array()


@construction(
    "more-sma-diagonals",
    source="the proof of Corollary 5.6",
    cite="MP22",
    origin="paper",
    gives="diagonal SMA",
    keeps="shiftable",
    when="k≥7",
    needs=Need(f"diagonal SMA(n; {BASE})", by=SMA_BASES),
)
def more_sma_diagonals(p: Spec, square: Array) -> Array:
    """A diagonal SMA(n;l) extends to an SMA(n;l+4) by a shiftable SMA(n;4) ± ⌊nl/2⌋.

    The paper prints the shift as (nl−1)/2, which is right only for nl odd.
    """
    canvas, i, before = extend(p, square)
    four_diagonals(canvas, i, before, p.n * before // 2, (0, p.n, p.n))
    return canvas.array()
