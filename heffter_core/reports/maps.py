"""Maps of an audit for the terminal. Each state has its own character, so colour is a bonus."""

from __future__ import annotations

import numpy as np
from rich.table import Table
from rich.text import Text

from heffter_core.audit.coverage import CONSTRUCTED, IMPOSSIBLE, Coverage
from heffter_core.reports.tables import table
from heffter_core.vectors import Vector

_MOST_ROWS = 34
_STYLES = {"#": "green", "+": "yellow", "?": "bold red", "x": "dim"}
_LEGEND = (
    "# all possible sets constructed   + some undecided   ? none constructed\nx all impossible"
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
    constructed, impossible, undecided = (count > 0 for count in _tally(coverage, cell, side**2))
    states = [constructed & undecided, undecided, constructed, impossible]
    marks = np.select(states, ["+", "?", "#", "x"], " ").reshape(side, side)
    header = "".join(f"{3 + column * step:<8}" for column in range(0, side, 4))
    lines = [f"     {header}".rstrip()]
    lines += [f"{3 + row * step:>4} {' '.join(marks[row])}".rstrip() for row in range(side)]
    scale = f"   (a character is {step} × {step} values)" if step > 1 else ""
    text = Text("\n".join([*lines, _LEGEND + scale]))
    for mark, style in _STYLES.items():
        text.highlight_regex(rf"(?<!\S)[{mark}](?!\S)", style)
    return text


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
