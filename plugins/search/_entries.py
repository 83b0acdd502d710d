"""The entries that a search arranges, with signs that let all lines sum to zero."""

from collections.abc import Callable
from typing import Any

from heffter_core import Spec

from ._dice import Dice

# Some thousands settle the largest array, and the time limit cannot interrupt them.
_MOST_FLIPS = 100_000


def centring(p: Spec) -> Callable[[Any], Any]:
    """What takes a sum, or a vector of sums, to the one nearest 0 that counts as the same."""
    if p.kind != "heffter" or p.integer:
        return lambda total: total
    v, half = p.v, p.v // 2
    return lambda total: (total + half) % v - half


def magic_entries(p: Spec) -> list[int]:
    """For an MR the centred values 2x − (nk−1), whose lines sum to 0 like an SMA's."""
    if p.kind == "mr":
        return list(range(1 - p.nk, p.nk, 2))
    return [x for x in range(-(p.nk // 2), p.nk // 2 + 1) if x or p.nk % 2]


def uncentred(p: Spec, values: list[int]) -> list[int]:
    """The array's entries, from those that were balanced."""
    return [(value + p.nk - 1) // 2 for value in values] if p.kind == "mr" else values


def heffter_sizes(p: Spec) -> list[int]:
    """The absolute values, each as often as it must occur."""
    v, index = p.v, p.v // p.t
    return [
        x
        for x in range(1, v // 2 + 1)
        if x % index
        for _ in range(p.fold // 2 if 2 * x == v else p.fold)
    ]


def heffter_entries(p: Spec, dice: Dice) -> list[int] | None:
    """Signed entries whose total is 0, modulo v unless integer. None if this try fails."""
    sizes = heffter_sizes(p)
    if p.k == 2:  # a column of two is x and −x
        return [-x if place % 2 else x for place, x in enumerate(sizes)]
    entries = [-x if place % 2 else x for place, x in enumerate(dice.shuffled(sizes))]
    if not p.shiftable:
        entries = [x if dice.below(2) else -x for x in entries]
    total = sum(entries)
    targets = [0] if p.integer else [multiple * p.v for multiple in range(-2, 3)]
    targets = [target for target in targets if (total - target) % 2 == 0]
    if targets and _flip_signs(entries, (total - dice.pick(targets)) // 2, p.shiftable, dice):
        return entries
    return None


def _flip_signs(entries: list[int], excess: int, in_pairs: bool, dice: Dice) -> bool:
    """Negate entries that sum to `excess`; `in_pairs` keeps half of them positive."""
    places: dict[int, list[int]] = {}
    for place, x in enumerate(entries):
        places.setdefault(abs(x), []).append(place)
    for _ in range(min(20 * len(entries), _MOST_FLIPS) + 200):
        if not excess:
            break
        chosen = [dice.below(len(entries))] if in_pairs else []
        rest = excess - sum(entries[place] for place in chosen)
        exact = [place for place in places.get(abs(rest), ()) if entries[place] == rest]
        chosen.append(dice.pick(exact) if exact else dice.below(len(entries)))
        if in_pairs and entries[chosen[0]] * entries[chosen[1]] > 0:
            continue
        change = sum(entries[place] for place in chosen)
        if abs(excess - change) <= abs(excess) or dice.fraction() < 0.1:
            excess -= change
            for place in chosen:
                entries[place] = -entries[place]
    return not excess
