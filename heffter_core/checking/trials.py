"""What a worker does for `check`: build one set through one plugin, and verify it."""

from __future__ import annotations

from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from heffter_core.foundation.errors import BadInput, PluginError, Undecided
from heffter_core.model.chain import Chain
from heffter_core.model.spec import Spec
from heffter_core.planning.builder import build_chain
from heffter_core.planning.routes import RouteFinder, obstructions
from heffter_core.registry.hooks import Effort
from heffter_core.registry.registry import Registry
from heffter_core.running.runner import Failure

_SEARCH_SECONDS = 1.0


class Passed(Enum):
    VERIFIED = auto()
    # The same chain has served the same set with fewer properties.
    REPEATED = auto()
    SEARCH_GAVE_UP = auto()


@lru_cache(maxsize=16)
def chain_through(registry: Registry, name: str, spec: Spec) -> Chain | None:
    if name not in registry.plugins:
        raise BadInput("\n".join([f"A worker could not load {name}.", *registry.problems]))
    plugin = registry.plugins[name]
    return RouteFinder(registry, search=plugin.searches).starting_with(plugin, spec)


class Build(NamedTuple):
    chain: Chain

    def __call__(self, registry: Registry) -> Passed | Failure:
        try:
            build_chain(registry, self.chain, Effort(time_limit=_SEARCH_SECONDS))
        except PluginError as error:
            return Failure(str(error), error.plugin)
        except Undecided:
            return Passed.SEARCH_GAVE_UP
        return Passed.VERIFIED

    def __str__(self) -> str:
        return f"{self.chain.spec.name_for_people}, by {self.chain.plugin}"


class Trial(NamedTuple):
    # The place among the plugin's claims, and the earlier claims of the same set.
    place: int
    earlier: tuple[Spec, ...]
    plugin: str
    spec: Spec

    def __call__(self, registry: Registry) -> Passed | Failure:
        chain = chain_through(registry, self.plugin, self.spec)
        if chain is None or obstructions(registry, chain.spec):
            return Failure("It has no chain, or an obstruction applies.")
        if any(chain == chain_through(registry, self.plugin, spec) for spec in self.earlier):
            return Passed.REPEATED
        return Build(chain)(registry)

    def __str__(self) -> str:
        return f"{self.spec.name_for_people}, by {self.plugin}"
