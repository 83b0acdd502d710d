"""The verdict on one table, allowing for the ways in which people write arrays."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import attrs

from heffter_core.model.arrays import Array
from heffter_core.model.kinds import KINDS
from heffter_core.model.spec import Claim, Family, Spec, with_article
from heffter_core.reading.cells import is_huge
from heffter_core.reading.judging.trimmings import trimmings
from heffter_core.reading.sheets import ADVICE, Sheet
from heffter_core.verifier.faults import CAP, Lines, cell_name, misplaced_cells
from heffter_core.verifier.identification import count_errors, examine
from heffter_core.verifier.verdict import Cell, Fault, Verdict

_ZEROS = "0 is read as an empty cell."
_FROM_ONE = "The magic rectangle counts from 1, so its entries are shown less 1."


class Finding(NamedTuple):
    verdict: Verdict
    line: int
    # The table as it was found, before any habit was allowed for.
    sheet: Sheet
    unreadable: dict[Cell, str]
    assumptions: tuple[str, ...]
    # How many entries would have to change, and how many lines are wrong.
    errors: tuple[int, int]
    # Why the table cannot be judged at all, if that is so.
    doubt: str = ""
    # The tables that were laid down the diagonal to make it.
    blocks: tuple[Sheet, ...] = ()

    @property
    def file(self) -> str:
        return self.sheet.file

    def noting(self, *remarks: str) -> Finding:
        remarks = (*self.verdict.remarks, *remarks)
        return self._replace(verdict=attrs.evolve(self.verdict, remarks=remarks))


def judge_sheet(sheet: Sheet, claim: Claim) -> Finding:
    """The first reading that is valid, or else the one with the fewest errors."""
    findings = []
    for reading, wanted in _readings(sheet, claim or sheet.claim):
        findings.append(_judge(reading, wanted)._replace(sheet=sheet))
        verdict = findings[-1].verdict
        # Entries 1, …, nk can pass for residues too, but are likelier a magic rectangle.
        if verdict.valid and (wanted or reading.array.values.min() < 1):
            break
    if valid := [finding for finding in findings if finding.verdict.valid]:
        others = (
            f"As written, it is also {with_article(f.verdict.spec)}."
            for f in valid[:-1]
            if f.verdict.spec
        )
        return valid[-1].noting(*others)
    return min(reversed(findings), key=lambda finding: sum(finding.errors))


def _readings(sheet: Sheet, claim: Claim) -> Iterator[tuple[Sheet, Claim]]:
    for table in trimmings(sheet):
        yield table, claim
        if sheet.claim:
            return
        array = table.array
        filled = array.values != 0
        versions = [table]
        if 1 < len(array) - filled.sum() < len(array):
            cells = (vector[filled] for vector in (array.rows, array.columns, array.values))
            sparse = attrs.evolve(table, array=Array(array.m, array.n, *cells)).noting(_ZEROS)
            versions.append(sparse.trimmed() if sheet.loose else sparse)
            yield versions[-1], claim
        for version in versions:
            values = version.array.values
            if len(values) > 1 and (values < 1).sum() <= 2:  # these may be slips
                lowered = attrs.evolve(version, array=version.array.with_values(values - 1))
                yield from ((lowered.noting(_FROM_ONE), wanted) for wanted in _from_one(claim))


def _from_one(claim: Claim) -> Iterator[Claim]:
    """What a table that counts from 1 could be, within the claim."""
    asked = claim if isinstance(claim, frozenset) else frozenset()
    for name, kind in KINDS.items():
        named = claim.kind if isinstance(claim, Spec | Family) else name
        if kind.also_counted_from_one and named == name and asked <= kind.properties:
            plain = Family(kind=name, diagonal="diagonal" in asked)
            yield claim if isinstance(claim, Family) else plain


def _judge(sheet: Sheet, claim: Claim) -> Finding:
    array = attrs.evolve(sheet.array, spec=sheet.claim)
    verdict = examine(array, claim)
    spec, errors, doubt = verdict.spec, (0, 0), ""
    if not verdict.valid:
        errors = (len(array), array.m + array.n)
        if spec and (spec.m, spec.n) == (array.m, array.n) and _is_comparable(array, spec):
            lines = Lines.both(array)
            errors = count_errors(array, spec, lines)
            doubt = _doubt(sheet, spec, lines, errors[0])
    if sheet.words:
        verdict = _with_words(verdict, sheet.words)
    if verdict.repair and verdict.repair.value is not None and _FROM_ONE in sheet.remarks:
        row, column, value = verdict.repair.row, verdict.repair.column, verdict.repair.value + 1
        message = f"In the file, {cell_name((row, column))} should hold {value}."
        verdict = attrs.evolve(
            verdict, repair=attrs.evolve(verdict.repair, message=message, value=value)
        )
    verdict = attrs.evolve(verdict, remarks=(*sheet.remarks, *verdict.remarks))
    return Finding(verdict, sheet.line, sheet, sheet.words, sheet.remarks, errors, doubt)


def _is_comparable(array: Array, spec: Spec) -> bool:
    return spec.nk <= 100 * len(array) and not misplaced_cells(array)


def _doubt(sheet: Sheet, spec: Spec, lines: tuple[Lines, Lines], wrong_entries: int) -> str:
    array, (rows, columns) = sheet.array, lines
    has_zero = KINDS[spec.kind].has_zero(spec)
    near = wrong_entries <= max(1, len(array) // 4)
    if _ZEROS in sheet.remarks and _FROM_ONE not in sheet.remarks and has_zero and near:
        return (
            f"The file is ambiguous: 0 seems to mark the empty cells, but {spec} also has 0 as an "
            "entry. Leave the empty cells blank, or put a dot in them."
        )
    full = len(array) == array.m * array.n
    if sheet.spaced and full and not wrong_entries and not len(rows.wrong(spec)):
        wrong = len(columns.wrong(spec))
        if wrong > 2 and 2 * wrong > array.n:
            return (
                "The layout seems lost: the entries and all rows are right, but most columns are "
                f"not, as happens when empty cells are squeezed out. {ADVICE}"
            )
    return ""


def _with_words(verdict: Verdict, words: dict[Cell, str]) -> Verdict:
    """Name the cells that are no numbers, in place of the faults that merely follow from them."""
    faults = []
    for cell, word in sorted(words.items())[:CAP]:
        problem = "is far out of range" if is_huge(word) else "is not a whole number"
        shown = word if len(word) < 40 else f"{word[:37]}…"
        faults.append(Fault(f"{shown!r} in {cell_name(cell)} {problem}.", *cell, cells=(cell,)))
    if len(words) > CAP:
        faults.append(Fault(f"{len(words) - CAP:,} more cells are not whole numbers."))
    rows, columns = ({cell[axis] for cell in words} for axis in (0, 1))
    faults += [f for f in verdict.faults if f.row not in rows and f.column not in columns]
    repair = verdict.repair
    mends_all = repair and set(words) == {(repair.row, repair.column)}
    return attrs.evolve(
        verdict, faults=tuple(faults), repair=repair if mends_all else None, also=()
    )
