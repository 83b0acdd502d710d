"""Imports go one way, and the public surface is what was promised."""

import ast
import graphlib

from helpers import ROOT

import heffter_core
import heffter_core.blocks
from heffter_core.model.kinds import KINDS

CORE = ROOT / "heffter_core"
# A room may import from its own layer and from those before it.
LAYERS = [
    "foundation",
    "model predicates",
    "verifier blocks",
    "registry",
    "planning",
    "running",
    "auditing embedding reading writing",
    "checking proving",
    "reports api",
    "cli __init__ __main__",
]
LAYER = {name: level for level, names in enumerate(LAYERS) for name in names.split()}


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name, None) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield from ((path, node.module, alias.name) for alias in node.names)


def core_imports():
    for path, module, name in imports("heffter_core"):
        assert module.split(".")[0] != "plugins", path
        if module.startswith("heffter_core"):
            source = path.relative_to(ROOT / "heffter_core").parts[0].removesuffix(".py")
            yield source, [*module.split("."), name][1].replace("__version__", "__init__")


def test_imports_go_one_way():
    pairs = set(core_imports())
    assert len(pairs) > 40
    assert [pair for pair in pairs if LAYER[pair[0]] < LAYER[pair[1]]] == []


def test_no_imports_go_in_a_circle():
    """Imports inside functions count, and so do those for types alone."""

    def module_at(path):
        return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")

    modules = {module_at(path): set() for path in CORE.rglob("*.py")}
    for path, module, name in imports("heffter_core"):
        if module in modules:
            inner = f"{module}.{name}"
            modules[module_at(path)].add(inner if inner in modules else module)
    rooms = {room: set() for room in LAYER}
    for source, target in core_imports():
        rooms[source] |= {target} - {source}
    for graph in (modules, rooms):
        assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph)


def test_every_module_has_a_room_that_says_what_it_is_for():
    assert {path.name for path in CORE.glob("*.py")} == {"__init__.py", "__main__.py", "api.py"}
    for path in CORE.glob("*/__init__.py"):
        assert ast.get_docstring(ast.parse(path.read_text("utf-8"))), path


def test_only_the_kinds_know_their_names():
    for path in CORE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Compare | ast.Match) and path.parent.name != "kinds":
                named = {leaf.value for leaf in ast.walk(node) if isinstance(leaf, ast.Constant)}
                about_kinds = "kind" in ast.unparse(node)
                assert not (about_kinds and named & KINDS.keys()), (path, node.lineno)


def test_the_verifier_knows_only_the_definitions():
    used = {target for source, target in core_imports() if source == "verifier"}
    assert used <= {"verifier", "model", "foundation"}
    assert all("display" not in f"{m} {name}" for _, m, name in imports("heffter_core/verifier"))


def test_plugins_use_the_public_api_only():
    public = {
        "heffter_core": heffter_core.__all__,
        "heffter_core.blocks": heffter_core.blocks.__all__,
    }
    used = [(module, name) for _, module, name in imports("plugins") if "heffter" in module]
    assert used and all(name in public.get(module, ()) for module, name in used)


def test_the_referee_shares_no_code_with_the_product():
    assert {module for path, module, _ in imports("tests") if path.name == "referee.py"} == {
        "collections"
    }


def test_every_public_name_is_documented():
    for module, page in (
        (heffter_core, "python.md plugins.md"),
        (heffter_core.blocks, "plugins.md"),
    ):
        text = "".join((ROOT / "docs" / name).read_text("utf-8") for name in page.split())
        assert [
            name for name in module.__all__ if f"`{name}" not in text and f"`@{name}" not in text
        ] == []
