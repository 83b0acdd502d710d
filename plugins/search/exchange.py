"""The last resort: a local search for an array of any kind."""

from heffter_core import Array, Effort, Spec, Undecided, construction

from ._balancing import Balancer
from ._dice import Dice
from ._entries import heffter_entries, magic_entries

# Larger arrays take seconds just to set up, during which the time limit could not hold.
MAX_CELLS = 300_000
TRIES = 5_000
# With v/t ≤ 4 there are at most three cosets to balance, and most sets seem to have no array.
TRIES_FOR_FEW_COSETS = 200


@construction(
    "search",
    source="exchange search by heffter",
    origin="extended",
    gives="array",
    keeps=("integer", "shiftable", "diagonal"),
    when="s≥2, k≥2",
    shortest_line=1,
    searches=True,
)
def search(p: Spec, *, effort: Effort) -> Array:
    """Deal the entries at random, and swap them until the columns and then the rows sum to 0.

    It proves nothing in advance: the array that it returns, once verified, is the proof.
    The same seed gives the same array on any machine.
    """
    if p.s < p.k:
        return search(p.transposed(), effort=effort).transposed()
    if p.nk > MAX_CELLS:
        raise Undecided(f"The search gave up: it takes on at most {MAX_CELLS:,} filled cells.")
    dice = Dice(effort.seed)
    tries = TRIES_FOR_FEW_COSETS if p.kind == "heffter" and p.v <= 4 * p.t else TRIES
    for attempt in range(1, tries + 1):
        effort.tick(f"try {attempt}")
        if array := one_try(p, dice, effort, f"try {attempt}"):
            return array
    raise Undecided(
        f"The search gave up after {tries} tries, which proves nothing. Another --seed may succeed."
    )


def one_try(p: Spec, dice: Dice, effort: Effort, label: str) -> Array | None:
    values = heffter_entries(p, dice) if p.kind == "heffter" else magic_entries(p)
    if values is None:
        return None
    effort.tick(label)
    order = dice.shuffled(range(p.nk))
    if p.shiftable:
        order = alternating(order, values)
    lines = [order[start : start + p.k] for start in range(0, p.nk, p.k)]
    if not Balancer(p, values, lines, dice).balance(
        lambda left: effort.tick(f"{label}, {left} columns to mend")
    ):
        return None
    columns = [0] * p.nk
    rows: list[list[int]] = [[] for _ in range(p.m)]
    for column, entries in enumerate(lines):
        for j, entry in enumerate(entries):
            columns[entry] = column
            rows[starting_row(p, column, j)].append(entry)
    balancer = Balancer(p, values, rows, dice, columns)
    if not balancer.balance(lambda left: effort.tick(f"{label}, {left} rows to mend")):
        return None
    if p.kind == "mr":
        values = [(value + p.nk - 1) // 2 for value in values]
    return Array(p.m, p.n, balancer.line_of, columns, values)


def alternating(order: list[int], values: list[int]) -> list[int]:
    """Positive and negative entries by turns. Swaps then keep the sign in every place."""
    signs = ([entry for entry in order if (values[entry] > 0) == plus] for plus in (True, False))
    return [entry for pair in zip(*signs, strict=True) for entry in pair]


def starting_row(p: Spec, column: int, j: int) -> int:
    """Where entry j of a column starts. Every row gets even and odd j equally often."""
    if p.diagonal:
        return (column - j) % p.m
    lap, row = divmod(column * p.k + j, p.m)
    return row ^ (lap % 2) if p.shiftable and p.m % 2 == 0 else row
