"""Vectors whose terms are not followed one by one: those of a stock, or of an ingredient.

Each stands in the formulas as an unknown whose name holds `#`. `claims/supplies.py` argues
about them.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from heffter_core.proving.algebra.cases import Now
from heffter_core.proving.algebra.integers import Number, number, poly
from heffter_core.proving.algebra.polynomials import NotProved, Poly, require
from heffter_core.proving.algebra.questions import exact_quotient
from heffter_core.proving.twin.blocks import ALONG, Block, Box, Family, join, line, refined, vector
from heffter_core.proving.twin.ingredients import Given
from heffter_core.proving.twin.spans import Span
from heffter_core.proving.twin.vectors import Frame, length_of, window

# The index along a run of a stock.
MEMBER = "i"


class Take(NamedTuple):
    """One member of the stock for each member of the family."""

    stock: Stock
    family: Family
    # The unknown of each letter.
    names: Mapping[str, str]


class Reading(NamedTuple):
    """All the entries of a full ingredient, `copies` times, with its rows and columns as axes."""

    given: Given
    family: Family
    name: str
    copies: Number


Unknowns = list[Take | Reading]


def _family_of(axes: tuple[object, ...]) -> Family:
    """The family of some vectors, each of which runs along an axis of its own."""
    require(not Now.loops, "it takes values inside a loop whose length depends on the parameters")
    families = [x.family if isinstance(x, Block) and not x.form else None for x in axes]
    family = join(*families)
    if not family or any(not one or len(one.lengths) != 1 for one in families):
        raise NotProved("it needs one vector of `indices` for each axis")
    require(len(family.lengths) == len(axes), "it needs one vector of `indices` for each axis")
    require(not isinstance(family.frame, Frame) or not family.frame.is_flattened, "it takes a size")
    return family


class Stock:
    """A take along one axis is followed exactly. With more, the order depends on their lengths."""

    def __init__(self, lots: Iterable[Mapping[str, Block]], unknowns: Unknowns) -> None:
        self.lots, self._unknowns = [dict(lot) for lot in lots], unknowns
        self.letters = list(self.lots[0])
        for lot in self.lots:
            require(lot and list(lot) == self.letters, "the lots of a stock have different letters")
            are_lines = all(isinstance(x, Block) and x.is_line for x in lot.values())
            require(are_lines, "a lot of a stock holds more than vectors with one axis")
            join(*(x.family for x in lot.values()))
        self.sizes = [length_of(lot[self.letters[0]]) for lot in self.lots]
        self._used: Number = 0

    def take(self, *axes: Block) -> dict[str, Block]:
        family = _family_of(axes)
        size = math.prod(family.lengths.values())
        start, self._used = self._used, self._used + size
        require(self._used <= sum(self.sizes), "a stock runs out")
        if not isinstance(family.frame, Frame):
            taken = Span(start, 1, size)
            return {name: line(size, window(self._all(name), taken)) for name in self.letters}
        names = {name: f"{name}#{len(self._unknowns)}" for name in self.letters}
        self._unknowns.append(Take(self, family, names))
        return {name: vector(family, [({}, Poly.var(x))]) for name, x in names.items()}

    @cached_property
    def runs(self) -> list[tuple[Poly, list[Poly]]]:
        """For each run of members: their count, and each letter in terms of `MEMBER`."""
        found = []
        for lot, size in zip(self.lots, self.sizes, strict=True):
            for box, cells in refined(*lot.values()):
                span = box.get(ALONG, Span(0, 1, size))
                at = {ALONG: span.term(Poly.var(MEMBER))}
                found.append((poly(span.length), [cell.item().subs(at) for cell in cells]))
        return [run for run in found if run[0]]

    def _all(self, name: str) -> Block:
        pieces: list[tuple[Box, Poly]] = []
        length: Number = 0
        for lot, size in zip(self.lots, self.sizes, strict=True):
            pieces += window(lot[name], Span(0, 1, size), length)
            length += size
        return line(length, pieces)


def entries_at(tight: object, row: Block, column: Block, unknowns: Unknowns) -> Block:
    if not isinstance(tight, Given):
        raise NotProved("it reads the entries of an array that is no ingredient")
    require(tight.spec.s == tight.n, "it reads the entries of an ingredient with empty cells")
    require(tight.has_zero_sums, "it reads an ingredient whose lines need not sum to 0")
    family = _family_of((row, column))
    copies: Number = 1
    for (axis, length), index, size in zip(
        family.lengths.items(), (row, column), (tight.m, tight.n), strict=True
    ):
        turns = exact_quotient(poly(length), poly(size))
        if turns is None or index.polys != [({}, Poly.var(axis))]:
            raise NotProved("it does not read every entry of an ingredient equally often")
        copies *= number(turns)
    name = f"#{len(unknowns)}"
    unknowns.append(Reading(tight, family, name, copies))
    return vector(family, [({}, Poly.var(name))])
