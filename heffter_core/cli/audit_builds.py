"""`heffter audit --build`: its options, and where its work is sent."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click
from click.core import ParameterSource

from heffter_core.cli import console, options
from heffter_core.foundation.errors import BadInput
from heffter_core.registry.hooks import check_time_limit

if TYPE_CHECKING:
    from heffter_core.auditing.builds import Builds
    from heffter_core.auditing.coverage import Coverage

choices = options.together(
    options.flag("--build", "Build and verify every constructed set."),
    click.option("--jobs", type=click.IntRange(1, 1024), metavar="N", help="Default: all cores."),
    options.file("--ledger", "Keep the results of --build, and go on from them."),
    click.option("--scheduler", metavar="ADDRESS", help="Build on this Dask cluster."),
    options.set_limit,
)


def check_choices(given: options.Options) -> None:
    source = click.get_current_context().get_parameter_source
    for name in ("jobs", "ledger", "scheduler", "time_limit"):
        if source(name) is not ParameterSource.DEFAULT and not given["build"]:
            flag = name.replace("_", "-")
            raise BadInput(f"--{flag} belongs to --build: add that, or leave it out.")
    check_time_limit(given["time_limit"])


def run(coverage: Coverage, given: options.Options) -> Builds:
    from heffter_core.auditing.builds import build_all
    from heffter_core.running.cluster import cluster_runner
    from heffter_core.running.ledger import open_ledger
    from heffter_core.running.pool import local_runner

    registry, time_limit = coverage.planner.registry, given["time_limit"]
    with (
        open_ledger(given["ledger"]) as ledger,
        cluster_runner(registry, time_limit, given["scheduler"])
        if given["scheduler"]
        else local_runner(registry, time_limit, jobs=given["jobs"]) as runner,
        console.progress("Building", coverage.counts["constructed"]) as update,
    ):
        return build_all(coverage, runner, ledger, update)
