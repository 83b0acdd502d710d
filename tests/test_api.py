"""The Python functions give what the commands give."""

import heffter_core
from heffter_core import load_registry, plugins


def test_plugins_lists_what_the_command_lists(cli):
    listed = plugins(registry=load_registry(without="extended"))
    assert listed == cli("list --without extended --json").json
    assert 0 < len(listed) < len(plugins())


def test_the_version_is_the_commands(cli):
    assert cli("--version").out == f"heffter {heffter_core.__version__}\n"
