"""Reading text in which spaces part the cells: by hand, or from R, MATLAB or heffter."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

import numpy as np

from heffter_core.foundation.errors import BadInput
from heffter_core.reading.cells import count_cells
from heffter_core.reading.delimited import BARS, is_rule
from heffter_core.reading.sheets import LineCounter, Sheet, sheet_of

Rows = list[list[str]]

OWN_HEADER = re.compile(r"^ +\|([ \d]+)(?:\| +sum *)?\n *-+\+-[-+]* *$", re.M)
R_HEADER = re.compile(r"^[ \t]*\[,\d+\][ \t\[\],\d]*$", re.M)
_OWN_ROW = re.compile(r"\n *\d+ \|([^|\n]*)[^\n]*")
_R_ROW = re.compile(r"\n[ \t]*\[\d+,\]([^\n]*)")
_MATLAB_BAND = re.compile(r"^[ \t]*Columns? \d+(?: (?:through|and|to) \d+)?:?[ \t]*$", re.M)
_SCALED = re.compile(r"^[ \t]*1\.0+e\+\d+ \*[ \t]*$", re.M)
_TOKEN = re.compile(r"\S+")
_NO_BARS = str.maketrans(dict.fromkeys(BARS, " "))

ADVICE = "Put a dot in every empty cell, or save the array as CSV."


def read_aligned(text: str) -> Iterator[Sheet]:
    if OWN_HEADER.search(text):
        yield from _labelled_bands(text, OWN_HEADER, _OWN_ROW)
    elif R_HEADER.search(text):
        yield from _labelled_bands(text, R_HEADER, _R_ROW)
    elif _SCALED.search(text):
        raise BadInput("MATLAB has scaled and rounded the entries. Print them with mat2str.")
    elif _MATLAB_BAND.search(text):
        bands = [
            [line.split() for line in band.split("\n") if line.strip() and _is_data(line)]
            for band in _MATLAB_BAND.split(text)[1:]
        ]
        yield sheet_of(_side_by_side(bands), loose=False)
    else:
        yield _plain(text)


def _side_by_side(bands: list[Rows]) -> Rows:
    if len(set(map(len, bands))) > 1 or any(len(set(map(len, band))) > 1 for band in bands):
        raise BadInput("The bands of columns differ in their rows: part of the array is missing.")
    return [list(itertools.chain(*parts)) for parts in zip(*bands, strict=True)]


def _labelled_bands(text: str, header: re.Pattern[str], row: re.Pattern[str]) -> Iterator[Sheet]:
    """Bands of columns under numbered headers. A band that starts at column 1 is a new array."""
    arrays: list[tuple[int, list[Rows]]] = []
    line_of = LineCounter(text)
    for match in header.finditer(text):
        head = match[0].split("\n")[0]
        labels = list(re.finditer(r"(\d{1,9})\]?", head))
        if not labels:
            continue
        if int(labels[0][1]) == 1 or not arrays:
            arrays.append((line_of(match.start()), []))
        line, bands = arrays[-1]
        if int(labels[0][1]) != 1 + sum(len(band[0]) for band in bands if band):
            raise BadInput(f"The columns before line {line_of(match.start())} are missing.")
        band, position = [], match.end()
        while found := row.match(text, position):
            position = found.end()
            cells = found[1].split()
            if len(cells) != len(labels):  # blanks for empty cells: go by the right edges
                indent = found.start(1) - found.start() - 1
                ends = {token.end() + indent: token[0] for token in _TOKEN.finditer(found[1])}
                cells = [ends.pop(label.end(), "") for label in labels]
                if ends:
                    raise BadInput(f"Line {line_of(position)} does not fit its header. {ADVICE}")
            band.append(cells)
        bands.append(band)
    for line, bands in arrays:
        yield sheet_of(_side_by_side(bands), line, loose=False)


def _is_data(line: str) -> bool:
    numbers, words = count_cells(line.split(maxsplit=200)[:200])
    return numbers > words or not words


def _plain(text: str) -> Sheet:
    lines = [line.translate(_NO_BARS).expandtabs() for line in text.split("\n")]
    kept = [index for index, line in enumerate(lines) if not is_rule(line) or not line.strip()]
    data = [index for index in kept if lines[index].strip() and _is_data(lines[index])]
    # Any other line is one cell of text, or blank.
    rows = {index: [lines[index].strip()] for index in kept}
    together = _in_columns([lines[index] for index in data])
    remarks = []
    if together is not None:
        rows.update(zip(data, together, strict=True))
    else:
        place = {index: position for position, index in enumerate(kept)}
        for _, run in itertools.groupby(enumerate(data), key=lambda pair: place[pair[1]] - pair[0]):
            group = [index for _, index in run]
            cells = None if group == data else _in_columns([lines[index] for index in group])
            if cells is None:
                cells = _in_order(lines, group)
                remarks.append("The entries are not aligned, and are read in order.")
            rows.update(zip(group, cells, strict=True))
    return sheet_of(rows.values(), line_by_line=True, spaced=True).noting(*remarks)


def _in_columns(lines: list[str]) -> Rows | None:
    """Entries that overlap when the lines are stacked share a column. None if two in a line do."""
    tokens = [line.split() for line in lines]
    if len(set(map(len, tokens))) == 1 and all("." in row or "-" in row for row in tokens):
        return tokens
    spans = [np.array([match.span() for match in _TOKEN.finditer(line)]) for line in lines]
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


def _in_order(lines: list[str], group: list[int]) -> Rows:
    rows = [lines[index].split() for index in group]
    width = len(rows[-1])
    if len(rows[0]) == width - 1 and rows[0][:2] in (["1", "2"], ["0", "1"]):
        rows[0] = ["", *rows[0]]  # a header has no label of its own
    for index, row in zip(group, rows, strict=True):
        if len(row) != width:
            raise BadInput(
                f"The layout is lost: line {index + 1} has {len(row)} entries and line "
                f"{group[-1] + 1} has {width}, and they are not aligned in columns. {ADVICE}"
            )
    return rows
