"""The report of `heffter plan`."""

from __future__ import annotations

from collections.abc import Iterator

from rich.console import RenderableType
from rich.text import Text

from heffter_core.model.chain import outline
from heffter_core.planning.planner import Plan, Planner


def plan_report(planner: Planner, plan: Plan, why: bool) -> Iterator[RenderableType]:
    yield plan
    if plan.alternatives:
        yield Text("\nAnother way:" if len(plan.alternatives) == 1 else "\nOther ways:", "bold")
    for chain in plan.alternatives:
        yield Text(f"  {outline(chain)}")
    if why or plan.status in ("search", "unknown"):
        yield from _misses(planner, plan, why)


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
