"""`heffter check`: is a plugin right on every small set?"""

from __future__ import annotations

from typing import Any

import click

from heffter_core.cli import console, options


@click.command(short_help="Build and verify all that some plugins claim.")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option("--max", "bound", type=int, metavar="B", help="The greatest m and n (default 20).")
@options.plugins
def check(names: tuple[str, ...], bound: int | None, **given: Any) -> int:
    """Build every set that each NAME claims, smallest first, and verify it. With no NAME, all
    plugins but `search` are checked."""
    from rich.text import Text

    from heffter_core.checking.checker import DEFAULT_BOUND, Checker, chosen_plugins
    from heffter_core.reports.checks import check_line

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
