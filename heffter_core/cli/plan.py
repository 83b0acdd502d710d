"""`heffter plan`: does the array exist, and by which results?"""

from __future__ import annotations

from typing import Any

import click

from heffter_core.cli import console, options
from heffter_core.foundation.errors import BadInput

_EXIT_STATUS = {"constructed": 0, "impossible": 1, "search": 3, "unknown": 3}


@click.command(short_help="Say whether an array exists, and by which results.")
@options.sizes
@options.what
@options.how
@options.flag("--why", "Say why each other result does not apply.")
@options.as_json
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json", "latex"]),
    help="With latex, the chain is written out as a proof.",
)
@options.plugins
def plan(why: bool, as_json: bool, form: str | None, **given: Any) -> int:
    """Say whether an M × N array with S filled cells in each row and K in each column exists,
    and by which chain of results. Nothing is built, so any size is instant."""
    if as_json and form not in (None, "json"):
        raise BadInput(f"Give either --json or --format {form}.")
    spec = options.spec_of(given)
    planner = options.planner_of(given)
    answer = planner.plan(spec)
    if as_json or form == "json":
        data = answer.to_json()
        if why:
            from heffter_core.planning.misses import misses

            data["why"] = [miss.to_json() for miss in misses(planner, spec)]
        console.emit_json(data)
    elif form == "latex":
        from heffter_core.reports.arguments import argument

        console.emit(argument(planner.registry, answer))
    else:
        from heffter_core.reports.plans import plan_report

        console.show(plan_report(planner, answer, why))
    return _EXIT_STATUS[answer.status]
