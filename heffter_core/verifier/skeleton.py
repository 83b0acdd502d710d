"""Whether any cell is filled twice, in time that follows the filled cells and not m·n."""

from __future__ import annotations

from heffter_core.arrays import Array
from heffter_core.vectors import chunks, np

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
    keys.sort(kind="stable")
    return not (keys[1:] == keys[:-1]).any()
