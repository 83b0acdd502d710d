"""`heffter verify`: what the arrays in a file are."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from heffter_core.cli import console, options
from heffter_core.foundation.files import read_limited
from heffter_core.model.spec import claim_from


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
