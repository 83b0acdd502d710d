"""Making a registry: which code is loaded, what is left out, and in which order."""

from __future__ import annotations

import itertools
import os
import sys
from collections.abc import Iterable
from contextlib import redirect_stdout
from pathlib import Path

from heffter_core.foundation.errors import BadInput
from heffter_core.registry import modules
from heffter_core.registry.collector import Collector
from heffter_core.registry.plugin import ORIGINS, Plugin
from heffter_core.registry.registry import Recipe, Registry, resolve
from heffter_core.registry.settings import Settings, read_settings

PathLike = str | os.PathLike[str]


def load_registry(
    *,
    plugins: PathLike | Iterable[PathLike] = (),
    registry: PathLike | None = None,
    without: str | Iterable[str] = (),
    strict: bool = False,
) -> Registry:
    """The plugins that ship, those of installed packages, and those named here.

    The arguments are the command line's `--plugin`, `--registry`, `--without` and
    `--strict`. Plugins that did not load are listed in the registry's `problems`.
    """
    settings = read_settings(Path(registry)) if registry else Settings()
    named = [plugins] if isinstance(plugins, str | os.PathLike) else list(plugins)
    files = {path.resolve(): path for path in [*map(Path, named), *settings.files]}
    for path in files.values():
        if not path.exists():
            raise BadInput(f"There is no plugin file {path}. `heffter new-plugin` writes one.")
    left_out = (without,) if isinstance(without, str) else tuple(without)
    given = {"--plugin": named, "--registry": [registry] if registry else [], "--without": left_out}
    options = [word for flag, values in given.items() for value in values for word in (flag, value)]
    recipe = Recipe(
        tuple(files.values()),
        (*settings.disable, *left_out),
        settings.prefer,
        tuple(map(str, options)),
    )
    loaded = from_recipe(recipe, settings)
    if strict and loaded.problems:
        raise BadInput("\n".join([*loaded.problems, "Mend this, or leave out --strict."]))
    return loaded


def from_recipe(recipe: Recipe, own: Settings | None = None) -> Registry:
    own = own or Settings()
    shipped = read_settings(modules.shipped_root() / "registry.toml", shipped=True)
    collector = Collector()
    # Standard output is for data, whatever a plugin prints.
    with redirect_stdout(sys.stderr):
        collector.collect(
            source for path in shipped.files for source in modules.shipped_sources(path)
        )
        editions = _editions(collector.plugins.values(), [shipped.prefer, *shipped.later])
        collector.yielding = {name for name, edition in editions.items() if edition}
        collector.collect(modules.installed_sources())
        collector.collect(
            [source for path in recipe.files for source in modules.user_sources(path)]
        )
    found = collector.plugins
    for plugin in list(found.values()):
        collector.check_suppliers(plugin)

    def names(given: Iterable[str]) -> list[str]:
        try:
            return [plugin.name for name in given for plugin in resolve(name, found.values())]
        except BadInput as error:
            raise BadInput("\n".join([*collector.problems, str(error)])) from None

    preferred, disabled = names(recipe.prefer), names([*shipped.disable, *recipe.without])
    users = [name for name, plugin in found.items() if plugin.origin == "external"]
    listed = [name for name in itertools.chain(shipped.prefer, *shipped.later) if name not in users]
    ordered = _in_order(found.values(), [*preferred, *listed])
    # A user's plugin may be as old as any. To prefer a whole origin is not to ask for the
    # plugins that joined it later.
    singled_out = names(name for name in recipe.prefer if name not in ORIGINS)
    return Registry(
        plugins={plugin.name: plugin for plugin in ordered if plugin.name not in disabled},
        disabled=tuple(plugin for plugin in ordered if plugin.name in disabled),
        preferred=frozenset(preferred),
        editions=editions | dict.fromkeys([*users, *singled_out], 0),
        references=dict([*shipped.references, *own.references]),
        theorems=(*shipped.theorems, *own.theorems),
        problems=tuple(collector.problems),
        recipe=recipe,
    )


def _editions(plugins: Iterable[Plugin], lists: list[tuple[str, ...]]) -> dict[str, int]:
    """The first list that mentions each plugin, or else the place after the last."""
    first = {name: edition for edition, names in reversed([*enumerate(lists)]) for name in names}
    return {
        plugin.name: min(first.get(name, len(lists)) for name in (plugin.name, *plugin.numbers))
        for plugin in plugins
    }


def _in_order(plugins: Iterable[Plugin], prefer: list[str]) -> list[Plugin]:
    """By the first mention of a plugin's name or number, and then by name."""
    first = {name: place for place, name in reversed(list(enumerate(prefer)))}

    def rank(plugin: Plugin) -> tuple[int, str]:
        mentions = (first.get(name, len(prefer)) for name in (plugin.name, *plugin.numbers))
        return min(mentions), plugin.name

    return sorted(plugins, key=rank)
