"""Looking for a few short clauses that hold on some cells and together fail on all others."""

from __future__ import annotations

from typing import Any

import numpy as np

from heffter_core.foundation.vectors import Mask

# Rows of a table: one, or two that are joined by `or`.
Clause = tuple[int, ...]


def separating_clauses(table: Mask, costs: Any, inside: Mask, most: int) -> list[Clause] | None:
    """Chosen greedily, or None if more than `most` would be needed.

    `table` has a row for each condition, the cheapest first, and a column for each cell.
    """
    # Of conditions that say the same here, the cheapest speaks for all.
    firsts: dict[bytes, int] = {}
    for row, packed in enumerate(np.packbits(table, axis=1)):
        firsts.setdefault(packed.tobytes(), row)
    rows = np.array(list(firsts.values()))
    clauses = _greedily(table[rows], costs[rows], inside, 2 * most)
    if clauses is None:
        return None
    clauses = [tuple(rows[list(clause)].tolist()) for clause in clauses]
    for clause in sorted(clauses, key=lambda clause: -costs[list(clause)].sum()):
        others = [other for other in clauses if other != clause]
        if np.array_equal(_holds(table, others), inside):
            clauses = others
    return sorted(clauses, key=len) if len(clauses) <= most else None


def _greedily(table: Mask, costs: Any, inside: Mask, most: int) -> list[Clause] | None:
    fails_inside = (~table[:, inside]).astype(np.float32)
    # Entry (i, j) stands for `i or j`, and (i, i) for i alone.
    usable = fails_inside @ fails_inside.T == 0
    merits = usable / np.sqrt(
        np.where(np.eye(len(table), dtype=bool), costs, costs + costs[:, None])
    )
    clauses: list[Clause] = []
    left = ~inside
    while left.any():
        fails = (~table[:, left]).astype(np.float32)
        gains = (fails @ fails.T) * merits
        first, second = np.unravel_index(np.argmax(gains), gains.shape)
        if not gains[first, second] or len(clauses) == most:
            return None
        clauses.append(tuple(sorted({int(first), int(second)}, reverse=True)))
        left &= _holds(table, clauses[-1:])
    return clauses


def _holds(table: Mask, clauses: list[Clause]) -> Mask:
    truth = np.ones(table.shape[1], bool)
    for clause in clauses:
        truth &= table[list(clause)].any(axis=0)
    return truth
