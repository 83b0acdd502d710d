"""The paper's diagonal signed magic squares. The tables list its rows, counted from 1."""

from functools import partial

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Runs, diagonal_square

lemma = partial(construction, cite="MP22", origin="paper", gives="diagonal SMA")

THREE_ODD = """
    1+2j       0..g      -(2g+1-j)     g-2j          g+1+j
    2+2j       0..g-1    -(3g+1-j)     g-1-2j        2g+2+j
"""
THREE_EVEN = """
    1          .         -(3g+2)       1             3g+1
    2+2j       0..g-1    -(5g+4+j)     3+2j          5g+1-j
    3+2j       0..g-2    -(3g+4+j)     4+2j          3g-j
    2g+1       .         -(4g+3)       2             4g+1
    2g+2+2j    0..g-1    -(4g+4+j)    -(2g-1-2j)     6g+3-j
    2g+3+2j    0..g-2    -(2g+2+j)    -(2g-2-2j)     4g-j
    4g+1       .         -(3g+1)      -(2g+1)        5g+2
    4g+2       .         -(3g+3)      -2g            5g+3
"""
FIVE_ODD = """
    1       .         -(5g+2)      -(g+1)        g         g+2       4g+1
    2+2j    0..g-1    -(4g+2+j)    -(3g+1-2j)    g-1-2j    g+3+2j    5g+1-j
    3+2j    0..g-2    -(3g+2+j)    -(3g-2j)      g-2-2j    g+4+2j    4g-j
    2g+1    .         -(4g+1)      -(g+2)       -g         g+1       5g+2
"""
SIX = """
    j      1..a-3    j      a+j     -(a+2j)    -(3+j)    3a-2-j    -(3a-5-2j)
    a-2    .         a-2    2a-2    -(3a-4)    -1        3a        -(3a-1)
    a-1    .         a-1    2a-1    -(3a-2)    -2        3a-1      -(3a-3)
    a      .         a      2a      -3a        -3        3a-2      -(3a-5)
"""


def from_rows(table: str, a: int, g: int = 0) -> Array:
    return diagonal_square(*Runs(table, first=1)(a, a=a, g=g))


@lemma("lemma-5.2", source="Lemma 5.2", when="k=3, n odd")
def lemma_5_2(p: Spec) -> Array:
    """A diagonal SMA(a;3) exists for a = 2g+1. Each diagonal holds an interval."""
    return from_rows(THREE_ODD, p.n, g=p.n // 2)


@lemma("lemma-5.3", source="Lemma 5.3", when="k=3, n≡2 mod 4")
def lemma_5_3(p: Spec) -> Array:
    """A diagonal SMA(a;3) exists for a = 4g+2. The middle diagonal holds ±1, …, ±a/2."""
    return from_rows(THREE_EVEN, p.n, g=p.n // 4)


@lemma("lemma-5.4", source="Lemma 5.4", when="k=5, n odd")
def lemma_5_4(p: Spec) -> Array:
    """A diagonal SMA(a;5) exists for a = 2g+1. Each diagonal holds an interval."""
    return from_rows(FIVE_ODD, p.n, g=p.n // 2)


@lemma("lemma-5.5", source="Lemma 5.5", gives="shiftable diagonal SMA", when="k=6")
def lemma_5_5(p: Spec) -> Array:
    """A shiftable diagonal SMA(a;6) exists for all a ≥ 6."""
    return from_rows(SIX, p.n)
