"""Splitting the absolute values into *quads* a, a+δ, a+ε, a+δ+ε with one δ and one ε for all."""

from functools import partial
from typing import NamedTuple

from heffter_core import Spec, construction

from .._shared.entries import ACROSS, COPIES, RUN, Box, absolute_values

lemma = partial(
    construction,
    source="existence by Morini and Pellegrini; blocks by heffter",
    cite=("MP", "MP2"),
    origin="cited",
)


class Quads(NamedTuple):
    """The boxes that the least members a fill. Along `side`, neighbours are 2δ apart."""

    boxes: list[Box]
    delta: int
    epsilon: int
    side: int


def quads(p: Spec) -> Quads:
    """For 4 | nk, halve the boxes of absolute values twice. For λ even, ε is 0."""
    first, second = _even_sides(p)
    values = absolute_values(p)
    pairs = [box.halved(first) for box in values]
    least = [box.halved(second) for box in pairs]
    return Quads(least, pairs[0].steps[second], values[0].steps[first], second)


def _even_sides(p: Spec) -> tuple[int, int]:
    """Two sides that are even in every box, or twice one that 4 divides; the longer comes last.

    There are nk = λt(q−1)/2 values. So for t odd, what λ lacks of a factor 4 divides half a run;
    and if v/2 is a value, then 8 | λ.
    """
    run, runs = p.v // p.t - 1, p.t // 2
    if p.fold % 4 == 0:
        return COPIES, COPIES
    if p.fold % 2 == 0:
        return COPIES, ACROSS if run % 2 else RUN
    if p.t % 2 or runs % 2:
        return RUN, RUN
    if run % 2:
        return ACROSS, ACROSS
    return (ACROSS, RUN) if run > runs else (RUN, ACROSS)
