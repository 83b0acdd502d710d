"""Tables that are given cell by cell, as row, column and value."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.vectors import Vector, frozen
from heffter_core.model.arrays import Array
from heffter_core.reading.cells import read_cell
from heffter_core.reading.limits import check_cells
from heffter_core.reading.sheets import Sheet, are_entries
from heffter_core.verifier.verdict import Cell

Shape = tuple[int, int]

# So many bytes of a long list are parsed at a time.
PIECE = 1 << 18


class Triples:
    """Collects up to `capacity` cells, whose rows and columns count from `first`."""

    def __init__(self, capacity: int, first: int = 0) -> None:
        self._vectors = [np.empty(capacity, np.int64) for _ in range(3)]
        self._words: dict[Cell, str] = {}
        self._first = first
        self._filled = 0
        # With the cells that are empty or hold a word.
        self.count = 0

    def add_plain(self, lines: bytes, delimiter: str | None = None) -> bool:
        """The fast way, if each line is three plain integers. Otherwise nothing is added."""
        try:
            with warnings.catch_warnings(action="error"):  # some versions only warn of 1.5
                numbers = np.loadtxt(
                    io.StringIO(lines.decode("ascii")), np.int64, None, delimiter, ndmin=2
                )
        except (ValueError, OverflowError, Warning):
            return False
        if numbers.shape[1] != 3 or not are_entries(numbers):
            return False
        self._store(numbers)
        self.count += len(numbers)
        return True

    def add(self, triples: Iterable[Any]) -> None:
        numbers = []
        for triple in triples:
            if not isinstance(triple, list) or len(triple) != 3:
                raise BadInput("Each cell must be given as row, column and value.")
            row, column, value = (read_cell(str(item)) for item in triple)
            if not isinstance(row, int) or not isinstance(column, int):
                raise BadInput(f"The cell {str(triple)[:60]} has no valid row and column.")
            if isinstance(value, str):
                self._words[row - self._first, column - self._first] = value
            elif value is not None:
                numbers.append((row, column, value))
            self.count += 1
        self._store(np.array(numbers, np.int64).reshape(-1, 3))

    def _store(self, numbers: Vector) -> None:
        start, self._filled = self._filled, self._filled + len(numbers)
        check_cells(self._filled)
        shifts = (self._first, self._first, 0)
        for vector, column, shift in zip(self._vectors, numbers.T, shifts, strict=True):
            np.subtract(column, shift, out=vector[start : self._filled])

    def sheet(self, shape: Shape | None) -> Sheet:
        rows, columns, values = (frozen(vector)[: self._filled] for vector in self._vectors)
        m, n = shape or (rows.max(initial=-1) + 1, columns.max(initial=-1) + 1)
        return Sheet(Array(m, n, rows, columns, values), self._words, loose=False)


def sheet_of_triples(triples: Sequence[Any], shape: Shape | None, first: int = 0) -> Sheet:
    cells = Triples(len(triples), first)
    cells.add(triples)
    return cells.sheet(shape)
