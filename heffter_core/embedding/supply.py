"""The arrays to work on: first the one that `build` gives, and then others for the same spec."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from heffter_core.foundation.errors import BadInput, Undecided
from heffter_core.model.arrays import Array
from heffter_core.model.chain import CHECKED, Chain
from heffter_core.planning.builder import build_plan
from heffter_core.planning.planner import Plan, Planner
from heffter_core.registry.hooks import Effort
from heffter_core.verifier.identification import judge

_SEARCHED_ARRAYS = 30


def arrays(planner: Planner, plan: Plan, effort: Effort, max_cells: int) -> Iterator[Array]:
    """By the plan's chain, by its other chains, and from the search, as far as it is allowed."""
    registry = planner.registry
    yield build_plan(registry, plan, effort, max_cells)
    others = [attrs.evolve(plan, chain=chain) for chain in plan.alternatives]
    if plan.status == "search":
        others += [plan] * _SEARCHED_ARRAYS
    elif planner.search and planner.via is None:
        searchers = frozenset(name for name, plugin in registry.plugins.items() if plugin.searches)
        others += [Planner(registry, searchers).plan(plan.spec)] * _SEARCHED_ARRAYS
    for number, other in enumerate(others, 1):
        # The first clock still runs: its tick is the progress report of the second.
        reseeded = Effort(effort.seed + number, effort.time_limit, effort.tick)
        try:
            array = build_plan(registry, other, reseeded, max_cells)
        except (Undecided, BadInput):
            effort.tick("no other array")  # raises again if it was the time that ran out
            return
        yield array


def derived(array: Array, original: Array, name: str, how: str) -> Array:
    """A changed array, verified, with one more step on its chain that claims only what is true."""
    assert original.spec and original.chain, "only built arrays are ever changed"
    verdict = judge(array, original.spec)
    if not verdict.valid or not verdict.spec:
        raise RuntimeError(f"{name} spoilt the array: {verdict!r}")
    step = Chain(name, how, "extended", "", verdict.spec, (original.chain,), step_evidence=CHECKED)
    return attrs.evolve(array, spec=original.spec, chain=step)
