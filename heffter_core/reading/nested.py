"""Reading lists and matrices as Python, numpy, Sage, GAP and MATLAB print them.

Only the brackets are parsed. Nothing is evaluated.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from heffter_core.foundation.errors import BadInput
from heffter_core.reading.sheets import LineCounter, Sheet, sheet_of

MAX_DEPTH = 12

_BRACKET = re.compile(r"[\[\](){}]")
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_WRAPPED_NUMBER = re.compile(r"\b(?:np\.|numpy\.)?(?:u?int\d*|float\d*|Integer)\(([-+\w.]{1,40})\)")
_COMMENT = re.compile(r"[#%][^\n]*")
_CONTINUATION = re.compile(r"\\\n")


class _Group(NamedTuple):
    """A pair of brackets, where its content starts and stops, and the pairs inside."""

    opening: str
    start: int
    stop: int
    children: list[_Group]


def looks_nested(sample: str) -> bool:
    """Whether most digits stand inside brackets."""
    inside = outside = depth = 0
    for character in _COMMENT.sub("", sample):
        depth = max(0, depth + (character in "[({") - (character in "])}"))
        inside += character.isdigit() and depth > 0
        outside += character.isdigit() and depth == 0
    return inside >= outside and bool(re.search(r"\[|\(\s*\(|\{\s*\{", sample))


def read_nested(text: str) -> Iterator[Sheet]:
    text = _WRAPPED_NUMBER.sub(r"\1", _COMMENT.sub("", _CONTINUATION.sub("", text)))
    reader = _Reader(text)
    return reader.search(reader.parse())


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.line_of = LineCounter(text)

    def parse(self) -> _Group:
        stack = [_Group("", 0, len(self.text), [])]
        for match in _BRACKET.finditer(self.text):
            if match[0] in _CLOSING:
                stack.append(_Group(match[0], match.end(), 0, []))
                if len(stack) > MAX_DEPTH + 1:
                    raise BadInput(f"Brackets are nested more than {MAX_DEPTH} deep, the limit.")
            elif match[0] == _CLOSING.get(stack[-1].opening):
                group = stack.pop()._replace(stop=match.start())
                stack[-1].children.append(group)
            else:
                raise BadInput(
                    f"The {match[0]} in line {self.line_of(match.start())} closes nothing."
                )
        if len(stack) > 1:
            line = self.line_of(stack[-1].start)
            raise BadInput(
                f"The {stack[-1].opening} in line {line} is never closed. Is the end missing?"
            )
        return stack[0]

    def search(self, group: _Group) -> Iterator[Sheet]:
        children = group.children
        if group.opening and children and not any(child.children for child in children):
            starts = [group.start, *(child.stop + 1 for child in children)]
            stops = [*(child.start - 1 for child in children), group.stop]
            between = "".join(self.text[a:b] for a, b in zip(starts, stops, strict=True))
            stray = re.sub(r"[\s,;]", "", between)
            if not stray and (len(children) > 1 or group.opening == "["):
                yield from self.table(children, [self.content(child) for child in children])
                return
            if group.opening == "[":
                self.refuse_ellipsis(stray)
                line = self.line_of(group.start)
                raise BadInput(f"The list in line {line} has {stray[:20]!r} between its rows.")
        run: list[_Group] = []  # Sage prints one bracketed row to a line
        for child in children:
            if run and not re.fullmatch(
                r",?[ \t]*\n[ \t]*", self.text[run[-1].stop + 1 : child.start - 1]
            ):
                yield from self.run(run)
                run = []
            if child.children:
                yield from self.search(child)
            elif child.opening == "[":
                run.append(child)
        yield from self.run(run)

    def content(self, group: _Group) -> str:
        return self.text[group.start : group.stop]

    def run(self, groups: list[_Group]) -> Iterator[Sheet]:
        rows = [self.content(group) for group in groups]
        if len(groups) == 1:  # MATLAB ends a row with a semicolon or a new line
            joined = re.sub(r"\.\.\.[ \t]*\n", " ", rows[0])
            rows = [row for row in re.split(r"[;\n]", joined) if row.strip()]
            groups = groups * len(rows)
        if len(rows) > 1:
            yield from self.table(
                groups, [row for row in rows if not re.fullmatch("[-+]{4,}", row)]
            )

    def refuse_ellipsis(self, text: str) -> None:
        if "..." in text or "…" in text:
            raise BadInput(
                "The matrix is abbreviated with '...', so entries are missing. "
                "Print all of it: in numpy, print(matrix.tolist())."
            )

    def table(self, groups: list[_Group], texts: list[str]) -> Iterator[Sheet]:
        if not any(re.search(r"\d", text) for text in texts):  # the mask of a masked array
            return
        rows = []
        for text in texts:
            self.refuse_ellipsis(text)
            cells = text.split(",") if "," in text else text.replace("|", " ").split()
            rows.append(cells[:-1] if cells and not cells[-1].strip() else cells)
        line = self.line_of(groups[0].start)
        # GAP drops the holes at the end of a list, but then it shows others.
        if len(set(map(len, rows))) > 1 and all(cell.strip() for row in rows for cell in row):
            other = next(index for index, row in enumerate(rows) if len(row) != len(rows[0]))
            raise BadInput(
                f"The layout is lost: in the list in line {line}, row 1 has {len(rows[0])} "
                f"entries and row {other + 1} has {len(rows[other])}. Write None in empty cells."
            )
        # Rows that leave out their empty cells look like those of a full array.
        yield sheet_of(rows, line, loose=False, spaced=True)
