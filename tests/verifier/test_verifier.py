"""The verifier agrees with the referee, on right arrays and on damaged ones."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from referee import cells_of, objection

from heffter_core import Array, BadInput, Spec, build, plan, verify
from heffter_core.verifier.acceptance import accepts
from heffter_core.verifier.faults import find_faults
from heffter_core.verifier.skeleton import cells_are_distinct

SPECS = [
    Spec(6, 12, 6, 3, integer=True),
    Spec(6, 10, 5, 3),
    Spec(24, 24, 3, 3, integer=True, diagonal=True),
    Spec(6, 6, 4, 4, shiftable=True, diagonal=True),
    Spec(7, 7, 5, 5, t=5, integer=True),
    Spec(5, 5, 3, 3, fold=2),
    Spec(4, 6, 6, 4, fold=2, integer=True),
    Spec(9, 9, 3, 3, fold=6, t=3),
    Spec(3, 5, 5, 3, kind="sma"),
    Spec(4, 6, 6, 4, kind="sma", shiftable=True),
    Spec(5, 5, 3, 3, kind="mr", diagonal=True),
    Spec(4, 6, 6, 4, kind="mr"),
]
ARRAYS = {spec: build(**spec.to_json()) for spec in SPECS}


def from_cells(spec, cells):
    return Array(spec.m, spec.n, *zip(*cells, strict=True))


@st.composite
def damaged(draw):
    spec = draw(st.sampled_from(SPECS))
    cells = [list(cell) for cell in cells_of(ARRAYS[spec])]
    anywhere = st.integers(0, len(cells) - 3)
    for _ in range(draw(st.integers(1, 2))):
        one, other = cells[draw(anywhere)], cells[draw(anywhere)]
        how = draw(
            st.sampled_from(["sign", "value", "wrap", "huge", "swap", "move", "drop", "line"])
        )
        if how == "sign":
            one[2] = -one[2]
        elif how == "value":
            one[2] = draw(st.integers(-spec.v, spec.v))
        elif how in ("wrap", "huge"):
            one[2] = one[2] % spec.v + (
                2**62 if how == "huge" else draw(st.sampled_from([0, spec.v]))
            )
        elif how == "swap":
            one[2], other[2] = other[2], one[2]
        elif how == "move":
            one[draw(st.integers(0, 1))] = draw(st.integers(-1, max(spec.m, spec.n)))
        elif how == "drop":
            cells.remove(one)
        else:
            exchange = {one[0]: other[0], other[0]: one[0]}
            cells = [[exchange.get(row, row), column, value] for row, column, value in cells]
    return spec, [tuple(cell) for cell in cells]


@settings(max_examples=400)
@given(damaged())
def test_both_judges_agree_on_damaged_arrays(case):
    spec, cells = case
    array, right = from_cells(spec, cells), objection(cells, **spec.to_json()) is None
    assert accepts(array, spec) == right
    assert bool(find_faults(array, spec)) != right
    unclaimed = verify(array)
    if unclaimed.valid:
        assert objection(cells, **unclaimed.spec.to_json()) is None


@pytest.mark.parametrize("spec", SPECS, ids=str)
def test_one_wrong_cell_is_rejected_by_both_and_mended(spec):
    cells = cells_of(ARRAYS[spec])
    assert objection(cells, **spec.to_json()) is None
    row, column, value = cells[5]
    cells[5] = (row, column, value + 1)
    assert objection(cells, **spec.to_json())
    verdict = verify(from_cells(spec, cells), spec)
    assert not verdict.valid
    assert (verdict.repair.row, verdict.repair.column, verdict.repair.value) == (row, column, value)
    assert {(row, None), (None, column)} <= {(fault.row, fault.column) for fault in verdict.faults}


@pytest.mark.parametrize("spec", SPECS, ids=str)
def test_an_array_is_recognised_without_a_claim(spec):
    verdict = verify(ARRAYS[spec].to_lists())
    assert verdict.valid
    found = [verdict.spec, *verdict.also]
    assert any(other == spec.having(other.properties) for other in found)
    for other in found:
        assert objection(cells_of(ARRAYS[spec]), **other.to_json()) is None


@pytest.mark.parametrize("n", [8, 400, 200_000])
def test_a_cell_filled_twice_is_caught_though_all_sums_hold(n):
    """Each row is piled onto its diagonal cell, so every count and every sum is still right."""
    spec = Spec(n, n, 3, 3, fold=2)
    array = build(n, n, 3, 3, fold=2, via="folding")
    twice = Array(n, n, array.rows, array.rows, array.values)
    assert accepts(array, spec) and not accepts(twice, spec)
    assert "more than once" in find_faults(twice, spec)[0].message


def test_long_lines_are_summed_exactly():
    n = 3_000_000
    array = build(3, n, n, 3, integer=True)
    values = array.values.copy()
    first, second = np.flatnonzero(array.columns == 5)[:2]
    values[[first, second]] = values[[second, first]]
    assert not accepts(array.with_values(values), array.spec)


def test_properties_are_claims_that_can_fail():
    rows = build(8, 8, 4, 4).to_lists()
    assert verify(rows, diagonal=True, shiftable=True).valid
    rows[0], rows[3] = rows[3], rows[0]
    assert verify(rows, shiftable=True).valid and not verify(rows, diagonal=True).valid
    assert not verify(build(12, 12, 3, 3), shiftable=True).valid
    assert not verify(build(3, 3, 3, 3), integer=True).valid
    assert not verify(rows, kind="sma").valid


def test_faults_are_capped():
    verdict = verify([[7] * 60] * 60, kind="sma")
    assert 10 < len(verdict.faults) < 60
    assert any("48 more rows" in fault.message for fault in verdict.faults)


def test_no_tiny_array_is_wrongly_impossible():
    """Every filling of each excluded 2 × 2 and 2 × 3 array is tried."""
    tried = 0
    for m, n in ((2, 2), (2, 3)):
        groups = [(t, f) for f in range(2, 13) for t in range(1, 13) if 2 * m * n % (t * f) == 0]
        for (t, fold), integer in itertools.product(groups, (False, True)):
            what = {"t": t, "fold": fold, "integer": integer}
            half = (2 * m * n // fold + t) // 2
            if plan(m, n, n, m, **what).status != "impossible":
                continue
            tried += 1
            for top in itertools.product(range(-half, half + 1), repeat=n):
                cells = [
                    (i, j, sign * x) for j, x in enumerate(top) for i, sign in enumerate((1, -1))
                ]
                assert objection(cells, m, n, n, m, **what)
    assert tried > 5


def test_the_parity_obstruction_is_the_total_of_the_absolute_values():
    for n, fold, t in itertools.product(range(3, 16), range(1, 13), range(1, 31)):
        if 8 * n % (fold * t) == 0:
            v = 8 * n // fold + t
            total = sum(
                x * fold // (2 if 2 * x == v else 1) for x in range(v // 2 + 1) if x % (v // t)
            )
            answer = plan(4, n, n, 4, t=t, fold=fold, integer=True)
            if v != 2 * t:
                assert (answer.obstruction == "odd-total") == (total % 2 == 1)


def test_arrays_convert_and_stay_immutable():
    array = build(5, 5, 3, 3, kind="sma")
    rows = array.to_lists()
    assert sum(row.count(0) for row in rows) == 1 and sum(row.count(None) for row in rows) == 10
    assert Array.from_lists(rows) == Array.from_masked(array.to_masked()) == array
    assert array.transposed() != array and hash(Array.from_lists(rows)) == hash(array)
    with pytest.raises(ValueError, match="read-only"):
        array.values[0] = 1
    mine = np.array([1, 2])
    kept = Array(1, 2, [0, 0], [0, 1], mine)
    mine[0] = 9
    assert kept.to_lists() == [[1, 2]]


@pytest.mark.parametrize(
    "rows", [[[1, 2], [3]], [[1.5]], [[2**64 + 1]], [["1"]], [1, 2], 7, "a.csv"]
)
def test_what_is_no_array_is_refused(rows):
    with pytest.raises(BadInput):
        verify(rows)


@pytest.mark.parametrize("sizes", [(300, 300, 12, 12), (330, 360, 12, 11), (200, 400, 24, 12)])
def test_one_doubled_cell_is_found_in_any_skeleton(sizes):
    array = build(*sizes)
    assert cells_are_distinct(array) and cells_are_distinct(array.transposed())
    for victim in (0, 1234, len(array) - 1):
        rows, columns = array.rows.copy(), array.columns.copy()
        rows[victim], columns[victim] = rows[77], columns[77]
        assert not cells_are_distinct(Array(array.m, array.n, rows, columns, array.values))


@pytest.mark.parametrize(
    "spec",
    [
        Spec(3, 4, 4, 3, integer=True),
        Spec(5, 5, 3, 3, integer=True),
        Spec(3, 3, 3, 3),
        Spec(3, 4, 4, 3, kind="sma"),
        Spec(3, 5, 5, 3, kind="sma"),
        Spec(3, 3, 3, 3, kind="mr"),
        Spec(4, 4, 3, 3, t=3, integer=True),
    ],
    ids=str,
)
def test_no_slip_passes_for_an_array_of_another_kind(spec):
    cells = cells_of(build(**spec.to_json()))
    for place, (row, column, value) in enumerate(cells):
        for slip in {-value, value + 1, value - 10} - {value}:
            verdict = verify(
                from_cells(spec, [*cells[:place], (row, column, slip), *cells[place + 1 :]])
            )
            assert not verdict.valid and verdict.spec == spec
            assert (verdict.repair.row, verdict.repair.column) == (row, column)
            assert (verdict.repair.value - value) % spec.v == 0


@pytest.mark.parametrize(("n", "k"), [(5, 3), (8, 4), (5, 5)])
def test_a_diagonal_array_may_start_anywhere_but_has_no_gap_or_doubled_cell(n, k):
    square = build(n, k, diagonal=True)

    def is_accepted(columns):
        return verify(Array(n, n, square.rows, columns, square.values), square.spec).valid

    assert all(is_accepted((square.columns + turn) % n) for turn in range(n))
    assert is_accepted(3 * square.columns % n) == (k == n)
    assert not is_accepted(square.rows)
