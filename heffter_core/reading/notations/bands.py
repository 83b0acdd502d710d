"""Reading displays that cut a wide array into bands of columns: R, pandas, MATLAB and heffter."""

from __future__ import annotations

import itertools
import re
from bisect import bisect
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from heffter_core.reading.cells import is_ellipsis
from heffter_core.reading.limits import check_cells
from heffter_core.reading.notations.aligned import TOKEN, is_row
from heffter_core.reading.notations.takings import Span, Takings, cut_out
from heffter_core.reading.regions import Omission
from heffter_core.reading.sheets import ABBREVIATED, ADVICE, Sheet, sheet_of

_OWN_BAND = re.compile(
    r"^(?P<head> ++\|[ \d]++)(?:\| ++sum *+)?\n *+-++\+-[-+]*+ *+$"
    r"(?P<rows>(?:\n *+\d++ \|.*+)++)(?:\n *+-++\+-[-+]*+ *+\n *+sum \|.*+)?",
    re.M,
)
_OWN_ROW = re.compile(r"(?P<label> *\d+) \|(?P<cells>[^|]*)")
# A header leaves room for the labels of the rows. A sparse matrix in R has a blank one.
_HEADER = re.compile(
    r"^(?:(?:[ \t]++(?:(?:\[,\d++\]|\w[\w.]*+)[ \t]*+)++"
    r"|(?P<corner>[^\W\d]\w*+)(?: ++\d++)++ *+)\\?|[ \t]*+(?=\n *+\[1,\]))$",
    re.M,
)
_ROW = re.compile(r"(?P<label>[ \t]*(?:\[\d+,\]|\w[\w.]*(?!\S)))(?P<cells>.*)")
_NUMBERED = re.compile(r"\[,(\d{1,9})\]|[A-Za-z]*(\d{1,9})")
_NOTICE = re.compile(
    r"^.*?(?:reached (?:getOption|'max')|suppressing \d+|(?:ℹ|… with|\.\.\. with) \d+ more "
    r"|(?:dense|sparse) matrix over .*\.str\(\)).*",
    re.M,
)
_MATLAB_BAND = re.compile(
    r"^[ \t]*+(?:Columns? (?P<first>\d{1,9})(?: (?:through|and|to) \d++)?:?"
    r"|(?P<scale>1\.0++e\+\d++ \*))[ \t]*+\n(?:[ \t]*\n)*+"
    r"(?P<rows>(?:[ \t]*+(?:[-\d.]|NaN?\b).*+\n?)*+)",
    re.M,
)
_MISSING = "Some bands of columns are missing, or differ in their rows. Print all of the array."


class _Band(NamedTuple):
    start: int
    stop: int
    header: str
    # The names of the columns, with where each ends in the header.
    columns: list[tuple[str, int]]
    labels: list[str]
    # Each row with spaces in place of its label.
    rows: list[str]

    def number(self, column: int) -> int | None:
        match = _NUMBERED.fullmatch(self.columns[column][0]) if self.columns else None
        return int(match[1] or match[2]) if match else None

    @property
    def is_certain(self) -> bool:
        """Whether the header and the labels cannot be a row and a column of entries."""
        return "|" in self.header or "[," in self.header or self.labels[0].startswith("[")


class _Misfit(Exception):
    pass


def read_labelled(text: str) -> Takings:
    """Bands that repeat the labels of their rows, under headers that go on from each other."""
    own, text = cut_out(text, _arrays(text, _own_bands(text) if "-+-" in text else []))
    others, text = cut_out(text, _arrays(text, _bands(text)))
    has_notice = any(word in text for word in ("reached", "suppressing", " more ", ".str()"))
    notices = _NOTICE.finditer(text) if has_notice else []
    missing, text = cut_out(text, (Span(*m.span(), Omission(ABBREVIATED)) for m in notices))
    return Takings(own + others + missing, text)


def _band(start: int, stop: int, header: str, rows: Iterable[re.Match[str]]) -> _Band:
    names = [(name[0], name.end()) for name in TOKEN.finditer(header) if name[0] not in "|\\"]
    band = _Band(start, stop, header, names, [], [])
    for row in rows:
        band.labels.append(row["label"].strip())
        band.rows.append(" " * (row.start("cells") - row.start()) + row["cells"].removesuffix("\\"))
    return band


def _own_bands(text: str) -> Iterator[_Band]:
    for match in _OWN_BAND.finditer(text):
        rows = filter(None, map(_OWN_ROW.match, match["rows"].split("\n")))
        yield _band(*match.span(), match["head"], rows)


