"""Pairing the brackets of a text that may be prose, where they need not pair."""

from __future__ import annotations

import re
from typing import NamedTuple

from heffter_core.reading.limits import MAX_DEPTH
from heffter_core.reading.notations.takings import Span
from heffter_core.reading.regions import Omission
from heffter_core.reading.resemblance import SAMPLE, failure

_BRACKET = re.compile(r"[\[\](){}]")
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_STARTS_A_MATRIX = re.compile(r"\[\s*\[")


class Group(NamedTuple):
    """A pair of brackets, from the opening one to just past the closing one, and those inside."""

    opening: str
    start: int
    stop: int
    children: list[Group]


def groups_in(text: str) -> tuple[list[Group], list[Span]]:
    """The outermost pairs, and the lists that are damaged. What is unpaired holds nothing."""
    outermost: list[Group] = []
    stack: list[Group] = []
    damage: list[Span] = []
    is_too_deep = False
    for match in _BRACKET.finditer(text) if any(mark in text for mark in _CLOSING) else []:
        if match[0] in _CLOSING:
            stack.append(Group(match[0], match.start(), 0, []))
            if len(stack) > MAX_DEPTH:
                outermost += stack.pop(0).children
                if not is_too_deep:
                    cause = f"Brackets are nested more than {MAX_DEPTH} deep, the limit."
                    damage.append(
                        Span(match.start(), match.start(), Omission(cause, harmless=True))
                    )
                is_too_deep = True
        elif stack:
            opening, start, _, children = stack.pop()
            is_pair = match[0] == _CLOSING[opening]
            siblings = stack[-1].children if stack else outermost
            siblings += [Group(opening, start, match.end(), children)] if is_pair else children
    for group in stack:
        if group.children and _STARTS_A_MATRIX.match(text, group.start):
            cause = "The [ is never closed. Is the end missing?"
            sample = text[group.start : min(group.children[-1].stop, group.start + SAMPLE)]
            damage.append(Span(group.start, group.children[-1].stop, failure(cause, sample)))
        else:
            outermost += group.children
    return outermost, damage
