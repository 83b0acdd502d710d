"""Where the entries lie before any is moved."""

from heffter_core import Spec

from ._dice import Dice
from ._entries import heffter_sizes, magic_entries

Cells = dict[tuple[int, int], int]

_SWITCHES_PER_CELL = 8


def dealt(p: Spec, values: list[int], dice: Dice) -> list[int]:
    """The places of the values in a random order; for a shiftable array, + and − by turns."""
    order = dice.shuffled(range(p.nk))
    if not p.shiftable:
        return order
    signs = ([entry for entry in order if (values[entry] > 0) == plus] for plus in (True, False))
    return [entry for pair in zip(*signs, strict=True) for entry in pair]


def starting_row(p: Spec, column: int, j: int) -> int:
    """Where entry j of a column starts. Every row gets even and odd j equally often."""
    if p.diagonal:
        return (column - j) % p.m
    lap, row = divmod(column * p.k + j, p.m)
    return row ^ (lap % 2) if p.shiftable and p.m % 2 == 0 else row


def random_start(p: Spec, dice: Dice) -> Cells:
    """The right entries, with any signs, on any skeleton that the spec allows."""
    if p.kind != "heffter":
        values = magic_entries(p)
    else:
        sizes = enumerate(dice.shuffled(heffter_sizes(p)))
        values = [-x if (place % 2 if p.shiftable else dice.below(2)) else x for place, x in sizes]
    cells = {
        (starting_row(p, *divmod(place, p.k)), place // p.k): values[entry]
        for place, entry in enumerate(dealt(p, values, dice))
    }
    for _ in range(_SWITCHES_PER_CELL * p.nk):
        _switch(p, cells, dice)
    return cells


def _switch(p: Spec, cells: Cells, dice: Dice) -> None:
    """Exchange two rows within two columns, if every line keeps its counts of cells and signs."""

    def colour(row: int, column: int) -> int:
        if (row, column) not in cells:
            return 0
        return -1 if p.shiftable and cells[row, column] < 0 else 1

    top, bottom, left, right = (dice.below(size) for size in (p.m, p.m, p.n, p.n))
    falling = {colour(top, left), colour(bottom, right)}
    rising = {colour(bottom, left), colour(top, right)}
    if len(falling) > 1 or len(rising) > 1 or (p.diagonal and 0 in falling | rising):
        return
    moved = {
        (other, column): cells.pop((row, column))
        for row, other in ((top, bottom), (bottom, top))
        for column in (left, right)
        if (row, column) in cells
    }
    cells.update(moved)
