"""Reading lists and matrices as Python, numpy, Sage, SymPy, GAP, PARI and MATLAB print them.

Only the brackets are parsed. Nothing is evaluated.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

import attrs

from heffter_core.reading.notations.brackets import Group, groups_in
from heffter_core.reading.notations.takings import Span, Takings, cut_out
from heffter_core.reading.regions import Omission
from heffter_core.reading.resemblance import SAMPLE, failure
from heffter_core.reading.sheets import ABBREVIATED, Sheet, sheet_of

_WRAPPED_NUMBER = re.compile(
    r"\b(?:np\.|numpy\.)?(?:u?int\d*|float\d*|Integer|Mod|ZmodnZObj)"
    r"\( ?([-+\w.]{1,40})(?:, ?\d+ ?)?\)"
)
_CALL = re.compile(r"\((?<=[\da-z]\()")
# PARI names its results %1, %2, ….
_COMMENT = re.compile(r"[#%](?<!\d%)(?!(?<=%)\d)[^\n]*")
_BETWEEN_ROWS = re.compile(r"[\s,;\\]|(?:np\.|numpy\.)?(?:array|vector)\b")
_LINE_BREAK = re.compile(r"[,;]?[ \t]*\n([ \t]*\n)?[ \t]*")
_ELLIPSES = ("...", "…", "⋯", "⋮")
_FOUR_NUMBERS = re.compile(r"(?:\D*+\d++){4}")
_RULE = re.compile(r"[-+]{4,}|\s*")


def read_nested(text: str) -> Takings:
    # Both keep the length, so that positions stay those of the text.
    code = _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
    if _CALL.search(code):
        code = _WRAPPED_NUMBER.sub(lambda number: number[1].ljust(len(number[0])), code)
    groups, damage = groups_in(code)
    return cut_out(text, itertools.chain(damage, _Reader(code).search(groups)))


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text

    def search(self, groups: list[Group]) -> Iterator[Span]:
        """The tables among some neighbouring groups, and within them."""
        run: list[Group] = []  # Sage prints one bracketed row to a line
        for group in groups:
            if run and (group.children or not self.line_break(run[-1], group)):
                yield from self.run(run)
                run = []
            if not group.children:
                run.append(group)
            elif table := self.list_of_rows(group):
                yield table
            else:
                yield from self.search(group.children)
        yield from self.run(run)

    def content(self, group: Group) -> str:
        return self.text[group.start + 1 : group.stop - 1].replace("\\\n", "")

    def line_break(self, above: Group, below: Group) -> re.Match[str] | None:
        are_alike = above.opening == below.opening
        return _LINE_BREAK.fullmatch(self.text, above.stop, below.start) if are_alike else None

    def list_of_rows(self, group: Group) -> Span | None:
        children = group.children
        rows = [self.unwrapped(child) for child in children]
        if any(row.children for row in rows) or (len(rows) == 1 and group.opening != "["):
            return None
        starts = [group.start + 1, *(child.stop for child in children)]
        stops = [*(child.start for child in children), group.stop - 1]
        between = " ".join(self.text[a:b] for a, b in zip(starts, stops, strict=True))
        stray = _BETWEEN_ROWS.sub("", between)
        if not stray:
            line = 1 + self.text.count("\n", group.start, children[0].start)
            return self.table(group.start, group.stop, [self.content(row) for row in rows], line)
        is_meant = all(row.opening == "[" for row in rows) and self.has_numbers(*group[1:3])
        is_meant |= self.text.endswith("[", 0, group.start)
        if group.opening != "[" or len(rows) < 2 or not is_meant:
            return None
        cause = f"The list has {stray[:20]!r} between its rows."
        omission = failure(
            ABBREVIATED if any(mark in stray for mark in _ELLIPSES) else cause, self.content(group)
        )
        return Span(group.start, group.stop, omission)

    def unwrapped(self, group: Group) -> Group:
        """The list within `array([…], dtype=int32)`."""
        is_call = self.text.endswith(("array", "vector"), 0, group.start)
        return group.children[0] if is_call and len(group.children) == 1 else group

    def run(self, groups: list[Group]) -> Iterator[Span]:
        """Blank lines part tables, unless they stand between all the rows."""
        breaks = [self.line_break(*pair) for pair in itertools.pairwise(groups)]
        cuts = [index for index, gap in enumerate(breaks, 1) if gap and gap[1]]
        edges = [0, *(cuts if len(cuts) < len(breaks) else []), len(groups)] if groups else []
        for start, stop in itertools.pairwise(edges):
            first, last = groups[start], groups[stop - 1]
            rows = [self.content(group) for group in groups[start:stop]]
            tables = [self.matlab(group) for group in groups[start:stop]]
            if any(tables):
                yield from filter(None, tables)
            elif table := self.table(first.start, last.stop, rows):
                yield table

    def matlab(self, group: Group) -> Span | None:
        """A row ends with a semicolon, or with a new line if the brackets are not a row's own."""
        text = re.sub(r"\.\.\.[ \t]*\n", " ", self.content(group))
        if group.opening != "[" or not re.search("[;\n]", text):
            return None
        if text.startswith("|"):  # MiniZinc
            return self.table(group.start, group.stop, text.split("|"))
        rows = [row for row in re.split(r"[;\n]", text) if row.strip()]
        is_wrapped = (
            ";" not in text and len({len(row.replace(",", " ").split()) for row in rows}) > 1
        )
        is_in_run = self.text[group.stop : group.stop + 20].lstrip(", \n").startswith("[")
        is_in_run |= self.text[max(0, group.start - 20) : group.start].rstrip(", \n").endswith("]")
        return None if is_wrapped and is_in_run else self.table(group.start, group.stop, rows)

    def has_numbers(self, start: int, stop: int) -> bool:
        return bool(_FOUR_NUMBERS.match(self.text, start, stop))

    def table(self, start: int, stop: int, texts: list[str], line: int = 1) -> Span | None:
        texts = [text for text in texts if not _RULE.fullmatch(text)]
        if len(texts) < 2 or not self.has_numbers(start, stop):
            return None
        table = _table(texts, self.text[start : min(stop, start + SAMPLE)])
        is_code = isinstance(table, Sheet) and table.words and not table.is_numeric
        return None if is_code else Span(start, stop, attrs.evolve(table, line=line))


def _cells(row: str) -> list[str]:
    cells = list(map(str.strip, row.split(","))) if "," in row else row.replace("|", " ").split()
    return cells[:-1] if cells and not cells[-1] else cells


def _table(rows: list[str], sample: str) -> Sheet | Omission:
    if any(mark in row for row in rows for mark in _ELLIPSES):
        return failure(ABBREVIATED, sample)
    lengths = [len(_cells(row)) for row in rows]
    # GAP drops the holes at the end of a list, but then it shows others.
    if len(set(lengths)) > 1 and all(all(_cells(row)) for row in rows):
        other = next(index for index, length in enumerate(lengths) if length != lengths[0])
        cause = (
            f"The layout is lost: in the list, row 1 has {lengths[0]} entries and row "
            f"{other + 1} has {lengths[other]}. Write None in empty cells."
        )
        return failure(cause, sample)
    # Rows that leave out their empty cells look like those of a full array.
    return sheet_of(map(_cells, rows), loose=False, spaced=True)
