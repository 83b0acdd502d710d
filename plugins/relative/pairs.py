"""λ-fold arrays whose entries come in pairs x and −x."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import indices

from .._shared.cells import assembled


@construction(
    "sma-as-two-fold",
    source="a consequence of the definitions",
    origin="cited",
    gives="integer ^2H_t",
    keeps=("shiftable", "diagonal"),
    when="t≤2, nk even",
    needs="SMA(m,n;s,k)",
    shortest_line=2,
)
def sma_as_two_fold(p: Spec, array: Array) -> Array:
    """An SMA with nk even is an integer 2-fold H_1 and H_2, since all three use the absolute
    values 1, …, nk/2 twice each.
    """
    return array


@construction(
    "two-cell-cycles",
    source="construction by heffter",
    origin="extended",
    gives="shiftable ^λH_t",
    when="λ≥2, s=2, k=2, λ even, λ≥4, λ≥8 or v-t even",
    shortest_line=2,
)
@construction(
    "two-diagonals",
    source="construction by heffter",
    origin="extended",
    gives="shiftable diagonal ^λH_t",
    when="λ≥2, k=2, v-t≤2",
    shortest_line=2,
)
def two_cell_cycles(p: Spec) -> Array:
    """A shiftable λ-fold H_t(n;2) exists when each absolute value occurs an even number of
    times, and at least four. It is diagonal if there is only one absolute value.

    A value x that occurs 2c times gets a c × c block of its own, with x on the diagonal and −x
    on the next one. Only the last block, that of v/2, can be smaller than the others.
    """
    c = p.fold // 2
    (i,), (place,), (side,) = indices(p.n), indices(-(-p.n // c)), indices(2)
    x = (place + 1 + place // (p.v // p.t - 1)).repeat(c)[: p.n]
    columns = i + side[:, None]
    columns[1, c - 1 :: c] -= c
    columns[1, -1] = c * place[-1]
    return assembled(p.n, p.n, i, columns, (1 - 2 * side[:, None]) * x)
