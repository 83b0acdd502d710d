"""Simple orders: those in which the partial sums of a line are distinct modulo v."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from heffter_core.embedding.link import Link
from heffter_core.embedding.searching import Search, Side, Stuck, clashes
from heffter_core.embedding.trading import Faults
from heffter_core.foundation.vectors import Vector
from heffter_core.model.spec import Spec

_ROUNDS = 40
# A line that swaps do not mend is tried greedily, until so many cells have been handled.
_GREEDY_CELLS, _SCREENING_CELLS = 100_000, 1_000
_LEAST_TRIES = 10
_REMEMBERED_LINES = 10_000


def always_simple(length: int, spec: Spec) -> bool:
    """Equal sums cut a line into two parts with sum 0, of two cells or more, or three if λ = 1."""
    return length < (6 if spec.fold == 1 else 4)


def simple_orders(side: Side, values: Vector, spec: Spec, search: Search) -> Vector:
    """A table of simple orders. A line keeps its natural order if that is simple.

    The others are shuffled, to break up the pattern of a formula. A swap of two neighbours then
    changes one partial sum and no other, and the new one is taken with a chance of about
    length/v. So swaps at all the clashes, in all the lines at once, soon leave none.
    """
    table = side.natural()
    if always_simple(table.shape[1], spec):
        return table
    search.tick(f"{len(table):,} {side.name}s to order")
    todo = np.flatnonzero(np.bincount(clashes(values[table], spec.v)[0]))
    cells = search.shuffled_lines(table[todo])
    steps, last_moved = values[cells], np.zeros(len(values), np.int8)
    for turn in range(1, _ROUNDS):
        line, i, j = clashes(steps, spec.v)
        faulty = np.bincount(line, minlength=len(todo)) > 0
        if not faulty.all():
            table[todo] = cells
            todo, cells, steps = todo[faulty], cells[faulty], steps[faulty]
            line = faulty.cumsum()[line] - 1
        if not len(todo):
            break
        search.tick(f"{len(todo):,} {side.name}s to order")
        # Mend the end of a clash that has been still for longer, so as not to undo a swap.
        lead = last_moved[cells[line, j]] - last_moved[cells[line, i]]
        ends = np.where(lead + search.integers(2, len(line)) > 0, i, j)
        _swap_with_next((cells, steps), line, ends)
        last_moved[cells[line, ends]] = turn
    for number, order, entries in zip(todo.tolist(), cells, steps, strict=True):
        search.status = f"{side.name} {number + 1:,}"
        # A line that repeats a few entries may be simple only with the equal ones in runs.
        runs = np.argsort(entries % spec.v, kind="stable").tolist()
        if not (places := _greedy(entries, runs, spec.v, search, _GREEDY_CELLS)):
            raise Stuck(f"no simple order of {search.status}")
        table[number] = order[places]
    return table


def _swap_with_next(tables: tuple[Vector, Vector], lines: Vector, places: Vector) -> None:
    following = (places + 1) % tables[0].shape[1]
    taken = np.zeros(tables[0].shape, bool)
    taken[lines, following] = True
    apart = ~taken[lines, places]  # swaps that are made at once must not overlap
    here, there = (lines[apart], places[apart]), (lines[apart], following[apart])
    for table in tables:
        table[here], table[there] = table[there], table[here]


def _greedy(
    entries: Vector, start: list[int], v: int, search: Search, cells: int
) -> list[int] | None:
    """For a line that visits much of Z_v, or repeats its entries. Alone, it closes no loop."""
    link, face = Link(entries, v), [2 * place for place in start]
    for _ in range(max(_LEAST_TRIES, cells // len(face))):
        search.spend(len(face))
        if link.add_in_some_order(face):
            return [dart // 2 for dart in face]
        face = search.shuffled(face)
    return None


def unordered(spec: Spec, search: Search) -> Faults:
    """For trades: a line has one fault if a short search finds no simple order for it."""

    @lru_cache(_REMEMBERED_LINES)
    def is_hard(*entries: int) -> bool:
        start, cells = (
            search.shuffled(range(len(entries))),
            min(len(entries) ** 3, _SCREENING_CELLS),
        )
        return not _greedy(np.array(entries), start, spec.v, search, cells)

    def faults(entries: list[int]) -> list[int]:
        if always_simple(len(entries), spec):
            return []
        return [0] * is_hard(*sorted(entry % spec.v for entry in entries))

    return faults
