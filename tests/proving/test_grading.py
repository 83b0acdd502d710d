"""The command that writes the grades file, run on a few plugins."""

import json

import attrs
import pytest
from click.testing import CliRunner

from heffter_core import PluginError, load_registry, plan
from heffter_core.predicates import parse
from heffter_core.proving import grading
from heffter_core.proving.results import Proof, Proofs
from heffter_core.registry.evidence import grades_path, prover_fingerprint, read_grades


def only(*names):
    registry = load_registry()
    return attrs.evolve(registry, plugins={x: registry.plugins[x] for x in names}, theorems=())


def test_the_shipped_file_is_that_of_this_code():
    """Whether the grades themselves are right takes a minute to see: `.ci/run` does."""
    advice = "run python -m heffter_core.proving.grading"
    grades = read_grades(grades_path())
    assert grades.prover == prover_fingerprint(), advice
    plugins = load_registry(without="external").plugins
    assert {name: entry.fingerprint for name, entry in grades.plugins.items()} == {
        name: grading.checked_entry(plugin).fingerprint for name, plugin in plugins.items()
    }, advice
    assert plan(28, 16, 12, 21).evidence == "proved"


def test_the_file_is_written_and_any_difference_fails_the_check(tmp_path, monkeypatch):
    path = tmp_path / "grades.json"
    monkeypatch.setattr(grading, "grades_path", lambda: path)
    monkeypatch.setattr(grading, "load_registry", lambda **_: only("diagonal-h4", "not-square"))
    assert CliRunner().invoke(grading.main).exit_code == 0
    grades = read_grades(path)
    assert {name: entry.evidence for name, entry in grades.plugins.items()} == {
        "diagonal-h4": "proved",
        "not-square": "checked",
    }
    assert "plugins/_shared/diagonals.py" in grades.plugins["diagonal-h4"].files

    monkeypatch.setattr(grading, "grade", lambda registry: grades)
    assert CliRunner().invoke(grading.main, ["--check"]).exit_code == 0
    data = grades.to_json()
    data["plugins"]["not-square"]["evidence"] = "proved"
    path.write_text(forged := json.dumps(data))
    result = CliRunner().invoke(grading.main, ["--check"])
    assert result.exit_code == 1 and "not-square is checked, not proved" in result.output
    assert path.read_text() == forged


@pytest.mark.parametrize(
    "proofs",
    [
        Proofs((Proof("diagonal-h4", "refuted", "It fails."),)),
        Proofs((), (Proof("every H exists", "not proved", "It fails."),)),
    ],
)
def test_nothing_is_graded_if_a_plugin_is_refuted_or_a_theorem_unproved(monkeypatch, proofs):
    monkeypatch.setattr(grading, "prove_plugins", lambda *_, **__: proofs)
    with pytest.raises(PluginError, match="It fails"):
        grading.grade(only("diagonal-h4"))


def test_a_plugin_that_fails_its_check_gets_no_grade(monkeypatch):
    registry = only("diagonal-h4", "not-square")
    wrong = attrs.evolve(registry.plugins["not-square"], condition=parse("k=4"))
    monkeypatch.setattr(grading, "prove_plugins", lambda *_, **__: Proofs(()))
    with pytest.raises(PluginError, match="fails its check"):
        grading.grade(
            attrs.evolve(registry, plugins={"not-square": wrong} | only("diagonal-h4").plugins)
        )
