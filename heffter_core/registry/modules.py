"""Importing plugin code: the folder that ships, users' files, and installed packages."""

from __future__ import annotations

import importlib
import importlib.machinery
import importlib.util
import os
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from types import CodeType, ModuleType
from typing import NamedTuple

from heffter_core.foundation.streams import output_diverted
from heffter_core.registry.hooks import PROJECT

_CORE = Path(__file__).resolve().parent.parent
INSTALLED = "the installed package"
_SHIPPED_PACKAGE = "_heffter_plugins"
_USER_PREFIX = "_heffter_user_"
_PASSED_OVER = (".", "_", "test_")


class Source(NamedTuple):
    """Code that may declare plugins, not yet imported."""

    owner: str
    load: Callable[[], object]
    shipped: bool = False
    # A helper module in a folder declares nothing; a file named on its own must.
    may_be_empty: bool = False


def shipped_root() -> Path:
    """Where `registry.toml` and `plugins/` are: inside a wheel, or beside a checkout's core."""
    bundled = _CORE / "_bundled"
    return bundled if (bundled / "registry.toml").is_file() else _CORE.parent


def _package(name: str, folder: Path) -> str:
    """Make a folder importable under a private name, without touching `sys.path`."""
    if name not in sys.modules:
        spec = importlib.machinery.ModuleSpec(name, None, is_package=True)
        spec.submodule_search_locations = [str(folder)]
        sys.modules[name] = importlib.util.module_from_spec(spec)
    return name


def _private_name(path: Path) -> str:
    return f"{_USER_PREFIX}{zlib.crc32(os.fsencode(path)):08x}"


def _python_files(folder: Path) -> list[Path]:
    files = []
    for place, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(_PASSED_OVER)]
        wanted = (name for name in names if not name.startswith(_PASSED_OVER))
        files += [Path(place, name) for name in wanted if name.endswith(".py")]
    return sorted(files)


def shipped_sources(path: Path) -> Iterator[Source]:
    root = shipped_root() / "plugins"
    package = _package(_SHIPPED_PACKAGE, root)
    for file in _python_files(path) if path.is_dir() else [path]:
        parts = (*file.parts[len(root.parts) : -1], file.stem)
        yield Source(f"plugins/{'/'.join(parts)}.py", _importer(package, *parts), True, True)


def _importer(*parts: str) -> Callable[[], object]:
    return lambda: importlib.import_module(".".join(parts))


class _FreshLoader(importlib.machinery.SourceFileLoader):
    """Never from cached bytecode, which can miss an edit made within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


class _HelperFinder:
    """Gives that loader to the helpers that users' plugin files import from their folders."""

    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        if not name.startswith(_USER_PREFIX):
            return None
        spec = importlib.machinery.PathFinder.find_spec(name, path)
        if spec and spec.origin and spec.origin.endswith(".py"):
            spec.loader = _FreshLoader(name, spec.origin)
        return spec


def _forget_helpers(folder: Path) -> None:
    """So that a notebook which loads a plugin again gets its edited helpers too."""
    package = _private_name(folder)
    for name in [name for name in sys.modules if name.startswith(f"{package}.")]:
        inner = name.removeprefix(f"{package}.")
        if not inner.startswith(_USER_PREFIX):
            del sys.modules[name]
            vars(sys.modules[package]).pop(inner, None)


def user_sources(path: Path) -> Iterator[Source]:
    if _HelperFinder not in sys.meta_path:
        sys.meta_path.insert(0, _HelperFinder)
    for file in _python_files(path) if path.is_dir() else [path]:
        _forget_helpers(file.resolve().parent)
        yield Source(str(file), _file_loader(file.resolve()), may_be_empty=path.is_dir())


def _file_loader(path: Path) -> Callable[[], object]:
    def load() -> ModuleType:
        # The folder is a package, so that `from . import helper` works.
        package = _package(_private_name(path.parent), path.parent)
        name = f"{package}.{_private_name(path)}"
        module = sys.modules[name] = ModuleType(name)
        module.__file__, module.__package__ = str(path), package
        exec(_FreshLoader(name, str(path)).get_code(name), module.__dict__)
        return module

    return output_diverted()(load)


def installed_sources() -> Iterator[Source]:
    # `python -m` and notebooks put the current folder on the path, but it is no installation.
    folders = [folder for folder in sys.path if folder and not _is_loose_folder(folder)]
    if not any(map(_may_have_plugins, folders)):
        return
    from importlib.metadata import distributions

    points = {
        (point.name, point.value): point
        for distribution in distributions(path=folders)
        for point in distribution.entry_points.select(group=PROJECT)
    }
    for _, point in sorted(points.items()):
        package = point.dist.name if point.dist else point.name
        yield Source(f"{INSTALLED} {package} ({point.value})", output_diverted()(point.load))


def _may_have_plugins(folder: str) -> bool:
    """A quick look, since importing importlib.metadata is a tenth of the time of a plan."""
    if not os.path.isdir(folder) or folder.endswith(".egg"):
        return os.path.exists(folder)  # an archive needs the real thing
    for name in os.listdir(folder) if os.access(folder, os.R_OK) else ():
        if name.endswith("-info"):
            with (
                suppress(OSError),
                open(os.path.join(folder, name, "entry_points.txt"), "rb") as file,
            ):
                if f"[{PROJECT}]".encode() in file.read():
                    return True
    return False


def _is_loose_folder(folder: str) -> bool:
    here = os.path.realpath(folder) == os.path.realpath(os.curdir)
    return here and not folder.endswith(("site-packages", "dist-packages"))
