"""Integer Heffter squares on three, four and five consecutive diagonals."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Runs, Vector, indices

from .._shared.diagonals import five_diagonals, four_diagonals, three_diagonals

# For a = 4g + w, by w.
THREE = {
    0: Runs("""
        0       .           3a
        2j      1..g-1      a+1+j
        2j      g..2g-1     3a-j
        2j+1    0..g-1      2a+1+j
        2j+1    g..2g-1     2a-j
    """),
    1: Runs("""
        2j      0..g        3a-j
        2j      g+1..2g     a+1+j
        2j+1    0..g-1      2a-j
        2j+1    g..2g-1     2a+1+j
    """),
}

# d, x and y for a = 4g + w, by w.
FIVE = {
    3: Runs("""
        0       .         -1         -g-1        2g+3
        1       .          2g+3      -2g-2      -g
        2       .         -2g-2       g+1        g+2
        3+4j    0..g-1    -3g-4-j     1+j        3g+4+j
        4+4j    0..g-1     2+j       -2g-3-2j    g-j
        5+4j    0..g-1    -g-2-j     -2g-1+j     2g+4+j
        6+4j    0..g-1     2g+4+j    -2g-4-2j    g+3+j
    """),
    4: Runs("""
        0       .          2g+1       0          4g+4
        1       .         -4g-4       4g+4       0
        2       .         -2g-2      -4g-2      -2g-2
        3       .          4g+3      -4g-1       4g+2
        4+4j    0..g-1     4g+1-2j    3+4j       2g+1-2j
        5+4j    0..g-1    -4g-2+2j    2+2j      -3-4j
        6+4j    0..g-1    -2-2j       5+4j      -2g-4-2j
        7+4j    0..g-1     1+2j      -4g+1+2j    4g-2-4j
    """),
}


def three_sequence(a: int) -> Vector:
    """The u of the H(a;3). It starts with 3a."""
    u: Vector = THREE[a % 4](a, a=a, g=a // 4)[0]
    return u


@construction(
    "diagonal-h3",
    source="existence by Archdeacon, Dinitz, Donovan and Yazıcı; formula by heffter",
    cite="ADDY",
    origin="cited",
    gives="integer diagonal H",
    when="k=3, n≡0,1 mod 4",
)
def diagonal_h3(p: Spec) -> Array:
    """An integer diagonal H(a;3) exists for a ≡ 0, 1 (mod 4).

    With C = 4a+1 the pairs {u, C−u} partition [a+1, 3a], and the middle diagonal takes the
    absolute values 1, …, a. For a ≡ 0 the formula extends the two arrays printed in the paper.
    """
    return three_diagonals(three_sequence(p.n), 4 * p.n + 1)


@construction(
    "diagonal-h4",
    source="existence by Archdeacon, Dinitz, Donovan and Yazıcı; formula by heffter",
    cite=("ADDY", "MP"),
    origin="cited",
    gives="shiftable diagonal H",
    when="k=4",
)
def diagonal_h4(p: Spec) -> Array:
    """A shiftable diagonal H(a;4) exists for all a ≥ 4: each diagonal is a run of length a."""
    canvas = Canvas(p)
    (i,) = indices(p.n)
    four_diagonals(canvas, i, 0, 0, (p.n, 2 * p.n, 3 * p.n))
    return canvas.array()


@construction(
    "diagonal-h5",
    source="existence by Dinitz and Wanless; formula by heffter",
    cite="DW",
    origin="cited",
    gives="integer diagonal H",
    when="k=5, n≡3 mod 4",
)
@construction(
    "diagonal-h5-even",
    source="formula by heffter",
    origin="extended",
    gives="integer diagonal H",
    when="k=5, n≡0 mod 4",
)
def diagonal_h5(p: Spec) -> Array:
    """An integer diagonal H(a;5), from three sequences d, x and y of length a.

    Each of |d|, max(x, 1−x) and max(y, 1−y) runs through 1, …, a. So the inner pair of
    diagonals takes the absolute values a+1, …, 3a, and the outer pair 3a+1, …, 5a.
    """
    a, w = p.n, p.n % 4 or 4
    return five_diagonals(FIVE[w](a, g=(a - w) // 4), near=2 * a, far=4 * a, e=1)
