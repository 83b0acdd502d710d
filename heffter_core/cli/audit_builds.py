"""`heffter audit --build`: its options, and where its work is sent."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from heffter_core.cli import console, options
from heffter_core.foundation.errors import BadInput

if TYPE_CHECKING:
    from heffter_core.auditing.builds import Builds
    from heffter_core.auditing.coverage import Coverage

choices = options.together(
    options.flag("--build", "Build and verify every constructed set."),
    click.option("--jobs", type=click.IntRange(1, 1024), metavar="N", help="Default: all cores."),
    options.file("--ledger", "Keep the results of --build, and go on from them."),
    click.option("--scheduler", metavar="ADDRESS", help="Build on this Dask cluster."),
)


def check_choices(given: options.Options) -> None:
    for name in ("jobs", "ledger", "scheduler"):
        if given[name] and not given["build"]:
            raise BadInput(f"--{name} belongs to --build: add that, or leave it out.")


def run(coverage: Coverage, given: options.Options) -> Builds:
    from heffter_core.auditing.builds import build_all
    from heffter_core.running.cluster import cluster_runner
    from heffter_core.running.ledger import open_ledger
    from heffter_core.running.pool import core_count, local_runner
    from heffter_core.running.worker import Job

    registry = coverage.planner.registry
    job = Job(registry.recipe, coverage.planner.via)
    with (
        open_ledger(given["ledger"]) as ledger,
        cluster_runner(job, registry, given["scheduler"])
        if given["scheduler"]
        else local_runner(job, given["jobs"] or core_count()) as runner,
        console.progress("Building", coverage.counts["constructed"]) as update,
    ):
        return build_all(coverage, runner, ledger, update)
