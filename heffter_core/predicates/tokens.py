"""Splitting a predicate into tokens, each with one spelling."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from typing import NamedTuple

from heffter_core.foundation.errors import BadInput

MAX_LENGTH = 10_000
NAMES = frozenset("mnskdtλv")

_SPELLINGS = {
    "lambda": "λ", "==": "=", "≡": "=", "!=": "≠", "≢": "≠", "<=": "≤", ">=": "≥", "!|": "∤",
    "∣": "|", "−": "-", "–": "-", "·": "*", "×": "*",
}  # fmt: skip
_WORDS = "lambda|gcd|floor|oddpart|mod|odd|even|or|not|integer|shiftable|diagonal"
_TOKEN = re.compile(
    rf"\s*(?:(?P<good>[0-9]{{1,100}}(?![0-9])|{_WORDS}|==|!=|<=|>=|!\||"
    r"[mnskdtλv=≡≠≢<>≤≥|∣∤+\-−–*·×/(),;])|(?P<bad>\S))"
)


class Token(NamedTuple):
    value: str
    start: int
    stop: int


def syntax_error(text: str, position: int, problem: str) -> BadInput:
    """An error that shows the text with a caret under the place."""
    first = max(0, position - 50)
    shown = re.sub(r"\s", " ", text[first : position + 20])
    return BadInput(
        f"{problem} at column {position + 1}:\n  {shown}\n  {' ' * (position - first)}^"
    )


def tokenize(text: str, letters: Container[str] = ()) -> list[Token]:
    """The tokens of a text, ending with an empty one. `letters` are further names."""
    if len(text) > MAX_LENGTH:
        raise BadInput(f"A predicate may have at most {MAX_LENGTH:,} characters.")
    tokens = []
    for match in _TOKEN.finditer(text.rstrip()):
        good, bad = match.groups()
        if bad and bad not in letters:
            raise _unknown(text, match.start("bad"))
        value = good or bad
        tokens.append(Token(_SPELLINGS.get(value, value), match.end() - len(value), match.end()))
    return [*tokens, Token("", len(text), len(text))]


def _unknown(text: str, position: int) -> BadInput:
    if text[position] in "0123456789":
        return syntax_error(text, position, "A number of more than 100 digits")
    if text.startswith(("and", "&"), position):
        return syntax_error(text, position, "Write a comma for 'and'")
    if text[position] == "%":
        return syntax_error(text, position, "Write 'n=1 mod 4' in place of '%'")
    hint = " (the names are m, n, s, k, d, t, λ and v)" if text[position].isalpha() else ""
    return syntax_error(text, position, f"Unknown symbol {text[position]!r}{hint}")


def substitute(text: str, replacements: Mapping[str, str]) -> str:
    """The text with each name replaced by an expression."""
    pieces, done = [], 0
    for token in tokenize(text):
        if new := replacements.get(token.value):
            pieces += [text[done : token.start], new if new in NAMES else f"({new})"]
            done = token.stop
    return "".join(pieces) + text[done:]
