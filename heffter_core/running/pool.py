"""Worker processes that are replaced when they die."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from heffter_core.foundation.errors import HeffterError
from heffter_core.running.worker import Job, Outcome, Task

# -P keeps the current folder off the path; this copy of heffter is added last, as a fallback.
_START = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from heffter_core.running.worker import serve; serve()"
)
_HOME = str(Path(__file__).resolve().parents[2])


class Runner(NamedTuple):
    """Somewhere to send batches of tasks, and how many it can work on at once."""

    submit: Callable[[list[Task]], Future[list[Outcome]]]
    width: int


class _Process:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, _HOME],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            # Out of reach of Ctrl-C, which would look like a crash. It ends with its input.
            start_new_session=True,
        )

    def ask(self, request: object, count: int) -> list[Any]:
        """The replies, which are fewer than `count` if the process dies."""
        replies: list[Any] = []
        source, sink = self._process.stdout, self._process.stdin
        with suppress(EOFError, OSError, ValueError, pickle.UnpicklingError):
            if source and sink:
                pickle.dump(request, sink)
                sink.flush()
                while len(replies) < count:
                    replies.append(pickle.load(source))
        return replies

    def stop(self) -> int:
        self._process.kill()
        status = self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                if pipe:
                    pipe.close()
        return status


class WorkerPool:
    """One process for each thread that calls `run`."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._processes: dict[int, _Process] = {}
        self._lock = threading.Lock()
        self._closed = False

    def run(self, tasks: list[Task]) -> list[Outcome]:
        outcomes: list[Outcome] = []
        while len(outcomes) < len(tasks):
            rest = tasks[len(outcomes) :]
            outcomes += self._process().ask(rest, len(rest))
            if len(outcomes) < len(tasks):
                status = self._processes.pop(threading.get_ident()).stop()
                how = f"signal {-status}" if status < 0 else f"exit status {status}"
                outcomes.append(("", f"The worker process died, with {how}."))
        return outcomes

    def _process(self) -> _Process:
        with self._lock:
            if self._closed:
                raise HeffterError("The audit was stopped.")
            if process := self._processes.get(threading.get_ident()):
                return process
            process = self._processes[threading.get_ident()] = _Process()
        if not process.ask(self._job, 1):
            raise HeffterError("A worker process could not load the plugins.")
        return process

    def close(self) -> None:
        with self._lock:
            self._closed = True
            processes = list(self._processes.values())
        for process in processes:
            process.stop()


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_runner(job: Job, jobs: int) -> Iterator[Runner]:
    pool, threads = WorkerPool(job), ThreadPoolExecutor(jobs)
    try:
        yield Runner(lambda tasks: threads.submit(pool.run, tasks), jobs)
    finally:
        pool.close()
        threads.shutdown(cancel_futures=True)
