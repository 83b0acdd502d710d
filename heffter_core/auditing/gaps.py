"""Describing some of a region's sets by a few predicates, exactly.

Sets on which all the simple conditions agree are one *cell*. A description is a list of
conditions, and of pairs joined by `or`, that hold on every wanted cell and together fail on
all others. Where there is none the wanted cells are divided, first by the paper's cases.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from heffter_core.auditing import vocabulary
from heffter_core.auditing.batches import Batch
from heffter_core.auditing.partitions import Partition
from heffter_core.foundation.vectors import Mask, Vector
from heffter_core.model.spec import Spec
from heffter_core.predicates import parse
from heffter_core.registry.registry import Registry

_MOST_CLAUSES = 6
_LISTED_TOGETHER = 100


@attrs.frozen
class Gap:
    """The `count` sets for which the predicate `where` holds. `example` is the smallest."""

    where: str
    count: int
    example: Spec

    def to_json(self) -> dict[str, Any]:
        return {"where": self.where, "count": self.count, "example": self.example.to_json()}


def describe(registry: Registry, sets: Batch, wanted: Mask, within: str = "") -> list[Gap]:
    """Disjoint predicates that together select just the wanted sets. Each repeats `within`."""
    if not wanted.any():
        return []
    plugins = registry.loaded
    conditions = vocabulary.plain_conditions(plugins)
    cells = _Cells(sets, wanted, conditions)
    if cells.ambiguous:
        cells = _Cells(sets, wanted, conditions + vocabulary.derived_conditions(plugins))
    gaps, left = [], wanted.copy()
    for where in cells.descriptions():
        # Counted as `--where` would count them, and not from the cells.
        selected = sets.where(parse(where))
        left &= ~selected
        gaps.append(Gap(where, int(selected.sum()), sets[selected].smallest()))
    gaps += _listed(sets[left])
    prefix = f"{within}, " if within.strip() else ""
    gaps = [attrs.evolve(gap, where=prefix + gap.where) for gap in gaps]
    return sorted(gaps, key=lambda gap: -gap.count)


def _listed(sets: Batch) -> Iterator[Gap]:
    """The last resort, for sets that no condition tells from the others."""
    for start in range(0, len(sets), _LISTED_TOGETHER):
        some = sets[start : start + _LISTED_TOGETHER]
        where = " or ".join(
            f"(m={m}, n={n}, s={s})" for m, n, s in zip(some.m, some.n, some.s, strict=True)
        )
        yield Gap(where, len(some), some.smallest())


def _one_of_each(sets: Batch, wanted: Mask, conditions: list[str]) -> Vector:
    partition = Partition(len(sets))
    partition.separate(wanted)
    for condition in conditions:
        truth = sets.where(parse(condition))
        if truth.any() and not truth.all():
            partition.separate(truth)
    return partition.classes()[1]


class _Cells:
    def __init__(self, sets: Batch, wanted: Mask, conditions: list[str]) -> None:
        index = np.concatenate(
            [
                part.start + _one_of_each(some, wanted[part], conditions)
                for part, some in sets.parts()
            ]
        )
        index = index[_one_of_each(sets[index], wanted[index], conditions)]
        examples = sets[index]
        self.truths = {condition: examples.where(parse(condition)) for condition in conditions}
        # Of conditions that say the same within the bound, the shortest speaks for all.
        literals = [*self.truths.items()]
        literals += [(vocabulary.negation(text), ~truth) for text, truth in literals]
        distinct: dict[bytes, tuple[str, Mask]] = {}
        for text, truth in sorted(literals, key=lambda literal: _cost(literal[0])):
            distinct.setdefault(truth.tobytes(), (text, truth))
        self.texts = [text for text, _ in distinct.values()]
        self.table = np.array([truth for _, truth in distinct.values()])
        self.costs = np.array([_cost(text) for text in self.texts])
        rows = [row.tobytes() for row in np.packbits(self.table, axis=0).T]
        unwanted = {row for row, keep in zip(rows, wanted[index], strict=True) if not keep}
        self.wanted = np.array([row not in unwanted for row in rows])
        self.ambiguous = bool((self.wanted != wanted[index]).any())

    def descriptions(self) -> Iterator[str]:
        if self.wanted.all():
            yield "s≥3, k≥3"
        elif self.wanted.any():
            clauses, wrong = self._clauses(self.wanted, ~self.wanted)
            if not wrong.any() and len(clauses) <= 3 and all(len(c) == 1 for c in clauses):
                yield self._text(clauses)
                return
            for case in vocabulary.CASES:
                yield from self._divide([case], self.truths[case])

    def _divide(self, given: list[str], within: Mask) -> Iterator[str]:
        inside = self.wanted & within
        if not inside.any():
            return
        clauses, wrong = self._clauses(inside, within & ~inside)
        # Dividing must leave wanted cells on both sides, so it comes to an end.
        passing = self.table[:, inside].sum(axis=1)
        divides = (passing > 0) & (passing < inside.sum())
        if not wrong.any() and (len(clauses) <= _MOST_CLAUSES or not divides.any()):
            yield ", ".join(filter(None, [*given, self._text(clauses)]))
            return
        others = within & ~inside if not wrong.any() else wrong
        failing = self.table[:, others].sum(axis=1)
        contrast = np.abs(passing / inside.sum() - failing / others.sum()) + 1e-6
        best = int(np.argmax(divides * contrast / np.sqrt(self.costs)))
        opposite = int(np.flatnonzero((self.table != self.table[best]).all(axis=1))[0])
        for literal in (best, opposite):
            yield from self._divide([*given, self.texts[literal]], within & self.table[literal])

    def _clauses(self, inside: Mask, outside: Mask) -> tuple[list[tuple[int, ...]], Mask]:
        """Clauses true on `inside`, chosen greedily, and the cells of `outside` that pass all."""
        fails_inside = (~self.table[:, inside]).astype(np.float32)
        # Entry (i, j) stands for `i or j`, and (i, i) for i alone.
        usable = fails_inside @ fails_inside.T == 0
        alone = np.eye(len(usable), dtype=bool)
        costs = np.where(alone, self.costs, self.costs + self.costs[:, None])
        clauses: list[tuple[int, ...]] = []
        left = outside.copy()
        while left.any():
            fails = (~self.table[:, left]).astype(np.float32)
            gains = (fails @ fails.T) * usable / np.sqrt(costs)
            first, second = np.unravel_index(np.argmax(gains), gains.shape)
            if not gains[first, second]:
                break
            clauses.append(tuple(sorted({int(first), int(second)}, reverse=True)))
            left &= self._holds(clauses[-1:])
        for clause in sorted(clauses, key=lambda clause: -self.costs[list(clause)].sum()):
            others = [other for other in clauses if other != clause]
            if np.array_equal(outside & self._holds(others), left):
                clauses = others
        return clauses, left

    def _holds(self, clauses: list[tuple[int, ...]]) -> Mask:
        truth = np.ones(self.table.shape[1], bool)
        for clause in clauses:
            truth &= self.table[list(clause)].any(axis=0)
        return truth

    def _text(self, clauses: list[tuple[int, ...]]) -> str:
        ordered = sorted(clauses, key=len)
        return ", ".join(" or ".join(self.texts[literal] for literal in c) for c in ordered)


def _cost(condition: str) -> float:
    """Short conditions read best, and those on d and nk are the paper's way of speaking."""
    favoured = condition.startswith(("d", "5≤d", "nk")) and "/" not in condition
    return (len(condition) + 8) * (0.7 if favoured else 1)
