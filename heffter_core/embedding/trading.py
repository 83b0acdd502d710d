"""Mending the lines of a built array by trades, where no order or permutation will do.

In a *trade* two parallel lines exchange what they hold in some of the crossing lines, be it an
entry or nothing. The two shares have equal sums and sizes, and each cell stays in its crossing
line, so the array stays valid. Trading only where both are filled keeps the skeleton too.
"""

from __future__ import annotations

from collections.abc import Callable

from heffter_core.embedding.searching import Search, Stuck
from heffter_core.model.arrays import Array
from heffter_core.model.spec import Spec

# From the entries of a line, in natural order, to the places that want mending.
Faults = Callable[[list[int]], list[int]]

# So many proposals in a row may bring no new best: for each cell, and at most.
_PATIENCE_PER_CELL, _PATIENCE = 100, 40_000
# The chance of making a trade falls by this factor with each fault that it adds.
_BOLDNESS = 0.15
_SHUFFLES = 6


def traded(array: Array, spec: Spec, search: Search, faults: Faults, missed: str) -> Array:
    """An array for the same spec in which no line has faults. `missed` is for giving up."""
    search.tick("looking for lines to mend")
    market = _Market(array, spec, search, faults)
    best, idle, patience = market.total, 0, min(_PATIENCE_PER_CELL * spec.nk, _PATIENCE)
    while market.faulty:
        search.status = f"{len(market.faulty):,} lines to mend by trades"
        for line in search.shuffled(market.faulty):
            if line in market.faulty:
                market.propose(line)
                best, idle = (market.total, 0) if market.total < best else (best, idle + 1)
            if idle > patience:
                raise Stuck(missed)
    return market.array()


class _Market:
    """Line i is row i, and line m + j is column j. Each maps the lines it crosses to entries."""

    def __init__(self, array: Array, spec: Spec, search: Search, faults: Faults) -> None:
        self._spec, self._search, self._faults = spec, search, faults
        self._lines: list[dict[int, int]] = [{} for _ in range(spec.m + spec.n)]
        vectors = (array.rows, array.columns + spec.m, array.values)
        for row, column, value in zip(*(vector.tolist() for vector in vectors), strict=True):
            self._lines[row][column] = self._lines[column][row] = value
        self.faulty = {
            line: places for line in range(len(self._lines)) if (places := self._faults_of(line))
        }
        self.total = sum(map(len, self.faulty.values()))

    def array(self) -> Array:
        m, n = self._spec.m, self._spec.n
        cells = {(i, j - m): value for i in range(m) for j, value in self._lines[i].items()}
        return Array.from_cells(cells, m, n)

    def _faults_of(self, line: int) -> list[int]:
        self._search.spend(len(self._lines[line]))
        return self._faults([value for _, value in sorted(self._lines[line].items())])

    def propose(self, line: int) -> None:
        """Try one trade that may mend a line, and take it back if it does too much harm."""
        first, second = self._partners(line)
        if first == second or not (share := self._share(first, second)):
            return
        self._exchange(first, second, share)
        after = {touched: self._faults_of(touched) for touched in (first, second, *share)}
        harm = sum(len(places) - len(self.faulty.get(at, ())) for at, places in after.items())
        if harm > 0 and self._search.fraction() >= _BOLDNESS**harm:
            self._exchange(first, second, share)
            return
        self.total += harm
        for touched, places in after.items():
            if places:
                self.faulty[touched] = places
            else:
                self.faulty.pop(touched, None)

    def _partners(self, line: int) -> tuple[int, int]:
        """The two lines that cross it at a fault; or it and a parallel one, near or far."""
        pick, p = self._search.pick, self._spec
        crossed, way = sorted(self._lines[line]), self._search.below(3)
        if way == 0:
            place = pick(self.faulty[line])
            return crossed[place], crossed[(place + 1) % len(crossed)]
        if way == 1:
            return line, pick(sorted(self._lines[pick(crossed)]))
        parallel = range(p.m) if line < p.m else range(p.m, p.m + p.n)
        return line, (pick(parallel) if not p.diagonal else parallel[line % p.n - 1])

    def _share(self, first: int, second: int) -> list[int]:
        """Some crossing lines to trade in: in a random order, a run whose balances cancel."""
        p, ours, theirs = self._spec, self._lines[first], self._lines[second]
        crossed = ours.keys() & theirs.keys() if p.diagonal else ours.keys() | theirs.keys()
        different = sorted(at for at in crossed if ours.get(at) != theirs.get(at))
        for _ in range(_SHUFFLES):
            self._search.spend(len(crossed) + 1)
            order = self._search.shuffled(different)
            total = size = positives = 0
            seen = {(0, 0, 0): 0}
            for stop, at in enumerate(order, 1):
                given, taken = ours.get(at, 0), theirs.get(at, 0)  # no entry is 0
                total += given - taken
                size += bool(given) - bool(taken)
                positives += (given > 0) - (taken > 0)
                balance = (total if p.integer else total % p.v, size, positives * p.shiftable)
                if (start := seen.setdefault(balance, stop)) < stop:
                    return order[start:stop]
        return []

    def _exchange(self, first: int, second: int, share: list[int]) -> None:
        lines = self._lines
        for at in share:
            moving = {second: lines[at].pop(first, 0), first: lines[at].pop(second, 0)}
            for taker, value in moving.items():
                if value:
                    lines[taker][at] = lines[at][taker] = value
                else:
                    lines[taker].pop(at)
