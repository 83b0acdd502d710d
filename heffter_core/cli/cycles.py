"""`heffter cycles`: the two cycle decompositions that an array gives."""

from __future__ import annotations

from typing import Any

import click

from heffter_core.cli import surfaces


@click.command(short_help="Give the base cycles of two cyclic cycle decompositions.")
@surfaces.shared_options
def cycles(**given: Any) -> int:
    """Order the rows and columns of a Heffter array so that they are the base cycles of two
    decompositions of the complete graph on v = 2NK + 1 vertices, into S-cycles and into K-cycles.
    With --relative the graph is multipartite, and with --fold a multigraph. The array is built,
    or read from FILE (- for standard input) and then never changed."""
    return surfaces.answer(given, surface=False)
