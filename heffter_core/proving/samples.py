"""Real specs in a case: where to look for a counterexample."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from contextlib import suppress

from heffter_core.checking.checker import DEFAULT_BOUND
from heffter_core.checking.claims import Claims
from heffter_core.foundation.errors import BadInput
from heffter_core.model.spec import PROPERTIES, Spec, fits
from heffter_core.proving.algebra.cases import Case
from heffter_core.proving.constructions import root_case
from heffter_core.registry.plugin import Plugin
from heffter_core.registry.registry import Registry

_MOST_POINTS = 4000
_MOST_CELLS = 5_000_000
# So many sets are taken from the case, and as many small ones from anywhere.
_SETS = 40
_CHECKED_SETS = 400


def points(case: Case) -> Iterator[dict[str, int]]:
    """Points of the case, by the sum of their variables."""
    names = case.names
    totals = itertools.count() if names else range(1)
    every = (values for total in totals for values in _with_sum(total, len(names)))
    for values in itertools.islice(every, _MOST_POINTS):
        if case.holds(point := dict(zip(names, values, strict=True))):
            yield point


def _with_sum(total: int, count: int) -> Iterator[tuple[int, ...]]:
    if count < 2:
        yield (total,) * count
        return
    for first in range(total + 1):
        yield from ((first, *rest) for rest in _with_sum(total - first, count - 1))


def spec_at(case: Case, point: dict[str, int], plugin: Plugin, kind: str) -> Spec | None:
    """The spec that the plugin claims there, if it claims one."""
    m, n, s, k, t, fold = (int(p.at(point)) for p in case.numbers.values())
    flagged = {name for name, answer in case.flags if answer and name in PROPERTIES}
    if math.gcd(s, k) != case.values["d"].at(point):
        return None
    with suppress(BadInput):
        bare = Spec(m, n, s, k, kind=kind, t=t, fold=fold)
        for properties in (plugin.promises(kind) | flagged, flagged, ()):
            if fits(spec := bare.having(properties)) and plugin.condition.holds(spec):
                return spec
    return None


def specs_in(case: Case, plugin: Plugin, kind: str) -> Iterator[Spec]:
    specs = (spec_at(case, point, plugin, kind) for point in points(case))
    return (spec for spec in specs if spec and spec.nk <= _MOST_CELLS)


def suspects(registry: Registry, plugin: Plugin, kind: str, case: Case) -> tuple[Spec, ...]:
    """The smallest sets of the case that failed, and the smallest that the plugin claims."""
    found: set[Spec] = set()
    for where in (case, root_case(plugin, kind)):
        found.update(itertools.islice(specs_in(where, plugin, kind), _SETS))
    if plugin.origin == "external":  # those that ship have passed `heffter check`
        found.update(Claims(registry, DEFAULT_BOUND).specs(plugin)[:_CHECKED_SETS])
    return tuple(sorted(found, key=lambda spec: (spec.nk, -len(spec.properties), str(spec))))
