"""`heffter check`: is a plugin right on every small set?"""

from __future__ import annotations

from typing import Any

import click

from heffter_core.cli import console, options


@click.command(short_help="Build and verify all that some plugins claim.")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option("--max", "bound", type=int, metavar="B", help="The greatest m and n (default 20).")
@options.set_limit
@options.plugins
def check(names: tuple[str, ...], bound: int | None, time_limit: float, **given: Any) -> int:
    """Build every set that each NAME claims, smallest first, and verify it. With no NAME, all
    plugins but `search` are checked."""
    from rich.text import Text

    from heffter_core.checking.checker import checking, chosen_plugins
    from heffter_core.reports.checks import check_line

    registry = options.registry_of(given)
    with checking(registry, bound, time_limit, named=bool(names)) as checker:
        plugins, failed, lowered = chosen_plugins(registry, names), 0, False
        for place, plugin in enumerate(plugins, 1):
            with console.progress(f"Checking {plugin.name} ({place}/{len(plugins)})", 0) as update:
                report = checker.check(plugin, update)
                gain = checker.gain(report)
            console.show([check_line(report, gain, checker.bound)])
            lowered |= report.bound < checker.bound
            if report.failure:
                failed += 1
                console.show(["To repeat it:", Text(f"  {report.command}", no_wrap=True)])
    summary = f"{len(plugins) - failed} passed and {failed} failed, with m, n ≤ {checker.bound}"
    summary += " unless a line says less (--max applies to all)." if lowered else "."
    if registry.problems:
        summary += " The check fails, because a plugin did not load (see the warning)."
    console.show([Text(summary, "bold")])
    return int(bool(failed or registry.problems))
