"""Global simplicity, against partial sums that are taken one by one."""

import random
from itertools import accumulate

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from heffter_core import Array, Spec, build
from heffter_core.verifier.simplicity import simplicity_fault

NAMES = ["H(7;7)", "H(6,12;6,3)", "H(12,6;3,6)", "H(9;8)", "H(6;5)", "H_2(8;8)", "^2H(6;4)"]
ARRAYS = [build(name) for name in NAMES]


def shuffled(array, seed):
    dice = random.Random(seed)
    rows, columns = (dice.sample(range(size), size) for size in (array.m, array.n))
    lists = array.to_lists()
    return [[lists[i][j] for j in columns] for i in rows]


def first_faulty_line(lists, v):
    for name, lines in (("row", lists), ("column", zip(*lists, strict=True))):
        for number, line in enumerate(lines):
            sums = [total % v for total in accumulate(filter(None, line))]
            if len(set(sums)) < len(sums):
                return name, number
    return None


@given(st.sampled_from(ARRAYS), st.integers(0, 1000))
def test_the_first_faulty_line_is_named_with_the_ends_of_its_equal_sums(array, seed):
    lists, v = shuffled(array, seed), array.spec.v
    fault = simplicity_fault(Array.from_lists(lists), array.spec)
    expected = first_faulty_line(lists, v)
    assert (fault is None) == (expected is None)
    if fault:
        assert getattr(fault, expected[0]) == expected[1]
        (i, j), (later_i, later_j) = fault.cells
        if expected[0] == "row":
            between = lists[i][j + 1 : later_j + 1]
        else:
            between = [row[j] for row in lists[i + 1 : later_i + 1]]
        assert any(between) and sum(filter(None, between)) % v == 0


def test_the_message_gives_both_sums():
    array = build("shiftable H(8;8)")
    assert simplicity_fault(array, array.spec).message == (
        "Row 1 is not simple: its partial sums s_2 and s_6, up to columns 2 and 6, are both -8."
    )


def test_a_fault_is_found_past_the_first_batch():
    spec = Spec(12_000, 6_000, 3, 6)
    cells = np.arange(spec.nk)
    values = np.tile([1, 2, 4, 8, 16, -31], spec.n)
    array = Array(spec.m, spec.n, cells % spec.m, cells // 6, values)
    assert simplicity_fault(array, spec) is None
    values[-6:] = [1, 2, -3, 4, 5, -9]
    assert simplicity_fault(array.with_values(values), spec).column == spec.n - 1
