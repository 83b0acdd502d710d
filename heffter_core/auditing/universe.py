"""Every set that a plugin could speak about within a bound, with each t and λ."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import cache

import numpy as np

from heffter_core.auditing.batches import Batch, admissible
from heffter_core.foundation.vectors import Vector
from heffter_core.model.kinds import KINDS
from heffter_core.model.spec import PROPERTIES
from heffter_core.registry.notation import closed
from heffter_core.registry.plugin import Plugin
from heffter_core.verifier.identification import groups


def property_sets(kind: str, always: frozenset[str], maybe: frozenset[str]) -> list[frozenset[str]]:
    """All that `always` and some of `maybe` can add up to, the fewest first."""
    optional = [name for name in PROPERTIES if name in maybe]
    subsets = (itertools.combinations(optional, size) for size in range(len(optional) + 1))
    found = (closed(kind, always.union(some)) for some in itertools.chain.from_iterable(subsets))
    return list(dict.fromkeys(found))


def kinds(plugin: Plugin) -> list[str]:
    return [kind for kind in KINDS if kind in plugin.gives.kinds]


def scope(plugin: Plugin, kind: str) -> tuple[int, bool, bool]:
    """The shortest line to try, and whether to vary t and λ."""
    vary_t, vary_fold = (
        KINDS[kind].has_group and fixed not in plugin.gives.clauses for fixed in ("t=1", "λ=1")
    )
    return 2 if plugin.shortest_line < 3 else 3, vary_t, vary_fold


def universe(
    kind: str, properties: frozenset[str], bound: int, shortest: int, vary_t: bool, vary_fold: bool
) -> Batch:
    batch = Batch(kind, properties, _numbers(bound, shortest, vary_t, vary_fold))
    return batch[batch.m == batch.n] if batch.diagonal else batch


def claimable(plugin: Plugin, bound: int) -> Iterator[Batch]:
    """For each kind, the sets that pass the plugin's condition, with the properties it names."""
    for kind in kinds(plugin):
        batch = universe(kind, plugin.promises(kind), bound, *scope(plugin, kind))
        yield batch[batch.where(plugin.condition)]


@cache
def _numbers(bound: int, shortest: int, vary_t: bool, vary_fold: bool) -> list[Vector | int]:
    sizes = admissible(bound, shortest)
    if not vary_t and not vary_fold:
        return [*sizes, 1, 1]
    cells = (sizes[1] * sizes[3]).tolist()
    choices = {
        nk: np.array(
            [
                (t, fold)
                for _, fold, t in groups(nk)
                if (vary_t or t == 1) and (vary_fold or fold == 1)
            ]
        )
        for nk in set(cells)
    }
    counts = [len(choices[nk]) for nk in cells]
    t, fold = np.concatenate([choices[nk] for nk in cells]).T.copy()
    return [*(np.repeat(size, counts) for size in sizes), t, fold]
