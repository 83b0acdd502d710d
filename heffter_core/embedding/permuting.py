"""Making an array globally simple by permuting its rows and its columns.

The order of the columns decides whether the rows are simple, and nothing else, and the other way
round. So these are two searches of the same kind. Turning a line round cyclically keeps it simple.
"""

from __future__ import annotations

from collections import deque
from itertools import accumulate

import numpy as np

from heffter_core.embedding.searching import Search, Side, clashes, sides
from heffter_core.embedding.simple import always_simple
from heffter_core.embedding.trading import Faults
from heffter_core.foundation.vectors import Vector
from heffter_core.model.arrays import Array
from heffter_core.model.spec import Spec

_STARTS = 6
# So many rounds of hops may bring no new best, and so many lines in a row go to the back.
_PATIENCE, _REFUSALS = 10, 30
# Each crossing line has a position on a circle, and the next is so much further on.
_SPACING = 1 << 16


def permuted(array: Array, spec: Spec, search: Search) -> Array:
    """The best permutation that was found, which need not be globally simple."""
    rows, columns = sides(array)
    new_columns = _new_places(rows, columns, array.values, spec, search)
    new_rows = _new_places(columns, rows, array.values, spec, search)
    return Array(array.m, array.n, new_rows[array.rows], new_columns[array.columns], array.values)


def repeated_sums(v: int) -> Faults:
    """For trades: the faults of a line are the places where equal partial sums end."""

    def faults(entries: list[int]) -> list[int]:
        seen: dict[int, int] = {}
        places = []
        for place, total in enumerate(accumulate(entries)):
            if (earlier := seen.setdefault(total % v, place)) < place:
                places += [earlier, place]
        return places

    return faults


def _new_places(side: Side, crossing: Side, values: Vector, spec: Spec, search: Search) -> Vector:
    """New numbers for the crossing lines, which leave `side` as few clashes as could be found.

    A random order and hops do for lines that meet few others. Where they meet many, each hop
    spoils some, and it takes the slower, greedy start.
    """
    ranks = np.arange(side.place_count)
    if always_simple(len(values) // side.line_count, spec):
        return ranks
    table, across = side.natural(), crossing.natural()
    fewest = len(clashes(values[table], spec.v)[0])
    best, met = ranks, side.lines[across]
    for start in range(_STARTS):
        if not fewest:
            break
        search.tick(f"{side.name}s to make simple")
        if start:
            ranks = _greedy(met, values[across], side.line_count, spec.v, search)
        else:
            ranks = search.shuffled_lines(ranks[None])[0]
        left, ranks = _mended(ranks, side, table, met, values, spec.v, search)
        if left < fewest:
            fewest, best = left, ranks
    return best


def _greedy(met: Vector, entries: Vector, line_count: int, v: int, search: Search) -> Vector:
    """Lay the crossing lines one by one. One that would repeat a sum goes to the back."""
    waiting = deque(search.shuffled(range(len(met))))
    sums, left = [0] * line_count, [met.size // line_count] * line_count
    seen = set(range(0, line_count * v, v))  # the sum x of line i is i·v + x
    ranks, refusals = np.empty(len(met), np.int64), 0
    while waiting:
        crossing = waiting.popleft()
        cells = list(zip(met[crossing].tolist(), entries[crossing].tolist(), strict=True))
        search.spend(len(cells))
        reached = (line * v + (sums[line] + entry) % v for line, entry in cells if left[line] > 1)
        if refusals < min(len(waiting) + 1, _REFUSALS) and not seen.isdisjoint(reached):
            waiting.append(crossing)
            refusals += 1
            continue
        for line, entry in cells:
            sums[line] += entry
            left[line] -= 1
            seen.add(line * v + sums[line] % v)
        ranks[crossing], refusals = len(met) - len(waiting) - 1, 0
    return ranks


def _mended(
    ranks: Vector, side: Side, table: Vector, met: Vector, values: Vector, v: int, search: Search
) -> tuple[int, Vector]:
    """The fewest clashes that hops reach, with those ranks. They go on while that number falls."""
    todo, last_moved = np.arange(len(table)), np.zeros(len(ranks), np.int64)
    fewest, best, turn, last_turn = len(values), ranks, 1, _PATIENCE
    while turn <= last_turn:
        cells = table[todo]
        cells = np.take_along_axis(cells, ranks[side.places[cells]].argsort(axis=1), axis=1)
        found = clashes(values[cells], v)
        if len(found[0]) < fewest:
            fewest, best, last_turn = len(found[0]), ranks, turn + _PATIENCE
        if not fewest:
            break
        search.tick(f"{len(found[0]):,} equal sums in the {side.name}s")
        movers, ranks = _hopped(ranks, side.places[cells], found, last_moved, search)
        last_moved[movers], todo, turn = turn, np.unique(met[movers]), turn + 1
    return fewest, best


def _hopped(
    ranks: Vector,
    crossed: Vector,
    found: tuple[Vector, Vector, Vector],
    last_moved: Vector,
    search: Search,
) -> tuple[Vector, Vector]:
    """At each clash a crossing line hops over its neighbour. Returns those, and the new ranks.

    The dice belong to the crossing lines, so that lines with the same clash agree on the move.
    """
    (line, i, j), count = found, len(ranks)

    def at(place: Vector) -> Vector:
        return np.asarray(crossed[line, place % crossed.shape[1]])

    # Mend the end of the clash that has been still for longer, so as not to undo a move.
    age = 100 * last_moved + search.integers(150, count)
    age_i, age_j = (np.maximum(age[at(end)], age[at(end + 1)]) for end in (i, j))
    place = np.where(age_i < age_j, i, j)
    # The cell at `place` hops forwards over the next one, or that one hops back over it.
    back = search.integers(2, count)[at(place)]
    low, high = ranks[at(place + 1 - 2 * back)], ranks[at(place + 2 - 2 * back)]
    gap = (high - low) % count * (1 + search.integers(_SPACING - 1, len(line)))
    movers, once = np.unique(at(place + back), return_index=True)
    positions = ranks * _SPACING
    positions[movers] = (low * _SPACING + gap)[once] % (count * _SPACING)
    ranks = np.empty_like(ranks)
    ranks[positions.argsort(kind="stable")] = np.arange(count)
    return movers, ranks
