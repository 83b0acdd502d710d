"""The ways in which a built array may be changed. Each is verified, and noted in its chain."""

from __future__ import annotations

from contextlib import suppress

import attrs

from heffter_core.embedding.connecting import connected
from heffter_core.embedding.permuting import permuted, repeated_sums
from heffter_core.embedding.searching import Search, Stuck
from heffter_core.embedding.simple import unordered
from heffter_core.embedding.trading import traded
from heffter_core.model.arrays import Array
from heffter_core.model.chain import CHECKED, Chain
from heffter_core.model.spec import Spec
from heffter_core.verifier.identification import judge
from heffter_core.verifier.simplicity import simplicity_fault

_SOURCES = {
    "connected": "cells exchanged by a search, to connect the skeleton",
    "permuted": "lines permuted by a search",
    "traded": "cells traded between lines by a search",
}


def with_connected_skeleton(array: Array, spec: Spec, search: Search) -> Array:
    """If it can, it also keeps the properties that the array has without being asked."""
    if array.chain and array.chain.spec != spec:
        with suppress(Stuck):
            return _step("connected", connected(array, array.chain.spec, search), array, spec)
    return _step("connected", connected(array, spec, search), array, spec)


def with_easy_lines(array: Array, spec: Spec, search: Search, missed: str) -> Array:
    """For λ > 1 a line may repeat its entries so that it has few simple orders, or none."""
    return _step(
        "traded", traded(array, spec, search, unordered(spec, search), missed), array, spec
    )


def globally_simple(array: Array, spec: Spec, search: Search) -> Array:
    if not simplicity_fault(array, spec):
        return array
    # A permutation would scatter the diagonals, unless they are all filled.
    if not spec.diagonal or spec.k == spec.n:
        array = _step("permuted", permuted(array, spec, search), array, spec)
        if not simplicity_fault(array, spec):
            return array
    changed = traded(array, spec, search, repeated_sums(spec.v), "no globally simple arrangement")
    array = _step("traded", changed, array, spec)
    if fault := simplicity_fault(array, spec):
        raise RuntimeError(f"The search returned a wrong answer. {fault.message}")
    return array


def _step(name: str, changed: Array, original: Array, spec: Spec) -> Array:
    """The step claims the properties that the verifier finds, and no others."""
    verdict = judge(changed, spec)
    if not verdict.valid or not verdict.spec:
        raise RuntimeError(f"The search returned a wrong answer: {verdict!r}")
    earlier = (original.chain,) if original.chain else ()
    step = Chain(name, _SOURCES[name], "extended", "", verdict.spec, earlier, step_evidence=CHECKED)
    return attrs.evolve(changed, spec=spec, chain=step)
