"""`heffter embed`: the surface whose faces are those two decompositions."""

from __future__ import annotations

from typing import Any

import click

from heffter_core.cli import surfaces


@click.command(short_help="Embed the graph in a surface, with those cycles as faces.")
@surfaces.shared_options
def embed(**given: Any) -> int:
    """Give the rotation, the faces and the genus of an orientable embedding whose faces are the
    two decompositions of `heffter cycles`. NK − M − N must be odd. The array is built, and made
    connected if need be, or read from FILE (- for standard input) and then never changed."""
    return surfaces.answer(given, surface=True)
