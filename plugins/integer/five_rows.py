"""Integer Heffter arrays from 5 × 4 blocks: the case k = 5, and tight arrays with mn odd.

All lines of T and U sum to 0. As i runs from 0 to w−1, the blocks T use the absolute values
[2, 2w+1], [2w+5, 4w+4] and the eight intervals of length w that start at t plus 4w+6, 5w+8,
6w+10, 7w+11, 8w+11, 9w+13, 10w+14 and 11w+15. U uses the same, and x+1, …, x+8.
"""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Table, indices, shift, transpose

from .odd_columns import Q4

T = Table("""
    -(2i+3)         2i+2             2w+2i+6         -(2w+2i+5)
    -(6w-i+7+t)     10w-i+12+t       5w-i+5+t        -(9w-i+10+t)
     6w+i+10+t     -(10w+i+14+t)    -(7w+i+11+t)      11w+i+15+t
""")
U = Table("""
    -(2i+2)         2i+3             2w+2i+5         -(2w+2i+6)
    -(6w-i+7+t)     10w-i+12+t       5w-i+5+t        -(9w-i+10+t)
     6w+i+10+t     -(10w+i+14+t)    -(7w+i+11+t)      11w+i+15+t
     x+1           -(x+4)           -(x+5)            x+8
    -(x+2)          x+3              x+6             -(x+7)
""")
# The values that the blocks U leave out when t = 6.
LAST = Table("""
     1              2w+2             4w+11           -(6w+14)
     2w+4           5w+12           -(2w+3)          -(5w+13)
     4w+6           4w+9            -(4w+10)         -(4w+5)
     4w+8          -(4w+7)          -(9w+18)          9w+17
    -(10w+19)      -(7w+16)          11w+20           6w+15
""")
# The values that the blocks T leave out when t = 0.
CORNER = Table("""
     12w+15        -(2w+2)          -(10w+13)
     1             -(9w+12)          9w+11
     5w+7           2w+3            -(7w+10)
    -(6w+9)         4w+5             2w+4
    -(11w+14)       5w+6             6w+8
""")


@construction(
    "tight-five-rows",
    source="existence by Archdeacon, Boothby and Dinitz; formula by heffter",
    cite="ABD",
    origin="cited",
    gives="integer H",
    when="s≡0 mod 4, k=5, m=5",
)
@construction(
    "five-rows",
    source="formula by heffter, placed as in Theorem 1.5",
    origin="extended",
    gives="integer H",
    when="s≡0 mod 4, k=5, m>5",
)
def five_rows(p: Spec) -> Array:
    """An integer H(m,n;s,5) exists when s ≡ 0 (mod 4): the case that Theorem 1.5 leaves out.

    The n/4 blocks have zero line sums, and block i goes to (5i, 4i).
    """
    w = p.n // 4 - 1
    (i,) = indices(w)
    canvas = Canvas(p)
    canvas.place(U(w=w, i=i, t=6, x=12 * w + 20 + 8 * i), 5 * i, 4 * i)
    canvas.place(LAST(w=w), 5 * w, 4 * w)
    return canvas.array()


@construction(
    "tight-odd",
    source="existence by Archdeacon, Boothby and Dinitz; formula by heffter",
    cite="ABD",
    origin="cited",
    gives="integer H",
    when="m=k, m≡1 mod 4, n≡3 mod 4",
)
def tight_odd(p: Spec) -> Array:
    """An integer Heffter array with no empty cell exists, up to transposing, for mn ≡ 3 (mod 4).

    A 5 × 3 corner has blocks U to its right and transposed blocks T below it. Shifted copies
    of Q4 fill the rest. Every block has zero line sums.
    """
    across, down = (p.n - 3) // 4, (p.m - 5) // 4
    w = across + down
    canvas = Canvas(p)
    canvas.place(CORNER(w=w))
    (i,) = indices(across)
    canvas.place(U(w=w, i=i, t=0, x=12 * w + 15 + 8 * i), 0, 3 + 4 * i)
    (j,) = indices(down)
    canvas.place(transpose(T(w=w, i=across + j, t=0)), 5 + 4 * j, 0)
    i, j = indices(across, down)
    used = 12 * w + 15 + 8 * across
    canvas.place(shift(Q4(), used + 16 * (across * j + i)), 5 + 4 * j, 3 + 4 * i)
    return canvas.array()
