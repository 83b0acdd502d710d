"""The multiples y in the lifts x + vy of an entry x, arranged so that those of a line cancel.

Here r = 2g + 1 is odd, and ⟨z⟩ is the residue of z modulo r in [−g, g]. As 1/2 ≡ −g, the numbers
⟨z⟩ and ⟨z + 1/2⟩ are g or g + 1 apart. So their sum lies in [−g, g] too, and in the integers

    ⟨z⟩ + ⟨z + 1/2⟩ = ⟨2z + 1/2⟩.
"""

from heffter_core import Array
from heffter_core.blocks import Block, Runs, Table, ahead, diagonal_square

# ⟨z⟩, ⟨z + 1/2⟩ and minus their sum.
_TRIPLE = Runs("""
    j    0..g       j         j-g    g-2j
    j    g+1..2g    j-2g-1    j-g    3g+1-2j
""")

# ⟨i/2⟩.
_HALVES = Runs("""
    2j      0..g      j
    2j+1    0..g-1    j-g
""")

# Row i, where a, b and c are ⟨i/2⟩ at i−1, i and i+1, and x and y are ⟨i/4⟩ at i−1 and i+1.
_GROUPS = {
    3: Table("a  -(a+b)  b"),
    4: Table("a  -a  -c  c"),
    5: Table("x  -a  a  -b  y"),
}


def cancelling_rows(k: int, r: int) -> Block:
    """k ≥ 2 permutations of [−g, g] with sum 0. The first is ⟨z⟩, for z = 0, …, r−1."""
    import numpy as np  # planning imports every plugin, and does without numpy

    triple = _TRIPLE(r, g=r // 2)
    if k == 3:
        return triple
    rows = np.empty((k, r), np.int64)
    lead = 3 * (k % 2)
    rows[:lead], rows[lead::2], rows[lead + 1 :: 2] = triple[:lead], triple[0], -triple[0]
    return rows


def cancelling_square(n: int, k: int, r: int, unit: int, layers: int = 1) -> Array:
    """An n × n square whose lines sum to 0, on some layers of k ≥ 3 consecutive diagonals. Each
    diagonal runs through `unit` times [−g, g] with period r.

    They come in groups of three, four and five. In a group of four a column meets two numbers with
    both signs. In the others it meets the numbers of one row, in the reverse order.
    """
    import numpy as np

    half = _HALVES(r, g=r // 2)[0]
    b = np.tile(unit * half, n // r)
    letters = {"a": ahead(b, -1), "b": b}
    sizes = [[], [5], [3, 3], [3]][k % 4]
    sizes += [4] * ((k - sum(sizes)) // 4)
    if 4 in sizes:
        letters["c"] = ahead(b, 1)
    if 5 in sizes:
        quarter = np.tile(b[half], n // r)
        letters |= {"x": ahead(quarter, -1), "y": ahead(quarter, 1)}
    groups = {size: _GROUPS[size](**letters)[0] for size in set(sizes)}
    return diagonal_square(*[diagonal for size in sizes for diagonal in groups[size]] * layers)
