"""The backward search from a spec to every chain that gives it. Nothing is built."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import NamedTuple

from heffter_core.model.chain import Chain
from heffter_core.model.spec import Spec, fits
from heffter_core.registry.evidence import evidence_of
from heffter_core.registry.notation import closed
from heffter_core.registry.plugin import Plugin
from heffter_core.registry.registry import Registry

# An induction that never reaches its base is cut off at this depth, or after so many goals.
MAX_DEPTH = 120
MAX_GOALS = 2_000

NO_SEARCH, SEARCHES_ARRAY, SEARCHES_INGREDIENT = range(3)


class Goal(NamedTuple):
    spec: Spec
    # The plugins that may supply it; None for any.
    suppliers: frozenset[str] | None = None
    just_transposed: bool = False


class Route(NamedTuple):
    """The best of the chains that look alike from above, and what all of them use."""

    chain: Chain
    search: int
    edition: int
    tier: int
    # The place of each step in the registry's order. Idle steps are left out: transposes, and
    # the reduction of a square to itself.
    order: tuple[int, ...]
    idle_steps: int
    passes_via: bool
    # The plugins in at least one of the chains, and those in every one.
    used: frozenset[str]
    essential: frozenset[str]

    def rank(self) -> tuple[object, ...]:
        modular = not self.chain.spec.integer
        # A searched ingredient is best as near the top as it can be: small squares resist.
        length = len(self.order) if self.search or self.edition else 0
        return self.search, self.edition, modular, self.tier, length, self.order, self.idle_steps


def may_supply(plugin: Plugin, suppliers: frozenset[str] | None, just_transposed: bool) -> bool:
    named = suppliers is None or plugin.name in suppliers
    return named and plugin.sort != "obstruction" and not (plugin.transposes and just_transposed)


def obstructions(registry: Registry, spec: Spec) -> list[Plugin]:
    return [
        plugin
        for plugin in registry.concerning(spec.kind, spec.properties)
        if plugin.sort == "obstruction" and plugin.condition.holds(spec)
    ]


def is_excluded(registry: Registry, spec: Spec) -> bool:
    """Whether an obstruction that ships applies. A user's may be wrong, and blocks nothing."""
    return any(plugin.origin != "external" for plugin in obstructions(registry, spec))


def only_relays(step: Chain) -> bool:
    """A statement, a transpose, or the reduction of a square to itself."""

    def numbers(p: Spec) -> object:
        return p.kind, {(p.m, p.s), (p.n, p.k)}, p.t, p.fold

    return [numbers(part.spec) for part in step.ingredients] == [numbers(step.spec)]


def ingredient_goals(plugin: Plugin, goal: Goal) -> list[Goal] | None:
    """What a plugin needs for a goal, or None if some ingredient is not defined."""
    spec = goal.spec
    case = next((case for case in plugin.cases if case.when.holds(spec)), None)
    if case is None:
        return None
    kept = plugin.passed_on(spec.kind, spec.properties)
    goals = []
    for ingredient in case.ingredients:
        needed = ingredient.spec(spec, kept)
        if needed is None:
            return None
        # Transposing passes on the limits of the statement that allowed it.
        suppliers = goal.suppliers if plugin.transposes else ingredient.suppliers
        goals.append(Goal(needed, suppliers, plugin.transposes))
    return goals


