"""The status of every set in a region, and what each plugin contributes."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from heffter_core.auditing.batches import Batch, admissible, check_bound
from heffter_core.auditing.classes import classify
from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.vectors import Mask, Vector
from heffter_core.model.spec import Family, adjectives, is_defined
from heffter_core.planning.planner import STATUSES, Decision, Planner
from heffter_core.predicates import parse

MAX_BOUND = 2_000
# Places in STATUSES. From SEARCH on, a set is undecided.
CONSTRUCTED, IMPOSSIBLE, SEARCH = range(3)


@attrs.frozen
class Region:
    """The admissible sets with m, n ≤ bound for which the family is defined and `where` holds."""

    bound: int
    family: Family
    where: str = ""

    def __attrs_post_init__(self) -> None:
        check_bound(self.bound, MAX_BOUND)
        parse(self.where)

    def sets(self) -> tuple[Batch, Mask]:
        """The sets, and which of all the admissible ones they are."""
        family = self.family
        if family.t * family.fold > 2 * self.bound**2:
            raise BadInput(
                f"No {family} with m, n ≤ {self.bound} is defined: λt must divide 2nk. Raise --max."
            )
        numbers = [*admissible(self.bound), family.t, family.fold]
        space = Batch(family.kind, frozenset(adjectives(family)), numbers)
        inside = is_defined(space) & space.where(parse(self.where))
        return (space if inside.all() else space[inside]), inside

    def __str__(self) -> str:
        where = f" and {self.where}" if self.where else ""
        return f"{self.family}(m,n;s,k) with m, n ≤ {self.bound}{where}"

    def to_json(self) -> dict[str, Any]:
        return {"max": self.bound, **attrs.asdict(self.family), "where": self.where}


@attrs.frozen(eq=False)
class Coverage:
    """Set i has the status and the chains of `decisions[labels[i]]`."""

    region: Region
    planner: Planner
    sets: Batch
    inside: Mask
    labels: Vector
    decisions: list[Decision]

    @cached_property
    def statuses(self) -> Vector:
        """For each set, its place in STATUSES."""
        codes = [STATUSES.index(decision.plan.status) for decision in self.decisions]
        return np.asarray(np.array(codes, np.uint8)[self.labels])

    @property
    def undecided(self) -> Mask:
        return self.statuses >= SEARCH

    @cached_property
    def counts(self) -> dict[str, int]:
        counts = np.bincount(self.statuses, minlength=len(STATUSES)).tolist()
        return dict(zip(STATUSES, counts, strict=True))

    @property
    def percent(self) -> float:
        """The constructed share of the sets that are not impossible."""
        possible = len(self.sets) - self.counts["impossible"]
        return 100 * self.counts["constructed"] / possible if possible else 100.0

    def _sizes(self) -> list[tuple[Decision, int]]:
        return list(zip(self.decisions, np.bincount(self.labels).tolist(), strict=True))

    def contributions(self) -> list[dict[str, Any]]:
        """For each plugin, the sets that have a chain through it, and those that have no other."""
        reaches: Counter[str] = Counter()
        only: Counter[str] = Counter()
        for decision, size in self._sizes():
            reaches.update(dict.fromkeys(decision.used, size))
            only.update(dict.fromkeys(decision.essential, size))
        return [
            {
                "name": name,
                "source": plugin.source,
                "origin": plugin.origin,
                "reaches": reaches[name],
                "only": only[name],
            }
            for name, plugin in self.planner.registry.plugins.items()
            if reaches[name]
        ]

    def obstructions(self) -> dict[str, int]:
        """How many sets each obstruction is the named reason for."""
        counts: Counter[str] = Counter()
        for decision, size in self._sizes():
            if decision.plan.obstruction:
                counts[decision.plan.obstruction] += size
        return dict(counts.most_common())


def survey(planner: Planner, region: Region) -> Coverage:
    sets, inside = region.sets()
    labels = np.empty(len(sets), np.int64)
    decisions: list[Decision] = []
    for part, batch in sets.parts():
        classes, examples = classify(planner.registry, batch)
        labels[part] = classes + len(decisions)
        decisions += [planner.decide(batch.spec(index)) for index in examples.tolist()]
    return Coverage(region, planner, sets, inside, labels, decisions)
