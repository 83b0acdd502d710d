"""`heffter check`: is what a plugin says true, for every set within a bound?"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

import attrs
import numpy as np

from heffter_core.auditing import universe
from heffter_core.auditing.batches import Batch, check_bound
from heffter_core.auditing.classes import classify
from heffter_core.foundation.errors import BadInput, PluginError, Undecided
from heffter_core.foundation.vectors import Mask
from heffter_core.model.chain import Chain
from heffter_core.model.spec import PROPERTIES, Spec, with_article
from heffter_core.planning.builder import build_chain
from heffter_core.planning.commands import build_command, command
from heffter_core.planning.planner import Decision, Planner
from heffter_core.planning.routes import Goal, RouteFinder, obstructions
from heffter_core.registry.hooks import Effort
from heffter_core.registry.plugin import Plugin
from heffter_core.registry.registry import Registry

DEFAULT_BOUND = 20
MAX_BOUND = 200
_SEARCH_SECONDS = 1.0


@attrs.define
class Report:
    plugin: Plugin
    # The sets that a construction claims or an obstruction excludes, and the arrays verified.
    claimed: int = 0
    built: int = 0
    # The sets that would be undecided without the plugin.
    gain: int = 0
    warning: str = ""
    failure: str = ""
    counterexample: Spec | None = None
    command: str = ""


def chosen_plugins(registry: Registry, names: Iterable[str]) -> list[Plugin]:
    named = registry.named(names)
    if names and not any(plugin.name in registry.plugins for plugin in named):
        raise BadInput(f"No plugin to check: none that is enabled goes by {', '.join(names)}.")
    if names:
        return [plugin for plugin in named if plugin.name in registry.plugins]
    return [plugin for plugin in registry.plugins.values() if not plugin.searches]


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


class Checker:
    def __init__(self, registry: Registry, bound: int) -> None:
        check_bound(bound, MAX_BOUND)
        self.registry, self.bound = registry, bound
        self._known: dict[object, list[_Classes]] = {}

    def check(self, plugin: Plugin) -> Report:
        report = Report(plugin)
        if plugin.sort == "obstruction":
            self._check_obstruction(report)
        else:
            self._check_claims(report)
        if report.failure:
            rerun = command(self.registry, "check", plugin.name, "--max", str(self.bound))
            report.command = report.command or rerun
            return report
        report.gain = self._gain(plugin)
        # The shipped obstructions about shape hold only outside the admissible sets.
        if not report.claimed and (plugin.sort != "obstruction" or plugin.origin == "external"):
            report.warning = (
                f"claims nothing with m, n ≤ {self.bound}. Raise --max, or look at its "
                "condition and at what it needs."
            )
        return report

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

    def _chain(self, plugin: Plugin, spec: Spec) -> Chain | None:
        return RouteFinder(self.registry, search=plugin.searches).starting_with(plugin, spec)

    def _claims(self, plugin: Plugin) -> list[Spec]:
        claims = []
        for classes in self._variants(plugin):
            batch = classes.batch
            claimed = batch.where(plugin.condition)
            if plugin.searches:  # it claims nothing until it succeeds
                claimed &= classes.where(lambda spec: not obstructions(self.registry, spec))
            elif plugin.sort != "statement" or batch.properties != plugin.promises(batch.kind):
                claimed &= classes.where(lambda spec: self._chain(plugin, spec))
            claims += [batch.spec(index) for index in np.flatnonzero(claimed).tolist()]
        if plugin.searches:  # most other groups would only use up the time limit
            claims = [spec for spec in claims if (spec.t, spec.fold, spec.properties) == _PLAIN]
        return sorted(claims, key=_size)

    def _check_claims(self, report: Report) -> None:
        plugin, done = report.plugin, set()
        claims = self._claims(plugin)
        report.claimed = len({_identity(spec) for spec in claims})
        for spec in claims:
            chain = self._chain(plugin, spec)
            if chain in done:
                continue
            done.add(chain)
            claimed = chain.spec if chain else spec
            if against := obstructions(self.registry, claimed):
                report.failure = self._contradiction(plugin, against[0], claimed, chain)
            elif chain is None:
                report.failure = (
                    f"It claims {with_article(spec)}, but nothing that it names supplies one "
                    f"({', '.join(sorted(plugin.suppliers))})."
                )
            elif problem := self._try(chain, report):
                report.failure = problem
                report.command = build_command(self.registry, claimed, [plugin.name])
            if report.failure:
                report.counterexample = claimed
                return

    def _try(self, chain: Chain, report: Report) -> str:
        """What goes wrong in building a chain, if anything."""
        try:
            build_chain(self.registry, chain, Effort(time_limit=_SEARCH_SECONDS))
            report.built += 1
        except PluginError as error:
            return str(error)
        except Undecided:
            report.claimed -= 1
        return ""

    def _contradiction(
        self, plugin: Plugin, obstruction: Plugin, spec: Spec, chain: Chain | None
    ) -> str:
        if chain and not self._try(chain, Report(plugin)):
            return (
                f"The obstruction {obstruction.name} is wrong: it excludes {with_article(spec)}, "
                f"but {plugin.name} builds one, which has been verified."
            )
        return (
            f"{plugin.name} claims {with_article(spec)}, which the obstruction "
            f"{obstruction.name} contradicts. {obstruction.paragraphs[0]}"
        )

    def _check_obstruction(self, report: Report) -> None:
        plugin, excluded, contradicted = report.plugin, set(), []

        def routes(spec: Spec) -> list[Chain]:
            if not plugin.condition.holds(spec):
                return []
            return [route.chain for route in RouteFinder(self.registry).routes(Goal(spec))]

        for classes in self._variants(plugin):
            excluded |= _identities(classes.batch[classes.batch.where(plugin.condition)])
            if (wrong := classes.where(routes)).any():
                contradicted.append(classes.batch[wrong].smallest())
        report.claimed = len(excluded)
        if contradicted:
            report.counterexample = spec = min(contradicted, key=_size)
            chain = routes(spec)[0]
            builder = self.registry.plugins[chain.plugin]
            report.failure = self._contradiction(builder, plugin, spec, chain)

    def _gain(self, plugin: Plugin) -> int:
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


def _identity(spec: Spec) -> tuple[object, ...]:
    return spec.kind, spec.m, spec.n, spec.s, spec.k, spec.t, spec.fold


def _identities(batch: Batch) -> set[tuple[object, ...]]:
    columns = (np.broadcast_to(number, len(batch)).tolist() for number in batch.numbers)
    return {(batch.kind, *numbers) for numbers in zip(*columns, strict=True)}
