"""Diagonal Heffter squares with nk ≡ 1, 2 (mod 4) and an odd number of diagonals.

A diagonal (a;r) square is *hooked* if its lines sum to 0 in the integers and its absolute
values are 1, …, ra−1 and ra+1.
"""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Runs, Table, ahead

from .._shared.diagonals import extend, five_diagonals, three_diagonals

# With C = 4a+1, the pairs {u, C−u} partition {a} ∪ [a+2, 3a−1] ∪ {3a+1}. For a = 4g + w, by w.
THREE = {
    2: Runs("""
        0       .            3a+1
        2j      1..g-1       a+1+j
        2j      g..2g        3a-j
        2j+1    0..g-1       2a+1+j
        2j+1    g..2g        2a-j
    """),
    3: Runs("""
        0       .            3a+1
        2j      1..g-1       a+2+j
        2g      .            11g+8
        2j      g+1..2g+1    2a-j
        2j+1    0..g         2a+1+j
        2j+1    g+1..2g-1    3a-1-j
        a-2     .            3a-1
    """),
}
THREE_BY_THREE = Table("10  7  5")

# Each of |d|, max(x, 1−x) and max(y, 1−y) runs through 1, …, a−1, a+1. For a = 4g + w, by w.
FIVE = {
    5: Runs("""
        0       .          3g+4      -4g-3      -2g-2
        1       .         -4g-6       1          4g+6
        2       .          3g+3      -2g-2       g+2
        3       .          2g+2      -4g-5       1
        4       .         -g-1        g+2        3g+4
        5+4j    0..g-1     1+j       -2g-3-2j    g+1-j
        6+4j    0..g-1    -g-2-j     -2g-1+j     2g+4+j
        7+4j    0..g-1     2g+3+j    -2g-4-2j    g+3+j
        8+4j    0..g-1    -3g-5-j     2+j        3g+5+j
    """),
    6: Runs("""
        0       .          3g+5      -4g-4      -2g-2
        1       .         -2g-3       2g+4       0
        2       .          3g+4      -4g-6       g+2
        3       .          1          0          4g+7
        4       .         -g-2       -2g-2       2g+4
        5       .         -4g-7      -g-1        3g+5
        6+4j    0..g-1     2+j       -2g-4-2j    g+1-j
        7+4j    0..g-1    -g-3-j     -2g-1+j     2g+5+j
        8+4j    0..g-1     2g+4+j    -2g-5-2j    g+3+j
        9+4j    0..g-1    -3g-6-j     2+j        3g+6+j
    """),
}

# With r diagonals before, x − ra runs through 0, 3, 4, 7, 8, …, and y is x two rows on.
FOUR_MORE = Table("o+x  C-o-x  -(o+y+2)  o+y+2-C")


def hooked_base(a: int, k: int) -> Array:
    """The hooked square with 3 or 5 diagonals, whichever is k modulo 4."""
    if k % 4 == 3:
        u = THREE_BY_THREE() if a == 3 else THREE[a % 4](a, a=a, g=a // 4)
        return three_diagonals(u[0], 4 * a + 1)
    w = 4 + a % 4
    return five_diagonals(FIVE[w](a, g=(a - w) // 4), near=2 * a, far=4 * a, e=1)


@construction(
    "modular-odd-diagonals",
    source="existence of squares by Cavenagh, Dinitz, Donovan and Yazıcı; formula by heffter",
    cite="CDDY",
    origin="extended",
    gives="diagonal H",
    when="k odd, nk≡1,2 mod 4",
)
def modular_odd_diagonals(p: Spec) -> Array:
    """A diagonal H(a;b) exists for b odd and ab ≡ 1, 2 (mod 4).

    Four more diagonals fill the gap ra of a hooked square and leave it hooked again. At the
    end the entry ±(ab+1) becomes ∓ab, which is the same residue.
    """
    return hooked(p).reduced(p.v)


def hooked(p: Spec) -> Array:
    a = p.n
    if p.k < 7:
        return hooked_base(a, p.k)
    canvas, i, before = extend(p, hooked_base(a, p.k))
    x = 2 * i + (i & 1)
    block = FOUR_MORE(o=a * before, C=(2 * before + 4) * a + 1, x=x, y=ahead(x, 2))
    canvas.place(block, i, i + before)
    return canvas.array()
