"""Sorting sets into classes that the planner cannot tell apart.

The planner learns about a set only through the truth of predicates, on the set and on the
ingredients that plugins need for it. This module evaluates all of those for a whole batch
at once. The real planner is then asked about one set of each class, so that an audit is
fast and yet has no rules of its own.
"""

from __future__ import annotations

import numpy as np

from heffter_core.auditing.batches import Batch
from heffter_core.foundation.vectors import Mask, Vector
from heffter_core.model.spec import fits
from heffter_core.planning.routes import may_supply
from heffter_core.registry.plugin import Plugin
from heffter_core.registry.registry import Registry


class Partition:
    """Labels for the members of a set, refined one subset at a time."""

    def __init__(self, size: int) -> None:
        self._labels = np.zeros(size, np.int64)
        self._count, self._tidy_at = 1, 1024

    def separate(self, members: Vector | Mask) -> None:
        """Give these members labels that no others have, keeping their differences."""
        self._relabel(members, first=self._count)
        if self._count > self._tidy_at:
            self._relabel(slice(None), first=0)
            self._tidy_at = 4 * self._count + 1024

    def isolate(self, members: Vector) -> None:
        self._labels[members] = self._count + np.arange(len(members))
        self._count += len(members)

    def _relabel(self, members: Vector | Mask | slice, first: int) -> None:
        old = self._labels[members]
        present = np.zeros(self._count, np.int64)
        present[old] = 1
        new = np.cumsum(present)
        self._labels[members] = new[old] + (first - 1)
        self._count = first + int(new[-1])

    def classes(self) -> tuple[Vector, Vector]:
        """The class of each member, counted from 0, and one member of each class."""
        self._relabel(slice(None), first=0)
        examples = np.empty(self._count, np.int64)
        examples[self._labels] = np.arange(len(self._labels))
        return self._labels, examples


def classify(registry: Registry, batch: Batch) -> tuple[Vector, Vector]:
    """The class of each set of a batch, and the index of one set in each class."""
    walk = _Walk(registry, len(batch))
    walk.visit(batch, np.arange(len(batch)), None, ())
    return walk.partition.classes()


class _Walk:
    def __init__(self, registry: Registry, size: int) -> None:
        self.registry = registry
        self.partition = Partition(size)

    def note(self, members: Vector, mask: Mask) -> bool:
        """Record a test that the planner makes. Returns whether any set passes it."""
        passed = int(np.count_nonzero(mask))
        if 0 < passed < len(members):
            self.partition.separate(members[mask])
        return passed > 0

    def note_obstructions(self, batch: Batch, members: Vector) -> None:
        for plugin in self.registry.concerning(batch.kind, batch.properties):
            if plugin.sort == "obstruction":
                self.note(members, batch.where(plugin.condition))

    def visit(
        self,
        batch: Batch,
        members: Vector,
        suppliers: frozenset[str] | None,
        path: tuple[Plugin, ...],
    ) -> None:
        """`batch` holds what the last plugin of `path` needs for the sets `members`."""
        fitting = fits(batch)
        self.note(members, fitting)
        just_transposed = bool(path) and path[-1].transposes
        self.note_obstructions(batch, members)
        for plugin in self.registry.concerning(batch.kind, batch.properties):
            if may_supply(plugin, suppliers, just_transposed):
                if plugin.origin == "external":
                    promised = batch.properties | plugin.promises(batch.kind)
                    self.note_obstructions(Batch(batch.kind, promised, batch.numbers), members)
                applies = fitting & batch.where(plugin.condition)
                if plugin.transposes:
                    applies &= batch.m != batch.n
                if not self.note(members, applies) or not plugin.ingredients:
                    continue
                if path.count(plugin) > 1 and not plugin.transposes:
                    # An induction or a loop: how it ends differs from set to set.
                    self.partition.isolate(members[applies])
                else:
                    self.descend(batch[applies], members[applies], suppliers, (*path, plugin))

    def descend(
        self,
        batch: Batch,
        members: Vector,
        suppliers: frozenset[str] | None,
        path: tuple[Plugin, ...],
    ) -> None:
        plugin = path[-1]
        kept = plugin.passed_on(batch.kind, batch.properties)
        left = np.ones(len(batch), bool)
        for case in plugin.cases:
            chosen = left & batch.where(case.when)
            left &= ~chosen
            if not self.note(members, chosen):
                continue
            wanting, owners = (batch, members) if chosen.all() else (batch[chosen], members[chosen])
            for ingredient in case.ingredients:
                needed, defined, large = wanting.needs(ingredient, kept)
                self.partition.isolate(owners[large])
                if self.note(owners, defined):
                    if plugin.may_idle and not plugin.transposes:
                        self.note(owners[defined], needed.has_sizes_of(wanting[defined]))
                    named = suppliers if plugin.transposes else ingredient.suppliers
                    self.visit(needed, owners[defined], named, path)
