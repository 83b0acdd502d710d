"""An array that is too large for a page, and is printed as several tables."""

from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from heffter_core.reading.judging.habits import Finding, judge_sheet
from heffter_core.reading.judging.nearness import is_close, is_near, is_zero_sum_block
from heffter_core.reading.judging.trimmings import without_numbering
from heffter_core.reading.resemblance import (
    FEWEST_ENTRIES,
    SAMPLE,
    distinct,
    fills_a_range,
    in_no_order,
)
from heffter_core.reading.sheets import laid_out

_MOST_PIECES = 6
_SCATTERED = (
    "With the tables next to it, this one has the entries of an array, but they do not fit "
    "together as they stand. If they are one array, verify it as one table."
)


def with_pieces_joined(findings: list[Finding]) -> Iterator[Finding]:
    """Neighbours that are one array side by side, or one below another, become one finding."""
    start = 0
    while start < len(findings):
        run = findings[start : start + _MOST_PIECES]
        run = run[: next((i for i, f in enumerate(run) if not _may_be_a_piece(f)), len(run))]
        lengths = range(len(run), 1, -1)
        run = next((run[:n] for n in lengths if _share_a_range(run[:n])), [])
        yield from _joined(run) if run else findings[start : start + 1]
        start += len(run) or 1


def _may_be_a_piece(finding: Finding) -> bool:
    return not (finding.blocks or finding.sheet.claim or is_close(finding))


def _share_a_range(run: list[Finding]) -> bool:
    sheets = [without_numbering(f.sheet, from_any=True) or f.sheet for f in run]
    values = np.concatenate([sheet.array.values for sheet in sheets])
    values = values[values != 0]
    is_whole = len(distinct(values)) >= 0.9 * len(values[:SAMPLE]) and fills_a_range(values)
    return is_whole and not all(is_zero_sum_block(sheet.array) for sheet in sheets)


def _joined(run: list[Finding]) -> list[Finding]:
    sheets = [without_numbering(f.sheet, from_any=True) or f.sheet for f in run]
    for down, across, how in ((False, True, "side by side"), (True, False, "one below another")):
        if len({sheet.array.n if down else sheet.array.m for sheet in sheets}) == 1:
            whole = laid_out(sheets, down, across).noting(f"{len(run)} tables are joined {how}.")
            if is_close(finding := judge_sheet(whole, None)):
                return [finding]
    values = np.concatenate([sheet.array.values for sheet in sheets])
    is_suspect = len(values) >= 2 * FEWEST_ENTRIES and in_no_order([values[:SAMPLE].tolist()])
    if any(map(is_near, run)) or not is_suspect or not fills_a_range(values, 0.9):
        return run
    return [f._replace(sheet=attrs.evolve(f.sheet, doubt=f.sheet.doubt or _SCATTERED)) for f in run]
