"""Undoing what programs add to any notation: prefixes, `Row 1:`, wrapping and printed sums.

Every line keeps its number.
"""

from __future__ import annotations

import re

from heffter_core.reading.cells import MINUS_SIGNS
from heffter_core.reading.sheets import SUMS_IGNORED

# knitr, reprex, quotations, comments, and the prompts of Python and Sage.
_PREFIX = r"(?:\#>|\#+|%+(?!\d)|//|>(?:[ ]?>)*|\.{3,4}:)"
_PREFIXED = re.compile(
    rf"\n[ \t]*+(?P<prefix>{_PREFIX}).*(?:\n[ \t]*+(?P=prefix).*)*+(?=(?:\n(?P<below>.*))?)"
)
_ONE_COMMENT_MARK = ("#", "%", "//")
_CODE = re.compile(r"\n[^\[{\n]*+[\[{].*,\s*-?\d")
# Numbers, marks for empty cells and punctuation, to the end of the line.
_ROW = rf"(?=(?:[^\d\n]*+\d++){{3}})(?:[-{MINUS_SIGNS}\d \t.,;|\[\]()]++|e\+|None|NaN|NA|nan)++$"
_BARE_ROW = re.compile(_ROW)
_ROW_LABEL = re.compile(rf"\n[A-Za-z _]{{0,30}}+\d{{1,9}}+ *+[:=](?={_ROW})", re.M)
_SUM = re.compile(rf"(?:=>?|->|→|\(?\b(?:sum|total|Σ) *[:=]?) *[-{MINUS_SIGNS}]?\d++\)?\s*$", re.I)
_LONGEST_SUM = 30
_TALL_BRACKETS = str.maketrans("⎡⎣⎤⎦⎛⎝⎞⎠⎢⎜⎥⎟", "[[]][[]][[]]")
_WRAP_MARKS = "↪>"


def tidied(text: str) -> tuple[str, list[str]]:
    """The text without these additions, and remarks on what was dropped."""
    for mark in _WRAP_MARKS:
        if f" {mark}\n" in text and f"\n{mark} " in text:
            text = _unwrapped(text, mark)
    # The patterns start with a line break, which is found much faster than the start of a line.
    text = _PREFIXED.sub(_without_prefix, "\n" + text)
    text = _ROW_LABEL.sub(lambda label: "\n".ljust(len(label[0])), text)[1:]
    if "⎡" in text or "⎛" in text:
        text = text.translate(_TALL_BRACKETS)
    if not any(mark in text for mark in ("=", ">", "→", "um", "otal", "Σ")):
        return text, []
    bare = "\n".join(map(_without_sum, text.split("\n")))
    return bare, [SUMS_IGNORED] * (len(bare) < len(text))


def _without_prefix(run: re.Match[str]) -> str:
    """A comment stays one if it is the heading of bare rows, or holds code."""
    prefix = run["prefix"]
    is_heading = _BARE_ROW.match(run["below"] or "")
    if is_heading or (
        prefix in _ONE_COMMENT_MARK and (run[0].count("\n") == 1 or _CODE.search(run[0]))
    ):
        return run[0]
    return "\n".join(line.replace(prefix, "", 1) for line in run[0].split("\n"))


def _unwrapped(text: str, mark: str) -> str:
    """SymPy cuts a wide picture into strips, even through a number, and marks the cuts."""
    pieces: list[list[str]] = []
    cut: list[list[str]] = []  # the lines that were cut, in the order in which they go on
    taken = 0
    for line in text.split("\n"):
        piece = line.rstrip().removesuffix(f" {mark}")
        if line.startswith(mark) and taken < len(cut):
            pieces.append([])
            target, piece, taken = cut[taken], piece[2:], taken + 1
        else:
            pieces.append(target := [])
        target.append(piece)
        if line.rstrip().endswith(f" {mark}"):
            cut.append(target)
    return "\n".join(map("".join, pieces))


def _without_sum(line: str) -> str:
    """Without the `= 77` at the end of a row of bare numbers."""
    total = _SUM.search(line, max(0, len(line) - _LONGEST_SUM))
    row = line[: total.start()] if total else ""
    return row.rstrip(" |") if _BARE_ROW.match(row) else line
