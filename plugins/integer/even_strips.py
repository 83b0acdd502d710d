"""Shiftable Heffter arrays with gcd(s,k) ≡ 2 (mod 4), from strips of two rows."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Table

from .._shared.strips import EVEN_SHAPE, Strip, even_array

# Column sums 1, 2, 2, −1, −2, −2.
A = Table("""
    -1  -6   7    3    9  -12
     2   8  -5   -4  -11   10
""")
# Column sums −3, −1, 2, −1, 1, 2.
B = Table("""
    -4  -6   9  -12    3   10
     1   5  -7   11   -2   -8
""")
# Column sums −1, −1, 1, 1.
E = Table("""
     1  -4  -5    8
    -2   3   6   -7
""")

OPPOSED = Strip(A, E, unit=2)
ALTERNATING = Strip(B, E, unit=2)


@construction(
    "even-strips",
    source="existence and method by Morini and Pellegrini; blocks by heffter",
    cite="MP",
    origin="cited",
    gives="shiftable H",
    when=EVEN_SHAPE,
)
def even_strips(p: Spec) -> Array:
    """A shiftable H(m,n;s,k) exists, up to transposing, when d ≡ 2 and nk ≡ 0 (mod 4).

    Strip i fills rows 2i and 2i+1 with the absolute values 2si+1, …, 2s(i+1). Its rows sum
    to 0, and the strips are laid so that their column sums cancel.
    """
    return even_array(p, OPPOSED, ALTERNATING)