class RouteFinder:
    """One search, with its own memory."""

    def __init__(
        self, registry: Registry, via: frozenset[str] | None = None, search: bool = False
    ) -> None:
        self._registry = registry
        self._place = {name: place for place, name in enumerate(registry.plugins)}
        self._via = via
        self._search = search
        self._known: dict[Goal, list[Route]] = {}
        self._open: dict[Goal, Plugin] = {}
        self._goals = 0
        self._cuts = 0

    def routes(self, goal: Goal) -> list[Route]:
        """The routes to the array asked for, best first. Its obstructions are the caller's."""
        routes = [route for route in self._expand(goal) if route.passes_via or self._via is None]
        return _best_of_each(routes, by_first_step=True)

    def starting_with(self, plugin: Plugin, spec: Spec) -> Chain | None:
        """The best chain whose first step is this plugin, whatever the obstructions say."""
        goal = Goal(spec)
        applies = fits(spec) and plugin.condition.holds(spec)
        routes = self._through(plugin, goal) if applies else []
        return min(routes, key=Route.rank).chain if routes else None

    def supply(self, goal: Goal) -> list[Route]:
        """The routes to an ingredient."""
        if goal in self._known:
            return self._known[goal]
        if goal in self._open:
            self._cuts += 1
            return []
        cuts = self._cuts
        excluded = is_excluded(self._registry, goal.spec)
        routes = [] if excluded else _best_of_each(self._expand(goal), by_first_step=False)
        # What a guard cut short holds for this path alone, so it is not remembered.
        if cuts == self._cuts:
            self._known[goal] = routes
        return routes

    def _expand(self, goal: Goal) -> list[Route]:
        spec = goal.spec
        if not fits(spec):
            return []
        self._goals += 1
        routes: list[Route] = []
        for plugin in self._registry.concerning(spec.kind, spec.properties):
            if (
                may_supply(plugin, goal.suppliers, goal.just_transposed)
                and plugin.condition.holds(spec)
                and self._is_allowed(plugin, spec)
            ):
                routes += self._through(plugin, goal)
        return routes

    def _is_allowed(self, plugin: Plugin, spec: Spec) -> bool:
        if plugin.searches:
            return self._search and (self._via is not None or not self._open)
        if plugin.transposes:
            return spec.m != spec.n
        if plugin.origin == "external" and is_excluded(
            self._registry, spec.having(plugin.promises(spec.kind))
        ):
            return False
        exhausted = len(self._open) > MAX_DEPTH or self._goals > MAX_GOALS
        if exhausted and plugin in self._open.values():
            self._cuts += 1
            return False
        return True

    def _through(self, plugin: Plugin, goal: Goal) -> list[Route]:
        goals = ingredient_goals(plugin, goal)
        if goals is None:
            return []
        self._open[goal] = plugin
        choices = itertools.product(*map(self.supply, goals))
        routes = [self._join(plugin, goal.spec, parts) for parts in choices]
        del self._open[goal]
        return routes

    def _join(self, plugin: Plugin, spec: Spec, parts: tuple[Route, ...]) -> Route:
        ingredients = tuple(part.chain for part in parts)
        inherited = plugin.keeps if parts else frozenset()
        for ingredient in ingredients:
            inherited &= ingredient.spec.properties
        chain = Chain(
            plugin.name,
            plugin.source,
            plugin.origin,
            plugin.when.text,
            spec.having(closed(spec.kind, plugin.gives.properties | inherited)),
            ingredients,
            ", ".join(plugin.when.facts(spec)),
            self._registry.bibliography(plugin),
            evidence_of(plugin),
        )
        at_top = len(self._open) == 1
        search = SEARCHES_INGREDIENT if any(part.search for part in parts) else NO_SEARCH
        # `--via search` asks for a search of the array itself, not of an ingredient.
        named = plugin.name in (self._via or ()) and (at_top or not plugin.searches)
        idle = plugin.transposes or (plugin.may_idle and only_relays(chain))
        own = () if idle else (self._place[plugin.name],)
        return Route(
            chain,
            search or (SEARCHES_ARRAY if plugin.searches else NO_SEARCH),
            max([self._registry.editions[plugin.name], *(part.edition for part in parts)]),
            max([self._registry.tier(plugin), *(part.tier for part in parts)]),
            own + tuple(place for part in parts for place in part.order),
            idle + sum(part.idle_steps for part in parts),
            named or any(part.passes_via for part in parts),
            frozenset([plugin.name]).union(*(part.used for part in parts)),
            frozenset([plugin.name]).union(*(part.essential for part in parts)),
        )


def _best_of_each(routes: Iterable[Route], by_first_step: bool) -> list[Route]:
    """Of routes that no step above can tell apart keep the best, so the lists stay short."""
    best: dict[object, Route] = {}
    for route in sorted(routes, key=Route.rank):
        first = route.order[:1] if by_first_step else ()
        standing = (route.search, route.edition, route.tier)
        key = (first, standing, route.passes_via, route.chain.spec.properties)
        kept = best.setdefault(key, route)
        best[key] = kept._replace(
            used=kept.used | route.used, essential=kept.essential & route.essential
        )
    return list(best.values())
