"""What `cycles` and `embed` return in Python."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from heffter_core.embedding import formats, wording
from heffter_core.embedding.certificate import KEYS, Certificate
from heffter_core.embedding.picture import picture
from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import whole_file
from heffter_core.foundation.vectors import Vector
from heffter_core.model.arrays import Array
from heffter_core.model.chain import Chain
from heffter_core.model.spec import Spec

# The most edges of the graph that are developed, unless the user allows more.
MAX_EDGES = 10**7
# Past this a picture crowds a notebook.
_MOST_CELLS_DRAWN = 50


def _plain(found: Certificate, key: str) -> Any:
    value = found.field(key)
    return value.tolist() if isinstance(value, np.ndarray) else value


class _Key:
    """An attribute that holds what the JSON does. Long lists are made when first asked for."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, value: Cycles | None, owner: type) -> Any:
        if value is None:
            return self
        return vars(value).setdefault(self._name, _plain(value._found, self._name))


@attrs.frozen(slots=False, eq=False, repr=False)
class Cycles:
    """The base cycles of two cyclic decompositions, from the rows and the columns of `array`."""

    _found: Certificate

    format, remarks, cells = _Key(), _Key(), _Key()
    row_orders, column_orders, row_cycles, column_cycles = _Key(), _Key(), _Key(), _Key()
    rotation, opposite, genus = _Key(), _Key(), _Key()

    @property
    def array(self) -> Array:
        return self._found.array

    @property
    def spec(self) -> Spec:
        return self._found.spec

    @property
    def chain(self) -> Chain | None:
        return self.array.chain

    def cycles(self, side: str | None = None, *, max_edges: int = MAX_EDGES) -> Iterator[list[int]]:
        """Every cycle, as it is asked for: those of the "rows", of the "columns", or of both.

        The v translates of each base cycle come together. It raises `BadInput` when one
        decomposition is about to pass `max_edges`.
        """
        bases = {f"{one.name}s": one.cycles for one in self._found.decompositions}
        if side is not None and side not in bases:
            raise BadInput(f"The side is 'rows', 'columns' or None for both, not {side!r}.")
        return self._developed([bases[side]] if side else bases.values(), max_edges)

    def _developed(self, tables: Iterable[Vector], max_edges: int) -> Iterator[list[int]]:
        v = self.spec.v
        for table in tables:
            edges = 0
            for base in map(np.ndarray.tolist, table):
                for shift in range(v):
                    edges += len(base)
                    if edges > max_edges:
                        raise self._too_many(max_edges)
                    yield [(vertex + shift) % v for vertex in base]

    def _too_many(self, max_edges: int) -> BadInput:
        return BadInput(
            f"The graph has {self.spec.v * self.spec.nk:,} edges, and the limit is {max_edges:,}. "
            "Raise it with max_edges= (a list takes 80 bytes for an edge), or work with the base "
            "cycles and the rotation at 0."
        )

    def to_json(self) -> dict[str, Any]:
        """The output of `--json`."""
        return {key: _plain(self._found, key) for key in KEYS}

    def write(self, path: str | os.PathLike[str], *, format: str | None = None) -> None:
        """Write a file, whole or not at all. The extension names the format unless one is given."""
        name = formats.choose_format(format, Path(path))
        formats.check_size(name, self.spec)
        with whole_file(Path(path)) as stream:
            formats.write(self._found, name, stream)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cycles):
            return NotImplemented
        return all(np.array_equal(self._found.field(key), other._found.field(key)) for key in KEYS)

    def __hash__(self) -> int:
        return hash(self.array)

    def __repr__(self) -> str:
        return f"<{wording.statement(self._found)}>"

    def _lines(self, width: int | None) -> str:
        show = wording.text if wording.is_readable(self._found) else wording.summary
        return "\n".join(show(self._found, width))

    def __str__(self) -> str:
        return self._lines(None)

    def __rich_console__(self, console: Any, options: Any) -> Any:
        from rich.text import Text

        yield Text(self._lines(options.max_width))

    def _repr_html_(self) -> str:
        drawn = picture(self._found) if self.spec.nk <= _MOST_CELLS_DRAWN else ()
        return "".join([*wording.html(self._found), *drawn])


class Embedding(Cycles):
    """Two cyclic decompositions, and the orientable surface that has their cycles as its faces."""

    def faces(self, *, max_edges: int = MAX_EDGES) -> Iterator[list[int]]:
        """As `cycles`, but each as the rotation runs round it: those of the rows backwards."""
        rows, columns = self._found.decompositions
        backwards = np.roll(rows.cycles[:, ::-1], 1, axis=1)
        return self._developed([backwards, columns.cycles], max_edges)

    def rotation_system(self, *, max_edges: int = MAX_EDGES) -> dict[int, list[int]]:
        """The neighbours of each vertex in cyclic order, as Sage's `Graph.set_embedding` takes.

        For λ > 1 each neighbour stands λ times, and `opposite` tells those edges apart.
        """
        v, rotation = self.spec.v, self._found.field("rotation")
        if v * self.spec.nk > max_edges:
            raise self._too_many(max_edges)
        return {vertex: ((rotation + vertex) % v).tolist() for vertex in range(v)}