def _bands(text: str) -> Iterator[_Band]:
    position = 0
    while header := _HEADER.search(text, position):
        names = header[0][len(header["corner"] or "") :].rjust(len(header[0]))
        room = len(names) - len(names.lstrip())
        position, rows = header.end() + 1, []
        while row := _ROW.match(text, position):
            if len(row["label"]) > room and not row["label"].endswith(",]"):
                break
            rows.append(row)
            position = row.end() + 1
        if len(rows) > 1 and rows[0][0].strip().isalpha() and rows[1]["label"].strip().isdigit():
            del rows[0]  # pandas gives the name of the index a line of its own
        if rows:
            yield _band(header.start(), position - 1, names, rows)
        if position > len(text):
            return


def _arrays(text: str, bands: Iterable[_Band]) -> Iterator[Span]:
    groups: list[list[_Band]] = []
    for band in bands:
        if groups and _goes_on(groups[-1], band, text):
            groups[-1].append(band)
        else:
            groups.append([band])
    for group in groups:
        if len(group) == 1 and not group[0].is_certain and not group[0].header.endswith("\\"):
            continue
        start, stop = group[0].start, group[-1].stop
        notice = _NOTICE.match(text, stop + 1)
        yield (
            Span(start, notice.end(), Omission(ABBREVIATED))
            if notice
            else Span(start, stop, _joined(group))
        )


def _goes_on(group: list[_Band], band: _Band, text: str) -> bool:
    """A band whose header starts again is another array."""
    first, last = group[0], group[-1]
    if band.number(0) is not None and last.number(-1) is not None:
        if (band.number(0) or 0) <= (last.number(-1) or 0):
            return False
        if band.is_certain and last.is_certain:
            return True
    elif band.columns and first.columns and band.columns[0][0] == first.columns[0][0]:
        return False
    return band.labels == last.labels and not text[last.stop : band.start].strip()


def _joined(group: list[_Band]) -> Sheet | Omission:
    check_cells(len(group[0].rows) * sum(len(band.columns) for band in group))
    is_whole = not group[-1].header.endswith("\\") and all(
        b.labels == group[0].labels for b in group
    )
    if re.search(r"\[,|\|", group[0].header):  # these count the columns from 1
        numbers = [band.number(0) for band in group]
        starts = itertools.accumulate((len(band.columns) for band in group[:-1]), initial=1)
        is_whole &= numbers == list(starts)
    if not is_whole:
        return Omission(_MISSING)
    try:
        return _side_by_side([_cells(band) for band in group])
    except _Misfit as misfit:
        return Omission(str(misfit))


def _cells(band: _Band) -> Iterator[list[str]]:
    width = len(band.columns) or len(band.rows[0].split())
    ends = [end for _, end in band.columns]
    for label, row in zip(band.labels, band.rows, strict=True):
        cells = row.split()
        if len(cells) != width:  # blanks for empty cells: each entry lies under a name's end
            found = {bisect(ends, token.start()): token[0] for token in TOKEN.finditer(row)}
            if len(found) < len(cells) or len(ends) in found:
                misfit = f"The row labelled {label} does not fit its header. {ADVICE}"
                raise _Misfit(ABBREVIATED if any(map(is_ellipsis, cells)) else misfit)
            cells = [found.get(column, "") for column in range(width)]
        yield cells


def _side_by_side(bands: list[Iterator[list[str]]]) -> Sheet:
    rows = (list(itertools.chain(*parts)) for parts in zip(*bands, strict=True))
    return sheet_of(rows, loose=False)


def read_matlab(text: str) -> Takings:
    """Bands under headings such as `Columns 1 through 8`, as MATLAB and Octave show them."""
    groups: list[list[re.Match[str]]] = []
    for band in _MATLAB_BAND.finditer(text) if "Column" in text or " *\n" in text else []:
        is_scaled = groups and groups[-1][-1]["scale"] and not groups[-1][-1]["rows"]
        if not groups or band["scale"] or (band["first"] == "1" and not is_scaled):
            groups.append([])
        groups[-1].append(band)
    return cut_out(text, (Span(g[0].start(), g[-1].end(), _matlab_array(g)) for g in groups))


def _matlab_array(group: list[re.Match[str]]) -> Sheet | Omission:
    if group[0]["scale"]:
        return Omission("MATLAB has scaled and rounded the entries. Print them with mat2str.")
    bands = [[row.split() for row in band["rows"].splitlines() if is_row(row)] for band in group]
    widths = [{len(row) for row in band} for band in bands]
    if len(set(map(len, bands))) > 1 or any(len(width) != 1 for width in widths):
        return Omission(_MISSING)
    starts = itertools.accumulate((min(width) for width in widths[:-1]), initial=1)
    if [int(band["first"]) for band in group] != list(starts):
        return Omission(_MISSING)
    return _side_by_side([iter(band) for band in bands])
