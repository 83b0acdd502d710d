"""The sets within a bound that a plugin speaks about. None of its code is run to find them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from heffter_core.auditing import universe
from heffter_core.auditing.batches import Batch
from heffter_core.auditing.classes import classify
from heffter_core.checking.trials import chain_through
from heffter_core.foundation.vectors import Mask
from heffter_core.model.chain import Chain
from heffter_core.model.spec import PROPERTIES, Spec
from heffter_core.planning.planner import Decision, Planner
from heffter_core.planning.routes import Goal, RouteFinder, obstructions
from heffter_core.registry.plugin import Plugin
from heffter_core.registry.registry import Registry


class _Classes:
    """A batch whose sets are asked about one class at a time."""

    def __init__(self, registry: Registry, batch: Batch) -> None:
        self.registry, self.batch = registry, batch
        self.labels, examples = classify(registry, batch)
        self.examples = [batch.spec(index) for index in examples.tolist()]

    def where(self, test: Callable[[Spec], object]) -> Mask:
        return np.array([bool(test(spec)) for spec in self.examples], bool)[self.labels]

    @cached_property
    def decisions(self) -> dict[Spec, Decision]:
        planner = Planner(self.registry, search=False)
        return {spec: planner.decide(spec) for spec in self.examples}


class Claims:
    def __init__(self, registry: Registry, bound: int) -> None:
        self.registry, self.bound = registry, bound
        self._known: dict[object, list[_Classes]] = {}

    def _classes(self, plugin: Plugin, kind: str, properties: frozenset[str]) -> list[_Classes]:
        key = (kind, properties, self.bound, *universe.scope(plugin, kind))
        if key not in self._known:
            parts = universe.universe(*key).parts()
            self._known[key] = [_Classes(self.registry, batch) for _, batch in parts]
        return self._known[key]

    def _variants(self, plugin: Plugin, fewer: bool = False) -> Iterator[_Classes]:
        """The sets with each combination of properties that the plugin answers for."""
        maybe = frozenset(PROPERTIES) if plugin.sort == "obstruction" else plugin.keeps
        for kind in universe.kinds(plugin):
            always = plugin.promises(kind)
            if fewer and plugin.sort != "obstruction":
                always, maybe = frozenset(), maybe | always
            for properties in universe.property_sets(kind, always, maybe):
                yield from self._classes(plugin, kind, properties)

    def specs(self, plugin: Plugin) -> list[Spec]:
        """What a construction or a statement claims, smallest first."""
        claims = []
        for classes in self._variants(plugin):
            batch = classes.batch
            claimed = batch.where(plugin.condition)
            if plugin.searches:  # it claims nothing until it succeeds
                claimed &= classes.where(lambda spec: not obstructions(self.registry, spec))
            elif plugin.sort != "statement" or batch.properties != plugin.promises(batch.kind):
                claimed &= classes.where(
                    lambda spec: chain_through(self.registry, plugin.name, spec)
                )
            claims += [batch.spec(index) for index in np.flatnonzero(claimed).tolist()]
        if plugin.searches:  # most other groups would only use up the time limit
            claims = [spec for spec in claims if (spec.t, spec.fold, spec.properties) == _PLAIN]
        return sorted(claims, key=_size)

    def excluded(self, plugin: Plugin) -> tuple[int, tuple[Spec, Chain] | None]:
        """How many sets an obstruction excludes, and the smallest that has a chain even so."""
        excluded, contradicted = set(), []

        def routes(spec: Spec) -> list[Chain]:
            if not plugin.condition.holds(spec):
                return []
            return [route.chain for route in RouteFinder(self.registry).routes(Goal(spec))]

        for classes in self._variants(plugin):
            excluded |= _identities(classes.batch[classes.batch.where(plugin.condition)])
            if (wrong := classes.where(routes)).any():
                contradicted.append(classes.batch[wrong].smallest())
        spec = min(contradicted, key=_size, default=None)
        return len(excluded), (spec, routes(spec)[0]) if spec else None

    def gain(self, plugin: Plugin) -> int:
        """Sets of the plugin's own kinds that, with some properties, only it decides."""
        gained: set[tuple[object, ...]] = set()
        for classes in self._variants(plugin, fewer=True):

            def depends(spec: Spec, classes: _Classes = classes) -> bool:
                if plugin.sort == "obstruction":
                    return obstructions(self.registry, spec) == [plugin]
                return plugin.name in classes.decisions[spec].essential

            gained |= _identities(classes.batch[classes.where(depends)])
        return len(gained)


_PLAIN = (1, 1, frozenset[str]())


def _size(spec: Spec) -> tuple[int, ...]:
    return spec.nk, max(spec.m, spec.n), spec.m, spec.n, spec.fold, spec.t, len(spec.properties)


def identity(spec: Spec) -> tuple[object, ...]:
    return spec.kind, spec.m, spec.n, spec.s, spec.k, spec.t, spec.fold


def _identities(batch: Batch) -> set[tuple[object, ...]]:
    columns = (np.broadcast_to(number, len(batch)).tolist() for number in batch.numbers)
    return {(batch.kind, *numbers) for numbers in zip(*columns, strict=True)}
