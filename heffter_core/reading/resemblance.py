"""Whether some numbers could be the entries of an array, however they are laid out.

The entries of every kind fill much of a range that starts at 0 or 1, in no order. Indices and
coordinates mixed in with them do not hide that, so it can be told without knowing the notation.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

import numpy as np

from heffter_core.foundation.vectors import Vector
from heffter_core.reading.cells import MINUS_SIGNS
from heffter_core.reading.regions import Omission

Numbers = Sequence[int] | Vector

# The smallest arrays, such as MR(2,4;4,2), have 8 entries.
FEWEST_ENTRIES = 8
# So much of a long text is enough to tell what it is like.
SAMPLE = 200_000

_LETTER = r"[^\W\d_]"
_MINUS = f"[-{MINUS_SIGNS}]"
_NO_ENTRIES = re.compile(
    "|".join(
        [
            r"</?[A-Za-z][^<>]{0,200}>|&#?\w{1,8};",  # HTML
            r"\\[A-Za-z]+",  # commands
            r"\[[A-Za-z][^\[\]]{0,200}\]|\*\([a-z]+\)",  # their options
            r"[_^](?:\{[^{}]{0,40}\}|\d++(?!_)|[A-Za-z])",  # indices and exponents
            r"(?<![A-Za-z]{2})[(\[]\s*+-?[\d.]++\s*+[,:]\s*+-?[\d.]++\s*+[)\]]",  # coordinates
            r"\(\d++(?:,\s?\d++)?;\s?\d++(?:,\s?\d++)?\)",  # sizes, as in H(6,12;8,4)
        ]
    )
)
_VARIABLE = rf"(?<!{_LETTER}){_LETTER}(?!{_LETTER})"
_OPERATOR = rf"(?:{_MINUS}| ?\+ ?| {_MINUS} )"
# As in n+1, 2-k and 3g.
_TERM = re.compile(rf"{_VARIABLE}{_OPERATOR}\d++|(?<!\d)\d++(?:{_OPERATOR}\d*+)?(?!L){_VARIABLE}")
_RELATION = re.compile(r"[≡≢≤≥≠±∈]|\bmod\b")
_NUMBER = re.compile(
    rf"(?<![^\W_])(?<!\.)((?<!{_MINUS}){_MINUS})?(\d{{1,18}}+)(?:\.0++|L)?(?![^\W_]|\.\d)"
)
_WORD = re.compile(rf"{_LETTER}{{2,}}")
_BLANKS = frozenset(["nan", "na", "none", "null", "nil", "fail"])


def without_markup(text: str) -> str:
    return _NO_ENTRIES.sub(" ", text[:SAMPLE])


def numbers_in(text: str) -> list[int]:
    """The whole numbers that stand by themselves, outside markup and formulas."""
    found = _NUMBER.findall(_TERM.sub(" ", without_markup(text)))
    return [-int(digits) if minus else int(digits) for minus, digits in found]


def count_terms(text: str) -> int:
    """How many terms of algebra, congruences and bounds there are."""
    bare = without_markup(text)
    return len(_TERM.findall(bare)) + len(_RELATION.findall(bare))


def words_in(text: str) -> list[str]:
    return [word for word in _WORD.findall(without_markup(text)) if word.lower() not in _BLANKS]


def distinct(numbers: Numbers) -> Vector:
    """The different values, without 0, which may stand for an empty cell."""
    values = np.asarray(numbers[:SAMPLE], np.int64)
    return np.unique(values[values != 0])


def is_varied(numbers: Numbers) -> bool:
    """A 0 and one repeat are allowed for."""
    return len(distinct(numbers)) >= FEWEST_ENTRIES - 2


def has_both_signs(numbers: Numbers) -> bool:
    values = distinct(numbers)
    return len(values) > 3 and 5 * min((values < 0).sum(), (values > 0).sum()) >= len(values)


def fills_a_range(numbers: Numbers, share: float = 0.45) -> bool:
    """Whether most of the values lie within some ±N, and take up this share of 1, …, N.

    Residues that are written from 0 up take half.
    """
    sizes, counts = np.unique(np.abs(distinct(numbers)), return_counts=True)
    within = np.cumsum(counts)
    enough = within >= max(FEWEST_ENTRIES - 1, counts.sum() / 2)
    return bool((enough & (np.arange(1, len(sizes) + 1) >= share * sizes)).any())


def in_no_order(lists: list[list[int]]) -> bool:
    """Lists of parameters go up, or down. The entries of an array do both."""
    steps = [b - a for values in lists for a, b in itertools.pairwise(values) if a != b]
    ups = sum(step > 0 for step in steps)
    is_signed = any(value < 0 for values in lists for value in values)
    return min(ups, len(steps) - ups) >= (2 if is_signed else min(4, max(2, len(steps) / 4)))


def failure(cause: str, text: str, line: int = 1) -> Omission:
    """A text that a reader gave up on. A few numbers, or sorted ones, are no array in any case."""
    lines = [numbers_in(row) for row in text[:SAMPLE].split("\n")]
    values = [value for numbers in lines for value in numbers]
    is_suspect = is_varied(values) and (has_both_signs(values) or in_no_order(lines))
    return Omission(cause, line, harmless=not is_suspect)
