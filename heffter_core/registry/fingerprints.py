"""The files that a plugin's code lives in, so that a ledger or a worker can tell other code."""

from __future__ import annotations

import ast
import hashlib
import importlib.util
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from heffter_core.model.chain import Chain
from heffter_core.registry.plugin import Plugin
from heffter_core.registry.registry import Registry

_CORE = Path(__file__).resolve().parent.parent


def source_files(plugin: Plugin) -> dict[Path, bytes]:
    """The plugin's file, and the helpers that it imports, directly or not, now or when it runs."""
    root = plugin.function.__module__.partition(".")[0]
    files: dict[Path, bytes] = {}
    names = [plugin.function.__module__]
    while names:
        name = names.pop()
        path, folders = _locate(name)
        if path is None or path.suffix != ".py" or path in files or not path.is_file():
            continue
        if name.partition(".")[0] == root or not _is_library(name, path):
            files[path] = path.read_bytes()
            package = name if folders else name.rpartition(".")[0]
            names += [outer for inner in _imports(files[path], package) for outer in _above(inner)]
    return files


def _locate(name: str) -> tuple[Path | None, list[str]]:
    """A module's file, and its folders if it is a package. Nothing is imported."""
    if module := sys.modules.get(name):
        file = getattr(module, "__file__", None)
        return Path(file) if file else None, list(getattr(module, "__path__", ()))
    package, _, last = name.rpartition(".")
    if not package:
        spec = importlib.util.find_spec(name)
        path = Path(spec.origin) if spec and spec.origin else None
        return path, list(spec.submodule_search_locations or ()) if spec else []
    places = [Path(folder, last) for folder in _locate(package)[1]]
    for place in places:
        if (place / "__init__.py").is_file():
            return place / "__init__.py", [str(place)]
        if place.with_suffix(".py").is_file():
            return place.with_suffix(".py"), []
    return None, [str(place) for place in places if place.is_dir()]


def _above(name: str) -> list[str]:
    """A module, and the packages that are run on the way to it."""
    parts = name.split(".")
    return [".".join(parts[: length + 1]) for length in range(len(parts))] if all(parts) else []


def _is_library(name: str, path: Path) -> bool:
    if "site-packages" in path.parts or name.partition(".")[0] == "heffter_core":
        return True
    return any(map(path.is_relative_to, _library_folders()))


@cache
def _library_folders() -> list[str]:
    return [sysconfig.get_path(key) for key in ("stdlib", "purelib", "platlib")]


def _imports(source: bytes, package: str) -> Iterator[str]:
    for name in _imported_names(source):
        with suppress(ImportError):  # it will fail when it runs, and be blamed then
            yield importlib.util.resolve_name(name, package)


@cache
def _imported_names(source: bytes) -> list[str]:
    try:
        nodes = ast.walk(ast.parse(source))
    except (SyntaxError, ValueError):
        return []
    names = []
    for node in nodes:
        match node:
            case ast.Import():
                names += [alias.name for alias in node.names]
            case ast.ImportFrom():
                base = "." * node.level + (f"{node.module}." if node.module else "")
                names += [base + alias.name for alias in node.names]
            case ast.Call(
                func=ast.Name(id="import_module" | "__import__")
                | ast.Attribute(attr="import_module"),
                args=[ast.Constant(value=str(name)), *_],
            ):
                names.append(name)
    return names


def _digest(contents: Iterable[bytes]) -> bytes:
    plain = sorted(content.replace(b"\r\n", b"\n") for content in contents)
    return hashlib.sha256(b"\0".join(plain)).digest()


@cache
def core_fingerprint() -> str:
    """A hash of the framework, which holds the toolkit and the verifier."""
    paths = (path for path in _CORE.rglob("*.py") if not path.is_relative_to(_CORE / "_bundled"))
    return _digest(map(Path.read_bytes, paths)).hex()


class Fingerprints:
    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self._digests: dict[str, bytes] = {}

    def of(self, chain: Chain) -> str:
        """A hash of the code of every plugin in a chain."""
        return hashlib.sha256(b"".join(self._of(s.plugin) for s in chain.steps())).hexdigest()

    def _of(self, name: str) -> bytes:
        plugin = self._registry.plugins[name]
        module = plugin.function.__module__
        if module not in self._digests:
            self._digests[module] = _digest(source_files(plugin).values())
        return self._digests[module]
