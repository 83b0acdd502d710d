"""A tabu search that mends rows and columns together, and chooses the signs as it goes."""

from collections.abc import Callable

import numpy as np

from heffter_core import Spec
from heffter_core.blocks import Vector

from ._dice import Dice
from ._entries import centring
from ._starts import Cell

STEPS_PER_CELL = 50
# A cell that has changed is left alone for fewer steps than this, so that no move is just undone.
_REST = 3
_FORBIDDEN = 1 << 40


class Tabu:
    """Each step makes the swap, out of one defective line, that leaves the least total |defect|.

    Lines are numbered rows first. All arithmetic is in whole numbers and ties go to the dice,
    so the path is the same on any machine.
    """

    def __init__(self, p: Spec, start: dict[Cell, int], dice: Dice) -> None:
        self.p, self.dice, self.centred = p, dice, centring(p)
        self.rows, self.columns = np.array(list(start), np.int64).T
        self.values = np.array(list(start.values()), np.int64)
        self.lines = np.array([self.rows, p.m + self.columns])
        self.defects = np.zeros(p.m + p.n, np.int64)
        for lines in self.lines:
            np.add.at(self.defects, lines, self.values)
        self.signs = np.array([1, -1] if p.kind == "heffter" else [1], np.int64)
        self.rests_until = np.zeros(p.nk, np.int64)

    def balance(self, tick: Callable[[int], None]) -> bool:
        """Whether every defect reached 0. `tick` is told now and then how many are left."""
        for step in range(STEPS_PER_CELL * self.p.nk):
            defective = np.flatnonzero(self.size(self.defects)).tolist()
            if not defective:
                return True
            if step % 64 == 0:
                tick(len(defective))
            self.move(np.nonzero(self.lines == self.dice.pick(defective))[1], step)
        return False

    def size(self, defects: Vector) -> Vector:
        sizes: Vector = np.abs(self.centred(defects))
        return sizes

    def move(self, cells: Vector, step: int) -> None:
        """Swap one of these cells with any other, with any signs, or negate it."""
        # The axes are the sign that the cell gets, that which its partner gets, cell and partner.
        own = self.values[cells, None]
        gain = self.signs[:, None, None, None] * self.values - own
        partner_gain = self.signs[:, None, None] * own - self.values
        # A cell that is its own partner changes once.
        partner_gain[:, np.arange(len(cells)), cells] = 0
        costs = self.costs(cells, gain, partner_gain)
        resting = self.rests_until > step
        forbidden = (gain == 0) | resting | resting[cells, None]
        if self.p.shiftable:
            turned = (self.values + partner_gain) * self.values < 0
            forbidden = forbidden | turned | ((own + gain) * own < 0)
        costs += _FORBIDDEN * forbidden
        best = self.dice.pick(np.flatnonzero(costs == costs.min()).tolist())
        if costs.flat[best] < _FORBIDDEN // 2:
            sign, partner_sign, place, partner = map(int, np.unravel_index(best, costs.shape))
            self.change(cells[place], gain[sign, 0, place, partner], step)
            self.change(partner, partner_gain[partner_sign, place, partner], step)

    def costs(self, cells: Vector, gain: Vector, partner_gain: Vector) -> Vector:
        """What each move would add to the total |defect|."""
        total = np.zeros(np.broadcast_shapes(gain.shape, partner_gain.shape), np.int64)
        for lines in self.lines:
            here, there = self.defects[lines[cells, None]], self.defects[lines]
            apart = self.size(here + gain) + (self.size(there + partner_gain) - self.size(there))
            together = self.size(here + gain + partner_gain)
            total += np.where(lines[cells, None] == lines, together, apart) - self.size(here)
        return total

    def change(self, cell: int, gain: int, step: int) -> None:
        self.values[cell] += gain
        self.defects[self.lines[:, cell]] += gain
        self.rests_until[cell] = step + 1 + self.dice.below(_REST)
