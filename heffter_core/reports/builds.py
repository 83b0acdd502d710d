"""What `heffter audit --build` adds to the report."""

from __future__ import annotations

from collections.abc import Iterator

from rich.console import RenderableType
from rich.text import Text

from heffter_core.auditing.builds import Builds
from heffter_core.reports.tables import heading

_MOST_EXPLAINED = 12


def builds_report(builds: Builds) -> Iterator[RenderableType]:
    reused = f" ({builds.reused:,} from the ledger)" if builds.reused else ""
    yield heading(f"Built and verified {builds.built:,}{reused}; {len(builds.failures):,} failed.")
    for place, failure in enumerate(builds.failures):
        yield Text.assemble(
            ("FAILED ", "bold red"), f"{failure.spec.name_for_people}, in {failure.plugin}"
        )
        if place < _MOST_EXPLAINED:
            yield Text(failure.message)
        yield Text(f"  {failure.command}", no_wrap=True)
