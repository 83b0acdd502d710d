"""Which cells are filled: none twice, and on which diagonals. Cost never follows m·n."""

from __future__ import annotations

from heffter_core.arrays import Array
from heffter_core.vectors import Mask, chunks, np

# A byte for every cell is affordable while at least one cell in so many is filled.
_DENSE = 6


def cells_are_distinct(array: Array) -> bool:
    """For an array whose indices are within its bounds."""
    count = len(array)
    if array.m * array.n <= _DENSE * count:
        table = np.zeros(array.m * array.n, bool)
        for part in chunks(count):
            table[array.rows[part] * array.n + array.columns[part]] = True
        return int(np.count_nonzero(table)) == count
    keys = np.empty(count, np.int64)
    for part in chunks(count):
        np.add(array.rows[part] * array.n, array.columns[part], out=keys[part])
    # Constructions write their cells in a few long runs, which the stable sort only merges.
    keys.sort(kind="stable")
    return not (keys[1:] == keys[:-1]).any()


def used_diagonals(array: Array) -> Mask:
    """For each diagonal of a square, whether it has a filled cell."""
    used = np.zeros(array.n, bool)
    for part in chunks(len(array)):
        used[array.columns[part] - array.rows[part]] = True  # negative indices wrap round
    return used


def is_diagonal(array: Array, k: int) -> bool:
    """Whether the filled cells lie on k cyclically consecutive diagonals of a square."""
    if array.m != array.n:
        return False
    used = used_diagonals(array)
    return int(np.count_nonzero(used)) == k and int(np.count_nonzero(used > np.roll(used, 1))) <= 1
