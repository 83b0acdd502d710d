"""Gathering plugins into a registry. One that fails is named, and the others go on."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import Any

import pluggy

from heffter_core import hooks
from heffter_core.arrays import Array
from heffter_core.declarations import declarations_of
from heffter_core.errors import BadInput, nearest
from heffter_core.registry import modules
from heffter_core.registry.blame import describe
from heffter_core.registry.plugin import Plugin, compile_plugin
from heffter_core.registry.registry import Recipe, Registry, resolve
from heffter_core.registry.settings import Settings, read_settings
from heffter_core.spec import Spec

PathLike = str | os.PathLike[str]
_MODULE_HOOK = "heffter_plugins"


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
    loaded = from_recipe(recipe, settings.references)
    if strict and loaded.problems:
        raise BadInput("\n".join([*loaded.problems, "Mend this, or leave out --strict."]))
    return loaded


def from_recipe(recipe: Recipe, references: Iterable[tuple[str, str]] = ()) -> Registry:
    shipped = read_settings(modules.shipped_root() / "registry.toml")
    sources = [source for path in shipped.files for source in modules.shipped_sources(path)]
    sources += modules.installed_sources()
    sources += [source for path in recipe.files for source in modules.user_sources(path)]
    collector = _Collector()
    # Standard output is for data, whatever a plugin prints.
    with redirect_stdout(sys.stderr):
        for source in sources:
            collector.collect(source)
    found = collector.plugins
    for plugin in list(found.values()):
        collector.check_suppliers(plugin)

    def names(given: Iterable[str]) -> list[str]:
        try:
            return [plugin.name for name in given for plugin in resolve(name, found.values())]
        except BadInput as error:
            raise BadInput("\n".join([*collector.problems, str(error)])) from None

    preferred, disabled = names(recipe.prefer), names([*shipped.disable, *recipe.without])
    ordered = _in_order(found.values(), [*preferred, *shipped.prefer])
    return Registry(
        plugins={plugin.name: plugin for plugin in ordered if plugin.name not in disabled},
        disabled=tuple(plugin for plugin in ordered if plugin.name in disabled),
        preferred=frozenset(preferred),
        references=dict([*shipped.references, *references]),
        problems=tuple(collector.problems),
        recipe=recipe,
        manager=collector.manager,
    )


def _in_order(plugins: Iterable[Plugin], prefer: list[str]) -> list[Plugin]:
    """By the first mention of a plugin's name or number, and then by name."""
    first = {name: place for place, name in reversed(list(enumerate(prefer)))}

    def rank(plugin: Plugin) -> tuple[int, str]:
        mentions = (first.get(name, len(prefer)) for name in (plugin.name, *plugin.numbers))
        return min(mentions), plugin.name

    return sorted(plugins, key=rank)


class _BuildHook:
    """What pluggy registers under a plugin's name."""

    def __init__(self, plugin: Plugin) -> None:
        self._plugin = plugin

    def __dir__(self) -> list[str]:
        return ["heffter_build"]  # pluggy inspects every name, which adds up at start-up

    @hooks.hookimpl
    def heffter_build(self, spec: Spec, ingredients: list[Array], effort: hooks.Effort) -> Any:
        if self._plugin.sort == "statement":
            return ingredients[0]
        extra = {"effort": effort} if self._plugin.searches else {}
        return self._plugin.function(spec, *ingredients, **extra)


class _Collector:
    def __init__(self) -> None:
        self.manager = _manager()
        self.plugins: dict[str, Plugin] = {}
        self.problems: list[str] = []

    def collect(self, source: modules.Source) -> None:
        try:
            functions = _declared_functions(source.load())
        except BadInput as error:
            self.problems.append(f"{source.owner} did not load. {error}")
        except (Exception, SystemExit) as error:
            self.problems.append(f"{source.owner} did not load. {describe(error)}")
        else:
            if not functions and not source.may_be_empty:
                self.problems.append(
                    f"{source.owner} declares no plugin. Decorate a function with "
                    "@construction, @statement or @obstruction."
                )
            for function in functions:
                self._register(function, source)

    def _register(self, function: Callable[..., Any], source: modules.Source) -> None:
        for declared in declarations_of(function):
            failed = f"The plugin {declared.name!r} of {source.owner} did not load."
            if taken := self.plugins.get(declared.name):
                if taken.owner == source.owner or not _is_installed_copy(taken, function):
                    self.problems.append(f"{failed} {taken.owner} has that name: choose another.")
                continue
            try:
                plugin = compile_plugin(declared, function, source.owner, source.shipped)
            except (ValueError, TypeError, AttributeError) as error:
                self.problems.append(f"{failed} {error}")
                continue
            self.manager.register(_BuildHook(plugin), plugin.name)
            self.plugins[plugin.name] = plugin

    def check_suppliers(self, plugin: Plugin) -> None:
        for name in sorted(plugin.suppliers - self.plugins.keys()):
            self.problems.append(
                f"The plugin {plugin.name!r} of {plugin.owner} relies on {name!r}, which is "
                f"not the name of a loaded plugin.{nearest(name, self.plugins)}"
            )


def _is_installed_copy(taken: Plugin, function: Callable[..., Any]) -> bool:
    """An installed plugin that is also given by its source file is one plugin, and no clash."""
    files = [Path(code.__code__.co_filename) for code in (taken.function, function)]
    installed = taken.owner.startswith(modules.INSTALLED) and all(map(Path.is_file, files))
    return installed and files[0].read_bytes() == files[1].read_bytes()


def _manager() -> pluggy.PluginManager:
    manager = pluggy.PluginManager(hooks.PROJECT)
    manager.add_hookspecs(hooks)
    return manager


def _declared_functions(loaded: object) -> list[Callable[..., Any]]:
    if not isinstance(loaded, ModuleType):
        return [loaded] if callable(loaded) and declarations_of(loaded) else []
    members = vars(loaded)
    functions = [
        value
        for value in members.values()
        if callable(value)
        and declarations_of(value)
        and f"{value.__module__}.".startswith(f"{loaded.__name__}.")
    ]
    hook_names = [
        name
        for name, value in members.items()
        if callable(value) and (name.startswith("heffter_") or hasattr(value, "heffter_impl"))
    ]
    for name in hook_names:
        if name != _MODULE_HOOK and not declarations_of(members[name]):
            marked = hasattr(members[name], "heffter_impl")
            if marked or not functions:
                raise BadInput(
                    f"{name!r} is not a hook that a module can implement. The only one is "
                    f"{_MODULE_HOOK}; a build hook is a function decorated with @construction."
                )
    if _MODULE_HOOK in hook_names:
        manager = _manager()
        manager.register(loaded)
        if not manager.hook.heffter_plugins.get_hookimpls():
            raise BadInput(f"{_MODULE_HOOK} lacks its decorator, @hookimpl.")
        functions += [item for found in manager.hook.heffter_plugins() for item in found]
    return list(dict.fromkeys(functions))
