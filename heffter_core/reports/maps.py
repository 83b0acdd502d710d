"""Maps of an audit. Each state has its own character, so colour is a bonus."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np
from rich.table import Table
from rich.text import Text

from heffter_core.auditing.coverage import CONSTRUCTED, IMPOSSIBLE, Coverage
from heffter_core.foundation.vectors import Vector
from heffter_core.reports.tables import table

_MOST_ROWS = 34
_STYLES = {"#": "green", "[1-9]": "yellow", "0": "bold red", "x": "dim"}
_BACKGROUNDS = {"#": "#92c5de", "0": "#e8836f", "x": "#d9d9d9", " ": "none"}
_PARTLY = "#fdb863"
_LEGEND = (
    "#: all possible sets are constructed.  0 to 9: so many tenths of them.\nx: all are impossible."
)


def _tally(coverage: Coverage, cell: Vector, cells: int) -> list[Vector]:
    """For each cell of a map, how many sets are constructed, impossible and undecided."""
    masks = (coverage.statuses == CONSTRUCTED, coverage.statuses == IMPOSSIBLE, coverage.undecided)
    return [np.bincount(cell[mask], minlength=cells) for mask in masks]


class SizeMap(NamedTuple):
    """m against n. `starts` has the least value in each row or column."""

    starts: range
    marks: list[list[str]]

    @classmethod
    def of(cls, coverage: Coverage, width: int = 80) -> SizeMap:
        sets, least, bound = coverage.sets, coverage.region.shortest_line, coverage.region.bound
        step = -(-(bound + 1 - least) // max(4, min(_MOST_ROWS, (width - 6) // 2)))
        starts = range(least, bound + 1, step)
        side = len(starts)
        cell = (sets.m - least) // step * side + (sets.n - least) // step
        constructed, impossible, undecided = _tally(coverage, cell, side**2)
        tenths = (10 * constructed // np.maximum(1, constructed + undecided)).astype(str)
        marks = np.select([undecided > 0, constructed > 0, impossible > 0], [tenths, "#", "x"], " ")
        return cls(starts, marks.reshape(side, side).tolist())

    @property
    def _legend(self) -> str:
        step = self.starts.step
        return _LEGEND + f"  A character stands for {step} × {step} values." * (step > 1)

    def __rich__(self) -> Text:
        lines = [Text("     " + "".join(f"{start:<8}" for start in self.starts[::4]), "bold")]
        for start, characters in zip(self.starts, self.marks, strict=True):
            line = Text(" ".join(characters))
            for pattern, style in _STYLES.items():
                line.highlight_regex(pattern, style)
            lines.append(Text.assemble((f"{start:>4} ", "bold"), line))
        return Text("\n").join([*lines, Text(self._legend, "dim")])

    def to_html(self) -> str:
        """A plain table, since notebooks run no scripts from a file that they have not made."""
        style = "padding:1px;min-width:1.7em;text-align:center"
        heads = [f'<th style="{style}">{start}</th>' for start in self.starts]
        lines = [f'<tr><th style="{style}">m\\n</th>{"".join(heads)}</tr>']
        for head, marks in zip(heads, self.marks, strict=True):
            cells = (
                f'<td style="{style};color:#000;background:{_BACKGROUNDS.get(x, _PARTLY)}">{x}</td>'
                for x in marks
            )
            lines.append(f"<tr>{head}{''.join(cells)}</tr>")
        return (
            f'<table style="font-size:10px">{"".join(lines)}</table><p>{escape(self._legend)}</p>'
        )


def residue_map(coverage: Coverage) -> Table:
    sets = coverage.sets
    row = np.where(sets.d == 1, 0, (sets.d - 1) % 4 + 1)
    rows, columns = ("d=1", "5≤d≡1", "d≡2", "d≡3", "d≡0"), [f"nk≡{nk}" for nk in range(4)]
    return _shares(coverage, 4 * row + sets.n * sets.k % 4, rows, columns)


def spectrum_map(coverage: Coverage) -> Table:
    def place(number: Vector) -> Vector:
        return np.broadcast_to(
            np.where(number <= 2, number - 1, 3 - number % 2), len(coverage.sets)
        )

    rows, columns = ([f"{x}=1", f"{x}=2", f"3≤{x} odd", f"4≤{x} even"] for x in "tλ")
    return _shares(coverage, 4 * place(coverage.sets.t) + place(coverage.sets.fold), rows, columns)


def _shares(coverage: Coverage, cell: Vector, rows: Sequence[str], columns: list[str]) -> Table:
    tallies = _tally(coverage, cell, len(rows) * len(columns))
    entries = []
    for constructed, impossible, undecided in zip(*(t.tolist() for t in tallies), strict=True):
        if possible := constructed + undecided:
            entries.append(
                Text(f"{constructed:,}/{possible:,}", "yellow" if undecided else "green")
            )
        else:
            entries.append(Text("impossible" if impossible else "", "dim"))
    width = len(columns)
    lines = ([name, *entries[width * place :][:width]] for place, name in enumerate(rows))
    return table(["", *columns], lines, " " + "#" * width)
