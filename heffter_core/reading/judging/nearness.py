"""Is a table that is no valid array a faulty one, or some other matrix?

A false "invalid" fails a sound paper, and a false "no array" passes a faulty one. So between the
tables that are near to an array and those that are far, some are left unread.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from heffter_core.model.arrays import Array
from heffter_core.reading.cells import is_ellipsis
from heffter_core.reading.judging.habits import Finding, judge_sheet
from heffter_core.reading.notations.leftovers import FAR
from heffter_core.reading.regions import Omission
from heffter_core.reading.resemblance import (
    FEWEST_ENTRIES,
    SAMPLE,
    count_terms,
    distinct,
    fills_a_range,
    has_both_signs,
    in_no_order,
    is_varied,
    numbers_in,
)
from heffter_core.reading.sheets import ABBREVIATED, Sheet
from heffter_core.verifier.faults import Lines

NOT_NUMBERS = "not a table of numbers"
_BLOCK = "a block with zero line sums, whose entries make no array by themselves"
# Two wrong cells spoil at most so many entries, and so many lines.
FEW_ENTRIES, FEW_LINES = 2, 4


def is_near(finding: Finding) -> bool:
    verdict, (entries, lines) = finding.verdict, finding.errors
    array, spec = verdict.array, verdict.spec
    if verdict.valid or finding.sheet.claim:
        return True
    if not spec or len(array) < FEWEST_ENTRIES - 1 or len(distinct(np.abs(array.values))) < 3:
        return False
    if verdict.repair:
        return True
    if is_zero_sum_block(array) or 3 * entries > len(array) or _is_sorted(array):
        return False
    signed = has_both_signs(array.values)
    # Almost any small matrix is close to an array with short lines, or with a large λ.
    if min(spec.s, spec.k) < 3:
        return False
    if spec.fold > 2:
        return entries <= FEW_ENTRIES and 0 < lines <= FEW_LINES < array.m + array.n - 2 and signed
    if 2 * lines <= array.m + array.n or (lines <= FEW_LINES and entries <= FEW_ENTRIES):
        return True
    if not all(len(side.wrong(spec)) for side in Lines.both(array)):
        return True
    # The numbers 1, …, nk in some order need not be meant as an array. Residues or signs are.
    is_meant = signed or bool((array.values > spec.nk).sum() > FEW_ENTRIES)
    return is_meant and spec.fold == 1 and 12 * entries <= len(array)


def is_close(finding: Finding) -> bool:
    """Whether it is so nearly right that no part of it can have been missed."""
    array, (entries, lines) = finding.verdict.array, finding.errors
    if finding.verdict.valid or finding.unreadable or finding.verdict.repair:
        return not finding.unreadable
    if entries > max(FEW_ENTRIES, len(array) // 10) or 2 * lines >= array.m + array.n:
        return False
    return all(np.ptp(side.counts) == 0 for side in Lines.both(array))


def is_hopeless(finding: Finding) -> bool:
    """Whether most lines and many entries are wrong, or else it is a part of a construction."""
    array, (entries, lines) = finding.verdict.array, finding.errors
    is_far = 3 * entries > len(array) and 2 * lines > array.m + array.n
    return is_far or (not finding.verdict.valid and is_zero_sum_block(array))


def is_zero_sum_block(array: Array) -> bool:
    """A full table with zero line sums and no repeats."""
    return len(array) == array.m * array.n and not _nonzero_lines(array) and is_unrepeated(array)


def is_unrepeated(array: Array) -> bool:
    """No size occurs twice, or else each occurs once with each sign."""
    return len(np.unique(np.abs(array.values))) == len(array) or (
        len(np.intersect1d(array.values, -array.values)) == len(array)
    )


def _nonzero_lines(array: Array) -> int:
    return sum(int(np.count_nonzero(lines.sums)) for lines in Lines.both(array))


def _is_sorted(array: Array) -> bool:
    """Whether the entries only grow along the rows, as in 1 2 3 / 4 5 6 / 7 8 9."""
    return bool((np.diff(array.values)[np.diff(array.rows) == 0] > 0).all())


def doubt_of(sheet: Sheet) -> str:
    """Why the table may not have been read whole."""
    return ABBREVIATED if sum(map(is_ellipsis, sheet.words.values())) > 1 else sheet.doubt


def passed_over(sheet: Sheet) -> Omission:
    """A table that is near to no array is skipped, unless it may be one that was misread."""
    array = sheet.array
    hidden = [number for word in islice(sheet.words.values(), SAMPLE) for number in _within(word)]
    values = [value for value in [*array.values[:SAMPLE].tolist(), *hidden] if value]
    is_block = sheet.is_numeric and not sheet.words and is_zero_sum_block(array)
    has_entries = is_varied(values) and (has_both_signs(values) or not _is_sorted(array))
    if doubt_of(sheet) and (sheet.is_numeric or array.m == 1) and has_entries:
        cause = doubt_of(sheet)
    elif len(hidden) > 1 and _could_be_entries(values):
        word = next(filter(_within, sheet.words.values()), "")
        cause = f"Cells such as {word[:30]!r} are not whole numbers, but may stand for entries."
    elif not is_block and _may_be_misread(sheet, values):
        cause = (
            "The numbers are like the entries of an array, but as they are laid out they are near "
            "to none. To see the faults, verify this table by itself."
        )
    else:
        reason = _BLOCK if is_block else FAR if sheet.is_numeric else NOT_NUMBERS
        return Omission(reason, sheet.line, sheet.file, harmless=True)
    return Omission(cause, sheet.line, sheet.file)


def _within(word: str) -> list[int]:
    """The numbers in a cell that is no formula. A mark, such as a bar, may stand for a sign."""
    numbers = [] if count_terms(word) else numbers_in(word)
    return [-numbers[0]] if len(numbers) == 1 and ("\\" in word or "\u0305" in word) else numbers


def _could_be_entries(values: list[int]) -> bool:
    share = len(distinct(values)) / max(1, len(values))
    is_spread = share >= (0.25 if has_both_signs(values) else 0.75)
    return is_spread and fills_a_range(values) and in_no_order([values])


def _without_a_border(sheet: Sheet) -> Iterator[Finding]:
    """In case an outer row or column is a heading of some unknown sort."""
    rows, columns = np.arange(sheet.array.m), np.arange(sheet.array.n)
    for row, column in ((0, -1), (rows[-1], -1), (-1, 0), (-1, columns[-1]), (0, 0)):
        inner = sheet.only(rows != row, columns != column).trimmed()
        if is_varied(inner.array.values) and len(inner.array) >= FEWEST_ENTRIES:
            yield judge_sheet(inner, None)


def _may_be_misread(sheet: Sheet, values: list[int]) -> bool:
    """Whether there is a sign that it is an array, though most of its lines are wrong."""
    array = sheet.array
    if not sheet.is_numeric:  # a flat list, or numbers among many words
        return _could_be_entries(values)
    if min(array.m, array.n) < 3:
        return False
    sizes = sorted(map(abs, values))
    if is_varied(values) and sizes == list(range(1, len(sizes) + 1)) and not _is_sorted(array):
        return True
    if fills_a_range(values) and any(map(is_close, _without_a_border(sheet))):
        return True
    if not has_both_signs(values) or not is_varied(values):
        return False
    if _nonzero_lines(array) <= 2 and 4 * len(distinct(values)) >= 3 * len(values):
        return True  # a block with one wrong cell, whose set was not found
    cancels = any(2 * np.count_nonzero(side.sums) < len(side.sums) for side in Lines.both(array))
    is_unlikely = len(values) >= 16 and len(distinct(np.abs(values))) >= 0.7 * len(values)
    return (cancels or is_unlikely) and fills_a_range(values, 0.75)
