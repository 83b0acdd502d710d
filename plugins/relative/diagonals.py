"""Integer relative Heffter squares on three and five consecutive diagonals."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Runs

from .._shared.diagonals import five_diagonals, three_diagonals

# For a = 4g + w, by w.
THREE = {
    3: Runs("""
        2j      0..g         3a+1-j
        2j      g+1..2g+1    a+1+j
        2j+1    0..g         2a-j
        2j+1    g+1..2g      2a+2+j
    """),
    0: Runs("""
        2j      0..g-1       3a+1-j
        2g      .            7g+1
        2j      g+1..2g-1    2a+2+j
        2j+1    0..g-2       2a-j
        2g-1    .            7g
        2j+1    g..2g-1      a+1+j
    """),
}

# (u + 1)/q for a = 2g + 1.
MULTIPLES = Runs("""
    2j      0..g      j
    2j+1    0..g-1    j-g
""")

# d, x and y for a = 4g + w, by w.
FIVE = {
    3: Runs("""
        0       .          3g+3      -2g-2       3g+3
        1       .          2g+2      -g-1       -g-1
        2       .         -g-1       -2g-3       g+2
        3+4j    0..g-1    -2g-1+j     2g+1-j     3g+4+j
        4+4j    0..g-1     2g+3+j    -2g-4-2j   -3g-2+j
        5+4j    0..g-1    -g+j        g-j       -g+j
        6+4j    0..g-1     3g+4+j    -2g-5-2j    g+3+j
    """),
    4: Runs("""
        0       .         -3g-3       4g+4      -2g-2
        1       .         -3g-4      -4g-3      -1
        2       .          2g+1       g+1        3g+3
        3       .         -2g-2      -3g-2       4g+4
        4+4j    0..g-1     g-j       -3g-1+2j    2g-2j
        5+4j    0..g-1    -2g-3-j     4g+2-j    -3g-2+j
        6+4j    0..g-1    -3g-5-j    -3g+2j      3+2j
        7+4j    0..g-1     2g-j      -1-j        4g+3-j
    """),
}


@construction(
    "relative-h3",
    source="existence by Costa, Morini, Pasotti and Pellegrini; formula by heffter",
    cite="RelH",
    origin="cited",
    gives="integer diagonal H_t",
    when="k=3, t=3, n≡0,3 mod 4",
)
def relative_h3(p: Spec) -> Array:
    """An integer diagonal H_3(a;3) exists for a ≡ 0, 3 (mod 4).

    With C = 4a+2 the pairs {u, C−u} partition [a+1, 3a+1] without 2a+1, and the middle
    diagonal takes the absolute values 1, …, a.
    """
    a = p.n
    return three_diagonals(THREE[a % 4](a, a=a, g=a // 4)[0], 4 * a + 2)


@construction(
    "relative-h3-large",
    source="existence by Costa, Pasotti and Pellegrini; formula by heffter",
    cite="RelHBiem",
    origin="cited",
    gives="integer diagonal H_t",
    when="k=3, n odd, t=n or t=2n",
)
def relative_h3_large(p: Spec) -> Array:
    """An integer diagonal H_a(a;3) and H_2a(a;3) exist for a = 2g+1.

    The subgroup is the multiples of q = v/t, which is 7 or 4; take q = 8 for 4. As x runs
    through [−g, g] the diagonals hold qx+1, qx−3 and qx+2.
    """
    q = 7 if p.t == p.n else 8
    return three_diagonals(q * MULTIPLES(p.n, g=p.n // 2)[0] - 1, 1)


@construction(
    "relative-h5",
    source="existence by Costa, Morini, Pasotti and Pellegrini; formula by heffter",
    cite="RelH",
    origin="cited",
    gives="integer diagonal H_t",
    when="k=5, t=5, n≡3 mod 4",
)
@construction(
    "relative-h5-even",
    source="formula by heffter",
    origin="extended",
    gives="integer diagonal H_t",
    when="k=5, t=5, n≡0 mod 4",
)
def relative_h5(p: Spec) -> Array:
    """An integer diagonal H_5(a;5), from three sequences d, x and y of length a.

    Each of |d|, |x| and |y| runs through 1, …, a. So the other diagonals take the absolute
    values a+1, …, 5a+2 except 2a+1 and 4a+2.
    """
    a, w = p.n, p.n % 4 or 4
    return five_diagonals(FIVE[w](a, g=(a - w) // 4), near=2 * a + 1, far=4 * a + 2, e=0)
