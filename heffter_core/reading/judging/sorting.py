"""Sorting the tables of one file into those that get a verdict and those that are passed over."""

from __future__ import annotations

from collections.abc import Iterator

from heffter_core.model.spec import Claim
from heffter_core.reading.judging import nearness
from heffter_core.reading.judging.habits import Finding, judge_sheet
from heffter_core.reading.judging.nearness import is_near, passed_over
from heffter_core.reading.judging.pieces import with_pieces_joined
from heffter_core.reading.judging.sets import judge_blocks, with_sets
from heffter_core.reading.regions import Omission
from heffter_core.reading.sheets import Sheet

BLOCKS_HINT = "As blocks down the diagonal, these tables make a valid array: add --blocks."
_STRAYS = "Single lines of numbers that stand apart are ignored."


def sort_tables(
    items: list[Sheet | Omission], claim: Claim, is_document: bool, blocks: bool
) -> Iterator[Finding | Omission]:
    """Every sheet, or each of its parts, is in exactly one of the results."""
    sheets = [item for item in items if isinstance(item, Sheet)]
    given_up = [item for item in items if isinstance(item, Omission)]
    yield from given_up
    tables = [sheet for sheet in sheets if _is_table(sheet)]
    yield from (passed_over(sheet) for sheet in sheets if not _is_table(sheet))
    # A workbook may have a sheet of notes beside its one table.
    has_others = (is_document and len(sheets) > 1) or not all(o.harmless for o in given_up)
    if len(tables) == 1 and not has_others and not tables[0].parts and not blocks:
        yield _settled(judge_sheet(tables[0], claim))
        return
    findings: list[Finding] = []
    for sheet in tables:
        found, strays = _whole_or_parts(sheet, claim, apart=blocks)
        findings += found
        omissions = [(stray, passed_over(stray)) for stray in strays]
        yield from (why for stray, why in omissions if stray.array.m > 1 or not why.harmless)
    if blocks and findings:
        yield _settled(judge_blocks([finding.sheet for finding in findings], claim))
        return
    findings = list(with_pieces_joined(list(with_sets(findings))))
    is_alone = len(findings) == 1 and not has_others
    has_arrays = any(finding.blocks or is_near(finding) for finding in findings)
    hints = [BLOCKS_HINT] if _valid_only_as_blocks(findings) else []
    for finding in findings:
        # Flags speak of every table, except of what in a document is plainly something else.
        is_claimed = claim and not (is_document and has_arrays and nearness.is_hopeless(finding))
        if is_alone or is_claimed or hints or finding.blocks or is_near(finding):
            yield _settled(_against(finding, claim).noting(*hints * (finding is findings[-1])))
        else:
            yield passed_over(finding.sheet)


def _is_table(sheet: Sheet) -> bool:
    return bool(sheet.claim) or any(table.is_numeric for table in (sheet, *sheet.parts))


def _identified(sheet: Sheet, claim: Claim) -> Finding:
    """Whether a table is an array at all does not depend on a claim that it fails."""
    claimed = judge_sheet(sheet, claim)
    return claimed if claimed.verdict.valid or not claim else judge_sheet(sheet, None)


def _against(finding: Finding, claim: Claim) -> Finding:
    if not claim:
        return finding
    if finding.blocks:
        return judge_blocks(list(finding.blocks), claim)
    return judge_sheet(finding.sheet, claim)


def _whole_or_parts(sheet: Sheet, claim: Claim, apart: bool) -> tuple[list[Finding], list[Sheet]]:
    """Blank lines part several arrays, unless the rows do better as one.

    Beside the findings come the parts that are no tables.
    """
    strays = [part for part in sheet.parts if not part.is_numeric]
    notes = [_STRAYS] * bool(strays)
    parts = [_identified(part.noting(*notes), claim) for part in sheet.parts if part.is_numeric]
    if not parts:
        return [_identified(sheet, claim)], []
    merged = list(with_sets(parts))
    if apart or not sheet.is_numeric or (not strays and all(map(_is_nearly_right, merged))):
        return parts, strays
    whole = _identified(sheet, claim)
    if whole.verdict.valid:
        return [whole], []
    errors = sum(len(stray.array) for stray in strays) + sum(sum(f.errors) for f in merged)
    is_hidden = not is_near(whole) and any(f.blocks or is_near(f) for f in merged)
    if is_hidden or sum(whole.errors) > errors or any(f.verdict.valid for f in merged):
        return parts, strays
    return [whole], []


def _is_nearly_right(finding: Finding) -> bool:
    return finding.verdict.valid or bool(finding.verdict.repair)


def _valid_only_as_blocks(findings: list[Finding]) -> bool:
    if len(findings) < 2 or any(f.verdict.valid or f.blocks or f.sheet.claim for f in findings):
        return False
    return judge_blocks([finding.sheet for finding in findings], None).verdict.valid


def _settled(finding: Finding) -> Finding | Omission:
    """A table that may not have been read whole is called invalid only if it is nearly right."""
    doubt = finding.doubt or (
        "" if nearness.is_close(finding) else nearness.doubt_of(finding.sheet)
    )
    return Omission(doubt, finding.line, finding.sheet.file) if doubt else finding
