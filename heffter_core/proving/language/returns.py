"""What a hook returns, as families of cells."""

from __future__ import annotations

from typing import Any

from heffter_core.proving.algebra.cases import Now
from heffter_core.proving.algebra.integers import number
from heffter_core.proving.algebra.polynomials import Poly, require
from heffter_core.proving.language.containers import Dict, List, Row, Write
from heffter_core.proving.twin.canvas import Built, Placed
from heffter_core.proving.twin.ingredients import Given


def as_array(result: Any) -> Built | Given:
    """A cell that is written twice counts twice here, so such an array is never proved."""
    if isinstance(result, Built | Given):
        return result
    result = _copied(result)
    require(isinstance(result, Dict | List), "the hook returns no array, dict or list of rows")
    m, n = (number(Now.case.numbers[size]) for size in "mn")
    cells: list[Write] = []
    for write in result.as_writes():
        if len(write.key) == 2:
            require(write.value is not None, "the hook returns None as the entry of a cell")
            cells.append(write)
            continue
        require(isinstance(write.value, Row), "the hook returns neither cells nor rows")
        require(result.size() == m and write.value.length == n, "the array has the wrong size")
        for inner in write.value.writes:
            require(not isinstance(inner.value, Row), "the hook returns rows of lists")
            if inner.value is not None:
                require(write.counts.keys().isdisjoint(inner.counts), "a row is made too early")
                counts: dict[str, Poly] = {**write.counts, **inner.counts}
                cells.append(Write(counts, (*write.key, *inner.key), inner.value))
    return Built(m, n, [_placed(write) for write in cells])


def _copied(value: Any) -> Any:
    """A constant of the module may be returned, and a tuple will do for a list."""
    if isinstance(value, Dict) and value.writes is None:
        return Dict(value)
    is_plain = type(value) is tuple or (isinstance(value, List) and value.writes is None)
    return List(map(_copied, value)) if is_plain else value


def _placed(write: Write) -> Placed:
    counts = {counter: count for counter, count in write.counts.items() if count != 1}
    first = dict.fromkeys(write.counts.keys() - counts.keys(), Poly.of(0))
    row, column, value = (p.subs(first) for p in (*write.key, write.value))
    return Placed(counts, row, column, [(0, 0, value)])
