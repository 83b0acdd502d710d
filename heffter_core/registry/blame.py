"""Describing an exception in a plugin by its author's own line."""

from __future__ import annotations

from pathlib import Path

_CORE = Path(__file__).resolve().parent.parent
_MACHINERY = {"pluggy", "importlib", "contextlib.py"}


def describe(error: BaseException) -> str:
    """The exception, and the last line of the plugin's code that it passed through."""
    import traceback

    text = f"{type(error).__name__}: {error.msg if isinstance(error, SyntaxError) else error}"
    if isinstance(error, SyntaxError) and error.filename:
        return f"{text}\n  {error.filename}, line {error.lineno}: {(error.text or '').strip()}"
    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if _is_foreign(frame.filename)
    ]
    if not frames:
        return text
    # The first foreign frame is the plugin's; deeper ones may be a library's.
    folder = Path(frames[0].filename).parent
    own = [frame for frame in frames if Path(frame.filename).parent == folder][-1]
    return f"{text}\n  {own.filename}, line {own.lineno}: {own.line}"


def _is_foreign(filename: str) -> bool:
    path = Path(filename)
    machinery = filename.startswith("<") or _MACHINERY & set(path.parts)
    return not machinery and (not path.is_relative_to(_CORE) or "_bundled" in path.parts)
