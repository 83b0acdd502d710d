"""A stretch of a file's text, and what is said of a stretch that gets no verdict."""

from __future__ import annotations

import attrs


@attrs.frozen
class Region:
    text: str
    file: str = ""
    line: int = 1
    # A key of `notations.readers.NOTATIONS`, or "table" for the rows of a LaTeX table.
    notation: str = "any"
    remarks: tuple[str, ...] = ()


@attrs.frozen
class Omission:
    """Something that was not judged: skipped if it is `harmless`, that is no array, else unread."""

    cause: str
    line: int = 1
    file: str = ""
    harmless: bool = False

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}: {self.cause}"


class LineCounter:
    """The line of a position in a text, for positions that mostly increase."""

    def __init__(self, text: str) -> None:
        self._text, self._position, self._line = text, 0, 1

    def __call__(self, position: int) -> int:
        low, high = sorted((self._position, position))
        self._line += self._text.count("\n", low, high) * (1 if position == high else -1)
        self._position = position
        return self._line
