"""What was found: the base cycles of an array's lines, and perhaps the surface that they make."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from heffter_core.foundation.vectors import Vector
from heffter_core.model.arrays import Array
from heffter_core.model.cells import row_by_row
from heffter_core.model.formats import FORMAT
from heffter_core.model.spec import Spec


class Decomposition(NamedTuple):
    """For each row, or each column: its cells in order, and the vertices of its base cycle."""

    name: str
    cells: Vector
    cycles: Vector


class Surface(NamedTuple):
    # The neighbours of 0 in turn, and for each the place of the same edge at its other end.
    rotation: Vector
    opposite: Vector
    # For each cell, the place of its entry in the rotation.
    places: Vector
    genus: int


class Certificate(NamedTuple):
    array: Array
    spec: Spec
    rows: Decomposition
    columns: Decomposition
    surface: Surface | None
    # How the array differs from the one that `build` gives.
    remarks: tuple[str, ...] = ()

    @property
    def decompositions(self) -> tuple[Decomposition, Decomposition]:
        return self.rows, self.columns

    def field(self, key: str) -> Any:
        """What the JSON holds under one of `KEYS`, with numpy tables in place of long lists."""
        array, surface = self.array, self.surface
        match key:
            case "format":
                return FORMAT
            case "spec":
                return self.spec.to_json()
            case "chain":
                return array.chain.to_json() if array.chain else None
            case "remarks":
                return list(self.remarks)
            case "cells":
                return np.stack(row_by_row(array), axis=1)
            case "row_orders":
                return array.columns[self.rows.cells]
            case "column_orders":
                return array.rows[self.columns.cells]
            case "row_cycles":
                return self.rows.cycles
            case "column_cycles":
                return self.columns.cycles
            case "opposite" if self.spec.fold == 1:
                return None
        return getattr(surface, key) if surface else None


KEYS = (
    *("format", "spec", "chain", "remarks", "cells"),
    *("row_orders", "column_orders", "row_cycles", "column_cycles"),
    *("rotation", "opposite", "genus"),
)
