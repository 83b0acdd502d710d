"""A table as a reader found it: its numbers, and the cells that hold something else."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence

import attrs
import numpy as np

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.vectors import Mask, Vector
from heffter_core.model.arrays import Array
from heffter_core.model.spec import MAX_CELLS, Spec
from heffter_core.reading.cells import LIMIT, read_cell, spellings
from heffter_core.verifier.verdict import Cell

MAX_BYTES = 1 << 29
MAX_TABLES = 2_000
_MOST_WORDS = 2_000_000
_BLANK = frozenset(["", "."])
_CELLS_AT_A_TIME = 1 << 14


@attrs.frozen
class Sheet:
    array: Array
    words: dict[Cell, str] = attrs.Factory(dict)
    # Where the table starts in its file.
    line: int = 1
    remarks: tuple[str, ...] = ()
    # Whether there may be titles, labels and blank lines around the array.
    loose: bool = True
    # Whether row i stands on line `line` + i.
    line_by_line: bool = False
    # Whether only spaces part the cells, so that empty ones may have been lost.
    spaced: bool = False
    # What the file itself says that the array is.
    claim: Spec | None = None

    def noting(self, *remarks: str) -> Sheet:
        return attrs.evolve(self, remarks=tuple(dict.fromkeys([*self.remarks, *remarks])))

    def only(self, rows: Mask | None = None, columns: Mask | None = None) -> Sheet:
        """The sheet without its other rows and columns."""
        array = self.array
        rows = np.ones(array.m, bool) if rows is None else rows
        columns = np.ones(array.n, bool) if columns is None else columns
        if rows.all() and columns.all():
            return self
        new_row, new_column = np.cumsum(rows) - 1, np.cumsum(columns) - 1
        kept = rows[array.rows] & columns[array.columns]
        vectors = new_row[array.rows[kept]], new_column[array.columns[kept]], array.values[kept]
        words = {
            (int(new_row[row]), int(new_column[column])): word
            for (row, column), word in self.words.items()
            if rows[row] and columns[column]
        }
        line = self.line + (int(rows.argmax()) if self.line_by_line and rows.any() else 0)
        smaller = Array(rows.sum(), columns.sum(), *vectors)
        return attrs.evolve(self, array=smaller, words=words, line=line)


def too_many_cells() -> BadInput:
    return BadInput(f"The table has more than {MAX_CELLS:,} cells, the limit. Use NPZ for it.")


def sheet_of(rows: Iterable[Sequence[str]], line: int = 1, **traits: bool) -> Sheet:
    """Read rows of text. Short rows end in empty cells."""
    lengths: list[int] = []
    places, values = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    words: dict[int, str] = {}
    remarks: set[str] = set()
    done = 0
    for texts in _flattened(rows, lengths):
        filled = [place for place, text in enumerate(texts) if text not in _BLANK]
        numbers = _plain_numbers([texts[place] for place in filled])
        if numbers is None:
            cells = {place: read_cell(texts[place]) for place in filled}
            words |= {done + place: cell for place, cell in cells.items() if isinstance(cell, str)}
            filled = [place for place, cell in cells.items() if isinstance(cell, int)]
            numbers = np.array([cells[place] for place in filled], np.int64)
            remarks.update(spellings([texts[place] for place in filled]))
        places.append(np.array(filled, np.int64) + done)
        values.append(numbers)
        done += len(texts)
        if done > MAX_CELLS or len(lengths) > MAX_CELLS:
            raise too_many_cells()
        if len(words) > _MOST_WORDS:
            raise BadInput("The table is mostly words, and no array.")
    starts = np.cumsum([0, *lengths])

    def located(flat: Vector) -> tuple[Vector, Vector]:
        row = np.searchsorted(starts, flat, side="right") - 1
        return row, flat - starts[row]

    word_cells = zip(*(v.tolist() for v in located(np.array([*words], np.int64))), strict=True)
    return Sheet(
        Array(
            len(lengths),
            max(lengths, default=0),
            *located(np.concatenate(places)),
            np.concatenate(values),
        ),
        dict(zip(word_cells, words.values(), strict=True)),
        line,
        tuple(sorted(remarks)),
        **traits,  # type: ignore[arg-type]
    )


def _flattened(rows: Iterable[Sequence[str]], lengths: list[int]) -> Iterator[list[str]]:
    """The cells in reading order, some thousands at a time. The rows' lengths are noted."""
    texts: list[str] = []
    for row in rows:
        lengths.append(len(row))
        texts += row
        if len(texts) >= _CELLS_AT_A_TIME:
            yield from (
                texts[start : start + _CELLS_AT_A_TIME]
                for start in range(0, len(texts), _CELLS_AT_A_TIME)
            )
            texts = []
    yield texts


def _plain_numbers(texts: list[str]) -> Vector | None:
    """The fast way, for cells that are all plain integers."""
    try:
        numbers = np.fromiter(map(int, texts), np.int64, len(texts))
    except (ValueError, OverflowError):
        return None
    plain = "_" not in "".join(texts)  # Python would take 1_0 for 10
    return numbers if plain and ((numbers > -LIMIT) & (numbers < LIMIT)).all() else None


def limited(sheets: Iterable[Sheet]) -> list[Sheet]:
    found = list(itertools.islice(sheets, MAX_TABLES + 1))
    if len(found) > MAX_TABLES:
        raise BadInput(f"The file has more than {MAX_TABLES:,} tables, the limit. Split it.")
    return found


class LineCounter:
    """The line of a position in a text, for positions that mostly increase."""

    def __init__(self, text: str) -> None:
        self._text, self._position, self._line = text, 0, 1

    def __call__(self, position: int) -> int:
        low, high = sorted((self._position, position))
        self._line += self._text.count("\n", low, high) * (1 if position == high else -1)
        self._position = position
        return self._line
