import pytest
from helpers import plugin_source
from referee import judge
from rich.console import Console

from heffter_core import BadInput, Impossible, Spec, Undecided, build, load_registry, plan

RELAYS = """
from heffter_core import construction

def relay(name, gives, when, needs):
    @construction(name, source=name, gives=gives, when=when, needs=needs)
    def make(p, array, *others):
        return array
    return make
"""


def first_edition(**choices):
    """So that what these tests leave undecided stays so."""
    later = [name for name, edition in load_registry().editions.items() if edition]
    return load_registry(without=later, strict=True, **choices)


def names(answer):
    return [step.plugin for step in answer.chain.steps()]


def test_size_costs_nothing():
    assert names(plan(28 * 10**16, 16 * 10**16, 12, 21)) == names(plan(28, 16, 12, 21))
    assert plan(10**400 + 2, 10**400 + 2, 3, 3, integer=True).status == "impossible"


@pytest.mark.parametrize(
    ("sizes", "what", "obstruction"),
    [
        ((28, 16, 21, 12), {}, "cell-count"),
        ((3, 3, 4, 4), {"kind": "sma"}, "cell-count"),
        ((6, 12, 6, 3), {"diagonal": True}, "not-square"),
        ((4, 4, 3, 3), {"kind": "sma", "shiftable": True}, "odd-line"),
        ((4, 4, 2, 2), {}, "short-line"),
        ((3, 3, 3, 3), {"integer": True}, "integer-parity"),
        ((3, 3, 3, 3), {"t": 2}, "odd-total"),
        ((4, 4, 3, 3), {"t": 24}, "odd-entries"),
        ((4, 4, 3, 3), {"kind": "mr"}, "fractional-sum"),
    ],
)
def test_impossible_names_its_obstruction(sizes, what, obstruction):
    answer = plan(*sizes, **what)
    assert (answer.status, answer.obstruction, answer.chain) == ("impossible", obstruction, None)
    with pytest.raises(Impossible, match=obstruction):
        build(*sizes, **what)
    assert plan(*sizes, registry=load_registry(without="extended"), **what).status == "impossible"


def test_an_obstruction_about_shiftable_arrays_spares_magic_rectangles():
    assert plan(3, 3, 3, 3, kind="mr").status == "constructed"


def test_nothing_is_constructed_for_cells_that_do_not_fit():
    assert plan(28, 16, 21, 12, registry=load_registry(without="cell-count")).status == "unknown"


def test_via_works_in_either_orientation_and_may_leave_nothing():
    assert names(plan(16, 28, 21, 12, via="1.5")) == ["transpose", "theorem-1.5"]
    assert names(plan(28, 16, 12, 21, via=["1.5", "Theorem 1.4 (4)"]))[0] == "theorem-1.4-4"
    assert plan(12, 12, 3, 3, via="1.5").status == "unknown"
    with pytest.raises(Undecided):
        build(12, 12, 3, 3, via="1.5")
    assert not issubclass(Undecided, Impossible) and not issubclass(Impossible, Undecided)


def test_a_statement_does_not_apply_without_its_proof():
    answer = plan(28, 16, 12, 21, registry=load_registry(without="3.3"))
    assert (names(answer), answer.alternatives) == (["theorem-1.5"], ())


def test_the_paper_comes_first_then_users_then_the_extended(save):
    path = save("any.py", plugin_source(gives="integer H", when="nk≡0,3 mod 4"))
    registry = load_registry(plugins=path)
    assert names(plan(14, 8, 4, 7, registry=registry)) == ["theorem-1.5"]
    assert names(plan(8, 8, 5, 5, registry=registry)) == ["mine"]
    assert names(plan(10, 8, 4, 5)) == ["five-rows"]
    assert names(plan(20, 40, 40, 20))[0] == "theorem-1.4-1"


def test_a_users_claim_never_overrides_an_obstruction(save):
    registry = load_registry(plugins=save("p.py", plugin_source(gives="integer H", when="k=3")))
    assert plan(3, 3, 3, 3, integer=True, registry=registry).status == "impossible"
    judge(build(3, 3, 3, 3, registry=registry), 3, 3, 3, 3)


def test_a_users_obstruction_never_overrides_a_construction(save):
    source = (
        "from heffter_core import obstruction\n"
        "@obstruction('no', source='Mine', excludes='H_t', when='k=3')\ndef no():\n    'Because.'"
    )
    registry = first_edition(plugins=save("no.py", source))
    answer = plan(4, 4, 3, 3, registry=registry)
    assert answer.status == "constructed" and "heffter check no" in answer.reason
    assert plan(4, 4, 3, 3, via="1.5", registry=registry).status == "unknown"
    assert plan(4, 4, 3, 3, t=4, registry=registry).obstruction == "no"


