"""Cutting LaTeX into regions: its tables, its listings, and the prose that is left.

A table is any environment or group with an `&` of its own, so `\\bordermatrix`, a matrix in TikZ
and an environment from an unknown package need no rule each.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import attrs

from heffter_core.foundation.errors import BadInput
from heffter_core.reading.containers.tex_commands import TABLES
from heffter_core.reading.containers.tex_expansion import Expansion
from heffter_core.reading.containers.tex_tokens import Token
from heffter_core.reading.limits import MAX_DEPTH
from heffter_core.reading.regions import Omission, Region
from heffter_core.reading.resemblance import numbers_in, without_markup, words_in

_MOST_GROUPS = 255  # as in TeX
_SAMPLE = 20_000
_NOT_PRINTED = re.compile(r"\\\\(?:\[[^\]\n]{0,30}\])?|[$~]")


@attrs.define
class _Frame:
    """An environment or a group that is open."""

    opening: Token
    # Where its text starts among the pieces.
    start: int
    has_columns: bool = False

    @property
    def is_table(self) -> bool:
        return self.opening.kind == "begin" and self.opening.text in TABLES


def latex_regions(source: Region, folder: Path | None) -> Iterator[Region | Omission]:
    """The prose has the notation of the source. An array that is set twice comes once."""
    cutter = _Cutter(source)
    yield from dict.fromkeys(cutter.cut(Expansion(source, folder)))
    yield from _prose(cutter.pieces, source)


class _Cutter:
    def __init__(self, source: Region) -> None:
        self.source = source
        self.pieces: list[Token] = []
        self.frames = [_Frame(Token("file", "", source.file, source.line), 0)]

    def cut(self, tokens: Iterable[Token]) -> Iterator[Region | Omission]:
        for token in tokens:
            if token.kind == "text":
                self.pieces.append(token)
                self.frames[-1].has_columns |= "&" in token.text
            elif token.kind in ("{", "begin"):
                self.open(token)
            elif token.kind == "}" and self.frames[-1].opening.kind == "{":
                yield from self.close(token)
            elif token.kind == "end":
                names = [frame.opening.text for frame in self.frames]
                while token.text in names[1:] and names.pop() != token.text:
                    yield from self.close(None)
                if len(names) < len(self.frames):
                    yield from self.close(token)
            elif token.kind == "verbatim":
                yield Region(token.text, token.file, token.line, self.source.notation)
            elif token.kind == "unread":
                yield Omission(token.text, token.line, token.file)
        while self.frames:
            yield from self.close(None)

    def open(self, token: Token) -> None:
        self.frames.append(_Frame(token, len(self.pieces)))
        if token.kind == "{":
            self.pieces.append(token)
        elif sum(frame.is_table for frame in self.frames) > MAX_DEPTH:
            raise BadInput(f"Tables are nested more than {MAX_DEPTH} deep, the limit.")
        if len(self.frames) > _MOST_GROUPS:
            raise BadInput(f"Groups are nested more than {_MOST_GROUPS} deep, the limit.")

    def close(self, closing: Token | None) -> Iterator[Region | Omission]:
        frame = self.frames.pop()
        opening, body = frame.opening, ""
        if opening.kind == "{" and not closing:  # a stray brace must not cut a table in two
            self.frames[-1].has_columns |= frame.has_columns
            return
        if frame.is_table or (frame.has_columns and opening.text != "document"):
            body = "".join(
                piece.text for piece in self.pieces[frame.start + (opening.kind == "{") :]
            )
        if frame.is_table and not closing:
            yield Omission(f"The {opening.text} has no \\end.", opening.line, opening.file)
        elif self.is_table(frame, body):
            yield Region(body, opening.file, opening.line, "table", self.source.remarks)
        else:
            self.pieces += [closing] if closing and closing.kind == "}" else []
            return
        self.pieces[frame.start :] = [opening.saying("(a table)")]

    def is_table(self, frame: _Frame, body: str) -> bool:
        if frame.is_table:  # unless it only sets one cell of another
            return frame.has_columns or "\\\\" in body or not any(f.is_table for f in self.frames)
        if "\\\\" not in body or (frame.opening.kind == "file" and "(a table)" in body):
            return False
        cells = re.split(r"&|\\\\", without_markup(body[:_SAMPLE]))
        cells = [cell for cell in cells if re.search(r"\w", cell)]
        entries = sum(len(numbers_in(c)) == 1 and not words_in(c) and "=" not in c for c in cells)
        return entries > max(3, len(cells) / 2)


def _prose(pieces: list[Token], source: Region) -> Iterator[Region]:
    """What is in no table, for each file on its own lines."""
    files: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for piece in pieces:
        for line, text in enumerate(piece.text.split("\n"), piece.line):
            files[piece.file][line].append(text)
    for file, lines in files.items():
        first = min(lines)
        text = "\n".join("".join(lines.get(line, ())) for line in range(first, max(lines) + 1))
        yield attrs.evolve(source, text=_NOT_PRINTED.sub(" ", text), file=file, line=first)
