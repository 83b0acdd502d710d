"""Undoing what programs add to any notation: prefixes, `Row 1:`, wrapping and printed sums.

Every line keeps its number.
"""

from __future__ import annotations

import re

from heffter_core.reading.cells import MINUS_SIGNS
from heffter_core.reading.sheets import SUMS_IGNORED

# knitr, reprex, quotations, comments, and the prompts of Python, Sage and GAP.
_PREFIX = r"(?:\#>|\#+|%+(?!\d)|//|>(?:[ ]?>)*|\.{3,4}:)"
_PREFIXED = re.compile(
    rf"^[ \t]*+(?P<prefix>{_PREFIX}).*(?:\n[ \t]*+(?P=prefix).*)*+(?=(?P<below>\n.*)?)", re.M
)
_ONE_COMMENT_MARK = ("#", "%", "//")
_CODE = re.compile(r"[\[{].*,\s*-?\d")
_ROW = rf"[-{MINUS_SIGNS}\d\s.,;|\[\]()]"
_BARE_ROW = re.compile(rf"(?={_ROW}*?\d){_ROW}++")
_ROW_LABEL = re.compile(
    rf"^[A-Za-z _]{{0,30}}+\d{{1,9}}+ *+[:=](?=(?:[^\d\n]*+\d++){{3}})"
    rf"(?=(?:(?!\n){_ROW}|None|Na?N?A?)++$)",
    re.M,
)
_SUM = re.compile(
    rf"(?:=>?|->|→|\(?\b(?:sum|total|Σ)[ ]*[:=]?)[ ]*[-{MINUS_SIGNS}]?\d++\)?[ \t]*$", re.M | re.I
)
_TALL_BRACKETS = str.maketrans("⎡⎣⎤⎦⎛⎝⎞⎠⎢⎜⎥⎟", "[[]][[]][[]]")
_WRAP = "↪"


def tidied(text: str) -> tuple[str, list[str]]:
    """The text without these additions, and remarks on what was dropped."""
    if any(mark in text for mark in ("#", "%", "//", ">", "...")):
        text = _PREFIXED.sub(_without_prefix, text)
    if ":" in text or "=" in text:
        text = _ROW_LABEL.sub(lambda label: " " * len(label[0]), text)
    if _WRAP in text:
        text = _unwrapped(text)
    if "⎡" in text or "⎛" in text:
        text = text.translate(_TALL_BRACKETS)
    if any(mark in text for mark in ("=", ">", "→", "um", "otal", "Σ")):
        return _without_sums(text)
    return text, []


def _without_prefix(run: re.Match[str]) -> str:
    """A comment stays one if it is the heading of bare rows, or holds code."""
    prefix = run["prefix"]
    is_heading = _BARE_ROW.fullmatch(run["below"] or "")
    if is_heading or (prefix in _ONE_COMMENT_MARK and ("\n" not in run[0] or _CODE.search(run[0]))):
        return run[0]
    return "\n".join(line.replace(prefix, "", 1) for line in run[0].split("\n"))


def _unwrapped(text: str) -> str:
    """SymPy cuts a wide picture into strips, even through a number, and marks the cuts."""
    pieces: list[list[str]] = []
    cut: list[list[str]] = []  # the lines that were cut, in the order in which they go on
    taken = 0
    for line in text.split("\n"):
        piece = line.rstrip().removesuffix(f" {_WRAP}")
        if line.startswith(_WRAP) and taken < len(cut):
            pieces.append([])
            target, piece, taken = cut[taken], piece[2:], taken + 1
        else:
            pieces.append(target := [])
        target.append(piece)
        if line.rstrip().endswith(f" {_WRAP}"):
            cut.append(target)
    return "\n".join(map("".join, pieces))


def _without_sums(text: str) -> tuple[str, list[str]]:
    """Without the `= 77` at the end of rows of bare numbers."""
    kept, position = [], 0
    for match in _SUM.finditer(text):
        row = text[text.rfind("\n", 0, match.start()) + 1 : match.start()]
        if _BARE_ROW.fullmatch(row) and len(re.findall(r"\d+", row)) > 2:
            kept.append(text[position : match.start()].rstrip(" |"))
            position = match.end()
    return "".join([*kept, text[position:]]), [SUMS_IGNORED] * bool(kept)
