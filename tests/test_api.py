"""The Python functions give what the commands give."""

from helpers import plugin_source

import heffter_core
from heffter_core import load_registry, plugins, prove


def test_plugins_lists_what_the_command_lists(cli):
    listed = plugins(registry=load_registry(without="extended"))
    assert listed == cli("list --without extended --json").json
    assert 0 < len(listed) < len(plugins())


def test_the_version_is_the_commands(cli):
    assert cli("--version").out == f"heffter {heffter_core.__version__}\n"


def test_prove_answers_for_the_files_that_it_is_given(save):
    right = save("right.py", plugin_source("right"))
    wrong = save("wrong.py", plugin_source("wrong", ending="cells[0, 0] += n > 7; return cells"))
    verdicts = {proof.plugin: proof.verdict for proof in prove(plugins=[right, wrong])}
    assert verdicts == {"right": "proved", "wrong": "refuted"}
