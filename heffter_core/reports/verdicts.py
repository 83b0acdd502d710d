"""The report of `heffter verify`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from rich.text import Text

from heffter_core.model import display
from heffter_core.model.spec import with_article
from heffter_core.reading.habits import Finding
from heffter_core.reading.inspection import Inspection
from heffter_core.verifier.faults import misplaced_cells
from heffter_core.verifier.verdict import Cell

_SKIPPED_SHOWN = 12


def inspection_report(inspection: Inspection, claimed: bool, width: int | None) -> Iterator[Text]:
    several = len(inspection.findings) + len(inspection.skipped) > 1
    for finding in inspection.findings:
        yield from _finding(finding, f"Line {finding.line}. " * several, claimed, width)
    if several:
        counts = Counter(finding.verdict.valid for finding in inspection.findings)
        yield Text(
            f"\n{counts[True]} valid, {counts[False]} invalid, "
            f"{len(inspection.skipped)} other table(s) skipped.",
            "bold",
        )
    for reason in dict.fromkeys(why for _, why in inspection.skipped):
        lines = [str(line) for line, why in inspection.skipped if why == reason]
        more = ", …" * (len(lines) > _SKIPPED_SHOWN)
        yield Text(f"  Line {', '.join(lines[:_SKIPPED_SHOWN])}{more}: {reason}.", "dim")


def _finding(finding: Finding, place: str, claimed: bool, width: int | None) -> Iterator[Text]:
    verdict = finding.verdict
    answer = str(verdict)
    if verdict.spec and not verdict.valid and not claimed and not verdict.array.spec:
        answer = f"Invalid: nearest to {with_article(verdict.spec)}."
    headline = Text(place + answer)
    headline.highlight_words(["Valid"], "bold green")
    headline.highlight_words(["Invalid"], "bold red")
    yield headline
    yield from (Text(f"  Note: {remark}", "dim") for remark in verdict.remarks)
    yield from (Text(f"  {fault.message}") for fault in verdict.faults)
    if verdict.repair:
        yield Text(f"  One change mends it. {verdict.repair.message}", "bold")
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
