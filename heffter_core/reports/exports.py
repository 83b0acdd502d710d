"""An audit set by set: as a list in CSV or JSON, or as one self-contained web page."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterator
from html import escape
from pathlib import Path
from string import Template
from typing import Any, BinaryIO

import numpy as np

from heffter_core.auditing.coverage import Coverage
from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.vectors import Mask
from heffter_core.planning.commands import command, flags
from heffter_core.planning.outcomes import Outcome
from heffter_core.planning.ranking import Way
from heffter_core.reports.audits import Audit, headline

# About a million sets, and a page of some 15 MB.
MAX_PAGE_BOUND = 500
_COLUMNS = ("m", "n", "s", "k", "status", "by")


def _arrows(way: Way) -> str:
    name, parts = way.step.plugin.title, [*map(_arrows, way.parts)]
    if not parts:
        return name
    return f"{name} → {parts[0]}" if len(parts) == 1 else f"{name} → ({' + '.join(parts)})"


def _basis(outcome: Outcome) -> str:
    if outcome.ways:
        return _arrows(outcome.ways[0])
    return outcome.obstruction.name if outcome.obstruction else ""


def check_list_name(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".json"):
        raise BadInput(f"A list of sets is written as CSV or JSON: end {path} in .csv or .json.")


def write_sets(coverage: Coverage, which: Mask, path: Path, stream: BinaryIO) -> None:
    text = io.TextIOWrapper(stream, "utf-8", newline="")
    if path.suffix.lower() == ".csv":
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(_COLUMNS)
        writer.writerows(_rows(coverage, which))
    else:
        text.write("[")
        for place, row in enumerate(_rows(coverage, which)):
            text.write("," * (place > 0) + "\n" + json.dumps(dict(zip(_COLUMNS, row, strict=True))))
        text.write("\n]\n")
    text.detach()


def _rows(coverage: Coverage, which: Mask) -> Iterator[tuple[Any, ...]]:
    ends = [(outcome.status, _basis(outcome)) for outcome in coverage.outcomes]
    for part, batch in coverage.sets.parts():
        table = np.stack([*batch.numbers[:4], coverage.labels[part]], axis=1)[which[part]]
        yield from ((*sizes, *ends[label]) for *sizes, label in table.tolist())


def page(audit: Audit) -> str:
    coverage = audit.coverage
    registry, sets = coverage.planner.registry, coverage.sets
    chosen = flags(coverage.region.family, coverage.planner.via or ())
    data = {
        "bound": coverage.region.bound,
        "sets": np.stack([sets.m, sets.n, sets.s, coverage.labels], axis=1).ravel().tolist(),
        "classes": [
            {
                "status": outcome.status,
                "by": _basis(outcome),
                "beyond": outcome.status == "constructed"
                and any(step.plugin.origin == "extended" for step in outcome.ways[0].steps()),
                "others": [*map(_arrows, outcome.ways[1:])],
                "uses": registry.at(outcome.used),
            }
            for outcome in coverage.outcomes
        ],
        "plugins": [[c["name"], registry.plugins[c["name"]].title] for c in coverage.contributions],
        "gaps": [[gap.where, gap.size, str(gap.example)] for gap in audit.gaps],
        "problems": list(registry.problems),
        "options": command(registry, *chosen).removeprefix("heffter"),
    }
    template = Template(Path(__file__).with_name("audit.html").read_text("utf-8"))
    # With no "<" left, nothing in the data can close the script element.
    payload = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return template.substitute(
        title=escape(str(coverage.region)), headline=escape(headline(coverage)), data=payload
    )
