"""What the text of one cell means: a number, an empty cell, or neither."""

from __future__ import annotations

import re
from decimal import Decimal
from functools import lru_cache

# Larger numbers stay text, so that nothing can overflow into a plausible entry.
LIMIT = 10**18

MINUS_SIGNS = "−–—‐‑‒―﹣－˗➖"
_PLAIN_MINUS = str.maketrans(dict.fromkeys(MINUS_SIGNS, "-") | {"＋": "+"})
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060]")
_EMPTY = {
    *("", ".", "·", "•", "∙", "⋅", "-", "--", "---", "_", "*", "∅", "□"),
    *("∗", "⋆", "∘", "◦", "×", "▪", "■", "◻", "☐", "♢", "╱", "&nbsp;"),
    *("none", "null", "nan", "na", "n/a", "#n/a", "<na>", "fail", "missing", "nothing", "nil"),
}
_DRESSING = "\"'`$*{}‘’“”"
# Spreadsheets can show −5 as (5) or 5-.
_SIGNED = re.compile(
    r"\((?P<owed>\d.*)\)|(?P<trailing>\d.*)-|(?:(?P<sign>--?|\+)\s*)?(?P<body>\d.*)", re.S
)
_USUAL = re.compile(rf" *([-{MINUS_SIGNS}]?)([0-9]{{1,18}})(?:\.0)? *")
_GROUPED = re.compile(r"\d{1,3}(?:([,'’\s])\d{3})(?:\1\d{3})*(?:\.0*)?")
_DECIMAL = re.compile(r"\d+(?:[.,]\d*)?(?:[eE][-+]?\d{1,3})?")
_SPELLINGS = {
    rf"\(|\d[-{MINUS_SIGNS}]": "Numbers written as (5) or 5- are read as negative.",
    r"\d[,'’\s]\d{3}(?!\d)": "Digits in groups of three are read as thousands.",
    r"[.eE]|,(?!\d{3}(?!\d))": "Numbers such as 5.0 are read as whole numbers.",
}


def read_cell(text: str) -> int | str | None:
    """The number in a cell, None if it is empty, and else its text."""
    if usual := _USUAL.fullmatch(text):
        return -int(usual[2]) if usual[1] else int(usual[2])
    return _read_unusual(text)


@lru_cache(maxsize=1024)
def _read_unusual(text: str) -> int | str | None:
    shown = _INVISIBLE.sub("", text).strip()
    bare = (
        shown.translate(_PLAIN_MINUS).removeprefix('="').removesuffix(";").strip(_DRESSING).strip()
    )
    if bare.lower() in _EMPTY:
        return None
    match = _SIGNED.fullmatch(bare) if len(bare) < 80 else None
    if not match:
        return shown
    body = match["body"] or match["owed"] or match["trailing"]
    if _GROUPED.fullmatch(body):
        body = re.sub(r"[,'’\s]", "", body)
    if not _DECIMAL.fullmatch(body):
        return shown
    number = Decimal(body.replace(",", "."))
    if number >= LIMIT or number != int(number):
        return shown
    return -int(number) if not match["body"] or "-" in (match["sign"] or "") else int(number)


def spellings(texts: list[str]) -> list[str]:
    """Remarks on numbers that are not written as plain digits."""
    joined = "\0".join(texts)
    return [remark for pattern, remark in _SPELLINGS.items() if re.search(pattern, joined)]


def is_huge(text: str) -> bool:
    return bool(re.fullmatch(rf"[-+{MINUS_SIGNS}]?(\d{{19,}}|[\d.]{{1,30}}[eE]\+?\d\d+)", text))


def is_ellipsis(text: str) -> bool:
    """Nothing but dots, and not the single ones that mark empty cells."""
    return not text.strip(".…⋯⋮⋱ ") and (".." in text or not text.isascii())


def count_cells(texts: list[str]) -> tuple[int, int]:
    """How many are numbers, and how many are words."""
    kinds = [type(read_cell(text)) for text in texts]
    return kinds.count(int), kinds.count(str)
