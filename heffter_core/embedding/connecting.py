"""The skeleton, in which each filled cell joins its row to its column, and how to connect it."""

from __future__ import annotations

from itertools import cycle

import numpy as np

from heffter_core.embedding.searching import Search, Stuck, sides
from heffter_core.foundation.vectors import Vector
from heffter_core.model.arrays import Array
from heffter_core.model.spec import Spec

# Passes in a row that may join nothing.
_PATIENCE = 40


def components(array: Array) -> tuple[int, Vector]:
    """How many parts the skeleton has, and for the m rows and n columns the first row of theirs."""
    labels = np.arange(array.m + array.n)
    here, there = array.rows, array.columns + array.m
    while len(here):
        np.minimum.at(labels, np.maximum(here, there), np.minimum(here, there))
        while not np.array_equal(higher := labels[labels], labels):
            labels = higher
        here, there = labels[here], labels[there]
        apart = here != there
        here, there = here[apart], there[apart]
    return int(np.count_nonzero(labels == np.arange(len(labels)))), labels


def connected(array: Array, spec: Spec, search: Search) -> Array:
    """An array for the same spec, whose skeleton is connected.

    Two parallel lines in different parts exchange two cells for two of the same sum, or for
    λ > 1 a cell for an equal one. Each cell stays in its crossing line, so every sum stays. Far
    more exchanges are made than would do: where large parts hang together by two cells only,
    compatible orders are hard to find. A diagonal array is connected already.
    """
    # An exchange must leave behind as many cells as it takes, or it only renames two lines.
    sizes = (2,) if spec.fold == 1 else (2, 1)
    ways = [(side, size) for size in sizes for side in (0, 1) if (spec.s, spec.k)[side] >= 2 * size]
    (count, labels), idle = components(array), 0
    for side, size in cycle(ways):
        if count == 1 or idle > _PATIENCE:
            break
        search.tick(f"{count:,} parts of the skeleton to connect")
        if idle > len(ways):
            # A part may change all its signs, which brings other sums together.
            signs = 1 - 2 * search.integers(2, array.m)
            array = array.with_values(array.values * signs[labels[array.rows]])
        array, before = _exchanged(array, spec, side, size, labels, search), count
        count, labels = components(array)
        idle = 0 if count < before else idle + 1
    if count > 1:
        raise Stuck("no way to connect the skeleton")
    return array


def _exchanged(
    array: Array, spec: Spec, side: int, size: int, labels: Vector, search: Search
) -> Array:
    """One pass, which cuts each line of a side at random into groups of `size` cells."""
    table = search.shuffled_lines(sides(array)[side].natural())
    groups = table[:, : table.shape[1] // size * size].reshape(-1, size)
    entries = array.values[groups]
    keys = entries.sum(axis=1) if spec.integer else entries.sum(axis=1) % spec.v
    if spec.shiftable:
        keys = 3 * keys + (entries > 0).sum(axis=1)
    order = np.argsort(keys, kind="stable")
    groups, keys = groups[order], keys[order]
    parts = labels[array.rows[groups[:, 0]]]
    matches = np.flatnonzero((keys[1:] == keys[:-1]) & (parts[1:] != parts[:-1]))
    homes = [array.rows.copy(), array.columns.copy()]
    home = homes[side]
    # A line takes part once, in its first match, so that no two cells come to one place.
    matches = search.shuffled_lines(matches[None])[0]
    lines, turns = home[groups[[matches, matches + 1], 0]], np.arange(len(matches))
    earliest = np.full(len(table), len(matches))
    for partners in lines:
        np.minimum.at(earliest, partners, turns)
    chosen = matches[(earliest[lines] == turns).all(axis=0)]
    first, second = groups[chosen], groups[chosen + 1]
    home[first], home[second] = home[second], home[first]
    return Array(array.m, array.n, homes[0], homes[1], array.values)
