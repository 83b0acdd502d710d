"""`heffter audit`: what is settled in a region of parameters."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from heffter_core.cli import audit_builds, console, options
from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import check_writable, whole_file
from heffter_core.planning.planner import Planner

if TYPE_CHECKING:
    from heffter_core.auditing.coverage import Region
    from heffter_core.auditing.difference import Earlier
    from heffter_core.reports.audits import Audit

DEFAULT_BOUND = 30


@click.command(short_help="Say what is settled in a region, by which result, and what is left.")
@click.option(
    "--max",
    "bound",
    type=int,
    default=DEFAULT_BOUND,
    metavar="B",
    help=f"The greatest m and n (default {DEFAULT_BOUND}, at most 2,000).",
)
@options.what
@options.how
@click.option("--where", default="", metavar="PREDICATE", help="Such as 'd=1, k odd'.")
@options.as_json
@options.file("--html", "Write an interactive page.")
@options.file("--gaps", "List the undecided sets, as .csv or .json.")
@options.file("--sets", "List every set with its chain, as .csv or .json.")
@click.option(
    "--against",
    metavar="FILE|NAME",
    help="Compare with an earlier audit's JSON, or with this audit without a plugin.",
)
@click.option(
    "--fail-under",
    type=float,
    metavar="PERCENT",
    help="Exit 1 if less of what is not impossible is constructed.",
)
@audit_builds.choices
@options.plugins
def audit(**given: Any) -> int:
    """Decide every (m,n,s,k) with 3 ≤ s ≤ n ≤ B, 3 ≤ k ≤ m ≤ B and ms = nk."""
    from heffter_core.auditing.coverage import Region, survey
    from heffter_core.auditing.difference import compare
    from heffter_core.auditing.gaps import describe
    from heffter_core.reports.audits import Audit, audit_report

    region = Region(given["bound"], options.family_of(given), given["where"])
    _check_before_starting(given)
    planner = options.planner_of(given)
    with console.progress("Planning"):
        earlier = _earlier(given, planner, region) if given["against"] else None
        coverage = survey(planner, region)
        gaps = describe(planner.registry, coverage.sets, coverage.undecided, region.where)
        difference = compare(coverage, earlier) if earlier else None
    builds = audit_builds.run(coverage, given) if given["build"] else None
    result = Audit(coverage, gaps, difference, builds)
    _export(result, given)
    if given["as_json"]:
        console.emit_json(result.to_json())
    else:
        console.show(audit_report(result, console.terminal_width() or 80))
    complaints = []
    if given["fail_under"] is not None and coverage.percent < given["fail_under"]:
        complaints.append(
            f"The coverage of {coverage.percent:g}% is under {given['fail_under']:g}%."
        )
    if planner.registry.problems:
        complaints.append("The audit is incomplete: a plugin did not load (see the warning).")
    for complaint in complaints:
        console.complain(complaint)
    return int(bool(complaints or (result.builds and result.builds.failures)))


def _check_before_starting(given: options.Options) -> None:
    from heffter_core.reports.exports import MAX_PAGE_BOUND, check_list_name

    audit_builds.check_choices(given)
    if given["fail_under"] is not None and not 0 <= given["fail_under"] <= 100:
        raise BadInput("--fail-under takes a percentage from 0 to 100.")
    if given["html"] and given["bound"] > MAX_PAGE_BOUND:
        raise BadInput(f"--html holds every set, so --max may be {MAX_PAGE_BOUND} at most with it.")
    files = [given[name] for name in ("html", "gaps", "sets", "ledger") if given[name]]
    if len({path.resolve() for path in files}) < len(files):
        raise BadInput("--html, --gaps, --sets and --ledger must name different files.")
    for path in files:
        check_writable(path)
    for path in filter(None, (given["gaps"], given["sets"])):
        check_list_name(path)


def _earlier(given: options.Options, planner: Planner, region: Region) -> Earlier:
    from heffter_core.auditing.coverage import survey
    from heffter_core.auditing.difference import Earlier

    name = given["against"]
    if Path(name).is_file() or name.lower().endswith(".json") or "/" in name:
        return Earlier.read(Path(name), region.family)
    fewer = Planner(planner.registry.without(name), planner.via, planner.search)
    return Earlier.of(f"the audit without {name}", survey(fewer, region))


def _export(result: Audit, given: options.Options) -> None:
    from heffter_core.reports.exports import page, write_sets

    coverage = result.coverage
    if given["html"]:
        with whole_file(given["html"]) as stream:
            stream.write(page(result).encode())
    for name, which in (("gaps", coverage.undecided), ("sets", coverage.statuses >= 0)):
        if given[name]:
            with whole_file(given[name]) as stream:
                write_sets(coverage, which, given[name], stream)
