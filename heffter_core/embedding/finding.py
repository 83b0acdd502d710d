"""From an array or a spec to a verified answer: obstacles first, then searches, then the check."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, TypeVar

import numpy as np

from heffter_core.embedding import obstacles, supply
from heffter_core.embedding.certificate import Certificate, Decomposition, Surface
from heffter_core.embedding.compatible import compatible_orders
from heffter_core.embedding.connecting import components, connected
from heffter_core.embedding.permuting import permuted, repeated_sums
from heffter_core.embedding.searching import Search, Stuck, sides
from heffter_core.embedding.simple import NoSimpleOrder, simple_orders, unordered
from heffter_core.embedding.trading import Faults, traded
from heffter_core.embedding.validation import objection
from heffter_core.foundation.errors import BadInput, Undecided
from heffter_core.foundation.vectors import Vector, remainders
from heffter_core.model.arrays import Array
from heffter_core.model.spec import Spec, adjectives, with_article
from heffter_core.planning.planner import Plan, Planner
from heffter_core.registry.hooks import Effort
from heffter_core.verifier.simplicity import simplicity_fault
from heffter_core.verifier.verdict import Verdict

Answer = TypeVar("Answer")


class Goal(NamedTuple):
    """What is wanted besides the two decompositions."""

    surface: bool
    globally_simple: bool


def for_array(verdict: Verdict, goal: Goal, effort: Effort, source: str = "") -> Certificate:
    """For a user's array, which is never changed. `source` is its file, as a shell wants it."""
    array, spec, (surface, globally_simple) = verdict.array, verdict.spec, goal
    if not verdict.valid or not spec:
        faults = [fault.message for fault in verdict.faults[:3]]
        advice = f"{'`heffter verify`' if source else '`verify`'} says more."
        raise BadInput(" ".join([str(verdict), *faults, advice]))
    obstacles.require_group(spec, verdict.also)
    if globally_simple and (fault := simplicity_fault(array, spec)):
        raise BadInput(f"The array is not globally simple, and is never changed. {fault.message}")
    obstacles.refuse_parameters(spec, surface, source)
    if surface:
        obstacles.refuse_skeleton(array, spec, source)
    try:
        return _certified(array, spec, Search(effort), surface)
    except Stuck as missed:
        raise _gave_up(missed, "in this array") from None


def for_spec(
    planner: Planner, spec: Spec, goal: Goal, effort: Effort, max_cells: int
) -> Certificate:
    """For the array that `build` gives, or if that will not do, for another with the same spec."""
    obstacles.require_group(spec)
    plan, (surface, globally_simple) = planner.plan(spec), goal
    if plan.status == "impossible":
        raise obstacles.closed(str(plan), spec, surface)
    obstacles.refuse_parameters(spec, surface)

    def direct(array: Array, search: Search, remarks: list[str]) -> Certificate:
        if surface and (parts := components(array)[0]) > 1:
            array = _connected(array, spec, search)
            kept = "".join(f" It is still {name}." for name in adjectives(spec)[:1])
            remarks.append(
                f"The skeleton of the built array was not connected: it had {parts:,} parts. "
                f"Cells were exchanged between lines to connect it.{kept}"
            )
        if globally_simple:
            array = _globally_simple(array, spec, search)
        return _certified(array, spec, search, surface)._replace(remarks=tuple(remarks))

    def attempt(array: Array, search: Search, remarks: list[str]) -> Certificate:
        try:
            return direct(array, search, remarks.copy())
        except NoSimpleOrder as missed:
            array = _traded(array, spec, search, unordered(spec.v, search), str(missed))
            remarks.append(f"In the built array the search found {missed}. Lines traded cells.")
        return direct(array, search, remarks)

    return _first_success(planner, plan, effort, max_cells, attempt)


def globally_simple_array(planner: Planner, plan: Plan, effort: Effort, max_cells: int) -> Array:
    spec = plan.spec
    obstacles.refuse_global_simplicity(plan)
    return _first_success(
        planner, plan, effort, max_cells, lambda a, search, _: _globally_simple(a, spec, search)
    )


def _first_success(
    planner: Planner,
    plan: Plan,
    effort: Effort,
    max_cells: int,
    attempt: Callable[[Array, Search, list[str]], Answer],
) -> Answer:
    """What fails on one built array may well work on the next."""
    search, misses = Search(effort), list[Stuck]()
    for array in supply.arrays(planner, plan, effort, max_cells):
        remarks = [
            f"In the array that `build` gives, the search found {missed}. This is another."
            for missed in misses[:1]
        ]
        try:
            return attempt(array, search, remarks)
        except Stuck as missed:
            misses.append(missed.with_traceback(None))
    others = f", and fared no better in {len(misses) - 1} more" * (len(misses) > 1)
    raise _gave_up(misses[0], f"in {with_article(plan.spec)}{others}")


def _gave_up(missed: Stuck, where: str) -> Undecided:
    return Undecided(
        f"The search gave up, which proves nothing. It found {missed} {where}. "
        "Another --seed may succeed."
    )


def _connected(array: Array, spec: Spec, search: Search) -> Array:
    """If it can, it also keeps the properties that the array has without being asked."""
    how = "cells exchanged by a search, to connect the skeleton"
    if array.chain and array.chain.spec != spec:
        with suppress(Stuck):
            richer = array.chain.spec
            return supply.derived(connected(array, richer, search), array, "connected", how)
    return supply.derived(connected(array, spec, search), array, "connected", how)


def _globally_simple(array: Array, spec: Spec, search: Search) -> Array:
    if not simplicity_fault(array, spec):
        return array
    # A permutation would scatter the diagonals, unless they are all filled.
    if not spec.diagonal or spec.k == spec.n:
        changed = permuted(array, spec, search)
        array = supply.derived(changed, array, "permuted", "lines permuted by a search")
        if not simplicity_fault(array, spec):
            return array
    array = _traded(array, spec, search, repeated_sums(spec.v), "no globally simple arrangement")
    if fault := simplicity_fault(array, spec):
        raise RuntimeError(f"The search returned a wrong answer. {fault.message}")
    return array


def _traded(array: Array, spec: Spec, search: Search, faults: Faults, missed: str) -> Array:
    changed = traded(array, spec, search, faults, missed)
    return supply.derived(changed, array, "traded", "cells traded between lines by a search")


def _certified(array: Array, spec: Spec, search: Search, surface: bool) -> Certificate:
    rows, columns = (simple_orders(side, array.values, spec, search) for side in sides(array))
    darts = None
    if surface:
        rows, columns, darts = compatible_orders(array, spec.v, rows, columns, search)
    found = Certificate(
        array,
        spec,
        Decomposition("row", rows, _walks(array.values[rows], spec.v)),
        Decomposition("column", columns, _walks(array.values[columns], spec.v)),
        None if darts is None else _surface(array.values, darts, spec),
    )
    if wrong := objection(found):
        raise RuntimeError(f"The search returned a wrong answer: {wrong}.")
    return found


def _walks(steps: Vector, v: int) -> Vector:
    """The vertices from 0 on. Each line sums to 0, so one running sum serves for all."""
    return remainders(steps.cumsum() - steps.ravel(), v).reshape(steps.shape)


def _surface(values: Vector, darts: Vector, p: Spec) -> Surface:
    places = np.empty_like(darts)
    places[darts] = np.arange(len(darts))
    rotation = values[darts // 2] * (1 - 2 * (darts % 2)) % p.v
    genus = 1 + p.v * (p.nk - p.m - p.n - 1) // 2
    return Surface(rotation, places[darts ^ 1], places[::2].copy(), genus)
