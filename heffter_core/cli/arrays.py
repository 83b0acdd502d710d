"""The commands about one array: plan, build and verify."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from heffter_core.cli import console, options
from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import check_writable, read_limited, whole_file
from heffter_core.model import display
from heffter_core.model.arrays import Array
from heffter_core.model.chain import outline
from heffter_core.model.spec import MAX_CELLS, claim_from
from heffter_core.registry.hooks import DEFAULT_TIME_LIMIT, Effort

if TYPE_CHECKING:
    from heffter_core.writing.writers import Writer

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
    help="With latex, the chain is written as a short proof.",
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
        from heffter_core.writing.latex import proof

        console.emit(proof(answer))
    else:
        from heffter_core.reports.plans import plan_report

        console.show(plan_report(planner, answer, why))
    return _EXIT_STATUS[answer.status]


@click.command(short_help="Build an array, verified against its definition.")
@options.sizes
@options.what
@options.how
@click.option("--seed", type=int, default=0, metavar="N", help="For the search.")
@click.option(
    "--time-limit",
    type=float,
    default=DEFAULT_TIME_LIMIT,
    metavar="S",
    help=f"Seconds for the search (default {DEFAULT_TIME_LIMIT:g}).",
)
@click.option(
    "--format",
    "form",
    metavar="F",
    help="text, csv, tsv, markdown, latex, json, gap, mtx, npz, svg.",
)
@click.option(
    "-o", "--output", type=options.FILE, metavar="FILE", help="Its extension names the format."
)
@click.option(
    "--max-cells",
    type=options.POSITIVE,
    default=MAX_CELLS,
    metavar="N",
    help=f"The most cells to build or write (default {MAX_CELLS:,}).",
)
@options.plugins
def build(
    seed: int,
    time_limit: float,
    form: str | None,
    output: Path | None,
    max_cells: int,
    **given: Any,
) -> int:
    """Build the M × N array with S filled cells in each row and K in each column. It is
    verified against the definition before it is shown or written."""
    from heffter_core.planning.builder import build_plan, buildable_chain
    from heffter_core.writing.writers import choose_writer

    spec = options.spec_of(given)
    output = None if str(output) == "-" else output
    writer = choose_writer(form, output)
    width = None if output else console.terminal_width()
    if output:
        check_writable(output)
    elif width and not writer.lines:
        raise BadInput("NPZ is binary. Write it to a file with -o FILE.npz.")
    planner = options.planner_of(given)
    answer = planner.plan(spec)
    chain = buildable_chain(answer, max_cells)
    summarised = width and writer.name == "text" and not display.is_readable(spec.m, spec.n)
    if not summarised:
        writer.check_size(spec.m, spec.n, max_cells)
    if answer.status == "search":
        console.complain(f"Searching for {spec}, with seed {seed}, for up to {time_limit:g} s.")
    with console.progress("Searching" if answer.status == "search" else "Building") as update:
        array = build_plan(planner.registry, answer, Effort(seed, time_limit, update), max_cells)
    if summarised:
        suffix = "csv" if spec.m * spec.n <= max_cells else "npz"
        advice = f"Too large to read here. Write it to a file with -o array.{suffix}."
        console.emit([f"{display.summary(array)}, verified", f"by {outline(chain)}", advice])
    else:
        _deliver(array, writer, output, width)
        if output or writer.name != "text":
            console.complain(
                f"{chain.spec} by {outline(chain)}" + f"\nWrote {output}." * bool(output)
            )
    return 0


def _deliver(array: Array, writer: Writer, output: Path | None, width: int | None) -> None:
    from heffter_core.writing.writers import text

    if output:
        with whole_file(output) as stream:
            writer.write(array, stream)
    elif writer.name == "text":
        console.emit(text(array, width))
    else:
        writer.write(array, sys.stdout.buffer)


@click.command(short_help="Say what the arrays in a file are, or what is wrong with them.")
@click.argument("file", type=click.Path(path_type=Path, allow_dash=True, readable=False))
@options.what
@click.option(
    "--format",
    "form",
    metavar="F",
    help="Override the content: text, csv, tsv, markdown, latex, json, lists, mtx, npz, xlsx.",
)
@options.flag("--blocks", "Read several full blocks as one array, down the diagonal.")
@options.as_json
@options.plugins
def verify(file: Path, form: str | None, blocks: bool, as_json: bool, **given: Any) -> int:
    """Say what each array in FILE is, or what is wrong with it. With - it reads standard input.
    Flags turn the question into a claim to check. No plugin is loaded."""
    from heffter_core.reading.inspection import inspect_bytes, inspect_file
    from heffter_core.reading.sheets import MAX_BYTES

    names = ("kind", "t", "fold", "integer", "shiftable", "diagonal")
    claim = claim_from(*(given[name] for name in names))
    if str(file) == "-":
        data = read_limited(sys.stdin.buffer, MAX_BYTES, "The input")
        inspection = inspect_bytes(data, form, claim, blocks)
    else:
        inspection = inspect_file(file, form, claim, blocks)
    if as_json:
        console.emit_json(inspection.to_json())
    else:
        from heffter_core.reports.verdicts import inspection_report

        console.show(inspection_report(inspection, bool(claim), console.terminal_width()))
    return int(not all(finding.verdict.valid for finding in inspection.findings))
