"""The commands about plugins: list, show, check and new-plugin."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from heffter_core.cli import console, options


@click.command("list", short_help="List the results that are loaded.")
@options.as_json
@options.plugins
def list_plugins(as_json: bool, **given: Any) -> None:
    """List every result, with its condition and its smallest example."""
    from heffter_core.auditing.catalogue import Catalogue
    from heffter_core.reports.plugins import plugin_list

    catalogue = Catalogue(options.registry_of(given))
    if as_json:
        console.emit_json([catalogue.entry(p) for p in catalogue.registry.plugins.values()])
    else:
        console.show(plugin_list(catalogue))


@click.command(short_help="Show one result in full.")
@click.argument("name")
@options.plugins
def show(name: str, **given: Any) -> None:
    """Show a result. NAME is a plugin's name, or the paper's number such as 1.5 or '3.6(4)'."""
    from heffter_core.auditing.catalogue import Catalogue
    from heffter_core.reports.plugins import plugin_page

    catalogue = Catalogue(options.registry_of(given))
    for place, plugin in enumerate(catalogue.registry.named(name)):
        console.show([*[""] * (place > 0), *plugin_page(catalogue, plugin)])


@click.command(short_help="Build and verify all that some plugins claim.")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option("--max", "bound", type=int, metavar="B", help="The greatest m and n (default 20).")
@options.plugins
def check(names: tuple[str, ...], bound: int | None, **given: Any) -> int:
    """Build every set that each NAME claims, smallest first, and verify it. With no NAME, all
    plugins but `search` are checked."""
    from rich.text import Text

    from heffter_core.checking.checker import DEFAULT_BOUND, Checker, chosen_plugins
    from heffter_core.reports.plugins import check_line

    registry = options.registry_of(given)
    checker = Checker(registry, DEFAULT_BOUND if bound is None else bound)
    plugins, failed = chosen_plugins(registry, names), 0
    for plugin in plugins:
        with console.progress(f"Checking {plugin.name}"):
            report = checker.check(plugin)
        console.show([check_line(report)])
        if report.failure:
            failed += 1
            console.show(["To repeat it:", Text(f"  {report.command}", no_wrap=True)])
    summary = f"{len(plugins) - failed} passed and {failed} failed, with m, n ≤ {checker.bound}."
    if registry.problems:
        summary += " The check fails, because a plugin did not load (see the warning)."
    console.show([Text(summary, "bold")])
    return int(bool(failed or registry.problems))


@click.command("new-plugin", short_help="Write a working plugin and its test, to be overwritten.")
@click.argument("name")
@options.flag("--package", "Make it an installable package, in a new folder.")
@options.plugins
def new_plugin(name: str, package: bool, **given: Any) -> None:
    """Write a small true construction called NAME, and its test. No file is overwritten."""
    from heffter_core.cli.scaffold import scaffold

    console.emit(scaffold(name, package, Path(), options.registry_of(given)))
