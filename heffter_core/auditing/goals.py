"""The graph of all that the planner would ask for a batch of sets. Each goal is met once.

Goals are numbered from 0, and the first are the sets themselves.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from heffter_core.auditing.batches import Batch
from heffter_core.auditing.partitions import distinct_rows
from heffter_core.foundation.vectors import Vector
from heffter_core.planning.moves import TOP, Demand, Move, moves
from heffter_core.planning.ranking import Ranking, Step
from heffter_core.planning.routes import MAX_DEPTH
from heffter_core.registry.plugin import Plugin


class Edges(NamedTuple):
    """One step applies to the goals `owners`, and needs for each those in the rows of `parts`."""

    step: Step
    barred: bool
    owners: Vector
    parts: Vector


class _Group(NamedTuple):
    """What the goals of one batch share."""

    kind: str
    properties: frozenset[str]
    demand: Demand
    # The users' plugins on the path from the top.
    above: frozenset[Plugin]


class GoalGraph:
    """`irregular` has the goals at which the graph stops short, since the planner's limits may
    count there: a user's induction, a very long chain, numbers beyond a batch."""

    def __init__(self, ranking: Ranking, sets: Batch) -> None:
        self._ranking = ranking
        self.size = len(sets)
        self.edges: list[Edges] = []
        self.irregular: list[Vector] = []
        self._met: dict[_Group, tuple[Batch, Vector]] = {}
        # What has been asked for, each with the vector that awaits the numbers of its goals.
        self._asked: dict[_Group, list[tuple[Batch, Vector]]] = defaultdict(list)
        top = _Group(sets.kind, sets.properties, TOP, frozenset())
        self._expand(top, sets, np.arange(len(sets)))
        depth = 0
        while self._asked:
            depth += 1
            for group in list(self._asked):
                batch, goals = self._number(group, self._asked.pop(group))
                beyond = batch.too_large() | (depth > MAX_DEPTH)
                self.irregular.append(goals[beyond])
                if not beyond.all():
                    self._expand(group, batch.only(~beyond), goals[~beyond])

    def _number(self, group: _Group, asked: list[tuple[Batch, Vector]]) -> tuple[Batch, Vector]:
        """Give numbers to what is asked for. Returns the goals that were not met before."""
        met, met_goals = self._met.get(group) or (asked[0][0][:0], np.empty(0, np.int64))
        together = Batch.joined([met, *(batch for batch, _ in asked)])
        labels, examples = distinct_rows(together.numbers, len(together))
        goals = np.full(len(examples), -1)
        goals[labels[: len(met)]] = met_goals
        fresh = np.flatnonzero(goals < 0)
        goals[fresh] = self.size + np.arange(len(fresh))
        self.size += len(fresh)
        start = len(met)
        for batch, awaiting in asked:
            awaiting[:] = goals[labels[start : start + len(batch)]]
            start += len(batch)
        distinct = together[examples]
        self._met[group] = distinct[:], goals
        return distinct[fresh] if len(met) else distinct, goals[fresh]

    def _expand(self, group: _Group, batch: Batch, goals: Vector) -> None:
        for move in moves(self._ranking.registry, batch, group.demand):
            if move.plugin in group.above:
                self.irregular.append(goals[move.chosen])
            elif self._ranking.allows(move.plugin, group.demand.top):
                self._record(group, move, goals[move.chosen])

    def _record(self, group: _Group, move: Move, owners: Vector) -> None:
        plugin, top = move.plugin, group.demand.top
        above = group.above | {plugin} if plugin.origin == "external" else group.above
        for relays, barred in ((False, False), (True, False), (False, True), (True, True)):
            these = move.defined & (move.relays == relays) & (move.barred == barred)
            if not np.any(these):
                continue
            these = np.broadcast_to(these, len(owners))
            parts = np.empty((len(move.needs), np.count_nonzero(these)), np.int64)
            for (needed, demand), awaiting in zip(move.needs, parts, strict=True):
                below = _Group(needed.kind, needed.properties, demand, above)
                self._asked[below].append((needed.only(these), awaiting))
            step = Step(plugin, move.case, group.kind, group.properties, relays, top)
            self.edges.append(Edges(step, barred, owners[these], parts))
