"""Running `audit --build` on a Dask cluster. Users' plugin files travel with the work."""

from __future__ import annotations

import tempfile
import threading
import uuid
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from heffter_core.foundation.errors import BadInput, HeffterError
from heffter_core.registry.fingerprints import source_files
from heffter_core.registry.registry import Registry
from heffter_core.running.pool import Runner, WorkerPool
from heffter_core.running.worker import Job, Outcome, Task

_PATIENCE = 15


class Shipment(NamedTuple):
    key: str
    job: Job
    files: dict[str, bytes]


class _Unpacked:
    """A shipment on a Dask worker. Its files keep their full paths, below a temporary folder."""

    def __init__(self, shipment: Shipment) -> None:
        self.folder = tempfile.TemporaryDirectory(prefix="heffter-")
        for name, content in shipment.files.items():
            self._moved(Path(name)).parent.mkdir(parents=True, exist_ok=True)
            self._moved(Path(name)).write_bytes(content)
        recipe = shipment.job.recipe
        recipe = recipe._replace(files=tuple(map(self._moved, recipe.files)))
        self.pool = WorkerPool(shipment.job._replace(recipe=recipe))

    def _moved(self, path: Path) -> Path:
        return Path(self.folder.name, *path.parts[1:])


# What this Dask worker holds, by shipment.
_unpacked: dict[str, _Unpacked] = {}
_lock = threading.Lock()


def run_batch(shipment: Shipment, tasks: list[Task]) -> list[Outcome]:
    with _lock:
        if shipment.key not in _unpacked:
            _unpacked[shipment.key] = _Unpacked(shipment)
        here = _unpacked[shipment.key]
    return [
        outcome and (outcome[0], outcome[1].replace(here.folder.name, ""))
        for outcome in here.pool.run(tasks)
    ]


def release(key: str) -> None:
    if here := _unpacked.pop(key, None):
        here.pool.close()
        here.folder.cleanup()


def _pack(job: Job, registry: Registry) -> Shipment:
    named = [path.resolve() for path in job.recipe.files]
    files = {path: path.read_bytes() for path in named if path.is_file()}
    for plugin in registry.loaded:
        if any(Path(plugin.owner).resolve().is_relative_to(path) for path in named):
            files |= source_files(plugin)
    job = job._replace(recipe=job.recipe._replace(files=tuple(named)))
    return Shipment(uuid.uuid4().hex, job, {str(path): data for path, data in files.items()})


@contextmanager
def cluster_runner(job: Job, registry: Registry, address: str) -> Iterator[Runner]:
    try:
        import distributed
    except ImportError:
        raise BadInput(
            '--scheduler needs Dask. In a clone of heffter, run: pip install ".[dask]"'
        ) from None
    shipment = _pack(job, registry)
    try:
        client = distributed.Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise BadInput(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise BadInput(f"The scheduler has no worker. Run `dask worker {address}`.") from None
        try:
            executor = client.get_executor(pure=False, retries=2)
            width = sum(client.nthreads().values())
            yield Runner(lambda tasks: executor.submit(run_batch, shipment, tasks), width)
        except (distributed.KilledWorker, CancelledError, OSError, ImportError) as error:
            raise HeffterError(
                f"The cluster failed: {error!r}. Every worker needs heffter installed. "
                "With --ledger, the same command goes on from here."
            ) from None
        finally:
            with suppress(Exception):
                client.run(release, shipment.key)
