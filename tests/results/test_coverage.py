"""Every admissible array comes in closed form, and the search finds the small ones."""

import random
from math import gcd

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from referee import admissible, cells_of, judge

from heffter_core import Undecided, build, plan

FAMILIES = [{}, {"integer": True}, {"kind": "sma"}, {"kind": "mr"}]


def exists(m, n, s, k, kind="heffter", integer=False):
    if kind == "mr":
        return n * k % 2 == 1 or (s % 2 == 0 and k % 2 == 0)
    return not integer or n * k % 4 in (0, 3)


def build_or_refute(sizes, what, **how):
    if exists(*sizes, **what):
        judge(build(*sizes, **what, **how), *sizes, **what)
    else:
        assert plan(*sizes, **what).status == "impossible"


@pytest.mark.parametrize("what", FAMILIES)
def test_every_small_set_is_built_or_impossible(what):
    for sizes in admissible(27):
        build_or_refute(sizes, what, search=False)


@pytest.mark.parametrize("what", FAMILIES)
def test_random_sets_with_thousands_of_rows(what):
    chance = random.Random(2022)
    for _ in range(60):
        s, k = (chance.choice([3, 5, chance.randint(3, 12), chance.randint(3, 40)]) for _ in "sk")
        d = gcd(s, k)
        c = chance.randint(d, max(d, min(6000 * d // max(s, k), 30_000 * d // (s * k))))
        build_or_refute((k // d * c, s // d * c, s, k), what, search=False)


@settings(max_examples=300)
@given(st.integers(3, 26), st.integers(3, 26), st.integers(0, 9), st.sampled_from(FAMILIES))
def test_any_line_lengths_with_few_blocks(s, k, extra, what):
    d = gcd(s, k)
    build_or_refute((k // d * (d + extra), s // d * (d + extra), s, k), what, search=False)


def test_plain_request_gets_an_integer_array_where_one_exists():
    for sizes in admissible(22):
        assert plan(*sizes).chain.spec.integer == exists(*sizes, integer=True)


def test_further_relative_squares():
    for n in (8, 12, 16, 20):
        for k in range(5, n, 4):
            what = {"t": k, "integer": True, "diagonal": True}
            judge(build(n, n, k, k, search=False, **what), n, n, k, k, **what)


@pytest.mark.parametrize("what", FAMILIES)
def test_search_finds_every_small_set(what):
    for sizes in admissible(20):
        build_or_refute(sizes, what, via="search")


@pytest.mark.parametrize(
    ("sizes", "what"),
    [
        ((2, 7, 7, 2), {"kind": "sma"}),
        ((2, 6, 6, 2), {"kind": "mr"}),
        ((6, 3, 2, 4), {"fold": 2}),
        ((6, 6, 4, 4), {"t": 3}),
        ((6, 10, 5, 3), {"t": 3, "fold": 2}),
        ((6, 6, 4, 4), {"t": 4, "shiftable": True}),
        ((8, 8, 6, 6), {"integer": True, "diagonal": True}),
    ],
)
def test_search_gives_what_has_no_formula(sizes, what):
    assert plan(*sizes, **what).status == "search"
    assert plan(*sizes, search=False, **what).status == "unknown"
    judge(build(*sizes, **what), *sizes, **what)


def test_a_seed_fixes_the_array_on_every_machine():
    assert build(3, 4, 4, 3, integer=True, via="search", seed=7).to_lists() == [
        [6, -1, -2, -3],
        [5, 9, -10, -4],
        [-11, -8, 12, 7],
    ]
    arrays = {tuple(cells_of(build(6, 12, 6, 3, via="search", seed=seed))) for seed in (1, 2, -1)}
    assert len(arrays) == 3


def test_giving_up_is_never_impossible(cli):
    with pytest.raises(Undecided, match="proves nothing"):
        build(2, 5, 5, 2, kind="sma", time_limit=0.05)
    result = cli("build 2 2 2 2 --kind sma")
    assert (result.status, result.out) == (3, "")
    assert "gave up" in result.err and "mpossible" not in result.err


def test_search_supplies_an_ingredient_only_on_demand():
    def steps(**how):
        return [step.plugin for step in plan(6, 12, 12, 6, t=3, **how).chain.steps()]

    assert steps() == steps(via="search") == ["search"]
    assert steps(via="3.3") == ["theorem-3.3", "search"]
