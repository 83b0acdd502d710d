"""Building and verifying every constructed set of an audit."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any, NamedTuple

import attrs
import numpy as np

from heffter_core.auditing.coverage import CONSTRUCTED, Coverage
from heffter_core.model.spec import Spec
from heffter_core.planning.commands import build_command
from heffter_core.registry.fingerprints import Fingerprints
from heffter_core.running.ledger import Entry, Ledger
from heffter_core.running.pool import Runner
from heffter_core.running.worker import Outcome, Task, names

# A batch is one transaction of the ledger, and the most that a killed audit has to redo.
_BATCH_SETS = 50
_BATCH_CELLS = 2_000_000

_Batch = list[tuple[Task, Entry]]


class Failure(NamedTuple):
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
    failures: list[Failure] = attrs.Factory(list)

    def to_json(self) -> dict[str, Any]:
        failures = [failure.to_json() for failure in self.failures]
        return {"built": self.built, "reused": self.reused, "failures": failures}


def build_all(
    coverage: Coverage, runner: Runner, ledger: Ledger | None, progress: Callable[[int], None]
) -> Builds:
    """`progress` is told how many sets are done."""
    builds = Builds()
    running: dict[Future[list[Outcome]], _Batch] = {}

    def collect() -> None:
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            results = list(zip(running.pop(future), future.result(), strict=True))
            if ledger:
                ledger.record((entry, outcome and outcome[1]) for (_, entry), outcome in results)
            for (task, _), outcome in results:
                if outcome:
                    builds.failures.append(_failure(coverage, task, *outcome))
                else:
                    builds.built += 1
        progress(builds.built + len(builds.failures))

    for batch in _batches(coverage, ledger, builds):
        running[runner.submit([task for task, _ in batch])] = batch
        if len(running) >= 3 * runner.width:
            collect()
    while running:
        collect()
    builds.failures.sort(key=lambda failure: (failure.spec.nk, failure.spec.m, failure.spec.n))
    return builds


def _batches(coverage: Coverage, ledger: Ledger | None, builds: Builds) -> Iterator[_Batch]:
    fingerprints = Fingerprints(coverage.planner.registry)
    chains = {
        label: (names(chain), fingerprints.of(chain) if ledger else "")
        for label, decision in enumerate(coverage.decisions)
        if decision.routes and (chain := decision.plan.chain)
    }
    batch: _Batch = []
    cells = 0
    for index in np.flatnonzero(coverage.statuses == CONSTRUCTED):
        spec = coverage.sets.spec(int(index))
        entry = Entry(str(spec), *chains[int(coverage.labels[index])])
        if ledger and ledger.has_verified(entry):
            builds.built += 1
            builds.reused += 1
            continue
        batch.append((Task(spec, entry.chain), entry))
        cells += spec.nk
        if len(batch) >= _BATCH_SETS or cells >= _BATCH_CELLS:
            yield batch
            batch, cells = [], 0
    if batch:
        yield batch


def _failure(coverage: Coverage, task: Task, plugin: str, message: str) -> Failure:
    registry, steps = coverage.planner.registry, task.chain.split()
    if not plugin:
        # A process that dies names no culprit. The last of the user's own steps ran first.
        own = [name for name in steps if registry.plugins[name].origin == "external"]
        plugin = (own or steps)[-1]
        message += f" The chain is {' → '.join(steps)}."
    command = build_command(registry, task.spec, coverage.planner.via or ())
    return Failure(task.spec, plugin, message, command)
