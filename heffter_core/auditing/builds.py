"""Building and verifying every constructed set of an audit."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import attrs
import numpy as np

from heffter_core.auditing.coverage import CONSTRUCTED, Coverage
from heffter_core.foundation.errors import BadInput, HeffterError, PluginError
from heffter_core.model.chain import Chain
from heffter_core.model.spec import Spec
from heffter_core.planning.builder import build_plan
from heffter_core.planning.commands import build_command
from heffter_core.planning.planner import Planner
from heffter_core.registry.fingerprints import Fingerprints
from heffter_core.registry.hooks import Effort
from heffter_core.registry.registry import Registry
from heffter_core.running.ledger import Entry, Ledger
from heffter_core.running.runner import Failure, Runner

# A batch is one transaction of the ledger, and the most that a killed audit has to redo.
_BATCH_SETS = 50
_BATCH_CELLS = 2_000_000

_worker_fingerprints = cache(Fingerprints)


class _Build(NamedTuple):
    """One set, for a worker. Its outcome is None for a verified array."""

    spec: Spec
    via: frozenset[str] | None
    # The chain and the code that the audit counts on, and that the ledger will vouch for.
    entry: Entry

    def __call__(self, registry: Registry) -> Failure | None:
        plan = Planner(registry, self.via, search=False).plan(self.spec)
        chain = plan.chain
        if not chain or _code(chain, _worker_fingerprints(registry)) != self.entry[1:]:
            problem = (
                f"A worker has other code for {self}, so what it verifies would not count. "
                "Give every worker the same plugins, and edit none during the run."
            )
            raise BadInput("\n".join([problem, *registry.problems]))
        try:
            build_plan(registry, plan, Effort())
        except HeffterError as error:
            return Failure(str(error), error.plugin if isinstance(error, PluginError) else "")
        return None

    def __str__(self) -> str:
        return f"{self.spec.name_for_people}, by {' → '.join(self.entry.chain.split())}"


def _code(chain: Chain, fingerprints: Fingerprints) -> tuple[str, str]:
    return " ".join(step.plugin for step in chain.steps()), fingerprints.of(chain)


class FailedSet(NamedTuple):
    spec: Spec
    plugin: str
    message: str
    command: str

    def to_json(self) -> dict[str, Any]:
        return {**self._asdict(), "spec": self.spec.to_json()}


@attrs.define
class Builds:
    """`built` counts the verified arrays, of which `reused` were in the ledger already."""

    built: int = 0
    reused: int = 0
    failures: list[FailedSet] = attrs.Factory(list)

    def to_json(self) -> dict[str, Any]:
        failures = [failure.to_json() for failure in self.failures]
        return {"built": self.built, "reused": self.reused, "failures": failures}


def build_all(
    coverage: Coverage, runner: Runner, ledger: Ledger | None, progress: Callable[[int], None]
) -> Builds:
    """`progress` is told how many sets are done."""
    builds = Builds()
    for batch, outcomes in runner.as_done(_batches(coverage, ledger, builds)):
        results = list(zip(batch, outcomes, strict=True))
        if ledger:
            ledger.record((task.entry, failure and failure.message) for task, failure in results)
        for task, failure in results:
            if failure:
                builds.failures.append(_failed(coverage.planner.registry, task, failure))
            else:
                builds.built += 1
        progress(builds.built + len(builds.failures))
    builds.failures.sort(key=lambda failure: (failure.spec.nk, failure.spec.m, failure.spec.n))
    return builds


def _batches(coverage: Coverage, ledger: Ledger | None, builds: Builds) -> Iterator[list[_Build]]:
    fingerprints = Fingerprints(coverage.planner.registry)
    chains = {
        label: _code(chain, fingerprints)
        for label, decision in enumerate(coverage.decisions)
        if decision.routes and (chain := decision.plan.chain)
    }
    batch: list[_Build] = []
    cells = 0
    for index in np.flatnonzero(coverage.statuses == CONSTRUCTED):
        spec = coverage.sets.spec(int(index))
        entry = Entry(str(spec), *chains[int(coverage.labels[index])])
        if ledger and ledger.has_verified(entry):
            builds.built += 1
            builds.reused += 1
            continue
        batch.append(_Build(spec, coverage.planner.via, entry))
        cells += spec.nk
        if len(batch) >= _BATCH_SETS or cells >= _BATCH_CELLS:
            yield batch
            batch, cells = [], 0
    if batch:
        yield batch


def _failed(registry: Registry, task: _Build, failure: Failure) -> FailedSet:
    plugin, message, steps = failure.plugin, failure.message, task.entry.chain.split()
    if not plugin:
        # A process that dies names no culprit. The last of the user's own steps ran first.
        own = [name for name in steps if registry.plugins[name].origin == "external"]
        plugin = (own or steps)[-1]
        message += f" The chain is {' → '.join(steps)}."
    return FailedSet(task.spec, plugin, message, build_command(registry, task.spec, task.via or ()))
