"""The one reader of the paper's names, typed or pasted: `integer ²H_3(6;4)`, `^λH_t(nk/d; d)`.

It leaves t, λ and the sizes as text, since a plugin writes expressions there and a user numbers.
"""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from heffter_core.foundation.errors import BadInput, nearest
from heffter_core.model.kinds import KINDS

DIGITS, SUPERSCRIPTS, SUBSCRIPTS = "0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_LONGEST = 10_000
_KINDS = {kind.symbol: name for name, kind in KINDS.items()}
_ADJECTIVES = {name for kind in KINDS.values() for name in kind.properties} | {"integer"}
_SCRIPT = r"\{[^{}]+\}|lambda|[0-9]+|[mnskdtλv]"
_NAME = re.compile(
    r"(?:[Aa]n? )?(?P<properties>(?:[A-Za-z-]{4,} )*)"
    rf"(?:(?:\^ ?(?P<fold>{_SCRIPT}) ?)?(?P<symbol>(?i:{'|'.join(_KINDS)}))"
    rf"(?: ?_ ?(?P<t>{_SCRIPT}))?|array) ?(?P<shape>\(.*)?"
)
_FONT = r"math(?:rm|sf|bf|it|cal)|text(?:rm|sf|bf|it|up)?|operatorname|emph|mbox|ensuremath"
# How typesetting is undone, in this order.
_TYPESETTING = (
    (r"\$|\\[()\[\]]|\\(?:left|right|[bB]igg?[lr]?|rm|sf|bf|it)(?![a-z])|\\!", ""),
    (r"\\[,;: ]|~", " "),
    (r"\\prescript\s*(\{[^{}]*\})\s*\{\s*\}", r"^\1"),
    (rf"\\(?:{_FONT})\s*\{{((?:[^{{}}]|\{{[^{{}}]*\}})*)\}}", r"\1"),
    (rf"\\(?=lambda|{'|'.join(_KINDS)})|\{{\s*\}}", ""),
    (rf"\{{\s*({'|'.join(_KINDS)})\s*\}}", r"\1"),
    (rf"([{SUPERSCRIPTS}]+)", r"^\1"),
    (rf"_?([{SUBSCRIPTS}]+)", r"_\1"),
    (r"(?<=\))\s*[.,]\s*$", ""),
)
_PLAIN_DIGITS = str.maketrans(SUPERSCRIPTS + SUBSCRIPTS, DIGITS * 2)


class Name(NamedTuple):
    """The kind is None for `array`, and so is a t or λ that is not written."""

    properties: frozenset[str]
    kind: str | None
    t: str | None
    fold: str | None
    shape: str | None


@cache
def read_name(text: str, example: str) -> Name:
    match = None
    if len(text) <= _LONGEST:
        # Plugins' names are plain, and they are read at every start.
        match = _NAME.fullmatch(text.strip()) if "\\" not in text else None
        if not match or (match["shape"] and not match["shape"].endswith(")")):
            match = _NAME.fullmatch(_plain(text))
    if not match:
        raise BadInput(f"Cannot read '{shortened(text)}': write it like {example}.")
    kind = _KINDS.get((match["symbol"] or "").upper())
    if not (kind and KINDS[kind].has_group) and (match["t"] or match["fold"]):
        raise BadInput(f"'{shortened(text)}': only H takes a t or a λ.")
    properties = frozenset(match["properties"].lower().split())
    for unknown in sorted(properties - _ADJECTIVES):
        raise BadInput(
            f"Cannot read '{shortened(text)}': the properties are "
            f"{', '.join(sorted(_ADJECTIVES))}, not '{unknown}'.{nearest(unknown, _ADJECTIVES)}"
        )
    if kind and (refused := properties & KINDS[kind].refuses.keys()):
        raise BadInput(f"'{shortened(text)}': a {KINDS[kind].noun} is never {min(refused)}.")
    t, fold = (
        script and script.strip("{ }").replace("lambda", "λ") for script in match.group("t", "fold")
    )
    return Name(properties, kind, t, fold, match["shape"])


def _plain(text: str) -> str:
    for pattern, replacement in _TYPESETTING:
        text = re.sub(pattern, replacement, text)
    return " ".join(text.translate(_PLAIN_DIGITS).split())


def shortened(text: str) -> str:
    return text if len(text) <= 80 else f"{text[:77]}…"
