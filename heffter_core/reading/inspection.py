"""From a file to one verdict for each array in it."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import read_bytes
from heffter_core.model.arrays import Array
from heffter_core.model.spec import Claim
from heffter_core.reading import margins
from heffter_core.reading.habits import Finding, is_zero_sum_block, judge_sheet
from heffter_core.reading.readers import read_sheets
from heffter_core.reading.sheets import MAX_BYTES, Sheet, limited
from heffter_core.verifier.verdict import Cell


class Inspection(NamedTuple):
    findings: list[Finding]
    # The line of each table that is no such array, and why not.
    skipped: list[tuple[int, str]]

    def to_json(self) -> dict[str, Any]:
        """The output of `verify --json`."""
        return {
            "arrays": [{**found.verdict.to_json(), "line": found.line} for found in self.findings],
            "skipped": len(self.skipped),
            "skipped_tables": [{"line": line, "reason": why} for line, why in self.skipped],
        }


def inspect_file(
    path: Path, name: str | None = None, claim: Claim = None, blocks: bool = False
) -> Inspection:
    return inspect_bytes(read_bytes(path, MAX_BYTES), name, claim, blocks)


def inspect_bytes(
    data: bytes, name: str | None = None, claim: Claim = None, blocks: bool = False
) -> Inspection:
    """`name` is a format that overrides the content's own."""
    sheets, is_document = read_sheets(data, name)
    findings: list[Finding] = []
    skipped: list[tuple[int, str]] = []
    parts: list[Sheet] = []
    for sheet in sheets:
        joined, tables = _tables(sheet)
        if not tables:
            skipped.append((sheet.line, "not a table of numbers"))
        elif blocks:
            parts += tables
        else:
            whole = judge_sheet(joined, claim)
            # Whether a table is an array at all must not depend on the claim.
            if is_document and (
                why := _why_no_array(judge_sheet(joined, None) if claim else whole)
            ):
                skipped.append((sheet.line, why))
            else:
                parts += tables
                findings += _judge_tables(joined, whole, tables, claim)
    if blocks and parts:
        findings = [judge_sheet(_down_the_diagonal(parts), claim)]
    elif findings and not any(f.verdict.valid for f in findings) and _valid_as_blocks(parts):
        hint = "As blocks down the diagonal, these tables make a valid array: add --blocks."
        findings[-1] = findings[-1].noting(hint)
    if not findings:
        raise BadInput(_nothing_found(sheets))
    for finding in findings:
        if finding.doubt:
            raise BadInput(f"Line {finding.line}: " * (len(findings) > 1) + finding.doubt)
    return Inspection(sorted(findings, key=lambda finding: finding.line), sorted(skipped))


def _nothing_found(sheets: list[Sheet]) -> str:
    words = [word for sheet in sheets for word in sheet.words.values()]
    # One with a digit, such as 1.234, is the likelier cause.
    words.sort(key=lambda word: not any(map(str.isdigit, word[:3])))
    cause = f" Cells such as {words[0][:30]!r} are not whole numbers." if words else ""
    among = f" among {len(sheets)} tables" if len(sheets) > 1 else ""
    return (
        f"No array was found{among}.{cause} An array is a table of whole numbers in plain digits; "
        "if the format was mistaken, name it with --format."
    )


def _is_numeric(sheet: Sheet) -> bool:
    array = sheet.array
    return min(array.m, array.n) > 1 and 4 * len(sheet.words) < len(array)


def _tables(sheet: Sheet) -> tuple[Sheet, list[Sheet]]:
    """All the rows of numbers as one table, and as the tables that blank lines part."""
    if not sheet.loose:
        return sheet, [sheet] if sheet.claim or _is_numeric(sheet) else []
    sheet, data = margins.without_captions(sheet)
    joined = margins.trimmed(sheet.only(data))
    runs = np.count_nonzero(np.diff(data, prepend=False) & data)
    # Where every other line is blank, the blanks part nothing.
    parts = limited(margins.stretches(sheet, data)) if 1 < runs < data.sum() else []
    tables = [table for table in map(margins.trimmed, parts) if _is_numeric(table)]
    if runs > 1:
        joined = joined.noting("Blank lines inside the array are ignored.")
    return joined, tables or ([joined] if _is_numeric(joined) else [])


def _judge_tables(
    joined: Sheet, whole: Finding, tables: list[Sheet], claim: Claim
) -> list[Finding]:
    """Blank lines part several arrays, unless the rows do better as the one `whole`."""
    if tables[0] is joined:
        return [whole]
    strays = len(joined.array) - sum(len(table.array) for table in tables)
    notes = ["Single lines of numbers that stand apart are ignored."] * (strays > 0)
    apart = [judge_sheet(table.noting(*notes), claim) for table in tables]
    valid = [finding.verdict.valid for finding in apart]
    if whole.verdict.valid and not all(valid):
        if _valid_as_blocks(tables):
            raise BadInput(
                "The file is ambiguous: its tables make one array when stacked, and another as "
                "blocks down the diagonal. Add --blocks, or remove the lines between them."
            )
        return [whole]
    if any(valid):
        return apart
    errors = strays + sum(sum(finding.errors) for finding in apart)
    return [whole] if sum(whole.errors) <= errors else apart


def _why_no_array(finding: Finding) -> str:
    array, (entries, lines) = finding.verdict.array, finding.errors
    if finding.verdict.valid:
        return ""
    if not finding.unreadable and is_zero_sum_block(array):
        return "a block with zero line sums, whose entries make no array by themselves"
    if 3 * entries > len(array) and 2 * lines > array.m + array.n:
        return "numbers that are far from every kind of array"
    return ""


def _down_the_diagonal(blocks: list[Sheet]) -> Sheet:
    words: dict[Cell, str] = {}
    vectors, row, column = [], 0, 0
    for block in blocks:
        array = block.array
        vectors.append((array.rows + row, array.columns + column, array.values))
        words |= {(i + row, j + column): word for (i, j), word in block.words.items()}
        row, column = row + array.m, column + array.n
    whole = Array(row, column, *map(np.concatenate, zip(*vectors, strict=True)))
    remarks = [remark for block in blocks for remark in block.remarks]
    sheet = Sheet(whole, words, blocks[0].line, loose=False)
    return sheet.noting(*remarks, f"{len(blocks)} block(s) are laid down the diagonal.")


def _valid_as_blocks(tables: list[Sheet]) -> bool:
    return len(tables) > 1 and judge_sheet(_down_the_diagonal(tables), None).verdict.valid
