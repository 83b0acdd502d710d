"""Sets of arrays, such as IHS(m,n;c) and MRS(a,b;c): c blocks that share one range of entries.

Blocks form a set exactly if they are an array when laid down the diagonal.
"""

from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from heffter_core.model.cells import line_sums
from heffter_core.model.kinds import KINDS
from heffter_core.model.spec import Claim
from heffter_core.reading.judging.habits import Finding, judge_sheet
from heffter_core.reading.judging.nearness import FEW_ENTRIES, FEW_LINES, is_unrepeated
from heffter_core.reading.judging.trimmings import trimmings
from heffter_core.reading.resemblance import FEWEST_ENTRIES, fills_a_range
from heffter_core.reading.sheets import Sheet, laid_out
from heffter_core.verifier.faults import cell_name

# A run of blocks that is no set is tried without so many of its last ones.
_SHORTER_RUNS = 8


def with_sets(findings: list[Finding]) -> Iterator[Finding]:
    """Neighbours that form a set, or nearly, become one finding."""
    start = 0
    while start < len(findings):
        run = _sharing_a_range(findings, start)
        lengths = range(len(run), max(1, len(run) - _SHORTER_RUNS), -1)
        found = next(filter(None, (_as_set(run[:length]) for length in lengths)), None)
        yield found or findings[start]
        start += len(found.blocks) if found else 1


def _sharing_a_range(findings: list[Finding], start: int) -> list[Finding]:
    """From `start` on, the tables of one shape that each bring mostly new entries."""
    shape = findings[start].sheet.array.m, findings[start].sheet.array.n
    run: list[Finding] = []
    seen: set[int] = set()
    for finding in findings[start:] if start + 1 < len(findings) else []:
        array = finding.sheet.array
        if (array.m, array.n) != shape or finding.sheet.claim or len(array) < FEWEST_ENTRIES - 2:
            break
        sizes = set(np.abs(_trimmed(finding.sheet).array.values).tolist())
        if 2 * len(sizes & seen) > len(sizes):
            break
        seen |= sizes
        run.append(finding)
    return run


def _trimmed(sheet: Sheet) -> Sheet:
    return list(trimmings(sheet))[-1]


def _as_set(run: list[Finding]) -> Finding | None:
    """Blocks that are valid by themselves may be a set too, but never a faulty one."""
    all_valid = all(finding.verdict.valid for finding in run)
    given = [finding.sheet for finding in run]
    trimmed = list(map(_trimmed, given))
    for blocks in filter(_is_worth_judging, [given] if trimmed == given else [given, trimmed]):
        found = judge_blocks(blocks, None)
        if _is_near_set(found) and (found.verdict.valid or not all_valid):
            return found
    return None


def _is_worth_judging(blocks: list[Sheet]) -> bool:
    """A quick test: the entries fill a range, and the rows have few different sums."""
    whole = laid_out(blocks, down=True, across=True).array
    sums = line_sums(whole.rows, whole.values, whole.m)
    return len(set(sums)) <= FEW_ENTRIES + whole.m // 2 and fills_a_range(whole.values, 0.25)


def _is_near_set(finding: Finding) -> bool:
    """Stricter than for one table, or any block could pass for a faulty member of a large set."""
    array, spec, (entries, lines) = finding.verdict.array, finding.verdict.spec, finding.errors
    if not spec or spec.fold > 1 or finding.verdict.valid:
        return bool(spec and spec.fold == 1)
    block = finding.blocks[0].array
    few_entries = entries <= max(FEW_ENTRIES, len(block) // 4)
    few_lines = lines <= max(FEW_LINES, (array.m + array.n) // 3)
    # Sound blocks that leave gaps in the range are parts of some construction.
    return few_entries and few_lines and (lines > 0 or not is_unrepeated(array))


def judge_blocks(blocks: list[Sheet], claim: Claim) -> Finding:
    whole = laid_out(blocks, down=True, across=True)
    whole = whole.noting(f"{len(blocks)} block(s) are laid down the diagonal.")
    finding = judge_sheet(whole, claim)._replace(blocks=tuple(blocks))
    repair, block = finding.verdict.repair, blocks[0].array
    if not repair or not set_name(finding):
        return finding
    index, cell = repair.row // block.m, (repair.row % block.m, repair.column % block.n)
    where = f"That is {cell_name(cell)} of block {index + 1}, in line {blocks[index].line}."
    repair = attrs.evolve(repair, message=f"{repair.message} {where}")
    return finding._replace(verdict=attrs.evolve(finding.verdict, repair=repair))


def set_name(finding: Finding) -> str | None:
    """As in papers: the kind's symbol with S for set, after I if it is an integer one."""
    spec, count = finding.verdict.spec, len(finding.blocks)
    shapes = {(block.array.m, block.array.n) for block in finding.blocks}
    if not spec or count < 2 or len(shapes) > 1 or spec.fold > 1:
        return None
    (m, n), subscript = shapes.pop(), f"_{spec.t}" * (spec.t > 1)
    filled = "" if (spec.k, spec.s) == (m, n) else f"{spec.s},{spec.k};"
    return f"{'I' * spec.integer}{KINDS[spec.kind].symbol}S{subscript}({m},{n};{filled}{count})"
