"""Tables of linear forms, typed as they are printed."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any

from heffter_core.blocks.operations import Block
from heffter_core.foundation.vectors import Mask, Vector, np

# The coefficient of each letter; the constant term is that of "".
_Form = dict[str, int]
_TERM = re.compile(r"([+-]?)([0-9]*)([^\W\d_]?)")
_EMPTY = "."


def _form(text: str) -> _Form:
    """Read `8μ+10-2a` or `-(6w-i+7)`."""
    body = text.replace("−", "-")
    sign = 1
    if body.startswith("-(") and body.endswith(")"):
        sign, body = -1, body[2:-1]
    form = {"": 0}
    for term in re.split(r"(?<=.)(?=[+-])", body):
        match = _TERM.fullmatch(term)
        if not match or not (match[2] or match[3]):
            raise ValueError(f"the table entry {text!r} is not a linear form such as -(4g+3-2j)")
        form[match[3]] = form.get(match[3], 0) + sign * int(match[1] + (match[2] or "1"))
    return form


@cache
def _cells(text: str) -> list[list[list[_Form]]]:
    """The cells of a table. Each holds no form if empty, or the two ends of a range, or one."""
    lines = [line.split() for line in text.splitlines() if line.strip()]
    if len({len(line) for line in lines}) != 1:
        raise ValueError("the lines of a table must have equally many entries, free of spaces")
    return [
        [[] if cell == _EMPTY else [_form(end) for end in cell.split("..")] for cell in line]
        for line in lines
    ]


def _split(form: _Form, values: Mapping[str, Any]) -> tuple[int, list[tuple[int, Vector]]]:
    """A form as its constant part, and the coefficients of the letters that are vectors."""
    constant, varying = form[""], []
    for letter, coefficient in form.items():
        if not letter:
            continue
        if letter not in values:
            raise ValueError(f"the table needs a value for {letter}")
        if isinstance(values[letter], np.ndarray):
            varying.append((coefficient, values[letter]))
        else:
            constant += coefficient * values[letter]
    return constant, varying


class Table:
    """A block whose entries are linear forms in single letters. A dot is an empty cell.

    Calling it with numbers gives one block, and with `indices` a family of blocks.
    """

    def __init__(self, text: str) -> None:
        self._text = text

    @property
    def filled(self) -> Mask:
        """Which cells are not empty, for `Canvas.place`."""
        return np.array([[bool(cell) for cell in line] for line in _cells(self._text)])

    def __call__(self, **values: int | Vector) -> Block:
        cells = _cells(self._text)
        family = np.broadcast_shapes(*map(np.shape, values.values()))
        block = np.empty((len(cells), len(cells[0]), *family), np.int64)
        for row, line in enumerate(cells):
            for column, cell in enumerate(line):
                constant, varying = _split(cell[0], values) if cell else (0, [])
                _evaluate(constant, varying, block[row, column, ...])
        return block


def _evaluate(constant: int, varying: list[tuple[int, Vector]], out: Vector) -> None:
    total: int | Vector = constant
    for coefficient, vector in sorted(varying, key=lambda term: term[1].size):
        # Short vectors come first, and add up without touching the whole family.
        target = out if vector.shape == out.shape or total is out else None
        if abs(coefficient) != 1:
            vector = abs(coefficient) * vector
        total = (np.add if coefficient >= 0 else np.subtract)(total, vector, out=target)
    if total is not out:
        out[...] = total


class Runs:
    """Sequences given piecewise. A line is an index, the range of j, and one term of each.

    In `2j+1  0..g-1  2a+1+j` the range is inclusive, and may be empty. A line with a dot
    for its range gives a single index. Indices count from `first`.
    """

    def __init__(self, text: str, first: int = 0) -> None:
        self._text = text
        self._first = first

    def __call__(self, length: int, /, **values: int) -> Vector:
        """The sequences, as the rows of a matrix."""
        sequences = np.zeros((sequence_count(self), length), np.int64)
        defined = 0
        for start, stride, count, terms in runs_of(self, values, lambda count: count <= 0):
            defined += count
            for sequence, (origin, step) in zip(sequences, terms, strict=True):
                run = sequence[start::stride][:count]
                run[...] = np.arange(origin, origin + step * count, step) if step else origin
        if defined != length:
            raise ValueError(f"the runs give {defined} terms, and {length} are needed")
        return sequences


# The rest is shared with the prover, whose numbers are symbolic.


def entries_of(table: Table, values: Mapping[str, Any]) -> list[list[Any]]:
    """The block that a table gives for single numbers."""
    return [
        [_split(cell[0], values)[0] if cell else 0 for cell in line] for line in _cells(table._text)
    ]


def sequence_count(runs: Runs) -> int:
    return len(_cells(runs._text)[0]) - 2


def runs_of(
    runs: Runs, values: Mapping[str, Any], is_empty: Callable[[Any], bool]
) -> Iterator[tuple[Any, int, Any, list[tuple[Any, int]]]]:
    """For each line: its first index, their step, their count, and each term's origin and step."""
    for (index,), ends, *terms in _cells(runs._text):
        low, high = [_split(end, values)[0] for end in ends] or [0, 0]
        if not is_empty(count := high - low + 1):
            at_low = {**values, "j": low}
            start = _split(index, at_low)[0] - runs._first
            steps = [(_split(term, at_low)[0], term.get("j", 0)) for (term,) in terms]
            yield start, index.get("j", 1), count, steps
