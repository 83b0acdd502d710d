"""The status of every set in a region, and what each plugin contributes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import attrs
import numpy as np

from heffter_core.auditing.batches import Batch, admissible, check_bound
from heffter_core.auditing.classes import classes_of
from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.vectors import Mask, Vector
from heffter_core.model.chain import GRADES, Chain
from heffter_core.model.spec import Family, adjectives, is_defined
from heffter_core.planning.outcomes import STATUSES, Outcome, chain_of, conclude
from heffter_core.planning.planner import Plan, Planner
from heffter_core.planning.ranking import Ranking
from heffter_core.predicates import parse
from heffter_core.registry.evidence import evidence_of

MAX_BOUND = 2_000
# Places in STATUSES. From SEARCH on, a set is undecided.
CONSTRUCTED, IMPOSSIBLE, SEARCH = range(3)

Feature = TypeVar("Feature")


class Decision(NamedTuple):
    plan: Plan
    routes: list[int]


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
    """Set i has the status and the chains of `outcomes[labels[i]]`."""

    region: Region
    planner: Planner
    sets: Batch
    inside: Mask
    labels: Vector
    outcomes: list[Outcome]

    def chain(self, index: int) -> Chain:
        """That of a set which is constructed, or left to the search."""
        way = self.outcomes[self.labels[index]].ways[0]
        return chain_of(self.planner.registry, way, self.sets.spec(index))

    @cached_property
    def decisions(self) -> list[Decision]:
        examples = np.unique(self.labels, return_index=True)[1]
        return [
            Decision(plan, [1] * (plan.status == "constructed"))
            for plan in map(self.planner.plan, map(self.sets.spec, examples.tolist()))
        ]

    @cached_property
    def statuses(self) -> Vector:
        """For each set, its place in STATUSES."""
        codes = [STATUSES.index(outcome.status) for outcome in self.outcomes]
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

    def _tally(self, feature: Callable[[Outcome], Feature]) -> Counter[Feature]:
        """How many sets have each value of a feature."""
        counts: Counter[Feature] = Counter()
        for outcome, size in zip(self.outcomes, self._sizes, strict=True):
            counts[feature(outcome)] += size
        return counts

    @cached_property
    def _sizes(self) -> list[int]:
        return list(np.bincount(self.labels).tolist())

    def _by_plugin(self, places: Callable[[Outcome], int]) -> Counter[str]:
        counts: Counter[str] = Counter()
        for bits, size in self._tally(places).items():
            for name in self.planner.registry.at(bits):
                counts[name] += size
        return counts

    @cached_property
    def contributions(self) -> list[dict[str, Any]]:
        """For each plugin, the sets that have a chain through it, and those that have no other."""
        reaches = self._by_plugin(lambda outcome: outcome.used)
        only = self._by_plugin(lambda outcome: outcome.essential)
        return [
            {
                "name": name,
                "source": plugin.source,
                "origin": plugin.origin,
                "evidence": evidence_of(plugin),
                "reaches": reaches[name],
                "only": only[name],
            }
            for name, plugin in self.planner.registry.plugins.items()
            if reaches[name]
        ]

    def obstructions(self) -> dict[str, int]:
        """How many sets each obstruction is the named reason for."""
        counts = self._tally(lambda o: o.obstruction if o.status == "impossible" else None)
        return {plugin.name: size for plugin, size in counts.most_common() if plugin}

    @cached_property
    def evidence(self) -> dict[str, dict[str, int]]:
        """For each status that decides, how many sets have each grade, the best first."""
        counts = self._tally(lambda outcome: (outcome.status, outcome.evidence))
        return {
            status: {grade: counts[status, grade] for grade in reversed(GRADES)}
            for status in STATUSES[:SEARCH]
        }


def survey(planner: Planner, region: Region) -> Coverage:
    sets, inside = region.sets()
    ranking = Ranking(planner.registry, planner.via, planner.search)
    labels = np.empty(len(sets), np.int64)
    outcomes: list[Outcome] = []
    for part, batch in sets.parts():
        members, classes = classes_of(ranking, batch)
        labels[part] = members + len(outcomes)
        outcomes += [conclude(found.against, found.ways) for found in classes]
    return Coverage(region, planner, sets, inside, labels, outcomes)
