"""The report of `heffter plan`."""

from __future__ import annotations

from collections.abc import Iterator

from rich.console import RenderableType
from rich.text import Text

from heffter_core.model.chain import outline
from heffter_core.planning.commands import command
from heffter_core.planning.planner import Plan, Planner, claimed
from heffter_core.planning.wording import listed
from heffter_core.registry.registry import Registry


def plan_report(planner: Planner, plan: Plan, why: bool) -> Iterator[RenderableType]:
    yield plan
    if names := claimed(plan):
        yield from _how_to_test(planner.registry, names, provable=not plan.obstruction)
    if plan.alternatives:
        yield Text("\nAnother way:" if len(plan.alternatives) == 1 else "\nOther ways:", "bold")
    for chain in plan.alternatives:
        grade = f" [{chain.evidence}]" * (chain.evidence != plan.evidence)
        yield Text(f"  {outline(chain)}{grade}")
    if why or plan.status in ("search", "unknown"):
        yield from _misses(planner, plan, why)


def _how_to_test(registry: Registry, names: list[str], provable: bool) -> Iterator[RenderableType]:
    if edited := [name for name in names if registry.plugins[name].origin != "external"]:
        yield Text(f"The code of {listed(edited)} is not the code that was graded.")
    if provable:
        yield Text("To test on small sets, and to prove for all (or add --prove here):")
    else:
        yield Text("To look for an array that it wrongly excludes:")
    for verb in ("check", "prove") if provable else ("check",):
        yield Text(f"  {command(registry, verb, *names)}", no_wrap=True)


def _misses(planner: Planner, plan: Plan, every: bool) -> Iterator[RenderableType]:
    # Imported here, since the usual report needs no table.
    from heffter_core.planning.misses import misses, nearest_misses
    from heffter_core.reports.tables import heading, table

    found = (misses if every else nearest_misses)(planner, plan.spec)
    if found:
        yield heading("Results that do not apply" if every else "Nearest misses (--why shows all)")
        yield table(
            ["", ""],
            (
                (miss.plugin.title, "transposed: " * miss.transposed + "; ".join(miss.reasons))
                for miss in found
            ),
        )
