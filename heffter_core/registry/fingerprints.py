"""The files that a plugin's code lives in, so that a ledger can tell when it has changed."""

from __future__ import annotations

import ast
import hashlib
import importlib.util
import sys
import sysconfig
from pathlib import Path

from heffter_core.model.chain import Chain
from heffter_core.registry.plugin import Plugin
from heffter_core.registry.registry import Registry


def source_files(plugin: Plugin) -> dict[Path, bytes]:
    """The plugin's file, and the helper modules that it imports, directly or not."""
    root = plugin.function.__module__.partition(".")[0]
    files: dict[Path, bytes] = {}
    names = [plugin.function.__module__]
    while names:
        name = names.pop()
        module = sys.modules.get(name)
        path = Path(getattr(module, "__file__", None) or "")
        if module is None or path.suffix != ".py" or path in files or not path.is_file():
            continue
        if name.partition(".")[0] == root or not _is_library(name, path):
            files[path] = path.read_bytes()
            names += _imports(files[path], module.__package__)
    return files


def _is_library(name: str, path: Path) -> bool:
    installed = any(
        path.is_relative_to(sysconfig.get_path(key)) for key in ("stdlib", "purelib", "platlib")
    )
    return installed or "site-packages" in path.parts or name.partition(".")[0] == "heffter_core"


def _imports(source: bytes, package: str | None) -> list[str]:
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and (package or not node.level):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names += [base, *(f"{base}.{alias.name}" for alias in node.names)]
    return names


class Fingerprints:
    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self._digests: dict[str, bytes] = {}

    def of(self, chain: Chain) -> str:
        """A hash of the code of every plugin in a chain."""
        return hashlib.sha256(b"".join(self._digest(s.plugin) for s in chain.steps())).hexdigest()

    def _digest(self, name: str) -> bytes:
        plugin = self._registry.plugins[name]
        module = plugin.function.__module__
        if module not in self._digests:
            contents = sorted(source_files(plugin).values())
            self._digests[module] = hashlib.sha256(b"\0".join(contents)).digest()
        return self._digests[module]
