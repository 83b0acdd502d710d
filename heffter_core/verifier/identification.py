"""Working out what an array is, or what it is nearest to."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from functools import partial

import attrs

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.vectors import Vector, np
from heffter_core.model.arrays import Array
from heffter_core.model.kinds import KINDS
from heffter_core.model.spec import PROPERTIES, Claim, Spec, with_article
from heffter_core.verifier.acceptance import accepts
from heffter_core.verifier.faults import Lines, find_faults, find_repair, misplaced_cells, tally
from heffter_core.verifier.simplicity import simplicity_fault
from heffter_core.verifier.verdict import Fault, Verdict

Sizes = tuple[int, int, int, int]

# How many entries may be looked at, over all the groups tried for a faulty array.
_EFFORT = 4_000_000
_WITH_GROUPS = [name for name, kind in KINDS.items() if kind.has_group]


def examine(array: Array, claim: Claim = None) -> Verdict:
    """Check a claim about an array, or with none find out what the array is."""
    if not len(array) or min(array.m, array.n) < 1:
        return Verdict(array, None, (Fault("The array has no filled cell."),))
    if max(array.m, array.n) > 100 * len(array) + 10_000:
        raise BadInput(
            f"An array of {array.m:,} × {array.n:,} with {len(array):,} filled cells has mostly "
            "empty lines. Check its stated size."
        )
    if isinstance(claim, Spec):
        return judge(array, claim)
    if outside := misplaced_cells(array):
        return Verdict(array, None, tuple(outside))
    sizes = _sizes(array)
    if claim is None:
        return _identify(array, sizes)
    try:
        if isinstance(claim, frozenset):
            spec = (_identify(array, sizes).spec or Spec(*sizes)).having(claim)
        else:
            spec = claim.spec(*sizes)
    except BadInput as undefined:
        return Verdict(array, None, (Fault(str(undefined)),))
    return judge(array, spec)


def judge(array: Array, spec: Spec) -> Verdict:
    """The verdict on one spec. A valid array is credited with every property that it has."""
    if not accepts(array, spec):
        faults = find_faults(array, spec) or [Fault(f"The array is not {with_article(spec)}.")]
        return Verdict(array, spec, tuple(faults), find_repair(array, spec))
    spec = _with_all_properties(array, spec)
    remarks = []
    if KINDS[spec.kind].modulus(spec) and np.abs(array.values).max() > spec.v // 2:
        remarks.append(f"The entries are read as residues modulo {spec.v}.")
        if accepts(array.reduced(spec.v), spec.having(["integer"])):
            remarks.append("Written with least absolute values, they make an integer array.")
    test = partial(simplicity_fault, array, spec) if KINDS[spec.kind].has_group else None
    return Verdict(array, spec, remarks=tuple(remarks), find_equal_sums=test)


def _with_all_properties(array: Array, spec: Spec) -> Spec:
    possible = {"integer": True, "shiftable": spec.d % 2 == 0, "diagonal": spec.m == spec.n}
    for name in PROPERTIES:
        applies = name in KINDS[spec.kind].properties and possible[name]
        if applies and not getattr(spec, name) and accepts(array, spec.having([name])):
            spec = spec.having([name])
    return spec


def _sizes(array: Array) -> Sizes:
    """m, n, and the numbers of cells that most rows and most columns have."""
    m, n = array.m, array.n
    s, k = (_commonest(np.bincount(index)) for index in (array.rows, array.columns))
    cells = math.lcm(m, n) * round(len(array) / math.lcm(m, n))
    if m * s != n * k and cells and abs(cells - len(array)) <= 2:
        s, k = cells // m, cells // n
    return m, n, s, k


def _commonest(counts: Vector) -> int:
    return int(np.bincount(counts)[1:].argmax()) + 1


def _identify(array: Array, sizes: Sizes) -> Verdict:
    lowest, highest = int(array.values.min()), int(array.values.max())
    defined = list(groups(sizes[1] * sizes[3]))
    # In a valid array the largest entry is next to v/2, or to v if none is negative.
    largest = max(highest, -lowest)
    natural = [
        Spec(*sizes, kind=kind, t=t, fold=fold)
        for kind in _WITH_GROUPS
        for v, fold, t in defined
        if 0 <= v // 2 - largest <= 1 or (lowest >= 0 and v // 2 < largest < v)
    ]
    magic = [Spec(*sizes, kind=name) for name, kind in KINDS.items() if not kind.has_group]
    found = [spec for spec in magic + natural[: _tries(array)] if accepts(array, spec)]
    if not found:
        return judge(array, _nearest(array, sizes, magic, defined))
    others = [_with_all_properties(array, spec) for spec in found[1:]]
    # Every integer H_1 with v odd is an integer H_2 too, which is not worth saying.
    also = tuple(
        p for p in others if not (p.integer and p.t == 2 and Spec(*sizes, fold=p.fold) in found)
    )
    return attrs.evolve(judge(array, found[0]), also=also)


def _tries(array: Array) -> int:
    return min(400, max(8, _EFFORT // len(array)))


def _divisors(number: int) -> list[int]:
    small = [factor for factor in range(1, math.isqrt(number) + 1) if number % factor == 0]
    return sorted({*small, *(number // factor for factor in small)})


def groups(nk: int) -> Iterator[tuple[int, int, int]]:
    """Each (v, λ, t) that is defined for nk cells, the plainest first."""
    factors = _divisors(2 * nk)
    for fold in factors:
        order = 2 * nk // fold
        yield from ((order + t, fold, t) for t in factors if order % t == 0)


def _nearest(
    array: Array, sizes: Sizes, magic: list[Spec], defined: list[tuple[int, int, int]]
) -> Spec:
    """The spec with the fewest wrong entries and lines."""
    lines = Lines.both(array)
    if sizes[1] * sizes[3] > 100 * len(array):
        return Spec(*sizes)
    tops = np.unique(np.abs(array.values))[-4:].tolist()
    sums = Counter(abs(total) for side in lines for total in side.sums[:1000].tolist() if total)
    usual_sum = sums.most_common(1)[0][0] if sums else 1

    def distance(group: tuple[int, int, int]) -> int:
        v, fold, t = group
        if (fold, t) == (1, 1) or (usual_sum % v == 0 and v > tops[0]):
            return -1
        return min(int(min(abs(v // 2 - top), abs(v - 1 - top))) for top in tops)

    likely = sorted(sorted(defined, key=distance)[: _tries(array)], key=lambda group: group[1:])
    specs = [
        Spec(*sizes, kind=kind, t=t, fold=fold, integer=integer)
        for kind in _WITH_GROUPS
        for _, fold, t in likely
        for integer in (True, False)
    ]
    errors = {
        spec: sum(count_errors(array, spec, lines)) + _oddities(array, spec)
        for spec in [*specs[:2], *magic, *specs[2:]]
    }
    # An exotic group must explain the array better by a margin.
    best = min(errors, key=lambda spec: errors[spec] + 0.4 * ((spec.t > 1) + (spec.fold > 1)))
    # One wrong cell spoils at most an entry, a row and a column, and is the likeliest story.
    mendable = (spec for spec in errors if errors[best] and errors[spec] <= 3)
    return next((spec for spec in mendable if find_repair(array, spec)), best)


def _oddities(array: Array, spec: Spec) -> int:
    """Residues are written either about 0 or from 0 up. These entries fit neither habit.

    Without this count, an integer H with one wrong sign could pass for a 2-fold array
    modulo nk+1.
    """
    if spec.fold == 1:
        return 0
    return int(min((np.abs(array.values) > spec.v // 2).sum(), (array.values < 0).sum()))


def count_errors(array: Array, spec: Spec, lines: tuple[Lines, Lines]) -> tuple[int, int]:
    """How many entries would have to change, and how many lines are wrong."""
    classes, surplus = tally(array.values, spec)
    extra = int(np.count_nonzero(classes < 0) + surplus[surplus > 0].sum())
    entries = max(extra, -int(surplus[surplus < 0].sum()))
    return entries, sum(len(side.wrong(spec)) for side in lines)
