"""The rotation at vertex 0, put together corner by corner as the lines get their orders.

A *dart* is an edge that leaves 0: dart 2c takes the entry of cell c as its step, and dart 2c + 1
the negative, so d ^ 1 is dart d turned round. A face is a cyclic list of darts. Where it takes
p and then q it has a corner, and there the rotation goes from p ^ 1 to q. The corners chosen so
far join the darts into paths, and in the end they must all make one loop.
"""

from __future__ import annotations

import numpy as np

from heffter_core.foundation.vectors import Vector

_NONE = -1


class Link:
    """Views of numpy vectors stand in for lists, which take five times the memory."""

    def __init__(self, values: Vector, v: int) -> None:
        darts = 2 * len(values)
        self.v = v
        self.steps = (np.stack([values, -values], axis=1).ravel() % v).data
        # The first dart of the path that a dart ends, and the last of the path that it starts.
        self._first, self._last = np.arange(darts).data, np.arange(darts).data
        self._after, self._before = np.full(darts, _NONE).data, np.full(darts, _NONE).data

    def add(self, face: list[int]) -> bool:
        """Add the corners of a face, unless one of them would close a loop."""
        first, last, after, before = self._first, self._last, self._after, self._before
        x = face[-1] ^ 1
        for y in face:
            start = first[x]
            if start == y:
                self._undo(face[: face.index(y)])
                return False
            end = last[y]
            last[start], first[end], after[x], before[y] = end, start, y, x
            x = y ^ 1
        return True

    def add_in_some_order(self, face: list[int], closing: bool = False) -> bool:
        """One greedy try to reorder a face, in place, so that it is simple and can be added.

        Each dart is the first one left that leads to a fresh vertex and closes no loop. Only
        the `closing` face, the last of all, may close one, with its last corner.
        """
        first, last, after, before = self._first, self._last, self._after, self._before
        steps, v, length = self.steps, self.v, len(face)
        vertex = steps[face[0]]
        seen = {0, vertex}
        for place in range(1, length + 1):
            x = face[place - 1] ^ 1
            start = first[x]
            for choice in range(place, length) or [0]:
                y = face[choice]
                fresh = place >= length - 1 or (vertex + steps[y]) % v not in seen
                if fresh and (start != y or (closing and not choice)):
                    break
            else:
                self._undo(face[1:place])
                return False
            if choice:
                face[place], face[choice] = y, face[place]
            vertex = (vertex + steps[y]) % v
            seen.add(vertex)
            end = last[y]
            last[start], first[end], after[x], before[y] = end, start, y, x
        return True

    def _undo(self, entered: list[int]) -> None:
        """Take back the latest corners. Darts inside a path still know the ends that they had."""
        first, last, after, before = self._first, self._last, self._after, self._before
        for y in reversed(entered):
            x = before[y]
            last[first[x]], first[last[y]], after[x], before[y] = x, y, _NONE, _NONE

    def remove(self, face: list[int]) -> None:
        """Cut the corners of any face. From each cut, walk both ways to the nearer end."""
        first, last, after, before = self._first, self._last, self._after, self._before
        for y in face:
            x = before[y]
            after[x] = before[y] = _NONE
            start, end = x, y
            while before[start] != _NONE and after[end] != _NONE:
                start, end = before[start], after[end]
            start, end = (start, last[start]) if before[start] == _NONE else (first[end], end)
            last[start], first[x], last[y], first[end] = x, start, end, y

    def loop(self) -> Vector:
        """All the darts in turn from dart 0, once every face is added."""
        after, dart = self._after, 0
        darts = np.zeros(len(after), np.int64)
        view = darts.data
        for place in range(1, len(darts)):
            view[place] = dart = after[dart]
        return darts
