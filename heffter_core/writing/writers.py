"""Writing an array in each format."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.vectors import chunks
from heffter_core.model import display
from heffter_core.model.arrays import Array
from heffter_core.model.cells import row_by_row
from heffter_core.model.chain import outline
from heffter_core.model.formats import FORMAT, MATRIX_MARKET, NPZ_VECTORS, OUR_COMMENT, format_named
from heffter_core.verifier.faults import misplaced_cells
from heffter_core.verifier.skeleton import cells_are_distinct
from heffter_core.writing import figures
from heffter_core.writing.picture import picture
from heffter_core.writing.workbook import check_workbook, write_workbook


def _headings(array: Array) -> list[str]:
    if array.chain:
        return [array.chain.spec.name_for_people, f"by {outline(array.chain)}"]
    return [array.spec.name_for_people] if array.spec else []


def text(array: Array, width: int | None = None) -> Iterator[str]:
    for heading in _headings(array):
        yield from textwrap.wrap(heading, width or 10**6, break_on_hyphens=False)
    yield ""
    yield from display.grid(array, width)


def _markdown(array: Array) -> Iterator[str]:
    for heading in _headings(array):
        yield from (heading.replace("_", r"\_"), "")
    yield f"| {' | '.join(str(column + 1) for column in range(array.n))} |"
    yield "|" + "---:|" * array.n
    yield from (f"| {' | '.join(row)} |" for row in display.text_rows(array))


def _gap(array: Array) -> Iterator[str]:
    yield from (f"# {heading}" for heading in _headings(array))
    yield "A := ["
    for number, row in enumerate(display.text_rows(array, "fail"), 1):
        yield f"  [ {', '.join(row)} ]" + "," * (number < array.m)
    yield "];;"


def _cells(array: Array, pattern: str, separator: str, first: int = 0) -> Iterator[str]:
    rows, columns, values = row_by_row(array)
    for part in chunks(len(array)):
        triples = np.stack([rows[part] + first, columns[part] + first, values[part]], axis=1)
        lines = f"{separator}\n".join([pattern] * len(triples)) % tuple(triples.ravel().tolist())
        yield lines + separator * (part.stop < len(array))


def _spec(array: Array) -> object:
    return array.spec.to_json() if array.spec else None


def _chain(array: Array) -> str:
    return json.dumps(array.chain.to_json() if array.chain else None)


def _json(array: Array) -> Iterator[str]:
    yield f'{{"format": {FORMAT},'
    yield f' "spec": {json.dumps(_spec(array))},'
    yield f' "chain": {_chain(array)},'
    yield ' "cells": ['
    yield from _cells(array, "  [%d, %d, %d]", ",")
    yield "]}"


def _matrix_market(array: Array) -> Iterator[str]:
    yield f"{MATRIX_MARKET} matrix coordinate integer general"
    yield f"{OUR_COMMENT} {json.dumps({'format': FORMAT, 'spec': _spec(array)})}"
    yield f"{array.m} {array.n} {len(array)}"
    yield from _cells(array, "%d %d %d", "", first=1)


def _npz(array: Array, stream: BinaryIO) -> None:
    np.savez(
        stream,
        format=FORMAT,
        shape=[array.m, array.n],
        spec=json.dumps(_spec(array)),
        chain=_chain(array),
        **{name: getattr(array, name) for name in NPZ_VECTORS},
    )


class Writer(NamedTuple):
    name: str
    # Whether every one of the m·n cells is written.
    dense: bool
    # A format has either lines or bytes.
    lines: Callable[[Array], Iterator[str]] | None = None
    binary: Callable[[Array, BinaryIO], None] | None = None
    # Refuses, before anything is built, an m × n array that the format cannot hold.
    check_limits: Callable[[int, int], None] = lambda m, n: None
    # Why the file may be of no use to its reader, or nothing.
    caution: Callable[[Array], str] = lambda array: ""

    def check_size(self, m: int, n: int, max_cells: int) -> None:
        self.check_limits(m, n)
        if self.dense and m * n > max_cells:
            raise BadInput(
                f"As {self.name}, the array would have {m * n:,} cells, and the limit is "
                f"{max_cells:,}. Use a sparse format (--format json, mtx or npz), or raise "
                "--max-cells."
            )

    def write(self, array: Array, stream: BinaryIO) -> None:
        if self.binary:
            self.binary(array, stream)
        elif self.lines:
            stream.writelines(f"{line}\n".encode() for line in self.lines(array))


WRITERS = {
    writer.name: writer
    for writer in (
        Writer("text", True, text),
        Writer("csv", True, lambda array: map(",".join, display.text_rows(array))),
        Writer("tsv", True, lambda array: map("\t".join, display.text_rows(array))),
        Writer("markdown", True, _markdown),
        Writer("latex", True, figures.figure, caution=figures.caution),
        Writer("json", False, _json),
        Writer("gap", True, _gap),
        Writer("mtx", False, _matrix_market),
        Writer("npz", False, binary=_npz),
        Writer("xlsx", True, binary=write_workbook, check_limits=check_workbook),
        Writer("svg", False, picture),
    )
}


def choose_writer(name: str | None, path: Path | None) -> Writer:
    """The format that is named, or else that of the extension, or else text."""
    return WRITERS[format_named(name or (path.suffix if path else "") or "text", list(WRITERS))]


def writable(array: Array) -> Array:
    """Refuse what no format could hold. The array need not be valid."""
    if not len(array) or misplaced_cells(array) or not cells_are_distinct(array):
        raise BadInput("The array is empty, or has a cell outside it or filled twice.")
    return array
