"""Starting and stopping one worker process, afresh or as a copy of this one.

Each has a process group of its own: Ctrl-C would otherwise look like a crash.
"""

from __future__ import annotations

import gc
import os
import signal
import subprocess
import sys
import threading
import warnings
from contextlib import suppress
from pathlib import Path
from typing import IO, cast

from heffter_core.registry.registry import Registry
from heffter_core.running.worker import serve

# The worker takes this process's path, so that it finds the same heffter, helpers and packages.
_START = (
    "import sys; sys.path[:] = sys.argv[2:]; from heffter_core.running.worker import main; main()"
)
_HOME = str(Path(__file__).resolve().parents[2])
# A fork must not copy another worker's ends of its pipes, which would then never close.
_starting = threading.Lock()


class _Fork:
    """A copy of this process that serves its registry, with as much of Popen as is needed."""

    def __init__(self, registry: Registry) -> None:
        (asked, asks), (hears, answers), parent = os.pipe(), os.pipe(), os.getpid()
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            self.pid = os.fork()
        if self.pid == 0:
            try:
                os.setsid()
                gc.freeze()  # the parent's files and sockets are not this copy's to finalise
                signal.set_wakeup_fd(-1)
                os.close(asks)
                serve(os.fdopen(asked, "rb"), os.fdopen(answers, "wb"), parent, registry)
            finally:
                os._exit(1)
        os.close(asked)
        os.close(answers)
        self.stdin, self.stdout = os.fdopen(asks, "wb"), os.fdopen(hears, "rb")
        self.returncode: int | None = None

    def _collect(self, options: int) -> int | None:
        if self.returncode is None:
            pid, status = os.waitpid(self.pid, options)
            self.returncode = os.waitstatus_to_exitcode(status) if pid else None
        return self.returncode

    def poll(self) -> int | None:
        return self._collect(os.WNOHANG)

    def wait(self) -> int:
        return self._collect(0) or 0

    def kill(self) -> None:
        if self.poll() is None:
            os.kill(self.pid, signal.SIGKILL)


def _fresh() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-c", _START, str(os.getpid()), *map(str, sys.path), _HOME],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


class Process:
    """With a registry to inherit it is forked, where the system can do that."""

    def __init__(self, inherited: Registry | None) -> None:
        with _starting:
            self._child = _Fork(inherited) if inherited and hasattr(os, "fork") else _fresh()
        self.requests = cast(IO[bytes], self._child.stdin)
        self.replies = cast(IO[bytes], self._child.stdout)
        self._lock = threading.Lock()
        self._status: int | None = None

    def has_ended(self) -> bool:
        with self._lock:
            return self._child.poll() is not None

    def kill(self) -> int:
        """End it, with whatever it has started, and return its exit status."""
        with self._lock:
            if self._status is None:
                if sys.platform != "win32":
                    with suppress(OSError):
                        os.killpg(self._child.pid, signal.SIGKILL)
                self._child.kill()
                self._status = self._child.wait()
            return self._status

    def close(self) -> None:
        self.kill()
        for pipe in (self.requests, self.replies):
            with suppress(OSError):
                pipe.close()
