"""Where the entries lie before any is moved."""

from operator import itemgetter

from heffter_core import Spec

from ._dice import Dice
from ._entries import heffter_sizes, magic_entries

Cell = tuple[int, int]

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


def random_start(p: Spec, dice: Dice) -> dict[Cell, int]:
    """The right entries, with any signs and on any skeleton that the spec allows."""
    cells = _skeleton(p, dice)
    if p.kind != "heffter":
        values = magic_entries(p)
    else:
        sizes = enumerate(dice.shuffled(heffter_sizes(p)))
        values = [-x if (place % 2 if p.shiftable else dice.below(2)) else x for place, x in sizes]
    if p.shiftable:
        cells = _along_cycles(cells, dice)
    return {cell: values[entry] for cell, entry in zip(cells, dealt(p, values, dice), strict=True)}


def _skeleton(p: Spec, dice: Dice) -> list[Cell]:
    """Two cells exchange their rows, again and again. Such switches connect all skeletons."""
    cells = [(starting_row(p, column, j), column) for column in range(p.n) for j in range(p.k)]
    filled = set(cells)
    for _ in range(0 if p.diagonal else _SWITCHES_PER_CELL * p.nk):
        first, second = dice.below(p.nk), dice.below(p.nk)
        (top, left), (bottom, right) = old = cells[first], cells[second]
        new = (bottom, left), (top, right)
        if filled.isdisjoint(new):
            filled ^= {*old, *new}
            cells[first], cells[second] = new
    return cells


def _along_cycles(cells: list[Cell], dice: Dice) -> list[Cell]:
    """An order in which + and − by turns give every line as many of each.

    Each cell gets a random mate in its row and one in its column, and the mates form even
    cycles. Every balanced pattern of signs alternates along some such cycles.
    """
    mates: list[dict[Cell, Cell]] = []
    for axis in (0, 1):
        by_line = sorted(dice.shuffled(cells), key=itemgetter(axis))
        mates.append({cell: by_line[place ^ 1] for place, cell in enumerate(by_line)})
    order: dict[Cell, None] = {}
    for cell in dice.shuffled(cells):
        while cell not in order:
            order[cell] = None
            cell = mates[len(order) % 2][cell]
    return list(order)
