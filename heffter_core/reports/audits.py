"""The report of `heffter audit`, and its JSON."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from rich.console import RenderableType
from rich.text import Text

from heffter_core.auditing import difference
from heffter_core.auditing.builds import Builds
from heffter_core.auditing.coverage import Coverage
from heffter_core.auditing.gaps import Gap
from heffter_core.reports.builds import builds_report
from heffter_core.reports.maps import residue_map, size_map
from heffter_core.reports.tables import heading, table

_MOST_SHOWN = 12


class Audit(NamedTuple):
    coverage: Coverage
    gaps: list[Gap]
    difference: difference.Difference | None
    builds: Builds | None

    def to_json(self) -> dict[str, Any]:
        coverage = self.coverage
        data = {
            "format": difference.FORMAT,
            "region": coverage.region.to_json(),
            "total": len(coverage.sets),
            "counts": coverage.counts,
            "percent": coverage.percent,
            "plugins": coverage.contributions,
            "obstructions": coverage.obstructions(),
            "gaps": [gap.to_json() for gap in self.gaps],
            "problems": list(coverage.planner.registry.problems),
        }
        if self.difference:
            data["difference"] = self.difference.to_json()
        if self.builds:
            data |= self.builds.to_json()
        return {**data, "statuses": difference.encode(coverage)}


def headline(coverage: Coverage) -> str:
    total, counts = len(coverage.sets), coverage.counts
    possible = total - counts["impossible"]
    # Rounded down, so that 100.0% is never said of a region with a gap.
    percent = 1000 * counts["constructed"] // possible / 10 if possible else 100
    return (
        f"{coverage.region}: {total:,} sets. Closed forms give {counts['constructed']:,} of the "
        f"{possible:,} that no obstruction excludes ({percent:.1f}%)."
    )


def audit_report(audit: Audit, width: int) -> Iterator[RenderableType]:
    coverage = audit.coverage
    yield Text(headline(coverage) + "\n")
    reasons = ", ".join(f"{name} {count:,}" for name, count in coverage.obstructions().items())
    rows = (
        (name, count, reasons * (name == "impossible")) for name, count in coverage.counts.items()
    )
    yield table(["status", "sets", ""], rows, " #")
    if contributions := coverage.contributions:
        yield heading("What each result reaches")
        plugins = coverage.planner.registry.plugins
        yield table(
            ["result", "origin", "reaches", "only it"],
            (
                (plugins[c["name"]].title, c["origin"], c["reaches"], c["only"])
                for c in contributions
            ),
            "  ##",
        )
    if len(coverage.sets):
        yield heading("By m (down) and n (across)")
        yield size_map(coverage, width)
        yield heading("Constructed / not excluded, by d and nk modulo 4")
        yield residue_map(coverage)
    yield from _gaps("Undecided", audit.gaps)
    if audit.difference:
        changes = audit.difference
        yield heading(
            f"Against {changes.against}, on {changes.compared:,} common sets: "
            f"{changes.count('gained'):,} gained, {changes.count('lost'):,} lost"
        )
        yield from _gaps("Gained", changes.changes["gained"])
        yield from _gaps("Lost", changes.changes["lost"])
        yield from _gaps("Constructed in one, impossible in the other", changes.changes["reversed"])
    if audit.builds:
        yield from builds_report(audit.builds)


def _gaps(title: str, gaps: list[Gap]) -> Iterator[RenderableType]:
    if gaps:
        yield heading(f"{title}: {sum(gap.size for gap in gaps):,} sets")
    for gap in gaps[:_MOST_SHOWN]:
        # Never wrapped, so that it can be pasted after --where.
        yield Text(f"  {gap.where}", "cyan", no_wrap=True)
        yield Text(f"      {gap.size:,} sets; the smallest is {gap.example}")
    if len(gaps) > _MOST_SHOWN:
        yield Text(f"  … and {len(gaps) - _MOST_SHOWN} smaller groups: --json has them all.")
