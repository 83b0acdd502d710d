"""What a worker does after a proof has failed: try the real hook on real sets."""

from __future__ import annotations

from typing import NamedTuple

from heffter_core.foundation.errors import BadInput, PluginError
from heffter_core.model.spec import Spec, with_article
from heffter_core.planning.builder import build_chain
from heffter_core.planning.commands import build_command, command, flags
from heffter_core.planning.routes import RouteFinder, obstructions
from heffter_core.proving.results import REFUTED, Proof
from heffter_core.registry.hooks import Effort
from heffter_core.registry.registry import Registry

# No further set is built after so many cells.
_MOST_CELLS = 2_000_000


class Refutation(NamedTuple):
    # A plugin's name, or a theorem's statement.
    name: str
    suspects: tuple[Spec, ...]

    def __str__(self) -> str:
        return f"{self.name}, on small sets"

    def __call__(self, registry: Registry) -> Proof | None:
        cells = 0
        for spec in self.suspects:
            if proof := self._at(registry, spec):
                return proof
            if (cells := cells + spec.nk) > _MOST_CELLS:
                break
        return None

    def _at(self, registry: Registry, spec: Spec) -> Proof | None:
        plugin = registry.plugins.get(self.name)
        sizes = [str(size) for size in (spec.m, spec.n, spec.s, spec.k)]
        if plugin and plugin.sort == "construction":
            chain = RouteFinder(registry).starting_with(plugin, spec)
            if chain is None:
                return None
            try:
                build_chain(registry, chain, Effort())
            except BadInput:  # there is not enough memory
                return None
            except PluginError as error:
                if error.plugin != self.name:
                    return None
                if not (reason := _exclusion(registry, chain.spec)):
                    shown = build_command(registry, spec, [self.name])
                    return Proof(self.name, REFUTED, str(error), chain.spec, shown)
                shown = command(registry, "plan", *sizes, *flags(chain.spec, ()))
                return Proof(self.name, REFUTED, f"{error}\n{reason}", chain.spec, shown)
        elif reason := _exclusion(registry, spec):
            shown = command(registry, "plan", *sizes, *flags(spec, ()))
            return Proof(self.name, REFUTED, reason, spec, shown)
        return None


def _exclusion(registry: Registry, spec: Spec) -> str:
    """Only an obstruction that ships is believed."""
    for obstruction in obstructions(registry, spec):
        if obstruction.origin != "external":
            return (
                f"It claims {with_article(spec)}, which cannot exist. {obstruction.paragraphs[0]}"
            )
    return ""