def test_loops_and_endless_inductions_end(save):
    source = RELAYS + (
        "up = relay('up', 'H_t', 't=8', 'H_t(2m,2n;s,k)')\n"
        "square = relay('square', 'H_t', 't=8, m=n', 'H_t(nn;k)')\n"
        "same = relay('same', 'H_t', 't=8', 'H_t(m,n;s,k)')\n"
    )
    registry = first_edition(plugins=save("loops.py", source))
    for sizes in ((4, 4, 4, 4), (4, 6, 6, 4)):
        assert plan(*sizes, t=8, search=False, registry=registry).status == "unknown"


def test_an_induction_reaches_its_base(save):
    source = RELAYS + "down = relay('down', 'H_t', 't=4, m=n, n>4', 'H_t(n-1;k)')\n"
    files = [save("down.py", source), save("base.py", plugin_source(when="k=4, t=4, n=4"))]
    answer = plan(40, 40, 4, 4, t=4, registry=load_registry(plugins=files))
    assert names(answer) == ["down"] * 36 + ["mine"]


def test_an_induction_that_is_cut_off_says_so(save, cli):
    save("down.py", RELAYS + "down = relay('down', 'H_t', 't=4, m=n, n>4', 'H_t(n-1;k)')\n")
    save("base.py", plugin_source(when="k=4, t=4, n=4"))
    options = "4 --relative 4 --plugin down.py --plugin base.py --via mine"
    assert cli(f"plan 124 {options}").status == 0
    result = cli(f"plan 130 {options}")
    assert result.status == 3
    assert "induction by down was cut off at the limit of 120 steps" in result.said
    assert "cut off" not in cli("plan 12 3 --via 1.5").said


def test_below_a_stage_only_later_stages_are_used(save):
    def status(first, second):
        source = plugin_source(when="t=4, n=4") + "".join(
            plugin_source(
                f"step-{n}", f"t=4, n={n}", extra=f"needs='H_t(n-1;k)', stage={stage}"
            ).replace("def make", f"def step{n}")
            for n, stage in ((7, first), (6, 0), (5, second))
        )
        registry = first_edition(plugins=save("stages.py", source))
        return plan(7, 4, t=4, search=False, registry=registry).status

    assert [status(1, 2), status(2, 0), status(0, 1)] == ["constructed"] * 3
    assert [status(1, 1), status(2, 1)] == ["unknown"] * 2
    with pytest.raises(BadInput, match="`stage` must be"):
        status(-1, 0)


def test_a_failure_that_the_loop_guard_caused_is_not_remembered(save):
    """Under A, B fails because it needs A. Asked for by the top, B succeeds through A."""
    source = RELAYS + (
        "top = relay('top', 'H_t', 't=8, n=9', ['H_t(5;4)', 'H_t(6;4)'])\n"
        "a = relay('a-from-b', 'H_t', 't=8, n=5', 'H_t(6;4)')\n"
        "b = relay('b-from-a', 'H_t', 't=8, n=6', 'H_t(5;4)')\n"
    )
    files = [save("cycle.py", source), save("base.py", plugin_source(when="t=8, n=5"))]
    answer = plan(9, 9, 4, 4, t=8, search=False, registry=load_registry(plugins=files))
    assert names(answer) == ["top", "mine", "b-from-a", "mine"]


def test_specs_print_as_the_paper_writes_them():
    assert str(Spec(28, 16, 12, 21, integer=True)) == "integer H(28,16;12,21)"
    assert str(Spec(112, 112, 3, 3, diagonal=True)) == "diagonal H(112;3)"
    assert str(Spec(5, 5, 3, 3, fold=2)) == "²H_1(5;3)"


@pytest.mark.parametrize(
    "what",
    [
        {"t": 5},
        {"fold": 7},
        {"kind": "sma", "t": 3},
        {"kind": "magic"},
        {"t": 0},
        {"t": 1.0},
        {"kind": "mr", "shiftable": True},
    ],
)
def test_what_is_not_defined_is_bad_input(what):
    with pytest.raises(BadInput):
        plan(4, 4, 3, 3, **what)


def test_plans_and_arrays_display_in_rich_and_in_jupyter(save):
    source = plugin_source().replace("My Lemma", "[red]<script>x</script>[/blue]")
    answer = plan(4, 4, 4, 4, t=4, registry=load_registry(plugins=save("p.py", source)))
    console = Console(width=40, record=True)
    console.print(answer, build(12, 12, 3, 3))
    text = console.export_text()
    assert "[red]<script>x</script>[/blue]" in text and "-36" in text and "…" not in text
    assert "<script>" not in answer._repr_html_() and "&lt;script&gt;" in answer._repr_html_()
    assert build(3, 4, 4, 3)._repr_html_().count("<td") == 12
    assert "30,000 filled cells" in build(10**4, 10**4, 3, 3)._repr_html_()
