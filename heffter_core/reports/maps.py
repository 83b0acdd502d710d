"""Maps of an audit for the terminal. Each state has its own character, so colour is a bonus."""

from __future__ import annotations

import numpy as np
from rich.table import Table
from rich.text import Text

from heffter_core.auditing.coverage import CONSTRUCTED, IMPOSSIBLE, Coverage
from heffter_core.foundation.vectors import Vector
from heffter_core.reports.tables import table

_MOST_ROWS = 34
_STYLES = {"#": "green", "[1-9]": "yellow", "0": "bold red", "x": "dim"}
_LEGEND = (
    "#: all possible sets are constructed.  0 to 9: so many tenths of them.\nx: all are impossible."
)


def _tally(coverage: Coverage, cell: Vector, cells: int) -> list[Vector]:
    """For each cell of a map, how many sets are constructed, impossible and undecided."""
    masks = (coverage.statuses == CONSTRUCTED, coverage.statuses == IMPOSSIBLE, coverage.undecided)
    return [np.bincount(cell[mask], minlength=cells) for mask in masks]


def size_map(coverage: Coverage, width: int) -> Text:
    sets, span = coverage.sets, coverage.region.bound - 2
    step = -(-span // max(4, min(_MOST_ROWS, (width - 6) // 2)))
    side = -(-span // step)
    cell = (sets.m - 3) // step * side + (sets.n - 3) // step
    constructed, impossible, undecided = _tally(coverage, cell, side**2)
    tenths = (10 * constructed // np.maximum(1, constructed + undecided)).astype(str)
    marks = np.select([undecided > 0, constructed > 0, impossible > 0], [tenths, "#", "x"], " ")
    header = "".join(f"{3 + column * step:<8}" for column in range(0, side, 4))
    lines = [Text(f"     {header}", "bold")]
    for row, characters in enumerate(marks.reshape(side, side).tolist()):
        line = Text(" ".join(characters))
        for pattern, style in _STYLES.items():
            line.highlight_regex(pattern, style)
        lines.append(Text.assemble((f"{3 + row * step:>4} ", "bold"), line))
    scale = f"  A character stands for {step} × {step} values." if step > 1 else ""
    return Text("\n").join([*lines, Text(_LEGEND + scale, "dim")])


def residue_map(coverage: Coverage) -> Table:
    sets = coverage.sets
    row = np.where(sets.d == 1, 0, (sets.d - 1) % 4 + 1)
    tallies = _tally(coverage, 4 * row + sets.n * sets.k % 4, 20)

    def entry(cell: int) -> Text:
        constructed, impossible, undecided = (int(tally[cell]) for tally in tallies)
        if not constructed + undecided:
            return Text("impossible" if impossible else "", "dim")
        return Text(
            f"{constructed:,}/{constructed + undecided:,}", "yellow" if undecided else "green"
        )

    names = ("d=1", "5≤d≡1", "d≡2", "d≡3", "d≡0")
    rows = ([name, *(entry(4 * place + nk) for nk in range(4))] for place, name in enumerate(names))
    return table(["", *(f"nk≡{nk}" for nk in range(4))], rows, " ####")
