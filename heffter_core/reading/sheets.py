"""A table as a reader found it: its numbers, and the cells that hold something else."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.vectors import Mask, Vector, frozen
from heffter_core.model.arrays import Array
from heffter_core.model.spec import Spec
from heffter_core.reading.cells import LIMIT, is_ellipsis, read_cell, spellings
from heffter_core.reading.limits import check_cells
from heffter_core.reading.resemblance import numbers_in
from heffter_core.verifier.verdict import Cell

if TYPE_CHECKING:
    from numpy.typing import NDArray

SUMS_IGNORED = "The line sums in the file are ignored."
ADVICE = "Put a dot in every empty cell, or save the array as CSV."
ABBREVIATED = (
    "The table is abbreviated, so entries are missing. Print all of it (numpy: "
    "matrix.tolist(); pandas: frame.to_csv(); R: write.csv), or save it as CSV."
)

_MOST_WORDS = 2_000_000
_BLANK = frozenset(["", ".", "fail", "None", "null", "NA", "NaN", "nan"])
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
    file: str = ""
    # Why this may not be the whole table. It matters only if the table is not right as it is.
    doubt: str = ""
    # The runs of rows that blank lines or rules part. They may be several arrays, or one.
    parts: tuple[Sheet, ...] = ()

    @property
    def is_numeric(self) -> bool:
        words = sum(not is_ellipsis(word) for word in self.words.values())
        return min(self.array.m, self.array.n) > 1 and 4 * words < len(self.array)

    def with_parts(self, change: Callable[[Sheet], Sheet]) -> Sheet:
        """After the same change to the sheet and to each of its parts."""
        return attrs.evolve(change(self), parts=tuple(map(change, self.parts)))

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
        smaller = Array(rows.sum(), columns.sum(), *map(frozen, vectors))
        return attrs.evolve(self, array=smaller, words=words, line=line)

    def trimmed(self) -> Sheet:
        """Without the outer rows and columns that hold no number."""
        array = self.array
        rows, columns = _span(array.rows, array.m), _span(array.columns, array.n)
        inner = self.only(rows, columns)
        beside = [word for (i, j), word in self.words.items() if not (rows[i] and columns[j])]
        if not beside:
            return inner
        doubt = self.doubt or _why_no_labels(beside)
        return attrs.evolve(inner, doubt=doubt).noting("Text beside the array is taken for labels.")


def laid_out(sheets: list[Sheet], down: bool, across: bool) -> Sheet:
    """As one table, with each below the one before, or to its right, or both."""
    words: dict[Cell, str] = {}
    vectors, row, column, m, n = [], 0, 0, 0, 0
    for sheet in sheets:
        array = sheet.array
        vectors.append((array.rows + row, array.columns + column, array.values))
        words |= {(i + row, j + column): word for (i, j), word in sheet.words.items()}
        m, n = max(m, row + array.m), max(n, column + array.n)
        row, column = m * down, n * across
    whole = Array(m, n, *map(np.concatenate, zip(*vectors, strict=True)))
    remarks = [remark for sheet in sheets for remark in sheet.remarks]
    return Sheet(whole, words, sheets[0].line, loose=False, file=sheets[0].file).noting(*remarks)


def _span(index: Vector, size: int) -> Mask:
    places = np.arange(size)
    return (places >= int(index.min(initial=size))) & (places <= int(index.max(initial=-1)))


def _why_no_labels(words: list[str]) -> str:
    if any(map(is_ellipsis, words)):
        return ABBREVIATED
    # Labels count up. Other numbers may be entries that punctuation or words have stuck to.
    stuck = [(word, numbers) for word in words[:1000] if (numbers := numbers_in(word))]
    for (_, above), (word, below) in itertools.pairwise(stuck):
        if any(b - a not in (0, 1) for a, b in zip(above, below, strict=False)):
            return f"Cells such as {word[:30]!r} are not whole numbers. Save the array as CSV."
    return ""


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
        check_cells(done - len(lengths))  # a row may end in a separator
        if len(words) > _MOST_WORDS:
            raise BadInput("The table is mostly words, and no array.")
    starts = np.cumsum([0, *lengths])

    def located(flat: Vector) -> tuple[Vector, Vector]:
        row = np.searchsorted(starts, flat, side="right")
        row -= 1
        flat -= starts[row]
        return frozen(row), frozen(flat)

    word_cells = zip(*(v.tolist() for v in located(np.array([*words], np.int64))), strict=True)
    vectors = *located(_gathered(places)), frozen(_gathered(values))
    return Sheet(
        Array(len(lengths), max(lengths, default=0), *vectors),
        dict(zip(word_cells, words.values(), strict=True)),
        line,
        tuple(sorted(remarks)),
        **traits,  # type: ignore[arg-type]
    )


def _gathered(pieces: list[Vector]) -> Vector:
    """The pieces as one vector. They are let go, or all would be in memory twice."""
    whole = np.concatenate(pieces)
    pieces.clear()
    return whole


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
    return numbers if plain and are_entries(numbers) else None


def sheet_of_matrix(matrix: NDArray[Any], line: int = 1) -> Sheet:
    """From a numpy matrix, with NaN in any empty cells."""
    if matrix.dtype.kind in "iuf":
        rows, columns = np.nonzero(matrix == matrix)
        values = matrix[rows, columns]
        if are_entries(values):
            vectors = map(frozen, (rows.copy(), columns.copy(), values.astype(np.int64)))
            return Sheet(Array(*matrix.shape, *vectors), line=line, loose=False)
    return sheet_of((list(map(str, row.tolist())) for row in matrix), line, loose=False)


def are_entries(values: NDArray[Any]) -> bool:
    """Whether all are whole numbers of at most 18 digits."""
    if not -LIMIT < values.min(initial=0).item() <= values.max(initial=0).item() < LIMIT:
        return False
    return values.dtype.kind != "f" or bool((values == np.rint(values)).all())
