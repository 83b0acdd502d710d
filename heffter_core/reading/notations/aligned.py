"""Reading text in which spaces part the cells."""

from __future__ import annotations

import itertools
import re

import numpy as np

from heffter_core.reading.cells import count_cells
from heffter_core.reading.notations.delimited import BARS, is_rule
from heffter_core.reading.notations.margins import taken_from
from heffter_core.reading.notations.takings import Placed, Takings
from heffter_core.reading.regions import Omission
from heffter_core.reading.resemblance import failure
from heffter_core.reading.sheets import ADVICE, sheet_of

Rows = list[list[str]]

TOKEN = re.compile(r"\S+")
_NO_BARS = str.maketrans(dict.fromkeys(BARS, " "))


def is_row(line: str) -> bool:
    """Whether a line is more numbers than words, or else only marks for empty cells."""
    numbers, words = count_cells(line.split(maxsplit=200)[:200])
    return numbers > words or not words


def read_aligned(text: str) -> Takings:
    if not re.search(r"\d", text):
        return Takings([], text)
    given = text.split("\n")
    lines = ["" if is_rule(line) else line.translate(_NO_BARS).expandtabs() for line in given]
    data = [
        index
        for index, line in enumerate(lines)
        if line.strip() and not line.lstrip().startswith(("#", "%")) and is_row(line)
    ]
    # Any other line is one cell of text, or blank.
    rows = [[line.strip()] for line in lines]
    remarks, lost = [], []
    together = _in_columns([lines[index] for index in data])
    for group in [data] if together is not None else _runs(data):
        texts = [lines[index] for index in group]
        cells = together if group == data else _in_columns(texts)
        if cells is None and (cells := _in_order(texts)):
            remarks.append("The entries are not aligned, and are read in order.")
        if cells is None:
            lost.append(Placed(group[0] + 1, group[-1] + 1, _layout_lost(texts, group[0] + 1)))
            given[group[0] : group[-1] + 1] = [""] * len(group)
        for index, row in zip(group, cells or [[]] * len(group), strict=True):
            rows[index] = row
    sheet = sheet_of(rows, line_by_line=True, spaced=True).noting(*remarks)
    tables, rest = taken_from(given, sheet)
    return Takings(tables + lost, rest)


def _runs(indices: list[int]) -> list[list[int]]:
    runs = itertools.groupby(enumerate(indices), key=lambda pair: pair[1] - pair[0])
    return [[index for _, index in run] for _, run in runs]


def _in_columns(lines: list[str]) -> Rows | None:
    """Entries that overlap when the lines are stacked share a column. None if two in a line do."""
    tokens = [line.split() for line in lines]
    if len(set(map(len, tokens))) == 1 and all("." in row or "-" in row for row in tokens):
        return tokens
    spans = [np.array([match.span() for match in TOKEN.finditer(line)]) for line in lines]
    if not spans:
        return []
    every = np.concatenate(spans)
    size = every.max() + 1
    depth = np.bincount(every[:, 0], minlength=size) - np.bincount(every[:, 1], minlength=size)
    covered = np.cumsum(depth) > 0
    column_at = np.cumsum(covered & ~np.concatenate([[False], covered[:-1]])) - 1
    rows = []
    for texts, where in zip(tokens, spans, strict=True):
        cells = dict(zip(column_at[where[:, 0]].tolist(), texts, strict=True))
        if len(cells) < len(texts):
            return None
        rows.append([cells.get(column, "") for column in range(max(cells) + 1)])
    return rows


def _in_order(lines: list[str]) -> Rows | None:
    """None unless all rows have as many cells, but for a first one that states the sizes."""
    rows = [line.split() for line in lines]
    if len(rows[0]) == len(rows[-1]) - 1 and rows[0][:2] in (["1", "2"], ["0", "1"]):
        rows[0] = ["", *rows[0]]  # a header has no label of its own
    has_sizes = rows[0][:2] == [str(len(rows) - 1), str(len(rows[-1]))]
    return rows if len(set(map(len, rows[has_sizes:]))) == 1 else None


def _layout_lost(lines: list[str], line: int) -> Omission:
    counts = [len(text.split()) for text in lines]
    other = next(row for row, count in enumerate(counts) if count != counts[-1])
    cause = (
        f"The layout is lost: row {other + 1} has {counts[other]} entries and row {len(lines)} has "
        f"{counts[-1]}, and they are not aligned in columns. {ADVICE}"
    )
    return failure(cause, "\n".join(lines), line)
