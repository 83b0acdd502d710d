"""The multiples y in the lifts x + vy of an entry x, arranged so that those of a line cancel.

Here r = 2g + 1 is odd, and ⟨z⟩ is the residue of z modulo r in [−g, g]. As 1/2 ≡ −g, the numbers
⟨z⟩ and ⟨z + 1/2⟩ are g or g + 1 apart. So their sum lies in [−g, g] too, and in the integers

    ⟨z⟩ + ⟨z + 1/2⟩ = ⟨2z + 1/2⟩.
"""

from heffter_core.blocks import Block, Table, Vector, ahead, beside, indices

_PAIR = Table("a  -a")
_TRIPLE = Table("a  b  -(a+b)")

# Row i, where a, b and c are ⟨i/2⟩ at i−1, i and i+1, and x and y are ⟨i/4⟩ at i−1 and i+1.
_ROW = {
    3: Table("a  -(a+b)  b"),
    4: Table("a  -a  -c  c"),
    5: Table("x  -a  a  -b  y"),
}


def centred(z: Vector, r: int) -> Vector:
    return (z + r // 2) % r - r // 2


def cancelling_rows(k: int, r: int) -> Block:
    """k ≥ 2 permutations of [−g, g] with sum 0. The first is ⟨z⟩, for z = 0, …, r−1."""
    (z,) = indices(r)
    a = centred(z, r)
    first = _TRIPLE(a=a, b=centred(z - r // 2, r)) if k % 2 else _PAIR(a=a)
    return _continued(first, _PAIR(a=a), k)


def cancelling_diagonals(k: int, r: int) -> Block:
    """k ≥ 3 permutations of [−g, g]. Repeated along consecutive diagonals, they add 0 to every
    row and every column.

    They come in groups of three, four and five. In each group a column meets the numbers of one
    row in the reverse order, or for four diagonals two numbers with both signs.
    """
    (i,) = indices(r)
    half, quarter = centred(-(r // 2) * i, r), centred((r // 2) ** 2 % r * i, r)
    letters = {"a": ahead(half, -1), "b": half, "c": ahead(half, 1)}
    letters |= {"x": ahead(quarter, -1), "y": ahead(quarter, 1)}
    first = _ROW[(4, 5, 3, 3)[k % 4]](**letters)
    if k % 4 == 2:
        first = beside(first, first)
    return _continued(first, _ROW[4](**letters), k)


def _continued(first: Block, group: Block, k: int) -> Block:
    """The k sequences in the row `first` and in copies of the row `group`."""
    (place,) = indices(k - first.shape[1])
    sequences: Block = beside(first, group[:, place % group.shape[1]])[0]
    return sequences
