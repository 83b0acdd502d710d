"""The exceptions that users meet. Each has the exit status of the command line."""

from collections.abc import Iterable


class HeffterError(Exception):
    """The base of every error that heffter raises on purpose."""

    exit_status = 1


class BadInput(HeffterError, ValueError):
    """The question is malformed, or a file cannot be read."""

    exit_status = 2


class Impossible(HeffterError):
    """An obstruction proves that the array does not exist."""


class Undecided(HeffterError):
    """No known result gives the array. It may exist all the same."""

    exit_status = 3


class PluginError(HeffterError):
    """A plugin raised an exception, or returned a wrong array."""

    def __init__(self, message: str, plugin: str = "") -> None:
        super().__init__(message)
        self.plugin = plugin


def nearest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the choice most like a mistyped word, or nothing."""
    from difflib import get_close_matches

    matches = get_close_matches(word, list(choices), n=1, cutoff=0.5)
    return f" Did you mean '{matches[0]}'?" if matches else ""
