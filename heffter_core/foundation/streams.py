"""Keeping what a plugin prints out of the data on standard output."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from functools import cache

_lock = threading.Lock()
_diversion = ExitStack()
_users = 0


@cache
def _c_flush() -> Callable[[None], object]:
    try:
        import ctypes

        return ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush
    except (ImportError, OSError):
        return lambda _: None


def flush_all() -> None:
    """C code has buffers of its own, which would otherwise be written at exit."""
    with suppress(OSError, ValueError, AttributeError):
        sys.stdout.flush()
    _c_flush()(None)


def _restore(descriptor: int) -> None:
    flush_all()
    os.dup2(descriptor, 1)
    os.close(descriptor)


@contextmanager
def output_diverted() -> Iterator[None]:
    """Standard output goes to standard error, also from C code and from child processes."""
    global _users
    with _lock:
        if not _users:  # threads share the descriptor, so the first in and the last out act
            flush_all()
            with suppress(OSError):
                _diversion.callback(_restore, os.dup(1))
                os.dup2(2, 1)
            _diversion.enter_context(redirect_stdout(sys.stderr))
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _diversion.close()
