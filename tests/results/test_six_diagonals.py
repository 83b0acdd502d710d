"""The integer diagonal H(n;k) with k ≡ 2 (mod 4), which completes the integer diagonal squares."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from referee import cells_of, judge, objection

from heffter_core import build, plan, verify

WHAT = {"shiftable": True, "diagonal": True}


@given(st.integers(0, 5), st.integers(0, 40))
def test_every_even_side_has_a_shiftable_square(fours, extra):
    k = 6 + 4 * fours
    n = k + 2 * extra
    judge(build(n, n, k, k, search=False, **WHAT), n, n, k, k, **WHAT)


@pytest.mark.parametrize("n", [6, 8])
def test_a_damaged_square_is_rejected(n):
    cells = cells_of(build(n, n, 6, 6, via="diagonal-h6", **WHAT))
    assert objection(cells, n, n, 6, 6, **WHAT) is None
    (i, j, x), (i2, j2, y), *rest = cells
    damaged = [(i, j, y), (i2, j2, x), *rest]
    assert objection(damaged, n, n, 6, 6, **WHAT) == "sums"
    assert not verify({(row, column): value for row, column, value in damaged}, integer=True).valid


def test_no_integer_diagonal_square_is_undecided():
    for n in [*range(3, 19), *range(10**18, 10**18 + 4)]:
        for k in range(3, min(n, 14) + 1):
            expected = "constructed" if n * k % 4 in (0, 3) else "impossible"
            assert plan(n, n, k, k, integer=True, diagonal=True).status == expected


def test_a_modular_square_keeps_its_chain():
    assert plan(8, 8, 6, 6, diagonal=True).chain.plugin == "modular-even-diagonals"
