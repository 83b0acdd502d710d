"""Values that are handed out once each."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

from heffter_core.foundation.vectors import Vector, np


class Stock:
    """Values for the letters of a table. A lot gives each letter a vector, all of one shape."""

    def __init__(self, lots: Iterable[Mapping[str, Vector]]) -> None:
        lots = list(lots)
        self._letters = {
            name: np.concatenate([lot[name] for lot in lots], axis=None) for name in lots[0]
        }
        self._used = 0

    def take(self, *family: Vector) -> dict[str, Vector]:
        """Fresh values for every member of a family of `indices`."""
        shape = [math.prod(sizes) for sizes in zip(*(index.shape for index in family), strict=True)]
        start, self._used = self._used, self._used + math.prod(shape)
        return {name: lot[start : self._used].reshape(shape) for name, lot in self._letters.items()}
