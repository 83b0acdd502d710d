"""The pluggy hooks through which the core and the plugins meet."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from typing import Any

import attrs
import pluggy

from heffter_core.foundation.errors import BadInput, Undecided
from heffter_core.model.arrays import Array
from heffter_core.model.spec import Spec

PROJECT = "heffter"
# Seconds for a search, and for one set in a worker process.
DEFAULT_TIME_LIMIT = 30.0
DEFAULT_SET_LIMIT = 60.0

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


def check_time_limit(seconds: float) -> float:
    if not isinstance(seconds, int | float) or not seconds > 0:
        raise BadInput(f"The time limit must be a positive number of seconds, not {seconds}.")
    return seconds


@attrs.frozen
class Effort:
    """What a plugin that searches is allowed: its seed and its time."""

    seed: int = 0
    time_limit: float = attrs.field(default=DEFAULT_TIME_LIMIT, converter=check_time_limit)
    _progress: Callable[[str], None] | None = None
    _started: float = attrs.field(factory=time.monotonic, init=False)

    def tick(self, progress: str) -> None:
        """Report progress. Raises `Undecided` once the time is up, so call it often."""
        if time.monotonic() - self._started > self.time_limit:
            raise Undecided(
                f"The search gave up after {self.time_limit:g} s, which proves nothing. "
                "Try a longer --time-limit or another --seed."
            )
        if self._progress:
            self._progress(progress)


@hookspec
def heffter_plugins() -> Iterable[Callable[..., Any]]:  # type: ignore[empty-body]
    """Implemented by a module: decorated functions that are not among its top-level names."""


@hookspec(firstresult=True)
def heffter_build(spec: Spec, ingredients: list[Array], effort: Effort) -> Any:
    """Implemented for each plugin by its decorated function: make the array."""
