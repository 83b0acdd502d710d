"""The report of `heffter verify`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from rich.text import Text

from heffter_core.model import display
from heffter_core.model.spec import with_article
from heffter_core.reading.inspection import NO_HEFFTER_ARRAY, Inspection
from heffter_core.reading.judging.habits import Finding
from heffter_core.reading.judging.sets import set_name
from heffter_core.verifier.faults import misplaced_cells
from heffter_core.verifier.verdict import Cell

_SKIPPED_SHOWN = 12


def inspection_report(
    inspection: Inspection, files: list[str], claimed: bool, width: int | None
) -> Iterator[Text]:
    """One verdict needs no place and no summary. Files are named if there are several."""
    findings, skipped, unread = inspection
    several = len(findings) + len(skipped) + len(unread) > 1 or len(files) > 1
    named = (
        len({*files, *(item.file for items in (findings, skipped, unread) for item in items)}) > 1
    )

    def place(file: str, lines: object) -> str:
        return f"{file}, line {lines}" if named else f"Line {lines}"

    for finding in findings:
        yield from _finding(
            finding, f"{place(finding.file, finding.line)}. " * several, claimed, width
        )
    if not several:
        return
    for omission in unread:
        text = Text(f"{place(omission.file, omission.line)}. Unread: {omission.cause}")
        text.highlight_words(["Unread:"], "bold yellow")
        yield text
    reasons = defaultdict(list)
    for table in skipped:
        reasons[table.file, table.cause.removesuffix(".")].append(str(table.line))
    for (file, reason), every in reasons.items():
        lines = list(dict.fromkeys(every))
        shown = ", ".join(lines[:_SKIPPED_SHOWN]) + ", …" * (len(lines) > _SKIPPED_SHOWN)
        yield Text(f"{place(file, shown)}. Skipped: {reason}.", "dim")
    valid = sum(finding.verdict.valid for finding in findings)
    counts = (
        f"{valid} valid, {len(findings) - valid} invalid, {len(skipped)} other table(s) skipped"
    )
    ending = f", {len(unread)} unread and not checked." if unread else "."
    yield Text(f"\n{counts}{ending}", "bold", no_wrap=True)


def _answer(finding: Finding, claimed: bool) -> str:
    verdict = finding.verdict
    if not verdict.spec:
        return str(verdict)
    what = with_article(verdict.spec)
    if {verdict.equal_sums, NO_HEFFTER_ARRAY} & set(verdict.faults):
        return f"Invalid: {what}, but not globally simple."
    if name := set_name(finding):
        what = f"the set {name}, whose blocks make {what}"
    if not verdict.valid:
        return f"Invalid: {'not' if claimed or verdict.array.spec else 'nearest to'} {what}."
    return f"Valid: {what}." if name else str(verdict)


def _finding(finding: Finding, place: str, claimed: bool, width: int | None) -> Iterator[Text]:
    verdict = finding.verdict
    headline = Text(place + _answer(finding, claimed))
    headline.highlight_words(["Valid"], "bold green")
    headline.highlight_words(["Invalid"], "bold red")
    yield headline
    if verdict.valid and verdict.globally_simple is not None:
        yield Text(f"  It is {'' if verdict.globally_simple else 'not '}globally simple.")
    yield from (Text(f"  Note: {remark}", "dim") for remark in verdict.remarks)
    yield from (Text(f"  {fault.message}") for fault in verdict.faults)
    if verdict.repair:
        yield Text(f"  One change mends it. {verdict.repair.message}", "bold")
    if verdict.equal_sums in verdict.faults:
        yield Text("  `heffter cycles FILE` looks for other orders that are simple.")
    array = verdict.array
    drawable = len(array) and display.is_readable(array.m, array.n) and not misplaced_cells(array)
    if not verdict.valid and drawable:
        grid = Text("\n".join(["", *display.grid(array, width, _marks(finding)), ""]), no_wrap=True)
        grid.highlight_regex(r"\[[^\]\n]*\]", "bold red")
        yield grid


def _marks(finding: Finding) -> dict[Cell, str]:
    """Brackets round the faulty cells and sums, which show without colour too."""
    verdict = finding.verdict
    m, n = verdict.array.m, verdict.array.n
    marks = {}
    for fault in verdict.faults:
        line = [] if fault.row is None else [(fault.row, n)]
        line += [] if fault.column is None else [(m, fault.column)]
        marks.update(dict.fromkeys(fault.cells or line, "[{}]"))
    if verdict.repair:
        marks[verdict.repair.row, verdict.repair.column] = "[{}]"
    for (row, column), word in finding.unreadable.items():
        if 0 <= row < m and 0 <= column < n:
            marks[row, column] = f"[{word}]" if len(word) < 7 and word.isprintable() else "[?]"
    return marks
