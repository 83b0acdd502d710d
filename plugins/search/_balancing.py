"""Swapping entries between lines until every line sums to zero."""

from collections.abc import Callable

from heffter_core import Spec

from ._dice import Dice
from ._entries import centring

# A try is abandoned after so many steps for each line. A tiny array has few states to visit,
# and most of its signings are hopeless, so it gets only as many steps as it has cells.
PATIENCE = 400


class Balancer:
    """Entries are known by their index in `values`. A line's *defect* is its sum.

    With `columns`, the lines are rows and every entry keeps its column, so that the column
    sums hold while the skeleton moves.
    """

    def __init__(
        self,
        p: Spec,
        values: list[int],
        lines: list[list[int]],
        dice: Dice,
        columns: list[int] | None = None,
    ) -> None:
        self.p, self.values, self.lines, self.dice, self.columns = p, values, lines, dice, columns
        self.centred: Callable[[int], int] = centring(p)
        self.line_of, self.slot = [0] * len(values), [0] * len(values)
        for line, entries in enumerate(lines):
            for slot, entry in enumerate(entries):
                self.line_of[entry], self.slot[entry] = line, slot
        self.holders: dict[int, list[int]] = {}
        for entry, value in enumerate(values):
            self.holders.setdefault(self.centred(value), []).append(entry)
        self.cells = (
            [{columns[entry]: entry for entry in line} for line in lines] if columns else []
        )
        self.defects = [0] * len(lines)
        self.defective: list[int] = []
        self.place_in_defective: dict[int, int] = {}
        self.received = [-1] * len(lines)
        for line, entries in enumerate(lines):
            self.add_defect(line, sum(values[entry] for entry in entries))

    def balance(self, tick: Callable[[int], None]) -> bool:
        """Whether every defect reached 0. `tick` is told now and then how many are left."""
        length = len(self.lines[0])
        crowded = bool(self.columns) and length * length > 8 * self.p.n
        often = max(1, 4096 // length)
        for step in range(min(PATIENCE, len(self.values)) * len(self.lines)):
            if not self.defective:
                break
            if step % often == 0:
                tick(len(self.defective))
            line = self.dice.pick(self.defective)
            if crowded and self.dice.fraction() < 0.9 and self.swap_in_shared_columns(line):
                continue
            if not self.swap_exactly(line):
                self.shake(line)
        return not self.defective

    def add_defect(self, line: int, amount: int) -> None:
        was, now = self.defects[line], self.centred(self.defects[line] + amount)
        self.defects[line] = now
        if now and not was:
            self.place_in_defective[line] = len(self.defective)
            self.defective.append(line)
        elif was and not now:
            place, last = self.place_in_defective.pop(line), self.defective.pop()
            if last != line:
                self.defective[place], self.place_in_defective[last] = last, place

    def allowed(self, first: int, second: int) -> bool:
        here, there = self.line_of[first], self.line_of[second]
        if here == there or self.values[first] == self.values[second]:
            return False
        if self.p.shiftable and self.values[first] * self.values[second] < 0:
            return False
        if not self.columns or self.columns[first] == self.columns[second]:
            return True
        return not (
            self.p.diagonal
            or self.columns[second] in self.cells[here]
            or self.columns[first] in self.cells[there]
        )

    def swap(self, first: int, second: int) -> None:
        moves = [
            (self.line_of[old], self.slot[old], old, new)
            for old, new in ((first, second), (second, first))
        ]
        for line, slot, old, new in moves:
            self.lines[line][slot] = self.received[line] = new
            self.line_of[new], self.slot[new] = line, slot
            self.add_defect(line, self.values[new] - self.values[old])
            if self.columns:
                del self.cells[line][self.columns[old]]
                self.cells[line][self.columns[new]] = new

    def cost(self, first: int, second: int) -> int:
        """The two lines' defects after a swap."""
        change = self.values[second] - self.values[first]
        here, there = self.defects[self.line_of[first]], self.defects[self.line_of[second]]
        return abs(self.centred(here + change)) + abs(self.centred(there - change))

    def swap_in_shared_columns(self, line: int) -> bool:
        """Against another defective row: one or two swaps that mend this one, or one that helps."""
        other, defect = self.dice.pick(self.defective), self.defects[line]
        pairs = [
            (entry, self.cells[other][column])
            for column, entry in self.cells[line].items()
            if column in self.cells[other] and self.allowed(entry, self.cells[other][column])
        ]
        earlier: dict[int, list[tuple[int, int]]] = {0: []}
        for pair in pairs:
            difference = self.centred(self.values[pair[0]] - self.values[pair[1]])
            completion = earlier.get(self.centred(defect - difference))
            if completion is not None:
                for chosen in (*completion, pair):
                    self.swap(*chosen)
                return True
            earlier.setdefault(difference, [pair])
        best = min(pairs, key=lambda pair: self.cost(*pair), default=None)
        if best is None or self.cost(*best) >= abs(defect) + abs(self.defects[other]):
            return False
        self.swap(*best)
        return True

    def swap_exactly(self, line: int) -> bool:
        """Mend this line by one swap, which passes its defect on to another."""
        defect = self.defects[line]
        useful: list[tuple[int, int]] = []
        passing: list[tuple[int, int]] = []
        for entry in self.lines[line]:
            holders = self.holders.get(self.centred(self.values[entry] - defect))
            if not holders or entry == self.received[line]:
                continue
            partner = self.dice.pick(holders) if len(holders) > 1 else holders[0]
            if self.allowed(entry, partner):
                meets_defect = self.defects[self.line_of[partner]]
                (useful if meets_defect else passing).append((entry, partner))
        if useful:
            self.swap(*min(useful, key=lambda pair: self.cost(*pair)))
        elif passing and self.dice.fraction() < 0.9:
            self.swap(*self.dice.pick(passing))
        else:
            return False
        return True

    def shake(self, line: int) -> None:
        """The best of a few random swaps with other defective lines."""
        dice, entries = self.dice, self.lines[line]
        draws = 1 if dice.fraction() < 0.3 else max(4, min(len(entries), 64))
        anywhere = len(self.defective) <= 2 and dice.fraction() < 0.02
        pairs = []
        for _ in range(draws):
            other = dice.below(len(self.lines)) if anywhere else dice.pick(self.defective)
            entry, partner = dice.pick(entries), dice.pick(self.lines[other])
            if self.columns and not self.allowed(entry, partner):
                partner = self.cells[other].get(self.columns[entry], partner)
            if self.allowed(entry, partner):
                pairs.append((entry, partner))
        if pairs:
            self.swap(*min(pairs, key=lambda pair: self.cost(*pair)))
