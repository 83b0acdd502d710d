"""What a reader hands back: the items that it found, and the text without them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import attrs

from heffter_core.reading.limits import limited
from heffter_core.reading.regions import LineCounter, Omission
from heffter_core.reading.sheets import Sheet


class Placed(NamedTuple):
    """An item, with the first and the last line that it came from."""

    first: int
    last: int
    item: Sheet | Omission


class Takings(NamedTuple):
    items: list[Placed]
    # Every line keeps its number.
    rest: str


class Span(NamedTuple):
    """An item, with the characters that it came from. Its own lines count from the first."""

    start: int
    stop: int
    item: Sheet | Omission


def cut_out(text: str, spans: Iterable[Span]) -> Takings:
    items, rest, position, line_of = [], [], 0, LineCounter(text)
    for start, stop, item in sorted(limited(spans), key=lambda span: span.start):
        first, last = line_of(start), line_of(stop)
        items.append(Placed(first, last, _moved(item, first - 1)))
        if stop > position:
            rest += [text[position:start], "\n" * text.count("\n", max(start, position), stop)]
            position = stop
    return Takings(items, "".join([*rest, text[position:]]).rstrip() if items else text)


def _moved(item: Sheet | Omission, lines: int) -> Sheet | Omission:
    if isinstance(item, Omission):
        return attrs.evolve(item, line=item.line + lines)
    return item.with_parts(lambda sheet: attrs.evolve(sheet, line=sheet.line + lines))
