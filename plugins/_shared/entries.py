"""The absolute values in a λ-fold array relative to the subgroup of order t.

With q = v/t they are the x ≤ v/2 that q does not divide, each λ times, but v/2 only λ/2 times.
"""

from typing import NamedTuple

from heffter_core import Spec
from heffter_core.blocks import Vector, indices

# Their total, as a predicate writes it.
TOTAL = "λ(floor(vv/4) - (v/t)floor(tt/4))/2"

# The sides of a box: along a run of consecutive values, from run to run, and through the copies.
RUN, ACROSS, COPIES = 0, 1, 2


class Box(NamedTuple):
    """The points first + i·step + j·step′ + l·step″, with each index below its length."""

    first: int
    lengths: tuple[int, ...]
    steps: tuple[int, ...]

    def points(self) -> Vector:
        """As a family with three axes."""
        i, j, copy = indices(*self.lengths)
        along, across, apart = self.steps
        return self.first + along * i + across * j + apart * copy

    def halved(self, side: int) -> "Box":
        """The first point of each couple of neighbours along a side."""
        lengths = _with(self.lengths, side, self.lengths[side] // 2)
        return Box(self.first, lengths, _with(self.steps, side, 2 * self.steps[side]))

    def uncoupled(self, side: int) -> "Box":
        """The points that those couples leave, if the side is odd."""
        length = self.lengths[side]
        last = self.first + (length - 1) * self.steps[side]
        return Box(last, _with(self.lengths, side, length % 2), self.steps)


def absolute_values(p: Spec) -> list[Box]:
    """The ⌊t/2⌋ runs of length q − 1; for t odd half a run more; and then v/2 if v is even."""
    q = p.v // p.t
    steps = (1, q, 0)
    boxes = [Box(1, (q - 1, p.t // 2, p.fold), steps)]
    if p.t % 2:
        boxes.append(Box(1 + q * (p.t // 2), ((q - 1) // 2, 1, p.fold), steps))
        if q % 2 == 0:
            boxes.append(Box(p.v // 2, (1, 1, p.fold // 2), steps))
    return boxes


def _with(numbers: tuple[int, ...], place: int, number: int) -> tuple[int, ...]:
    return (*numbers[:place], number, *numbers[place + 1 :])
